//! The stationary distribution π, from the factors for any small ground.

use std::sync::Arc;

use super::factoriser::LazyInverse;
use super::walk::with_mean_of_one;
use crate::linalg::{Balance, Inverse, Plan, Side, Weights, sum};
use crate::progress::Progress;
use crate::resistance::error::OutOfRange;
use crate::resistance::{Error, Factoriser, Walk};

/// The longest return to a node, in steps, that leaves every intermediate number all its digits.
pub(in crate::resistance) const LONGEST_RETURN: f64 = 1e290;

/// A walk that can get from anywhere to anywhere, with where it spends its time. Vectors are by node.
#[derive(Clone, Debug)]
pub(in crate::resistance) struct Equilibrium {
    pub(in crate::resistance) factoriser: Arc<Factoriser>,
    /// π
    pub(in crate::resistance) stationary: Vec<f64>,
    /// w, with a mean of 1.
    pub(in crate::resistance) demand: Vec<f64>,
    /// 1/x, where L = diag(x)·A. So G = Z·diag(mass).
    pub(in crate::resistance) mass: Vec<f64>,
}

impl Equilibrium {
    /// x solves xᵀ·A = 0. Given x on the ground, the rest of it is one transposed solve.
    pub(in crate::resistance) fn new(
        factoriser: &Arc<Factoriser>,
        grounded: &LazyInverse,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let (walk, ground, inverse) =
            (&factoriser.walk, grounded.ground(), grounded.get(progress)?);
        let on_ground = balance_on(ground, walk, &inverse, progress)?;
        let seeds = || ground.iter().copied().zip(on_ground.iter().copied());
        let mut x = excursions(seeds(), walk, &inverse, progress)?;
        seeds().for_each(|(node, own)| x[node] = own);

        let mut stationary: Vec<f64> = x.iter().zip(walk.degrees()).map(|(x, d)| x * d).collect();
        let total = sum(&stationary);
        stationary.iter_mut().for_each(|share| *share /= total);
        let mass: Vec<f64> = x.iter().map(|x| total / x).collect();
        if let Some(rare) = mass.iter().position(|mass| !(0.0..=LONGEST_RETURN).contains(mass)) {
            // If the others are beyond all measure busier than the ground, it is the rare one.
            let rare = if total.is_finite() { rare } else { ground[0] };
            return Err(Error::Range(OutOfRange::RoundTrip(walk.graph().label(rare).into())));
        }
        let demand = walk.demand().unwrap_or_else(|| with_mean_of_one(&stationary));
        Ok(Self { factoriser: Arc::clone(factoriser), stationary, demand, mass })
    }

    /// What an iteration can learn from π, and the sums over diag Z whose errors will be wanted.
    pub(in crate::resistance) fn balance(&self) -> Balance {
        let weighed = |by: &[f64]| by.iter().zip(&self.mass).map(|(by, mass)| by * mass).collect();
        let y = self.mass.iter().map(|mass| mass.recip()).collect();
        Balance { y, sums: vec![weighed(&self.demand), weighed(&self.stationary)] }
    }

    /// No round trip between this node and any other is shorter.
    pub(in crate::resistance) fn least_commute(&self, node: usize) -> f64 {
        1.0 / (self.stationary[node] * self.factoriser.walk.leaving_probability(node))
    }

    /// P_es = 1 / (π_i·C), where C is the commute time between node i and where it escapes to.
    pub(in crate::resistance) fn escape_probability(
        &self,
        node: usize,
        commute_time: f64,
    ) -> Option<f64> {
        (commute_time > 0.0).then(|| (1.0 / (self.stationary[node] * commute_time)).min(1.0))
    }
}

/// x off the ground, for walks that leave grounded nodes at these rates and end on their return.
fn excursions(
    rates: impl Iterator<Item = (usize, f64)>,
    walk: &Walk,
    inverse: &Inverse,
    progress: &Progress,
) -> Result<Vec<f64>, Error> {
    let mut leaving = vec![0.0; walk.size()];
    rates.for_each(|(node, rate)| leaving[node] = rate);
    let mut x = walk.inflow(&leaving);
    inverse.solve_closely(Side::Transposed, &mut x, progress)?;
    Ok(x)
}

/// x on the ground. The walk, watched only there, is a small chain of its own, at a solve a node.
fn balance_on(
    ground: &[usize],
    walk: &Walk,
    inverse: &Inverse,
    progress: &Progress,
) -> Result<Vec<f64>, Error> {
    if ground.len() == 1 {
        return Ok(vec![1.0]);
    }
    let mut watched = Weights::default();
    for &from in ground {
        let mut x = excursions([(from, 1.0)].into_iter(), walk, inverse, progress)?;
        x[from] = 1.0;
        let arrivals = walk.inflow_at(ground, &x).into_iter().enumerate();
        watched.push_row(arrivals.filter(|&(place, _)| ground[place] != from));
    }
    let (mut x, silent) = (vec![0.0; ground.len()], progress.silent());
    watched.row(0).for_each(|(place, weight)| x[place] = weight);
    let plan = Arc::new(Plan::new(&watched, || f64::INFINITY, &silent)?);
    Inverse::new(&plan, &[0], &silent)?.solve(Side::Transposed, &mut x, &silent)?;
    x[0] = 1.0;
    Ok(x)
}
