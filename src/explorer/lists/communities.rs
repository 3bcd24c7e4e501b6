//! The communities, the most visited first, and how far they follow a node column.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::api::{Community, CommunityOptions, Filter, Partition};
use crate::explorer::jobs::{
    AnalysedGraph, Cell, Choices, Column, Cost, Direction, Failure, Fit, Kind, ListQuery, Needle,
    Paragraph, Preview, Query, Sequence, Sink, SortKey, Table, Target, Task,
};
use crate::report::number::{count, counted, percent};
use crate::report::text::fit;

/// A random graph often has a partition of this modularity, so a lower one means little.
const MEANINGFUL_MODULARITY: f64 = 0.15;
/// How many of its most visited nodes a row names. The widest pane holds about this many.
const LEADERS: usize = 30;
/// The columns of the screen for a community's commonest value.
const VALUE_WIDTH: u16 = 14;

#[derive(PartialEq)]
pub(crate) struct Communities {
    grouping: Option<usize>,
}

pub(crate) struct CommunityTable {
    analysed: Arc<AnalysedGraph>,
    partition: Arc<Partition>,
    order: Arc<Sequence>,
    /// `None` if no node column is chosen, or no node in a community has a value in it.
    comparison: Option<Comparison>,
}

/// The communities beside a node column. Single nodes would match any column perfectly, so the two
/// shares leave them out. Both shares are 1 only if the two groupings are the same.
struct Comparison {
    column: String,
    /// For each community, its commonest value and the share of its nodes that have it.
    commonest: Vec<Option<(String, f64)>>,
    /// The share of nodes that have the commonest value of their community.
    purity: f64,
    /// Among the pairs of nodes that have the same value, the share that are in one community.
    pairs_together: Option<f64>,
}

impl ListQuery for Communities {
    const TITLE: &'static str = "Communities";
    const EXPORT: &'static str = "communities";

    fn new(choices: Choices) -> Self {
        Self { grouping: choices.grouping }
    }
}

impl Query for Communities {
    type Answer = CommunityTable;
    const DOING: &'static str = "Finding communities";
    const COST: Cost = Cost::Moderate;

    fn answer(&self, task: &Task, _: Preview<Self>) -> Result<CommunityTable, Failure> {
        let analysed = task.analysed()?;
        let partition = analysed.find_communities(task.progress)?;
        Ok(CommunityTable {
            analysed: Arc::clone(analysed),
            partition: Arc::clone(partition),
            order: Sequence::counting(partition.communities.len()),
            comparison: self.grouping.and_then(|it| Comparison::new(analysed, partition, it)),
        })
    }
}

impl Comparison {
    fn new(analysed: &AnalysedGraph, partition: &Partition, column: usize) -> Option<Self> {
        let pairs = |nodes: usize| nodes as f64 * (nodes as f64 - 1.0) / 2.0;
        let mut commonest = Vec::new();
        let mut in_all = BTreeMap::<String, usize>::new();
        let (mut typical_nodes, mut pairs_together) = (0, 0.0);
        for members in &partition.communities {
            let mut counts = BTreeMap::<String, usize>::new();
            for value in members.nodes.iter().filter_map(|&node| analysed.cell(column, node)) {
                *counts.entry(value).or_default() += 1;
            }
            let most = counts.iter().rev().max_by_key(|&(_, &count)| count);
            let size = members.nodes.len() as f64;
            commonest.push(most.map(|(value, &count)| (value.clone(), count as f64 / size)));
            if members.nodes.len() > 1 {
                typical_nodes += most.map_or(0, |(_, &count)| count);
                for (value, count) in counts {
                    pairs_together += pairs(count);
                    *in_all.entry(value).or_default() += count;
                }
            }
        }
        let nodes: usize = in_all.values().sum();
        let all_pairs: f64 = in_all.into_values().map(pairs).sum();
        (nodes > 0).then(|| Self {
            column: analysed.column_name(column),
            commonest,
            purity: typical_nodes as f64 / nodes as f64,
            pairs_together: (all_pairs > 0.0).then(|| pairs_together / all_pairs),
        })
    }
}

impl CommunityTable {
    /// How many communities there are. A node that is alone does not count as one.
    pub(crate) fn headline(&self) -> String {
        let all = &self.partition.communities;
        let single = all.iter().filter(|members| members.nodes.len() == 1).count();
        let communities = match all.len() - single {
            0 => return "no communities".into(),
            1 if single == 0 => return "no communities".into(),
            1 => "1 community".into(),
            many => format!("{} communities", count(many)),
        };
        match single {
            0 => communities,
            _ => format!("{communities} and {}", counted(single, "single node")),
        }
    }

    pub(crate) fn is_divided(&self) -> bool {
        self.partition.communities.len() > 1
    }

    /// The word in the grouping column that most of this community's nodes have, if there is one.
    pub(crate) fn majority(&self, community: usize) -> Option<&str> {
        let (value, share) = self.commonest(community)?;
        (*share > 0.5 && value.contains(char::is_alphabetic)).then_some(value)
    }

    /// Whether any community has a [`majority`](Self::majority).
    pub(crate) fn has_majorities(&self) -> bool {
        (0..self.partition.communities.len()).any(|community| self.majority(community).is_some())
    }

    fn commonest(&self, community: usize) -> Option<&(String, f64)> {
        self.comparison.as_ref()?.commonest[community].as_ref()
    }

    /// A community that holds over a quarter of the nodes, and under a tenth of their fair share of
    /// the visits. Modularity goes by visits, so it gains nothing by splitting such a community.
    fn neglected(&self) -> Option<usize> {
        self.partition.communities.iter().position(|members| {
            let part = members.nodes.len() as f64 / self.analysed.node_count() as f64;
            part > 0.25 && members.stationary < part / 10.0
        })
    }
}

impl Table for CommunityTable {
    fn order(&self) -> &Arc<Sequence> {
        &self.order
    }

    fn columns(&self) -> Vec<Column<'_>> {
        let all = &self.partition.communities;
        let community = |row: usize| Community::new(self.analysed.graph(), &all[row], row + 1);
        let mut columns = vec![
            Column::new("#", Kind::Number, 3, Cell::Community)
                .sorted_by(SortKey::Exact(Direction::Rising, Box::new(|row| Some(row as f64))))
                .first_sort(),
            Column::of(Community::SIZE.headed("nodes"), 7, community),
            Column::of(Community::STATIONARY.headed("visits"), 6, community),
        ];
        if let Some(Comparison { column, .. }) = &self.comparison {
            let value = |row| Some(self.commonest(row)?.0.clone());
            let with_share = move |row| {
                let written = |(value, share): &(String, f64)| {
                    format!("{} ({})", fit(value, VALUE_WIDTH.into(), "…"), percent(*share))
                };
                Cell::Plain(self.commonest(row).map_or(String::new(), written))
            };
            let heading = format!("commonest {column}");
            let width = VALUE_WIDTH + " (100.0%)".len() as u16;
            columns.push(Column::texts(heading, width, value).shown_as(with_share).named("value"));
        }
        let leaders = move |row: usize| {
            let names = all[row].nodes.iter().take(LEADERS).map(|&it| self.analysed.name(it));
            Cell::Plain(names.collect::<Vec<_>>().join(", "))
        };
        columns.push(Column::new("most visited", Kind::Filler, 12, leaders).importance(2));
        columns
    }

    fn target(&self, row: usize) -> Target {
        Target::Community(row)
    }

    fn fits(&self, needle: &Needle) -> Vec<Option<Fit>> {
        let fits = needle.in_nodes(self.analysed.graph(), &self.analysed.searched_columns());
        let communities = self.partition.communities.iter();
        communities.map(|it| it.nodes.iter().filter_map(|&node| fits[node]).min()).collect()
    }

    fn introduction(&self) -> Vec<Paragraph> {
        let modularity = self.partition.modularity.max(0.0);
        let meaning = match modularity {
            ..MEANINGFUL_MODULARITY => "so low that a random graph could match it",
            _ => "the higher, the less walks leave them",
        };
        let found = format!("Found {}. Modularity {modularity:.2}: {meaning}.", self.headline());
        let mut paragraphs = vec![Paragraph::Plain(found)];
        if let Some(community) = self.neglected()
            && self.analysed.network.teleport().is_none()
        {
            paragraphs.push(Paragraph::Warning(format!(
                "Walks seldom reach the many nodes of community {}, so it is not split. S can add teleport, which spreads the visits.",
                community + 1
            )));
        }
        if let Some(Comparison { column, purity, pairs_together, .. }) = &self.comparison {
            let mut text =
                format!("{} of nodes have their community's commonest {column}.", percent(*purity));
            if let Some(share) = pairs_together {
                text += &format!(
                    " Two nodes with the same {column} share a community {} of the time.",
                    percent(*share)
                );
            }
            paragraphs.push(Paragraph::Aside(text));
        }
        paragraphs
    }

    fn caption(&self) -> Vec<String> {
        vec!["Enter lists its nodes".into()]
    }

    /// A community shows if any of its nodes meets the filter.
    fn meets(&self, filter: &Filter, _: &Task) -> Result<Vec<bool>, Failure> {
        let communities = self.partition.communities.iter();
        Ok(communities.map(|it| it.nodes.iter().any(|&node| filter.by_node[node])).collect())
    }

    fn write(&self, rows: &Sequence, task: &Task, sink: Sink) -> Result<(), Failure> {
        let mut found = task.analysis()?.answer_communities(&CommunityOptions::new())?;
        if rows.items != self.order.items {
            // The CSV has a row for each node, so the nodes follow their communities.
            found.value.nodes.retain(|node| rows.place_of(node.community - 1).is_some());
            found.value.nodes.sort_by_key(|node| rows.place_of(node.community - 1));
            self.order.rearrange(&mut found.value.communities, rows);
        }
        sink.write(&self.analysed.network, found)
    }
}
