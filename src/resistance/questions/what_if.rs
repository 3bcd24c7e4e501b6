//! Mean resistances among some of the nodes, by which two graphs that share them can be compared.

use crate::linalg::sum;
use crate::progress::Progress;
use crate::resistance::{Engine, Error, Objective};

/// Means of Ω over pairs of distinct nodes of a set, weighted by demand. A mean over no pair is 0.
#[derive(Clone, Debug)]
pub(crate) struct MeansAmong {
    /// Over all its pairs.
    pub(crate) overall: f64,
    /// From each of its nodes to the others.
    pub(crate) by_node: Vec<f64>,
    /// The standard errors of both, which are 0 unless they were sampled.
    pub(crate) overall_error: f64,
    pub(crate) node_errors: Vec<f64>,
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
            let zeros = || vec![0.0; nodes.len()];
            return Ok(MeansAmong {
                overall: 0.0,
                by_node: zeros(),
                overall_error: 0.0,
                node_errors: zeros(),
            });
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
        let mean = |node: usize, resistance: f64| {
            // One node at most has so much of the demand that taking it from the total could cancel.
            let others = if demand[node] > 0.75 * total {
                sum(&demand[..node]) + sum(&demand[node + 1..])
            } else {
                total - demand[node]
            };
            if others > 0.0 { resistance / others } else { 0.0 }
        };
        let [overall, overall_error] = engine.kirchhoff(progress)?.map(|it| engine.per_pair(it));
        Ok(MeansAmong {
            overall,
            by_node: nodes.iter().map(|&node| mean(node, singles.values[node])).collect(),
            overall_error,
            node_errors: nodes.iter().map(|&node| mean(node, singles.error(node))).collect(),
        })
    }
}
