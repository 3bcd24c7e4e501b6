//! Makes keys that are typed ahead mean what they would have meant to a patient user.
//!
//! 1. A key waits while what it acts on is being worked out, and all later keys wait behind it.
//! 2. Ctrl-C, Ctrl-Z and Ctrl-L never wait.
//! 3. Once the status line shows the wait, Esc ends it: the job stops, and the waiting keys go.
//! 4. `q` need not wait behind keys that only move.

use crossterm::event::KeyEvent;

use super::{actions, dialogs, map, notices, routes, settings};
use crate::explorer::action::{
    Action, HeatmapAction, ListAction, MapAction, Motion, OutputAction, RouteAction,
    SelectionAction,
};
use crate::explorer::jobs::{
    Arrangement, Completing, Drawing, Exists, Inspect, Keep, Operation, Search, Serving, Sorting,
};
use crate::explorer::keys::{self, Context};
use crate::explorer::lists::communities::Communities;
use crate::explorer::lists::nodes::Nodes;
use crate::explorer::state::State;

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
    if action.is_some_and(|action| needs_the_whole_graph(state, action)) {
        // The key stays, and acts once the graph is analysed.
        settings::analyse_the_whole(state);
        return true;
    }
    state.held.pop_front();
    match action {
        Some(action) => actions::perform(state, action),
        None => dialogs::type_key(state, key),
    }
    true
}

/// Whether `action` asks something that a graph with no cycle can answer, while that graph waits for
/// leave to be analysed with jumps. The routes and the map follow its real arcs all the same.
fn needs_the_whole_graph(state: &State, action: Action) -> bool {
    matches!(action, Action::Route(_) | Action::Map(MapAction::Toggle))
        && state.dialog.is_none()
        && state.exploration().is_none()
        && state.opened.as_ref().is_some_and(|opened| opened.needs_teleport())
}

/// Rule 1: whether what `action` acts on is still being worked out.
fn must_wait(state: &State, action: Action) -> bool {
    // A prompt acts on its own text. One for some nodes also needs its offers, and the marks so far.
    if state.context() == Context::Prompt {
        let is_unsettled = state.views.is_running::<Completing>()
            || (state.completing().is_some() && state.is_changing());
        return matches!(action, Action::Open | Action::CycleFocus(_)) && is_unsettled;
    }
    if is_cursor_unsettled(state) {
        return true;
    }
    match action {
        Action::Move(Motion::Column(_))
            if matches!(state.context(), Context::Ranking | Context::Table) =>
        {
            // The first pick adds a list.
            is_briefly_editing(state)
                && state.exploration().is_some_and(|it| it.picks.selection.is_none())
        }
        Action::Move(_) | Action::Open => is_list_unsettled(state),
        Action::Route(RouteAction::TurnGiveUp(_)) => {
            state.is_changing()
                || (routes::give_up(state).is_none_or(|it| it == 0.0) && is_table_unsettled(state))
        }
        Action::WhatIf | Action::Route(_) => state.is_changing() || is_list_unsettled(state),
        Action::List(ListAction::Show(_)) => is_briefly_editing(state),
        Action::List(_) => state.is_changing() || is_table_unsettled(state),
        Action::Selection(SelectionAction::Add | SelectionAction::Exclude)
        | Action::Output(OutputAction::CopyCursor)
            if matches!(state.context(), Context::Table | Context::Selection) =>
        {
            is_list_unsettled(state)
        }
        // These start from what is drawn. Only the first drawing is waited for, so that the repeats of a
        // held key make one new view, and not one each.
        Action::Heatmap(HeatmapAction::Zoom(_)) | Action::Map(MapAction::Pan(_))
            if state.shows_map() =>
        {
            state.is_changing() || (state.map.drawn.is_none() && map::is_unsettled(state))
        }
        Action::Output(OutputAction::SavePicture) if state.shows_map() => {
            state.is_changing() || state.is_editing() || map::is_unsettled(state)
        }
        Action::Settings
        | Action::Heatmap(_)
        | Action::Map(_)
        | Action::Selection(_)
        | Action::Output(_) => {
            state.is_changing()
                || (state.context() == Context::Table
                    && is_briefly(state, is_table_unsettled(state)))
        }
        // Whether there is anything to ask about depends on the exports and edits before it.
        Action::Quit => state.is_saving() || is_briefly_editing(state) || is_briefly_keeping(state),
        Action::Focus(_)
        | Action::CycleFocus(_)
        | Action::Maximise
        | Action::Commands
        | Action::Help
        | Action::Back
        | Action::Process(_) => false,
    }
}

/// Whether an answer is moments away that will move the cursor or put a question.
fn is_cursor_unsettled(state: &State) -> bool {
    let views = &state.views;
    views.is_running::<Sorting>()
        || views.is_running::<Search>()
        || views.is_running::<Exists>()
        || views.is_running::<Nodes>()
        || state.awaits(|operation| matches!(operation, Operation::OfferNext))
}

/// Whether the first pane's list is still to come.
fn is_table_unsettled(state: &State) -> bool {
    state.views.status_of((state.listing.list().view)()).job().is_some()
}

/// Whether the rows that the arrows and Enter act on are still to come.
fn is_list_unsettled(state: &State) -> bool {
    match state.context() {
        Context::Ranking | Context::Table => state.is_changing() || is_table_unsettled(state),
        Context::Inspector => {
            state.is_changing() || state.views.is_running::<Inspect>() || is_briefly_serving(state)
        }
        Context::Heatmap => {
            let has_no_order = state.views.answer::<Arrangement>().is_none();
            state.is_changing()
                || state.views.is_running::<Arrangement>()
                || (has_no_order && state.views.is_running::<Communities>())
        }
        Context::Map => {
            state.is_changing()
                || state.views.is_running::<Drawing>()
                || (state.map.drawn.is_none() && map::is_unsettled(state))
        }
        Context::Summary => state.is_opening() && state.opened.is_none(),
        Context::Selection => state.is_changing() || is_briefly_serving(state),
        // Enter may leave this component, whose selection must be kept first.
        Context::Menu => is_briefly_editing(state) || state.views.is_running::<Keep>(),
        Context::Offer | Context::Help | Context::Form | Context::Question | Context::Prompt => {
            false
        }
    }
}

/// Whether the picks, or the lists of whom they serve, are moments away.
fn is_briefly_serving(state: &State) -> bool {
    is_briefly_editing(state) || is_briefly(state, state.views.is_running::<Serving>())
}

/// Whether it is about to be known if the work could be kept.
fn is_briefly_keeping(state: &State) -> bool {
    let has_work = state.exploration().is_some_and(|it| it.needs_keeping());
    has_work && is_briefly(state, state.views.is_running::<Keep>())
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
        && !state.views.is_running::<Search>()
        && !state.views.is_running::<Exists>()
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
