//! Changing the selection.

use super::filter;
use crate::explorer::action::{Motion, SelectionAction};
use crate::explorer::jobs::{Edit, Operation, Target};
use crate::explorer::layout::Pane;
use crate::explorer::state::{Purpose, State};
use crate::report::number::count;

pub(super) fn perform(state: &mut State, action: SelectionAction) {
    let Some(exploration) = state.exploration() else { return };

    let edit = match action {
        SelectionAction::Step => Edit::Step,
        SelectionAction::Undo => Edit::Undo,
        SelectionAction::Redo => Edit::Redo,
        SelectionAction::Add => return edit_node(state, Edit::ToggleMember),
        SelectionAction::Exclude => return edit_node(state, Edit::ToggleExcluded),
        SelectionAction::Optimise => Edit::Optimise,
        SelectionAction::RunTo => {
            let size = exploration.picks.steps().len();
            let next_ten = ((size / 10 + 1) * 10).min(exploration.analysed.node_count());
            // Picks that no one rule made are likely to be from before a change of settings or filter.
            let suggestion = if exploration.picks.strategy().is_none() { size } else { next_ten };
            return state.prompt(Purpose::RunTo, suggestion.to_string());
        }
        SelectionAction::Filter => return filter::open(state),
        SelectionAction::Restore => return restore(state),
        // Its key works only while the offer shows, which takes it.
        SelectionAction::Discard => return,
    };
    if edit == Edit::Step {
        follow_newest_pick(state);
    }
    state.submit(Operation::Edit(edit));
}

/// If the list of picks has the focus, its highlight goes to the last row, wherever that comes to be.
fn follow_newest_pick(state: &mut State) {
    if state.focus == Pane::Selection
        && let Some(exploration) = state.exploration_mut().filter(|it| it.in_selection.list == 0)
    {
        exploration.in_selection.row = Some(usize::MAX);
    }
}

/// Makes an edit to the highlighted node, which `edit` takes by its id.
fn edit_node(state: &mut State, edit: fn(String) -> Edit) {
    if let Some((node, exploration)) = state.target_node().zip(state.exploration()) {
        let id = exploration.analysed.graph().id(node).to_owned();
        state.submit(Operation::Edit(edit(id)));
    }
}

pub(super) fn go(state: &mut State, motion: Motion) {
    let Some(exploration) = state.exploration() else { return };
    let Some((mut cursor, _)) = exploration.selection_highlight(&state.views) else { return };
    let node = cursor.go(motion, &exploration.selection_lists(&state.views));
    if let Some((node, exploration)) = node.zip(state.exploration_mut()) {
        exploration.in_selection = cursor;
        exploration.cursor = node;
    }
}

/// Remembers the last member that was highlighted, whose nodes the Selection pane lists.
pub(super) fn follow_cursor(state: &mut State) {
    if let Some(Target::Node(node)) = state.target()
        && let Some(exploration) = state.exploration_mut()
        && exploration.picks.turn_of(node).is_some()
    {
        exploration.last_member = Some(node);
    }
}

pub(super) fn restore(state: &mut State) {
    match state.exploration().and_then(|exploration| exploration.offer.clone()) {
        Some(offer) => state.submit(Operation::Restore(Box::new(offer))),
        None => state.refuse("No selection was kept from an earlier run on this graph"),
    }
}

/// Runs greedy to the size in `text`, or says what is wrong with that.
pub(super) fn run_to(state: &mut State, text: &str) -> Result<(), String> {
    let most = state.exploration().map_or(0, |exploration| exploration.analysed.node_count());
    let k = text.parse().ok().filter(|k| (1..=most).contains(k));
    let k = k.ok_or_else(|| format!("Give a whole number from 1 to {}", count(most)))?;
    follow_newest_pick(state);
    state.submit(Operation::Edit(Edit::RunTo(k)));
    Ok(())
}
