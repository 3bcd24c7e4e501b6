//! The built-in example: a made-up country, with a region, a population and a position for each place.

use super::node_columns::WrittenColumn;
use crate::graph::{Drawing, Graph};

pub(super) const NAME: &str = "@example";
pub(super) const ARCS: &[u8] = include_bytes!("../../assets/example.csv");
pub(super) const NOTE: &str = "This is the built-in example: its places and links are made up.";
const NODES: &str = include_str!("../../assets/example-nodes.csv");
const POSITIONS: &str = include_str!("../../assets/example-positions.csv");

/// Where its places are, in kilometres east and north.
pub(super) fn drawing(graph: &Graph) -> Drawing {
    let place = |line: &str| {
        let mut cells = line.split(',');
        let node = graph.index_of(cells.next()?)? as u32;
        Some((node, [cells.next()?.parse().ok()?, cells.next()?.parse().ok()?]))
    };
    Drawing { places: POSITIONS.lines().filter_map(place).collect(), ..Drawing::default() }
}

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
