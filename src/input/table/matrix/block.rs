//! The cells below a matrix's heading, parsed once and kept without their zeros.

use std::cell::OnceCell;

use super::names::LevelledNames;
use super::shape::{MatrixShape, is_word};
use crate::input::collector::Collector;
use crate::input::error::Result;
use crate::input::number::{self, Notation, Precision};
use crate::input::table::sample::Table;
use crate::input::table::source::{Cell, CellKind, Row};

/// The bytes that a row takes beside its entries: its record, its name, and their copies in maps.
const ROW_BYTES: usize = 300;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum EntryKind {
    #[default]
    Positive,
    /// A number that is no usual weight, such as a negative one.
    OddNumber,
    /// A mark in place of a number, such as `<5` or `N/A`.
    Placeholder,
    Word,
}

/// A cell that is neither empty nor zero.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Entry {
    /// Its column if it is part of a row, and its row if it is part of a column.
    pub(super) place: u32,
    pub(super) kind: EntryKind,
    /// Its value if it is positive, and otherwise 0.
    pub(super) value: f64,
}

/// All rows or all columns of a block, in compressed sparse form.
pub(super) struct Vectors {
    starts: Vec<usize>,
    entries: Vec<Entry>,
}

impl Vectors {
    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// The entries of one row or column, by place.
    pub(super) fn get(&self, index: usize) -> &[Entry] {
        &self.entries[self.starts[index]..self.starts[index + 1]]
    }

    /// The positive value at one place of a row or column, or else 0.
    pub(super) fn value(&self, index: usize, place: usize) -> f64 {
        let entries = self.get(index);
        entries
            .binary_search_by_key(&place, |it| it.place as usize)
            .map_or(0.0, |at| entries[at].value)
    }

    /// The columns of these rows, by a counting sort.
    fn transposed(&self, width: usize) -> Self {
        let mut starts = vec![0; width + 1];
        self.entries.iter().for_each(|entry| starts[entry.place as usize + 1] += 1);
        (0..width).for_each(|column| starts[column + 1] += starts[column]);
        let mut next = starts.clone();
        let mut entries = vec![Entry::default(); self.entries.len()];
        for row in 0..self.len() {
            for entry in self.get(row) {
                entries[next[entry.place as usize]] = Entry { place: row as u32, ..*entry };
                next[entry.place as usize] += 1;
            }
        }
        Self { starts, entries }
    }
}

/// How a row is written, apart from its name and its entries.
pub(super) struct RowLayout {
    pub(super) position: usize,
    /// Its number of cells, and the number up to the last that is not empty.
    pub(super) length: usize,
    pub(super) extent: usize,
    /// How many of its entries are empty.
    pub(super) blanks: usize,
    /// Whether it has no numbers or more words than numbers, or repeats the heading.
    pub(super) is_text: bool,
    pub(super) follows_blank_row: bool,
}

pub(super) struct Block {
    pub(super) row_names: Vec<String>,
    pub(super) layouts: Vec<RowLayout>,
    pub(super) rows: Vectors,
    pub(super) notation: Notation,
    width: usize,
    /// A matrix with nothing around it is read without these.
    columns: OnceCell<Vectors>,
    precision: OnceCell<Precision>,
}

impl Block {
    pub(super) fn read(table: &Table, shape: &MatrixShape, graph: &mut Collector) -> Result<Self> {
        let skip = shape.labels.end;
        let notation = table.notation(shape.first, skip..skip + shape.size, graph)?;
        let heading = (shape.first > shape.titles).then(|| &table.sample[shape.first - 1]);
        let mut vectors = Vectors { starts: vec![0], entries: Vec::new() };
        let mut row_names = Vec::new();
        let mut layouts = Vec::new();
        let mut levelled = LevelledNames::default();
        let mut rows = table.rows(shape.first);
        let mut row = Row::default();
        while rows.next(&mut row)? {
            graph.at(row.position)?;
            graph.check_cancelled()?;
            let (mut blanks, mut numbers, mut words) = (0, 0, 0);
            let before = vectors.entries.len();
            for (place, cell) in row.cells.iter().skip(skip).take(shape.size).enumerate() {
                if cell.text.is_empty() {
                    blanks += 1;
                    continue;
                }
                let Some((kind, value)) = parse(cell, notation) else {
                    numbers += 1;
                    continue;
                };
                numbers += usize::from(matches!(kind, EntryKind::Positive | EntryKind::OddNumber));
                words += usize::from(kind == EntryKind::Word);
                vectors.entries.push(Entry { place: place as u32, kind, value });
            }
            let name = levelled.next(shape.labels.clone().map(|column| row.cell(column)));
            // The entries may be held twice: by row and by column.
            let entry_bytes = 2 * size_of::<Entry>() * (vectors.entries.len() - before);
            graph.hold(ROW_BYTES + name.len() + entry_bytes)?;
            vectors.starts.push(vectors.entries.len());
            row_names.push(name);
            layouts.push(RowLayout {
                position: row.position,
                length: row.cells.len(),
                extent: row.extent(),
                blanks,
                is_text: words > numbers
                    || numbers == 0
                    || heading.is_some_and(|it| row.has_texts_of(it)),
                follows_blank_row: rows.follows_blank_row(&row),
            });
        }
        let (columns, precision) = Default::default();
        Ok(Self {
            row_names,
            layouts,
            rows: vectors,
            notation,
            width: shape.size,
            columns,
            precision,
        })
    }

    pub(super) fn columns(&self) -> &Vectors {
        self.columns.get_or_init(|| self.rows.transposed(self.width))
    }

    /// The last decimal place that its numbers use.
    pub(super) fn precision(&self) -> Precision {
        *self.precision.get_or_init(|| Precision::of(self.rows.entries.iter().map(|it| it.value)))
    }

    /// Reads a row from the table again, for the text of its cells.
    pub(super) fn written_row<'a>(&self, table: &Table<'a>, index: usize) -> Result<Row<'a>> {
        let mut row = Row::default();
        table.rows_from(self.layouts[index].position).next(&mut row)?;
        Ok(row)
    }
}

/// The kind and the value of a cell that is not empty, or `None` for a zero.
#[inline]
fn parse(cell: &Cell, notation: Notation) -> Option<(EntryKind, f64)> {
    let text = &*cell.text;
    if matches!(text, "0" | "-") {
        return None;
    }
    let number = number::parse(text, cell.notation(notation));
    let kind = match number.or_else(|| number::spelt_otherwise(text)) {
        Some(number) if number.is_normal() && number > 0.0 => {
            return Some((EntryKind::Positive, number));
        }
        Some(0.0) if number.is_none() || number::is_written_as_zero(text) => return None,
        Some(number) if !number.is_nan() => EntryKind::OddNumber,
        _ if number::is_number(text) || cell.kind == CellKind::UnsavedFormula => {
            EntryKind::OddNumber
        }
        _ if is_word(text) => EntryKind::Word,
        _ => EntryKind::Placeholder,
    };
    Some((kind, 0.0))
}
