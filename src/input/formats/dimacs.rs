//! The graphs of the DIMACS challenges: a line `p KIND n m`, and then a line for each link.

use crate::input::collector::{Collector, Direction, UnusedField};
use crate::input::error::{Cause, Result};
use crate::input::number::{Notation, whole};
use crate::input::text;
use crate::input::wording::quoted;

/// What the `p` line says.
struct Problem {
    nodes: u64,
    links: u64,
    /// The direction of a link whose line has no letter.
    direction: Direction,
    /// The numbers that follow a link's ends.
    columns: &'static [&'static str],
}

pub(in crate::input) fn recognises(text: &str) -> bool {
    lines(text).next().is_some_and(|(_, line)| problem(line).is_some())
}

pub(super) fn read(text: &str, graph: &mut Collector) -> Result {
    let mut lines = lines(text);
    let (offset, line) = lines.next().ok_or(Cause::CutOff("DIMACS file"))?;
    let problem = problem(line)
        .ok_or_else(|| Cause::unexpected("a line such as p sp 9 20", line).at(offset))?;
    graph.declare_nodes(problem.nodes, 1);
    let column = weight_column(problem.columns, graph)?;
    let mut unused: Vec<_> =
        problem.columns.iter().map(|&it| UnusedField::new(it, it.into())).collect();
    let mut found = 0;
    let mut has_numbers = false;
    for (offset, line) in lines {
        graph.at(offset)?;
        let mut words = line.split_ascii_whitespace().peekable();
        let direction = match words
            .next_if(|word| word.len() == 1 && word.starts_with(char::is_alphabetic))
        {
            Some("a") => Direction::Directed,
            Some("e") => Direction::Undirected,
            // These describe a node, the dimensions of a geometric graph, a node's place, and a parameter.
            Some("n" | "d" | "v" | "x") => continue,
            Some(letter) => return Err(Cause::unexpected("a or e for a link", letter).at(offset)),
            // The PACE challenges leave out a link's letter.
            None => problem.direction,
        };
        let mut next = |found, expected| {
            words.next().ok_or_else(|| Cause::TooFewFields { found, expected }.at(offset))
        };
        let source = graph.counted_node(next(1, 3)?, 1..=problem.nodes)?;
        let target = graph.counted_node(next(2, 3)?, 1..=problem.nodes)?;
        has_numbers |= words.peek().is_some();
        let weight = match column {
            Some(column) => {
                graph.weight(words.nth(column).unwrap_or_default(), Notation::Ungrouped)?
            }
            None => {
                unused.iter_mut().zip(words).for_each(|(field, word)| field.see(word));
                1.0
            }
        };
        match direction {
            Direction::Directed => graph.link(source, target, weight, Direction::Directed),
            Direction::Undirected => graph.adjacent(source, target, weight, Direction::Undirected),
        }
        found += 1;
    }
    if has_numbers {
        graph.account_for(unused);
    }
    // Some count an undirected link at both its ends, and list it once.
    let is_doubled = problem.direction == Direction::Undirected && problem.links == 2 * found;
    graph.check_count(found, if is_doubled { found } else { problem.links }, "links")
}

fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text::lines(text)
        .filter(|(_, line)| !matches!(line.as_bytes(), [b'c'] | [b'c', b' ' | b'\t' | b'-', ..]))
}

fn problem(line: &str) -> Option<Problem> {
    let words: Vec<&str> = line.split_ascii_whitespace().take(5).collect();
    let ["p", kind, nodes, links] = words[..] else { return None };
    let (direction, columns): (_, &[&str]) = match kind {
        "sp" => (Direction::Directed, &["length"]),
        "asn" => (Direction::Directed, &["cost"]),
        "max" => (Direction::Directed, &["capacity"]),
        "min" => (Direction::Directed, &["low", "capacity", "cost"]),
        "edge" | "edges" | "col" | "tw" | "tww" | "td" | "tdp" | "ds" | "cep" | "vc" => {
            (Direction::Undirected, &["weight"])
        }
        _ => return None,
    };
    Some(Problem { nodes: whole(nodes)?, links: whole(links)?, direction, columns })
}

/// No number is a weight unless the user says so, since most are distances.
fn weight_column(names: &[&str], graph: &mut Collector) -> Result<Option<usize>> {
    let Some(wanted) = &graph.options.weight else { return Ok(None) };
    let is_wanted = |&column: &usize| {
        // The line's letter and the two ends come first.
        wanted.eq_ignore_ascii_case(names[column])
            || whole(wanted) == Some(column as u64 + 4)
            || names.len() == 1 && wanted.eq_ignore_ascii_case("weight")
    };
    let column = (0..names.len()).find(is_wanted).ok_or_else(|| {
        let names = names.iter().map(|&name| name.into()).collect();
        Cause::NoSuchColumn { option: "weight", wanted: wanted.clone(), names }
    })?;
    graph.weights_from(quoted(names[column]));
    graph.consider_names(Some(names[column]), std::iter::empty());
    Ok(Some(column))
}
