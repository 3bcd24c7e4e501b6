//! Graphs made from another, with fewer, more or renamed nodes. Labels and columns follow their nodes.

use super::digraph::WeightedArc;
use super::names::compare_ids;
use super::{Graph, Names};

impl Graph {
    /// The graph on `nodes`, which ascend, with the arcs among them.
    pub(super) fn subgraph(&self, nodes: &[u32]) -> Self {
        let mut arcs =
            Vec::with_capacity(nodes.iter().map(|&it| self.outgoing().out_degree(it)).sum());
        for &node in nodes {
            arcs.extend(
                self.arcs_from(node as usize).map(|(target, it)| (node, target as u32, it)),
            );
        }
        self.restricted(nodes, arcs)
    }

    /// The graph on `nodes`, which ascend, with those of the sorted `arcs` that join two of them.
    pub(super) fn restricted(&self, nodes: &[u32], arcs: Vec<WeightedArc>) -> Self {
        let nodes = nodes.iter().map(|&node| (self.id(node as usize), Some(node as usize)));
        self.derived(nodes, arcs)
    }

    /// The same nodes, with every arc but one.
    pub(crate) fn without_arc(&self, source: usize, target: usize) -> Self {
        let mut arcs = self.arc_list();
        arcs.retain(|arc| (arc.0 as usize, arc.1 as usize) != (source, target));
        self.restricted(&Vec::from_iter(0..self.node_count() as u32), arcs)
    }

    /// This graph with more nodes, which have no arcs. Their `ids` are new.
    pub(super) fn with_nodes(&self, ids: &[String]) -> Self {
        let own = (0..self.node_count()).map(|node| (self.id(node), Some(node)));
        let mut nodes: Vec<_> = own.chain(ids.iter().map(|id| (id.as_str(), None))).collect();
        nodes.sort_by(|a, b| compare_ids(a.0, b.0));
        self.derived(nodes.into_iter(), self.arc_list())
    }

    /// This graph with a new id for each node, or else two nodes that would share one.
    pub(crate) fn with_ids(&self, ids: &Names) -> Result<Self, (usize, usize)> {
        let mut order: Vec<usize> = (0..self.node_count()).collect();
        order.sort_by(|&a, &b| compare_ids(ids.get(a), ids.get(b)));
        match order.windows(2).find(|pair| ids.get(pair[0]) == ids.get(pair[1])) {
            Some(pair) => Err((pair[0], pair[1])),
            None => {
                Ok(self.derived(order.iter().map(|&it| (ids.get(it), Some(it))), self.arc_list()))
            }
        }
    }

    fn arc_list(&self) -> Vec<WeightedArc> {
        self.arcs().map(|(source, target, weight)| (source as u32, target as u32, weight)).collect()
    }

    /// Each of `nodes` is an id, in id order, and the node of this graph that takes it, if one does.
    /// `arcs` join nodes of this graph, and are dropped with them.
    fn derived<'a>(
        &'a self,
        nodes: impl Iterator<Item = (&'a str, Option<usize>)> + Clone,
        mut arcs: Vec<WeightedArc>,
    ) -> Self {
        let mut index_of = vec![None; self.node_count()];
        for (index, (_, old)) in nodes.clone().enumerate() {
            if let Some(old) = old {
                index_of[old] = Some(index as u32);
            }
        }
        arcs.retain_mut(|(source, target, _)| {
            let ends = index_of[*source as usize].zip(index_of[*target as usize]);
            ends.map(|ends| (*source, *target) = ends).is_some()
        });
        if !index_of.iter().flatten().is_sorted() {
            arcs.sort_unstable_by_key(|arc| (arc.0, arc.1));
        }
        // A node that showed its id shows its new one.
        let own_label = |old: usize| Some(self.label(old)).filter(|&label| label != self.id(old));
        let labels = nodes.clone().map(|(id, old)| old.and_then(own_label).unwrap_or(id));
        let labels = self.has_labels().then(|| labels.collect());
        let mut graph = Self::from_sorted(nodes.map(|node| node.0).collect(), labels, &arcs);
        let columns = self.columns().iter().map(|it| it.moved(|node| index_of[node as usize]));
        graph.set_columns(columns.collect());
        graph.drawing = self.drawing.moved(|node| index_of[node as usize]);
        graph
    }
}
