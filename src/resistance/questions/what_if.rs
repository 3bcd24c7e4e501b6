//! Mean resistances among some of the nodes, by which two graphs that share them can be compared.

use crate::estimate::{Estimate, Estimates};
use crate::linalg::sum;
use crate::progress::Progress;
use crate::resistance::memory::{Memory, Sizes};
use crate::resistance::{Engine, Error, Objective};

/// Means of Ω over pairs of distinct nodes of a set, weighted by demand. A mean over no pair is 0.
#[derive(Clone, Debug)]
pub(crate) struct MeansAmong {
    /// Over all its pairs.
    pub(crate) overall: Estimate,
    /// From each of its nodes to the others.
    pub(crate) by_node: Estimates,
}

impl Engine {
    /// The means among `nodes`, which are distinct, given a demand for each in any unit.
    pub(crate) fn means_among(
        &self,
        nodes: &[usize],
        demand: &[f64],
        progress: &Progress,
    ) -> Result<MeansAmong, Error> {
        if demand.iter().all(|&demand| demand == 0.0) {
            let by_node = Estimates::exact(vec![0.0; nodes.len()]);
            return Ok(MeansAmong { overall: Estimate::exact(0.0), by_node });
        }
        let mut spread = vec![0.0; self.walk().size()];
        nodes.iter().zip(demand).for_each(|(&node, &demand)| spread[node] = demand);
        let reweighted;
        let engine = if spread == self.demand() {
            self
        } else {
            reweighted = self.with_demand(&spread, progress)?;
            &reweighted
        };

        let (singles, demand) = (engine.singles(Objective::Resistance, progress)?, engine.demand());
        let total = sum(demand);
        let mean = |&node: &usize| {
            // If this node has most of the demand, subtracting it from the total would cancel. That is true
            // of one node at most, so summing the others directly is cheap.
            let others = if demand[node] > 0.75 * total {
                sum(&demand[..node]) + sum(&demand[node + 1..])
            } else {
                total - demand[node]
            };
            if others > 0.0 { singles.values.at(node) / others } else { Estimate::exact(0.0) }
        };
        let overall = engine.per_pair(engine.kirchhoff(progress)?);
        Ok(MeansAmong { overall, by_node: nodes.iter().map(mean).collect() })
    }
}

/// For one side of the comparison.
pub(in crate::resistance) fn memory(sizes: &Sizes) -> Memory {
    /// The centred G, and a second π, demand and G for the nodes that both sides share.
    const VECTORS: usize = 12;
    let ranking = super::rank::memory(sizes);
    Memory { kept: ranking.kept + sizes.vectors(VECTORS), ..ranking }
}
