//! Where a table's cells come from: delimited text, or a grid that stores them with their types.

mod delimited;
pub(super) mod dialect;
mod grid;
mod row;

pub(in crate::input) use dialect::Dialect;
pub(in crate::input) use grid::{Grid, Sheet, Typed};
pub(in crate::input) use row::{Cell, CellKind, Row};

use crate::input::error::{Fault, Result};
use crate::input::text;
use delimited::Splitter;

/// A source of rows. A position in it is a byte offset into the text, or the index of a grid's row.
#[derive(Clone, Copy)]
pub(in crate::input) enum Cells<'a> {
    Delimited(&'a str, Dialect),
    Stored(&'a dyn Grid),
}

impl<'a> Cells<'a> {
    /// The position of the first row.
    pub(super) fn start(self) -> usize {
        match self {
            Self::Delimited(_, dialect) => dialect.start,
            Self::Stored(_) => 0,
        }
    }

    /// The position past the last row.
    pub(super) fn end(self) -> usize {
        match self {
            Self::Delimited(text, _) => text.len(),
            Self::Stored(grid) => grid.row_count(),
        }
    }

    pub(super) fn rows_from(self, position: usize) -> Rows<'a> {
        Rows { cells: self, splitter: Splitter::default(), position, margin: 0, follows_gap: false }
    }

    /// The character between the cells, if they are text that has one.
    pub(super) fn separator(self) -> Option<u8> {
        match self {
            Self::Delimited(_, dialect) => dialect.separator,
            Self::Stored(_) => None,
        }
    }

    /// Whether the cells are the words of a text, so that a title or a name may be several cells.
    pub(super) fn are_words(self) -> bool {
        matches!(self, Self::Delimited(_, Dialect { separator: None, .. }))
    }

    pub(super) fn are_stored(self) -> bool {
        matches!(self, Self::Stored(_))
    }

    /// Whether the first row is known to name the columns.
    pub(super) fn has_header(self) -> bool {
        matches!(self, Self::Stored(grid) if grid.has_header())
    }

    /// What to call the table in "Read as ...".
    pub(super) fn name(self) -> &'static str {
        match self.separator() {
            _ if self.are_stored() => "a table",
            None => "an edge list",
            Some(b',') => "CSV",
            Some(b';') => "CSV with semicolons",
            Some(b'\t') => "TSV",
            Some(_) => "a delimited table",
        }
    }

    /// Turns the position of a fault into its place in the user's file.
    pub(in crate::input) fn locate(self, fault: Fault) -> Fault {
        match self {
            Self::Delimited(text, _) => fault.located_in(text),
            Self::Stored(grid) => fault.moved(|row| grid.place(row)),
        }
    }
}

/// Goes through the rows of a source, and passes over comments and blank rows.
pub(super) struct Rows<'a> {
    cells: Cells<'a>,
    splitter: Splitter,
    /// The position of the next row, or of the line breaks before it.
    pub(super) position: usize,
    /// The number of empty columns to the left of the table, which are taken off each row.
    pub(super) margin: usize,
    /// Whether a row of empty cells was passed on the way to the last row.
    follows_gap: bool,
}

impl<'a> Rows<'a> {
    /// Puts the next row that has anything in it into `row`, or returns false at the end.
    #[inline]
    pub(super) fn next(&mut self, row: &mut Row<'a>) -> Result<bool> {
        self.follows_gap = false;
        loop {
            let has_row = match &self.cells {
                Cells::Delimited(text, dialect) => {
                    self.splitter.split_next(text, dialect, &mut self.position, row)?
                }
                Cells::Stored(grid) if self.position < grid.row_count() => {
                    row.position = self.position;
                    row.cells.clear();
                    grid.append_row(self.position, &mut row.cells);
                    self.position += 1;
                    true
                }
                Cells::Stored(_) => false,
            };
            if !has_row {
                return Ok(false);
            }
            if row.texts().any(|cell| !cell.is_empty()) {
                if self.margin > 0 && row.texts().take(self.margin).all(str::is_empty) {
                    row.cells.drain(..self.margin);
                }
                return Ok(true);
            }
            self.follows_gap = true;
        }
    }

    /// Whether a blank row stands just above `row`, which is the last that [`next`](Self::next) gave.
    pub(super) fn follows_blank_row(&self, row: &Row) -> bool {
        self.follows_gap
            || match self.cells {
                Cells::Delimited(text, _) => {
                    let gap = &text[text[..row.position].trim_end().len()..row.position];
                    text::line_number(gap, gap.len()) > 2
                }
                Cells::Stored(grid) => grid.follows_blank_row(row.position),
            }
    }

    /// How many comment lines have been passed.
    pub(super) fn comments(&self) -> usize {
        self.splitter.comments
    }
}
