//! A graph as the user gave it, together with the component that is analysed.

use std::sync::Arc;

use super::{Components, Graph};

/// Where a graph came from, and how it was read.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    /// The path as given, `-` or `@example`.
    pub(crate) source: String,
    /// The input options used, as documents echo them. `component` is added by [`Network::options`].
    pub(crate) options: serde_json::Map<String, serde_json::Value>,
    /// Every choice that was made for the user while reading.
    pub(crate) notes: Vec<String>,
    /// Isolated nodes that a header counts but that were never stored.
    pub(crate) unlisted_nodes: u64,
}

/// Why no component could be opened.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum ComponentError {
    #[error("the graph is empty: it has no arcs")]
    Empty,
    #[error(
        "no cycle passes through two nodes, so a walk can never come back and no resistance is \
         defined; if the links work both ways, add --undirected"
    )]
    NoCycle,
    #[error("the graph has only loops, so no node can reach another")]
    OnlyLoops,
    #[error(
        "there is no component {wanted}: --component takes 1 to {available}, the components of two or more nodes"
    )]
    NoSuchComponent { wanted: usize, available: usize },
    #[error(
        "the graph is not strongly connected: it has {components} components, and the largest holds \
         {largest} of {nodes} nodes; drop --strict to analyse that one"
    )]
    NotStronglyConnected { components: u64, largest: usize, nodes: u64 },
}

#[derive(Debug)]
struct Whole {
    graph: Arc<Graph>,
    components: Components,
    origin: Origin,
}

/// An input graph opened at one of its strong components. Clones are cheap.
#[derive(Clone, Debug)]
pub(crate) struct Network {
    whole: Arc<Whole>,
    component: usize,
    graph: Arc<Graph>,
    notes: Arc<[String]>,
}

impl Network {
    /// Opens the `component`-th largest strong component of `graph`, counting from 1.
    /// With `strict`, refuses a graph that has more than one.
    pub(crate) fn new(
        graph: Graph,
        origin: Origin,
        component: usize,
        strict: bool,
    ) -> Result<Self, ComponentError> {
        if graph.arc_count() == 0 {
            return Err(ComponentError::Empty);
        }
        if graph.arc_count() == graph.self_loops() {
            return Err(ComponentError::OnlyLoops);
        }
        let components = Components::of(&graph);
        let largest = components.cyclic().first().ok_or(ComponentError::NoCycle)?.nodes.len();
        let whole = Whole { graph: Arc::new(graph), components, origin };
        if strict && whole.component_count() > 1 {
            let (components, nodes) = (whole.component_count(), whole.node_count());
            return Err(ComponentError::NotStronglyConnected { components, largest, nodes });
        }
        Self::open(Arc::new(whole), component)
    }

    /// The same input, opened at another component.
    pub(crate) fn with_component(&self, component: usize) -> Result<Self, ComponentError> {
        Self::open(Arc::clone(&self.whole), component)
    }

    fn open(whole: Arc<Whole>, component: usize) -> Result<Self, ComponentError> {
        let cyclic = whole.components.cyclic();
        let missing =
            ComponentError::NoSuchComponent { wanted: component, available: cyclic.len() };
        let nodes =
            &component.checked_sub(1).and_then(|index| cyclic.get(index)).ok_or(missing)?.nodes;
        let graph = if nodes.len() == whole.graph.node_count() {
            Arc::clone(&whole.graph)
        } else {
            Arc::new(whole.graph.subgraph(nodes))
        };
        let notes = [whole.origin.notes.clone(), whole.left_out(component, nodes, &graph)].concat();
        Ok(Self { whole, component, graph, notes: notes.into() })
    }

    /// The analysed component. Every node index outside this module refers to it.
    pub(crate) fn graph(&self) -> &Arc<Graph> {
        &self.graph
    }

    /// The input with all its components.
    pub(crate) fn whole(&self) -> &Graph {
        &self.whole.graph
    }

    pub(crate) fn components(&self) -> &Components {
        &self.whole.components
    }

    /// The place of the analysed component among them, counting from 1.
    pub(crate) fn component(&self) -> usize {
        self.component
    }

    pub(crate) fn source(&self) -> &str {
        &self.whole.origin.source
    }

    /// The input options that lead to this component.
    pub(crate) fn options(&self) -> serde_json::Map<String, serde_json::Value> {
        let mut options = self.whole.origin.options.clone();
        options.insert("component".into(), self.component.into());
        options
    }

    /// What was chosen while reading, and what was left out.
    pub(crate) fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The input's nodes, isolated ones included.
    pub(crate) fn input_nodes(&self) -> u64 {
        self.whole.node_count()
    }

    /// The input's strong components, single nodes included.
    pub(crate) fn component_count(&self) -> u64 {
        self.whole.component_count()
    }
}

impl Whole {
    fn node_count(&self) -> u64 {
        self.origin.unlisted_nodes.saturating_add(self.graph.node_count() as u64)
    }

    fn component_count(&self) -> u64 {
        self.origin.unlisted_nodes.saturating_add(self.components.count() as u64)
    }

    /// The notes on what analysing only `kept`, the graph on `nodes`, leaves out.
    fn left_out(&self, component: usize, nodes: &[u32], kept: &Graph) -> Vec<String> {
        if self.component_count() == 1 {
            return Vec::new();
        }
        let which = match component {
            1 => "the largest".to_owned(),
            _ => format!("number {component}"),
        };
        let mut notes = vec![format!(
            "Analysing {which} of {} strongly connected components, which leaves out {} of {} nodes and {} of {} arcs.",
            self.component_count(),
            self.node_count() - kept.node_count() as u64,
            self.node_count(),
            self.graph.arc_count() - kept.arc_count(),
            self.graph.arc_count(),
        )];
        let arcs: usize = nodes.iter().map(|&node| self.graph.arcs_from(node as usize).len()).sum();
        if arcs > kept.arc_count() {
            let weight: f64 = nodes.iter().map(|&node| self.graph.out_degree(node as usize)).sum();
            let share = match 100.0 * (1.0 - kept.volume() / weight) {
                percent if percent >= 0.05 => format!("{percent:.1}%"),
                _ => "under 0.1%".to_owned(),
            };
            notes.push(format!(
                "The walk is confined to the component: arcs that leave it carry {share} of its outgoing weight and are dropped."
            ));
        }
        notes
    }
}

#[cfg(test)]
impl Network {
    /// The largest component of `graph`.
    pub(crate) fn of(graph: Graph) -> Self {
        let origin = Origin { source: "test".into(), ..Origin::default() };
        Self::new(graph, origin, 1, false).unwrap()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn notes_say_what_is_left_out_and_how_much_weight_leaves() {
        let network =
            Network::of(Graph::from_arcs([("a", "b", 1.0), ("b", "a", 2.0), ("b", "sink", 1.0)]));
        assert_eq!(network.graph().node_count(), 2);
        assert!(network.notes()[0].contains("1 of 3 nodes and 1 of 3 arcs"));
        assert!(network.notes()[1].contains("25.0%"));
        let missing = ComponentError::NoSuchComponent { wanted: 2, available: 1 };
        assert_eq!(network.with_component(2).unwrap_err(), missing);
    }
}
