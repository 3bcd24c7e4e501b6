//! The multifrontal factorisation, and its derivative.

use std::ops::Mul;
use std::sync::{Mutex, PoisonError};

use nalgebra::DMatrix;

use super::blocks::Blocks;
use super::kept::Eliminated;
use super::{FrontFactors, FrontTree};
use crate::linalg::Product;
use crate::linalg::dense::{add_product, column, invert, multiply, set_product};
use crate::linalg::lanes::{dot, sum};
use crate::progress::{Cancelled, Progress};

impl FrontTree {
    /// For each front, with leaks (ε₁, ε₂):
    ///
    /// ```text
    /// a ← inverse(a, ε₁ + 1ᵀc)      U = a·b      V = c·a
    /// ```
    ///
    /// and the parent gets the weights d + c·U and the leaks ε₂ + ε₁ᵀU. Returns what is kept of all the
    /// fronts, and the determinant.
    pub(super) fn factor(
        &self,
        grounded: &[bool],
        progress: &Progress,
    ) -> Result<(Vec<f64>, Product), Cancelled> {
        progress.begin("Factoring", self.total_flops(1.0))?;
        let determinants = Mutex::new(vec![Product::ONE; self.fronts()]);
        let kept = self.upwards(|front, updates: &[(DMatrix<f64>, Vec<f64>)], mut kept| {
            let (mut blocks, mut leaks) = self.own_arcs(front, grounded);
            for (&child, (weights, child_leaks)) in self.children.row(front).iter().zip(updates) {
                let places = self.places(child as usize, front);
                blocks.add(&places, weights);
                places.iter().zip(child_leaks).for_each(|(&place, leak)| leaks[place] += leak);
            }
            let Blocks { a: mut inverse, b, c, mut d } = blocks;
            let mut passed_on = leaks.split_off(inverse.nrows());
            let mut leak_of_a: Vec<f64> =
                leaks.iter().enumerate().map(|(j, leak)| leak + sum(column(&c, j))).collect();
            let determinant = invert(&mut inverse, &mut leak_of_a, progress)?;
            determinants.lock().unwrap_or_else(PoisonError::into_inner)[front] = determinant;
            kept.inverse.copy_from(&inverse);
            set_product(&mut kept.upper, &inverse, &b, progress)?;
            set_product(&mut kept.lower, &c, &inverse, progress)?;
            add_product(&mut d, &c, &kept.upper, progress)?;
            for (j, leak) in passed_on.iter_mut().enumerate() {
                *leak += dot(&leaks, kept.upper.column(j).as_slice());
            }
            Ok((d, passed_on))
        })?;
        let determinants = determinants.into_inner().unwrap_or_else(PoisonError::into_inner);
        Ok((kept, determinants.into_iter().fold(Product::ONE, Mul::mul)))
    }

    /// The arcs whose earlier end is a pivot of this front, and the pivots' leaks.
    fn own_arcs(&self, front: usize, grounded: &[bool]) -> (Blocks, Vec<f64>) {
        let (pivots, boundary) = self.shape(front);
        let (mut blocks, mut leaks) =
            (Blocks::zeros((pivots, boundary)), vec![0.0; pivots + boundary]);
        for (place, pivot) in self.pivots(front).enumerate() {
            leaks[place] = self.outgoing.leak(pivot, grounded);
            for (target, weight) in
                self.outgoing.live_row(pivot, grounded).filter(|&(target, _)| target > pivot)
            {
                blocks.add_entry(self.place(front, target), place, weight);
            }
            for (source, weight) in
                self.incoming.live_row(pivot, grounded).filter(|&(source, _)| source > pivot)
            {
                blocks.add_entry(place, self.place(front, source), weight);
            }
        }
        (blocks, leaks)
    }

    /// Eliminates N = −A′, which starts as diag(`mass`). For a front where it is [[p, q], [r, s]]:
    ///
    /// ```text
    /// a′ = a·p·a      U′ = a·(q + p·U)      V′ = (r + V·p)·a
    /// ```
    ///
    /// and the parent gets s + r·U + V·(q + p·U).
    pub(super) fn derivative(
        &self,
        factors: &FrontFactors,
        mass: &[f64],
        progress: &Progress,
    ) -> Result<Vec<f64>, Cancelled> {
        progress.begin("Differentiating the factors", self.total_flops(2.0))?;
        self.upwards(|front, updates: &[DMatrix<f64>], slopes| {
            let mut blocks = Blocks::zeros(self.shape(front));
            for (place, pivot) in self.pivots(front).enumerate() {
                blocks.add_entry(place, place, mass[pivot]);
            }
            for (&child, update) in self.children.row(front).iter().zip(updates) {
                blocks.add(&self.places(child as usize, front), update);
            }
            let Eliminated { inverse, upper, lower } = self.kept(front, &factors.kept);
            let Blocks { a: p, b: mut q, c: mut r, d: mut s } = blocks;
            add_product(&mut q, &p, upper, progress)?;
            add_product(&mut s, &r, upper, progress)?;
            add_product(&mut s, lower, &q, progress)?;
            add_product(&mut r, lower, &p, progress)?;
            set_product(slopes.inverse, &multiply(inverse, &p, progress)?, inverse, progress)?;
            set_product(slopes.upper, inverse, &q, progress)?;
            set_product(slopes.lower, &r, inverse, progress)?;
            Ok(s)
        })
    }

    fn total_flops(&self, times: f64) -> u64 {
        (times * (0..self.fronts()).map(|front| self.flops(front)).sum::<f64>()) as u64
    }
}
