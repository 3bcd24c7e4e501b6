//! Gains from sampled diagonals. They only screen the nodes: those that might be the best are solved
//! for. Their gains then stay accurate, since what each later pick takes off them is solved for too.

use std::sync::Arc;

use rayon::prelude::*;

use super::{Gain, Grounded, Tracking};
use crate::estimate::{ERROR_BARS, Estimate, Estimates};
use crate::linalg::{LANES, Side, dot};
use crate::progress::Progress;
use crate::resistance::engine::green::Green;
use crate::resistance::engine::sampling::least;
use crate::resistance::{Error, Objective, Reservation};

/// A solved node is picked if no other can gain more than it by this share.
const CLOSE_MARGIN: f64 = 0.005;
/// Where thousands nearly tie, any of them will do. So the margin widens after this many blocks of solves.
const FEW_BLOCKS: usize = 2;
/// The wider margin. An unsolved node is judged by its estimate plus three standard errors, which far
/// overstates its likely gain.
const WIDE_MARGIN: f64 = 0.2;
/// One pick solves for at most this many blocks of nodes, which takes longer than sampling again.
const MOST_BLOCKS: usize = 16;
/// The margins apply in full to a node whose commute time with X is within this many times its mean
/// return time. Beyond that, most of its gain comes from a bottleneck that its whole cluster shares.
/// The margins then shrink in proportion, since nodes of that cluster have nearly equal gains, and yet can
/// leave very different values of the objective.
const LOCAL_COMMUTE: f64 = 4.0;
/// The margins shrink no further than this fraction of a lower bound on the objective. Fifty picks that each
/// lost that much would lose 1% together.
const NEGLIGIBLE_GAIN: f64 = 2e-4;
/// The samples are stale if the best contender's gain is a difference of numbers this many times larger.
/// With fresh samples that ratio is 2 or 3.
const STALE_RATIO: f64 = 8.0;
/// Stale samples are drawn again if more nodes than this contend, since solving for them
/// would take as long as sampling again.
const MANY_CONTENDERS: usize = 6 * LANES;

/// The rows and columns of this many solved nodes are kept, since the next picks will be among them.
pub(super) const KEPT_NODES: usize = 2 * LANES;

/// What was sampled of a factored G.
#[derive(Clone, Debug)]
pub(super) struct Sampled {
    pub(super) trace: Estimate,
    diagonal: Estimates,
    /// `None` unless the gains under Ω are tracked.
    squares: Option<Estimates>,
    /// [`NEGLIGIBLE_GAIN`], in steps.
    negligible: f64,
}

impl Sampled {
    /// `None` if G is exact.
    pub(super) fn of(
        green: &Green,
        tracking: Tracking,
        progress: &Progress,
    ) -> Result<Option<Self>, Error> {
        if !green.factoriser().is_sampled() {
            return Ok(None);
        }
        let has_squares = tracking == Tracking::Gains(Objective::Resistance);
        let least_part = |node: usize| tracking.objective().least_part(&green.equilibrium, node);
        Ok(Some(Self {
            trace: green.trace(progress)?,
            diagonal: green.diagonal(progress)?.clone(),
            squares: if has_squares { Some(green.squares(progress)?.clone()) } else { None },
            negligible: NEGLIGIBLE_GAIN * (0..green.walk().size()).map(least_part).sum::<f64>(),
        }))
    }
}

/// How the search for the best gain ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Screening {
    /// No unsolved node can gain much more than the best solved one.
    Settled,
    /// Some can, and too many to solve for.
    InDoubt,
    /// The same, but fresh samples would have much smaller errors.
    Stale,
}

/// Which nodes have been solved for. All others have the errors of the factored G.
#[derive(Clone, Debug, Default)]
pub(super) struct Solved {
    by_node: Arc<Vec<bool>>,
    kept: Vec<Arc<RowAndColumn>>,
}

/// A node's column and row of the factored G.
#[derive(Debug)]
struct RowAndColumn {
    node: usize,
    column: Vec<f64>,
    row: Vec<f64>,
    _memory: Reservation,
}

impl Solved {
    pub(super) fn none_of(green: &Green) -> Self {
        let is_sampled = green.factoriser().is_sampled();
        let by_node = if is_sampled { vec![false; green.walk().size()] } else { Vec::new() };
        Self { by_node: Arc::new(by_node), kept: Vec::new() }
    }

    #[inline]
    pub(super) fn is_sampled(&self, node: usize) -> bool {
        self.by_node.get(node).is_some_and(|&is_solved| !is_solved)
    }

    /// The node's column or row of the factored G, if it has been kept.
    pub(super) fn column(&self, side: Side, node: usize) -> Option<Vec<f64>> {
        let kept = self.kept.iter().find(|kept| kept.node == node)?;
        Some(if side == Side::Plain { kept.column.clone() } else { kept.row.clone() })
    }

    /// The same, without the row and column of a node that has been picked.
    pub(super) fn after(&self, picked: Option<usize>) -> Self {
        let mut later = self.clone();
        later.kept.retain(|kept| Some(kept.node) != picked);
        later
    }
}

impl Grounded {
    /// The most that a sampled `gain` is likely to be, given the errors of its numerator and denominator.
    pub(super) fn most_of_sampled(&self, node: usize, gain: f64) -> f64 {
        let Some(sampled) = &self.origin.sampled else { return gain };
        let green = self.green();
        let own = Estimate { value: self.tracked.diagonal[node], ..sampled.diagonal.at(node) };
        // The mean return time is a quick lower bound on any commute time.
        let least_own = own.lowest().max(green.equilibrium.stationary[node].recip());
        let square_error = sampled.squares.as_ref().map_or(0.0, |squares| squares.at(node).error);
        gain * (own.value / least_own).max(1.0)
            + ERROR_BARS * square_error * (green.ceiling / least_own)
    }

    /// Solves for the `allowed` nodes that might gain most, and renews their `gains`.
    pub(super) fn solve_contenders(
        &mut self,
        gains: &mut [Gain],
        allowed: &dyn Fn(usize) -> bool,
        progress: &Progress,
    ) -> Result<Screening, Error> {
        let Some(Sampled { negligible, .. }) = self.origin.sampled else {
            return Ok(Screening::Settled);
        };
        let negligible = negligible / self.steps_per_unit();
        for block in 0.. {
            let open = (0..gains.len()).filter(|&place| allowed(gains[place].node));
            let (unsolved, solved): (Vec<_>, Vec<_>) =
                open.partition(|&it| self.solved.is_sampled(gains[it].node));
            let best = solved
                .into_iter()
                .map(|place| gains[place])
                .max_by(|a, b| a.value.total_cmp(&b.value));
            let margin = if block < FEW_BLOCKS { CLOSE_MARGIN } else { WIDE_MARGIN };
            let to_beat = best.map_or(f64::NEG_INFINITY, |best| {
                let local = LOCAL_COMMUTE * self.green().equilibrium.least_commute(best.node);
                let in_cluster = margin * best.value * (local / self.tracked.diagonal[best.node]);
                // The ceiling allows for the error of the solves, below which no gains can be told apart.
                best.ceiling + in_cluster.max(negligible).min(margin * best.value)
            });
            let contenders =
                unsolved.iter().filter(|&&place| gains[place].ceiling > to_beat).count();
            if contenders == 0 {
                return Ok(Screening::Settled);
            }

            // The nodes are taken by their gain plus one standard error. Those that fill up the block
            // will be wanted by later picks.
            let hope = |place: usize| {
                gains[place].value + (gains[place].ceiling - gains[place].value) / ERROR_BARS
            };
            let places = least(unsolved, LANES, &|place| -hope(place));
            let nodes: Vec<usize> = places.iter().map(|&place| gains[place].node).collect();
            if block > 0 && contenders > MANY_CONTENDERS && self.are_stale(&nodes) {
                return Ok(Screening::Stale);
            }
            if block == MOST_BLOCKS {
                break;
            }
            self.solve_for(&nodes, progress)?;
            places.into_iter().for_each(|place| gains[place] = self.gain(gains[place].node));
        }
        Ok(Screening::InDoubt)
    }

    /// Whether the picks since the samples were drawn have taken away most of the gains of most of
    /// these `nodes`. Their errors are still those of the gains that they had.
    fn are_stale(&self, nodes: &[usize]) -> bool {
        let is_stale = |&&node: &&usize| {
            let (gain, size) = self.tracked.gain(node, &self.origin.sizes, self.green());
            size > STALE_RATIO * gain
        };
        !self.terms.is_empty() && 2 * nodes.iter().filter(is_stale).count() > nodes.len()
    }

    /// Replaces the sampled entries of a block's worth of nodes by solved ones.
    fn solve_for(&mut self, nodes: &[usize], progress: &Progress) -> Result<(), Error> {
        let (green, size) = (Arc::clone(self.green()), self.tracked.diagonal.len());
        self.keep_best(KEPT_NODES - LANES);
        let solve = |side: Side| {
            Ok::<_, Error>(green.columns(side, nodes, progress)?.into_vectors(nodes.len(), size))
        };
        let columns = solve(Side::Plain)?;
        let rows = if self.tracked.has_squares() { solve(Side::Transposed)? } else { Vec::new() };

        let entries = |(lane, &node): (usize, &usize)| {
            let now =
                |side: Side, line: &[f64]| self.without_terms(side, line.to_vec(), |it| it[node]);
            let column = now(Side::Plain, &columns[lane]);
            let square = rows.get(lane).map_or(0.0, |row| {
                let mut through = now(Side::Transposed, row);
                through.iter_mut().zip(&column).for_each(|(from, to)| *from *= to / green.ceiling);
                dot(&through, &green.equilibrium.demand)
            });
            (column[node].max(green.equilibrium.least_commute(node)), square)
        };
        let entries: Vec<(f64, f64)> = nodes.par_iter().enumerate().map(entries).collect();
        for (&node, (own, square)) in nodes.iter().zip(entries) {
            Arc::make_mut(&mut self.tracked).replace(node, own, square);
            Arc::make_mut(&mut self.solved.by_node)[node] = true;
        }

        for ((&node, column), row) in nodes.iter().zip(columns).zip(rows) {
            let Some(_memory) = self.reserve_term() else { break };
            self.solved.kept.push(Arc::new(RowAndColumn { node, column, row, _memory }));
        }
        Ok(())
    }

    /// Drops the row and column of all but the `count` nodes that gain most.
    fn keep_best(&mut self, count: usize) {
        let mut kept = std::mem::take(&mut self.solved.kept);
        kept.sort_by(|a, b| self.gain(b.node).value.total_cmp(&self.gain(a.node).value));
        kept.truncate(count);
        self.solved.kept = kept;
    }
}
