//! Going back, stopping work and leaving. A file that was asked for is never dropped in silence.

use super::inspector;
use crate::explorer::jobs::{Keep, Operation, Save};
use crate::explorer::keys::Context;
use crate::explorer::lists::Listing;
use crate::explorer::state::{Dialog, Effect, Exit, Question, Readiness, State, Status, Views};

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
        && let Some(&(ticket, Operation::Save(Save::Heatmap(..)))) = state.operations.front()
    {
        state.effects.push(Effect::Cancel(ticket));
        state.say("Stopping…");
    } else if inspecting {
        inspector::go_back(state);
    } else if shows_a_job {
        stop_computing(state);
        stop_views(state);
        state.activity = None;
        state.say("Stopped");
    } else if state.list().search.as_ref().is_some_and(|search| !search.text.is_empty()) {
        state.list_mut().search = None;
    } else if state.context() == Context::Table {
        state.listing = Listing::NODES;
    } else {
        state.maximised = false;
    }
}

pub(super) fn quit(state: &mut State) {
    let would_lose_work = state.exploration().is_some_and(|exploration| {
        let is_on_disk = *state.views.status::<Keep>() == Status::Done;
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
    // An export may be waiting for their memory.
    stop_views(state);
}

/// Gives up the work on this component, and opens that one, counting from 1, or this one again.
pub(super) fn switch_component(state: &mut State, component: Option<usize>) {
    stop_computing(state);
    forget_views(state);
    (state.readiness, state.summary_scroll) = (Readiness::Opening, 0);
    state.submit(Operation::Open(component));
}

/// Stops the running operation and those behind it, but for exports and the like, which go ahead.
fn stop_computing(state: &mut State) {
    let computing = state.operations.iter().filter(|(_, operation)| !operation.is_output());
    state.effects.extend(computing.map(|&(ticket, _)| Effect::Cancel(ticket)));
}

pub(super) fn stop_views(state: &mut State) {
    state.effects.extend(state.views.stop_slow().into_iter().map(Effect::Cancel));
}

/// Drops every answer, since the graph that they are about has been left.
pub(super) fn forget_views(state: &mut State) {
    stop_views(state);
    state.views = Views::default();
    for list in &mut state.lists {
        list.forget_rows();
    }
}
