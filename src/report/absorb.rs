//! The absorb document: where walks end, and what becomes of those from each node.

use std::io::{self, Write};

use super::document::{Body, Tabular};
use super::number::{count, significant};
use super::table::{self, Style, Table};
use super::text::{fit, printable};
use crate::api::{AbsorbedNode, Absorption, GraphInfo, Notation, Target};
use crate::ties::TIE;

/// A text table has columns for at most this many targets, so that it fits a terminal.
const COLUMNS_IN_TEXT: usize = 6;
/// A target's name is cut to this many characters in its column's heading.
const LONGEST_HEADING: usize = 20;

impl Absorption {
    fn shown(&self) -> usize {
        self.nodes.first().map_or(0, |node| node.probabilities.len())
    }

    /// `table` with a column of chances for each of `headings`, which are those of the first targets.
    fn with_chances<'a>(
        table: Table<'a, AbsorbedNode>,
        headings: impl Iterator<Item = String>,
    ) -> Table<'a, AbsorbedNode> {
        headings.enumerate().fold(table, |table, (place, heading)| {
            table.derived(heading, Notation::Brief, move |node| node.probabilities[place].into())
        })
    }
}

impl Body for Absorption {
    const COMMAND: &'static str = "absorb";
}

impl Tabular for Absorption {
    fn write_table(&self, _: &GraphInfo, style: Style, out: &mut dyn Write) -> io::Result<()> {
        let listed = &self.targets[..self.shown()];
        Table::of(listed, &[Target::ID, Target::LABEL])
            .column_if(listed.iter().any(|target| target.size > 1), Target::SIZE)
            .columns(&[Target::SHARE.headed("mean over all starts")])
            .write_text(style, out)?;
        let mut legend = format!(
            "The chance of ending there, averaged over every node as a start, the ends included. \
            For walks from one start, see its row below, or {}.",
            style.option("`ohmscope flow`", "flow()")
        );
        if let more @ 1.. = self.targets.len() - listed.len() {
            legend += &format!(
                " {} shows the {} other targets.",
                style.option("--top", "top=N"),
                count(more)
            );
        }
        if self.lost > 0.0 {
            legend +=
                &format!(" The mean chance of meeting no target is {}.", significant(self.lost, 6));
        }
        table::write_legend(&legend, style, out)?;
        writeln!(out)?;

        // With a single target, its chance is that of arriving at all.
        let columns = if self.targets.len() > 1 { listed.len().min(COLUMNS_IN_TEXT) } else { 0 };
        let name = |label: &str| fit(&printable(label), LONGEST_HEADING, "...").into_owned();
        let headings = listed[..columns].iter().map(|target| format!("to {}", name(&target.label)));
        let some_are_lost = self.nodes.iter().any(|node| node.arrival_probability < 1.0 - TIE);
        let nodes = Table::of(&self.nodes, &[AbsorbedNode::ID, AbsorbedNode::LABEL])
            .column_if(some_are_lost, AbsorbedNode::ARRIVAL_PROBABILITY)
            .columns(&[AbsorbedNode::HITTING_TIME]);
        Self::with_chances(nodes, headings).write_text(style, out)?;
        let mut legend = "hitting time: mean steps of the walks that arrive.".to_owned();
        if columns > 0 {
            legend += " to X: chance of ending at X.";
        }
        if (1..listed.len()).contains(&columns) {
            let all = style.option("--csv", "A saved CSV");
            legend += &format!(" {all} has a column for each target above.");
        }
        table::write_legend(&legend, style, out)
    }

    fn write_csv(&self, _: &GraphInfo, out: &mut dyn Write) -> io::Result<()> {
        let headings = self.targets[..self.shown()].iter().map(|it| format!("to_{}", it.id));
        Self::with_chances(Table::of(&self.nodes, AbsorbedNode::COLUMNS), headings).write_csv(out)
    }
}
