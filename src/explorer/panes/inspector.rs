//! The inspector: what is known of one node, the nodes most like it, and its arcs.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::short_list::ShortList;
use super::surface::{Surface, flow};
use crate::api::NearMeasures;
use crate::explorer::jobs::{Cell, Inspect, Serving};
use crate::explorer::layout::{split_left, split_top};
use crate::explorer::lists::arcs::{Arcs, cost_of_cut};
use crate::explorer::state::{Exploration, Views};
use crate::explorer::theme::Theme;
use crate::report::number::{count, counted, figure, percent, significant};

/// Draws the inspector on `node`. Returns the caption.
pub(super) fn draw(
    surface: &mut Surface,
    area: Rect,
    exploration: &Exploration,
    views: &Views,
    node: usize,
    focused: bool,
) -> String {
    let theme = surface.theme;
    let mut lines = vec![heading(theme, exploration, node, area.width)];
    lines.extend(flow(facts(theme, exploration, views, node), area.width));
    // The facts come at different times, so their lines are reserved and the lists never move.
    let wanted = if exploration.analysed.columns.is_empty() { 2 } else { 3 };
    let (title, body) = split_top(area, 1 + (area.height.saturating_sub(9) / 3).min(wanted));
    surface.lines(title, lines);
    let status = views.status::<Inspect>();
    let Some(found) = views.answer::<Inspect>() else {
        surface.absence(body, status, "Measuring…");
        return String::new();
    };

    let has_picks = exploration.picks.selection.is_some();
    let all_fit = body.width >= 56 && body.height >= 10;
    let places = if all_fit { quarters(body, has_picks) } else { [body; 4] };
    let [near_nodes, targets, members, sources] = &exploration.inspector_lists(views);
    let lists = [
        near(near_nodes, &found.near, exploration.analysed.is_estimated()),
        arcs("Arcs out", targets, &found.arcs_out, views, move |other| (node, other)),
        met_first(members, exploration, views, node),
        arcs("Arcs in", sources, &found.arcs_in, views, move |other| (other, node)),
    ];
    let cursor = focused.then_some(exploration.in_inspector);
    for (index, (list, place)) in lists.into_iter().zip(places).enumerate() {
        if place.is_empty() || !(all_fit || index == exploration.in_inspector.list) {
            continue;
        }
        let is_empty = list.is_empty();
        list.draw(surface, place, exploration, index, cursor);
        let body = split_top(place, 1).1;
        match index {
            _ if !is_empty => {}
            0 => surface.absence(body, status, "Measuring…"),
            2 => surface.absence(body, views.status::<Serving>(), "Measuring…"),
            _ => surface.centred(body, "None", theme.muted()),
        }
    }
    if all_fit { "there, back: a walk's mean steps each way" } else { "← other lists →" }.into()
}

/// The places of the four lists. With no picks the third has none, and the first takes its room.
fn quarters(area: Rect, has_picks: bool) -> [Rect; 4] {
    let (left, right) = split_left(area, area.width * 11 / 20, 2);
    let halves = |column: Rect| {
        let (upper, lower) = split_top(column, column.height / 2);
        (upper, split_top(lower, u16::from(column.height >= 14)).1)
    };
    let (near, members) = if has_picks { halves(left) } else { (left, Rect::ZERO) };
    let (arcs_out, arcs_in) = halves(right);
    [near, arcs_out, members, arcs_in]
}

/// The node, after the one that led to it, with as many of its figures as fit.
fn heading(theme: Theme, exploration: &Exploration, node: usize, width: u16) -> Line<'static> {
    let analysed = &exploration.analysed;
    let mut line = Line::from(vec![
        Span::styled(analysed.name(node), Style::new().bold()),
        format!("  rank {}", count(analysed.by_rank.place[node] + 1)).into(),
    ]);
    let fits = |line: &Line, span: &Span| line.width() + span.width() <= width.into();
    let before = exploration.trail.iter().rev().nth(1);
    let before = before.map(|&it| Span::styled(format!("{} › ", analysed.name(it)), theme.muted()));
    if let Some(before) = before.filter(|before| fits(&line, before)) {
        line.spans.insert(0, before);
    }
    let figures = [
        format!("  {} {}", analysed.objective.symbols().0, analysed.value_alone(node)),
        format!("  π {}", figure(analysed.ranking.stationary()[node])),
        format!("  out {}", significant(analysed.graph().out_degree(node), 4)),
        format!("  in {}", significant(analysed.graph().in_degree(node), 4)),
    ];
    for figure in figures.map(Span::raw) {
        if fits(&line, &figure) {
            line.push_span(figure);
        }
    }
    line
}

/// Its community, the member that serves it, what is not counted, and its columns.
fn facts(
    theme: Theme,
    exploration: &Exploration,
    views: &Views,
    node: usize,
) -> Vec<Line<'static>> {
    let analysed = &exploration.analysed;
    let fact = |name: &str, value: String| {
        Line::from(vec![Span::styled(format!("{name} "), theme.muted()), value.into()])
    };
    let mut facts = Vec::new();
    facts.extend(analysed.community_of(node).map(|it| fact("community", count(it + 1))));
    if let Some(&member) = exploration.met_first(views).first().filter(|&&member| member != node)
        && let Some(chance) = views.answer::<Serving>().and_then(|it| it.chance(node, member))
    {
        let name = if chance > 0.5 { "served by" } else { "no one pick serves it; likeliest" };
        facts.push(fact(name, format!("{} ({})", analysed.name(member), percent(chance))));
    }
    if let Some(dropped @ 1..) = views.answer::<Inspect>().map(|found| found.dropped_arcs) {
        let text = format!("{} with left-out nodes not counted", counted(dropped, "arc"));
        facts.push(Line::styled(text, theme.warning()));
    }
    let columns = analysed.columns.iter();
    facts.extend(columns.filter_map(|it| Some(fact(&it.name, analysed.cell(it.index, node)?))));
    facts
}

fn near<'a>(nodes: &'a [usize], found: &'a [NearMeasures], is_estimated: bool) -> ShortList<'a> {
    let roughly = if is_estimated { "≈" } else { "" };
    ShortList::new("Most alike", nodes)
        .figures(&format!("{roughly}affinity"), |row| format!("{:.3}", found[row].affinity.value))
        .figures(&format!("{roughly}there"), |row| figure(found[row].pair.hitting_time))
        .figures("back", |row| figure(found[row].pair.reverse_hitting_time))
        .figures(&format!("{roughly}Ω"), |row| figure(found[row].pair.resistance))
}

fn met_first<'a>(
    members: &'a [usize],
    exploration: &Exploration,
    views: &'a Views,
    node: usize,
) -> ShortList<'a> {
    let list = ShortList::new("Pick met first", members);
    let Some(service) = views.answer::<Serving>() else { return list };
    let written = |chance: Option<f64>| chance.map_or(String::new(), percent);
    let list = list.figures("chance", move |row| written(service.chance(node, members[row])));
    if exploration.analysed.network.teleport().is_none() {
        return list;
    }
    list.figures("no jumps", move |row| written(service.chance_without_jumps(node, members[row])))
}

/// `ends` gives the source and the target of the arc that joins the inspected node to another.
fn arcs<'a>(
    title: &str,
    nodes: &'a [usize],
    weights: &'a [(usize, f64)],
    views: &'a Views,
    ends: impl Fn(usize) -> (usize, usize) + 'a,
) -> ShortList<'a> {
    let list = ShortList::new(format!("{title} ({})", count(nodes.len())), nodes)
        .figures("weight", |row| significant(weights[row].1, 4));
    let Some(table) = views.answer::<Arcs>() else { return list };
    list.column("if cut", move |row| {
        let (source, target) = ends(nodes[row]);
        table.between(source, target).map_or(Cell::Plain(String::new()), cost_of_cut)
    })
}
