//! G centred on the stationary distribution, which is the same for every ground.
//!
//! C is the symmetric part of (I − 1πᵀ)·G·(I − π1ᵀ). It places the nodes as points in space with
//! Ω(i,j) = C_ii + C_jj − 2·C_ij, and gives Kemeny's constant and the affinity.

use std::sync::Arc;

use super::digits::{MOST_GROUNDS, first_least};
use super::green::{Green, cached};
use crate::estimate::{Estimate, Estimates};
use crate::linalg::{Side, dot};
use crate::progress::Progress;
use crate::resistance::error::OutOfRange;
use crate::resistance::{Engine, Error};

/// C_ij = (G_ij + G_ji)/2 − shift_i − shift_j
#[derive(Debug)]
pub(in crate::resistance) struct Centred {
    pub(in crate::resistance) green: Arc<Green>,
    /// ((G·π)_i + (Gᵀ·π)_i − πᵀ·G·π) / 2
    pub(in crate::resistance) shift: Vec<f64>,
    /// diag C
    pub(in crate::resistance) diagonal: Estimates,
    /// K = Σ π_i·C_ii
    pub(in crate::resistance) kemeny: Estimate,
}

impl Engine {
    /// C, from a ground near enough to its centre that all of its diagonal is accurate.
    pub(in crate::resistance) fn centred(&self, progress: &Progress) -> Result<&Centred, Error> {
        cached(&self.centred, || self.centre(progress))
    }

    fn centre(&self, progress: &Progress) -> Result<Centred, Error> {
        let digits = self.digits();
        let stationary = self.stationary();
        let mut green = self.base(progress)?;
        for _ in 0..MOST_GROUNDS {
            let commutes = green.diagonal(progress)?;
            let forward = green.hitting(progress)?;
            let backward = green.times_closely(Side::Transposed, stationary.to_vec(), progress)?;
            let mean = dot(stationary, forward);
            let shift: Vec<f64> = forward
                .iter()
                .zip(backward)
                .map(|(forward, backward)| (forward + backward - mean) / 2.0)
                .collect();
            let diagonal = commutes.map(|node, commute| {
                // A walk from π takes at least (1 − π_i)/2π_i steps to i, but a sampled C_ii can be less.
                let least = if commute.is_exact() {
                    f64::MIN
                } else {
                    (stationary[node].recip() - 1.0) / 2.0
                };
                Estimate { value: (commute.value - 2.0 * shift[node]).max(least), ..commute }
            });
            let is_accurate = |node: usize| {
                digits.is_accurate(diagonal.at(node).highest(), commutes[node] + mean)
            };
            if (0..diagonal.len()).all(is_accurate) {
                let kemeny = if self.is_sampled() {
                    // The entries that were raised would bias the sum.
                    green.stationary_trace(progress)? + Estimate::exact(-mean)
                } else {
                    Estimate::exact(dot(stationary, &diagonal))
                };
                return Ok(Centred { green, shift, diagonal, kemeny });
            }
            let at_most =
                |node: usize| diagonal.at(node).highest() + digits.rounding * commutes[node];
            let nearest_centre = first_least((0..diagonal.len()).map(at_most));
            drop(green);
            green = Green::new(&self.equilibrium, &[nearest_centre], progress)?;
        }
        Err(Error::Range(OutOfRange::Digits("the centre of the graph")))
    }
}
