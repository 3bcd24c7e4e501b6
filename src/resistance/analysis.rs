//! The factored graph that every question is put to.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::centred::Centred;
use super::digits::is_sharp;
use super::green::{Green, cached};
use super::memory::Budget;
use super::walk::{Job, Walk, first_least};
use super::{Error, Ranking, cluster};
use crate::graph::Graph;
use crate::progress::Progress;

/// A strongly connected graph, factored. It keeps what it has computed, and threads can share it.
#[derive(Debug)]
pub(crate) struct Analysis {
    pub(super) walk: Arc<Walk>,
    /// G grounded at one node. The ranking moves the ground if it must.
    base: Mutex<Arc<Green>>,
    pub(super) ranking: OnceLock<Arc<Ranking>>,
    pub(super) centred: OnceLock<Centred>,
    clusters: OnceLock<Arc<[usize]>>,
}

/// An order of the nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Order {
    Rank,
    Cluster,
    Id,
}

impl Analysis {
    /// Factors `graph`, which is strongly connected and has two nodes or more.
    /// `memory_limit` is in bytes, and by default what the machine has free.
    pub(crate) fn new(
        graph: Arc<Graph>,
        memory_limit: Option<u64>,
        progress: &Progress,
    ) -> Result<Self, Error> {
        Self::for_job(graph, Job::Quantities, memory_limit, progress)
    }

    /// As [`new`](Self::new), refusing at once if the whole of `job` would not fit.
    pub(crate) fn for_job(
        graph: Arc<Graph>,
        job: Job,
        memory_limit: Option<u64>,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let (walk, factors) = Walk::new(graph, job, Budget::new(memory_limit), progress)?;
        let walk = Arc::new(walk);
        let (guess, busiest) =
            (factors.ground()[0], first_least(walk.stationary.iter().map(|share| -share)));
        let base = if is_sharp(walk.stationary[guess], walk.stationary[busiest]) {
            Green::from_factors(&walk, factors)
        } else {
            drop(factors);
            Green::new(&walk, &[busiest], progress)?
        };
        Ok(Self {
            walk,
            base: Mutex::new(base),
            ranking: OnceLock::new(),
            centred: OnceLock::new(),
            clusters: OnceLock::new(),
        })
    }

    pub(crate) fn graph(&self) -> &Arc<Graph> {
        &self.walk.graph
    }

    /// π, by node.
    pub(crate) fn stationary(&self) -> &[f64] {
        &self.walk.stationary
    }

    /// The least that Ω(i,X) can be for a node outside X: its value if the walk never returned.
    pub(crate) fn least_resistance(&self, node: usize) -> f64 {
        1.0 / self.walk.volume / (self.walk.stationary[node] * self.walk.leaving_probability(node))
    }

    /// All nodes in that order. The cluster order takes a while the first time.
    pub(crate) fn order(&self, order: Order, progress: &Progress) -> Result<Arc<[usize]>, Error> {
        Ok(match order {
            Order::Rank => self.ranking(progress)?.order.as_slice().into(),
            Order::Cluster => Arc::clone(cached(&self.clusters, || {
                Ok(cluster::order(&self.base(), progress)?.into())
            })?),
            Order::Id => (0..self.walk.size()).collect(),
        })
    }

    /// Roughly the operations of one solve, to judge whether a coarse picture should come first.
    pub(crate) fn solve_cost(&self) -> f64 {
        self.walk.plan.cost().solve_flops
    }

    pub(super) fn base(&self) -> Arc<Green> {
        Arc::clone(&self.lock_base())
    }

    pub(super) fn set_base(&self, green: Arc<Green>) {
        *self.lock_base() = green;
    }

    fn lock_base(&self) -> MutexGuard<'_, Arc<Green>> {
        self.base.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
