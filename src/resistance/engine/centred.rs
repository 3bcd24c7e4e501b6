//! G centred on the stationary distribution, which no choice of ground changes.
//!
//! C is the symmetric part of (I − 1πᵀ)·G·(I − π1ᵀ). It places the nodes as points in space with
//! Ω(i,j) = C_ii + C_jj − 2·C_ij, and gives Kemeny's constant and the affinity.

use std::sync::Arc;

use super::digits::{MOST_GROUNDS, first_least};
use super::green::{Green, cached};
use crate::estimate::ERROR_BARS;
use crate::linalg::{Side, dot};
use crate::progress::Progress;
use crate::resistance::error::OutOfRange;
use crate::resistance::{Engine, Error};

/// C_ij = (G_ij + G_ji)/2 − pull_i − pull_j
#[derive(Debug)]
pub(in crate::resistance) struct Centred {
    pub(in crate::resistance) green: Arc<Green>,
    /// ((G·π)_i + (Gᵀ·π)_i − πᵀ·G·π) / 2
    pub(in crate::resistance) pull: Vec<f64>,
    /// diag C
    pub(in crate::resistance) diagonal: Vec<f64>,
    /// The error of Σ π_i·C_ii, with what raising sampled entries has added to it.
    pub(in crate::resistance) kemeny_error: f64,
}

impl Engine {
    /// C, from a ground near enough to its centre that all of its diagonal is accurate.
    pub(in crate::resistance) fn centred(&self, progress: &Progress) -> Result<&Centred, Error> {
        cached(&self.centred, || {
            let (digits, stationary) = (self.digits(), self.stationary());
            let mut green = self.base(progress)?;
            for _ in 0..MOST_GROUNDS {
                let (to_ground, forward) = (green.diagonal(progress)?, green.hitting(progress)?);
                let (backward, mean) = (
                    green.times_closely(Side::Transposed, stationary.to_vec(), progress)?,
                    dot(stationary, forward),
                );
                let pull: Vec<f64> = forward
                    .iter()
                    .zip(backward)
                    .map(|(forward, backward)| (forward + backward - mean) / 2.0)
                    .collect();
                // A walk from π takes at least (1 − π_i)/2π_i steps to i, which a sampled C_ii may not say.
                let least = |i: usize| {
                    if green.error(i) > 0.0 {
                        (stationary[i].recip() - 1.0) / 2.0
                    } else {
                        f64::MIN
                    }
                };
                let diagonal: Vec<f64> =
                    (0..pull.len()).map(|i| (to_ground[i] - 2.0 * pull[i]).max(least(i))).collect();
                let is_sharp = |i: usize| {
                    digits.is_sharp(diagonal[i] + ERROR_BARS * green.error(i), to_ground[i] + mean)
                };
                if (0..diagonal.len()).all(is_sharp) {
                    let raised = |i: usize| diagonal[i] - (to_ground[i] - 2.0 * pull[i]);
                    let kemeny_error = green.spread().map_or(0.0, |spread| {
                        let bias: f64 = (0..pull.len()).map(|i| stationary[i] * raised(i)).sum();
                        spread.kemeny + bias
                    });
                    return Ok(Centred { green, pull, diagonal, kemeny_error });
                }
                let nearest_centre = first_least(
                    diagonal
                        .iter()
                        .zip(to_ground)
                        .map(|(centred, own)| centred + digits.rounding * own),
                );
                drop(green);
                green = Green::new(&self.equilibrium, &[nearest_centre], progress)?;
            }
            Err(Error::Range(OutOfRange::Digits("the centre of the graph")))
        })
    }
}
