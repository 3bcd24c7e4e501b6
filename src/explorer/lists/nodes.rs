//! The ranking: every node, by how central it is alone. A row's number is its node.

use std::sync::Arc;

use crate::api::Filter;
use crate::explorer::jobs::{
    AnalysedGraph, Cell, Choices, Column, Cost, Direction, Failure, Fit, Kind, ListQuery, Needle,
    Preview, Query, Sequence, ShownColumn, Sink, SortKey, Table, Target, Task, sort_key,
};
use crate::report::number::{Column as Notation, figure, roughly};
use crate::report::rank::{Rank, RankWithCommunities};
use crate::report::text::width;

/// The name of the column of communities.
pub(crate) const COMMUNITY: &str = "community";
/// The width of a `figure` with an exponent of up to two digits.
const FIGURE_WIDTH: u16 = 8;
/// The width of an estimate, with its sign and six digits.
const ESTIMATE_WIDTH: u16 = 10;
/// The narrowest bar that still shows a difference.
const BAR_WIDTH: u16 = 6;

#[derive(PartialEq)]
pub(crate) struct Nodes {
    grouping: Option<usize>,
}

pub(crate) struct NodeTable {
    analysed: Arc<AnalysedGraph>,
    grouping: Option<usize>,
    out_degree: Vec<f64>,
    in_degree: Vec<f64>,
    degree_notation: Notation,
    degree_width: u16,
    bars: BarScale,
}

impl ListQuery for Nodes {
    const TITLE: &'static str = "Nodes";
    const EXPORT: &'static str = "ranking";

    fn new(choices: Choices) -> Self {
        Self { grouping: choices.grouping }
    }
}

impl Query for Nodes {
    type Answer = NodeTable;
    const DOING: &'static str = "Listing the nodes";
    const COST: Cost = Cost::Trivial;

    fn answer(&self, task: &Task, _: Preview<Self>) -> Result<NodeTable, Failure> {
        let analysed = task.analysed()?;
        let (graph, nodes) = (analysed.graph(), 0..analysed.node_count());
        let out_degree: Vec<_> = nodes.clone().map(|node| graph.out_degree(node)).collect();
        let in_degree: Vec<_> = nodes.map(|node| graph.in_degree(node)).collect();
        let degrees = || out_degree.iter().chain(&in_degree).copied();
        let degree_notation = Notation::fit(degrees(), 3..=3);
        let extremes = [degrees().fold(0.0, f64::max), degrees().fold(f64::MAX, f64::min)];
        let widths = extremes.map(|degree| degree_notation.format(degree).len() as u16);
        Ok(NodeTable {
            analysed: Arc::clone(analysed),
            grouping: self.grouping,
            degree_width: widths[0].max(widths[1]),
            bars: BarScale::new(analysed),
            degree_notation,
            out_degree,
            in_degree,
        })
    }
}

impl Table for NodeTable {
    fn order(&self) -> &Arc<Sequence> {
        &self.analysed.by_rank
    }

    fn columns(&self) -> Vec<Column<'_>> {
        let analysed = &*self.analysed;
        let digits = analysed.node_count().to_string().len() as u16;
        let rank = |node: usize| Cell::Plain((analysed.by_rank.place[node] + 1).to_string());
        let label = |node| Some(analysed.graph().label(node).to_owned());
        let mut columns = vec![
            Column::new("#", Kind::Number, digits, rank).importance(0),
            Column::texts("node", analysed.name_width, label).shown_as(Cell::Node).importance(0),
        ];
        let (texts, numbers): (Vec<_>, Vec<_>) = analysed.columns.iter().partition(|it| it.is_text);
        columns.extend(texts.into_iter().map(|column| self.node_column(column)));
        columns.extend(self.measures());
        columns.extend(numbers.into_iter().map(|column| self.node_column(column)));
        columns
    }

    fn target(&self, row: usize) -> Target {
        Target::Node(row)
    }

    fn fits(&self, needle: &Needle) -> Vec<Option<Fit>> {
        needle.in_nodes(self.analysed.graph(), &self.analysed.searched_columns())
    }

    fn match_elsewhere(&self, needle: &Needle, best: Option<Fit>) -> Option<String> {
        if !self.is_partial() {
            return None;
        }
        let whole = self.analysed.network.whole();
        let fits = needle.in_nodes(whole, &self.analysed.searched_columns()).into_iter();
        let (fit, node) = fits.zip(0..).filter_map(|(fit, node)| Some((fit?, node))).min()?;
        // A listed node that matches at all loses only to one whose very name was typed.
        let is_better = best.is_none_or(|best| fit <= Fit::ButForCase && fit < best);
        is_better.then(|| whole.label(node).to_owned())
    }

    fn caption(&self) -> Vec<String> {
        let mut remarks =
            vec![format!("lower {} is more central", self.analysed.objective.symbols().0)];
        remarks.extend(self.is_partial().then(|| "* within the component".into()));
        remarks
    }

    fn complete(&self, column: &str, task: &Task) -> Result<(), Failure> {
        if column == COMMUNITY {
            self.analysed.find_communities(task.progress)?;
        }
        Ok(())
    }

    fn meets(&self, filter: &Filter, _: &Task) -> Result<Vec<bool>, Failure> {
        Ok(filter.by_node.clone())
    }

    fn write(&self, rows: &Sequence, task: &Task, sink: Sink) -> Result<(), Failure> {
        let AnalysedGraph { network, objective, .. } = &*self.analysed;
        let communities = match self.analysed.find_communities(task.progress) {
            Ok(partition) => {
                Some(rows.items.iter().map(|&node| partition.community_of[node] + 1).collect())
            }
            // The screen has no communities then either.
            Err(Failure::Memory(_)) => None,
            Err(failure) => return Err(failure),
        };
        let mut found = task.analysis()?.answer_rank(*objective, None, usize::MAX)?;
        self.order().rearrange(&mut found.value, rows);
        let rank = found.map(|nodes| Rank { objective: *objective, nodes });
        match communities {
            Some(communities) => {
                sink.write(network, rank.map(|rank| RankWithCommunities { rank, communities }))
            }
            None => sink.write(network, rank),
        }
    }
}

impl NodeTable {
    /// Whether the input has nodes that are left out, whose arcs the degrees do not count.
    fn is_partial(&self) -> bool {
        self.analysed.network.whole().node_count() > self.analysed.node_count()
    }

    /// The columns that are computed, and not read from a file.
    fn measures(&self) -> [Column<'_>; 7] {
        let (analysed, ranking) = (&*self.analysed, &self.analysed.ranking);
        let order = &analysed.by_rank.items;
        let [first, second, last] =
            [0, 1, order.len() - 1].map(|place| analysed.value_alone(order[place]));
        let least_width = if analysed.is_estimated() { ESTIMATE_WIDTH } else { 0 };
        let value_width = (width(&first).max(width(&last)) as u16).max(least_width);
        // Where the values cannot be told apart, only the excess shows who leads.
        let needs_excess = first == second || analysed.is_estimated();

        let value = move |node| Cell::Plain(analysed.value_alone(node));
        let by_excess = Box::new(|node| Some(ranking.excess(node).value));
        let excess = move |node| {
            let excess = ranking.excess(node);
            Cell::Plain(match excess.is_exact() {
                true => figure(excess.value),
                false => roughly(excess.value, excess.error),
            })
        };
        let bar = move |node| Cell::Bar(self.bars.length(ranking.excess(node).value));
        let community = move |node| match analysed.community_of(node) {
            Some(community) => Cell::Community(community),
            None => Cell::Plain(String::new()),
        };
        let by_community = Box::new(|node| Some(analysed.community_of(node)? as f64));
        [
            Column::new(analysed.objective.symbols().0, Kind::Number, value_width, value)
                .sorted_by(SortKey::Computed(Direction::Rising, by_excess))
                .first_sort(),
            Column::new("excess", Kind::Number, FIGURE_WIDTH.max(least_width), excess)
                .importance(if needs_excess { 2 } else { 5 }),
            Column::new("", Kind::Filler, BAR_WIDTH, bar).importance(6),
            Column::numbers("π", FIGURE_WIDTH, |node| Some(ranking.stationary()[node]), figure)
                .importance(7),
            self.degree("out", &self.out_degree),
            self.degree("in", &self.in_degree),
            Column::new(COMMUNITY, Kind::Number, 0, community)
                .sorted_by(SortKey::Exact(Direction::Rising, by_community))
                .importance(4),
        ]
    }

    fn degree<'a>(&'a self, name: &str, degrees: &'a [f64]) -> Column<'a> {
        let heading = if self.is_partial() { format!("*{name}") } else { name.to_owned() };
        let written = |degree| self.degree_notation.format(degree);
        Column::numbers(heading, self.degree_width, |node| Some(degrees[node]), written)
            .named(name)
            .importance(7)
    }

    fn node_column<'a>(&'a self, shown: &'a ShownColumn) -> Column<'a> {
        let analysed = &*self.analysed;
        let importance = match Some(shown.index) {
            index if index == self.grouping => 2,
            index if index == analysed.title_column => 3,
            _ => 8,
        };
        let kind = if shown.is_text { Kind::Text } else { Kind::Number };
        let cell = move |node| Cell::Plain(analysed.cell(shown.index, node).unwrap_or_default());
        // A file's column may have the name of a computed one.
        Column::new(&shown.name, kind, shown.width, cell)
            .named(format!("column {}", shown.index))
            .sorted_by(sort_key(&analysed.graph().columns()[shown.index]))
            .importance(importance)
    }
}

/// Turns an excess into the length of a bar. The scale is linear up to a knee and logarithmic
/// beyond it, since the worst node's excess is often a million times that of the leaders.
struct BarScale {
    knee: f64,
    /// The excess at which a bar has no length left.
    end: f64,
}

impl BarScale {
    fn new(analysed: &AnalysedGraph) -> Self {
        let order = &analysed.by_rank.items;
        let excess = |place: usize| analysed.ranking.excess(order[place]).value;
        let positive_or = |value: f64, other: f64| if value > 0.0 { value } else { other };
        // The worst tenth get no bars, which leaves more length to tell the rest apart.
        let end = positive_or(excess(order.len() * 9 / 10), excess(order.len() - 1));
        Self { knee: positive_or(excess((order.len() / 30).clamp(1, 5)), end), end }
    }

    fn length(&self, excess: f64) -> f64 {
        if excess <= 0.0 {
            return 1.0;
        }
        (1.0 - (excess / self.knee).ln_1p() / (self.end / self.knee).ln_1p()).max(0.0)
    }
}
