//! Every node's resistance Ω(i) = Σ_j Ω(i,j), and their order.

use std::sync::Arc;

use super::digits::{MOST_GROUNDS, ROUNDING, TIE, is_sharp};
use super::green::{Green, cached};
use super::walk::first_least;
use super::{Analysis, Error};
use crate::linalg::sum;
use crate::progress::Progress;

/// Every node's Ω(i).
#[derive(Clone, Debug)]
pub(crate) struct Ranking {
    /// The nodes, best first. Among nodes that tie, the smallest id comes first.
    pub(crate) order: Vec<usize>,
    /// By node.
    pub(crate) resistance: Vec<f64>,
    /// By node: Ω(i) less that of the best node, and 0 for those that tie with it.
    pub(crate) excess: Vec<f64>,
}

impl Analysis {
    pub(crate) fn ranking(&self, progress: &Progress) -> Result<Arc<Ranking>, Error> {
        let compute = || {
            for _ in 0..MOST_GROUNDS {
                let offsets = Offsets::from(self.base(), progress)?;
                if offsets.are_sharp {
                    return offsets.into_ranking(self).map(Arc::new);
                }
                self.set_base(Green::new(&self.walk, &[offsets.best], progress)?);
            }
            Err(Error::Range)
        };
        cached(&self.ranking, compute).cloned()
    }
}

/// Ω(i) = tr G + offset_i. Nodes are compared by offset, because one remote node can make tr G so
/// large that all the leaders' Ω(i) agree in every digit.
struct Offsets {
    trace: f64,
    offsets: Vec<f64>,
    best: usize,
    /// Ω(i, best)
    to_best: Vec<f64>,
    are_sharp: bool,
}

impl Offsets {
    /// offset_i = n·G_ii − (G·1)_i − (Gᵀ·1)_i
    fn from(green: Arc<Green>, progress: &Progress) -> Result<Self, Error> {
        let (diagonal, (row_sums, column_sums)) =
            (green.diagonal(progress)?, green.sums(progress)?);
        let nodes = 0..diagonal.len();
        let size = diagonal.len() as f64;
        let offsets: Vec<f64> =
            nodes.clone().map(|i| size * diagonal[i] - row_sums[i] - column_sums[i]).collect();
        // Rounding counts against a node, so the ground moves only to one that is truly better.
        let best = first_least(nodes.clone().map(|i| offsets[i] + ROUNDING * size * diagonal[i]));
        let (column, row) =
            green.both_ways(|side| green.times(side, green.unit(best), progress))?;
        let mut to_best: Vec<f64> =
            nodes.clone().map(|i| diagonal[i] + diagonal[best] - column[i] - row[i]).collect();
        to_best[best] = 0.0;
        // An excess is promised against n·Ω(i, best), and its terms are of size n·(G_ii + G_best,best).
        let are_sharp =
            nodes.clone().all(|i| i == best || is_sharp(to_best[i], diagonal[i] + diagonal[best]));
        Ok(Self { trace: sum(diagonal), offsets, best, to_best, are_sharp })
    }

    fn into_ranking(self, analysis: &Analysis) -> Result<Ranking, Error> {
        let Self { trace, offsets, best, to_best, .. } = self;
        let size = offsets.len();
        let margin = |node: usize| TIE * size as f64 * to_best[node];
        let above_best = |(node, offset): (usize, &f64)| {
            Some(offset - offsets[best]).filter(|&excess| excess > margin(node))
        };
        let excess: Vec<f64> =
            offsets.iter().enumerate().map(|entry| above_best(entry).unwrap_or(0.0)).collect();

        let mut order: Vec<usize> = (0..size).collect();
        order.sort_unstable_by_key(|&node| (excess[node].to_bits(), node));
        let mut rest = &mut order[excess.iter().filter(|&&excess| excess == 0.0).count()..];
        while let Some(&first) = rest.first() {
            let overlaps =
                |&&node: &&usize| excess[node] - margin(node) <= excess[first] + margin(first);
            let (tied, later) = rest.split_at_mut(rest.iter().take_while(overlaps).count().max(1));
            tied.sort_unstable();
            rest = later;
        }

        let walk = &analysis.walk;
        Ok(Ranking {
            order,
            resistance: offsets
                .iter()
                .map(|offset| walk.in_ohms(trace + offset))
                .collect::<Result<_, _>>()?,
            excess: excess.iter().map(|excess| excess * walk.ohms).collect(),
        })
    }
}
