//! The communities document: each community with its leaders, and each node with its community.

use std::io::{self, Write};

use super::document::{Body, Tabular};
use super::number::count;
use super::table::{self, Style, Table};
use super::text::{fit, printable, width};
use crate::api::{Communities, Community, CommunityNode, GraphInfo, Notation};

/// The characters that the columns before the leaders take, at the most.
const OTHER_COLUMNS: usize = 32;
/// The leaders get at least this many characters, however narrow the terminal.
const LEAST_WIDTH: usize = 20;

/// As many of its leaders as fit in `most_width`. If that is only one or two, the next is cut short.
fn leaders(community: &Community, most_width: usize) -> String {
    let labels = &community.leader_labels;
    let list = |count: usize| printable(&labels[..count].join(", ")).into_owned();
    let whole =
        (labels.len().min(3)..=labels.len()).rev().map(list).find(|it| width(it) <= most_width);
    whole.unwrap_or_else(|| fit(&list(labels.len()), most_width, "...").into_owned())
}

impl Body for Communities {
    const COMMAND: &'static str = "communities";
}

impl Tabular for Communities {
    fn write_table(&self, _: &GraphInfo, style: Style, out: &mut dyn Write) -> io::Result<()> {
        let all = self.communities.len();
        let noun = if all == 1 { "community" } else { "communities" };
        // Adding zero keeps a rounding error from showing as -0.
        let modularity = (self.modularity * 1e4).round() / 1e4 + 0.0;
        let headline = format!("{} {noun}, of modularity {modularity:.4}", count(all));
        writeln!(out, "{}\n", style.bold(&headline))?;

        let width = style.columns.unwrap_or(80).saturating_sub(OTHER_COLUMNS).max(LEAST_WIDTH);
        let rows = &self.communities[..all.min(style.screenful())];
        let leaders: Vec<String> = rows.iter().map(|it| leaders(it, width)).collect();
        Table::of(rows, Community::COLUMNS)
            .texts("leaders", Notation::Text, &leaders)
            .write_text(style, out)?;
        let legend = format!(
            "stationary: the share of its time that a walk spends there. leaders: the most visited nodes. \
             modularity: near 0 if walks ignore these groups, and near 1 if they seldom leave them. \
             {} gives each node's community.{}",
            style.option("--csv", "`nodes`"),
            table::more_rows(rows.len(), all, style.option("--json", "`communities`"))
        );
        table::write_legend(&legend, style, out)
    }

    fn write_csv(&self, _: &GraphInfo, out: &mut dyn Write) -> io::Result<()> {
        Table::of(&self.nodes, CommunityNode::COLUMNS).write_csv(out)
    }
}
