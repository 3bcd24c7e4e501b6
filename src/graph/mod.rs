//! The weighted digraph: its ids, its strongly connected components and the random models.

mod bridges;
mod builder;
mod columns;
mod components;
mod condition;
mod demand;
mod derived;
mod digraph;
mod drawing;
mod edits;
mod fingerprint;
mod left_out;
mod lookup;
mod matching;
mod models;
mod names;
mod network;
mod original;
mod places;
mod whole;

pub(crate) use builder::{Builder, Repeats};
pub(crate) use columns::{Cell, ColumnType, ColumnValues, NodeColumn, find_column, means_missing};
pub(crate) use components::Components;
pub(crate) use condition::{COMMUNITY, Condition};
pub(crate) use demand::Demand;
pub(crate) use digraph::Graph;
pub(crate) use drawing::{Drawing, YAxis};
pub(crate) use fingerprint::Digest;
pub use models::Model;
pub(crate) use names::{Names, whole_value};
pub use network::Network;
pub(crate) use original::{LinkFields, Origin, Original, Unlisted};
pub(crate) use whole::{ShapeError, ShapeErrorKind};

/// The nodes in the order given, each only the first time that it comes.
pub(crate) fn distinct(nodes: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut seen = std::collections::HashSet::new();
    nodes.into_iter().filter(|&node| seen.insert(node)).collect()
}
