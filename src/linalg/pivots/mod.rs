//! Single sparse pivots and then one dense core: the layout for small worlds.
//!
//! Social, mail and web graphs shed most of their nodes cheaply and leave a tightly knit core.
//! Arcs in and out are kept apart, which keeps that core small where few arcs are returned.
//!
//! With positions in elimination order, A = (I − L)·diag(pivots, core)·(I − U).

mod bitsets;
mod derivative;
mod diagonal;
mod factor;
mod lists;
mod order;
mod solve;

use std::ops::Range;

use nalgebra::DMatrix;

use super::Cost;
use super::dense::{inverse_flops, inverse_workspace};
use super::sparse::{Pattern, Permutation, Weights};

pub(super) use order::order;

/// The symbolic phase.
#[derive(Debug)]
pub(super) struct Layout {
    pub(super) order: Permutation,
    weights: Weights,
    /// For every row, the sparse pivots that it has arcs to when they are eliminated.
    lower: Pattern,
    /// For every sparse pivot, where its arcs lead when it is eliminated.
    upper: Pattern,
}

/// The numbers for one ground, laid out like the patterns of a [`Layout`].
#[derive(Debug)]
pub(super) struct Factors {
    /// l_ik = w_ik / p_k
    lower: Vec<f64>,
    /// u_kj = w_kj / p_k
    upper: Vec<f64>,
    pivots: Vec<f64>,
    /// Y = Zᵀ on the core.
    core: DMatrix<f64>,
}

/// A scattered multiply-add takes about as long as this many operations in a dense product.
const SCATTER_FLOPS: f64 = 40.0;
/// The same for one lane of a block that is swept through a sparse factor.
const SWEEP_FLOPS: usize = 8;

impl Layout {
    fn size(&self) -> usize {
        self.weights.size()
    }

    /// The number of sparse pivots, which is also the core's first position.
    fn sparse(&self) -> usize {
        self.upper.rows()
    }

    fn core(&self) -> Range<usize> {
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

    pub(super) fn cost(&self) -> Cost {
        let (size, core) = (self.size() as f64, self.core().len() as f64);
        let entries = (self.lower.entries() + self.upper.entries()) as f64;
        let threads = rayon::current_num_threads() as f64;
        let shared = threads * (2.0 * self.upper.entries() as f64 + 3.0 * size);
        let panels = threads * 4.0 * core * diagonal::panel_rows(self.core().len()) as f64;
        let inverting = inverse_workspace(self.core().len()) as f64;
        let weighing = if self.forms_core_mass() {
            core * core
        } else {
            threads * diagonal::LANES as f64 * size
        };
        Cost {
            factor_flops: inverse_flops(self.core().len())
                + SCATTER_FLOPS * self.updates(0..self.size()) as f64,
            solve_flops: 2.0 * core * core + 8.0 * entries + 8.0 * size,
            plan_bytes: 4.0 * entries + 12.0 * self.weights.pattern.entries() as f64 + 32.0 * size,
            factor_bytes: 8.0 * (core * core + entries + size),
            work_bytes: 8.0 * inverting.max(shared + panels / 4.0),
            squares_bytes: 8.0 * (weighing + 2.0 * entries + shared + panels),
        }
    }
}

/// Splits `rows` into `parts` runs of nearly equal length, or fewer if there are few rows.
fn runs(rows: Range<usize>, parts: usize) -> impl Iterator<Item = Range<usize>> + Clone {
    let length = rows.len().div_ceil(parts).max(1);
    rows.clone().step_by(length).map(move |start| start..rows.end.min(start + length))
}
