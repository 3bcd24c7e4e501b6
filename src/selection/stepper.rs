//! The greedy selection (the paper's Algorithm 1), a pick at a time and with undo.

use std::collections::VecDeque;
use std::sync::Arc;

use super::bound::{Prefix, lower_bound};
use super::outcome::Answer;
use super::{Error, Request, Selection, Step, Strategy};
use crate::progress::Progress;
use crate::resistance::{self, Analysis, Gain, Grounded, Ranking, TIE, Tracking};

/// The earlier sets kept for undo hold about this many numbers for each of their diagonals.
const UNDO_ENTRIES: usize = 1 << 24;
/// Where the final size is not known, each prefix keeps at least this many gains for the bound.
const OPEN_HORIZON: usize = 128;

/// A selection built a pick at a time. A call that fails or is cancelled changes nothing.
pub(crate) struct Stepper {
    analysis: Arc<Analysis>,
    ranking: Arc<Ranking>,
    steps: Vec<Step>,
    /// For each step: whether it is a pin, and what the set up to it proves.
    records: Vec<(bool, Prefix)>,
    is_excluded: Vec<bool>,
    /// The current set with its gains; `None` before the first pick.
    current: Option<(Grounded, Vec<Gain>)>,
    /// The sets just before it, as far back as undo is free.
    earlier: VecDeque<Grounded>,
    /// How many gains the bound will need, if the selection is made in one go.
    horizon: Option<usize>,
}

impl Stepper {
    pub(crate) fn new(analysis: Arc<Analysis>, progress: &Progress) -> Result<Self, Error> {
        Grounded::prepare(&analysis, progress)?;
        Ok(Self {
            ranking: analysis.ranking(progress)?,
            is_excluded: vec![false; analysis.graph().node_count()],
            analysis,
            steps: Vec::new(),
            records: Vec::new(),
            current: None,
            earlier: VecDeque::new(),
            horizon: None,
        })
    }

    /// The pins of a checked `request`, and then greedy picks up to its k.
    pub(super) fn run(
        analysis: &Arc<Analysis>,
        request: &Request,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let mut stepper = Self::new(Arc::clone(analysis), progress)?;
        stepper.horizon = Some(request.k + request.excluded.len());
        request.excluded.iter().for_each(|&node| stepper.is_excluded[node] = true);
        for done in 0..request.k {
            progress.resume("Picking nodes", done, request.k)?;
            match request.pinned.get(done) {
                Some(&node) => stepper.pin(node, progress)?,
                None => stepper.step(progress)?,
            };
        }
        Ok(stepper)
    }

    /// Adds the best allowed node.
    pub(crate) fn step(&mut self, progress: &Progress) -> Result<Step, Error> {
        let allowed = |node: usize| !self.is_excluded[node];
        let best = match &mut self.current {
            None => self.ranking.order.iter().copied().find(|&node| allowed(node)),
            Some((set, gains)) => {
                set.sharpen(gains, allowed, progress)?;
                best_of(gains.iter().filter(|gain| allowed(gain.node))).map(|gain| gain.node)
            }
        };
        let none_left =
            || Error::Request("no node is left to pick: each one is selected or excluded".into());
        self.push(best.ok_or_else(none_left)?, false, progress)
    }

    /// Adds a node by hand: it is a pin.
    pub(crate) fn pin(&mut self, node: usize, progress: &Progress) -> Result<Step, Error> {
        self.push(node, true, progress)
    }

    /// Adds a node that is no pin, to replay an export or an optimum.
    pub(crate) fn add(&mut self, node: usize, progress: &Progress) -> Result<Step, Error> {
        self.push(node, false, progress)
    }

    fn push(&mut self, node: usize, pinned: bool, progress: &Progress) -> Result<Step, Error> {
        if self.is_member(node) {
            return Err(self.refusal(node, "is already selected"));
        }
        if self.is_excluded[node] {
            return Err(self.refusal(node, "is excluded"));
        }
        let (set, step) = extend(
            &self.analysis,
            self.current.as_ref().map(|(set, _)| set),
            node,
            Tracking::Gains,
            progress,
        )?;
        let gains = set.gains();
        self.records.push((pinned, Prefix::new(&set, &gains, self.gains_to_keep())));
        self.steps.push(step);

        let depth = if self.horizon.is_some() { 0 } else { UNDO_ENTRIES / self.is_excluded.len() };
        self.earlier.extend(self.current.take().map(|(set, _)| set));
        while self
            .earlier
            .front()
            .is_some_and(|oldest| self.earlier.len() > depth || !oldest.shares_factors_with(&set))
        {
            self.earlier.pop_front();
        }
        self.current = Some((set, gains));
        Ok(step)
    }

    /// How many gains the next prefix keeps. Long prefixes prove much the same as their neighbours,
    /// so ever fewer of them keep any, and memory does not grow with k².
    fn gains_to_keep(&self) -> usize {
        let length = self.steps.len() + 1;
        let spacing = (length / OPEN_HORIZON).next_power_of_two();
        if length.is_multiple_of(spacing) {
            self.horizon.unwrap_or(OPEN_HORIZON.max(2 * length))
        } else {
            0
        }
    }

    /// Drops the last pick and returns it.
    pub(crate) fn undo(&mut self, progress: &Progress) -> Result<Option<Step>, Error> {
        let set = match (self.earlier.pop_back(), self.steps.split_last()) {
            (Some(set), _) => Some(set),
            (None, None | Some((_, []))) => None,
            (None, Some((_, kept))) => {
                let members: Vec<usize> = kept.iter().map(|step| step.node).collect();
                Some(Grounded::new(&self.analysis, &members, Tracking::Gains, progress)?)
            }
        };
        self.current = set.map(|set| {
            let gains = set.gains();
            (set, gains)
        });
        self.records.pop();
        Ok(self.steps.pop())
    }

    /// Excludes a node or allows it again. A member cannot be excluded.
    pub(crate) fn set_excluded(&mut self, node: usize, excluded: bool) -> Result<(), Error> {
        if excluded && self.is_member(node) {
            return Err(self.refusal(node, "is selected, so it cannot be excluded"));
        }
        self.is_excluded[node] = excluded;
        Ok(())
    }

    pub(crate) fn steps(&self) -> &[Step] {
        &self.steps
    }

    pub(crate) fn pinned(&self) -> Vec<usize> {
        self.steps
            .iter()
            .zip(&self.records)
            .filter(|(_, (pinned, _))| *pinned)
            .map(|(step, _)| step.node)
            .collect()
    }

    pub(crate) fn excluded(&self) -> Vec<usize> {
        (0..self.is_excluded.len()).filter(|&node| self.is_excluded[node]).collect()
    }

    /// The best `count` next picks, best first, as the steps that they would be. It takes no solves.
    pub(crate) fn candidates(&self, count: usize) -> Vec<Step> {
        let (Some((_, gains)), Some(last)) = (&self.current, self.steps.last()) else {
            let allowed = self.ranking.order.iter().filter(|&&node| !self.is_excluded[node]);
            return allowed
                .take(count)
                .map(|&node| Step { node, resistance: self.ranking.resistance[node], gain: None })
                .collect();
        };
        let allowed = gains.iter().filter(|gain| !self.is_excluded[gain.node]);
        let step = |(node, gain): (usize, f64)| Step {
            node,
            resistance: (last.resistance - gain).max(0.0),
            gain: Some(gain),
        };
        largest(allowed.map(|gain| (gain.node, gain.value)), count).into_iter().map(step).collect()
    }

    /// The `count` nodes of largest Ω(i,X), with that value. None before the first pick.
    pub(crate) fn worst_served(&self, count: usize) -> Vec<(usize, f64)> {
        let resistances =
            self.current.iter().flat_map(|(set, _)| set.node_resistances().enumerate());
        largest(resistances.filter(|&(_, resistance)| resistance > 0.0), count)
    }

    /// The picks so far with their bound, or `None` before the first. It takes no solves.
    pub(crate) fn selection(&self) -> Option<Selection> {
        let request = Request {
            pinned: self.pinned(),
            excluded: self.excluded(),
            ..Request::new(self.steps.len())
        };
        (request.k > 0).then(|| self.answer(&request).into_selection(Strategy::Greedy, &request))
    }

    /// The first k picks as an answer to `request`, whose pins are among them.
    pub(super) fn answer(&self, request: &Request) -> Answer {
        let steps = self.steps[..request.k].to_vec();
        let prefixes =
            steps.iter().zip(&self.records).map(|(step, (_, prefix))| (step.node, prefix));
        Answer { bound: lower_bound(&self.analysis, &self.ranking, request, prefixes), steps }
    }

    fn is_member(&self, node: usize) -> bool {
        self.steps.iter().any(|step| step.node == node)
    }

    fn refusal(&self, node: usize, reason: &str) -> Error {
        Error::Request(format!("node {:?} {reason}", self.analysis.graph().label(node)))
    }
}

/// `set`, or the empty set, with `node` added.
pub(super) fn extend(
    analysis: &Analysis,
    set: Option<&Grounded>,
    node: usize,
    tracking: Tracking,
    progress: &Progress,
) -> Result<(Grounded, Step), resistance::Error> {
    let (set, gain) = match set {
        None => (Grounded::new(analysis, &[node], tracking, progress)?, None),
        Some(set) => set.with(node, progress).map(|(set, gain)| (set, Some(gain)))?,
    };
    let step = Step { node, resistance: set.resistance()?, gain };
    Ok((set, step))
}

/// Of gains in id order, the first that ties with the largest.
pub(super) fn best_of<'a>(mut gains: impl Iterator<Item = &'a Gain> + Clone) -> Option<&'a Gain> {
    let largest = gains.clone().fold(0.0, |largest, gain| gain.value.max(largest));
    gains.find(|gain| gain.value >= largest * (1.0 - TIE))
}

/// Of nodes with their values in id order, the `count` largest. Those that tie stay in id order.
pub(super) fn largest(
    values: impl Iterator<Item = (usize, f64)>,
    count: usize,
) -> Vec<(usize, f64)> {
    let descending = |a: &(usize, f64), b: &(usize, f64)| b.1.total_cmp(&a.1);
    let mut all: Vec<_> = values.collect();
    if count < all.len() {
        let least = all.select_nth_unstable_by(count, descending).1.1;
        all.retain(|&(_, value)| value >= least * (1.0 - TIE));
    }
    all.sort_unstable_by(descending);
    let mut rest = &mut all[..];
    while let Some(&(_, first)) = rest.first() {
        let (tied, later) = rest
            .split_at_mut(rest.partition_point(|&(_, value)| value >= first * (1.0 - TIE)).max(1));
        tied.sort_unstable_by_key(|&(node, _)| node);
        rest = later;
    }
    all.truncate(count);
    all
}
