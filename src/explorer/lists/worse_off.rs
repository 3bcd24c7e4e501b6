//! How each node fares under the edits. The rows are numbered from the worst hit.

use std::sync::Arc;

use crate::api::{Answer, Filter, WhatIf};
use crate::explorer::jobs::{
    AnalysedGraph, Cell, Choices, Column, Consequences, Cost, Failure, Fit, ListQuery, Needle,
    Needs, Paragraph, Preview, Query, Sequence, Sink, Table, Target, Task, some_of,
};
use crate::report::number::{change, counted, figure};
use crate::report::what_if::Outcome;

/// The columns of the screen for a number such as 0.001234, or a change such as +123.45%.
const FIGURE_WIDTH: u16 = 9;
/// How many of the stranded nodes are named. The Summary names more.
const MOST_NAMED: usize = 5;

#[derive(PartialEq)]
pub(crate) struct WorseOff(Consequences);

pub(crate) struct WorseOffTable {
    analysed: Arc<AnalysedGraph>,
    found: Answer<WhatIf>,
    /// By row, its node.
    nodes: Vec<usize>,
    order: Arc<Sequence>,
}

impl ListQuery for WorseOff {
    const TITLE: &'static str = "Worse off";
    const EXPORT: &'static str = "what-if";
    const NEEDS: Needs = Needs::Edits;

    fn new(choices: Choices) -> Self {
        Self(Consequences(choices.picks))
    }
}

impl Query for WorseOff {
    type Answer = WorseOffTable;
    const DOING: &'static str = Consequences::DOING;
    const COST: Cost = Cost::Expensive;

    fn answer(&self, task: &Task, _: Preview<Self>) -> Result<WorseOffTable, Failure> {
        let found = task.making_room(|| self.0.answer(task, &mut |_| ()))?;
        let analysed = Arc::clone(task.analysed()?);
        // The rows are the nodes that are analysed both before the edits and now.
        let nodes: Vec<_> =
            found.value.nodes.iter().filter_map(|it| analysed.graph().index_of(&it.id)).collect();
        Ok(WorseOffTable { order: Sequence::counting(nodes.len()), analysed, found, nodes })
    }
}

impl Table for WorseOffTable {
    fn order(&self) -> &Arc<Sequence> {
        &self.order
    }

    fn columns(&self) -> Vec<Column<'_>> {
        let rows = &self.found.value.nodes;
        let ratio = |row: usize| Some(rows[row].after / rows[row].before).filter(|it| !it.is_nan());
        let in_percent = |row: usize| {
            let it = &rows[row];
            Cell::Plain(change([(it.before, it.before_error), (it.after, it.after_error)]))
        };
        vec![
            Column::texts("node", self.analysed.name_width, |row| Some(rows[row].label.clone()))
                .shown_as(|row| Cell::Node(self.nodes[row]))
                .importance(0),
            Column::numbers("change", FIGURE_WIDTH, ratio, figure)
                .shown_as(in_percent)
                .first_sort(),
            Column::numbers("before", FIGURE_WIDTH, |row| Some(rows[row].before), figure)
                .importance(2),
            Column::numbers("after", FIGURE_WIDTH, |row| Some(rows[row].after), figure)
                .importance(2),
        ]
    }

    fn target(&self, row: usize) -> Target {
        Target::Node(self.nodes[row])
    }

    fn fits(&self, needle: &Needle) -> Vec<Option<Fit>> {
        let fits = needle.in_nodes(self.analysed.graph(), &self.analysed.searched_columns());
        self.nodes.iter().map(|&node| fits[node]).collect()
    }

    fn introduction(&self) -> Vec<Paragraph> {
        let WhatIf { stranded_labels: stranded, objective, .. } = &self.found.value;
        let mut paragraphs = Vec::new();
        if !stranded.is_empty() {
            let names = some_of(stranded.iter().map(String::as_str), stranded.len(), MOST_NAMED);
            paragraphs.push(Paragraph::Warning(format!(
                "Stranded, {}: {names}",
                counted(stranded.len(), "node")
            )));
        }
        let others = if objective.is_some() { "picks" } else { "other nodes" };
        paragraphs.push(Paragraph::Plain(format!(
            "How far a walk is from the {others}, before and after the edits."
        )));
        paragraphs
    }

    fn meets(&self, filter: &Filter, _: &Task) -> Result<Vec<bool>, Failure> {
        Ok(self.nodes.iter().map(|&node| filter.by_node[node]).collect())
    }

    fn write(&self, rows: &Sequence, _: &Task, sink: Sink) -> Result<(), Failure> {
        let mut found = self.found.clone();
        self.order.rearrange(&mut found.value.nodes, rows);
        sink.write(&self.analysed.network, found.map(|it| Outcome::new(it, None)))
    }
}
