//! Walking from node to node in the inspector.

use crate::explorer::action::Motion;
use crate::explorer::keys::Context;
use crate::explorer::layout::Pane;
use crate::explorer::lists::Listing;
use crate::explorer::state::{ListCursor, State};

/// Opens the inspector on `node`. If it shows that node already, it goes on to the most alike.
pub(super) fn inspect(state: &mut State, mut node: usize) {
    let Some(exploration) = state.exploration() else { return };
    if state.context() == Context::Inspector && exploration.inspected() == Some(node) {
        node = exploration.inspector_lists(&state.views)[0].first().copied().unwrap_or(node);
    }
    if exploration.inspected().is_none() {
        state.inspected_from =
            if state.focus == Pane::Ranking { state.listing } else { Listing::NODES };
    }
    state.focus = Pane::Ranking;
    state.listing = Listing::NODES;
    let Some(exploration) = state.exploration_mut() else { return };
    exploration.cursor = node;
    if exploration.inspected() != Some(node) {
        exploration.trail.push(node);
    }
    exploration.in_inspector = ListCursor::default();
}

pub(super) fn go(state: &mut State, motion: Motion) {
    let Some(lists) = state.exploration().map(|it| it.inspector_lists(&state.views)) else {
        return;
    };
    if let Some(exploration) = state.exploration_mut()
        && let Some(node) = exploration.in_inspector.go(motion, &lists)
    {
        exploration.cursor = node;
    }
}

/// Goes back to the node that was inspected before this one, or to the list.
pub(super) fn go_back(state: &mut State) {
    let Some(exploration) = state.exploration_mut() else { return };
    let left = exploration.trail.pop();
    exploration.cursor = exploration.inspected().or(left).unwrap_or(exploration.cursor);
    exploration.in_inspector = ListCursor::default();
    if exploration.inspected().is_none() {
        state.listing = state.inspected_from;
    }
}
