//! The near document: the nodes most like one node.

use std::io::{self, Write};

use serde::Serialize;

use super::document::{Body, Tabular};
use super::table::{self, Style, Table};
use crate::api::{GraphInfo, NearNode};

#[derive(Serialize)]
pub(crate) struct Near {
    /// The id and the label of the node that was asked about.
    pub(crate) id: String,
    pub(crate) label: String,
    pub(crate) nodes: Vec<NearNode>,
}

impl Body for Near {
    const COMMAND: &'static str = "near";
}

impl Tabular for Near {
    fn write_table(&self, graph: &GraphInfo, style: Style, out: &mut dyn Write) -> io::Result<()> {
        Table::of(&self.nodes, NearNode::COLUMNS).fitted().write_text(style, out)?;
        let legend = format!(
            "affinity: from -1 to 1, how much walks visit it together with {}. steps: their mean, from there and back.{}",
            self.label,
            table::more_rows(self.nodes.len(), graph.nodes - 1, "--top N")
        );
        table::write_legend(&legend, style, out)
    }

    fn write_csv(&self, _: &GraphInfo, out: &mut dyn Write) -> io::Result<()> {
        Table::of(&self.nodes, NearNode::COLUMNS).write_csv(out)
    }
}
