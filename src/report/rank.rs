//! The rank document: nodes by their resistance to all others, best first.

use std::io::{self, Write};

use serde::Serialize;

use super::document::{Body, GraphInfo, Tabular};
use super::table::{self, Style, Table};
use crate::graph::Graph;
use crate::resistance::Ranking;

/// One node's place in the ranking by Ω(i).
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct RankedNode {
    /// Its place, counting from 1. Of nodes that tie, the smallest id comes first.
    pub rank: usize,
    /// Its id.
    pub id: String,
    /// Its label, or its id where the file gives none.
    pub label: String,
    /// Ω(i): the sum of its resistance to every other node. Lower is more central.
    pub resistance: f64,
    /// Ω(i) less that of the best node, computed without cancellation.
    pub excess: f64,
    /// π: the share of its time that a long walk spends here.
    pub stationary: f64,
    /// The weight that leaves it, within the component.
    pub out_degree: f64,
    /// The weight that enters it, within the component.
    pub in_degree: f64,
}

#[derive(Serialize)]
pub(crate) struct Rank {
    pub(crate) nodes: Vec<RankedNode>,
}

impl Rank {
    /// The first `top` nodes.
    pub(crate) fn new(graph: &Graph, ranking: &Ranking, stationary: &[f64], top: usize) -> Self {
        let row = |(&node, rank): (&usize, usize)| RankedNode {
            rank,
            id: graph.id(node).into(),
            label: graph.label(node).into(),
            resistance: ranking.resistance[node],
            excess: ranking.excess[node],
            stationary: stationary[node],
            out_degree: graph.out_degree(node),
            in_degree: graph.in_degree(node),
        };
        Self { nodes: ranking.order.iter().zip(1..).take(top).map(row).collect() }
    }

    fn table(&self) -> Table<'_, RankedNode> {
        Table::new(&self.nodes)
            .numbered("rank")
            .node(|node| &node.id, |node| &node.label)
            .number("resistance", table::DISTINCT, |node| node.resistance)
            .number("excess", table::BRIEF, |node| node.excess)
            .number("stationary", table::BRIEF, |node| node.stationary)
            .number("out_degree", table::BRIEF, |node| node.out_degree)
            .number("in_degree", table::BRIEF, |node| node.in_degree)
    }
}

impl Body for Rank {
    const COMMAND: &'static str = "rank";
}

impl Tabular for Rank {
    fn write_table(&self, _: &GraphInfo, style: Style, out: &mut dyn Write) -> io::Result<()> {
        self.table().write_text(style, out)
    }

    fn write_csv(&self, _: &GraphInfo, out: &mut dyn Write) -> io::Result<()> {
        self.table().write_csv(out)
    }
}
