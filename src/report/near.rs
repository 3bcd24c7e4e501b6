//! The near document: the nodes most like one node.

use std::io::{self, Write};

use super::document::{Body, Tabular};
use super::table::{self, Style, Table};
use crate::api::{GraphInfo, Near, NearNode};

impl Body for Near {
    const COMMAND: &'static str = "near";
}

impl Tabular for Near {
    fn write_table(&self, _: &GraphInfo, style: Style, out: &mut dyn Write) -> io::Result<()> {
        Table::of(&self.nodes, NearNode::COLUMNS).fitted().write_text(style, out)?;
        let legend = format!(
            "affinity: from -1 to 1, how much walks visit it together with {}. steps: their mean, from there and back.{}",
            self.label,
            table::more_rows(self.nodes.len(), self.candidates, style.option("--top N", "top=N"))
        );
        table::write_legend(&legend, style, out)
    }

    fn write_csv(&self, _: &GraphInfo, out: &mut dyn Write) -> io::Result<()> {
        Table::of(&self.nodes, NearNode::COLUMNS).write_csv(out)
    }
}
