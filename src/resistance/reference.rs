//! Plain dense versions of the quantities, and graphs, for tests to hold the engine against.

use std::sync::Arc;

use nalgebra::{DMatrix, DVector};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::Analysis;
use crate::graph::Graph;
use crate::progress::Progress;

pub(crate) fn analyse(graph: Graph) -> Arc<Analysis> {
    Arc::new(Analysis::new(Arc::new(graph), None, &Progress::new()).unwrap())
}

#[track_caller]
pub(crate) fn assert_close(got: f64, want: f64) {
    assert!((got - want).abs() <= 1e-9 * want.abs(), "got {got:e}, expected {want:e}");
}

/// Seeded uniform numbers.
pub(crate) struct Dice(ChaCha8Rng);

impl Dice {
    pub(crate) fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub(crate) fn unit(&mut self) -> f64 {
        f64::from(self.0.next_u32()) / 2f64.powi(32)
    }

    pub(crate) fn below(&mut self, bound: usize) -> usize {
        (self.unit() * bound as f64) as usize
    }

    /// `count` distinct numbers below `bound`.
    pub(crate) fn distinct(&mut self, count: usize, bound: usize) -> Vec<usize> {
        let mut pool: Vec<usize> = (0..bound).collect();
        (0..count).map(|_| pool.swap_remove(self.below(pool.len()))).collect()
    }
}

/// A ring through all nodes in random order, plus random arcs and loops, with weights spread over
/// `decades` powers of ten.
pub(crate) fn random_arcs(size: usize, decades: f64, seed: u64) -> Vec<(usize, usize, f64)> {
    let mut dice = Dice::new(seed);
    let ring = dice.distinct(size, size);
    let mut ends: Vec<_> = (0..size).map(|place| (ring[place], ring[(place + 1) % size])).collect();
    ends.extend((0..dice.below(4 * size)).map(|_| (dice.below(size), dice.below(size))));
    ends.into_iter()
        .map(|(source, target)| (source, target, 10f64.powf(decades * (dice.unit() - 0.5))))
        .collect()
}

/// Graphs on which subtracting loses most digits: by turns, wild weights, a steep drift, islands
/// joined by faint arcs, and a long way out with a short way back.
pub(crate) fn hard_graph(size: usize, seed: u64) -> Graph {
    let mut dice = Dice::new(seed);
    let name = dice.distinct(size, size);
    let mut arcs = Vec::new();
    match seed % 4 {
        0 => arcs = random_arcs(size, 16.0, seed),
        1 => {
            let drift = 2.0 + 60.0 * dice.unit();
            arcs.extend(
                (1..size).flat_map(|node| {
                    [(node - 1, node, 1.0 + dice.unit()), (node, node - 1, drift)]
                }),
            );
        }
        2 => {
            for start in (0..size).step_by(4) {
                let island = random_arcs(4.min(size - start), 1.0, seed + start as u64);
                arcs.extend(
                    island
                        .into_iter()
                        .map(|(source, target, weight)| (start + source, start + target, weight)),
                );
                arcs.push((
                    start,
                    if start + 4 < size { start + 4 } else { 0 },
                    10f64.powf(-14.0 * dice.unit()),
                ));
            }
        }
        _ => arcs.extend((1..size).flat_map(|node| {
            [(node - 1, node, 1.0), (node, dice.below(node.min(3)), 30.0 * dice.unit() + 0.1)]
        })),
    }
    Graph::from_arcs(
        arcs.into_iter().map(|(source, target, weight)| (name[source], name[target], weight)),
    )
}

fn weight_matrix(graph: &Graph) -> DMatrix<f64> {
    let mut weights = DMatrix::zeros(graph.node_count(), graph.node_count());
    graph.arcs().for_each(|(source, target, weight)| weights[(source, target)] = weight);
    weights
}

/// The paper's own formulas. They subtract freely, so they serve only for mild graphs.
pub(crate) struct Paper {
    pub(crate) volume: f64,
    pub(crate) transitions: DMatrix<f64>,
    pub(crate) stationary: DVector<f64>,
    pub(crate) laplacian: DMatrix<f64>,
    pub(crate) pseudoinverse: DMatrix<f64>,
}

impl Paper {
    pub(crate) fn new(graph: &Graph) -> Self {
        let (weights, n) = (weight_matrix(graph), graph.node_count());
        let transitions = DMatrix::from_fn(n, n, |i, j| weights[(i, j)] / weights.row(i).sum());
        let walk = DMatrix::identity(n, n) - &transitions;
        let stationary =
            walk.add_scalar(1.0).transpose().lu().solve(&DVector::repeat(n, 1.0)).unwrap();
        let laplacian = weights.sum() * DMatrix::from_diagonal(&stationary) * walk;
        let pseudoinverse =
            laplacian.add_scalar(-1.0 / n as f64).try_inverse().unwrap().add_scalar(1.0 / n as f64);
        Self { volume: weights.sum(), transitions, stationary, laplacian, pseudoinverse }
    }

    pub(crate) fn resistance(&self, i: usize, j: usize) -> f64 {
        let inverse = &self.pseudoinverse;
        inverse[(i, i)] + inverse[(j, j)] - inverse[(i, j)] - inverse[(j, i)]
    }

    /// From H = 1 + P·H away from the target.
    pub(crate) fn hitting_time(&self, source: usize, target: usize) -> f64 {
        let n = self.stationary.len();
        let away =
            (DMatrix::identity(n, n) - &self.transitions).remove_row(target).remove_column(target);
        away.lu().solve(&DVector::repeat(n - 1, 1.0)).unwrap().insert_row(target, 0.0)[source]
    }

    /// The trace of the inverse of L without the rows and columns of X.
    pub(crate) fn group_resistance(&self, members: &[usize]) -> f64 {
        self.laplacian
            .clone()
            .remove_rows_at(members)
            .remove_columns_at(members)
            .try_inverse()
            .unwrap()
            .trace()
    }
}

/// Every ground inverted on its own by textbook elimination without subtraction: slow, and accurate on any graph.
pub(crate) struct Careful {
    weights: DMatrix<f64>,
    pub(crate) volume: f64,
    pub(crate) stationary: DVector<f64>,
}

impl Careful {
    pub(crate) fn new(graph: &Graph) -> Self {
        let weights = weight_matrix(graph);
        let mut x = grounded_inverse(&weights, &[0]).tr_mul(&weights.row(0).transpose());
        x[0] = 1.0;
        let flow = x.component_mul(&weights.column_sum());
        Self { volume: weights.sum(), stationary: &flow / flow.sum(), weights }
    }

    pub(crate) fn green(&self, ground: &[usize]) -> DMatrix<f64> {
        let mass = self.weights.column_sum().component_div(&self.stationary) / self.volume;
        grounded_inverse(&self.weights, ground) * DMatrix::from_diagonal(&mass)
    }

    /// H(i→X) for every i.
    pub(crate) fn hitting_times(&self, ground: &[usize]) -> DVector<f64> {
        self.volume * self.green(ground) * &self.stationary
    }

    /// Every node's gain at X, with 0 for the members.
    pub(crate) fn gains(&self, ground: &[usize]) -> Vec<f64> {
        let green = self.green(ground);
        let gain = |v: usize| (green.row(v) / green[(v, v)]).transpose().dot(&green.column(v));
        (0..green.nrows()).map(|v| if ground.contains(&v) { 0.0 } else { gain(v) }).collect()
    }
}

/// Gauss-Jordan on [W | I], where a pivot is the sum of its row over the columns not yet eliminated.
fn grounded_inverse(weights: &DMatrix<f64>, ground: &[usize]) -> DMatrix<f64> {
    let n = weights.nrows();
    let mut rows = DMatrix::from_fn(n, 2 * n, |i, j| match j.checked_sub(n) {
        _ if ground.contains(&i) => 0.0,
        None => weights[(i, j)],
        Some(j) => f64::from(i == j),
    });
    for k in (0..n).filter(|k| !ground.contains(k)) {
        rows[(k, k)] = 0.0;
        let pivot_row = rows.row(k) / rows.row(k).columns(0, n).sum();
        rows.set_row(k, &pivot_row);
        let into_k = rows.column(k).clone_owned();
        rows += into_k * pivot_row;
        rows.column_mut(k).fill(0.0);
    }
    rows.columns(n, n).clone_owned()
}
