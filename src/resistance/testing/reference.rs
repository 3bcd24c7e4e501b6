//! Plain dense versions of the quantities, and graphs, for tests to hold the engine against.

use std::sync::Arc;

use nalgebra::{DMatrix, DVector};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::graph::{Demand, Graph};
use crate::progress::Progress;
use crate::resistance::{Effort, Engine, Error, Factoriser, MemoryLimit, Objective, Walk};

pub(crate) fn analyse(graph: Graph) -> Arc<Engine> {
    Case::plain(graph).engine()
}

/// A graph with the walk on it.
#[derive(Clone)]
pub(crate) struct Case {
    pub(crate) graph: Arc<Graph>,
    pub(crate) teleport: Option<f64>,
    pub(crate) demand: Demand,
}

impl Case {
    pub(crate) fn plain(graph: Graph) -> Self {
        Self { graph: Arc::new(graph), teleport: None, demand: Demand::Even }
    }

    /// By turns: the paper's walk, or one that teleports on a graph that has lost some arcs; and
    /// even demand, π, wild amounts with many zeros, or all of it on one node.
    pub(crate) fn varied(graph: Graph, seed: u64) -> Self {
        let (mut dice, size) = (Dice::new(seed), graph.node_count());
        let teleport = [None, None, Some(0.15), Some(1e-12), Some(0.999)][dice.below(5)];
        let (kind, surely) = (dice.below(5), dice.below(size));
        let mut amount = |node: usize| match (kind, node == surely || dice.unit() < 0.6) {
            (2 | 3, true) => 10f64.powf(6.0 * dice.unit()),
            _ => f64::from(node == surely),
        };
        let demand = match kind {
            0 => Demand::Even,
            1 => Demand::Stationary,
            _ => Demand::Given((0..size).map(&mut amount).collect()),
        };
        let graph = if teleport.is_some() { thinned(&graph, &mut dice) } else { graph };
        Self { graph: Arc::new(graph), teleport, demand }
    }

    pub(crate) fn walk(&self) -> Result<Walk, Error> {
        Walk::new(Arc::clone(&self.graph), self.teleport, self.demand.clone())
    }

    pub(crate) fn factoriser(&self, limit: MemoryLimit) -> Result<Arc<Factoriser>, Error> {
        Factoriser::new(self.walk()?, Effort { limit, sampling: None }, &Progress::new())
    }

    pub(crate) fn try_engine(&self) -> Result<Engine, Error> {
        Engine::new(&self.factoriser(MemoryLimit::Free)?, &Progress::new())
    }

    pub(crate) fn engine(&self) -> Arc<Engine> {
        Arc::new(self.try_engine().unwrap())
    }
}

/// The same nodes with the first arc and about two thirds of the others.
pub(crate) fn thinned(graph: &Graph, dice: &mut Dice) -> Graph {
    let mut builder = crate::graph::Builder::default();
    (0..graph.node_count()).for_each(|node| _ = builder.node(graph.id(node)));
    for (place, (source, target, weight)) in graph.arcs().enumerate() {
        if place == 0 || dice.unit() < 0.67 {
            builder.arc(source as u32, target as u32, weight);
        }
    }
    builder.build(crate::graph::Repeats::Add)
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
    pub(crate) demand: DVector<f64>,
}

impl Careful {
    pub(crate) fn new(graph: &Graph) -> Self {
        Self::of_chain(weight_matrix(graph), graph.volume(), &Demand::Even)
    }

    /// Teleport is spelt out as the dense chain that it stands for.
    pub(crate) fn of(case: &Case) -> Self {
        Self::of_chain(transitions(case), case.graph.volume(), &case.demand)
    }

    fn of_chain(weights: DMatrix<f64>, volume: f64, demand: &Demand) -> Self {
        let mut x = grounded_inverse(&weights, &[0]).tr_mul(&weights.row(0).transpose());
        x[0] = 1.0;
        let flow = x.component_mul(&weights.column_sum());
        let stationary = &flow / flow.sum();
        let demand = match demand {
            Demand::Even => DVector::repeat(x.len(), 1.0),
            Demand::Given(given) => DVector::from_column_slice(given),
            Demand::Stationary => stationary.clone(),
        };
        Self { volume, stationary, demand: &demand / demand.mean(), weights }
    }

    pub(crate) fn green(&self, ground: &[usize]) -> DMatrix<f64> {
        let mass = self.weights.column_sum().component_div(&self.stationary) / self.volume;
        grounded_inverse(&self.weights, ground) * DMatrix::from_diagonal(&mass)
    }

    /// H(i→X) for every i.
    pub(crate) fn hitting_times(&self, ground: &[usize]) -> DVector<f64> {
        self.volume * self.green(ground) * &self.stationary
    }

    pub(crate) fn value(&self, objective: Objective, ground: &[usize]) -> f64 {
        match objective {
            Objective::Resistance => self.demand.dot(&self.green(ground).diagonal()),
            Objective::Hitting => {
                self.demand.dot(&self.hitting_times(ground)) / self.demand.len() as f64
            }
        }
    }

    /// Every node's gain at X, with 0 for the members.
    pub(crate) fn gains(&self, objective: Objective, ground: &[usize]) -> Vec<f64> {
        let green = self.green(ground);
        let gain = |v: usize| {
            let (row, column) = (green.row(v).transpose() / green[(v, v)], green.column(v));
            match objective {
                Objective::Resistance => row.dot(&column.component_mul(&self.demand)),
                Objective::Hitting => {
                    self.volume * row.dot(&self.stationary) * column.dot(&self.demand)
                        / row.len() as f64
                }
            }
        };
        (0..green.nrows()).map(|v| if ground.contains(&v) { 0.0 } else { gain(v) }).collect()
    }

    /// For each member, the part of the demand whose walk meets it first.
    pub(crate) fn shares(&self, ground: &[usize]) -> Vec<f64> {
        let visits = grounded_inverse(&self.weights, ground).tr_mul(&self.demand);
        let share =
            |&member: &usize| self.demand[member] + visits.dot(&self.weights.column(member));
        ground.iter().map(|member| share(member) / visits.len() as f64).collect()
    }

    pub(crate) fn kemeny(&self) -> f64 {
        let to = |target: usize| self.stationary[target] * self.hitting_times(&[target])[0];
        (0..self.stationary.len()).map(to).sum()
    }
}

/// P, with the jumps. Without them, the row of a node with no arc out is zero.
pub(crate) fn transitions(case: &Case) -> DMatrix<f64> {
    let (weights, size) = (weight_matrix(&case.graph), case.graph.node_count());
    DMatrix::from_fn(size, size, |i, j| match (case.graph.out_degree(i), case.teleport) {
        (0.0, None) => 0.0,
        (0.0, Some(_)) => 1.0 / size as f64,
        (degree, jump) => {
            let jump = jump.unwrap_or(0.0);
            (1.0 - jump) * weights[(i, j)] / degree + jump / size as f64
        }
    })
}

/// Gauss-Jordan on [W | I], where a pivot is the sum of its row over the columns not yet eliminated.
pub(crate) fn grounded_inverse(weights: &DMatrix<f64>, ground: &[usize]) -> DMatrix<f64> {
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
