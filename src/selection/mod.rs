//! Choosing k nodes: greedy, the baselines, bounds and the optimum.
#![allow(unused_variables)]

use std::sync::Arc;
use std::time::Duration;

use crate::progress::Progress;
use crate::resistance::{self, Analysis};

/// Why no selection could be made. Messages name nodes by id.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum Error {
    #[error(transparent)]
    Resistance(#[from] resistance::Error),
    /// k out of range, too many pins, pinned and excluded, already a member, nothing left to pick.
    #[error("{0}")]
    Request(String),
}

/// How a group is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Strategy {
    Greedy,
    Optimum,
    TopDegree,
    MinRes,
    Random,
}

impl Strategy {
    /// `greedy`, `optimum`, `top-degree`, `min-res` or `random`.
    pub(crate) fn name(self) -> &'static str {
        unimplemented!()
    }
}

pub(crate) const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(10);

/// The problem to solve. Repeats among the pins or the exclusions count once.
#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub(crate) k: usize,
    pub(crate) pinned: Vec<usize>,
    pub(crate) excluded: Vec<usize>,
    /// For the random strategy.
    pub(crate) seed: u64,
    /// For the search for the optimum; in a comparison, for all sizes together.
    pub(crate) time_limit: Duration,
}

impl Request {
    /// k nodes with no pins or exclusions, seed 0 and the default time limit.
    pub(crate) fn new(k: usize) -> Self {
        unimplemented!()
    }
    /// Checks what can be checked before any factoring.
    pub(crate) fn validate(&self, graph: &crate::graph::Graph) -> Result<(), Error> {
        unimplemented!()
    }
}

/// One pick.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Step {
    pub(crate) node: usize,
    /// Ω(X) with this node in X.
    pub(crate) resistance: f64,
    /// `None` for the first pick.
    pub(crate) gain: Option<f64>,
}

/// A chosen group, with what is proved about it.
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
    pub(crate) fn resistance(&self) -> f64 {
        unimplemented!()
    }
    /// At most how far Ω(X) is above the best possible, as a fraction: 0 if optimal, `None` if the bound is 0.
    pub(crate) fn gap(&self) -> Option<f64> {
        unimplemented!()
    }
}

/// Ω(X) at sizes 1..=k for one strategy. `None` where the optimum was not proved.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Curve {
    pub(crate) strategy: Strategy,
    pub(crate) resistance: Vec<Option<f64>>,
}

/// Cancelling the search for the optimum is an error like any other cancellation.
pub(crate) fn select(
    analysis: &Arc<Analysis>,
    strategy: Strategy,
    request: &Request,
    progress: &Progress,
) -> Result<Selection, Error> {
    unimplemented!()
}

/// One curve for each of `strategies`. Random is the mean of [`RANDOM_DRAWS`] seeded draws.
pub(crate) fn compare(
    analysis: &Arc<Analysis>,
    strategies: &[Strategy],
    request: &Request,
    progress: &Progress,
) -> Result<Vec<Curve>, Error> {
    unimplemented!()
}

pub(crate) const RANDOM_DRAWS: usize = 5;

/// A selection built a pick at a time. A call that fails or is cancelled changes nothing.
pub(crate) struct Stepper;

impl Stepper {
    pub(crate) fn new(analysis: Arc<Analysis>, progress: &Progress) -> Result<Self, Error> {
        unimplemented!()
    }
    /// Adds the best allowed node.
    pub(crate) fn step(&mut self, progress: &Progress) -> Result<Step, Error> {
        unimplemented!()
    }
    /// Adds a node by hand: it is a pin.
    pub(crate) fn pin(&mut self, node: usize, progress: &Progress) -> Result<Step, Error> {
        unimplemented!()
    }
    /// Adds a node that is no pin, to replay an export or an optimum.
    pub(crate) fn add(&mut self, node: usize, progress: &Progress) -> Result<Step, Error> {
        unimplemented!()
    }
    /// Drops the last pick and returns it.
    pub(crate) fn undo(&mut self, progress: &Progress) -> Result<Option<Step>, Error> {
        unimplemented!()
    }
    /// Excludes a node or allows it again. A member cannot be excluded.
    pub(crate) fn set_excluded(&mut self, node: usize, excluded: bool) -> Result<(), Error> {
        unimplemented!()
    }
    pub(crate) fn steps(&self) -> &[Step] {
        unimplemented!()
    }
    pub(crate) fn pinned(&self) -> Vec<usize> {
        unimplemented!()
    }
    pub(crate) fn excluded(&self) -> Vec<usize> {
        unimplemented!()
    }
    /// The best `count` next picks, best first, as the steps that they would be. No solves.
    pub(crate) fn candidates(&self, count: usize) -> Vec<Step> {
        unimplemented!()
    }
    /// The `count` nodes of largest Ω(i,X), with that value. Empty before the first pick. No solves.
    pub(crate) fn worst_served(&self, count: usize) -> Vec<(usize, f64)> {
        unimplemented!()
    }
    /// The picks so far, with strategy greedy and their bound; `None` before the first. Usually no
    /// solves; after pins or exclusions change it may replay the picks.
    pub(crate) fn selection(&mut self, progress: &Progress) -> Result<Option<Selection>, Error> {
        unimplemented!()
    }
}
