//! The arcs, by what cutting each would cost. The screen calls them weak links.

use std::sync::Arc;

use crate::api::{self, ArcMeasures, Filter, RankedArc};
use crate::explorer::jobs::{
    AnalysedGraph, Cell, Choices, Column, Cost, Failure, Fit, ListQuery, Needle, Paragraph,
    Preview, Query, Sequence, Sink, Table, Target, Task,
};
use crate::report::number::{counted, figure};

/// The columns of the screen for a node's id and its name in full.
const TITLED_WIDTH: u16 = 30;

/// The width of a `figure` with its sign and an exponent.
const FIGURE_WIDTH: u16 = 9;

#[derive(PartialEq)]
pub(crate) struct Arcs;

/// Every arc but the loops. The rows are numbered by source, and then by target.
pub(crate) struct ArcTable {
    analysed: Arc<AnalysedGraph>,
    found: Arc<api::Arcs>,
    /// The costliest to cut first, and the bridges last.
    order: Arc<Sequence>,
}

impl ListQuery for Arcs {
    const TITLE: &'static str = "Weak links";
    const EXPORT: &'static str = "links";

    fn new(_: Choices) -> Self {
        Self
    }
}

impl Query for Arcs {
    type Answer = ArcTable;
    const DOING: &'static str = "Trying each link";
    const COST: Cost = Cost::Expensive;

    fn answer(&self, task: &Task, _: Preview<Self>) -> Result<ArcTable, Failure> {
        let analysed = Arc::clone(task.analysed()?);
        // The table holds two orders of the arcs, and each takes two numbers for an arc.
        let bytes = analysed.graph().arc_count() * 4 * size_of::<usize>();
        let found = task.analysis()?.arcs_by_index(bytes as f64)?;
        let rows = found.leaders(usize::MAX).filter_map(|it| row_of(&found, it.source, it.target));
        let order = Sequence::new(Vec::from_iter(rows));
        Ok(ArcTable { analysed, found, order })
    }
}

fn row_of(found: &api::Arcs, source: usize, target: usize) -> Option<usize> {
    found.arcs.binary_search_by_key(&(source, target), |arc| (arc.source, arc.target)).ok()
}

/// What cutting an arc does to Kemeny's constant.
pub(crate) fn cost_of_cut(arc: &ArcMeasures) -> Cell {
    match arc.kemeny_change {
        None => Cell::Warning("bridge".into()),
        Some(change) if change > 0.0 => Cell::Plain(format!("+{}", figure(change))),
        Some(change) => Cell::Plain(figure(change)),
    }
}

impl ArcTable {
    pub(crate) fn between(&self, source: usize, target: usize) -> Option<&ArcMeasures> {
        Some(&self.found.arcs[row_of(&self.found, source, target)?])
    }

    fn end(&self, heading: &str, node: fn(&ArcMeasures) -> usize) -> Column<'_> {
        let (analysed, arcs) = (&*self.analysed, &self.found.arcs);
        let width = analysed.title_column.map_or(analysed.name_width, |_| TITLED_WIDTH);
        Column::texts(heading, width, move |row| Some(analysed.name(node(&arcs[row]))))
            .shown_as(move |row| Cell::NodeWithTitle(node(&arcs[row])))
            .importance(0)
    }
}

impl Table for ArcTable {
    fn order(&self) -> &Arc<Sequence> {
        &self.order
    }

    fn columns(&self) -> Vec<Column<'_>> {
        let arcs = &self.found.arcs;
        let arc = |row: usize| RankedArc::new(self.analysed.graph(), &arcs[row]);
        vec![
            self.end("from", |arc| arc.source),
            self.end("to", |arc| arc.target),
            Column::of(RankedArc::KEMENY_CHANGE.headed("if cut"), FIGURE_WIDTH, arc)
                .shown_as(|row| cost_of_cut(&arcs[row]))
                .first_sort(),
            Column::of(RankedArc::FLOW.headed("traffic"), FIGURE_WIDTH, arc).importance(2),
        ]
    }

    fn target(&self, row: usize) -> Target {
        Target::Arc(self.found.arcs[row].source, self.found.arcs[row].target)
    }

    fn fits(&self, needle: &Needle) -> Vec<Option<Fit>> {
        let fits = needle.in_nodes(self.analysed.graph(), &self.analysed.searched_columns());
        let best = |arc: &ArcMeasures| fits[arc.source].into_iter().chain(fits[arc.target]).min();
        self.found.arcs.iter().map(best).collect()
    }

    fn introduction(&self) -> Vec<Paragraph> {
        let mut text =
            "Cutting a link adds this many steps to a typical journey; w cuts it.".to_owned();
        if self.found.bridges > 0 {
            let bridges = counted(self.found.bridges, "bridge");
            text += &format!(" Cutting a bridge strands nodes: End goes to the {bridges}.");
        }
        vec![Paragraph::Plain(text)]
    }

    fn caption(&self) -> Vec<String> {
        vec!["traffic: its share of all steps".into()]
    }

    /// The busiest bridge.
    fn landmark(&self) -> Option<usize> {
        self.order.items.get(self.order.items.len() - self.found.bridges).copied()
    }

    /// An arc shows if either of its ends meets the filter.
    fn meets(&self, filter: &Filter, _: &Task) -> Result<Vec<bool>, Failure> {
        Ok(self
            .found
            .arcs
            .iter()
            .map(|it| filter.by_node[it.source] || filter.by_node[it.target])
            .collect())
    }

    fn write(&self, rows: &Sequence, task: &Task, sink: Sink) -> Result<(), Failure> {
        let mut ranking = task.analysis()?.answer_arcs(usize::MAX)?;
        self.order.rearrange(&mut ranking.value.arcs, rows);
        sink.write(&self.analysed.network, ranking)
    }
}
