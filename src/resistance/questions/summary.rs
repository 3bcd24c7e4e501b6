//! The indices of the whole graph.

use crate::linalg::dot;
use crate::progress::Progress;
use crate::resistance::engine::digits::in_range;
use crate::resistance::{Engine, Error};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Indices {
    /// R = Σ_{i<j} w_i·w_j·Ω(i,j)
    pub(crate) kirchhoff: f64,
    /// R* = vol·K
    pub(crate) multiplicative_kirchhoff: f64,
    /// K = Σ_j π_j·H(i→j), the same from every i, with H(i→i) = 0.
    pub(crate) kemeny: f64,
    /// R over Σ_{i<j} w_i·w_j, or 0 if no two nodes have demand.
    pub(crate) mean_resistance: f64,
}

impl Engine {
    pub(crate) fn indices(&self, progress: &Progress) -> Result<Indices, Error> {
        let ([kirchhoff, _], kemeny) = (self.kirchhoff(progress)?, self.kemeny(progress)?);
        let indices = self.indices_from(kirchhoff, kemeny);
        in_range(indices.multiplicative_kirchhoff, "R*").map(|_| indices)
    }

    /// The standard errors of the [`indices`](Self::indices), which are 0 unless they were sampled.
    pub(crate) fn errors_of_indices(&self, progress: &Progress) -> Result<Indices, Error> {
        let [_, kirchhoff] = self.kirchhoff(progress)?;
        Ok(self.indices_from(kirchhoff, self.kemeny_error(progress)?))
    }

    fn indices_from(&self, kirchhoff: f64, kemeny: f64) -> Indices {
        Indices {
            kirchhoff,
            multiplicative_kirchhoff: self.walk().volume() * kemeny,
            kemeny,
            mean_resistance: self.per_pair(kirchhoff),
        }
    }

    /// A sum over the pairs of nodes as a mean.
    pub(super) fn per_pair(&self, total: f64) -> f64 {
        let pairs = weight_of_pairs(self.demand());
        if pairs > 0.0 { total / pairs } else { 0.0 }
    }

    /// R = n·tr (diag(w)·G) − wᵀ·G·w, and its standard error. Only the trace is ever sampled.
    pub(super) fn kirchhoff(&self, progress: &Progress) -> Result<[f64; 2], Error> {
        let (walk, size) = (self.walk(), self.walk().size() as f64);
        if self.is_sampled() {
            // The ranking would first solve for its leaders, which a sum over all nodes has no use for.
            let green = self.base(progress)?;
            let all = size * dot(self.demand(), green.diagonal(progress)?);
            let steps = all - dot(self.demand(), green.times_demand(progress)?);
            if self.digits().is_sharp(steps, all) {
                return Ok([walk.in_ohms(steps)?, size * green.trace_error() / walk.volume()]);
            }
        }
        // The ranking has moved the ground to where nothing cancels.
        let ranking = self.ranking(progress)?;
        let total = dot(self.demand(), &ranking.resistance);
        Ok([in_range(total / 2.0, "the Kirchhoff index")?, size * ranking.common_error])
    }

    pub(crate) fn kemeny_error(&self, progress: &Progress) -> Result<f64, Error> {
        Ok(self.centred(progress)?.kemeny_error)
    }

    pub(crate) fn kemeny(&self, progress: &Progress) -> Result<f64, Error> {
        Ok(dot(self.stationary(), &self.centred(progress)?.diagonal))
    }
}

/// Σ_{i<j} w_i·w_j, without subtracting.
fn weight_of_pairs(demand: &[f64]) -> f64 {
    let running = |total: &mut f64, own: &f64| Some(std::mem::replace(total, *total + own));
    dot(demand, &demand.iter().scan(0.0, running).collect::<Vec<_>>())
}
