//! The sparse pivots alone, for a solver that keeps the core sparse and deals with it itself.

use std::mem::take;
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::diagonal::Sweep;
use super::solve::{into_core, out_of_core};
use super::{PivotFactors, PivotLayout, runs};
use crate::linalg::dense::zeros;
use crate::linalg::{Product, Side, Weights};
use crate::progress::{Cancelled, Progress};

/// The core's rows are reduced in runs of this many. Each run is one task for a thread.
const RUN: usize = 1 << 13;

/// Factors with no dense core.
#[derive(Debug)]
pub(in crate::linalg) struct Peeled(PivotFactors);

impl PivotLayout {
    /// The entries of both sparse factors.
    pub(in crate::linalg) fn sparse_entries(&self) -> usize {
        self.lower.entries() + self.upper.entries()
    }

    /// The arcs that are left on the core, if each that a pivot adds is a new one.
    pub(in crate::linalg) fn most_core_arcs(&self) -> usize {
        let on_core =
            |columns: &[u32]| columns.iter().filter(|&&it| it as usize >= self.sparse()).count();
        let from_pivot: Vec<usize> =
            (0..self.sparse()).map(|it| on_core(self.upper.row(it))).collect();
        let in_row = |row: usize| {
            let added: usize =
                self.lower.row(row).iter().map(|&pivot| from_pivot[pivot as usize]).sum();
            (on_core(self.weights.pattern.row(row)) + added).min(self.core().len())
        };
        self.core().map(in_row).sum()
    }

    /// Eliminates the sparse pivots. Returns them, with the core's weights and leaks.
    pub(in crate::linalg) fn peel(
        self: Arc<Self>,
        grounded: &[bool],
        progress: &Progress,
    ) -> Result<(Peeled, Weights, Vec<f64>), Cancelled> {
        let (mut lower, done) = self.sparse_rows(grounded, progress)?;
        let reduce_run = |work: &mut Vec<f64>, rows: Range<usize>| {
            let (mut multipliers, mut arcs, mut leaks) =
                (Vec::new(), Weights::default(), Vec::new());
            for row in rows {
                let start = multipliers.len();
                multipliers.resize(start + self.lower.span(row).len(), 0.0);
                leaks.push(self.reduce(row, grounded, &done, work, &mut multipliers[start..]));
                let through_pivots =
                    self.lower.row(row).iter().flat_map(|&it| self.upper.row(it as usize));
                let touched = self.weights.pattern.row(row).iter().chain(through_pivots);
                let entries =
                    touched.map(|&column| (column as usize, take(&mut work[column as usize])));
                arcs.push_row(
                    entries
                        .filter(|it| it.1 != 0.0)
                        .map(|(it, weight)| (it - self.sparse(), weight)),
                );
            }
            progress.advance(multipliers.len() as u64).map(|()| (multipliers, arcs, leaks))
        };
        let runs: Vec<_> = runs(self.core(), self.core().len().div_ceil(RUN)).collect();
        let reduced = runs.into_par_iter().map_init(|| vec![0.0; self.size()], reduce_run);
        let reduced: Vec<_> = reduced.collect::<Result<_, Cancelled>>()?;

        lower.truncate(self.lower.span_of(&self.core()).start);
        let mut arcs =
            Weights::with_capacity(reduced.iter().map(|it| it.1.pattern.entries()).sum());
        let mut leaks = Vec::with_capacity(self.core().len());
        for (multipliers, run, run_leaks) in reduced {
            lower.extend(multipliers);
            (0..run.size()).for_each(|row| arcs.push_row(run.row(row)));
            leaks.extend(run_leaks);
        }
        let (upper, pivots, core) = (done.upper, done.pivots, zeros(0, 0));
        Ok((
            Peeled(PivotFactors {
                layout: self,
                lower,
                upper,
                pivots,
                core,
                core_determinant: Product::ONE,
            }),
            arcs,
            leaks,
        ))
    }
}

impl Peeled {
    /// The first half of a solve, which leaves the core's right-hand side on the core.
    pub(in crate::linalg) fn to_core<const W: usize>(&self, side: Side, x: &mut [[f64; W]]) {
        into_core(&self.0, side, x);
    }

    /// The second half, once the core has been solved.
    pub(in crate::linalg) fn out_of_core<const W: usize>(&self, side: Side, x: &mut [[f64; W]]) {
        out_of_core(&self.0, side, x);
    }

    /// x ← E·x or Fᵀ·x: what its entries on the core make of the rest.
    pub(in crate::linalg) fn lift<const W: usize>(&self, side: Side, x: &mut [[f64; W]]) {
        x[..self.0.layout.sparse()].fill([0.0; W]);
        self.out_of_core(side, x);
    }

    /// diag Z, if each column i of the core's inverse had only the entries that `core_column` lists.
    pub(in crate::linalg) fn diagonal<I: Iterator<Item = (usize, f64)>>(
        &self,
        core_column: impl Fn(usize) -> I,
        progress: &Progress,
    ) -> Result<Vec<f64>, Cancelled> {
        let PivotFactors { layout, lower, upper, pivots, .. } = &self.0;
        let reciprocals: Vec<f64> = pivots.iter().map(|pivot| pivot.recip()).collect();
        Sweep { layout, lower, upper, progress: &progress.silent() }
            .with_sparse_core(&reciprocals, core_column)
    }

    /// diag (Z·M·Z) with the core as the ground.
    pub(in crate::linalg) fn squares(
        &self,
        mass: &[f64],
        progress: &Progress,
    ) -> Result<Vec<f64>, Cancelled> {
        let (layout, progress) = (&*self.0.layout, &progress.silent());
        let derivative = layout.derivative(&self.0, mass, progress)?;
        let sweep = Sweep { layout, lower: &derivative.lower, upper: &derivative.upper, progress };
        let diagonal = sweep.with_sparse_core(&derivative.reciprocals, |_| std::iter::empty())?;
        Ok(diagonal.into_iter().map(|entry| entry.slope).collect())
    }
}
