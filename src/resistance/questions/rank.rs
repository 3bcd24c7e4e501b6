//! Every node's resistance Ω(i) = Σ_j w_j·Ω(i,j), and their order.
//!
//! Ω(i) = tr (diag(w)·G) + offset_i. Nodes are compared by offset, because one remote node can make
//! the trace so large that all the leaders' Ω(i) agree in every digit.

use std::sync::Arc;

use crate::estimate::{ERROR_BARS, Estimate, Estimates};
use crate::linalg::Side;
use crate::progress::Progress;
use crate::resistance::engine::digits::{MOST_GROUNDS, first_least};
use crate::resistance::engine::green::{Green, cached};
use crate::resistance::engine::sampling::{SOLVED_ERROR, Screened};
use crate::resistance::error::OutOfRange;
use crate::resistance::memory::{Memory, Sizes};
use crate::resistance::{Engine, Error};
use crate::ties::{self, Score, TIE};

/// Every node's Ω(i).
#[derive(Clone, Debug)]
pub(crate) struct Ranking {
    /// The nodes, best first.
    pub(crate) order: Arc<[usize]>,
    /// By node.
    pub(crate) resistance: Estimates,
    /// By node: Ω(i) less that of the best node, and 0 for those that tie with it.
    pub(crate) excess: Estimates,
    /// The standard error that every Ω(i) shares, beside that of its excess.
    pub(super) common_error: f64,
    /// The median node's error of excess, as a share of n·Ω(i, best).
    pub(crate) usual_error: f64,
    /// Whether more nodes might lead than could be solved for.
    pub(crate) leaders_in_doubt: bool,
}

/// How each node compares with a best node, in steps.
struct Standings {
    /// Its Ω less the best node's.
    excess: Vec<f64>,
    /// Its commute time with that node. The excess is promised against n times this.
    distance: Vec<f64>,
}

impl Engine {
    pub(crate) fn ranking(&self, progress: &Progress) -> Result<Arc<Ranking>, Error> {
        cached(&self.ranking, || self.rank(progress).map(Arc::new)).cloned()
    }

    /// The ground moves to the best node until no digits are lost.
    fn rank(&self, progress: &Progress) -> Result<Ranking, Error> {
        let (digits, mut green) = (self.digits(), self.base(progress)?);
        let (nodes, size) = (0..self.walk().size(), self.walk().size() as f64);
        for _ in 0..MOST_GROUNDS {
            let (to, from) = green.both_ways(progress, |side| {
                // Every row of a ranking will want this, and an iteration leaves one thread free.
                if side == Side::Plain && self.is_sampled() {
                    green.hitting(progress)?;
                }
                green.with_demand(side, progress)
            })?;
            let screened = green.diagonal_for(&|i| -(to[i] + from[i]) / size, progress)?;
            let own = &screened.diagonal;
            let offsets = offsets(&green, own, progress)?;
            let solved = nodes.clone().filter(|&node| own.at(node).is_exact());
            let best = surely_best(&green, own, &offsets, solved.clone());
            let standings = Standings::beside(best, &green, own, &offsets, progress)?;
            let trace = green.trace(progress)?;
            let is_accurate = |i: usize| {
                // An excess has terms of size n·(G_ii + G_best,best).
                (i == best || digits.is_accurate(standings.distance[i], own[i] + own[best]))
                    && digits.is_accurate(trace.highest() + offsets[i], trace.value + size * own[i])
            };
            if solved.clone().all(is_accurate) {
                return self.in_order(trace, &offsets, standings, &screened, progress);
            }
            green = self.rebase(green, best, progress)?;
        }
        Err(Error::Range(OutOfRange::Digits("the ranking")))
    }

    /// The ranking, from the parts that one ground gave. All of them are in steps.
    fn in_order(
        &self,
        trace: Estimate,
        offsets: &[f64],
        mut standings: Standings,
        screened: &Screened,
        progress: &Progress,
    ) -> Result<Ranking, Error> {
        let walk = self.walk();
        let nodes = 0..walk.size();
        let size = nodes.len() as f64;
        let own_error = |node: usize| screened.diagonal.at(node).error;
        let mut usual_error = 0.0;
        let mut error_of_best = screened.error_of_best;
        if self.is_sampled() {
            let relative = |node: usize| own_error(node) / standings.distance[node].max(1.0);
            let mut shares: Vec<f64> = nodes.clone().map(relative).collect();
            usual_error = *shares.select_nth_unstable_by(nodes.len() / 2, f64::total_cmp).1;
            // A solved node beyond a bottleneck may be the best by less than its solve can tell.
            for node in nodes.clone().filter(|&node| own_error(node) == 0.0) {
                let may_lead_by =
                    SOLVED_ERROR * standings.distance[node] - standings.excess[node] / size;
                error_of_best = error_of_best.max(may_lead_by / ERROR_BARS);
            }
        } else {
            self.settle_remote_ties(&mut standings, progress)?;
        }
        let excess = |node: usize| {
            if own_error(node) == 0.0 && standings.ties(node) {
                0.0
            } else {
                standings.excess[node]
            }
        };
        let score = |node: usize| Score::against(excess(node), size * standings.distance[node]);
        let mut order = ties::order(nodes.clone(), score);
        let last_leader = screened.put_solved_first(&mut order);

        // An unsolved node comes after the solved leaders, so it is given no better value than theirs.
        let raised_by = |node: usize| {
            if own_error(node) == 0.0 { 0.0 } else { (excess(last_leader) - excess(node)).max(0.0) }
        };
        let resistance = |node: usize| {
            let steps = (trace.value + offsets[node] + raised_by(node)).max(0.0);
            let error = (trace.error + size * own_error(node)) / walk.volume();
            Ok(Estimate { value: walk.in_ohms(steps)?, error })
        };
        let excess = |node: usize| {
            let error = size * own_error(node).hypot(error_of_best);
            Estimate { value: (excess(node) + raised_by(node)).max(0.0), error } / walk.volume()
        };
        Ok(Ranking {
            order: order.into(),
            resistance: nodes.clone().map(resistance).collect::<Result<_, Error>>()?,
            excess: nodes.map(excess).collect(),
            common_error: trace.error / walk.volume(),
            usual_error,
            leaders_in_doubt: screened.leaders_in_doubt,
        })
    }

    /// Settles ties between parts of the graph that are joined very weakly.
    ///
    /// Double precision cannot tell which part has the best node, and from a ground in one part all the nodes
    /// of another seem to tie. So each such part is grounded in turn, and its nodes are measured from its
    /// own best node. The best nodes of the parts tie within rounding, so any of them can be the reference.
    fn settle_remote_ties(
        &self,
        standings: &mut Standings,
        progress: &Progress,
    ) -> Result<(), Error> {
        let nodes = 0..self.walk().size();
        // Even a plain chain has nodes n times as far apart as neighbours are.
        let remote = self.digits().most_cancellation.max(nodes.len() as f64);
        for _ in 0..MOST_GROUNDS {
            let is_remote_tie = |&node: &usize| {
                standings.ties(node)
                    && standings.distance[node] > remote * self.equilibrium.least_commute(node)
            };
            let Some(ground) = nodes.clone().find(is_remote_tie) else { break };
            let green = Green::new(&self.equilibrium, &[ground], progress)?;
            let diagonal = green.diagonal(progress)?;
            let offsets = offsets(&green, diagonal, progress)?;
            let is_here = |&node: &usize| diagonal[node] < standings.distance[node] / 4.0;
            let here: Vec<usize> = nodes.clone().filter(is_here).collect();
            let best = surely_best(&green, diagonal, &offsets, here.iter().copied());
            let local = Standings::beside(best, &green, diagonal, &offsets, progress)?;
            for node in here {
                // A distance below what this ground can resolve is raised to that resolution.
                let blur = (diagonal[node] + diagonal[best]) / self.digits().most_cancellation;
                standings.excess[node] = local.excess[node];
                standings.distance[node] = local.distance[node].max(blur);
            }
        }
        Ok(())
    }
}

/// offset_i = n·G_ii − (G·w)_i − (Gᵀ·w)_i
fn offsets(green: &Green, diagonal: &[f64], progress: &Progress) -> Result<Vec<f64>, Error> {
    let (to, from) = (green.times_demand(progress)?, green.demand_times(progress)?);
    let size = diagonal.len() as f64;
    Ok((0..diagonal.len()).map(|i| size * diagonal[i] - to[i] - from[i]).collect())
}

/// The best of `nodes`. Rounding counts against each, so the ground loses only to a truly better node.
fn surely_best(
    green: &Green,
    diagonal: &[f64],
    offsets: &[f64],
    mut nodes: impl Iterator<Item = usize> + Clone,
) -> usize {
    let factoriser = green.factoriser();
    let rounding =
        if factoriser.is_sampled() { SOLVED_ERROR } else { factoriser.digits().rounding };
    let error = rounding * diagonal.len() as f64;
    let place = first_least(nodes.clone().map(|i| offsets[i] + error * diagonal[i]));
    nodes.nth(place).unwrap_or(green.ground()[0])
}

impl Standings {
    fn beside(
        best: usize,
        green: &Green,
        diagonal: &[f64],
        offsets: &[f64],
        progress: &Progress,
    ) -> Result<Self, Error> {
        let (column, row) = green.both_ways(progress, |side| green.column(side, best, progress))?;
        let between = |i: usize| (diagonal[i] + diagonal[best] - column[i] - row[i]).max(0.0);
        let mut distance: Vec<f64> = (0..diagonal.len()).map(between).collect();
        distance[best] = 0.0;
        Ok(Self { excess: offsets.iter().map(|offset| offset - offsets[best]).collect(), distance })
    }

    /// Whether a node ties with the best.
    fn ties(&self, node: usize) -> bool {
        self.excess[node] <= TIE * self.excess.len() as f64 * self.distance[node]
    }
}

pub(in crate::resistance) fn memory(sizes: &Sizes) -> Memory {
    /// The order, the values and the excess, for each of the two objectives.
    const KEPT_VECTORS: usize = 6;
    /// The offsets, the standings, the best node's row and column, and the sorting of the nodes.
    const TEMPORARY_VECTORS: usize = 10;
    Memory {
        kept: sizes.vectors(KEPT_VECTORS),
        temporary: sizes.vectors(TEMPORARY_VECTORS),
        spare: 0.0,
    }
}
