//! The numeric factorisation, one row at a time.

use std::mem::take;
use std::ops::Range;
use std::sync::Arc;

use nalgebra::DMatrix;
use rayon::prelude::*;

use super::{PivotFactors, PivotLayout, runs};
use crate::linalg::dense::{inverse_flops, invert, zeros};
use crate::progress::{Cancelled, Progress};

/// What the pivots eliminated so far pass on to later rows.
pub(super) struct EarlierPivots {
    pub(super) upper: Vec<f64>,
    pub(super) pivots: Vec<f64>,
    leaks: Vec<f64>,
}

impl PivotLayout {
    pub(super) fn factor(
        self: Arc<Self>,
        grounded: &[bool],
        progress: &Progress,
    ) -> Result<PivotFactors, Cancelled> {
        let (mut lower, done) = self.sparse_rows(grounded, progress)?;
        let (mut core, mut leaks) = self.core_rows(grounded, &done, &mut lower, progress)?;
        progress.begin("Inverting the dense core", inverse_flops(leaks.len()) as u64)?;
        let core_determinant = invert(&mut core, &mut leaks, progress)?;
        Ok(PivotFactors {
            layout: self,
            lower,
            upper: done.upper,
            pivots: done.pivots,
            core,
            core_determinant,
        })
    }

    /// Eliminates the sparse pivots among themselves. The core's rows of L are still zero.
    pub(super) fn sparse_rows(
        &self,
        grounded: &[bool],
        progress: &Progress,
    ) -> Result<(Vec<f64>, EarlierPivots), Cancelled> {
        progress.begin("Eliminating sparse nodes", self.lower.entries() as u64)?;
        let mut lower = vec![0.0; self.lower.entries()];
        let mut done = EarlierPivots {
            upper: vec![0.0; self.upper.entries()],
            pivots: Vec::new(),
            leaks: Vec::new(),
        };
        let mut work = vec![0.0; self.size()];
        for row in 0..self.sparse() {
            let leak =
                self.reduce(row, grounded, &done, &mut work, &mut lower[self.lower.span(row)]);
            let targets = self.upper.row(row).iter().map(|&target| target as usize);
            let pivot = leak + targets.clone().map(|target| work[target]).sum::<f64>();
            for (share, target) in done.upper[self.upper.span(row)].iter_mut().zip(targets) {
                *share = take(&mut work[target]) / pivot;
            }
            done.pivots.push(pivot);
            done.leaks.push(leak);
            progress.advance(self.lower.span(row).len() as u64)?;
        }

        Ok((lower, done))
    }

    /// Passes a row's arcs through the earlier pivots k, in order:
    ///
    /// ```text
    /// l_ik = w_ik / p_k      w_ij += w_ik·u_kj      ε_i += l_ik·ε_k
    /// ```
    ///
    /// Leaves the weights that remain in `work`, which was zero, and returns the leak ε_i.
    pub(super) fn reduce(
        &self,
        row: usize,
        grounded: &[bool],
        done: &EarlierPivots,
        work: &mut [f64],
        lower: &mut [f64],
    ) -> f64 {
        self.weights.live_row(row, grounded).for_each(|(target, weight)| work[target] = weight);
        let mut leak = self.weights.leak(row, grounded);
        for (multiplier, pivot) in
            lower.iter_mut().zip(self.lower.row(row).iter().map(|&pivot| pivot as usize))
        {
            let weight = take(&mut work[pivot]);
            *multiplier = weight / done.pivots[pivot];
            leak += *multiplier * done.leaks[pivot];
            for (target, share) in self.upper.with(&done.upper, pivot) {
                work[target] += weight * share;
            }
        }
        // What comes back to the row is left out, which is why no pivot needs a subtraction.
        work[row] = 0.0;
        leak
    }

    /// Reduces the core's rows, which do not depend on each other, on all threads. Returns their
    /// weights, as columns, and their leaks.
    fn core_rows(
        &self,
        grounded: &[bool],
        done: &EarlierPivots,
        lower: &mut [f64],
        progress: &Progress,
    ) -> Result<(DMatrix<f64>, Vec<f64>), Cancelled> {
        let size = self.core().len();
        let mut core = zeros(size, size);
        let (mut columns, mut lower) =
            (core.as_mut_slice(), &mut lower[self.lower.span_of(&self.core())]);
        let share = |rows: Range<usize>| {
            let own_columns =
                columns.split_off_mut(..rows.len() * size).expect("the runs tile the core");
            let own_lower = lower
                .split_off_mut(..self.lower.span_of(&rows).len())
                .expect("the runs tile the core");
            (rows, own_columns, own_lower)
        };
        let shares: Vec<_> =
            runs(self.core(), 8 * rayon::current_num_threads()).map(share).collect();
        let leaks = shares.into_par_iter().map(|(rows, columns, lower)| {
            let (mut work, first) = (vec![0.0; self.size()], self.lower.span_of(&rows).start);
            let each = rows.zip(columns.chunks_mut(size)).map(|(row, column)| {
                let span = self.lower.span(row);
                let leak = self.reduce(
                    row,
                    grounded,
                    done,
                    &mut work,
                    &mut lower[span.start - first..span.end - first],
                );
                column.copy_from_slice(&work[self.core()]);
                work[self.core()].fill(0.0);
                progress.advance(span.len() as u64).map(|()| leak)
            });
            each.collect::<Result<Vec<f64>, Cancelled>>()
        });
        let leaks: Vec<Vec<f64>> = leaks.collect::<Result<_, _>>()?;
        Ok((core, leaks.into_iter().flatten().collect()))
    }
}
