//! `update(state, event) → effects`: all that the explorer does, with no input, output or waiting.

mod actions;
mod common;
mod dialogs;
mod filter;
mod heatmap;
mod inspector;
mod lists;
mod map;
mod messages;
mod notices;
mod output;

mod requests;
mod routes;
mod selection;
mod settings;
mod stopping;
mod typeahead;
mod what_if;

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Size;

use super::jobs::{Activity, Message, Operation, Ticket};
use super::keys::Context;
use super::state::{Effect, Exit, State};

/// Something that happened.
pub(super) enum Event {
    Start,
    Key(KeyEvent),
    Paste(String),
    Resize(Size),
    Job(Ticket, Message),
    /// Comes ten times a second while there is work, with the job that is worth showing.
    Tick(Option<Activity>),
    /// Comes once the user has paused, if there is work that waits for that.
    Rested,
    Suspend,
    CannotSuspend,
    Exit(Exit),
}

pub(super) fn update(state: &mut State, event: Event) -> Vec<Effect> {
    match event {
        Event::Start => state.submit(Operation::Load(Box::new(state.load.clone()))),
        Event::Key(key) => typeahead::press(state, key),
        Event::Paste(text) => paste(state, &text),
        Event::Resize(size) => {
            state.size = size;
            state.effects.push(Effect::Repaint);
        }
        Event::Job(ticket, message) => messages::receive(state, ticket, message),
        Event::Tick(activity) => state.activity = activity,
        Event::Rested => {
            if let Some(exploration) = state.exploration_mut() {
                exploration.has_rested = true;
            }
        }
        Event::Suspend => state.effects.push(Effect::Suspend),
        Event::CannotSuspend => state.refuse("There is no shell to return to; q quits"),
        Event::Exit(exit) => stopping::leave(state, exit),
    }
    settle(state);
    while typeahead::release_one(state) {
        settle(state);
    }
    std::mem::take(&mut state.effects)
}

/// Takes up the answers that have come, scrolls the panes to the cursor, and asks for whatever they
/// now need.
fn settle(state: &mut State) {
    lists::settle(state);
    output::settle(state);
    selection::follow_cursor(state);
    heatmap::follow_cursor(state);
    map::settle(state);
    requests::request_views(state);
    if !state.is_busy() {
        state.activity = None;
        prepare_selection(state);
    }
}

/// This waits for the first idle moment, since it would take the cores from the first heatmap.
fn prepare_selection(state: &mut State) {
    if state
        .exploration_mut()
        .is_some_and(|exploration| !std::mem::replace(&mut exploration.prepared, true))
    {
        state.submit(Operation::Prepare);
    }
}

/// Pasted text is never taken for commands.
fn paste(state: &mut State, text: &str) {
    const LONGEST: usize = 4096;
    if state.context() == Context::Prompt {
        let characters = text.chars().filter(|character| !character.is_control()).take(LONGEST);
        characters.for_each(|character| dialogs::type_key(state, KeyCode::Char(character).into()));
    }
}
