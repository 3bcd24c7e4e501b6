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
        // If all nodes are made first and in order, each one's handle is its number. But the shape
        // alone must not take memory, so a matrix that is nearly empty makes only those with an arc.
        let has_all_nodes = size <= values.len() as u64;
        if has_all_nodes {
            for number in 0..size {
                graph.numbered_node(number);
                graph.check_cancelled()?;
            }
        }

        let mut take = |row: u64, place: usize| {
            graph.at(place)?;
            let column = u32::from_le_bytes(columns[place]).into();
            if row.max(column) >= size {
                return Err(misfit());
            }
            let weight = weight_of(f64::from_le_bytes(values[place]), row == column, graph)?;
            if weight != 0.0 {
                let mut node = |it| if has_all_nodes { it as u32 } else { graph.numbered_node(it) };
                let [source, target] = [node(row), node(column)];
                graph.link(source, target, weight, Direction::Directed);
            }
            Ok(())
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

/// The weight of an entry, or 0 for no arc.
#[inline]
fn weight_of(value: f64, on_diagonal: bool, graph: &mut Collector) -> Result<f64> {
    let is_left_out =
        if graph.options.unweighted { !value.is_finite() } else { on_diagonal && value.is_nan() };
    if is_left_out {
        return Ok(0.0);
    }
    graph.stored_weight(value).map_err(|fault| fault.in_matrix(on_diagonal))
}

fn misfit() -> Fault {
    let what = "a matrix whose indices do not fit its shape, or 32 bits";
    Cause::unsupported(what, "build it again").into()
}
