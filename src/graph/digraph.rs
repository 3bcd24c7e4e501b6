//! The immutable weighted digraph, held in petgraph's compressed rows.

use std::sync::OnceLock;

use petgraph::Directed;
use petgraph::csr::Csr;

use super::names::{Names, compare_ids};

/// Source, target and weight.
pub(super) type WeightedArc = (u32, u32, f64);
pub(super) type Rows = Csr<(), f64, Directed, u32>;

/// A weighted digraph without repeated arcs.
///
/// Nodes are numbered from 0 in id order, so the smaller index is the smaller id.
#[derive(Debug)]
pub(crate) struct Graph {
    ids: Names,
    labels: Option<Names>,
    outgoing: Rows,
    incoming: OnceLock<Rows>,
}

impl Graph {
    /// `ids` are in id order, and `arcs` are distinct and sorted by source and then target.
    pub(super) fn from_sorted(ids: Names, labels: Option<Names>, arcs: &[WeightedArc]) -> Self {
        let outgoing = rows(ids.len(), arcs);
        Self { ids, labels, outgoing, incoming: OnceLock::new() }
    }

    pub(crate) fn node_count(&self) -> usize {
        self.ids.len()
    }

    /// Distinct arcs, loops included.
    pub(crate) fn arc_count(&self) -> usize {
        self.outgoing.edge_count()
    }

    pub(crate) fn id(&self, node: usize) -> &str {
        self.ids.get(node)
    }

    /// The name to show: the file's label for the node, or else its id.
    pub(crate) fn label(&self, node: usize) -> &str {
        self.labels.as_ref().unwrap_or(&self.ids).get(node)
    }

    /// Whether the file gave labels of its own.
    pub(crate) fn has_labels(&self) -> bool {
        self.labels.is_some()
    }

    /// The node with exactly this id.
    pub(crate) fn index_of(&self, id: &str) -> Option<usize> {
        let (mut low, mut high) = (0, self.node_count());
        while low < high {
            let middle = low.midpoint(high);
            match compare_ids(self.id(middle), id) {
                std::cmp::Ordering::Less => low = middle + 1,
                std::cmp::Ordering::Greater => high = middle,
                std::cmp::Ordering::Equal => return Some(middle),
            }
        }
        None
    }

    /// The targets and weights of the arcs that leave `node`, by target.
    pub(crate) fn arcs_from(
        &self,
        node: usize,
    ) -> impl ExactSizeIterator<Item = (usize, f64)> + Clone {
        row(&self.outgoing, node)
    }

    /// The sources and weights of the arcs that enter `node`, by source.
    pub(crate) fn arcs_into(
        &self,
        node: usize,
    ) -> impl ExactSizeIterator<Item = (usize, f64)> + Clone {
        row(self.incoming(), node)
    }

    /// Every arc as source, target and weight, by source and then target.
    pub(crate) fn arcs(&self) -> impl Iterator<Item = (usize, usize, f64)> + Clone {
        (0..self.node_count()).flat_map(|source| {
            self.arcs_from(source).map(move |(target, weight)| (source, target, weight))
        })
    }

    /// The weight that leaves `node`. A loop counts once.
    pub(crate) fn out_degree(&self, node: usize) -> f64 {
        self.outgoing.edges_slice(node as u32).iter().sum()
    }

    /// The weight that enters `node`. A loop counts once.
    pub(crate) fn in_degree(&self, node: usize) -> f64 {
        self.incoming().edges_slice(node as u32).iter().sum()
    }

    /// The sum of all weights.
    pub(crate) fn volume(&self) -> f64 {
        (0..self.node_count()).map(|node| self.out_degree(node)).sum()
    }

    pub(crate) fn self_loops(&self) -> usize {
        (0..self.node_count() as u32)
            .filter(|&node| self.outgoing.contains_edge(node, node))
            .count()
    }

    /// The graph on `nodes`, which ascend, with the arcs among them.
    pub(super) fn subgraph(&self, nodes: &[u32]) -> Self {
        let mut index_of = vec![None; self.node_count()];
        for (index, &node) in nodes.iter().enumerate() {
            index_of[node as usize] = Some(index as u32);
        }
        let mut arcs = Vec::new();
        for (source, &node) in nodes.iter().enumerate() {
            let kept =
                |(target, weight): (usize, f64)| Some((source as u32, index_of[target]?, weight));
            arcs.extend(self.arcs_from(node as usize).filter_map(kept));
        }
        let keep = |names: &Names| nodes.iter().map(|&node| names.get(node as usize)).collect();
        Self::from_sorted(keep(&self.ids), self.labels.as_ref().map(keep), &arcs)
    }

    pub(super) fn outgoing(&self) -> &Rows {
        &self.outgoing
    }

    pub(super) fn incoming(&self) -> &Rows {
        self.incoming.get_or_init(|| {
            let reversed =
                self.arcs().map(|(source, target, weight)| (target as u32, source as u32, weight));
            rows(self.node_count(), &group_by_source(self.node_count(), reversed))
        })
    }
}

fn row(rows: &Rows, node: usize) -> impl ExactSizeIterator<Item = (usize, f64)> + Clone {
    let ends = rows.neighbors_slice(node as u32).iter().map(|&end| end as usize);
    ends.zip(rows.edges_slice(node as u32).iter().copied())
}

fn rows(nodes: usize, arcs: &[WeightedArc]) -> Rows {
    let mut rows = Rows::from_sorted_edges(arcs).expect("the arcs are sorted and distinct");
    while rows.node_count() < nodes {
        rows.add_node(());
    }
    rows
}

/// A stable counting sort by source.
pub(super) fn group_by_source(
    nodes: usize,
    arcs: impl Iterator<Item = WeightedArc> + Clone,
) -> Vec<WeightedArc> {
    let mut next = vec![0; nodes + 1];
    arcs.clone().for_each(|arc| next[arc.0 as usize + 1] += 1);
    for node in 0..nodes {
        next[node + 1] += next[node];
    }
    let mut grouped = vec![(0, 0, 0.0); next[nodes]];
    arcs.for_each(|arc| {
        grouped[next[arc.0 as usize]] = arc;
        next[arc.0 as usize] += 1;
    });
    grouped
}
