//! The nodes most like one node.

use serde::Serialize;

use super::{Analysis, Answered, Error};
use crate::estimate::Estimate;
use crate::resistance::NearMeasures;

/// The nodes most like one node.
#[derive(Serialize)]
pub(crate) struct Near {
    /// The id and the label of the node that was asked about.
    pub(crate) id: String,
    pub(crate) label: String,
    pub(crate) nodes: Vec<NearNode>,
    /// How many nodes could have been listed.
    #[serde(skip)]
    pub(crate) candidates: usize,
}

/// Another node, seen from the one that [`Analysis::near`] was asked about.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct NearNode {
    /// Its id.
    pub id: String,
    /// Its label, or its id where the file gives none.
    pub label: String,
    /// From −1 to 1, and positive if a walk tends to visit the two together.
    pub affinity: f64,
    /// Ω between the two.
    pub resistance: f64,
    /// The mean steps from the node that was asked about to this one.
    pub hitting_time: f64,
    /// The mean steps back.
    pub reverse_hitting_time: f64,
    /// For an estimate, the standard error of `affinity`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub affinity_error: Option<f64>,
    /// For an estimate, the standard error of `resistance`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub resistance_error: Option<f64>,
    /// For an estimate, the standard error of `hitting_time`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hitting_time_error: Option<f64>,
    /// For an estimate, the standard error of `reverse_hitting_time`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reverse_hitting_time_error: Option<f64>,
}

impl Analysis {
    /// The `count` other nodes that are most like `node`, by falling affinity.
    ///
    /// By resistance, every node is nearest to the same few hubs. Affinity leaves out how often
    /// each is visited, and so finds what is special to this one.
    ///
    /// ```
    /// use ohmscope::{Analysis, Network};
    ///
    /// let alike = Analysis::new(&Network::example()).near("Anchor Bay", 3)?;
    /// assert!(alike[0].affinity > alike[2].affinity && alike[2].affinity > 0.0);
    /// # Ok::<(), ohmscope::Error>(())
    /// ```
    pub fn near(&self, node: &str, count: usize) -> Result<Vec<NearNode>, Error> {
        self.logged(self.answer_near(node, None, count).map(|it| it.map(|near| near.nodes)))
    }

    /// As [`near`](Self::near), among the nodes that meet a [condition](Self::ids_where).
    pub fn near_where(
        &self,
        node: &str,
        condition: &str,
        count: usize,
    ) -> Result<Vec<NearNode>, Error> {
        self.logged(
            self.answer_near(node, Some(condition), count).map(|it| it.map(|near| near.nodes)),
        )
    }

    pub(crate) fn answer_near(
        &self,
        node: &str,
        condition: Option<&str>,
        count: usize,
    ) -> Answered<Near> {
        let (graph, node) = (self.graph(), self.network.find_one(node)?);
        let listed = self.only_where(condition)?;
        let is_listed = |other: usize| {
            other != node && listed.value.as_ref().is_none_or(|it| it.binary_search(&other).is_ok())
        };
        let candidates = (0..graph.node_count()).filter(|&other| is_listed(other)).count();
        let count = count.min(candidates);
        // Which of the nearest meet the condition is not known until all are in order.
        let sought = if condition.is_some() { graph.node_count() } else { count };
        let bytes = self.bytes_of_rows::<NearNode>(count, 1)
            + self.bytes_of_rows::<NearMeasures>(sought, 0);
        let row = |near: NearMeasures| NearNode {
            id: graph.id(near.node).into(),
            label: graph.label(near.node).into(),
            affinity: near.affinity.value,
            resistance: near.pair.resistance,
            hitting_time: near.pair.hitting_time,
            reverse_hitting_time: near.pair.reverse_hitting_time,
            affinity_error: self.error_field(near.affinity),
            resistance_error: self.error_field(near.resistance()),
            hitting_time_error: self.error_field(near.hitting_time),
            reverse_hitting_time_error: self
                .error_field(Estimate::exact(near.pair.reverse_hitting_time)),
        };
        let found = self.near_by_index(node, sought, bytes)?;
        let nodes =
            found.into_iter().filter(|it| is_listed(it.node)).take(count).map(row).collect();
        let near =
            Near { id: graph.id(node).into(), label: graph.label(node).into(), nodes, candidates };
        Ok(self.answer(near).with_remarks_of(&listed))
    }
}
