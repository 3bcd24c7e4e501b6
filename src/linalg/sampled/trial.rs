//! The test that an iteration must pass before it is trusted.
//!
//! A small residual does not mean a small error: a slow mode that the multigrid misses has almost no
//! residual. So the iteration is first given b = 0 and a random start, which holds some of every mode.
//! The answer is 0, so its iterates are their own errors, and can be compared with their residuals.

use super::krylov::{BiCgStab, STALLED_ITERATIONS, System, random_entries};
use crate::linalg::SolveError;
use crate::progress::Progress;

/// The trial is passed once its error is this small. The start has about 1/√n of each mode, so no
/// mode can hide below it.
const PASSING_ERROR: f64 = 1e-8;
/// The trial restarts whenever its residual has fallen by this factor, so that the recurrence's drift
/// from the true residual is not mistaken for a hidden mode.
const RESTART_FALL: f64 = 1e-5;
/// A trial is given up early once its error is this many times what it would be at a constant rate of
/// convergence that just passes at the last iteration.
const FAR_BEHIND: f64 = 1e3;

/// What an iteration must keep within.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub(super) iterations: usize,
    /// The largest allowed ratio of the error to the residual.
    pub(super) amplification: f64,
}

/// The most by which the error has exceeded the residual, or `None` if the trial failed.
pub(super) fn amplification(
    system: System,
    limits: Limits,
    progress: &Progress,
) -> Result<Option<f64>, SolveError> {
    let mut random = random_entries(1);
    let mut x: Vec<[f64; 1]> = (0..system.chain.size()).map(|_| [1.0 + random()]).collect();
    let mut method = BiCgStab::new(system);
    let (mut amplification, mut least_error) = (1.0_f64, f64::INFINITY);
    let mut restart_below = f64::INFINITY;
    let (mut residual, mut best_residual, mut waited) = (0.0, f64::INFINITY, 0);
    for iteration in 1..=limits.iterations {
        progress.check()?;
        if residual <= restart_below || waited == STALLED_ITERATIONS {
            [best_residual] = method.start(&x, None).residual;
            (restart_below, waited) = (RESTART_FALL * best_residual, 0);
        }
        let norms = method.step(&mut x, [true]);
        let [error] = norms.solution;
        [residual] = norms.residual;
        if error <= PASSING_ERROR {
            return Ok(Some(amplification));
        }
        waited += 1;
        if residual <= best_residual / 2.0 {
            (best_residual, waited) = (residual, 0);
        }
        amplification = amplification.max(error / residual.max(restart_below));
        least_error = least_error.min(error);
        let steady = PASSING_ERROR.powf(iteration as f64 / limits.iterations as f64);
        if amplification > limits.amplification || least_error > FAR_BEHIND * steady {
            break;
        }
    }
    Ok(None)
}
