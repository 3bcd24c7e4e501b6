//! The status line and the keys, below the panes.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::chrome::{keep_what_fits, margins};

use super::surface::{Surface, flow, prose};
use crate::explorer::action::{Action, HeatmapAction, MapAction, Motion, SelectionAction};
use crate::explorer::jobs::{Activity, Edit, Operation, Subject, Target};
use crate::explorer::keys::{self, Context, Hint};
use crate::explorer::layout::{self, Areas, Pane, split_left};
use crate::explorer::lists::Listing;
use crate::explorer::state::{Dialog, Exploration, Prompt, Purpose, State, Tone};
use crate::explorer::theme::Theme;
use crate::report::number::{count, counted};
use crate::report::text::fit;

const PROGRESS_BAR: usize = 16;

pub(super) fn draw(surface: &mut Surface, areas: &Areas, state: &State) {
    let (theme, status, keys) = (state.theme, margins(areas.status), margins(areas.keys));
    let shared = status == keys;
    if let Some(Dialog::Prompt(prompt)) = &state.dialog {
        // On a short screen the prompt has the only line, and a problem goes above it.
        let area = if shared { Rect { y: keys.y - 1, ..keys } } else { keys };
        if !shared || prompt.problem.is_some() {
            let lines = beside_prompt(surface, state, prompt, area);
            surface.lines(area, lines);
        }
        return;
    }
    let job = state.activity.as_ref().map(|activity| job(activity, state, status.width));
    let taken = job.as_ref().map_or(0, |job| job.width() as u16 + 2);
    let left = split_left(status, status.width.saturating_sub(taken), 0).0;
    let message = state.message.as_ref().map(|(tone, text)| match tone {
        Tone::Done => (text, Style::new()),
        Tone::Refused => (text, theme.warning()),
    });
    // A long message takes the keys' lines until the next key, and is not cut short.
    let all = Rect { y: status.y + u16::from(job.is_some() && !shared), ..status }.union(keys);
    match message.map(|(text, style)| (prose(text, left.width.into(), style).len(), text, style)) {
        Some((2.., text, style)) if !shared || job.is_none() => {
            surface.paragraph(all, text, style);
        }
        message => {
            if !shared || (job.is_none() && message.is_none()) {
                let lines = hints(surface, state, keys);
                surface.lines(keys, lines);
            }
            // The rows of the other lists are not the nodes of the ranking, and say all themselves.
            let idle = match (state.target(), state.exploration()) {
                _ if shared || state.focus == Pane::Ranking && state.listing != Listing::NODES => {
                    None
                }
                (Some(Target::Node(node)), Some(exploration)) => {
                    Some(node_line(exploration, node, theme))
                }
                _ => None,
            };
            let line = message.map(|(_, text, style)| Line::styled(text, style)).or(idle);
            surface.line(left, 0, line.filter(|_| left.width >= 20).unwrap_or_default());
        }
    }
    job.into_iter().for_each(|job| surface.right(status, 0, job));
}

/// Why the prompt's text will not do, or else what it could export, and its keys.
fn beside_prompt(
    surface: &Surface,
    state: &State,
    prompt: &Prompt,
    area: Rect,
) -> Vec<Line<'static>> {
    match (&prompt.problem, &prompt.purpose) {
        (Some(problem), _) => prose(problem, area.width.into(), state.theme.warning().bold()),
        (None, Purpose::Export(subjects, at)) if subjects.len() > 1 => {
            let mut items = vec![surface.hint("Tab", "chooses:")];
            items.extend(surface.tabs(subjects.iter().map(Subject::name), *at));
            items.extend([
                surface.hint("Enter", &format!("writes {}", subjects[*at].forms().1)),
                surface.hint("Esc", "back"),
            ]);
            flow(items, area.width)
        }
        (None, _) => hints(surface, state, area),
    }
}

/// The node that keys act on, which not every pane shows.
fn node_line(exploration: &Exploration, node: usize, theme: Theme) -> Line<'static> {
    let analysed = &exploration.analysed;
    let id = analysed.graph().id(node);
    let mut facts = Vec::new();
    facts.extend((id != analysed.graph().label(node)).then(|| format!("id {}", fit(id, 40, "…"))));
    facts.extend(analysed.title(node).map(|title| fit(&title, 32, "…").into_owned()));
    facts.push(format!("rank {}", count(analysed.by_rank.place[node] + 1)));
    facts.push(format!("{} {}", analysed.objective.symbols().0, analysed.value_alone(node)));
    facts.extend(
        exploration
            .grouping
            .and_then(|column| analysed.cell(column, node))
            .filter(|it| it.contains(char::is_alphabetic)),
    );
    facts.extend(exploration.picks.turn_of(node).map(|turn| format!("pick {}", turn + 1)));
    facts.extend(exploration.picks.pinned().contains(&node).then(|| "pinned".into()));
    facts.extend(exploration.picks.excluded.contains(&node).then(|| "ruled out".into()));
    Line::from(vec![
        analysed.name(node).into(),
        Span::styled(format!("  {}", facts.join(" · ")), theme.muted()),
    ])
}

fn job(activity: &Activity, state: &State, width: u16) -> Line<'static> {
    let theme = state.theme;
    let mut parts =
        vec![(4, Line::from(activity.title)), (0, Line::styled(activity.phase, theme.accent()))];
    if activity.phase.is_empty() || activity.phase.eq_ignore_ascii_case(activity.title) {
        parts = vec![(0, Line::from(activity.title))];
    }
    let fraction = run_fraction(state).or(activity.fraction);
    let cells = if width >= 100 { PROGRESS_BAR } else { PROGRESS_BAR / 2 };
    // Work of unknown length gets a block that travels.
    let done = match fraction {
        Some(fraction) => 0..(fraction * cells as f64).round() as usize,
        None => {
            let at = (activity.elapsed.as_millis() / 200) as usize % (cells - 1);
            at..at + 2
        }
    };
    let cell = |at| {
        if done.contains(&at) {
            Span::styled("━", theme.accent())
        } else {
            Span::styled("─", theme.muted())
        }
    };
    parts.push((1, (0..cells).map(cell).collect()));
    parts.extend(fraction.map(|it| (5, format!("{:3.0}%", 100.0 * it).into())));
    parts.push((6, format!("{} s", activity.elapsed.as_secs()).into()));
    if !state.held.is_empty() {
        parts.push((
            2,
            Line::styled(format!("{} waiting", counted(state.held.len(), "key")), theme.warning()),
        ));
    }
    parts.push((3, Line::styled("Esc stops", theme.muted())));
    let kept = keep_what_fits(parts, width.into(), |line| line.width() + 2);
    let spans = |line: Line<'static>| {
        let style = line.style;
        ["  ".into()].into_iter().chain(line.into_iter().map(move |span| span.patch_style(style)))
    };
    kept.into_iter().flat_map(spans).skip(1).collect()
}

/// A run's progress is its picks, and not the phases within each of them.
fn run_fraction(state: &State) -> Option<f64> {
    let (_, Operation::Edit(Edit::RunTo(k))) = state.operations.front()? else { return None };
    Some((state.exploration()?.picks.steps().len() as f64 / *k as f64).min(1.0))
}

/// The keys that apply. The least important go until the rest fit.
fn hints(surface: &Surface, state: &State, area: Rect) -> Vec<Line<'static>> {
    let hint = |(keys, Hint { word, importance, .. }, action): (String, _, _)| {
        let is_on_map = state.context() == Context::Map;
        let word = if action == Action::Maximise && state.maximised {
            "all panes"
        } else if action == Action::Map(MapAction::Toggle) && is_on_map {
            "heatmap"
        } else if action == Action::Heatmap(HeatmapAction::CycleMeasure) && is_on_map {
            "colours"
        } else {
            word
        };
        (importance, surface.hint(&keys, word))
    };
    let useful = keys::hints(state.context()).filter(|&(.., action)| is_useful(state, action));
    let mut hints: Vec<_> = useful.map(hint).collect();
    loop {
        let lines = flow(hints.iter().map(|(_, hint)| hint.clone()), area.width);
        match (0..hints.len()).max_by_key(|&at| hints[at].0) {
            Some(least) if lines.len() > area.height.into() => drop(hints.remove(least)),
            Some(_) | None => return lines,
        }
    }
}

/// Whether the action would do anything now.
fn is_useful(state: &State, action: Action) -> bool {
    let exploration = state.exploration();
    match action {
        Action::Maximise => layout::is_roomy(state.size),
        Action::Selection(SelectionAction::Optimise) => exploration
            .is_some_and(|it| it.picks.selection.is_some() && !it.analysed.is_estimated()),
        Action::Move(Motion::Column(_))
            if matches!(state.context(), Context::Ranking | Context::Table) =>
        {
            true
        }
        Action::Output(_) | Action::List(_) if state.list().rows.is_some() => true,
        Action::Settings => state.opened.is_some(),
        Action::Map(MapAction::Pan(_)) => state.map.viewport.zoom() > 1.0,
        Action::Map(MapAction::Toggle) | Action::Route(_)
            if state.opened.as_ref().is_some_and(|it| it.needs_teleport()) =>
        {
            true
        }
        Action::Open if state.focus == Pane::Summary && state.dialog.is_none() => state
            .opened
            .as_ref()
            .is_some_and(|it| it.network.strong_components().cyclic().len() > 1),
        Action::Focus(_)
        | Action::CycleFocus(_)
        | Action::Commands
        | Action::Help
        | Action::Quit
        | Action::Process(_) => true,
        Action::Move(_)
        | Action::Open
        | Action::Back
        | Action::WhatIf
        | Action::List(_)
        | Action::Heatmap(_)
        | Action::Map(_)
        | Action::Selection(_)
        | Action::Route(_)
        | Action::Output(_) => exploration.is_some() || state.dialog.is_some(),
    }
}
