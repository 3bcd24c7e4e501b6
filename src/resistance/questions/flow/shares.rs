//! The share of the trips that pass each node and each arc.
//!
//! A trip that passes a node stands on it N_ii times on average. One that takes an arc takes it
//! 1 + P_ij·N_ji times. So each share is a mean count divided by that, and needs only entries of Z
//! on the diagonal and back along the arcs.

use super::measures::FlowMeasures;
use super::{Flow, Solution};
use crate::linalg::{Inverse, LANES, OnArcs};
use crate::progress::Progress;
use crate::resistance::Error;
use crate::ties::{self, Score};

/// Without selected inversion each node's entries take a solve, so only this many nodes and arcs
/// get a share.
const LEADERS: usize = 20;
/// The search for those ends after this many solves. It takes more only where trips wander, and
/// then no node stands out anyway.
const MOST_SOLVED: usize = 16 * LANES;

/// The entries of Z that the shares need, copied out so that the factors can be freed.
pub(super) struct Returns {
    /// Z_ii, by row.
    own: Vec<f64>,
    /// Z_ji for each weight from a row i to a row j, in the order of the matrix.
    back: Vec<f64>,
}

impl Returns {
    pub(super) fn new(entries: &OnArcs<f64>, rows: usize) -> Self {
        let mut back = Vec::with_capacity((0..rows).map(|row| entries.back(row).len()).sum());
        (0..rows).for_each(|row| back.extend_from_slice(entries.back(row)));
        Self { own: (0..rows).map(|row| entries.own(row)).collect(), back }
    }
}

impl Flow {
    pub(super) fn set_all_shares(
        &self,
        flow: &mut FlowMeasures,
        solution: &Solution,
        returns: &Returns,
    ) {
        let mut back = returns.back.iter().copied();
        for (row, &own) in returns.own.iter().enumerate() {
            self.set_shares_at(row, flow, solution, own, |_| back.next().unwrap_or(0.0));
        }
    }

    /// Sets the shares of one row and of its arcs. `own` is Z_ii, and `back` gives Z_ji for each row
    /// j that it has a weight to, in their order.
    fn set_shares_at(
        &self,
        row: usize,
        flow: &mut FlowMeasures,
        solution: &Solution,
        own: f64,
        mut back: impl FnMut(usize) -> f64,
    ) {
        let node = self.chain.nodes[row];
        flow.by_node[node].share = Some((solution.visits_per_weight(row) / own).min(1.0));
        let arcs = &mut flow.arcs[flow.arc_spans[node]..flow.arc_spans[node + 1]];
        // An arc into a target is taken at most once, and has its share already.
        let onward = arcs.iter_mut().filter(|arc| !self.chain.is_target(arc.target as usize));
        for (arc, (other, weight)) in onward.zip(self.chain.weights_from(row)) {
            arc.share = Some((arc.crossings / (1.0 + weight * back(other))).min(1.0));
        }
    }

    /// Sets the shares of the leading nodes and arcs, and takes away all others. A mean count bounds
    /// its share, so nodes are solved for in that order until no other can overtake the leaders.
    /// Returns whether that point was reached.
    pub(super) fn set_leading_shares(
        &self,
        flow: &mut FlowMeasures,
        solution: &Solution,
        inverse: &Inverse,
        progress: &Progress,
    ) -> Result<bool, Error> {
        // Counted without its loops, a node's visits bound its own share and those of its arcs.
        let bound =
            |row: usize| (solution.visits_per_weight(row) * self.chain.diagonal[row]).min(1.0);
        let by_visits = |row: usize| {
            Score::of(solution.visits_per_weight(row) * self.chain.diagonal[row]).falling()
        };
        let order = ties::leaders(0..self.chain.nodes.len(), MOST_SOLVED + 1, by_visits);
        let mut solved = 0;
        let mut least = (0.0, 0.0);
        for rows in order[..order.len().min(MOST_SOLVED)].chunks(LANES) {
            progress.begin("Solving for the leaders", 0)?;
            let columns = self.columns(rows, inverse, progress)?;
            for (lane, &row) in rows.iter().enumerate() {
                self.set_shares_at(row, flow, solution, columns[row][lane], |other| {
                    columns[other][lane]
                });
            }
            solved += rows.len();
            let of_nodes = last_leader(flow.by_node.iter().filter_map(|node| node.share));
            least = (of_nodes, last_leader(flow.arcs.iter().filter_map(|arc| arc.share)));
            if order.get(solved).is_none_or(|&next| bound(next) <= least.0.min(least.1)) {
                break;
            }
        }
        keep_leaders(flow.by_node.iter_mut().map(|node| &mut node.share).collect());
        keep_leaders(flow.arcs.iter_mut().map(|arc| &mut arc.share).collect());
        Ok(order.get(solved).is_none_or(|&next| bound(next) <= least.0.min(least.1)))
    }
}

/// The least of the [`LEADERS`] largest shares, or 0 if there are fewer.
fn last_leader(shares: impl Iterator<Item = f64>) -> f64 {
    let mut shares: Vec<f64> = shares.collect();
    shares.sort_unstable_by(|a, b| b.total_cmp(a));
    shares.get(LEADERS - 1).copied().unwrap_or(0.0)
}

/// Takes away all but the [`LEADERS`] largest shares. A smaller one may be known, but not its place.
fn keep_leaders(mut shares: Vec<&mut Option<f64>>) {
    shares.retain(|share| share.is_some());
    let order = ties::order(0..shares.len(), |it| Score::of(shares[it].unwrap_or(0.0)).falling());
    order.into_iter().skip(LEADERS).for_each(|place| *shares[place] = None);
}
