//! Nodes by how central each is alone.

use serde::Serialize;

use super::{Analysis, Answered, Attributes, Error, Objective};
use crate::estimate::Estimate;

/// One node's place in the ranking.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct RankedNode {
    /// Its place, counting from 1. Of nodes that tie, the smallest id comes first.
    pub rank: usize,
    /// Its id.
    pub id: String,
    /// Its label, or its id where the file gives none.
    pub label: String,
    /// Ω(i): the sum of its resistance to every other node, weighted by demand. Lower is more central.
    pub resistance: f64,
    /// Ω(i) less the least Ω(i), computed without cancellation.
    pub excess: f64,
    /// π: the share of its time that a long walk spends here.
    pub stationary: f64,
    /// The weight that leaves it, within the component.
    pub out_degree: f64,
    /// The weight that enters it, within the component.
    pub in_degree: f64,
    /// H({i}): the mean steps until a walk meets it, from a start drawn by demand.
    pub hitting_time: f64,
    /// Its values in the node columns.
    pub attributes: Attributes,
    /// For an estimate, the standard error of `resistance`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub resistance_error: Option<f64>,
    /// For an estimate, the standard error of `excess`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub excess_error: Option<f64>,
    /// For an estimate, the standard error of `hitting_time`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hitting_time_error: Option<f64>,
}

impl Analysis {
    /// Every node with its Ω(i), the most central first.
    pub fn rank(&self) -> Result<Vec<RankedNode>, Error> {
        self.top(usize::MAX)
    }

    /// The first `count` nodes of the [`rank`](Self::rank).
    pub fn top(&self, count: usize) -> Result<Vec<RankedNode>, Error> {
        self.top_by(Objective::Resistance, count)
    }

    /// The `count` nodes that are best alone by this objective, the best first.
    ///
    /// ```
    /// use ohmscope::{Analysis, Network, Objective};
    ///
    /// let hubs = Analysis::new(&Network::example()).top_by(Objective::Hitting, 2)?;
    /// assert!(hubs[0].hitting_time < hubs[1].hitting_time);
    /// # Ok::<(), ohmscope::Error>(())
    /// ```
    pub fn top_by(&self, objective: Objective, count: usize) -> Result<Vec<RankedNode>, Error> {
        self.logged(self.answer_rank(objective, None, count))
    }

    /// As [`top_by`](Self::top_by), among the nodes that meet a [condition](Self::ids_where). Each
    /// keeps the `rank` that it has among all.
    pub fn top_where(
        &self,
        objective: Objective,
        condition: &str,
        count: usize,
    ) -> Result<Vec<RankedNode>, Error> {
        self.logged(self.answer_rank(objective, Some(condition), count))
    }

    /// π: the share of its time that a long walk spends at each node, in the order of
    /// [`Network::ids`](crate::Network::ids).
    pub fn stationary(&self) -> Result<&[f64], Error> {
        Ok(self.stationary_by_index()?)
    }

    /// Each node's value alone, Ω(i) or H({i}), in the order of [`Network::ids`](crate::Network::ids).
    pub fn node_values(&self, objective: Objective) -> Result<Vec<f64>, Error> {
        let found = self.rank_by_index(objective, 0.0)?;
        let values = (0..self.graph().node_count()).map(|node| found.value(node).value).collect();
        self.logged(Ok(self.answer(values).warn(found.warnings())))
    }

    pub(crate) fn answer_rank(
        &self,
        objective: Objective,
        condition: Option<&str>,
        count: usize,
    ) -> Answered<Vec<RankedNode>> {
        let listed = self.only_where(condition)?;
        let count = count.min(listed.value.as_ref().map_or(self.graph().node_count(), Vec::len));
        let found = self.rank_by_index(objective, self.bytes_of_rows::<RankedNode>(count, 1))?;
        let (graph, engine, ranking) = (self.graph(), &found.engine, &found.by_resistance);
        let is_listed =
            |node: &usize| listed.value.as_ref().is_none_or(|it| it.binary_search(node).is_ok());
        let places = found.order().iter().copied().enumerate().filter(|(_, node)| is_listed(node));
        let (places, nodes): (Vec<usize>, Vec<usize>) = places.take(count).unzip();
        let times = engine.mean_hitting_times(&nodes, &self.progress)?;
        let row = |(place, (&node, hitting_time)): (usize, (&usize, Estimate))| RankedNode {
            rank: place + 1,
            id: graph.id(node).into(),
            label: graph.label(node).into(),
            resistance: ranking.resistance[node],
            excess: ranking.excess[node],
            stationary: engine.stationary()[node],
            out_degree: graph.out_degree(node),
            in_degree: graph.in_degree(node),
            hitting_time: hitting_time.value,
            attributes: Attributes::new(graph, node),
            resistance_error: self.error_field(ranking.resistance.at(node)),
            excess_error: self.error_field(ranking.excess.at(node)),
            hitting_time_error: self.error_field(hitting_time),
        };
        Ok(self
            .answer(places.into_iter().zip(nodes.iter().zip(times)).map(row).collect())
            .warn(found.warnings())
            .with_remarks_of(&listed))
    }
}
