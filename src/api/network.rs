//! A graph to analyse: from a file, from arcs, or from petgraph.

use std::fmt::Display;
use std::path::Path;

use petgraph::EdgeType;
use petgraph::graph::{IndexType, NodeIndex};

use super::{Error, Failure, FailureKind, GraphInfo, Network, ReadOptions, Source};

/// A strongly connected component of two or more nodes, which is one that can be analysed.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Component {
    /// Its place by size, counting from 1, as [`Network::component`] takes it.
    pub place: usize,
    /// The ids of its nodes, in the order of [`Network::ids`].
    pub ids: Vec<String>,
    /// The arcs among them, loops included.
    pub arcs: usize,
}

impl Network {
    /// Reads a graph file of any supported format. [`ReadOptions`] has the choices.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        ReadOptions::new().load(path)
    }

    /// The made-up network that is built in, which the command line calls `@example`.
    pub fn example() -> Self {
        ReadOptions::new().open(Source::Example).expect("the built-in example is a valid graph")
    }

    /// The graph of these (source, target, weight) arcs. Repeated arcs add up, a weight of zero
    /// is no arc, and a negative or non-finite weight is an error. [`Source::arcs`] takes options.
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
        Ok(ReadOptions::new().open(Source::arcs(arcs))?)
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
        id: impl FnMut(NodeIndex<Ix>, &'g N) -> Id,
        weight: impl FnMut(&'g E) -> f64,
    ) -> Result<Self, Error> {
        Ok(ReadOptions::new().open(Source::petgraph(graph, id, weight))?)
    }

    /// The components of the input that can be analysed, largest first.
    ///
    /// ```
    /// let arcs = [(1, 2), (2, 1), (2, 3), (3, 4), (4, 5), (5, 3)].map(|(a, b)| (a, b, 1.0));
    /// let network = ohmscope::Network::from_arcs(arcs)?;
    /// let smallest = network.components().last().unwrap();
    /// assert_eq!(smallest.ids, ["1", "2"]);
    /// assert_eq!(network.component(smallest.place)?.info().nodes, 2);
    /// # Ok::<(), ohmscope::Error>(())
    /// ```
    pub fn components(&self) -> impl ExactSizeIterator<Item = Component> {
        self.strong_components().cyclic().iter().enumerate().map(|(index, component)| Component {
            place: index + 1,
            ids: component
                .nodes
                .iter()
                .map(|&node| self.whole().id(node as usize).into())
                .collect(),
            arcs: component.arcs,
        })
    }

    /// The same graph, opened at its `place`-th largest component, counting from 1.
    pub fn component(&self, place: usize) -> Result<Self, Error> {
        self.with_component(place).map_err(|error| Error::Input(error.to_string()))
    }

    /// The sizes of the graph and of the open component.
    pub fn info(&self) -> GraphInfo {
        GraphInfo::of(self)
    }

    /// The ids of the open component: whole numbers first, by value, and then the others.
    pub fn ids(&self) -> impl ExactSizeIterator<Item = &str> {
        let graph = self.graph();
        (0..graph.node_count()).map(|node| graph.id(node))
    }

    pub(crate) fn find_one(&self, name: &str) -> Result<usize, Failure> {
        self.find(name).map_err(|it| Failure::new(FailureKind::Node { name: name.into() }, it))
    }

    pub(super) fn find_all(
        &self,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Vec<usize>, Failure> {
        names.into_iter().map(|name| self.find_one(name.as_ref())).collect()
    }
}

impl std::fmt::Debug for Network {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_tuple("Network").field(&self.info()).finish()
    }
}
