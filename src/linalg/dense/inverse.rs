//! The inverse of a dense block, from products of nonnegative matrices alone.

use nalgebra::{DMatrix, DMatrixViewMut};

use super::product::{add_product, set_product};
use crate::linalg::Product;
use crate::linalg::lanes::{add_scaled, dot, sum, vectorised};
use crate::progress::{Cancelled, Progress};

/// A block of up to this many rows is inverted by Gauss-Jordan elimination. It fits in the first-
/// level cache, and is too small for matrix products to pay.
const SWEPT: usize = 32;

pub(in crate::linalg) fn inverse_flops(size: usize) -> f64 {
    2.0 * (size as f64).powi(3)
}

/// The longest chain of pivots in [`invert`], along which rounding can build up. Halving lengthens it
/// only by a logarithm, which is left out.
pub(in crate::linalg) fn inverse_chain(size: usize) -> usize {
    size.min(SWEPT)
}

/// How many `f64` of scratch space [`invert`] allocates.
pub(in crate::linalg) fn inverse_workspace(size: usize) -> usize {
    if size <= SWEPT { 0 } else { first_half(size) * (size - first_half(size)) }
}

fn first_half(size: usize) -> usize {
    (size / 2).next_multiple_of(8)
}

/// Replaces a block of weights by the inverse of (its column sums + `leak`) − weights.
/// The diagonal of the weights is ignored. Returns the determinant of the matrix that was inverted.
pub(in crate::linalg) fn invert(
    block: &mut DMatrix<f64>,
    leak: &mut [f64],
    progress: &Progress,
) -> Result<Product, Cancelled> {
    let mut scratch = vec![0.0; inverse_workspace(block.nrows())];
    by_halves(block.as_view_mut(), leak, &mut scratch, progress)
}

/// For weights [[a, b], [c, d]] and leaks (ε₁, ε₂):
///
/// ```text
/// a ← inverse(a, ε₁ + 1ᵀc)      U = a·b      V = c·a
/// d ← inverse(d + c·U, ε₂ + ε₁ᵀU)
/// b ← U·d      c ← d·V      a ← a + b·V
/// ```
fn by_halves(
    mut block: DMatrixViewMut<f64>,
    leak: &mut [f64],
    scratch: &mut [f64],
    progress: &Progress,
) -> Result<Product, Cancelled> {
    let size = block.nrows();
    if size <= SWEPT {
        let determinant = match size {
            0..=8 => sweep::<8>(&mut block, leak),
            9..=16 => sweep::<16>(&mut block, leak),
            _ => sweep::<SWEPT>(&mut block, leak),
        };
        progress.advance(inverse_flops(size) as u64)?;
        return Ok(determinant);
    }
    let (half, rest) = (first_half(size), size - first_half(size));
    let (mut left, mut right) = block.columns_range_pair_mut(..half, half..);
    let (mut a, mut c) = left.rows_range_pair_mut(..half, half..);
    let (mut b, mut d) = right.rows_range_pair_mut(..half, half..);
    let (leak_1, leak_2) = leak.split_at_mut(half);

    let mut leak_of_a: Vec<f64> =
        (0..half).map(|j| leak_1[j] + sum(c.column(j).as_slice())).collect();
    let of_first = by_halves(a.as_view_mut(), &mut leak_of_a, scratch, progress)?;

    let mut u = DMatrixViewMut::from_slice(scratch, half, rest);
    set_product(&mut u, &a, &b, progress)?;
    add_product(&mut d, &c, &u, progress)?;
    for (j, leak) in leak_2.iter_mut().enumerate() {
        *leak += dot(leak_1, u.column(j).as_slice());
    }
    b.copy_from(&u);
    let mut v = DMatrixViewMut::from_slice(scratch, rest, half);
    set_product(&mut v, &c, &a, progress)?;
    c.copy_from(&v);

    let of_second = by_halves(d.as_view_mut(), leak_2, scratch, progress)?;

    let mut new_b = DMatrixViewMut::from_slice(scratch, half, rest);
    set_product(&mut new_b, &b, &d, progress)?;
    add_product(&mut a, &new_b, &c, progress)?;
    b.copy_from(&new_b);
    let mut new_c = DMatrixViewMut::from_slice(scratch, rest, half);
    set_product(&mut new_c, &d, &c, progress)?;
    c.copy_from(&new_c);
    Ok(of_first * of_second)
}

vectorised! {
    /// Gauss-Jordan on a block of at most `N` nodes. With the first k swept, the block holds
    /// [[inverse, U], [V, weights of the rest]], and each sweep moves one node across.
    fn sweep<const N: usize>(block: &mut DMatrixViewMut<f64>, leak: &mut [f64]) -> Product {
        let size = block.nrows();
        let mut columns = [[0.0; N]; N];
        for (j, column) in columns[..size].iter_mut().enumerate() {
            column[..size].copy_from_slice(block.column(j).as_slice());
        }
        let mut determinant = Product::ONE;
        for k in 0..size {
            let pivot = leak[k] + columns[k][k + 1..size].iter().sum::<f64>();
            determinant = determinant * pivot;
            let reciprocal = 1.0 / pivot;
            let mut share = columns[k].map(|weight| weight * reciprocal);
            share[k] = reciprocal;
            let lost = leak[k] * reciprocal;
            for (column, leak) in columns[..size].iter_mut().zip(&mut *leak) {
                let into_k = column[k];
                add_scaled(column, into_k, &share);
                column[k] = into_k * reciprocal;
                *leak += into_k * lost;
            }
            columns[k] = share;
        }
        for (j, column) in columns[..size].iter().enumerate() {
            block.column_mut(j).as_mut_slice().copy_from_slice(&column[..size]);
        }
        determinant
    }
}
