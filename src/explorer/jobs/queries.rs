//! The questions that fill the views, and how each is answered.

use std::path::PathBuf;
use std::sync::Arc;

use super::analysed::{AnalysedGraph, Sequence, Sort};
use super::failure::Failure;
use super::picks::Picks;
use super::picture::{Arrangement, Picture, Window};
use super::reliability::{self, Links};
use super::search::{Matches, search};
use super::structure::{Modules, Service};
use crate::api::WhatIf;
use crate::graph::Graph;
use crate::progress::Progress;
use crate::resistance::{Indices, Measure, NearMeasures, PairMeasures};
use crate::selection::{self, Curve, Request, Strategy};
use crate::ties::{self, Score};

/// How many alike and farthest nodes the inspector lists.
const NEIGHBOURS: usize = 25;
const BASELINES: [Strategy; 3] = [Strategy::MinRes, Strategy::TopDegree, Strategy::Random];

/// A kind of query. Where several run, the status line shows the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum View {
    Sort,
    Search,
    Exists,
    Inspection,
    Consequences,
    Communities,
    Order,
    Picture,
    Readout,
    Service,
    Links,
    Baselines,
    Indices,
    Keep,
}

/// A question whose answer depends only on the analysed graph and on what the question holds.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Query {
    Sort(Sort),
    Search(String),
    /// Would writing here overwrite something?
    Exists(PathBuf),
    Inspection(usize),
    /// What the edits have done.
    Consequences,
    /// Beside the node column of this index.
    Communities(Option<usize>),
    /// Whom these members serve.
    Service(Vec<usize>),
    Links,
    Order(Arrangement),
    Picture(Window),
    Readout {
        row: usize,
        column: usize,
        affinity: bool,
    },
    Baselines {
        k: usize,
        excluded: Vec<usize>,
    },
    Indices,
    /// Bring the kept selections up to date. As with a view, only the latest matters.
    Keep {
        /// What to keep, if anything. The edits go with it.
        picks: Option<Arc<Picks>>,
        /// The file of an offer that the user has restored or discarded.
        settled: Option<PathBuf>,
    },
}

/// The answer to a [`Query`].
pub(crate) enum QueryAnswer {
    Sequence(Sequence),
    Matches(Matches),
    Exists(bool),
    Inspection(Inspection),
    Picture(Picture),
    Readout(Readout),
    Baselines(Vec<Curve>),
    Indices(Indices),
    Consequences(WhatIf),
    Communities(Modules),
    Service(Service),
    Links(Links),
}

/// One node's surroundings. Arcs come heaviest first, and sooner than the rest.
#[derive(Clone, Default)]
pub(crate) struct Inspection {
    pub(crate) alike: Vec<NearMeasures>,
    pub(crate) farthest: Vec<(usize, PairMeasures)>,
    /// How many of its arcs join it to nodes that are left out.
    pub(crate) dropped_arcs: usize,
    pub(crate) arcs_out: Vec<(usize, f64)>,
    pub(crate) arcs_in: Vec<(usize, f64)>,
}

/// The exact values of the pair under the heatmap's cursor.
pub(crate) struct Readout {
    pub(crate) pair: PairMeasures,
    pub(crate) affinity: Option<f64>,
}

impl View {
    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Sort => "Sorting",
            Self::Search => "Searching",
            Self::Exists => "Looking for the file",
            Self::Inspection => "Inspecting",
            Self::Consequences => "Comparing before and after",
            Self::Communities => "Finding communities",
            Self::Service => "Following the walks",
            Self::Links => "Trying each link",
            Self::Order => "Ordering the heatmap",
            Self::Picture => "Drawing the heatmap",
            Self::Readout => "Measuring the pair",
            Self::Baselines => "Running the baselines",
            Self::Indices => "Computing the indices",
            Self::Keep => "Keeping the selection",
        }
    }
}

impl Query {
    pub(crate) fn view(&self) -> View {
        match self {
            Self::Sort(_) => View::Sort,
            Self::Search(_) => View::Search,
            Self::Exists(_) => View::Exists,
            Self::Inspection(_) => View::Inspection,
            Self::Consequences => View::Consequences,
            Self::Communities(_) => View::Communities,
            Self::Service(_) => View::Service,
            Self::Links => View::Links,
            Self::Order(_) => View::Order,
            Self::Picture(_) => View::Picture,
            Self::Readout { .. } => View::Readout,
            Self::Baselines { .. } => View::Baselines,
            Self::Indices => View::Indices,
            Self::Keep { .. } => View::Keep,
        }
    }

    pub(super) fn run(
        self,
        analysed: &AnalysedGraph,
        progress: &Progress,
        answer: &mut dyn FnMut(QueryAnswer),
    ) -> Result<(), Failure> {
        progress.check()?;
        let engine = &analysed.engine;
        match self {
            Self::Sort(sort) => answer(QueryAnswer::Sequence(analysed.sorted(sort, progress)?)),
            Self::Search(text) => answer(QueryAnswer::Matches(search(analysed, &text))),
            Self::Exists(path) => answer(QueryAnswer::Exists(path.is_file())),
            Self::Inspection(node) => inspect(analysed, node, progress, answer)?,
            Self::Consequences => {
                answer(QueryAnswer::Consequences(reliability::what_if(analysed, progress)?.value))
            }
            Self::Communities(column) => {
                answer(QueryAnswer::Communities(Modules::find(analysed, column, progress)?))
            }
            Self::Service(members) => {
                answer(QueryAnswer::Service(Service::find(analysed, &members, progress)?))
            }
            Self::Links => answer(QueryAnswer::Links(Links::find(analysed, progress)?)),
            Self::Order(order) => {
                answer(QueryAnswer::Sequence(Sequence::new(order.nodes(analysed, progress)?)));
            }
            Self::Picture(window) => {
                window.develop(analysed, progress, &mut |picture| {
                    answer(QueryAnswer::Picture(picture))
                })?;
            }
            Self::Readout { row, column, affinity } => {
                let pair = engine.pairs(&[(row, column)], progress)?[0];
                let affinity =
                    affinity.then(|| engine.entry(Measure::Affinity, row, column, progress));
                answer(QueryAnswer::Readout(Readout { pair, affinity: affinity.transpose()? }));
            }
            Self::Baselines { k, excluded } => {
                let request = Request { excluded, ..analysed.request(k) };
                let curves = selection::compare(engine, &BASELINES, &request, progress)?;
                answer(QueryAnswer::Baselines(curves));
            }
            Self::Indices => answer(QueryAnswer::Indices(engine.indices(progress)?)),
            Self::Keep { picks, settled } => {
                let keeper = &analysed.keeper;
                let json = picks.map(|it| keeper.text_of(it.unfinished_document(analysed)));
                keeper.keep(json.as_deref(), settled.as_deref())?;
            }
        }
        Ok(())
    }
}

fn inspect(
    analysed: &AnalysedGraph,
    node: usize,
    progress: &Progress,
    answer: &mut dyn FnMut(QueryAnswer),
) -> Result<(), Failure> {
    let heaviest_first = |arcs: Vec<(usize, f64)>| {
        let order = ties::order(0..arcs.len(), |place| Score::of(arcs[place].1).falling());
        order.into_iter().map(|place| arcs[place]).collect()
    };
    let (graph, whole) = (analysed.graph(), analysed.network.whole());
    let arcs_of =
        |graph: &Graph, node| graph.arcs_from(node).count() + graph.arcs_into(node).count();
    let in_input = whole.index_of(graph.id(node)).map_or(0, |node| arcs_of(whole, node));
    let arcs = Inspection {
        arcs_out: heaviest_first(graph.arcs_from(node).collect()),
        arcs_in: heaviest_first(graph.arcs_into(node).collect()),
        dropped_arcs: in_input.saturating_sub(arcs_of(graph, node)),
        ..Inspection::default()
    };
    answer(QueryAnswer::Inspection(arcs.clone()));
    let count = NEIGHBOURS.min(analysed.node_count() - 1);
    let alike = analysed.engine.near(node, count, progress)?;
    let farthest = analysed.engine.farthest(node, count, progress)?;
    answer(QueryAnswer::Inspection(Inspection { alike, farthest, ..arcs }));
    Ok(())
}
