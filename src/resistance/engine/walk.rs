//! The random walk: how it moves on a graph, and how much each node matters.
//!
//! The matrix that is factored is A = D − W. Each row of it may be scaled freely, which leaves the
//! walk as it is. Teleport is one hidden node, the hub: a jump goes to it, and on to any node in
//! no time. Nothing above this file and `linalg` knows of it.

use std::sync::Arc;

use super::digits::{first_least, in_range};
use crate::graph::{Demand, Graph};
use crate::linalg::{DoubleDouble, Weights, dot, sum};
use crate::resistance::Error;

/// The steps of the walk that are taken to guess a node where it often is. More would seldom change
/// the guess.
const GUESSING_STEPS: usize = 3;

#[derive(Debug)]
pub(crate) struct Walk {
    graph: Arc<Graph>,
    demand: Demand,
    teleport: Option<f64>,
    /// In the graph's own units.
    volume: f64,
    /// What each node's weights are divided by, so that those that leave it add up to about 1.
    /// Being a power of two, it rounds nothing.
    scales: Vec<f64>,
    /// Each node's scaled out-degree, with its loop and its jumps.
    degrees: Vec<f64>,
    /// Each node's scaled weight to the hub. Empty without teleport.
    jumps: Vec<f64>,
}

impl Walk {
    /// With a `teleport` chance between 0 and 1, each step is a jump with that chance.
    pub(crate) fn new(
        graph: Arc<Graph>,
        teleport: Option<f64>,
        demand: Demand,
    ) -> Result<Self, Error> {
        let nodes = 0..graph.node_count();
        let mut degrees: Vec<f64> = nodes.clone().map(|node| graph.out_degree(node)).collect();
        let volume = in_range(sum(&degrees), "the sum of the weights")?;
        let odds = teleport.map(|chance| chance / (1.0 - chance));
        let (mut scales, mut jumps) = (Vec::with_capacity(nodes.len()), Vec::new());
        for (node, degree) in nodes.zip(&mut degrees) {
            let others = graph.arcs_from(node).filter(|&(target, _)| target != node);
            let to_others: f64 = others.map(|(_, weight)| weight).sum();
            let scale = power_of_two_below(to_others + *degree * teleport.unwrap_or(0.0));
            scales.push(scale);
            *degree /= scale;
            if let Some(odds) = odds {
                // A node with no arc out always jumps.
                let jump = if *degree > 0.0 { *degree * odds } else { 1.0 };
                jumps.push(jump);
                *degree += jump;
            }
        }
        Ok(Self { graph, demand, teleport, volume, scales, degrees, jumps })
    }

    /// The same walk on the graph without one arc.
    pub(in crate::resistance) fn without_arc(
        &self,
        source: usize,
        target: usize,
    ) -> Result<Self, Error> {
        Self::new(
            Arc::new(self.graph.without_arc(source, target)),
            self.teleport,
            self.demand.clone(),
        )
    }

    pub(crate) fn graph(&self) -> &Arc<Graph> {
        &self.graph
    }

    pub(crate) fn size(&self) -> usize {
        self.graph.node_count()
    }

    pub(in crate::resistance) fn volume(&self) -> f64 {
        self.volume
    }

    pub(in crate::resistance) fn degrees(&self) -> &[f64] {
        &self.degrees
    }

    /// The [`degrees`](Self::degrees) without their rounding, for a walk that does not teleport.
    pub(in crate::resistance) fn precise_degrees(&self) -> Vec<DoubleDouble> {
        let degree = |(node, scale): (usize, &f64)| {
            let weights = self.graph.arcs_from(node).map(|(_, weight)| weight / scale);
            weights.fold(DoubleDouble::default(), |total, weight| total + weight.into())
        };
        self.scales.iter().enumerate().map(degree).collect()
    }

    pub(in crate::resistance) fn teleports(&self) -> bool {
        !self.jumps.is_empty()
    }

    /// The demand with a mean of 1, unless it is π, which is not known here.
    pub(crate) fn demand(&self) -> Option<Vec<f64>> {
        match &self.demand {
            Demand::Even => Some(vec![1.0; self.size()]),
            Demand::Given(given) => Some(with_mean_of_one(given)),
            Demand::Stationary => None,
        }
    }

    /// A number of steps as a resistance, in the graph's own units.
    pub(in crate::resistance) fn in_ohms(&self, steps: f64) -> Result<f64, Error> {
        let ohms = steps / self.volume;
        in_range(if ohms == 0.0 && steps > 0.0 { f64::NAN } else { ohms }, "a resistance")
    }

    /// The scaled arcs from `node` to others.
    pub(in crate::resistance) fn arcs_from(
        &self,
        node: usize,
    ) -> impl Iterator<Item = (usize, f64)> {
        let scale = self.scales[node];
        let others = self.graph.arcs_from(node).filter(move |&(target, _)| target != node);
        others.map(move |(target, weight)| (target, weight / scale))
    }

    /// Every arc from `node`, its loop included, with the chance that a step from there follows it.
    pub(in crate::resistance) fn arc_chances(
        &self,
        node: usize,
    ) -> impl Iterator<Item = (usize, f64)> {
        let (scale, degree) = (self.scales[node], self.degrees[node]);
        self.graph.arcs_from(node).map(move |(target, weight)| (target, weight / scale / degree))
    }

    /// The chance that a step from `node` is a jump.
    pub(in crate::resistance) fn jump_chance(&self, node: usize) -> f64 {
        self.jumps.get(node).map_or(0.0, |jump| jump / self.degrees[node])
    }

    /// The scaled weight from `node` to each single node, itself included, by way of a jump.
    pub(in crate::resistance) fn jump_to_each(&self, node: usize) -> f64 {
        self.jumps.get(node).map_or(0.0, |jump| jump / self.size() as f64)
    }

    /// The chance that a step from `node` goes elsewhere, found without subtracting its loop.
    pub(in crate::resistance) fn leaving_probability(&self, node: usize) -> f64 {
        let by_arcs: f64 = self.arcs_from(node).map(|(_, weight)| weight).sum();
        (by_arcs + self.jump_to_each(node) * (self.size() - 1) as f64) / self.degrees[node]
    }

    /// Wᵀ·x without the loops: what flows into each node if x_i·W_ij flows along each arc. A node's
    /// jumps to itself are in it.
    pub(in crate::resistance) fn inflow(&self, x: &[f64]) -> Vec<f64> {
        let mut inflow = vec![self.inflow_by_jumps(x); self.size()];
        for (source, &x) in x.iter().enumerate().filter(|&(_, &x)| x != 0.0) {
            self.arcs_from(source).for_each(|(target, weight)| inflow[target] += x * weight);
        }
        inflow
    }

    /// The [`inflow`](Self::inflow) at a few nodes.
    pub(in crate::resistance) fn inflow_at(&self, nodes: &[usize], x: &[f64]) -> Vec<f64> {
        let by_jumps = self.inflow_by_jumps(x);
        let at = |&node: &usize| {
            let arcs = self.graph.arcs_into(node).filter(|&(source, _)| source != node);
            let flows = arcs.map(|(source, weight)| x[source] * (weight / self.scales[source]));
            by_jumps + sum(&flows.collect::<Vec<_>>())
        };
        nodes.iter().map(at).collect()
    }

    fn inflow_by_jumps(&self, x: &[f64]) -> f64 {
        if self.teleports() { dot(x, &self.jumps) / self.size() as f64 } else { 0.0 }
    }

    /// W·1_T without the loops: each node's weight into the set T.
    pub(in crate::resistance) fn weights_into(&self, set: &[usize]) -> Vec<f64> {
        let by_jumps = |node: usize| self.jump_to_each(node) * set.len() as f64;
        let mut weights: Vec<f64> = (0..self.size()).map(by_jumps).collect();
        for (source, weight) in set.iter().flat_map(|&member| self.graph.arcs_into(member)) {
            weights[source] += weight / self.scales[source];
        }
        weights
    }

    /// The nodes from which no walk meets one of `targets`, of which there is at least one.
    pub(in crate::resistance) fn unable_to_reach(&self, targets: &[usize]) -> Vec<usize> {
        let (mut reaches, mut stack) = (vec![self.teleports(); self.size()], targets.to_vec());
        targets.iter().for_each(|&target| reaches[target] = true);
        while let Some(node) = stack.pop() {
            let sources = self.graph.arcs_into(node).map(|(source, _)| source);
            stack.extend(sources.filter(|&source| !std::mem::replace(&mut reaches[source], true)));
        }
        (0..self.size()).filter(|&node| !reaches[node]).collect()
    }

    /// W, scaled, without loops and without the arcs that leave `stops`.
    pub(in crate::resistance) fn weights(&self, stops: &[usize]) -> Weights {
        let mut moves_on = vec![true; self.size()];
        stops.iter().for_each(|&stop| moves_on[stop] = false);
        let mut weights = Weights::with_capacity(self.graph.arc_count());
        for (node, moves_on) in moves_on.into_iter().enumerate() {
            weights.push_row(self.arcs_from(node).take_while(|_| moves_on));
        }
        weights.with_hub(self.jumps.clone())
    }
}

/// `values`, scaled to a mean of 1. They must not all be zero.
pub(in crate::resistance) fn with_mean_of_one(values: &[f64]) -> Vec<f64> {
    // Their sum may lie beyond the range, but not once the largest is 1.
    let largest = values.iter().copied().fold(0.0, f64::max);
    let mut scaled: Vec<f64> = values.iter().map(|value| value / largest).collect();
    let mean = sum(&scaled) / values.len() as f64;
    scaled.iter_mut().for_each(|value| *value /= mean);
    scaled
}

fn power_of_two_below(value: f64) -> f64 {
    f64::from_bits(value.to_bits() & f64::INFINITY.to_bits()).max(f64::MIN_POSITIVE)
}

/// A node that a short lazy walk often visits. Any ground would do, but a busy one loses fewest digits.
pub(in crate::resistance) fn busy_node(weights: &Weights) -> usize {
    let mut visits = vec![1.0; weights.size()];
    for _ in 0..GUESSING_STEPS {
        for (source, here) in visits.clone().into_iter().enumerate() {
            let by_arcs: f64 = weights.row(source).map(|(_, weight)| weight).sum();
            let share = here / (by_arcs + weights.own_leak(source));
            weights.row(source).for_each(|(target, weight)| visits[target] += share * weight);
        }
    }
    first_least(visits.into_iter().map(|visits| -visits))
}
