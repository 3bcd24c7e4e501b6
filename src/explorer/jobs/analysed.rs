//! A factored and ranked graph, with all that the panes read from it without waiting.

use std::sync::{Arc, OnceLock};

use super::columns::{LONGEST_TEXT, ShownColumn, cell_text, sample, shown_columns};
use super::failure::{AsKeys, Failure};
use super::kept::Keeper;
use super::precision::{ExactCost, Plan};
use super::sequence::Sequence;
use crate::api::{
    Analysis, CommunityOptions, Network, NodeRanking, Objective, Partition, SelectOptions,
};
use crate::graph::Graph;
use crate::progress::Progress;
use crate::report::number::{Column as Notation, roughly, significant};
use crate::report::text::{printable, width};

/// This many nodes from the top of the ranking decide how many digits of the values are shown.
const LEADERS: usize = 20;
/// In floating-point operations. Hundreds of solves of this cost take under a second.
const CHEAP_SOLVE: f64 = 4e6;
/// The most characters of a value in the leaders' notation. A longer one gets an exponent.
const LONGEST_VALUE: usize = 12;

/// The analysed part of a network, under one objective.
pub(crate) struct AnalysedGraph {
    pub(crate) network: Network,
    /// The library's analysis, which holds the factors and answers every question.
    pub(super) analysis: Analysis,
    pub(crate) objective: Objective,
    /// The objective's value for each node alone.
    pub(crate) ranking: NodeRanking,
    pub(crate) by_rank: Arc<Sequence>,
    /// How those values are written. One notation for all rows keeps them aligned.
    notation: Notation,
    /// The columns of the screen that all but the longest few names fit in.
    pub(crate) name_width: u16,
    pub(super) fingerprint: String,
    pub(super) keeper: Arc<Keeper>,
    pub(crate) columns: Vec<ShownColumn>,
    /// Whether its edits are the user's work, and not those that the explorer was started with.
    pub(crate) is_edited_here: bool,
    /// What exact numbers would take, if these are estimates.
    pub(crate) exact_cost: Option<ExactCost>,
    /// The warnings on the ranking's estimates.
    pub(crate) warnings: Vec<String>,
    /// Where nodes have only ids, the column that is likely to hold their names.
    pub(crate) title_column: Option<usize>,
    partition: OnceLock<Arc<Partition>>,
}

impl AnalysedGraph {
    pub(super) fn new(
        Plan { analysis, exact_cost }: Plan,
        objective: Objective,
        keeper: &Arc<Keeper>,
        progress: &Progress,
    ) -> Result<Self, Failure> {
        let network = analysis.network().clone();
        let graph = network.graph();
        let working = analysis.clone().progress(progress);
        let ranking = working.rank_by_index(objective, 0.0)?;
        let columns = shown_columns(graph);
        let title = columns.iter().find(|it| it.is_text && !it.is_category && !graph.has_labels());
        let leaders = ranking.order().iter().take(LEADERS);
        Ok(Self {
            by_rank: Sequence::new(Arc::clone(ranking.order())),
            notation: Notation::fit(leaders.map(|&node| ranking.value(node).value), 5..=8),
            name_width: name_width(graph),
            fingerprint: graph.fingerprint(),
            keeper: Arc::clone(keeper),
            title_column: title.map(|column| column.index),
            exact_cost: exact_cost.filter(|_| ranking.is_estimated()),
            warnings: ranking.warnings().iter().map(|it| it.content().worded(&AsKeys)).collect(),
            is_edited_here: keeper.opening.has_other_edits_than(&network),
            partition: OnceLock::new(),
            columns,
            objective,
            ranking,
            network,
            analysis,
        })
    }

    pub(crate) fn is_estimated(&self) -> bool {
        self.ranking.is_estimated()
    }

    /// Whether hundreds of solves take only a moment, so that a view need not wait to be asked for.
    pub(crate) fn is_cheap(&self) -> bool {
        self.ranking.solve_cost() <= CHEAP_SOLVE
    }

    /// Asks for a group of `k` nodes under this objective, with these pins and exclusions, among
    /// the nodes that meet `condition`.
    pub(super) fn select_options(
        &self,
        k: usize,
        pinned: &[usize],
        excluded: &[usize],
        condition: Option<&str>,
    ) -> SelectOptions {
        let mut options = SelectOptions::new(k).objective(self.objective);
        if let Some(condition) = condition {
            options = options.only_where(condition);
        }
        for &node in pinned {
            options = options.pin(self.graph().id(node));
        }
        for &node in excluded {
            options = options.exclude(self.graph().id(node));
        }
        options
    }

    /// Finds the communities, unless that has been done.
    pub(crate) fn find_communities(&self, progress: &Progress) -> Result<&Arc<Partition>, Failure> {
        if let Some(partition) = self.partition.get() {
            return Ok(partition);
        }
        let analysis = self.analysis.clone().progress(progress);
        let found = analysis.communities_by_index(&CommunityOptions::new(), 0.0)?;
        Ok(self.partition.get_or_init(|| found))
    }

    /// The node's community, counting from 0, once the communities have been found.
    pub(crate) fn community_of(&self, node: usize) -> Option<usize> {
        Some(self.partition.get()?.community_of[node])
    }

    pub(crate) fn graph(&self) -> &Graph {
        self.network.graph()
    }

    pub(crate) fn node_count(&self) -> usize {
        self.graph().node_count()
    }

    /// The node's label, safe to show.
    pub(crate) fn name(&self, node: usize) -> String {
        let label = self.graph().label(node);
        let end = label.char_indices().nth(LONGEST_TEXT).map_or(label.len(), |(at, _)| at);
        printable(&label[..end]).into_owned()
    }

    /// The node's name in full, if its label is only an id.
    pub(crate) fn title(&self, node: usize) -> Option<String> {
        self.cell(self.title_column?, node)
    }

    /// The objective's value for this node alone, as text.
    pub(crate) fn value_alone(&self, node: usize) -> String {
        let value = self.ranking.value(node);
        if !value.is_exact() {
            return roughly(value.value, value.error);
        }
        let text = self.notation.format(value.value);
        if text.len() <= LONGEST_VALUE { text } else { significant(value.value, 7) }
    }

    /// The node's value in the column of this index, safe to show.
    pub(crate) fn cell(&self, column: usize, node: usize) -> Option<String> {
        cell_text(&self.graph().columns()[column], node)
    }

    pub(crate) fn column_name(&self, column: usize) -> String {
        printable(self.graph().columns()[column].name()).into_owned()
    }

    /// The indices of the node columns that a search looks in.
    pub(crate) fn searched_columns(&self) -> Vec<usize> {
        self.columns.iter().map(|column| column.index).collect()
    }
}

/// The width that 98% of the graph's labels fit in.
pub(crate) fn name_width(graph: &Graph) -> u16 {
    let mut widths: Vec<_> =
        sample(graph).map(|node| width(&printable(graph.label(node)))).collect();
    widths.sort_unstable();
    widths[widths.len() * 98 / 100].min(LONGEST_TEXT) as u16
}
