//! Aggregation multigrid for (I − P)·x = b, and for the same with the reversed chain P*.
//!
//! A Gauss-Seidel sweep damps all but the slow modes, which are nearly constant on small
//! [aggregates](super::aggregates). Adding up the flows between aggregates gives a smaller chain, whose
//! solution corrects those modes. That is repeated down to a chain that is small enough to invert. A
//! walk that mixes fast needs only a single aggregate, for its slow escape to the ground.
//!
//! The coarse chains come from sums of positive flows, and the last is inverted without subtraction.
//! So a cluster is handled as accurately when the walk leaves it once in 1e10 steps as once in ten.

use super::aggregates::{Aggregates, NONE};
use super::chain::{BySide, Chain};
use super::sweeps::{subtract_differences, sweep};
use crate::linalg::dense::{Matrix, apply, invert};
use crate::linalg::lanes::{add_scaled, vectorised};
use crate::linalg::rows::AlignedRows;
use crate::linalg::{Side, Weights};
use crate::progress::{Cancelled, Progress};

/// A chain of no more nodes than this is inverted. Applying the inverse then costs about as much as
/// the sweeps that another level would take.
const INVERTED_NODES: usize = 100;
/// A coarse level is visited twice (a W-cycle) if it has at most this share of the arcs of the level
/// above. The work of a cycle then stays proportional to the arcs of the finest level.
const CHEAP_SHARE: f64 = 0.3;
/// Aggregation that leaves more than this share of the nodes has stalled, and the levels end there.
const STALLED_SHARE: f64 = 0.9;

/// The correction for one chain, with all the levels below it.
#[derive(Debug)]
pub(super) struct Multigrid {
    aggregates: Aggregates,
    /// Each node's δ over its aggregate's. The coarse residual is the sum of the residuals by these.
    restriction: Vec<f64>,
    /// Row I is that same sum of the rows of I − P, or of I − P*, over the members of I.
    restricted: BySide<Weights>,
    /// One member of each aggregate.
    anchors: Vec<u32>,
    coarse: Chain,
    coarse_solver: CoarseSolver,
}

#[derive(Debug)]
enum CoarseSolver {
    /// The transposed inverse of the coarse chain's matrix of flows.
    Inverse(Matrix),
    Cycles {
        multigrid: Box<Multigrid>,
        visits: usize,
    },
}

impl Multigrid {
    /// With a single aggregate.
    pub(super) fn without_levels(chain: &Chain, progress: &Progress) -> Result<Self, Cancelled> {
        Self::on(chain, Aggregates::single(chain), Vec::new(), progress)
    }

    pub(super) fn with_levels(chain: &Chain, progress: &Progress) -> Result<Self, Cancelled> {
        let aggregates = Aggregates::by_strength(chain, progress)?;
        if aggregates.count as f64 > STALLED_SHARE * chain.size() as f64 {
            return Self::without_levels(chain, progress);
        }
        Self::on(chain, aggregates, Vec::new(), progress)
    }

    /// With the `levels` of [another](Self::into_levels) multigrid, on the same nodes and arcs.
    pub(super) fn like(
        chain: &Chain,
        mut levels: Vec<Aggregates>,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        match levels.pop() {
            Some(aggregates) => Self::on(chain, aggregates, levels, progress),
            None => Self::with_levels(chain, progress),
        }
    }

    /// Its aggregates, from the coarsest level to the finest.
    pub(super) fn into_levels(self) -> Vec<Aggregates> {
        let mut levels = match self.coarse_solver {
            CoarseSolver::Inverse(_) => Vec::new(),
            CoarseSolver::Cycles { multigrid, .. } => multigrid.into_levels(),
        };
        levels.push(self.aggregates);
        levels
    }

    /// With these `aggregates`, and with any `coarser` levels that are known.
    fn on(
        chain: &Chain,
        aggregates: Aggregates,
        coarser: Vec<Aggregates>,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        progress.check()?;
        let members = aggregates.members();
        let coarse = coarsen(chain, &aggregates, &members);
        let share = |(&aggregate, outflow): (&u32, &f64)| {
            coarse.outflows.get(aggregate as usize).map_or(0.0, |total| outflow / total)
        };
        let restriction: Vec<f64> = aggregates.of.iter().zip(&chain.outflows).map(share).collect();
        let restrict = |side: Side| restrict(chain, side, &aggregates, &members, &restriction);
        let (plain, transposed) =
            rayon::join(|| restrict(Side::Plain), || restrict(Side::Transposed));
        let coarse_solver = if coarse.size() <= INVERTED_NODES {
            CoarseSolver::Inverse(inverse_of(&coarse, progress)?)
        } else {
            let is_cheap = coarse.arcs() as f64 <= CHEAP_SHARE * chain.arcs() as f64;
            let multigrid = Box::new(Self::like(&coarse, coarser, progress)?);
            CoarseSolver::Cycles { multigrid, visits: if is_cheap { 2 } else { 1 } }
        };
        Ok(Self {
            anchors: members.iter().map(|members| members[0]).collect(),
            restricted: BySide { plain, transposed },
            aggregates,
            restriction,
            coarse,
            coarse_solver,
        })
    }

    /// Improves x by one cycle on the `chain` that this was made for. b is zero if none is `given`.
    pub(super) fn cycle<const W: usize>(
        &self,
        (chain, side): (&Chain, Side),
        x: &mut [[f64; W]],
        given: Option<&[[f64; W]]>,
    ) {
        sweep(chain.steps(side), x, given);
        let mut residual = vec![[0.0; W]; self.coarse.size()];
        if let Some(given) = given {
            for ((b, &aggregate), &share) in
                given.iter().zip(&self.aggregates.of).zip(&self.restriction)
            {
                if aggregate != NONE {
                    add_scaled(&mut residual[aggregate as usize], share, b);
                }
            }
        }
        let row_sums = self.coarse.leaks(side);
        subtract_differences(self.restricted.get(side), &self.anchors, row_sums, x, &mut residual);
        prolong(&self.aggregates.of, &self.solve_coarse(side, residual), x);
    }

    /// Solves the coarse chain, exactly or by cycles.
    fn solve_coarse<const W: usize>(&self, side: Side, mut given: Vec<[f64; W]>) -> AlignedRows<W> {
        let mut x = AlignedRows::zeros(given.len());
        match &self.coarse_solver {
            CoarseSolver::Inverse(inverse) => {
                for (b, outflow) in given.iter_mut().zip(&self.coarse.outflows) {
                    *b = b.map(|lane| lane * outflow);
                }
                apply(inverse.as_slice(), side.flipped(), &given, &mut x);
            }
            CoarseSolver::Cycles { multigrid, visits } => {
                for _ in 0..*visits {
                    multigrid.cycle((&self.coarse, side), &mut x, Some(&given));
                }
                sweep(self.coarse.steps(side), &mut x, Some(&given));
            }
        }
        x
    }
}

/// The chain between the aggregates. The flow within each drops out.
fn coarsen(chain: &Chain, aggregates: &Aggregates, members: &[Vec<u32>]) -> Chain {
    let mut flows = Weights::default();
    let mut lost = vec![0.0; aggregates.count];
    let mut row = SparseSums::new(aggregates.count);
    for (own, members) in members.iter().enumerate() {
        for node in members.iter().map(|&node| node as usize) {
            let outflow = chain.outflows[node];
            lost[own] += outflow * chain.leaks(Side::Plain)[node];
            for (next, chance) in chain.steps(Side::Plain).row(node) {
                let other = aggregates.of[next] as usize;
                if other != own {
                    row.add(other, outflow * chance);
                }
            }
        }
        flows.push_row(row.take());
    }
    flows.shrink_to_fit();
    Chain::new(flows, lost)
}

/// For each aggregate, the sum of its members' rows of I − P or I − P*, each times its `share`.
///
/// In a member's own column, the entry is its share less what flows to it from the other members. That
/// subtraction would lose digits. So the entry is computed as its share times the chance that a step
/// of the opposite chain (P* for P, and P for P*) reaches the ground or leaves the aggregate.
fn restrict(
    chain: &Chain,
    side: Side,
    aggregates: &Aggregates,
    members: &[Vec<u32>],
    share: &[f64],
) -> Weights {
    let mut restricted = Weights::default();
    let mut row = SparseSums::new(chain.size());
    for (own, members) in members.iter().enumerate() {
        let is_outside = |&(node, _): &(usize, f64)| aggregates.of[node] as usize != own;
        for node in members.iter().map(|&node| node as usize) {
            let opposite = chain.steps(side.flipped()).row(node).filter(is_outside);
            let across: f64 = opposite.map(|(_, chance)| chance).sum();
            row.add(node, share[node] * (chain.leaks(side.flipped())[node] + across));
            for (next, chance) in chain.steps(side).row(node).filter(is_outside) {
                row.add(next, -share[node] * chance);
            }
        }
        restricted.push_row(row.take());
    }
    restricted.shrink_to_fit();
    restricted
}

/// The transposed inverse of diag(δ) − F.
fn inverse_of(chain: &Chain, progress: &Progress) -> Result<Matrix, Cancelled> {
    let mut flows = Matrix::zeros(chain.size(), chain.size());
    let mut lost = chain.leaks(Side::Plain).to_vec();
    for (node, outflow) in chain.outflows.iter().enumerate() {
        lost[node] *= outflow;
        for (next, chance) in chain.steps(Side::Plain).row(node) {
            flows[(next, node)] = outflow * chance;
        }
    }
    invert(&mut flows, &mut lost, &progress.silent())?;
    Ok(flows)
}

/// Sums by index, of which only a few are in use at a time.
struct SparseSums {
    values: Vec<Option<f64>>,
    in_use: Vec<u32>,
}

impl SparseSums {
    fn new(size: usize) -> Self {
        Self { values: vec![None; size], in_use: Vec::new() }
    }

    #[inline]
    fn add(&mut self, index: usize, term: f64) {
        let value = &mut self.values[index];
        if value.is_none() {
            self.in_use.push(index as u32);
        }
        *value = Some(value.unwrap_or(0.0) + term);
    }

    /// The sums in use. None is in use afterwards.
    fn take(&mut self) -> impl Iterator<Item = (usize, f64)> {
        let indices = self.in_use.drain(..).map(|index| index as usize);
        indices.map(|index| (index, self.values[index].take().unwrap_or(0.0)))
    }
}

vectorised! {
    /// Adds each aggregate's correction to its nodes.
    fn prolong<const W: usize>(aggregate_of: &[u32], corrections: &[[f64; W]], x: &mut [[f64; W]]) {
        for (x, &aggregate) in x.iter_mut().zip(aggregate_of) {
            if let Some(correction) = corrections.get(aggregate as usize) {
                add_scaled(x, 1.0, correction);
            }
        }
    }
}
