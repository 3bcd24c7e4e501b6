//! A matrix with its plan for elimination and its memory budget. It knows nothing of the walk.

use std::sync::Arc;
use std::time::Duration;

use super::digits::Digits;
use crate::linalg::{Plan, Sampling, Weights};
use crate::progress::Progress;
use crate::resistance::Error;
use crate::resistance::memory::{Budget, Job, MemoryLimit, free_bytes};

/// About the bytes that a graph takes for each arc, with the walk on it.
const BYTES_PER_ARC: f64 = 32.0;
/// The same for each node.
const BYTES_PER_NODE: f64 = 120.0;
/// The job is not known when an exact plan is weighed against an estimate. The exact plan must leave
/// this many bytes for each node, which is enough for a selection or for an answer with a row a node.
const JOB_BYTES_PER_NODE: f64 = 1000.0;
/// The operations a second of one core of a recent machine, in a dense product.
const FLOPS_A_THREAD: f64 = 4e10;

/// What may be spent on an answer.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Effort {
    pub(crate) limit: MemoryLimit,
    /// How to estimate, if an estimate will do.
    pub(crate) sampling: Option<Sampling>,
}

#[derive(Debug)]
pub(in crate::resistance) struct Planned {
    pub(in crate::resistance) plan: Arc<Plan>,
    pub(in crate::resistance) digits: Digits,
    pub(in crate::resistance) budget: Budget,
    nodes: usize,
    arcs: usize,
}

impl Planned {
    /// Plans for the `weights` of a graph that has this many `arcs`. No job is admitted yet.
    ///
    /// An estimate tries its iteration on the `first_ground`, and keeps that work.
    pub(in crate::resistance) fn new(
        weights: &Weights,
        arcs: usize,
        first_ground: &[usize],
        Effort { limit, sampling }: Effort,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let nodes = weights.size();
        let graph_bytes = BYTES_PER_ARC * arcs as f64 + BYTES_PER_NODE * nodes as f64;
        // The order does not depend on the limit, or a refusal would quote the cost of a worse one.
        let free = || free_bytes().map_or(f64::INFINITY, |bytes| bytes as f64);
        let fits = |bytes: f64| {
            Budget::new(limit, graph_bytes).has_spare(bytes + JOB_BYTES_PER_NODE * nodes as f64)
        };
        let plan = match sampling {
            Some(sampling) => {
                Plan::estimating(weights, sampling, first_ground, &free, &fits, progress)?
            }
            None => Plan::new(weights, free, progress)?,
        };
        let digits =
            if plan.is_sampled() { Digits::ITERATED } else { Digits::after(plan.roundings())? };
        let budget = Budget::new(limit, graph_bytes + plan.cost().plan_bytes);
        Ok(Self { plan: Arc::new(plan), digits, budget, nodes, arcs })
    }

    /// Refuses a job that will not fit, with an answer of `answer_bytes`.
    pub(in crate::resistance) fn admit(&self, job: Job, answer_bytes: f64) -> Result<(), Error> {
        let needs = job.needs(self.nodes, self.arcs, &self.plan);
        self.budget.admit(needs.essential + answer_bytes, needs.spare, self.plan.cost().is_rough())
    }

    /// Roughly how long an exact job takes on the current threads. `None` for an estimate.
    pub(in crate::resistance) fn forecast(&self, job: Job) -> Option<Duration> {
        if self.plan.is_sampled() {
            return None;
        }
        let rate = FLOPS_A_THREAD * rayon::current_num_threads() as f64;
        Duration::try_from_secs_f64(job.factorisations() * self.plan.cost().factor_flops / rate)
            .ok()
    }
}
