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

impl Selection {
    /// These steps as an answer to `request`, for which `bound` is proved.
    pub(super) fn new(strategy: Strategy, steps: Vec<Step>, bound: f64, request: &Request) -> Self {
        let resistance = steps.last().map_or(0.0, |step| step.resistance);
        let optimal = bound >= resistance * (1.0 - SETTLED);
        let lower_bound = if optimal { resistance } else { bound };
        Self {
            strategy,
            steps,
            lower_bound,
            optimal,
            pinned: request.pinned.clone(),
            excluded: request.excluded.clone(),
        }
    }

    /// Ω(X)
    pub(crate) fn resistance(&self) -> f64 {
        self.steps.last().map_or(0.0, |step| step.resistance)
    }

    /// At most how far Ω(X) is above the best possible, as a fraction. `None` if the bound says nothing.
    pub(crate) fn gap(&self) -> Option<f64> {
        if self.optimal {
            Some(0.0)
        } else {
            (self.lower_bound > 0.0).then(|| self.resistance() / self.lower_bound - 1.0)
        }
    }

    pub(super) fn members(&self) -> Vec<usize> {
        self.steps.iter().map(|step| step.node).collect()
    }
}
