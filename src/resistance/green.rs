//! G for one ground set: products with it, and its diagonals.

use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use super::Error;
use super::memory::Reservation;
use super::walk::Walk;
use crate::linalg::{Factors, Side};
use crate::progress::Progress;

/// How many vectors are solved for at once.
pub(super) const BLOCK: usize = 16;
/// Fewer vectors than this are faster one at a time than as a block with empty lanes.
const FEWEST_IN_BLOCK: usize = 5;
/// A solve shorter than this is over before another thread could take it.
const SHARED_FLOPS: f64 = 1.5e5;

/// The grounded inverse G of the Laplacian, in the walk's internal units.
#[derive(Debug)]
pub(super) struct Green {
    pub(super) walk: Arc<Walk>,
    factors: Factors,
    diagonal: OnceLock<Vec<f64>>,
    squares: OnceLock<Vec<f64>>,
    sums: OnceLock<(Vec<f64>, Vec<f64>)>,
    hitting: OnceLock<Vec<f64>>,
    _memory: Reservation,
}

impl Green {
    pub(super) fn new(
        walk: &Arc<Walk>,
        ground: &[usize],
        progress: &Progress,
    ) -> Result<Arc<Self>, Error> {
        let cost = walk.plan.cost();
        walk.budget.allow(cost.factor_bytes + cost.work_bytes)?;
        Ok(Self::from_factors(walk, Factors::new(&walk.plan, ground, progress)?))
    }

    pub(super) fn from_factors(walk: &Arc<Walk>, factors: Factors) -> Arc<Self> {
        Arc::new(Self {
            walk: Arc::clone(walk),
            factors,
            diagonal: OnceLock::new(),
            squares: OnceLock::new(),
            sums: OnceLock::new(),
            hitting: OnceLock::new(),
            _memory: walk.budget.hold(walk.plan.cost().factor_bytes),
        })
    }

    pub(super) fn ground(&self) -> &[usize] {
        self.factors.ground()
    }

    /// The vector e_node.
    pub(super) fn unit(&self, node: usize) -> Vec<f64> {
        let mut unit = vec![0.0; self.walk.size()];
        unit[node] = 1.0;
        unit
    }

    /// G·x or Gᵀ·x
    pub(super) fn times(
        &self,
        side: Side,
        mut x: Vec<f64>,
        progress: &Progress,
    ) -> Result<Vec<f64>, Error> {
        self.solve::<1>(side, x.as_chunks_mut().0, progress)?;
        Ok(x)
    }

    /// Runs `work` for G and for Gᵀ, side by side where that pays.
    pub(super) fn both_ways<T: Send>(
        &self,
        work: impl Fn(Side) -> Result<T, Error> + Sync,
    ) -> Result<(T, T), Error> {
        if self.walk.plan.cost().solve_flops < SHARED_FLOPS {
            return Ok((work(Side::Plain)?, work(Side::Transposed)?));
        }
        let (plain, transposed) = rayon::join(|| work(Side::Plain), || work(Side::Transposed));
        Ok((plain?, transposed?))
    }

    /// G·x or Gᵀ·x for each of at most [`BLOCK`] vectors.
    pub(super) fn times_each(
        &self,
        side: Side,
        vectors: &[Vec<f64>],
        progress: &Progress,
    ) -> Result<Vec<Vec<f64>>, Error> {
        progress.check()?;
        if vectors.len() < FEWEST_IN_BLOCK {
            return vectors.par_iter().map(|x| self.times(side, x.clone(), progress)).collect();
        }
        let lanes =
            |node: usize| std::array::from_fn(|lane| vectors.get(lane).map_or(0.0, |x| x[node]));
        let mut block: Vec<[f64; BLOCK]> = (0..self.walk.size()).map(lanes).collect();
        self.solve(side, &mut block, progress)?;
        let mut results: Vec<Vec<f64>> =
            vectors.iter().map(|x| Vec::with_capacity(x.len())).collect();
        for chunk in block.chunks(128) {
            progress.check()?;
            for (lane, result) in results.iter_mut().enumerate() {
                result.extend(chunk.iter().map(|lanes| lanes[lane]));
            }
        }
        Ok(results)
    }

    /// Fails unless there is memory for [`times_each`](Self::times_each) both ways, and for `kept` more vectors.
    pub(super) fn allow_blocks(&self, kept: usize) -> Result<(), Error> {
        self.walk.budget.allow(8.0 * (self.walk.size() * (5 * BLOCK + kept)) as f64)
    }

    fn solve<const W: usize>(
        &self,
        side: Side,
        x: &mut [[f64; W]],
        progress: &Progress,
    ) -> Result<(), Error> {
        let weigh = |x: &mut [[f64; W]]| {
            x.iter_mut()
                .zip(&self.walk.mass)
                .for_each(|(lanes, mass)| *lanes = lanes.map(|lane| lane * mass));
        };
        if side == Side::Plain {
            weigh(x);
        }
        self.factors.solve(side, x, progress)?;
        if side == Side::Transposed {
            weigh(x);
        }
        Ok(())
    }

    /// G·1 and Gᵀ·1
    pub(super) fn sums(&self, progress: &Progress) -> Result<&(Vec<f64>, Vec<f64>), Error> {
        cached(&self.sums, || {
            self.both_ways(|side| self.times(side, vec![1.0; self.walk.size()], progress))
        })
    }

    /// G·π: each node's hitting time to the ground, over the volume.
    pub(super) fn hitting(&self, progress: &Progress) -> Result<&[f64], Error> {
        Ok(cached(&self.hitting, || {
            self.times(Side::Plain, self.walk.stationary.clone(), progress)
        })?)
    }

    /// diag G: each node's resistance to the ground.
    pub(super) fn diagonal(&self, progress: &Progress) -> Result<&[f64], Error> {
        let diagonal = cached(&self.diagonal, || self.weighed(self.factors.diagonal(progress)?))?;
        Ok(diagonal)
    }

    /// diag G², the derivative of diag (L − σI)⁻¹. It brings diag G with it.
    pub(super) fn squares(&self, progress: &Progress) -> Result<&[f64], Error> {
        let squares = cached(&self.squares, || {
            self.walk.budget.allow(self.walk.plan.cost().squares_bytes)?;
            let (values, slopes) = self.factors.diagonals(&self.walk.mass, progress)?;
            cached(&self.diagonal, || self.weighed(values))?;
            self.weighed(slopes)
        })?;
        Ok(squares)
    }

    /// The diagonal of a matrix times diag(mass).
    fn weighed(&self, mut diagonal: Vec<f64>) -> Result<Vec<f64>, Error> {
        diagonal.iter_mut().zip(&self.walk.mass).for_each(|(entry, mass)| *entry *= mass);
        if diagonal.iter().all(|entry| entry.is_finite()) {
            Ok(diagonal)
        } else {
            Err(Error::Range)
        }
    }
}

/// The value in `cell`, computed if there is none. A failure leaves the cell empty. The work is
/// done outside the cell, so that a thread that helps with it never waits on itself.
pub(super) fn cached<T>(
    cell: &OnceLock<T>,
    compute: impl FnOnce() -> Result<T, Error>,
) -> Result<&T, Error> {
    match cell.get() {
        Some(value) => Ok(value),
        None => compute().map(|value| cell.get_or_init(|| value)),
    }
}
