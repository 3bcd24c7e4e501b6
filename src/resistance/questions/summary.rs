//! The indices of the whole graph.

use crate::estimate::Estimate;
use crate::linalg::dot;
use crate::progress::Progress;
use crate::resistance::engine::digits::in_range;
use crate::resistance::{Engine, Error};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Indices {
    /// R = Σ_{i<j} w_i·w_j·Ω(i,j)
    pub(crate) kirchhoff: Estimate,
    /// R* = vol·K
    pub(crate) multiplicative_kirchhoff: Estimate,
    /// K = Σ_j π_j·H(i→j), the same from every i, with H(i→i) = 0.
    pub(crate) kemeny: Estimate,
    /// R over Σ_{i<j} w_i·w_j, or 0 if no two nodes have demand.
    pub(crate) mean_resistance: Estimate,
}

impl Engine {
    pub(crate) fn indices(&self, progress: &Progress) -> Result<Indices, Error> {
        let kirchhoff = self.kirchhoff(progress)?;
        let kemeny = self.kemeny(progress)?;
        let multiplicative_kirchhoff = kemeny * self.walk().volume();
        in_range(multiplicative_kirchhoff.value, "R*")?;
        let mean_resistance = self.per_pair(kirchhoff);
        Ok(Indices { kirchhoff, multiplicative_kirchhoff, kemeny, mean_resistance })
    }

    /// A sum over the pairs of nodes as a mean.
    pub(super) fn per_pair(&self, total: Estimate) -> Estimate {
        let pairs = weight_of_pairs(self.demand());
        if pairs > 0.0 { total / pairs } else { Estimate::exact(0.0) }
    }

    /// R = n·tr (diag(w)·G) − wᵀ·G·w. Only the trace is ever sampled.
    pub(super) fn kirchhoff(&self, progress: &Progress) -> Result<Estimate, Error> {
        let (walk, size) = (self.walk(), self.walk().size() as f64);
        if self.is_sampled() {
            // The ranking would first solve for its leaders, which a sum over all nodes has no use for.
            let green = self.base(progress)?;
            let all = green.trace(progress)? * size;
            let steps = all.value - dot(self.demand(), green.times_demand(progress)?);
            if self.digits().is_accurate(steps, all.value) {
                return Ok(Estimate {
                    value: walk.in_ohms(steps)?,
                    error: all.error / walk.volume(),
                });
            }
        }
        // The ranking has moved the ground to where nothing cancels.
        let ranking = self.ranking(progress)?;
        let total = dot(self.demand(), &ranking.resistance);
        let value = in_range(total / 2.0, "the Kirchhoff index")?;
        Ok(Estimate { value, error: size * ranking.common_error })
    }

    /// K = Σ π_i·C_ii
    pub(crate) fn kemeny(&self, progress: &Progress) -> Result<Estimate, Error> {
        Ok(self.centred(progress)?.kemeny)
    }
}

/// Σ_{i<j} w_i·w_j, without subtracting.
fn weight_of_pairs(demand: &[f64]) -> f64 {
    let running = |total: &mut f64, own: &f64| Some(std::mem::replace(total, *total + own));
    dot(demand, &demand.iter().scan(0.0, running).collect::<Vec<_>>())
}
