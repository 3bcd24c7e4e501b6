//! What an analysis does differently when an estimate will do.

use std::sync::atomic::Ordering::Relaxed;

use super::{Analysis, Error, Warning};
use crate::estimate::Estimate;
use crate::resistance::{Effort, Sampling};

/// Wider errors than these are warned of: an index's beside it, and the median node's excess beside
/// n·Ω(i, best).
const WIDE_INDEX: f64 = 0.01;
const WIDE_EXCESS: f64 = 0.025;

impl Analysis {
    /// Seeds the samples of an [`estimate`](crate::ReadOptions::estimate). The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }.afresh()
    }

    /// Whether the answers so far are estimates. Even if an estimate would do, they are exact where
    /// that is as cheap.
    pub fn is_estimated(&self) -> bool {
        self.computed.is_estimated.load(Relaxed)
    }

    /// What is doubtful about the estimates so far, such as wide error bars.
    pub fn warnings(&self) -> Vec<Warning> {
        self.computed.warnings().clone()
    }

    pub(super) fn effort(&self) -> Effort {
        let sampling = self.network.samples().map(|samples| Sampling::new(samples, self.seed));
        Effort { limit: self.memory_limit, sampling }
    }

    /// A standard error as a field of an answer, which is there only if an estimate would do.
    pub(super) fn error_field(&self, estimate: Estimate) -> Option<f64> {
        self.network.samples().map(|_| estimate.error)
    }

    /// Refuses `what` if an estimate was asked for.
    pub(super) fn require_exact(&self, what: &str, way_out: &str) -> Result<(), Error> {
        match self.network.samples() {
            Some(_) => {
                Err(Error::Request(format!("{what} cannot be estimated; drop --estimate{way_out}")))
            }
            None => Ok(()),
        }
    }

    /// Warns if the error of `what`, an index or the like, is wide beside its value.
    pub(super) fn check_width(&self, what: &str, Estimate { value, error }: Estimate) {
        if error > WIDE_INDEX * value {
            self.warn_of_width(&format!("{what} has an error of {}", in_percent(error / value)));
        }
    }

    /// Warns if the ranking's usual error is wide, or if its `leaders_in_doubt`.
    pub(crate) fn check_ranking(&self, usual_error: f64, leaders_in_doubt: bool) {
        if leaders_in_doubt {
            self.warn_of_leaders();
        }
        if usual_error > WIDE_EXCESS {
            let share = in_percent(usual_error);
            self.warn_of_width(&format!(
                "the usual node's distance from the best has an error of {share}"
            ));
        }
    }

    /// Warns that the first rows of a ranking need not be the true ones.
    fn warn_of_leaders(&self) {
        self.warn("So many nodes are within an error bar of the lead that not all could be solved for. They may tie; if not, the first rows need not be the best, and more --samples tell them apart.".into());
    }

    /// Warns that the picks need not be greedy's.
    pub(super) fn warn_of_picks(&self) {
        self.warn("The gains are so uncertain that a better pick may have been passed over. Each gain that is given is right; more --samples screen the nodes better.".into());
    }

    /// Warns that the order of the nodes that edits have hit says little.
    pub(super) fn warn_of_changes(&self) {
        self.warn("Some of the largest changes are within a few error bars, so those nodes may not have been hit at all. Who is stranded is exact; for the rest, give more --samples or drop --estimate.".into());
    }

    /// After an answer from both, each is an estimate if one is, and has the warnings of the two.
    pub(super) fn share_doubts_with(&self, other: &Self) {
        for (from, to) in [(self, other), (other, self)] {
            to.computed.is_estimated.fetch_or(from.is_estimated(), Relaxed);
            from.warnings().iter().for_each(|warning| to.warn(warning.message().into()));
        }
    }

    fn warn_of_width(&self, finding: &str) {
        self.warn(format!(
            "The walk mixes slowly, so {finding}. Four times the --samples halve it."
        ));
    }

    fn warn(&self, message: String) {
        let (warning, mut warnings) = (Warning::new(message), self.computed.warnings());
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }
}

fn in_percent(share: f64) -> String {
    if share < 1.0 { format!("{:.1}%", 100.0 * share) } else { "100% or more".into() }
}
