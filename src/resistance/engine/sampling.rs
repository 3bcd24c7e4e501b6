//! The leaders of an order, when the diagonal of G is sampled.
//!
//! Sampled entries only screen the nodes. Those that might lead are solved for, at one solve each.

use super::green::Green;
use crate::estimate::{ERROR_BARS, Estimate, Estimates};
use crate::linalg::{ITERATED_ERROR, LANES, Side, dot};
use crate::progress::Progress;
use crate::resistance::{Engine, Error};

/// How many of the first rows of a ranking are solved for. It is what a table shows by default.
const LEADERS: usize = 10;
/// A node is solved for if its estimate is within this many standard errors of the tenth best. Among a
/// million nodes, chance alone puts some nearly five standard errors from the truth.
const CONTENDING_BARS: f64 = 6.0;
/// The leaders are in doubt if a node within this many standard errors of the tenth is left unsolved.
const DOUBTFUL_BARS: f64 = 3.5;
/// At most this many nodes are solved for. That takes several times as long as the samples.
const MOST_SOLVED: usize = 12 * LANES;
/// With more nodes in doubt than this, they probably tie, and solving for a few more tells nothing.
const TOO_MANY_IN_DOUBT: usize = 10 * MOST_SOLVED;
/// Solving then ends once this many blocks in a row have brought no new leader.
const FRUITLESS_BLOCKS: usize = 2;

/// Two solved entries that are truly equal may differ by this share. Each has the error of a solve,
/// which is itself only estimated.
pub(in crate::resistance) const SOLVED_ERROR: f64 = 4.0 * ITERATED_ERROR;

/// diag G, with the leaders of some order solved for.
pub(in crate::resistance) struct Screened {
    pub(in crate::resistance) diagonal: Estimates,
    /// Whether more nodes might lead than could be solved for.
    pub(in crate::resistance) leaders_in_doubt: bool,
    /// The standard error of the best score, in case the best node is among the unsolved. It is 0
    /// unless one of those is within [`ERROR_BARS`] standard errors of the best solved node.
    pub(in crate::resistance) error_of_best: f64,
}

impl Screened {
    /// Moves the first solved nodes of `order` to its front. Where many nodes nearly tie, the luckiest
    /// estimates would otherwise lead. Returns the last of those solved leaders.
    pub(in crate::resistance) fn put_solved_first(&self, order: &mut [usize]) -> usize {
        let mut placed = 0;
        for place in 0..order.len() {
            if placed < LEADERS && self.diagonal.at(order[place]).is_exact() {
                order[placed..=place].rotate_right(1);
                placed += 1;
            }
        }
        order[placed.saturating_sub(1)]
    }
}

impl Green {
    /// diag G, for the order in which the score G_ii + rest(i) rises.
    pub(in crate::resistance) fn diagonal_for(
        &self,
        rest: &dyn Fn(usize) -> f64,
        progress: &Progress,
    ) -> Result<Screened, Error> {
        let diagonal = self.diagonal(progress)?;
        if !self.factoriser().is_sampled() {
            return Ok(Screened {
                diagonal: diagonal.clone(),
                leaders_in_doubt: false,
                error_of_best: 0.0,
            });
        }
        let mut entries: Vec<Estimate> = diagonal.each().collect();
        let mut solved = 0;
        let mut fruitless = 0;
        loop {
            let score = |node: usize| entries[node].value + rest(node);
            let (known, mut open): (Vec<usize>, Vec<usize>) =
                (0..entries.len()).partition(|&node| entries[node].is_exact());
            let mut known: Vec<f64> = known.into_iter().map(score).collect();
            known.sort_unstable_by(f64::total_cmp);
            let last_leader = known.get(LEADERS - 1).copied().unwrap_or(f64::INFINITY);
            let lowest = |bars: f64, node: usize| score(node) - bars * entries[node].error;
            open.retain(|&node| lowest(CONTENDING_BARS, node) < last_leader);
            let in_doubt =
                open.iter().filter(|&&node| lowest(DOUBTFUL_BARS, node) < last_leader).count();
            let is_hopeless = fruitless >= FRUITLESS_BLOCKS && in_doubt > TOO_MANY_IN_DOUBT;
            if open.is_empty() || solved >= MOST_SOLVED || is_hopeless {
                // The ground's entry is exact, so some score is known.
                let below_best = open.iter().map(|&node| known[0] - lowest(ERROR_BARS, node));
                return Ok(Screened {
                    error_of_best: below_best.fold(0.0, f64::max) / ERROR_BARS,
                    diagonal: entries.into_iter().collect(),
                    leaders_in_doubt: in_doubt > 0,
                });
            }

            progress.begin("Solving for the leaders", 0)?;
            let batch = least(open, LANES, &score);
            let columns = self.columns(Side::Plain, &batch, progress)?;
            for (lane, &node) in batch.iter().enumerate() {
                entries[node] = Estimate::exact(columns.at(lane, node));
            }
            solved += batch.len();
            let leads = |&node: &usize| {
                entries[node].value * (1.0 + SOLVED_ERROR) + rest(node) < last_leader
            };
            fruitless = if batch.iter().any(leads) { 0 } else { fruitless + 1 };
        }
    }
}

impl Engine {
    /// Whether its diagonals are sampled, so that what follows from them has errors.
    pub(crate) fn is_sampled(&self) -> bool {
        self.factoriser().is_sampled()
    }
}

/// Σ w_i·G_ii for a `new` demand w, given the `diagonal` and its `trace` for an `old` demand.
///
/// The new trace is a multiple of the old one, whose error is known, plus a remainder. The errors of
/// the remainder's terms may be correlated, so they are added.
pub(super) fn trace_under(
    diagonal: &Estimates,
    trace: Estimate,
    old: &[f64],
    new: &[f64],
) -> Estimate {
    if trace.is_exact() {
        return Estimate::exact(dot(new, diagonal));
    }
    let mut ratios: Vec<f64> =
        new.iter().zip(old).map(|(new, old)| new / old).filter(|it| it.is_finite()).collect();
    let middle = ratios.len() / 2;
    let median = *ratios.select_nth_unstable_by(middle, f64::total_cmp).1;
    let remainders = new.iter().zip(old).map(|(new, old)| new - median * old);
    diagonal.each().zip(remainders).fold(trace * median, |total, (entry, by)| total + entry * by)
}

/// The `count` of `nodes` with the least `score`, in no order. It only chooses work, so ties do not matter.
pub(in crate::resistance) fn least(
    mut nodes: Vec<usize>,
    count: usize,
    score: &dyn Fn(usize) -> f64,
) -> Vec<usize> {
    if count < nodes.len() {
        nodes.select_nth_unstable_by(count, |&a, &b| score(a).total_cmp(&score(b)).then(a.cmp(&b)));
        nodes.truncate(count);
    }
    nodes
}
