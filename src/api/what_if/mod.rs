//! What edits do: who is stranded, and how the rest fare.

mod group;
mod trips;

use serde::Serialize;

pub use self::trips::{TripWhatIf, TripWhatIfSide};
use super::estimate::{doubt_about_width, uncertain_order};
use super::{Analysis, Answer, Answered, Error, Failure, Network, Objective};
use crate::estimate::Estimate;
use crate::graph::{Demand, Graph};
use crate::message::Message;
use crate::resistance::{Engine, Job, MeansAmong};
use crate::ties::{self, Score};

/// There is a warning unless each of this many nodes at the top of the list has clearly changed.
const WORST_HIT: usize = 10;
/// A change is clear if it is this many standard errors. Among a million nodes, chance alone gives
/// changes of nearly as many.
const CLEAR_BARS: f64 = 5.0;
/// A measure has moved only if it has changed by more than this fraction. Less would show as 0%.
const NOTICEABLE: f64 = 1e-4;

/// About what a side keeps for each node once its work is done, with its plan's own figure beside it.
const KEPT_BYTES_PER_NODE: f64 = 160.0;

/// A network before and after some edits.
///
/// Every mean is weighted by demand and covers only the nodes on both sides, so that like is compared
/// with like. A mean over no pair is 0. Where the demand is π, it is π before the edits on both sides.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct WhatIf {
    /// The ids that leave the analysed component, closed ones aside, in id order.
    pub stranded: Vec<String>,
    /// The ids that enter it, in id order.
    pub joined: Vec<String>,
    /// The labels of the stranded nodes, or their ids where the file gives none.
    pub stranded_labels: Vec<String>,
    /// The same for those that join.
    pub joined_labels: Vec<String>,
    /// The network as it was.
    pub before: WhatIfSide,
    /// The network with the edits.
    pub after: WhatIfSide,
    /// The nodes on both sides, by falling `after` over `before`.
    pub nodes: Vec<WhatIfNode>,
    /// If the nodes' values are distances to a group: by which objective.
    #[serde(skip)]
    pub(crate) objective: Option<Objective>,
}

/// How well knit a network is, before or after.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct WhatIfSide {
    /// How many nodes are analysed.
    pub nodes: usize,
    /// Kemeny's constant, of all of them.
    pub kemeny: f64,
    /// The mean of Ω over pairs of the nodes that are on both sides.
    pub mean_resistance: f64,
    /// For an estimate, the standard error of `kemeny`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kemeny_error: Option<f64>,
    /// For an estimate, the standard error of `mean_resistance`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mean_resistance_error: Option<f64>,
    /// If a group was named: the mean of the nodes' distances to it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub to_group: Option<f64>,
    /// For an estimate, a bound on the standard error of `to_group`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub to_group_error: Option<f64>,
}

/// How one node fares.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct WhatIfNode {
    /// Its id.
    pub id: String,
    /// Its label, or its id where the file gives none.
    pub label: String,
    /// Before the edits: its mean resistance to the other nodes that are on both sides, or else its
    /// distance to the group, or its chance of arriving.
    pub before: f64,
    /// The same after them.
    pub after: f64,
    /// For an estimate, the standard error of `before`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub before_error: Option<f64>,
    /// For an estimate, the standard error of `after`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub after_error: Option<f64>,
}

impl WhatIfNode {
    /// A row for each of these `nodes` of `analysis`, given their distances, by falling `after` over `before`.
    fn worst_hit_first(
        analysis: &Analysis,
        nodes: &[usize],
        before: &[Estimate],
        after: &[Estimate],
    ) -> Vec<Self> {
        let graph = analysis.graph();
        // Each distance has its own margin, so their ratio has both.
        let ratio = |place: usize| {
            let ratio = match (before[place].value, after[place].value) {
                (0.0, 0.0) => 1.0,
                (0.0, _) => f64::MAX,
                (before, after) => after / before,
            };
            Score::against(ratio, ratio).falling()
        };
        let is_estimated = before.iter().chain(after).any(|it| !it.is_exact());
        let error_field = |estimate: Estimate| {
            analysis.error_field(estimate).or(is_estimated.then_some(estimate.error))
        };
        let row = |place: usize| Self {
            id: graph.id(nodes[place]).into(),
            label: graph.label(nodes[place]).into(),
            before: before[place].value,
            after: after[place].value,
            before_error: error_field(before[place]),
            after_error: error_field(after[place]),
        };
        ties::order(0..nodes.len(), ratio).into_iter().map(row).collect()
    }

    /// Whether its distance has clearly risen.
    pub(crate) fn is_worse_off(&self) -> bool {
        has_risen(self.before, self.after) && !self.is_in_doubt()
    }

    /// Whether sampling alone could have made the change.
    pub(crate) fn is_in_doubt(&self) -> bool {
        let error = self.before_error.unwrap_or(0.0).hypot(self.after_error.unwrap_or(0.0));
        (self.after - self.before).abs() < CLEAR_BARS * error
    }
}

impl Analysis {
    /// Compares this network with an `edited` one, whose nodes are matched with its own by id. Only
    /// one of them has its factors in memory at a time.
    ///
    /// ```
    /// use ohmscope::{Analysis, Network};
    ///
    /// let line = [("a", "b"), ("b", "c"), ("c", "d"), ("d", "e")];
    /// let network = Network::from_arcs(line.iter().flat_map(|&(a, b)| [(a, b, 1.0), (b, a, 1.0)]))?;
    /// let edited = network.reshape(&network.read_options().close("d"))?;
    /// let outcome = Analysis::new(&network).what_if(&edited)?;
    /// assert_eq!(outcome.stranded, ["e"]);
    /// assert_eq!((outcome.before.nodes, outcome.after.nodes), (5, 3));
    /// # Ok::<(), ohmscope::Error>(())
    /// ```
    pub fn what_if(&self, edited: &Network) -> Result<WhatIf, Error> {
        self.logged(self.answer_what_if(&self.on(edited)))
    }

    /// As [`what_if`](Self::what_if), where both sides keep what they compute.
    pub(crate) fn answer_what_if(&self, after: &Self) -> Answered<WhatIf> {
        let may_estimate = [self, after].iter().any(|side| side.network.samples().is_some());
        let error_field = |estimate: Estimate| may_estimate.then_some(estimate.error);
        let (old, new) = (self.graph(), after.graph());
        let (in_old, in_new) = shared_nodes(old, new);
        self.admit_with(after)?;

        let engine = self.engine(Job::WhatIf, 0.0)?;
        let demand: Vec<f64> = in_old.iter().map(|&node| engine.demand()[node]).collect();
        let (before, old_means) = self.side(engine, &in_old, &demand, error_field)?;
        engine.release_factors();
        let (after_side, new_means) =
            after.side(after.engine(Job::WhatIf, 0.0)?, &in_new, &demand, error_field)?;

        let [old_means, new_means] =
            [old_means, new_means].map(|it| it.by_node.each().collect::<Vec<_>>());
        let nodes = WhatIfNode::worst_hit_first(self, &in_old, &old_means, &new_means);
        let unclear = nodes.iter().take(WORST_HIT).any(WhatIfNode::is_in_doubt).then(|| {
            uncertain_order(
                "Some of the largest changes are within a few error bars, so those nodes may not have been hit at all. Who is stranded is exact.",
                "see the rest more clearly",
            )
        });
        let (stranded, stranded_labels) = names_of_others(old, &in_old, after.network.closed());
        let (joined, joined_labels) = names_of_others(new, &in_new, &[]);
        let what_if = WhatIf {
            stranded,
            joined,
            stranded_labels,
            joined_labels,
            before: before.value,
            after: after_side.value,
            nodes,
            objective: None,
        };
        let notes = self.notes_on(&what_if);
        let answer = self.answer(what_if).estimated_if(after.is_sampled()).note(notes);
        Ok(answer.warn(before.warnings).warn(after_side.warnings).warn(unclear))
    }

    fn notes_on(&self, what_if: &WhatIf) -> Vec<Message> {
        let mut notes = Vec::new();
        if what_if.nodes.is_empty() {
            let facts = "After the edits another component is analysed, which has no node in common with this one.";
            let remedy = self.network.options_as_given().offer("teleport", "0.15");
            notes.push(Message::new(facts).remedy(remedy.to("follow every node")));
        } else if what_if.before.mean_resistance == 0.0 {
            notes.push(
                "No two nodes on both sides have demand, so the mean resistance is given as 0."
                    .into(),
            );
        }
        if matches!(self.network.demand(), Demand::Stationary) {
            notes.push(
                "On both sides the demand is how often each node was visited before the edits."
                    .into(),
            );
        }
        notes
    }

    /// Plans both sides before either is factored, so that a refusal has the figure for the whole job.
    fn admit_with(&self, after: &Self) -> Result<(), Failure> {
        let most_nodes = self.graph().node_count().max(after.graph().node_count());
        let answer_bytes = self.bytes_of_rows::<(WhatIfNode, [Estimate; 2])>(most_nodes, 1);
        self.planned()?;
        let later_plan = after.planned()?.own_bytes();
        let kept = KEPT_BYTES_PER_NODE * self.graph().node_count() as f64;
        let first = self.factoriser(Job::WhatIf, later_plan).err();
        let second = after.factoriser(Job::WhatIf, kept + answer_bytes).err();
        first.into_iter().chain(second).max_by_key(Failure::bytes_needed).map_or(Ok(()), Err)
    }

    /// The indices of one side, and the mean resistance of each of its `shared` nodes.
    fn side(
        &self,
        engine: &Engine,
        shared: &[usize],
        demand: &[f64],
        error_field: impl Fn(Estimate) -> Option<f64>,
    ) -> Result<(Answer<WhatIfSide>, MeansAmong), Failure> {
        let kemeny = engine.kemeny(&self.progress)?;

        let means = engine.means_among(shared, demand, &self.progress)?;
        let side = WhatIfSide {
            nodes: self.graph().node_count(),
            kemeny: kemeny.value,
            mean_resistance: means.overall.value,
            kemeny_error: error_field(kemeny),
            mean_resistance_error: error_field(means.overall),
            to_group: None,
            to_group_error: None,
        };
        let side = Answer::exact(side)
            .warn(doubt_about_width("Kemeny's constant", kemeny))
            .warn(doubt_about_width("the mean resistance", means.overall));
        Ok((side, means))
    }
}

pub(crate) fn has_risen(before: f64, after: f64) -> bool {
    before > 0.0 && after > (1.0 + NOTICEABLE) * before
}

/// The nodes that both graphs have, by their indices in each.
fn shared_nodes(old: &Graph, new: &Graph) -> (Vec<usize>, Vec<usize>) {
    (0..old.node_count()).filter_map(|node| Some((node, new.index_of(old.id(node))?))).unzip()
}

/// The ids and the labels of the nodes that are neither `shared` nor `closed`.
fn names_of_others(
    graph: &Graph,
    shared: &[usize],
    closed: &[String],
) -> (Vec<String>, Vec<String>) {
    let mut is_other = vec![true; graph.node_count()];
    let closed = closed.iter().filter_map(|id| graph.index_of(id));
    shared.iter().copied().chain(closed).for_each(|node| is_other[node] = false);
    let others = (0..graph.node_count()).filter(|&node| is_other[node]);
    others.map(|node| (graph.id(node).to_owned(), graph.label(node).to_owned())).unzip()
}
