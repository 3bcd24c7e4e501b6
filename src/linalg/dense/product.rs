//! Matrix products, shared among the threads. Each takes whole matrices or parts of them.

use nalgebra::{DMatrix, DMatrixView, DMatrixViewMut};

use super::kernel::{Old, Product, on_this_thread, product_flops};
use crate::progress::{Cancelled, Progress};

/// Below this many operations, handing half to another thread costs more than it saves.
const SHARED_FLOPS: u64 = 1 << 22;
/// A result with a side longer than this is split even where one thread was meant to compute it, so
/// that a thread that falls idle can take a part.
const LONGEST_SIDE: usize = 2048;
/// A result whose sides are both shorter than this is never split, since its halves would be
/// thinner than a few tiles.
const SHORT_SIDE: usize = 32;

/// a·b
pub(crate) fn multiply<'a>(
    a: impl Into<DMatrixView<'a, f64>>,
    b: impl Into<DMatrixView<'a, f64>>,
    progress: &Progress,
) -> Result<DMatrix<f64>, Cancelled> {
    let (a, b) = (a.into(), b.into());
    let mut result = super::zeros(a.nrows(), b.ncols());
    set_product(&mut result, a, b, progress)?;
    Ok(result)
}

/// target ← a·b
pub(in crate::linalg) fn set_product<'a>(
    target: impl Into<DMatrixViewMut<'a, f64>>,
    a: impl Into<DMatrixView<'a, f64>>,
    b: impl Into<DMatrixView<'a, f64>>,
    progress: &Progress,
) -> Result<(), Cancelled> {
    let product = Product { target: target.into(), a: a.into(), b: b.into(), old: Old::Replaced };
    on_threads(product, rayon::current_num_threads(), progress)
}

/// target += a·b
pub(in crate::linalg) fn add_product<'a>(
    target: impl Into<DMatrixViewMut<'a, f64>>,
    a: impl Into<DMatrixView<'a, f64>>,
    b: impl Into<DMatrixView<'a, f64>>,
    progress: &Progress,
) -> Result<(), Cancelled> {
    let product = Product { target: target.into(), a: a.into(), b: b.into(), old: Old::AddedTo };
    on_threads(product, rayon::current_num_threads(), progress)
}

/// Only the result is split, so each of its entries is summed in the same order however many
/// threads there are.
fn on_threads(product: Product, threads: usize, progress: &Progress) -> Result<(), Cancelled> {
    let (rows, columns) = product.target.shape();
    let longest = rows.max(columns);
    if product_flops(rows, product.a.ncols(), columns) < SHARED_FLOPS
        || longest < SHORT_SIDE
        || (longest <= LONGEST_SIDE && threads < 2)
    {
        return on_this_thread(product, progress);
    }
    let Product { mut target, a, b, old } = product;
    let half = (longest / 2).next_multiple_of(8);
    let [first, second] = if columns >= rows {
        let (left, right) = target.columns_range_pair_mut(..half, half..);
        [(left, a, b.columns_range(..half)), (right, a, b.columns_range(half..))]
    } else {
        let (top, bottom) = target.rows_range_pair_mut(..half, half..);
        [(top, a.rows_range(..half), b), (bottom, a.rows_range(half..), b)]
    };
    let part =
        |(target, a, b)| on_threads(Product { target, a, b, old }, threads.div_ceil(2), progress);
    let (first, second) = rayon::join(|| part(first), || part(second));
    first.and(second)
}
