//! The selection: the picks, what is proved about them, and where to go next.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::chart;
use super::short_list::ShortList;
use super::surface::{Surface, flow, prose};
use crate::api::{Choice, Objective};
use crate::explorer::jobs::{Serving, Tightening, Unfiltered, some_of};
use crate::explorer::layout::{split_left, split_top};
use crate::explorer::state::{Exploration, ListCursor, Status, Views};
use crate::explorer::theme::Theme;
use crate::report::number::{Column as Notation, count, figure, maybe_with_error, percent};
use crate::report::text::{fit, width};

/// How many of the picks for the whole graph are named. That fits in two lines.
const MOST_NAMED: usize = 5;
/// A bound that leaves a wider gap than this is under a tenth of the value, and tells a user nothing.
const USELESS_GAP: f64 = 9.0;

/// The keys that a newcomer needs first.
const FIRST_STEPS: [(&str, &str); 4] = [
    ("Space", "adds the best next node"),
    ("r", "runs on to k nodes"),
    ("a", "adds the highlighted node"),
    ("x", "rules it out"),
];

/// Returns the caption.
pub(super) fn draw(
    surface: &mut Surface,
    area: Rect,
    exploration: &Exploration,
    views: &Views,
    focused: bool,
) -> String {
    let cursor =
        exploration.selection_highlight(views).filter(|_| focused).map(|(cursor, _)| cursor);
    match &exploration.picks.selection {
        None => draw_empty(surface, area, exploration.analysed.objective),
        Some(selection) => {
            let used = draw_verdict(surface, area, exploration, views, selection);
            let body = split_top(area, used + u16::from(area.height >= 16)).1;
            if body.width >= 56 && body.height >= 9 {
                draw_all(surface, body, exploration, views, cursor);
            } else {
                draw_one(surface, body, exploration, views, cursor);
                return "← other lists →".into();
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

fn draw_empty(surface: &mut Surface, area: Rect, objective: Objective) {
    let theme = surface.theme;
    let question = "Which k nodes together lie closest to all the others?";
    let mut lines = prose(question, area.width.into(), Style::new().bold());
    let gap = (area.height >= 8).then(Line::default);
    lines.extend(gap.clone());
    lines.extend(FIRST_STEPS.map(|(key, does)| surface.hint(&format!("{key:>5}"), does)));
    lines.extend(gap);
    let meaning = match objective {
        Objective::Resistance => {
            "Ω(X) sums every node's resistance to the group X, so lower is better. It favours remote nodes. For hubs or depots, S changes to hitting time."
        }
        Objective::Hitting => {
            "H(X) is a walk's mean steps to the group X, so lower is better. It favours hubs. For remote nodes, S changes to resistance."
        }
    };
    lines.extend(prose(meaning, area.width.into(), theme.muted()));
    surface.lines(area, lines);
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
    views: &Views,
    selection: &Choice,
) -> u16 {
    let theme = surface.theme;
    let tightened = Tightening::of(&exploration.picks).and_then(|it| views.answer_to(&it));
    let selection = tightened.unwrap_or(selection);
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
    let certainty = match exploration.analysed.is_estimated() {
        true => "probably ",
        false if selection.optimal || selection.gap().is_none() => "",
        false => "proved: ",
    };
    let proof = match selection.gap() {
        Some(gap) if gap > USELESS_GAP => "how near the best it is has yet to be proved".into(),
        _ if tightened.is_some() && !selection.optimal => {
            format!("proved, and tightened: {}", exploration.picks.proof(selection))
        }
        _ => certainty.to_owned() + &exploration.picks.proof(selection),
    };
    let proof = prose(&proof, area.width.into(), Style::new());
    let mut lines = flow([value].into_iter().chain(proof), area.width);
    if selection.is_in_doubt {
        let doubt = "The estimates are so rough that a better pick may have been passed over.";
        lines.extend(prose(doubt, area.width.into(), theme.warning()));
    }
    if let Some(text) = without_the_filter(exploration, views) {
        lines.extend(prose(&text, area.width.into(), Style::new()));
    }
    let rows = lines.len() as u16;
    surface.lines(area, lines);
    rows
}

/// How as many picks for the whole graph do here, if there is a filter and they are other nodes.
fn without_the_filter(exploration: &Exploration, views: &Views) -> Option<String> {
    let (analysed, picks) = (&exploration.analysed, &exploration.picks);
    let rivals = views
        .answer::<Unfiltered>()
        .filter(|_| picks.filter.is_some())?
        .get(..picks.steps().len())?;
    if rivals.iter().all(|rival| picks.turn_of(rival.node).is_some()) {
        return None;
    }
    let names: Vec<String> = rivals.iter().map(|rival| analysed.name(rival.node)).collect();
    Some(format!(
        "The {} picks for the whole graph ({}) would give {} = {}.",
        count(names.len()),
        some_of(names.iter().map(String::as_str), names.len(), MOST_NAMED),
        analysed.objective.symbols().1,
        figure(rivals.last()?.value.value),
    ))
}

/// The picks and the chart, above the other lists. Where only two of those fit, the last two share a place.
fn draw_all(
    surface: &mut Surface,
    area: Rect,
    exploration: &Exploration,
    views: &Views,
    cursor: Option<ListCursor>,
) {
    let (upper, lower) = split_top(area, area.height * 11 / 20);
    let lower = split_top(lower, u16::from(area.height >= 14)).1;
    let list_width = (area.width * 11 / 20).clamp(30, 60);
    let (picks, graph) = split_left(upper, list_width, 2);
    let (next, rest) = split_left(lower, list_width, 2);
    let service = views.status::<Serving>();
    let shows_served = exploration.in_selection.list != 3 && *service != Status::Unasked;
    let (served, farthest) = match split_left(rest, rest.width / 2, 2) {
        (served, farthest) if farthest.width >= 34 => (Some(served), Some(farthest)),
        _ if shows_served => (Some(rest), None),
        _ => (None, Some(rest)),
    };
    let places = [Some(picks), Some(next), served, farthest];
    let nodes = exploration.selection_lists(views);
    for (index, list) in lists(&nodes, exploration, views).into_iter().enumerate() {
        if let Some(place) = places[index] {
            list.draw(surface, place, exploration, index, cursor);
        }
    }
    if let Some(place) = served.filter(|_| views.answer::<Serving>().is_none()) {
        surface.absence(split_top(place, 1).1, service, "Measuring…");
    }
    chart::draw(surface, graph, exploration, views);
}

/// One list at a time, over the chart if there is room.
fn draw_one(
    surface: &mut Surface,
    area: Rect,
    exploration: &Exploration,
    views: &Views,
    cursor: Option<ListCursor>,
) {
    let (place, graph) =
        split_top(area, if area.height >= 12 { area.height / 2 } else { area.height });
    let index = cursor.unwrap_or(exploration.in_selection).list;
    let nodes = exploration.selection_lists(views);
    if let Some(list) = lists(&nodes, exploration, views).into_iter().nth(index) {
        list.draw(surface, place, exploration, index, cursor);
    }
    chart::draw(surface, split_top(graph, 1).1, exploration, views);
}

/// The pane's four lists, which have these `nodes`.
fn lists<'a>(
    [members, candidates, served, farthest]: &'a [Vec<usize>; 4],
    exploration: &'a Exploration,
    views: &'a Views,
) -> [ShortList<'a>; 4] {
    let (picks, analysed) = (&exploration.picks, &exploration.analysed);
    let (steps, next) = (picks.steps(), &picks.candidates);
    let roughly = if analysed.is_estimated() { "≈" } else { "" };
    let symbol = analysed.objective.symbols().1;
    // Even among estimates, a pick's gain is solved for, and so is H(X).
    let own_heading = match analysed.objective {
        Objective::Resistance => format!("{roughly}{symbol}"),
        Objective::Hitting => symbol.to_owned(),
    };
    let shares = picks.selection.as_ref().map_or(&[][..], |selection| &selection.shares);
    let gain = |gain: Option<f64>| gain.map_or(String::new(), figure);
    let own_value = value_format(steps.last().map(|last| (last.value.value, last.gain)));
    let next_value = value_format(next.last().map(|last| (last.value, last.gain)));
    let server = exploration.server();
    let chance = move |row: usize| views.answer::<Serving>()?.chance(served[row], server?);
    let server_name = server.map(|node| analysed.name(node)).unwrap_or_default();
    [
        ShortList::new("Picks", members)
            .numbered()
            .figures(&own_heading, move |row| own_value(steps[row].value.value))
            .figures("serves", move |row| percent(shares[row]))
            .figures("gain", move |row| gain(steps[row].gain)),
        ShortList::new("Best next", candidates)
            .figures(&format!("{roughly}{symbol}"), move |row| next_value(next[row].value))
            .figures(&format!("{roughly}gain"), move |row| gain(next[row].gain)),
        ShortList::new(format!("{server_name}'s nodes"), served)
            .figures("chance", move |row| chance(row).map_or(String::new(), percent)),
        ShortList::new("Farthest from all", farthest)
            .figures(&format!("{roughly}Ω(i,X)"), |row| figure(picks.worst_served[row].1)),
    ]
}

/// How to write the values of a list whose last row has this value and gain. Late picks gain
/// little, and then the values need more digits to be seen falling.
fn value_format(last: Option<(f64, Option<f64>)>) -> impl Fn(f64) -> String {
    let close = last.and_then(|(value, gain)| Some([value, value + gain?]));
    let close = close.filter(|[after, before]| *before < 1.002 * after);
    let notation = close.map(|values| Notation::fit(values, 5..=7));
    move |value| notation.map_or_else(|| figure(value), |notation| notation.format(value))
}
