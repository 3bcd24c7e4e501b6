//! The sizes of a network, as every document gives them.

use serde::Serialize;

use super::Network;
use crate::options::SavedOptions;

/// The sizes of a graph and of the component that is analysed.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct GraphInfo {
    /// Where the graph came from: a path, `-` or `@example`.
    pub source: String,
    /// A hash of the analysed ids and weights, whatever their order in the file.
    pub fingerprint: String,
    /// The nodes of the analysed component.
    pub nodes: usize,
    /// Its distinct arcs, loops included.
    pub arcs: usize,
    /// Its arcs from a node to itself.
    pub self_loops: usize,
    /// The sum of its weights.
    pub volume: f64,
    /// The nodes of the whole input, isolated ones included.
    pub input_nodes: u64,
    /// The distinct arcs of the whole input, once direction is applied.
    pub input_arcs: usize,
    /// The strongly connected components of the whole input, single nodes included.
    pub components: u64,
    options: SavedOptions,
}

impl GraphInfo {
    pub(crate) fn of(network: &Network) -> Self {
        let graph = network.graph();
        Self {
            source: network.source().into(),
            fingerprint: graph.fingerprint(),
            nodes: graph.node_count(),
            arcs: graph.arc_count(),
            self_loops: graph.self_loops(),
            volume: graph.volume(),
            input_nodes: network.input_nodes(),
            input_arcs: network.whole().arc_count(),
            components: network.component_count(),
            options: SavedOptions(network.read_options()),
        }
    }
}
