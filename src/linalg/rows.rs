//! Storage for several vectors side by side, and the cutting of rows into pieces.

use std::ops::{Deref, DerefMut, Range};

/// How many `f64` fill a cache line of 64 bytes.
const LINE: usize = 8;

/// Rows of `W` numbers that start on a cache line. In a plain `Vec` they would straddle lines, and a
/// sweep, which fetches rows from all over, would wait for twice as many.
#[derive(Debug, Default)]
pub(super) struct AlignedRows<const W: usize> {
    numbers: Vec<f64>,
    start: usize,
}

impl<const W: usize> AlignedRows<W> {
    pub(super) fn zeros(rows: usize) -> Self {
        let mut numbers = vec![0.0; rows * W + LINE - 1];
        let start = numbers.as_ptr().align_offset(LINE * size_of::<f64>()).min(LINE - 1);
        numbers.truncate(start + rows * W);
        Self { numbers, start }
    }

    pub(super) fn from_fn(rows: usize, mut row: impl FnMut(usize) -> [f64; W]) -> Self {
        let mut all = Self::zeros(rows);
        all.iter_mut().enumerate().for_each(|(index, lanes)| *lanes = row(index));
        all
    }

    pub(super) fn copy_of(rows: &[[f64; W]]) -> Self {
        Self::from_fn(rows.len(), |row| rows[row])
    }
}

impl<const W: usize> Deref for AlignedRows<W> {
    type Target = [[f64; W]];

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        self.numbers[self.start..].as_chunks().0
    }
}

impl<const W: usize> DerefMut for AlignedRows<W> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        self.numbers[self.start..].as_chunks_mut().0
    }
}

/// `all`, cut into pieces of this length and what is left.
#[inline(always)]
pub(super) fn pieces(all: Range<usize>, length: usize) -> impl Iterator<Item = Range<usize>> {
    all.clone().step_by(length).map(move |start| start..all.end.min(start + length))
}
