//! Chooses a sheet of an Excel workbook and writes it out as TSV, for the rules on tables to read.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::io::Cursor;
use std::rc::Rc;

use calamine::{DataRef, Dimensions, Reader, SheetType, Xlsx};

use crate::input::container::{self, Sought, Trail};
use crate::input::error::{Cause, Result};
use crate::input::table::Likeness;
use crate::input::wording::counted;
use crate::input::{Format, limits, table, vocabulary};
use crate::message::Warning;
use crate::progress::Progress;

/// Stands in the text for a formula whose value the workbook does not hold.
pub(in crate::input) const UNSAVED_FORMULA: &str = "#FORMULA!";

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// The sheet that `--member` names, or else the only one with a graph. Line n is the sheet's row n.
pub(in crate::input) fn sheet(
    bytes: &[u8],
    trail: &mut Trail,
    progress: &Progress,
) -> Result<String> {
    container::check_unpacked_size(bytes, progress)?;
    progress.begin("Reading the workbook", 0)?;
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheets =
        workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names: Vec<String> = sheets.map(|sheet| sheet.name.clone()).collect();
    let wanted = trail.member.find(&names);
    trail.member.settled()?;

    let mut room = limits::unpacked_bytes(bytes.len() as u64);
    let mut sheets = Vec::new();
    for name in wanted.map_or(&names[..], |index| &names[index..=index]) {
        let text = as_text(&mut workbook, name, room, progress)?;
        room = room.saturating_sub(text.len() as u64);
        sheets.extend((!text.is_empty()).then_some((name, text)));
    }
    if sheets.len() > 1 && trail.sought == Sought::Nodes {
        sheets.retain(|(_, text)| !is_graph(text));
        if sheets.len() != 1 {
            return Err(Cause::SeveralTables(names).into());
        }
    }
    if sheets.len() > 1 {
        sheets.retain(|(name, _)| trail.node_table.as_ref() != Some(name));
    }
    if sheets.len() > 1 {
        let any_graph = sheets.iter().any(|(_, text)| is_graph(text));
        sheets.retain(|(_, text)| if any_graph { is_graph(text) } else { text.contains('\t') });
    }
    if sheets.len() > 1 {
        let names = sheets.into_iter().map(|(name, _)| name.clone()).collect();
        return Err(Cause::SeveralMembers { what: "sheet", names }.into());
    }
    let Some((name, text)) = sheets.pop() else { return Ok(String::new()) };
    trail.enter("sheet", name, names.len());
    if let unsaved @ 1.. = text.matches(UNSAVED_FORMULA).count() {
        trail.warnings.push(Warning::on_reading(format!(
            "The sheet has {} with no stored value; to store them, open it in a spreadsheet program and save it again.",
            counted(unsaved, "formula")
        )));
    }
    Ok(text)
}

fn is_graph(sheet: &str) -> bool {
    table::likeness(sheet, Format::Xlsx) >= Likeness::LinksUp
}

fn damaged(error: calamine::XlsxError) -> Cause {
    Cause::damaged("workbook", error)
}

/// Goes cell by cell, so that one in a far corner does not allocate the whole grid.
fn as_text(workbook: &mut Workbook, name: &str, room: u64, progress: &Progress) -> Result<String> {
    let regions = workbook.merge_cells_by_sheet_name(name).map_err(damaged)?;
    let mut merged = Merged {
        regions: regions.into_iter().map(|it| (it.start, it)).collect(),
        open: BTreeMap::new(),
    };
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let mut grid = Grid { text: String::new(), ends: Vec::new(), last: (0, 0), room };
    // The cells of the current row, by column.
    let (mut row, mut current) = (0, BTreeMap::new());
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        progress.check()?;
        let mut text = String::new();
        match cell.value {
            DataRef::Empty if cell.formula.is_some() => {
                table::push_text_cell(&mut text, UNSAVED_FORMULA)
            }
            value => write_cell(&value, &mut text),
        }
        if text.is_empty() {
            continue;
        }
        if cell.pos.0 != row {
            grid.push_row(row, merged.filled(row, std::mem::take(&mut current)))?;
        }
        if cell.pos.0 < row || current.insert(cell.pos.1, text).is_some() {
            return Err(Cause::damaged("workbook", "its cells are out of order").into());
        }
        row = cell.pos.0;
    }
    grid.push_row(row, merged.filled(row, current))?;
    padded(&grid.text, &grid.ends, room)
}

/// Merged cells, of which a sheet stores only the first.
struct Merged {
    regions: foldhash::HashMap<(u32, u32), Dimensions>,
    /// For each column that a region covers, its last row and its text.
    open: BTreeMap<u32, (u32, Rc<str>)>,
}

impl Merged {
    /// A row's cells, and in its gaps the values that reach into them.
    fn filled(&mut self, row: u32, own: BTreeMap<u32, String>) -> BTreeMap<u32, Rc<str>> {
        const LAST_COLUMN: u32 = 16_383;
        let mut cells: BTreeMap<u32, Rc<str>> =
            own.into_iter().map(|(at, text)| (at, text.into())).collect();
        self.open.retain(|_, (last_row, _)| *last_row >= row);
        for (&column, text) in &cells {
            // A title is merged across columns, and a heading over two rows, only for its looks.
            let Some(region) =
                self.regions.get(&(row, column)).filter(|_| !vocabulary::is_usual(text))
            else {
                continue;
            };
            let last = if text.starts_with('"') { column } else { region.end.1.min(LAST_COLUMN) };
            self.open
                .extend((column..=last).map(|column| (column, (region.end.0, Rc::clone(text)))));
        }
        for (&column, (_, text)) in &self.open {
            cells.entry(column).or_insert_with(|| Rc::clone(text));
        }
        cells
    }
}

/// The sheet as text so far.
struct Grid {
    text: String,
    /// For each row that has cells: where its text ends, and its last column.
    ends: Vec<(usize, u32)>,
    /// The place of the last cell.
    last: (u32, u32),
    room: u64,
}

impl Grid {
    fn push_row(&mut self, row: u32, cells: BTreeMap<u32, Rc<str>>) -> Result {
        let is_empty = cells.is_empty();
        for (column, cell) in cells {
            let (breaks, from) =
                if row > self.last.0 { (row - self.last.0, 0) } else { (0, self.last.1) };
            if (self.text.len() + cell.len()) as u64 + u64::from(breaks) + u64::from(column)
                > self.room
            {
                return Err(Cause::UnpacksTooLarge(self.room).into());
            }
            self.text.extend(std::iter::repeat_n('\n', breaks as usize));
            self.text.extend(std::iter::repeat_n('\t', (column - from) as usize));
            self.text.push_str(&cell);
            self.last = (row, column);
        }
        self.ends.extend((!is_empty).then_some((self.text.len(), self.last.1)));
        Ok(())
    }
}

/// Gives every row the same number of cells, since a sheet does not store empty ones.
fn padded(text: &str, ends: &[(usize, u32)], room: u64) -> Result<String> {
    let last = ends.iter().map(|end| end.1).max().unwrap_or(0);
    let size = text.len() as u64 + ends.iter().map(|end| u64::from(last - end.1)).sum::<u64>();
    if size > room {
        return Err(Cause::UnpacksTooLarge(room).into());
    }
    let (mut padded, mut start) = (String::with_capacity(size as usize), 0);
    for &(end, column) in ends {
        padded.push_str(&text[start..end]);
        padded.extend(std::iter::repeat_n('\t', (last - column) as usize));
        start = end;
    }
    Ok(padded)
}

fn write_cell(value: &DataRef, text: &mut String) {
    let quoted = |cell: &str, text: &mut String| {
        table::push_text_cell(text, cell);
        Ok(())
    };
    // Writing to a string cannot fail.
    let _ = match value {
        DataRef::Int(number) => write!(text, "{number}"),
        DataRef::Float(number) => write!(text, "{number}"),
        DataRef::Bool(truth) => write!(text, "{truth}"),
        DataRef::SharedString(cell) => quoted(cell, text),
        DataRef::String(cell) | DataRef::DateTimeIso(cell) | DataRef::DurationIso(cell) => {
            quoted(cell, text)
        }
        // A date is stored as a number, which must not pass for a weight.
        DataRef::DateTime(time) if (0.0..3e6).contains(&time.as_f64()) => {
            let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
            write!(text, "{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
        }
        DataRef::DateTime(_) => text.write_str("\"#DATE!\""),
        DataRef::Error(error) => quoted(&error.to_string(), text),
        DataRef::Empty => Ok(()),
    };
}
