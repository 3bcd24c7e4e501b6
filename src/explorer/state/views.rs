//! For each view, the question last asked and the answer to that question alone.

use std::collections::BTreeMap;

use crate::api::WhatIf;
use crate::explorer::jobs::{
    Inspection, Links, Matches, Modules, Picture, Query, QueryAnswer, Readout, Sequence, Service,
    Ticket, View,
};
use crate::resistance::Indices;
use crate::selection::Curve;

/// The views that have been asked for.
#[derive(Default)]
pub(crate) struct Views(BTreeMap<View, ViewSlot>);

struct ViewSlot {
    query: Query,
    status: Status,
    answer: Option<QueryAnswer>,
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

/// Defines the typed way to one view's answer.
macro_rules! answers {
    ($($name:ident: $view:ident, $variant:ident($kind:ty);)*) => {$(
        pub(crate) fn $name(&self) -> Option<&$kind> {
            let answer = self.0.get(&View::$view)?.answer.as_ref()?;
            if let QueryAnswer::$variant(answer) = answer { Some(answer) } else { None }
        }
    )*};
}

impl Views {
    answers! {
        matches: Search, Matches(Matches);
        inspection: Inspection, Inspection(Inspection);
        order: Order, Sequence(Sequence);
        picture: Picture, Picture(Picture);
        readout: Readout, Readout(Readout);
        baselines: Baselines, Baselines([Curve]);
        indices: Indices, Indices(Indices);
        consequences: Consequences, Consequences(WhatIf);
        communities: Communities, Communities(Modules);
        service: Service, Service(Service);
        links: Links, Links(Links);
    }

    pub(crate) fn has_asked(&self, query: &Query) -> bool {
        self.0.get(&query.view()).is_some_and(|slot| slot.query == *query)
    }

    /// Records a new question, and drops the answer to the old one.
    pub(crate) fn ask(&mut self, query: Query, ticket: Ticket) {
        self.0.insert(
            query.view(),
            ViewSlot { query, status: Status::Running(ticket), answer: None },
        );
    }

    pub(crate) fn forget(&mut self, view: View) {
        self.0.remove(&view);
    }

    /// Lets the views that were stopped or failed be asked for again.
    pub(crate) fn retry(&mut self) {
        self.0.retain(|_, slot| matches!(slot.status, Status::Running(_) | Status::Done));
    }

    /// The view that waits for this job. There is none if the job has been replaced or stopped.
    pub(crate) fn waiting_for(&self, ticket: Ticket) -> Option<View> {
        self.0
            .iter()
            .find(|(_, slot)| slot.status == Status::Running(ticket))
            .map(|(&view, _)| view)
    }

    pub(crate) fn store(&mut self, view: View, answer: QueryAnswer) {
        if let Some(slot) = self.0.get_mut(&view) {
            slot.answer = Some(answer);
        }
    }

    pub(crate) fn conclude(&mut self, view: View, status: Status) {
        if let Some(slot) = self.0.get_mut(&view) {
            slot.status = status;
        }
    }

    pub(crate) fn status(&self, view: View) -> &Status {
        self.0.get(&view).map_or(&Status::Unasked, |slot| &slot.status)
    }

    /// The job that is answering the view's question.
    pub(crate) fn running_job(&self, view: View) -> Option<Ticket> {
        if let Status::Running(ticket) = self.status(view) { Some(*ticket) } else { None }
    }

    pub(crate) fn is_running(&self, view: View) -> bool {
        self.running_job(view).is_some()
    }

    pub(crate) fn any_running(&self) -> bool {
        self.0.keys().any(|&view| self.is_running(view))
    }
}
