//! Taking things away: exports, pictures and the clipboard.

use std::path::PathBuf;

use super::heatmap;
use crate::explorer::action::OutputAction;
use crate::explorer::jobs::{Operation, Save, Subject, Window, picture_form};
use crate::explorer::layout::{Listing, Pane};
use crate::explorer::state::{Dialog, Effect, Prompt, Purpose, Question, State};
use crate::report::text::printable;

pub(super) fn perform(state: &mut State, action: OutputAction) {
    match action {
        OutputAction::Export => {
            let subjects = subjects(state);
            let name = suggestion(state, &subjects[0]);
            state.prompt(Purpose::Export(subjects, 0), name);
        }
        OutputAction::Copy if will_have_picks(state) => state.submit(Operation::Copy),
        OutputAction::Copy | OutputAction::CopyCursor => copy_cursor(state),
        OutputAction::SavePicture => {
            state.reveal(Pane::Heatmap);
            let Some(exploration) = state.exploration() else { return };
            let shown = heatmap::window(state, exploration);
            state.prompt(Purpose::Picture(shown), "heatmap.png".into());
        }
    }
}

fn will_have_picks(state: &State) -> bool {
    let is_picking = state.awaits(|it| matches!(it, Operation::Edit(_)));
    state.exploration().is_some_and(|it| it.picks.selection.is_some() || is_picking)
}

/// All that can be exported. First comes a list that the user has turned to, then the selection,
/// then what else is on the screen.
fn subjects(state: &State) -> Vec<Subject> {
    let Some((exploration, opened)) = state.exploration().zip(state.opened.as_ref()) else {
        return vec![Subject::Ends];
    };
    let node = exploration.inspected().unwrap_or(exploration.cursor);
    let alike = Subject::Alike(exploration.analysed.graph().id(node).into());
    let mut all = vec![
        Subject::Selection,
        Subject::Ranking,
        alike.clone(),
        Subject::Communities,
        Subject::Links,
    ];
    all.retain(|it| *it != Subject::Selection || will_have_picks(state));
    all.extend((!opened.edits.is_empty()).then_some(Subject::WhatIf));
    all.extend((opened.network.component_count() > 1).then_some(Subject::Ends));
    all.push(Subject::Graph);
    // Edits and exclusions are worth a file too, but are seldom what the user has come for.
    if exploration.needs_keeping() && !all.contains(&Subject::Selection) {
        all.push(Subject::Selection);
    }
    let first = match (state.focus, state.listing) {
        (Pane::Ranking, Listing::Communities) => Subject::Communities,
        (Pane::Ranking, Listing::Links) => Subject::Links,
        (Pane::Ranking, Listing::Ends) => Subject::Ends,
        _ if will_have_picks(state) => Subject::Selection,
        (Pane::Ranking, Listing::Nodes) if exploration.inspected().is_some() => alike,
        (Pane::Ranking, Listing::Nodes) | (Pane::Selection, _) => Subject::Ranking,
        (Pane::Heatmap, _) => Subject::Communities,
        (Pane::Summary, _) => Subject::WhatIf,
    };
    all.sort_by_key(|subject| *subject != first);
    all
}

fn suggestion(state: &State, subject: &Subject) -> String {
    match state.exploration() {
        Some(exploration) if *subject == Subject::Selection => exploration.export_path.clone(),
        Some(_) if *subject == Subject::Graph => "graph.gexf".into(),
        Some(_) | None => format!("{}.csv", subject.name()),
    }
}

/// Turns an export's prompt to its next or previous subject. A name that was typed stays.
pub(super) fn choose_another(state: &State, prompt: &mut Prompt, sign: isize) {
    let Purpose::Export(subjects, at) = &mut prompt.purpose else { return };
    *at = (*at as isize + sign).rem_euclid(subjects.len() as isize) as usize;
    if prompt.untouched {
        prompt.input = suggestion(state, &subjects[*at]).into();
    }
}

/// Offers to export the selection, whatever is on the screen.
pub(super) fn export_selection(state: &mut State) {
    let name = suggestion(state, &Subject::Selection);
    state.prompt(Purpose::Export(vec![Subject::Selection], 0), name);
}

fn copy_cursor(state: &mut State) {
    let Some(exploration) = state.exploration() else { return };
    let partner = (state.focus == Pane::Heatmap).then_some(exploration.heatmap.partner);
    let nodes = [exploration.cursor].into_iter().chain(partner);
    let ids: Vec<_> = nodes.map(|it| printable(exploration.analysed.graph().id(it))).collect();
    let text = ids.join("\t");
    state.say(format!("Sent {} to the terminal's clipboard", ids.join(" and ")));
    state.effects.push(Effect::Copy(text));
}

/// Starts to export to the file that the user has named, or says what is wrong with the name.
pub(super) fn export_as(state: &mut State, name: &str, subject: &Subject) -> Result<(), String> {
    let path = path_of(name)?;
    let form = subject
        .form_of(&path)
        .ok_or_else(|| format!("End the name in {}", subject.extensions()))?;
    let save = Save::Document(path, form, subject.clone());
    let Some(exploration) = state.exploration_mut() else {
        state.submit(Operation::SaveIfNew(save));
        return Ok(());
    };
    if *subject == Subject::Selection {
        exploration.export_path = name.into();
    }
    exploration.saving = Some(save);
    Ok(())
}

/// The same for a picture of `window`.
pub(super) fn picture_as(state: &mut State, name: &str, window: Window) -> Result<(), String> {
    let path = path_of(name)?;
    picture_form(&path).ok_or("End the name in .png or .svg")?;
    if let Some(exploration) = state.exploration_mut() {
        exploration.saving = Some(Save::Picture(path, window));
    }
    Ok(())
}

/// Goes on with the file that waited for word on whether it `exists`.
pub(super) fn save_or_ask(state: &mut State, exists: bool) {
    let Some(save) = state.exploration_mut().and_then(|it| it.saving.take()) else { return };
    if exists { ask_to_overwrite(state, save) } else { state.submit(Operation::Save(save)) }
}

pub(super) fn ask_to_overwrite(state: &mut State, save: Save) {
    if state.exit.is_none() {
        state.dialog = Some(Dialog::Question(Question::Overwrite(save)));
    } else {
        state.unwritten.push(save.path().into());
    }
}

/// No shell has seen this name, so `~/` is ours to expand.
fn path_of(name: &str) -> Result<PathBuf, &'static str> {
    if name.is_empty() {
        return Err("Give the file a name");
    }
    let in_home = name.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
    Ok(in_home.unwrap_or_else(|| name.into()))
}
