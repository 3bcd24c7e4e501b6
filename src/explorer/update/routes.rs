//! Marking where routes start and end, and turning the chance that a walk gives up.

use super::lists;
use crate::explorer::action::RouteAction;
use crate::explorer::jobs::{Edit, Operation, Role, Target, Trips, name_for_mark};
use crate::explorer::lists::Listing;
use crate::explorer::lists::route_arcs::RouteArcs;
use crate::explorer::lists::routes::Routes;
use crate::explorer::state::{Effect, ListState, Purpose, State};
use crate::report::saved::RouteMarks;

/// The chances of giving up that the keys step through. Each about doubles the last, until walks
/// keep to the very shortest routes.
const GIVE_UP: [f64; 16] =
    [0.0, 1e-5, 1e-4, 2e-4, 5e-4, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 0.9, 0.99];

pub(super) fn perform(state: &mut State, action: RouteAction) {
    match action {
        RouteAction::MarkFrom => ask_for(state, Role::From, highlighted(state)),
        RouteAction::MarkTo => ask_for(state, Role::To, highlighted(state)),
        RouteAction::TurnGiveUp(sign) => turn_give_up(state, sign),
    }
}

/// The name of the highlighted node, or the condition for the highlighted community.
fn highlighted(state: &State) -> Option<String> {
    let network = &state.opened.as_ref()?.network;
    match state.target()? {
        Target::Node(node) => Some(name_for_mark(network.whole(), network.graph().id(node))),
        Target::LeftOut(id) => Some(name_for_mark(network.whole(), &id)),
        Target::Community(number) => Some(format!("{}={}", crate::graph::COMMUNITY, number + 1)),
        Target::Arc(..) | Target::LeftOutArc(..) => None,
    }
}

fn ask_for(state: &mut State, role: Role, suggestion: Option<String>) {
    state.prompt(
        Purpose::Nodes { role, typed: String::new(), chosen: None },
        suggestion.unwrap_or_default(),
    );
}

/// Sets one mark, or takes it away. After where from, or if the other is missing, this asks for the other.
pub(super) fn mark(state: &mut State, role: Role, nodes: Option<String>) {
    let Some(RouteMarks { from, to, .. }) = state.marks() else { return };
    let (other, its_nodes) =
        if role == Role::From { (Role::To, to.clone()) } else { (Role::From, from.clone()) };
    let asks_for_other = nodes.is_some() && (other == Role::To || its_nodes.is_none());
    // A mark that is set again changes nothing, but still leads to the routes.
    if nodes.is_some() && from.is_some() && to.is_some() {
        show_routes(state);
    }
    state.submit(Operation::Edit(if role == Role::From {
        Edit::MarkFrom(nodes)
    } else {
        Edit::MarkTo(nodes)
    }));
    if asks_for_other {
        ask_for(state, other, its_nodes);
    }
}

/// Drops the trips between the `earlier` marks, and turns to the routes if there are new ones.
pub(super) fn follow_marks(state: &mut State, earlier: &RouteMarks) {
    let Some(marks) = state.marks().filter(|&marks| marks != earlier) else { return };
    let (has_ends, has_same_ends) = (marks.ends().is_some(), marks.ends() == earlier.ends());
    for listing in Listing::all().filter(|it| it.is_of_routes()) {
        state.effects.extend(state.views.forget((listing.list().view)()).map(Effect::Cancel));
        if has_same_ends {
            state.lists[listing.0].forget_rows();
        } else {
            state.lists[listing.0] = ListState::default();
        }
    }
    if has_ends {
        show_routes(state);
    }
}

fn show_routes(state: &mut State) {
    state.leave_inspector();
    let listing = if state.listing.is_of_routes() { state.listing } else { Listing::ROUTES };
    lists::show(state, listing);
}

/// The chance of giving up that the user has set, or else the one that was chosen for these trips.
pub(super) fn give_up(state: &State) -> Option<f64> {
    state.marks()?.give_up.or(trips(state).map(|trips| trips.outline.give_up))
}

fn trips(state: &State) -> Option<&Trips> {
    let of_nodes = state.views.answer::<Routes>().map(|table| &*table.trips);
    of_nodes.or(state.views.answer::<RouteArcs>().map(|table| &*table.trips))
}

fn turn_give_up(state: &mut State, sign: isize) {
    let Some(now) = give_up(state) else {
        return state
            .refuse("There are no routes to change. F and T mark where they start and end");
    };
    let next = if sign > 0 {
        GIVE_UP.into_iter().find(|&it| it > now)
    } else {
        GIVE_UP.into_iter().rfind(|&it| it < now)
    };
    match next {
        // The smallest chances would make no difference to short trips.
        Some(_) if now == 0.0 => state.submit(Operation::Edit(Edit::GiveUp(first_give_up(state)))),
        Some(chance) => state.submit(Operation::Edit(Edit::GiveUp(chance))),
        None if sign > 0 => state.refuse("These are the shortest routes already"),
        None => state.refuse("Walks never give up as it is"),
    }
}

/// The first step up from 0: the largest chance under which a trip of the mean length mostly arrives.
fn first_give_up(state: &State) -> f64 {
    let steps = trips(state).map_or(1.0, |trips| trips.outline.steps);
    GIVE_UP[1..].iter().copied().rfind(|chance| chance * steps < 0.5).unwrap_or(GIVE_UP[1])
}
