//! Matches the rows of a node table to the nodes of a graph.

use foldhash::HashSet;

use super::directory::Directory;
use crate::graph::{Graph, find_column};
use crate::input::error::{Cause, Result};
use crate::input::node_columns::{KEYS, NodeTable, WrittenColumn};
use crate::input::number::whole;
use crate::input::table::is_counter;
use crate::input::text::is_any_of;
use crate::input::wording::{counted, quoted};
use crate::message::{Message, Remedy};
use crate::options::ReadOptions;

/// Rows with no node get a warning if they carry this share of the demand. Less is within what
/// anyone would report of an answer.
const REAL_SHARE: f64 = 0.01;

/// A node table's columns on the graph's nodes.
pub(super) struct Joined {
    pub(super) key: WrittenColumn,
    pub(super) columns: Vec<WrittenColumn>,
    pub(super) notes: Vec<Message>,
    pub(super) warning: Option<Message>,
}

/// The place of the column of keys: the one that is `wanted`, one with a usual name, or the first.
pub(super) fn key_column(
    table: &NodeTable,
    wanted: Option<&str>,
    nodes: &Directory,
) -> Result<usize> {
    let names: Vec<&str> = table.columns.iter().map(|column| column.name.as_str()).collect();
    if let Some(wanted) = wanted {
        let numbered = whole(wanted).filter(|number| (1..=names.len() as u64).contains(number));
        let found =
            find_column(&names, wanted).or_else(|error| Ok(numbered.ok_or(error)? as usize - 1));
        return found.map_err(|error: Message| Cause::Options(error.about("node_key")).into());
    }
    let named = |key| names.iter().position(|name| is_any_of(name, &[key]));
    let matches = |column| table.columns.get(column).map_or(0, |it| nodes.count_matches(it));
    // A data frame's index may be the nodes, or may only number the rows.
    let skips_index = || has_row_numbers(table) && matches(1) >= matches(0).max(1);
    Ok(KEYS.into_iter().find_map(named).unwrap_or_else(|| skips_index().into()))
}

fn has_row_numbers(table: &NodeTable) -> bool {
    table.is_indexed && is_counter(table.columns[0].cells().map(|cell| cell.1))
}

/// `name` is the table's, in quotes.
pub(super) fn join(
    mut table: NodeTable,
    name: &str,
    key: usize,
    nodes: &Directory,
    graph: &Graph,
    options: &ReadOptions,
) -> Result<Joined> {
    let keys = &table.columns[key];
    let mut node_of = vec![None; table.positions.len()];
    let mut seen = HashSet::default();
    let mut taken = HashSet::default();
    for (row, text) in keys.cells() {
        let node = nodes.get(text);
        if !seen.insert(text) || node.is_some_and(|node| !taken.insert(node)) {
            let cause = Cause::RepeatedKey { key: text.into(), column: keys.name.clone() };
            return Err(cause.at(table.positions[row as usize]));
        }
        node_of[row as usize] = node;
    }
    let near = nodes.near_matches(keys, &taken);
    near.iter().for_each(|it| node_of[it.row as usize] = Some(it.node));

    let joined = taken.len() + near.len();
    let mut notes = vec![Message::new(format!(
        "Joined the node table {name} on {}: {joined} of {} have a row, {} none, and {} no node.",
        quoted(&keys.name),
        counted(graph.node_count(), "node"),
        with_verb(graph.node_count() - joined, "node"),
        with_verb(node_of.len() - joined, "row"),
    ))];
    if let Some(first) = near.first() {
        notes.push(Message::new(format!(
            "Joined {} to a node whose id differs only in case or leading zeros, such as {} to {}.",
            counted(near.len(), "row"),
            quoted(first.key),
            quoted(first.id),
        )));
    }
    let warning = if joined == 0 {
        let facts = format!("No row of the node table {name} has a node.");
        Some(Message::new(facts).remedy(better_key(&table, key, nodes, graph)))
    } else {
        lost_demand(&table, key, &node_of, options)
    };

    let drops_index = key != 0 && has_row_numbers(&table);
    let on_nodes = |column: WrittenColumn| column.moved(|row| node_of[row as usize]);
    let key = on_nodes(table.columns.remove(key));
    let columns = table.columns.into_iter().skip(drops_index.into()).map(on_nodes).collect();
    Ok(Joined { key, columns, notes, warning })
}

/// What to try if no row has a node.
fn better_key(table: &NodeTable, key: usize, nodes: &Directory, graph: &Graph) -> Remedy {
    let labels = Directory::new((0..graph.node_count()).map(|it| (it as u32, graph.label(it))));
    if labels.count_matches(&table.columns[key]) > 0 {
        return Remedy::give("id")
            .to("take the ids from the column of labels, which its keys match");
    }
    let counts = table.columns.iter().rev().map(|column| (nodes.count_matches(column), column));
    match counts.max_by_key(|count| count.0) {
        Some((1.., column)) => Remedy::set("node_key", &column.name).to("match some"),
        _ => Remedy::other("give it a column with the nodes' ids"),
    }
}

/// The warning for rows with no node, if they carry a real part of the demand.
fn lost_demand(
    table: &NodeTable,
    key: usize,
    node_of: &[Option<u32>],
    options: &ReadOptions,
) -> Option<Message> {
    let names: Vec<&str> = table.columns.iter().map(|column| column.name.as_str()).collect();
    let column = &table.columns[find_column(&names, options.demand.as_deref()?).ok()?];
    let amounts = column.amounts();
    let strays =
        || amounts.iter().filter(|&&(row, amount)| node_of[row as usize].is_none() && amount > 0.0);
    let share = strays().map(|it| it.1).sum::<f64>() / amounts.iter().map(|it| it.1).sum::<f64>();
    let &(largest, _) =
        strays().max_by(|a, b| a.1.total_cmp(&b.1)).filter(|_| share >= REAL_SHARE)?;
    let example =
        table.columns[key].cells().find(|cell| cell.0 == largest).map_or("", |cell| cell.1);
    let facts = format!(
        "{:.1}% of the demand in {} is left out: it is in {} with no node, such as {}.",
        100.0 * share,
        quoted(&column.name),
        counted(strays().count(), "row"),
        quoted(example),
    );
    Some(
        Message::new(facts)
            .remedy(Remedy::other("spell their keys as the ids").when("they are nodes")),
    )
}

fn with_verb(count: usize, noun: &str) -> String {
    format!("{} {}", counted(count, noun), if count == 1 { "has" } else { "have" })
}
