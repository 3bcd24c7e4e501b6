//! Zooming, panning and recolouring the map, and moving the cursor on it.

use std::sync::Arc;

use super::common::cycle;
use crate::explorer::action::{Action, MapAction, Motion};
use crate::explorer::jobs::{Drawing, Drawn, Painting, Placing, Target};
use crate::explorer::keys::{self, Context};
use crate::explorer::layout::Pane;
use crate::explorer::state::State;
use crate::report::map::{Direction, Viewport};

pub(super) fn perform(state: &mut State, action: MapAction) {
    match action {
        MapAction::Toggle => {
            state.map.is_chosen = state.context() != Context::Map;
            // The node that was highlighted in a list is the one to find on the map.
            if let Some(Target::Node(node)) = state.target()
                && let Some(exploration) = state.exploration_mut()
            {
                exploration.cursor = node;
            }
            state.focus_on(Pane::Heatmap);
        }
        MapAction::Pan(_) if state.map.viewport == Viewport::default() => {
            state.refuse("The whole map is in view. + zooms in");
        }
        MapAction::Pan(direction) => pan(state, direction),
    }
}

/// Zooms in on the cursor, or out.
pub(super) fn zoom(state: &mut State, sign: isize) {
    let mut viewport = state.map.viewport.zoomed(sign as i32);
    if let Some(drawn) = state.map.drawn.as_ref().filter(|_| sign > 0 && !state.map.was_panned)
        && let Some(node) = cursor(state, drawn)
    {
        viewport = viewport.centred_on(node, &drawn.scene().plane);
    }
    state.map.viewport = viewport;
}

pub(super) fn next_colours(state: &mut State) {
    let choices = state.map_colours();
    let next = cycle(&choices, state.map_colour(), 1);
    // Back at the first, the colours follow the work in hand again.
    state.map.colours = Some(next).filter(|&next| next != choices[0]);
}

fn pan(state: &mut State, direction: Direction) {
    if let Some(drawn) = &state.map.drawn {
        state.map.viewport = state.map.viewport.panned(direction, &drawn.scene().plane);
        state.map.was_panned = true;
    }
}

/// The cursor's node among those of the map.
fn cursor(state: &State, drawn: &Drawn) -> Option<usize> {
    drawn.graph().index_of(&state.target_id()?)
}

/// Moves the cursor to the next node that way. At the edge of a zoomed map, it pans.
pub(super) fn go(state: &mut State, motion: Motion) {
    let direction = match motion {
        Motion::Column(..0) => Direction::Left,
        Motion::Column(0..) => Direction::Right,
        Motion::Row(..0) | Motion::Page(..0) => Direction::Up,
        Motion::Row(0..) | Motion::Page(0..) => Direction::Down,
        Motion::End(_) => return state.refuse("The arrows move on the map, and / finds a node"),
    };
    let Some(drawn) = state.map.drawn.clone() else { return };
    if let Motion::Page(_) = motion {
        return perform(state, MapAction::Pan(direction));
    }
    if !move_cursor(state, &drawn, Some(direction)) && state.map.viewport != Viewport::default() {
        pan(state, direction);
        // Each repeat of a held key would wait for a screenful of its own, so the repeats are dropped.
        let is_repeat = |key| keys::action(key, Context::Map) == Some(Action::Move(motion));
        while state.held.front().is_some_and(|&key| is_repeat(key)) {
            state.held.pop_front();
        }
    }
}

/// Moves the cursor to the next analysed node in `direction`, or with none to that in the middle of
/// the view. Returns whether there is such a node.
fn move_cursor(state: &mut State, drawn: &Drawn, direction: Option<Direction>) -> bool {
    let from = cursor(state, drawn);
    let Some(exploration) = state.exploration_mut() else { return false };
    let analysed = Arc::clone(&exploration.analysed);
    let in_analysed = |node: usize| analysed.graph().index_of(drawn.graph().id(node));
    let nodes = match direction {
        Some(direction) => drawn.sheet.nodes_ahead(drawn.scene(), from, direction),
        None => drawn.sheet.nodes_from_middle(drawn.scene()),
    };
    let Some(node) = nodes.into_iter().find_map(in_analysed) else { return false };
    exploration.cursor = node;
    state.map.was_panned = false;
    true
}

/// Whether the map is still to be placed, coloured or drawn.
pub(super) fn is_unsettled(state: &State) -> bool {
    let views = &state.views;
    views.is_running::<Placing>() || views.is_running::<Painting>() || views.is_running::<Drawing>()
}

/// Takes up new cells, and keeps the cursor in view. A new view is many bytes, so the map holds
/// still while another pane moves the cursor.
pub(super) fn settle(state: &mut State) {
    if let Some(drawn) = state.views.shared::<Drawing>() {
        state.map.drawn = Some(drawn.0);
    }
    let is_zoomed = state.map.viewport != Viewport::default();
    let is_current = |drawn: &Arc<Drawn>| drawn.drawing.viewport == state.map.viewport;
    let Some(drawn) = state.map.drawn.clone().filter(is_current) else { return };
    let Some(node) = cursor(state, &drawn).filter(|_| state.focus == Pane::Heatmap) else { return };
    if !state.map.is_chosen || !is_zoomed || drawn.sheet.place_of(drawn.scene(), node).is_some() {
        return;
    }
    if state.map.was_panned {
        move_cursor(state, &drawn, None);
    } else {
        state.map.viewport = state.map.viewport.centred_on(node, &drawn.scene().plane);
    }
}
