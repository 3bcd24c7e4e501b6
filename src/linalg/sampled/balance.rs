//! A balanced row scaling y for a chain whose stationary distribution is not known yet.
//!
//! y = Zᵀ·p is balanced: its δ counts the visits to each node, by one walk from every node. The
//! multigrid needs a balanced y, and finding y needs the multigrid, so the two are improved in turn.

use super::chain::Chain;
use super::krylov::{Goal, System};
use super::multigrid::Multigrid;
use super::sweeps::sweep;
use crate::linalg::{Side, SolveError, Weights};
use crate::progress::Progress;

/// The Gauss-Seidel sweeps for a rough y. After these it has the right shape on a fast walk.
const ROUGH_SWEEPS: usize = 6;
/// The levels are built at most this many times. Each gains several digits once y is near.
const MOST_ROUNDS: usize = 12;
/// A round ends after this many iterations, since better levels then help more than further ones.
const ITERATIONS_A_ROUND: usize = 12;
/// One round shrinks no entry of y to less than this share. An unfinished solve can be negative.
const LEAST_FACTOR: f64 = 0.05;
/// The sweeps that smooth each round's correction, before it shapes the next levels.
const SMOOTHING_SWEEPS: usize = 3;
/// y is good enough once a round has solved for it to this residual.
const RESIDUAL: f64 = 1e-6;
/// That residual is a share of the largest change, so it says nothing of an entry that has changed
/// this many times less.
const SETTLED_RATIO: f64 = 0.1 / RESIDUAL;

/// A few sweeps towards Zᵀ·p, for the core with these `arcs` and `pivots`.
pub(super) fn rough_balance(arcs: &Weights, pivots: &[f64]) -> Vec<f64> {
    let mut balance = vec![0.0; pivots.len()];
    // Each node passes on what has come to it since its last turn.
    let mut arrived = pivots.to_vec();
    for _ in 0..ROUGH_SWEEPS {
        for (node, pivot) in pivots.iter().enumerate() {
            let more = std::mem::take(&mut arrived[node]) / pivot;
            balance[node] += more;
            arcs.row(node).for_each(|(next, weight)| arrived[next] += more * weight);
        }
    }
    balance
}

/// The same `chain` with a balanced y, or with the best that was found. The trial judges it.
pub(super) fn solved_balance(mut chain: Chain, progress: &Progress) -> Result<Chain, SolveError> {
    let side = Side::Transposed;
    for _ in 0..MOST_ROUNDS {
        // The factors by which δ must change solve (I − P*)·factors = 1/δ. They start from 1.
        let sources: Vec<[f64; 1]> =
            chain.outflows.iter().map(|outflow| [outflow.recip()]).collect();
        let lacking = |([source], leak): (&[f64; 1], &f64)| [source - leak];
        let mut factors: Vec<_> = sources.iter().zip(chain.leaks(side)).map(lacking).collect();
        let multigrid = Multigrid::with_levels(&chain, progress)?;
        let system = System { chain: &chain, multigrid: &multigrid, side, scales: None };
        let goal = Goal { residual: RESIDUAL, at_worst: RESIDUAL };
        let is_solved = match system.solve(&mut factors, goal, ITERATIONS_A_ROUND, progress) {
            Err(SolveError::Unsettled) => false,
            other => other.map(|_| true)?,
        };
        drop(multigrid);

        factors.iter_mut().for_each(|[factor]| *factor = (1.0 + *factor).max(LEAST_FACTOR));
        for _ in 0..SMOOTHING_SWEEPS {
            sweep(chain.steps(side), &mut factors, Some(&sources));
        }
        let factors = factors.as_flattened();
        let outflows: Vec<f64> =
            chain.outflows.iter().zip(factors).map(|(old, by)| old * by).collect();
        if !outflows.iter().all(|outflow| outflow.is_normal()) {
            return Err(SolveError::Unsettled);
        }
        chain = chain.with_outflows(&outflows);
        let least = factors.iter().copied().fold(f64::MAX, f64::min);
        let most = factors.iter().copied().fold(0.0, f64::max);
        if is_solved && most <= SETTLED_RATIO * least {
            break;
        }
    }
    Ok(chain)
}
