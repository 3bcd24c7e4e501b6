//! What each kind of work needs, beside the graph and its plan.

use crate::linalg::{LANES, Plan};
use crate::resistance::questions::select::{KEPT_LINES, terms_worth_keeping};
use crate::resistance::{Objective, Order};

/// Buffers for the output, stacks, and what the allocator keeps for itself.
const FIXED_BYTES: f64 = 6e6;
/// Vectors over the nodes that every job holds at some time: π, the demand, a few solves.
const BASIC_VECTORS: usize = 14;
/// A search for the optimum is given room to go this deep, with this many vectors at each depth.
const SEARCH_DEPTH: usize = 8;
const VECTORS_PER_DEPTH: usize = 12;
/// The search for communities holds each arc at both its ends, in the graph and in two merged ones.
const LINK_BYTES: f64 = 32.0;
/// An arc's worth is kept. While it is found, so are two entries of the inverse and their copies.
const WORTH_BYTES: f64 = 40.0;
const WEIGHING_BYTES: f64 = 40.0;

/// What the work is, so that its memory is known before any of it is done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Job {
    /// The rankings and the indices.
    Ranking,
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
    /// One side of a comparison between two graphs.
    WhatIf,
}

/// In bytes.
pub(in crate::resistance) struct Needs {
    /// What the job cannot do without.
    pub(in crate::resistance) essential: f64,
    /// What it would be needlessly slow without.
    pub(in crate::resistance) spare: f64,
}

impl Job {
    /// Its time, in factorisations. Finding every node's gain under Ω takes more than another one.
    pub(in crate::resistance) fn factorisations(self) -> f64 {
        if matches!(self, Self::Selection { k: 2.., objective: Objective::Resistance, .. }) {
            2.5
        } else {
            1.1
        }
    }

    /// On a graph of `nodes` nodes and `arcs` arcs, with this `plan`.
    pub(in crate::resistance) fn needs(self, nodes: usize, arcs: usize, plan: &Plan) -> Needs {
        let (cost, is_sampled) = (plan.cost(), plan.is_sampled());
        let vectors = |count: usize| 8.0 * nodes as f64 * count as f64;
        // Scratch space is freed before the vectors that follow from it are made.
        let after_scratch = |scratch: f64, kept: usize, passing: usize| {
            vectors(kept) + scratch.max(vectors(passing))
        };
        let partitioning = LINK_BYTES * arcs as f64 + vectors(14);
        let (own, spare) = match self {
            Self::Ranking => (after_scratch(cost.work_bytes, 6, 10), 0.0),
            Self::Pairs { count } => {
                (after_scratch(cost.work_bytes, 0, (2 * count).min(LANES) + 4), 0.0)
            }
            Self::Absorption { shown } => {
                let block = if shown > 1 { LANES } else { 0 };
                (after_scratch(cost.work_bytes, 0, shown + block), 0.0)
            }
            Self::Communities => (cost.work_bytes.max(partitioning), 0.0),
            Self::Arcs => {
                let weighing =
                    cost.work_bytes.max(cost.squares_bytes) + WEIGHING_BYTES * arcs as f64;
                (weighing + WORTH_BYTES * arcs as f64 + vectors(14), 0.0)
            }
            Self::WhatIf => (after_scratch(cost.work_bytes, 18, 10), 0.0),
            Self::Export => (after_scratch(cost.work_bytes.max(partitioning), 7, 10), 0.0),
            Self::Group => (after_scratch(cost.work_bytes, 0, 10), 0.0),
            Self::Selection { k, objective, searches } => {
                let scratch = match objective {
                    Objective::Resistance if k > 1 => cost.work_bytes.max(cost.squares_bytes),
                    Objective::Resistance | Objective::Hitting => cost.work_bytes,
                };
                let terms = (k + 1).min(terms_worth_keeping(nodes, cost));
                let depth = if searches { k.min(SEARCH_DEPTH) } else { 0 };
                let lines = if is_sampled { 2 * KEPT_LINES } else { 0 };
                (
                    after_scratch(scratch, 18 + lines / 2, 12),
                    vectors(2 * terms + lines + VECTORS_PER_DEPTH * depth),
                )
            }
            Self::Matrix { nodes: rows, order } => {
                let (scratch, to_order) = match order {
                    Order::Cluster => (cost.work_bytes.max(partitioning), 10 * LANES),
                    Order::Rank | Order::Id => (cost.work_bytes, 0),
                };
                let passing = (2 * rows.min(LANES) + 4).max(to_order);
                // A block of rows waits to be written, or a picture's cells to be drawn.
                let waiting = 8.0 * (LANES * rows) as f64 + 24.0 * rows.min(1000).pow(2) as f64;
                (after_scratch(scratch, 8, passing) + waiting, 0.0)
            }
        };
        Needs { essential: FIXED_BYTES + cost.factor_bytes + vectors(BASIC_VECTORS) + own, spare }
    }
}
