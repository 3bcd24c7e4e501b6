//! Works out what the screen needs from the state alone, and asks for what has not been asked.

use std::sync::Arc;

use super::{Effect, heatmap};
use crate::explorer::jobs::{Job, Lane, Query, View};
use crate::explorer::layout::Pane;
use crate::explorer::state::{Exit, Scene, State};
use crate::resistance::Measure;

/// The baselines run ahead of the selection, this far and then doubling, so that most picks find
/// them ready.
const FIRST_HORIZON: usize = 8;

pub(super) fn request_views(state: &mut State) {
    if let Some(scene) = state.scene_mut() {
        scene.owns_rescue |= scene.is_unexported();
    }
    let Some(scene) = state.scene() else { return };
    for (view, wanted) in wanted(state, scene) {
        match wanted {
            Some(query) => ask(state, query),
            None => withdraw(state, view),
        }
    }
}

fn wanted(state: &State, scene: &Scene) -> [(View, Option<Query>); 10] {
    let (areas, window) = (state.areas(), heatmap::window(state, scene));
    let (heatmap, table) = (areas.shows(Pane::Heatmap), &scene.table);
    let (row, column) = (scene.cursor, scene.heatmap.partner);
    let readout = Query::Readout { row, column, affinity: window.measure == Measure::Affinity };
    let ordered =
        scene.views.has_asked(&Query::Order(window.order)) && scene.views.order().is_some();
    let kept = scene.is_unexported() && state.exit != Some(Exit::Discard);
    [
        (View::Sort, (table.wanted != table.sorted).then_some(Query::Sort(table.wanted))),
        (View::Search, (!scene.search.is_empty()).then(|| Query::Search(scene.search.clone()))),
        (View::Exists, scene.saving.as_ref().map(|save| Query::Exists(save.path().into()))),
        (View::Inspection, scene.inspected().map(Query::Inspection)),
        (View::Order, heatmap.then_some(Query::Order(window.order))),
        (View::Picture, (heatmap && ordered).then_some(Query::Picture(window))),
        (View::Readout, (heatmap && row != column).then_some(readout)),
        (View::Baselines, baselines(scene).filter(|_| areas.shows(Pane::Selection))),
        (View::Indices, areas.shows(Pane::Summary).then_some(Query::Indices)),
        (
            View::Rescue,
            scene.owns_rescue.then(|| Query::Rescue(kept.then(|| Arc::clone(&scene.picks)))),
        ),
    ]
}

fn baselines(scene: &Scene) -> Option<Query> {
    let size = scene.picks.selection.as_ref()?.steps.len();
    let allowed = scene.study.node_count() - scene.picks.excluded.len();
    let k = size.max(FIRST_HORIZON).next_power_of_two().min(allowed);
    Some(Query::Baselines { k, excluded: scene.picks.excluded.clone() })
}

fn ask(state: &mut State, query: Query) {
    if state.scene().is_some_and(|scene| scene.views.has_asked(&query)) {
        return;
    }
    let ticket = state.new_ticket();
    let Some(scene) = state.scene_mut() else { return };
    // The old picture does not belong under the labels of a new order.
    let reordered = query.view() == View::Order;
    scene.views.ask(query.clone(), ticket);
    let job = Job::Query(Arc::clone(&scene.study), query);
    state.effects.push(Effect::Submit(ticket, job));
    if reordered {
        drop_view(state, View::Picture);
    }
}

/// A pane that is only hidden keeps a costly answer, in case it comes back to the same question.
fn withdraw(state: &mut State, view: View) {
    let costly = matches!(view, View::Order | View::Picture | View::Baselines | View::Indices);
    if !costly || state.is_running(view) {
        drop_view(state, view);
    }
}

fn drop_view(state: &mut State, view: View) {
    if state.is_running(view) {
        state.effects.push(Effect::Cancel(Lane::View(view)));
    }
    if let Some(scene) = state.scene_mut() {
        scene.views.forget(view);
    }
}
