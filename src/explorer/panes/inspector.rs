//! The inspector: what is known of one node, the nodes most like it, and its arcs.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::list::PaneList;
use super::ranking::value_alone;
use super::structure::cost_of_cut;
use super::surface::{Surface, counted, figure, flow};
use crate::explorer::jobs::View;
use crate::explorer::layout::{split_left, split_top};
use crate::explorer::state::Exploration;
use crate::report::number::{count, percent, significant};
use crate::resistance::{ArcMeasures, NearMeasures, PairMeasures};

/// Returns the caption.
pub(super) fn draw(
    surface: &mut Surface,
    area: Rect,
    exploration: &Exploration,
    focused: bool,
) -> String {
    let mut lines = vec![heading(surface, exploration, area.width)];
    let most = usize::from(area.height.saturating_sub(9) / 3);
    lines.extend(flow(facts(surface, exploration), area.width).into_iter().take(most));
    // The facts come at different times, and the lists below are not to move.
    let (title, body) = split_top(
        area,
        1 + most.min(if exploration.analysed.columns.is_empty() { 2 } else { 3 }) as u16,
    );
    surface.lines(title, lines);
    let status = exploration.views.status(View::Inspection);
    let Some(found) = exploration.views.inspection() else {
        surface.absence(body, status, "Measuring…");
        return String::new();
    };
    let all_fit = body.width >= 56 && body.height >= 10;
    let places = if all_fit { quarters(body) } else { [body; 4] };
    let (node, links) = (exploration.inspected().unwrap_or(0), exploration.views.links());
    let has_picks = exploration.picks.selection.is_some();
    let sections = [
        alike(&found.alike, exploration.analysed.is_estimated()),
        arcs("Arcs out", &found.arcs_out, places[1], move |other| links?.between(node, other)),
        if has_picks { met_first(exploration, node) } else { farthest(&found.farthest) },
        arcs("Arcs in", &found.arcs_in, places[3], move |other| links?.between(other, node)),
    ];
    for (index, (section, place)) in sections.iter().zip(places).enumerate() {
        if all_fit || index == exploration.in_inspector.list {
            section.draw(
                surface,
                place,
                exploration,
                index,
                focused.then_some(exploration.in_inspector),
            );
            let body = split_top(place, 1).1;
            match index {
                _ if section.length > 0 => {}
                2 if has_picks => {
                    surface.absence(body, exploration.views.status(View::Service), "Measuring…")
                }
                1 | 3 => surface.centred(body, "None", surface.theme.muted()),
                _ => surface.absence(body, status, "Measuring…"),
            }
        }
    }
    if all_fit {
        "there, back: a walk's mean steps each way".into()
    } else {
        format!("← list {} of 4 →", exploration.in_inspector.list + 1)
    }
}

fn quarters(area: Rect) -> [Rect; 4] {
    let (left, right) = split_left(area, area.width * 11 / 20, 2);
    let halves = |column: Rect| {
        let (upper, lower) = split_top(column, column.height / 2);
        (upper, split_top(lower, u16::from(column.height >= 14)).1)
    };
    let ((alike, third), (arcs_out, arcs_in)) = (halves(left), halves(right));
    [alike, arcs_out, third, arcs_in]
}

/// The node, after the one that led to it.
fn heading(surface: &Surface, exploration: &Exploration, width: u16) -> Line<'static> {
    let (analysed, muted) = (&exploration.analysed, surface.theme.muted());
    let mut trail = exploration.trail.iter().rev();
    let Some(&node) = trail.next() else { return Line::default() };
    let mut line = Line::from(vec![
        Span::styled(analysed.name(node), Style::new().bold()),
        format!("  rank {}", count(analysed.by_rank.place[node] + 1)).into(),
    ]);
    let before = trail.next().map(|&it| Span::styled(format!("{} › ", analysed.name(it)), muted));
    let fits = |line: &Line, span: &Span| line.width() + span.width() <= width.into();
    if let Some(before) = before.filter(|before| fits(&line, before)) {
        line.spans.insert(0, before);
    }
    let facts = [
        format!("  {} {}", analysed.objective.symbols().0, value_alone(analysed, node)),
        format!("  π {}", figure(analysed.engine.stationary()[node])),
        format!("  out {}", significant(analysed.out_degree[node], 4)),
        format!("  in {}", significant(analysed.in_degree[node], 4)),
    ];
    for fact in facts.map(Span::raw) {
        if fits(&line, &fact) {
            line.push_span(fact);
        }
    }
    line
}

/// Its community, the member that serves it, what is not counted, and its columns.
fn facts(surface: &Surface, exploration: &Exploration) -> Vec<Line<'static>> {
    let (analysed, views, theme) = (&exploration.analysed, &exploration.views, surface.theme);
    let Some(node) = exploration.inspected() else { return Vec::new() };
    let fact = |name: &str, value: String| {
        Line::from(vec![Span::styled(format!("{name} "), theme.muted()), value.into()])
    };
    let mut facts = Vec::new();
    facts.extend(
        views
            .communities()
            .map(|it| fact("community", it.name(it.partition.community_of[node], analysed))),
    );
    let server = exploration.met_first().first().map(|it| it.0).filter(|&member| member != node);
    facts.extend(server.map(|member| fact("served by", analysed.name(member))));
    let dropped = views.inspection().map(|it| it.dropped_arcs).filter(|&arcs| arcs > 0);
    facts.extend(dropped.map(|arcs| {
        Line::styled(
            format!("{} with left-out nodes not counted", counted(arcs, "arc")),
            theme.warning(),
        )
    }));
    facts.extend(
        analysed
            .columns
            .iter()
            .filter_map(|it| Some(fact(&it.name, analysed.cell(it.index, node)?))),
    );
    facts
}

fn alike(alike: &[NearMeasures], is_estimated: bool) -> PaneList<'_> {
    let row = |row: usize| {
        let NearMeasures { node, affinity, pair, .. } = alike[row];
        let times = [pair.hitting_time, pair.reverse_hitting_time, pair.resistance].map(figure);
        (node, [format!("{:.3}", affinity.value)].into_iter().chain(times).collect())
    };
    PaneList {
        title: "Most alike".into(),
        columns: if is_estimated {
            vec![("≈affinity", 6), ("≈there", 5), ("back", 5), ("≈Ω", 7)]
        } else {
            vec![("affinity", 6), ("there", 5), ("back", 5), ("Ω", 7)]
        },
        length: alike.len(),
        row: Box::new(row),
        is_log: false,
    }
}

fn farthest(pairs: &[(usize, PairMeasures)]) -> PaneList<'_> {
    let row = |row: usize| {
        let (node, pair) = pairs[row];
        (node, [pair.resistance, pair.hitting_time, pair.reverse_hitting_time].map(figure).into())
    };
    PaneList {
        title: "Farthest".into(),
        columns: vec![("Ω", 7), ("there", 5), ("back", 5)],
        length: pairs.len(),
        row: Box::new(row),
        is_log: false,
    }
}

fn met_first(exploration: &Exploration, node: usize) -> PaneList<'_> {
    let (members, service) = (exploration.met_first(), exploration.views.service());
    let mut columns = vec![("chance", 6)];
    columns.extend(exploration.analysed.network.teleport().map(|_| ("no jumps", 8)));
    let length = members.len();
    let row = move |row: usize| {
        let (member, chance) = members[row];
        let by_arcs = service.and_then(|it| it.without_jumps(node, member));
        (member, [chance].into_iter().chain(by_arcs).map(percent).collect())
    };
    PaneList {
        title: "The pick it meets first".into(),
        columns,
        length,
        row: Box::new(row),
        is_log: false,
    }
}

/// `link` gives the arc to or from a node, once each has been tried.
fn arcs<'a>(
    title: &str,
    arcs: &'a [(usize, f64)],
    area: Rect,
    link: impl Fn(usize) -> Option<&'a ArcMeasures> + 'a,
) -> PaneList<'a> {
    let counted = format!("{title} ({})", count(arcs.len()));
    let mut columns = vec![("weight", 6)];
    if arcs.iter().any(|&(node, _)| link(node).is_some()) {
        columns.push(("if cut", 6));
    }
    let row = move |row: usize| {
        let (node, weight) = arcs[row];
        (
            node,
            vec![
                significant(weight, 4),
                link(node).map_or(String::new(), |it| cost_of_cut(it.kemeny_change)),
            ],
        )
    };
    PaneList {
        title: if counted.len() + " weight  if cut ".len() <= area.width.into() {
            counted
        } else {
            title.into()
        },
        columns,
        length: arcs.len(),
        row: Box::new(row),
        is_log: false,
    }
}
