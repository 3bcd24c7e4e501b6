//! A graph as it was read, before anything is made of it.

use std::sync::Arc;

use super::Graph;
use crate::files_read::FilesRead;
use crate::message::{Message, Warning};
use crate::options::ReadOptions;

/// Where a graph came from, and how it was read.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    /// The path as given, `-` or `@example`.
    pub(crate) source: String,
    /// The graph's file and the node table, where they are files on a disk.
    pub(crate) files: FilesRead,
    /// The options that it was read with.
    pub(crate) options: ReadOptions,
    pub(crate) warnings: Vec<Warning>,
    /// Every choice that was made for the user while reading.
    pub(crate) notes: Vec<Message>,
    pub(crate) unlisted: Unlisted,
    /// Whether every link was read as an arc each way.
    pub(crate) undirected: bool,
    pub(crate) fields: LinkFields,
}

/// Which of a file's columns or attributes the links were read from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct LinkFields {
    /// The source and the target as messages name them, such as `"from"` or `column 1`. Only a table
    /// of arcs has them.
    pub(crate) ends: Option<[String; 2]>,
    /// Where the weights are from, such as `"km"` or `its entries`. `None` if every arc has weight 1.
    pub(crate) weights: Option<String>,
    /// Each value of the option `weight` that names numbers in the file, the one in use included.
    pub(crate) weight_choices: Vec<String>,
    /// The one among those that was likeliest meant, if the graph has no weights and a warning says so.
    pub(crate) overlooked: Option<String>,
}

/// The isolated nodes that a header counts, but that were never stored.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Unlisted {
    pub(crate) count: u64,
    /// The format numbers its nodes from this. The unlisted ones are the first numbers not in use.
    pub(crate) first_id: u64,
}

/// A graph as it was read. Any number of [`Network`](super::Network)s may be shaped from one.
#[derive(Debug)]
pub(crate) struct Original {
    pub(super) graph: Arc<Graph>,
    pub(crate) origin: Origin,
}

impl Original {
    pub(crate) fn new(graph: Graph, origin: Origin) -> Arc<Self> {
        Arc::new(Self { graph: Arc::new(graph), origin })
    }
}

impl Unlisted {
    /// A header costs nothing to write, so what it may make us store is bounded by what is there.
    pub(crate) fn limit(graph: &Graph) -> u64 {
        1_000_000 + 10 * graph.node_count() as u64
    }

    /// `graph` with these nodes stored, unless they are past the [`limit`](Self::limit).
    pub(crate) fn added_to(self, graph: &Graph) -> Option<Graph> {
        (self.count <= Self::limit(graph)).then(|| {
            let numbers = (self.first_id..).map(|number| number.to_string());
            let unused = numbers.filter(|id| graph.index_of(id).is_none());
            graph.with_nodes(&unused.take(self.count as usize).collect::<Vec<_>>())
        })
    }
}
