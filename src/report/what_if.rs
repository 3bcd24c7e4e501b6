//! The whatif document: who is stranded, the indices before and after, and how each node fares.

use std::io::{self, Write};

use serde::Serialize;

use super::document::{Body, Tabular};
use super::number::{change, count, maybe_with_error};
use super::table::{self, Style, Table};
use crate::api::{GraphInfo, Notation, Value, WhatIf, WhatIfNode};

/// A terminal gets half as many rows as from other commands, since they are not all that it gets.
const LISTS_A_SCREEN: usize = 2;

#[derive(Serialize)]
pub(crate) struct Outcome {
    #[serde(flatten)]
    what_if: WhatIf,
    /// How many nodes are on both sides.
    #[serde(skip)]
    shared: usize,
    /// Whether the number of rows was asked for, and so stands on a terminal too.
    #[serde(skip)]
    is_top: bool,
}

impl Outcome {
    /// With `top`, only that many of the nodes are kept.
    pub(crate) fn new(mut what_if: WhatIf, top: Option<usize>) -> Self {
        let shared = what_if.nodes.len();
        what_if.nodes.truncate(top.unwrap_or(usize::MAX));
        Self { what_if, shared, is_top: top.is_some() }
    }

    fn write_indices(&self, style: Style, out: &mut dyn Write) -> io::Result<()> {
        let (before, after) = (&self.what_if.before, &self.what_if.after);
        let index = |name: &str, values: [(f64, Option<f64>); 2]| {
            let [before, after] =
                values.map(|(value, error)| maybe_with_error(value, 6, error, style.plus_minus()));
            [name.into(), before, after, change(values)]
        };
        let sizes = [
            count(before.nodes),
            count(after.nodes),
            format!("{:+}", after.nodes as i64 - before.nodes as i64),
        ];
        let [nodes_before, nodes_after, more] = sizes;
        let rows = [
            ["Nodes".into(), nodes_before, nodes_after, more],
            index(
                "Mean resistance",
                [before, after].map(|it| (it.mean_resistance, it.mean_resistance_error)),
            ),
            index("Kemeny's constant", [before, after].map(|it| (it.kemeny, it.kemeny_error))),
        ];
        Table::new(&rows)
            .derived("", Notation::Text, |row| Value::Text(&row[0]))
            .derived("before", Notation::Full, |row| Value::Text(&row[1]))
            .derived("after", Notation::Full, |row| Value::Text(&row[2]))
            .derived("change", Notation::Full, |row| Value::Text(&row[3]))
            .write_text(style, out)?;
        let legend = format!(
            "Lower is closer. The mean is over the {} nodes on both sides. Kemeny's constant, the steps to a typical target, covers all nodes, so losing some lowers it.",
            count(self.shared)
        );
        table::write_legend(&legend, style, out)
    }
}

/// A sentence that counts and names some nodes, as many as a terminal has room for.
/// `verbs` say what becomes of one, and of several.
fn names([one, several]: [&str; 2], labels: &[String], style: Style) -> String {
    let named = labels[..labels.len().min(style.screenful())].join(", ");
    let rest = match labels.len().saturating_sub(style.screenful()) {
        0 => String::new(),
        more => format!(", and {} more that --json lists", count(more)),
    };
    match labels.len() {
        0 => format!("No node {one}."),
        1 => format!("1 node {one}: {named}."),
        many => format!("{} nodes {several}: {named}{rest}.", count(many)),
    }
}

impl Body for Outcome {
    const COMMAND: &'static str = "whatif";
}

impl Tabular for Outcome {
    fn write_table(&self, _: &GraphInfo, style: Style, out: &mut dyn Write) -> io::Result<()> {
        let WhatIf { stranded_labels, joined_labels, nodes, .. } = &self.what_if;
        table::write_wrapped(
            &names(["is stranded", "are stranded"], stranded_labels, style),
            style,
            out,
        )?;
        if !joined_labels.is_empty() {
            table::write_wrapped(
                &names(["joins the component", "join the component"], joined_labels, style),
                style,
                out,
            )?;
        }
        writeln!(out)?;
        self.write_indices(style, out)?;
        if nodes.is_empty() {
            return Ok(());
        }

        writeln!(out)?;
        let room = if self.is_top { usize::MAX } else { style.screenful() / LISTS_A_SCREEN };
        let listed = &nodes[..nodes.len().min(room)];
        let changes: Vec<String> = listed
            .iter()
            .map(|node| change([(node.before, node.before_error), (node.after, node.after_error)]))
            .collect();
        let table =
            Table::of(listed, WhatIfNode::COLUMNS).texts("change", Notation::Full, &changes);
        table.fitted().write_text(style, out)?;
        let legend = format!(
            "Each node's mean resistance to the others, the worst hit first.{}",
            table::more_rows(listed.len(), self.shared, "--top N")
        );
        table::write_legend(&legend, style, out)
    }

    fn write_csv(&self, _: &GraphInfo, out: &mut dyn Write) -> io::Result<()> {
        Table::of(&self.what_if.nodes, WhatIfNode::COLUMNS).write_csv(out)
    }
}
