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
        self.logged(self.answer_rank(objective, count))
    }

    pub(crate) fn answer_rank(
        &self,
        objective: Objective,
        count: usize,
    ) -> Answered<Vec<RankedNode>> {
        let count = count.min(self.graph().node_count());
        let found = self.rank_by_index(objective, self.bytes_of_rows::<RankedNode>(count, 1))?;
        let (graph, engine, ranking) = (self.graph(), &found.engine, &found.by_resistance);
        let nodes = &found.order()[..count];
        let times = engine.mean_hitting_times(nodes, &self.progress)?;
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
            .answer(nodes.iter().zip(times).enumerate().map(row).collect())
            .warn(found.warnings()))
    }
}
