//! Which chance of giving up keeps trips from wandering.
//!
//! Write that chance as 1 − e^(−λ). A trip of T steps then survives with chance e^(−λT), so the chance
//! of arriving is c(λ) = c(0)·E[e^(−λT)]. Its logarithm is convex, and its slope is minus the mean
//! steps. Any one path of L steps and probability p has c(λ) ≥ p·e^(−λL). Together these give
//!
//! ```text
//! steps(λ) ≤ ln(c(0) / c(λ)) / λ ≤ L + ln(c(0) / p) / λ
//! ```
//!
//! So one path gives, with no further solve, a λ under which the mean steps are sure to be at most
//! [`WANDERING`] times those of the shortest route.

use super::chain::Chain;
use super::paths::Path;

/// Trips wander if their mean steps are over this many times the steps of the first route.
pub(super) const WANDERING: f64 = 10.0;
/// −ln of the least chance of arriving that an offered value should leave. Below e^(−667) a chance is
/// too small for 64 bits.
const MOST_DECAY: f64 = 600.0;

/// A chance of giving up under which the mean steps are at most [`WANDERING`] times those of any
/// route. `chain` has none, and `chance` is that of arriving on it.
pub(super) fn against_wandering(
    chain: &Chain,
    chance: f64,
    likeliest: &Path,
    shortest: &Path,
) -> f64 {
    let most_steps = WANDERING * shortest.rows.len() as f64;
    let sure_rate = |path: &Path| {
        let spare_steps = (most_steps - path.rows.len() as f64).max(0.0);
        (chance.ln() - log_probability(chain, path)) / spare_steps
    };
    // The first inequality alone is enough wherever the chance of arriving stays in range.
    let rate = sure_rate(shortest).min(sure_rate(likeliest)).min(MOST_DECAY / most_steps);
    // Along a long route a walk diffuses, and then the chance falls about as e^(−L·√(2λ)).
    let most_rate = (MOST_DECAY / shortest.rows.len() as f64).powi(2) / 2.0;
    rounded(rate, f64::ceil).min(rounded(most_rate, f64::floor))
}

/// A chance of giving up that is smaller than `chain`'s, for when that leaves no chance of arriving.
pub(super) fn within_range(chain: &Chain, likeliest: &Path) -> f64 {
    let steps = likeliest.rows.len() as f64;
    let rate = -(-chain.trip.give_up).ln_1p();
    let sure_rate = (MOST_DECAY + log_probability(chain, likeliest)) / steps + rate;
    let diffusive_rate = (MOST_DECAY / steps).powi(2) / 2.0;
    rounded(if sure_rate > 0.0 { sure_rate } else { diffusive_rate.min(rate / 10.0) }, f64::floor)
}

/// ln of the chance that a walk is exactly this path.
fn log_probability(chain: &Chain, path: &Path) -> f64 {
    let steps = path.rows.iter().zip(path.weights(chain));
    let along: f64 = steps.map(|(&row, weight)| weight.ln() - chain.degree(row).ln()).sum();
    path.start_chance(chain).ln() + along
}

/// The chance of giving up for this rate λ, with one significant digit. Near 1 that digit is of the
/// chance of going on.
fn rounded(rate: f64, round: fn(f64) -> f64) -> f64 {
    let chance = (-(-rate).exp_m1()).clamp(1e-12, 1.0 - 1e-12);
    let smaller = chance.min(1.0 - chance);
    let scale = 10f64.powi(-smaller.log10().floor() as i32);
    round(chance * scale).clamp(1.0, scale - 1.0) / scale
}
