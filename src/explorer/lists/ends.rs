//! Where the walks on the whole input end, with what chance and after how many steps.

use std::sync::Arc;

use crate::api::{self, AbsorbOptions, AbsorbedNode, Absorption, Answer, Filter, Network};
use crate::explorer::jobs::{
    Choices, Column, Cost, Direction, Failure, Fit, ListQuery, Needle, Paragraph, Preview, Query,
    Sequence, Sink, SortKey, Table, Target, Task, meeting_in, name_width, some_of, without_jumps,
};
use crate::report::number::{counted, percent, significant};
use crate::report::text::{fit, printable};

const NO_END: &str = "every node can reach every other, so no walk ends. To stop walks at nodes of \
    your choice, add those to the group with a. Enter on any node then shows which it meets first";
/// The width of a number of six digits, such as 0.00123456.
const NUMBER_WIDTH: u16 = 10;
/// How many of the ends the introduction names.
const MOST_NAMED: usize = 3;
/// The columns of the screen that an end's name may take in a heading.
const LONGEST_NAME: usize = 20;

#[derive(PartialEq)]
pub(crate) struct Ends;

/// A row's number is its node in the whole input.
pub(crate) struct EndTable {
    /// The network that the other lists are about.
    open: Network,
    /// The whole input with no jumps, which `found` is about.
    whole: Network,
    found: Answer<Absorption>,
    order: Arc<Sequence>,
    name_width: u16,
}

impl ListQuery for Ends {
    const TITLE: &'static str = "Where walks end";
    const EXPORT: &'static str = "ends";
    const NEEDS_ANALYSIS: bool = false;

    fn new(_: Choices) -> Self {
        Self
    }

    fn has_rows(network: &Network) -> bool {
        network.component_count() > 1
    }
}

impl Query for Ends {
    type Answer = EndTable;
    const DOING: &'static str = "Following the walks";
    const COST: Cost = Cost::Expensive;

    fn answer(&self, task: &Task, _: Preview<Self>) -> Result<EndTable, Failure> {
        let opened = &task.scene.opened;
        if !Self::has_rows(&opened.network) {
            return Err(Failure::Refused(NO_END.into()));
        }
        let whole = without_jumps(&opened.network, task.progress)?;
        let analysis = opened.memory.analysis(&whole).progress(task.progress);
        let found = analysis.answer_absorb(&AbsorbOptions::new())?;
        Ok(EndTable {
            open: opened.network.clone(),
            order: Sequence::counting(found.value.nodes.len()),
            name_width: name_width(whole.graph()),
            whole,
            found,
        })
    }
}

/// An end is one node, or a set of nodes that no walk leaves.
fn name_of(end: &api::Target) -> String {
    let label = fit(&printable(&end.label), LONGEST_NAME, "…").into_owned();
    if end.size > 1 { format!("{label} and {}", counted(end.size - 1, "other")) } else { label }
}

impl Table for EndTable {
    fn order(&self) -> &Arc<Sequence> {
        &self.order
    }

    fn columns(&self) -> Vec<Column<'_>> {
        let nodes = &self.found.value.nodes;
        let six_digits = |value| significant(value, 6);
        let mut columns = vec![
            Column::texts("from", self.name_width, |row| Some(nodes[row].label.clone()))
                .sorted_by(SortKey::Exact(Direction::Rising, Box::new(|row| Some(row as f64))))
                .first_sort()
                .importance(0),
            Column::of(AbsorbedNode::HITTING_TIME.headed("mean steps"), NUMBER_WIDTH, |row| {
                &nodes[row]
            }),
        ];
        for (place, end) in
            self.found.value.targets[..nodes[0].probabilities.len()].iter().enumerate()
        {
            let preposition = if end.size > 1 { "among" } else { "at" };
            let heading = format!("ends {preposition} {}", name_of(end));
            let chance = move |row: usize| Some(nodes[row].probabilities[place]);
            let column = Column::numbers(heading, NUMBER_WIDTH, chance, six_digits);
            columns.push(column.named(format!("end {}", end.id)).importance(2 + place));
        }
        columns
    }

    fn target(&self, row: usize) -> Target {
        Target::node(self.open.graph(), &self.found.value.nodes[row].id)
    }

    fn fits(&self, needle: &Needle) -> Vec<Option<Fit>> {
        needle.in_nodes(self.whole.graph(), &[])
    }

    fn introduction(&self) -> Vec<Paragraph> {
        let ends = &self.found.value.targets;
        let with_share = |end: &api::Target| {
            let trapped = if end.size > 1 { ", which walks never leave" } else { "" };
            format!("{}{trapped} ({})", name_of(end), percent(end.share))
        };
        let named: Vec<_> = ends.iter().take(MOST_NAMED).map(with_share).collect();
        vec![Paragraph::Plain(format!(
            "On the whole input, with no jumps, walks end in {}: {}. Those shares are means over all starts.",
            counted(ends.len(), "place"),
            some_of(named.iter().map(String::as_str), ends.len(), MOST_NAMED)
        ))]
    }

    fn meets(&self, filter: &Filter, task: &Task) -> Result<Vec<bool>, Failure> {
        meeting_in(&self.whole, filter, task)
    }

    fn write(&self, rows: &Sequence, _: &Task, sink: Sink) -> Result<(), Failure> {
        let mut found = self.found.clone();
        self.order.rearrange(&mut found.value.nodes, rows);
        sink.write(&self.whole, found)
    }
}
