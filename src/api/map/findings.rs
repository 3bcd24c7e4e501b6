//! What a selection and trips add to a map.

use serde_json::Value;

use super::MapOptions;
use crate::api::{Analysis, Answer, Answered, FlowByIndex};
use crate::graph::Graph;
use crate::resistance::Served;

/// The most routes that are drawn. More could not be told apart.
const MOST_ROUTES: usize = 3;
/// A route is drawn if its share is at least this part of the first's.
const RIVAL_SHARE: f64 = 0.5;

pub(super) struct Findings {
    /// The analysis whose whole input is drawn. Trips may add the nodes that only a header counts.
    pub(super) drawn: Analysis,
    /// Nodes of the analysed graph.
    pub(super) picks: Vec<usize>,
    /// By node of the analysed graph. It is empty without picks.
    pub(super) served: Vec<Option<Served>>,
    pub(super) flow: Option<FlowByIndex>,
}

/// The nodes that a map marks, as indices into the whole input.
#[derive(Clone, Debug, Default)]
pub(crate) struct Marks {
    pub(crate) picks: Vec<usize>,
    pub(crate) sources: Vec<usize>,
    pub(crate) targets: Vec<usize>,
    /// The nodes of each route, the likeliest first.
    pub(crate) routes: Vec<Vec<usize>>,
    /// The chance that a walk from the sources gives up before each step.
    pub(crate) give_up: f64,
}

impl Marks {
    /// The ends of a flow on the `whole` input or on a part of it, and its leading routes.
    pub(crate) fn of_flow(whole: &Graph, flow: &FlowByIndex) -> Self {
        let in_whole = whole.indices_of(flow.network.graph());
        let nodes = |nodes: &[usize]| nodes.iter().map(|&node| in_whole[node]).collect();
        let routes = &flow.measures.routes;
        let least_share = routes.first().and_then(|first| first.share).map(|it| RIVAL_SHARE * it);
        let rivals =
            routes.iter().skip(1).filter(|it| least_share.is_some() && it.share >= least_share);
        let drawn = routes.first().into_iter().chain(rivals).take(MOST_ROUTES);
        Self {
            picks: Vec::new(),
            sources: nodes(&flow.trip.sources()),
            targets: nodes(&flow.trip.targets),
            give_up: flow.trip.give_up,
            routes: drawn.map(|route| nodes(&route.nodes)).collect(),
        }
    }
}

impl FlowByIndex {
    /// An estimate has the shares of the leading nodes alone.
    pub(crate) fn has_all_shares(&self) -> bool {
        self.measures.by_node.iter().all(|node| !node.is_on_trip || node.share.is_some())
    }
}

impl Analysis {
    /// The routes are sought only if they `are_drawn`.
    pub(super) fn findings(&self, options: &MapOptions, are_drawn: bool) -> Answered<Findings> {
        let mut remarks = Answer::exact(());
        let picks = remarks.take(self.all_nodes_named(&options.picks)?);
        let mut found = Findings { drawn: self.clone(), picks, served: Vec::new(), flow: None };
        if let Some(trips) = &options.trips {
            found.drawn = self.for_trips()?;
            let trips = trips.clone().routes(if are_drawn { MOST_ROUTES } else { 0 });
            found.flow = Some(remarks.take(found.drawn.flow_by_index(&trips, 0.0)?));
        }
        if !found.picks.is_empty() {
            found.served = remarks.take(self.served_by(&found.picks)?);
        }
        Ok(remarks.map(|()| found))
    }
}

impl Findings {
    pub(super) fn whole(&self) -> &Graph {
        self.drawn.network.whole()
    }

    /// `analysed` is the graph that the picks are nodes of.
    pub(super) fn marks(&self, analysed: &Graph) -> Marks {
        let in_whole = self.whole().indices_of(analysed);
        let of_flow = self.flow.as_ref().map(|flow| Marks::of_flow(self.whole(), flow));
        Marks {
            picks: self.picks.iter().map(|&pick| in_whole[pick]).collect(),
            ..of_flow.unwrap_or_default()
        }
    }

    /// The fields that they add to the document, each with a value for every node of the whole input.
    pub(super) fn fields(&self, analysed: &Graph) -> Vec<(&'static str, Vec<Value>)> {
        let whole = self.whole();
        let mut fields = Vec::new();
        if !self.picks.is_empty() {
            let members = self.served.iter().map(|it| it.map(|it| analysed.id(it.member)).into());
            fields.push(("served_by", whole.spread(analysed, members)));
            let chances = self.served.iter().map(|it| it.map(|it| it.chance).into());
            fields.push(("served_chance", whole.spread(analysed, chances)));
        }
        if let Some(flow) = &self.flow {
            let (part, nodes) = (flow.network.graph(), flow.measures.by_node.iter());
            let shares =
                nodes.clone().map(|it| if it.is_on_trip { it.share.into() } else { 0.0.into() });
            fields.push(("trip_share", whole.spread(part, shares)));
            fields.push(("current", whole.spread(part, nodes.map(|it| it.current.into()))));
        }
        fields
    }
}
