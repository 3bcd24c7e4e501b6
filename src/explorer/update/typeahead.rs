//! Makes keys that are typed ahead mean what they would have meant to a patient user.
//!
//! 1. A key waits while what it acts on is being worked out, and all later keys wait behind it.
//! 2. Ctrl-C, Ctrl-Z and Ctrl-L never wait.
//! 3. Once the status line shows the wait, Esc ends it: the job stops, and the waiting keys go.
//! 4. `q` need not wait behind keys that only move.

use crossterm::event::KeyEvent;

use super::{actions, dialogs, notices};
use crate::explorer::action::{Action, Motion, RankingAction};
use crate::explorer::jobs::{Operation, View};
use crate::explorer::keys::{self, Context};
use crate::explorer::layout::Listing;
use crate::explorer::state::{Ends, State};

/// Puts a key at the end of the queue, unless one of the rules lets it pass.
pub(super) fn press(state: &mut State, key: KeyEvent) {
    if state.exit.is_some() {
        return;
    }
    state.message = None;
    let action = keys::action(key, state.context());
    if notices::answer(state, key, action) {
        return;
    }
    match action {
        Some(action @ Action::Process(_)) => actions::perform(state, action),
        Some(Action::Back) if shows_the_wait(state) => end_the_wait(state),
        Some(Action::Quit) if only_moves_wait(state) && !must_wait(state, Action::Quit) => {
            state.held.clear();
            actions::perform(state, Action::Quit);
        }
        Some(_) | None => state.held.push_back(key),
    }
}

/// Acts on the oldest key, if there is one and it need not wait.
pub(super) fn release_one(state: &mut State) -> bool {
    let Some(&key) = state.held.front() else { return false };
    let action = keys::action(key, state.context());
    if action.is_some_and(|action| must_wait(state, action)) {
        return false;
    }
    state.held.pop_front();
    match action {
        Some(action) => actions::perform(state, action),
        None => dialogs::type_key(state, key),
    }
    true
}

/// Rule 1: whether what `action` acts on is still being worked out.
fn must_wait(state: &State, action: Action) -> bool {
    // A prompt acts on its own text.
    if state.context() == Context::Prompt {
        return false;
    }
    if is_cursor_unsettled(state) {
        return true;
    }
    match action {
        Action::Move(Motion::Column(_))
            if matches!(state.context(), Context::Ranking | Context::Table) =>
        {
            false
        }
        Action::Move(_) | Action::Open => is_list_unsettled(state),
        Action::WhatIf => state.is_changing() || is_list_unsettled(state),
        Action::Ranking(RankingAction::Search) if state.context() == Context::Table => {
            is_list_unsettled(state)
        }
        Action::Settings
        | Action::Ranking(_)
        | Action::Heatmap(_)
        | Action::Selection(_)
        | Action::Output(_) => {
            state.is_changing()
                || (state.context() == Context::Table
                    && is_briefly(state, is_list_unsettled(state)))
        }
        // Whether there is anything to ask about depends on the exports and edits before it.
        Action::Quit => state.is_saving() || is_briefly_editing(state) || is_briefly_keeping(state),
        Action::Focus(_)
        | Action::CycleFocus(_)
        | Action::Maximise
        | Action::Help
        | Action::Back
        | Action::Process(_) => false,
    }
}

/// Whether an answer is moments away that will move the cursor or put a question.
fn is_cursor_unsettled(state: &State) -> bool {
    [View::Sort, View::Search, View::Exists].into_iter().any(|view| state.is_running(view))
        || state
            .awaits(|operation| matches!(operation, Operation::OfferNext | Operation::SaveIfNew(_)))
}

/// Whether the rows that the arrows and Enter act on are still to come.
fn is_list_unsettled(state: &State) -> bool {
    match state.context() {
        Context::Ranking => state.is_changing(),
        Context::Table => match state.listing {
            Listing::Nodes => state.is_changing(),
            Listing::Communities => state.is_changing() || state.is_running(View::Communities),
            Listing::Links => state.is_changing() || state.is_running(View::Links),
            Listing::Ends => state.is_changing() || matches!(state.ends, Ends::Asked),
        },
        Context::Inspector => {
            state.is_changing() || state.is_running(View::Inspection) || is_briefly_serving(state)
        }
        Context::Heatmap => {
            let has_no_order = state.exploration().is_some_and(|it| it.views.order().is_none());
            state.is_changing()
                || state.is_running(View::Order)
                || (has_no_order && state.is_running(View::Communities))
        }
        Context::Summary => state.is_opening() && state.opened.is_none(),
        Context::Selection => state.is_changing() || is_briefly_serving(state),
        // Enter may leave this component, whose selection must be kept first.
        Context::Menu => is_briefly_editing(state) || state.is_running(View::Keep),
        Context::Offer | Context::Help | Context::Form | Context::Question | Context::Prompt => {
            false
        }
    }
}

/// Whether the picks, or the lists of whom they serve, are moments away.
fn is_briefly_serving(state: &State) -> bool {
    is_briefly_editing(state) || is_briefly(state, state.is_running(View::Service))
}

/// Whether it is about to be known if the work could be kept.
fn is_briefly_keeping(state: &State) -> bool {
    let has_work = state.exploration().is_some_and(|it| it.needs_keeping());
    has_work && is_briefly(state, state.is_running(View::Keep))
}

/// Whether work that `is_going_on` has yet to show in the status line.
fn is_briefly(state: &State, is_going_on: bool) -> bool {
    is_going_on && state.activity.is_none()
}

/// An edit that runs long enough to show in the status line holds up no key.
fn is_briefly_editing(state: &State) -> bool {
    state.exploration().is_some() && is_briefly(state, state.is_editing())
}

/// Rule 3: whether the status line says that keys are waiting for a job, and that Esc stops it.
fn shows_the_wait(state: &State) -> bool {
    !state.held.is_empty()
        && state.activity.is_some()
        && !state.is_running(View::Search)
        && !state.is_running(View::Exists)
}

fn end_the_wait(state: &mut State) {
    state.held.clear();
    actions::perform(state, Action::Back);
    state.refuse("Stopped, and dropped the keys that were waiting");
}

/// Rule 4. After any other key, a `q` might be a letter for a prompt, or follow an export.
fn only_moves_wait(state: &State) -> bool {
    let only_moves = |&key: &KeyEvent| {
        let action = keys::action(key, state.context());
        matches!(action, Some(Action::Move(_) | Action::Focus(_) | Action::CycleFocus(_)))
    };
    state.held.iter().all(only_moves)
}
