//! Each node with the pick that its walks most often meet first. A row's number is its node.

use std::sync::Arc;

use crate::api::{Filter, MapOptions, Served};
use crate::explorer::jobs::{
    AnalysedGraph, Cell, Choices, Column, Cost, Direction, Failure, Fit, ListQuery, Needle, Needs,
    Paragraph, Preview, Query, Sequence, Sink, SortKey, Table, Target, Task,
};
use crate::report::number::percent;
use crate::ties::{self, Score};

/// The columns of the screen for a chance such as 100.0%.
const CHANCE_WIDTH: u16 = 6;

/// The columns of the screen for a node's id and its name in full.
const TITLED_WIDTH: u16 = 30;

/// Asks for the assignment to these picks.
#[derive(PartialEq)]
pub(crate) struct Assignment(Vec<usize>);

pub(crate) struct AssignmentTable {
    analysed: Arc<AnalysedGraph>,
    picks: Vec<usize>,
    /// By node.
    served: Vec<Option<Served>>,
    /// Pick by pick, and for each the surest nodes first.
    order: Arc<Sequence>,
}

impl ListQuery for Assignment {
    const TITLE: &'static str = "Each node's pick";
    const EXPORT: &'static str = "assignment";
    const NEEDS: Needs = Needs::Picks;

    fn new(choices: Choices) -> Self {
        Self(choices.picks)
    }
}

impl Query for Assignment {
    type Answer = AssignmentTable;
    const DOING: &'static str = "Following the walks";
    const COST: Cost = Cost::Expensive;

    fn answer(&self, task: &Task, _: Preview<Self>) -> Result<AssignmentTable, Failure> {
        let served = task.analysis()?.served_by(&self.0)?.value;
        let mut turn_of = vec![usize::MAX; served.len()];
        for (turn, &pick) in self.0.iter().enumerate() {
            turn_of[pick] = turn;
        }
        let chance = |node: usize| served[node].map_or(0.0, |it| it.chance);
        let mut order = ties::order(0..served.len(), |node| Score::of(chance(node)).falling());
        // A pick comes before the other nodes that are certain to meet it.
        order.sort_by_key(|&node| (served[node].map(|it| turn_of[it.member]), turn_of[node]));
        Ok(AssignmentTable {
            analysed: Arc::clone(task.analysed()?),
            picks: self.0.clone(),
            order: Sequence::new(order),
            served,
        })
    }
}

impl Table for AssignmentTable {
    fn order(&self) -> &Arc<Sequence> {
        &self.order
    }

    fn columns(&self) -> Vec<Column<'_>> {
        let analysed = &*self.analysed;
        let width = analysed.title_column.map_or(analysed.name_width, |_| TITLED_WIDTH);
        let pick = move |node: usize| Some(analysed.name(self.served[node]?.member));
        let place = Box::new(|node: usize| Some(self.order.place[node] as f64));
        let chance = |node: usize| Some(self.served[node]?.chance);
        vec![
            Column::texts("node", width, move |node| Some(analysed.name(node)))
                .shown_as(Cell::NodeWithTitle)
                .importance(0),
            Column::texts("pick", analysed.name_width, pick)
                .sorted_by(SortKey::Exact(Direction::Rising, place))
                .first_sort(),
            Column::numbers("chance", CHANCE_WIDTH, chance, percent),
        ]
    }

    fn target(&self, row: usize) -> Target {
        Target::Node(row)
    }

    fn fits(&self, needle: &Needle) -> Vec<Option<Fit>> {
        needle.in_nodes(self.analysed.graph(), &self.analysed.searched_columns())
    }

    fn introduction(&self) -> Vec<Paragraph> {
        let text = "The pick that a walk from each node most often meets first, and the chance that it does.";
        vec![Paragraph::Plain(text.into())]
    }

    fn meets(&self, filter: &Filter, _: &Task) -> Result<Vec<bool>, Failure> {
        Ok(filter.by_node.clone())
    }

    /// The document is that of `map` with a selection.
    fn write(&self, rows: &Sequence, task: &Task, sink: Sink) -> Result<(), Failure> {
        let graph = self.analysed.graph();
        let picks = self.picks.iter().map(|&pick| graph.id(pick).to_owned()).collect();
        let mut map = task.analysis()?.answer_map(&MapOptions { picks, ..MapOptions::new() })?;
        map.value.nodes.retain(|node| graph.index_of(&node.id).is_some());
        Sequence::counting(graph.node_count()).rearrange(&mut map.value.nodes, rows);
        sink.write(&self.analysed.network, map)
    }
}
