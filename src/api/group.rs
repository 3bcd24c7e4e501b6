//! A set of nodes as every node sees it.

use serde::Serialize;

use super::estimate::doubt_about_width;
use super::{Analysis, Answered, Error, Failure};
use crate::message::{Message, Remedy};
use crate::resistance::{Engine, Job};
use crate::ties::{self, Score};

/// A set of nodes X, and how close every node is to it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Group {
    /// The members' ids, in the order given and without repeats.
    pub members: Vec<String>,
    /// Ω(X): the sum of every node's resistance to the group, weighted by demand.
    pub resistance: f64,
    /// 1/Ω(X). `None` if the group holds every node that has demand.
    pub centrality: Option<f64>,
    /// H(X): the mean steps to the group, from a start drawn by demand.
    pub hitting_time: f64,
    /// For an estimate, the standard error of `resistance`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub resistance_error: Option<f64>,
    /// For an estimate, the standard error of `centrality`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub centrality_error: Option<f64>,
    /// Every node: the members, and then the others from the nearest to the farthest.
    pub nodes: Vec<GroupNode>,
}

/// How close one node is to a [`Group`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct GroupNode {
    /// The node's id.
    pub id: String,
    /// Its label, or its id where the file gives none.
    pub label: String,
    /// Ω(i,X), which is 0 for a member.
    pub resistance: f64,
    /// The mean steps from the node to the group.
    pub hitting_time: f64,
    /// The mean steps to the group and back: vol·Ω(i,X).
    pub commute_time: f64,
    /// The chance that a walk from the node meets the group before it returns. `None` for a member.
    pub escape_probability: Option<f64>,
    /// The chance that a walk from the node meets the voltage node before the group, if one was named.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub voltage: Option<f64>,
    /// For an estimate, the standard error of `resistance`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub resistance_error: Option<f64>,
    /// For an estimate, the standard error of `commute_time`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub commute_time_error: Option<f64>,
    /// For an estimate, the standard error of `escape_probability`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub escape_probability_error: Option<f64>,
}

impl Analysis {
    /// Ω(X) for these members, and how close every node is to them. A repeat counts once, and a
    /// [condition](Self::ids_where) stands for its nodes.
    ///
    /// ```
    /// use ohmscope::{Analysis, Network};
    ///
    /// let cycle = Network::from_arcs([("a", "b", 1.0), ("b", "c", 1.0), ("c", "a", 1.0)])?;
    /// let group = Analysis::new(&cycle).group(["a"])?;
    /// let b = group.nodes.iter().find(|node| node.id == "b").unwrap();
    /// assert!((b.hitting_time - 2.0).abs() < 1e-9);
    /// # Ok::<(), ohmscope::Error>(())
    /// ```
    pub fn group(
        &self,
        members: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Group, Error> {
        self.logged(self.answer_group(members, None))
    }

    /// As [`group`](Self::group), with each node's voltage when `node` is held at 1 and the
    /// members at 0.
    pub fn group_with_voltage(
        &self,
        members: impl IntoIterator<Item = impl AsRef<str>>,
        node: &str,
    ) -> Result<Group, Error> {
        self.logged(self.answer_group(members, Some(node)))
    }

    pub(crate) fn answer_group(
        &self,
        members: impl IntoIterator<Item = impl AsRef<str>>,
        voltage_node: Option<&str>,
    ) -> Answered<Group> {
        let graph = self.graph();
        let named = self.all_nodes_named(members)?;
        let members = &named.value;
        let voltage = voltage_node.map(|name| self.network.find_one(name)).transpose()?;
        if let Some(node) = voltage.filter(|node| members.contains(node)) {
            let facts = format!(
                "the voltage node {:?} is a member, and members are held at 0",
                graph.label(node)
            );
            let remedy = Remedy::other("name a node outside the group");
            return Err(Failure::request(Message::new(facts).remedy(remedy)));
        }
        if members.is_empty() {
            return Err(Failure::request("a group needs at least one member"));
        }
        let bytes = self.bytes_of_rows::<GroupNode>(graph.node_count(), 1);
        let factoriser = self.factoriser(Job::Group, bytes)?;
        let engine = self.engine_or(|| Engine::for_group(factoriser, members, &self.progress))?;
        let group = engine.group(members, voltage, &self.progress)?;

        let doubt = doubt_about_width("the group resistance", group.resistance);
        let error_of = |node: usize, value: f64| {
            self.error_field(group.commute_time.at(node).lend_error_to(value))
        };
        let row = |node: usize| GroupNode {
            id: graph.id(node).into(),
            label: graph.label(node).into(),
            resistance: group.node_resistance[node],
            hitting_time: group.hitting_time[node],
            commute_time: group.commute_time[node],
            escape_probability: group.escape_probability[node],
            voltage: group.voltage.as_ref().map(|voltage| voltage[node]),
            resistance_error: error_of(node, group.node_resistance[node]),
            commute_time_error: error_of(node, group.commute_time[node]),
            escape_probability_error: error_of(node, group.escape_probability[node].unwrap_or(0.0)),
        };
        let nearest_first =
            ties::order(0..graph.node_count(), |node| Score::of(group.node_resistance[node]));
        let centrality = Some(group.resistance.value.recip()).filter(|it| it.is_finite());
        let answer = self.answer(Group {
            members: members.iter().map(|&node| graph.id(node).into()).collect(),
            resistance: group.resistance.value,
            centrality,
            hitting_time: group.mean_hitting_time,
            resistance_error: self.error_field(group.resistance),
            centrality_error: self
                .error_field(group.resistance.lend_error_to(centrality.unwrap_or(0.0))),
            nodes: nearest_first.into_iter().map(row).collect(),
        });
        Ok(answer.warn(doubt).with_remarks_of(&named))
    }
}
