//! Where trips start and end, from names to the walk that is followed.

use crate::api::{Analysis, Answer, Answered, Failure, ReadOptions};
use crate::graph::{Demand, Graph};
use crate::message::{Message, Remedy, count, shell_word};
use crate::resistance::{self, Reach, Trip, Walk};

/// A sentence names at most this many sources or targets, and counts them beyond that.
const MOST_NAMED: usize = 3;

/// The trips that [`Analysis::flow`] is to follow, and how much of them to list.
#[derive(Clone, Debug)]
#[must_use]
pub struct FlowOptions {
    pub(super) sources: Vec<String>,
    pub(super) targets: Vec<String>,
    pub(super) give_up: Option<f64>,
    direct: bool,
    pub(super) routes: usize,
    pub(super) top: usize,
}

impl FlowOptions {
    /// No source and no target yet. At least one of each is needed.
    pub fn new() -> Self {
        Self {
            sources: Vec::new(),
            targets: Vec::new(),
            give_up: None,
            direct: false,
            routes: 5,
            top: usize::MAX,
        }
    }

    /// Starts trips at this node, or at the nodes that meet this condition. Call it once for each.
    /// Walks start evenly over the sources, or in proportion to their demand.
    pub fn source(mut self, nodes: impl Into<String>) -> Self {
        self.sources.push(nodes.into());
        self
    }

    /// Ends trips at this node, or at the nodes that meet this condition. Call it once for each.
    pub fn target(mut self, nodes: impl Into<String>) -> Self {
        self.targets.push(nodes.into());
        self
    }

    /// Before each step a walk gives up with this chance, from 0 to below 1. The walks that still
    /// arrive are the shorter ones. Without it the chance is 0, and there is a warning if trips wander.
    pub fn give_up(self, chance: f64) -> Self {
        Self { give_up: Some(chance), ..self }
    }

    /// Counts a walk that comes back to any source as lost.
    pub fn direct(self, yes: bool) -> Self {
        Self { direct: yes, ..self }
    }

    /// Lists this many routes. The default is 5.
    pub fn routes(self, count: usize) -> Self {
        Self { routes: count, ..self }
    }

    /// Lists only this many nodes, arcs and leaks. The default is all.
    pub fn top(self, count: usize) -> Self {
        Self { top: count, ..self }
    }
}

impl Default for FlowOptions {
    fn default() -> Self {
        Self::new()
    }
}

impl Analysis {
    /// The analysis that trips are followed on: every node of the input along its real arcs, unless
    /// the user has chosen a component.
    pub(crate) fn for_trips(&self) -> Result<Self, Failure> {
        let given = self.network.options_as_given();
        if given.teleport.is_some() && !given.is_carried("teleport") {
            let remedy =
                Remedy::set("give_up", 0.15).in_place_of("teleport").to("favour short trips");
            let facts = "a trip follows the arcs, and with jumps it could go anywhere at once";
            return Err(Failure::request(Message::new(facts).about("teleport").remedy(remedy)));
        }
        let is_whole = self.network.component_place().is_none() && given.teleport.is_none();
        if is_whole || given.has_chosen_component() {
            return Ok(self.clone());
        }
        self.reshaped(&ReadOptions { component: None, teleport: None, ..given.clone() }.whole(true))
    }

    /// The trip that `options` name on this network.
    pub(in crate::api) fn trip(&self, options: &FlowOptions) -> Answered<Trip> {
        let give_up = options.give_up.unwrap_or(0.0);
        if !(0.0..1.0).contains(&give_up) {
            let remedy = Remedy::other("give a chance from 0 to below 1, such as 0.1");
            let message = Message::new(format!("it cannot be {give_up}")).about("give_up");
            return Err(Failure::request(message.remedy(remedy)));
        }
        let sources = self.all_nodes_named(&options.sources)?;
        let targets = self.all_nodes_named(&options.targets)?;
        if sources.value.is_empty() || targets.value.is_empty() {
            return Err(Failure::request("a trip needs at least one source and one target"));
        }
        self.require_disjoint(&sources.value, &targets.value)?;
        let starts = self.starts(&sources.value)?;
        let trip = Trip { starts, targets: targets.value.clone(), give_up, direct: options.direct };
        Ok(Answer::exact(trip).with_remarks_of(&sources).with_remarks_of(&targets))
    }

    fn require_disjoint(&self, sources: &[usize], targets: &[usize]) -> Result<(), Failure> {
        let sources: std::collections::HashSet<&usize> = sources.iter().collect();
        let mut both = targets.iter().filter(|target| sources.contains(target));
        let Some(&first) = both.next() else { return Ok(()) };
        let others = match both.count() {
            0 => String::new(),
            more => format!(", as are {} more", count(more)),
        };
        let facts =
            format!("node {:?} is both a source and a target{others}", self.graph().label(first));
        Err(Failure::request(
            Message::new(facts).remedy(Remedy::other("leave it out of one of the two sets")),
        ))
    }

    /// Each of `sources` with its chance of being the start.
    fn starts(&self, sources: &[usize]) -> Result<Vec<(usize, f64)>, Failure> {
        let weights: Vec<f64> = match self.demand()? {
            Demand::Even => vec![1.0; sources.len()],
            Demand::Given(demand) => sources.iter().map(|&source| demand[source]).collect(),
            Demand::Stationary => {
                let part = self.part_with_stationary()?;
                let stationary = part.stationary_by_index()?;
                let index = |&source: &usize| part.graph().index_of(self.graph().id(source));
                sources
                    .iter()
                    .map(index)
                    .map(|it| it.map_or(0.0, |node| stationary[node]))
                    .collect()
            }
        };
        Trip::starts_by(sources.iter().copied().zip(weights)).ok_or_else(|| {
            let message = Message::new("it is 0 at every source, so no walk would start");
            Failure::request(message.about("demand").remedy(Remedy::drop("demand")))
        })
    }

    /// The planned walk of `trip`, which has been admitted with an answer of `answer_bytes`. `None`
    /// if no node within `reach` has a way to a target.
    pub(in crate::api) fn plan_trip(
        &self,
        trip: Trip,
        reach: Reach,
        answer_bytes: f64,
    ) -> Result<Option<resistance::Flow>, Failure> {
        let walk = Walk::new(self.graph().clone(), None, Demand::Even)?;
        let planned = resistance::Flow::new(walk, trip, reach, self.effort(), &self.progress)?;
        if let Some(planned) = &planned {
            planned.admit(answer_bytes).map_err(|error| self.refusal(error))?;
            self.forewarn_of(planned.forecast());
        }
        Ok(planned)
    }

    /// Says that no walk from the sources of `trip` arrives.
    pub(super) fn no_way(&self, trip: &Trip, options: &FlowOptions) -> Failure {
        let [from, to] = ends_in_words(self.graph(), trip, options);
        let sources = trip.sources();
        let facts = format!("there is no way from {from} to {to}");
        if self.graph().has_path(&sources, &trip.targets) {
            let message =
                Message::new(format!("{facts} for a walk that starts where there is demand"));
            return Failure::request(message.remedy(Remedy::drop("demand")));
        }
        if !self.graph().has_path(&trip.targets, &sources) {
            let may_be_undirected = !self.network.is_undirected();
            let both_ways = Remedy::give("undirected").when("each link works both ways");
            return Failure::request(
                Message::new(facts).remedies(may_be_undirected.then_some(both_ways)),
            );
        }
        let is_reversed = self.network.options_as_given().reverse;
        let turn_round =
            if is_reversed { Remedy::drop("reverse") } else { Remedy::give("reverse") };
        Failure::request(
            Message::new(format!("{facts}, though there is one from {to} to {from}"))
                .remedy(Remedy::other("exchange the sources and the targets"))
                .remedy(turn_round.when("the arcs point the wrong way")),
        )
    }
}

/// The sources and the targets as a sentence names them.
pub(in crate::api) fn ends_in_words(
    graph: &Graph,
    trip: &Trip,
    options: &FlowOptions,
) -> [String; 2] {
    let in_words = |nodes: &[usize], typed: &[String], noun: &str| match typed {
        _ if nodes.len() <= MOST_NAMED => {
            nodes.iter().map(|&node| graph.label(node)).collect::<Vec<_>>().join(" or ")
        }
        [condition] => format!("the {} nodes with {}", count(nodes.len()), shell_word(condition)),
        _ => format!("the {} {noun}", count(nodes.len())),
    };
    [
        in_words(&trip.sources(), &options.sources, "sources"),
        in_words(&trip.targets, &options.targets, "targets"),
    ]
}
