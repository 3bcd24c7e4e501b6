//! What an analysis does differently when an estimate will do.

use super::{Analysis, Failure};
use crate::estimate::Estimate;
use crate::message::{Message, Remedy, Warning, WarningKind};
use crate::resistance::{Effort, Sampling};

/// An index gets a warning if its standard error is above this share of its value.
const WIDE_INDEX: f64 = 0.01;
/// A ranking gets one if the error of the median node's excess is above this share of n·Ω(i, best).
const WIDE_EXCESS: f64 = 0.025;

impl Analysis {
    /// Seeds the samples of an [`estimate`](crate::ReadOptions::estimate). The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }.afresh()
    }

    pub(super) fn effort(&self) -> Effort {
        let sampling = self.network.samples().map(|samples| Sampling::new(samples, self.seed));
        Effort { limit: self.memory_limit, sampling }
    }

    /// A standard error as a field of an answer, which is there only if an estimate would do.
    pub(super) fn error_field(&self, estimate: Estimate) -> Option<f64> {
        self.network.samples().map(|_| estimate.error)
    }

    /// The one gate for a question that has no estimate. It refuses `what` if the plan is to sample,
    /// with these `other_ways`. Otherwise it gives the analysis to answer it, which offers no estimate.
    pub(crate) fn exact_only(
        &self,
        what: &str,
        other_ways: impl IntoIterator<Item = Remedy>,
    ) -> Result<Self, Failure> {
        if self.network.samples().is_some() && self.planned()?.is_sampled() {
            let message = Message::new(format!("{what} cannot be estimated"));
            let message = message.remedy(Remedy::drop("estimate")).remedies(other_ways);
            return Err(Failure::request(message));
        }
        Ok(Self { can_estimate: false, ..self.clone() })
    }
}

/// A warning if the error of `what`, an index or the like, is wide beside its value.
pub(super) fn doubt_about_width(what: &str, estimate: Estimate) -> Option<Warning> {
    let Estimate { value, error } = estimate;
    (error > WIDE_INDEX * value).then(|| wide_error(what, error / value))
}

/// Warnings if a ranking's `usual_error` is wide, or if its first rows need not be the true ones.
pub(super) fn doubts_about_ranking(usual_error: f64, leaders_in_doubt: bool) -> Vec<Warning> {
    let mut warnings = Vec::new();
    if leaders_in_doubt {
        warnings.push(uncertain_order(
            "So many nodes are within an error bar of the lead that not all could be solved for. They may tie; if not, the first rows need not be the best.",
            "tell them apart",
        ));
    }
    if usual_error > WIDE_EXCESS {
        warnings.push(wide_error("the usual node's distance from the best", usual_error));
    }
    warnings
}

pub(super) fn uncertain_leaders_of_flow() -> Warning {
    let facts = "Trips pass so many nodes that not all could be solved for. Each share that is given is right, but a node or an arc without one may have a larger.";
    let message = Message::new(facts)
        .remedy(Remedy::raise("give_up").to("keep to the shorter trips"))
        .remedy(Remedy::drop("estimate"));
    Warning::new(WarningKind::UncertainOrder, message)
}

/// A warning with these `facts`, which more samples would settle. `purpose` says how.
pub(super) fn uncertain_order(facts: &str, purpose: &str) -> Warning {
    let message = Message::new(facts).remedy(Remedy::raise("samples").to(purpose));
    Warning::new(WarningKind::UncertainOrder, message)
}

fn wide_error(what: &str, share: f64) -> Warning {
    let share = if share < 1.0 { format!("{:.1}%", 100.0 * share) } else { "100% or more".into() };
    let facts = format!("The walk mixes slowly, so {what} has an error of {share}.");
    let remedy = Remedy::raise("samples").to("narrow it: four times as many halve it");
    Warning::new(WarningKind::WideError, Message::new(facts).remedy(remedy))
}
