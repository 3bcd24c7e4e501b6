//! Chooses a sheet of an Excel workbook, and reads its cells.

use std::collections::BTreeMap;
use std::io::Cursor;
use std::rc::Rc;

use calamine::{DataRef, Dimensions, Reader, SheetType, Xlsx};

use super::archive::Archive;
use crate::input::error::{Cause, Place, Result};
use crate::input::memory::Allowance;
use crate::input::table::{self, CellKind, Cells, Grid, Likeness, Sheet};
use crate::input::trail::{Sought, Trail};
use crate::input::wording::counted;
use crate::input::{limits, vocabulary};
use crate::message::{Message, Remedy};
use crate::progress::Progress;

/// The index of Excel's last column, XFD.
const LAST_COLUMN: u32 = 16_383;
/// The day number of the year 10,000, past which Excel shows no date.
const LAST_DAY: f64 = 3e6;
/// Reading a workbook's parts takes about this many times their size, mostly for its shared strings.
const PART_COPIES: usize = 2;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// A cell's text and its kind. A merged cell shares its text among the places that it covers.
type Value = (Rc<str>, CellKind);

/// The sheet that the user has named, or else the only one that has what is sought.
pub(super) fn sheet(
    bytes: &[u8],
    archive: &mut Archive,
    trail: &mut Trail,
    progress: &Progress,
) -> Result<Sheet> {
    // The library that reads the cells checks neither for damage nor for size.
    let unpacked = archive.check_all(progress)?;
    trail.memory.admit(PART_COPIES * unpacked)?;
    progress.begin("Reading the workbook", 0)?;
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheets =
        workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names: Vec<String> = sheets.map(|sheet| sheet.name.clone()).collect();
    let wanted = trail.member.find(&names);
    trail.member.settled()?;

    let mut limit = limits::unpacked_bytes(bytes.len() as u64);
    let mut sheets = Vec::new();
    for name in wanted.map_or(&names[..], |index| &names[index..=index]) {
        let sheet = read_cells(&mut workbook, name, limit, trail.memory, progress)?;
        limit = limit.saturating_sub(sheet.size());
        trail.memory = trail.memory.holding(sheet.bytes());
        if sheet.row_count() > 0 {
            sheets.push((name, sheet));
        }
    }
    let is_graph = |sheet: &Sheet| table::likeness(Cells::Stored(sheet)) >= Likeness::LinksUp;
    if sheets.len() > 1 && trail.sought == Sought::Nodes {
        sheets.retain(|(_, sheet)| !is_graph(sheet));
        if sheets.len() != 1 {
            return Err(Cause::SeveralTables(names).into());
        }
    }
    if sheets.len() > 1 {
        sheets.retain(|(name, _)| trail.node_table.as_ref() != Some(name));
    }
    if sheets.len() > 1 {
        let any_graph = sheets.iter().any(|(_, sheet)| is_graph(sheet));
        sheets.retain(|(_, sheet)| if any_graph { is_graph(sheet) } else { sheet.width() > 1 });
    }
    if sheets.len() > 1 {
        let names = sheets.into_iter().map(|(name, _)| name.clone()).collect();
        return Err(Cause::SeveralMembers { what: "sheet", names }.into());
    }
    let Some((name, sheet)) = sheets.pop() else { return Ok(Sheet::new(false, limit)) };
    trail.enter("sheet", name, names.len());
    if let unsaved @ 1.. = sheet.count_of(CellKind::UnsavedFormula) {
        let facts = format!("The sheet has {} with no stored value.", counted(unsaved, "formula"));
        let remedy = Remedy::other("open it in a spreadsheet program and save it again");
        trail.warn(Message::new(facts).remedy(remedy.to("store them")));
    }
    Ok(sheet)
}

fn damaged(error: calamine::XlsxError) -> Cause {
    Cause::damaged("workbook", error)
}

/// Goes cell by cell, so that one in a far corner does not allocate the whole grid.
fn read_cells(
    workbook: &mut Workbook,
    name: &str,
    limit: u64,
    memory: Allowance,
    progress: &Progress,
) -> Result<Sheet> {
    let regions = workbook.merge_cells_by_sheet_name(name).map_err(damaged)?;
    let mut merged = Merged {
        regions: regions.into_iter().map(|it| (it.start, it)).collect(),
        open: BTreeMap::new(),
    };
    let mut sheet = Sheet::new(false, limit);
    let mut push_row = |row: u32, cells: BTreeMap<u32, Value>| -> Result {
        if cells.is_empty() {
            return Ok(());
        }
        sheet.start_row(Place::Line(row as usize + 1))?;
        for (column, (text, kind)) in merged.fill(row, cells) {
            sheet.push(column as usize, &text, kind)?;
        }
        memory.check_limit(sheet.bytes())
    };
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let mut row = 0;
    let mut cells_of_row = BTreeMap::new();
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        progress.check()?;
        let value = match cell.value {
            DataRef::Empty if cell.formula.is_some() => {
                ("#FORMULA!".into(), CellKind::UnsavedFormula)
            }
            value => value_of(&value),
        };
        if value.0.is_empty() {
            continue;
        }
        if cell.pos.0 != row {
            push_row(row, std::mem::take(&mut cells_of_row))?;
        }
        if cell.pos.0 < row || cells_of_row.insert(cell.pos.1, value).is_some() {
            return Err(Cause::damaged("workbook", "its cells are out of order").into());
        }
        row = cell.pos.0;
    }
    push_row(row, cells_of_row)?;
    sheet.pad_rows()?;
    Ok(sheet)
}

/// Merged cells, of which a sheet stores only the first.
struct Merged {
    /// Each region by its first cell.
    regions: foldhash::HashMap<(u32, u32), Dimensions>,
    /// For each column that a region covers, the region's last row and its value.
    open: BTreeMap<u32, (u32, Value)>,
}

impl Merged {
    /// A row's own `cells`, and the values of the merged cells that reach into its gaps.
    fn fill(&mut self, row: u32, mut cells: BTreeMap<u32, Value>) -> BTreeMap<u32, Value> {
        self.open.retain(|_, (last_row, _)| *last_row >= row);
        for (&column, value @ (text, kind)) in &cells {
            // A heading such as `from` is merged over two rows only for its looks.
            if let Some(region) = self.regions.get(&(row, column))
                && !vocabulary::is_usual(text)
            {
                // So is a title across columns. A number counts in each of them.
                let last =
                    if *kind == CellKind::Number { region.end.1.min(LAST_COLUMN) } else { column };
                self.open.extend((column..=last).map(|it| (it, (region.end.0, value.clone()))));
            }
        }
        for (&column, (_, value)) in &self.open {
            cells.entry(column).or_insert_with(|| value.clone());
        }
        cells
    }
}

fn value_of(value: &DataRef) -> Value {
    let number = |number: &dyn ToString| (number.to_string().into(), CellKind::Number);
    let text = |text: &str| (text.into(), CellKind::Text);
    match value {
        DataRef::Int(value) => number(value),
        DataRef::Float(value) => number(value),
        DataRef::Bool(value) => number(value),
        DataRef::SharedString(cell) => text(cell),
        DataRef::String(cell) | DataRef::DateTimeIso(cell) | DataRef::DurationIso(cell) => {
            text(cell)
        }
        // A date is stored as a number, which must not pass for a weight.
        DataRef::DateTime(time) if (0.0..LAST_DAY).contains(&time.as_f64()) => {
            let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
            text(&format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}"))
        }
        DataRef::DateTime(_) => text("#DATE!"),
        DataRef::Error(error) => text(&error.to_string()),
        DataRef::Empty => text(""),
    }
}
