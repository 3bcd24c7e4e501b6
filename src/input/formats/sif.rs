//! Cytoscape's Simple Interaction Format: a node, a kind of interaction, and any number of targets.

use foldhash::HashSet;

use crate::input::collector::{Collector, Direction};
use crate::input::error::{Cause, Result};
use crate::input::number::is_number;
use crate::input::text::{self, is_any_of, trim};
use crate::input::vocabulary::{is_source, is_target};
use crate::input::wording::{counted, quoted};
use crate::message::{Message, Remedy};

/// The relations that Pathway Commons defines as having no direction.
const UNDIRECTED: [&str; 4] = ["in-complex-with", "interacts-with", "neighbor-of", "reacts-with"];
/// The bytes that an interaction takes in the set of those seen, while that grows.
const SEEN_BYTES: usize = 80;

/// Whether `text` has the header of Pathway Commons' extended form, whose further columns are sources.
pub(in crate::input) fn is_extended(text: &str) -> bool {
    text.starts_with("PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B")
}

pub(super) fn read(text: &str, graph: &mut Collector) -> Result {
    let separator = match graph.options.given_separator() {
        Some(given) => given.into(),
        // Names may hold spaces only in a file that has a tab.
        None if text::lines(text).any(|(_, line)| line.contains('\t')) => '\t',
        None => ' ',
    };
    let is_extended = is_extended(text);
    // The extended form goes on with a table of its nodes.
    let is_interaction =
        move |(_, line): &(usize, &str)| !(is_extended && line.starts_with("PARTICIPANT\t"));
    let lines = text::lines(text).take_while(is_interaction);
    let mut lines = lines.filter(|(_, line)| !line.starts_with("# ")).peekable();
    if let Some((_, header)) = lines.next_if(|(_, line)| is_extended || is_header(line, separator))
    {
        graph.note(format!("Skipped the header {}.", quoted(&header.replace('\t', " "))));
    }
    if is_extended {
        graph.read_as("extended SIF, by its first three columns");
    } else {
        raise_doubts(lines.clone(), separator, graph)?;
    }
    let most_words = if is_extended { 3 } else { usize::MAX };
    let mut seen = HashSet::default();
    let mut repeats = 0;
    let mut has_two_way_kind = false;
    for (offset, line) in lines {
        graph.at(offset)?;
        let words = line.split(separator).take(most_words).map(trim);
        let mut words = words.filter(|word| !word.is_empty()).peekable();
        let source = graph.node(words.next().unwrap_or(line))?;
        let Some(kind) = words.next() else { continue };
        if words.peek().is_none() {
            return Err(graph.fault(Cause::TooFewFields { found: 2, expected: 3 }));
        }
        has_two_way_kind |= kind == "pp";
        let direction =
            if is_any_of(kind, &UNDIRECTED) { Direction::Undirected } else { Direction::Directed };
        for word in words {
            let target = graph.node(word)?;
            let ends = match direction {
                Direction::Directed => (source, target),
                Direction::Undirected => (source.min(target), source.max(target)),
            };
            if seen.insert((ends, kind)) {
                graph.hold(SEEN_BYTES)?;
                graph.link(source, target, 1.0, direction);
            } else {
                repeats += 1;
            }
        }
    }
    if repeats > 0 {
        graph.note(format!(
            "Skipped {}, as the format asks.",
            counted(repeats, "repeated interaction")
        ));
    }
    if has_two_way_kind && !graph.options.undirected {
        let facts = "Interactions of the kind \"pp\" are read from left to right.";
        graph.warn(
            Message::new(facts).remedy(Remedy::give("undirected").when("all work both ways")),
        );
    }
    Ok(())
}

fn is_header(line: &str, separator: char) -> bool {
    let words: Vec<&str> = line.split(separator).take(4).collect();
    matches!(words[..], [source, _, target] if is_source(source) && is_target(target))
}

/// Looks for what people add to the format: commas, a column of scores, and rows struck out.
fn raise_doubts<'a>(
    lines: impl Iterator<Item = (usize, &'a str)> + Clone,
    separator: char,
    graph: &mut Collector,
) -> Result {
    graph.has_lone_rows = true;
    let (Some((offset, first)), rows) = (lines.clone().next(), lines.map(|it| it.1)) else {
        return Ok(());
    };
    if first.contains([',', ';']) && rows.clone().all(|row| !row.contains(separator)) {
        let cause = Cause::malformed(
            "SIF",
            "it needs tabs or spaces between names, and has commas or semicolons",
        );
        return Err(cause.at(offset));
    }
    let ends_in_score = |row: &str| {
        let words: Vec<&str> = row.split(separator).take(5).collect();
        matches!(words[..], [_, _, target, score] if is_number(score) && (score.contains('.') || !is_number(target)))
    };
    if rows.clone().all(ends_in_score) {
        let facts = "The numbers in column 4 are read as nodes, since SIF has no weights.";
        let columns =
            Remedy::set("source", 1).and(Remedy::set("target", 3)).and(Remedy::set("weight", 4));
        let remedy = Remedy::set("format", "edgelist").and(columns).to("read them as weights");
        graph.warn(Message::new(facts).remedy(remedy));
    }
    let is_node =
        |name: &str| rows.clone().any(|row| row.split(separator).any(|word| word == name));
    let marked = rows.clone().find_map(|row| row.split(separator).next()?.strip_prefix('#'));
    if let Some(name) = marked.filter(|name| is_node(name)) {
        let name = quoted(&format!("#{name}"));
        let remedy = Remedy::other("put a space after the #").when("its row is struck out");
        graph.warn(Message::new(format!("{name} is read as a node.")).remedy(remedy));
    }
    Ok(())
}
