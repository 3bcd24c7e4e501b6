//! An analysed component, with all that the panes read from it without waiting.

use std::cmp::Reverse;
use std::sync::Arc;

use super::columns::{LONGEST_TEXT, ShownColumn, cell_text, sample, shown_columns};
use super::failure::{Failure, TO_EXACT, in_own_words};
use super::kept::Keeper;
use super::precision::{ExactCost, opening_job};
use crate::api::{Analysis, Network, Objective};
use crate::graph::{Cell, ColumnType, Graph};
use crate::progress::Progress;
use crate::report::number::Column;
use crate::report::text::{printable, width};
use crate::resistance::{Engine, Job, Partition, Singles};
use crate::selection::Request;
use crate::ties::{self, Score};

/// The top of the ranking decides how many digits of Ω(i) are shown.
const LEADERS: usize = 20;
/// In floating-point operations.
const CHEAP_SOLVE: f64 = 4e6;

/// A factored and ranked component.
pub(crate) struct AnalysedGraph {
    pub(crate) network: Network,
    /// The library's view of the same factors, from which the documents come.
    pub(super) analysis: Analysis,
    pub(crate) engine: Arc<Engine>,
    pub(crate) objective: Objective,
    /// The objective's value for each node alone, which the ranking goes by.
    pub(crate) singles: Singles,
    /// How far the nodes are behind the best, ascending. Ties may be in another order by rank.
    pub(crate) lags: Vec<f64>,
    pub(crate) by_rank: Arc<Sequence>,
    pub(crate) out_degree: Vec<f64>,
    pub(crate) in_degree: Vec<f64>,
    pub(crate) notation: RankingNotation,
    pub(super) fingerprint: String,
    pub(super) keeper: Arc<Keeper>,
    pub(crate) columns: Vec<ShownColumn>,
    /// Whether its edits are the user's work, and not those that the explorer was started with.
    pub(crate) is_edited_here: bool,
    /// What exact numbers would take, if these are estimates.
    pub(crate) exact_cost: Option<ExactCost>,
    /// What is doubtful about the ranking's estimates.
    pub(crate) doubts: Vec<String>,
    /// Where nodes have only ids, the column that is likely to hold their names.
    pub(crate) title_column: Option<usize>,
}

/// How the ranking's columns are written. One choice for all rows keeps them still under scrolling.
pub(crate) struct RankingNotation {
    pub(crate) value: Column,
    pub(crate) degree: Column,
    pub(crate) largest_degree: f64,
    /// The columns that all but the longest few names fit in.
    pub(crate) name_width: u16,
}

/// All nodes in some order, and the way back from a node to its place.
pub(crate) struct Sequence {
    pub(crate) nodes: Arc<[usize]>,
    pub(crate) place: Vec<usize>,
}

/// An order of the ranking's rows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Sort {
    pub(crate) key: SortKey,
    pub(crate) reversed: bool,
}

/// A column to sort by. Rank, Ω(i) and excess are one order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum SortKey {
    Name,
    #[default]
    Rank,
    Stationary,
    OutDegree,
    InDegree,
    Community,
    /// A node column, by its index.
    Column(usize),
}

impl AnalysedGraph {
    pub(super) fn new(
        (analysis, exact_cost): (Analysis, Option<ExactCost>),
        objective: Objective,
        keeper: &Arc<Keeper>,
        progress: &Progress,
    ) -> Result<Self, Failure> {
        let network = analysis.network().clone();
        let graph = Arc::clone(network.graph());
        let job = opening_job(&analysis);
        let engine = Arc::clone(analysis.clone().progress(progress).engine(job, 0.0)?);
        let ranking = engine.ranking(progress)?;
        let singles = engine.singles(objective, progress)?;
        let doubts =
            crate::api::doubts_about_ranking(ranking.usual_error, singles.leaders_in_doubt);
        let doubts = doubts.iter().map(|it| in_own_words(it.content())).collect();
        let columns = shown_columns(&graph);
        let title = columns.iter().find(|it| it.is_text && !it.is_category && !graph.has_labels());
        let nodes = 0..graph.node_count();
        let out_degree: Vec<_> = nodes.clone().map(|node| graph.out_degree(node)).collect();
        let in_degree: Vec<_> = nodes.map(|node| graph.in_degree(node)).collect();
        let leaders = || singles.order.iter().take(LEADERS).copied();
        let degrees = || out_degree.iter().chain(&in_degree).copied();
        let notation = RankingNotation {
            value: Column::fit(leaders().map(|node| singles.values[node]), 5..=8),
            degree: Column::fit(degrees(), 3..=3),
            largest_degree: degrees().fold(0.0, f64::max),
            name_width: name_width(&graph),
        };
        let fingerprint = graph.fingerprint();
        let mut analysed = Self {
            by_rank: Arc::new(Sequence::new(Arc::clone(&singles.order))),
            lags: Vec::new(),
            objective,
            singles,
            keeper: Arc::clone(keeper),
            title_column: title.map(|column| column.index),
            columns,
            exact_cost: exact_cost.filter(|_| engine.is_sampled()),
            doubts,
            is_edited_here: keeper.opening.has_other_edits_than(&network),
            fingerprint,
            network,
            analysis,
            engine,
            out_degree,
            in_degree,
            notation,
        };
        analysed.lags = (0..graph.node_count()).map(|node| analysed.lag(node)).collect();
        analysed.lags.sort_unstable_by(f64::total_cmp);
        Ok(analysed)
    }

    /// How far the node is behind the best, by the objective.
    pub(crate) fn lag(&self, node: usize) -> f64 {
        self.singles.excess[node]
    }

    /// The standard error of that, which is 0 unless it was sampled.
    pub(crate) fn lag_error(&self, node: usize) -> f64 {
        self.singles.excess.at(node).error
    }

    pub(crate) fn is_estimated(&self) -> bool {
        self.engine.is_sampled()
    }

    /// Refuses `what` while the numbers are estimates.
    pub(super) fn require_exact(&self, what: &str) -> Result<(), Failure> {
        if self.is_estimated() {
            return Err(Failure::Refused(format!("{what} cannot be estimated; {TO_EXACT}")));
        }
        Ok(())
    }

    /// A group of `k` nodes under this objective.
    pub(super) fn request(&self, k: usize) -> Request {
        Request { objective: self.objective, ..Request::new(k) }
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

    /// The node's value in the column of this index, safe to show.
    pub(crate) fn cell(&self, column: usize, node: usize) -> Option<String> {
        cell_text(&self.graph().columns()[column], node)
    }

    pub(crate) fn column_name(&self, column: usize) -> String {
        printable(self.graph().columns()[column].name()).into_owned()
    }

    /// Whether hundreds of solves take only a moment, so that a view need not wait to be asked for.
    pub(crate) fn is_cheap(&self) -> bool {
        self.engine.solve_cost() <= CHEAP_SOLVE
    }

    pub(super) fn communities(&self, progress: &Progress) -> Result<Arc<Partition>, Failure> {
        Ok(self.analysis.engine(Job::Communities, 0.0)?.communities(progress)?)
    }

    /// Names ascend and amounts descend, unless reversed. Ties are in id order either way.
    pub(super) fn sorted(&self, sort: Sort, progress: &Progress) -> Result<Sequence, Failure> {
        let all = 0..self.node_count();
        let rising = |score: Score| if sort.reversed { score.falling() } else { score };
        let falling =
            |values: &[f64]| ties::order(all.clone(), |it| rising(Score::of(values[it]).falling()));
        let nodes = match sort.key {
            SortKey::Rank if sort.reversed => {
                ties::order(all.clone(), |node| Score::of(self.lag(node)).falling())
            }
            SortKey::Rank => self.singles.order.to_vec(),
            SortKey::Stationary => falling(self.engine.stationary()),
            SortKey::OutDegree => falling(&self.out_degree),
            SortKey::InDegree => falling(&self.in_degree),
            SortKey::Name => by_key(all, sort.reversed, |node| name_key(self.graph().label(node))),
            SortKey::Community => {
                let partition = self.communities(progress)?;
                by_key(self.singles.order.iter().copied(), sort.reversed, |it| {
                    partition.community_of[it]
                })
            }
            SortKey::Column(index) => self.by_column(index, sort.reversed),
        };
        Ok(Sequence::new(nodes.into()))
    }

    /// Nodes of one value go by rank, and those with none come last.
    pub(super) fn by_column(&self, index: usize, reversed: bool) -> Vec<usize> {
        let column = &self.graph().columns()[index];
        let (mut nodes, without): (Vec<_>, Vec<_>) =
            self.singles.order.iter().partition(|&&node| column.get(node).is_some());
        if column.kind() == ColumnType::Text {
            let text = |node| column.get(node).map(|cell| name_key(&cell.to_string()));
            nodes = by_key(nodes, reversed, text);
        } else {
            let sign = if reversed { 1.0 } else { -1.0 };
            let number = |node| sign * column.get(node).and_then(Cell::number).unwrap_or(0.0);
            nodes.sort_by(|&a, &b| number(a).total_cmp(&number(b)));
        }
        [nodes, without].concat()
    }
}

fn by_key<K: Ord>(
    all: impl IntoIterator<Item = usize>,
    reversed: bool,
    key: impl Fn(usize) -> K,
) -> Vec<usize> {
    let mut nodes = Vec::from_iter(all);
    if reversed {
        nodes.sort_by_cached_key(|&node| Reverse(key(node)));
    } else {
        nodes.sort_by_cached_key(|&node| key(node));
    }
    nodes
}

fn name_width(graph: &Graph) -> u16 {
    let mut widths: Vec<_> =
        sample(graph).map(|node| width(&printable(graph.label(node)))).collect();
    widths.sort_unstable();
    widths[widths.len() * 98 / 100].min(LONGEST_TEXT) as u16
}

/// Whole numbers by value, and then words whatever their case.
fn name_key(name: &str) -> Result<u64, String> {
    name.parse().map_err(|_| name.to_lowercase())
}

impl Sequence {
    pub(super) fn new(nodes: Arc<[usize]>) -> Self {
        let mut place = vec![0; nodes.len()];
        for (at, &node) in nodes.iter().enumerate() {
            place[node] = at;
        }
        Self { nodes, place }
    }
}
