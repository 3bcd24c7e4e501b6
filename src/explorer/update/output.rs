//! Taking things away: exports, pictures and the clipboard.

use std::path::PathBuf;

use super::heatmap;
use crate::explorer::action::OutputAction;
use crate::explorer::jobs::{
    Exists, MapPicture, Needs, Operation, Save, Subject, Target, Window, form_of,
};
use crate::explorer::keys::Context;
use crate::explorer::layout::Pane;
use crate::explorer::lists::Listing;
use crate::explorer::state::{Dialog, Effect, Purpose, Question, State};
use crate::report::Form;
use crate::report::text::printable;

/// The forms that the heatmap can be saved in. A name with no extension gets the first.
const HEATMAP_FORMS: &[Form] = &[Form::Png, Form::Svg, Form::Csv, Form::Npy, Form::Json];

pub(super) fn perform(state: &mut State, action: OutputAction) {
    match action {
        OutputAction::Export
            if state.context() == Context::Heatmap && !has_unexported_picks(state) =>
        {
            save_heatmap(state, "matrix.csv");
        }
        OutputAction::Export => {
            let subjects = subjects(state);
            let name = suggestion(state, &subjects[0]);
            state.prompt(Purpose::Export(subjects, 0), name);
        }
        OutputAction::Copy if will_have_picks(state) => state.submit(Operation::Copy),
        OutputAction::Copy | OutputAction::CopyCursor => copy_ids(state),
        OutputAction::SavePicture if state.map.is_chosen => {
            state.reveal(Pane::Heatmap);
            let Some(drawn) = &state.map.drawn else {
                return state.refuse("The map is not drawn yet");
            };
            let picture = MapPicture(drawn.scene().clone().into(), drawn.drawing.viewport);
            state.prompt(Purpose::Map(picture), "map.png".into());
        }
        OutputAction::SavePicture => save_heatmap(state, "heatmap.png"),
    }
}

fn save_heatmap(state: &mut State, suggestion: &str) {
    state.reveal(Pane::Heatmap);
    let Some(exploration) = state.exploration() else { return };
    let shown = heatmap::window(state, exploration);
    state.prompt(Purpose::Heatmap(shown), suggestion.into());
}

fn has_unexported_picks(state: &State) -> bool {
    will_have_picks(state)
        && (state.is_editing() || state.exploration().is_some_and(|it| it.is_unexported()))
}

fn will_have_picks(state: &State) -> bool {
    let is_picking = state.awaits(|it| matches!(it, Operation::Edit(edit) if !edit.is_of_lists()));
    state.exploration().is_some_and(|it| it.picks.selection.is_some() || is_picking)
}

/// All that can be exported. First comes a list that the user has turned to, then the selection
/// and each node's pick, then what else is on the screen.
fn subjects(state: &State) -> Vec<Subject> {
    let of_list = |listing: Listing| {
        Subject::List(listing.list(), state.choices(), state.lists[listing.0].sort.clone())
    };
    let Some((exploration, opened)) = state.exploration().zip(state.opened.as_ref()) else {
        return vec![of_list(state.listing)];
    };
    let node = exploration.inspected().unwrap_or(exploration.cursor);
    let near = Subject::Near(exploration.analysed.graph().id(node).into());
    let is_edited = !opened.edits.is_empty();

    let with_rows = state.listings().into_iter().filter(|it| (it.list().has_rows)(&opened.network));
    let mut all: Vec<_> = with_rows.map(of_list).collect();
    all.insert(1, near.clone());

    all.extend([Subject::Graph, Subject::Indices]);
    if will_have_picks(state) {
        all.insert(0, Subject::Selection);
    } else if exploration.needs_keeping() {
        // Edits and exclusions are worth a file too, but are seldom what the user has come for.
        all.push(Subject::Selection);
    }

    let is_done_with_picks = state.focus == Pane::Summary && !has_unexported_picks(state);
    let first = match state.focus {
        _ if state.context() == Context::Table => of_list(state.listing),
        _ if will_have_picks(state) && !is_done_with_picks => Subject::Selection,
        Pane::Ranking if exploration.inspected().is_some() => near,
        Pane::Ranking | Pane::Selection => of_list(Listing::NODES),
        Pane::Heatmap => of_list(Listing::COMMUNITIES),
        Pane::Summary if is_edited => of_list(Listing::WORSE_OFF),
        Pane::Summary => Subject::Indices,
    };
    let is_of_picks = |subject: &Subject| match subject {
        Subject::Selection => will_have_picks(state),
        Subject::List(list, ..) => list.needs == Needs::Picks,
        Subject::Near(_) | Subject::Graph | Subject::Indices => false,
    };
    all.sort_by_key(|subject| (subject.name() != first.name(), !is_of_picks(subject)));
    all
}

/// The name that is offered for the file.
pub(super) fn suggestion(state: &State, subject: &Subject) -> String {
    match (subject, state.exploration()) {
        (Subject::Selection, Some(exploration)) => exploration.export_path.clone(),
        (Subject::Graph, _) => "graph.gexf".into(),
        _ => format!("{}.csv", subject.name()),
    }
}

/// Offers to export the selection, whatever is on the screen.
pub(super) fn export_selection(state: &mut State) {
    let name = suggestion(state, &Subject::Selection);
    state.prompt(Purpose::Export(vec![Subject::Selection], 0), name);
}

/// Copies the id of the highlighted node, or the two of a link or of the heatmap's pair.
fn copy_ids(state: &mut State) {
    let Some(graph) = state.opened.as_ref().map(|opened| opened.network.graph()) else { return };
    let partner = state.exploration().map(|exploration| exploration.heatmap.partner);
    let ids = match (state.target(), partner) {
        (Some(Target::Node(node)), Some(partner)) if state.context() == Context::Heatmap => {
            vec![graph.id(node).to_owned(), graph.id(partner).to_owned()]
        }
        (Some(Target::Node(node)), _) => vec![graph.id(node).to_owned()],
        (Some(Target::Arc(source, target)), _) => {
            vec![graph.id(source).to_owned(), graph.id(target).to_owned()]
        }
        (Some(Target::LeftOut(id)), _) => vec![id],
        (Some(Target::LeftOutArc(source, target)), _) => vec![source, target],
        (Some(Target::Community(_)) | None, _) => {
            return state.refuse("This row has no id to copy");
        }
    };
    let ids: Vec<_> = ids.iter().map(|id| printable(id)).collect();
    state.say(format!("Sent {} to the terminal's clipboard", ids.join(" and ")));
    state.effects.push(Effect::Copy(ids.join("\t")));
}

/// Starts to export to the file that the user has named, or says what is wrong with the name.
pub(super) fn export_as(state: &mut State, name: &str, subject: &Subject) -> Result<(), String> {
    let path = path_of(name)?;
    let (forms, extensions) = subject.forms();
    let form = form_of(&path, forms).ok_or_else(|| format!("End the name in {extensions}"))?;
    if let (Subject::Selection, Some(exploration)) = (subject, state.exploration_mut()) {
        exploration.export_path = name.into();
    }
    state.saving = Some(Save::Document(path, form, subject.clone()));
    Ok(())
}

/// The same for the part of the heatmap in `window`.
pub(super) fn heatmap_as(state: &mut State, name: &str, window: Window) -> Result<(), String> {
    let path = path_of(name)?;
    let form = form_of(&path, HEATMAP_FORMS)
        .ok_or("End the name in .png or .svg, or for the numbers in .csv, .npy or .json")?;
    state.saving = Some(Save::Heatmap(path, form, window));
    Ok(())
}

/// The same for the map.
pub(super) fn map_as(state: &mut State, name: &str, picture: &MapPicture) -> Result<(), String> {
    let path = path_of(name)?;
    let form = form_of(&path, &[Form::Png, Form::Svg])
        .ok_or("End the name in .png or .svg. e exports numbers")?;
    state.saving = Some(Save::Map(path, form, picture.clone()));
    Ok(())
}

/// Goes on with the file that is being saved, once it is known whether it exists.
pub(super) fn settle(state: &mut State) {
    let question = state.saving.as_ref().map(|save| Exists(save.path().into()));
    let Some(&exists) = question.and_then(|it| state.views.answer_to(&it)) else { return };
    let Some(save) = state.saving.take() else { return };
    if !exists {
        state.submit(Operation::Save(save));
    } else if state.exit.is_none() {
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
