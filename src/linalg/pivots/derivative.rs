//! The derivative of the factorisation, and numbers that carry one.

use std::mem::take;
use std::ops::{AddAssign, Mul};

use nalgebra::DMatrix;

use super::{Factors, Layout};
use crate::progress::{Cancelled, Progress};

/// A value and its derivative.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Dual {
    pub(super) value: f64,
    pub(super) slope: f64,
}

impl AddAssign for Dual {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        self.value += other.value;
        self.slope += other.slope;
    }
}

impl Mul for Dual {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self {
            value: self.value * other.value,
            slope: self.value * other.slope + self.slope * other.value,
        }
    }
}

/// The sparse factors with their derivatives, and N = −A′ on the core, whose inverse has Z′ = Z·N·Z.
pub(super) struct Derivative {
    pub(super) lower: Vec<Dual>,
    pub(super) upper: Vec<Dual>,
    pub(super) reciprocals: Vec<Dual>,
    /// Nᵀ, stored like the core.
    pub(super) core: DMatrix<f64>,
}

impl Layout {
    /// Eliminates N = −A′, which starts as diag(`mass`), with the pivots of `factors`.
    pub(super) fn derivative(
        &self,
        factors: &Factors,
        mass: &[f64],
        progress: &Progress,
    ) -> Result<Derivative, Cancelled> {
        progress.begin("Differentiating the factors", self.lower.entries() as u64)?;
        let constant = |values: &[f64]| {
            values.iter().map(|&value| Dual { value, slope: 0.0 }).collect::<Vec<_>>()
        };
        let (mut lower, mut upper) = (constant(&factors.lower), constant(&factors.upper));
        let mut masses = Vec::with_capacity(self.sparse());

        // l′_ik = (n_ik + l_ik·n_kk) / p_k      n_ij += n_ik·u_kj + w_ik·u′_kj
        let reduce =
            |row: usize, upper: &[Dual], masses: &[f64], work: &mut [f64], lower: &mut [Dual]| {
                work[row] = mass[row];
                for (multiplier, pivot) in
                    lower.iter_mut().zip(self.lower.row(row).iter().map(|&pivot| pivot as usize))
                {
                    let (weight, slope) =
                        (multiplier.value * factors.pivots[pivot], take(&mut work[pivot]));
                    multiplier.slope =
                        (slope + multiplier.value * masses[pivot]) / factors.pivots[pivot];
                    for (target, share) in self.upper.with(upper, pivot) {
                        work[target] += slope * share.value + weight * share.slope;
                    }
                }
            };

        let mut work = vec![0.0; self.size()];
        for (row, pivot) in factors.pivots.iter().enumerate() {
            reduce(row, &upper, &masses, &mut work, &mut lower[self.lower.span(row)]);
            let own = take(&mut work[row]);
            // u′_kj = (n_kj + n_kk·u_kj) / p_k
            for (share, &target) in upper[self.upper.span(row)].iter_mut().zip(self.upper.row(row))
            {
                share.slope = (take(&mut work[target as usize]) + own * share.value) / pivot;
            }
            masses.push(own);
            progress.advance(self.lower.span(row).len() as u64)?;
        }
        let (core, _) = self.core_rows(&mut lower, progress, |row, work, lower| {
            reduce(row, &upper, &masses, work, lower)
        })?;

        let reciprocal =
            |(pivot, own): (&f64, f64)| Dual { value: 1.0 / pivot, slope: own / pivot / pivot };
        let reciprocals = factors.pivots.iter().zip(masses).map(reciprocal).collect();
        Ok(Derivative { lower, upper, reciprocals, core })
    }
}
