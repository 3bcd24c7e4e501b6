//! The products of a sparse matrix with a block of vectors, where an estimate spends its time.

use std::array::from_fn;
use std::convert::identity;

use crate::linalg::Weights;
use crate::linalg::lanes::{add_scaled, vectorised};

/// A row of x is prefetched this many entries before it is needed, which about covers the latency
/// of the main memory.
const AHEAD: usize = 40;
/// An x of no more bytes than this stays in the cache, where prefetching only adds work.
const CACHED_BYTES: usize = 4 << 20;
/// A row is summed in this many parts, so that no addition waits for the one before it.
const PARTS: usize = 4;

/// Starts to bring `item` into the cache. On a random graph of a million nodes that halves the
/// time of a sweep, which touching the rows with ordinary loads does not.
#[inline(always)]
#[allow(unsafe_code)]
fn prefetch<T>(item: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86_64 processor has SSE, and a prefetch reads nothing and never faults.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(item.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = item;
}

/// Σ entry·term(x_column) along a row.
#[inline(always)]
fn along<const W: usize>(
    matrix: &Weights,
    row: usize,
    x: &[[f64; W]],
    term: impl Fn([f64; W]) -> [f64; W],
) -> [f64; W] {
    let (columns, entries) = matrix.row_slices(row);
    let coming = matrix.pattern.row_shifted(row, AHEAD).unwrap_or(columns);
    let is_large = size_of_val(x) > CACHED_BYTES;
    let add = |total: &mut [f64; W], column: u32, entry: f64, coming: u32| {
        if is_large {
            prefetch(x.as_ptr().wrapping_add(coming as usize));
        }
        add_scaled(total, entry, &term(x[column as usize]));
    };
    let (columns, last_columns) = columns.as_chunks::<PARTS>();
    let (entries, last_entries) = entries.as_chunks::<PARTS>();
    let (coming, last_coming) = coming.as_chunks::<PARTS>();
    let mut parts = [[0.0; W]; PARTS];
    for ((columns, entries), coming) in columns.iter().zip(entries).zip(coming) {
        for part in 0..PARTS {
            add(&mut parts[part], columns[part], entries[part], coming[part]);
        }
    }
    let mut total =
        from_fn(|lane| (parts[0][lane] + parts[1][lane]) + (parts[2][lane] + parts[3][lane]));
    for ((&column, &entry), &coming) in last_columns.iter().zip(last_entries).zip(last_coming) {
        add(&mut total, column, entry, coming);
    }
    total
}

vectorised! {
    /// One Gauss-Seidel sweep: x_i ← b_i + Σ P_ij·x_j, node after node.
    pub(super) fn sweep<const W: usize>(walk: &Weights, x: &mut [[f64; W]], given: Option<&[[f64; W]]>) {
        for row in 0..x.len() {
            let mut total = along(walk, row, x, identity);
            if let Some(given) = given {
                add_scaled(&mut total, 1.0, &given[row]);
            }
            x[row] = total;
        }
    }
}

vectorised! {
    /// result ← matrix·x
    pub(super) fn step<const W: usize>(matrix: &Weights, x: &[[f64; W]], result: &mut [[f64; W]]) {
        for (row, result) in result.iter_mut().enumerate() {
            *result = along(matrix, row, x, identity);
        }
    }
}

vectorised! {
    /// result −= matrix·x, for a matrix whose rows have these sums.
    ///
    /// Each row is applied to the differences from x at its anchor. Its entries have both signs and
    /// nearly cancel, so a large constant in x would otherwise swamp the result in rounding.
    pub(super) fn subtract_differences<const W: usize>(
        matrix: &Weights,
        anchors: &[u32],
        row_sums: &[f64],
        x: &[[f64; W]],
        result: &mut [[f64; W]],
    ) {
        for (row, result) in result.iter_mut().enumerate() {
            let anchor = x[anchors[row] as usize];
            let total = along(matrix, row, x, |lanes| from_fn(|lane| lanes[lane] - anchor[lane]));
            add_scaled(result, -1.0, &total);
            add_scaled(result, -row_sums[row], &anchor);
        }
    }
}
