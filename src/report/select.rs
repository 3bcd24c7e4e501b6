//! The select document: a chosen group and what is proved about it. The explorer exports it too.

use serde::Serialize;

use super::document::{Body, Document};
use crate::graph::{Graph, Network};
use crate::selection;

/// The select document for `selection`. [`Document::to_json`] gives its text.
pub(crate) fn document(network: &Network, selection: &selection::Selection) -> Document<Selection> {
    Document::new(network, Selection::new(network.graph(), selection))
}

/// A chosen group X, and how near the best possible it is proved to be.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Selection {
    strategy: &'static str,
    /// The size of the group.
    pub k: usize,
    /// Ω(X): the sum of every node's resistance to the group. Lower is better.
    pub resistance: f64,
    /// No group of this size, with these pins and exclusions, has a lower Ω(X).
    pub lower_bound: f64,
    /// Whether the group is proved to be the best possible.
    pub optimal: bool,
    /// The ids that had to be in the group.
    pub pinned: Vec<String>,
    /// The ids that could not be in it.
    pub excluded: Vec<String>,
    /// The members, in the order in which they were picked.
    pub steps: Vec<Step>,
    #[serde(skip)]
    gap: Option<f64>,
}

/// One pick of a [`Selection`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// The node's id.
    pub id: String,
    /// Its label, or its id where the file gives none.
    pub label: String,
    /// Ω(X) for the picks up to this one.
    pub resistance: f64,
    /// How far this pick lowered Ω(X). `None` for the first.
    pub gain: Option<f64>,
}

impl Selection {
    pub(crate) fn new(graph: &Graph, selection: &selection::Selection) -> Self {
        let ids = |nodes: &[usize]| nodes.iter().map(|&node| graph.id(node).into()).collect();
        let step = |step: &selection::Step| Step {
            id: graph.id(step.node).into(),
            label: graph.label(step.node).into(),
            resistance: step.resistance,
            gain: step.gain,
        };
        Self {
            strategy: selection.strategy.name(),
            k: selection.steps.len(),
            resistance: selection.resistance(),
            lower_bound: selection.lower_bound,
            optimal: selection.optimal,
            pinned: ids(&selection.pinned),
            excluded: ids(&selection.excluded),
            steps: selection.steps.iter().map(step).collect(),
            gap: selection.gap(),
        }
    }
}

impl Body for Selection {
    const COMMAND: &'static str = "select";
}
