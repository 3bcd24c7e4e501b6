//! Refuses a block that is not one whole matrix.

use foldhash::{HashMap, HashSet};

use super::block::Block;
use super::frame::{Frame, Role, Side};
use super::shape::MatrixShape;
use crate::input::error::{Cause, Result};
use crate::input::table::sample::Table;

/// Fails if a name is on two rows or two columns, or if the frame holds a second matrix.
pub(super) fn is_single(
    table: &Table,
    shape: &MatrixShape,
    block: &Block,
    frame: &Frame,
) -> Result {
    let heading = table.position(shape.first.saturating_sub(1));
    if let Some((_, again)) = first_repeat(&frame.columns) {
        let names: HashSet<&String> =
            frame.columns.matched().map(|it| &frame.columns.names[it]).collect();
        let are_all_repeated = frame.columns.matched().count() >= 2 * names.len().max(2);
        let name = frame.columns.names[again].clone();
        return Err(if are_all_repeated { Cause::TwoMatrices } else { Cause::RepeatedLabel(name) }
            .at(heading));
    }
    if let Some((first, again)) = first_repeat(&frame.rows) {
        let starts_afresh = |row: usize| {
            block.layouts[row].follows_blank_row
                || frame.rows.partners[row].is_none()
                || frame.rows.roles[row] != Role::Node
        };
        let name = frame.rows.names[again].clone();
        let is_second =
            (first + 1..=again).any(starts_afresh) && frame.rows.partners[again].is_some();
        let cause = if is_second { Cause::TwoMatrices } else { Cause::RepeatedLabel(name) };
        return Err(cause.at(block.layouts[again].position));
    }

    // The heading of a matrix below this one names rows that have no column here.
    let stray_rows = unmatched_names(&frame.rows);
    for row in frame.rows.with_role(Role::Text).filter(|_| stray_rows.len() > 1) {
        let written = block.written_row(table, row)?;
        if written.texts().filter(|cell| stray_rows.contains(cell)).nth(1).is_some() {
            return Err(Cause::TwoMatrices.at(written.position));
        }
    }
    // The labels of a matrix beside this one name columns that have no row here.
    let stray_columns = unmatched_names(&frame.columns);
    for column in frame.columns.with_role(Role::Text) {
        let cells =
            table.sample[shape.first..].iter().map(|row| row.cell(shape.labels.end + column));
        if cells.filter(|cell| stray_columns.contains(cell)).collect::<HashSet<_>>().len() > 1 {
            return Err(Cause::TwoMatrices.at(heading));
        }
    }
    Ok(())
}

/// The two places of the first matched name that a side has twice.
fn first_repeat(side: &Side) -> Option<(usize, usize)> {
    let mut seen = HashMap::default();
    side.matched().find_map(|index| Some((seen.insert(&side.names[index], index)?, index)))
}

fn unmatched_names<'a>(side: &Side<'a>) -> HashSet<&'a str> {
    let names = side.unmatched().into_iter().map(|index| side.names[index].as_str());
    names.filter(|name| !name.is_empty()).collect()
}

/// Fails unless each of these rows has a cell for every named column, and no cell past the last column.
pub(super) fn rows_are_whole(
    rows: impl Iterator<Item = usize>,
    shape: &MatrixShape,
    block: &Block,
    frame: &Frame,
) -> Result {
    let named =
        frame.columns.with_role(Role::Node).filter(|&it| !frame.columns.names[it].is_empty());
    let fewest = shape.labels.end + named.last().map_or(0, |last| last + 1);
    let most = shape.labels.end + shape.size;
    for layout in rows.map(|row| &block.layouts[row]) {
        if layout.length < fewest {
            return Err(
                Cause::TooFewFields { found: layout.length, expected: fewest }.at(layout.position)
            );
        }
        if layout.extent > most {
            return Err(
                Cause::TooManyFields { found: layout.extent, expected: most }.at(layout.position)
            );
        }
    }
    Ok(())
}
