//! The flow document: the chance of arriving, the routes, the nodes on the way, and what matters most.

use std::collections::HashSet;
use std::io::{self, Write};

use serde::Serialize;

use super::document::{Body, Tabular};
use super::number::{chance_in_words, count, percent, significant};
use super::table::{self, Style, Table};
use super::text::{fit, id_and_label, printable, width};
use crate::api::{Flow, FlowArc, FlowNode, GraphInfo, Notation, Route, Value};

/// If even the first route has a smaller share of the trips than this, none stands out.
const NOTABLE_SHARE: f64 = 0.001;
/// The characters that a route's share and its steps take before its nodes.
const BEFORE_ROUTE: usize = 16;
/// In a file or a pipe, a route is cut to this many characters. JSON has it whole.
const LONGEST_ROUTE: usize = 200;

/// A flow, and which of its lists is its CSV.
#[derive(Serialize)]
pub(crate) struct FlowBody {
    #[serde(flatten)]
    pub(crate) flow: Flow,
    #[serde(skip)]
    pub(crate) csv_has_arcs: bool,
}

impl Body for FlowBody {
    const COMMAND: &'static str = "flow";
}

impl Tabular for FlowBody {
    fn write_table(&self, _: &GraphInfo, style: Style, out: &mut dyn Write) -> io::Result<()> {
        table::write_headline(&self.flow.headline(), style, out)?;
        self.flow.write_routes(style, out)?;
        self.flow.write_nodes(style, out)?;
        self.flow.write_levers(style, out)
    }

    fn write_csv(&self, _: &GraphInfo, out: &mut dyn Write) -> io::Result<()> {
        if self.csv_has_arcs {
            Table::of(&self.flow.arcs, FlowArc::COLUMNS).write_csv(out)
        } else {
            Table::of(&self.flow.nodes, FlowNode::COLUMNS).write_csv(out)
        }
    }
}

impl Flow {
    /// The answer in a sentence.
    pub(crate) fn headline(&self) -> String {
        let [from, to] = &self.outline.ends;
        let how = match (self.direct, self.give_up > 0.0) {
            (false, false) => "",
            (false, true) => " before they give up",
            (true, false) => " without coming back",
            (true, true) => " without coming back or giving up",
        };
        let part = if self.chance == 1.0 {
            "All".into()
        } else {
            format!("{} of", chance_in_words(self.chance))
        };
        let steps = significant(self.steps, 3);
        let noun = if steps == "1" { "step" } else { "steps" };
        format!("{part} walks from {from} reach {to}{how}, in {steps} {noun} on average.")
    }

    fn write_routes(&self, style: Style, out: &mut dyn Write) -> io::Result<()> {
        let Some(first) = self.routes.first() else { return Ok(()) };
        let most_width = style.columns.map_or(LONGEST_ROUTE, |it| it.saturating_sub(BEFORE_ROUTE));
        let ways: Vec<String> =
            self.routes.iter().map(|it| it.in_words(most_width, style)).collect();
        writeln!(out)?;
        Table::new(&self.routes)
            .derived("share", Notation::Percent, |route| route.share.into())
            .derived("steps", Notation::Whole, |route| (route.nodes.len() - 1).into())
            .texts("route", Notation::Text, &ways)
            .write_text(style, out)?;

        let covered: f64 = self.routes.iter().filter_map(|route| route.share).sum();
        let legend = match first.share {
            None if self.outline.is_estimated => {
                "These are the likeliest paths. Their shares cannot be estimated.".to_owned()
            }
            None => "No route stands out: none carries one trip in a million. These are the likeliest paths.".into(),
            Some(share) if share < NOTABLE_SHARE => {
                format!("No route stands out: these carry {} of the trips.", chance_in_words(covered))
            }
            Some(_) if self.routes.len() == 1 => {
                format!("With their loops erased, {} of the trips follow this route.", percent(covered))
            }
            Some(_) => format!(
                "With their loops erased, {} of the trips follow one of these {} routes.",
                percent(covered),
                count(self.routes.len())
            ),
        };
        table::write_legend(&legend, style, out)
    }

    fn write_nodes(&self, style: Style, out: &mut dyn Write) -> io::Result<()> {
        if self.nodes.is_empty() {
            return Ok(());
        }
        let sources: HashSet<&String> = self.sources.iter().collect();
        let targets: HashSet<&String> = self.targets.iter().collect();
        let end = |node: &FlowNode| {
            if sources.contains(&node.id) {
                "source"
            } else if targets.contains(&node.id) {
                "target"
            } else {
                ""
            }
        };
        writeln!(out)?;
        Table::of(&self.nodes, FlowNode::COLUMNS)
            .derived("", Notation::Text, |node| Value::Text(end(node)))
            .fitted()
            .write_text(style, out)?;
        let legend = format!(
            "share: of the trips that arrive, those that pass the node. visits: how often a trip stands on it. \
             chance: of arriving from there. current: the net flow through it.{}",
            table::more_rows(
                self.nodes.len(),
                self.outline.nodes,
                style.option("--top N", "top=N")
            )
        );
        table::write_legend(&legend, style, out)
    }

    fn write_levers(&self, style: Style, out: &mut dyn Write) -> io::Result<()> {
        let levers = &self.outline.levers;
        if levers.is_empty() {
            return Ok(());
        }
        let sources: Vec<_> =
            levers.iter().map(|(it, _)| id_and_label(&it.source, &it.source_label)).collect();
        let targets: Vec<_> =
            levers.iter().map(|(it, _)| id_and_label(&it.target, &it.target_label)).collect();
        writeln!(out)?;
        Table::new(levers)
            .texts("source", Notation::Text, &sources)
            .texts("target", Notation::Text, &targets)
            .derived("effect", Notation::Brief, |(arc, _)| arc.effect.into())
            .derived("", Notation::Text, |&(_, is_leak)| {
                Value::Text(if is_leak { "leak" } else { "" })
            })
            .fitted()
            .write_text(style, out)?;
        let mut legend = "effect: the percentage by which the chance of arriving rises if the arc's weight rises by 1%.".to_owned();
        if levers.iter().any(|&(_, is_leak)| is_leak) {
            legend += " leak: a walk that takes it never arrives.";
        }
        table::write_legend(&legend, style, out)
    }
}

impl Route {
    /// Its labels with arrows between. If they do not fit, the middle is left out.
    pub(crate) fn in_words(&self, most_width: usize, style: Style) -> String {
        let arrow = if style.unicode { " → " } else { " > " };
        let labels: Vec<_> = self.labels.iter().map(|label| printable(label)).collect();
        let whole = labels.join(arrow);
        if width(&whole) <= most_width {
            return whole;
        }
        let with_ends = |kept: usize| {
            let (start, end) = (&labels[..kept.div_ceil(2)], &labels[labels.len() - kept / 2..]);
            [&start.join(arrow), style.ellipsis(), &end.join(arrow)].join(arrow)
        };
        let fitting = (2..labels.len()).map(with_ends).take_while(|it| width(it) <= most_width);
        fitting.last().unwrap_or_else(|| fit(&whole, most_width, style.ellipsis()).into_owned())
    }
}
