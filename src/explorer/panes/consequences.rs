//! The Summary's account of what the edits have done.

use ratatui::style::Style;
use ratatui::text::Line;

use super::surface::prose;
use crate::api::{WhatIf, WhatIfNode, has_risen};
use crate::explorer::jobs::{Consequences, Opened, some_of};
use crate::explorer::state::{State, Status};
use crate::explorer::theme::Theme;
use crate::report::number::{change, counted, maybe_with_error};

/// How many stranded or joined nodes are named. That fills a few lines.
const MOST_NAMED: usize = 40;
/// How many of the nodes that are worse off are named.
const WORST_HIT: usize = 5;

pub(super) fn lines(state: &State, opened: &Opened, columns: usize) -> Vec<Line<'static>> {
    if opened.edits.is_empty() || state.exploration().is_none() {
        return Vec::new();
    }
    let theme = state.theme;
    let mut paragraphs =
        vec![(format!("What if: {}", opened.edits.join("; ")), Style::new().bold())];
    match (state.views.answer::<Consequences>(), state.views.status::<Consequences>()) {
        (Some(found), _) => paragraphs.extend(account(&found.value, opened, theme)),
        (None, Status::Failed(cause)) => paragraphs.push((cause.clone(), theme.warning())),
        (None, Status::Stopped) => {
            paragraphs.push(("Stopped. 3 starts it again.".into(), theme.muted()))
        }
        (None, Status::Unasked | Status::Running(_) | Status::Done) => {
            paragraphs.push(("Comparing…".into(), theme.muted()));
        }
    }
    paragraphs.into_iter().flat_map(|(text, style)| prose(&text, columns, style)).collect()
}

fn account(found: &WhatIf, opened: &Opened, theme: Theme) -> Vec<(String, Style)> {
    let named = |what: &str, names: &[String]| {
        let list = some_of(names.iter().map(String::as_str), names.len(), MOST_NAMED);
        format!("{what} {}: {list}", counted(names.len(), "node"))
    };
    let mut paragraphs = Vec::new();
    if !found.stranded.is_empty() {
        paragraphs.push((named("Stranded,", &found.stranded_labels), theme.warning()));
    } else if !opened.cut_off.is_empty() {
        paragraphs
            .push((named("Left with no arc in or none out,", &opened.cut_off), theme.warning()));
    } else {
        paragraphs.push(("No node is stranded.".into(), Style::new()));
    }
    if !found.joined.is_empty() {
        paragraphs.push((named("Joined,", &found.joined_labels), theme.member()));
    }
    let sides = [found.before, found.after];
    let mean_resistance = sides.map(|it| (it.mean_resistance, it.mean_resistance_error));
    let kemeny = sides.map(|it| (it.kemeny, it.kemeny_error));
    let to_group = sides.map(|it| Some((it.to_group?, it.to_group_error)));
    let to_group =
        to_group[0].zip(to_group[1]).map(|values| ("Mean distance to these picks", values.into()));
    let indices = [("Mean Ω of those that remain", mean_resistance), ("Kemeny's constant", kemeny)];
    for (name, values) in to_group.into_iter().chain(indices) {
        let [before, after] =
            values.map(|(value, error)| maybe_with_error(value, 6, error, theme.plus_minus()));
        let mut text = format!("{name}: before {before}, after {after}");
        if values[0].0 > 0.0 {
            text += &format!(" ({})", change(values));
        }
        paragraphs.push((text, Style::new()));
    }
    paragraphs.extend(explanation(found).map(|text| (text.into(), theme.muted())));

    let in_words =
        |it: &WhatIfNode| format!("{} {}", it.label, change([(it.before, None), (it.after, None)]));
    let hit: Vec<_> =
        found.nodes.iter().filter(|it| it.is_worse_off()).take(WORST_HIT).map(in_words).collect();
    if !hit.is_empty() {
        let from = if found.objective.is_some() { "picks" } else { "rest" };
        paragraphs.push((
            format!("Now farther from the {from}: {}. Pane 1 lists them all", hit.join(", ")),
            Style::new(),
        ));
    }
    paragraphs
}

/// Why the measures do not mean what they seem to, where that is so.
fn explanation(WhatIf { before, after, .. }: &WhatIf) -> Option<&'static str> {
    let measures = [(before.mean_resistance, after.mean_resistance), (before.kemeny, after.kemeny)];
    let one_rises = measures.iter().any(|&(before, after)| has_risen(before, after));
    let one_falls = measures.iter().any(|&(before, after)| has_risen(after, before));
    let to_picks = before.to_group.zip(after.to_group);
    let picks_are_nearer = to_picks.is_some_and(|(before, after)| has_risen(after, before));
    if (one_falls || picks_are_nearer) && after.nodes < before.nodes {
        Some(
            "A fall need be no gain: walks are shorter simply for having fewer nodes to wander among.",
        )
    } else if picks_are_nearer && one_rises {
        Some(
            "They disagree because walks now stray less on their way to a pick, while other journeys have lost a route.",
        )
    } else if one_falls && one_rises {
        Some(
            "They disagree because mean Ω counts rarely visited nodes in full, and shrinks as weight is added. \
             Kemeny's constant counts steps between the nodes that walks do visit.",
        )
    } else {
        None
    }
}
