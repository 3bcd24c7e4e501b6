//! What is asked for, and what can be wrong with it.

use std::collections::HashSet;
use std::time::Duration;

use super::history::History;
use crate::graph::{Graph, distinct};
use crate::progress::Cancelled;
use crate::resistance::{self, Job, Objective};

/// How long the search for the optimum runs, unless another limit is given.
pub(crate) const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(10);

/// Why no selection could be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum Error {
    #[error(transparent)]
    Resistance(#[from] resistance::Error),
    /// The request cannot be met, for the reason given.
    #[error("{0}")]
    Request(String),
}

impl From<Cancelled> for Error {
    fn from(cancelled: Cancelled) -> Self {
        Self::Resistance(cancelled.into())
    }
}

/// How a group is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// Again and again, the node that lowers the objective most.
    Greedy,
    /// The best group of all.
    Optimum,
    /// The nodes of largest weighted out-degree.
    TopDegree,
    /// The nodes that are best alone: the top of the ranking.
    MinRes,
    /// Nodes drawn at random from a seed.
    Random,
}

impl Strategy {
    /// In the order in which a comparison lists them.
    pub(crate) const ALL: [Self; 5] =
        [Self::Greedy, Self::Optimum, Self::TopDegree, Self::MinRes, Self::Random];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Greedy => "greedy",
            Self::Optimum => "optimum",
            Self::TopDegree => "top-degree",
            Self::MinRes => "min-res",
            Self::Random => "random",
        }
    }
}

/// By its name on the command line, such as `top-degree`.
impl serde::Serialize for Strategy {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

/// The problem to solve. Repeats among the pins or the exclusions count once.
#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub(crate) k: usize,
    pub(crate) objective: Objective,
    pub(crate) pinned: Vec<usize>,
    pub(crate) excluded: Vec<usize>,
    /// For the random strategy.
    pub(crate) seed: u64,
    /// For the search for the optimum; in a comparison, for all sizes together.
    pub(crate) time_limit: Duration,
}

impl Request {
    /// k nodes by the paper's objective, with no pins or exclusions, seed 0 and the default time limit.
    pub(crate) fn new(k: usize) -> Self {
        Self {
            k,
            objective: Objective::default(),
            pinned: Vec::new(),
            excluded: Vec::new(),
            seed: 0,
            time_limit: DEFAULT_TIME_LIMIT,
        }
    }

    /// The work of answering it with these strategies on a graph of `nodes` nodes, and the bytes
    /// that the picks and their proof take.
    pub(crate) fn job(&self, strategies: &[Strategy], nodes: usize) -> (Job, f64) {
        let searches = strategies.contains(&Strategy::Optimum);
        (
            Job::Selection { k: self.k, objective: self.objective, searches },
            History::bytes(self, nodes),
        )
    }

    /// How many of the largest gains at a set the bound can come to need.
    pub(super) fn horizon(&self) -> usize {
        self.k + self.excluded.len()
    }

    /// Checks what can be checked before any factoring.
    pub(crate) fn validate(&self, graph: &Graph) -> Result<(), Error> {
        self.checked(graph).map(drop)
    }

    /// The same request without repeats, if it can be met.
    pub(super) fn checked(&self, graph: &Graph) -> Result<Self, Error> {
        let (pinned, excluded) =
            (distinct(self.pinned.iter().copied()), distinct(self.excluded.iter().copied()));
        let (k, nodes, barred) =
            (self.k, graph.node_count(), HashSet::<&usize>::from_iter(&excluded));
        let available = nodes - excluded.len();
        let fault = if let Some(&node) = pinned.iter().find(|node| barred.contains(node)) {
            format!("node {:?} is both pinned and excluded; drop one of the two", graph.label(node))
        } else if k == 0 {
            "k is 0, but a group needs at least one node".to_owned()
        } else if k > available && excluded.is_empty() {
            format!("k is {k}, but only {nodes} nodes are analysed")
        } else if k > available {
            format!(
                "k is {k}, but only {available} of the {nodes} analysed nodes are available once the excluded are left out"
            )
        } else if pinned.len() > k {
            format!(
                "{} nodes are pinned, which is more than k = {k}; raise k or pin fewer",
                pinned.len()
            )
        } else {
            return Ok(Self { pinned, excluded, ..*self });
        };
        Err(Error::Request(fault))
    }

    /// For each of `nodes` nodes, whether it is neither pinned nor excluded.
    pub(super) fn free(&self, nodes: usize) -> Vec<bool> {
        let mut free = vec![true; nodes];
        self.pinned.iter().chain(&self.excluded).for_each(|&node| free[node] = false);
        free
    }
}
