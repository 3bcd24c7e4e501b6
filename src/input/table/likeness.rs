//! Says how much a table is like a graph, to choose among an archive's files or a workbook's sheets.

use super::header;
use super::matrix::{self, Ids};
use super::sample::Table;
use super::series::are_distinct;
use super::source::Cells;
use crate::input::number::is_number;
use crate::input::text::is_any_of;
use crate::input::vocabulary;
use crate::options::ReadOptions;

/// What the start of a table shows it to be, least like a graph first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::input) enum Likeness {
    /// Prose, or a list of names.
    NoTable,
    /// A row for each of some things, with what is known of them.
    Things,
    Unclear,
    /// Some of its targets are also sources.
    LinksUp,
    /// Its header names both ends of an arc, or it is a matrix.
    Graph,
}

pub(in crate::input) fn likeness(cells: Cells) -> Likeness {
    let Ok(table) = Table::new(cells) else { return Likeness::Unclear };
    if table.sample.is_empty() {
        return Likeness::NoTable;
    }
    let options = ReadOptions::default();
    let shape = matrix::shape_of(&table, &options);
    if matches!(&shape, Ok(Some(shape)) if matches!(shape.ids, Ids::Both(_))) {
        return Likeness::Graph;
    }
    let full: Vec<_> = table.sample.iter().filter(|row| row.cells.len() == table.width).collect();
    let has_numbers = || full.iter().any(|row| is_number(row.cell(1)));
    let is_wordy = cells.are_words() && (table.width > 3 || full.len() < 2);
    if table.width < 2 || 3 * full.len() < 2 * table.sample.len() || is_wordy && !has_numbers() {
        return Likeness::NoTable;
    }
    let header = header::find(&table, &options).unwrap_or_default();
    let rows = &table.sample[header.first..];
    let links_up = |source: usize, target: usize| {
        let is_source =
            |name: &str| !name.is_empty() && rows.iter().any(|row| row.cell(source) == name);
        rows.iter().any(|row| row.cell(source) != row.cell(target) && is_source(row.cell(target)))
    };
    let names_ends = vocabulary::ends(&header.names).is_some()
        || vocabulary::loose_ends(&header.names, links_up).is_some();
    let lists_nodes =
        header.names.first().is_some_and(|it| is_any_of(it, &["id", "node", "name", "label"]));
    // In an archive, a block of numbers with no header is as likely to be the nodes' features.
    let is_matrix = match shape {
        Ok(Some(shape)) => matches!(shape.ids, Ids::Columns(_)) || cells.are_stored(),
        Ok(None) => false,
        Err(_) => cells.are_stored(),
    };
    if names_ends || is_matrix {
        Likeness::Graph
    } else if links_up(0, 1) && !lists_nodes {
        Likeness::LinksUp
    } else if rows.len() > 1 && are_distinct(rows.iter().map(|row| row.cell(0))) {
        Likeness::Things
    } else {
        Likeness::Unclear
    }
}
