//! The absorb document: where walks end, and what becomes of those from each node.

use std::io::{self, Write};

use super::document::{Body, Tabular};
use super::number::{count, significant};
use super::table::{self, BRIEF, FULL, Style, Table};
use super::text::{fit, printable};
use crate::api::{AbsorbedNode, Absorption, GraphInfo};

/// A text table has room for this many targets' columns, each headed by a name up to this long.
const COLUMNS_IN_TEXT: usize = 6;
const LONGEST_HEADING: usize = 20;

impl Absorption {
    fn shown(&self) -> usize {
        self.nodes.first().map_or(0, |node| node.probabilities.len())
    }

    fn node_table(&self, headings: impl Iterator<Item = String>) -> Table<'_, AbsorbedNode> {
        let table = Table::new(&self.nodes)
            .node(|node| &node.id, |node| &node.label)
            .number("arrival_probability", BRIEF, |node| node.arrival_probability)
            .in_text_if(self.nodes.iter().any(|node| node.arrival_probability < 1.0 - 1e-9))
            .number("hitting_time", FULL, |node| node.hitting_time);
        headings.enumerate().fold(table, |table, (place, heading)| {
            table.number(heading, BRIEF, move |node| node.probabilities[place])
        })
    }
}

impl Body for Absorption {
    const COMMAND: &'static str = "absorb";
}

impl Tabular for Absorption {
    fn write_table(&self, _: &GraphInfo, style: Style, out: &mut dyn Write) -> io::Result<()> {
        let listed = &self.targets[..self.shown()];
        Table::new(listed)
            .node_as("target", |target| &target.id, |target| &target.label)
            .number("size", BRIEF, |target| target.size as f64)
            .in_text_if(listed.iter().any(|target| target.size > 1))
            .number("share", FULL, |target| target.share)
            .write_text(style, out)?;
        let mut legend = "share: of all walks, those that end there.".to_owned();
        if let more @ 1.. = self.targets.len() - listed.len() {
            legend += &format!(" --top shows the {} other targets.", count(more));
        }
        if self.lost > 0.0 {
            legend += &format!(" A share of {} meets no target.", significant(self.lost, 6));
        }
        table::write_legend(&legend, style, out)?;
        writeln!(out)?;

        // With a single target, its chance is that of arriving at all.
        let columns = if self.targets.len() > 1 { listed.len().min(COLUMNS_IN_TEXT) } else { 0 };
        let name = |label: &str| fit(&printable(label), LONGEST_HEADING, "...").into_owned();
        let headings = listed[..columns].iter().map(|target| format!("to {}", name(&target.label)));
        self.node_table(headings).write_text(style, out)?;
        let mut legend = "hitting time: mean steps of the walks that arrive.".to_owned();
        if columns > 0 {
            legend += " to X: chance of ending at X.";
        }
        if (1..listed.len()).contains(&columns) {
            legend += " --csv has a column for each target above.";
        }
        table::write_legend(&legend, style, out)
    }

    fn write_csv(&self, _: &GraphInfo, out: &mut dyn Write) -> io::Result<()> {
        let headings = self.targets[..self.shown()].iter().map(|it| format!("to_{}", it.id));
        self.node_table(headings).write_csv(out)
    }
}
