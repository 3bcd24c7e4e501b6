//! JSON that is a table or a matrix, as a sheet for the rules on tables to read.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};

use super::fields::{flattened, naming};
use super::value::{Fields, JsonText, Value};
use crate::input::error::{Cause, Place, Result};
use crate::input::number::{is_number, whole};
use crate::input::table::{self, CellKind, Sheet};
use crate::input::{limits, vocabulary};
use crate::options::{Format, ReadOptions};

/// The keys under which an object may hold rows.
const MATRICES: &[&str] = &[
    "matrix",
    "adjacency",
    "adjacency_matrix",
    "transition_matrix",
    "transitions",
    "weights",
    "data",
    "rows",
];
/// The keys under which it may name the nodes of its matrix.
const NAMES: &[&str] = &["ids", "labels", "names", "states", "nodes"];

/// A value of the JSON, or a name that is given to a row or a column.
#[derive(Clone)]
enum Item<'a> {
    Value(Value<'a>),
    Name(Cow<'a, str>),
}

const EMPTY: Item = Item::Name(Cow::Borrowed(""));

/// A sheet with just its header, if it has one. Faults in that are blamed on `at`.
fn start(header: Option<Vec<Cow<str>>>, at: Value) -> Result<Sheet> {
    // Records that share no keys make a table far larger than they are.
    let mut sheet =
        Sheet::new(header.is_some(), limits::unpacked_bytes(at.document_bytes() as u64));
    if let Some(names) = header {
        push_row(&mut sheet, at, names.into_iter().map(Item::Name))?;
    }
    Ok(sheet)
}

fn push_row<'a>(sheet: &mut Sheet, at: Value, items: impl Iterator<Item = Item<'a>>) -> Result {
    sheet.start_row(Place::Position(at.offset()))?;
    let items: Vec<Item> = items.take(limits::COLUMNS + 1).collect();
    let length = |item: &Item| match item {
        Item::Value(list) if is_flat(*list) => Some(list.items().count()),
        _ => None,
    };
    // Two arrays of one length in a row are tuples that name its ends.
    let mut lengths = items.iter().filter_map(length);
    let tuple_length = lengths.next().filter(|&first| first >= 2 && lengths.next() == Some(first));
    for (column, item) in items.iter().enumerate() {
        let (text, kind) = match item {
            Item::Name(name) => (Cow::Borrowed(&**name), CellKind::Text),
            Item::Value(value) if value.is_literal() => (value.text(), CellKind::Number),
            Item::Value(value) if value.is_string() => (value.text(), CellKind::Text),
            Item::Value(value) if tuple_length.is_some() && length(item) == tuple_length => {
                (value.text(), CellKind::Text)
            }
            Item::Value(value) => (value.text(), CellKind::Nested),
        };
        sheet.push(column, &text, kind)?;
    }
    Ok(())
}

/// An array of arrays of plain values, unless each is just two ends and perhaps a weight.
pub(super) fn of_rows(rows: Value, options: &ReadOptions) -> Result<Option<Sheet>> {
    let Some(first) = rows.items().next().filter(|&row| is_flat(row)) else { return Ok(None) };
    let cells: Vec<_> = first.items().map(Value::text).collect();
    if is_matrix(rows, options) {
        return of_numbered_matrix(rows, cells.len()).map(Some);
    }
    let has_text_third =
        first.items().nth(2).is_some_and(|it| it.is_string() && !is_number(&it.text()));
    let is_table = cells.len() > 3
        || has_text_third
        || vocabulary::ends(&cells).is_some()
        || options.source.is_some()
        || options.target.is_some();
    is_table.then(|| of_table(None, rows)).transpose()
}

/// An object that holds a table or a matrix: by rows under its column names, or by columns.
pub(super) fn of_object(object: Value, options: &ReadOptions) -> Result<Option<Sheet>> {
    let fields = object.fields();
    let texts = |keys: &[&str]| -> Option<Vec<Cow<str>>> {
        let list = fields.get(keys).filter(|list| list.is_array())?;
        Some(list.items().map(|item| naming(item).text()).collect())
    };
    let is_rows = |rows: &Value| rows.items().next().is_some_and(is_flat);
    let Some(rows) = MATRICES.iter().filter_map(|key| fields.get(&[key])).find(is_rows) else {
        return is_by_columns(&fields, options).then(|| of_columns(object, None)).transpose();
    };
    let count = rows.items().count();
    let is_square = is_square(rows);
    match (texts(&["columns"]), texts(&["index"]), texts(NAMES)) {
        (Some(columns), Some(index), _)
            if is_square && are_same(&columns, &index) && !are_numbers(&columns) =>
        {
            of_matrix(rows, index, columns).map(Some)
        }
        (Some(columns), ..) if !are_numbers(&columns) => of_table(Some(columns), rows).map(Some),
        (None, _, Some(names)) if is_square && names.len() == count => {
            of_matrix(rows, names.clone(), names).map(Some)
        }
        (None, ..) if is_square && fields.get(&["data", "rows", "transitions"]).is_none() => {
            of_numbered_matrix(rows, count).map(Some)
        }
        _ if fields.get(&["adjacency"]).is_some() => Ok(None),
        _ => of_rows(rows, options),
    }
}

/// An array of rows of any length, or one array as a single column.
pub(super) fn of_lists(list: Value) -> Result<Sheet> {
    if !is_flat(list) {
        return of_table(None, list);
    }
    let mut sheet = start(None, list)?;
    for item in list.items() {
        push_row(&mut sheet, item, std::iter::once(Item::Value(item)))?;
    }
    Ok(sheet)
}

/// A table of nodes: records, an object by id, or pandas' columns.
pub(in crate::input) fn of_nodes(text: &str, is_node: &dyn Fn(&str) -> bool) -> Result<Sheet> {
    let json = JsonText::new(text);
    let roots = json.roots()?;
    let Some(&root) = roots.first() else {
        return Err(Cause::NoTable("it has no rows").into());
    };
    let fields = root.fields();
    let list = fields.get(&["nodes", "vertices", "data"]).unwrap_or(root);
    let records: Vec<_> = match fields.get(&["columns"]) {
        _ if roots.len() > 1 => roots.iter().map(|&record| (None, record)).collect(),
        Some(columns) => return of_table(Some(columns.items().map(Value::text).collect()), list),
        None if list.items().next().is_some_and(is_flat) => return of_table(None, list),
        None if list.is_array() => list.items().map(|record| (None, record)).collect(),
        None if list.entries().any(|(key, _)| is_node(&key)) => {
            list.entries().map(|(key, it)| (Some(key), it)).collect()
        }
        None => return of_columns(list, Some("")),
    };
    of_records(&records, root)
}

/// A row for each record, and a column for each key. A record's own key, if it has one, is its `id`.
pub(super) fn of_records<'a>(
    records: &[(Option<Cow<'a, str>>, Value<'a>)],
    at: Value,
) -> Result<Sheet> {
    let cells = |(key, record): &(Option<Cow<'a, str>>, Value<'a>)| {
        let own = flattened(*record).0.into_iter().filter(|field| !field.1.is_object());
        let plain = (!record.is_object()).then(|| ("value".into(), *record));
        let values = own.chain(plain).map(|(name, value)| (name, Item::Value(value)));
        key.clone().map(|key| ("id".into(), Item::Name(key))).into_iter().chain(values)
    };
    let mut seen = HashSet::default();
    let keys = records.iter().flat_map(cells).map(|cell| cell.0);
    let names: Vec<Cow<str>> = keys.filter(|name: &Cow<str>| seen.insert(name.clone())).collect();
    let mut sheet = start(Some(names.clone()), at)?;
    for record in records {
        let mut row: HashMap<_, _> = cells(record).rev().collect();
        push_row(&mut sheet, record.1, names.iter().map(|name| row.remove(name).unwrap_or(EMPTY)))?;
    }
    Ok(sheet)
}

fn of_table(header: Option<Vec<Cow<str>>>, rows: Value) -> Result<Sheet> {
    let mut sheet = start(header, rows)?;
    for row in rows.items() {
        push_row(&mut sheet, row, row.items().map(Item::Value))?;
    }
    Ok(sheet)
}

fn of_numbered_matrix(rows: Value, size: usize) -> Result<Sheet> {
    let ids: Vec<Cow<str>> = (1..=size).map(|id| id.to_string().into()).collect();
    of_matrix(rows, ids.clone(), ids)
}

fn of_matrix(rows: Value, row_names: Vec<Cow<str>>, column_names: Vec<Cow<str>>) -> Result<Sheet> {
    let mut sheet = start(Some(["".into()].into_iter().chain(column_names).collect()), rows)?;
    for (name, row) in row_names.into_iter().zip(rows.items()) {
        push_row(
            &mut sheet,
            row,
            [Item::Name(name)].into_iter().chain(row.items().map(Item::Value)),
        )?;
    }
    Ok(sheet)
}

/// Each field is a column: an array, or an object by the rows' keys. Those keys make a first column
/// if `index` gives it a name.
fn of_columns(object: Value, index: Option<&'static str>) -> Result<Sheet> {
    let fields = object.fields().0;
    let mut keys = Vec::new();
    let mut seen = HashSet::default();
    let mut columns = Vec::new();
    for (_, column) in &fields {
        let numbered =
            column.items().enumerate().map(|(row, value)| (row.to_string().into(), value));
        let cells: Vec<(Cow<str>, Value)> = column.entries().chain(numbered).collect();
        keys.extend(cells.iter().filter(|cell| seen.insert(cell.0.clone())).cloned());
        columns.push(cells.into_iter().collect::<HashMap<_, _>>());
    }
    let names = index.map(Cow::from).into_iter().chain(fields.iter().map(|field| field.0.clone()));
    let mut sheet = start(Some(names.collect()), object)?;
    for (key, first) in keys {
        let cell = |column: &HashMap<_, _>| column.get(&key).copied().map_or(EMPTY, Item::Value);
        let index = index.map(|_| Item::Name(key.clone()));
        push_row(&mut sheet, first, index.into_iter().chain(columns.iter().map(cell)))?;
    }
    Ok(sheet)
}

/// Whether `row` is an array of plain values.
fn is_flat(row: Value) -> bool {
    row.is_array()
        && row.items().next().is_some()
        && row.items().all(|cell| cell.is_literal() || cell.is_string())
}

fn is_square(rows: Value) -> bool {
    let count = rows.items().count();
    count > 1
        && rows
            .items()
            .all(|row| row.items().all(Value::is_literal) && row.items().count() == count)
}

/// A square of numbers is a matrix, unless it is small and makes sense as two or three arcs.
fn is_matrix(rows: Value, options: &ReadOptions) -> bool {
    let format = options.given_format();
    if format == Some(Format::Edgelist)
        || options.column_choices().iter().any(|choice| choice.1.is_some())
    {
        return false;
    }
    let is_arc = |row: Value| {
        let cells: Vec<_> = row.items().map(Value::text).collect();
        let has_weight = cells.get(2).is_none_or(|weight| weight.parse() != Ok(0.0));
        cells.len() <= 3
            && cells[0] != cells[1]
            && has_weight
            && cells[..2].iter().all(|end| whole(end).is_some())
    };
    let has_empty_diagonal = || {
        rows.items()
            .enumerate()
            .all(|(at, row)| row.items().nth(at).is_some_and(|it| it.text() == "0"))
    };
    let links_up = || {
        let ends = || rows.items().flat_map(|row| row.items().take(2)).map(Value::text);
        ends().collect::<HashSet<_>>().len() < ends().count()
    };
    let is_pair_of_arcs = || {
        rows.items().count() == 2
            && rows.items().flat_map(Value::items).all(|it| matches!(&*it.text(), "0" | "1"))
    };
    is_square(rows)
        && (format == Some(Format::Matrix)
            || !rows.items().all(is_arc)
            || !links_up()
            || has_empty_diagonal() && !is_pair_of_arcs())
}

/// Whether two of the fields are columns of ends. In a flow network they could be two nodes.
fn is_by_columns(fields: &Fields, options: &ReadOptions) -> bool {
    let names: Vec<&str> = fields.0.iter().map(|field| &*field.0).collect();
    let has = |name: &str| fields.get(&[name]).is_some();
    let is_given = options.column_choices()[..2]
        .iter()
        .all(|choice| choice.1.is_some_and(|it| has(it) || it.split(',').all(has)));
    let ends = vocabulary::ends(&names).or_else(|| vocabulary::loose_ends(&names, |_, _| true));
    let known: HashSet<&str> = names.iter().copied().collect();
    let is_column = |column: &Value| {
        let mut keys = column.entries().map(|entry| entry.0).chain(column.items().map(Value::text));
        let mut cells = column.entries().map(|entry| entry.1).chain(column.items());
        (column.is_array() || column.is_object())
            && !keys.any(|key| known.contains(&*key))
            && !cells.any(Value::is_object)
    };
    (is_given || ends.is_some()) && fields.0.iter().map(|field| &field.1).all(is_column)
}

fn are_same(names: &[Cow<str>], others: &[Cow<str>]) -> bool {
    names.iter().collect::<HashSet<_>>() == others.iter().collect()
}

/// pandas numbers the columns that have no names.
fn are_numbers(names: &[Cow<str>]) -> bool {
    table::is_counter(names.iter().map(|name| &**name)) && names[0] == "0"
}
