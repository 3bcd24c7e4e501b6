//! The built-in example: a made-up country, with a region and a population for each place.

use super::node_columns::WrittenColumn;
use crate::graph::Graph;

pub(super) const NAME: &str = "@example";
pub(super) const ARCS: &[u8] = include_bytes!("../../assets/example.csv");
pub(super) const NOTE: &str = "This is the built-in example: its places and links are made up.";
const NODES: &str = include_str!("../../assets/example-nodes.csv");

/// The node columns, which the example has as a graph file has its own attributes.
pub(super) fn columns(graph: &Graph) -> Vec<WrittenColumn> {
    let mut rows = NODES.lines().map(|line| line.split(','));
    let mut columns: Vec<_> =
        rows.next().into_iter().flatten().skip(1).map(WrittenColumn::named).collect();
    for mut row in rows {
        if let Some(node) = row.next().and_then(|id| graph.index_of(id)) {
            columns.iter_mut().zip(row).for_each(|(column, text)| column.push(node as u32, text));
        }
    }
    columns
}
