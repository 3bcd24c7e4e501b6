//! Reads a table with one node in each row.

use foldhash::HashSet;

use super::header::{self, Header};
use super::sample::{MOST_TITLE_ROWS, Table};
use super::source::{CellKind, Cells, Row};
use crate::input::error::{Cause, Result};
use crate::input::memory::try_push;
use crate::input::node_columns::{KEYS, NodeTable, WrittenColumn};
use crate::input::number::is_number;
use crate::input::text::is_any_of;
use crate::input::vocabulary;
use crate::options::ReadOptions;

/// `is_node` says whether the graph has a node of some name, which tells data from a header.
/// `is_nearly_node` ignores case and leading zeros, and is slower.
pub(in crate::input) fn read_nodes(
    cells: Cells,
    is_node: &dyn Fn(&str) -> bool,
    is_nearly_node: &dyn Fn(&str) -> bool,
    options: &ReadOptions,
) -> Result<NodeTable> {
    let table = Table::new(cells)?;
    if table.sample.is_empty() {
        return Err(Cause::NoTable("it has no rows").into());
    }
    let header = if cells.has_header() {
        header::at(&table, 0)
    } else {
        find_header(&table, is_node, is_nearly_node, options)
    };
    let width = if header.names.is_empty() { table.width } else { header.names.len() };
    let mut nodes = NodeTable {
        columns: columns(&header.names, width, cells.separator()),
        positions: Vec::new(),
        is_indexed: width > 1 && header.names.first().is_some_and(|it| vocabulary::is_index(it)),
    };

    let heading = (header.first > header.titles).then(|| &table.sample[header.titles]);
    let (mut rows, mut row) = (table.rows(header.first), Row::default());
    while rows.next(&mut row)? {
        options.progress.check()?;
        if heading.is_some_and(|heading| row.has_texts_of(heading)) {
            continue;
        }
        if row.extent() > width {
            let found = row.extent();
            return Err(Cause::TooManyFields { found, expected: width }.at(row.position));
        }
        for (column, cell) in nodes.columns.iter_mut().zip(&row.cells) {
            if !cell.text.is_empty() {
                column.push(nodes.positions.len() as u32, &cell.text);
                column.has_stored_numbers |= cell.kind == CellKind::Number;
                column.has_stored_text |= cells.are_stored() && cell.kind == CellKind::Text;
            }
        }
        try_push(&mut nodes.positions, row.position)?;
    }
    // A separator at the end of each line makes an empty column with no name.
    let is_unnamed = |at: usize| header.names.get(at).is_none_or(String::is_empty);
    while nodes.columns.len() > 1
        && is_unnamed(nodes.columns.len() - 1)
        && nodes.columns.last().is_some_and(WrittenColumn::is_empty)
    {
        nodes.columns.pop();
    }
    Ok(nodes)
}

/// Every column gets a name of its own.
fn columns(names: &[String], width: usize, separator: Option<u8>) -> Vec<WrittenColumn> {
    let mut seen = HashSet::default();
    let column = |index: usize| {
        let mut name = names
            .get(index)
            .filter(|it| !it.is_empty())
            .cloned()
            .unwrap_or_else(|| (index + 1).to_string());
        while !seen.insert(name.clone()) {
            name = format!("{name} ({})", index + 1);
        }
        let mut column = WrittenColumn::named(&name);
        column.separator = separator;
        column
    };
    (0..width).map(column).collect()
}

fn find_header(
    table: &Table,
    is_node: &dyn Fn(&str) -> bool,
    is_nearly_node: &dyn Fn(&str) -> bool,
    options: &ReadOptions,
) -> Header {
    let given = [&options.node_key, &options.label, &options.id].into_iter().flatten();
    let known: Vec<&str> =
        given.map(String::as_str).filter(|it| !is_number(it)).chain(KEYS).collect();
    let is_data = |row: &Row| is_node(row.cell(0)) || is_number(row.cell(0));
    let names_a_column = |row: &Row| {
        row.filled() > usize::from(table.width > 1)
            && row.cells.len() + 1 >= table.width
            && row.texts().any(|cell| is_any_of(cell, &known))
    };
    let top = table.sample.iter().take(MOST_TITLE_ROWS);
    let first_data = top.clone().position(is_data).unwrap_or(MOST_TITLE_ROWS);
    if let Some(index) = top.take(first_data.max(1)).position(names_a_column) {
        return header::at(table, index);
    }
    let titles = if table.width > 1 { table.loose_rows().min(first_data) } else { 0 };
    // R's header is one cell short, and so looks like the last row of a title.
    if titles > 0 && titles == first_data && header::has_row_names(table, titles - 1) {
        return header::at(table, titles - 1);
    }
    let row = &table.sample[titles];
    let commented = header::last_comment(table, titles).filter(|it| it.cells.len() == table.width);
    // A header has no numbers, as a rule. With them, a key in another case shows the row to be data.
    let is_first_data = is_data(row) || row.texts().any(is_number) && is_nearly_node(row.cell(0));
    if !is_first_data && (commented.is_none() || !row.texts().any(is_number)) {
        return header::at(table, titles);
    }
    let names = commented.iter().flat_map(Row::texts).map(String::from).collect();
    Header { titles, first: titles, names, commented: true }
}
