//! From the nodes of a part of a graph to those of the whole.

use super::Graph;

impl Graph {
    /// By node of `part`, all of whose ids this graph has: its index here.
    pub(crate) fn indices_of(&self, part: &Self) -> Vec<usize> {
        // Both are in id order.
        let mut nodes = 0..self.node_count();
        let index = |node: usize| nodes.find(|&own| self.id(own) == part.id(node));
        (0..part.node_count()).filter_map(index).collect()
    }

    /// The `values` of the nodes of `part`, by node of this graph. The other nodes get the default.
    pub(crate) fn spread<T: Clone + Default>(
        &self,
        part: &Self,
        values: impl IntoIterator<Item = T>,
    ) -> Vec<T> {
        let mut spread = vec![T::default(); self.node_count()];
        for (node, value) in self.indices_of(part).into_iter().zip(values) {
            spread[node] = value;
        }
        spread
    }
}
