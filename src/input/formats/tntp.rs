//! The network files of the Transportation Networks collection: metadata, then one link a row.

use crate::input::collector::{Collector, Direction, UnusedField};
use crate::input::error::{Cause, Result};
use crate::input::number::{Notation, whole};
use crate::input::text::{self, after};
use crate::input::wording::quoted;
use crate::input::{limits, vocabulary};

/// The columns are counted and judged in this many rows.
const SAMPLE_ROWS: usize = 100;

/// The columns of a file that does not name them.
const USUAL_COLUMNS: [&str; 10] = [
    "init_node",
    "term_node",
    "capacity",
    "length",
    "free_flow_time",
    "b",
    "power",
    "speed",
    "toll",
    "link_type",
];

pub(in crate::input) fn recognises(text: &str) -> bool {
    let first = text::lines(text).find(|(_, line)| !line.starts_with('~'));
    let tags = ["<NUMBER OF ", "<FIRST THRU NODE>", "<END OF METADATA>"];
    first.is_some_and(|(_, line)| tags.iter().any(|tag| after(line, tag).is_some()))
}

pub(super) fn read(text: &str, graph: &mut Collector) -> Result {
    let mut lines = text::lines(text).peekable();
    let (mut declared, mut comments) = (None, Vec::new());
    while let Some((_, line)) = lines.next_if(|(_, line)| line.starts_with(['<', '~'])) {
        let count = |tag| whole(after(line, tag)?.split_ascii_whitespace().next()?);
        declared = count("<NUMBER OF LINKS>").or(declared);
        if let Some(nodes) = count("<NUMBER OF NODES>") {
            graph.declare_nodes(nodes, 1);
        }
        if let Some(first @ 2..) = count("<FIRST THRU NODE>") {
            graph.note(format!("Walks pass through the zones below node {first}, which the file closes to through traffic."));
        }
        comments.extend(line.strip_prefix('~'));
    }
    let rows = lines.filter(|(_, line)| !line.starts_with(['~', ';']));
    if rows.clone().next().is_some_and(|(_, first)| after(first, "Origin").is_some()) {
        return Err(
            Cause::unsupported("a TNTP table of trips", "open the _net file beside it").into()
        );
    }
    let widths = rows.clone().take(SAMPLE_ROWS).map(|(_, line)| fields(line).count());
    let names = column_names(&comments, widths.max().unwrap_or(0).max(2));
    let column = weight_column(&names, graph)?;
    let mut unused: Vec<_> =
        names[2..].iter().map(|name| UnusedField::new(name, name.clone())).collect();
    for (_, line) in rows.clone().take(SAMPLE_ROWS) {
        unused.iter_mut().zip(fields(line).skip(2)).for_each(|(field, word)| field.see(word));
    }
    graph.account_for(unused);

    let (mut found, mut words, expected) = (0, Vec::new(), names.len());
    for (offset, line) in rows {
        graph.at(offset)?;
        words.clear();
        words.extend(fields(line));
        let filled = words.len();
        // In a row that is whole, a cell may be empty. Only tabs can show which.
        if filled < expected && line.ends_with(';') && line.contains('\t') {
            words.clear();
            words.extend(line.trim_end_matches(';').split('\t').map(str::trim).take(expected));
        }
        if words.len() < 2 || words.len() < expected && (column.is_some() || !line.ends_with(';')) {
            return Err(graph.fault(Cause::TooFewFields { found: filled, expected }));
        }
        let (source, target) = (node(words[0], graph)?, node(words[1], graph)?);
        let weight =
            column.map_or(Ok(1.0), |column| graph.weight(words[column], Notation::Ungrouped))?;
        graph.link(source, target, weight, Direction::Directed);
        found += 1;
    }
    graph.check_count(found, declared.unwrap_or(found), "links")
}

fn fields(line: &str) -> impl Iterator<Item = &str> {
    line.split_ascii_whitespace()
        .map(|field| field.trim_end_matches([';', ':']))
        .filter(|field| !field.is_empty())
        .take(limits::COLUMNS)
}

fn node(word: &str, graph: &mut Collector) -> Result<u32> {
    let number =
        whole(word).ok_or_else(|| graph.fault(Cause::unexpected("the number of a node", word)))?;
    Ok(graph.numbered_node(number))
}

/// The header is the comment that names the nodes' columns, or else the last that has `count` names.
/// Names may hold spaces, so tabs are tried first.
fn column_names(comments: &[&str], count: usize) -> Vec<String> {
    let splits = comments.iter().rev().flat_map(|&comment| -> [Vec<&str>; 2] {
        let by_tabs = comment.split(['\t', ';']).map(str::trim).filter(|name| !name.is_empty());
        [by_tabs.take(limits::COLUMNS).collect(), fields(comment).collect()]
    });
    let names_ends = |names: &Vec<&str>| {
        names.len() >= count
            && [vocabulary::ends(names), vocabulary::loose_ends(&names[..2], |_, _| true)]
                .contains(&Some(vec![(0, 1)]))
    };
    let header = splits
        .clone()
        .find(names_ends)
        .or_else(|| splits.clone().find(|names| names.len() == count));
    let names = header.as_deref().unwrap_or(&USUAL_COLUMNS);
    (0..count)
        .map(|column| names.get(column).map_or_else(|| (column + 1).to_string(), |&it| it.into()))
        .collect()
}

/// No column is a weight unless the user says so, since capacity, length and time all could be.
fn weight_column(names: &[String], graph: &mut Collector) -> Result<Option<usize>> {
    let Some(wanted) = &graph.options.weight else { return Ok(None) };
    let plain =
        |name: &str| name.split('(').next().unwrap_or(name).trim().to_lowercase().replace(' ', "_");
    let is_wanted = |&column: &usize| {
        whole(wanted) == Some(column as u64 + 1) || plain(&names[column]) == plain(wanted)
    };
    let missing =
        || Cause::NoSuchColumn { option: "weight", wanted: wanted.clone(), names: names.to_vec() };
    let column = (0..names.len()).find(is_wanted).ok_or_else(missing)?;
    graph.weights_from(quoted(&names[column]));
    graph.consider_names(Some(&names[column]), std::iter::empty());
    Ok(Some(column))
}
