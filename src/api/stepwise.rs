//! A group that is built a pick at a time, and can be moved back to any earlier state.

use std::sync::Arc;
use std::time::Duration;

use super::{Analysis, Candidate, Choice, Failure, Objective, Pick, Strategy};
use crate::progress::Progress;
use crate::resistance::Job;
use crate::selection::{self, Request, Stepper};

/// A group is begun only if this many picks fit in memory without factoring again. More still work, but may
/// have to factor again.
const FIRST_PICKS: usize = 10;

/// The nodes of a selection as node indices, without gains or values.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Membership {
    /// In the order in which they were picked, pins included.
    pub(crate) members: Vec<usize>,
    pub(crate) pinned: Vec<usize>,
    pub(crate) excluded: Vec<usize>,
    /// The nodes that further picks are taken from, if not from all.
    pub(crate) filter: Option<Arc<Filter>>,
}

/// A condition, with the analysed nodes that meet it.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Filter {
    /// As it was typed.
    pub(crate) condition: String,
    pub(crate) by_node: Vec<bool>,
    /// How many nodes meet it. That is never 0.
    pub(crate) count: usize,
    /// Whether nodes outside the analysed component meet it too.
    pub(crate) is_partial: bool,
}

/// A group with the gain of every other node. It makes the same picks as [`Analysis::select`].
pub(crate) struct GroupBuilder(Stepper);

impl Analysis {
    pub(crate) fn filter(&self, condition: &str) -> Result<Arc<Filter>, Failure> {
        let found = self.nodes_where(condition)?;
        // Its only note is the one that counts those nodes.
        let (nodes, is_partial) = (found.value, !found.notes.is_empty());
        let mut by_node = vec![false; self.graph().node_count()];
        for &node in &nodes {
            by_node[node] = true;
        }
        Ok(Arc::new(Filter {
            condition: condition.into(),
            by_node,
            count: nodes.len(),
            is_partial,
        }))
    }

    /// An empty group.
    pub(crate) fn group_builder(&self, objective: Objective) -> Result<GroupBuilder, Failure> {
        let (job, bytes) = self.first_picks(objective);
        let engine = Arc::clone(self.engine(job, bytes)?);
        Ok(GroupBuilder(Stepper::new(engine, objective, &self.progress)?))
    }

    /// `choice` with the tightest bound that is found within `time_limit`, among the groups that its
    /// exclusions and `filter` allow.
    pub(crate) fn tightened(
        &self,
        choice: &Choice,
        filter: Option<&Filter>,
        time_limit: Duration,
    ) -> Result<Choice, Failure> {
        let mut best = choice.clone();
        if let Some(filter) = filter {
            // A member stays even if it does not meet the filter.
            let is_member = |node: usize| choice.picks.iter().any(|pick| pick.node == node);
            best.excluded.extend(
                (0..filter.by_node.len()).filter(|&node| !filter.by_node[node] && !is_member(node)),
            );
            best.excluded = crate::graph::distinct(best.excluded);
        }
        let request = Request { objective: choice.objective, ..Request::new(choice.picks.len()) };
        let (job, bytes) = request.job(&[Strategy::Optimum], self.graph().node_count());
        selection::tighten(
            self.engine(job, bytes)?,
            &best.clone(),
            time_limit,
            &mut |better| best = better,
            &self.progress,
        )?;
        Ok(Choice { excluded: choice.excluded.clone(), ..best })
    }

    /// Fails if [`group_builder`](Self::group_builder) would be refused. It only plans.
    pub(crate) fn check_room_for_group(&self, objective: Objective) -> Result<(), Failure> {
        let (job, bytes) = self.first_picks(objective);
        self.factoriser(job, bytes).map(drop)
    }

    fn first_picks(&self, objective: Objective) -> (Job, f64) {
        let request = Request { objective, ..Request::new(FIRST_PICKS) };
        request.job(&[Strategy::Greedy], self.graph().node_count())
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
        let pinned = stepper.pinned();
        let is_same = |&(pick, node): &(&Pick, &usize)| {
            pick.node == *node && pinned.contains(node) == wanted.pinned.contains(node)
        };
        let shared = stepper.picks().iter().zip(&wanted.members).take_while(is_same).count();
        while stepper.picks().len() > shared {
            stepper.undo(progress)?;
        }
        for node in stepper.excluded() {
            stepper.set_excluded(node, false)?;
        }
        for &node in &wanted.members[shared..] {
            let add = if wanted.pinned.contains(&node) { Stepper::pin } else { Stepper::add };
            add(stepper, node, progress)?;
        }
        // A member stays even if it does not meet the filter.
        let meets_filter = wanted.filter.as_ref().map_or(&[][..], |filter| &filter.by_node);
        let outside = (0..meets_filter.len())
            .filter(|node| !meets_filter[*node] && !wanted.members.contains(node));
        for node in outside.chain(wanted.excluded.iter().copied()) {
            stepper.set_excluded(node, true)?;
        }
        Ok(())
    }

    /// The picks with their shares and their bound, or `None` before the first. Its exclusions
    /// include the nodes that the filter rules out.
    pub(crate) fn choice(&self, progress: &Progress) -> Result<Option<Choice>, Failure> {
        Ok(self.0.choice(progress)?)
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
