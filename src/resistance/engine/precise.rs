//! The walk for one ground with twice the digits, where its graph is thin enough for that to be cheap.

use super::digits::Digits;
use crate::linalg::{DoubleDouble, PreciseInverse, Real, Side};
use crate::progress::Progress;
use crate::resistance::{Engine, Error, Reservation};
use crate::ties::TIE;

/// Every π_i must be above this. A product of two then keeps all the digits of a [`DoubleDouble`].
const LEAST_STATIONARY: f64 = 1e-100;
/// The vectors of `f64` that this and its users hold beside the inverse.
const VECTORS: usize = 24;

/// N = Z·D counts a walk's visits to each node before it meets the ground.
pub(in crate::resistance) struct PreciseWalk {
    /// Z, with the degrees as the mass of its derivative.
    pub(in crate::resistance) inverse: PreciseInverse,
    pub(in crate::resistance) degrees: Vec<DoubleDouble>,
    /// π
    pub(in crate::resistance) stationary: Vec<DoubleDouble>,
    pub(in crate::resistance) digits: Digits,
    _memory: Reservation,
}

impl Engine {
    /// `None` under teleport, on a graph that is not thin, or if the memory is not spare.
    pub(in crate::resistance) fn precise(
        &self,
        ground: usize,
        progress: &Progress,
    ) -> Result<Option<PreciseWalk>, Error> {
        let walk = self.walk();
        if self.is_sampled() || self.stationary().iter().any(|&share| share < LEAST_STATIONARY) {
            return Ok(None);
        }
        let bytes = PreciseInverse::most_bytes(walk.size(), walk.graph().arc_count())
            + (size_of::<f64>() * VECTORS * walk.size()) as f64;
        let Some(_memory) = self.factoriser().reserve(bytes) else { return Ok(None) };
        let degrees = walk.precise_degrees();
        let Some(inverse) = PreciseInverse::new(&walk.weights(&[]), ground, &degrees, progress)?
        else {
            return Ok(None);
        };

        // π is proportional to the visits on one excursion from the ground.
        let mut leaving = vec![DoubleDouble::default(); walk.size()];
        walk.arcs_from(ground).for_each(|(target, weight)| leaving[target] = weight.into());
        let mut stationary = inverse.times(Side::Transposed, &leaving);
        stationary[ground] = 1.0.into();
        stationary.iter_mut().zip(&degrees).for_each(|(x, &degree)| *x = *x * degree);
        let total = DoubleDouble::sum(&stationary);
        stationary.iter_mut().for_each(|share| *share = *share / total);

        // No chain of roundings is longer than all the nodes and arcs.
        let rounding = (walk.size() + walk.graph().arc_count()) as f64 * DoubleDouble::ROUNDING;
        let digits = Digits { rounding, most_cancellation: TIE / rounding };
        Ok(Some(PreciseWalk { inverse, degrees, stationary, digits, _memory }))
    }
}

impl PreciseWalk {
    /// N·x or Nᵀ·x
    pub(in crate::resistance) fn visits(
        &self,
        side: Side,
        x: &[DoubleDouble],
    ) -> Vec<DoubleDouble> {
        let by_degree = |x: &[DoubleDouble]| {
            Vec::from_iter(x.iter().zip(&self.degrees).map(|(&x, &degree)| x * degree))
        };
        match side {
            Side::Plain => self.inverse.times(side, &by_degree(x)),
            Side::Transposed => by_degree(&self.inverse.times(side, x)),
        }
    }

    /// By node: the hitting time to it from the ground, unless even this loses its digits. It is the
    /// commute time N_tt/π_t less the time back.
    pub(in crate::resistance) fn times_from_ground(
        &self,
        progress: &Progress,
    ) -> Result<Vec<Option<f64>>, Error> {
        let entries = self.inverse.on_arcs(progress)?;
        let back = self.inverse.times(Side::Plain, &self.degrees);
        let time = |node: usize| {
            let commute = entries.own(node).value * self.degrees[node] / self.stationary[node];
            let time = (commute - back[node]).rounded();
            self.digits.is_accurate(time, commute.rounded()).then_some(time)
        };
        Ok((0..back.len()).map(time).collect())
    }
}
