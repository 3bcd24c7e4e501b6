//! Selected inversion (Erisman and Tinney): the diagonal of Z, and of Z′, without either matrix.
//!
//! Y = Zᵀ is needed only on the factors' own pattern. Rows are visited last to first, and for
//! each earlier pivot k that row i has an arc to:
//!
//! ```text
//! Y_ik = Σ_j Y_ij·u_kj      Y_kj += l_ik·Y_ij      Y_kk += l_ik·Y_ik      from Y_kk = 1/p_k
//! ```

use std::ops::{AddAssign, Mul, Range};

use nalgebra::{DMatrix, DMatrixView};
use rayon::prelude::*;

use super::solve::times_core_mass;
use super::{PivotFactors, PivotLayout, SCATTER_FLOPS, runs};
use crate::linalg::dense::{column_mut, multiply, product_flops, zeros};
use crate::linalg::rows::AlignedRows;
use crate::linalg::{Dual, LANES, Real};
use crate::progress::{Cancelled, Progress};

/// A plain number, or one with its derivative.
pub(super) trait Number:
    Copy + Default + Send + Sync + AddAssign + Mul<Output = Self>
{
}
impl Number for f64 {}
impl<T: Real> Number for Dual<T> {}

/// A panel has up to this many blocks' worth of rows. More would not speed its products.
const PANEL_BLOCKS: usize = 47;

/// The core's rows in the runs that a thread takes at a time. Rows differ in their work, so each
/// thread gets several, from all over.
pub(super) fn panels(core: usize) -> impl Iterator<Item = Range<usize>> {
    let (blocks, threads) = (core.div_ceil(LANES), rayon::current_num_threads());
    let count =
        blocks.div_ceil(PANEL_BLOCKS).max(3 * threads).next_multiple_of(threads).min(blocks);
    let start = move |panel: usize| core.min(panel * blocks / count * LANES);
    (0..count).map(move |panel| start(panel)..start(panel + 1))
}

impl PivotLayout {
    /// diag Z, by position. `on_arcs` gets Y on the pattern of the weights.
    pub(super) fn diagonal(
        &self,
        factors: &PivotFactors,
        on_arcs: Option<&mut [f64]>,
        progress: &Progress,
    ) -> Result<Vec<f64>, Cancelled> {
        progress.begin("Inverting on the pattern", self.sweep_flops())?;
        let reciprocals: Vec<f64> = factors.pivots.iter().map(|pivot| 1.0 / pivot).collect();
        let sweep = Sweep { layout: self, lower: &factors.lower, upper: &factors.upper, progress };
        sweep.run(&reciprocals, on_arcs, |rows| {
            let values = factors.core.rows_range(rows);
            Ok(move |row, column| values[(row, column)])
        })
    }

    /// diag Z with diag Z′, by position. `on_arcs` gets Y with Y′ on the pattern of the weights.
    pub(super) fn diagonals(
        &self,
        factors: &PivotFactors,
        mass: &[f64],
        on_arcs: Option<&mut [Dual]>,
        progress: &Progress,
    ) -> Result<Vec<Dual>, Cancelled> {
        let derivative = self.derivative(factors, mass, progress)?;
        let core = self.core().len();
        progress.begin(
            if on_arcs.is_some() { "Weighing every arc" } else { "Finding every node's gain" },
            product_flops(core, core, core) + self.sweep_flops(),
        )?;
        let sweep =
            Sweep { layout: self, lower: &derivative.lower, upper: &derivative.upper, progress };
        sweep.run(&derivative.reciprocals, on_arcs, |rows| {
            // Y′ = Y·Nᵀ·Y, a panel at a time.
            let values = factors.core.rows_range(rows);
            let weighed = match &derivative.core {
                Some(formed) => multiply(values, formed, &progress.silent())?,
                None => self.weigh(factors, mass, values, progress)?,
            };
            let slopes = multiply(&weighed, &factors.core, progress)?;
            Ok(move |row, column| Dual {
                value: values[(row, column)],
                slope: slopes[(row, column)],
            })
        })
    }

    /// panel·Nᵀ, a few rows at a time.
    fn weigh(
        &self,
        factors: &PivotFactors,
        mass: &[f64],
        panel: DMatrixView<f64>,
        progress: &Progress,
    ) -> Result<DMatrix<f64>, Cancelled> {
        let (mut result, mut x) =
            (zeros(panel.nrows(), panel.ncols()), AlignedRows::<LANES>::zeros(self.size()));
        for rows in runs(0..panel.nrows(), panel.nrows().div_ceil(LANES)) {
            progress.check()?;
            for (index, lanes) in x[self.core()].iter_mut().enumerate() {
                *lanes = [0.0; LANES];
                lanes[..rows.len()].copy_from_slice(&panel.column(index).as_slice()[rows.clone()]);
            }
            times_core_mass(self, factors, mass, &mut x);
            for (index, lanes) in x[self.core()].iter().enumerate() {
                column_mut(&mut result, index)[rows.clone()].copy_from_slice(&lanes[..rows.len()]);
            }
        }
        Ok(result)
    }

    fn sweep_flops(&self) -> u64 {
        SCATTER_FLOPS as u64 * self.updates(0..self.size())
    }
}

pub(super) struct Sweep<'a, T> {
    pub(super) layout: &'a PivotLayout,
    pub(super) lower: &'a [T],
    pub(super) upper: &'a [T],
    pub(super) progress: &'a Progress,
}

/// The entries of Y that rows add to: on the pattern of U, and on the diagonal.
struct Sums<T> {
    upper: Vec<T>,
    diagonal: Vec<T>,
}

impl<T: Number> Sums<T> {
    fn zeros(layout: &PivotLayout) -> Self {
        Self {
            upper: vec![T::default(); layout.upper.entries()],
            diagonal: vec![T::default(); layout.size()],
        }
    }
}

impl<T: Number> Sweep<'_, T> {
    /// The diagonal. `core_panel` gives consecutive rows of Y on the core, as a function from a row
    /// among them and a column to the entry.
    fn run<Panel: Fn(usize, usize) -> T>(
        &self,
        reciprocals: &[T],
        mut on_arcs: Option<&mut [T]>,
        core_panel: impl Fn(Range<usize>) -> Result<Panel, Cancelled> + Sync,
    ) -> Result<Vec<T>, Cancelled> {
        let (layout, threads) = (self.layout, rayon::current_num_threads());
        let mut by_thread: Vec<Vec<_>> = (0..threads).map(|_| Vec::new()).collect();
        let mut take_arcs_of = |rows: Range<usize>| {
            let count = layout.weights.pattern.span_of(&rows).len();
            on_arcs.as_mut().and_then(|rest| rest.split_off_mut(..count))
        };
        let sparse_arcs = take_arcs_of(0..layout.sparse());
        for (index, rows) in panels(layout.core().len()).enumerate() {
            let arcs = take_arcs_of(layout.sparse() + rows.start..layout.sparse() + rows.end);
            by_thread[index % threads].push((rows, arcs));
        }
        by_thread.retain(|own| !own.is_empty());
        // The core's rows are known from the start, so each thread sweeps its own into its own sums.
        let shares = by_thread.into_par_iter().map(|own| {
            let mut sums = Sums::zeros(layout);
            let mut work = vec![T::default(); layout.size()];
            for (rows, mut arcs) in own {
                let (panel, first) = (core_panel(rows.clone())?, layout.sparse() + rows.start);
                for row in first..first + rows.len() {
                    for (column, entry) in work[layout.core()].iter_mut().enumerate() {
                        *entry = panel(row - first, column);
                    }
                    sums.diagonal[row] = work[row];
                    self.pass_back(row, &mut work, &mut sums)?;
                    self.keep(row, &work, first, &mut arcs);
                }
            }
            Ok(sums)
        });
        let mut shares: Vec<Sums<T>> = shares.collect::<Result<_, Cancelled>>()?;
        let mut sums = shares.pop().expect("the core is never empty");
        for share in shares {
            add(&mut sums.upper, &share.upper);
            add(&mut sums.diagonal, &share.diagonal);
        }
        self.through_sparse_rows(sums, reciprocals, sparse_arcs)
    }

    /// The diagonal, where `core_row` lists the few entries that a row of Y has on the core.
    pub(super) fn with_sparse_core<I: Iterator<Item = (usize, T)>>(
        &self,
        reciprocals: &[T],
        core_row: impl Fn(usize) -> I,
    ) -> Result<Vec<T>, Cancelled> {
        let (layout, zero) = (self.layout, T::default());
        let mut work = vec![zero; layout.size()];
        let mut sums = Sums::zeros(layout);
        for (place, row) in layout.core().enumerate() {
            core_row(place).for_each(|(column, entry)| work[layout.sparse() + column] = entry);
            sums.diagonal[row] = work[row];
            self.pass_back(row, &mut work, &mut sums)?;
            core_row(place).for_each(|(column, _)| work[layout.sparse() + column] = zero);
        }
        self.through_sparse_rows(sums, reciprocals, None)
    }

    /// The diagonal, where the core is empty. `on_arcs` gets Y on the pattern of the weights.
    pub(super) fn without_core(
        &self,
        reciprocals: &[T],
        on_arcs: &mut [T],
    ) -> Result<Vec<T>, Cancelled> {
        self.through_sparse_rows(Sums::zeros(self.layout), reciprocals, Some(on_arcs))
    }

    /// Completes the `sums` that the core's rows have begun.
    fn through_sparse_rows(
        &self,
        mut sums: Sums<T>,
        reciprocals: &[T],
        mut sparse_arcs: Option<&mut [T]>,
    ) -> Result<Vec<T>, Cancelled> {
        let layout = self.layout;
        add(&mut sums.diagonal, reciprocals);
        let mut work = vec![T::default(); layout.size()];
        for row in (0..layout.sparse()).rev() {
            layout.upper.with(&sums.upper, row).for_each(|(column, entry)| work[column] = entry);
            work[row] = sums.diagonal[row];
            self.pass_back(row, &mut work, &mut sums)?;
            self.keep(row, &work, 0, &mut sparse_arcs);
        }
        Ok(sums.diagonal)
    }

    /// Copies a completed row's entries on its arcs, if they are wanted. `kept` starts at row `first`.
    fn keep(&self, row: usize, work: &[T], first: usize, kept: &mut Option<&mut [T]>) {
        let (pattern, Some(kept)) = (&self.layout.weights.pattern, kept) else { return };
        let own = &mut kept[pattern.span_of(&(first..row)).len()..];
        own.iter_mut().zip(pattern.row(row)).for_each(|(kept, &to)| *kept = work[to as usize]);
    }

    /// Completes a row of Y in `work`, from its diagonal leftwards, and adds its share to earlier rows.
    fn pass_back(&self, row: usize, work: &mut [T], sums: &mut Sums<T>) -> Result<(), Cancelled> {
        let mut updates = 0;
        for (pivot, multiplier) in self.layout.lower.with(self.lower, row).rev() {
            let pivot_row = &mut sums.upper[self.layout.upper.span(pivot)];
            let mut entry = T::default();
            for ((column, share), sum) in
                self.layout.upper.with(self.upper, pivot).zip(&mut *pivot_row)
            {
                entry += work[column] * share;
                *sum += multiplier * work[column];
            }
            work[pivot] = entry;
            sums.diagonal[pivot] += multiplier * entry;
            updates += pivot_row.len() as u64;
        }
        self.progress.advance(SCATTER_FLOPS as u64 * updates)
    }
}

fn add<T: Number>(target: &mut [T], source: &[T]) {
    target.iter_mut().zip(source).for_each(|(entry, &term)| *entry += term);
}
