//! Ever smaller versions of a graph, in each of which a node stands for a few of the one before.

use crate::layout::links::Links;
use crate::layout::random::Random;

const UNGROUPED: u32 = u32::MAX;

/// One version of the graph.
pub(super) struct Level {
    pub(super) links: Links,
    /// By node: the mass of all the first level's nodes that it stands for.
    pub(super) masses: Vec<f32>,
}

impl Level {
    /// The graph itself. A node's mass is the cube root of its links' weight, so that hubs make
    /// some room around them but still stand in the middle. The mean mass is 1.
    pub(super) fn finest(links: Links) -> Self {
        let mass = |node| links.at(node).iter().map(|link| link.weight).sum::<f32>().cbrt();
        let mut masses: Vec<f32> = (0..links.node_count()).map(mass).collect();
        let mean = masses.iter().copied().map(f64::from).sum::<f64>() / masses.len() as f64;
        masses.iter_mut().for_each(|mass| *mass /= mean as f32);
        Self { links, masses }
    }

    /// The next version of a connected graph, with at most half the nodes, and each node's place in it.
    ///
    /// A node is paired with the free neighbour that pulls hardest for its mass. One that finds none
    /// free, such as the leaf of a hub, joins a neighbour's pair.
    pub(super) fn coarser(&self, random: &mut Random) -> (Self, Vec<u32>) {
        let mut order: Vec<usize> = (0..self.masses.len()).collect();
        random.shuffle(&mut order);
        let mut group_of = vec![UNGROUPED; order.len()];
        let mut masses: Vec<f32> = Vec::new();
        for &node in &order {
            if group_of[node] != UNGROUPED {
                continue;
            }
            let free_mass = |other| (group_of[other] == UNGROUPED).then(|| self.masses[other]);
            if let Some(partner) = self.closest(node, free_mass) {
                group_of[node] = masses.len() as u32;
                group_of[partner] = masses.len() as u32;
                masses.push(self.masses[node] + self.masses[partner]);
            }
        }
        for &node in &order {
            if group_of[node] == UNGROUPED {
                let group_mass = |other: usize| masses.get(group_of[other] as usize).copied();
                let host = self.closest(node, group_mass).expect("all its neighbours are paired");
                group_of[node] = group_of[host];
                masses[group_of[host] as usize] += self.masses[node];
            }
        }
        (Self { links: self.links.merged(&group_of, masses.len()), masses }, group_of)
    }

    /// Of the neighbours that `mass_of` gives a mass, the one with the strongest link for that mass.
    fn closest(&self, node: usize, mass_of: impl Fn(usize) -> Option<f32>) -> Option<usize> {
        let links = self.links.at(node).iter();
        let pulls = links.filter_map(|it| Some((it.to, it.weight / mass_of(it.to as usize)?)));
        pulls.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(other, _)| other as usize)
    }
}
