//! Works out what the screen needs from the state alone, and asks for what has not been asked.

use std::sync::Arc;

use super::{heatmap, lists};
use crate::api::Measure;
use crate::explorer::jobs::{
    AnyQuery, Arrangement, BackgroundJob, Baselines, ColourBy, Consequences, Drawing, Exists,
    Indices, Inspect, Keep, Painting, Placing, Query, ReadPair, Scene, Serving, Tightening,
    Unfiltered, View, Window,
};
use crate::explorer::layout::Pane;
use crate::explorer::lists::Listing;
use crate::explorer::lists::arcs::Arcs;
use crate::explorer::lists::communities::Communities;
use crate::explorer::lists::route_arcs::RouteArcs;
use crate::explorer::lists::routes::Routes;
use crate::explorer::state::{Effect, Exit, Exploration, State, Status};

/// The baselines are run to this size at first, and then to twice as far each time that the
/// selection catches up. So most picks find them ready.
const FIRST_HORIZON: usize = 8;

/// A view, with the question that the screen needs answered, or `None` if it needs none.
type Need = (View, Option<Arc<dyn AnyQuery>>);

fn need<Q: Query>(query: Option<Q>) -> Need {
    (View::of::<Q>(), query.map(|query| Arc::new(query) as _))
}

pub(super) fn request_views(state: &mut State) {
    let Some(opened) = state.opened.clone() else { return };
    // Show nothing until a new order is ready. The old picture would appear under the new labels.
    if state.exploration().is_some_and(|it| !state.views.has_asked(&it.heatmap.order)) {
        for view in [View::of::<Arrangement>(), View::of::<Window>()] {
            state.effects.extend(state.views.forget(view).map(Effect::Cancel));
        }
    }
    let mut needs = of_lists(state);
    needs.push(need(state.saving.as_ref().map(|save| Exists(save.path().into()))));
    if let Some(exploration) = state.exploration() {
        needs.extend(of_heatmap(state, exploration));
        needs.extend(of_map(state, exploration));
        needs.extend(of_rivals(state, exploration));
        needs.extend(of_other_panes(state, exploration));
    }
    let analysed = state.exploration().map(|exploration| Arc::clone(&exploration.analysed));
    let scene = Scene { opened, analysed };
    for (view, query) in needs {
        match query {
            Some(query) if state.views.has_asked(&*query) => {}
            Some(query) => {
                let ticket = state.new_ticket();
                state.views.ask(Arc::clone(&query), ticket);
                state
                    .effects
                    .push(Effect::Submit(ticket, BackgroundJob::Query(scene.clone(), query)));
            }
            None => state.effects.extend(state.views.withdraw(view).map(Effect::Cancel)),
        }
    }
}

fn shows_inspector(state: &State, exploration: &Exploration) -> bool {
    state.areas().shows(Pane::Ranking)
        && state.listing == Listing::NODES
        && exploration.inspected().is_some()
}

fn of_lists(state: &State) -> Vec<Need> {
    let is_needed = |listing: Listing| {
        let list = listing.list();
        let shows = state.listing == listing && state.areas().shows(Pane::Ranking);
        let Some(exploration) = state.exploration() else { return shows && !list.needs_analysis };
        // The inspector gives the cost of cutting each of its arcs, where that is quick to find.
        let is_for_inspector = (list.view)() == View::of::<Arcs>()
            && shows_inspector(state, exploration)
            && exploration.analysed.is_cheap();
        // Any pane can search the nodes, and several name the communities.
        shows || is_for_inspector || [Listing::NODES, Listing::COMMUNITIES].contains(&listing)
    };
    let of_list = |listing: Listing| {
        let list = listing.list();
        ((list.view)(), is_needed(listing).then(|| (list.query)(state.choices())))
    };
    let mut needs: Vec<Need> = Listing::all().map(of_list).collect();
    needs.extend([need(lists::wanted_sorting(state)), need(lists::wanted_search(state))]);
    needs
}

fn of_heatmap(state: &State, exploration: &Exploration) -> [Need; 3] {
    let shows = state.areas().shows(Pane::Heatmap) && !state.map.is_chosen;
    let window = heatmap::window(state, exploration);
    let is_ordered = state.views.answer_to(&window.order).is_some();
    // These orders start from the communities, and would look for them a second time.
    let waits_for_communities =
        matches!(window.order, Arrangement::Community | Arrangement::Cluster)
            && !state.views.has_asked(&window.order)
            && matches!(state.views.status::<Communities>(), Status::Unasked | Status::Running(_));
    let pair = ReadPair {
        row: exploration.cursor,
        column: exploration.heatmap.partner,
        with_affinity: window.content.measures().contains(&Measure::Affinity),
    };
    [
        need((shows && !waits_for_communities).then_some(window.order)),
        need((shows && is_ordered).then_some(window)),
        need((shows && pair.row != pair.column).then_some(pair)),
    ]
}

fn of_map(state: &State, exploration: &Exploration) -> [Need; 3] {
    let (views, picks, by) = (&state.views, &exploration.picks, state.map_colour());
    if !state.shows_map() {
        return [need::<Placing>(None), need::<Painting>(None), need::<Drawing>(None)];
    }
    let consequences = views
        .shared::<Consequences>()
        .filter(|_| by == ColourBy::Change && views.has_asked(&Consequences::for_picks(picks)));
    // The colours wait for whatever else is working out the same thing, and for the end of a run of picks.
    let waits = views.is_running::<Routes>()
        || views.is_running::<RouteArcs>()
        || state.is_editing()
        || (by == ColourBy::Community && views.is_running::<Communities>())
        || (by == ColourBy::Change
            && consequences.is_none()
            && !matches!(views.status::<Consequences>(), Status::Stopped | Status::Failed(_)));
    let painting = views.shared::<Placing>().filter(|_| !waits).map(|placed| Painting {
        placed,
        by,
        picks: picks.members(),
        marks: picks.marks.clone(),
        filter: picks.filter.clone(),
        consequences,
    });
    // Until there are new colours, the view still pans and zooms with the old ones.
    let earlier = state.map.drawn.as_ref().map(|drawn| drawn.drawing.painted.clone());
    let area = state.areas().inside(Pane::Heatmap);
    let drawing = views.shared::<Painting>().or(earlier).map(|painted| Drawing {
        painted,
        viewport: state.map.viewport,
        size: (area.width.into(), area.height.into()),
        ink: state.theme.map_ink(),
    });
    [need(Some(Placing)), need(painting), need(drawing)]
}

/// What the Selection pane holds the picks against.
fn of_rivals(state: &State, exploration: &Exploration) -> [Need; 3] {
    let (analysed, picks) = (&exploration.analysed, &exploration.picks);
    if picks.selection.is_none() || !state.areas().shows(Pane::Selection) {
        return [need::<Baselines>(None), need::<Unfiltered>(None), need::<Tightening>(None)];
    }
    let horizon = picks.steps().len().max(FIRST_HORIZON).next_power_of_two();
    let admitted = picks.filter.as_ref().map_or(analysed.node_count(), |it| it.count);
    let allowed = admitted - picks.excluded.iter().filter(|&&it| picks.filter_admits(it)).count();
    let baselines = Baselines {
        k: horizon.min(allowed),
        excluded: picks.excluded.clone(),
        condition: picks.condition().map(String::from),
    };
    let shows_unfiltered =
        picks.filter.is_some() && (analysed.is_cheap() || state.focus == Pane::Selection);
    let unfiltered = Unfiltered { k: horizon.min(analysed.node_count()) };
    // Where jobs take turns for memory, the tightening would hold up those that the user waits for.
    let may_tighten = exploration.has_rested
        && !state.is_editing()
        && !analysed.is_estimated()
        && state.load.memory.is_ample();
    [
        need(Some(baselines)),
        need(shows_unfiltered.then_some(unfiltered)),
        need(Tightening::of(picks).filter(|_| may_tighten)),
    ]
}

fn of_other_panes(state: &State, exploration: &Exploration) -> [Need; 6] {
    let (areas, picks) = (state.areas(), &exploration.picks);
    let is_edited = state.opened.as_ref().is_some_and(|opened| !opened.edits.is_empty());
    let has_picks = picks.selection.is_some();
    let shows_service = shows_inspector(state, exploration)
        || state.focus == Pane::Selection
        || (exploration.analysed.is_cheap() && areas.shows(Pane::Selection));
    let serving = || Serving(picks.members());
    let shows_changes =
        areas.shows(Pane::Summary) || (state.shows_map() && state.map_colour() == ColourBy::Change);
    let keeps_picks = exploration.needs_keeping() && state.exit != Some(Exit::Discard);
    let keep = Keep {
        picks: keeps_picks.then(|| Arc::clone(picks)),
        settled: exploration.settled_offer.clone(),
    };
    [
        need(exploration.inspected().map(|node| Inspect { node, filter: picks.filter.clone() })),
        need((is_edited && shows_changes).then(|| Consequences::for_picks(picks))),
        need(areas.shows(Pane::Summary).then_some(Indices)),
        need((has_picks && shows_service).then(serving)),
        need(state.completing()),
        need(Some(keep)),
    ]
}
