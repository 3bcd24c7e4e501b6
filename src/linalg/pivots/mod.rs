//! Single sparse pivots and then one dense core: the layout for small worlds.
//!
//! Social, mail and web graphs have many nodes that are cheap to eliminate, around a dense core.
//! Arcs in and out are kept apart, which keeps that core small where few arcs are returned.
//!
//! With positions in elimination order, A = (I − L)·diag(pivots, core)·(I − U).

mod bitsets;
mod derivative;
mod diagonal;
mod factor;
mod lists;
mod order;
mod peeled;
mod precise;
mod solve;

use std::ops::Range;
use std::sync::Arc;

use nalgebra::DMatrix;

use super::dense::{inverse_flops, inverse_workspace};
use super::plan::Ending;
use super::rows::pieces;
use super::selected::Selected;
use super::solver::{Diagonal, LANES, Layout, Solver};
use super::sparse::{Pattern, Permutation, Weights};
use super::{Cost, Dual, Product, Side, SolveError};
use crate::estimate::Estimates;
use crate::progress::Progress;

pub(super) use order::{order, order_cheap_nodes};
pub(super) use peeled::Peeled;
pub(crate) use precise::PreciseInverse;

/// The symbolic phase.
#[derive(Debug)]
pub(super) struct PivotLayout {
    order: Permutation,
    weights: Weights,
    /// For every row, the sparse pivots that it has arcs to when they are eliminated.
    lower: Pattern,
    /// For every sparse pivot, where its arcs lead when it is eliminated.
    upper: Pattern,
    ending: Ending,
}

/// The numbers for one ground, laid out like the patterns of a [`PivotLayout`].
#[derive(Debug)]
struct PivotFactors {
    layout: Arc<PivotLayout>,
    /// l_ik = w_ik / p_k
    lower: Vec<f64>,
    /// u_kj = w_kj / p_k
    upper: Vec<f64>,
    pivots: Vec<f64>,
    /// Y = Zᵀ on the core.
    core: DMatrix<f64>,
    core_determinant: Product,
}

/// A scattered multiply-add takes about as long as this many operations in a dense product.
const SCATTER_FLOPS: f64 = 40.0;
/// The same for one lane of a block that is swept through a sparse factor.
const SWEEP_FLOPS: usize = 8;
/// The allocator gives a freed block of more bytes than this back to the system. A smaller one
/// stays in the process, and counts against the memory.
const LARGEST_HOLE: f64 = 16e6;

impl PivotLayout {
    fn size(&self) -> usize {
        self.weights.size()
    }

    /// The number of sparse pivots, which is also the core's first position.
    fn sparse(&self) -> usize {
        self.upper.rows()
    }

    pub(super) fn core(&self) -> Range<usize> {
        self.sparse()..self.size()
    }

    /// The multiply-adds that the sparse pivots spend on these rows.
    fn updates(&self, rows: Range<usize>) -> u64 {
        let pivots = rows.flat_map(|row| self.lower.row(row));
        pivots.map(|&pivot| self.upper.span(pivot as usize).len() as u64).sum()
    }

    /// Whether the core's part of N = −A′ is cheaper to apply as a dense matrix than through the
    /// sparse factors, as it is where those are large beside the core.
    fn forms_core_mass(&self) -> bool {
        SWEEP_FLOPS * (self.lower.entries() + self.upper.entries() + 2 * self.size())
            > 2 * self.core().len().pow(2)
    }
}

impl Layout for PivotLayout {
    fn order(&self) -> &Permutation {
        &self.order
    }

    fn weights(&self) -> &Weights {
        &self.weights
    }

    fn solver(
        self: Arc<Self>,
        grounded: &[bool],
        progress: &Progress,
    ) -> Result<Box<dyn Solver>, SolveError> {
        Ok(Box::new(self.factor(grounded, progress)?))
    }

    /// The core is left out: inverting it by halves lengthens the chain only by a logarithm.
    fn longest_chain(&self) -> usize {
        let mut ending_at = vec![0_u32; self.size()];
        for row in 0..self.sparse() {
            let before = self.lower.row(row).iter().map(|&pivot| ending_at[pivot as usize]);
            let own = 1 + before.fold(ending_at[row], u32::max);
            ending_at[row] = own;
            for &target in self.upper.row(row) {
                ending_at[target as usize] = ending_at[target as usize].max(own);
            }
        }
        ending_at.into_iter().max().unwrap_or(0) as usize
    }

    fn cost(&self) -> Cost {
        let (size, core) = (self.size() as f64, self.core().len() as f64);
        let entries = (self.lower.entries() + self.upper.entries()) as f64;
        let threads = rayon::current_num_threads() as f64;
        let shared = threads * (2.0 * self.upper.entries() as f64 + 3.0 * size);
        let panel_rows = diagonal::panels(self.core().len()).map(|rows| rows.len()).max();
        let panels = threads * 2.0 * core * panel_rows.unwrap_or(0) as f64;
        let inverting = inverse_workspace(self.core().len()) as f64;
        // What one thread frees after inverting is no use to the others.
        let hole = (8.0 * inverting).min(LARGEST_HOLE);
        let weighing =
            if self.forms_core_mass() { core * core } else { threads * LANES as f64 * size };
        Cost {
            factor_flops: inverse_flops(self.core().len())
                + SCATTER_FLOPS * self.updates(0..self.size()) as f64,
            solve_flops: 2.0 * core * core + 8.0 * entries + 8.0 * size,
            plan_bytes: 4.0 * entries + 12.0 * self.weights.pattern.entries() as f64 + 32.0 * size,
            factor_bytes: 8.0 * (core * core + entries + size),
            work_bytes: (8.0 * inverting).max(8.0 * shared + hole),
            squares_bytes: 8.0 * (weighing + 2.0 * entries + shared + panels) + hole,
            ending: self.ending,
        }
    }
}

impl Solver for PivotFactors {
    fn solve(&self, side: Side, x: &mut [f64], progress: &Progress) -> Result<(), SolveError> {
        Ok(self.layout.solve::<1>(self, side, x.as_chunks_mut().0, progress)?)
    }

    fn solve_block(
        &self,
        side: Side,
        x: &mut [[f64; LANES]],
        progress: &Progress,
    ) -> Result<(), SolveError> {
        Ok(self.layout.solve(self, side, x, progress)?)
    }

    fn diagonal(&self, progress: &Progress) -> Result<Diagonal, SolveError> {
        Ok(Diagonal::exact(self.layout.diagonal(self, None, progress)?))
    }

    fn diagonals(
        &self,
        mass: &[f64],
        progress: &Progress,
    ) -> Result<(Diagonal, Estimates), SolveError> {
        let diagonal = self.layout.diagonals(self, mass, None, progress)?;
        let (values, slopes) = diagonal.into_iter().map(|entry| (entry.value, entry.slope)).unzip();
        Ok((Diagonal::exact(values), Estimates::exact(slopes)))
    }

    fn rebalanced(self: Box<Self>, _progress: &Progress) -> Result<Box<dyn Solver>, SolveError> {
        Ok(self)
    }

    fn entries_on_arcs(&self, progress: &Progress) -> Result<Selected<'_, f64>, SolveError> {
        let pattern = &self.layout.weights.pattern;
        let mut back = vec![0.0; pattern.entries()];
        let diagonal = self.layout.diagonal(self, Some(&mut back), progress)?;
        Ok(Selected { pattern, diagonal, back })
    }

    fn determinant(&self) -> Option<Product> {
        Some(self.pivots.iter().fold(self.core_determinant, |product, &pivot| product * pivot))
    }

    fn on_arcs(&self, mass: &[f64], progress: &Progress) -> Result<Selected<'_, Dual>, SolveError> {
        let pattern = &self.layout.weights.pattern;
        let mut back = vec![Dual::default(); pattern.entries()];
        let diagonal = self.layout.diagonals(self, mass, Some(&mut back), progress)?;
        Ok(Selected { pattern, diagonal, back })
    }
}

/// Splits `rows` into `parts` runs of nearly equal length, or fewer if there are few rows.
fn runs(rows: Range<usize>, parts: usize) -> impl Iterator<Item = Range<usize>> {
    let length = rows.len().div_ceil(parts).max(1);
    pieces(rows, length)
}
