//! The best group of all: greedy, improved by swaps, and then a search that proves or betters it.

use std::time::{Duration, Instant};

use super::outcome::{Bounded, is_settled, members_of};
use super::{Error, Pick, Request, Shortage, search, swaps};
use crate::progress::Progress;
use crate::resistance::Engine;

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
pub(super) struct Found {
    pub(super) members: Vec<usize>,
    pub(super) value: f64,
    pub(super) resistance: f64,
    /// No allowed group has a lower value.
    pub(super) bound: f64,
    /// What ended the search, if it was not done.
    pub(super) shortage: Option<Shortage>,
}

impl Found {
    /// Whether a group with this value, or a branch with this bound, is better by more than rounding.
    pub(super) fn is_beaten_by(&self, value: f64) -> bool {
        !is_settled(self.value, value)
    }

    /// Keeps the group that `last` completed if it is better, and says whether it was.
    pub(super) fn offer(&mut self, members: &[usize], last: Pick) -> bool {
        let is_better = self.is_beaten_by(last.value.value);
        if is_better {
            (self.members, self.value, self.resistance) =
                (members.to_vec(), last.value.value, last.resistance.value);
        }
        is_better
    }
}

/// Improves on `greedy`, the greedy answer to a checked `request`, until it is proved or time or
/// memory runs out.
pub(super) fn optimum(
    engine: &Engine,
    request: &Request,
    greedy: &Bounded,
    deadline: &Deadline,
    progress: &Progress,
) -> Result<Found, Error> {
    let last = greedy.picks[request.k - 1];
    let (value, resistance) = (last.value.value, last.resistance.value);
    let (members, bound) = (members_of(&greedy.picks), greedy.bound);
    let mut best = Found { members, value, resistance, bound, shortage: Some(Shortage::Time) };
    if !greedy.is_optimal() && !deadline.is_past(progress)? {
        swaps::improve(engine, request, &mut best, deadline, progress)?;
        search::run(engine, request, greedy.picks[0].node, &mut best, deadline, progress)?;
    }
    Ok(best)
}
