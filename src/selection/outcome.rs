//! A chosen group, and what is proved about it.

use super::{Request, Strategy};
use crate::estimate::Estimate;
use crate::resistance::Objective;
use crate::ties::TIE;

/// A group this close to the bound, relatively, is optimal. It is well inside the accuracy promise,
/// so that calling its value the bound keeps that promise too.
pub(super) const SETTLED: f64 = TIE / 5.0;

/// One node as it joins a group X.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pick {
    pub(crate) node: usize,
    /// The objective's value with this node in X.
    pub(crate) value: Estimate,
    /// Ω(X) with this node in X, whatever the objective.
    pub(crate) resistance: Estimate,
    /// How far the value fell. `None` for the first pick.
    pub(crate) gain: Option<f64>,
}

/// What a search for the optimum ran out of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shortage {
    Time,
    Memory,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Choice {
    pub(crate) strategy: Strategy,
    pub(crate) objective: Objective,
    /// Never empty.
    pub(crate) picks: Vec<Pick>,
    /// For each pick, the part of all demand whose walk meets it before any other.
    pub(crate) shares: Vec<f64>,
    /// No group of this size with these pins and exclusions has a lower value.
    pub(crate) lower_bound: f64,
    pub(crate) optimal: bool,
    /// Why a search for the optimum ended without a proof.
    pub(crate) shortage: Option<Shortage>,
    /// Whether sampling was too coarse to be sure of some greedy pick.
    pub(crate) is_in_doubt: bool,
    pub(crate) pinned: Vec<usize>,
    pub(crate) excluded: Vec<usize>,
}

/// A group for some request, and a bound on the best group for it.
pub(super) struct Bounded {
    pub(super) picks: Vec<Pick>,
    pub(super) bound: f64,
}

impl Bounded {
    pub(super) fn is_optimal(&self) -> bool {
        is_settled(value_of(&self.picks), self.bound)
    }

    pub(super) fn into_choice(
        self,
        strategy: Strategy,
        request: &Request,
        shares: Vec<f64>,
    ) -> Choice {
        let optimal = self.is_optimal();
        Choice {
            strategy,
            objective: request.objective,
            lower_bound: if optimal { value_of(&self.picks) } else { self.bound },
            picks: self.picks,
            shares,
            optimal,
            shortage: None,
            is_in_doubt: false,
            pinned: request.pinned.clone(),
            excluded: request.excluded.clone(),
        }
    }
}

impl Choice {
    /// The objective's value.
    pub(crate) fn value(&self) -> Estimate {
        self.picks.last().map(|pick| pick.value).unwrap_or_default()
    }

    /// Ω(X)
    pub(crate) fn resistance(&self) -> Estimate {
        self.picks.last().map(|pick| pick.resistance).unwrap_or_default()
    }

    /// The same group with a better `bound`.
    pub(super) fn with_bound(self, bound: f64) -> Self {
        let value = self.value().value;
        let optimal = is_settled(value, bound);
        Self { lower_bound: if optimal { value } else { bound }, optimal, ..self }
    }

    /// At most how far the value is above the best possible, as a fraction. `None` if the bound says nothing.
    pub(crate) fn gap(&self) -> Option<f64> {
        if self.optimal {
            Some(0.0)
        } else {
            (self.lower_bound > 0.0).then(|| self.value().value / self.lower_bound - 1.0)
        }
    }
}

/// Whether a bound proves a group of this value to be the best.
pub(super) fn is_settled(value: f64, bound: f64) -> bool {
    bound >= value * (1.0 - SETTLED)
}

pub(super) fn value_of(picks: &[Pick]) -> f64 {
    picks.last().map_or(0.0, |pick| pick.value.value)
}

pub(super) fn members_of(picks: &[Pick]) -> Vec<usize> {
    picks.iter().map(|pick| pick.node).collect()
}
