//! Everything that comes in rows and columns: edge lists, CSV, TSV, sheets, JSON rows and matrices.
//!
//! A [`source`] gives rows of typed cells. Each choice about them is made by a list of [`rule`]s on
//! a [`sample`] of the first rows, and every later row is checked against that choice.

mod banner;
mod columns;
mod dictionary;
mod doubts;
mod edges;
mod header;
mod journeys;
mod likeness;
mod lists;
mod marks;
mod matrix;
mod nodes;
mod numbered;
mod roles;
pub(super) mod rule;
mod sample;
mod series;
mod source;
mod typed;

pub(super) use likeness::{Likeness, likeness};
pub(super) use nodes::read_nodes;
pub(super) use series::is_counter;
pub(super) use source::{Cell, CellKind, Cells, Dialect, Grid, Sheet, Typed};

use super::collector::Collector;
use super::error::Result;
use crate::options::Format;
use sample::Table;

/// Reads delimited text. `format` is one of the formats that are tables.
pub(super) fn read_text(format: Format, text: &str, graph: &mut Collector) -> Result {
    match format {
        Format::Adjlist => {
            let text = lists::with_plain_separators(text, graph.options);
            let dialect = Dialect::of_adjacency(&text, graph.options);
            lists::read_adjacency(Cells::Delimited(&text, dialect), graph)
        }
        Format::Paths => {
            let cells = Cells::Delimited(text, Dialect::of_table(text, graph.options));
            if journeys::read_if_counted(cells, graph)? {
                return Ok(());
            }
            let text = lists::with_plain_separators(text, graph.options);
            let dialect = Dialect::of_lists(&text, graph.options);
            lists::read_paths(Cells::Delimited(&text, dialect), graph)
        }
        _ => read_table(&marks::table_in(text, graph)?, graph),
    }
}

/// Reads cells that are in memory, as the format that the user has given or else as any table.
pub(super) fn read_grid(grid: &dyn Grid, graph: &mut Collector) -> Result {
    let cells = Cells::Stored(grid);
    let mut read = || match graph.options.given_format() {
        Some(Format::Adjlist) => lists::read_adjacency(cells, graph),
        Some(Format::Paths) if journeys::read_if_counted(cells, graph)? => Ok(()),
        Some(Format::Paths) => lists::read_paths(cells, graph),
        _ => read_table(&Table::new(cells)?, graph),
    };
    read().map_err(|fault| cells.locate(fault))
}

/// Every rule's name, example and outcome.
#[cfg(test)]
pub(super) fn all_rules() -> Vec<[&'static str; 3]> {
    fn of<Test>(rules: &[rule::Rule<Test>]) -> Vec<[&'static str; 3]> {
        rules.iter().map(|rule| [rule.name, rule.example, rule.outcome]).collect()
    }
    [
        of(source::dialect::RULES),
        of(matrix::recognise::RULES),
        of(header::RULES),
        of(roles::END_RULES),
        of(roles::WEIGHT_RULES),
        of(doubts::RULES),
    ]
    .concat()
}

fn read_table(table: &Table, graph: &mut Collector) -> Result {
    if table.sample.is_empty() {
        return Ok(());
    }
    if let Some(shape) = matrix::shape_of(table, graph.options)? {
        return matrix::read(table, &shape, graph);
    }
    if let Some(layout) = journeys::Layout::beyond_doubt(table, graph.options) {
        return layout.read(table, graph);
    }
    edges::read(table, graph)
}
