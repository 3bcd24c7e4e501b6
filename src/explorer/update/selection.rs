//! Changing the selection.

use crate::explorer::action::{Motion, SelectionAction};
use crate::explorer::jobs::{Edit, Operation};
use crate::explorer::state::{Purpose, State};
use crate::report::number::count;

pub(super) fn perform(state: &mut State, action: SelectionAction) {
    let Some(exploration) = state.exploration() else { return };
    let id = exploration.analysed.graph().id(exploration.cursor).to_owned();
    let edit = match action {
        SelectionAction::Step => Edit::Step,
        SelectionAction::Undo => Edit::Undo,
        SelectionAction::Redo => Edit::Redo,
        SelectionAction::Add => Edit::ToggleMember(id),
        SelectionAction::Exclude => Edit::ToggleExcluded(id),
        SelectionAction::Optimise => Edit::Optimise,
        SelectionAction::RunTo => {
            let next_ten = (exploration.picks.steps().len() / 10 + 1) * 10;
            let suggestion = next_ten.min(exploration.analysed.node_count());
            return state.prompt(Purpose::RunTo, suggestion.to_string());
        }
        SelectionAction::Restore => return restore(state),
        // Its key works only while the offer shows, which takes it.
        SelectionAction::Discard => return,
    };
    state.submit(Operation::Edit(edit));
}

pub(super) fn go(state: &mut State, motion: Motion) {
    let Some(exploration) = state.exploration_mut() else { return };
    let lists = exploration.selection_lists();
    exploration.cursor = exploration.in_selection.go(motion, &lists).unwrap_or(exploration.cursor);
}

pub(super) fn follow_cursor(state: &mut State) {
    if let Some(exploration) = state.exploration_mut()
        && exploration.picks.turn_of(exploration.cursor).is_some()
    {
        exploration.last_member = Some(exploration.cursor);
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
    state.submit(Operation::Edit(Edit::RunTo(k)));
    Ok(())
}
