//! The arcs that the trips between the marks take, and those by which walks are lost on the way.

use std::sync::Arc;

use crate::api::{Filter, FlowArc, Network, Notation};
use crate::explorer::jobs::{
    Choices, Column, Cost, Failure, Fit, ListQuery, Needle, Needs, Paragraph, Preview, Query,
    Sequence, Sink, Table, Target, Task, Trips, meeting_in, name_width,
};
use crate::graph::Graph;
use crate::report::Form;
use crate::report::flow::FlowBody;
use crate::report::saved::RouteMarks;
use crate::ties::{self, Score};

/// The columns of the screen for a number of four digits with its sign, such as -0.001234.
const FIGURE_WIDTH: u16 = 9;

#[derive(PartialEq)]
pub(crate) struct RouteArcs(RouteMarks);

/// The rows are numbered as the arcs of the trips are, and after those come the leaks.
pub(crate) struct RouteArcTable {
    pub(crate) trips: Arc<Trips>,
    /// The network that the other lists are about.
    open: Network,
    order: Arc<Sequence>,
    name_width: u16,
}

impl ListQuery for RouteArcs {
    const TITLE: &'static str = "Key links";
    const EXPORT: &'static str = "route-links";
    const NEEDS_ANALYSIS: bool = false;
    const NEEDS: Needs = Needs::Marks;

    fn new(choices: Choices) -> Self {
        Self(choices.marks)
    }
}

impl Query for RouteArcs {
    type Answer = RouteArcTable;
    const DOING: &'static str = "Following the trips";
    const COST: Cost = Cost::Expensive;

    fn answer(&self, task: &Task, _: Preview<Self>) -> Result<RouteArcTable, Failure> {
        let trips = task.trips(&self.0)?;
        let found = trips.by_index();
        let (arcs, leaks) = (&found.measures.arcs, &found.measures.leaks);
        // Where walks can be lost, the first question is which link would make more of them arrive.
        let order = if leaks.is_empty() {
            found.leading_arcs(usize::MAX)
        } else {
            let effects: Vec<f64> =
                arcs.iter().map(|it| it.effect).chain(leaks.iter().map(|it| it.effect)).collect();
            ties::order(0..effects.len(), |row| Score::of(effects[row]).falling())
        };
        Ok(RouteArcTable {
            open: task.scene.opened.network.clone(),
            order: Sequence::new(order),
            name_width: name_width(found.network.graph()),
            trips,
        })
    }
}

impl RouteArcTable {
    fn graph(&self) -> &Graph {
        self.trips.by_index().network.graph()
    }

    fn has_leaks(&self) -> bool {
        !self.trips.by_index().measures.leaks.is_empty()
    }

    /// A row's place among the leaks, if it is one.
    fn leak(&self, row: usize) -> Option<usize> {
        row.checked_sub(self.trips.by_index().measures.arcs.len())
    }

    /// A row's source and target in the whole input.
    fn ends(&self, row: usize) -> [usize; 2] {
        let measures = &self.trips.by_index().measures;
        let ends = match self.leak(row) {
            Some(leak) => [measures.leaks[leak].source, measures.leaks[leak].target],
            None => [measures.arcs[row].source, measures.arcs[row].target],
        };
        ends.map(|node| node as usize)
    }

    fn all_ends(&self) -> impl Iterator<Item = [usize; 2]> {
        (0..self.order.items.len()).map(|row| self.ends(row))
    }

    fn row(&self, row: usize) -> FlowArc {
        let found = self.trips.by_index();
        self.leak(row).map_or_else(|| found.arc_row(row), |leak| found.leak_as_arc_row(leak))
    }
}

impl Table for RouteArcTable {
    fn order(&self) -> &Arc<Sequence> {
        &self.order
    }

    fn columns(&self) -> Vec<Column<'_>> {
        let end = |heading, end: usize| {
            let label = move |row| Some(self.graph().label(self.ends(row)[end]).to_owned());
            Column::texts(heading, self.name_width, label).importance(0)
        };
        let first_sort = if self.has_leaks() { "effect" } else { "share" };
        let mut columns = vec![end("from", 0), end("to", 1)];
        for &described in FlowArc::COLUMNS.iter().filter(|it| it.notation != Notation::Text) {
            let column = Column::of(described, FIGURE_WIDTH, |row| self.row(row));
            columns.push(match described.name {
                name if name == first_sort => column.first_sort(),
                "effect" | "share" => column,
                _ => column.importance(2),
            });
        }
        columns
    }

    fn target(&self, row: usize) -> Target {
        let [source, target] = self.ends(row).map(|node| self.graph().id(node));
        Target::arc(self.open.graph(), source, target)
    }

    fn fits(&self, needle: &Needle) -> Vec<Option<Fit>> {
        let fits = needle.in_nodes(self.graph(), &[]);
        self.all_ends()
            .map(|[source, target]| fits[source].into_iter().chain(fits[target]).min())
            .collect()
    }

    fn introduction(&self) -> Vec<Paragraph> {
        let legend = "effect: 1% more weight on a link raises the chance of arriving by this many percent. \
            w changes a link.";
        let mut paragraphs = vec![Paragraph::Plain(self.trips.in_words())];
        paragraphs
            .extend((self.trips.outline.chance < 1.0).then(|| Paragraph::Aside(legend.into())));
        paragraphs
    }

    fn caption(&self) -> Vec<String> {
        vec!["share: of the trips that arrive".into()]
    }

    /// An arc shows if either of its ends meets the filter.
    fn meets(&self, filter: &Filter, task: &Task) -> Result<Vec<bool>, Failure> {
        let meets = meeting_in(&self.trips.by_index().network, filter, task)?;
        Ok(self.all_ends().map(|[source, target]| meets[source] || meets[target]).collect())
    }

    fn write(&self, rows: &Sequence, _: &Task, sink: Sink) -> Result<(), Failure> {
        // The other forms have a list of their own for the leaks.
        let is_arc = |&row: &usize| sink.form == Form::Csv || self.leak(row).is_none();
        let mut answer = self.trips.answer();
        answer.value.arcs =
            rows.items.iter().copied().filter(is_arc).map(|row| self.row(row)).collect();
        sink.write(
            &self.trips.by_index().network,
            answer.map(|flow| FlowBody { flow, csv_has_arcs: true }),
        )
    }
}
