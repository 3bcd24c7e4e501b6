//! Matrix products, split across threads and into pieces short enough to cancel.

use nalgebra::{DMatrix, DMatrixView, DMatrixViewMut};

use crate::progress::{Cancelled, Progress};

/// Below this many operations, handing half to another thread costs more than it saves.
const SHARED_FLOPS: u64 = 1 << 22;
/// The longest side of a tile of the result, and the depth that a tile advances between checks.
const TILE: usize = 2048;
const SLAB: usize = 256;

pub(in crate::linalg) fn product_flops(rows: usize, depth: usize, columns: usize) -> u64 {
    2 * rows as u64 * depth as u64 * columns as u64
}

/// a·b
pub(crate) fn multiply(
    a: &DMatrix<f64>,
    b: &DMatrix<f64>,
    progress: &Progress,
) -> Result<DMatrix<f64>, Cancelled> {
    let mut result = super::zeros(a.nrows(), b.ncols());
    product(result.as_view_mut(), a.as_view(), b.as_view(), progress)?;
    Ok(result)
}

/// target += a·b
pub(in crate::linalg) fn add_to(
    target: &mut DMatrix<f64>,
    a: &DMatrix<f64>,
    b: &DMatrix<f64>,
    progress: &Progress,
) -> Result<(), Cancelled> {
    add_product(target.as_view_mut(), a.as_view(), b.as_view(), progress)
}

/// target ← a·b, on parts of matrices.
pub(super) fn product(
    target: DMatrixViewMut<f64>,
    a: DMatrixView<f64>,
    b: DMatrixView<f64>,
    progress: &Progress,
) -> Result<(), Cancelled> {
    in_tiles(target, a, b, 0.0, rayon::current_num_threads(), progress)
}

/// target += a·b, on parts of matrices.
pub(super) fn add_product(
    target: DMatrixViewMut<f64>,
    a: DMatrixView<f64>,
    b: DMatrixView<f64>,
    progress: &Progress,
) -> Result<(), Cancelled> {
    in_tiles(target, a, b, 1.0, rayon::current_num_threads(), progress)
}

/// target ← a·b + kept·target. Only the result is split, so each of its entries is summed in the
/// same order however many threads there are.
fn in_tiles(
    mut target: DMatrixViewMut<f64>,
    a: DMatrixView<f64>,
    b: DMatrixView<f64>,
    kept: f64,
    threads: usize,
    progress: &Progress,
) -> Result<(), Cancelled> {
    let ((rows, columns), depth) = (target.shape(), a.ncols());
    let flops = product_flops(rows, depth, columns);
    let longest = rows.max(columns);
    if flops < SHARED_FLOPS {
        target.gemm(1.0, &a, &b, kept);
        return progress.advance(flops);
    }
    if longest <= TILE && (threads < 2 || longest < 32) {
        for start in (0..depth).step_by(SLAB) {
            let slab = SLAB.min(depth - start);
            let kept = if start == 0 { kept } else { 1.0 };
            target.gemm(1.0, &a.columns(start, slab), &b.rows(start, slab), kept);
            progress.advance(product_flops(rows, slab, columns))?;
        }
        return Ok(());
    }
    let half = (longest / 2).next_multiple_of(8);
    let [first, second] = if columns >= rows {
        let (left, right) = target.columns_range_pair_mut(..half, half..);
        [(left, a, b.columns_range(..half)), (right, a, b.columns_range(half..))]
    } else {
        let (top, bottom) = target.rows_range_pair_mut(..half, half..);
        [(top, a.rows_range(..half), b), (bottom, a.rows_range(half..), b)]
    };
    let tile = |(target, a, b)| in_tiles(target, a, b, kept, threads.div_ceil(2), progress);
    let (first, second) = rayon::join(|| tile(first), || tile(second));
    first.and(second)
}
