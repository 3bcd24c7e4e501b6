//! The rank document: nodes by how central each is alone, best first.

use std::io::{self, Write};

use serde::Serialize;

use super::document::{Body, Tabular};
use super::table::{self, Style, Table};
use crate::api::{GraphInfo, Objective, RankedNode};

#[derive(Serialize)]
pub(crate) struct Rank {
    pub(crate) objective: Objective,
    pub(crate) nodes: Vec<RankedNode>,
}

impl Body for Rank {
    const COMMAND: &'static str = "rank";
}

impl Tabular for Rank {
    fn write_table(&self, _: &GraphInfo, style: Style, out: &mut dyn Write) -> io::Result<()> {
        let table = Table::of(&self.nodes, &[RankedNode::RANK, RankedNode::ID, RankedNode::LABEL]);
        let table = match self.objective {
            Objective::Resistance => table.columns(&[RankedNode::RESISTANCE, RankedNode::EXCESS]),
            Objective::Hitting => table.columns(&[RankedNode::HITTING_TIME]),
        };
        table
            .columns(&[RankedNode::STATIONARY, RankedNode::OUT_DEGREE, RankedNode::IN_DEGREE])
            .write_text(style, out)?;
        if self.objective == Objective::Hitting {
            let legend = "hitting time: the mean steps until a walk from anywhere meets the node.";
            table::write_legend(legend, style, out)?;
        }
        Ok(())
    }

    fn write_csv(&self, _: &GraphInfo, out: &mut dyn Write) -> io::Result<()> {
        let table = Table::of(&self.nodes, RankedNode::COLUMNS);
        table.attributes(|node| &node.attributes).write_csv(out)
    }
}
