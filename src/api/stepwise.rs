//! A group that is built a pick at a time, and can be moved back to any earlier state.

use std::sync::Arc;

use super::{Analysis, Candidate, Choice, Failure, Objective, Pick, Strategy};
use crate::progress::Progress;
use crate::selection::{Request, Stepper};

/// The nodes of a selection by index, without its numbers.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Membership {
    /// In the order in which they were picked, pins included.
    pub(crate) members: Vec<usize>,
    pub(crate) pinned: Vec<usize>,
    pub(crate) excluded: Vec<usize>,
}

impl Membership {
    pub(crate) fn of(choice: &Choice) -> Self {
        Self {
            members: choice.picks.iter().map(|pick| pick.node).collect(),
            pinned: choice.pinned.clone(),
            excluded: choice.excluded.clone(),
        }
    }
}

/// A group with the gain of every other node. It makes the same picks as [`Analysis::select`].
pub(crate) struct GroupBuilder(Stepper);

impl Analysis {
    /// An empty group. It is refused unless `picks` picks would fit in memory at full speed.
    pub(crate) fn group_builder(
        &self,
        objective: Objective,
        picks: usize,
    ) -> Result<GroupBuilder, Failure> {
        let request = Request { objective, ..Request::new(picks) };
        let (job, bytes) = request.job(&[Strategy::Greedy], self.graph().node_count());
        let engine = Arc::clone(self.engine(job, bytes)?);
        Ok(GroupBuilder(Stepper::new(engine, objective, &self.progress)?))
    }
}

impl GroupBuilder {
    /// Adds the best allowed node.
    pub(crate) fn step(&mut self, progress: &Progress) -> Result<Pick, Failure> {
        Ok(self.0.step(progress)?)
    }

    /// Makes `wanted` the group. The picks that the two begin with are not computed again.
    pub(crate) fn move_to(
        &mut self,
        wanted: &Membership,
        progress: &Progress,
    ) -> Result<(), Failure> {
        let stepper = &mut self.0;
        let (pinned, excluded) = (stepper.pinned(), stepper.excluded());
        let is_same = |&(pick, node): &(&Pick, &usize)| {
            pick.node == *node && pinned.contains(node) == wanted.pinned.contains(node)
        };
        let shared = stepper.picks().iter().zip(&wanted.members).take_while(is_same).count();
        while stepper.picks().len() > shared {
            stepper.undo(progress)?;
        }
        for &node in excluded.iter().chain(&wanted.excluded) {
            let is_excluded = wanted.excluded.contains(&node);
            stepper.set_excluded(node, is_excluded)?;
        }
        for &node in &wanted.members[shared..] {
            let add = if wanted.pinned.contains(&node) { Stepper::pin } else { Stepper::add };
            add(stepper, node, progress)?;
        }
        Ok(())
    }

    /// The picks with their shares and their bound, or `None` before the first.
    pub(crate) fn choice(&self, progress: &Progress) -> Result<Option<Choice>, Failure> {
        Ok(self.0.choice(progress)?)
    }

    pub(crate) fn excluded(&self) -> Vec<usize> {
        self.0.excluded()
    }

    /// The best `count` next picks, the best first.
    pub(crate) fn candidates(&self, count: usize) -> Vec<Candidate> {
        self.0.candidates(count)
    }

    /// The `count` nodes of largest Ω(i,X), each with that value.
    pub(crate) fn worst_served(&self, count: usize) -> Vec<(usize, f64)> {
        self.0.worst_served(count)
    }
}
