//! H(X) as a quadratic form in the shares of the members of X.
//!
//! Let s_v be the part of the demand whose walk meets X first at v. Then for any single ground:
//!
//! ```text
//! H(X) = (w/n − s)ᵀ·G·(π − s)
//! ```
//!
//! Let c_v be half of the [least commute time](crate::resistance::engine::equilibrium::Equilibrium::least_commute)
//! of v. For any u that adds up to zero, uᵀ·G·u ≥ Σ c_v·u_v², because a step of the walk lengthens no
//! vector. So H less Σ c_v·s_v² is still convex in s, and lies above each of its tangents.

use std::sync::Arc;

use crate::linalg::{dot, sum};
use crate::progress::Progress;
use crate::resistance::engine::green::Green;
use crate::resistance::{Engine, Error};
use crate::ties::TIE;

/// A slope or a constant has up to this many terms, each with the rounding of an entry of G.
const ROUNDINGS: f64 = 4.0;

pub(crate) struct ShareForm {
    green: Arc<Green>,
    /// wᵀ·G·π/n
    mean: f64,
    /// G·π + Gᵀ·w/n
    linear: Vec<f64>,
    /// c, by node, rounded down.
    pub(crate) curvatures: Vec<f64>,
}

/// H(X) ≥ constant + Σ_{v ∈ X} (slopes_v·s_v + c_v·s_v²), for every X. Both parts are rounded down.
pub(crate) struct Tangent {
    pub(crate) constant: f64,
    pub(crate) slopes: Vec<f64>,
}

impl Engine {
    pub(crate) fn share_form(&self, progress: &Progress) -> Result<ShareForm, Error> {
        let green = self.base(progress)?;
        let size = self.walk().size() as f64;
        let to_ground = green.hitting(progress)?;
        let from_demand = green.demand_times(progress)?;
        let curvature = |node: usize| (1.0 - TIE) * self.equilibrium.least_commute(node) / 2.0;
        Ok(ShareForm {
            mean: dot(self.demand(), to_ground) / size,
            linear: to_ground.iter().zip(from_demand).map(|(to, from)| to + from / size).collect(),
            curvatures: (0..self.walk().size()).map(curvature).collect(),
            green,
        })
    }
}

impl ShareForm {
    /// The tangent at the distribution that is proportional to `shares`, none of which is negative.
    pub(crate) fn tangent(&self, shares: &[f64], progress: &Progress) -> Result<Tangent, Error> {
        let green = &self.green;
        let total = sum(shares);
        let shares: Vec<f64> = shares.iter().map(|share| share / total).collect();
        let (forward, backward) =
            green.both_ways(progress, |side| green.times(side, shares.clone(), progress))?;
        let separable: Vec<f64> =
            shares.iter().zip(&self.curvatures).map(|(share, c)| share * c).collect();

        let rounding = ROUNDINGS * green.factoriser().digits().rounding;
        let rounded_down = |added: f64, taken: f64| added - taken - rounding * (added + taken);
        let slope =
            |v: usize| rounded_down(forward[v] + backward[v], 2.0 * separable[v] + self.linear[v]);
        // The shares add up to 1 only within rounding. The rest can be put on the ground, where G is zero.
        let on_ground = rounding * self.curvatures[green.ground()[0]];
        Ok(Tangent {
            constant: rounded_down(self.mean + dot(&separable, &shares), dot(&forward, &shares))
                - on_ground,
            slopes: (0..shares.len()).map(slope).collect(),
        })
    }
}
