//! The walk of a trip as a matrix: which nodes it can stand on, and where its weight goes from each.

use crate::linalg::{Weights, sum};
use crate::resistance::Walk;
use crate::resistance::engine::walk::with_mean_of_one;

/// Where trips start and end, and how their walks can be lost on purpose.
#[derive(Clone, Debug)]
pub(crate) struct Trip {
    /// Each source once, with its chance of being the start. The chances add up to 1.
    pub(crate) starts: Vec<(usize, f64)>,
    /// None of them is a source.
    pub(crate) targets: Vec<usize>,
    /// The chance of giving up before each step. It is below 1.
    pub(crate) give_up: f64,
    /// Whether a walk that comes back to a source is lost.
    pub(crate) direct: bool,
}

impl Trip {
    /// The sources with their weights as chances, unless those are all 0.
    pub(crate) fn starts_by(
        weights: impl Iterator<Item = (usize, f64)>,
    ) -> Option<Vec<(usize, f64)>> {
        let (sources, weights): (Vec<usize>, Vec<f64>) = weights.unzip();
        if weights.iter().all(|&weight| weight == 0.0) {
            return None;
        }
        let chances = with_mean_of_one(&weights).into_iter().map(|it| it / weights.len() as f64);
        Some(sources.into_iter().zip(chances).collect())
    }

    pub(crate) fn sources(&self) -> Vec<usize> {
        self.starts.iter().map(|&(source, _)| source).collect()
    }

    /// How many sources and targets it has.
    pub(crate) fn end_count(&self) -> usize {
        self.starts.len() + self.targets.len()
    }

    /// The same on a graph in which each node has a new index, or is gone.
    pub(crate) fn moved(&self, index_of: impl Fn(usize) -> Option<usize>) -> Self {
        let starts =
            self.starts.iter().filter_map(|&(source, chance)| Some((index_of(source)?, chance)));
        Self {
            starts: Self::starts_by(starts).unwrap_or_default(),
            targets: self.targets.iter().filter_map(|&target| index_of(target)).collect(),
            ..*self
        }
    }
}

/// Which nodes the matrix has a row for. Either way, a target can be reached from each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reach {
    /// Those that some trip passes.
    FromSources,
    EveryNode,
}

/// What a step to a node does to a walk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Step {
    /// The walk goes on from the node that has this row.
    To(u32),
    Arrives,
    IsLost,
}

/// The rows of A = D − W. A row's diagonal is its weights to other rows plus its leak, so loops drop out.
#[derive(Debug)]
pub(super) struct Chain {
    pub(super) walk: Walk,
    pub(super) trip: Trip,
    /// Each row's node. They ascend.
    pub(super) nodes: Vec<usize>,
    /// By node.
    steps: Vec<Step>,
    /// Each row's weight into the targets.
    pub(super) to_targets: Vec<f64>,
    /// Each row's weight that leaves the matrix: by arriving, by being lost, and by giving up.
    leaks: Vec<f64>,
    /// The diagonal of A.
    pub(super) diagonal: Vec<f64>,
    /// Whether some walk that stands on one of these nodes can be lost.
    pub(super) loses_walks: bool,
}

impl Chain {
    pub(super) fn new(walk: Walk, trip: Trip, reach: Reach) -> Self {
        let mut steps = vec![Step::IsLost; walk.size()];
        trip.targets.iter().for_each(|&target| steps[target] = Step::Arrives);
        let mut can_be_entered = vec![true; walk.size()];
        for &(source, _) in trip.starts.iter().filter(|_| trip.direct) {
            can_be_entered[source] = false;
        }

        let mut has_row = reaching(&walk, &trip.targets, &can_be_entered);
        trip.targets.iter().for_each(|&target| has_row[target] = false);
        if reach == Reach::FromSources {
            has_row = reached(&walk, &trip.starts, &has_row, &can_be_entered);
        }
        let nodes: Vec<usize> = (0..walk.size()).filter(|&node| has_row[node]).collect();
        for (row, &node) in nodes.iter().enumerate().filter(|&(_, &node)| can_be_entered[node]) {
            steps[node] = Step::To(row as u32);
        }

        let (to_targets, leaks, diagonal) = Default::default();
        let loses_walks = trip.give_up > 0.0;
        let mut chain = Self { walk, trip, nodes, steps, to_targets, leaks, diagonal, loses_walks };
        (0..chain.nodes.len()).for_each(|row| chain.add_up_row(row));
        chain
    }

    fn add_up_row(&mut self, row: usize) {
        let mut to_rows = 0.0;
        let mut arriving = 0.0;
        let mut lost = 0.0;
        let mut has_leak = false;
        for (_, step, weight) in self.arcs_from(row) {
            match step {
                Step::To(_) => to_rows += weight,
                Step::Arrives => arriving += weight,
                Step::IsLost => {
                    lost += weight;
                    has_leak = true;
                }
            }
        }
        let leak = arriving + lost + self.degree(row) * self.trip.give_up;
        self.loses_walks |= has_leak;
        self.to_targets.push(arriving);
        self.leaks.push(leak);
        self.diagonal.push(to_rows + leak);
    }

    /// The arcs from a row, each with the node that it enters, what that does, and its scaled weight.
    /// A loop is among them only where it loses the walk.
    pub(super) fn arcs_from(&self, row: usize) -> impl Iterator<Item = (usize, Step, f64)> {
        let node = self.nodes[row];
        let graph = self.walk.graph();
        let lost_loop =
            (self.steps[node] == Step::IsLost).then(|| graph.weight(node, node)).flatten();
        let scaled = |weight: f64| weight / graph.out_degree(node) * self.walk.degrees()[node];
        let arcs = self.walk.arcs_from(node).chain(lost_loop.map(|weight| (node, scaled(weight))));
        arcs.map(|(target, weight)| (target, self.steps[target], weight))
    }

    /// The weights from a row to other rows, in the order in which the matrix has them.
    pub(super) fn weights_from(&self, row: usize) -> impl Iterator<Item = (usize, f64)> {
        self.arcs_from(row).filter_map(|(_, step, weight)| match step {
            Step::To(other) => Some((other as usize, weight)),
            Step::Arrives | Step::IsLost => None,
        })
    }

    /// The weight of all that a walk can do on a row: follow an arc, its loop included, or give up.
    pub(super) fn degree(&self, row: usize) -> f64 {
        self.walk.degrees()[self.nodes[row]] / (1.0 - self.trip.give_up)
    }

    pub(super) fn is_target(&self, node: usize) -> bool {
        self.steps[node] == Step::Arrives
    }

    pub(super) fn row_of(&self, node: usize) -> Option<usize> {
        self.nodes.binary_search(&node).ok()
    }

    /// The rows that a trip can start on, each with its chance of being the start.
    pub(super) fn starts(&self) -> impl Iterator<Item = (usize, f64)> {
        let starts = self.trip.starts.iter().filter(|&&(_, chance)| chance > 0.0);
        starts.filter_map(|&(source, chance)| Some((self.row_of(source)?, chance)))
    }

    /// The chance that a walk arrives, given that chance from each row.
    pub(super) fn chance(&self, by_row: &[f64]) -> f64 {
        let possible = self.trip.starts.iter().filter(|&&(_, chance)| chance > 0.0).count();
        if possible > 0
            && self.starts().count() == possible
            && self.starts().all(|(row, _)| by_row[row] == 1.0)
        {
            return 1.0;
        }
        let parts: Vec<f64> = self.starts().map(|(row, chance)| chance * by_row[row]).collect();
        (sum(&parts) + 0.0).min(1.0)
    }

    pub(super) fn weights(&self) -> Weights {
        let mut weights = Weights::with_capacity(self.walk.graph().arc_count());
        (0..self.nodes.len()).for_each(|row| weights.push_row(self.weights_from(row)));
        weights.with_leaks(self.leaks.clone())
    }
}

/// By node: whether a walk from it can meet one of `targets`.
fn reaching(walk: &Walk, targets: &[usize], can_be_entered: &[bool]) -> Vec<bool> {
    let mut reaches = vec![false; walk.size()];
    targets.iter().for_each(|&target| reaches[target] = true);
    let mut pending = targets.to_vec();
    while let Some(node) = pending.pop() {
        for source in walk.graph().sources(node).iter().map(|&source| source as usize) {
            if !std::mem::replace(&mut reaches[source], true) && can_be_entered[source] {
                pending.push(source);
            }
        }
    }
    reaches
}

/// By node: whether a walk from one of `starts` can stand on it, keeping to the nodes that it `may_pass`.
fn reached(
    walk: &Walk,
    starts: &[(usize, f64)],
    may_pass: &[bool],
    can_be_entered: &[bool],
) -> Vec<bool> {
    let starts = starts.iter().filter(|&&(source, chance)| chance > 0.0 && may_pass[source]);
    let mut pending: Vec<usize> = starts.map(|&(source, _)| source).collect();
    let mut is_reached = vec![false; walk.size()];
    pending.iter().for_each(|&source| is_reached[source] = true);
    while let Some(node) = pending.pop() {
        for (next, _) in walk.graph().arcs_from(node) {
            if may_pass[next]
                && can_be_entered[next]
                && !std::mem::replace(&mut is_reached[next], true)
            {
                pending.push(next);
            }
        }
    }
    is_reached
}
