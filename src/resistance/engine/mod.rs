//! The factored walk that every question about resistance is put to.

pub(super) mod centred;
pub(super) mod digits;
mod direct;
pub(super) mod equilibrium;
pub(super) mod factoriser;
pub(super) mod green;
pub(super) mod hitting;
pub(super) mod planned;
pub(super) mod precise;
pub(super) mod sampling;
pub(super) mod walk;

use std::sync::{Arc, Mutex, OnceLock};

use self::centred::Centred;
use self::digits::{Digits, first_least};
use self::equilibrium::Equilibrium;
use self::factoriser::lock;
use self::green::{Green, cached};
use self::walk::with_mean_of_one;
use crate::graph::Graph;
use crate::progress::Progress;
use crate::resistance::questions::matrix::cluster;
use crate::resistance::{Arcs, Error, Factoriser, Partition, Ranking, Reservation, Singles, Walk};

/// The base is grounded at a node that is visited at least this share as often as the busiest node.
/// A rarer ground would make most formulas cancel.
const BUSY_ENOUGH: f64 = 1e-4;
/// π comes from a group's own factors, at one solve for each member, only if it has no more members
/// than this.
const SMALL_GROUP: usize = 256;
/// A solve waits for memory, so each of its operations takes as long as this many in a
/// factorisation.
pub(super) const SOLVE_SLOWNESS: f64 = 20.0;

/// A walk that can get from anywhere to anywhere, factored. It keeps what it has computed, and
/// threads can share it.
#[derive(Debug)]
pub(crate) struct Engine {
    pub(super) equilibrium: Arc<Equilibrium>,
    /// The G that most questions start from.
    base: Mutex<Arc<Green>>,
    /// The least π that the ground of the base may have.
    least_share: f64,
    busiest: usize,
    pub(super) ranking: OnceLock<Arc<Ranking>>,
    pub(super) hitting_ranking: OnceLock<Singles>,
    pub(super) centred: OnceLock<Centred>,
    pub(super) communities: OnceLock<Arc<Partition>>,
    pub(super) arcs: OnceLock<Arc<Arcs>>,
    clusters: OnceLock<Arc<[usize]>>,
}

/// An order of the nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// By Ω(i), the most central first.
    Rank,
    /// With each community's nodes side by side.
    Cluster,
    /// Whole numbers first, by value, and then the other ids.
    Id,
}

impl Engine {
    /// Finds π for a walk of two nodes or more. The job must have been admitted.
    pub(crate) fn new(factoriser: &Arc<Factoriser>, progress: &Progress) -> Result<Self, Error> {
        Self::grounded_at(factoriser, &[factoriser.busy_node], progress)
    }

    /// As [`new`](Self::new), but from the factors that [`group`](Self::group) needs for these
    /// distinct members, where that saves a factorisation.
    pub(crate) fn for_group(
        factoriser: &Arc<Factoriser>,
        members: &[usize],
        progress: &Progress,
    ) -> Result<Self, Error> {
        let cost = factoriser.cost();
        let solves = SOLVE_SLOWNESS * (members.len() - 1) as f64 * cost.solve_flops;
        if factoriser.is_sampled() || members.len() > SMALL_GROUP || solves > cost.factor_flops {
            return Self::new(factoriser, progress);
        }
        match Self::grounded_at(factoriser, members, progress) {
            // Seen from a remote member, π can be out of range although it is not from a busy node.
            Err(Error::Range(_)) => Self::new(factoriser, progress),
            engine => engine,
        }
    }

    pub(super) fn grounded_at(
        factoriser: &Arc<Factoriser>,
        ground: &[usize],
        progress: &Progress,
    ) -> Result<Self, Error> {
        let inverse = factoriser.grounded_at(ground);
        let equilibrium = Arc::new(Equilibrium::new(factoriser, &inverse, progress)?);
        if factoriser.is_sampled() {
            // An iteration is quicker and surer once it knows π.
            factoriser.plan().learn(equilibrium.balance());
            inverse.rebalance(progress)?;
        }
        Ok(Self::on(Green::from_inverse(&equilibrium, inverse, progress)?))
    }

    /// The same walk under another demand, which is not all zero. The two share their factors.
    pub(super) fn with_demand(&self, demand: &[f64], progress: &Progress) -> Result<Self, Error> {
        let demand = with_mean_of_one(demand);
        let equilibrium = Arc::new(Equilibrium { demand, ..(*self.equilibrium).clone() });
        Ok(Self::on(self.base(progress)?.under(&equilibrium, progress)?))
    }

    fn on(base: Arc<Green>) -> Self {
        let equilibrium = Arc::clone(&base.equilibrium);
        let busiest = first_least(equilibrium.stationary.iter().map(|share| -share));
        Self {
            base: Mutex::new(base),
            least_share: BUSY_ENOUGH * equilibrium.stationary[busiest],
            busiest,
            equilibrium,
            ranking: OnceLock::new(),
            hitting_ranking: OnceLock::new(),
            centred: OnceLock::new(),
            communities: OnceLock::new(),
            arcs: OnceLock::new(),
            clusters: OnceLock::new(),
        }
    }

    /// Frees the factors until they are next wanted.
    pub(crate) fn release_factors(&self) {
        lock(&self.base).release_factors();
        if let Some(centred) = self.centred.get() {
            centred.green.release_factors();
        }
    }

    pub(crate) fn factoriser(&self) -> &Arc<Factoriser> {
        &self.equilibrium.factoriser
    }

    pub(super) fn walk(&self) -> &Walk {
        &self.factoriser().walk
    }

    pub(super) fn digits(&self) -> Digits {
        self.factoriser().digits()
    }

    pub(crate) fn graph(&self) -> &Arc<Graph> {
        self.walk().graph()
    }

    /// π, by node.
    pub(crate) fn stationary(&self) -> &[f64] {
        &self.equilibrium.stationary
    }

    /// By node, with a mean of 1.
    pub(crate) fn demand(&self) -> &[f64] {
        &self.equilibrium.demand
    }

    /// Spare memory for this many vectors over the nodes, if there is that much.
    pub(crate) fn reserve_vectors(&self, count: usize) -> Option<Reservation> {
        self.factoriser().reserve(8.0 * (count * self.walk().size()) as f64)
    }

    /// All nodes in that order. The cluster order takes a while the first time.
    pub(crate) fn order(&self, order: Order, progress: &Progress) -> Result<Arc<[usize]>, Error> {
        Ok(match order {
            Order::Rank => Arc::clone(&self.ranking(progress)?.order),
            Order::Cluster => Arc::clone(cached(&self.clusters, || {
                Ok(cluster::order(&*self.base(progress)?, &*self.communities(progress)?, progress)?
                    .into())
            })?),
            Order::Id => (0..self.walk().size()).collect(),
        })
    }

    /// Roughly the operations of one solve, to judge whether a coarse picture should come first.
    pub(crate) fn solve_cost(&self) -> f64 {
        self.factoriser().cost().solve_flops
    }

    /// G grounded at one node: a busy one, or the ranking's best.
    pub(super) fn base(&self, progress: &Progress) -> Result<Arc<Green>, Error> {
        let base = Arc::clone(&lock(&self.base));
        let is_busy = |node: usize| self.stationary()[node] >= self.least_share;
        match *base.ground() {
            [node] if is_busy(node) || self.ranking.get().is_some() => Ok(base),
            _ => self.rebase(base, self.busiest, progress),
        }
    }

    /// Makes G grounded at `node` the base, in place of `old`, whose factors are freed first.
    pub(super) fn rebase(
        &self,
        old: Arc<Green>,
        node: usize,
        progress: &Progress,
    ) -> Result<Arc<Green>, Error> {
        old.release_factors();
        let new = Green::new(&self.equilibrium, &[node], progress)?;
        *lock(&self.base) = Arc::clone(&new);
        Ok(new)
    }

    /// G grounded at these distinct nodes.
    pub(super) fn green(&self, ground: &[usize], progress: &Progress) -> Result<Arc<Green>, Error> {
        let base = Arc::clone(&lock(&self.base));
        if base.ground() == ground {
            return Ok(base);
        }
        Green::new(&self.equilibrium, ground, progress)
    }
}
