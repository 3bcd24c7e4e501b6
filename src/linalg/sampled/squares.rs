//! The diagonal of Z·M·Z, from random probes. It only screens the candidates for a pick.
//!
//! With y the balance and μ = y∘mass, a probe ξ = √μ∘z gives the sample (Z·(ξ/y))∘(Zᵀ·ξ). The walks
//! that never step on the core are exact, and the modes that the diagonal deflated are deflated here too.

use std::array::from_fn;

use super::core::Accuracy;
use super::modes::Modes;
use super::samples::{Purpose, Tally, add_lanes, add_products, each_block, scale_rows, signs};
use super::{Probes, SampledSolver, WIDTH, blocks_in_hand};
use crate::estimate::Estimates;
use crate::linalg::rows::AlignedRows;
use crate::linalg::{ITERATED_ERROR, Side, SolveError};
use crate::progress::Progress;

/// The error of a sample's solves. The largest entries have errors of several percent from sampling,
/// and only those can be the best candidate.
const SAMPLE_TOLERANCE: f64 = 2e-3;

impl SampledSolver {
    /// diag (Z·diag(mass)·Z) by position, given the modes of the diagonal.
    pub(super) fn sample_squares(
        &self,
        mass: &[f64],
        core_modes: Vec<Probes>,
        progress: &Progress,
    ) -> Result<Estimates, SolveError> {
        let sampling = self.layout.sampling;
        let blocks = 0..sampling.samples.div_ceil(WIDTH);
        progress.begin("Sampling the gains", (blocks.len() + core_modes.len()) as u64)?;
        let ones = || vec![1.0; mass.len()];
        let balance = self.layout.balance.get().map_or_else(ones, |balance| balance.y.clone());
        let roots: Vec<f64> = balance.iter().zip(mass).map(|(y, mass)| (y * mass).sqrt()).collect();

        let mut modes = Modes::along(&roots);
        for mut block in core_modes {
            scale_rows(&mut block, |node| self.core.roots[node].recip());
            let mut lifted = self.lifted(&block);
            scale_rows(&mut lifted, |position| roots[position]);
            modes.extend(lifted);
        }

        let by_constant = || {
            let constant = AlignedRows::<1>::copy_of(modes.constant().as_chunks().0);
            self.far_squares(
                constant,
                &roots,
                &balance,
                Accuracy::Uniform(ITERATED_ERROR),
                progress,
            )
        };
        let (near, by_constant) = rayon::join(|| self.peeled.squares(mass, progress), by_constant);
        let mut solved = near?;
        for (own, pivot) in self.layout.pivots.core().zip(&self.core.pivots) {
            solved[own] = mass[own] / pivot / pivot;
        }
        add_lanes(&mut solved, &by_constant?);
        for in_hand in modes.blocks().chunks(blocks_in_hand()) {
            let by_modes = |block: usize| {
                let probes = Probes::copy_of(&in_hand[block]);
                self.far_squares(
                    probes,
                    &roots,
                    &balance,
                    Accuracy::Best(SAMPLE_TOLERANCE),
                    progress,
                )
            };
            for terms in each_block(in_hand.len(), &by_modes)? {
                add_lanes(&mut solved, &terms);
            }
            progress.advance(in_hand.len() as u64)?;
        }

        let sample = |block: usize| {
            let mut probes = signs(sampling.seed, Purpose::Squares, block, mass.len());
            modes.take_out_of(&mut probes);
            self.far_squares(
                probes,
                &roots,
                &balance,
                Accuracy::Uniform(SAMPLE_TOLERANCE),
                progress,
            )
        };
        let mut tally = Tally::new(mass.len(), &[]);
        tally.draw(blocks, &sample, progress)?;
        Ok(tally.estimates(&solved))
    }

    /// (Z·(ξ/y))∘(Zᵀ·ξ) for ξ = `roots`∘`probes`, less the same for the walks that take no step on the core.
    fn far_squares<const W: usize>(
        &self,
        mut probes: AlignedRows<W>,
        roots: &[f64],
        balance: &[f64],
        accuracy: Accuracy,
        progress: &Progress,
    ) -> Result<AlignedRows<W>, SolveError> {
        let on_core = self.layout.pivots.core();
        let near_and_whole = |side: Side, mut near: AlignedRows<W>| {
            let mut own = near[on_core.clone()].to_vec();
            scale_rows(&mut own, |node| self.core.pivots[node].recip());
            self.peeled.to_core(side, &mut near);
            let mut whole = AlignedRows::copy_of(&near);
            self.core.solve(side, &mut whole[on_core.clone()], accuracy, progress)?;
            self.peeled.out_of_core(side, &mut whole);
            near[on_core.clone()].fill([0.0; W]);
            self.peeled.out_of_core(side, &mut near);
            near[on_core.clone()].copy_from_slice(&own);
            Ok::<_, SolveError>((near, whole))
        };
        scale_rows(&mut probes, |position| roots[position]);
        let mut scaled = AlignedRows::copy_of(&probes);
        scale_rows(&mut scaled, |position| balance[position].recip());
        let (near_ahead, mut terms) = near_and_whole(Side::Plain, scaled)?;
        let (near_behind, behind) = near_and_whole(Side::Transposed, probes)?;
        for (ahead, behind) in terms.iter_mut().zip(&*behind) {
            *ahead = from_fn(|lane| ahead[lane] * behind[lane]);
        }
        add_products(&mut terms, -1.0, &near_ahead, &near_behind);
        Ok(terms)
    }
}
