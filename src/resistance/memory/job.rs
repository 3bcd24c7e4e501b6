//! The kinds of work, and the terms in which each states the memory that it needs.
//!
//! A question's own figure is its `memory` function, which stands beside its code. This file adds
//! what every job needs.

use crate::linalg::{Cost, Plan};
use crate::resistance::questions::{
    absorb, arcs, communities, flow, group, matrix, near, pair, rank, select, what_if,
};
use crate::resistance::{Objective, Order};

/// Bytes for output buffers, stacks and the allocator's own use, which do not grow with the graph.
const FIXED_BYTES: f64 = 6e6;
/// The vectors over the nodes that every job holds at some time: π, the demand, the scaling of the
/// rows, the row sums and the diagonal of G, and the temporaries of a few solves.
const BASIC_VECTORS: usize = 14;
/// The time of a job that factors once and finds the diagonal, in factorisations.
const USUAL_FACTORISATIONS: f64 = 1.1;
/// The same if it also finds every node's gain under Ω, which takes one more product of the core.
const FACTORISATIONS_WITH_GAINS: f64 = 2.5;

/// What the work is, so that its memory is known before any of it is done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Job {
    /// π and nothing else.
    Stationary,
    /// The rankings and the indices.
    Ranking,
    Near,
    Pairs {
        count: usize,
    },
    Group,
    Selection {
        k: usize,
        objective: Objective,
        searches: bool,
    },
    /// A matrix over this many nodes, which are first put in `order`.
    Matrix {
        nodes: usize,
        order: Order,
    },
    /// With every node's chances for this many targets.
    Absorption {
        shown: usize,
    },
    Communities,
    /// The ranking and the communities.
    Export,
    Arcs,
    Flow,
    /// One side of a comparison between two graphs.
    WhatIf,
}

/// What a job's memory depends on.
pub(in crate::resistance) struct Sizes<'a> {
    pub(in crate::resistance) nodes: usize,
    pub(in crate::resistance) arcs: usize,
    pub(in crate::resistance) cost: &'a Cost,
    pub(in crate::resistance) is_sampled: bool,
}

impl Sizes<'_> {
    /// The bytes of `count` vectors over the nodes.
    pub(in crate::resistance) fn vectors(&self, count: usize) -> f64 {
        (size_of::<f64>() * self.nodes) as f64 * count as f64
    }
}

/// The bytes that one question needs, beside the factors and the [`BASIC_VECTORS`].
#[derive(Clone, Copy, Default)]
pub(in crate::resistance) struct Memory {
    /// Held from when it is computed until the job ends.
    pub(in crate::resistance) kept: f64,
    /// The most that one phase holds and then frees. Factoring is always counted as a phase.
    pub(in crate::resistance) temporary: f64,
    /// The job can do without this, but would be needlessly slow.
    pub(in crate::resistance) spare: f64,
}

/// The bytes of a whole job, beside the graph and its plan.
pub(in crate::resistance) struct Needs {
    /// What the job cannot do without.
    pub(in crate::resistance) essential: f64,
    /// What it would be needlessly slow without.
    pub(in crate::resistance) spare: f64,
}

impl Job {
    /// Its time, in factorisations.
    pub(in crate::resistance) fn factorisations(self) -> f64 {
        if matches!(self, Self::Selection { k: 2.., objective: Objective::Resistance, .. }) {
            FACTORISATIONS_WITH_GAINS
        } else {
            USUAL_FACTORISATIONS
        }
    }

    /// On a graph of `nodes` nodes and `arcs` arcs, with this `plan`.
    pub(in crate::resistance) fn needs(self, nodes: usize, arcs: usize, plan: &Plan) -> Needs {
        let cost = plan.cost();
        let sizes = &Sizes { nodes, arcs, cost, is_sampled: plan.is_sampled() };
        let own = match self {
            Self::Stationary => Memory::default(),
            Self::Ranking => rank::memory(sizes),
            Self::Near => near::memory(sizes),
            Self::Pairs { count } => pair::memory(sizes, count),
            Self::Group => group::memory(sizes),
            Self::Selection { k, objective, searches } => {
                select::memory(sizes, k, objective, searches)
            }
            Self::Matrix { nodes, order } => matrix::memory(sizes, nodes, order),
            Self::Absorption { shown } => absorb::memory(sizes, shown),
            Self::Communities => communities::memory(sizes),
            Self::Export => {
                let (ranking, search) = (rank::memory(sizes), communities::memory(sizes));
                // Each node's community is kept beside the ranking.
                let kept = ranking.kept + sizes.vectors(1);
                Memory { kept, temporary: ranking.temporary.max(search.temporary), spare: 0.0 }
            }
            Self::Arcs => arcs::memory(sizes),
            Self::Flow => flow::memory(sizes),
            Self::WhatIf => what_if::memory(sizes),
        };
        let shared = FIXED_BYTES + cost.factor_bytes + sizes.vectors(BASIC_VECTORS);
        Needs {
            essential: shared + own.kept + own.temporary.max(cost.work_bytes),
            spare: own.spare,
        }
    }
}
