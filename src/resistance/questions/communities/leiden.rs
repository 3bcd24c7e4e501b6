//! Leiden's method (Traag, Waltman and van Eck): move nodes between communities, split each
//! community into well-knit parts, merge each part into one node, and do the same with those.
//!
//! A search runs on one thread and draws from its own seeded stream, so threads change nothing.

use std::collections::VecDeque;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use rayon::prelude::*;

use super::links::{FlowGraph, Mass, Tally};
use crate::progress::{Cancelled, Progress};

/// A search ends after this many rounds.
const MOST_ROUNDS: usize = 10;
/// It ends sooner after a round that adds less modularity than this, which changes only the fifth
/// digit.
const LEAST_ROUND_GAIN: f64 = 2e-5;
/// A small graph is searched up to this many times, and the best result is kept.
const MOST_SEARCHES: usize = 8;
/// The searches together cover at most this many links and nodes, unless one search alone covers
/// more.
const LINKS_FOR_SEARCHES: usize = 400_000;
/// A move must gain at least this share of the node's π. That is more than any rounding error, so
/// moves cannot go in circles.
const LEAST_MOVE_GAIN: f64 = 1e-10;
/// Cancellation is checked after this many nodes, which take well under a millisecond.
const MOVES_BETWEEN_CHECKS: usize = 4096;

/// Each node's community, numbered in the order of their first nodes, and how many there are.
/// Each community is connected by links.
pub(super) fn partition(
    links: &FlowGraph,
    resolution: f64,
    seed: u64,
    progress: &Progress,
) -> Result<(Vec<u32>, usize), Cancelled> {
    let searches = (LINKS_FOR_SEARCHES / (links.count() + links.size())).clamp(1, MOST_SEARCHES);
    progress.begin("Finding communities", (searches * MOST_ROUNDS) as u64)?;
    let search = |stream: usize| {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        random.set_stream(stream as u64);
        Search { resolution, random, gained: 0.0, progress }.run(links)
    };
    let found = (0..searches).into_par_iter().map(search).collect::<Result<Vec<_>, _>>()?;
    let best = found.into_iter().reduce(|best, next| if next.0 > best.0 { next } else { best });
    Ok(connected_parts(links, &best.expect("there is at least one search").1))
}

struct Search<'a> {
    resolution: f64,
    random: ChaCha8Rng,
    /// The modularity, beyond that of all nodes apart.
    gained: f64,
    progress: &'a Progress,
}

impl Search<'_> {
    /// What it has gained, and each node's community.
    fn run(mut self, links: &FlowGraph) -> Result<(f64, Vec<u32>), Cancelled> {
        let mut community_of: Vec<u32> = (0..links.size() as u32).collect();
        for _ in 0..MOST_ROUNDS {
            let before = self.gained;
            community_of = self.round(links, community_of)?;
            self.progress.advance(1)?;
            if self.gained - before < LEAST_ROUND_GAIN {
                break;
            }
        }
        Ok((self.gained, community_of))
    }

    /// Improves a partition on ever coarser graphs, until no two nodes of one are worth merging.
    fn round(
        &mut self,
        finest: &FlowGraph,
        mut community_of: Vec<u32>,
    ) -> Result<Vec<u32>, Cancelled> {
        let (mut merged, mut merged_into) = (None, Vec::from_iter(0..finest.size() as u32));
        loop {
            let links = merged.as_ref().unwrap_or(finest);
            let order = self.shuffled(links.size());
            self.move_nodes(links, &order, &mut community_of)?;
            let mut part_of = self.refine(links, &order, &community_of)?;
            let parts = renumber(&mut part_of);
            renumber(&mut community_of);
            if parts == links.size() {
                return Ok(merged_into.iter().map(|&node| community_of[node as usize]).collect());
            }
            let mut of_parts = vec![0; parts];
            part_of.iter().zip(&community_of).for_each(|(&part, &it)| of_parts[part as usize] = it);
            merged_into.iter_mut().for_each(|node| *node = part_of[*node as usize]);
            (merged, community_of) = (Some(links.merged(&part_of, parts)), of_parts);
        }
    }

    fn shuffled(&mut self, size: usize) -> Vec<u32> {
        let mut nodes: Vec<u32> = (0..size as u32).collect();
        for last in 1..size {
            let other = (u64::from(self.random.next_u32()) * (last as u64 + 1)) >> 32;
            nodes.swap(last, other as usize);
        }
        nodes
    }

    /// Moves each node to the community where it adds most, and then looks again at those of its
    /// neighbours that it has left behind.
    fn move_nodes(
        &mut self,
        links: &FlowGraph,
        order: &[u32],
        community_of: &mut [u32],
    ) -> Result<(), Cancelled> {
        let size = links.size();
        let (mut masses, mut sizes) = (vec![Mass::default(); size], vec![0_u32; size]);
        for (&community, &mass) in community_of.iter().zip(&links.masses) {
            masses[community as usize] += mass;
            sizes[community as usize] += 1;
        }
        let mut unused: Vec<u32> = (0..size as u32).filter(|&it| sizes[it as usize] == 0).collect();
        let (mut queue, mut is_queued) = (VecDeque::from(order.to_vec()), vec![true; size]);
        let (mut tally, mut visits) = (Tally::new(size), 0);
        while let Some(node) = queue.pop_front().map(|node| node as usize) {
            visits += 1;
            if visits % MOVES_BETWEEN_CHECKS == 0 {
                self.progress.check()?;
            }
            let (own, mass) = (community_of[node], links.masses[node]);
            is_queued[node] = false;
            sizes[own as usize] -= 1;
            masses[own as usize] -= mass;
            if sizes[own as usize] == 0 {
                masses[own as usize] = Mass::default();
                unused.push(own);
            }

            links.from(node).for_each(|(other, flow)| tally.add(community_of[other], flow));
            let staying = tally.get(own) + mass.joined_to(&masses[own as usize], self.resolution);
            let (gain, joined) = self.best_to_join(&mut tally, &mass, &masses);
            let moves = gain - staying > LEAST_MOVE_GAIN * mass.stationary;
            let alone = || *unused.last().expect("a node is out, so some community is empty");
            let new = if moves { joined.unwrap_or_else(alone) } else { own };

            if sizes[new as usize] == 0 {
                unused.pop();
            }
            sizes[new as usize] += 1;
            masses[new as usize] += mass;
            if new != own {
                community_of[node] = new;
                self.gained += gain - staying;
                for (other, _) in links.from(node) {
                    if !is_queued[other] && community_of[other] != new {
                        is_queued[other] = true;
                        queue.push_back(other as u32);
                    }
                }
            }
        }
        Ok(())
    }

    /// The group in the tally that a lone node adds most to, if it adds to any, and how much.
    fn best_to_join(&self, tally: &mut Tally, mass: &Mass, groups: &[Mass]) -> (f64, Option<u32>) {
        tally.drain().fold((0.0, None), |best, (group, flow)| {
            let gain = flow + mass.joined_to(&groups[group as usize], self.resolution);
            if gain > best.0 { (gain, Some(group)) } else { best }
        })
    }

    /// Each node's part of its community. Nodes start alone, and one that still is joins the part
    /// next to it where it adds most. So a part is connected, and can later move as a whole.
    fn refine(
        &self,
        links: &FlowGraph,
        order: &[u32],
        community_of: &[u32],
    ) -> Result<Vec<u32>, Cancelled> {
        let mut part_of: Vec<u32> = (0..links.size() as u32).collect();
        let (mut masses, mut is_alone) = (links.masses.clone(), vec![true; links.size()]);
        let mut tally = Tally::new(links.size());
        for some in order.chunks(MOVES_BETWEEN_CHECKS) {
            self.progress.check()?;
            for node in some.iter().map(|&node| node as usize) {
                if !is_alone[node] {
                    continue;
                }
                let within = links.from(node).filter(|it| community_of[it.0] == community_of[node]);
                within.for_each(|(other, flow)| tally.add(part_of[other], flow));
                let mass = links.masses[node];
                if let (_, Some(part)) = self.best_to_join(&mut tally, &mass, &masses) {
                    (part_of[node], is_alone[part as usize]) = (part, false);
                    masses[part as usize] += mass;
                }
            }
        }
        Ok(part_of)
    }
}

/// Numbers the groups from 0 in the order of their first nodes, and counts them.
fn renumber(group_of: &mut [u32]) -> usize {
    let (mut numbers, mut count) = (vec![None; group_of.len()], 0);
    for group in group_of {
        *group = *numbers[*group as usize].get_or_insert_with(|| {
            count += 1;
            count - 1
        });
    }
    count as usize
}

/// Splits any community that only jumps, or a node that has since left, held together.
fn connected_parts(links: &FlowGraph, community_of: &[u32]) -> (Vec<u32>, usize) {
    const UNSEEN: u32 = u32::MAX;
    let (mut part_of, mut count, mut stack) = (vec![UNSEEN; links.size()], 0, Vec::new());
    for first in 0..links.size() {
        if part_of[first] != UNSEEN {
            continue;
        }
        part_of[first] = count;
        stack.push(first);
        while let Some(node) = stack.pop() {
            for (other, _) in links.from(node) {
                if part_of[other] == UNSEEN && community_of[other] == community_of[first] {
                    part_of[other] = count;
                    stack.push(other);
                }
            }
        }
        count += 1;
    }
    (part_of, count as usize)
}
