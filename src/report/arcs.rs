//! The arcs document: the arcs by how much the graph would miss them.

use std::io::{self, Write};

use super::document::{Body, Tabular};
use super::number::{count, significant};
use super::table::{self, Style, Table};
use super::text::id_and_label;
use crate::api::{ArcRanking, GraphInfo, Notation, RankedArc, Value};
use crate::ties::TIE;

impl ArcRanking {
    fn write_rows(&self, style: Style, out: &mut dyn Write) -> io::Result<()> {
        let arcs = &self.arcs;
        let sources: Vec<_> =
            arcs.iter().map(|it| id_and_label(&it.source, &it.source_label)).collect();
        let targets: Vec<_> =
            arcs.iter().map(|it| id_and_label(&it.target, &it.target_label)).collect();
        // A change within the promise of zero is only rounding.
        let shown = |change: f64| if change.abs() < TIE * self.kemeny { 0.0 } else { change };
        let change = RankedArc::KEMENY_CHANGE;
        let mut table = Table::new(arcs)
            .texts("source", Notation::Text, &sources)
            .texts("target", Notation::Text, &targets)
            .derived(change.heading(), change.notation, |arc| arc.kemeny_change.map(shown).into())
            .columns(&[RankedArc::WEIGHT, RankedArc::FLOW]);
        if arcs.iter().any(|arc| arc.bridge) {
            table = table.derived("", Notation::Text, |arc| {
                Value::Text(if arc.bridge { "bridge" } else { "" })
            });
        }
        table.fitted().write_text(style, out)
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
            table::more_rows(self.arcs.len(), all, style.option("--top N", "top=N"))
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
        Table::of(&self.arcs, RankedArc::COLUMNS).write_csv(out)
    }
}
