//! Where a graph comes from.

use std::ffi::OsString;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use petgraph::EdgeType;
use petgraph::graph::{IndexType, NodeIndex};

use super::collector::{Collector, Direction};
use super::error::{Cause, Result};
use super::held::{Frame, HeldGraph, Shared};
use crate::graph::Names;

/// What [`ReadOptions::open`](crate::ReadOptions::open) opens. A path converts into one.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Source {
    /// A file of any supported format.
    Path(PathBuf),
    /// Standard input, read to its end.
    Stdin,
    /// The made-up network that is built in.
    Example,
    /// A file that is already in memory.
    Bytes {
        /// What stands for it in messages and documents.
        name: String,
        /// Its content.
        bytes: Vec<u8>,
    },
    /// What [`Source::arcs`] and [`Source::petgraph`] make.
    #[doc(hidden)]
    Links(Links),
    /// A matrix, a data frame or a graph of another language.
    #[doc(hidden)]
    Held(Shared<HeldGraph>),
    /// A source, and a data frame that is its node table.
    #[doc(hidden)]
    WithNodeFrame(Box<Source>, Shared<Frame>),
}

/// A graph that a program has built.
#[derive(Clone, Debug, PartialEq)]
pub struct Links {
    name: &'static str,
    /// The nodes that are listed apart from the links, which must be distinct.
    nodes: Names,
    /// The source and then the target of each link.
    ends: Names,
    weights: Vec<f64>,
    direction: Direction,
}

impl Source {
    /// These (source, target, weight) arcs. Repeated arcs add up, a weight of zero is no arc, and
    /// a negative or non-finite weight is an error.
    ///
    /// ```
    /// use ohmscope::{ReadOptions, Source};
    ///
    /// let ohms = Source::arcs([("a", "b", 2.0), ("b", "c", 4.0)]);
    /// let network = ReadOptions::new().undirected(true).invert_weights(true).open(ohms)?;
    /// assert_eq!(network.info().volume, 1.5);
    /// # Ok::<(), ohmscope::Error>(())
    /// ```
    pub fn arcs<N: Display>(arcs: impl IntoIterator<Item = (N, N, f64)>) -> Self {
        let mut links = Links::new("arcs", Direction::Directed);
        for (source, target, weight) in arcs {
            links.push(&source.to_string(), &target.to_string(), weight);
        }
        Self::Links(links)
    }

    /// A copy of a [`petgraph`] graph. `id` names each node, and no two may share a name.
    /// `weight` is as in [`arcs`](Self::arcs). An undirected edge is an arc each way.
    pub fn petgraph<'g, N, E, Ty: EdgeType, Ix: IndexType, Id: Display>(
        graph: &'g petgraph::Graph<N, E, Ty, Ix>,
        mut id: impl FnMut(NodeIndex<Ix>, &'g N) -> Id,
        mut weight: impl FnMut(&'g E) -> f64,
    ) -> Self {
        let direction =
            if graph.is_directed() { Direction::Directed } else { Direction::Undirected };
        let (mut links, mut nodes) = (Links::new("petgraph", direction), Names::default());
        graph.node_indices().for_each(|node| nodes.push(&id(node, &graph[node]).to_string()));
        for edge in graph.raw_edges() {
            let [source, target] = [edge.source(), edge.target()].map(|end| nodes.get(end.index()));
            links.push(source, target, weight(&edge.weight));
        }
        Self::Links(Links { nodes, ..links })
    }

    /// As the command line takes it: `-` is standard input, `@example` the built-in network, and
    /// all else a path.
    pub fn from_argument(argument: impl Into<OsString>) -> Self {
        let argument = argument.into();
        match argument.to_str() {
            Some("-") => Self::Stdin,
            Some("@example") => Self::Example,
            _ => Self::Path(argument.into()),
        }
    }

    /// What stands for it in documents.
    pub(crate) fn name(&self) -> String {
        match self {
            Self::Path(path) => path.to_string_lossy().into(),
            Self::Stdin => "-".into(),
            Self::Example => "@example".into(),
            Self::Bytes { name, .. } => name.clone(),
            Self::Links(links) => links.name.into(),
            Self::Held(graph) => graph.name().into(),
            Self::WithNodeFrame(graph, _) => graph.name(),
        }
    }

    pub(crate) fn has_node_frame(&self) -> bool {
        matches!(self, Self::WithNodeFrame(..))
    }

    /// False for a pipe, which gives its bytes once.
    pub(crate) fn can_be_read_again(&self) -> bool {
        match self {
            Self::Path(path) => path.is_file(),
            Self::Stdin => false,
            Self::WithNodeFrame(graph, _) => graph.can_be_read_again(),
            Self::Example | Self::Bytes { .. } | Self::Links(_) | Self::Held(_) => true,
        }
    }
}

impl From<PathBuf> for Source {
    fn from(path: PathBuf) -> Self {
        Self::Path(path)
    }
}

impl From<String> for Source {
    fn from(path: String) -> Self {
        Self::Path(path.into())
    }
}

impl<P: AsRef<Path> + ?Sized> From<&P> for Source {
    fn from(path: &P) -> Self {
        Self::Path(path.as_ref().into())
    }
}

impl Links {
    fn new(name: &'static str, direction: Direction) -> Self {
        Self { name, nodes: Names::default(), ends: Names::default(), weights: vec![], direction }
    }

    fn push(&mut self, source: &str, target: &str, weight: f64) {
        self.ends.push(source);
        self.ends.push(target);
        self.weights.push(weight);
    }

    pub(super) fn read(self, graph: &mut Collector) -> Result {
        graph.weights_from("the program");
        for index in 0..self.nodes.len() {
            if graph.node(self.nodes.get(index))? as usize != index {
                return Err(Cause::RepeatedNode(self.nodes.get(index).into()).into());
            }
        }
        for (index, &weight) in self.weights.iter().enumerate() {
            let (source, target) = (self.ends.get(2 * index), self.ends.get(2 * index + 1));
            let unfit = |_| Cause::UnfitArc { ends: [source, target].map(String::from), weight };
            let weight = graph.stored_weight(weight).map_err(unfit)?;
            let (source, target) = (graph.node(source)?, graph.node(target)?);
            graph.link(source, target, weight, self.direction);
        }
        graph.check_cancelled()
    }
}
