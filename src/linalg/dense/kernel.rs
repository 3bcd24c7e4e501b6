//! A matrix product on one thread, blocked for the registers and the caches as Goto and van de Geijn do.
//!
//! nalgebra's own product is a sixth slower on large matrices, and up to seven times slower on the
//! thin ones that a mesh is full of.
//!
//! The depth is cut into *slabs*, and a slab of `a` into *bands* of rows, which stay in the cache
//! while all of `b` passes by. A band is copied into *strips* of a few rows, whose entries lie in
//! the order they are read. One strip times a few columns of `b` is a *tile*, summed in registers.

use std::array::from_fn;

use multiversion::target::target_cfg_f;
use nalgebra::{DMatrixView, DMatrixViewMut};

use crate::linalg::lanes::vectorised;
use crate::linalg::rows::{AlignedRows, pieces};
use crate::progress::{Cancelled, Progress};

/// The columns of `a` in one slab. A strip of this depth fits in the first-level cache.
const SLAB_DEPTH: usize = 256;
/// The rows in one band. A band of a slab takes 512 kB, and fits in the second-level cache.
const BAND_ROWS: usize = 256;
/// The columns of a tile. It is two vector registers tall, so its sums take twelve of the sixteen
/// registers, and leave four for the operands.
const TILE_COLUMNS: usize = 6;

/// What becomes of the numbers that the target held.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Old {
    Replaced,
    AddedTo,
}

/// target ← a·b, or target += a·b. An entry's sum does not depend on where in the target it lies.
pub(super) struct Product<'a> {
    pub(super) target: DMatrixViewMut<'a, f64>,
    pub(super) a: DMatrixView<'a, f64>,
    pub(super) b: DMatrixView<'a, f64>,
    pub(super) old: Old,
}

pub(in crate::linalg) fn product_flops(rows: usize, depth: usize, columns: usize) -> u64 {
    2 * rows as u64 * depth as u64 * columns as u64
}

vectorised! {
    pub(super) fn on_this_thread(product: Product, progress: &Progress) -> Result<(), Cancelled> {
        let is_fused = target_cfg_f!(any(target_feature = "fma", target_arch = "aarch64"));
        match (target_cfg_f!(target_feature = "avx512f"), is_fused) {
            (true, _) => by_bands::<16, true>(product, progress),
            (false, true) => by_bands::<8, true>(product, progress),
            (false, false) => by_bands::<4, false>(product, progress),
        }
    }
}

/// With strips of `ROWS` rows, on a processor that has a `FUSED` multiply-add or not.
#[inline(always)]
fn by_bands<const ROWS: usize, const FUSED: bool>(
    Product { mut target, a, b, old }: Product,
    progress: &Progress,
) -> Result<(), Cancelled> {
    let ((rows, columns), depth) = (target.shape(), a.ncols());
    if depth == 0 && old == Old::Replaced {
        target.fill(0.0);
    }
    let mut strips =
        AlignedRows::<ROWS>::zeros(rows.min(BAND_ROWS).div_ceil(ROWS) * depth.min(SLAB_DEPTH));
    for slab in pieces(0..depth, SLAB_DEPTH) {
        let old = if slab.start == 0 { old } else { Old::AddedTo };
        for band in pieces(0..rows, BAND_ROWS) {
            copy_into_strips(a.view_range(band.clone(), slab.clone()), &mut strips);
            for tile_columns in pieces(0..columns, TILE_COLUMNS) {
                // A tile at the edge repeats the last column, and drops the sums that it has too many.
                let mut factors: [&[f64]; TILE_COLUMNS] = [&[]; TILE_COLUMNS];
                for (column, factors) in (tile_columns.start..).zip(&mut factors) {
                    *factors = &b.column(column.min(columns - 1)).data.into_slice()[slab.clone()];
                }
                for (tile_rows, strip) in pieces(band.clone(), ROWS).zip(strips.chunks(slab.len()))
                {
                    let sums = tile::<ROWS, FUSED>(strip, factors);
                    for (column, sums) in tile_columns.clone().zip(&sums) {
                        let mut column = target.column_mut(column);
                        store(&mut column.as_mut_slice()[tile_rows.clone()], sums, old);
                    }
                }
            }
            progress.advance(product_flops(band.len(), slab.len(), columns))?;
        }
    }
    Ok(())
}

/// A strip has an entry for each column of the band. Rows that the last strip lacks are left as they are.
#[inline(always)]
fn copy_into_strips<const ROWS: usize>(band: DMatrixView<f64>, strips: &mut [[f64; ROWS]]) {
    let depth = band.ncols();
    for index in 0..depth {
        let column = band.column(index);
        let (whole, rest) = column.as_slice().as_chunks::<ROWS>();
        for (strip, entries) in whole.iter().enumerate() {
            strips[strip * depth + index] = *entries;
        }
        if !rest.is_empty() {
            strips[whole.len() * depth + index][..rest.len()].copy_from_slice(rest);
        }
    }
}

/// strip·columns. The loop has no index to check, which is what keeps the sums in registers.
#[inline(always)]
fn tile<const ROWS: usize, const FUSED: bool>(
    strip: &[[f64; ROWS]],
    [p, q, r, s, t, u]: [&[f64]; TILE_COLUMNS],
) -> [[f64; ROWS]; TILE_COLUMNS] {
    let mut sums = [[0.0; ROWS]; TILE_COLUMNS];
    let steps = strip.iter().zip(p).zip(q).zip(r).zip(s).zip(t).zip(u);
    for ((((((entries, &p), &q), &r), &s), &t), &u) in steps {
        let factors = [p, q, r, s, t, u];
        for column in 0..TILE_COLUMNS {
            for row in 0..ROWS {
                let (entry, factor, sum) = (entries[row], factors[column], &mut sums[column][row]);
                *sum = if FUSED { entry.mul_add(factor, *sum) } else { entry * factor + *sum };
            }
        }
    }
    sums
}

/// Puts as many of the `sums` into the `target` as it has entries.
#[inline(always)]
fn store<const ROWS: usize>(target: &mut [f64], sums: &[f64; ROWS], old: Old) {
    match (target.first_chunk_mut::<ROWS>(), old) {
        (Some(whole), Old::Replaced) => *whole = *sums,
        (Some(whole), Old::AddedTo) => *whole = from_fn(|row| whole[row] + sums[row]),
        (None, Old::Replaced) => target.copy_from_slice(&sums[..target.len()]),
        (None, Old::AddedTo) => target.iter_mut().zip(sums).for_each(|(entry, sum)| *entry += sum),
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::DMatrix;

    use super::*;

    /// Small whole numbers, whose products are exact in any order.
    fn matrix(rows: usize, columns: usize, salt: usize) -> DMatrix<f64> {
        DMatrix::from_fn(rows, columns, |i, j| ((i * 7 + j * j + salt) % 11) as f64)
    }

    #[test]
    fn every_processors_tile_gives_the_product_and_touches_nothing_beside_it() {
        let kernels =
            [on_this_thread, by_bands::<4, false>, by_bands::<8, true>, by_bands::<16, true>];
        let shapes =
            [(0, 3, 2), (3, 0, 2), (3, 2, 0), (1, 1, 1), (16, 5, 6), (7, 513, 13), (275, 258, 5)];
        for (kernel, (rows, depth, columns)) in
            kernels.iter().flat_map(|it| shapes.map(|shape| (it, shape)))
        {
            for (old, kept) in [(Old::Replaced, 0.0), (Old::AddedTo, 1.0)] {
                let (a, b) = (matrix(rows + 3, depth + 1, 1), matrix(depth + 2, columns + 1, 2));
                let (a, b) = (a.view((2, 1), (rows, depth)), b.view((1, 0), (depth, columns)));
                let mut found = matrix(rows + 2, columns + 2, 3);
                let mut expected = found.clone();
                let sums = a * b + expected.view((1, 1), (rows, columns)) * kept;
                expected.view_mut((1, 1), (rows, columns)).copy_from(&sums);

                let target = found.view_mut((1, 1), (rows, columns));
                kernel(Product { target, a, b, old }, &Progress::new()).unwrap();
                assert!(found == expected, "{rows} by {depth} by {columns}");
            }
        }
    }
}
