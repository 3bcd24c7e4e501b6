//! Sets of nodes, as names or as conditions, and the parts of the input that they are taken from.

use std::sync::Arc;

use super::{
    Analysis, Answer, Answered, CommunityOptions, Error, Failure, FailureKind, Network, ReadOptions,
};
use crate::graph::{COMMUNITY, ColumnValues, Condition, Demand, NodeColumn};
use crate::message::Message;

impl Analysis {
    /// The ids of the analysed nodes that meet a condition, in id order.
    ///
    /// | form | holds where |
    /// |---|---|
    /// | `country=France`, `country=France\|Spain` | The node column has one of those values |
    /// | `country!=France` | It has a value, and none of those |
    /// | `lat>35`, `>=`, `<`, `<=` | A numeric column compares so |
    /// | `@community=2` | The node is in that community, for this analysis's [`seed`](Self::seed) |
    /// | `lat>35&lon<40` | Both hold |
    ///
    /// Wherever a question takes a set of nodes, a condition stands for its nodes.
    ///
    /// ```
    /// use ohmscope::{Analysis, Network};
    ///
    /// let first = Analysis::new(&Network::example()).ids_where("@community=1")?;
    /// assert!(first.len() == 32 && first.iter().any(|id| id == "Kingsmere"));
    /// # Ok::<(), ohmscope::Error>(())
    /// ```
    pub fn ids_where(&self, condition: &str) -> Result<Vec<String>, Error> {
        let nodes = self.logged(self.nodes_where(condition))?;
        Ok(nodes.into_iter().map(|node| self.graph().id(node).into()).collect())
    }

    /// The nodes that meet a condition, in id order. A node's own name wins over a condition.
    pub(crate) fn nodes_where(&self, text: &str) -> Answered<Vec<usize>> {
        if self.network.is_name(text) {
            return Ok(Answer::exact(vec![self.network.find_one(text)?]));
        }
        let failure = |message| Failure::new(FailureKind::Node { name: text.into() }, message);
        let condition = Condition::parse(text, self.network.whole()).map_err(failure)?;
        self.nodes_meeting(&condition, failure)
    }

    /// As [`nodes_where`](Self::nodes_where) if there is a condition, and otherwise `None` for all nodes.
    pub(super) fn only_where(&self, text: Option<&str>) -> Answered<Option<Vec<usize>>> {
        match text {
            Some(text) => Ok(self.nodes_where(text)?.map(Some)),
            None => Ok(Answer::exact(None)),
        }
    }

    /// The nodes that a name or a condition stands for.
    pub(crate) fn nodes_named(&self, name: &str) -> Answered<Vec<usize>> {
        if Condition::is_meant_by(name) {
            return self.nodes_where(name);
        }
        Ok(Answer::exact(vec![self.network.find_one(name)?]))
    }

    /// The nodes of all these names and conditions, in the order given, each once.
    pub(crate) fn all_nodes_named(
        &self,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Answered<Vec<usize>> {
        let mut all = Answer::exact(Vec::new());
        for name in names {
            let some = self.nodes_named(name.as_ref())?;
            all.value.extend(&some.value);
            all = all.with_remarks_of(&some);
        }
        Ok(all.map(crate::graph::distinct))
    }

    fn nodes_meeting(
        &self,
        condition: &Condition,
        failure: impl Fn(Message) -> Failure,
    ) -> Answered<Vec<usize>> {
        let needs_communities = condition.needs_communities(self.graph());
        let communities = needs_communities.then(|| self.community_numbers()).transpose()?;
        let found =
            self.network.nodes_meeting(condition, communities.as_deref()).map_err(failure)?;
        Ok(Answer::exact(found.nodes).warn(found.warnings).note(found.note))
    }

    /// The demand. One that names communities is known only once those have been found.
    pub(super) fn demand(&self) -> Result<Demand, Failure> {
        let Some(condition) = self.network.demand_by_community() else {
            return Ok(self.network.demand().clone());
        };
        let failure = |message: Message| Failure::request(message.about("demand"));
        let nodes = self.nodes_meeting(condition, failure)?.value;
        Ok(Demand::at(&nodes, self.graph()))
    }

    /// Each node's number in `communities`, as a column. A node that is not analysed there has none.
    fn community_numbers(&self) -> Result<Arc<NodeColumn>, Failure> {
        if let Some(known) = self.computed.community_numbers.get() {
            return Ok(Arc::clone(known));
        }
        let part = self.part_with_stationary()?;
        let found = part.communities_by_index(&CommunityOptions::new().seed(self.seed), 0.0)?;
        let nodes = self.indices_of(&part).into_iter().map(|node| node as u32).collect();
        let numbers = found.community_of.iter().map(|&it| it as i64 + 1).collect();
        let column =
            Arc::new(NodeColumn::new(COMMUNITY.into(), nodes, ColumnValues::Integer(numbers)));
        Ok(Arc::clone(self.computed.community_numbers.get_or_init(|| column)))
    }

    /// An analysis that has π: this one if it can, or else one of its largest component.
    pub(super) fn part_with_stationary(&self) -> Result<Self, Failure> {
        if self.network.is_recurrent() && self.network.demand_by_community().is_none() {
            return Ok(self.clone());
        }
        // π does not depend on the demand, which may be what it is wanted for.
        let options = ReadOptions { demand: None, ..self.network.read_options().whole(false) };
        self.reshaped(&options)
    }

    /// The part of the input that `rank` would analyse, if the input has one.
    pub(super) fn ranked_part(&self) -> Result<Option<Self>, Failure> {
        if self.network.is_recurrent() {
            return Ok(Some(self.clone()));
        }
        match self.reshaped(&self.network.read_options().whole(false)) {
            Ok(part) => Ok(Some(part)),
            // It has no cycle, or its largest component has no demand.
            Err(failure) if *failure.kind() == FailureKind::Input => Ok(None),
            Err(failure) => Err(failure),
        }
    }

    pub(super) fn reshaped(&self, options: &ReadOptions) -> Result<Self, Failure> {
        let network: Network = self.network.reshape(&options.clone().progress(&self.progress))?;
        Ok(self.on(&network))
    }

    /// The index here of each node of `part`, all of whose nodes are analysed here.
    pub(super) fn indices_of(&self, part: &Self) -> Vec<usize> {
        self.graph().indices_of(part.graph())
    }
}
