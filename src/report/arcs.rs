//! The arcs document: the arcs by how much the graph would miss them.

use std::io::{self, Write};

use super::document::{Body, Tabular};
use super::number::{count, significant};
use super::table::{self, BRIEF, Style, Table};
use crate::api::{ArcRanking, GraphInfo, RankedArc};
use crate::ties::TIE;

impl ArcRanking {
    fn write_rows(&self, style: Style, out: &mut dyn Write) -> io::Result<()> {
        let arcs = &self.arcs;
        let named =
            |id: &str, label: &str| if id == label { id.into() } else { format!("{id} {label}") };
        // A change within the promise of zero is only rounding.
        let shown = |change: f64| if change.abs() < TIE * self.kemeny { 0.0 } else { change };
        let ends = |it: &RankedArc| {
            [named(&it.source, &it.source_label), named(&it.target, &it.target_label)]
        };
        let rows: Vec<_> = arcs.iter().map(|arc| (ends(arc), arc)).collect();
        Table::new(&rows)
            .text("source", |row| &row.0[0])
            .text("target", |row| &row.0[1])
            .number("kemeny_change", BRIEF, |row| row.1.kemeny_change.map(shown))
            .number("weight", BRIEF, |row| row.1.weight)
            .number("flow", BRIEF, |row| row.1.flow)
            .text("", |row| if row.1.bridge { "bridge" } else { "" })
            .in_text_if(arcs.iter().any(|arc| arc.bridge))
            .fitted()
            .write_text(style, out)
    }
}

impl Body for ArcRanking {
    const COMMAND: &'static str = "arcs";
}

impl Tabular for ArcRanking {
    fn write_table(&self, graph: &GraphInfo, style: Style, out: &mut dyn Write) -> io::Result<()> {
        self.write_rows(style, out)?;
        let all = graph.arcs - graph.self_loops;
        let legend = format!(
            "kemeny change: what cutting the arc adds to the {} steps of a walk to a typical target. \
             flow: its share of all steps.{}",
            significant(self.kemeny, 6),
            table::more_rows(self.arcs.len(), all, "--top N")
        );
        table::write_legend(&legend, style, out)?;
        let bridges = match self.bridges {
            0 => "No arc is a bridge, whose loss would leave a node unable to reach another."
                .to_owned(),
            1 => "1 arc is a bridge: without it, some node could not reach another. It comes last."
                .to_owned(),
            many => format!(
                "{} of {} arcs are bridges: without one, some node could not reach another. They come last.",
                count(many),
                count(all)
            ),
        };
        writeln!(out)?;
        table::write_wrapped(&bridges, style, out)
    }

    fn write_csv(&self, _: &GraphInfo, out: &mut dyn Write) -> io::Result<()> {
        Table::new(&self.arcs)
            .text("source", |arc| &arc.source)
            .text("target", |arc| &arc.target)
            .number("weight", BRIEF, |arc| arc.weight)
            .number("flow", BRIEF, |arc| arc.flow)
            .text("bridge", |arc| if arc.bridge { "true" } else { "false" })
            .number("kemeny_change", BRIEF, |arc| arc.kemeny_change)
            .text("source_label", |arc| &arc.source_label)
            .text("target_label", |arc| &arc.target_label)
            .write_csv(out)
    }
}
