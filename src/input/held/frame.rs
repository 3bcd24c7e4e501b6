//! A data frame, read as a sheet with the same cells would be.

use super::bytes::Bytes;
use crate::input::error::{Place, Result};
use crate::input::table::{Cell, CellKind, Grid, Sheet, Typed};
use crate::input::text::trim;

pub struct Frame {
    /// The number of rows, not counting the names.
    pub rows: usize,
    /// The name of each column. There are none if the columns are only numbered.
    pub names: Vec<String>,
    pub columns: Vec<FrameColumn>,
}

pub enum FrameColumn {
    /// Each is an `f64`, and NaN is an empty cell.
    Floats(Bytes),
    /// Each is an `i64`.
    Integers(Bytes),
    /// Each code is an `i32`: the place of the cell among `values`, or negative if it is empty.
    /// A value is its text, and whether it is stored as a number or a truth value.
    Coded { codes: Bytes, values: Vec<(String, bool)> },
}

impl FrameColumn {
    pub(super) fn cell(&self, row: usize) -> Cell<'_> {
        let cell = match self {
            Self::Floats(numbers) => {
                let number = numbers.elements().get(row).map(|&it| f64::from_le_bytes(it));
                let present = number.filter(|number| !number.is_nan());
                present.map(|number| Cell::new(format!("{number:?}"), CellKind::Number))
            }
            Self::Integers(numbers) => {
                let number = numbers.elements().get(row).map(|&it| i64::from_le_bytes(it));
                number.map(|number| Cell::new(number.to_string(), CellKind::Number))
            }
            Self::Coded { codes, values } => {
                let code = codes.elements().get(row).map(|&it| i32::from_le_bytes(it));
                let value = code.and_then(|code| values.get(usize::try_from(code).ok()?));
                value.map(|(text, is_number)| {
                    Cell::new(
                        trim(text),
                        if *is_number { CellKind::Number } else { CellKind::Text },
                    )
                })
            }
        };
        cell.unwrap_or_default()
    }
}

impl Frame {
    /// Each column's name, and its cell in `row`.
    pub(super) fn named_cells(&self, row: usize) -> impl Iterator<Item = (&str, Cell<'_>)> {
        let names = self.names.iter().map(String::as_str);
        names.zip(self.columns.iter().map(move |column| column.cell(row)))
    }

    /// A copy of its cells, in the form that a node table takes.
    pub(in crate::input) fn to_sheet(&self) -> Result<Sheet> {
        let mut sheet = Sheet::new(self.has_header(), u64::MAX);
        let mut cells = Vec::new();
        for row in 0..self.row_count() {
            sheet.start_row(self.place(row))?;
            self.append_row(row, &mut cells);
            for (column, cell) in cells.drain(..).enumerate() {
                sheet.push(column, &cell.text, cell.kind)?;
            }
        }
        Ok(sheet)
    }
}

impl Grid for Frame {
    fn row_count(&self) -> usize {
        self.rows + usize::from(self.has_header())
    }

    fn has_header(&self) -> bool {
        !self.names.is_empty()
    }

    fn append_row<'a>(&'a self, row: usize, cells: &mut Vec<Cell<'a>>) {
        match row.checked_sub(self.has_header().into()) {
            Some(row) => cells.extend(self.columns.iter().map(|column| column.cell(row))),
            None => cells.extend(self.names.iter().map(|it| Cell::new(trim(it), CellKind::Text))),
        }
    }

    fn typed(&self, row: usize, column: usize) -> Option<Typed<'_>> {
        let row = row.checked_sub(self.has_header().into())?;
        Some(match self.columns.get(column)? {
            FrameColumn::Floats(numbers) => {
                Typed::Float(f64::from_le_bytes(*numbers.elements().get(row)?))
            }
            FrameColumn::Integers(numbers) => {
                Typed::Integer(i64::from_le_bytes(*numbers.elements().get(row)?))
            }
            FrameColumn::Coded { codes, values } => {
                let code = usize::try_from(i32::from_le_bytes(*codes.elements().get(row)?)).ok()?;
                let text = Some(trim(&values.get(code)?.0)).filter(|text| !text.is_empty())?;
                Typed::Coded { code, text }
            }
        })
    }

    fn has_only_numbers(&self, column: usize) -> bool {
        matches!(self.columns.get(column), Some(FrameColumn::Floats(_) | FrameColumn::Integers(_)))
    }

    /// Its first row of values is line 1.
    fn place(&self, row: usize) -> Place {
        match row + usize::from(!self.has_header()) {
            0 => Place::File,
            line => Place::Line(line),
        }
    }
}
