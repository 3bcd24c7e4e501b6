//! A given set of nodes X. It is grounded afresh, so nothing is subtracted.

use crate::estimate::{Estimate, Estimates};
use crate::linalg::{Side, dot};
use crate::progress::Progress;
use crate::resistance::engine::digits::as_chance;
use crate::resistance::memory::{Memory, Sizes};
use crate::resistance::{Engine, Error};

/// A set of nodes as every node sees it. The vectors are by node.
#[derive(Clone, Debug)]
pub(crate) struct GroupMeasures {
    /// Ω(X) = tr (diag(w)·G) / vol
    pub(crate) resistance: Estimate,
    /// H(X), the mean of H(i→X) by demand.
    pub(crate) mean_hitting_time: f64,
    /// Ω(i,X) = G_ii / vol. It has the relative error of the commute time.
    pub(crate) node_resistance: Vec<f64>,
    /// H(i→X) = (G·π)_i
    pub(crate) hitting_time: Vec<f64>,
    pub(crate) commute_time: Estimates,
    /// `None` for a member. It has the relative error of the commute time.
    pub(crate) escape_probability: Vec<Option<f64>>,
    /// If a node v was named: G_iv / G_vv, the chance that a walk from i meets v before X.
    pub(crate) voltage: Option<Vec<f64>>,
}

impl Engine {
    /// `members` are distinct and not none, and the `voltage` node is none of them.
    pub(crate) fn group(
        &self,
        members: &[usize],
        voltage: Option<usize>,
        progress: &Progress,
    ) -> Result<GroupMeasures, Error> {
        let (walk, green) = (self.walk(), self.green(members, progress)?);
        let commutes = green.diagonal(progress)?;
        let voltages = |held: usize| {
            let column = green.column_closely(Side::Plain, held, progress)?;
            Ok::<_, Error>(column.iter().map(|entry| as_chance(entry / column[held])).collect())
        };
        let escape = |(node, &time): (usize, &f64)| self.equilibrium.escape_probability(node, time);
        Ok(GroupMeasures {
            resistance: green
                .trace(progress)
                .and_then(|steps| Ok(steps.lend_error_to(walk.in_ohms(steps.value)?)))?,
            node_resistance: commutes
                .iter()
                .map(|&it| walk.in_ohms(it))
                .collect::<Result<_, _>>()?,
            mean_hitting_time: dot(self.demand(), green.hitting(progress)?) / walk.size() as f64,
            hitting_time: green.hitting(progress)?.to_vec(),
            escape_probability: commutes.iter().enumerate().map(escape).collect(),
            commute_time: commutes.clone(),
            voltage: voltage.map(voltages).transpose()?,
        })
    }
}

pub(in crate::resistance) fn memory(sizes: &Sizes) -> Memory {
    /// The fields of [`GroupMeasures`], and the solves behind them.
    const VECTORS: usize = 10;
    Memory { temporary: sizes.vectors(VECTORS), ..Memory::default() }
}
