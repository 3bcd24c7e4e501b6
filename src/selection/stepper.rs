//! The greedy selection (the paper's Algorithm 1), a pick at a time and with undo.

use std::collections::VecDeque;
use std::sync::Arc;

use super::history::History;
use super::outcome::members_of;
use super::{Choice, Error, Pick, Request, Strategy};
use crate::progress::Progress;
use crate::resistance::{self, Engine, Gain, Grounded, Objective, Reservation, Tracking};
use crate::ties::{self, Score};

/// The number of sets kept for undo, times the nodes, is at most this. They then take up to 400 MB.
const UNDO_ENTRIES: usize = 1 << 24;
/// The vectors over the nodes that one such set tracks.
const VECTORS_A_SET: usize = 3;

/// A selection built a pick at a time. A call that fails or is cancelled changes nothing.
pub(crate) struct Stepper {
    objective: Objective,
    history: History,
    pinned: Vec<usize>,
    is_excluded: Vec<bool>,
    /// The current set with its gains; `None` before the first pick.
    current: Option<(Grounded, Vec<Gain>)>,
    /// The sets just before it, as far back as undo is free.
    earlier: VecDeque<(Grounded, Reservation)>,
}

/// A node that could be picked next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Candidate {
    pub(crate) node: usize,
    /// The objective's value if it were. It may have lost digits.
    pub(crate) value: f64,
    /// `None` for the first pick.
    pub(crate) gain: Option<f64>,
}

impl Stepper {
    pub(crate) fn new(
        engine: Arc<Engine>,
        objective: Objective,
        progress: &Progress,
    ) -> Result<Self, Error> {
        Grounded::prepare(&engine, Tracking::Gains(objective), progress)?;
        let singles = engine.singles(objective, progress)?;
        Ok(Self {
            objective,
            is_excluded: vec![false; engine.graph().node_count()],
            history: History::new(engine, singles),
            pinned: Vec::new(),
            current: None,
            earlier: VecDeque::new(),
        })
    }

    /// The pins of a checked `request`, and then greedy picks up to its k. The bound is prepared
    /// for groups that need up to `horizon` gains.
    pub(super) fn run(
        engine: &Arc<Engine>,
        request: &Request,
        horizon: usize,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let mut stepper = Self::new(Arc::clone(engine), request.objective, progress)?;
        stepper.history.horizon = Some(horizon);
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
    pub(crate) fn step(&mut self, progress: &Progress) -> Result<Pick, Error> {
        let allowed = |node: usize| !self.is_excluded[node];
        let best = match &mut self.current {
            None => self.history.singles.order.iter().copied().find(|&node| allowed(node)),
            Some((set, gains)) => set.best_addition(gains, allowed, progress)?,
        };
        let none_left =
            || Error::Request("no node is left to pick: each one is selected or excluded".into());
        self.add(best.ok_or_else(none_left)?, progress)
    }

    /// Adds a node by hand: it is a pin.
    pub(crate) fn pin(&mut self, node: usize, progress: &Progress) -> Result<Pick, Error> {
        self.add(node, progress).inspect(|_| self.pinned.push(node))
    }

    /// Adds a node that is no pin, as when replaying an export or an optimum.
    pub(crate) fn add(&mut self, node: usize, progress: &Progress) -> Result<Pick, Error> {
        if self.is_member(node) {
            return Err(self.refusal(node, "is already selected"));
        }
        if self.is_excluded[node] {
            return Err(self.refusal(node, "is excluded"));
        }
        let tracking = Tracking::Gains(self.objective);
        let (set, pick) = extend(&self.history.engine, self.set(), node, tracking, progress)?;
        self.keep_for_undo(&set);
        let gains = set.gains();
        self.history.push(pick, &set, &gains);
        self.current = Some((set, gains));
        Ok(pick)
    }

    /// Keeps the current set for undo. Only sets that share the factors of `next` are kept, since any other
    /// would hold a whole factorisation.
    fn keep_for_undo(&mut self, next: &Grounded) {
        let in_one_go = self.history.horizon.is_some();
        if let Some((set, _)) = self.current.take()
            && !in_one_go
            && set.shares_factors_with(next)
            && let Some(memory) = self.history.engine.reserve_vectors(VECTORS_A_SET)
        {
            self.earlier.push_back((set, memory));
        } else {
            self.earlier.clear();
        }
        self.earlier.retain(|(set, _)| set.shares_factors_with(next));
        if self.earlier.len() > UNDO_ENTRIES / self.is_excluded.len() {
            self.earlier.pop_front();
        }
    }

    /// Drops the last pick and returns it.
    pub(crate) fn undo(&mut self, progress: &Progress) -> Result<Option<Pick>, Error> {
        let set = match (self.earlier.pop_back(), self.picks().split_last()) {
            (Some((set, _)), _) => Some(set),
            (None, None | Some((_, []))) => None,
            (None, Some((_, kept))) => {
                let tracking = Tracking::Gains(self.objective);
                Some(Grounded::new(&self.history.engine, &members_of(kept), tracking, progress)?)
            }
        };
        self.current = set.map(|set| {
            let gains = set.gains();
            (set, gains)
        });
        let dropped = self.history.pop();
        self.pinned.retain(|&node| dropped.is_none_or(|pick| pick.node != node));
        Ok(dropped)
    }

    /// Excludes a node or allows it again. A member cannot be excluded.
    pub(crate) fn set_excluded(&mut self, node: usize, excluded: bool) -> Result<(), Error> {
        if excluded && self.is_member(node) {
            return Err(self.refusal(node, "is selected, so it cannot be excluded"));
        }
        self.is_excluded[node] = excluded;
        Ok(())
    }

    pub(crate) fn picks(&self) -> &[Pick] {
        &self.history.picks
    }

    pub(crate) fn pinned(&self) -> Vec<usize> {
        self.pinned.clone()
    }

    pub(crate) fn excluded(&self) -> Vec<usize> {
        (0..self.is_excluded.len()).filter(|&node| self.is_excluded[node]).collect()
    }

    /// The best `count` next picks, best first. It takes no solves.
    pub(crate) fn candidates(&self, count: usize) -> Vec<Candidate> {
        let (Some((_, gains)), Some(last)) = (&self.current, self.picks().last()) else {
            let singles = &self.history.singles;
            let allowed = singles.order.iter().filter(|&&node| !self.is_excluded[node]);
            let alone = |&node: &usize| Candidate { node, value: singles.values[node], gain: None };
            return allowed.take(count).map(alone).collect();
        };
        let allowed = (0..gains.len()).filter(|&place| !self.is_excluded[gains[place].node]);
        let candidate = |Gain { node, value: gain, .. }: Gain| Candidate {
            node,
            value: (last.value.value - gain).max(0.0),
            gain: Some(gain),
        };
        let best = ties::leaders(allowed, count, |place| Score::of(gains[place].value).falling());
        best.into_iter().map(|place| candidate(gains[place])).collect()
    }

    /// The `count` nodes of largest Ω(i,X), with that value. None before the first pick.
    pub(crate) fn worst_served(&self, count: usize) -> Vec<(usize, f64)> {
        let all: Vec<f64> = self.set().into_iter().flat_map(Grounded::node_resistances).collect();
        let outside = (0..all.len()).filter(|&node| all[node] > 0.0);
        let worst = ties::leaders(outside, count, |node| Score::of(all[node]).falling());
        worst.into_iter().map(|node| (node, all[node])).collect()
    }

    /// The picks so far with their shares and their bound, or `None` before the first.
    pub(crate) fn choice(&self, progress: &Progress) -> Result<Option<Choice>, Error> {
        let Some(set) = self.set() else { return Ok(None) };
        let request = Request {
            objective: self.objective,
            pinned: self.pinned(),
            excluded: self.excluded(),
            ..Request::new(self.picks().len())
        };
        let shares = set.shares(progress)?;
        let choice = self.history.answer(&request).into_choice(Strategy::Greedy, &request, shares);
        Ok(Some(Choice { is_in_doubt: set.is_in_doubt, ..choice }))
    }

    /// Frees the sets, and gives back the last of them beside the history.
    pub(super) fn finish(self) -> (History, Option<Grounded>) {
        (self.history, self.current.map(|(set, _)| set))
    }

    fn set(&self) -> Option<&Grounded> {
        self.current.as_ref().map(|(set, _)| set)
    }

    fn is_member(&self, node: usize) -> bool {
        self.picks().iter().any(|pick| pick.node == node)
    }

    fn refusal(&self, node: usize, reason: &str) -> Error {
        Error::Request(format!("node {:?} {reason}", self.history.engine.graph().label(node)))
    }
}

/// `set`, or the empty set, with `node` added.
pub(super) fn extend(
    engine: &Engine,
    set: Option<&Grounded>,
    node: usize,
    tracking: Tracking,
    progress: &Progress,
) -> Result<(Grounded, Pick), resistance::Error> {
    let (set, gain) = match set {
        None => (Grounded::new(engine, &[node], tracking, progress)?, None),
        Some(set) => set.with(node, progress).map(|(set, gain)| (set, Some(gain)))?,
    };
    let pick = Pick { node, value: set.value()?, resistance: set.resistance()?, gain };
    Ok((set, pick))
}
