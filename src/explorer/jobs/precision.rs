//! Exact numbers or estimates: which the explorer starts with, and what exact ones would cost.

use std::time::Duration;

use super::failure::Failure;
use super::memory::Memory;
use crate::api::{Analysis, Network, Objective, in_bytes};
use crate::progress::Progress;
use crate::report::number::roughly_long;

/// Unless the user has chosen, a longer wait for exact numbers starts the explorer with estimates.
const PATIENCE: Duration = Duration::from_secs(10);

/// What to do when a network's options ask for exact numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Precision {
    /// Compute them, whatever they cost.
    AsGiven,
    /// Estimate if they would take too long or not fit.
    Affordable,
}

/// An analysis that has been chosen, and is not yet factored.
pub(super) struct Plan {
    pub(super) analysis: Analysis,
    /// What exact numbers would take, if the analysis may estimate.
    pub(super) exact_cost: Option<ExactCost>,
}

impl Plan {
    pub(super) fn new(
        network: &Network,
        objective: Objective,
        precision: Precision,
        memory: &Memory,
        progress: &Progress,
    ) -> Result<Self, Failure> {
        let analysis_with = |estimate: bool| -> Result<Analysis, Failure> {
            let options = network.read_options().estimate(estimate).progress(progress);
            Ok(memory.analysis(&network.reshape(&options).map_err(Failure::of_reshaping)?))
        };
        let cost_of =
            |exact: &Analysis| ExactCost::of(&exact.clone().progress(progress), objective);
        let given = memory.analysis(network);
        if network.samples().is_some() {
            return Ok(Self {
                analysis: given,
                exact_cost: Some(cost_of(&analysis_with(false)?)?),
            });
        }
        let cost = cost_of(&given)?;
        let exact = Self { analysis: given, exact_cost: None };
        if precision == Precision::AsGiven || !cost.is_too_high() {
            return Ok(exact);
        }
        // An estimate is of use only if it would really sample, and would itself fit in memory.
        let estimate = analysis_with(true)?;
        match estimate.clone().progress(progress).forecast_overview() {
            Ok(None) => Ok(Self { analysis: estimate, exact_cost: Some(cost) }),
            Ok(Some(_)) => Ok(exact),
            Err(failure) if failure.bytes_needed().is_some() => Ok(exact),
            Err(failure) => Err(failure.into()),
        }
    }
}

/// What exact numbers would take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ExactCost {
    /// The wait for the first screen.
    Time(Duration),
    /// The bytes that the first screen or the first picks need, if that is more than there is.
    Memory(u64),
}

impl ExactCost {
    /// Plans the elimination for an `exact` analysis, which keeps the plan for later.
    fn of(exact: &Analysis, objective: Objective) -> Result<Self, Failure> {
        match exact.check_room_for_group(objective).and_then(|()| exact.forecast_overview()) {
            Ok(time) => Ok(Self::Time(time.unwrap_or(Duration::MAX))),
            Err(failure) => Ok(Self::Memory(failure.bytes_needed().ok_or(failure)?)),
        }
    }

    fn is_too_high(self) -> bool {
        match self {
            Self::Time(time) => time > PATIENCE,
            Self::Memory(_) => true,
        }
    }

    /// The end of a sentence that starts "exact numbers would".
    pub(crate) fn in_words(self) -> String {
        match self {
            Self::Time(time) => format!("take about {}", roughly_long(time)),
            Self::Memory(bytes) => format!("need about {} of memory", in_bytes(bytes, f64::ceil)),
        }
    }
}
