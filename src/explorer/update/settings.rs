//! The settings dialog, and asking for another analysis.

use super::common::cycle;
use super::stopping;
use crate::api::Objective;
use crate::explorer::action::{Action, Motion};
use crate::explorer::jobs::{
    ArcDirection, Arrangement, BY_VISITS, Change, Opened, Operation, USUAL_TELEPORT, Weight,
};
use crate::explorer::lists::Listing;
use crate::explorer::state::{Dialog, Readiness, Setting, SettingsForm, State};

/// From the usual chance down, and round to the large ones.
const TELEPORTS: [f64; 5] = [USUAL_TELEPORT, 0.05, 0.01, 0.5, 0.3];

pub(super) fn open(state: &mut State) {
    let Some(opened) = &state.opened else { return state.refuse("No graph has been read") };
    let grouping = state.exploration().and_then(|exploration| exploration.grouping);
    let walk = if opened.needs_teleport() {
        opened.settings.on_the_whole()
    } else {
        opened.settings.clone()
    };
    state.dialog = Some(Dialog::Settings(SettingsForm { row: 0, walk, grouping }));
}

pub(super) fn in_form(state: &mut State, mut form: SettingsForm, action: Action) {
    let Some(opened) = &state.opened else { return };
    if let Action::Move(motion) = action {
        if let Motion::Column(sign) = motion {
            turn(state, opened, &mut form, sign);
        }
        form.row = motion.apply(form.row, Setting::ALL.len(), Setting::ALL.len());
        state.dialog = Some(Dialog::Settings(form));
    } else if action == Action::Open {
        form.walk.reading.is_inverted &= form.walk.reading.weight != Weight::Ignored;
        if form.walk != opened.settings {
            change(state, Change::Settings(form.walk));
        }
        if let Some(exploration) = state.exploration_mut() {
            exploration.grouping = form.grouping;
            if let Arrangement::Column(_) = exploration.heatmap.order {
                exploration.heatmap.order =
                    form.grouping.map_or(Arrangement::Community, Arrangement::Column);
            }
        }
    }
}

/// Gives the form's row its next or previous value.
fn turn(state: &State, opened: &Opened, form: &mut SettingsForm, sign: isize) {
    let walk = &mut form.walk;
    match Setting::ALL[form.row] {
        Setting::Objective => walk.objective = cycle(&Objective::ALL, walk.objective, sign),
        Setting::Teleport => {
            let has_component = !opened.network.strong_components().cyclic().is_empty();
            let given = opened.settings.teleport.filter(|it| !TELEPORTS.contains(it));
            let chances = TELEPORTS.into_iter().chain(given).map(Some);
            let choices: Vec<_> =
                has_component.then_some(None).into_iter().chain(chances).collect();
            walk.teleport = cycle(&choices, walk.teleport, sign);
        }
        Setting::Weight => {
            let now = opened.weights.iter().position(|it| *it == walk.reading.weight).unwrap_or(0);
            let next = cycle(&Vec::from_iter(0..opened.weights.len()), now, sign);
            walk.reading.weight = opened.weights[next].clone();
        }
        Setting::Meaning => walk.reading.is_inverted = !walk.reading.is_inverted,
        Setting::Direction => {
            let directions =
                [ArcDirection::AsWritten, ArcDirection::Reversed, ArcDirection::BothWays];
            walk.reading.direction = cycle(&directions, walk.reading.direction, sign);
        }
        Setting::Numbers => walk.estimate = !walk.estimate,
        Setting::Demand => {
            let filter = state.exploration().and_then(|exploration| exploration.picks.condition());
            let mut named: Vec<_> =
                filter.into_iter().chain(opened.amounts.iter().map(String::as_str)).collect();
            named.push(BY_VISITS);
            // The demand may be an earlier filter.
            named.extend(opened.settings.demand.as_deref().filter(|given| !named.contains(given)));
            let choices: Vec<_> = [None].into_iter().chain(named.into_iter().map(Some)).collect();
            walk.demand = cycle(&choices, walk.demand.as_deref(), sign).map(String::from);
        }
        Setting::Grouping => {
            let columns = state.exploration().into_iter().flat_map(|it| &it.analysed.columns);
            let choices: Vec<_> =
                [None].into_iter().chain(columns.map(|it| Some(it.index))).collect();
            form.grouping = cycle(&choices, form.grouping, sign);
        }
    }
}

/// Takes up the offer to analyse every node.
pub(super) fn analyse_the_whole(state: &mut State) {
    let Some(opened) = &state.opened else { return };
    change(state, Change::Settings(opened.settings.on_the_whole()));
    state.listing = Listing::NODES;
}

pub(super) fn change(state: &mut State, change: Change) {
    if state.exploration().is_none() {
        state.readiness = Readiness::Opening;
    }
    // They would take the cores from the new analysis, and their answers would be out of date.
    stopping::stop_views(state);
    state.submit(Operation::Change(change));
}
