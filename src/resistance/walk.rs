//! The random walk on a graph: its plan for elimination, its stationary distribution, its units.

use std::sync::Arc;

use super::Error;
use super::digits::in_range;
use super::memory::{Budget, Reservation};
use crate::graph::Graph;
use crate::linalg::{Cost, Factors, Plan, Side, Weights, sum};
use crate::progress::Progress;

/// The longest commute, in steps, that leaves every intermediate number all its digits.
const LONGEST_COMMUTE: f64 = 1e290;
/// Steps of the walk taken to guess a node where it often is.
const GUESSING_STEPS: usize = 3;
/// What the program, the graph and a handful of vectors take, beside the plan and the factors.
const PROGRAM_BYTES: f64 = 8e6;
const BYTES_PER_ARC: f64 = 48.0;
const BYTES_PER_NODE: f64 = 200.0;

/// What an analysis is wanted for, so that a job too large is refused before any of it is done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Job {
    /// Anything but gains.
    Quantities,
    /// Choosing two or more nodes, which needs every node's gain.
    Selection,
}

/// Internally the weights are rescaled, so that results do not depend on their unit and so that
/// G and G² both lie in the middle of the range of `f64`.
#[derive(Debug)]
pub(super) struct Walk {
    pub(super) graph: Arc<Graph>,
    pub(super) plan: Arc<Plan>,
    pub(super) budget: Budget,
    /// π
    pub(super) stationary: Vec<f64>,
    /// 1/x, where L = diag(x)·A and A is the matrix that the plan factors. So G = A⁻¹·diag(mass).
    pub(super) mass: Vec<f64>,
    /// The volume in internal units: a resistance times this is a number of steps.
    pub(super) steps: f64,
    /// One internal unit of resistance in the graph's own.
    pub(super) ohms: f64,
    /// The volume in the graph's own units.
    pub(super) volume: f64,
    _memory: Reservation,
}

impl Walk {
    /// The walk, and the factors that gave π, which are grounded at one node.
    pub(super) fn new(
        graph: Arc<Graph>,
        job: Job,
        budget: Budget,
        progress: &Progress,
    ) -> Result<(Self, Factors), Error> {
        let volume = in_range(graph.volume())?;
        let (weights, degrees) = scaled_weights(&graph);
        let size = graph.node_count() as f64;
        let input_bytes =
            PROGRAM_BYTES + BYTES_PER_ARC * graph.arc_count() as f64 + BYTES_PER_NODE * size;
        let plan = Arc::new(Plan::new(&weights, budget.spare(8.0 * size * size), progress)?);
        let Cost { plan_bytes, factor_bytes, work_bytes, squares_bytes, .. } = *plan.cost();
        let scratch_bytes =
            if job == Job::Selection { work_bytes.max(squares_bytes) } else { work_bytes };
        budget.allow(input_bytes + plan_bytes + factor_bytes + scratch_bytes)?;

        // With x = 1 at the ground, xᵀA = 0 elsewhere is one transposed solve.
        let ground = busy_node(&weights);
        let mut x = vec![0.0; graph.node_count()];
        weights.row(ground).for_each(|(target, weight)| x[target] = weight);
        drop(weights);
        let factors = Factors::new(&plan, &[ground], progress)?;
        factors.solve::<1>(Side::Transposed, x.as_chunks_mut().0, progress)?;
        x[ground] = 1.0;
        let mut stationary: Vec<f64> =
            x.iter().zip(&degrees).map(|(x, degree)| x * degree).collect();
        let total = sum(&stationary);
        stationary.iter_mut().for_each(|share| *share /= total);
        let mut mass: Vec<f64> = x.iter().map(|x| total / x).collect();

        // At volume 1, G·1 bounds every commute time with the ground.
        let mut commutes = mass.clone();
        factors.solve::<1>(Side::Plain, commutes.as_chunks_mut().0, progress)?;
        if !commutes.iter().chain(&mass).all(|steps| (0.0..=LONGEST_COMMUTE).contains(steps)) {
            return Err(Error::Range);
        }
        let steps = power_of_two_below(commutes.into_iter().fold(1.0, f64::max).sqrt());
        mass.iter_mut().for_each(|mass| *mass /= steps);
        let ohms = steps / volume;
        if !ohms.is_normal() {
            return Err(Error::Range);
        }
        let _memory = budget.hold(input_bytes + plan_bytes);
        Ok((Self { graph, plan, budget, stationary, mass, steps, ohms, volume, _memory }, factors))
    }

    pub(super) fn size(&self) -> usize {
        self.graph.node_count()
    }

    /// An internal resistance in the graph's own units.
    pub(super) fn in_ohms(&self, resistance: f64) -> Result<f64, Error> {
        in_range(resistance * self.ohms)
    }

    /// P_es = 1 / (π_i·C), where C is the commute time between node i and where it escapes to.
    pub(super) fn escape_probability(&self, node: usize, commute_time: f64) -> Option<f64> {
        (commute_time > 0.0).then(|| (1.0 / (self.stationary[node] * commute_time)).min(1.0))
    }

    /// The chance that a step from `node` goes elsewhere, found without subtracting its loop.
    pub(super) fn leaving_probability(&self, node: usize) -> f64 {
        weight_to_others(&self.graph, node) / self.graph.out_degree(node)
    }
}

fn weight_to_others(graph: &Graph, node: usize) -> f64 {
    graph.arcs_from(node).filter(|&(target, _)| target != node).map(|(_, weight)| weight).sum()
}

/// What to divide a node's weights by, so that those to other nodes add up to about 1. That leaves
/// the walk as it is, and being a power of two it rounds nothing.
pub(super) fn row_scale(graph: &Graph, node: usize) -> f64 {
    power_of_two_below(weight_to_others(graph, node))
}

fn power_of_two_below(value: f64) -> f64 {
    f64::from_bits(value.to_bits() & f64::INFINITY.to_bits()).max(f64::MIN_POSITIVE)
}

/// The scaled weights without loops, and the scaled out-degrees with them.
fn scaled_weights(graph: &Graph) -> (Weights, Vec<f64>) {
    let mut weights = Weights::with_capacity(graph.arc_count());
    let degree = |node: usize| {
        let scale = row_scale(graph, node);
        let to_others = graph.arcs_from(node).filter(|&(target, _)| target != node);
        weights.push_row(to_others.map(|(target, weight)| (target, weight / scale)));
        graph.out_degree(node) / scale
    };
    let degrees = (0..graph.node_count()).map(degree).collect();
    (weights, degrees)
}

/// A node that a short lazy walk often visits. Any node would do, but a busy one loses fewest digits.
fn busy_node(weights: &Weights) -> usize {
    let mut visits = vec![1.0; weights.size()];
    for _ in 0..GUESSING_STEPS {
        for (source, here) in visits.clone().into_iter().enumerate() {
            let share = here / weights.row(source).map(|(_, weight)| weight).sum::<f64>();
            weights.row(source).for_each(|(target, weight)| visits[target] += share * weight);
        }
    }
    first_least(visits.into_iter().map(|visits| -visits))
}

/// The index of the first of the smallest values.
pub(super) fn first_least(values: impl IntoIterator<Item = f64>) -> usize {
    values.into_iter().enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index)
}
