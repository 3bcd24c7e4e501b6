//! How the strategies fare at each size of group.

use serde::Serialize;

use super::estimate::doubt_about_width;
use super::{Analysis, Answered, Curve, Error, Objective, SelectOptions, Strategy};
use crate::estimate::Estimate;
use crate::message::{Message, Remedy};
use crate::selection::{self, RANDOM_DRAWS};

/// The objective at sizes 1 to k, for several strategies.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The largest size.
    pub k: usize,
    /// What the groups were chosen to lower.
    pub objective: Objective,
    /// The condition that every pick but the pins had to meet, as it was given.
    #[serde(rename = "where")]
    pub condition: Option<String>,
    /// One curve for each strategy. That of [`Strategy::Random`] is the mean of ten draws.
    pub strategies: Vec<Curve>,
}

impl Analysis {
    /// A curve for each of `strategies`, in that order, in place of the one that `options` name.
    /// The time limit covers the search for the optimum at all sizes together.
    ///
    /// ```
    /// use ohmscope::{Analysis, Network, SelectOptions, Strategy};
    ///
    /// let analysis = Analysis::new(&Network::example());
    /// let both = analysis.compare(&[Strategy::Greedy, Strategy::MinRes], &SelectOptions::new(4))?;
    /// assert!(both.strategies[0].value[3] < both.strategies[1].value[3]);
    /// # Ok::<(), ohmscope::Error>(())
    /// ```
    pub fn compare(
        &self,
        strategies: &[Strategy],
        options: &SelectOptions,
    ) -> Result<Comparison, Error> {
        self.logged(self.answer_compare(strategies, options))
    }

    pub(crate) fn answer_compare(
        &self,
        strategies: &[Strategy],
        options: &SelectOptions,
    ) -> Answered<Comparison> {
        let resolved = options.resolve(self)?;
        let request = &resolved.value;
        let analysis = self.for_strategies(strategies)?;
        let (job, bytes) = request.job(strategies, self.graph().node_count());
        let engine = analysis.engine(job, bytes)?;
        let mut curves = selection::compare(engine, strategies, request, &self.progress)?;
        let doubt = curves
            .first()
            .and_then(last_value)
            .and_then(|value| doubt_about_width("the group resistance", value));
        if self.network.samples().is_none() {
            for curve in &mut curves {
                curve.resistance_error = None;
                curve.value_error = None;
            }
        }

        let mut notes = Vec::new();
        if strategies.contains(&Strategy::Random) {
            let seed = request.seed;
            notes.push(
                format!("Random is the mean of {RANDOM_DRAWS} draws from seed {seed}.").into(),
            );
        }
        notes.extend(curves.iter().filter_map(note_on_shortage));
        let comparison = Comparison {
            k: request.k,
            objective: request.objective,
            condition: options.condition.clone(),
            strategies: curves,
        };
        Ok(self.answer(comparison).warn(doubt).note(notes).with_remarks_of(&resolved))
    }
}

fn last_value(curve: &Curve) -> Option<Estimate> {
    Some(Estimate { value: (*curve.value.last()?)?, error: *curve.value_error.as_ref()?.last()? })
}

fn note_on_shortage(curve: &Curve) -> Option<Message> {
    let (resource, option) = curve.shortage?.resource_and_option();
    let unproved = curve.value.iter().filter(|value| value.is_none()).count();
    let facts = format!("The optimum was not proved at {unproved} of {} sizes.", curve.value.len());
    Some(
        Message::new(facts)
            .remedy(Remedy::raise(option).to(format!("give the search more {resource}")))
            .remedy(Remedy::give("strategy").to("leave it out")),
    )
}
