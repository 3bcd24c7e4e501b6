//! The input after its edits, with all its components.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::left_out::ways_to_every_node;
use super::matching::Scope;
use super::{Components, Graph, NodeColumn, Original, Unlisted, edits};
use crate::message::{Message, Remedy};
use crate::options::ReadOptions;
use crate::progress::Progress;

/// Why no network could be made of a graph.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) struct ShapeError {
    pub(crate) kind: ShapeErrorKind,
    pub(crate) message: Message,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ShapeErrorKind {
    /// An edit or the demand names something that the graph lacks.
    Options,
    /// No cycle passes through two nodes.
    NoCycle,
    /// For any other reason, the nodes that were asked for cannot be analysed.
    NoComponent,
}

impl ShapeErrorKind {
    pub(super) fn because(self, message: impl Into<Message>) -> ShapeError {
        ShapeError { kind: self, message: message.into() }
    }
}

impl fmt::Display for ShapeError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message.fmt(formatter)
    }
}

pub(super) const ONLY_LOOPS: &str = "the graph has only loops, so no node can reach another";

pub(super) struct Whole {
    pub(super) original: Arc<Original>,
    pub(super) graph: Arc<Graph>,
    /// The isolated nodes that `graph` does not store.
    unlisted_nodes: u64,
    components: OnceLock<Components>,
    /// The ids of the closed nodes.
    pub(super) closed: Vec<String>,
    /// Which edits were made.
    pub(super) edit_note: Option<Message>,
    /// Which edits of a selection could not be made.
    pub(super) outdated_edits: Option<Message>,
    /// What it was read and shaped with.
    pub(super) options: ReadOptions,
}

impl Whole {
    /// `keeps_every_node` stores even the isolated nodes that only a header counts.
    pub(super) fn new(
        original: Arc<Original>,
        options: &ReadOptions,
        keeps_every_node: bool,
    ) -> Result<Self, ShapeError> {
        let origin = &original.origin;
        // A network outlives the work of opening it, and must not inherit its cancellation.
        let mut options = options.clone().after_reading(&origin.options).progress(&Progress::new());
        let mut graph = Arc::clone(&original.graph);
        let mut unlisted_nodes = origin.unlisted.count;
        // An edit may name a node that only the header counts.
        if unlisted_nodes > 0 && (keeps_every_node || options.has_edits()) {
            if let Some(complete) = origin.unlisted.added_to(&graph) {
                graph = Arc::new(complete);
                unlisted_nodes = 0;
            } else if keeps_every_node {
                return Err(too_many_unlisted(unlisted_nodes, &graph));
            }
        }

        let outdated_edits = edits::drop_outdated(&mut options, &graph, origin.undirected);
        let mut closed = Vec::new();
        let mut edit_note = None;
        if options.has_edits() {
            let edited = edits::apply(&options, &graph, origin.undirected)
                .map_err(|message| ShapeErrorKind::Options.because(message))?;
            graph = Arc::new(edited.graph);
            closed = edited.closed;
            let done = edits::in_words(&options, origin.undirected);
            edit_note = Some(format!("Edited the input: {done}.").into());
        }
        if graph.arc_count() == 0 {
            return Err(ShapeErrorKind::NoComponent.because("the graph is empty: it has no arcs"));
        }
        let components =
            if options.defers_components { OnceLock::new() } else { Components::of(&graph).into() };
        Ok(Self {
            components,
            original,
            graph,
            unlisted_nodes,
            closed,
            edit_note,
            outdated_edits,
            options,
        })
    }

    pub(super) fn components(&self) -> &Components {
        self.components.get_or_init(|| Components::of(&self.graph))
    }

    /// What a condition on the `analysed` part of it is held against.
    pub(super) fn scope<'a>(
        &'a self,
        analysed: &'a Graph,
        communities: Option<&'a NodeColumn>,
    ) -> Scope<'a> {
        Scope { analysed, input: &self.graph, communities, options: &self.options }
    }

    pub(super) fn node_count(&self) -> u64 {
        self.unlisted_nodes.saturating_add(self.graph.node_count() as u64)
    }

    pub(super) fn component_count(&self) -> u64 {
        self.unlisted_nodes.saturating_add(self.components().count() as u64)
    }

    /// The nodes of the component in this place by size, counting from 1.
    pub(super) fn members(&self, place: usize) -> Result<&[u32], ShapeError> {
        let cyclic = self.components().cyclic();
        match place.checked_sub(1).and_then(|index| cyclic.get(index)) {
            Some(component) => Ok(&component.nodes),
            None if cyclic.is_empty() => Err(ShapeErrorKind::NoCycle.because(self.no_cycle())),
            None => {
                let facts = format!(
                    "there is no component {place}; those of two or more nodes are 1 to {}",
                    cyclic.len()
                );
                Err(ShapeErrorKind::NoComponent.because(Message::new(facts).about("component")))
            }
        }
    }

    fn no_cycle(&self) -> Message {
        let graph = &self.graph;
        if graph.arc_count() == graph.self_loops() {
            return ONLY_LOOPS.into();
        }
        let may_be_undirected = graph.self_loops() == 0 && !graph.is_markov_chain();
        let both_ways = Remedy::give("undirected").when("each link works both ways");
        Message::new(
            "no cycle passes through two nodes, so a walk can never come back and no resistance is defined",
        )
        .remedies(ways_to_every_node(&self.options))
        .remedies(may_be_undirected.then_some(both_ways))
    }
}

fn too_many_unlisted(count: u64, graph: &Graph) -> ShapeError {
    let facts = format!(
        "its header counts {count} nodes that have no arc, and no more than {} can be added",
        Unlisted::limit(graph)
    );
    let message = Message::new(facts).remedy(Remedy::other("correct the count"));
    ShapeErrorKind::NoComponent.because(message)
}
