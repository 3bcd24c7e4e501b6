//! A chosen group, and what is proved about it.

use super::{Request, Strategy};
use crate::resistance::TIE;

/// A group this close to the bound, relatively, is optimal. It is well inside the accuracy promise,
/// so that calling its Ω(X) the bound keeps that promise too.
pub(super) const SETTLED: f64 = TIE / 5.0;

/// One pick.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Step {
    pub(crate) node: usize,
    /// Ω(X) with this node in X.
    pub(crate) resistance: f64,
    /// `None` for the first pick.
    pub(crate) gain: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Selection {
    pub(crate) strategy: Strategy,
    /// Never empty.
    pub(crate) steps: Vec<Step>,
    /// No group of this size with these pins and exclusions has a lower Ω.
    pub(crate) lower_bound: f64,
    pub(crate) optimal: bool,
    pub(crate) pinned: Vec<usize>,
    pub(crate) excluded: Vec<usize>,
}

/// A group for some request, and a bound on the best group for it.
pub(super) struct Answer {
    pub(super) steps: Vec<Step>,
    pub(super) bound: f64,
}

impl Answer {
    pub(super) fn is_optimal(&self) -> bool {
        self.bound >= resistance_of(&self.steps) * (1.0 - SETTLED)
    }

    pub(super) fn into_selection(self, strategy: Strategy, request: &Request) -> Selection {
        let optimal = self.is_optimal();
        let lower_bound = if optimal { resistance_of(&self.steps) } else { self.bound };
        Selection {
            strategy,
            steps: self.steps,
            lower_bound,
            optimal,
            pinned: request.pinned.clone(),
            excluded: request.excluded.clone(),
        }
    }
}

impl Selection {
    /// Ω(X)
    pub(crate) fn resistance(&self) -> f64 {
        resistance_of(&self.steps)
    }

    /// At most how far Ω(X) is above the best possible, as a fraction. `None` if the bound says nothing.
    pub(crate) fn gap(&self) -> Option<f64> {
        if self.optimal {
            Some(0.0)
        } else {
            (self.lower_bound > 0.0).then(|| self.resistance() / self.lower_bound - 1.0)
        }
    }
}

pub(super) fn resistance_of(steps: &[Step]) -> f64 {
    steps.last().map_or(0.0, |step| step.resistance)
}

pub(super) fn members_of(steps: &[Step]) -> Vec<usize> {
    steps.iter().map(|step| step.node).collect()
}
