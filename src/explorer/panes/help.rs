//! The help: the keys for common questions, the live key table, and a glossary.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::surface::{Surface, wrap};
use crate::explorer::keys::TABLE;
use crate::explorer::layout::{inside, split_left};
use crate::explorer::state::{HelpPage, State};
use crate::report::number::counted;
use crate::report::text::{Align, pad, width};

/// The narrowest at which two columns of help stand side by side, and the widest that one gets.
const COLUMN: (u16, u16) = (52, 90);

const QUESTIONS: &[(&str, &str)] = &[
    ("/ name Enter", "What is like this node? Find it, then Enter again"),
    ("S → Enter", "Which are the hubs? Then Space picks each in turn"),
    ("→", "Who belongs together? → again: which links matter most?"),
    ("f", "Only some nodes? Tab completes a condition on their columns"),
    ("F", "Which way do walks go from here to there, and how many arrive?"),
    ("M", "Where are they? The map follows the picks and the routes"),
    ("w", "What if this node closed, or this link were cut?"),
    ("←", "Where do walks end, and after how many steps?"),
    ("e", "How do I take this away?"),
    (":", "Which key does that? Type a few letters of it"),
];

const GLOSSARY: &[(&str, &str)] = &[
    ("walk", "It leaves each node by a random arc, chosen by weight."),
    (
        "Ω(i,j)",
        "Resistance distance: the commute time over the total weight. It is small where many short paths run both ways.",
    ),
    ("Ω(i)", "A node's resistance to all the others, summed. Lower is more central."),
    ("H(i)", "A walk's mean steps to the node, from anywhere. Hubs have few."),
    (
        "excess",
        "How far a node's Ω(i) or H(i) is above the best. The longer its bar, the more central it is.",
    ),
    ("π, visits", "The share of its time that the walk spends at a node."),
    (
        "out, in",
        "The weight that leaves and that enters a node. With a *, arcs to and from left-out nodes are not counted.",
    ),
    (
        "≈, ±",
        "An estimate, and its standard error. The truth is nearly always within three of those.",
    ),
    ("total weight", "The sum of all weights, which the paper calls the volume."),
    ("hitting time", "The walk's mean steps from one node to another."),
    ("commute time", "Its mean steps there and back."),
    (
        "chance there",
        "The chance that it reaches the other node before it comes back: the escape probability.",
    ),
    ("affinity", "From -1 to 1: how much walks visit two nodes together."),
    (
        "community",
        "Nodes that a walk tends to stay among. Modularity, from 0 to 1, says how strongly.",
    ),
    ("Kemeny's K", "A walk's mean steps to a typical target."),
    ("if cut", "How many steps cutting a link adds to Kemeny's K."),
    (
        "bridge",
        "A link without which some nodes are stranded: they no longer reach the rest, or are not reached.",
    ),
    ("Ω(X)", "The sum of Ω(i,X), each node's resistance to the group X. Lower is better."),
    ("H(X)", "A walk's mean steps to the group X. Lower is better."),
    ("gain", "How far a pick lowers Ω(X) or H(X). Space takes the largest."),
    ("serves", "The share of all walks that meet this pick before any other."),
    (
        "a pick's nodes",
        "The nodes whose walks meet this pick first more often than any other pick, the most visited first.",
    ),
    (
        "filter",
        "A condition on the nodes' columns. The lists, their exports and new picks keep to the nodes that meet it. No number changes.",
    ),
    (
        "trip",
        "A walk from the mark F that arrives at the mark T. A route is a trip with its loops erased, and a share is a part of all trips.",
    ),
    ("demand", "How much each node matters."),
    (
        "teleport",
        "The chance that a step is a jump to any node. With jumps, every node can be analysed.",
    ),
    (
        "the chart",
        "Your group beside simpler ways to choose: the top of the ranking, the largest out-degrees, and the mean of random draws.",
    ),
    ("● ◆ ×", "Picked, pinned by hand, and ruled out."),
    ("component", "Nodes that all reach one another. One is analysed at a time."),
];

pub(super) fn draw(surface: &mut Surface, state: &State, page: HelpPage, scroll: usize) {
    let (frame, columns) = lay_out(state, page);
    let accent = state.theme.accent();
    let hidden = hidden_lines(frame, &columns);
    let scroll = scroll.min(hidden);
    let title = match page {
        _ if columns.len() > 1 => " Help: keys and glossary ",
        HelpPage::Keys => " Help: keys · → turns to the glossary ",
        HelpPage::Glossary => " Help: glossary · ← turns to the keys ",
    };
    surface.border(frame, accent, Line::styled(state.theme.keys(title), accent.bold()));
    for (area, lines) in columns {
        let last = lines.len().saturating_sub(area.height.into());
        surface.lines(area, lines.into_iter().skip(scroll.min(last)));
    }
    if scroll < hidden {
        surface.caption(frame, &format!("{} below", counted(hidden - scroll, "more line")), accent);
    }
}

/// How far the help can scroll.
pub(crate) fn overflow(state: &State, page: HelpPage) -> usize {
    let (frame, columns) = lay_out(state, page);
    hidden_lines(frame, &columns)
}

type HelpColumn = (Rect, Vec<Line<'static>>);

fn hidden_lines(frame: Rect, columns: &[HelpColumn]) -> usize {
    let longest = columns.iter().map(|(_, lines)| lines.len()).max().unwrap_or(0);
    longest.saturating_sub(inside(frame).height.into())
}

/// One page, or both side by side.
fn lay_out(state: &State, page: HelpPage) -> (Rect, Vec<HelpColumn>) {
    let frame = state.areas().body;
    let area = inside(frame);
    let column = |page, area: Rect| (area, lines(state, page, area.width));
    if area.width < 2 * COLUMN.0 + 3 {
        return (frame, vec![column(page, area)]);
    }
    let (left, right) = split_left(area, ((area.width - 3) / 2).min(COLUMN.1), 3);
    (frame, vec![column(HelpPage::Keys, left), column(HelpPage::Glossary, right)])
}

fn lines(state: &State, page: HelpPage, columns: u16) -> Vec<Line<'static>> {
    let terms = |terms: &'static [(&str, &str)]| {
        terms.iter().map(|&(term, meaning)| (term.into(), meaning))
    };
    let keys = TABLE.iter().map(|(heading, bindings)| {
        let entries = bindings.iter().map(|it| (it.key_names().join(" "), it.meaning));
        section(state, heading, entries, columns)
    });
    match page {
        HelpPage::Keys => {
            let questions = section(state, "Questions, from pane 1", terms(QUESTIONS), columns);
            [questions].into_iter().chain(keys).collect::<Vec<_>>().join(&Line::default())
        }
        HelpPage::Glossary => section(state, "Glossary", terms(GLOSSARY), columns),
    }
}

fn section(
    state: &State,
    heading: &'static str,
    entries: impl Iterator<Item = (String, &'static str)>,
    columns: u16,
) -> Vec<Line<'static>> {
    let indent = if columns < 50 { 8 } else { 15 };
    let mut lines = vec![Line::styled(heading, Style::new().bold())];
    for (term, meaning) in entries {
        let (term, meaning) = (state.theme.keys(&term), state.theme.keys(meaning));
        let own_line = width(&term) >= indent;
        let mut term = Some(Span::styled(pad(&term, indent, Align::Left), state.theme.accent()));
        lines.extend(term.take_if(|_| own_line).map(Line::from));
        for text in wrap(&meaning, usize::from(columns) - indent) {
            lines.push(
                vec![term.take().unwrap_or_else(|| " ".repeat(indent).into()), text.into()].into(),
            );
        }
    }
    lines
}
