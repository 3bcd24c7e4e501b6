//! Prompts, questions, notices and menus.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::short_list::visible;
use super::surface::{Surface, prose, wrap};
use super::{help, readout, settings, summary};
use crate::explorer::commands;
use crate::explorer::jobs::{Completing, Offer, Opened, Role, USUAL_TELEPORT};
use crate::explorer::layout::{Areas, inside, split_left};
use crate::explorer::state::{Dialog, Notice, Prompt, Proposal, Purpose, Question, State};
use crate::graph::Network;
use crate::report::number::{count, counted, percent, significant};
use crate::report::text::{printable, width};

const WIDTH: u16 = 68;
/// The offer of the whole graph speaks of dropped weight from this share on.
const WORTH_TELLING: f64 = 0.001;

pub(super) fn draw(surface: &mut Surface, areas: &Areas, state: &State) {
    let warning = state.theme.warning();
    match (&state.dialog, &state.notice) {
        (Some(Dialog::Help { page, scroll }), _) => help::draw(surface, state, *page, *scroll),
        (Some(Dialog::Settings(form)), _) => settings::draw(surface, areas, state, form),
        (Some(Dialog::WhatIf { offers, row }), _) => what_if(surface, areas, offers, *row),
        (None, Some(Notice::WholeGraph)) => {
            if let Some(opened) = &state.opened {
                offer_the_whole(surface, areas, opened);
            }
        }
        (Some(Dialog::Components { row }), _) => {
            if let Some(opened) = &state.opened {
                components(surface, areas, &opened.network, *row);
            }
        }
        (Some(Dialog::Prompt(prompt)), _) => draw_prompt(surface, areas, state, prompt),
        (Some(Dialog::Question(Question::Quit)), _) => {
            let keys = [("y", "quit"), ("e", "export"), ("n", "stay")];
            let text = state.unkept_work().unwrap_or_else(|| {
                format!(
                    "{} not exported.",
                    state
                        .exploration()
                        .filter(|it| it.needs_keeping())
                        .map_or("The selection is", |it| it.work_is())
                )
            });
            ask(surface, areas, ("Quit?", warning), &text, &keys);
        }
        (Some(Dialog::Question(Question::LeaveComponent(_))), _) => {
            let keys = [("y", "leave"), ("e", "export"), ("n", "stay")];
            let text = state.unkept_work().unwrap_or_default();
            ask(surface, areas, ("Leave this component?", warning), &text, &keys);
        }
        (None, Some(Notice::Unkept)) => {
            if let Some(unkept) = state.unkept_work() {
                let text = format!(
                    "{unkept} An export as .json saves it, and XDG_STATE_HOME names another folder."
                );
                ask(
                    surface,
                    areas,
                    ("Not kept", warning),
                    &text,
                    &[("e", "export"), ("Esc", "close")],
                );
            }
        }
        (Some(Dialog::Question(Question::Overwrite(save))), _) => {
            let text = format!("{} exists already.", save.path().display());
            ask(
                surface,
                areas,
                ("Overwrite?", warning),
                &text,
                &[("y", "overwrite"), ("n", "keep it")],
            );
        }
        (None, Some(Notice::Offer)) => {
            if let Some(offer) = state.exploration().and_then(|it| it.offer.as_ref()) {
                draw_offer(surface, areas, offer);
            }
        }
        (None, Some(Notice::Warning(text))) => {
            ask(surface, areas, ("Note", warning), text, &[("Esc", "close")])
        }
        (None, Some(Notice::Failure(text))) => {
            let has_picks = state.exploration().is_some_and(|it| it.picks.selection.is_some());
            let text = match state.unkept_work() {
                Some(unkept) => format!("{text} {unkept}"),
                None if has_picks => format!("{text} The selection is unchanged."),
                None => text.clone(),
            };
            ask(surface, areas, ("That failed", warning), &text, &[("Esc", "close")]);
        }
        (None, None) => {}
    }
}

fn draw_offer(surface: &mut Surface, areas: &Areas, offer: &Offer) {
    let saved = &offer.saved;
    let options = &saved.options.0;
    let edits = options.cut.len() + options.add.len() + options.close.len();
    let work = match (saved.members.len(), edits, saved.excluded.len()) {
        (0, 0, 0) if !saved.marks.is_empty() => "A search for routes".into(),
        (0, 0, 0) => format!("The filter {}", saved.condition.as_deref().unwrap_or_default()),
        (0, 0, excluded) => format!("A selection with {} ruled out", counted(excluded, "node")),
        (0, edits, _) => format!("A what-if with {}", counted(edits, "edit")),
        (size, 0, _) => format!("A selection of {}", counted(size, "node")),
        (size, edits, _) => {
            format!("A selection of {}, with {},", counted(size, "node"), counted(edits, "edit"))
        }
    };
    let mut sentences =
        vec![format!("{work} was kept from last time, as no JSON export holds it.")];
    sentences.extend_from_slice(&offer.changes);
    sentences.push("It stays until you discard it, and R restores it later.".into());
    let text = sentences.join(" ");
    let mut keys = vec![("Enter", "restore"), ("d", "discard"), ("Esc", "later")];
    let mut title = "Restore?".to_owned();
    if offer.total > 1 {
        keys.push(("Tab", "next"));
        title += &format!(" {} of {}, newest first", offer.place + 1, offer.total);
    }
    ask(surface, areas, (&title, surface.theme.accent()), &text, &keys);
}

fn offer_the_whole(surface: &mut Surface, areas: &Areas, opened: &Opened) {
    let (theme, all) = (surface.theme, count(opened.network.input_nodes()));
    let mut text = if opened.needs_teleport() {
        "This graph has no cycle, so a walk can never come back.".into()
    } else {
        format!(
            "Only {} of the {all} nodes all reach one another, and the panes show those alone.",
            count(opened.network.graph().node_count())
        )
    };
    if opened.dropped >= WORTH_TELLING {
        text += &format!(
            " {} of their weight leads to the others, and is dropped.",
            percent(opened.dropped)
        );
    }
    let whole = format!("analyse all {all} nodes: the walk jumps with chance {USUAL_TELEPORT}");
    let ends = "see where walks end, and after how many steps";
    let mut ways = if opened.is_chain {
        vec![("Enter", ends), ("S", "settings: analyse every node, with jumps")]
    } else {
        vec![("Enter", &*whole), ("←", ends)]
    };
    ways.extend(
        (opened.overlooked.is_some() && !opened.is_chain)
            .then_some(("S", "settings: take that column as the weight")),
    );
    ways.push(("F", "follow the routes from one node to another"));
    ways.extend((!opened.needs_teleport()).then_some(("Esc", "go on as it is")));
    let columns = WIDTH.min(areas.body.width);
    let mut lines = prose(&text, usize::from(columns) - 4, Style::new());
    if let Some(name) = &opened.overlooked {
        let text = format!("The column {name} is not used, so every link counts 1.");
        lines.extend(prose(&text, usize::from(columns) - 4, theme.warning()));
    }
    lines.push(Line::default());
    lines.extend(
        ways.iter().map(|(key, does)| surface.hint(&format!("{:5}", theme.keys(key)), does)),
    );
    // On a small screen, the ways on matter most.
    lines.drain(..lines.len().saturating_sub(usize::from(areas.body.height) - 2));
    let frame = areas.dialog(columns, lines.len() as u16 + 2);
    surface.border(
        frame,
        theme.warning(),
        Line::styled(" The whole graph? ", theme.warning().bold()),
    );
    surface.lines(inside(frame), lines);
}

fn what_if(surface: &mut Surface, areas: &Areas, offers: &[(String, Proposal)], row: usize) {
    let lines = |index: usize| Line::from(format!(" {}", offers[index].0));
    let longest = offers.iter().map(|offer| width(&offer.0)).max().unwrap_or(0).min(200) as u16;
    let frame =
        menu(surface, areas, ("What if", WIDTH.max(longest + 6)), (offers.len(), Some(row)), lines);
    let has_link = offers.iter().any(|offer| matches!(offer.1, Proposal::Link(..)));
    let remark =
        if has_link { "u undoes it" } else { "w on a link in any list can also strengthen it" };
    surface.caption(frame, remark, surface.theme.accent());
}

/// A framed list of `rows` lines with a cursor. Returns the frame.
fn menu(
    surface: &mut Surface,
    areas: &Areas,
    (title, columns): (&str, u16),
    (rows, row): (usize, Option<usize>),
    line: impl Fn(usize) -> Line<'static>,
) -> Rect {
    let (theme, frame) = (surface.theme, areas.dialog(columns, rows.min(20) as u16 + 2));
    let area = inside(frame);
    surface.border(
        frame,
        theme.accent(),
        Line::styled(format!(" {title} "), theme.accent().bold()),
    );
    for (y, index) in (0..).zip(visible(row.unwrap_or(0), rows, area.height)) {
        let mut line = line(index);
        line.spans.insert(0, if Some(index) == row { ">" } else { " " }.into());
        surface.line(area, y, line);
        if Some(index) == row {
            surface.buffer.set_style(Rect { y: area.y + y, height: 1, ..area }, theme.cursor());
        }
    }
    frame
}

/// A framed paragraph, with the keys that answer it on the lower border.
fn ask(
    surface: &mut Surface,
    areas: &Areas,
    (title, style): (&str, Style),
    text: &str,
    keys: &[(&str, &str)],
) {
    let columns = (width(text).clamp(32, usize::from(WIDTH) - 4) as u16 + 4).min(areas.body.width);
    let mut lines = wrap(text, usize::from(columns) - 4);
    if lines.len() + 4 <= areas.body.height.into() {
        lines = [vec![String::new()], lines, vec![String::new()]].concat();
    }
    let frame = areas.dialog(columns, lines.len().min(200) as u16 + 2);
    surface.border(frame, style, Line::styled(format!(" {title} "), style.bold()));
    surface.lines(inside(frame), lines.into_iter().map(Line::from));
    let theme = surface.theme;
    let key = |&(key, word): &(&str, &str)| {
        [
            Span::styled(format!(" {key}"), theme.accent().bold()),
            Span::styled(format!(" {word} "), theme.plain()),
        ]
    };
    let edge = Rect { width: frame.width - 2, ..frame };
    surface.right(edge, frame.height - 1, keys.iter().flat_map(key).collect::<Line>());
}

fn draw_prompt(surface: &mut Surface, areas: &Areas, state: &State, prompt: &Prompt) {
    let theme = surface.theme;
    let label = match &prompt.purpose {
        Purpose::Search => " Search: ".into(),
        Purpose::Command(chosen) => {
            draw_commands(surface, areas, prompt.input.value(), *chosen);
            " Action: ".into()
        }
        Purpose::Nodes { role, typed, chosen } => {
            draw_completions(surface, areas, state, (*role, typed), *chosen);
            match role {
                Role::Filter => " Filter: ".into(),
                Role::From => " From: ".into(),
                Role::To => " To: ".into(),
            }
        }
        Purpose::RunTo => " Run to k = ".into(),
        Purpose::Weight(source, target) => match state.weight_of(source, target) {
            Some(weight) if areas.status.width >= 70 => format!(
                " Add to its weight of {} (a number, or such as 10%): ",
                significant(weight, 6)
            ),
            Some(_) | None => " Add a weight of: ".into(),
        },
        Purpose::Export(subjects, at) => format!(" Export the {} to: ", subjects[*at].noun()),
        Purpose::Map(_) => " Save the map as: ".into(),
        Purpose::Heatmap(_) if areas.status.width < 70 => " Save as: ".into(),
        Purpose::Heatmap(window) => format!(
            " Save the {} as (.png, .svg, .csv): ",
            readout::measure_name(window.saved_measure())
        ),
    };
    let (head, field) = split_left(areas.status, label.len() as u16, 0);
    surface.line(head, 0, Span::styled(label, theme.accent().bold()));
    let text = prompt.input.value();
    let at = text.char_indices().nth(prompt.input.cursor()).map_or(text.len(), |(at, _)| at);
    let (before, mut after) = (printable(&text[..at]), text[at..].chars());
    // The start scrolls away, so that the caret stays in sight.
    let mut shown = before.chars();
    shown.by_ref().take(before.chars().count().saturating_sub(field.width.into())).for_each(drop);
    while width(shown.as_str()) + 3 > field.width.into() && shown.next().is_some() {}
    let offered = if prompt.untouched { theme.cursor() } else { Style::new() };
    let caret = Span::styled(after.next().unwrap_or(' ').to_string(), Style::new().reversed());
    surface.line(
        field,
        0,
        vec![Span::styled(shown.as_str(), offered), caret, after.as_str().into()],
    );
}

/// The actions that match `text`, each with its key.
fn draw_commands(surface: &mut Surface, areas: &Areas, text: &str, chosen: usize) {
    let (theme, found) = (surface.theme, commands::matching(text));
    let line = |index: usize| {
        let key = found[index].key.map_or(String::new(), |key| key.name());
        let name = theme.keys(&found[index].name);
        Line::from(vec![Span::styled(format!("{key:>9}  "), theme.accent().bold()), name.into()])
    };
    let frame = menu(surface, areas, ("Actions", WIDTH + 16), (found.len(), Some(chosen)), line);
    let remark =
        if found.is_empty() { "none matches" } else { "type a few letters; ↑↓ choose" };
    surface.caption(frame, &theme.keys(remark), theme.accent());
}

/// The ways in which the text could go on, and how many nodes meet what has been `typed`.
fn draw_completions(
    surface: &mut Surface,
    areas: &Areas,
    state: &State,
    (role, typed): (Role, &str),
    chosen: Option<usize>,
) {
    let (theme, completion) = (surface.theme, state.views.answer::<Completing>());
    let offers = completion.map_or(&[][..], |completion| &completion.offers);
    let line = |index: usize| {
        let (text, remark) = &offers[index];
        Line::from(vec![format!(" {text}  ").into(), Span::styled(remark.clone(), theme.muted())])
    };
    let (title, when_empty) = match role {
        Role::Filter => ("Filter, such as country=France|Spain&lat>35", "every node shows"),
        Role::From => ("Routes from where? A node's name, or a condition", "no routes show"),
        Role::To => ("Routes to where? A node's name, or a condition", "no routes show"),
    };
    let likeliest = completion.and_then(|completion| completion.likeliest.as_ref());
    let frame = menu(surface, areas, (title, WIDTH), (offers.len(), chosen), line);
    let remark = match completion.map(|completion| &completion.outcome) {
        _ if typed.trim().is_empty() => {
            format!("Tab takes the next line; with no text, {when_empty}")
        }
        _ if likeliest.is_some() && chosen.is_none() => {
            "Enter takes the first, and Tab another".into()
        }
        _ if likeliest.is_some() => "Tab takes another".into(),
        Some(Ok(nodes)) => {
            format!("Tab completes; as typed, it stands for {}", counted(*nodes, "node"))
        }
        Some(Err(_)) | None => "Tab completes".to_owned(),
    };
    surface.caption(frame, &remark, theme.accent());
}

fn components(surface: &mut Surface, areas: &Areas, network: &Network, row: usize) {
    let (theme, rows) = (surface.theme, network.strong_components().cyclic().len());
    let frame = menu(surface, areas, ("Open a component", WIDTH), (rows, Some(row)), |index| {
        summary::component(network, index, theme)
    });
    let place = format!("{} of {} with two nodes or more", count(row + 1), count(rows));
    surface.caption(frame, &place, theme.accent());
}
