//! What can be closed, cut or added where the cursor is.

use super::settings;
use crate::explorer::action::Action;
use crate::explorer::jobs::{Change, Target};
use crate::explorer::keys::Context;
use crate::explorer::layout::Pane;
use crate::explorer::state::{Dialog, Exploration, Proposal, Purpose, State};

/// The most links of a node that the dialog offers to cut. The inspector lists them all.
const MOST_LISTED_LINKS: usize = 6;

pub(super) fn open(state: &mut State) {
    let Some(exploration) = state.exploration() else { return };
    let graph = exploration.analysed.graph();
    let close = |id: &str| {
        (format!("Close {}", name(exploration, id)), Proposal::Ready(Change::Close(id.into())))
    };
    let link = |source: &str, target: &str| for_link(exploration, source, target);
    let mut offers = Vec::new();
    match state.target() {
        Some(Target::Node(node)) => {
            if let Some((source, target)) = pair_with(state, exploration, node) {
                offers.extend(link(graph.id(source), graph.id(target)));
                offers.push(close(graph.id(node)));
            } else {
                offers.push(close(graph.id(node)));
                offers.extend(cuts_at(exploration, node));
            }
        }
        Some(Target::Arc(source, target)) => {
            offers.extend(link(graph.id(source), graph.id(target)));
            offers.push(close(graph.id(source)));
        }
        Some(Target::LeftOutArc(source, target)) => {
            offers.extend(link(&source, &target));
            offers.push(close(&source));
        }
        Some(Target::LeftOut(id)) => offers.push(close(&id)),
        Some(Target::Community(_)) | None => return state.refuse_row(),
    }
    if state.opened.as_ref().is_some_and(|opened| !opened.edits.is_empty()) {
        offers.push(("Take back every edit".into(), Proposal::Ready(Change::Revert)));
    }
    state.dialog = Some(Dialog::WhatIf { offers, row: 0 });
}

/// The source and the target that the heatmap or the inspector pairs the highlighted `node` with.
fn pair_with(state: &State, exploration: &Exploration, node: usize) -> Option<(usize, usize)> {
    const ARCS_IN: usize = 3;
    let pair = if state.context() == Context::Heatmap {
        (node, exploration.heatmap.partner)
    } else if state.context() != Context::Inspector {
        return None;
    } else if exploration.in_inspector.list == ARCS_IN {
        (node, exploration.inspected()?)
    } else {
        (exploration.inspected()?, node)
    };
    (pair.0 != pair.1).then_some(pair)
}

/// What the screen calls the node of the input that has this id.
fn name(exploration: &Exploration, id: &str) -> String {
    let (analysed, whole) = (&exploration.analysed, exploration.analysed.network.whole());
    match analysed.graph().index_of(id) {
        Some(node) => analysed.name(node),
        None => whole.index_of(id).map_or(id, |node| whole.label(node)).into(),
    }
}

/// The offers to cut or strengthen the link between the nodes with these ids, or to add it.
fn for_link(exploration: &Exploration, source: &str, target: &str) -> Vec<(String, Proposal)> {
    let (network, whole) = (&exploration.analysed.network, exploration.analysed.network.whole());
    let arrow = if network.is_undirected() { "–" } else { "→" };
    let link = format!("{} {arrow} {}", name(exploration, source), name(exploration, target));
    let (from, to) = (source.to_owned(), target.to_owned());
    let add = Proposal::Link(from.clone(), to.clone());
    let ends = whole.index_of(source).zip(whole.index_of(target));
    if ends.and_then(|(source, target)| whole.weight(source, target)).is_none() {
        return vec![(format!("Add a link {link}"), add)];
    }
    let mut offers = vec![
        (format!("Cut the link {link}"), Proposal::Ready(Change::Cut(from, to))),
        (format!("Strengthen the link {link}"), add),
    ];
    offers.extend(cut_both_ways(exploration, source, target));
    offers
}

/// The offer to cut an arc and the arc back, if there is one that a single cut would leave.
fn cut_both_ways(
    exploration: &Exploration,
    source: &str,
    target: &str,
) -> Option<(String, Proposal)> {
    let (network, whole) = (&exploration.analysed.network, exploration.analysed.network.whole());
    whole
        .weight(whole.index_of(target)?, whole.index_of(source)?)
        .filter(|_| !network.is_undirected())?;
    let text = format!(
        "Cut the link {} – {} both ways",
        name(exploration, source),
        name(exploration, target)
    );
    Some((text, Proposal::Ready(Change::CutBothWays(source.into(), target.into()))))
}

/// The offers to cut each link that leaves `node`, if it has few enough to list, as a junction has.
fn cuts_at(exploration: &Exploration, node: usize) -> Vec<(String, Proposal)> {
    let graph = exploration.analysed.graph();
    if graph.arcs_from(node).len() > MOST_LISTED_LINKS {
        return Vec::new();
    }
    let cut = |(target, _): (usize, f64)| {
        let (source, target) = (graph.id(node), graph.id(target));
        cut_both_ways(exploration, source, target)
            .unwrap_or_else(|| for_link(exploration, source, target).swap_remove(0))
    };
    graph.arcs_from(node).filter(|&(target, _)| target != node).map(cut).collect()
}

pub(super) fn in_menu(
    state: &mut State,
    mut offers: Vec<(String, Proposal)>,
    row: usize,
    action: Action,
) {
    if let Action::Move(motion) = action {
        let row = motion.apply(row, offers.len(), offers.len());
        state.dialog = Some(Dialog::WhatIf { offers, row });
    } else if action == Action::Open {
        match offers.swap_remove(row).1 {
            Proposal::Ready(change) => edit(state, change),
            Proposal::Link(source, target) => {
                state.prompt(Purpose::Weight(source, target), "1".into())
            }
        }
    }
}

/// Adds the weight or the percentage in `text` to a link, or says what is wrong with it.
pub(super) fn add(state: &mut State, source: &str, target: &str, text: &str) -> Result<(), String> {
    let (number, unit) = match text.strip_suffix('%') {
        Some(number) => {
            let present =
                state.weight_of(source, target).ok_or("A new link needs a plain number")?;
            (number.trim(), present / 100.0)
        }
        None => (text, 1.0),
    };
    let weight = number.parse().ok().map(|number: f64| number * unit);
    let weight = weight.filter(|weight| weight.is_finite() && *weight > 0.0);
    edit(state, Change::Add(source.into(), target.into(), weight.ok_or("Give a number above 0")?));
    Ok(())
}

/// The routes say themselves what an edit has done to them. For all else, the Summary leads with it.
fn edit(state: &mut State, change: Change) {
    if state.focus != Pane::Ranking || !state.listing.is_of_routes() {
        state.reveal(Pane::Summary);
    }
    state.summary_scroll = 0;
    settings::change(state, change);
}
