//! Zooming, panning and changing what the heatmap shows.

use super::common::cycle;
use super::map;
use crate::api::Measure;
use crate::explorer::action::{HeatmapAction, Motion};
use crate::explorer::jobs::{Arrangement, Axis, Content, Window};
use crate::explorer::layout::Pane;
use crate::explorer::state::{EarlierView, Exploration, State, Zoom};
use crate::report::map::Viewport;

const CONTENTS: [Content; 4] = [
    Content::Whole(Measure::Resistance),
    Content::Halves,
    Content::Whole(Measure::Hitting),
    Content::Whole(Measure::Affinity),
];
const COMMUNITIES: (Content, Arrangement) =
    (Content::Whole(Measure::Affinity), Arrangement::Cluster);

/// The part of the matrix that the pane shows, or would if it were on the screen.
pub(super) fn window(state: &State, exploration: &Exploration) -> Window {
    let area = state.areas().inside(Pane::Heatmap);
    exploration.heatmap.geometry(area, &exploration.analysed, state.theme).window
}

pub(super) fn perform(state: &mut State, action: HeatmapAction) {
    let (focus, maximised) = (state.focus, state.maximised);
    state.reveal(Pane::Heatmap);
    if state.map.is_chosen {
        match action {
            HeatmapAction::Zoom(sign) => return map::zoom(state, sign),
            HeatmapAction::ZoomToFit => return state.map.viewport = Viewport::default(),
            HeatmapAction::CycleMeasure => return map::next_colours(state),
            HeatmapAction::CycleOrder | HeatmapAction::Communities | HeatmapAction::Transpose => {
                state.map.is_chosen = false
            }
        }
    }
    let (area, theme) = (state.areas().inside(Pane::Heatmap), state.theme);
    let Some(exploration) = state.exploration_mut() else { return };
    let heatmap = &mut exploration.heatmap;
    match action {
        HeatmapAction::Zoom(sign) => {
            heatmap.zoom = heatmap.zoomed(sign, area, &exploration.analysed, theme);
            pan(state, true);
        }
        HeatmapAction::ZoomToFit => heatmap.zoom = Zoom::Fit,
        HeatmapAction::CycleMeasure => heatmap.content = cycle(&CONTENTS, heatmap.content, 1),
        HeatmapAction::CycleOrder => {
            let mut orders = vec![
                Arrangement::Rank,
                Arrangement::Community,
                Arrangement::Cluster,
                Arrangement::Id,
            ];
            orders.extend(exploration.grouping.map(Arrangement::Column));
            heatmap.order = cycle(&orders, heatmap.order, 1);
        }
        HeatmapAction::Communities => {
            let shows_them =
                focus == Pane::Heatmap && (heatmap.content, heatmap.order) == COMMUNITIES;
            if let Some(earlier) = heatmap.before_communities.take().filter(|_| shows_them) {
                (heatmap.content, heatmap.order, heatmap.zoom) = earlier.heatmap;
                (state.focus, state.maximised) = (earlier.focus, earlier.maximised);
            } else {
                let shown = (heatmap.content, heatmap.order, heatmap.zoom);
                heatmap.before_communities = Some(EarlierView { heatmap: shown, focus, maximised });
                ((heatmap.content, heatmap.order), heatmap.zoom) = (COMMUNITIES, Zoom::Fit);
                (state.focus, state.maximised) = (Pane::Heatmap, true);
                state.say("c goes back, and p saves the picture");
            }
        }
        HeatmapAction::Transpose => std::mem::swap(&mut exploration.cursor, &mut heatmap.partner),
    }
}

/// Moves the cursor by cells, however many nodes a cell holds.
pub(super) fn go(state: &mut State, motion: Motion) {
    let Some(shown) = state.exploration().map(|exploration| window(state, exploration)) else {
        return;
    };
    let Some(order) = state.views.answer_to(&shown.order).cloned() else { return };
    let Some(exploration) = state.exploration_mut() else { return };
    let last = order.items.len() - 1;
    let by_cells = |node: usize, axis: Axis, cells: isize| {
        let bin = axis.bin_of(order.place[node]).unwrap_or(0) as isize + cells;
        order.items[axis.first_of(bin).min(last)]
    };
    match motion {
        Motion::Column(sign) => {
            exploration.heatmap.partner =
                by_cells(exploration.heatmap.partner, shown.columns, sign);
        }
        Motion::Row(sign) => exploration.cursor = by_cells(exploration.cursor, shown.rows, sign),
        Motion::Page(sign) => {
            let cells = shown.rows.bins.div_ceil(4) as isize;
            exploration.cursor = by_cells(exploration.cursor, shown.rows, sign * cells);
        }
        Motion::End(sign) => exploration.cursor = order.items[if sign < 0 { 0 } else { last }],
    }
}

/// A new picture is many bytes, so the heatmap holds still while another pane moves the cursor.
pub(super) fn follow_cursor(state: &mut State) {
    if state.focus == Pane::Heatmap && !state.map.is_chosen {
        pan(state, false);
    }
}

/// Centres each axis on the cursor: always, or in one jump when the cursor has left it.
fn pan(state: &mut State, always: bool) {
    let Some(shown) = state.exploration().map(|exploration| window(state, exploration)) else {
        return;
    };
    let Some(order) = state.views.answer_to(&shown.order).cloned() else { return };
    let Some(exploration) = state.exploration_mut() else { return };
    let start = |axis: Axis, node: usize| match order.place[node] {
        place if always || axis.bin_of(place).is_none() => place.saturating_sub(axis.span / 2),
        _ => axis.start,
    };
    exploration.heatmap.corner =
        (start(shown.rows, exploration.cursor), start(shown.columns, exploration.heatmap.partner));
}
