//! The main routes between the marks, and the nodes on the way.

use std::sync::Arc;

use crate::api::{Filter, FlowNode, Network, Notation};
use crate::explorer::jobs::{
    Cell, Choices, Column, Cost, Failure, Fit, ListQuery, Needle, Needs, Paragraph, Preview, Query,
    Sequence, Sink, Table, Target, Task, Trips, meeting_in, name_width,
};
use crate::graph::Graph;
use crate::report::flow::FlowBody;
use crate::report::saved::RouteMarks;

/// The columns of the screen for a number of four digits, such as 0.001234.
const FIGURE_WIDTH: u16 = 8;
/// The columns of the screen for a value of the node column that nodes are grouped by.
const GROUP_WIDTH: u16 = 14;

#[derive(PartialEq)]
pub(crate) struct Routes {
    marks: RouteMarks,
    grouping: Option<usize>,
}

/// The nodes on some trip. The rows are numbered by falling share.
pub(crate) struct RouteTable {
    pub(crate) trips: Arc<Trips>,
    /// The network that the other lists are about.
    open: Network,
    /// By row, its node in the whole input.
    nodes: Vec<usize>,
    /// By node of the whole input, "from" or "to" if trips start or end there.
    ends: Vec<Option<&'static str>>,
    order: Arc<Sequence>,
    name_width: u16,
    grouping: Option<usize>,
}

impl ListQuery for Routes {
    const TITLE: &'static str = "Routes";
    const EXPORT: &'static str = "routes";
    const NEEDS_ANALYSIS: bool = false;
    const NEEDS: Needs = Needs::Marks;

    fn new(choices: Choices) -> Self {
        Self { marks: choices.marks, grouping: choices.grouping }
    }
}

impl Query for Routes {
    type Answer = RouteTable;
    const DOING: &'static str = "Following the trips";
    const COST: Cost = Cost::Expensive;

    fn answer(&self, task: &Task, _: Preview<Self>) -> Result<RouteTable, Failure> {
        let trips = task.trips(&self.marks)?;
        let (found, nodes) = (trips.by_index(), trips.by_index().leading_nodes(usize::MAX));
        let mut ends = vec![None; found.network.graph().node_count()];
        for (end, nodes) in [("from", &found.trip.sources()), ("to", &found.trip.targets)] {
            nodes.iter().for_each(|&node| ends[node] = Some(end));
        }
        Ok(RouteTable {
            open: task.scene.opened.network.clone(),
            order: Sequence::counting(nodes.len()),
            name_width: name_width(found.network.graph()),
            grouping: self.grouping,
            trips,
            nodes,
            ends,
        })
    }
}

impl RouteTable {
    fn graph(&self) -> &Graph {
        self.trips.by_index().network.graph()
    }
}

impl Table for RouteTable {
    fn order(&self) -> &Arc<Sequence> {
        &self.order
    }

    fn columns(&self) -> Vec<Column<'_>> {
        let label = |row: usize| self.graph().label(self.nodes[row]);
        let name = move |row| {
            if let Target::Node(node) = self.target(row) {
                Cell::Node(node)
            } else {
                Cell::LeftOut(label(row).into())
            }
        };
        let mut columns = vec![
            Column::texts("via", self.name_width, move |row| Some(label(row).into()))
                .shown_as(name)
                .importance(0),
        ];
        let numbers = FlowNode::COLUMNS
            .iter()
            .filter(|it| !matches!(it.notation, Notation::Text | Notation::Label));
        for (place, &column) in numbers.enumerate() {
            let column = Column::of(column, FIGURE_WIDTH, |row| {
                self.trips.by_index().node_row(self.nodes[row])
            });
            columns.push(if place == 0 {
                column.first_sort()
            } else {
                column.importance(2 + place)
            });
        }
        columns.push(
            Column::texts("end", 4, |row| self.ends[self.nodes[row]].map(String::from))
                .importance(2),
        );
        if let Some(column) = self.grouping.and_then(|index| self.graph().columns().get(index)) {
            let value = move |row: usize| column.get(self.nodes[row]).map(|cell| cell.to_string());
            columns.push(
                Column::texts(column.name(), GROUP_WIDTH, value).named("grouping").importance(2),
            );
        }
        columns
    }

    fn target(&self, row: usize) -> Target {
        Target::node(self.open.graph(), self.graph().id(self.nodes[row]))
    }

    fn fits(&self, needle: &Needle) -> Vec<Option<Fit>> {
        let fits = needle.in_nodes(self.graph(), self.grouping.as_slice());
        self.nodes.iter().map(|&node| fits[node]).collect()
    }

    fn introduction(&self) -> Vec<Paragraph> {
        vec![
            Paragraph::Plain(self.trips.in_words()),
            Paragraph::Routes(self.trips.outline.routes.clone()),
        ]
    }

    fn caption(&self) -> Vec<String> {
        vec![
            "share: of the arriving trips, those that pass it".into(),
            "chance: of arriving from there".into(),
        ]
    }

    fn meets(&self, filter: &Filter, task: &Task) -> Result<Vec<bool>, Failure> {
        let meets = meeting_in(&self.trips.by_index().network, filter, task)?;
        Ok(self.nodes.iter().map(|&node| meets[node]).collect())
    }

    fn write(&self, rows: &Sequence, _: &Task, sink: Sink) -> Result<(), Failure> {
        let mut answer = self.trips.answer();
        self.order.rearrange(&mut answer.value.nodes, rows);
        sink.write(
            &self.trips.by_index().network,
            answer.map(|flow| FlowBody { flow, csv_has_arcs: false }),
        )
    }
}
