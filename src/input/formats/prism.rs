//! A first line that counts the nodes and the arcs, and then an arc a line, as in PRISM's `.tra` files.

use std::ops::{Range, RangeInclusive};

use crate::input::collector::{Collector, Direction};
use crate::input::error::{Cause, Result};
use crate::input::number::{Notation, is_number, whole};
use crate::input::text::{self, after, is_any_of};

/// Whether the first line is `n m`, can be no arc like the others, and fits what follows.
pub(in crate::input) fn recognises(text: &str, extension: &str) -> bool {
    let named_so = matches!(extension, "tra" | "pexp");
    if holds_rewards(text) || names_decision_process(text) {
        return true;
    }
    let is_marked =
        named_so || text.starts_with("# Transitions (") || text.starts_with("# States\n");
    let text = if is_marked { &text[transitions(text)] } else { text };
    let mut rows = lines(text).map(|(_, line)| line);
    // Under such a name or comment, a faulty file is still one of these, and its fault is then named.
    let fits_loosely = match (rows.next(), rows.next()) {
        (Some(first), Some(second)) => counts(first).is_some_and(|counts| match counts.len() {
            2 => second.contains(':') || second.split_ascii_whitespace().count() > 2,
            3 | 4 => second.split_ascii_whitespace().count() > 3,
            _ => false,
        }),
        _ => false,
    };
    is_marked && fits_loosely || starts_with_counts(text, named_so) == Some(true)
}

/// Whether the comments at the top are those of a file of rewards, which is laid out as a chain is.
fn holds_rewards(text: &str) -> bool {
    let headings = ["# Reward structure", "# Transition rewards", "# State rewards"];
    let mut comments = text::lines(text).map(|it| it.1).take_while(|line| line.starts_with('#'));
    comments.any(|line| headings.iter().any(|heading| after(line, heading).is_some()))
}

/// Whether the first line is Storm's word for a model with choices.
fn names_decision_process(text: &str) -> bool {
    let mut rows = lines(text).map(|(_, line)| line);
    rows.next().is_some_and(|first| is_any_of(first, &["mdp", "pomdp"]))
        && rows.next().is_none_or(|second| second.split_ascii_whitespace().take(3).all(is_number))
}

/// The part of `text` that holds the transitions. A combined export has other sections beside it.
fn transitions(text: &str) -> Range<usize> {
    const SECTIONS: [&str; 4] = ["# States", "# Labels", "# Reward structure", "# Observations"];
    let Some((start, _)) = text::lines(text).find(|(_, line)| line.starts_with("# Transitions"))
    else {
        return 0..text.len();
    };
    let is_section = |(_, line): &(usize, &str)| SECTIONS.iter().any(|it| line.starts_with(it));
    start..text::lines(&text[start..]).find(is_section).map_or(text.len(), |(end, _)| start + end)
}

/// Whether the first line counts what follows, but could be an arc as well.
pub(in crate::input) fn is_in_doubt(text: &str) -> bool {
    starts_with_counts(text, false).is_none()
}

/// Whether the first line counts the nodes and the arcs, or `None` if it may as well be an arc.
fn starts_with_counts(text: &str, named_so: bool) -> Option<bool> {
    let mut lines = lines(text);
    let Some(counts) = lines.next().and_then(|(_, line)| counts(line)) else { return Some(false) };
    let [nodes, arcs] = counts[..] else { return Some(named_so && counts.len() == 3) };
    let (mut found, mut are_weighted) = (0, true);
    for (_, line) in lines {
        let mut words = line.split_ascii_whitespace();
        let mut is_node = || words.next().and_then(whole).is_some_and(|node| node <= nodes);
        if !is_node() || !is_node() || found == arcs {
            return Some(false);
        }
        are_weighted &= words.next().is_some_and(is_number);
        found += 1;
    }
    // Without weights, only a second number that is past the last node shows the line to be no arc.
    match (are_weighted, found == arcs) {
        _ if found == 0 => Some(false),
        (true, is_whole) => Some(is_whole || named_so || arcs > nodes),
        (false, true) if arcs <= nodes && arcs > 2 => None,
        (false, is_whole) => Some(is_whole && arcs > nodes),
    }
}

pub(in crate::input) fn refuse_rewards() -> Cause {
    Cause::unsupported("a PRISM file of rewards", "open the model's transitions, in its .tra file")
}

pub(super) fn read(text: &str, graph: &mut Collector) -> Result {
    if holds_rewards(text) {
        return Err(refuse_rewards().into());
    }
    let section = transitions(text);
    if section.end < text.len() {
        graph.note("Read only the transitions, and not the sections after them.");
    }
    let mut lines = lines(&text[section.clone()]).map(move |(at, line)| (section.start + at, line));
    let (offset, line) = lines.next().ok_or(Cause::CutOff("file"))?;
    let (nodes, arcs) = match counts(line).as_deref() {
        Some(&[nodes, arcs]) => (nodes, arcs),
        counts if names_decision_process(text) || counts.is_some_and(|it| it.len() > 2) => {
            let way_out = "export the Markov chain of one strategy";
            return Err(Cause::unsupported("a Markov decision process", way_out).at(offset));
        }
        _ => return Err(Cause::unexpected("the numbers of nodes and of arcs", line).at(offset)),
    };
    if let Some((offset, _)) = lines.clone().next().filter(|(_, row)| row.contains(':')) {
        return Err(Cause::unsupported(
            "PRISM's form with a row for each state",
            "export the transitions without -exportrows",
        )
        .at(offset));
    }
    let ids = ids(nodes, lines.clone().map(|(_, line)| line));
    graph.declare_nodes(nodes, *ids.start());
    let is_weighted =
        lines.clone().next().is_some_and(|(_, it)| it.split_ascii_whitespace().count() > 2);
    if is_weighted {
        graph.weights_from("column 3");
    }
    let mut found = 0;
    for (offset, line) in lines {
        graph.at(offset)?;
        let (mut words, expected) = (line.split_ascii_whitespace(), 2 + usize::from(is_weighted));
        let mut next =
            |found| words.next().ok_or_else(|| Cause::TooFewFields { found, expected }.at(offset));
        let source = graph.counted_node(next(0)?, ids.clone())?;
        let target = graph.counted_node(next(1)?, ids.clone())?;
        let weight = if is_weighted { graph.weight(next(2)?, Notation::Ungrouped)? } else { 1.0 };
        graph.link(source, target, weight, Direction::Directed);
        found += 1;
    }
    graph.check_count(found, arcs, "arcs")
}

fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    text::lines(text).filter(|(_, line)| !line.starts_with('#'))
}

fn counts(line: &str) -> Option<Vec<u64>> {
    line.split_ascii_whitespace().take(4).map(whole).collect()
}

/// The ids that `nodes` nodes can have. PRISM counts from 0, but a file that uses the id `nodes` counts
/// from 1.
fn ids<'a>(nodes: u64, lines: impl Iterator<Item = &'a str>) -> RangeInclusive<u64> {
    let mut ends = lines.flat_map(|line| line.split_ascii_whitespace().take(2));
    if nodes == 0 || ends.any(|end| whole(end) == Some(nodes)) { 1..=nodes } else { 0..=nodes - 1 }
}
