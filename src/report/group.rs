//! The group document: a set of nodes as every node sees it.

use std::io::{self, Write};

use super::document::{Body, Tabular};
use super::number::{count, maybe_with_error, significant};
use super::table::{self, Style, Table};
use crate::api::{GraphInfo, Group, GroupNode};

impl Group {
    fn table(&self) -> Table<'_, GroupNode> {
        let has_voltage = self.nodes.iter().any(|node| node.voltage.is_some());
        Table::of(&self.nodes, GroupNode::COLUMNS).column_if(has_voltage, GroupNode::VOLTAGE)
    }
}

impl Body for Group {
    const COMMAND: &'static str = "group";
}

impl Tabular for Group {
    fn write_table(&self, _: &GraphInfo, style: Style, out: &mut dyn Write) -> io::Result<()> {
        self.table().write_text(style, out)?;
        writeln!(out)?;
        let centrality = self.centrality.map_or("-".into(), |it| {
            maybe_with_error(it, 10, self.centrality_error, style.plus_minus())
        });
        let facts = [
            ["Members", &count(self.members.len()), ""],
            [
                "Group resistance",
                &maybe_with_error(self.resistance, 10, self.resistance_error, style.plus_minus()),
                "summed over all nodes; lower is closer",
            ],
            ["Centrality", &centrality, "its reciprocal"],
            [
                "Mean steps to it",
                &significant(self.hitting_time, 10),
                "from anywhere; lower is a better set of hubs",
            ],
        ];
        table::write_facts(&facts, style, out)
    }

    fn write_csv(&self, _: &GraphInfo, out: &mut dyn Write) -> io::Result<()> {
        self.table().write_csv(out)
    }
}
