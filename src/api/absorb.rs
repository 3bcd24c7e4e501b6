//! Where walks end, with what chance and after how many steps.

use std::sync::Arc;

use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use super::{Analysis, Answer, Answered, Error, Failure, Network};
use crate::graph::{Condition, Demand};
use crate::message::{Message, Remedy, count, shell_word};
use crate::resistance::{AbsorbMeasures, Absorber, Job};

/// The targets for [`Analysis::absorb`], and how many of them to give each node's chances for.
#[derive(Clone, Debug)]
#[must_use]
pub struct AbsorbOptions {
    targets: Vec<String>,
    top: usize,
}

impl AbsorbOptions {
    /// Until one is named, the targets are where walks end: each node with no arc to another, and
    /// each strong component that no arc leaves.
    pub fn new() -> Self {
        Self { targets: Vec::new(), top: 20 }
    }

    /// Stops the walks at this node. Call it once for each. The nodes that meet a
    /// [condition](Analysis::ids_where) are one target, whose id is the condition.
    pub fn target(mut self, node: impl Into<String>) -> Self {
        self.targets.push(node.into());
        self
    }

    /// Gives each node's chances for only this many targets, those of largest share. The default is 20.
    pub fn top(mut self, count: usize) -> Self {
        self.top = count;
        self
    }
}

impl Default for AbsorbOptions {
    fn default() -> Self {
        Self::new()
    }
}

/// What becomes of walks that go on until they meet a target.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Absorption {
    /// Every target, by falling share.
    pub targets: Vec<Target>,
    /// The share of walks that meet none.
    pub lost: f64,
    /// Every node, in id order.
    pub nodes: Vec<AbsorbedNode>,
}

/// A node, a strong component or the nodes that meet a condition, at which walks stop.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Target {
    /// The node's id, the smallest in the component, or the condition as it was given.
    pub id: String,
    /// That node's label, or its id where the file gives none.
    pub label: String,
    /// How many nodes it holds.
    pub size: usize,
    /// The share of walks that end here, when they start by demand, also on the targets.
    pub share: f64,
}

/// What becomes of the walks from one node.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AbsorbedNode {
    /// The node's id.
    pub id: String,
    /// Its label, or its id where the file gives none.
    pub label: String,
    /// The chance of meeting any target.
    pub arrival_probability: f64,
    /// The mean steps of the walks that do. `None` if none does.
    pub hitting_time: Option<f64>,
    /// The chance of ending at each of the first [`targets`](Absorption::targets), in their order.
    /// It serialises as an object by their ids.
    pub probabilities: Vec<f64>,
    target_ids: Arc<[String]>,
}

impl Serialize for AbsorbedNode {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        struct ByTarget<'a>(&'a AbsorbedNode);
        impl Serialize for ByTarget<'_> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_map(self.0.target_ids.iter().zip(&self.0.probabilities))
            }
        }
        let mut row = serializer.serialize_struct("AbsorbedNode", 5)?;
        row.serialize_field("id", &self.id)?;
        row.serialize_field("label", &self.label)?;
        row.serialize_field("arrival_probability", &self.arrival_probability)?;
        row.serialize_field("hitting_time", &self.hitting_time)?;
        row.serialize_field("probabilities", &ByTarget(self))?;
        row.end()
    }
}

/// Disjoint sets of nodes at which walks stop, in the order of their smallest ids.
pub(super) struct Targets {
    pub(super) nodes: Vec<Vec<usize>>,
    /// The condition that each set was named by, if it was.
    conditions: Vec<Option<String>>,
}

impl Analysis {
    /// Follows the walk from every node until it meets a target. The graph needs no cycle, so open
    /// it [`whole`](crate::ReadOptions::whole) to keep the nodes that no walk comes back from.
    ///
    /// ```
    /// use ohmscope::{AbsorbOptions, Analysis, ReadOptions, Source};
    ///
    /// // A loan stays good, or is repaid, or is lost.
    /// let loan = [("good", "good", 0.8), ("good", "repaid", 0.15), ("good", "lost", 0.05)];
    /// let network = ReadOptions::new().whole(true).open(Source::arcs(loan))?;
    /// let ends = Analysis::new(&network).absorb(&AbsorbOptions::new())?;
    /// let good = &ends.nodes[0];
    /// assert_eq!((good.id.as_str(), ends.targets[0].id.as_str()), ("good", "repaid"));
    /// assert!((good.probabilities[0] - 0.75).abs() < 1e-9);
    /// assert!((good.hitting_time.unwrap() - 5.0).abs() < 1e-9);
    /// # Ok::<(), ohmscope::Error>(())
    /// ```
    pub fn absorb(&self, options: &AbsorbOptions) -> Result<Absorption, Error> {
        self.logged(self.answer_absorb(options))
    }

    pub(crate) fn answer_absorb(&self, options: &AbsorbOptions) -> Answered<Absorption> {
        let found = self.absorb_by_index(options, true)?;
        Ok(found.map(|(targets, measures)| self.absorption(&targets, measures)))
    }

    /// Each target's nodes, and what becomes of the walks. If the nodes `will_be_named`, the work
    /// is refused unless there is room for that too.
    pub(super) fn absorb_by_index(
        &self,
        options: &AbsorbOptions,
        will_be_named: bool,
    ) -> Answered<(Targets, AbsorbMeasures)> {
        let named = self.targets(options)?;
        let targets = &named.value.nodes;
        let walk = self.walk()?;
        let demand = match walk.demand() {
            Some(demand) => demand,
            None => self.stationary_demand(options)?,
        };
        let (nodes, shown) = (demand.len(), options.top.min(targets.len()));
        let bytes = self.bytes_of_rows::<AbsorbedNode>(nodes, 1)
            + self.bytes_of_rows::<Target>(targets.len(), 1)
            + nodes as f64 * (16.0 + 8.0 * shown as f64);
        let absorber = Absorber::new(walk, targets, self.effort(), &self.progress)?;
        absorber
            .admit(shown, if will_be_named { bytes } else { 0.0 })
            .map_err(|error| self.refusal(error))?;
        let measures = absorber.absorb(&demand, shown, &self.progress)?;

        let mut notes = Vec::new();
        if matches!(&targets[..], [only] if only.len() == nodes) {
            let remedy = Remedy::other("name the targets");
            notes.push(
                Message::new("Every node can reach every other, so no walk ends.").remedy(remedy),
            );
        }
        if measures.too_faint > 0 {
            notes.push(Message::new(format!(
                "From {} nodes the chance of arriving is below 1e-290, so it is given as 0, with no time.",
                count(measures.too_faint)
            )));
        }
        let used_factors = matches!(self.network.demand(), Demand::Stationary);
        let is_estimated = absorber.is_sampled() || (used_factors && self.is_sampled());
        Ok(named.map(|targets| (targets, measures)).estimated_if(is_estimated).note(notes))
    }

    /// π as the demand. A walk that ends has none, and each way to get one is offered only if the
    /// question then has an answer.
    fn stationary_demand(&self, options: &AbsorbOptions) -> Result<Vec<f64>, Failure> {
        if self.network.is_recurrent() {
            return Ok(self.engine(Job::Stationary, 0.0)?.demand().to_vec());
        }
        let holds_targets =
            |core: Network| self.on(&core).all_nodes_named(&options.targets).is_ok();
        let has_targets = !options.targets.is_empty();
        let component = (has_targets && self.network.with_component(1).is_ok_and(holds_targets))
            .then(|| Remedy::set("component", 1).to("stay where walks come back"));
        let teleport = self.network.options_as_given().offer("teleport", "0.15");
        let teleport = if has_targets { teleport } else { teleport.when("you name the targets") };
        Err(Failure::request(
            Message::new("a walk that ends spends no lasting share of its time anywhere")
                .about("demand")
                .remedy(Remedy::drop("demand"))
                .remedy(teleport)
                .remedies(component),
        ))
    }

    fn targets(&self, options: &AbsorbOptions) -> Answered<Targets> {
        if options.targets.is_empty() {
            let nodes = self.dead_ends()?;
            return Ok(Answer::exact(Targets { conditions: vec![None; nodes.len()], nodes }));
        }
        let mut remarks = Answer::exact(());
        let mut sets: Vec<(Vec<usize>, Option<String>)> = Vec::new();
        for name in &options.targets {
            let found = self.nodes_named(name)?;
            remarks = remarks.with_remarks_of(&found);
            let is_condition = Condition::is_meant_by(name) && !self.network.is_name(name);
            sets.push((found.value, is_condition.then(|| name.clone())));
        }
        sets.sort_unstable();
        sets.dedup();
        let (nodes, conditions) = sets.into_iter().unzip();
        let targets = Targets { nodes, conditions };
        self.require_apart(&targets)?;
        Ok(remarks.map(|()| targets))
    }

    fn require_apart(&self, targets: &Targets) -> Result<(), Failure> {
        let graph = self.graph();
        let name = |place: usize| {
            shell_word(
                targets.conditions[place]
                    .as_deref()
                    .unwrap_or(graph.label(targets.nodes[place][0])),
            )
        };
        let mut place_of = vec![None; graph.node_count()];
        for (place, set) in targets.nodes.iter().enumerate() {
            for &node in set {
                if let Some(other) = place_of[node].replace(place) {
                    let facts = format!(
                        "the targets {} and {} overlap: both have node {:?}",
                        name(other),
                        name(place),
                        graph.label(node)
                    );
                    let remedy =
                        Remedy::other("narrow one with & and !=, since a walk ends at only one");
                    return Err(Failure::request(Message::new(facts).remedy(remedy)));
                }
            }
        }
        Ok(())
    }

    fn dead_ends(&self) -> Result<Vec<Vec<usize>>, Failure> {
        if self.network.teleport().is_some() {
            return Err(Failure::request(
                Message::new("no walk with jumps ends by itself")
                    .remedy(Remedy::other("name the targets"))
                    .remedy(Remedy::drop("teleport")),
            ));
        }
        Ok(self.network.dead_ends())
    }

    fn absorption(&self, targets: &Targets, measures: AbsorbMeasures) -> Absorption {
        let graph = self.graph();
        let target = |&place: &usize| Target {
            id: targets.conditions[place]
                .as_deref()
                .unwrap_or(graph.id(targets.nodes[place][0]))
                .into(),
            label: targets.conditions[place]
                .as_deref()
                .unwrap_or(graph.label(targets.nodes[place][0]))
                .into(),
            size: targets.nodes[place].len(),
            share: measures.shares[place],
        };
        let targets: Vec<Target> = measures.order.iter().map(target).collect();
        let target_ids = targets[..measures.chances.len()].iter().map(|it| it.id.clone()).collect();
        let node = |node: usize| AbsorbedNode {
            id: graph.id(node).into(),
            label: graph.label(node).into(),
            arrival_probability: measures.arrival[node],
            hitting_time: measures.time[node],
            probabilities: measures.chances.iter().map(|chances| chances[node]).collect(),
            target_ids: Arc::clone(&target_ids),
        };
        let nodes = (0..graph.node_count()).map(node).collect();
        Absorption { targets, lost: measures.lost, nodes }
    }
}
