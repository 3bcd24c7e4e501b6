//! Random probes, and the mean and standard error of what they give.
//!
//! If a probe z has covariance I, then (X·z)∘(Y·z) has the mean diag (X·Yᵀ). That is Hutchinson's
//! estimator. Its variance comes from the entries off that diagonal.

use std::array::from_fn;
use std::ops::Range;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use rayon::prelude::*;

use super::{Probes, WIDTH, blocks_in_hand};
use crate::estimate::{Estimate, Estimates};
use crate::linalg::lanes::{add_scaled, dot, sum};
use crate::linalg::{ITERATED_ERROR, SolveError};
use crate::progress::Progress;

/// What the probes are for. Each purpose has its own streams of the seed.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    /// The diagonal, with this many blocks of modes deflated. Probes that have led to a mode are no
    /// longer independent of it, so they are not drawn again.
    Diagonal {
        deflated: usize,
    },
    Squares,
}

/// `count` rows of random signs. They depend only on the seed, the purpose and the block.
pub(super) fn signs(seed: u64, purpose: Purpose, block: usize, count: usize) -> Probes {
    let purpose = match purpose {
        Purpose::Squares => 0,
        Purpose::Diagonal { deflated } => 1 + deflated as u64,
    };
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    rng.set_stream(purpose << 32 | block as u64);
    Probes::from_fn(count, |_| {
        let bits = rng.next_u32();
        from_fn(|lane| if bits >> lane & 1 == 1 { 1.0 } else { -1.0 })
    })
}

/// Running sums over the samples so far, by position.
pub(super) struct Tally<'a> {
    sums: Vec<f64>,
    squares: Vec<f64>,
    /// Weights over the positions, each with the weighted total of every sample.
    totals: Vec<(&'a [f64], Vec<f64>)>,
    samples: usize,
}

impl<'a> Tally<'a> {
    /// For `size` positions. It also follows the total of the samples by each of `weights`.
    pub(super) fn new(size: usize, weights: &'a [Vec<f64>]) -> Self {
        let totals = weights.iter().map(|weights| (&weights[..], Vec::new())).collect();
        Self { sums: vec![0.0; size], squares: vec![0.0; size], totals, samples: 0 }
    }

    pub(super) fn add(&mut self, samples: &[[f64; WIDTH]]) {
        for ((sum, square), lanes) in self.sums.iter_mut().zip(&mut self.squares).zip(samples) {
            *sum += lanes.iter().sum::<f64>();
            *square += lanes.iter().map(|lane| lane * lane).sum::<f64>();
        }
        for (weights, totals) in &mut self.totals {
            let mut total = [0.0; WIDTH];
            samples.iter().zip(*weights).for_each(|(lanes, &by)| add_scaled(&mut total, by, lanes));
            totals.extend(total);
        }
        self.samples += WIDTH;
    }

    /// Adds a `sample` of each of these blocks, one block to a thread. They are added in the same
    /// order on any number of threads.
    pub(super) fn draw(
        &mut self,
        blocks: Range<usize>,
        sample: &(dyn Fn(usize) -> Result<Probes, SolveError> + Sync),
        progress: &Progress,
    ) -> Result<(), SolveError> {
        for in_hand in Vec::from_iter(blocks).chunks(blocks_in_hand()) {
            for samples in each_block(in_hand.len(), &|place| sample(in_hand[place]))? {
                self.add(&samples);
            }
            progress.advance(in_hand.len() as u64)?;
        }
        Ok(())
    }

    pub(super) fn mean(&self, position: usize) -> f64 {
        self.sums[position] / self.samples as f64
    }

    /// The standard deviation of one sample at a position.
    pub(super) fn deviation(&self, position: usize) -> f64 {
        self.deviation_of(self.sums[position], self.squares[position])
    }

    /// Each set of weights, with the standard deviation of one sample's total by them.
    pub(super) fn deviations_of_totals(&self) -> impl Iterator<Item = (&'a [f64], f64)> {
        let deviation = |totals: &[f64]| self.deviation_of(sum(totals), dot(totals, totals));
        self.totals.iter().map(move |(weights, totals)| (*weights, deviation(totals)))
    }

    fn deviation_of(&self, sum: f64, squares: f64) -> f64 {
        let samples = self.samples as f64;
        ((squares - sum * sum / samples).max(0.0) / (samples - 1.0)).sqrt()
    }

    /// The `solved` part of each entry plus the mean of its samples.
    pub(super) fn estimates(&self, solved: &[f64]) -> Estimates {
        let estimate = |(position, &solved): (usize, &f64)| Estimate {
            value: solved + self.mean(position),
            error: self.error(self.deviation(position), solved),
        };
        solved.iter().enumerate().map(estimate).collect()
    }

    /// The standard error of the total of the [`estimates`](Self::estimates), by each set of weights.
    pub(super) fn errors_of_totals(&self, solved: &[f64]) -> Vec<f64> {
        let error = |(weights, deviation)| self.error(deviation, dot(weights, solved));
        self.deviations_of_totals().map(error).collect()
    }

    /// The standard error of the mean, together with the error that solving leaves in the `solved` part.
    fn error(&self, deviation: f64, solved: f64) -> f64 {
        (deviation / (self.samples as f64).sqrt()).hypot(ITERATED_ERROR * solved)
    }
}

/// What `work` gives for each of `count` blocks, in order. The threads share them.
pub(super) fn each_block(
    count: usize,
    work: &(dyn Fn(usize) -> Result<Probes, SolveError> + Sync),
) -> Result<Vec<Probes>, SolveError> {
    (0..count).into_par_iter().map(work).collect()
}

/// Adds all the lanes of each row to its total.
pub(super) fn add_lanes<const W: usize>(totals: &mut [f64], terms: &[[f64; W]]) {
    totals.iter_mut().zip(terms).for_each(|(total, lanes)| *total += lanes.iter().sum::<f64>());
}

/// Multiplies each row by its `factor`.
pub(super) fn scale_rows<const W: usize>(x: &mut [[f64; W]], factor: impl Fn(usize) -> f64) {
    for (row, lanes) in x.iter_mut().enumerate() {
        let factor = factor(row);
        *lanes = lanes.map(|lane| lane * factor);
    }
}

/// target += factor·a∘b
pub(super) fn add_products<const W: usize>(
    target: &mut [[f64; W]],
    factor: f64,
    a: &[[f64; W]],
    b: &[[f64; W]],
) {
    let entries = target.as_flattened_mut().iter_mut().zip(a.as_flattened()).zip(b.as_flattened());
    entries.for_each(|((target, a), b)| *target += factor * a * b);
}
