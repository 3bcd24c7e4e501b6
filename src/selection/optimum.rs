//! The best group of all: greedy, improved by swaps, and then a search that proves or betters it.

use std::time::{Duration, Instant};

use super::outcome::{Bounded, is_settled, members_of};
use super::relaxation::Relaxation;
use super::search::Search;
use super::{Error, Pick, Request, Shortage, swaps};
use crate::progress::Progress;
use crate::resistance::Engine;

/// The name of the search while it is reported.
pub(super) const SEARCHING: &str = "Searching for the optimum";
/// Swaps get at most this share of the time if a bound is wanted too. On a large graph they would take it all.
const SWAPS_SHARE: f64 = 0.4;

/// What is wanted of a search that cannot prove its group to be the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Otherwise {
    /// Nothing, so all the time goes to the proof.
    Nothing,
    /// The tightest bound that it can reach.
    TightestBound,
}

/// When the search must stop.
pub(super) struct Deadline {
    start: Instant,
    limit: Duration,
    /// What the work is called while it is reported.
    phase: &'static str,
}

impl Deadline {
    pub(super) fn after(limit: Duration, phase: &'static str) -> Self {
        Self { start: Instant::now(), limit, phase }
    }

    /// The same, with only this `share` of the time.
    fn shortened(&self, share: f64) -> Self {
        let limit = Duration::try_from_secs_f64(share * self.limit.as_secs_f64());
        Self { limit: limit.unwrap_or(self.limit), ..*self }
    }

    /// Also reports the time used as progress.
    pub(super) fn is_past(&self, progress: &Progress) -> Result<bool, Error> {
        let elapsed = self.start.elapsed();
        progress.resume(
            self.phase,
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
    otherwise: Otherwise,
    deadline: &Deadline,
    progress: &Progress,
) -> Result<Found, Error> {
    let last = greedy.picks[request.k - 1];
    let (value, resistance) = (last.value.value, last.resistance.value);
    let (members, bound) = (members_of(&greedy.picks), greedy.bound);
    let mut best = Found { members, value, resistance, bound, shortage: Some(Shortage::Time) };
    if greedy.is_optimal() || deadline.is_past(progress)? {
        return Ok(best);
    }
    let wants_bound = otherwise == Otherwise::TightestBound;
    let for_swaps = deadline.shortened(if wants_bound { SWAPS_SHARE } else { 1.0 });
    swaps::improve(engine, request, &mut best, &for_swaps, progress)?;

    // Nothing tells beforehand whether the search will end in time. So it takes turns with the
    // relaxation, and each gets half of the time until one of them has finished.
    let mut search = Search::new(engine, request, greedy.picks[0].node, &best, &progress.silent())?;
    let known = (best.members.clone(), best.value);
    let mut relaxation = wants_bound.then(|| Relaxation::new(engine, request, known, best.bound));
    let (mut searching, mut relaxing) = (Duration::ZERO, Duration::ZERO);
    while best.is_beaten_by(best.bound) && !deadline.is_past(progress)? {
        let start = Instant::now();
        relaxation = relaxation.filter(|relaxation| !relaxation.is_finished());
        match &mut relaxation {
            Some(relaxation) if relaxing < searching || search.is_over() => {
                relaxation.improve(deadline, progress)?;
                best.bound = best.bound.max(relaxation.bound());
                relaxing += start.elapsed();
            }
            _ if search.is_over() => break,
            _ => {
                search.step(&mut best, &progress.silent())?;
                searching += start.elapsed();
            }
        }
        if search.is_over() {
            best.bound = best.bound.max(search.bound());
        }
    }
    best.bound = best.bound.max(search.bound());
    Ok(best)
}
