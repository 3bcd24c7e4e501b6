//! The node columns as the panes show them.

use std::collections::HashSet;

use super::opened::MOST_COLUMNS;
use crate::graph::{Cell, ColumnType, Graph, NodeColumn};
use crate::report::number::significant;
use crate::report::text::{fit, printable, width};

/// In characters. No screen shows more of a name or a value than this.
pub(super) const LONGEST_TEXT: usize = 200;
/// Widths and kinds are judged from about this many nodes, so that a huge graph opens no slower.
const SAMPLED: usize = 2000;

/// A node column that says more than the names do.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ShownColumn {
    /// Its place among the graph's columns, which is the same on every network of one input.
    pub(crate) index: usize,
    pub(crate) name: String,
    pub(crate) is_text: bool,
    /// Whether many nodes share each value, as with a country or a department.
    pub(crate) is_category: bool,
    /// The columns of the screen that every number, or nearly every text, fits in.
    pub(crate) width: u16,
}

/// Nodes spread evenly over the graph.
pub(super) fn sample(graph: &Graph) -> impl Iterator<Item = usize> {
    (0..graph.node_count()).rev().step_by(graph.node_count().div_ceil(SAMPLED))
}

pub(super) fn shown_columns(graph: &Graph) -> Vec<ShownColumn> {
    let shown = |(index, column): (usize, &NodeColumn)| {
        let cells = sample(graph).filter_map(|node| Some((node, cell_text(column, node)?)));
        let (nodes, texts): (Vec<_>, Vec<_>) = cells.unzip();
        if nodes.iter().zip(&texts).all(|(&node, text)| graph.label(node) == text) {
            return None;
        }
        let (is_text, distinct) =
            (column.kind() == ColumnType::Text, HashSet::<_>::from_iter(&texts).len());
        let mut widths: Vec<_> = texts.iter().map(|text| width(text)).collect();
        widths.sort_unstable();
        Some(ShownColumn {
            index,
            name: printable(column.name()).into_owned(),
            is_text,
            is_category: column.kind() != ColumnType::Float
                && (2..=texts.len() / 3).contains(&distinct),
            width: widths[if is_text { widths.len() * 9 / 10 } else { widths.len() - 1 }] as u16,
        })
    };
    graph.columns().iter().take(MOST_COLUMNS).enumerate().filter_map(shown).collect()
}

/// The node's value, safe to show.
pub(super) fn cell_text(column: &NodeColumn, node: usize) -> Option<String> {
    Some(match column.get(node)? {
        Cell::Float(number) => significant(number, 6),
        Cell::Text(text) => printable(&fit(text, LONGEST_TEXT, "")).into_owned(),
        cell @ (Cell::Integer(_) | Cell::Boolean(_)) => cell.to_string(),
    })
}
