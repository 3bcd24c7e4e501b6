//! A sparse matrix, read as the `.npz` file of it would be. Nodes count from 0.

use super::bytes::Bytes;
use crate::input::collector::{Collector, Direction};
use crate::input::error::{Cause, Fault, Result};

const NAME: &str = "a SciPy sparse matrix";

pub struct SparseMatrix {
    /// The number of rows and of columns.
    pub shape: [u64; 2],
    pub rows: SparseRows,
    /// The column of each entry, as `u32`.
    pub columns: Bytes,
    /// The value of each entry, as `f64`.
    pub values: Bytes,
}

/// Which row each entry is in.
pub enum SparseRows {
    /// The entries come row by row. These are the place of each row's first and then the end, as `u64`.
    Starts(Bytes),
    /// The row of each entry, as `u32`.
    OfEach(Bytes),
}

impl SparseMatrix {
    pub(super) fn read(&self, graph: &mut Collector) -> Result {
        graph.refuse_columns(NAME, &[])?;
        let [size, width] = self.shape;
        if size != width {
            return Err(Cause::NotSquare { rows: size, columns: width }.into());
        }
        let columns = self.columns.elements::<4>();
        let values = self.values.elements::<8>();
        if columns.len() != values.len() || size >= u32::MAX.into() {
            return Err(misfit());
        }
        graph.options.progress.begin("Reading the graph", values.len() as u64)?;
        graph.read_as(format!("{NAME} with ids from 0, from row to column"));
        graph.weights_from("its entries");
        graph.declare_nodes(size, 0);

        let mut take = |row: u64, place: usize| {
            graph.at(place)?;
            let column = u32::from_le_bytes(columns[place]).into();
            if row.max(column) >= size {
                return Err(misfit());
            }
            entry(row, column, f64::from_le_bytes(values[place]), graph)
        };
        match &self.rows {
            SparseRows::Starts(starts) => {
                for (span, row) in starts.elements::<8>().windows(2).zip(0..) {
                    let [start, end] = [span[0], span[1]].map(|it| u64::from_le_bytes(it) as usize);
                    if start > end || end > values.len() {
                        return Err(misfit());
                    }
                    (start..end).try_for_each(|place| take(row, place))?;
                }
            }
            SparseRows::OfEach(rows) => {
                if rows.elements::<4>().len() != values.len() {
                    return Err(misfit());
                }
                for (place, &row) in rows.elements::<4>().iter().enumerate() {
                    take(u32::from_le_bytes(row).into(), place)?;
                }
            }
        }
        Ok(())
    }
}

#[inline]
fn entry(row: u64, column: u64, value: f64, graph: &mut Collector) -> Result {
    let is_loop = row == column;
    let is_no_arc =
        if graph.options.unweighted { !value.is_finite() } else { is_loop && value.is_nan() };
    if is_no_arc {
        return Ok(());
    }
    let weight = graph.stored_weight(value).map_err(|fault| fault.in_matrix(is_loop))?;
    if weight != 0.0 {
        let source = graph.numbered_node(row);
        let target = graph.numbered_node(column);
        graph.link(source, target, weight, Direction::Directed);
    }
    Ok(())
}

fn misfit() -> Fault {
    let what = "a matrix whose indices do not fit its shape, or 32 bits";
    Cause::unsupported(what, "build it again").into()
}
