//! The symbolic phase: which layout to use, and what it will cost.

use super::sparse::{Pattern, Permutation, Weights};
use super::{fronts, pivots};
use crate::progress::{Cancelled, Progress};

/// Up to this size, single pivots and a core are never much the worse layout.
const SMALL: usize = 2000;
/// A graph is a mesh if no breadth-first level holds more than this share of its nodes.
const MESH_WIDTH: f64 = 0.1;
/// With fewer arcs a node than this, as on roads, a mesh's fronts are mostly too small to pay.
const THIN: usize = 3;
/// Past this size, though, ordering single pivots takes longer than the fronts would lose.
const LARGE_MESH: usize = 100_000;
/// The other layout is tried too when the first needs more operations than this for each node and
/// arc, since ordering again is then cheap beside the factorisation. Meshes are quicker to order.
const SECOND_OPINION: f64 = 2e6;
const SECOND_OPINION_ON_MESHES: f64 = 5e4;

/// An ordering that is starved of room gives up early, and its cost is then far above the truth.
/// So that a refusal quotes a true figure, each gets at least this. Only the first is ever allocated.
const LEAST_ROOM_FOR_PIVOTS: f64 = 128e6;
const LEAST_ROOM_FOR_FRONTS: f64 = 8e9;

/// What a plan will take, known before any of it is allocated.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cost {
    /// The time of one factorisation, as operations of a dense product.
    pub(crate) factor_flops: f64,
    /// The time of one solve, as operations on a vector.
    pub(crate) solve_flops: f64,
    /// The plan itself.
    pub(crate) plan_bytes: f64,
    /// One set of factors.
    pub(crate) factor_bytes: f64,
    /// Scratch space while factoring or finding diag Z.
    pub(crate) work_bytes: f64,
    /// Scratch space while finding diag Z′.
    pub(crate) squares_bytes: f64,
}

/// An elimination order with the pattern of its factors. It serves every ground.
#[derive(Debug)]
pub(crate) struct Plan {
    pub(super) layout: Layout,
    cost: Cost,
}

#[derive(Debug)]
pub(super) enum Layout {
    Pivots(pivots::Layout),
    Fronts(fronts::Layout),
}

impl Plan {
    /// Plans for a matrix of at least one row, with `spare_bytes` to plan and to factor in.
    pub(crate) fn new(
        weights: &Weights,
        spare_bytes: f64,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        if weights.size() <= SMALL {
            return Self::with_pivots(weights, LEAST_ROOM_FOR_PIVOTS, progress);
        }
        let (mesh, arcs) = (is_mesh(&weights.pattern), weights.pattern.entries());
        let fronts_first = mesh && (arcs >= THIN * weights.size() || weights.size() > LARGE_MESH);
        let affordable =
            if mesh && !fronts_first { SECOND_OPINION_ON_MESHES } else { SECOND_OPINION };
        let plan = |fronts: bool| match fronts {
            true => Self::with_fronts(weights, spare_bytes.max(LEAST_ROOM_FOR_FRONTS), progress),
            false => Self::with_pivots(weights, spare_bytes.max(LEAST_ROOM_FOR_PIVOTS), progress),
        };
        let first = plan(fronts_first)?;
        let fits = |plan: &Self| plan.cost.factor_bytes + plan.cost.work_bytes <= spare_bytes;
        if fits(&first) && first.cost.factor_flops <= affordable * (weights.size() + arcs) as f64 {
            return Ok(first);
        }
        let second = plan(!fronts_first)?;
        let second_is_better = match (fits(&first), fits(&second)) {
            (true, true) => second.cost.factor_flops < first.cost.factor_flops,
            _ => {
                second.cost.factor_bytes + second.cost.work_bytes
                    < first.cost.factor_bytes + first.cost.work_bytes
            }
        };
        Ok(if second_is_better { second } else { first })
    }

    pub(super) fn with_pivots(
        weights: &Weights,
        spare_bytes: f64,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let layout = pivots::order(weights, spare_bytes, progress)?;
        Ok(Self { cost: layout.cost(), layout: Layout::Pivots(layout) })
    }

    pub(super) fn with_fronts(
        weights: &Weights,
        spare_bytes: f64,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let layout = fronts::order(weights, &weights.pattern.symmetrised(), spare_bytes, progress)?;
        Ok(Self { cost: layout.cost(), layout: Layout::Fronts(layout) })
    }

    pub(crate) fn cost(&self) -> &Cost {
        &self.cost
    }

    pub(super) fn order(&self) -> &Permutation {
        match &self.layout {
            Layout::Pivots(layout) => &layout.order,
            Layout::Fronts(layout) => &layout.order,
        }
    }
}

/// Whether a search from node 0 advances on a narrow front. In a small world one level holds much
/// of the graph.
fn is_mesh(pattern: &Pattern) -> bool {
    let mut seen = vec![false; pattern.rows()];
    seen[0] = true;
    let mut level = vec![0];
    while !level.is_empty() {
        if level.len() as f64 > MESH_WIDTH * pattern.rows() as f64 {
            return false;
        }
        let reached = level.iter().flat_map(|&node| pattern.row(node as usize)).copied();
        level =
            reached.filter(|&node| !std::mem::replace(&mut seen[node as usize], true)).collect();
    }
    true
}
