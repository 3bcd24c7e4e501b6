//! The remaining graph as lists, for while it is large and sparse.

use std::collections::HashSet;

use super::order::Remainder;
use crate::linalg::sparse::Pattern;

/// A list of up to this many targets is searched from end to end, which is quicker than hashing.
const SHORT: usize = 32;

/// Whether a graph fills freely is judged only after the pivots have joined this many pairs.
const PAIRS_TO_JUDGE: usize = 10_000;
/// It does if fewer than one in this many of those pairs had an arc already.
const RARELY_REJOINED: usize = 20;

/// The input's arcs stay where they are. Lists of the added ones only grow, and a set holds the
/// arcs of the long lists. So a pivot costs about in-degree × out-degree, however large the hubs
/// beside it are.
pub(super) struct Lists<'a> {
    given_targets: &'a Pattern,
    /// Its rows are sorted.
    given_sources: Pattern,
    nodes: Vec<Node>,
    in_long_lists: HashSet<(u32, u32), foldhash::fast::FixedState>,
    arcs: usize,
    live_arcs: usize,
    /// The pairs of nodes that pivots have joined, and those of them that had an arc already.
    joined: usize,
    rejoined: usize,
}

#[derive(Default)]
struct Node {
    added_sources: Vec<u32>,
    added_targets: Vec<u32>,
    /// Given and added arcs, without those of eliminated nodes.
    in_degree: u32,
    out_degree: u32,
    eliminated: bool,
}

impl<'a> Lists<'a> {
    pub(super) fn new(pattern: &'a Pattern) -> Self {
        let given_sources = pattern.transposed(pattern.rows());
        let node = |node: usize| Node {
            in_degree: given_sources.span(node).len() as u32,
            out_degree: pattern.span(node).len() as u32,
            ..Node::default()
        };
        Self {
            nodes: (0..pattern.rows()).map(node).collect(),
            given_targets: pattern,
            given_sources,
            in_long_lists: HashSet::default(),
            arcs: pattern.entries(),
            live_arcs: pattern.entries(),
            joined: 0,
            rejoined: 0,
        }
    }

    /// The arcs among the nodes that are left.
    pub(super) fn live_arcs(&self) -> usize {
        self.live_arcs
    }

    /// The arcs ever held, which is what the memory follows.
    pub(super) fn arcs(&self) -> usize {
        self.arcs
    }

    /// Whether nearly every pair that the pivots have joined was a new arc. Then the graph has no
    /// locality for an order to make use of.
    pub(super) fn fills_freely(&self) -> bool {
        self.joined > PAIRS_TO_JUDGE && RARELY_REJOINED * self.rejoined < self.joined
    }

    /// The arcs among the nodes `left`, numbered by their place in it.
    pub(super) fn into_pattern(self, left: &[u32]) -> Pattern {
        let mut place = vec![None; self.nodes.len()];
        for (index, &node) in left.iter().enumerate() {
            place[node as usize] = Some(index as u32);
        }
        let mut pattern = Pattern::default();
        for &node in left {
            let added = &self.nodes[node as usize].added_targets;
            let targets = self.given_targets.row(node as usize).iter().chain(added);
            pattern.push_row(targets.filter_map(|&target| place[target as usize]));
        }
        pattern
    }

    /// Adds an arc, unless it is there.
    fn join(&mut self, source: u32, target: u32) {
        let from = &mut self.nodes[source as usize];
        let is_given = self.given_sources.row(target as usize).binary_search(&source).is_ok();
        let is_new = !is_given
            && if from.added_targets.len() > SHORT {
                self.in_long_lists.insert((source, target))
            } else {
                !from.added_targets.contains(&target)
            };
        self.joined += 1;
        if !is_new {
            self.rejoined += 1;
            return;
        }
        from.added_targets.push(target);
        from.out_degree += 1;
        if from.added_targets.len() == SHORT + 1 {
            self.in_long_lists.extend(from.added_targets.iter().map(|&target| (source, target)));
        }
        let to = &mut self.nodes[target as usize];
        to.added_sources.push(source);
        to.in_degree += 1;
        self.arcs += 1;
        self.live_arcs += 1;
    }
}

impl Remainder for Lists<'_> {
    fn degrees(&self, node: u32) -> (usize, usize) {
        let node = &self.nodes[node as usize];
        (node.in_degree as usize, node.out_degree as usize)
    }

    fn eliminate(&mut self, node: u32, sources: &mut Vec<u32>, targets: &mut Vec<u32>) {
        let pivot = std::mem::replace(
            &mut self.nodes[node as usize],
            Node { eliminated: true, ..Node::default() },
        );
        let list_live = |given: &Pattern, added: &[u32], list: &mut Vec<u32>| {
            let all = given.row(node as usize).iter().chain(added);
            list.clear();
            list.extend(all.filter(|&&other| !self.nodes[other as usize].eliminated));
        };
        list_live(&self.given_sources, &pivot.added_sources, sources);
        list_live(self.given_targets, &pivot.added_targets, targets);
        self.live_arcs -= sources.len() + targets.len();
        targets.iter().for_each(|&target| self.nodes[target as usize].in_degree -= 1);
        for &source in &*sources {
            self.nodes[source as usize].out_degree -= 1;
            for &target in targets.iter().filter(|&&target| target != source) {
                self.join(source, target);
            }
        }
    }
}
