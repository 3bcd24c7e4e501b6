//! Hands each action to the part that does it, and moves between and within the panes.

use super::common::cycle;
use super::{
    dialogs, heatmap, inspector, lists, map, output, routes, selection, settings, stopping, what_if,
};
use crate::api::Source;
use crate::explorer::action::{Action, Motion, OutputAction, ProcessAction};
use crate::explorer::jobs::{Operation, Target};
use crate::explorer::keys::Context;
use crate::explorer::layout::{self, Pane};
use crate::explorer::panes;
use crate::explorer::state::{Dialog, Effect, Exit, HelpPage, Purpose, Readiness, State};

pub(super) fn perform(state: &mut State, action: Action) {
    match action {
        Action::Process(ProcessAction::Interrupt) => stopping::leave(state, Exit::Quit),
        Action::Process(ProcessAction::Suspend) => state.effects.push(Effect::Suspend),
        Action::Process(ProcessAction::Repaint) => state.effects.push(Effect::Repaint),
        _ if state.dialog.is_some() => dialogs::perform(state, action),
        Action::Focus(pane) => state.focus_on(pane),
        Action::CycleFocus(sign) => state.focus_on(cycle(Pane::ALL, state.focus, sign)),
        Action::Maximise if layout::is_roomy(state.size) => state.maximised = !state.maximised,
        Action::Maximise => state.say("All four panes show in a window of 120×32 or more"),
        Action::Move(motion) => go(state, motion),
        Action::Open => open(state),
        Action::Help => state.dialog = Some(Dialog::Help { page: HelpPage::Keys, scroll: 0 }),
        Action::Back => stopping::back(state),
        Action::Quit => stopping::quit(state),
        Action::Settings => settings::open(state),
        Action::Commands => state.prompt(Purpose::Command(0), String::new()),
        // A list may have rows although the graph is not analysed.
        Action::List(action) => lists::perform(state, action),
        Action::Output(action @ (OutputAction::Export | OutputAction::CopyCursor))
            if state.list().rows.is_some() =>
        {
            output::perform(state, action)
        }
        _ if state.exploration().is_none()
            && state.opened.as_ref().is_some_and(|it| it.needs_teleport()) =>
        {
            state.refuse("No graph has been analysed. Enter analyses every node");
        }
        _ if state.exploration().is_none() => state.refuse("No graph has been analysed"),
        Action::WhatIf => what_if::open(state),
        Action::Route(action) => routes::perform(state, action),

        Action::Heatmap(action) => heatmap::perform(state, action),
        Action::Map(action) => map::perform(state, action),
        Action::Selection(action) => selection::perform(state, action),
        Action::Output(action) => output::perform(state, action),
    }
}

fn go(state: &mut State, motion: Motion) {
    let area = state.areas().inside(state.focus);
    let page = usize::from(area.height) - 1;
    match state.focus {
        Pane::Ranking if state.context() == Context::Inspector => inspector::go(state, motion),
        Pane::Ranking => lists::go(state, motion),
        Pane::Heatmap if state.map.is_chosen => map::go(state, motion),
        Pane::Heatmap => heatmap::go(state, motion),
        Pane::Summary => {
            let last = panes::summary_overflow(state, area);
            state.summary_scroll = motion.apply(state.summary_scroll.min(last), last + 1, page);
        }
        Pane::Selection => selection::go(state, motion),
    }
}

fn open(state: &mut State) {
    match &state.opened {
        Some(opened)
            if state.focus == Pane::Summary
                && !opened.network.strong_components().cyclic().is_empty() =>
        {
            let row = opened.network.component_place().map_or(0, |place| place - 1);
            state.dialog = Some(Dialog::Components { row });
        }
        Some(_) if state.context() == Context::Table || state.exploration().is_some() => {
            open_row(state)
        }
        Some(opened) if opened.needs_teleport() => settings::analyse_the_whole(state),
        // The opening was stopped, and Enter tries again.
        Some(_) => stopping::switch_component(state, None),
        // What is left in the pipe would be read as a smaller graph.
        None if state.load.source == Source::Stdin => {
            state.refuse("A pipe cannot be read twice; quit and start again");
        }
        None => {
            state.readiness = Readiness::Opening;
            state.submit(Operation::Load(Box::new(state.load.clone())));
        }
    }
}

/// Goes into the highlighted row.
fn open_row(state: &mut State) {
    match state.target() {
        _ if state.exploration().is_none() => state.refuse("No graph has been analysed"),
        Some(Target::Community(number)) => lists::list_community(state, number),
        Some(Target::Arc(source, _)) => inspector::inspect(state, source),
        Some(Target::Node(_) | Target::LeftOut(_) | Target::LeftOutArc(..)) | None => {
            if let Some(node) = state.target_node() {
                inspector::inspect(state, node);
            }
        }
    }
}
