//! The indices of the whole graph.

use super::digits::in_range;
use super::{Analysis, Error};
use crate::linalg::{dot, sum};
use crate::progress::Progress;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Indices {
    /// R = Σ_{i<j} Ω(i,j)
    pub(crate) kirchhoff: f64,
    /// R* = vol·K
    pub(crate) multiplicative_kirchhoff: f64,
    /// K = Σ_j π_j·H(i→j), the same from every i, with H(i→i) = 0.
    pub(crate) kemeny: f64,
    /// R over the number of pairs.
    pub(crate) mean_resistance: f64,
}

impl Analysis {
    pub(crate) fn indices(&self, progress: &Progress) -> Result<Indices, Error> {
        let (walk, size) = (&self.walk, self.walk.size() as f64);
        let kirchhoff = in_range(sum(&self.ranking(progress)?.resistance) / 2.0)?;
        let kemeny =
            in_range(walk.steps * dot(&walk.stationary, &self.centred(progress)?.diagonal))?;
        Ok(Indices {
            kirchhoff,
            multiplicative_kirchhoff: in_range(walk.volume * kemeny)?,
            kemeny,
            mean_resistance: kirchhoff / (size * (size - 1.0) / 2.0),
        })
    }
}
