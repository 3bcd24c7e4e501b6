//! Dense blocks: products, the inverse by halves, and applying a block to vectors.
//!
//! nalgebra stores columns, and elimination works on the arcs that leave a node. So a dense block
//! holds the transpose: column j has the arcs that leave j, and its inverse is Y = Zᵀ.

mod apply;
mod inverse;
mod kernel;
mod product;

pub(super) use apply::apply;
pub(super) use inverse::{inverse_chain, inverse_flops, inverse_workspace, invert};
pub(super) use kernel::product_flops;
pub(crate) use product::multiply;
pub(super) use product::{add_product, set_product};

use nalgebra::DMatrix;

pub(super) type Matrix = DMatrix<f64>;

/// A matrix of zeros whose pages the system maps only as they are first written.
pub(super) fn zeros(rows: usize, columns: usize) -> DMatrix<f64> {
    DMatrix::from_vec(rows, columns, vec![0.0; rows * columns])
}

#[inline(always)]
pub(super) fn column(matrix: &DMatrix<f64>, index: usize) -> &[f64] {
    &matrix.as_slice()[index * matrix.nrows()..][..matrix.nrows()]
}

#[inline(always)]
pub(super) fn column_mut(matrix: &mut DMatrix<f64>, index: usize) -> &mut [f64] {
    let rows = matrix.nrows();
    &mut matrix.as_mut_slice()[index * rows..][..rows]
}
