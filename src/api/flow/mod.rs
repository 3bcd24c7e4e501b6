//! Which way walks go from some nodes to others.

mod options;

use serde::Serialize;

pub use self::options::FlowOptions;
pub(super) use self::options::ends_in_words;
use super::estimate::uncertain_leaders_of_flow;
use super::{Analysis, Answer, Answered, Error, Network};
use crate::message::{Message, Remedy, Warning, WarningKind, count};
use crate::resistance::{FlowMeasures, Reach, Trip};
use crate::ties::{self, Score};

/// The table lists at most this many of the arcs and leaks that matter most for the chance.
const MOST_LEVERS: usize = 10;

/// The *trips* from some nodes to others: the walks that start at a source, and end at the first
/// target that they meet. All but the two kinds of `chance` describe the trips that arrive.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Flow {
    /// The ids at which walks start.
    pub sources: Vec<String>,
    /// The ids at which they end.
    pub targets: Vec<String>,
    /// The chance of giving up before each step.
    pub give_up: f64,
    /// Whether a walk that comes back to a source is lost.
    pub direct: bool,
    /// The probability that a walk arrives.
    pub chance: f64,
    /// The mean length of a trip.
    pub steps: f64,
    /// Every node on some trip, by falling share.
    pub nodes: Vec<FlowNode>,
    /// Every arc on some trip, by falling share. Loops are left out.
    pub arcs: Vec<FlowArc>,
    /// The arcs from those nodes by which a walk is lost for good, the most harmful first.
    pub leaks: Vec<Leak>,
    /// The main routes, by falling share.
    pub routes: Vec<Route>,
    #[serde(skip)]
    pub(crate) outline: FlowOutline,
}

/// What a table says beside the rows, and cannot tell from them once they are cut to the first few.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FlowOutline {
    /// The sources and the targets in words.
    pub(crate) ends: [String; 2],
    /// How many nodes are on some trip.
    pub(crate) nodes: usize,
    /// The arcs and leaks whose effect is largest in size, each with whether it is a leak.
    pub(crate) levers: Vec<(Leak, bool)>,
    pub(crate) is_estimated: bool,
}

/// A node on some trip of a [`Flow`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FlowNode {
    /// Its id.
    pub id: String,
    /// Its label, or its id where the file gives none.
    pub label: String,
    /// The part of the trips that pass it at least once, which is also the part that would be lost
    /// if it were a dead end. An estimate gives it only for the first 20 nodes.
    pub share: Option<f64>,
    /// The mean number of times that a trip stands on it.
    pub visits: f64,
    /// The probability that a walk from it arrives.
    pub chance: f64,
    /// The larger of the net current into it and the net current out of it.
    pub current: f64,
}

/// An arc on some trip of a [`Flow`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FlowArc {
    /// The id of the node that it leaves.
    pub source: String,
    /// The id of the node that it enters.
    pub target: String,
    /// The part of the trips that take it at least once. An estimate gives it only for the first 20 arcs.
    pub share: Option<f64>,
    /// The mean number of times that a trip takes it.
    pub crossings: f64,
    /// Its crossings less those of the arc back. On an undirected graph it is the electrical current.
    pub current: f64,
    /// The percentage by which the chance of arriving rises when its weight rises by 1%.
    pub effect: f64,
    /// The source's label, or its id where the file gives none.
    pub source_label: String,
    /// The target's label, or its id where the file gives none.
    pub target_label: String,
}

/// An arc by which a walk is lost for good.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Leak {
    /// The id of the node that it leaves.
    pub source: String,
    /// The id of the node that it enters.
    pub target: String,
    /// The percentage by which the chance of arriving rises when its weight rises by 1%. It is negative.
    pub effect: f64,
    /// The source's label, or its id where the file gives none.
    pub source_label: String,
    /// The target's label, or its id where the file gives none.
    pub target_label: String,
}

/// A way from a source to a target that repeats no node.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Route {
    /// Its ids, the source first.
    pub nodes: Vec<String>,
    /// Their labels, or their ids where the file gives none.
    pub labels: Vec<String>,
    /// The part of the trips that follow it once their loops are erased. It may be `None` where no
    /// route has over one in a million, and the routes are then in order of likelihood.
    pub share: Option<f64>,
}

/// A flow with its nodes by index.
#[derive(Debug)]
pub(crate) struct FlowByIndex {
    /// What the indices refer to. It may have more nodes than the analysis that was asked.
    pub(crate) network: Network,
    pub(crate) trip: Trip,
    pub(crate) measures: FlowMeasures,
}

impl Analysis {
    /// Follows the trips from the sources to the targets. It needs no cycle, and covers the whole
    /// input unless a [`component`](crate::ReadOptions::component) was chosen.
    ///
    /// ```
    /// use ohmscope::{Analysis, FlowOptions, ReadOptions, Source};
    ///
    /// let shop = [("home", "cart", 1.0), ("home", "gone", 3.0), ("cart", "paid", 1.0), ("cart", "gone", 1.0)];
    /// let network = ReadOptions::new().whole(true).open(Source::arcs(shop))?;
    /// let flow = Analysis::new(&network).flow(&FlowOptions::new().source("home").target("paid"))?;
    /// assert!((flow.chance - 0.125).abs() < 1e-9);
    /// assert_eq!(flow.routes[0].nodes, ["home", "cart", "paid"]);
    /// assert_eq!((flow.leaks[0].source.as_str(), flow.leaks[0].target.as_str()), ("home", "gone"));
    /// # Ok::<(), ohmscope::Error>(())
    /// ```
    pub fn flow(&self, options: &FlowOptions) -> Result<Flow, Error> {
        self.logged(self.answer_flow(options))
    }

    pub(crate) fn answer_flow(&self, options: &FlowOptions) -> Answered<Flow> {
        let analysis = self.for_trips()?;
        let graph = analysis.graph();
        let bytes = analysis.bytes_of_rows::<FlowNode>(options.top.min(graph.node_count()), 1)
            + analysis.bytes_of_rows::<FlowArc>(options.top.min(graph.arc_count()), 2);
        let found = analysis.flow_by_index(options, bytes)?;
        let is_estimated = found.is_estimated;
        Ok(found.map(|found| found.named(options, is_estimated)))
    }

    /// `answer_bytes` is the memory that the caller will need for what it makes of the result.
    pub(crate) fn flow_by_index(
        &self,
        options: &FlowOptions,
        answer_bytes: f64,
    ) -> Answered<FlowByIndex> {
        let analysis = self.for_trips()?;
        let trip = analysis.trip(options)?;
        let planned = analysis.plan_trip(trip.value.clone(), Reach::FromSources, answer_bytes)?;
        let planned = planned.ok_or_else(|| analysis.no_way(&trip.value, options))?;
        let measures =
            planned.measures(options.routes, options.give_up.is_none(), &self.progress)?;

        let wandering = measures.cure_for_wandering.map(|cure| wandering(measures.steps, cure));
        let unsure = measures.leaders_in_doubt.then(uncertain_leaders_of_flow);
        let found = FlowByIndex { network: analysis.network, trip: trip.value.clone(), measures };
        let answer = Answer::exact(found).estimated_if(planned.is_sampled()).with_remarks_of(&trip);
        Ok(answer.warn(wandering).warn(unsure))
    }
}

fn wandering(steps: f64, cure: f64) -> Warning {
    let steps = if steps < 1e15 { count(steps.round() as u64) } else { format!("{steps:.1e}") };
    let facts = format!(
        "Trips wander: they take {steps} steps on average, so they pass most of the busy nodes wherever they are going."
    );
    let remedy = Remedy::set("give_up", cure).to("keep to the shorter ones");
    Warning::new(WarningKind::Wandering, Message::new(facts).remedy(remedy))
}

/// The first `count` of `places`: those with a share by that, and then the others by their mean count.
fn by_share(
    places: impl Iterator<Item = usize> + Clone,
    count: usize,
    share_and_count: impl Fn(usize) -> (Option<f64>, f64),
) -> Vec<usize> {
    let score = |place: usize| {
        let (share, mean_count) = share_and_count(place);
        Score::of(share.unwrap_or(mean_count)).falling()
    };
    let has_share = |place: &usize| share_and_count(*place).0.is_some();
    let mut order = ties::leaders(places.clone().filter(has_share), count, score);
    if order.len() < count {
        order.extend(ties::leaders(places.filter(|it| !has_share(it)), count - order.len(), score));
    }
    order
}

impl FlowByIndex {
    /// The first `count` nodes on some trip, by falling share.
    pub(crate) fn leading_nodes(&self, count: usize) -> Vec<usize> {
        let nodes = &self.measures.by_node;
        let on_trip = (0..nodes.len()).filter(|&node| nodes[node].is_on_trip);
        by_share(on_trip, count, |node| (nodes[node].share, nodes[node].visits))
    }

    /// The places in `measures.arcs` of the first `count` arcs, by falling share.
    pub(crate) fn leading_arcs(&self, count: usize) -> Vec<usize> {
        let arcs = &self.measures.arcs;
        by_share(0..arcs.len(), count, |place| (arcs[place].share, arcs[place].crossings))
    }

    pub(crate) fn node_row(&self, node: usize) -> FlowNode {
        let (graph, measures) = (self.network.graph(), self.measures.by_node[node]);
        FlowNode {
            id: graph.id(node).into(),
            label: graph.label(node).into(),
            share: measures.share,
            visits: measures.visits,
            chance: measures.chance,
            current: measures.current,
        }
    }

    pub(crate) fn arc_row(&self, place: usize) -> FlowArc {
        let arc = self.measures.arcs[place];
        let Leak { source, target, effect, source_label, target_label } =
            self.effect_row(arc.source, arc.target, arc.effect);
        let (share, crossings, current) = (arc.share, arc.crossings, arc.current);
        FlowArc { source, target, share, crossings, current, effect, source_label, target_label }
    }

    /// The leak in this place of `measures.leaks`, as an arc that no trip takes.
    pub(crate) fn leak_as_arc_row(&self, place: usize) -> FlowArc {
        let leak = self.measures.leaks[place];
        let Leak { source, target, effect, source_label, target_label } =
            self.effect_row(leak.source, leak.target, leak.effect);
        let (share, crossings, current) = (Some(0.0), 0.0, 0.0);
        FlowArc { source, target, share, crossings, current, effect, source_label, target_label }
    }

    fn effect_row(&self, source: u32, target: u32, effect: f64) -> Leak {
        let (graph, source, target) = (self.network.graph(), source as usize, target as usize);
        Leak {
            source: graph.id(source).into(),
            target: graph.id(target).into(),
            effect,
            source_label: graph.label(source).into(),
            target_label: graph.label(target).into(),
        }
    }

    /// The `count` arcs and leaks whose effect is largest in size, each with whether it is a leak.
    pub(crate) fn levers(&self, count: usize) -> Vec<(Leak, bool)> {
        let FlowMeasures { arcs, leaks, .. } = &self.measures;
        let at = |place: usize| match place.checked_sub(arcs.len()) {
            Some(leak) => (leaks[leak].source, leaks[leak].target, leaks[leak].effect),
            None => (arcs[place].source, arcs[place].target, arcs[place].effect),
        };
        let with_effect = (0..arcs.len() + leaks.len()).filter(|&place| at(place).2 != 0.0);
        let order =
            ties::leaders(with_effect, count, |place| Score::of(at(place).2.abs()).falling());
        let row = |place: usize| {
            let (source, target, effect) = at(place);
            (self.effect_row(source, target, effect), place >= arcs.len())
        };
        order.into_iter().map(row).collect()
    }

    pub(crate) fn named(&self, options: &FlowOptions, is_estimated: bool) -> Flow {
        let (graph, measures) = (self.network.graph(), &self.measures);
        let ids = |nodes: &[usize]| nodes.iter().map(|&node| graph.id(node).into()).collect();
        let labels = |nodes: &[usize]| nodes.iter().map(|&node| graph.label(node).into()).collect();
        let leaks = &measures.leaks;
        let worst_leaks =
            ties::leaders(0..leaks.len(), options.top, |it| Score::of(leaks[it].effect));
        let leak =
            |it: usize| self.effect_row(leaks[it].source, leaks[it].target, leaks[it].effect);
        let routes = measures.routes.iter();
        Flow {
            sources: ids(&self.trip.sources()),
            targets: ids(&self.trip.targets),
            give_up: self.trip.give_up,
            direct: self.trip.direct,
            chance: measures.chance,
            steps: measures.steps,
            nodes: self
                .leading_nodes(options.top)
                .into_iter()
                .map(|it| self.node_row(it))
                .collect(),
            arcs: self.leading_arcs(options.top).into_iter().map(|it| self.arc_row(it)).collect(),
            leaks: worst_leaks.into_iter().map(leak).collect(),
            routes: routes
                .map(|it| Route {
                    nodes: ids(&it.nodes),
                    labels: labels(&it.nodes),
                    share: it.share,
                })
                .collect(),
            outline: FlowOutline {
                ends: ends_in_words(graph, &self.trip, options),
                nodes: measures.by_node.iter().filter(|node| node.is_on_trip).count(),
                levers: self.levers(options.top.min(MOST_LEVERS)),
                is_estimated,
            },
        }
    }
}
