//! Teleport as one hidden node, the *hub*. Any row may have weight to it, and it has weight 1 to each.
//!
//! The hub touches every node, so it would make the factors dense. It is therefore left out: a weight
//! to it counts as a leak to the ground, and Z₀ is the inverse of that sparse matrix. Eliminating the
//! hub last then gives the whole inverse Z by adding one term, without subtracting:
//!
//! ```text
//! Z = Z₀ + u·vᵀ      u = Z₀·(the weights to the hub)      v = Z₀ᵀ·1 / (the hub's pivot)
//! ```

use super::lanes::{add_scaled, dot};
use super::selected::{Dual, Selected};
use super::solver::{Diagonal, LANES, Solver};
use super::{Product, Side, SolveError, Weights};
use crate::estimate::{Estimate, Estimates};
use crate::progress::Progress;

/// A sum over all rows is added up in parts of this many rows, so that its rounding grows with the
/// length of a part and not with the number of rows.
const PART: usize = 1024;

#[derive(Debug)]
pub(super) struct WithHub {
    without: Box<dyn Solver>,
    /// u: each row's chance of meeting the hub before the ground.
    reaching: Vec<f64>,
    /// v: the time spent in each row by a walk from the hub to the ground.
    leaving: Vec<f64>,
    /// The hub's weight that reaches the ground before it comes back.
    pivot: f64,
}

impl WithHub {
    /// `without` is the solver for the same `weights` and ground, with the hub as a leak.
    pub(super) fn new(
        without: Box<dyn Solver>,
        weights: &Weights,
        grounded: &[bool],
        progress: &Progress,
    ) -> Result<Self, SolveError> {
        let on_live_rows = |value: &dyn Fn(usize) -> f64| -> Vec<f64> {
            (0..weights.size()).map(|row| if grounded[row] { 0.0 } else { value(row) }).collect()
        };
        let mut reaching = on_live_rows(&|row| weights.own_leak(row));
        let mut leaving = on_live_rows(&|_| 1.0);
        without.solve_closely(Side::Plain, &mut reaching, progress)?;
        without.solve_closely(Side::Transposed, &mut leaving, progress)?;

        // As for any other node, the pivot is the weight that does not come back.
        let directly = grounded.iter().filter(|&&grounded| grounded).count() as f64;
        let through_rows = dot(&leaving, &on_live_rows(&|row| weights.to_ground(row, grounded)));
        let pivot = directly + through_rows;
        leaving.iter_mut().for_each(|time| *time /= pivot);
        Ok(Self { without, reaching, leaving, pivot })
    }

    /// The term's factor that meets x, and the one that makes the result.
    fn term(&self, side: Side) -> (&[f64], &[f64]) {
        match side {
            Side::Plain => (&self.leaving, &self.reaching),
            Side::Transposed => (&self.reaching, &self.leaving),
        }
    }

    /// The entries of the term, with those of its derivative:
    ///
    /// ```text
    /// Z·M·Z = Z₀·M·Z₀ + (Z·M·u)·vᵀ + u·(Z₀ᵀ·M·v)ᵀ
    /// ```
    fn term_with_slope(
        &self,
        mass: &[f64],
        progress: &Progress,
    ) -> Result<impl Fn(usize, usize) -> Dual, SolveError> {
        let weighed = |x: &[f64]| x.iter().zip(mass).map(|(x, mass)| x * mass).collect::<Vec<_>>();
        let (mut before, mut after) = (weighed(&self.reaching), weighed(&self.leaving));
        self.solve(Side::Plain, &mut before, progress)?;
        self.without.solve(Side::Transposed, &mut after, progress)?;
        Ok(move |row: usize, column: usize| {
            Dual { value: self.reaching[row], slope: before[row] }
                * Dual { value: self.leaving[column], slope: after[column] }
        })
    }

    /// Makes a `solve` with Z₀ into one with Z.
    fn with_term(
        &self,
        side: Side,
        x: &mut [f64],
        solve: impl FnOnce(&mut [f64]) -> Result<(), SolveError>,
    ) -> Result<(), SolveError> {
        let (inner, outer) = self.term(side);
        let through_hub = dot(inner, x);
        solve(x)?;
        x.iter_mut().zip(outer).for_each(|(entry, outer)| *entry += outer * through_hub);
        Ok(())
    }

    /// The hub's term is solved, so it adds no error.
    fn with_term_added(&self, diagonal: Diagonal) -> Diagonal {
        let term = |row: usize| Estimate::exact(self.reaching[row] * self.leaving[row]);
        Diagonal { entries: diagonal.entries.map(|row, entry| entry + term(row)), ..diagonal }
    }
}

impl Solver for WithHub {
    fn solve(&self, side: Side, x: &mut [f64], progress: &Progress) -> Result<(), SolveError> {
        self.with_term(side, x, |x| self.without.solve(side, x, progress))
    }

    fn solve_closely(
        &self,
        side: Side,
        x: &mut [f64],
        progress: &Progress,
    ) -> Result<(), SolveError> {
        self.with_term(side, x, |x| self.without.solve_closely(side, x, progress))
    }

    fn rebalanced(mut self: Box<Self>, progress: &Progress) -> Result<Box<dyn Solver>, SolveError> {
        self.without = self.without.rebalanced(progress)?;
        Ok(self)
    }

    fn solve_block(
        &self,
        side: Side,
        x: &mut [[f64; LANES]],
        progress: &Progress,
    ) -> Result<(), SolveError> {
        let (inner, outer) = self.term(side);
        let mut through_hub = [0.0; LANES];
        for (inner, x) in inner.chunks(PART).zip(x.chunks(PART)) {
            let mut part = [0.0; LANES];
            inner.iter().zip(x).for_each(|(&inner, lanes)| add_scaled(&mut part, inner, lanes));
            add_scaled(&mut through_hub, 1.0, &part);
        }
        self.without.solve_block(side, x, progress)?;
        x.iter_mut().zip(outer).for_each(|(lanes, &outer)| add_scaled(lanes, outer, &through_hub));
        Ok(())
    }

    fn diagonal(&self, progress: &Progress) -> Result<Diagonal, SolveError> {
        Ok(self.with_term_added(self.without.diagonal(progress)?))
    }

    fn diagonals(
        &self,
        mass: &[f64],
        progress: &Progress,
    ) -> Result<(Diagonal, Estimates), SolveError> {
        let (values, slopes) = self.without.diagonals(mass, progress)?;
        let term = self.term_with_slope(mass, progress)?;
        let slopes = slopes.map(|row, slope| slope + Estimate::exact(term(row, row).slope));
        Ok((self.with_term_added(values), slopes))
    }

    fn on_arcs(&self, mass: &[f64], progress: &Progress) -> Result<Selected<'_, Dual>, SolveError> {
        let mut selected = self.without.on_arcs(mass, progress)?;
        selected.add(self.term_with_slope(mass, progress)?);
        Ok(selected)
    }

    fn entries_on_arcs(&self, progress: &Progress) -> Result<Selected<'_, f64>, SolveError> {
        let mut selected = self.without.entries_on_arcs(progress)?;
        selected.add(|row, column| self.reaching[row] * self.leaving[column]);
        Ok(selected)
    }

    fn determinant(&self) -> Option<Product> {
        Some(self.without.determinant()? * (self.pivot / self.leaving.len() as f64))
    }
}
