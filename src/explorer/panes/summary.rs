//! The summary: what the edits did, what is left out, the indices, the notes and the components.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::consequences;
use super::surface::{Surface, prose, wrap};
use crate::explorer::jobs::{Indices, Opened};
use crate::explorer::layout::split_left;
use crate::explorer::state::{Readiness, State, Status};
use crate::explorer::theme::Theme;
use crate::graph::Network;
use crate::report::number::{count, counted, maybe_with_error, percent, significant};
use crate::report::text::width;

/// From twice this width on, the summary has two columns.
const COLUMN: u16 = 64;
/// How many components are listed. Enter opens a menu of all.
const COMPONENTS_SHOWN: usize = 5;

/// Each index's name, its symbol and its meaning.
const INDICES: [(&str, &str, &str); 4] = [
    ("Mean resistance", "Mean Ω", "of two nodes; lower is closer"),
    ("Kirchhoff index R", "Kirchhoff R", "Ω summed over all pairs"),
    ("R* (R by visits)", "R by visits", "the same, weighted by visits"),
    ("Kemeny's constant K", "Kemeny K", "steps to a typical target"),
];

/// Returns the caption.
pub(super) fn draw(surface: &mut Surface, area: Rect, state: &State) -> String {
    let (hidden, columns) = (overflow(state, area), lay_out(state, area));
    let scroll = state.summary_scroll.min(hidden);
    for (area, lines) in columns {
        surface.lines(area, lines.into_iter().skip(scroll));
    }
    if scroll < hidden {
        format!("{} below", counted(hidden - scroll, "more line"))
    } else {
        String::new()
    }
}

/// How far the summary can scroll in `area`.
pub(crate) fn overflow(state: &State, area: Rect) -> usize {
    let longest = lay_out(state, area).iter().map(|(_, lines)| lines.len()).max();
    longest.unwrap_or(0).saturating_sub(area.height.into())
}

/// What could make a reader misjudge the numbers comes before them.
fn lay_out(state: &State, area: Rect) -> Vec<(Rect, Vec<Line<'static>>)> {
    let Some(opened) = &state.opened else { return Vec::new() };
    let is_wide = area.width >= 2 * COLUMN + 4;
    let (left, right) =
        if is_wide { split_left(area, area.width / 2 - 2, 4) } else { (area, area) };
    let (theme, columns) = (state.theme, usize::from(left.width));
    let mut first = vec![
        state.unkept_work().map_or(Vec::new(), |text| prose(&text, columns, theme.warning())),
        consequences::lines(state, opened, columns),
        cautions(opened, theme, columns),
        estimates(state, columns),
        sizes(opened, columns),
        indices(state, columns),
    ];
    let mut second = vec![notes(opened, theme, columns), components(&opened.network, theme)];
    first.retain(|section| !section.is_empty());
    second.retain(|section| !section.is_empty());
    let gap = Line::default();
    if is_wide {
        vec![(left, first.join(&gap)), (right, second.join(&gap))]
    } else {
        vec![(area, [first, second].concat().join(&gap))]
    }
}

fn cautions(opened: &Opened, theme: Theme, columns: usize) -> Vec<Line<'static>> {
    let mut lines: Vec<_> = opened
        .warnings
        .iter()
        .flat_map(|it| prose(&format!("Warning: {it}"), columns, theme.warning()))
        .collect();
    if opened.left_out > 0 {
        let mut text = format!("Left out: {}", counted(opened.left_out, "node"));
        if opened.dropped > 0.0 {
            text +=
                &format!(", and {} of the weight, which leads to them", percent(opened.dropped));
        }
        text += if opened.is_chain {
            ". So the numbers here are not the chain's own. For those, see Where walks end, in pane 1."
        } else {
            ". The numbers here are for the rest alone; S can analyse every node."
        };
        lines.extend(prose(&text, columns, theme.warning()));
    }
    lines
}

fn estimates(state: &State, columns: usize) -> Vec<Line<'static>> {
    let Some(analysed) = state.exploration().map(|it| &it.analysed) else { return Vec::new() };
    let cost = analysed.exact_cost.map(|cost| {
        format!("Estimates are marked ≈, or have a standard error. Exact numbers would {}; S changes to them.", cost.in_words())
    });
    cost.iter()
        .chain(&analysed.warnings)
        .flat_map(|it| prose(it, columns, state.theme.warning()))
        .collect()
}

fn heading(title: &'static str, remark: String, theme: Theme) -> Line<'static> {
    let remark = Span::styled(format!("  {remark}"), theme.muted());
    Line::from(vec![Span::styled(title, Style::new().bold()), remark])
}

fn sizes(opened: &Opened, columns: usize) -> Vec<Line<'static>> {
    let graph = opened.network.graph();
    let sizes = [
        counted(graph.node_count(), "node"),
        counted(graph.arc_count(), "arc"),
        counted(opened.self_loops, "self-loop"),
        format!("total weight {}", significant(opened.volume, 7)),
    ];
    let in_one_line = width(&sizes.join(" · ")) <= columns;
    sizes.chunks(if in_one_line { 4 } else { 2 }).map(|it| it.join(" · ").into()).collect()
}

fn indices(state: &State, columns: usize) -> Vec<Line<'static>> {
    let theme = state.theme;
    let values = match state.views.answer::<Indices>() {
        Some(found) => [
            (found.mean_resistance, found.mean_resistance_error),
            (found.kirchhoff, found.kirchhoff_error),
            (found.multiplicative_kirchhoff, found.multiplicative_kirchhoff_error),
            (found.kemeny, found.kemeny_error),
        ]
        .map(|(value, error)| maybe_with_error(value, 7, error, theme.plus_minus())),
        None if matches!(state.readiness, Readiness::Stopped(_)) => ["–"; 4].map(String::from),
        None => ["…"; 4].map(String::from),
    };
    let digits = values.iter().map(|value| width(value)).max().unwrap_or(0);
    let fits = |names: usize| INDICES.iter().all(|it| names + digits + 2 + it.2.len() <= columns);
    let (abbreviated, beside) = (!fits(21) && fits(12), fits(12));
    let mut lines = Vec::new();
    for ((name, symbol, meaning), value) in INDICES.into_iter().zip(values) {
        let value = Span::styled(format!("{value:>digits$}"), theme.accent().bold());
        let name = if abbreviated { format!("{symbol:12}") } else { format!("{name:21}") };
        let mut line = Line::from(vec![name.into(), value]);
        if beside {
            line.push_span(Span::styled(format!("  {meaning}"), theme.muted()));
        }
        lines.push(line);
        let below = wrap(meaning, columns - 2).into_iter().filter(|_| !beside);
        lines.extend(below.map(|it| Line::styled(format!("  {it}"), theme.muted())));
    }
    let trouble = match state.views.status::<Indices>() {
        Status::Failed(cause) => cause,
        Status::Stopped => "Stopped. 3 starts them again.",
        Status::Unasked | Status::Running(_) | Status::Done => "",
    };
    lines.extend(wrap(trouble, columns).into_iter().map(|it| Line::styled(it, theme.warning())));
    lines
}

fn notes(opened: &Opened, theme: Theme, columns: usize) -> Vec<Line<'static>> {
    if opened.notes.is_empty() {
        return Vec::new();
    }
    let mut lines = vec![heading("Notes", String::new(), theme)];
    for note in &opened.notes {
        let bullets = ["· "].into_iter().chain(std::iter::repeat("  "));
        lines.extend(
            bullets.zip(wrap(note, columns - 2)).map(|(it, line)| format!("{it}{line}").into()),
        );
    }
    lines
}

fn components(network: &Network, theme: Theme) -> Vec<Line<'static>> {
    let (all, cyclic) = (network.component_count(), network.strong_components().cyclic().len());
    if all == 1 {
        return vec![heading("Components", "one: the whole graph".into(), theme)];
    }
    let remark = if cyclic > 1 { format!("{}; Enter opens one", count(all)) } else { count(all) };
    let mut lines = vec![heading("Components", remark, theme)];
    lines.extend((0..cyclic.min(COMPONENTS_SHOWN)).map(|index| component(network, index, theme)));
    let rest = [
        (cyclic.saturating_sub(COMPONENTS_SHOWN), "smaller one"),
        ((all - cyclic as u64) as usize, "single node"),
    ];
    let rest = rest.into_iter().filter(|it| it.0 > 0).map(|(number, thing)| counted(number, thing));
    lines.extend(rest.map(|it| {
        Line::styled(format!("  {}{it}", if cyclic > 0 { "and " } else { "" }), theme.muted())
    }));
    lines
}

/// A component's number, its sizes and its first few names.
pub(super) fn component(network: &Network, index: usize, theme: Theme) -> Line<'static> {
    let (all, whole) = (network.strong_components().cyclic(), network.whole());
    let (nodes, arcs) = (counted(all[index].nodes.len(), "node"), counted(all[index].arcs, "arc"));
    let wide = (counted(all[0].nodes.len(), "node").len(), counted(all[0].arcs, "arc").len());
    let mark = if Some(index + 1) == network.component_place() { "●" } else { " " };
    let names: Vec<_> =
        all[index].nodes.iter().take(4).map(|&it| whole.label(it as usize)).collect();
    let more = if all[index].nodes.len() > names.len() { ", …" } else { "" };
    let digits = all.len().to_string().len();
    Line::from(vec![
        Span::styled(mark, theme.member()),
        format!(" {:>digits$}  {nodes:>1$}  {arcs:>2$}  ", index + 1, wide.0, wide.1).into(),
        Span::styled(names.join(", ") + more, theme.muted()),
    ])
}
