//! Communities: sets of nodes that the walk stays in for longer than their share of π alone would explain.
//!
//! The modularity of a partition is Σ_c (the flow π_i·P_ij within c − resolution·π_c²).

mod leiden;
mod links;

use std::sync::Arc;

use self::links::{FlowGraph, Groups};
use crate::linalg::sum;
use crate::progress::Progress;
use crate::resistance::engine::green::cached;
use crate::resistance::memory::{Memory, Sizes};
use crate::resistance::{Engine, Error, Walk};
use crate::ties::{self, Score};

/// What a search for communities can be told.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Partitioning {
    /// Finite, and not negative. The larger, the smaller the communities.
    pub(crate) resolution: f64,
    pub(crate) seed: u64,
}

impl Default for Partitioning {
    fn default() -> Self {
        Self { resolution: 1.0, seed: 0 }
    }
}

/// Every node in one community. Each is connected by arcs, whichever way they point.
#[derive(Debug)]
pub(crate) struct Partition {
    pub(crate) modularity: f64,
    /// By falling π.
    pub(crate) communities: Vec<Members>,
    /// By node: its place in `communities`.
    pub(crate) community_of: Vec<usize>,
}

/// The nodes of one community.
#[derive(Debug)]
pub(crate) struct Members {
    /// The most visited first.
    pub(crate) nodes: Vec<usize>,
    /// Their share of π.
    pub(crate) stationary: f64,
}

impl Engine {
    /// The communities that the cluster order keeps whole. They are found once.
    pub(crate) fn communities(&self, progress: &Progress) -> Result<Arc<Partition>, Error> {
        self.partition(Partitioning::default(), progress)
    }

    /// A partition of high modularity.
    pub(crate) fn partition(
        &self,
        options: Partitioning,
        progress: &Progress,
    ) -> Result<Arc<Partition>, Error> {
        let find = || {
            let (walk, stationary) = (self.walk(), self.stationary());
            let links = FlowGraph::of(walk, stationary);
            let (group_of, count) =
                leiden::partition(&links, options.resolution, options.seed, progress)?;
            drop(links);
            let mut partition =
                Partition::ordered(&Groups::new(&group_of, count), count, stationary);
            partition.modularity = partition.modularity_of(walk, stationary, options.resolution);
            Ok(Arc::new(partition))
        };
        if options == Partitioning::default() {
            cached(&self.communities, find).cloned()
        } else {
            find()
        }
    }
}

impl Partition {
    /// `groups` are in the order of their first nodes, which settles ties.
    fn ordered(groups: &Groups, count: usize, stationary: &[f64]) -> Self {
        let nodes_of = |group: usize| groups.members(group).iter().map(|&node| node as usize);
        let share_of = |group| sum(&Vec::from_iter(nodes_of(group).map(|node| stationary[node])));
        let shares: Vec<f64> = (0..count).map(share_of).collect();
        let members = |group: usize| Members {
            nodes: ties::order(nodes_of(group), |node| Score::of(stationary[node]).falling()),
            stationary: shares[group].min(1.0),
        };
        let order = ties::order(0..count, |group| Score::of(shares[group]).falling());
        let communities: Vec<Members> = order.into_iter().map(members).collect();
        let mut community_of = vec![0; stationary.len()];
        for (community, members) in communities.iter().enumerate() {
            members.nodes.iter().for_each(|&node| community_of[node] = community);
        }
        Self { modularity: 0.0, communities, community_of }
    }

    fn modularity_of(&self, walk: &Walk, stationary: &[f64], resolution: f64) -> f64 {
        let part = |(node, &community): (usize, &usize)| {
            let members = &self.communities[community];
            let within = walk.arc_chances(node).filter(|arc| self.community_of[arc.0] == community);
            let by_arcs: f64 = within.map(|(_, chance)| chance).sum();
            let by_jumps = walk.jump_chance(node) * members.nodes.len() as f64 / walk.size() as f64;
            stationary[node] * (by_arcs + by_jumps - resolution * members.stationary)
        };
        sum(&self.community_of.iter().enumerate().map(part).collect::<Vec<_>>())
    }

    /// `order` with each community's nodes moved together, to where its middle node was.
    pub(in crate::resistance) fn gathered(&self, mut order: Vec<usize>) -> Vec<usize> {
        let (mut seen, mut middle) =
            (vec![0; self.communities.len()], vec![0; self.communities.len()]);
        for (place, &node) in order.iter().enumerate() {
            let community = self.community_of[node];
            if seen[community] == self.communities[community].nodes.len() / 2 {
                middle[community] = place;
            }
            seen[community] += 1;
        }
        order.sort_by_key(|&node| middle[self.community_of[node]]);
        order
    }

    /// The runs of `order` whose nodes are of one community, each with that community. In the
    /// cluster order there is one run for each.
    #[cfg(test)]
    pub(crate) fn runs(&self, order: &[usize]) -> Vec<(usize, std::ops::Range<usize>)> {
        let mut end = 0;
        let run = |nodes: &[usize]| {
            end += nodes.len();
            (self.community_of[nodes[0]], end - nodes.len()..end)
        };
        order.chunk_by(|&a, &b| self.community_of[a] == self.community_of[b]).map(run).collect()
    }
}

pub(in crate::resistance) fn memory(sizes: &Sizes) -> Memory {
    /// The search holds each arc at both its ends, in the graph and in two merged ones.
    const BYTES_PER_ARC: f64 = 32.0;
    /// Each node's masses, its community and part, and the queue of nodes to move.
    const VECTORS: usize = 14;
    let temporary = BYTES_PER_ARC * sizes.arcs as f64 + sizes.vectors(VECTORS);
    Memory { temporary, ..Memory::default() }
}
