//! A graph to analyse: from a file, from arcs, or from petgraph.

use std::fmt::Display;
use std::path::Path;

use petgraph::EdgeType;
use petgraph::graph::{IndexType, NodeIndex};

use super::{Error, ReadOptions};
use crate::graph::{self, Builder, Origin, Repeats};
use crate::input::Source;
use crate::report::GraphInfo;

/// A weighted digraph, opened at one of its strongly connected components: at first the largest.
///
/// Weights are conductances, so a larger one is a closer tie. Nodes are named by text ids.
/// Clones are cheap.
#[derive(Clone)]
pub struct Network(pub(crate) graph::Network);

impl Network {
    /// Reads a graph file of any supported format. [`ReadOptions`] has the choices.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        ReadOptions::new().load(path)
    }

    /// The made-up network that is built in, which the command line calls `@example`.
    pub fn example() -> Self {
        ReadOptions::new().read(&Source::Example).expect("the built-in example is a valid graph")
    }

    /// The graph of these (source, target, weight) arcs. Repeated arcs add up, a weight of zero
    /// is no arc, and a negative or non-finite weight is an error.
    ///
    /// ```
    /// use ohmscope::Network;
    ///
    /// let network = Network::from_arcs([(1, 2, 1.0), (2, 1, 0.5), (2, 3, 1.0)])?;
    /// assert_eq!(network.ids().collect::<Vec<_>>(), ["1", "2"]); // no walk comes back from 3
    /// assert_eq!(network.info().input_nodes, 3);
    /// # Ok::<(), ohmscope::Error>(())
    /// ```
    pub fn from_arcs<N: Display>(
        arcs: impl IntoIterator<Item = (N, N, f64)>,
    ) -> Result<Self, Error> {
        let mut builder = Builder::default();
        for (source, target, weight) in arcs {
            let (source, target) = (source.to_string(), target.to_string());
            let ends = (builder.node(&source), builder.node(&target));
            if is_arc(&source, &target, weight)? {
                builder.arc(ends.0, ends.1, weight);
            }
        }
        Self::build(builder, "arcs")
    }

    /// A copy of a [`petgraph`] graph. `id` names each node, and no two may share a name.
    /// `weight` is as in [`from_arcs`](Self::from_arcs). An undirected edge is an arc each way.
    ///
    /// ```
    /// use ohmscope::{Analysis, Network, petgraph::graph::UnGraph};
    ///
    /// // Resistors of 2 and 3 ohms in series.
    /// let circuit = UnGraph::<(), f64>::from_edges([(0, 1, 2.0), (1, 2, 3.0)]);
    /// let network = Network::from_petgraph(&circuit, |node, _| node.index(), |ohms| 1.0 / ohms)?;
    /// let across = Analysis::new(&network).pair("0", "2")?;
    /// assert!((across.resistance - 5.0).abs() < 1e-9);
    /// # Ok::<(), ohmscope::Error>(())
    /// ```
    pub fn from_petgraph<'g, N, E, Ty: EdgeType, Ix: IndexType, Id: Display>(
        graph: &'g petgraph::Graph<N, E, Ty, Ix>,
        mut id: impl FnMut(NodeIndex<Ix>, &'g N) -> Id,
        mut weight: impl FnMut(&'g E) -> f64,
    ) -> Result<Self, Error> {
        let ids: Vec<_> = graph.node_indices().map(|it| id(it, &graph[it]).to_string()).collect();
        let mut builder = Builder::default();
        for (index, id) in ids.iter().enumerate() {
            if builder.node(id) as usize != index {
                return Err(Error::Input(format!(
                    "two nodes have the id {id:?}; give each its own"
                )));
            }
        }
        for edge in graph.raw_edges() {
            let (source, target) = (edge.source().index(), edge.target().index());
            let weight = weight(&edge.weight);
            if is_arc(&ids[source], &ids[target], weight)? {
                builder.arc(source as u32, target as u32, weight);
                if !graph.is_directed() && source != target {
                    builder.arc(target as u32, source as u32, weight);
                }
            }
        }
        Self::build(builder, "petgraph")
    }

    fn build(builder: Builder, source: &str) -> Result<Self, Error> {
        let graph = builder.build(Repeats::Add);
        if !graph.volume().is_finite() {
            return Err(Error::Input(
                "the weights add up to more than f64 holds; scale them down".into(),
            ));
        }
        let origin = Origin { source: source.into(), ..Origin::default() };
        let network = graph::Network::new(graph, origin, 1, false);
        network.map(Self).map_err(|error| Error::Input(error.to_string()))
    }

    /// The same graph, opened at its `place`-th largest component, counting from 1.
    pub fn component(&self, place: usize) -> Result<Self, Error> {
        self.0.with_component(place).map(Self).map_err(|error| Error::Input(error.to_string()))
    }

    /// The sizes of the graph and of the open component.
    pub fn info(&self) -> GraphInfo {
        GraphInfo::of(&self.0)
    }

    /// Every choice that was made while reading, and what the open component leaves out.
    pub fn notes(&self) -> &[String] {
        self.0.notes()
    }

    /// The ids of the open component: whole numbers first, by value, and then the others.
    pub fn ids(&self) -> impl ExactSizeIterator<Item = &str> {
        let graph = self.0.graph();
        (0..graph.node_count()).map(|node| graph.id(node))
    }

    pub(super) fn find(&self, name: &str) -> Result<usize, Error> {
        self.0.find(name).map_err(|error| Error::of_lookup(name, error))
    }

    pub(super) fn find_all(
        &self,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Vec<usize>, Error> {
        names.into_iter().map(|name| self.find(name.as_ref())).collect()
    }
}

impl std::fmt::Debug for Network {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_tuple("Network").field(&self.info()).finish()
    }
}

fn is_arc(source: &str, target: &str, weight: f64) -> Result<bool, Error> {
    if weight >= 0.0 && weight.is_finite() {
        return Ok(weight > 0.0);
    }
    Err(Error::Input(format!(
        "the arc from {source:?} to {target:?} has weight {weight}; a weight is finite and not negative"
    )))
}
