//! Keys in a dialog. One that means nothing else there closes it.

use crossterm::event::{Event, KeyEvent};
use tui_input::InputRequest;
use tui_input::backend::crossterm::to_input_request;

use super::common::cycle;
use super::{filter, lists, output, selection, settings, stopping, what_if};
use crate::explorer::action::{Action, Motion, OutputAction};
use crate::explorer::commands;
use crate::explorer::jobs::Operation;
use crate::explorer::panes;
use crate::explorer::state::{Dialog, Exit, HelpPage, Prompt, Purpose, Question, State};

pub(super) fn perform(state: &mut State, action: Action) {
    match state.dialog.take() {
        Some(Dialog::Help { page, scroll }) => in_help(state, page, scroll, action),
        Some(Dialog::Settings(form)) => settings::in_form(state, form, action),
        Some(Dialog::WhatIf { offers, row }) => what_if::in_menu(state, offers, row, action),
        Some(Dialog::Components { row }) => in_components(state, row, action),
        Some(Dialog::Prompt(prompt)) if action == Action::Open => accept(state, prompt),
        Some(Dialog::Prompt(mut prompt)) if action != Action::Back => {
            if let Action::CycleFocus(sign) = action {
                choose_another(state, &mut prompt, sign);
            }
            state.dialog = Some(Dialog::Prompt(prompt));
        }
        Some(Dialog::Prompt(prompt)) if matches!(prompt.purpose, Purpose::Search) => {
            lists::search_for(state, "");
        }
        Some(Dialog::Question(question)) => answer(state, question, action),
        Some(Dialog::Prompt(_)) | None => {}
    }
}

/// The rows that a page key moves in a dialog.
fn page(state: &State) -> usize {
    usize::from(state.areas().body.height) - 3
}

fn in_help(state: &mut State, shown: HelpPage, scroll: usize, action: Action) {
    if let Action::Move(Motion::Column(_)) = action {
        let page = if shown == HelpPage::Keys { HelpPage::Glossary } else { HelpPage::Keys };
        state.dialog = Some(Dialog::Help { page, scroll: 0 });
    } else if let Action::Move(motion) = action {
        let last = panes::help_overflow(state, shown);
        let scroll = motion.apply(scroll.min(last), last + 1, page(state));
        state.dialog = Some(Dialog::Help { page: shown, scroll });
    }
}

fn in_components(state: &mut State, row: usize, action: Action) {
    if let Action::Move(motion) = action {
        let rows =
            state.opened.as_ref().map_or(0, |it| it.network.strong_components().cyclic().len());
        state.dialog = Some(Dialog::Components { row: motion.apply(row, rows, page(state)) });
    } else if action == Action::Open {
        open_component(state, row + 1);
    } else if action == Action::Help {
        state.dialog = Some(Dialog::Help { page: HelpPage::Keys, scroll: 0 });
    }
}

fn open_component(state: &mut State, component: usize) {
    if let Some(exploration) = state.exploration() {
        if exploration.analysed.network.component_place() == Some(component) {
            return;
        }
        if state.unkept_work().is_some() {
            state.dialog = Some(Dialog::Question(Question::LeaveComponent(component)));
            return;
        }
        if exploration.needs_keeping() {
            state.say(
                "The selection is kept, and will be offered when you open its component again",
            );
        }
    }
    stopping::switch_component(state, Some(component));
}

fn answer(state: &mut State, question: Question, action: Action) {
    let is_yes = action == Action::Open;
    match question {
        Question::Quit if is_yes || action == Action::Quit => stopping::leave(state, Exit::Discard),
        Question::LeaveComponent(place) if is_yes => stopping::switch_component(state, Some(place)),
        Question::Quit | Question::LeaveComponent(_)
            if action == Action::Output(OutputAction::Export) =>
        {
            output::export_selection(state)
        }
        Question::Quit | Question::LeaveComponent(_) => {}
        Question::Overwrite(save) if is_yes => state.submit(Operation::Save(save)),
        Question::Overwrite(_) => state.say("The file is left as it was"),
    }
}

/// Gives a key that is bound to nothing to the prompt, if there is one.
pub(super) fn type_key(state: &mut State, key: KeyEvent) {
    let Some(Dialog::Prompt(prompt)) = &mut state.dialog else { return };
    let Some(request) = to_input_request(&Event::Key(key)) else { return };
    if std::mem::take(&mut prompt.untouched) && matches!(request, InputRequest::InsertChar(_)) {
        prompt.input.reset();
    }
    prompt.input.handle(request);
    prompt.problem = None;
    if let Purpose::Command(chosen) = &mut prompt.purpose {
        *chosen = 0;
    } else if let Purpose::Nodes { typed, chosen, .. } = &mut prompt.purpose {
        (*typed, *chosen) = (prompt.input.value().into(), None);
    } else if let Purpose::Search = prompt.purpose {
        let text = prompt.input.value().to_owned();
        lists::search_for(state, &text);
    }
}

/// Acts on the prompt's text. If that will not do, the prompt stays and says why.
fn accept(state: &mut State, prompt: Prompt) {
    let text = prompt.input.value().trim();
    let outcome = match &prompt.purpose {
        Purpose::Search => return lists::end_search(state),
        Purpose::Nodes { .. } => return filter::accept(state, prompt),
        Purpose::RunTo => selection::run_to(state, text),
        Purpose::Command(chosen) => run_command(state, text, *chosen),
        Purpose::Weight(source, target) => what_if::add(state, source, target, text),
        Purpose::Export(subjects, at) => output::export_as(state, text, &subjects[*at]),
        Purpose::Heatmap(window) => output::heatmap_as(state, text, *window),
        Purpose::Map(picture) => output::map_as(state, text, picture),
    };
    if let Err(problem) = outcome {
        state.dialog = Some(Dialog::Prompt(Prompt { problem: Some(problem), ..prompt }));
    }
}

/// Moves on to the next or previous of the things that a prompt offers.
fn choose_another(state: &State, prompt: &mut Prompt, sign: isize) {
    let next = |count: usize, chosen| cycle(&Vec::from_iter(0..count.max(1)), chosen, sign);
    match &mut prompt.purpose {
        Purpose::Command(chosen) => {
            *chosen = next(commands::matching(prompt.input.value()).len(), *chosen);
        }
        Purpose::Export(subjects, chosen) => {
            *chosen = next(subjects.len(), *chosen);
            // A name that was typed stays.
            if prompt.untouched {
                prompt.input = output::suggestion(state, &subjects[*chosen]).into();
            }
        }
        Purpose::Nodes { .. } => filter::choose_another(state, prompt, sign),
        Purpose::Search
        | Purpose::RunTo
        | Purpose::Weight(..)
        | Purpose::Heatmap(_)
        | Purpose::Map(_) => {}
    }
}

fn run_command(state: &mut State, text: &str, chosen: usize) -> Result<(), String> {
    let command = commands::matching(text).into_iter().nth(chosen);
    let command = command.ok_or("No action has these letters at the start of its words")?;
    if let Some(key) = command.key {
        // As a key, it waits for whatever that key would wait for.
        state.held.push_front(key.event());
    } else if let Action::List(action) = command.action {
        lists::perform(state, action);
    }
    Ok(())
}
