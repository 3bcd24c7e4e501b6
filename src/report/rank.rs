//! The rank document: nodes by how central each is alone, best first.

use std::io::{self, Write};

use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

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
        self.text_table().write_text(style, out)?;
        self.write_legend(style, out)
    }

    fn write_csv(&self, _: &GraphInfo, out: &mut dyn Write) -> io::Result<()> {
        self.csv_table().write_csv(out)
    }
}

impl Rank {
    fn text_table(&self) -> Table<'_, RankedNode> {
        let table = Table::of(&self.nodes, &[RankedNode::RANK, RankedNode::ID, RankedNode::LABEL]);
        let table = match self.objective {
            Objective::Resistance => table.columns(&[RankedNode::RESISTANCE, RankedNode::EXCESS]),
            Objective::Hitting => table.columns(&[RankedNode::HITTING_TIME]),
        };
        table.columns(&[RankedNode::STATIONARY, RankedNode::OUT_DEGREE, RankedNode::IN_DEGREE])
    }

    fn write_legend(&self, style: Style, out: &mut dyn Write) -> io::Result<()> {
        if self.objective == Objective::Hitting {
            let legend = "hitting time: the mean steps until a walk from anywhere meets the node.";
            table::write_legend(legend, style, out)?;
        }
        Ok(())
    }

    fn csv_table(&self) -> Table<'_, RankedNode> {
        Table::of(&self.nodes, RankedNode::COLUMNS).attributes(|node| &node.attributes)
    }
}

/// The rank document as the explorer writes it, with each node's community after its other fields.
pub(crate) struct RankWithCommunities {
    pub(crate) rank: Rank,
    /// For each row, the number of its community, counting from 1.
    pub(crate) communities: Vec<usize>,
}

impl Body for RankWithCommunities {
    const COMMAND: &'static str = Rank::COMMAND;
}

impl Serialize for RankWithCommunities {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Row<'a> {
            #[serde(flatten)]
            node: &'a RankedNode,
            community: &'a usize,
        }
        let rows = self.rank.nodes.iter().zip(&self.communities);
        let rows: Vec<_> = rows.map(|(node, community)| Row { node, community }).collect();
        let mut fields = serializer.serialize_struct("Rank", 2)?;
        fields.serialize_field("objective", &self.rank.objective)?;
        fields.serialize_field("nodes", &rows)?;
        fields.end()
    }
}

impl Tabular for RankWithCommunities {
    fn write_table(&self, _: &GraphInfo, style: Style, out: &mut dyn Write) -> io::Result<()> {
        self.rank.text_table().wholes("community", &self.communities).write_text(style, out)?;
        self.rank.write_legend(style, out)
    }

    fn write_csv(&self, _: &GraphInfo, out: &mut dyn Write) -> io::Result<()> {
        self.rank.csv_table().wholes("community", &self.communities).write_csv(out)
    }
}
