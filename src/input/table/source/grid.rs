//! Rows that are stored as cells, so that no separator or quote has to be guessed.

use super::row::{Cell, CellKind};
use crate::input::error::{Cause, Place, Result};
use crate::input::limits;
use crate::input::memory::try_push;
use crate::input::text::trim;

/// Cells in memory: a sheet, the rows of a JSON document, or the columns of a data frame.
pub(in crate::input) trait Grid {
    /// The number of rows, a header included.
    fn row_count(&self) -> usize;

    /// Whether the first row is known to name the columns. If not, the reader guesses.
    fn has_header(&self) -> bool;

    /// Appends the cells of a row, from left to right.
    fn append_row<'a>(&'a self, row: usize, cells: &mut Vec<Cell<'a>>);

    /// Where a row stands in the user's file, for messages.
    fn place(&self, row: usize) -> Place;

    /// Whether the file has a blank row just above this one, which the grid does not store.
    fn follows_blank_row(&self, _row: usize) -> bool {
        false
    }

    /// A cell below the header, if it is held in a form that is quicker to use than its text.
    fn typed(&self, _row: usize, _column: usize) -> Option<Typed<'_>> {
        None
    }

    /// Whether a column is known to hold no text below its header.
    fn has_only_numbers(&self, _column: usize) -> bool {
        false
    }
}

/// A cell as a data frame holds it.
#[derive(Clone, Copy)]
pub(in crate::input) enum Typed<'a> {
    Float(f64),
    Integer(i64),
    /// A text that is not empty. All the cells of its column that have this `code` have this text.
    Coded {
        code: usize,
        text: &'a str,
    },
}

/// A [`Grid`] that is filled row by row. Empty cells take no memory.
pub(in crate::input) struct Sheet {
    has_header: bool,
    /// The texts of all cells, one after another.
    text: String,
    cells: Vec<StoredCell>,
    rows: Vec<StoredRow>,
    /// The sum of the rows' lengths, empty cells included.
    area: u64,
    /// The most that [`size`](Self::size) may be.
    limit: u64,
}

struct StoredCell {
    /// Where its text ends in the sheet's text. It starts where the cell before it ends.
    end: u32,
    column: u32,
    kind: CellKind,
}

struct StoredRow {
    first_cell: usize,
    /// The number of its cells, empty ones included.
    length: u32,
    place: Place,
}

impl Sheet {
    /// A small file can describe a huge table, so the sheet may not grow past `limit` bytes.
    pub(in crate::input) fn new(has_header: bool, limit: u64) -> Self {
        let limit = limit.min(u32::MAX.into());
        Self {
            has_header,
            text: String::new(),
            cells: Vec::new(),
            rows: Vec::new(),
            area: 0,
            limit,
        }
    }

    pub(in crate::input) fn start_row(&mut self, place: Place) -> Result {
        try_push(&mut self.rows, StoredRow { first_cell: self.cells.len(), length: 0, place })
    }

    /// Adds a cell to the last row, to the right of its other cells.
    pub(in crate::input) fn push(&mut self, column: usize, text: &str, kind: CellKind) -> Result {
        if column >= limits::COLUMNS {
            return Err(Cause::WideRow.into());
        }
        let row = self.rows.last_mut().expect("a row is started before its cells");
        self.area += column as u64 + 1 - u64::from(row.length);
        row.length = column as u32 + 1;
        let text = trim(text);
        self.check_size(text.len())?;
        if text.is_empty() {
            return Ok(());
        }
        self.text.try_reserve(text.len()).map_err(|_| Cause::OutOfMemory)?;
        // A name that is wrapped in its cell is the same name as on one line.
        for (index, line) in text.split(['\n', '\r']).enumerate() {
            if index > 0 {
                self.text.push(' ');
            }
            self.text.push_str(line);
        }
        let end = self.text.len() as u32;
        try_push(&mut self.cells, StoredCell { end, column: column as u32, kind })
    }

    /// Makes every row as long as the longest, as the rows of a spreadsheet are.
    pub(in crate::input) fn pad_rows(&mut self) -> Result {
        let width = self.width();
        self.rows.iter_mut().for_each(|row| row.length = width as u32);
        self.area = self.rows.len() as u64 * width as u64;
        self.check_size(0)
    }

    pub(in crate::input) fn width(&self) -> usize {
        self.rows.iter().map(|row| row.length as usize).max().unwrap_or(0)
    }

    /// The bytes that it would take as delimited text. The time to read it is in proportion.
    pub(in crate::input) fn size(&self) -> u64 {
        self.text.len() as u64 + self.area
    }

    /// About the bytes of memory that it takes.
    pub(in crate::input) fn bytes(&self) -> usize {
        self.text.len() + size_of_val(&self.cells[..]) + size_of_val(&self.rows[..])
    }

    pub(in crate::input) fn count_of(&self, kind: CellKind) -> usize {
        self.cells.iter().filter(|cell| cell.kind == kind).count()
    }

    fn check_size(&self, more_bytes: usize) -> Result {
        if self.size() + more_bytes as u64 > self.limit {
            return Err(Cause::UnpacksTooLarge(self.limit).into());
        }
        Ok(())
    }
}

impl Grid for Sheet {
    fn row_count(&self) -> usize {
        self.rows.len()
    }

    fn has_header(&self) -> bool {
        self.has_header
    }

    fn append_row<'a>(&'a self, row: usize, cells: &mut Vec<Cell<'a>>) {
        let StoredRow { first_cell, length, .. } = self.rows[row];
        let last_cell = self.rows.get(row + 1).map_or(self.cells.len(), |next| next.first_cell);
        let offset = cells.len();
        cells.resize(offset + length as usize, Cell::default());
        let mut start = first_cell.checked_sub(1).map_or(0, |before| self.cells[before].end);
        for &StoredCell { end, column, kind } in &self.cells[first_cell..last_cell] {
            cells[offset + column as usize] =
                Cell::new(&self.text[start as usize..end as usize], kind);
            start = end;
        }
    }

    fn place(&self, row: usize) -> Place {
        self.rows.get(row).map_or(Place::File, |row| row.place)
    }

    fn follows_blank_row(&self, row: usize) -> bool {
        match (self.place(row.saturating_sub(1)), self.place(row)) {
            (Place::Line(above), Place::Line(own)) => own > above + 1,
            _ => false,
        }
    }
}
