//! The best group of all: greedy, improved by swaps, and then a search that proves or betters it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::outcome::{Answer, SETTLED, members_of, resistance_of};
use super::{Error, Request, Stepper, search, swaps};
use crate::progress::Progress;
use crate::resistance::Analysis;

/// When the search must stop.
pub(super) struct Deadline {
    start: Instant,
    limit: Duration,
}

impl Deadline {
    pub(super) fn after(limit: Duration) -> Self {
        Self { start: Instant::now(), limit }
    }

    /// Also reports the time used as progress.
    pub(super) fn is_past(&self, progress: &Progress) -> Result<bool, Error> {
        let elapsed = self.start.elapsed();
        progress.resume(
            "Searching for the optimum",
            elapsed.as_millis() as usize,
            self.limit.as_millis() as usize,
        )?;
        Ok(elapsed >= self.limit)
    }
}

/// The best group found so far.
pub(super) struct Best {
    pub(super) members: Vec<usize>,
    resistance: f64,
}

impl Best {
    /// Whether a group with this Ω, or a branch with this bound, is better by more than rounding.
    pub(super) fn is_beaten_by(&self, resistance: f64) -> bool {
        resistance < self.resistance * (1.0 - SETTLED)
    }

    /// Keeps the group if it is better, and says whether it was.
    pub(super) fn offer(&mut self, members: &[usize], resistance: f64) -> bool {
        let better = self.is_beaten_by(resistance);
        if better {
            *self = Self { members: members.to_vec(), resistance };
        }
        better
    }
}

/// Improves on `greedy`, the greedy answer to a checked `request`, until it is proved or time is up.
pub(super) fn optimum(
    analysis: &Arc<Analysis>,
    request: &Request,
    greedy: Answer,
    deadline: &Deadline,
    progress: &Progress,
) -> Result<Answer, Error> {
    let mut best =
        Best { members: members_of(&greedy.steps), resistance: resistance_of(&greedy.steps) };
    let mut bound = greedy.bound;
    if !greedy.is_optimal() && !deadline.is_past(progress)? {
        swaps::improve(analysis, request, &mut best, deadline, progress)?;
        let hub = greedy.steps[0].node;
        bound = bound.max(search::run(analysis, request, hub, &mut best, deadline, progress)?);
    }
    if best.members == members_of(&greedy.steps) {
        return Ok(Answer { steps: greedy.steps, bound });
    }
    // A set has no order, so its members are listed as greedy would take them.
    let mut outside = vec![true; analysis.graph().node_count()];
    best.members.iter().for_each(|&node| outside[node] = false);
    let only_these = Request {
        excluded: (0..outside.len()).filter(|&node| outside[node]).collect(),
        ..request.clone()
    };
    let steps = Stepper::run(analysis, &only_these, progress)?.steps().to_vec();
    Ok(Answer { steps, bound })
}
