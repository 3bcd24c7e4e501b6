//! Solves on the sparse core, with an iteration that has passed its [trial](super::trial).

use super::balance::{rough_balance, solved_balance};
use super::chain::{BySide, Chain};
use super::krylov::{ALLOWED_DRIFT, Goal, MOST_ITERATIONS, System};
use super::multigrid::Multigrid;
use super::trial::{self, Limits};
use crate::linalg::{ITERATED_ERROR, Side, SolveError, Weights};
use crate::progress::Progress;

/// A walk is *fast* if sweeps without coarse levels pass the trial within these limits. Beyond them,
/// levels pay for their making.
const FAST_LIMITS: Limits = Limits { iterations: 32, amplification: 1e3 };
/// With levels, a trial may take as long as a solve. At a larger amplification, the residual that an
/// answer needs would be lost in rounding.
const SLOW_LIMITS: Limits = Limits { iterations: MOST_ITERATIONS, amplification: 1e5 };
/// If the trial fails with a y that was only solved for, y is improved and tried again, once.
const BALANCING_ATTEMPTS: usize = 2;
/// No smaller residual is asked for, since rounding x alone leaves about a hundredth of this.
const LEAST_RESIDUAL: f64 = 1e-14;
/// If rounding keeps a solve from its goal, an error of this many times the goal is accepted.
const ROUNDING_ALLOWANCE: f64 = 100.0;
/// In an entrywise solve, a round keeps the entries of its result that are this many times its error.
const KEPT_ABOVE_ERROR: f64 = 30.0;
/// A round must reach this error, whatever rounding does, to gain anything beyond that margin.
const WORST_REFINEMENT: f64 = 1e-3;
/// A round usually gains over seven powers of ten, so this many cross the range of `f64`.
const MOST_ROUNDS: usize = 50;
/// An entrywise solve ends at this error, beside each entry itself.
const ENTRYWISE_ERROR: f64 = 10.0 * ITERATED_ERROR;

/// How accurate a solution must be.
#[derive(Clone, Copy, Debug)]
pub(super) enum Accuracy {
    /// No entry's error is above this share of the largest entry.
    Uniform(f64),
    /// The same with each entry times its √δ. Random probes and their solutions are of one size
    /// everywhere on that scale, however rarely some nodes are visited.
    Scaled(f64),
    /// As `Scaled`, to the error of an answer if rounding allows it, and else to this one.
    Best(f64),
    /// As `Uniform`, for a round of refinement. If rounding does not allow it, any progress will do.
    Refining(f64),
}

/// Whether the walk needs coarse levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mixing {
    Fast,
    Slow,
}

/// The core as a chain, before any iteration on it has been tried.
#[derive(Debug)]
pub(super) struct UntriedCore {
    chain: Chain,
    pivots: Vec<f64>,
    is_balanced: bool,
}

#[derive(Debug)]
pub(super) struct Core {
    pub(super) chain: Chain,
    /// p, the diagonal of the core's matrix.
    pub(super) pivots: Vec<f64>,
    /// √δ
    pub(super) roots: Vec<f64>,
    pub(super) mixing: Mixing,
    multigrid: Multigrid,
    /// At most how many times larger the error is than the residual.
    amplification: BySide<f64>,
}

impl UntriedCore {
    /// From the core's weights and leaks, and the balanced y if that is known.
    pub(super) fn new(mut arcs: Weights, mut leaks: Vec<f64>, balance: Option<&[f64]>) -> Self {
        let pivot = |row: usize| leaks[row] + arcs.row(row).map(|(_, weight)| weight).sum::<f64>();
        let pivots: Vec<f64> = (0..arcs.size()).map(pivot).collect();
        let y = balance.map_or_else(|| rough_balance(&arcs, &pivots), <[f64]>::to_vec);
        arcs.scale(|row, _| y[row]);
        leaks.iter_mut().zip(y).for_each(|(leak, y)| *leak *= y);
        Self { chain: Chain::new(arcs, leaks), pivots, is_balanced: balance.is_some() }
    }

    /// The core with an iteration that has no levels, if the walk is fast. Otherwise it is given back.
    pub(super) fn if_fast(self, progress: &Progress) -> Result<Result<Core, Self>, SolveError> {
        let multigrid = Multigrid::without_levels(&self.chain, progress)?;
        self.tried(multigrid, Mixing::Fast, progress)
    }

    /// The core with an iteration that has levels.
    pub(super) fn with_levels(mut self, progress: &Progress) -> Result<Core, SolveError> {
        let attempts = if self.is_balanced { 1 } else { BALANCING_ATTEMPTS };
        for _ in 0..attempts {
            if !self.is_balanced {
                self.chain = solved_balance(self.chain, progress)?;
            }
            let multigrid = Multigrid::with_levels(&self.chain, progress)?;
            self = match self.tried(multigrid, Mixing::Slow, progress)? {
                Ok(core) => return Ok(core),
                Err(untried) => untried,
            };
        }
        Err(SolveError::Unsettled)
    }

    /// The core with whichever iteration it needs. A walk that is `known` to be slow gets levels at once.
    pub(super) fn ready(
        self,
        known: Option<Mixing>,
        progress: &Progress,
    ) -> Result<Core, SolveError> {
        if known == Some(Mixing::Slow) {
            return self.with_levels(progress);
        }
        self.if_fast(progress)?.or_else(|slow| slow.with_levels(progress))
    }

    fn tried(
        self,
        multigrid: Multigrid,
        mixing: Mixing,
        progress: &Progress,
    ) -> Result<Result<Core, Self>, SolveError> {
        let limits = if mixing == Mixing::Fast { FAST_LIMITS } else { SLOW_LIMITS };
        let trial = |side: Side| {
            let system = System { chain: &self.chain, multigrid: &multigrid, side, scales: None };
            trial::amplification(system, limits, progress)
        };
        let (plain, transposed) = rayon::join(|| trial(Side::Plain), || trial(Side::Transposed));
        let (Some(plain), Some(transposed)) = (plain?, transposed?) else { return Ok(Err(self)) };
        let Self { chain, pivots, .. } = self;
        let roots = chain.outflows.iter().map(|outflow| outflow.sqrt()).collect();
        let amplification = BySide { plain, transposed };
        Ok(Ok(Core { chain, pivots, roots, mixing, multigrid, amplification }))
    }
}

impl Core {
    /// The same core with `balance` as its y.
    pub(super) fn rebalanced(
        self,
        balance: &[f64],
        progress: &Progress,
    ) -> Result<Self, SolveError> {
        let Self { chain, pivots, mixing, multigrid, .. } = self;
        let levels = multigrid.into_levels();
        let outflows: Vec<f64> = balance.iter().zip(&pivots).map(|(y, pivot)| y * pivot).collect();
        let untried =
            UntriedCore { chain: chain.with_outflows(&outflows), pivots, is_balanced: true };
        // Both balances have the same slow modes, so the aggregates that served one nearly always serve the other.
        let multigrid = Multigrid::like(&untried.chain, levels, progress)?;
        untried.tried(multigrid, mixing, progress)?.or_else(|failed| failed.with_levels(progress))
    }

    pub(super) fn size(&self) -> usize {
        self.pivots.len()
    }

    /// y
    #[inline]
    pub(super) fn balance(&self, node: usize) -> f64 {
        self.chain.outflows[node] / self.pivots[node]
    }

    /// x ← (I − P)⁻¹·x, or the same with P*. Returns a bound on the error, as a share of the largest entry.
    pub(super) fn sum_steps<const W: usize>(
        &self,
        side: Side,
        x: &mut [[f64; W]],
        accuracy: Accuracy,
        progress: &Progress,
    ) -> Result<f64, SolveError> {
        let (error, at_worst, scales) = match accuracy {
            Accuracy::Uniform(error) => (error, ROUNDING_ALLOWANCE * ITERATED_ERROR, None),
            Accuracy::Refining(error) => (error, WORST_REFINEMENT, None),
            Accuracy::Scaled(error) => (error, error, Some(&self.roots[..])),
            Accuracy::Best(at_worst) => (ITERATED_ERROR, at_worst, Some(&self.roots[..])),
        };
        let amplification = self.amplification.get(side);
        let residual = (error / amplification / ALLOWED_DRIFT).max(LEAST_RESIDUAL);
        let goal = Goal { residual, at_worst: at_worst / amplification };
        let system = System { chain: &self.chain, multigrid: &self.multigrid, side, scales };
        Ok(error.max(system.solve(x, goal, MOST_ITERATIONS, progress)? * amplification))
    }

    /// x ← Z·x or Zᵀ·x
    pub(super) fn solve<const W: usize>(
        &self,
        side: Side,
        x: &mut [[f64; W]],
        accuracy: Accuracy,
        progress: &Progress,
    ) -> Result<(), SolveError> {
        self.as_chain(side, x, |x| self.sum_steps(side, x, accuracy, progress).map(drop))
    }

    /// Scales x for a solve with I − P or I − P*, and scales the result back.
    fn as_chain<const W: usize>(
        &self,
        side: Side,
        x: &mut [[f64; W]],
        solve: impl FnOnce(&mut [[f64; W]]) -> Result<(), SolveError>,
    ) -> Result<(), SolveError> {
        let divisors = if side == Side::Plain { &self.pivots } else { &self.chain.outflows };
        x.iter_mut().zip(divisors).for_each(|(lanes, by)| *lanes = lanes.map(|lane| lane / by));
        solve(x)?;
        if side == Side::Transposed {
            for (node, lanes) in x.iter_mut().enumerate() {
                *lanes = lanes.map(|lane| lane * self.balance(node));
            }
        }
        Ok(())
    }

    /// As [`solve`](Self::solve) for a nonnegative right-hand side `x`, with a small relative error in
    /// every entry.
    ///
    /// This is iterative refinement. A round adds only the entries of its result that exceed that
    /// round's error bound, so no small entry is ever the difference of larger ones. The residual is updated, and
    /// not recomputed, so the rounding of the large entries does not limit how far it can fall.
    pub(super) fn solve_closely(
        &self,
        side: Side,
        x: &mut [f64],
        progress: &Progress,
    ) -> Result<(), SolveError> {
        self.as_chain::<1>(side, x.as_chunks_mut().0, |x| {
            let x = x.as_flattened_mut();
            let support = self.chain.support(side, x);
            let mut residual = x.to_vec();
            x.fill(0.0);
            let mut share = ITERATED_ERROR;
            for _ in 0..MOST_ROUNDS {
                let mut change = residual.clone();
                let lanes = change.as_chunks_mut::<1>().0;
                let reached = self.sum_steps(side, lanes, Accuracy::Refining(share), progress)?;
                let error = reached * change.iter().fold(0.0, |most, entry| entry.abs().max(most));
                let in_support = (0..x.len()).filter(|&node| support[node]);
                let least = in_support.map(|node| x[node] + change[node]).fold(f64::MAX, f64::min);
                let allowed = (ENTRYWISE_ERROR * least).max(f64::MIN_POSITIVE);
                let is_last = error <= allowed;
                let cut = if is_last { 0.0 } else { KEPT_ABOVE_ERROR * error };
                for ((x, change), &is_in_support) in x.iter_mut().zip(&mut change).zip(&support) {
                    if !is_in_support || change.abs() < cut {
                        *change = 0.0;
                    }
                    *x += *change;
                }
                if is_last {
                    x.iter_mut().for_each(|x| *x = x.max(0.0));
                    return Ok(());
                }
                for (node, residual) in residual.iter_mut().enumerate() {
                    *residual -= self.chain.applied(side, &change, node);
                }
                // What is left is about as large as the cut, so the last round can be a rough one.
                share = (allowed / (2.0 * cut)).clamp(ITERATED_ERROR, WORST_REFINEMENT);
            }
            Err(SolveError::Unsettled)
        })
    }
}
