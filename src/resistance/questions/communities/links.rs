//! The walk's flow as an undirected graph, whose nodes may stand for groups of the walk's own.
//!
//! Modularity counts a step the same whichever way it goes, so a link holds the flow both ways.

use std::ops::{AddAssign, SubAssign};

use crate::resistance::Walk;

/// A positive number with the range of an `f64` and six digits, in half the memory.
///
/// π is rounded to this before the search, so that its last digits, which may depend on how it was
/// computed, do not steer it.
#[derive(Clone, Copy, Debug, Default)]
struct Rounded(u32);

impl Rounded {
    /// A value too small to hold becomes the smallest that can be held, so no link's flow is zero.
    fn of(value: f64) -> Self {
        Self((((value.to_bits() + (1 << 31)) >> 32) as u32).max(1))
    }

    #[inline]
    fn get(self) -> f64 {
        f64::from_bits(u64::from(self.0) << 32)
    }
}

/// What modularity needs to know of a set of nodes, beside its links. Each part adds up over them.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Mass {
    pub(super) stationary: f64,
    /// The share of all steps that are jumps from it.
    jumping: f64,
    /// The share of all jumps that land in it.
    landing: f64,
}

impl Mass {
    /// What joining two sets adds to the modularity, beside the flow on the links between them.
    #[inline]
    pub(super) fn joined_to(&self, other: &Self, resolution: f64) -> f64 {
        self.jumping * other.landing + other.jumping * self.landing
            - resolution * (2.0 * self.stationary * other.stationary)
    }
}

impl AddAssign for Mass {
    fn add_assign(&mut self, other: Self) {
        self.stationary += other.stationary;
        self.jumping += other.jumping;
        self.landing += other.landing;
    }
}

impl SubAssign for Mass {
    fn sub_assign(&mut self, other: Self) {
        self.stationary -= other.stationary;
        self.jumping -= other.jumping;
        self.landing -= other.landing;
    }
}

/// Each node's mass, and its links to other nodes.
#[derive(Debug)]
pub(super) struct FlowGraph {
    pub(super) masses: Vec<Mass>,
    starts: Vec<usize>,
    links: Vec<(u32, Rounded)>,
}

impl FlowGraph {
    pub(super) fn of(walk: &Walk, stationary: &[f64]) -> Self {
        let (size, share) = (walk.size(), |node: usize| Rounded::of(stationary[node]).get());
        let mut starts = vec![0; size + 1];
        for (source, target, _) in walk.graph().arcs().filter(|arc| arc.0 != arc.1) {
            starts[source + 1] += 1;
            starts[target + 1] += 1;
        }
        (0..size).for_each(|node| starts[node + 1] += starts[node]);
        let (mut next, mut links) = (starts.clone(), vec![(0, Rounded::default()); starts[size]]);
        for source in 0..size {
            for (target, chance) in walk.arc_chances(source).filter(|arc| arc.0 != source) {
                for (from, to) in [(source, target), (target, source)] {
                    links[next[from]] = (to as u32, Rounded::of(share(source) * chance));
                    next[from] += 1;
                }
            }
        }
        let mass = |node: usize| Mass {
            stationary: share(node),
            jumping: share(node) * walk.jump_chance(node),
            landing: 1.0 / size as f64,
        };
        let mut all = Self { masses: (0..size).map(mass).collect(), starts, links };
        all.add_up_repeats();
        all
    }

    /// Makes one link of an arc and the arc back.
    fn add_up_repeats(&mut self) {
        let (mut tally, mut kept) = (Tally::new(self.size()), 0);
        for node in 0..self.size() {
            self.from(node).for_each(|(other, flow)| tally.add(other as u32, flow));
            self.starts[node] = kept;
            for (other, flow) in tally.drain() {
                self.links[kept] = (other, Rounded::of(flow));
                kept += 1;
            }
        }
        self.starts[self.masses.len()] = kept;
        self.links.truncate(kept);
        self.links.shrink_to_fit();
    }

    pub(super) fn size(&self) -> usize {
        self.masses.len()
    }

    /// The links, each counted at both its ends.
    pub(super) fn count(&self) -> usize {
        self.links.len()
    }

    #[inline]
    pub(super) fn from(&self, node: usize) -> impl Iterator<Item = (usize, f64)> {
        let links = &self.links[self.starts[node]..self.starts[node + 1]];
        links.iter().map(|&(other, flow)| (other as usize, flow.get()))
    }

    /// The graph with a node for each of `count` groups, given each node's group.
    pub(super) fn merged(&self, group_of: &[u32], count: usize) -> Self {
        let mut merged =
            Self { masses: vec![Mass::default(); count], starts: vec![0], links: Vec::new() };
        let (mut tally, groups) = (Tally::new(count), Groups::new(group_of, count));
        for group in 0..count {
            for &node in groups.members(group) {
                merged.masses[group] += self.masses[node as usize];
                let links = self.from(node as usize).map(|(other, flow)| (group_of[other], flow));
                links
                    .filter(|link| link.0 != group as u32)
                    .for_each(|(to, flow)| tally.add(to, flow));
            }
            merged.links.extend(tally.drain().map(|(other, flow)| (other, Rounded::of(flow))));
            merged.starts.push(merged.links.len());
        }
        merged
    }
}

/// Nodes sorted by their group, and in order within each.
pub(super) struct Groups {
    starts: Vec<u32>,
    nodes: Vec<u32>,
}

impl Groups {
    pub(super) fn new(group_of: &[u32], count: usize) -> Self {
        let mut starts = vec![0; count + 1];
        group_of.iter().for_each(|&group| starts[group as usize] += 1);
        (0..count).for_each(|group| starts[group + 1] += starts[group]);
        let mut nodes = vec![0; group_of.len()];
        for (node, &group) in group_of.iter().enumerate().rev() {
            starts[group as usize] -= 1;
            nodes[starts[group as usize] as usize] = node as u32;
        }
        Self { starts, nodes }
    }

    pub(super) fn members(&self, group: usize) -> &[u32] {
        &self.nodes[self.starts[group] as usize..self.starts[group + 1] as usize]
    }
}

/// Adds up positive flows by group, at a cost that follows the groups met and not all of them.
pub(super) struct Tally {
    flows: Vec<f64>,
    met: Vec<u32>,
}

impl Tally {
    pub(super) fn new(groups: usize) -> Self {
        Self { flows: vec![0.0; groups], met: Vec::new() }
    }

    #[inline]
    pub(super) fn add(&mut self, group: u32, flow: f64) {
        let total = &mut self.flows[group as usize];
        if *total == 0.0 {
            self.met.push(group);
        }
        *total += flow;
    }

    pub(super) fn get(&self, group: u32) -> f64 {
        self.flows[group as usize]
    }

    /// Each group met, with its total. Once they are all taken, the tally is empty.
    #[inline]
    pub(super) fn drain(&mut self) -> impl Iterator<Item = (u32, f64)> {
        self.met.drain(..).map(|group| (group, std::mem::take(&mut self.flows[group as usize])))
    }
}
