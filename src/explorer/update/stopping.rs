//! Going back, stopping work and leaving. A file that was asked for is never dropped in silence.

use super::ranking;
use crate::explorer::jobs::{Operation, Save, View};
use crate::explorer::keys::Context;
use crate::explorer::layout::Listing;
use crate::explorer::state::{Dialog, Effect, Exit, Question, Readiness, State, Status};

/// The views that can take long enough to be worth stopping.
const SLOW_VIEWS: [View; 11] = [
    View::Sort,
    View::Consequences,
    View::Communities,
    View::Service,
    View::Links,
    View::Inspection,
    View::Order,
    View::Picture,
    View::Readout,
    View::Baselines,
    View::Indices,
];

/// Undoes the innermost thing: a job that the user waits for, a step of the inspector, and so on.
pub(super) fn back(state: &mut State) {
    let is_awaited = |it: &Operation| !it.is_output() && !matches!(it, Operation::Prepare);
    let inspecting = state.context() == Context::Inspector;
    let shows_a_job = state.activity.is_some();
    if state.awaits(is_awaited) && (shows_a_job || !inspecting) {
        stop_computing(state);
        if state.is_opening() {
            state.readiness = Readiness::stopped();
        } else {
            state.say("Stopping…");
        }
    } else if shows_a_job
        && let Some(&(ticket, Operation::Save(Save::Picture(..)))) = state.operations.front()
    {
        state.effects.push(Effect::Cancel(ticket));
        state.say("Stopping…");
    } else if inspecting {
        ranking::leave_inspector(state);
    } else if shows_a_job {
        stop_computing(state);
        stop_views(state);
        state.activity = None;
        state.say("Stopped");
    } else if let Some(exploration) = state.exploration_mut().filter(|it| !it.search.is_empty()) {
        exploration.search.clear();
    } else if state.context() == Context::Table {
        state.listing = Listing::Nodes;
    } else {
        state.maximised = false;
    }
}

pub(super) fn quit(state: &mut State) {
    let would_lose_work = state.exploration().is_some_and(|exploration| {
        let is_on_disk = *exploration.views.status(View::Keep) == Status::Done;
        exploration.is_unexported()
            || (exploration.needs_keeping() && !is_on_disk)
            || state.awaits(|it| matches!(it, Operation::Edit(_) | Operation::Restore(_)))
    });
    if would_lose_work {
        state.dialog = Some(Dialog::Question(Question::Quit));
    } else {
        leave(state, Exit::Quit);
    }
}

pub(super) fn leave(state: &mut State, exit: Exit) {
    state.exit.get_or_insert(exit);
    state.held.clear();
    stop_computing(state);
}

/// Gives up the work on this component, and opens that one, counting from 1, or this one again.
pub(super) fn switch_component(state: &mut State, component: Option<usize>) {
    stop_computing(state);
    stop_views(state);
    (state.readiness, state.summary_scroll) = (Readiness::Opening, 0);
    state.submit(Operation::Open(component));
}

/// Stops the running operation and those behind it, but for exports and the like, which go ahead.
fn stop_computing(state: &mut State) {
    let computing = state.operations.iter().filter(|(_, operation)| !operation.is_output());
    state.effects.extend(computing.map(|&(ticket, _)| Effect::Cancel(ticket)));
}

pub(super) fn stop_views(state: &mut State) {
    let Readiness::Ready(exploration) = &mut state.readiness else { return };
    for view in SLOW_VIEWS {
        if let Some(ticket) = exploration.views.running_job(view) {
            exploration.views.conclude(view, Status::Stopped);
            state.effects.push(Effect::Cancel(ticket));
        }
    }
}
