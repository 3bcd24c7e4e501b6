//! The graph as a layout sees it: links with no direction, no loops and tame weights.

/// A weight counts as at most this many times the median, and at least the inverse. Weights may
/// span hundreds of powers of ten, and the weakest link must still hold its ends together.
const WIDEST_RATIO: f64 = 16.0;
/// The median weight is taken from about this many arcs.
const WEIGHT_SAMPLE: usize = 1000;

/// Each node's links, in compressed rows. A link is listed at both of its ends.
#[derive(Debug)]
pub(super) struct Links {
    starts: Vec<usize>,
    links: Vec<Link>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Link {
    pub(super) to: u32,
    pub(super) weight: f32,
}

impl Links {
    /// The links of these (source, target, weight) arcs. Two opposite arcs make one link.
    pub(super) fn of(
        node_count: usize,
        arcs: impl Iterator<Item = (usize, usize, f64)> + Clone,
    ) -> Self {
        let arcs = arcs.filter(|(source, target, _)| source != target);
        let mut starts = vec![0; node_count + 1];
        for (source, target, _) in arcs.clone() {
            starts[source + 1] += 1;
            starts[target + 1] += 1;
        }
        for node in 0..node_count {
            starts[node + 1] += starts[node];
        }
        let stride = (starts[node_count] / 2 / WEIGHT_SAMPLE).max(1);
        let mut sample: Vec<f64> = arcs.clone().step_by(stride).map(|arc| arc.2).collect();
        sample.sort_unstable_by(f64::total_cmp);
        let median = sample.get(sample.len() / 2).copied().unwrap_or(1.0);

        let mut next = starts.clone();
        let mut links = vec![Link::default(); starts[node_count]];
        for (source, target, weight) in arcs {
            let weight = (weight / median).clamp(1.0 / WIDEST_RATIO, WIDEST_RATIO).sqrt() as f32;
            for (from, to) in [(source, target), (target, source)] {
                links[next[from]] = Link { to: to as u32, weight };
                next[from] += 1;
            }
        }
        let each_alone: Vec<u32> = (0..node_count as u32).collect();
        Self { starts, links }.merged(&each_alone, node_count)
    }

    pub(super) fn node_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// Twice the number of links.
    pub(super) fn end_count(&self) -> usize {
        self.links.len()
    }

    pub(super) fn at(&self, node: usize) -> &[Link] {
        &self.links[self.starts[node]..self.starts[node + 1]]
    }

    /// Each link once, by its two ends.
    pub(super) fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        let ends = |node| self.at(node).iter().map(move |link| (node, link.to as usize));
        (0..self.node_count()).flat_map(ends).filter(|(one, other)| one < other)
    }

    /// The graph in which each group is one node, and the links between two groups add up.
    pub(super) fn merged(&self, group_of: &[u32], group_count: usize) -> Self {
        let mut nodes: Vec<u32> = (0..self.node_count() as u32).collect();
        nodes.sort_by_key(|&node| group_of[node as usize]);
        let mut starts = Vec::with_capacity(group_count + 1);
        let mut links: Vec<Link> = Vec::new();
        // By group: where the latest link to it is, which may be in an earlier row.
        let mut latest = vec![usize::MAX; group_count];
        let groups = nodes.chunk_by(|&a, &b| group_of[a as usize] == group_of[b as usize]);
        for (group, members) in groups.enumerate() {
            let start = links.len();
            starts.push(start);
            for link in members.iter().flat_map(|&node| self.at(node as usize)) {
                let to = group_of[link.to as usize];
                let place = &mut latest[to as usize];
                if (start..links.len()).contains(place) {
                    links[*place].weight += link.weight;
                } else if to as usize != group {
                    *place = links.len();
                    links.push(Link { to, weight: link.weight });
                }
            }
        }
        starts.push(links.len());
        links.shrink_to_fit();
        Self { starts, links }
    }

    /// The connected parts, largest first, each with its nodes and the links among them. Nodes are
    /// renumbered in breadth-first order, which keeps neighbours close in memory.
    pub(super) fn into_parts(self) -> Vec<(Vec<u32>, Self)> {
        let mut place_of = vec![u32::MAX; self.node_count()];
        let mut parts = Vec::new();
        for first in 0..self.node_count() {
            if place_of[first] != u32::MAX {
                continue;
            }
            place_of[first] = 0;
            let mut nodes = vec![first as u32];
            let mut part = Self { starts: vec![0], links: Vec::new() };
            while let Some(&node) = nodes.get(part.node_count()) {
                for link in self.at(node as usize) {
                    let place = &mut place_of[link.to as usize];
                    if *place == u32::MAX {
                        *place = nodes.len() as u32;
                        nodes.push(link.to);
                    }
                    part.links.push(Link { to: *place, weight: link.weight });
                }
                part.starts.push(part.links.len());
            }
            parts.push((nodes, part));
        }
        parts.sort_by_key(|(nodes, _)| std::cmp::Reverse(nodes.len()));
        parts
    }

    /// By node: the fewest links between it and `start`, in a connected graph.
    pub(super) fn hops_from(&self, start: usize) -> Vec<u32> {
        let mut hops = vec![u32::MAX; self.node_count()];
        hops[start] = 0;
        let mut queue = std::collections::VecDeque::from([start]);
        while let Some(node) = queue.pop_front() {
            for next in self.at(node).iter().map(|link| link.to as usize) {
                if hops[next] == u32::MAX {
                    hops[next] = hops[node] + 1;
                    queue.push_back(next);
                }
            }
        }
        hops
    }
}
