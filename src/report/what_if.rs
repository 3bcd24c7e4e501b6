//! The whatif document: the measure in hand, who is stranded, the indices, and how each node fares.

use std::io::{self, Write};

use serde::Serialize;

use super::document::{Body, Tabular};
use super::number::{chance_in_words, change, count, maybe_with_error};
use super::table::{self, Style, Table};
use crate::api::{GraphInfo, Notation, Objective, TripWhatIf, Value, WhatIf, WhatIfNode};

/// A terminal gets half as many rows as from other commands, since they are not all that it gets.
const LISTS_A_SCREEN: usize = 2;

/// A number before and after, each with its standard error if it has one.
type Sides = [(f64, Option<f64>); 2];

/// What the three kinds of comparison have in common.
pub(crate) trait Compared: Serialize {
    fn nodes(&self) -> &[WhatIfNode];
    fn keep_nodes(&mut self, count: usize);
    /// All that comes before the nodes. `shared` of those are on both sides.
    fn write_overview(&self, shared: usize, style: Style, out: &mut dyn Write) -> io::Result<()>;
    /// What the nodes' numbers are.
    fn legend(&self) -> &'static str;
}

#[derive(Serialize)]
pub(crate) struct Outcome<T> {
    #[serde(flatten)]
    what_if: T,
    /// How many nodes are on both sides.
    #[serde(skip)]
    shared: usize,
    /// Whether the number of rows was asked for, and so stands on a terminal too.
    #[serde(skip)]
    is_top: bool,
}

impl<T: Compared> Outcome<T> {
    /// With `top`, only that many of the nodes are kept.
    pub(crate) fn new(mut what_if: T, top: Option<usize>) -> Self {
        let shared = what_if.nodes().len();
        what_if.keep_nodes(top.unwrap_or(usize::MAX));
        Self { what_if, shared, is_top: top.is_some() }
    }
}

impl<T: Compared> Body for Outcome<T> {
    const COMMAND: &'static str = "whatif";
}

impl<T: Compared> Tabular for Outcome<T> {
    fn write_table(&self, _: &GraphInfo, style: Style, out: &mut dyn Write) -> io::Result<()> {
        self.what_if.write_overview(self.shared, style, out)?;
        let nodes = self.what_if.nodes();
        if nodes.is_empty() {
            return Ok(());
        }

        writeln!(out)?;
        let most = if self.is_top { usize::MAX } else { style.screenful() / LISTS_A_SCREEN };
        let listed = &nodes[..nodes.len().min(most)];
        let changes: Vec<String> = listed
            .iter()
            .map(|node| change([(node.before, node.before_error), (node.after, node.after_error)]))
            .collect();
        let table =
            Table::of(listed, WhatIfNode::COLUMNS).texts("change", Notation::Full, &changes);
        table.fitted().write_text(style, out)?;
        let more = table::more_rows(listed.len(), self.shared, style.option("--top N", "top=N"));
        table::write_legend(&format!("{}{more}", self.what_if.legend()), style, out)
    }

    fn write_csv(&self, _: &GraphInfo, out: &mut dyn Write) -> io::Result<()> {
        Table::of(self.what_if.nodes(), WhatIfNode::COLUMNS).write_csv(out)
    }
}

impl Compared for WhatIf {
    fn nodes(&self) -> &[WhatIfNode] {
        &self.nodes
    }

    fn keep_nodes(&mut self, count: usize) {
        self.nodes.truncate(count);
    }

    fn write_overview(&self, shared: usize, style: Style, out: &mut dyn Write) -> io::Result<()> {
        table::write_wrapped(
            &names(["is stranded", "are stranded"], &self.stranded_labels, style),
            style,
            out,
        )?;
        if !self.joined_labels.is_empty() {
            let verbs = ["joins the component", "join the component"];
            table::write_wrapped(&names(verbs, &self.joined_labels, style), style, out)?;
        }
        writeln!(out)?;

        let sides = [self.before, self.after];
        let mut rows = Vec::new();
        if let Some(objective) = self.objective {
            let name = match objective {
                Objective::Resistance => "Mean resistance to the group",
                Objective::Hitting => "Mean steps to the group",
            };
            rows.push(row(
                name,
                sides.map(|it| (it.to_group.unwrap_or(0.0), it.to_group_error)),
                style,
            ));
        }
        let more = format!("{:+}", self.after.nodes as i64 - self.before.nodes as i64);
        rows.push(["Nodes".into(), count(self.before.nodes), count(self.after.nodes), more]);
        rows.push(row(
            "Mean resistance",
            sides.map(|it| (it.mean_resistance, it.mean_resistance_error)),
            style,
        ));
        rows.push(row("Kemeny's constant", sides.map(|it| (it.kemeny, it.kemeny_error)), style));
        write_rows(&rows, style, out)?;
        let legend = format!(
            "Lower is closer. {} over the {} nodes on both sides. Kemeny's constant, the steps to a typical target, covers all nodes, so losing some lowers it.",
            if self.objective.is_some() { "The means are" } else { "The mean is" },
            count(shared)
        );
        table::write_legend(&legend, style, out)?;
        if self.before == self.after && self.objective.is_none() {
            let advice = format!(
                "The edits change nothing within the analysed component. For their effect on the chance of getting from A to B, add {}.",
                style.option("--from A --to B", "sources=A, targets=B")
            );
            table::write_wrapped(&advice, style, out)?;
        }
        Ok(())
    }

    fn legend(&self) -> &'static str {
        match self.objective {
            None => "Each node's mean resistance to the others, the worst hit first.",
            Some(Objective::Resistance) => {
                "Each node's resistance to the group, the worst hit first."
            }
            Some(Objective::Hitting) => "Each node's mean steps to the group, the worst hit first.",
        }
    }
}

impl Compared for TripWhatIf {
    fn nodes(&self) -> &[WhatIfNode] {
        &self.nodes
    }

    fn keep_nodes(&mut self, count: usize) {
        self.nodes.truncate(count);
    }

    fn write_overview(&self, _: usize, style: Style, out: &mut dyn Write) -> io::Result<()> {
        table::write_headline(&self.headline(), style, out)?;
        writeln!(out)?;
        let sides = [self.before, self.after];
        let mut rows = vec![row("Chance of arriving", sides.map(|it| (it.chance, None)), style)];
        rows.push(row(
            "Mean steps of a trip",
            sides.map(|it| (it.steps.unwrap_or(f64::NAN), None)),
            style,
        ));
        let indices = [
            ("Mean resistance", sides.map(|it| (it.mean_resistance, it.mean_resistance_error))),
            ("Kemeny's constant", sides.map(|it| (it.kemeny, it.kemeny_error))),
        ];
        for (name, sides) in indices {
            if let [(Some(before), before_error), (Some(after), after_error)] = sides {
                rows.push(row(name, [(before, before_error), (after, after_error)], style));
            }
        }
        write_rows(&rows, style, out)?;
        if self.before.kemeny.is_none() {
            return Ok(());
        }
        let legend = format!(
            "The last two are of the largest strongly connected component, which has {} nodes, and say nothing of these trips.",
            count(self.before.nodes)
        );
        table::write_legend(&legend, style, out)
    }

    fn legend(&self) -> &'static str {
        "Each node's chance of arriving, the most changed first."
    }
}

impl TripWhatIf {
    /// The answer in a sentence.
    pub(crate) fn headline(&self) -> String {
        let [from, to] = &self.ends;
        let [before, after] = [self.before.chance, self.after.chance].map(chance_in_words);
        match (self.before.steps, self.after.steps) {
            (None, None) => {
                format!("There is no way from {from} to {to}, with or without the edits.")
            }
            (Some(_), None) => format!(
                "The edits cut every way from {from} to {to}, where {before} of walks arrived."
            ),
            (None, Some(_)) => format!(
                "The edits open a way from {from} to {to}, by which {after} of walks arrive."
            ),
            (Some(_), Some(_)) if before == after => {
                format!("With or without the edits, {after} of walks from {from} reach {to}.")
            }
            (Some(_), Some(_)) => format!(
                "With the edits, {after} of walks from {from} reach {to}, where {before} did."
            ),
        }
    }
}

/// A name, a number before and after, and its change. A side that has no number has NaN.
fn row(name: &str, sides: Sides, style: Style) -> [String; 4] {
    let [before, after] = sides.map(|(value, error)| {
        if value.is_nan() {
            "-".into()
        } else {
            maybe_with_error(value, 6, error, style.plus_minus())
        }
    });
    [name.into(), before, after, change(sides)]
}

fn write_rows(rows: &[[String; 4]], style: Style, out: &mut dyn Write) -> io::Result<()> {
    Table::new(rows)
        .derived("", Notation::Text, |row| Value::Text(&row[0]))
        .derived("before", Notation::Full, |row| Value::Text(&row[1]))
        .derived("after", Notation::Full, |row| Value::Text(&row[2]))
        .derived("change", Notation::Full, |row| Value::Text(&row[3]))
        .write_text(style, out)
}

/// A sentence that counts and names some nodes, as many as a terminal has room for.
/// `verbs` say what becomes of one, and of several.
fn names([one, several]: [&str; 2], labels: &[String], style: Style) -> String {
    let named = labels[..labels.len().min(style.screenful())].join(", ");
    let rest = match labels.len().saturating_sub(style.screenful()) {
        0 => String::new(),
        more => format!(
            ", and {} more that {} lists",
            count(more),
            style.option("--json", "the answer")
        ),
    };
    match labels.len() {
        0 => format!("No node {one}."),
        1 => format!("1 node {one}: {named}."),
        many => format!("{} nodes {several}: {named}{rest}.", count(many)),
    }
}
