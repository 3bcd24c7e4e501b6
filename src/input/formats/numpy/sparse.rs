//! The five layouts in which SciPy saves a sparse matrix, each as the places of its values.

use super::array::Array;
use crate::input::error::{Cause, Fault, Result};

const WHAT: &str = "SciPy sparse matrix";

/// The arrays of a `.npz` file, each with the name of its file.
pub(in crate::input) type Parts = Vec<(String, Vec<u8>)>;

pub(super) struct Sparse<'a> {
    parts: &'a Parts,
    /// The number of rows, which is also that of columns.
    pub(super) size: u64,
    values: Array<'a>,
}

/// Takes a row, a column, and the place of their value among all values. `None` is a faulty index.
type Put<'p> = dyn FnMut(Option<u64>, Option<u64>, usize) -> Result + 'p;

fn misfit() -> Fault {
    Cause::damaged(WHAT, "its indices do not fit its shape and its values").into()
}

fn part<'a>(parts: &'a Parts, name: &str) -> Result<Array<'a>> {
    let found = parts.iter().find(|part| part.0.strip_suffix(".npy") == Some(name));
    Array::new(&found.ok_or_else(|| Cause::damaged(WHAT, format!("it has no {name}")))?.1)
}

impl<'a> Sparse<'a> {
    pub(super) fn new(parts: &'a Parts) -> Result<Self> {
        let (shape, values) = (part(parts, "shape")?, part(parts, "data")?);
        if shape.len() != 2 {
            return Err(Cause::unsupported(
                "a sparse array that is no matrix",
                "save one with two axes",
            )
            .into());
        }
        let sizes = shape.whole(0).zip(shape.whole(1)).filter(|_| !values.is_text());
        let (rows, columns) = sizes.ok_or_else(misfit)?;
        if rows != columns {
            return Err(Cause::NotSquare { rows, columns }.into());
        }
        Ok(Self { parts, size: rows, values })
    }

    /// Calls `take` with the row, the column and the value of each entry.
    pub(super) fn for_each_entry(&self, mut take: impl FnMut(u64, u64, f64) -> Result) -> Result {
        let put = &mut |row: Option<u64>, column: Option<u64>, place: usize| {
            let fits = |&(row, column): &(u64, u64)| {
                row.max(column) < self.size && place < self.values.len()
            };
            let (row, column) = row.zip(column).filter(fits).ok_or_else(misfit)?;
            take(row, column, self.values.number(place))
        };
        match part(self.parts, "format")?.word().as_str() {
            "csr" => self.compressed(self.size, put),
            "csc" => self.compressed(self.size, &mut |column, row, place| put(row, column, place)),
            "coo" => self.coordinates(put),
            "bsr" => self.blocks(put),
            "dia" => self.diagonals(put),
            _ => Err(Cause::unsupported(
                "a sparse matrix in an unknown layout",
                "save it after tocsr()",
            )
            .into()),
        }
    }

    /// Each of `rows` rows has a range of `indices`, which are its columns.
    fn compressed(&self, rows: u64, put: &mut Put) -> Result {
        let (starts, indices) = (part(self.parts, "indptr")?, part(self.parts, "indices")?);
        if Some(starts.len() as u64) != rows.checked_add(1) {
            return Err(misfit());
        }
        for row in 0..starts.len() - 1 {
            let span = starts.whole(row).zip(starts.whole(row + 1));
            let (start, end) = span.filter(|(start, end)| start <= end).ok_or_else(misfit)?;
            for place in start as usize..end as usize {
                put(Some(row as u64), indices.whole(place), place)?;
            }
        }
        Ok(())
    }

    /// The rows and the columns are two arrays, or the two rows of one array `coords`.
    fn coordinates(&self, put: &mut Put) -> Result {
        if let Ok(both) = part(self.parts, "coords") {
            let &[2, count] = &both.shape[..] else { return Err(misfit()) };
            let index = |axis, place| {
                if place < count { both.whole(both.place(axis, place)) } else { None }
            };
            return (0..count.max(self.values.len()))
                .try_for_each(|it| put(index(0, it), index(1, it), it));
        }
        let (rows, columns) = (part(self.parts, "row")?, part(self.parts, "col")?);
        (0..self.values.len().max(rows.len()))
            .try_for_each(|it| put(rows.whole(it), columns.whole(it), it))
    }

    /// As compressed rows, in which each value is a dense block.
    fn blocks(&self, put: &mut Put) -> Result {
        let &[count, height @ (1..), width @ (1..)] = &self.values.shape[..] else {
            return Err(misfit());
        };
        self.compressed(self.size / height as u64, &mut |block_row, block_column, block| {
            if block >= count {
                return Err(misfit());
            }
            let index = |block: Option<u64>, length: usize, within: usize| {
                block?.checked_mul(length as u64)?.checked_add(within as u64)
            };
            for (down, across) in
                (0..height).flat_map(|down| (0..width).map(move |across| (down, across)))
            {
                let place = self.values.place_in_block(block, down, across);
                put(index(block_row, height, down), index(block_column, width, across), place)?;
            }
            Ok(())
        })
    }

    /// Each row of the values is a diagonal, by column. What falls outside the matrix is padding.
    fn diagonals(&self, put: &mut Put) -> Result {
        let offsets = part(self.parts, "offsets")?;
        let &[count, length] = &self.values.shape[..] else { return Err(misfit()) };
        if offsets.len() != count || !offsets.is_integer() {
            return Err(misfit());
        }
        for diagonal in 0..count {
            for column in 0..(length as u64).min(self.size) {
                let row = i128::from(column) - offsets.number(diagonal) as i128;
                if let Ok(row) = u64::try_from(row)
                    && row < self.size
                {
                    put(Some(row), Some(column), self.values.place(diagonal, column as usize))?;
                }
            }
        }
        Ok(())
    }
}
