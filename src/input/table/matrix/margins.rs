//! The rows and columns that adjoin a block below and to its right, and have no partner.

use super::block::Block;
use super::frame::{Frame, Role};
use super::shape::MatrixShape;
use crate::input::error::{Cause, Result};
use crate::input::table::sample::Table;

/// In a block with fewer nodes than this, a margin cannot be told by its order or its size.
const FEWEST_NODES: usize = 3;

/// Leaves out those that are margins. `are_states` says that the unmatched columns are known to be nodes.
pub(super) fn settle(
    table: &Table,
    shape: &MatrixShape,
    block: &Block,
    frame: &mut Frame,
    are_states: bool,
) -> Result {
    let rows = frame.rows.unmatched();
    let columns = if are_states { Vec::new() } else { frame.columns.unmatched() };
    let are_below = rows.first().is_none_or(|&first| first > frame.rows.span().1);
    let are_right = columns.first().is_none_or(|&first| first > frame.columns.span().1);
    if !are_below || !are_right {
        return Ok(());
    }
    // People put a node where walks start above the others. Below them, only sorting does.
    let is_out_of_order =
        || frame.rows.matched().count() >= FEWEST_NODES && !frame.rows.is_sorted();
    let are_margins = match (rows.is_empty(), columns.is_empty()) {
        (true, true) => false,
        (true, false) => are_margin_columns(block, frame, &columns)?,
        (false, true) => is_out_of_order(),
        (false, false) => is_out_of_order() || has_empty_corner(table, shape, block, frame)?,
    };
    if are_margins {
        frame.columns.set_roles(columns, Role::Outside);
        frame.rows.set_roles(rows, Role::Outside);
    }
    Ok(())
}

/// Whether the last `columns`, which have no rows, are margins. It fails if the file may be cut off.
fn are_margin_columns(block: &Block, frame: &Frame, columns: &[usize]) -> Result<bool> {
    let last = columns[columns.len() - 1];
    let rows = frame.rows.matched().count();
    let is_in_order = frame.rows.matched().map(|row| frame.rows.partners[row]).is_sorted();
    let has_footer = frame.rows.span().1 + 1 < block.layouts.len();
    // A total to their right counts them, as a cross table's margin does, and so they are nodes.
    let are_counted =
        frame.columns.roles[last + 1..].iter().any(|&it| matches!(it, Role::Total | Role::Sum));
    if !is_in_order || are_counted && has_footer {
        return Ok(false);
    }
    let is_population = columns.len() == 1 && rows >= FEWEST_NODES && frame.is_largest(last);
    if has_footer || is_population {
        return Ok(true);
    }
    let names = columns.iter().map(|&column| frame.columns.names[column].clone()).collect();
    Err(Cause::MissingRows { rows, names }.into())
}

/// Whether nothing stands where the unmatched rows and columns cross, as in an input-output table,
/// though the block itself writes its zeros.
fn has_empty_corner(
    table: &Table,
    shape: &MatrixShape,
    block: &Block,
    frame: &Frame,
) -> Result<bool> {
    let columns = frame.columns.unmatched();
    for row in frame.rows.unmatched() {
        let written = block.written_row(table, row)?;
        let is_filled = |&column: &usize| !written.cell(shape.labels.end + column).is_empty();
        if columns.iter().take(written.cells.len()).any(is_filled) {
            return Ok(false);
        }
    }
    // The one empty cell that a row may have is on the diagonal.
    Ok(frame.rows.matched().all(|row| block.layouts[row].blanks <= 1))
}
