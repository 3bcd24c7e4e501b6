//! All that a map shows, whatever it is drawn on.

use std::borrow::Cow;
use std::sync::Arc;

use super::colouring::{Colouring, Tone};
use crate::api::{Marks, Network};
use crate::graph::Graph;
use crate::layout::Plane;
use crate::report::text::{self, printable};

/// The most nodes of a diagram, however large the surface. More names than this are not read.
pub(super) const LARGEST_DIAGRAM: usize = 120;
/// Where most labels are longer than this many characters, ids that are words are shown instead.
const LONG_LABEL: usize = 18;
/// The nodes that are looked at to judge that.
const LABEL_SAMPLE: usize = 100;

/// What a map shows. Nodes are indices into the whole input. The parts that take a pass over the
/// nodes are shared, so a scene is cheap to copy and to change.
#[derive(Clone, Debug)]
pub(crate) struct Scene {
    pub(super) network: Network,
    pub(crate) plane: Arc<Plane>,
    pub(crate) colouring: Arc<Colouring>,
    pub(crate) marks: Marks,
    /// By node: whether it keeps its colour. The others are dimmed, and are not named.
    pub(crate) highlighted: Option<Arc<[bool]>>,
    /// Whether nodes are named by their ids, such as airports' codes, because the labels are long.
    names_by_id: bool,
}

/// Why a node is marked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Pick,
    Source,
    Target,
}

impl Role {
    pub(super) const ALL: [Self; 3] = [Self::Source, Self::Target, Self::Pick];
}

impl Scene {
    /// The nodes of `network`'s whole input, with nothing marked.
    pub(crate) fn new(network: &Network, plane: Arc<Plane>, colouring: Arc<Colouring>) -> Self {
        let graph = network.whole();
        let sample = (0..graph.node_count()).step_by(graph.node_count().div_ceil(LABEL_SAMPLE));
        let has_better_id = |&node: &usize| {
            let id = graph.id(node);
            text::width(graph.label(node)) > LONG_LABEL
                && id.len() <= LONG_LABEL / 2
                && id.chars().all(char::is_alphabetic)
        };
        Self {
            network: network.clone(),
            plane,
            colouring,
            marks: Marks::default(),
            highlighted: None,
            names_by_id: 3 * sample.clone().filter(has_better_id).count() > sample.count(),
        }
    }

    pub(crate) fn graph(&self) -> &Graph {
        self.network.whole()
    }

    /// Whether the graph is a diagram on a large enough surface.
    pub(super) fn is_small(&self) -> bool {
        self.graph().node_count() <= LARGEST_DIAGRAM
    }

    pub(super) fn marked(&self, role: Role) -> &[usize] {
        match role {
            Role::Pick => &self.marks.picks,
            Role::Source => &self.marks.sources,
            Role::Target => &self.marks.targets,
        }
    }

    pub(super) fn is_dimmed(&self, node: usize) -> bool {
        self.highlighted.as_ref().is_some_and(|highlighted| !highlighted[node])
    }

    pub(super) fn tone(&self, node: usize) -> Tone {
        if self.is_dimmed(node) { Tone::Grey } else { self.colouring.tones[node] }
    }

    /// What the node is called on the map. It is printable.
    pub(super) fn name(&self, node: usize) -> Cow<'_, str> {
        printable(if self.names_by_id { self.graph().id(node) } else { self.graph().label(node) })
    }
}
