//! A row of typed cells, whatever it was read from.

use std::borrow::Cow;

use crate::input::error::{Cause, Result};
use crate::input::number::Notation;

/// What the source knows about a cell, beyond its text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::input) enum CellKind {
    /// It stands without quotes in a text file, so it may be anything.
    #[default]
    Bare,
    /// It stands in quotes or is stored as text. It may still spell a number.
    Text,
    /// It is stored as a number or a truth value, and its text is how Rust or JSON writes that.
    Number,
    /// It is a JSON list or object.
    Nested,
    /// It is a formula whose value the workbook does not hold.
    UnsavedFormula,
}

#[derive(Clone, Debug, Default)]
pub(in crate::input) struct Cell<'a> {
    /// Without quotes or padding. A cell with no value has an empty text.
    pub(in crate::input) text: Cow<'a, str>,
    pub(in crate::input) kind: CellKind,
}

impl<'a> Cell<'a> {
    #[inline]
    pub(in crate::input) fn new(text: impl Into<Cow<'a, str>>, kind: CellKind) -> Self {
        Self { text: text.into(), kind }
    }

    /// How to read this cell as a number, in a table whose text has the notation `of_table`.
    #[inline]
    pub(in crate::input) fn notation(&self, of_table: Notation) -> Notation {
        if self.kind == CellKind::Number { Notation::Ungrouped } else { of_table }
    }
}

impl AsRef<str> for Cell<'_> {
    fn as_ref(&self) -> &str {
        &self.text
    }
}

#[derive(Clone, Debug, Default)]
pub(in crate::input) struct Row<'a> {
    /// Where it starts in its source: a byte offset into text, or the index of a grid's row.
    pub(in crate::input) position: usize,
    pub(in crate::input) cells: Vec<Cell<'a>>,
}

impl Row<'_> {
    /// The text in `column`, which is empty if the row ends before it.
    #[inline]
    pub(in crate::input) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| &cell.text)
    }

    /// As [`cell`](Self::cell), for an id or a weight. It fails unless the cell is one known value.
    #[inline]
    pub(in crate::input) fn value(&self, column: usize) -> Result<&str> {
        let Some(cell) = self.cells.get(column) else { return Ok("") };
        match cell.kind {
            CellKind::Bare | CellKind::Text | CellKind::Number => Ok(&cell.text),
            CellKind::Nested => Err(Cause::NestedValue(cell.text.to_string()).at(self.position)),
            CellKind::UnsavedFormula => Err(Cause::UnsavedFormula.at(self.position)),
        }
    }

    pub(in crate::input) fn texts(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(|cell| &*cell.text)
    }

    pub(in crate::input) fn has_texts_of(&self, other: &Row) -> bool {
        self.texts().eq(other.texts())
    }

    /// How many cells are not empty.
    pub(in crate::input) fn filled(&self) -> usize {
        self.texts().filter(|cell| !cell.is_empty()).count()
    }

    /// The number of cells up to the last that is not empty.
    pub(in crate::input) fn extent(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.text.is_empty()).map_or(0, |last| last + 1)
    }

    /// Whether the first cell is marked as text, as R marks the names of rows and columns.
    pub(in crate::input) fn starts_quoted(&self) -> bool {
        self.cells.first().is_some_and(|cell| cell.kind == CellKind::Text)
    }
}
