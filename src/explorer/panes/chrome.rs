//! The header above the panes.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::surface::Surface;
use crate::api::Objective;
use crate::api::Source;
use crate::explorer::jobs::{ArcDirection, Opened};
use crate::explorer::layout::Pane;
use crate::explorer::state::{Exploration, State};
use crate::explorer::theme::Theme;
use crate::report::number::{count, counted, percent};
use crate::report::text::{fit, printable};

pub(super) fn header(surface: &mut Surface, area: Rect, state: &State) {
    let (theme, area) = (state.theme, margins(area));
    let name = match &state.load.source {
        Source::Path(path) => path.file_name().unwrap_or(path.as_os_str()).to_string_lossy(),
        Source::Stdin => "standard input".into(),
        Source::Example => "made-up example".into(),
        source @ (Source::Bytes { .. }
        | Source::Links(_)
        | Source::Held(_)
        | Source::WithNodeFrame(..)) => source.name().into(),
    };
    let name = fit(&printable(&name), usize::from(area.width) / 2, "…").into_owned();
    // From left to right, each with its importance.
    let mut parts = vec![
        (7, Span::styled("ohmscope", theme.accent().bold())),
        (3, Span::styled(name, Style::new().bold())),
    ];
    if state.unkept_work().is_some() {
        parts.push((0, Span::styled("work not kept", theme.warning().bold().reversed())));
    }
    if let Some(filter) = state.exploration().and_then(|it| it.picks.filter.as_ref()) {
        let text = format!("filter {} ({})", short(&filter.condition), count(filter.count));
        parts.push((0, Span::styled(text, theme.accent().bold())));
    }
    parts.extend(state.opened.iter().flat_map(|opened| facts(state, opened)));
    if let Some(analysed) =
        state.exploration().map(|it| &it.analysed).filter(|it| it.is_estimated())
    {
        let text =
            if analysed.warnings.is_empty() { "≈ estimates" } else { "≈ rough estimates" };
        parts.push((0, Span::styled(text, theme.warning().bold())));
    }
    let selection = state.exploration().and_then(|exploration| selection_state(exploration, theme));
    let selection = selection.filter(|_| area.width >= 70).unwrap_or_default();
    let room = usize::from(area.width) - selection.width();
    surface.right(area, 0, selection);
    let spans = keep_what_fits(parts, room, |span| span.width() + 2);
    surface.line(area, 0, spans.into_iter().flat_map(|it| [it, "  ".into()]).collect::<Line>());
}

/// What is analysed, and how it differs from the file. Each part has its importance.
fn facts(state: &State, opened: &Opened) -> Vec<(usize, Span<'static>)> {
    let (network, settings, theme) = (&opened.network, &opened.settings, state.theme);
    // Routes follow the real arcs of the whole input, so nothing is left out of them.
    let is_on_routes = state.listing.is_of_routes() && state.focus == Pane::Ranking;
    let graph = if is_on_routes { network.whole() } else { network.graph() };
    let mut parts = vec![
        (5, counted(graph.node_count(), "node").into()),
        (8, counted(graph.arc_count(), "arc").into()),
    ];
    let mut add =
        |importance, text: String, style| parts.push((importance, Span::styled(text, style)));
    if let Some([source, target]) = &opened.end_names {
        let arrow = match settings.reading.direction {
            _ if network.is_undirected() => "–",
            ArcDirection::Reversed => "←",
            ArcDirection::AsWritten | ArcDirection::BothWays => "→",
        };
        add(6, format!("{} {arrow} {}", short(source), short(target)), theme.muted());
    }
    match (&opened.weight_name, &opened.overlooked) {
        (Some(name), _) if settings.reading.is_inverted => {
            add(4, format!("weight: 1/{}", short(name)), theme.muted())
        }
        (Some(name), _) if name.trim_matches('"').eq_ignore_ascii_case("weight") => {
            add(4, "weighted".into(), theme.muted())
        }
        (Some(name), _) => add(4, format!("weight: {}", short(name)), theme.muted()),
        (None, Some(name)) => {
            add(1, format!("no weights ({} unused)", short(name)), theme.warning())
        }
        (None, None) => add(4, "no weights".into(), theme.muted()),
    }
    if let Some(place) = network.component_place().filter(|_| opened.left_out > 0 && !is_on_routes)
    {
        let component = format!("component {place} of {}", count(network.component_count()));
        add(if place > 1 { 2 } else { 9 }, component, Style::new());
        add(1, format!("{} left out", counted(opened.left_out, "node")), theme.warning());
    }
    if !is_on_routes && opened.dropped > 0.0 && (opened.dropped >= 0.01 || opened.is_chain) {
        add(2, format!("{} of weight dropped", percent(opened.dropped)), theme.warning());
    }
    if !opened.warnings.is_empty() {
        add(
            0,
            format!("{} in 3 Summary", counted(opened.warnings.len(), "warning")),
            theme.warning().bold(),
        );
    }
    if !opened.edits.is_empty() {
        add(0, counted(opened.edits.len(), "edit"), theme.warning().bold());
    }
    if let Some(chance) = settings.teleport.filter(|_| !is_on_routes) {
        add(2, format!("teleport {chance}"), theme.accent());
    }
    if let Some(demand) = &settings.demand {
        let is_filter = state.exploration().is_some_and(|it| it.picks.condition() == Some(demand));
        let text =
            if is_filter { "as the demand".into() } else { format!("demand {}", short(demand)) };
        add(1, text, theme.accent());
    }
    if settings.objective == Objective::Hitting {
        add(2, "hubs".into(), theme.accent());
    }
    parts
}

/// A column's name, cut to the few columns that the header can spare.
fn short(name: &str) -> String {
    fit(&printable(name), 24, "…").into_owned()
}

fn selection_state(exploration: &Exploration, theme: Theme) -> Option<Span<'static>> {
    let size = count(exploration.picks.selection.as_ref()?.picks.len());
    Some(if exploration.is_unexported() {
        Span::raw(format!("k = {size}, not exported"))
    } else {
        Span::styled(format!("k = {size}, exported"), theme.member())
    })
}

/// Drops the least important items, which have the highest numbers, until the rest fit.
pub(super) fn keep_what_fits<T>(
    mut items: Vec<(usize, T)>,
    room: usize,
    width: impl Fn(&T) -> usize,
) -> Vec<T> {
    while items.iter().map(|(_, item)| width(item)).sum::<usize>() > room
        && let Some(least) = (0..items.len()).max_by_key(|&at| items[at].0)
    {
        items.remove(least);
    }
    items.into_iter().map(|(_, item)| item).collect()
}

pub(super) fn margins(line: Rect) -> Rect {
    Rect { x: line.x + 1, width: line.width - 2, ..line }
}
