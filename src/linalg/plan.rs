//! The symbolic phase: which layout to use, and what it will cost.

use std::sync::Arc;

use super::sampled::{SampledLayout, Sampling};
use super::shape::Shape;
use super::solver::{Balance, Layout};
use super::sparse::{Permutation, Weights};
use super::{SolveError, fronts, pivots};
use crate::progress::{Cancelled, Progress};

/// Up to this many nodes, pivots and a core are never much slower than fronts, so fronts are not
/// tried.
const SMALL: usize = 2000;
/// A mesh that is no more than this many nodes wide, such as a ladder, has fronts too small to pay.
const STRIP_WIDTH: usize = 24;
/// A mesh with fewer arcs for each node than this is little more than a tree, and takes pivots.
const TREE_ARCS: f64 = 2.1;
/// With fewer arcs for each node than this, as on roads, most fronts are too small to pay.
const ROAD_ARCS: f64 = 3.0;
/// Roads of more nodes than this take fronts anyway, since ordering their pivots would take longer
/// than the fronts lose.
const LARGE_ROADS: usize = 100_000;
/// The other layout is planned too if the first needs more operations than this for each node and
/// arc. A second ordering is then cheap beside the factorisation.
const SECOND_OPINION: f64 = 2e6;
/// The same for a mesh that was given pivots. It is lower, because a mesh is quick to order into
/// fronts.
const SECOND_OPINION_ON_MESHES: f64 = 5e4;

/// The ordering for pivots may always use this many bytes. With less it would give up early, and
/// report a cost far above the true one.
const LEAST_BYTES_FOR_PIVOTS: f64 = 128e6;
/// The ordering for fronts goes on until they would need this many bytes, for the same reason. It
/// allocates none of them.
const LEAST_BYTES_FOR_FRONTS: f64 = 8e9;

/// The error of an iterated solve, as a share of its largest entry. It leaves three digits for
/// cancellation within the 1e-6 that an estimate promises of a solved number.
pub(crate) const ITERATED_ERROR: f64 = 1e-9;
/// An estimate on a slow walk takes about as long as this many operations of a dense product, for each
/// node and arc and for each sample.
const SLOW_SAMPLE_FLOPS: f64 = 3e3;
/// A core of no more nodes than this is inverted in under a second, so sampling could save little.
const SMALL_CORE: usize = 3000;

/// What a plan will take, known before any of it is allocated.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cost {
    /// The time of one factorisation, as operations of a dense product.
    pub(crate) factor_flops: f64,
    /// The time of one solve, as operations on a vector.
    pub(crate) solve_flops: f64,
    /// The plan itself.
    pub(crate) plan_bytes: f64,
    /// One set of factors.
    pub(crate) factor_bytes: f64,
    /// Scratch space while factoring or finding diag Z.
    pub(crate) work_bytes: f64,
    /// Scratch space while finding diag Z′.
    pub(crate) squares_bytes: f64,
    pub(super) ending: Ending,
}

impl Cost {
    /// Whether the ordering was given up, so that these figures are too high.
    pub(crate) fn is_rough(&self) -> bool {
        self.ending != Ending::Finished
    }
}

/// An ordering gives up where it sees that it would exceed either of these.
#[derive(Clone, Copy, Debug)]
pub(super) struct Allowance {
    pub(super) bytes: f64,
    /// For one factorisation, as operations of a dense product.
    pub(super) flops: f64,
}

/// How an ordering ended. What it had not ordered by then counts as one dense block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    Finished,
    GaveUp,
    /// No order could bring the graph near the memory that there is.
    Hopeless,
}

/// An elimination order with the pattern of its factors. It serves every ground.
#[derive(Debug)]
pub(crate) struct Plan {
    pub(super) layout: Arc<dyn Layout>,
    cost: Cost,
    roundings: usize,
}

/// The layouts to choose from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    Pivots,
    Fronts,
}

impl Method {
    /// The one that is likely to be the cheaper, and the other.
    pub(super) fn likeliest_first(weights: &Weights, shape: &Shape) -> [Self; 2] {
        let arcs_a_node = weights.pattern.entries() as f64 / weights.size() as f64;
        let has_large_fronts = shape.is_mesh()
            && shape.width > STRIP_WIDTH
            && arcs_a_node >= if weights.size() > LARGE_ROADS { TREE_ARCS } else { ROAD_ARCS };
        if has_large_fronts && weights.size() > SMALL {
            [Self::Fronts, Self::Pivots]
        } else {
            [Self::Pivots, Self::Fronts]
        }
    }
}

impl Plan {
    /// Plans for a matrix of at least one row. `free_bytes` says what the machine can spare, and is
    /// asked only for a large matrix.
    pub(crate) fn new(
        weights: &Weights,
        free_bytes: impl FnOnce() -> f64,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        Self::within(weights, free_bytes, f64::INFINITY, progress)
    }

    /// The same, but each ordering gives up once a factorisation would take over `most_flops`.
    fn within(
        weights: &Weights,
        free_bytes: impl FnOnce() -> f64,
        most_flops: f64,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let shape = Shape::of(&weights.pattern);
        if weights.size() <= SMALL {
            let allowance = Allowance { bytes: LEAST_BYTES_FOR_PIVOTS, flops: most_flops };
            return Self::by(Method::Pivots, weights, &shape, allowance, progress);
        }
        let free = free_bytes();
        let plan = |method: Method| {
            let least = match method {
                Method::Pivots => LEAST_BYTES_FOR_PIVOTS,
                Method::Fronts => LEAST_BYTES_FOR_FRONTS,
            };
            Self::by(
                method,
                weights,
                &shape,
                Allowance { bytes: free.max(least), flops: most_flops },
                progress,
            )
        };
        let bytes = |plan: &Self| plan.cost.factor_bytes + plan.cost.work_bytes;

        let [likely, other] = Method::likeliest_first(weights, &shape);
        let first = plan(likely)?;
        let affordable = if shape.is_mesh() && likely == Method::Pivots {
            SECOND_OPINION_ON_MESHES
        } else {
            SECOND_OPINION
        };
        let input_size = (weights.size() + weights.pattern.entries()) as f64;
        let is_cheap = bytes(&first) <= free && first.cost.factor_flops <= affordable * input_size;
        if is_cheap || first.cost.ending == Ending::Hopeless {
            return Ok(first);
        }
        if other == Method::Fronts && fronts::is_part_too_slow(weights, most_flops, progress)? {
            return Ok(first);
        }
        let second = plan(other)?;
        let second_is_better = if bytes(&first).max(bytes(&second)) <= free {
            second.cost.factor_flops < first.cost.factor_flops
        } else {
            bytes(&second) < bytes(&first)
        };
        Ok(if second_is_better { second } else { first })
    }

    /// Orders by one method, which gives up where it would need more than its `allowance`.
    pub(super) fn by(
        method: Method,
        weights: &Weights,
        shape: &Shape,
        allowance: Allowance,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let layout: Arc<dyn Layout> = match method {
            Method::Pivots => Arc::new(pivots::order(weights, allowance, progress)?),
            Method::Fronts => Arc::new(fronts::order(weights, allowance, progress)?),
        };
        Ok(Self::of(layout, shape))
    }

    /// The plan that gives a trustworthy answer soonest, where an estimate will do.
    ///
    /// `ground` is the first that will be asked for. An exact plan is chosen for its speed only if it
    /// `fits`, given its bytes.
    pub(crate) fn estimating(
        weights: &Weights,
        sampling: Sampling,
        ground: &[usize],
        free_bytes: &dyn Fn() -> f64,
        fits: &dyn Fn(f64) -> bool,
        progress: &Progress,
    ) -> Result<Self, SolveError> {
        let shape = Shape::of(&weights.pattern);
        let sampled = |layout: SampledLayout| Ok(Self::of(Arc::new(layout), &shape));
        if sampling.is_forced {
            return sampled(SampledLayout::new(weights, sampling, progress)?);
        }
        if weights.size() <= SMALL_CORE {
            return Ok(Self::new(weights, free_bytes, progress)?);
        }
        let input_size = (weights.size() + weights.pattern.entries()) as f64;
        let slow_flops = SLOW_SAMPLE_FLOPS * sampling.samples as f64 * input_size;
        let exact_within = |most_flops: f64| {
            let plan = Self::within(weights, free_bytes, most_flops, progress)?;
            let cost = plan.cost;
            let bytes =
                cost.plan_bytes + cost.factor_bytes + cost.work_bytes.max(cost.squares_bytes);
            Ok::<_, Cancelled>((cost.factor_flops <= most_flops && fits(bytes)).then_some(plan))
        };

        // Every mesh mixes slowly, so it needs no trial.
        if shape.is_mesh()
            && let Some(exact) = exact_within(slow_flops)?
        {
            return Ok(exact);
        }
        let layout = SampledLayout::new(weights, sampling, progress)?;
        if layout.core_size() <= SMALL_CORE {
            return Ok(Self::new(weights, free_bytes, progress)?);
        }
        // A walk that mixes fast has no small cuts, so its dense core would be large.
        if layout.is_fast(ground, progress)? {
            return sampled(layout);
        }
        if !shape.is_mesh()
            && let Some(exact) = exact_within(slow_flops)?
        {
            return Ok(exact);
        }
        match layout.prepare(ground, progress) {
            Ok(()) => sampled(layout),
            Err(SolveError::Unsettled) => {
                drop(layout);
                exact_within(f64::INFINITY)?.ok_or(SolveError::Unsettled)
            }
            Err(cancelled) => Err(cancelled),
        }
    }

    fn of(layout: Arc<dyn Layout>, shape: &Shape) -> Self {
        let (weights, mut cost) = (layout.weights(), layout.cost());
        if weights.has_hub() {
            cost.plan_bytes += 8.0 * weights.size() as f64;
            cost.factor_bytes += 16.0 * weights.size() as f64;
        }
        // A sum is half its final size on average, so each of its terms counts as half a rounding.
        let roundings =
            layout.longest_chain().max(shape.length) + weights.pattern.largest_degree() / 2;
        Self { layout, cost, roundings }
    }

    /// Whether its solves are iterated and its diagonals sampled.
    pub(crate) fn is_sampled(&self) -> bool {
        self.layout.is_sampled()
    }

    /// Tells later inverses the balance, given by node.
    pub(crate) fn learn(&self, Balance { y, sums }: Balance) {
        let order = self.order();
        self.layout.learn(Balance {
            y: order.by_position(&y),
            sums: sums.iter().map(|it| order.by_position(it)).collect(),
        });
    }

    pub(crate) fn cost(&self) -> &Cost {
        &self.cost
    }

    /// How many roundings can add up in one number.
    ///
    /// On an irregular graph they have random signs and mostly cancel. On a regular one they repeat,
    /// and then add up along the longest chain of pivots or of nodes, and over the arcs of a hub.
    pub(crate) fn roundings(&self) -> usize {
        self.roundings
    }

    pub(super) fn order(&self) -> &Permutation {
        self.layout.order()
    }
}
