//! G, the inverse of the Laplacian without a ground set: products with vectors, and the diagonals of
//! G and of G·diag(demand)·G.

use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use super::equilibrium::{Equilibrium, LONGEST_RETURN};
use super::factoriser::LazyInverse;
use super::sampling::trace_under;
use crate::estimate::{Estimate, Estimates};
use crate::linalg::{self, Block, Inverse, Side, SolveError, dot};
use crate::progress::Progress;
use crate::resistance::error::OutOfRange;
use crate::resistance::{Error, Factoriser, Walk};

/// Fewer vectors than this are faster one at a time than as a block with empty lanes.
const FEWEST_IN_BLOCK: usize = 5;
/// A solve of fewer operations than this is over before another thread could start on it.
const SHARED_FLOPS: f64 = 1.5e5;
/// The largest row sum of G that is in range. A row adds up the round trips of up to 1e8 nodes.
const LONGEST_ROW: f64 = 1e8 * LONGEST_RETURN;

/// The grounded inverse G of the Laplacian, in steps.
#[derive(Debug)]
pub(in crate::resistance) struct Green {
    pub(in crate::resistance) equilibrium: Arc<Equilibrium>,
    inverse: LazyInverse,
    /// G·1
    row_sums: Vec<f64>,
    /// No entry of G is larger. Products of two entries are divided by it, to keep them in range.
    pub(in crate::resistance) ceiling: f64,
    diagonal: OnceLock<Diagonal>,
    squares: OnceLock<Estimates>,
    to_demand: OnceLock<Vec<f64>>,
    from_demand: OnceLock<Vec<f64>>,
    hitting: OnceLock<Vec<f64>>,
}

/// diag G, and its two sums.
#[derive(Debug)]
struct Diagonal {
    /// A sampled entry that is too small to be true has been raised to the least that it can be.
    entries: Estimates,
    /// Σ w_i·G_ii. It is summed before any entry is raised, since that would bias it.
    trace: Estimate,
    /// Σ π_i·G_ii, likewise.
    stationary_trace: Estimate,
}

/// Products of G, or of Gᵀ, with up to a block's worth of vectors.
pub(in crate::resistance) enum Products<'a> {
    Apart(Vec<Vec<f64>>),
    /// Products with Z, and what each node's entries are still to be multiplied by.
    Together(Block<'a>, Option<&'a [f64]>),
}

impl Products<'_> {
    /// One entry of the product in `lane`.
    #[inline]
    pub(in crate::resistance) fn at(&self, lane: usize, node: usize) -> f64 {
        match self {
            Self::Apart(vectors) => vectors[lane][node],
            Self::Together(block, mass) => block[node][lane] * mass.map_or(1.0, |mass| mass[node]),
        }
    }

    /// The first `count` products, each over `size` nodes.
    pub(in crate::resistance) fn into_vectors(self, count: usize, size: usize) -> Vec<Vec<f64>> {
        if let Self::Apart(vectors) = self {
            return vectors;
        }
        let mut vectors: Vec<Vec<f64>> = (0..count).map(|_| Vec::with_capacity(size)).collect();
        for node in 0..size {
            vectors.iter_mut().enumerate().for_each(|(lane, it)| it.push(self.at(lane, node)));
        }
        vectors
    }
}

impl Green {
    pub(in crate::resistance) fn new(
        equilibrium: &Arc<Equilibrium>,
        ground: &[usize],
        progress: &Progress,
    ) -> Result<Arc<Self>, Error> {
        Self::from_inverse(equilibrium, equilibrium.factoriser.grounded_at(ground), progress)
    }

    pub(in crate::resistance) fn from_inverse(
        equilibrium: &Arc<Equilibrium>,
        inverse: LazyInverse,
        progress: &Progress,
    ) -> Result<Arc<Self>, Error> {
        let mut row_sums = equilibrium.mass.clone();
        inverse.get(progress)?.solve_closely(Side::Plain, &mut row_sums, progress)?;
        if let Some(far) = row_sums.iter().position(|sum| !(0.0..=LONGEST_ROW).contains(sum)) {
            let far = equilibrium.factoriser.walk.graph().label(far);
            return Err(Error::Range(OutOfRange::RoundTrip(far.into())));
        }
        let (diagonal, squares, to_demand, from_demand, hitting) = Default::default();
        Ok(Arc::new(Self {
            equilibrium: Arc::clone(equilibrium),
            ceiling: row_sums.iter().copied().fold(1.0, f64::max),
            inverse,
            row_sums,
            diagonal,
            squares,
            to_demand,
            from_demand,
            hitting,
        }))
    }

    /// The same G, with its factors and its diagonal, under another demand.
    pub(in crate::resistance) fn under(
        &self,
        equilibrium: &Arc<Equilibrium>,
        progress: &Progress,
    ) -> Result<Arc<Self>, Error> {
        let green = Self::from_inverse(equilibrium, self.inverse.clone(), progress)?;
        let Diagonal { entries, trace, stationary_trace } = self.whole_diagonal(progress)?;
        let trace = trace_under(entries, *trace, &self.equilibrium.demand, &equilibrium.demand);
        let diagonal =
            Diagonal { entries: entries.clone(), trace, stationary_trace: *stationary_trace };
        green.diagonal.get_or_init(|| diagonal);
        Ok(green)
    }

    /// Z, of which G is Z·diag(mass).
    pub(in crate::resistance) fn factors(
        &self,
        progress: &Progress,
    ) -> Result<Arc<Inverse>, Error> {
        self.inverse.get(progress)
    }

    pub(in crate::resistance) fn ground(&self) -> &[usize] {
        self.inverse.ground()
    }

    pub(in crate::resistance) fn factoriser(&self) -> &Arc<Factoriser> {
        &self.equilibrium.factoriser
    }

    pub(in crate::resistance) fn walk(&self) -> &Walk {
        &self.factoriser().walk
    }

    pub(in crate::resistance) fn release_factors(&self) {
        self.inverse.release();
    }

    /// Factors again if the factors were dropped. Called before threads start, so that only one does it.
    pub(in crate::resistance) fn prepare(&self, progress: &Progress) -> Result<(), Error> {
        self.inverse.get(progress).map(drop)
    }

    /// G·x or Gᵀ·x
    pub(in crate::resistance) fn times(
        &self,
        side: Side,
        x: Vec<f64>,
        progress: &Progress,
    ) -> Result<Vec<f64>, Error> {
        self.solved(Inverse::solve, side, x, progress)
    }

    /// The same for an x that is nowhere negative, with even the smallest entries accurate.
    pub(in crate::resistance) fn times_closely(
        &self,
        side: Side,
        x: Vec<f64>,
        progress: &Progress,
    ) -> Result<Vec<f64>, Error> {
        self.solved(Inverse::solve_closely, side, x, progress)
    }

    fn solved(
        &self,
        solve: fn(&Inverse, Side, &mut [f64], &Progress) -> Result<(), SolveError>,
        side: Side,
        mut x: Vec<f64>,
        progress: &Progress,
    ) -> Result<Vec<f64>, Error> {
        let (inverse, mass) = (self.inverse.get(progress)?, &self.equilibrium.mass);
        let weigh = |x: &mut [f64]| x.iter_mut().zip(mass).for_each(|(x, mass)| *x *= mass);
        if side == Side::Plain {
            weigh(&mut x);
        }
        solve(&inverse, side, &mut x, progress)?;
        if side == Side::Transposed {
            weigh(&mut x);
        }
        Ok(x)
    }

    /// The column of G, or of Gᵀ, for one node.
    pub(in crate::resistance) fn column(
        &self,
        side: Side,
        node: usize,
        progress: &Progress,
    ) -> Result<Vec<f64>, Error> {
        self.times(side, self.unit_vector(node), progress)
    }

    /// The same, with even the smallest entries accurate.
    pub(in crate::resistance) fn column_closely(
        &self,
        side: Side,
        node: usize,
        progress: &Progress,
    ) -> Result<Vec<f64>, Error> {
        self.times_closely(side, self.unit_vector(node), progress)
    }

    fn unit_vector(&self, node: usize) -> Vec<f64> {
        let mut unit = vec![0.0; self.walk().size()];
        unit[node] = 1.0;
        unit
    }

    /// Runs `work` for G and for Gᵀ, side by side where that pays.
    pub(in crate::resistance) fn both_ways<T: Send>(
        &self,
        progress: &Progress,
        work: impl Fn(Side) -> Result<T, Error> + Sync,
    ) -> Result<(T, T), Error> {
        if self.factoriser().cost().solve_flops < SHARED_FLOPS {
            return Ok((work(Side::Plain)?, work(Side::Transposed)?));
        }
        self.prepare(progress)?;
        let (plain, transposed) = rayon::join(|| work(Side::Plain), || work(Side::Transposed));
        Ok((plain?, transposed?))
    }

    /// G·x or Gᵀ·x for `count` vectors, at most a block's worth. `entries` lists the nonzeros of each.
    pub(in crate::resistance) fn times_each<I: IntoIterator<Item = (usize, f64)>>(
        &self,
        side: Side,
        count: usize,
        entries: impl Fn(usize) -> I + Sync,
        progress: &Progress,
    ) -> Result<Products<'_>, Error> {
        let (inverse, mass) = (self.inverse.get(progress)?, &self.equilibrium.mass[..]);
        if count < FEWEST_IN_BLOCK {
            let product = |lane: usize| {
                let mut x = vec![0.0; mass.len()];
                entries(lane).into_iter().for_each(|(node, value)| x[node] = value);
                self.times(side, x, progress)
            };
            return (0..count)
                .into_par_iter()
                .map(product)
                .collect::<Result<_, _>>()
                .map(Products::Apart);
        }
        let mut block = Block::zeros(self.factoriser().plan());
        for lane in 0..count {
            for (node, value) in entries(lane) {
                block[node][lane] = if side == Side::Plain { value * mass[node] } else { value };
            }
        }
        inverse.solve_block(side, &mut block, progress)?;
        Ok(Products::Together(block, (side == Side::Transposed).then_some(mass)))
    }

    /// The columns of G, or of Gᵀ, for a block's worth of nodes at most.
    pub(in crate::resistance) fn columns(
        &self,
        side: Side,
        nodes: &[usize],
        progress: &Progress,
    ) -> Result<Products<'_>, Error> {
        self.times_each(side, nodes.len(), |lane| [(nodes[lane], 1.0)], progress)
    }

    /// G·1
    pub(in crate::resistance) fn row_sums(&self) -> &[f64] {
        &self.row_sums
    }

    /// G·w, with w the demand.
    pub(in crate::resistance) fn times_demand(&self, progress: &Progress) -> Result<&[f64], Error> {
        let demand = &self.equilibrium.demand;
        if demand.iter().all(|&demand| demand == 1.0) {
            return Ok(&self.row_sums);
        }
        Ok(cached(&self.to_demand, || self.times_closely(Side::Plain, demand.clone(), progress))?)
    }

    /// wᵀ·G, as a vector.
    pub(in crate::resistance) fn demand_times(&self, progress: &Progress) -> Result<&[f64], Error> {
        let demand = &self.equilibrium.demand;
        Ok(cached(&self.from_demand, || {
            self.times_closely(Side::Transposed, demand.clone(), progress)
        })?)
    }

    /// G·w or Gᵀ·w
    pub(in crate::resistance) fn with_demand(
        &self,
        side: Side,
        progress: &Progress,
    ) -> Result<&[f64], Error> {
        match side {
            Side::Plain => self.times_demand(progress),
            Side::Transposed => self.demand_times(progress),
        }
    }

    /// G·π: each node's hitting time to the ground.
    pub(in crate::resistance) fn hitting(&self, progress: &Progress) -> Result<&[f64], Error> {
        let stationary = &self.equilibrium.stationary;
        Ok(cached(&self.hitting, || self.times_closely(Side::Plain, stationary.clone(), progress))?)
    }

    /// diag G: each node's commute time with the ground.
    pub(in crate::resistance) fn diagonal(&self, progress: &Progress) -> Result<&Estimates, Error> {
        Ok(&self.whole_diagonal(progress)?.entries)
    }

    /// Σ w_i·G_ii, which is Ω of the ground in steps.
    pub(in crate::resistance) fn trace(&self, progress: &Progress) -> Result<Estimate, Error> {
        Ok(self.whole_diagonal(progress)?.trace)
    }

    /// Σ π_i·G_ii
    pub(in crate::resistance) fn stationary_trace(
        &self,
        progress: &Progress,
    ) -> Result<Estimate, Error> {
        Ok(self.whole_diagonal(progress)?.stationary_trace)
    }

    fn whole_diagonal(&self, progress: &Progress) -> Result<&Diagonal, Error> {
        cached(&self.diagonal, || {
            self.diagonal_from(self.inverse.get(progress)?.diagonal(progress)?)
        })
    }

    /// diag G from diag Z.
    fn diagonal_from(&self, of_inverse: linalg::Diagonal) -> Result<Diagonal, Error> {
        let mut entries = self.times_mass(&of_inverse.entries)?;
        // The errors are in the order of the sums in `Equilibrium::balance`.
        let sum = |place: usize, weights: &[f64]| Estimate {
            value: dot(weights, &entries),
            error: of_inverse.sum_errors.get(place).copied().unwrap_or(0.0),
        };
        let trace = sum(0, &self.equilibrium.demand);
        let stationary_trace = sum(1, &self.equilibrium.stationary);
        if self.factoriser().is_sampled() {
            entries = entries.map(|node, entry| {
                let least =
                    if entry.is_exact() { 0.0 } else { self.equilibrium.least_commute(node) };
                Estimate { value: entry.value.max(least), ..entry }
            });
        }
        Ok(Diagonal { entries, trace, stationary_trace })
    }

    /// diag (G·diag(w)·G), divided by the [`ceiling`](Self::ceiling). diag G is found along with it.
    pub(in crate::resistance) fn squares(&self, progress: &Progress) -> Result<&Estimates, Error> {
        cached(&self.squares, || {
            let Equilibrium { mass, demand, .. } = &*self.equilibrium;
            let between: Vec<f64> = mass
                .iter()
                .zip(demand)
                .map(|(mass, demand)| mass / self.ceiling * demand)
                .collect();
            let (diagonal, squares) = self.inverse.get(progress)?.diagonals(&between, progress)?;
            cached(&self.diagonal, || self.diagonal_from(diagonal))?;
            self.times_mass(&squares)
        })
    }

    /// The diagonal of a matrix times diag(mass).
    fn times_mass(&self, diagonal: &Estimates) -> Result<Estimates, Error> {
        let product = diagonal.map(|node, entry| entry * self.equilibrium.mass[node]);
        match product.iter().position(|entry| !entry.is_finite()) {
            None => Ok(product),
            Some(far) => {
                Err(Error::Range(OutOfRange::RoundTrip(self.walk().graph().label(far).into())))
            }
        }
    }
}

/// The value in `cell`, computed if there is none. A failure leaves the cell empty. The cell is not
/// locked meanwhile: a pool thread that waits may take up a job that wants it too, and would deadlock.
pub(in crate::resistance) fn cached<T>(
    cell: &OnceLock<T>,
    compute: impl FnOnce() -> Result<T, Error>,
) -> Result<&T, Error> {
    match cell.get() {
        Some(value) => Ok(value),
        None => compute().map(|value| cell.get_or_init(|| value)),
    }
}
