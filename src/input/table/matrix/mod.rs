//! Reads an adjacency or transition matrix: the entry in row i and column j is the arc i → j.
//!
//! A published matrix is a block inside a sheet. [`recognise`] and [`heading`] find where it starts,
//! [`block`] parses everything below that, and [`frame`] tells its nodes from the totals and notes
//! around them.

mod account;
mod block;
mod checks;
mod frame;
mod heading;
mod margins;
mod names;
mod orientation;
pub(super) mod recognise;
mod shape;
mod states;
mod totals;

pub(super) use recognise::shape_of;
pub(super) use shape::{Ids, is_entry};

use super::sample::Table;
use crate::input::collector::{Collector, Direction};
use crate::input::error::{Cause, Result};
use crate::input::text::is_any_of;
use crate::input::wording::counted;
use crate::options::Format;
use block::{Block, EntryKind};
use frame::{Frame, Role};
use shape::{MISSING, MatrixShape};

pub(super) fn read(table: &Table, shape: &MatrixShape, graph: &mut Collector) -> Result {
    graph.refuse_columns("a matrix", &[])?;
    let is_transposed = orientation::is_transposed(table, shape);
    let is_forced = graph.options.given_format() == Some(Format::Matrix);
    describe(table, shape, is_transposed, graph);

    let mut block = Block::read(table, shape, graph)?;
    let column_names = name_both_sides(shape, &mut block, graph)?;
    let mut frame = Frame::new(&block, &column_names, is_forced);
    checks::is_single(table, shape, &block, &frame)?;
    checks::rows_are_whole(frame.rows.matched(), shape, &block, &frame)?;
    let are_states = frame.settle_by_probabilities(is_transposed);
    if !are_states || is_transposed {
        frame.settle_columns_by_place();
    }
    if !are_states || !is_transposed {
        frame.settle_rows_by_place(shape.labels.end);
    }
    if !(is_forced || are_states && is_transposed) {
        margins::settle(table, shape, &block, &mut frame, are_states)?;
    }
    graph.has_kept_sum = frame.has_kept_sum;
    checks::rows_are_whole(frame.rows.unmatched().into_iter(), shape, &block, &frame)?;
    account::tell_left_out(&frame, table.margin + shape.labels.end + 1, graph);
    account::tell_unmatched(&frame, are_states, graph);
    link_entries(table, shape, &block, &frame, is_transposed, graph)
}

/// Hands the collector the rows and columns that are nodes, and the entries where they cross.
fn link_entries(
    table: &Table,
    shape: &MatrixShape,
    block: &Block,
    frame: &Frame,
    is_transposed: bool,
    graph: &mut Collector,
) -> Result {
    graph.at(table.position(shape.first.saturating_sub(1)))?;
    let mut column_nodes = vec![None; frame.columns.names.len()];
    for column in frame.columns.with_role(Role::Node) {
        let name = &frame.columns.names[column];
        let next = graph.node_count();
        let node = graph.required_node(Some(name), "a column", "label")?;
        if node != next {
            return Err(graph.fault(Cause::RepeatedLabel(name.clone())));
        }
        column_nodes[column] = Some(node);
        if is_transposed {
            graph.mark_row(node);
        }
    }
    for row in frame.rows.with_role(Role::Node) {
        graph.at(block.layouts[row].position)?;
        graph.check_cancelled()?;
        let next = graph.node_count();
        let row_node = graph.required_node(Some(&block.row_names[row]), "the row", "label")?;
        if row_node != next && frame.rows.partners[row].is_none() {
            return Err(graph.fault(Cause::RepeatedLabel(block.row_names[row].clone())));
        }
        if !is_transposed {
            graph.mark_row(row_node);
        }
        let entries = block.rows.get(row);
        let has_odd_cells = entries.iter().any(|entry| entry.kind != EntryKind::Positive);
        let written =
            if has_odd_cells { block.written_row(table, row)? } else { Default::default() };
        for entry in entries {
            let Some(column_node) = column_nodes[entry.place as usize] else { continue };
            let column = shape.labels.end + entry.place as usize;
            let weight = match entry.kind {
                EntryKind::Positive => graph.stored_weight(entry.value)?,
                // A list names its arcs whatever their weights, but here a missing value is no arc.
                _ if graph.options.unweighted && is_any_of(written.cell(column), MISSING) => 0.0,
                _ => {
                    let notation = written.cells[column].notation(block.notation);
                    graph.entry(written.value(column)?, notation, row_node == column_node)?
                }
            };
            let (source, target) =
                if is_transposed { (column_node, row_node) } else { (row_node, column_node) };
            if weight != 0.0 {
                graph.link(source, target, weight, Direction::Directed);
            }
        }
    }
    Ok(())
}

fn describe(table: &Table, shape: &MatrixShape, is_transposed: bool, graph: &mut Collector) {
    let ids = match shape.ids {
        Ids::Both(_) if shape.labels.len() > 1 => {
            "with labels whose levels are joined by a space".into()
        }
        Ids::Both(_) => "with labels".into(),
        Ids::Columns(_) => "with the ids of its first row".into(),
        Ids::Rows => "with the ids of its first column".into(),
        Ids::Counted => format!("with ids 1 to {}", shape.size),
    };
    if graph.options.given_format().is_none() && !matches!(shape.ids, Ids::Both(_)) {
        graph.offer_other_formats();
    }
    let way = match is_transposed {
        true => "from column to row, as its headings say",
        false => "from row to column",
    };
    graph.read_as(format!("a matrix {ids}, {way}"));
    graph.weights_from("its entries");
    table.note_title(shape.titles, graph);
    if shape.labels.start > 0 {
        graph.note(format!(
            "Skipped {} before the rows' names.",
            counted(shape.labels.start, "column")
        ));
    }
}

/// Returns the names of the columns. Where only one side has names, the other gets them by place.
fn name_both_sides(
    shape: &MatrixShape,
    block: &mut Block,
    graph: &mut Collector,
) -> Result<Vec<String>> {
    let size = shape.size;
    let names = match &shape.ids {
        Ids::Both(labels) => {
            let mut labels = labels.clone();
            if let restored @ 1.. = names::restore(&mut labels, &block.row_names) {
                let columns = counted(restored, "column");
                graph.note(format!(
                    "Matched {columns} to a row whose name is spelt a little otherwise."
                ));
            }
            return Ok(labels);
        }
        Ids::Columns(labels) => labels.clone(),
        Ids::Rows => block.row_names.iter().take(size).cloned().collect(),
        Ids::Counted => (1..=size).map(|id| id.to_string()).collect(),
    };
    let rows = block.layouts.len();
    if rows < size || block.layouts[size..].iter().any(|footer| !footer.is_text) {
        return Err(Cause::NotSquare { rows: rows as u64, columns: size as u64 }.into());
    }
    if names.iter().any(String::is_empty) {
        return Err(Cause::Missing { element: "a row or column", part: "label" }.into());
    }
    block.row_names[..size].clone_from_slice(&names);
    Ok(names)
}
