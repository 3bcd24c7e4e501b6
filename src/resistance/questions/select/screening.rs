//! Gains from sampled diagonals. They only screen the nodes: those that might be the best are solved
//! for, and stay exact from then on, since every later term is.

use std::sync::Arc;

use rayon::prelude::*;

use super::{Gain, Grounded};
use crate::estimate::ERROR_BARS;
use crate::linalg::{LANES, Side, dot};
use crate::progress::Progress;
use crate::resistance::engine::green::Green;
use crate::resistance::engine::sampling::least;
use crate::resistance::{Error, Reservation};

/// A solved node is good enough if no other can gain more by this factor.
const GOOD_ENOUGH: f64 = 1.005;
/// Where thousands nearly tie, any will do. So a pick solves for no more than the first number of
/// blocks, unless another node might still gain more by this factor; and then for the second.
const FEW_BLOCKS: usize = 2;
const FAR_BETTER: f64 = 1.2;
const MOST_BLOCKS: usize = 16;

/// The lines of this many solved nodes are kept, since the next picks will be among them.
pub(super) const KEPT_LINES: usize = 2 * LANES;

/// Which nodes have been solved for. All others have the errors of the factored G.
#[derive(Clone, Debug, Default)]
pub(super) struct Solved {
    by_node: Arc<Vec<bool>>,
    kept: Vec<Arc<Lines>>,
}

/// A node's column and row of the factored G.
#[derive(Debug)]
struct Lines {
    node: usize,
    column: Vec<f64>,
    row: Vec<f64>,
    _room: Reservation,
}

impl Solved {
    pub(super) fn none_of(green: &Green) -> Self {
        let by_node = green.spread().map_or_else(Vec::new, |it| vec![false; it.diagonal.len()]);
        Self { by_node: Arc::new(by_node), kept: Vec::new() }
    }

    #[inline]
    pub(super) fn is_sampled(&self, node: usize) -> bool {
        self.by_node.get(node).is_some_and(|&is_solved| !is_solved)
    }

    /// The node's column or row of the factored G, if it has been kept.
    pub(super) fn line(&self, side: Side, node: usize) -> Option<Vec<f64>> {
        let lines = self.kept.iter().find(|lines| lines.node == node)?;
        Some(if side == Side::Plain { lines.column.clone() } else { lines.row.clone() })
    }

    /// The same, without the lines of a node that has been picked.
    pub(super) fn after(&self, picked: Option<usize>) -> Self {
        let mut later = self.clone();
        later.kept.retain(|lines| Some(lines.node) != picked);
        later
    }
}

impl Grounded {
    /// The most that a sampled `gain` can be, to within a few standard errors above and below its line.
    pub(super) fn most_of_sampled(&self, node: usize, gain: f64) -> f64 {
        let (green, own) = (self.green(), self.tracked.diagonal[node]);
        let least_own =
            (own - ERROR_BARS * green.error(node)).max(green.equilibrium.least_commute(node));
        let square_error =
            green.square_errors().filter(|_| self.tracked.has_squares()).map_or(0.0, |it| it[node]);
        gain * (own / least_own).max(1.0) + ERROR_BARS * square_error * (green.ceiling / least_own)
    }

    /// Solves for the `allowed` nodes that might gain most, and renews their `gains`. Returns whether
    /// that has settled which gains most, or nearly most.
    pub(super) fn solve_contenders(
        &mut self,
        gains: &mut [Gain],
        allowed: &impl Fn(usize) -> bool,
        progress: &Progress,
    ) -> Result<bool, Error> {
        for block in 0..=MOST_BLOCKS {
            let open = (0..gains.len()).filter(|&place| allowed(gains[place].node));
            let (mut sampled, solved): (Vec<_>, Vec<_>) =
                open.partition(|&it| self.solved.is_sampled(gains[it].node));
            let best = solved.into_iter().map(|place| gains[place].value).fold(-1.0, f64::max);
            let margin = if block < FEW_BLOCKS { GOOD_ENOUGH } else { FAR_BETTER };
            if sampled.iter().all(|&place| gains[place].ceiling <= margin * best) {
                return Ok(true);
            } else if block == MOST_BLOCKS {
                break;
            }
            // The block is filled up with the next best, which later picks will want.
            let hope = |place: usize| {
                gains[place].value + (gains[place].ceiling - gains[place].value) / ERROR_BARS
            };
            sampled = least(sampled, LANES, |place| -hope(place));
            self.solve_for(
                &sampled.iter().map(|&place| gains[place].node).collect::<Vec<_>>(),
                progress,
            )?;
            sampled.into_iter().for_each(|place| gains[place] = self.gain(gains[place].node));
        }
        Ok(false)
    }

    /// Replaces the sampled entries of a block's worth of nodes by solved ones.
    fn solve_for(&mut self, nodes: &[usize], progress: &Progress) -> Result<(), Error> {
        let (green, size) = (Arc::clone(self.green()), self.tracked.diagonal.len());
        self.keep_best_lines(KEPT_LINES - LANES);
        let lines = |side: Side| {
            Ok::<_, Error>(green.lines(side, nodes, progress)?.into_vectors(nodes.len(), size))
        };
        let columns = lines(Side::Plain)?;
        let rows = if self.tracked.has_squares() { lines(Side::Transposed)? } else { Vec::new() };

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
            let Some(_room) = self.room_for_term() else { break };
            self.solved.kept.push(Arc::new(Lines { node, column, row, _room }));
        }
        Ok(())
    }

    /// Drops the lines of all but the `count` nodes that gain most.
    fn keep_best_lines(&mut self, count: usize) {
        let mut kept = std::mem::take(&mut self.solved.kept);
        kept.sort_by(|a, b| self.gain(b.node).value.total_cmp(&self.gain(a.node).value));
        kept.truncate(count);
        self.solved.kept = kept;
    }
}
