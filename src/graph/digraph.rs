//! The immutable weighted digraph, held in petgraph's compressed rows.

use std::sync::OnceLock;

use petgraph::Directed;
use petgraph::csr::Csr;

use super::names::{Names, compare_ids};
use super::{Drawing, NodeColumn};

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
    columns: Vec<NodeColumn>,
    pub(crate) drawing: Drawing,
    outgoing: Rows,
    incoming: OnceLock<Sources>,
    in_degrees: OnceLock<Vec<f64>>,
}

/// For each node, the sources of the arcs that enter it.
#[derive(Debug)]
struct Sources {
    starts: Vec<usize>,
    sources: Vec<u32>,
}

impl Graph {
    /// `ids` are in id order, and `arcs` are distinct and sorted by source and then target.
    pub(super) fn from_sorted(ids: Names, labels: Option<Names>, arcs: &[WeightedArc]) -> Self {
        let mut outgoing = Rows::from_sorted_edges(arcs).expect("the arcs are sorted and distinct");
        while outgoing.node_count() < ids.len() {
            outgoing.add_node(());
        }
        Self {
            ids,
            labels,
            columns: Vec::new(),
            drawing: Drawing::default(),
            outgoing,
            incoming: OnceLock::new(),
            in_degrees: OnceLock::new(),
        }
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

    /// `labels` has one for each node.
    pub(crate) fn set_labels(&mut self, labels: Names) {
        self.labels = Some(labels);
    }

    /// The file's own node attributes, and then the node table's columns. Their names are distinct.
    pub(crate) fn columns(&self) -> &[NodeColumn] {
        &self.columns
    }

    pub(crate) fn set_columns(&mut self, columns: Vec<NodeColumn>) {
        self.columns = columns;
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
        let targets =
            self.outgoing.neighbors_slice(node as u32).iter().map(|&target| target as usize);
        targets.zip(self.outgoing.edges_slice(node as u32).iter().copied())
    }

    /// The weight of the arc from `source` to `target`, if there is one.
    pub(crate) fn weight(&self, source: usize, target: usize) -> Option<f64> {
        let place = self.outgoing.neighbors_slice(source as u32).binary_search(&(target as u32));
        Some(self.outgoing.edges_slice(source as u32)[place.ok()?])
    }

    /// The sources and weights of the arcs that enter `node`, by source.
    pub(crate) fn arcs_into(
        &self,
        node: usize,
    ) -> impl ExactSizeIterator<Item = (usize, f64)> + Clone {
        self.sources(node).iter().map(move |&source| {
            let place = self
                .outgoing
                .neighbors_slice(source)
                .partition_point(|&target| (target as usize) < node);
            (source as usize, self.outgoing.edges_slice(source)[place])
        })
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
        let all = self.in_degrees.get_or_init(|| {
            let mut degrees = vec![0.0; self.node_count()];
            self.arcs().for_each(|(_, target, weight)| degrees[target] += weight);
            degrees
        });
        all[node]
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

    /// Whether arcs lead from one of `sources` to one of `targets`.
    pub(crate) fn has_path(&self, sources: &[usize], targets: &[usize]) -> bool {
        let mut is_reached = vec![false; self.node_count()];
        let mut pending = sources.to_vec();
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut is_reached[node], true) {
                pending.extend(self.arcs_from(node).map(|(target, _)| target));
            }
        }
        targets.iter().any(|&target| is_reached[target])
    }

    pub(super) fn outgoing(&self) -> &Rows {
        &self.outgoing
    }

    /// The sources of the arcs that enter `node`, ascending.
    pub(crate) fn sources(&self, node: usize) -> &[u32] {
        let Sources { starts, sources } = self.incoming.get_or_init(|| {
            let rows =
                (0..self.node_count() as u32).map(|source| self.outgoing.neighbors_slice(source));
            let starts = row_starts(self.node_count(), rows.clone().flatten().copied());
            let (mut next, mut sources) = (starts.clone(), vec![0; self.arc_count()]);
            for (source, targets) in rows.enumerate() {
                for &target in targets {
                    sources[next[target as usize]] = source as u32;
                    next[target as usize] += 1;
                }
            }
            Sources { starts, sources }
        });
        &sources[starts[node]..starts[node + 1]]
    }
}

/// Where each of `rows` rows starts once entries are grouped by row, and last of all their number.
pub(super) fn row_starts(rows: usize, row_of_each: impl Iterator<Item = u32>) -> Vec<usize> {
    let mut starts = vec![0; rows + 1];
    row_of_each.for_each(|row| starts[row as usize + 1] += 1);
    for row in 0..rows {
        starts[row + 1] += starts[row];
    }
    starts
}
