//! For each view, the question last asked and the answer to that question alone.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::explorer::jobs::{AnyAnswer, AnyQuery, Cost, Query, Shared, Ticket, View};

/// The views that have been asked for.
#[derive(Default)]
pub(crate) struct Views(BTreeMap<View, Slot>);

struct Slot {
    query: Arc<dyn AnyQuery>,
    status: Status,
    answer: Option<AnyAnswer>,
}

/// What became of a view's question.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Unasked,
    Running(Ticket),
    Done,
    Stopped,
    Failed(String),
}

impl Views {
    /// The answer to the last question of this type, or its latest preview.
    pub(crate) fn answer<Q: Query>(&self) -> Option<&Q::Answer> {
        self.any_answer(View::of::<Q>())?.downcast_ref()
    }

    /// The same, if the last question was this one.
    pub(crate) fn answer_to<Q: Query>(&self, query: &Q) -> Option<&Q::Answer> {
        self.answer::<Q>().filter(|_| self.has_asked(query))
    }

    /// The answer to the last question of this type, for another question to hold.
    pub(crate) fn shared<Q: Query>(&self) -> Option<Shared<Q::Answer>> {
        Arc::clone(self.any_answer(View::of::<Q>())?).downcast().ok().map(Shared)
    }

    pub(crate) fn any_answer(&self, view: View) -> Option<&AnyAnswer> {
        self.0.get(&view)?.answer.as_ref()
    }

    pub(crate) fn status<Q: Query>(&self) -> &Status {
        self.status_of(View::of::<Q>())
    }

    pub(crate) fn status_of(&self, view: View) -> &Status {
        self.0.get(&view).map_or(&Status::Unasked, |slot| &slot.status)
    }

    pub(crate) fn is_running<Q: Query>(&self) -> bool {
        self.status::<Q>().job().is_some()
    }

    pub(crate) fn any_running(&self) -> bool {
        self.0.values().any(|slot| slot.status.job().is_some())
    }

    pub(crate) fn has_asked(&self, query: &dyn AnyQuery) -> bool {
        self.0.get(&query.view()).is_some_and(|slot| slot.query.is_same_as(query))
    }

    /// Records a new question, and drops the answer to the old one.
    pub(crate) fn ask(&mut self, query: Arc<dyn AnyQuery>, ticket: Ticket) {
        self.0.insert(query.view(), Slot { query, status: Status::Running(ticket), answer: None });
    }

    /// Drops a view. Returns the job that was answering it, which is now of no use.
    pub(crate) fn forget(&mut self, view: View) -> Option<Ticket> {
        self.0.remove(&view)?.status.job()
    }

    /// The same for a view that no pane shows any more, unless it has an answer worth keeping.
    pub(crate) fn withdraw(&mut self, view: View) -> Option<Ticket> {
        let slot = self.0.get(&view)?;
        if slot.query.cost() == Cost::Expensive && slot.status.job().is_none() {
            return None;
        }
        self.forget(view)
    }

    /// Marks the running views that may take a while as stopped. Returns their jobs.
    pub(crate) fn stop_slow(&mut self) -> Vec<Ticket> {
        let slow = self.0.values_mut().filter(|slot| slot.query.cost() != Cost::Trivial);
        let stop = |slot: &mut Slot| slot.status.job().inspect(|_| slot.status = Status::Stopped);
        slow.filter_map(stop).collect()
    }

    /// Lets the views that were stopped or failed be asked for again.
    pub(crate) fn retry(&mut self) {
        self.0.retain(|_, slot| matches!(slot.status, Status::Running(_) | Status::Done));
    }

    /// The view that waits for this job. There is none if the job has been replaced or stopped.
    pub(crate) fn waiting_for(&self, ticket: Ticket) -> Option<View> {
        self.0.iter().find(|(_, slot)| slot.status.job() == Some(ticket)).map(|(&view, _)| view)
    }

    pub(crate) fn store(&mut self, view: View, answer: AnyAnswer) {
        if let Some(slot) = self.0.get_mut(&view) {
            slot.answer = Some(answer);
        }
    }

    pub(crate) fn conclude(&mut self, view: View, status: Status) {
        if let Some(slot) = self.0.get_mut(&view) {
            slot.status = status;
        }
    }
}

impl Status {
    /// The job that is answering the question.
    pub(crate) fn job(&self) -> Option<Ticket> {
        if let Self::Running(ticket) = self { Some(*ticket) } else { None }
    }
}
