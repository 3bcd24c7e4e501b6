//! The nodes that meet a condition, and what to say if there are none or if it may be mistyped.

use std::collections::BTreeSet;

use super::condition::{Clause, Condition, Wanted};
use super::left_out::ways_to_every_node;
use super::lookup::{alternatives, nearest, some_of};
use super::{ColumnType, Graph, NodeColumn};
use crate::message::{Message, Warning, WarningKind, count, shell_word};
use crate::options::ReadOptions;

/// The analysed nodes that meet a condition. There is at least one.
pub(crate) struct Matches {
    /// In id order.
    pub(crate) nodes: Vec<usize>,
    /// One for each value in the condition that no node has.
    pub(crate) warnings: Vec<Warning>,
    /// Counts the nodes that meet it and are not analysed.
    pub(crate) note: Option<Message>,
}

/// What a condition is held against.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    pub(super) analysed: &'a Graph,
    pub(super) input: &'a Graph,
    /// The community numbers of the analysed nodes, if the condition needs them.
    pub(super) communities: Option<&'a NodeColumn>,
    pub(super) options: &'a ReadOptions,
}

impl Condition {
    pub(super) fn matches(&self, scope: Scope) -> Result<Matches, Message> {
        let quoted = shell_word(&self.text);
        let nodes = nodes_meeting(&self.clauses, scope.analysed, scope.communities);
        // Only analysed nodes are in a community, so a clause on that holds for no other.
        let outside =
            nodes_meeting(&self.clauses, scope.input, None).len().saturating_sub(nodes.len());
        if nodes.is_empty() && outside > 0 {
            let facts =
                format!("it holds at {} nodes, but none of them is analysed", count(outside));
            return Err(Message::new(facts)
                .within(&quoted)
                .remedies(ways_to_every_node(scope.options)));
        }
        if nodes.is_empty() {
            return Err(Message::new(self.why_none(scope)).within(&quoted));
        }

        let warn = |absence: String| {
            Warning::new(WarningKind::UnknownValue, format!("In {quoted}, {absence}"))
        };
        let absences = self.clauses.iter().flat_map(|clause| absent_values(clause, scope));
        let note = (outside > 0).then(|| {
            let all = count(nodes.len() + outside);
            format!("Passed over {} of the {all} nodes that meet {quoted}, since they are not analysed.", count(outside))
        });
        let warnings =
            absences.map(|it| warn(if it.ends_with('?') { it } else { it + "." })).collect();
        Ok(Matches { nodes, warnings, note: note.map(Message::new) })
    }

    fn why_none(&self, scope: Scope) -> String {
        let mut counts = Vec::new();
        for clause in &self.clauses {
            let (graph, column) = values_for(clause, scope);
            match nodes_meeting(std::slice::from_ref(clause), graph, scope.communities).len() {
                0 => {
                    let absence = absent_values(clause, scope).into_iter().next();
                    return absence
                        .unwrap_or_else(|| format!("no node meets it; {}", extent_of(column)));
                }
                some => counts.push(count(some)),
            }
        }
        format!("no node meets all its parts, which alone hold at {} nodes", counts.join(" and "))
    }
}

fn nodes_meeting(
    clauses: &[Clause],
    graph: &Graph,
    communities: Option<&NodeColumn>,
) -> Vec<usize> {
    let columns: Vec<_> = clauses.iter().map(|it| it.column_of(graph).or(communities)).collect();
    let holds_at = |node: usize| {
        clauses.iter().zip(&columns).all(|(clause, column)| {
            column.and_then(|it| it.get(node)).is_some_and(|cell| clause.holds_for(cell))
        })
    };
    (0..graph.node_count()).filter(|&node| holds_at(node)).collect()
}

/// The graph that has all the values which `clause` tests, and its column of them.
fn values_for<'a>(clause: &Clause, scope: Scope<'a>) -> (&'a Graph, &'a NodeColumn) {
    match clause.column_of(scope.input) {
        Some(column) => (scope.input, column),
        None => (scope.analysed, scope.communities.expect("they are given where they are needed")),
    }
}

/// For each value of an equality that no node has: a clause that says so, with the nearest values.
fn absent_values(clause: &Clause, scope: Scope) -> Vec<String> {
    let (_, column) = values_for(clause, scope);
    let is_absent = |wanted: &&Wanted| {
        clause.operator.is_equality() && !column.cells().any(|(_, cell)| wanted.is(cell))
    };
    let in_words = |wanted: &Wanted| {
        let facts = format!("no node has {:?} in the column {:?}", wanted.text, clause.column);
        match &nearest_values(column, wanted)[..] {
            [] => format!("{facts}; {}", extent_of(column)),
            similar => format!("{facts}; did you mean {}?", alternatives(similar)),
        }
    };
    clause.values.iter().filter(is_absent).map(in_words).collect()
}

fn nearest_values(column: &NodeColumn, wanted: &Wanted) -> Vec<String> {
    if column.kind() == ColumnType::Text {
        return nearest(distinct_values(column).iter().map(String::as_str), &wanted.text);
    }
    let distances = column
        .cells()
        .filter_map(|(_, cell)| Some(((cell.number()? - wanted.number?).abs(), cell)));
    let closest = distances.min_by(|a, b| a.0.total_cmp(&b.0));
    closest.map(|(_, cell)| cell.to_string()).into_iter().collect()
}

fn distinct_values(column: &NodeColumn) -> BTreeSet<String> {
    column.cells().map(|(_, cell)| cell.to_string()).collect()
}

/// Says which values a column has.
fn extent_of(column: &NodeColumn) -> String {
    let name = column.name();
    let numbers = || column.cells().filter_map(|(_, cell)| cell.number());
    let range = numbers().min_by(f64::total_cmp).zip(numbers().max_by(f64::total_cmp));
    if let Some((least, most)) = range.filter(|_| column.first_that_is_no_number().is_none()) {
        return format!("the values of {name:?} run from {least} to {most}");
    }
    let values = distinct_values(column);
    if values.is_empty() {
        return format!("{name:?} is empty");
    }
    let values: Vec<&str> = values.iter().map(String::as_str).collect();
    format!("the values of {name:?} are {}", some_of(&values))
}
