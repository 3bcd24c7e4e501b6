//! How far apart two nodes are, both ways.

use serde::Serialize;

use super::{Analysis, Answered, Error, Failure};
use crate::graph::Graph;
use crate::resistance::PairMeasures;

/// How far apart two nodes are for a random walk.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Pair {
    /// The first node's id.
    pub source: String,
    /// The second node's id.
    pub target: String,
    /// Ω(i,j), which is the same both ways.
    pub resistance: f64,
    /// The mean steps there and back: vol·Ω(i,j).
    pub commute_time: f64,
    /// The mean steps from the source to the target.
    pub hitting_time: f64,
    /// The mean steps from the target to the source.
    pub reverse_hitting_time: f64,
    /// The chance that a walk from the source meets the target before it returns.
    /// `None` from a node to itself.
    pub escape_probability: Option<f64>,
    /// The same from the target to the source.
    pub reverse_escape_probability: Option<f64>,
    /// The first node's label, or its id where the file gives none.
    pub source_label: String,
    /// The second node's label, or its id where the file gives none.
    pub target_label: String,
}

impl Pair {
    fn new(graph: &Graph, ends: (usize, usize), pair: PairMeasures) -> Self {
        Self {
            source: graph.id(ends.0).into(),
            target: graph.id(ends.1).into(),
            resistance: pair.resistance,
            commute_time: pair.commute_time,
            hitting_time: pair.hitting_time,
            reverse_hitting_time: pair.reverse_hitting_time,
            escape_probability: pair.escape_probability,
            reverse_escape_probability: pair.reverse_escape_probability,
            source_label: graph.label(ends.0).into(),
            target_label: graph.label(ends.1).into(),
        }
    }
}

impl Analysis {
    /// The resistance between two nodes, with the times and escape probabilities both ways.
    pub fn pair(&self, source: &str, target: &str) -> Result<Pair, Error> {
        Ok(self.pairs([(source, target)])?.remove(0))
    }

    /// Many pairs at once, which is faster than one at a time.
    pub fn pairs<N: AsRef<str>>(
        &self,
        pairs: impl IntoIterator<Item = (N, N)>,
    ) -> Result<Vec<Pair>, Error> {
        self.logged(self.answer_pairs(pairs))
    }

    pub(crate) fn answer_pairs<N: AsRef<str>>(
        &self,
        pairs: impl IntoIterator<Item = (N, N)>,
    ) -> Answered<Vec<Pair>> {
        let find = |name: N| self.network.find_one(name.as_ref());
        let ends = pairs.into_iter().map(|(source, target)| Ok((find(source)?, find(target)?)));
        let ends = ends.collect::<Result<Vec<_>, Failure>>()?;

        let bytes = self.bytes_of_rows::<(Pair, PairMeasures, [f64; 8])>(ends.len(), 2);
        let measures = self.pairs_by_index(&ends, bytes)?;
        let rows = ends.into_iter().zip(measures);
        Ok(self
            .answer(rows.map(|(ends, measures)| Pair::new(self.graph(), ends, measures)).collect()))
    }
}
