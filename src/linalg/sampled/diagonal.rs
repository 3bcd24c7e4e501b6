//! The diagonal of Z, the inverse of the walk's matrix, from products with vectors of random signs.
//!
//! On the nodes that are not eliminated, Z = Σ_t Pᵗ·diag(1/p), where P is their transition matrix and
//! p holds the diagonal of their matrix. Term t covers the walks of t steps. The terms for 0 and 1 are
//! computed exactly, and so is the part of the slow [modes](super::modes), which are the eigenvectors
//! that P shrinks least. Only the rest is sampled, which lowers the noise and adds no bias.
//!
//! A *pilot* of two blocks of samples shows how noisy that rest is. Solving magnifies the slowest
//! modes most, so the pilot's solutions are close to them. While the noise is too large, they are added
//! to the exact part. Samples are solved to a coarse tolerance, so at the end one is solved again
//! more accurately, to check that this does not shift the mean.

use std::array::from_fn;

use super::core::Accuracy;
use super::modes::{Modes, effective_rank, orthonormalise};
use super::samples::{Purpose, Tally, add_lanes, add_products, each_block, scale_rows, signs};
use super::sweeps::step;
use super::{Probes, SampledSolver, WIDTH, most_modes};
use crate::linalg::rows::AlignedRows;
use crate::linalg::solver::Diagonal;
use crate::linalg::{ITERATED_ERROR, Side, SolveError, dot};
use crate::progress::Progress;

/// A probe takes this many steps forwards and backwards, and closed walks meet in the middle. That
/// smooths both factors of a sample. One solve sums all the longer walks.
const STEPS_EACH_WAY: usize = 3;
/// The blocks of a pilot. It is not the number of threads, since that must change no number.
pub(super) const PILOT_BLOCKS: usize = 2;
/// A node is quiet if one sample's standard deviation is within this share of its short walks' part.
/// The usual 64 samples then give it an error of at most 2.5%.
const QUIET_NODE: f64 = 0.2;
/// No more modes are deflated once this share of the nodes is quiet, if the totals are quiet too.
const QUIET_SHARE: f64 = 0.8;
/// The same for a weighted total, beside its value. 64 samples then give an error of 0.25%.
const QUIET_TOTAL: f64 = 0.02;
/// A pilot with at most this share of the allowed noise is so far from being rejected that accepting
/// it says nothing about its samples.
const CLEARLY_QUIET: f64 = 0.5;
/// Samples are first solved to this error. On most graphs the check for bias accepts it.
const FIRST_TOLERANCE: f64 = 1e-2;
/// The check for bias solves one sample again, this many times more accurately.
const CHECK_FACTOR: f64 = 30.0;
/// The bias must be within this share of the standard error, and so adds 3% to it at most.
const NEGLIGIBLE_BIAS: f64 = 0.25;
/// One sample shows the bias only roughly, so this share of the nodes may seem to exceed that.
const STRAY_SHARE: f64 = 0.01;
/// The error of a solve that only looks for modes. What it misses, the next round finds.
const SEARCH_TOLERANCE: f64 = 1e-3;

/// What one block of probes gives.
struct LongWalks<const W: usize> {
    /// By position: the sample of the walks of two steps and more.
    terms: AlignedRows<W>,
    /// On the core: √δ times the solve for the longest walks.
    solution: AlignedRows<W>,
}

/// The parts of the diagonal that are not sampled.
struct Solved {
    /// The walks of no step and of one step on the core, with all that never reach it.
    short: Vec<f64>,
    /// Those, and the longer walks of the modes.
    all: Vec<f64>,
    modes: Modes,
}

impl SampledSolver {
    /// diag Z by position, and the modes that were deflated for it.
    pub(super) fn sample_diagonal(
        &self,
        progress: &Progress,
    ) -> Result<(Diagonal, Modes), SolveError> {
        let sampling = self.layout.sampling;
        let weights = self.layout.balance.get().map_or(&[][..], |balance| &balance.sums);
        progress.begin("Looking for slow modes", 0)?;
        let mut solved = self.solved_parts(progress)?;
        let mut tolerance = FIRST_TOLERANCE;
        let (pilot, noise) = loop {
            let pilot = |block: usize| {
                self.long_walks(
                    self.probes(&solved.modes, block),
                    Accuracy::Scaled(tolerance),
                    progress,
                )
            };
            let (first, second) = rayon::join(|| pilot(0), || pilot(1));
            let (first, second) = (first?, second?);
            let mut tally = Tally::new(solved.all.len(), weights);
            tally.add(&first.terms);
            tally.add(&second.terms);
            let first_sample: Vec<f64> = first.terms.iter().map(|lanes| lanes[0]).collect();
            drop((first.terms, second.terms));

            let solutions = [first.solution, second.solution];
            let noise = noise_of(&tally, &solved);
            if noise > 1.0 && self.can_deflate(&solved.modes, &solutions) {
                self.deflate(solutions, &mut solved, progress)?;
                continue;
            }
            drop(solutions);
            let closer = tolerance / CHECK_FACTOR;
            if closer < ITERATED_ERROR
                || self.is_unbiased(first_sample, closer, &solved, &tally, progress)?
            {
                break (tally, noise);
            }
            tolerance = closer;
        };

        // A pilot that might as well have been rejected is more likely to be one of small samples, which
        // would bias the mean. So it counts among the samples only if it was clearly quiet.
        let count = sampling.samples.div_ceil(WIDTH);
        let (mut tally, blocks) = if noise <= CLEARLY_QUIET {
            (pilot, PILOT_BLOCKS..count)
        } else {
            drop(pilot);
            (Tally::new(solved.all.len(), weights), PILOT_BLOCKS..PILOT_BLOCKS + count)
        };
        progress.begin("Sampling the diagonal", blocks.len() as u64)?;
        let sample = |block: usize| {
            let probes = self.probes(&solved.modes, block);
            Ok(self.long_walks(probes, Accuracy::Scaled(tolerance), progress)?.terms)
        };
        tally.draw(blocks, &sample, progress)?;
        let entries = tally.estimates(&solved.all);
        Ok((Diagonal { entries, sum_errors: tally.errors_of_totals(&solved.all) }, solved.modes))
    }

    /// The short walks and the constant mode.
    fn solved_parts(&self, progress: &Progress) -> Result<Solved, SolveError> {
        let core = &self.core;
        // Column i of (I + P)·diag(1/p) has the entries P_ji/p_i, which are P*_ij·y_i/δ_j.
        let short_walks = |i: usize| {
            let entry = move |(j, chance): (usize, f64)| {
                (j, chance * (core.balance(i) / core.chain.outflows[j]))
            };
            core.chain
                .steps(Side::Transposed)
                .row(i)
                .map(entry)
                .chain([(i, core.pivots[i].recip())])
        };
        let modes = Modes::along(&core.roots);
        let by_constant = || {
            let constant = AlignedRows::<1>::copy_of(modes.constant().as_chunks().0);
            self.long_walks(constant, Accuracy::Uniform(ITERATED_ERROR), progress)
        };
        let (short, by_constant) =
            rayon::join(|| self.peeled.diagonal(short_walks, progress), by_constant);
        let short = short?;
        let mut all = short.clone();
        add_lanes(&mut all, &by_constant?.terms);
        Ok(Solved { short, all, modes })
    }

    /// One block of random probes on the core, without the `modes`.
    fn probes(&self, modes: &Modes, block: usize) -> Probes {
        let purpose = Purpose::Diagonal { deflated: modes.blocks().len() };
        let mut probes = signs(self.layout.sampling.seed, purpose, block, self.core.size());
        modes.take_out_of(&mut probes);
        probes
    }

    /// Whether so few modes make the noise in a pilot's `solutions` that there is space to deflate them.
    fn can_deflate(&self, modes: &Modes, [first, second]: &[Probes; 2]) -> bool {
        let left = most_modes(self.core.size()) - WIDTH * modes.blocks().len();
        left > 0 && effective_rank([first, second]) <= left as f64
    }

    /// Turns a pilot's `solutions` into more modes, and adds their part of the diagonal.
    ///
    /// The solutions lie along the slowest left singular vectors of the scaled inverse. It is the right
    /// ones that must be kept out of a probe, and one transposed solve leads from the left to the right.
    fn deflate(
        &self,
        mut solutions: [Probes; 2],
        solved: &mut Solved,
        progress: &Progress,
    ) -> Result<(), SolveError> {
        let core = &self.core;
        let into_modes = |block: &mut Probes| {
            orthonormalise(block);
            scale_rows(block, |node| core.roots[node].recip());
            core.sum_steps(Side::Transposed, block, Accuracy::Scaled(SEARCH_TOLERANCE), progress)?;
            scale_rows(block, |node| core.roots[node]);
            Ok::<_, SolveError>(())
        };
        let [first, second] = &mut solutions;
        let (first, second) = rayon::join(|| into_modes(first), || into_modes(second));
        first.and(second)?;

        let known = solved.modes.blocks().len();
        solutions.into_iter().for_each(|block| solved.modes.extend(block));
        let new = &solved.modes.blocks()[known..];
        let by_modes = |block: usize| {
            let modes = Probes::copy_of(&new[block]);
            Ok(self.long_walks(modes, Accuracy::Best(SEARCH_TOLERANCE), progress)?.terms)
        };
        for terms in each_block(new.len(), &by_modes)? {
            add_lanes(&mut solved.all, &terms);
        }
        Ok(())
    }

    /// Solves the pilot's first `sample` again to the error `closer`. Returns whether that has changed
    /// the nodes and the totals by far less than the standard errors that they will have.
    fn is_unbiased(
        &self,
        mut sample: Vec<f64>,
        closer: f64,
        solved: &Solved,
        pilot: &Tally,
        progress: &Progress,
    ) -> Result<bool, SolveError> {
        let probes = self.probes(&solved.modes, 0);
        let probe = AlignedRows::<1>::from_fn(probes.len(), |node| [probes[node][0]]);
        drop(probes);
        let again = self.long_walks(probe, Accuracy::Scaled(closer), progress)?.terms;
        sample.iter_mut().zip(&*again).for_each(|(sample, [again])| *sample -= again);
        let changes = sample;

        let share = NEGLIGIBLE_BIAS / (self.layout.sampling.samples as f64).sqrt();
        let is_small = |change: f64, deviation: f64, solved: f64| {
            change.abs() <= (share * deviation).max(ITERATED_ERROR * solved.abs())
        };
        let is_stray = |&it: &usize| !is_small(changes[it], pilot.deviation(it), solved.all[it]);
        let strays = (0..changes.len()).filter(is_stray).count();
        let is_total_small = |(weights, deviation)| {
            is_small(dot(weights, &changes), deviation, dot(weights, &solved.all))
        };
        Ok(strays as f64 <= STRAY_SHARE * changes.len() as f64
            && pilot.deviations_of_totals().all(is_total_small))
    }

    /// The walks of t ≥ 2 steps, for `probes` on the core. With z = probes/√δ, and with E and F the
    /// sparse factors, term t is (E·P^⌈t/2⌉·z)∘(Fᵀ·diag(y)·P*^⌊t/2⌋·z).
    fn long_walks<const W: usize>(
        &self,
        mut probes: AlignedRows<W>,
        accuracy: Accuracy,
        progress: &Progress,
    ) -> Result<LongWalks<W>, SolveError> {
        let core = &self.core;
        let on_core = self.layout.pivots.core();
        scale_rows(&mut probes, |node| core.roots[node].recip());
        let [mut terms, mut ahead, mut behind] = from_fn(|_| AlignedRows::zeros(on_core.end));
        ahead[on_core.clone()].copy_from_slice(&probes);
        let mut backward = probes;
        let mut stepped = AlignedRows::zeros(core.size());
        for steps in 1..=STEPS_EACH_WAY {
            progress.check()?;
            step(core.chain.steps(Side::Plain), &ahead[on_core.clone()], &mut stepped);
            ahead[on_core.clone()].copy_from_slice(&stepped);
            self.peeled.lift(Side::Plain, &mut ahead);
            if steps > 1 {
                add_products(&mut terms, 1.0, &ahead, &behind);
            }
            step(core.chain.steps(Side::Transposed), &backward, &mut stepped);
            std::mem::swap(&mut backward, &mut stepped);
            behind[on_core.clone()].copy_from_slice(&backward);
            scale_rows(&mut behind[on_core.clone()], |node| core.balance(node));
            self.peeled.lift(Side::Transposed, &mut behind);
            add_products(&mut terms, 1.0, &ahead, &behind);
        }
        drop(backward);

        step(core.chain.steps(Side::Plain), &ahead[on_core.clone()], &mut stepped);
        drop(ahead);
        let mut solution = stepped;
        core.sum_steps(Side::Plain, &mut solution, accuracy, progress)?;
        add_products(&mut terms, 1.0, &self.lifted(&solution), &behind);
        scale_rows(&mut solution, |node| core.roots[node]);
        Ok(LongWalks { terms, solution })
    }
}

/// The noise of a `pilot`, where 1 is the most that counts as quiet.
fn noise_of(pilot: &Tally, solved: &Solved) -> f64 {
    let positions = 0..solved.all.len();
    let of_node = |it: usize| pilot.deviation(it) / (QUIET_NODE * solved.short[it]);
    let mut of_nodes: Vec<f64> = positions.clone().map(of_node).collect();
    let quantile = (QUIET_SHARE * positions.len() as f64) as usize;
    let of_nodes = *of_nodes.select_nth_unstable_by(quantile, f64::total_cmp).1;

    let values: Vec<f64> = positions.map(|it| solved.all[it] + pilot.mean(it)).collect();
    let of_total = |(weights, deviation)| deviation / (QUIET_TOTAL * dot(weights, &values).abs());
    pilot.deviations_of_totals().map(of_total).fold(of_nodes, f64::max)
}
