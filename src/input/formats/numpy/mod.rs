//! NumPy's `.npy`, as a matrix or a list of arcs, and SciPy's sparse `.npz`. Nodes count from 0.

mod array;
mod sparse;

pub(in crate::input) use array::MAGIC;
pub(in crate::input) use sparse::Parts;

use crate::input::collector::{Collector, Direction};
use crate::input::error::{Cause, Result};
use crate::input::number::Times;
use crate::options::{Format, ReadOptions};
use array::Array;
use sparse::Sparse;

pub(in crate::input) fn read_array(bytes: &[u8], graph: &mut Collector) -> Result {
    let names_third = graph.options.weight.as_deref() == Some("3");
    graph.refuse_columns("a NumPy array", if names_third { &["weight"] } else { &[] })?;
    graph.refuse_separator("a NumPy array")?;
    let array = Array::new(bytes)?;
    let (&[rows, columns], false) = (&array.shape[..], array.is_text()) else {
        let way_out = "save a square matrix of numbers, or a list of arcs";
        return Err(Cause::unsupported("a NumPy array that is no table of numbers", way_out).into());
    };
    if rows != columns || graph.options.given_format() == Some(Format::Edgelist) {
        return read_arcs(&array, rows, columns, graph);
    }
    begin_matrix("a NumPy matrix", rows as u64, graph);
    for row in 0..rows {
        graph.check_cancelled()?;
        if graph.options.remainder.is_some() {
            let node = graph.numbered_node(row as u64);
            graph.mark_row(node);
        }
        for column in 0..columns {
            entry(row as u64, column as u64, array.number(array.place(row, column)), graph)?;
        }
    }
    Ok(())
}

/// An arc in each row, or in each column of two rows as PyTorch Geometric's `edge_index` has.
fn read_arcs(array: &Array, rows: usize, columns: usize, graph: &mut Collector) -> Result {
    let not_square = || Cause::NotSquare { rows: rows as u64, columns: columns as u64 };
    let (count, fields, is_by_column) = match (rows, columns) {
        (_, 2 | 3) if rows >= columns => (rows, columns, false),
        (2, _) if array.is_integer() => (columns, rows, true),
        _ => return Err(not_square().into()),
    };
    graph.read_as(format!(
        "a NumPy array with an arc in each {}",
        if is_by_column { "column" } else { "row" }
    ));
    if fields == 3 {
        graph.weights_from("column 3");
        refuse_times(array, graph.options)?;
    }
    for arc in 0..count {
        graph.check_cancelled()?;
        let place =
            |field| if is_by_column { array.place(field, arc) } else { array.place(arc, field) };
        let (source, target) =
            array.whole(place(0)).zip(array.whole(place(1))).ok_or_else(not_square)?;
        let weight = if fields == 3 { graph.stored_weight(array.number(place(2)))? } else { 1.0 };
        if !graph.skips(weight) {
            let (source, target) = (graph.numbered_node(source), graph.numbered_node(target));
            graph.link(source, target, weight, Direction::Directed);
        }
    }
    Ok(())
}

/// Fails if the third column holds times, as the readers of text do.
fn refuse_times(array: &Array, options: &ReadOptions) -> Result {
    let mut times = Times::new(!options.unweighted && options.weight.is_none());
    for arc in 0..array.shape[0] {
        if !times.are_possible() {
            break;
        }
        times.see(&array.number(array.place(arc, 2)).to_string());
    }
    times.verdict().map_or(Ok(()), |what| Err(Cause::Times { column: 3, what }.into()))
}

pub(in crate::input) fn read_sparse(parts: &Parts, graph: &mut Collector) -> Result {
    const NAME: &str = "a SciPy sparse matrix";
    graph.refuse_columns(NAME, &[])?;
    graph.refuse_separator(NAME)?;
    let matrix = Sparse::new(parts)?;
    begin_matrix(NAME, matrix.size, graph);
    matrix.for_each_entry(|row, column, value| {
        graph.check_cancelled()?;
        entry(row, column, value, graph)
    })
}

fn begin_matrix(name: &str, size: u64, graph: &mut Collector) {
    graph.read_as(format!("{name} with ids from 0, from row to column"));
    graph.weights_from("its entries");
    graph.declare_nodes(size, 0);
}

fn entry(row: u64, column: u64, value: f64, graph: &mut Collector) -> Result {
    // A missing value is no arc if weights are ignored, or on the diagonal, as in a matrix of text.
    if graph.options.unweighted && !value.is_finite() || row == column && value.is_nan() {
        return Ok(());
    }
    let weight = graph.stored_weight(value).map_err(|fault| fault.in_matrix(row == column))?;
    if weight != 0.0 {
        let (source, target) = (graph.numbered_node(row), graph.numbered_node(column));
        graph.link(source, target, weight, Direction::Directed);
    }
    Ok(())
}
