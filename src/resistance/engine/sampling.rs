//! What changes when the diagonals of G are sampled: they have standard errors, and the entries that
//! decide an answer are solved for instead, at a solve each.

use std::borrow::Cow;

use super::green::Green;
use crate::estimate::Estimate;
use crate::linalg::{ITERATED_ERROR, LANES, Side, dot};
use crate::progress::Progress;
use crate::resistance::{Engine, Error};

/// The first nodes of a ranking that are solved for. So are all that might be among them, to within
/// this many standard errors, unless they are more than this many.
const LEADERS: usize = 10;
const CONTENDING_BARS: f64 = 6.0;
const MOST_SOLVED: usize = 12 * LANES;
/// Where thousands tie, solving a few more tells nothing. So it ends when more than this many are in
/// doubt and this many blocks in a row have brought no new leader.
const HOPELESS: usize = 10 * MOST_SOLVED;
const FRUITLESS_BLOCKS: usize = 2;
/// The leaders are in doubt if a node as close as this is left unsolved.
const DOUBTFUL_BARS: f64 = 3.5;

/// Two solved entries that are truly the same may differ by this share, even on a slow walk.
pub(in crate::resistance) const SOLVED_ERROR: f64 = 100.0 * ITERATED_ERROR;

/// The standard errors of one G, in steps.
#[derive(Debug)]
pub(in crate::resistance) struct Spread {
    /// Of each G_ii.
    pub(in crate::resistance) diagonal: Vec<f64>,
    /// Of Σ w_i·G_ii, and of Σ π_i·G_ii.
    pub(in crate::resistance) trace: f64,
    pub(in crate::resistance) kemeny: f64,
}

impl Spread {
    /// The same errors, once the demand has gone from `old` to `new`.
    ///
    /// The new trace is a multiple of the old one, whose error is known, and a rest. Nothing is known
    /// of how the errors in that rest go together, so they add up.
    pub(in crate::resistance) fn under(&self, old: &[f64], new: &[f64]) -> Self {
        let mut ratios: Vec<f64> =
            new.iter().zip(old).map(|(new, old)| new / old).filter(|it| it.is_finite()).collect();
        let middle = ratios.len() / 2;
        let usual = *ratios.select_nth_unstable_by(middle, f64::total_cmp).1;
        let rest: Vec<f64> =
            new.iter().zip(old).map(|(new, old)| (new - usual * old).abs()).collect();
        let trace = usual * self.trace + dot(&rest, &self.diagonal);
        Self { diagonal: self.diagonal.clone(), trace, kemeny: self.kemeny }
    }
}

/// diag G with the leaders of some order solved for.
pub(in crate::resistance) struct Diagonal<'a> {
    pub(in crate::resistance) values: Cow<'a, [f64]>,
    /// The standard errors, which are 0 where solved. Empty if nothing was sampled.
    errors: Vec<f64>,
    /// Whether more nodes might lead than could be solved for.
    pub(in crate::resistance) leaders_in_doubt: bool,
}

impl Diagonal<'_> {
    pub(in crate::resistance) fn error(&self, node: usize) -> f64 {
        self.errors.get(node).copied().unwrap_or(0.0)
    }
}

impl Green {
    /// The standard error of G_ii, once the diagonal is known.
    pub(in crate::resistance) fn error(&self, node: usize) -> f64 {
        self.spread().map_or(0.0, |spread| spread.diagonal[node])
    }

    /// G_ii with its standard error.
    pub(in crate::resistance) fn own(
        &self,
        node: usize,
        progress: &Progress,
    ) -> Result<Estimate, Error> {
        Ok(Estimate { value: self.diagonal(progress)?[node], error: self.error(node) })
    }

    /// The standard error of Σ w_i·G_ii, once the diagonal is known.
    pub(in crate::resistance) fn trace_error(&self) -> f64 {
        self.spread().map_or(0.0, |spread| spread.trace)
    }

    /// diag G, for the order in which G_ii + rest(i) rises.
    pub(in crate::resistance) fn diagonal_for(
        &self,
        rest: impl Fn(usize) -> f64,
        progress: &Progress,
    ) -> Result<Diagonal<'_>, Error> {
        let values = self.diagonal(progress)?;
        let Some(spread) = self.spread() else {
            return Ok(Diagonal {
                values: values.into(),
                errors: Vec::new(),
                leaders_in_doubt: false,
            });
        };
        let (mut values, mut errors, mut solved) = (values.to_vec(), spread.diagonal.clone(), 0);
        let mut fruitless = 0;
        loop {
            let score = |node: usize| values[node] + rest(node);
            let (known, mut open): (Vec<usize>, Vec<usize>) =
                (0..values.len()).partition(|&it| errors[it] == 0.0);
            let mut known: Vec<f64> = known.into_iter().map(score).collect();
            let last_leader = if known.len() >= LEADERS {
                *known.select_nth_unstable_by(LEADERS - 1, f64::total_cmp).1
            } else {
                f64::INFINITY
            };
            let is_within =
                |bars: f64, node: usize| score(node) - bars * errors[node] < last_leader;
            open.retain(|&node| is_within(CONTENDING_BARS, node));
            let in_doubt = open.iter().filter(|&&node| is_within(DOUBTFUL_BARS, node)).count();
            let is_hopeless = fruitless >= FRUITLESS_BLOCKS && in_doubt > HOPELESS;
            if open.is_empty() || solved >= MOST_SOLVED || is_hopeless {
                return Ok(Diagonal {
                    values: values.into(),
                    errors,
                    leaders_in_doubt: in_doubt > 0,
                });
            }
            progress.begin("Solving for the leaders", 0)?;
            let batch = least(open, LANES, score);
            let columns = self.lines(Side::Plain, &batch, progress)?;
            for (lane, &node) in batch.iter().enumerate() {
                (values[node], errors[node]) = (columns.at(lane, node), 0.0);
            }
            solved += batch.len();
            let leads =
                |&node: &usize| values[node] * (1.0 + SOLVED_ERROR) + rest(node) < last_leader;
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

/// The `count` of `nodes` with the least `score`, in no order. It only chooses work, so ties do not matter.
pub(in crate::resistance) fn least(
    mut nodes: Vec<usize>,
    count: usize,
    score: impl Fn(usize) -> f64,
) -> Vec<usize> {
    if count < nodes.len() {
        nodes.select_nth_unstable_by(count, |&a, &b| score(a).total_cmp(&score(b)).then(a.cmp(&b)));
        nodes.truncate(count);
    }
    nodes
}
