//! The best group of all, by branch and bound.
//!
//! At a set S with r picks to go, the candidates are sorted by gain. The i-th branch takes the i-th
//! candidate and rules out those before it, so by the inequality in [`bound`](super::bound) nothing
//! in it is below Ω(S) less the r gains from the i-th on. That only rises with i, so the first
//! branch that cannot win ends them all.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::outcome::{Answer, SETTLED, members_of, resistance_of};
use super::stepper::extend;
use super::{Error, Request, Stepper, swaps};
use crate::progress::Progress;
use crate::resistance::{Analysis, Grounded, Tracking};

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
            "searching for the optimum",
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
    fn is_beaten_by(&self, resistance: f64) -> bool {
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
        let mut search = Search {
            analysis,
            request,
            best: &mut best,
            deadline,
            progress,
            silent: progress.silent(),
        };
        bound = bound.max(search.run()?);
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

struct Search<'a> {
    analysis: &'a Analysis,
    request: &'a Request,
    best: &'a mut Best,
    deadline: &'a Deadline,
    progress: &'a Progress,
    silent: Progress,
}

/// A set, and the branches from it that are still to be searched.
struct Fork {
    /// `None` for the empty set, which has no Ω and so bounds nothing.
    set: Option<Grounded>,
    floor: f64,
    /// Each candidate with a ceiling on its gain, the best last.
    candidates: Vec<(usize, f64)>,
}

impl Fork {
    /// A bound on all the branches left, if `picks` more nodes are needed.
    fn bound(&self, picks: usize) -> f64 {
        match self.candidates.len().checked_sub(picks) {
            Some(spare) => {
                self.floor
                    - self.candidates[spare..].iter().map(|&(_, ceiling)| ceiling).sum::<f64>()
            }
            None => f64::INFINITY,
        }
    }
}

impl Search<'_> {
    /// Searches depth first. Returns a bound on the groups that time left unsearched.
    fn run(&mut self) -> Result<f64, Error> {
        let (k, pins) = (self.request.k, self.request.pinned.len());
        let mut members = self.request.pinned.clone();
        let mut forks = vec![self.root()?];
        while let Some(depth) = forks.len().checked_sub(1) {
            if self.deadline.is_past(self.progress)? {
                let bounds =
                    forks.iter().enumerate().map(|(depth, fork)| fork.bound(k - pins - depth));
                return Ok(bounds.fold(f64::INFINITY, f64::min));
            }
            let (fork, picks) = (&mut forks[depth], k - pins - depth);
            let next =
                self.best.is_beaten_by(fork.bound(picks)).then(|| fork.candidates.pop()).flatten();
            let Some((node, _)) = next else {
                forks.pop();
                continue;
            };
            members.truncate(pins + depth);
            members.push(node);
            let (set, step) =
                extend(self.analysis, fork.set.as_ref(), node, Tracking::Gains, &self.silent)?;
            if picks == 1 {
                self.best.offer(&members, step.resistance);
            } else {
                let branch = fork_at(set, fork.candidates.iter().map(|&(node, _)| node));
                forks.push(branch);
            }
        }
        Ok(f64::INFINITY)
    }

    /// The pins, with every free node as a candidate.
    fn root(&self) -> Result<Fork, Error> {
        let free = self.request.free(self.analysis.graph().node_count());
        let ranking = self.analysis.ranking(&self.silent)?;
        let candidates = ranking.order.iter().rev().copied().filter(|&node| free[node]);
        if self.request.pinned.is_empty() {
            return Ok(Fork {
                set: None,
                floor: 0.0,
                candidates: candidates.map(|node| (node, 0.0)).collect(),
            });
        }
        Ok(fork_at(
            Grounded::new(self.analysis, &self.request.pinned, Tracking::Gains, &self.silent)?,
            candidates,
        ))
    }
}

fn fork_at(set: Grounded, candidates: impl Iterator<Item = usize>) -> Fork {
    let mut candidates: Vec<_> = candidates.map(|node| (node, set.gain(node).ceiling())).collect();
    candidates
        .sort_unstable_by_key(|&(node, ceiling)| (ceiling.to_bits(), std::cmp::Reverse(node)));
    Fork { floor: set.resistance_floor(), set: Some(set), candidates }
}
