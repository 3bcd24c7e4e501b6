//! What holds between two nodes, and a node's nearest and farthest partners.

use super::digits::in_range;
use super::green::BLOCK;
use super::hitting::Hitting;
use super::{Analysis, Error, Measure};
use crate::linalg::Side;
use crate::progress::Progress;

/// Two nodes, both ways. The escape probabilities are `None` from a node to itself.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair {
    pub(crate) resistance: f64,
    pub(crate) commute_time: f64,
    pub(crate) hitting_time: f64,
    pub(crate) reverse_hitting_time: f64,
    pub(crate) escape_probability: Option<f64>,
    pub(crate) reverse_escape_probability: Option<f64>,
}

/// A node's nearest and farthest nodes, each with the pair (node, other).
#[derive(Clone, Debug)]
pub(crate) struct Neighbourhood {
    pub(crate) nearest: Vec<(usize, Pair)>,
    pub(crate) farthest: Vec<(usize, Pair)>,
}

impl Analysis {
    /// The values for each (source, target), at two solves a pair.
    pub(crate) fn pairs(
        &self,
        pairs: &[(usize, usize)],
        progress: &Progress,
    ) -> Result<Vec<Pair>, Error> {
        let green = self.base();
        let mut hitting = Hitting::new(green.clone());
        let mut results = Vec::with_capacity(pairs.len());
        for chunk in pairs.chunks(BLOCK / 2) {
            progress.resume("Measuring pairs", results.len(), pairs.len())?;
            let units: Vec<_> =
                chunk.iter().flat_map(|&(i, j)| [green.unit(i), green.unit(j)]).collect();
            let columns = green.times_each(Side::Plain, &units, progress)?;
            for (&(i, j), [column_i, column_j]) in chunk.iter().zip(columns.as_chunks().0) {
                let there = hitting.time((i, j), (column_j[i], column_j[j]), progress)?;
                let back = hitting.time((j, i), (column_i[j], column_i[i]), progress)?;
                results.push(self.pair_from_times((i, j), there, back)?);
            }
        }
        Ok(results)
    }

    /// The `count` nodes nearest to `node`, and the `count` farthest, each starting from the extreme.
    pub(crate) fn neighbourhood(
        &self,
        node: usize,
        count: usize,
        progress: &Progress,
    ) -> Result<Neighbourhood, Error> {
        let everyone: Vec<usize> = (0..self.walk.size()).collect();
        let source = [node];
        let mut rows = self.submatrix(Measure::Resistance, &source, &everyone, progress)?;
        let resistance = rows.next_row()?.unwrap_or_default();
        let extremes = |sign: f64| {
            // Rounding off the last digits lets equal resistances fall into id order.
            let key = |&other: &usize| {
                (sign as i64 * ((resistance[other].to_bits() + (1 << 19)) >> 20) as i64, other)
            };
            let mut others: Vec<usize> =
                everyone.iter().copied().filter(|&other| other != node).collect();
            if count < others.len() {
                others.select_nth_unstable_by_key(count, key);
                others.truncate(count);
            }
            others.sort_unstable_by_key(key);
            let pairs = self
                .pairs(&others.iter().map(|&other| (node, other)).collect::<Vec<_>>(), progress)?;
            Ok::<_, Error>(others.into_iter().zip(pairs).collect())
        };
        Ok(Neighbourhood { nearest: extremes(1.0)?, farthest: extremes(-1.0)? })
    }

    /// Ω(i,j) = (H(i→j) + H(j→i)) / vol
    fn pair_from_times(
        &self,
        (i, j): (usize, usize),
        there: f64,
        back: f64,
    ) -> Result<Pair, Error> {
        let commute_time = in_range(there + back)?;
        Ok(Pair {
            resistance: in_range(commute_time / self.walk.volume)?,
            commute_time,
            hitting_time: there,
            reverse_hitting_time: back,
            escape_probability: self.walk.escape_probability(i, commute_time),
            reverse_escape_probability: self.walk.escape_probability(j, commute_time),
        })
    }
}
