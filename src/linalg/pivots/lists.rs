//! The remaining graph as lists, for while it is large and sparse.

use std::collections::HashSet;

use super::order::Remainder;
use crate::linalg::sparse::Pattern;

/// Lists only grow, and a set says which arcs exist. So a pivot costs in-degree × out-degree,
/// however long the lists of the hubs beside it are.
pub(super) struct Lists {
    nodes: Vec<Node>,
    arcs: HashSet<(u32, u32), foldhash::fast::FixedState>,
}

#[derive(Default)]
struct Node {
    sources: Vec<u32>,
    targets: Vec<u32>,
    /// The lists' lengths without the eliminated nodes that they still hold.
    in_degree: u32,
    out_degree: u32,
    eliminated: bool,
}

impl Lists {
    pub(super) fn new(pattern: &Pattern) -> Self {
        let transposed = pattern.transposed(pattern.rows());
        let mut arcs = HashSet::with_capacity_and_hasher(2 * pattern.entries(), Default::default());
        let node = |node: usize| {
            let (sources, targets) = (transposed.row(node).to_vec(), pattern.row(node).to_vec());
            arcs.extend(targets.iter().map(|&target| (node as u32, target)));
            Node {
                in_degree: sources.len() as u32,
                out_degree: targets.len() as u32,
                sources,
                targets,
                eliminated: false,
            }
        };
        Self { nodes: (0..pattern.rows()).map(node).collect(), arcs }
    }

    /// The arcs ever held, which is what the memory follows.
    pub(super) fn arcs(&self) -> usize {
        self.arcs.len()
    }

    /// The arcs among the nodes `left`, numbered by their place in it.
    pub(super) fn into_pattern(self, left: &[u32]) -> Pattern {
        let mut place = vec![None; self.nodes.len()];
        for (index, &node) in left.iter().enumerate() {
            place[node as usize] = Some(index as u32);
        }
        let mut pattern = Pattern::default();
        for &node in left {
            pattern.push_row(
                self.nodes[node as usize]
                    .targets
                    .iter()
                    .filter_map(|&target| place[target as usize]),
            );
        }
        pattern
    }
}

impl Remainder for Lists {
    fn degrees(&self, node: u32) -> (usize, usize) {
        let node = &self.nodes[node as usize];
        (node.in_degree as usize, node.out_degree as usize)
    }

    fn eliminate(&mut self, node: u32, sources: &mut Vec<u32>, targets: &mut Vec<u32>) {
        let pivot = std::mem::replace(
            &mut self.nodes[node as usize],
            Node { eliminated: true, ..Node::default() },
        );
        (*sources, *targets) = (pivot.sources, pivot.targets);
        sources.retain(|&source| !self.nodes[source as usize].eliminated);
        targets.retain(|&target| !self.nodes[target as usize].eliminated);
        targets.iter().for_each(|&target| self.nodes[target as usize].in_degree -= 1);
        for &source in &*sources {
            self.nodes[source as usize].out_degree -= 1;
            for &target in &*targets {
                if source != target && self.arcs.insert((source, target)) {
                    let from = &mut self.nodes[source as usize];
                    from.targets.push(target);
                    from.out_degree += 1;
                    let to = &mut self.nodes[target as usize];
                    to.sources.push(source);
                    to.in_degree += 1;
                }
            }
        }
    }
}
