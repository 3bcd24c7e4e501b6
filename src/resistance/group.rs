//! A given set of nodes X. It is grounded afresh, so nothing is subtracted.

use super::digits::in_range;
use super::green::Green;
use super::{Analysis, Error};
use crate::graph::distinct;
use crate::linalg::{Side, sum};
use crate::progress::Progress;

/// A set of nodes as every node sees it. The vectors are by node.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    /// In the order given, without repeats.
    pub(crate) members: Vec<usize>,
    /// Ω(X) = tr G
    pub(crate) resistance: f64,
    /// Ω(i,X) = G_ii
    pub(crate) node_resistance: Vec<f64>,
    /// H(i→X) = vol·(G·π)_i
    pub(crate) hitting_time: Vec<f64>,
    pub(crate) commute_time: Vec<f64>,
    /// `None` for a member.
    pub(crate) escape_probability: Vec<Option<f64>>,
    /// If a node v was named: G_iv / G_vv, the chance that a walk from i meets v before X.
    pub(crate) voltage: Option<Vec<f64>>,
}

impl Analysis {
    /// `members` is not empty, and the `voltage` node is none of them.
    pub(crate) fn group(
        &self,
        members: &[usize],
        voltage: Option<usize>,
        progress: &Progress,
    ) -> Result<Group, Error> {
        let members = distinct(members.iter().copied());
        let (walk, green) = (&self.walk, Green::new(&self.walk, &members, progress)?);
        let scaled = |values: &[f64], unit: f64| {
            values.iter().map(|value| in_range(value * unit)).collect::<Result<Vec<_>, _>>()
        };
        let diagonal = green.diagonal(progress)?;
        let commute_time = scaled(diagonal, walk.steps)?;
        let voltages = |source: usize| {
            let column = green.times(Side::Plain, green.unit(source), progress)?;
            Ok::<_, Error>(column.iter().map(|entry| (entry / column[source]).min(1.0)).collect())
        };
        Ok(Group {
            members,
            resistance: walk.in_ohms(sum(diagonal))?,
            node_resistance: scaled(diagonal, walk.ohms)?,
            hitting_time: scaled(green.hitting(progress)?, walk.steps)?,
            escape_probability: commute_time
                .iter()
                .enumerate()
                .map(|(node, &time)| walk.escape_probability(node, time))
                .collect(),
            commute_time,
            voltage: voltage.map(voltages).transpose()?,
        })
    }
}
