//! The pair document: how far apart two nodes are, both ways.

use std::io::{self, Write};

use serde::Serialize;

use super::document::{Body, GraphInfo, Tabular};
use super::table::{FULL, Style, Table};
use crate::graph::Graph;
use crate::resistance;

/// How far apart two nodes are for a random walk.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Pair {
    /// The first node's id.
    pub source: String,
    /// The second node's id.
    pub target: String,
    /// Ω(i,j), which is the same both ways.
    pub resistance: f64,
    /// The mean steps there and back: vol·Ω(i,j).
    pub commute_time: f64,
    /// The mean steps from the source to the target.
    pub hitting_time: f64,
    /// The mean steps from the target to the source.
    pub reverse_hitting_time: f64,
    /// The chance that a walk from the source meets the target before it returns.
    /// `None` from a node to itself.
    pub escape_probability: Option<f64>,
    /// The same from the target to the source.
    pub reverse_escape_probability: Option<f64>,
    /// The first node's label, or its id where the file gives none.
    pub source_label: String,
    /// The second node's label, or its id where the file gives none.
    pub target_label: String,
}

impl Pair {
    pub(crate) fn new(graph: &Graph, ends: (usize, usize), pair: resistance::Pair) -> Self {
        Self {
            source: graph.id(ends.0).into(),
            target: graph.id(ends.1).into(),
            resistance: pair.resistance,
            commute_time: pair.commute_time,
            hitting_time: pair.hitting_time,
            reverse_hitting_time: pair.reverse_hitting_time,
            escape_probability: pair.escape_probability,
            reverse_escape_probability: pair.reverse_escape_probability,
            source_label: graph.label(ends.0).into(),
            target_label: graph.label(ends.1).into(),
        }
    }

    fn both_ways(&self) -> [OneWay<'_>; 2] {
        let name = |id: &str, label: &str| {
            if id == label { id.to_owned() } else { format!("{label} ({id})") }
        };
        let ends = [name(&self.source, &self.source_label), name(&self.target, &self.target_label)];
        let [source, target] = ends.clone();
        [
            OneWay {
                pair: self,
                ends,
                hitting_time: self.hitting_time,
                escape: self.escape_probability,
            },
            OneWay {
                pair: self,
                ends: [target, source],
                hitting_time: self.reverse_hitting_time,
                escape: self.reverse_escape_probability,
            },
        ]
    }
}

/// A row of the text table, which gives each direction a line so as to fit a terminal.
struct OneWay<'a> {
    pair: &'a Pair,
    ends: [String; 2],
    hitting_time: f64,
    escape: Option<f64>,
}

#[derive(Serialize)]
pub(crate) struct Pairs {
    pub(crate) pairs: Vec<Pair>,
}

impl Body for Pairs {
    const COMMAND: &'static str = "pair";
}

impl Tabular for Pairs {
    fn write_table(&self, _: &GraphInfo, style: Style, out: &mut dyn Write) -> io::Result<()> {
        let ways: Vec<_> = self.pairs.iter().flat_map(Pair::both_ways).collect();
        Table::new(&ways)
            .text("from", |way| &way.ends[0])
            .text("to", |way| &way.ends[1])
            .number("resistance", FULL, |way| way.pair.resistance)
            .number("commute_time", FULL, |way| way.pair.commute_time)
            .number("hitting_time", FULL, |way| way.hitting_time)
            .number("escape_probability", FULL, |way| way.escape)
            .write_text(style, out)
    }

    fn write_csv(&self, _: &GraphInfo, out: &mut dyn Write) -> io::Result<()> {
        Table::new(&self.pairs)
            .text("source", |pair| &pair.source)
            .text("target", |pair| &pair.target)
            .number("resistance", FULL, |pair| pair.resistance)
            .number("commute_time", FULL, |pair| pair.commute_time)
            .number("hitting_time", FULL, |pair| pair.hitting_time)
            .number("reverse_hitting_time", FULL, |pair| pair.reverse_hitting_time)
            .number("escape_probability", FULL, |pair| pair.escape_probability)
            .number("reverse_escape_probability", FULL, |pair| pair.reverse_escape_probability)
            .text("source_label", |pair| &pair.source_label)
            .text("target_label", |pair| &pair.target_label)
            .write_csv(out)
    }
}
