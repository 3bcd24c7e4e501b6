//! The likeliest simple paths from the sources to the targets, in order, by Yen's algorithm.
//!
//! An arc's length is −ln of the chance that it is the next to be followed, loops aside. So the
//! likeliest path is the shortest. Yen's algorithm finds each further path as the best *deviation*
//! from an earlier one. On a mesh there are thousands of those to a path, so each first gets a
//! lower bound, and is searched for only once that bound is the least (Martins and Pascoal).

use std::cmp::Ordering;
use std::collections::{BinaryHeap, VecDeque};

use foldhash::HashMap;

use super::chain::{Chain, Step};
use crate::progress::{Cancelled, Progress};

/// A search for a deviation first goes this far in length beyond its bound, and then twice as far
/// each time. So one that has no way to a target does not cost a search of the whole graph.
const FIRST_SEARCH_LENGTH: f64 = 0.5;
/// A search looks at the handle for cancellation once in this many nodes.
const NODES_BETWEEN_CHECKS: usize = 1 << 14;

/// A path from a source to a target that repeats no node.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Path {
    /// Its rows in order. The target has none.
    pub(super) rows: Vec<usize>,
    pub(super) target: usize,
}

/// The vertices of the search are the chain's rows, then the targets, and last of all one start
/// that has an arc to each source.
pub(super) struct PathSearch<'a> {
    chain: &'a Chain,
    targets: Vec<usize>,
    /// Where each vertex's arcs lie in `arcs`, and last of all their number.
    spans: Vec<usize>,
    /// The vertex that each arc enters, and its length.
    arcs: Vec<(u32, f64)>,
    /// Each vertex's distance to the nearest target.
    distance: Vec<f64>,
    /// Each vertex's successor on its shortest path. A target is its own.
    next: Vec<u32>,
}

/// The best path that follows path number `parent` up to its vertex at `place`, and then turns off.
struct Deviation {
    parent: usize,
    place: usize,
    /// The vertices that it may not turn to, since earlier paths did.
    barred: Vec<usize>,
    /// How much longer than the shortest path of all its shared start is bound to make it.
    start_excess: f64,
    /// Its vertices after `place`, once they have been found.
    rest: Option<Vec<usize>>,
}

/// What a search for a way off a path found.
struct Turning {
    /// How much longer the way is than the shortest. It is a lower bound if there is no `rest`.
    detour: f64,
    /// The vertices of the way, unless the search reached its limit first.
    rest: Option<Vec<usize>>,
}

/// An entry of a heap that gives the least `key` first, and of equal ones the least `tie`.
struct Least<T> {
    key: f64,
    tie: usize,
    item: T,
}

impl<'a> PathSearch<'a> {
    pub(super) fn new(chain: &'a Chain, progress: &Progress) -> Result<Self, Cancelled> {
        let rows = chain.nodes.len();
        let mut targets = chain.trip.targets.clone();
        targets.sort_unstable();
        let mut spans = vec![0];
        let mut arcs = Vec::with_capacity(chain.walk.graph().arc_count());
        for row in 0..rows {
            let leaving = chain.diagonal[row].ln();
            for (node, step, weight) in chain.arcs_from(row) {
                let vertex = match step {
                    Step::To(other) => other as usize,
                    Step::Arrives => rows + targets.partition_point(|&target| target < node),
                    Step::IsLost => continue,
                };
                // A weight can be scaled down to 0, and must still have a finite length.
                arcs.push((vertex as u32, (leaving - weight.max(f64::MIN_POSITIVE).ln()).max(0.0)));
            }
            spans.push(arcs.len());
        }
        spans.resize(rows + targets.len() + 1, arcs.len());
        arcs.extend(chain.starts().map(|(row, chance)| (row as u32, -chance.ln())));
        spans.push(arcs.len());
        let mut search =
            Self { chain, targets, spans, arcs, distance: Vec::new(), next: Vec::new() };
        search.find_shortest_paths(progress)?;
        Ok(search)
    }

    fn start(&self) -> usize {
        self.spans.len() - 2
    }

    fn arcs_from(&self, vertex: usize) -> impl Iterator<Item = (usize, f64)> {
        let arcs = &self.arcs[self.spans[vertex]..self.spans[vertex + 1]];
        arcs.iter().map(|&(other, length)| (other as usize, length))
    }

    /// Dijkstra's algorithm, backwards from the targets.
    fn find_shortest_paths(&mut self, progress: &Progress) -> Result<(), Cancelled> {
        let vertices = self.start() + 1;
        let mut spans = vec![0; vertices + 1];
        self.arcs.iter().for_each(|&(vertex, _)| spans[vertex as usize + 1] += 1);
        (0..vertices).for_each(|vertex| spans[vertex + 1] += spans[vertex]);
        let mut free = spans.clone();
        let mut entering = vec![(0, 0.0); self.arcs.len()];
        for vertex in 0..vertices {
            for (other, length) in self.arcs_from(vertex) {
                entering[free[other]] = (vertex as u32, length);
                free[other] += 1;
            }
        }

        self.distance = vec![f64::INFINITY; vertices];
        self.next = (0..vertices as u32).collect();
        let mut heap = BinaryHeap::new();
        for target in self.chain.nodes.len()..self.start() {
            self.distance[target] = 0.0;
            heap.push(Least { key: 0.0, tie: target, item: () });
        }
        while let Some(Least { key: distance, tie: vertex, .. }) = heap.pop() {
            if vertex % NODES_BETWEEN_CHECKS == 0 {
                progress.check()?;
            }
            if distance > self.distance[vertex] {
                continue;
            }
            for &(before, length) in &entering[spans[vertex]..spans[vertex + 1]] {
                let before = before as usize;
                if distance + length < self.distance[before] {
                    self.distance[before] = distance + length;
                    self.next[before] = vertex as u32;
                    heap.push(Least { key: distance + length, tie: before, item: () });
                }
            }
        }
        Ok(())
    }

    /// The arcs from `vertex`, each with how much longer it makes the shortest way on. That is
    /// exactly 0 for the best one, so the many equal paths of a grid tie exactly.
    fn detours_from(&self, vertex: usize) -> impl Iterator<Item = (usize, f64)> {
        self.arcs_from(vertex).map(move |(other, length)| {
            (other, (self.distance[other] + length - self.distance[vertex]).max(0.0))
        })
    }

    /// The shortest path from `vertex`, which comes first, to a target.
    fn shortest_from(&self, vertex: usize) -> impl Iterator<Item = usize> {
        let after = |&vertex: &usize| Some(self.next[vertex] as usize).filter(|&it| it != vertex);
        std::iter::successors(Some(vertex), after)
    }

    /// The `count` likeliest paths, or all if there are fewer.
    pub(super) fn likeliest(
        &self,
        count: usize,
        progress: &Progress,
    ) -> Result<Vec<Path>, Cancelled> {
        let mut found: Vec<Vec<usize>> = vec![self.shortest_from(self.start()).collect()];
        let mut heap = BinaryHeap::new();
        let first =
            Deviation { parent: 0, place: 0, barred: Vec::new(), start_excess: 0.0, rest: None };
        let mut latest = Some(first);
        while found.len() < count {
            if let Some(deviation) = latest.take() {
                self.add_deviations(&found, deviation, &mut heap);
            }
            let Some(Least { key: excess, item: mut deviation, .. }) = heap.pop() else { break };
            let shared = &found[deviation.parent][..=deviation.place];
            if let Some(rest) = deviation.rest.take() {
                found.push([shared, &rest].concat());
                latest = Some(deviation);
                continue;
            }
            let limit = 2.0 * (excess - deviation.start_excess) + FIRST_SEARCH_LENGTH;
            if let Some(Turning { detour, rest }) =
                self.turn_off(shared, &deviation.barred, limit, progress)?
            {
                // Of equal ones, a path that has been found comes before one that has yet to be.
                let tie = usize::from(rest.is_none());
                let key = deviation.start_excess + detour;
                heap.push(Least { key, tie, item: Deviation { rest, ..deviation } });
            }
        }
        Ok(found.iter().map(|vertices| self.path_of(vertices)).collect())
    }

    /// Adds the deviations from the newest path, which itself came `from` one, each with its bound.
    fn add_deviations(
        &self,
        found: &[Vec<usize>],
        from: Deviation,
        heap: &mut BinaryHeap<Least<Deviation>>,
    ) {
        let parent = found.len() - 1;
        let path = &found[parent];
        let place_of: HashMap<usize, usize> =
            path.iter().zip(0..).map(|(&it, place)| (it, place)).collect();
        let mut barred = from.barred;
        let mut start_excess = from.start_excess;
        for place in from.place..path.len() - 1 {
            barred.push(path[place + 1]);
            let is_open = |other: usize| {
                !barred.contains(&other) && place_of.get(&other).is_none_or(|&it| it > place)
            };
            let mut least = f64::INFINITY;
            let mut taken = 0.0;
            for (other, detour) in self.detours_from(path[place]) {
                if other == path[place + 1] {
                    taken = detour;
                } else if is_open(other) {
                    least = least.min(detour);
                }
            }
            let barred = std::mem::take(&mut barred);
            if least.is_finite() {
                let item = Deviation { parent, place, barred, start_excess, rest: None };
                heap.push(Least { key: start_excess + least, tie: 1, item });
            }
            start_excess += taken;
        }
    }

    /// The best way on from the end of `shared` that keeps off it and does not begin at a `barred`
    /// vertex, or `None` if there is no such way. The search stops at a detour of `limit`.
    fn turn_off(
        &self,
        shared: &[usize],
        barred: &[usize],
        limit: f64,
        progress: &Progress,
    ) -> Result<Option<Turning>, Cancelled> {
        let turn = shared[shared.len() - 1];
        // The vertex from which each settled one was reached. Those of `shared` count as settled.
        let mut before: HashMap<usize, usize> = shared.iter().map(|&it| (it, it)).collect();
        // The vertices whose shortest path runs into `shared`.
        let mut is_blocked: foldhash::HashSet<usize> = shared.iter().copied().collect();
        let first_steps = self.detours_from(turn).filter(|(other, _)| !barred.contains(other));
        let mut heap: BinaryHeap<_> = first_steps
            .map(|(other, detour)| Least { key: detour, tie: other, item: turn })
            .collect();
        while let Some(Least { key: detour, tie: vertex, item: from }) = heap.pop() {
            if before.contains_key(&vertex) {
                continue;
            }
            if detour > limit {
                return Ok(Some(Turning { detour, rest: None }));
            }
            if before.len().is_multiple_of(NODES_BETWEEN_CHECKS) {
                progress.check()?;
            }
            before.insert(vertex, from);
            let clear: Vec<usize> =
                self.shortest_from(vertex).take_while(|it| !is_blocked.contains(it)).collect();
            if clear.last().is_some_and(|&last| last >= self.chain.nodes.len()) {
                let back = std::iter::successors(Some(from), |it| before.get(it).copied());
                let mut rest: Vec<usize> = back.take_while(|&it| it != turn).collect();
                rest.reverse();
                rest.extend(clear);
                return Ok(Some(Turning { detour, rest: Some(rest) }));
            }
            is_blocked.extend(clear);
            let onward = self.detours_from(vertex).filter(|(other, _)| !before.contains_key(other));
            heap.extend(onward.map(|(other, more)| Least {
                key: detour + more,
                tie: other,
                item: vertex,
            }));
        }
        Ok(None)
    }

    /// A path of the fewest steps, by breadth-first search.
    pub(super) fn of_fewest_steps(&self) -> Path {
        let mut before = vec![None; self.start() + 1];
        let mut pending = VecDeque::from([self.start()]);
        let rows = self.chain.nodes.len();
        let target = loop {
            let vertex = pending.pop_front().expect("every row has a way to a target");
            if (rows..self.start()).contains(&vertex) {
                break vertex;
            }
            for (other, _) in self.arcs_from(vertex) {
                if before[other].is_none() {
                    before[other] = Some(vertex);
                    pending.push_back(other);
                }
            }
        };
        let mut vertices: Vec<usize> =
            std::iter::successors(Some(target), |&it| before[it]).collect();
        vertices.reverse();
        self.path_of(&vertices)
    }

    fn path_of(&self, vertices: &[usize]) -> Path {
        let last = vertices.len() - 1;
        Path {
            rows: vertices[1..last].to_vec(),
            target: self.targets[vertices[last] - self.chain.nodes.len()],
        }
    }
}

impl Path {
    /// Its nodes, from the source to the target.
    pub(super) fn nodes(&self, chain: &Chain) -> Vec<usize> {
        self.rows.iter().map(|&row| chain.nodes[row]).chain([self.target]).collect()
    }

    /// The chance that a walk starts on it.
    pub(super) fn start_chance(&self, chain: &Chain) -> f64 {
        let source = chain.nodes[self.rows[0]];
        chain.trip.starts.iter().find(|start| start.0 == source).map_or(0.0, |start| start.1)
    }

    /// The scaled weight of the arc by which it leaves each of its rows.
    pub(super) fn weights(&self, chain: &Chain) -> Vec<f64> {
        let weight = |(&row, &next): (&usize, &usize)| {
            chain.arcs_from(row).find(|arc| arc.0 == next).map_or(0.0, |arc| arc.2)
        };
        self.rows.iter().zip(&self.nodes(chain)[1..]).map(weight).collect()
    }
}

impl<T> Ord for Least<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.key.total_cmp(&self.key).then(other.tie.cmp(&self.tie))
    }
}

impl<T> PartialOrd for Least<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> PartialEq for Least<T> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<T> Eq for Least<T> {}
