//! A dense block times one vector or several.

use nalgebra::{DMatrixView, DMatrixViewMut, Dyn};
use rayon::prelude::*;

use crate::linalg::lanes::{Side, add_scaled, inline_dot, vectorised};

/// A block with more entries than this (16 MB) is applied by several threads. A smaller one is done
/// before they could start.
const SHARED_ENTRIES: usize = 1 << 21;
/// A block with a side shorter than this is not worth packing for a matrix product.
const PACKED_SIDE: usize = 16;
/// A vector is sparse if no more than one entry in this many is nonzero. Listing those entries is
/// then quicker than reading whole columns.
const SPARSE: usize = 16;

/// target += matrix·source, or the same with the transpose. The matrix is given column after column,
/// and has the shape that these need.
pub(in crate::linalg) fn apply<const W: usize>(
    matrix: &[f64],
    side: Side,
    source: &[[f64; W]],
    target: &mut [[f64; W]],
) {
    if matrix.is_empty() {
        return;
    }
    // Solves come in pairs, one each way, so each has half of the threads.
    let threads = if matrix.len() < SHARED_ENTRIES { 1 } else { rayon::current_num_threads() / 2 };
    if threads < 2 {
        return apply_part(matrix, side, source, 0, target);
    }
    let part = target.len().div_ceil(threads).next_multiple_of(8);
    let parts = target.par_chunks_mut(part).enumerate();
    parts.for_each(|(index, target)| apply_part(matrix, side, source, index * part, target));
}

/// The entries of the result from `first` on, as many as `target` has.
fn apply_part<const W: usize>(
    matrix: &[f64],
    side: Side,
    source: &[[f64; W]],
    first: usize,
    target: &mut [[f64; W]],
) {
    if W == 1 || source.len().min(target.len()) < PACKED_SIDE {
        return match side {
            Side::Plain => combine_columns(matrix, source, first, target),
            Side::Transposed => dot_columns(matrix, source, first, target),
        };
    }
    // The lanes are the rows of a matrix X, so the result is X·matrixᵀ, or X·matrix.
    let (depth, count) = (source.len(), target.len());
    let (offset, row_stride, column_stride) = match side {
        Side::Plain => (first, matrix.len() / depth, 1),
        Side::Transposed => (first * depth, 1, depth),
    };
    let entries = &matrix[offset..];
    let right = DMatrixView::<f64, Dyn, Dyn>::from_slice_with_strides(
        entries,
        depth,
        count,
        row_stride,
        column_stride,
    );
    let left = DMatrixView::<f64>::from_slice(source.as_flattened(), W, depth);
    DMatrixViewMut::<f64>::from_slice(target.as_flattened_mut(), W, count)
        .gemm(1.0, &left, &right, 1.0);
}

vectorised! {
    fn combine_columns<const W: usize>(matrix: &[f64], source: &[[f64; W]], first: usize, target: &mut [[f64; W]]) {
        let (rows, count) = (matrix.len() / source.len(), target.len());
        let column = |j: usize| &matrix[j * rows + first..][..count];
        // Four columns a pass keep the target in registers for longer.
        let (fours, rest) = source.as_chunks::<4>();
        for (four, x) in fours.iter().enumerate().filter(|(_, x)| **x != [[0.0; W]; 4]) {
            let j = 4 * four;
            let (a, b, c, d) = (column(j), column(j + 1), column(j + 2), column(j + 3));
            for ((((entry, a), b), c), d) in target.iter_mut().zip(a).zip(b).zip(c).zip(d) {
                for lane in 0..W {
                    entry[lane] += (a * x[0][lane] + b * x[1][lane]) + (c * x[2][lane] + d * x[3][lane]);
                }
            }
        }
        for (j, x) in rest.iter().enumerate() {
            for (entry, &factor) in target.iter_mut().zip(column(4 * fours.len() + j)) {
                add_scaled(entry, factor, x);
            }
        }
    }
}

vectorised! {
    fn dot_columns<const W: usize>(matrix: &[f64], source: &[[f64; W]], first: usize, target: &mut [[f64; W]]) {
        let columns = (first..).map(|j| &matrix[j * source.len()..][..source.len()]);
        // A solve that starts from one node often reaches the core in only a few places.
        let nonzero = source.iter().enumerate().filter(|(_, x)| **x != [0.0; W]);
        if source.len() >= 4 * SPARSE && nonzero.clone().nth(source.len() / SPARSE).is_none() {
            let nonzero: Vec<_> = nonzero.collect();
            for (entry, column) in target.iter_mut().zip(columns) {
                nonzero.iter().for_each(|&(row, x)| add_scaled(entry, column[row], x));
            }
        } else if W == 1 {
            for (entry, column) in target.iter_mut().zip(columns) {
                entry[0] += inline_dot(column, source.as_flattened());
            }
        } else {
            for (entry, column) in target.iter_mut().zip(columns) {
                column.iter().zip(source).for_each(|(&factor, x)| add_scaled(entry, factor, x));
            }
        }
    }
}
