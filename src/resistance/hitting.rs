//! Hitting times between any two nodes from one factorisation, to full accuracy.
//!
//! With h = G·π, H(i→j) = vol·(h_i − h_j + G_jj − G_ij). That cancels for the few nodes i from
//! which the walk falls into j almost at once, the *pocket* of j. Their times solve a small system
//! of their own, H_i = 1 + Σ_k P_ik·H_k, in which the other nodes' times are known and nothing is
//! subtracted. At worst the pocket is the whole graph, and this is grounding at j.

use std::collections::HashMap;
use std::sync::Arc;

use super::Error;
use super::digits::{in_range, is_sharp};
use super::green::Green;
use super::walk::row_scale;
use crate::linalg::{Factors, Plan, Side, Weights};
use crate::progress::Progress;

/// The pockets that are kept hold no more than this many nodes in all.
const MOST_KEPT: usize = 1 << 24;

pub(super) struct Hitting {
    green: Arc<Green>,
    pockets: HashMap<usize, Pocket>,
    kept: usize,
}

struct Pocket {
    /// Ascending.
    nodes: Vec<u32>,
    times: Vec<f64>,
}

impl Hitting {
    pub(super) fn new(green: Arc<Green>) -> Self {
        Self { green, pockets: HashMap::new(), kept: 0 }
    }

    /// H(source→target) in steps, given the entries G_source,target and G_target,target.
    pub(super) fn time(
        &mut self,
        (source, target): (usize, usize),
        entries: (f64, f64),
        progress: &Progress,
    ) -> Result<f64, Error> {
        if source == target {
            return Ok(0.0);
        }
        let (time, size) = self.formula(self.green.hitting(progress)?, (source, target), entries);
        if is_sharp(time, size) {
            return Ok(time);
        }
        if !self.pockets.contains_key(&target) {
            let pocket = self.pocket(target, &progress.silent())?;
            if self.kept + pocket.nodes.len() > MOST_KEPT {
                (self.pockets, self.kept) = (HashMap::new(), 0);
            }
            self.kept += pocket.nodes.len();
            self.pockets.insert(target, pocket);
        }
        let pocket = &self.pockets[&target];
        in_range(
            pocket.times[pocket.nodes.binary_search(&(source as u32)).map_err(|_| Error::Range)?],
        )
    }

    /// The time, and the size of its terms.
    fn formula(
        &self,
        h: &[f64],
        (source, target): (usize, usize),
        (between, at_target): (f64, f64),
    ) -> (f64, f64) {
        let steps = self.green.walk.steps;
        let size = h[source] + at_target;
        (steps * (size - h[target] - between), steps * size)
    }

    fn pocket(&self, target: usize, progress: &Progress) -> Result<Pocket, Error> {
        let (green, walk) = (&self.green, &self.green.walk);
        let (h, column) =
            (green.hitting(progress)?, green.times(Side::Plain, green.unit(target), progress)?);
        // The margin of 2 keeps in every node that a caller's own rounding could find unsharp.
        let known = |node: usize| {
            let (time, size) = self.formula(h, (node, target), (column[node], column[target]));
            if node == target { Some(0.0) } else { is_sharp(time, 2.0 * size).then_some(time) }
        };
        let nodes: Vec<u32> =
            (0..walk.size() as u32).filter(|&node| known(node as usize).is_none()).collect();

        // All the known nodes are one ground, numbered last.
        let ground = nodes.len();
        let (mut weights, mut times) = (Weights::default(), vec![0.0; ground + 1]);
        for (node, time) in nodes.iter().map(|&node| node as usize).zip(&mut times) {
            let scale = row_scale(&walk.graph, node);
            let (mut inside, mut leak) = (Vec::new(), 0.0);
            for (next, weight) in
                walk.graph.arcs_from(node).map(|(next, weight)| (next, weight / scale))
            {
                *time += weight;
                if let Some(onwards) = known(next) {
                    *time += weight * onwards;
                    leak += weight;
                } else if next != node {
                    inside.push((nodes.partition_point(|&other| (other as usize) < next), weight));
                }
            }
            weights.push_row(inside.into_iter().chain((leak > 0.0).then_some((ground, leak))));
        }
        weights.push_row([]);

        let plan = Arc::new(Plan::new(
            &weights,
            walk.budget.spare(8.0 * (ground as f64).powi(2)),
            progress,
        )?);
        walk.budget.allow(plan.cost().factor_bytes + plan.cost().work_bytes)?;
        Factors::new(&plan, &[ground], progress)?.solve::<1>(
            Side::Plain,
            times.as_chunks_mut().0,
            progress,
        )?;
        Ok(Pocket { nodes, times })
    }
}
