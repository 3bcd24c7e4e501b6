//! The pair document: how far apart two nodes are, both ways.

use std::io::{self, Write};

use serde::Serialize;

use super::document::{Body, Tabular};
use super::table::{Style, Table};
use crate::api::Notation::{Full, Text};
use crate::api::{GraphInfo, Pair, Value};

impl Pair {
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
            .derived("from", Text, |way| Value::Text(&way.ends[0]))
            .derived("to", Text, |way| Value::Text(&way.ends[1]))
            .derived("resistance", Full, |way| way.pair.resistance.into())
            .derived("commute time", Full, |way| way.pair.commute_time.into())
            .derived("hitting time", Full, |way| way.hitting_time.into())
            .derived("escape probability", Full, |way| way.escape.into())
            .write_text(style, out)
    }

    fn write_csv(&self, _: &GraphInfo, out: &mut dyn Write) -> io::Result<()> {
        Table::of(&self.pairs, Pair::COLUMNS).write_csv(out)
    }
}
