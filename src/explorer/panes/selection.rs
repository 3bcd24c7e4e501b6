//! The selection: the picks, what is proved about them, and where to go next.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::chart;
use super::list::PaneList;
use super::surface::{Surface, figure, flow, prose};
use crate::api::Objective;
use crate::explorer::jobs::View;
use crate::explorer::layout::{split_left, split_top};
use crate::explorer::state::{Exploration, ListCursor, Status};
use crate::explorer::theme::Theme;
use crate::report::number::{Column, count, maybe_with_error, percent};
use crate::report::text::{fit, width};
use crate::selection::{Candidate, Choice, Pick};

/// The keys that a newcomer needs first.
const FIRST_STEPS: [(&str, &str); 4] = [
    ("Space", "adds the best next node"),
    ("r", "runs on to k nodes"),
    ("a", "adds the cursor's node"),
    ("x", "rules it out"),
];

/// Returns the caption.
pub(super) fn draw(
    surface: &mut Surface,
    area: Rect,
    exploration: &Exploration,
    focused: bool,
) -> String {
    let cursor = focused.then_some(exploration.in_selection);
    match &exploration.picks.selection {
        None => draw_empty(surface, area, exploration, cursor),
        Some(selection) => {
            let used = draw_verdict(surface, area, exploration, selection);
            let body = split_top(area, used + u16::from(area.height >= 22)).1;
            if body.width >= 56 && body.height >= 10 {
                draw_all(surface, body, exploration, cursor);
            } else {
                return draw_one(surface, body, exploration, cursor);
            }
        }
    }
    let counts = [
        (exploration.picks.pinned().len(), "◆ pinned"),
        (exploration.picks.excluded.len(), "× ruled out"),
    ];
    let counts =
        counts.into_iter().filter(|it| it.0 > 0).map(|(it, what)| format!("{what} {}", count(it)));
    counts.collect::<Vec<_>>().join(" · ")
}

fn draw_empty(
    surface: &mut Surface,
    area: Rect,
    exploration: &Exploration,
    cursor: Option<ListCursor>,
) {
    let theme = surface.theme;
    let (text, list) = if area.width >= 56 {
        split_left(area, area.width / 2 + 3, 2)
    } else {
        split_top(area, 10)
    };
    let question = "Which k nodes together lie closest to all the others?";
    let used = surface.paragraph(text, question, Style::new().bold());
    let rest = split_top(text, used + u16::from(text.height >= 8)).1;
    let step = |(key, does)| {
        Line::from(vec![Span::styled(format!("{key:>5} "), theme.accent().bold()), Span::raw(does)])
    };
    surface.lines(rest, FIRST_STEPS.map(step));
    let meaning = format!(
        "{} {}",
        meaning(exploration.analysed.objective),
        advice(exploration.analysed.objective)
    );
    if rest.height >= 8 {
        surface.paragraph(split_top(rest, 5).1, &meaning, theme.muted());
    }
    let [_, candidates, ..] = sections(exploration);
    candidates.draw(surface, list, exploration, 1, cursor);
}

fn meaning(objective: Objective) -> &'static str {
    match objective {
        Objective::Resistance => {
            "Ω(X) sums every node's resistance to the group X, so lower is better."
        }
        Objective::Hitting => "H(X) is a walk's mean steps to the group X, so lower is better.",
    }
}

/// What it favours, and the way to the other.
fn advice(objective: Objective) -> &'static str {
    match objective {
        Objective::Resistance => {
            "Resistance favours remote nodes. For hubs, S changes to hitting time."
        }
        Objective::Hitting => {
            "Hitting time favours hubs. For remote nodes, S changes to resistance."
        }
    }
}

/// The latest picks that fit in `room`, for a border. `None` before the first.
pub(super) fn in_one_line(
    exploration: &Exploration,
    theme: Theme,
    room: usize,
) -> Option<Line<'static>> {
    let steps = &exploration.picks.selection.as_ref()?.picks;
    let each = (room.saturating_sub(8) / steps.len()).saturating_sub(3).max(9);
    let (mut names, mut shown) = (String::new(), 0);
    for step in steps.iter().rev() {
        let mark = if exploration.picks.pinned().contains(&step.node) { "◆" } else { "●" };
        let name = format!("{mark} {} ", fit(&exploration.analysed.name(step.node), each, "…"));
        if width(&names) + width(&name) + 12 > room && shown > 0 {
            names.insert_str(0, &format!("{} more ", steps.len() - shown));
            break;
        }
        (names, shown) = (name + &names, shown + 1);
    }
    Some(Line::styled(format!(" {names}"), theme.member()))
}

/// Returns the rows that it took.
fn draw_verdict(
    surface: &mut Surface,
    area: Rect,
    exploration: &Exploration,
    selection: &Choice,
) -> u16 {
    let theme = surface.theme;
    let value = Line::from(vec![
        format!("k = {}  {} = ", count(selection.picks.len()), selection.objective.symbols().1)
            .into(),
        Span::styled(
            maybe_with_error(
                selection.value().value,
                7,
                Some(selection.value().error),
                theme.plus_minus(),
            ),
            theme.member().bold(),
        ),
    ]);
    let doubt = if exploration.analysed.is_estimated() { "probably " } else { "" };
    let proof = doubt.to_owned() + &exploration.picks.proof().unwrap_or_default();
    let proof = prose(&proof, area.width.into(), Style::new());
    let mut lines = flow([value].into_iter().chain(proof), area.width);
    if selection.is_in_doubt {
        let doubt = "The estimates are so rough that a better pick may have been passed over.";
        lines.extend(prose(doubt, area.width.into(), theme.warning()));
    } else if area.height >= 12 {
        lines.extend(prose(advice(selection.objective), area.width.into(), theme.muted()));
    }
    let rows = lines.len() as u16;
    surface.lines(area, lines);
    rows
}

/// The picks and the chart, above the other lists. Where only two of those fit, the last two share a place.
fn draw_all(
    surface: &mut Surface,
    area: Rect,
    exploration: &Exploration,
    cursor: Option<ListCursor>,
) {
    let (upper, lower) = split_top(area, area.height * 11 / 20);
    let lower = split_top(lower, u16::from(area.height >= 14)).1;
    let lists = (area.width * 11 / 20).clamp(30, 60);
    let ((picks, graph), (next, rest)) = (split_left(upper, lists, 3), split_left(lower, lists, 3));
    let shows_served = exploration.in_selection.list != 3
        && *exploration.views.status(View::Service) != Status::Unasked;
    let (served, farthest) = match split_left(rest, rest.width / 2, 3) {
        (served, farthest) if farthest.width >= 34 => (Some(served), Some(farthest)),
        _ if shows_served => (Some(rest), None),
        _ => (None, Some(rest)),
    };
    let places = [Some(picks), Some(next), served, farthest];
    for (index, (section, place)) in sections(exploration).iter().zip(places).enumerate() {
        place
            .into_iter()
            .for_each(|place| section.draw(surface, place, exploration, index, cursor));
    }
    if let Some(place) = served.filter(|_| exploration.views.service().is_none()) {
        surface.absence(
            split_top(place, 1).1,
            exploration.views.status(View::Service),
            "Measuring…",
        );
    }
    chart::draw(surface, graph, exploration);
}

/// One list at a time, over the chart if there is room.
fn draw_one(
    surface: &mut Surface,
    area: Rect,
    exploration: &Exploration,
    cursor: Option<ListCursor>,
) -> String {
    let (list, graph) =
        split_top(area, if area.height >= 12 { area.height / 2 } else { area.height });
    let index = exploration.in_selection.list;
    sections(exploration)[index].draw(surface, list, exploration, index, cursor);
    chart::draw(surface, split_top(graph, 1).1, exploration);
    format!("← list {} of 4 →", index + 1)
}

fn sections(exploration: &Exploration) -> [PaneList<'_>; 4] {
    let (picks, objective) = (&exploration.picks, exploration.analysed.objective);
    let is_estimated = exploration.analysed.is_estimated();
    let (farthest, served) = (&picks.worst_served, exploration.served());
    let server =
        exploration.server().map(|node| exploration.analysed.name(node)).unwrap_or_default();
    let served = PaneList {
        title: match served.len() {
            0 => format!("Mainly to {server}"),
            all => format!("Mainly to {server} ({})", count(all)),
        },
        columns: vec![("chance", 6)],
        length: served.len(),
        row: Box::new(|row| (served[row].0, vec![percent(served[row].1)])),
        is_log: false,
    };
    let farthest = PaneList {
        title: "Farthest from all".into(),
        columns: vec![(if is_estimated { "≈Ω(i,X)" } else { "Ω(i,X)" }, 7)],
        length: farthest.len(),
        row: Box::new(|row| (farthest[row].0, vec![figure(farthest[row].1)])),
        is_log: false,
    };
    let as_row =
        |&Pick { node, value, gain, .. }: &Pick| Candidate { node, value: value.value, gain };
    let shares = picks.selection.as_ref().map(|selection| &selection.shares[..]);
    [
        steps(
            "Picks",
            (objective, is_estimated),
            picks.steps().iter().map(as_row).collect(),
            shares,
        ),
        steps("Best next", (objective, is_estimated), picks.candidates.clone(), None),
        served,
        farthest,
    ]
}

/// The picks, which have `shares`, or else the candidates.
fn steps<'a>(
    title: &str,
    (objective, is_estimated): (Objective, bool),
    steps: Vec<Candidate>,
    shares: Option<&'a [f64]>,
) -> PaneList<'a> {
    let is_log = shares.is_some();
    // Late picks gain little, and then Ω(X) needs more digits to be seen falling.
    let close = steps.last().and_then(|it| Some([it.value, it.value + it.gain?]));
    let close = close.filter(|[after, before]| *before < 1.002 * after);
    let notation = close.map(|values| Column::fit(values, 5..=7));
    let has_gains = steps.last().is_some_and(|step| step.gain.is_some()) || is_log;
    let length = steps.len();
    let row = move |row: usize| {
        let Candidate { node, value, gain } = steps[row];
        let mut cells = vec![notation.map_or_else(|| figure(value), |it| it.format(value))];
        cells.extend(shares.map(|shares| percent(shares[row])));
        cells.push(gain.map_or(String::new(), figure));
        (node, cells)
    };
    // A pick's gain is solved for, and so is H(X). A candidate's may only be sampled.
    let (value, gain) = match (objective, is_estimated, is_log) {
        (_, false, _) | (Objective::Hitting, true, true) => (objective.symbols().1, "gain"),
        (Objective::Hitting, true, false) => ("≈H(X)", "≈gain"),
        (Objective::Resistance, true, true) => ("≈Ω(X)", "gain"),
        (Objective::Resistance, true, false) => ("≈Ω(X)", "≈gain"),
    };
    let mut columns = vec![(value, 5)];
    columns.extend(is_log.then_some(("serves", 6)));
    columns.extend(has_gains.then_some((gain, 5)));
    PaneList { title: title.into(), columns, length, row: Box::new(row), is_log }
}
