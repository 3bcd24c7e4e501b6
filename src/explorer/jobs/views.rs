//! The small queries: those behind the inspector and the Summary, and the two that touch the disk.

use std::path::PathBuf;
use std::sync::Arc;

use super::failure::Failure;
use super::picks::Picks;
use super::query::{Cost, Preview, Query, Task};
use crate::api::{Answer, Filter, NearMeasures, Summary, WhatIf};
use crate::graph::Graph;
use crate::ties::{self, Score};

/// How many of the most alike nodes the inspector lists. No pane has room for many more.
const MOST_ALIKE: usize = 25;

/// Asks about one node's surroundings.
#[derive(PartialEq)]
pub(crate) struct Inspect {
    pub(crate) node: usize,
    /// The most alike nodes are sought among these.
    pub(crate) filter: Option<Arc<Filter>>,
}

/// A node's arcs, the heaviest first, and the nodes that are most like it.
#[derive(Clone)]
pub(crate) struct Inspection {
    /// Empty in the preview, since only this part takes solves.
    pub(crate) near: Vec<NearMeasures>,
    /// How many of its arcs join it to nodes that are left out.
    pub(crate) dropped_arcs: usize,
    pub(crate) arcs_out: Vec<(usize, f64)>,
    pub(crate) arcs_in: Vec<(usize, f64)>,
}

impl Query for Inspect {
    type Answer = Inspection;
    const DOING: &'static str = "Inspecting";
    const COST: Cost = Cost::Moderate;

    fn answer(&self, task: &Task, preview: Preview<Self>) -> Result<Inspection, Failure> {
        let (node, network) = (self.node, &task.analysed()?.network);
        let (graph, whole) = (network.graph(), network.whole());
        let heaviest_first = |arcs: Vec<(usize, f64)>| {
            let order = ties::order(0..arcs.len(), |place| Score::of(arcs[place].1).falling());
            order.into_iter().map(|place| arcs[place]).collect()
        };
        let count_arcs =
            |graph: &Graph, node| graph.arcs_from(node).count() + graph.arcs_into(node).count();
        let in_input = whole.index_of(graph.id(node)).map_or(0, |node| count_arcs(whole, node));
        let arcs = Inspection {
            near: Vec::new(),
            dropped_arcs: in_input.saturating_sub(count_arcs(graph, node)),
            arcs_out: heaviest_first(graph.arcs_from(node).collect()),
            arcs_in: heaviest_first(graph.arcs_into(node).collect()),
        };
        preview(arcs.clone());
        // Which of the most alike nodes meet a filter is not known until all are in order.
        let sought = if self.filter.is_some() { graph.node_count() } else { MOST_ALIKE };
        let bytes = sought * size_of::<NearMeasures>();
        let found = task.analysis()?.near_by_index(node, sought, bytes as f64)?;
        let is_admitted =
            |near: &&NearMeasures| self.filter.as_ref().is_none_or(|it| it.by_node[near.node]);
        Ok(Inspection {
            near: found.iter().filter(is_admitted).take(MOST_ALIKE).cloned().collect(),
            ..arcs
        })
    }
}

/// Asks for the indices of the whole graph.
#[derive(PartialEq)]
pub(crate) struct Indices;

impl Query for Indices {
    type Answer = Summary;
    const DOING: &'static str = "Computing the indices";
    const COST: Cost = Cost::Expensive;

    fn answer(&self, task: &Task, _: Preview<Self>) -> Result<Summary, Failure> {
        Ok(task.analysis()?.answer_summary()?.value)
    }
}

/// Asks how the edited graph compares with the input as it was read. If there are picks, it
/// asks how far each node is from those, and otherwise how far from the rest.
#[derive(PartialEq)]
pub(crate) struct Consequences(pub(crate) Vec<usize>);

impl Consequences {
    pub(crate) fn for_picks(picks: &Picks) -> Self {
        Self(picks.members())
    }
}

impl Query for Consequences {
    type Answer = Answer<WhatIf>;
    const DOING: &'static str = "Comparing before and after";
    const COST: Cost = Cost::Expensive;

    fn answer(&self, task: &Task, _: Preview<Self>) -> Result<Self::Answer, Failure> {
        let after = task.analysis()?;
        let options = after.network().read_options().without_edits().progress(task.progress);
        let unedited = after.network().reshape(&options).map_err(Failure::of_reshaping)?;
        let (before, analysed) = (after.on(&unedited), task.analysed()?);
        let members: Vec<_> = self.0.iter().map(|&node| analysed.graph().id(node)).collect();
        // A group with a member that only the edits have joined has no value before them.
        if members.is_empty() || members.iter().any(|id| unedited.graph().index_of(id).is_none()) {
            return Ok(before.answer_what_if(&after)?);
        }
        Ok(before.answer_what_if_for_group(&after, members, analysed.objective)?)
    }
}

/// Asks whether a write to this path would replace a file. A network disk can be slow to say.
#[derive(PartialEq)]
pub(crate) struct Exists(pub(crate) PathBuf);

impl Query for Exists {
    type Answer = bool;
    const DOING: &'static str = "Looking for the file";
    const COST: Cost = Cost::Trivial;

    fn answer(&self, _: &Task, _: Preview<Self>) -> Result<bool, Failure> {
        Ok(self.0.is_file())
    }
}

/// Brings the kept work on the disk up to date. It is a query because only the latest one matters.
#[derive(PartialEq)]
pub(crate) struct Keep {
    /// The picks to keep, with the edits. `None` removes this explorer's file.
    pub(crate) picks: Option<Arc<Picks>>,
    /// The file of an offer that the user has restored or discarded, which can now be removed.
    pub(crate) settled: Option<PathBuf>,
}

impl Query for Keep {
    type Answer = ();
    const DOING: &'static str = "Keeping the selection";
    const COST: Cost = Cost::Trivial;

    fn answer(&self, task: &Task, _: Preview<Self>) -> Result<(), Failure> {
        let analysed = task.analysed()?;
        let document = self.picks.as_ref().map(|picks| picks.unfinished_document(analysed));
        let text = document.map(|document| analysed.keeper.text_of(document));
        analysed.keeper.keep(text.as_deref(), self.settled.as_deref())
    }
}
