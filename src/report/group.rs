//! The group document: a set of nodes as every node sees it.

use std::io::{self, Write};

use serde::Serialize;

use super::document::{Body, GraphInfo, Tabular};
use super::number::{count, significant};
use super::table::{self, Style, Table};
use crate::graph::Graph;
use crate::resistance::{self, TIE};

/// A set of nodes X, and how close every node is to it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Group {
    /// The members' ids, in the order given and without repeats.
    pub members: Vec<String>,
    /// Ω(X): the sum of every node's resistance to the group.
    pub resistance: f64,
    /// 1/Ω(X). `None` if the group holds every node.
    pub centrality: Option<f64>,
    /// Every node: the members, and then the others from the nearest to the farthest.
    pub nodes: Vec<GroupNode>,
}

/// How close one node is to a [`Group`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct GroupNode {
    /// The node's id.
    pub id: String,
    /// Its label, or its id where the file gives none.
    pub label: String,
    /// Ω(i,X), which is 0 for a member.
    pub resistance: f64,
    /// The mean steps from the node to the group.
    pub hitting_time: f64,
    /// The mean steps to the group and back: vol·Ω(i,X).
    pub commute_time: f64,
    /// The chance that a walk from the node meets the group before it returns. `None` for a member.
    pub escape_probability: Option<f64>,
    /// The chance that a walk from the node meets the voltage node before the group, if one was named.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub voltage: Option<f64>,
}

impl Group {
    pub(crate) fn new(graph: &Graph, group: &resistance::Group) -> Self {
        let row = |node: usize| GroupNode {
            id: graph.id(node).into(),
            label: graph.label(node).into(),
            resistance: group.node_resistance[node],
            hitting_time: group.hitting_time[node],
            commute_time: group.commute_time[node],
            escape_probability: group.escape_probability[node],
            voltage: group.voltage.as_ref().map(|voltage| voltage[node]),
        };
        Self {
            members: group.members.iter().map(|&node| graph.id(node).into()).collect(),
            resistance: group.resistance,
            centrality: Some(group.resistance.recip()).filter(|it| it.is_finite()),
            nodes: nearest_first(&group.node_resistance).into_iter().map(row).collect(),
        }
    }

    fn table(&self) -> Table<'_, GroupNode> {
        let table = Table::new(&self.nodes)
            .node(|node| &node.id, |node| &node.label)
            .number("resistance", table::FULL, |node| node.resistance)
            .number("hitting_time", table::BRIEF, |node| node.hitting_time)
            .number("commute_time", table::BRIEF, |node| node.commute_time)
            .number("escape_probability", table::BRIEF, |node| node.escape_probability);
        if self.nodes.iter().any(|node| node.voltage.is_some()) {
            return table.number("voltage", table::BRIEF, |node| node.voltage);
        }
        table
    }
}

/// Nodes that tie come in id order, so that rounding errors do not shuffle them.
fn nearest_first(resistance: &[f64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..resistance.len()).collect();
    order.sort_unstable_by(|&a, &b| resistance[a].total_cmp(&resistance[b]));
    let mut rest = &mut order[..];
    while let Some(&first) = rest.first() {
        let limit = resistance[first] * (1.0 + TIE);
        let others = rest[1..].iter().take_while(|&&node| resistance[node] <= limit).count();
        let (tied, later) = rest.split_at_mut(1 + others);
        tied.sort_unstable();
        rest = later;
    }
    order
}

impl Body for Group {
    const COMMAND: &'static str = "group";
}

impl Tabular for Group {
    fn write_table(&self, _: &GraphInfo, style: Style, out: &mut dyn Write) -> io::Result<()> {
        self.table().write_text(style, out)?;
        writeln!(out)?;
        let centrality = self.centrality.map_or("-".into(), |it| significant(it, 10));
        let facts = [
            ["Members", &count(self.members.len()), ""],
            [
                "Group resistance",
                &significant(self.resistance, 10),
                "summed over all nodes; lower is closer",
            ],
            ["Centrality", &centrality, "its reciprocal"],
        ];
        table::write_facts(&facts, style, out)
    }

    fn write_csv(&self, _: &GraphInfo, out: &mut dyn Write) -> io::Result<()> {
        self.table().write_csv(out)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn rounding_errors_do_not_reorder_ties() {
        assert_eq!(super::nearest_first(&[2.0, 1.0 + 1e-14, 0.0, 1.0, 0.0]), [2, 4, 1, 3, 0]);
    }
}
