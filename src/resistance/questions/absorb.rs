//! Where walks end, with what chance and after how many steps. It needs no π and subtracts nothing.
//!
//! The ground is the targets and every node that can reach none of them. With 1_T marking a set of
//! grounded nodes:
//!
//! ```text
//! the chance of ending in T              p = Z·W·1_T
//! the mean steps of the walks that do    Z·D·p / p
//! the share of all walks that do         (1_Tᵀ·w + (Zᵀ·w)ᵀ·W·1_T) / n
//! ```

use std::sync::Arc;

use rayon::prelude::*;

use crate::linalg::{Block, Inverse, LANES, Side, sum};
use crate::progress::Progress;
use crate::resistance::engine::digits::as_chance;
use crate::resistance::engine::equilibrium::LONGEST_RETURN;
use crate::resistance::error::OutOfRange;
use crate::resistance::memory::{Memory, Sizes};
use crate::resistance::{Effort, Error, Factoriser, Job, Walk};
use crate::ties::{self, Score};

/// What becomes of the walks from each node. The vectors are by node unless they say otherwise.
#[derive(Debug)]
pub(crate) struct AbsorbMeasures {
    /// The targets' places in the list that was given, by falling share.
    pub(crate) order: Vec<usize>,
    /// By place: the part of all demand whose walk ends at that target.
    pub(crate) shares: Vec<f64>,
    /// The part whose walk meets no target.
    pub(crate) lost: f64,
    pub(crate) arrival: Vec<f64>,
    /// The mean steps of the walks that arrive. `None` where the chance of that is 0.
    pub(crate) time: Vec<Option<f64>>,
    /// For each of the first targets in the order, every node's chance of ending there.
    pub(crate) chances: Vec<Vec<f64>>,
    /// The nodes whose chance of arriving is too small for `f64`, although there is one.
    pub(crate) too_faint: usize,
}

/// The target that a node's walks most often meet first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Served {
    /// Its first node.
    pub(crate) member: usize,
    pub(crate) chance: f64,
}

/// A walk that stops at its targets, planned for elimination.
pub(crate) struct Absorber<'a> {
    factoriser: Arc<Factoriser>,
    targets: &'a [Vec<usize>],
    /// The nodes from which no walk meets a target.
    adrift: Vec<usize>,
    ground: Vec<usize>,
}

impl<'a> Absorber<'a> {
    /// `targets` are disjoint sets of nodes, listed by their smallest id.
    pub(crate) fn new(
        walk: Walk,
        targets: &'a [Vec<usize>],
        effort: Effort,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let mut ground = targets.concat();
        let adrift = walk.unable_to_reach(&ground);
        ground.extend(&adrift);
        let factoriser = Factoriser::stopping_at(walk, &ground, effort, progress)?;
        Ok(Self { factoriser, targets, adrift, ground })
    }

    pub(crate) fn is_sampled(&self) -> bool {
        self.factoriser.is_sampled()
    }

    /// Refuses to show that many targets' chances if they will not fit, with an answer of `answer_bytes`.
    pub(crate) fn admit(&self, shown: usize, answer_bytes: f64) -> Result<(), Error> {
        self.factoriser
            .admit(Job::Absorption { shown: shown.min(self.targets.len()) }, answer_bytes)
    }

    /// As [`admit`](Self::admit), for [`likeliest_targets`](Self::likeliest_targets), which takes
    /// the targets a block at a time.
    pub(crate) fn admit_in_turns(&self, answer_bytes: f64) -> Result<(), Error> {
        self.admit(LANES, answer_bytes)
    }

    /// For walks that start by `demand`, which has a mean of 1, with chances for `shown` targets.
    pub(crate) fn absorb(
        &self,
        demand: &[f64],
        shown: usize,
        progress: &Progress,
    ) -> Result<AbsorbMeasures, Error> {
        let inverse = self.factoriser.grounded_at(&self.ground).get(progress)?;
        let members = self.targets.concat();
        let arrival = self.chances(&[&members], &inverse, progress)?.remove(0);
        let time = self.times(&arrival, &inverse, progress)?;
        let (shares, lost) = self.shares(demand, &inverse, progress)?;
        let order =
            ties::order(0..shares.len(), |place| Score::against(shares[place], 0.5).falling());

        let shown: Vec<&[usize]> =
            order.iter().take(shown).map(|&it| &self.targets[it][..]).collect();
        let mut chances = Vec::with_capacity(shown.len());
        for targets in shown.chunks(LANES) {
            progress.resume("Following the walks", chances.len(), shown.len())?;
            chances.extend(self.chances(targets, &inverse, progress)?);
        }
        let rounded =
            |chances: Vec<f64>| -> Vec<f64> { chances.into_iter().map(as_chance).collect() };
        Ok(AbsorbMeasures {
            too_faint: time.iter().filter(|time| time.is_none()).count() - self.adrift.len(),
            arrival: rounded(arrival),
            chances: chances.into_iter().map(rounded).collect(),
            order,
            shares,
            lost,
            time,
        })
    }

    /// By node: its likeliest target, if it can reach one. Of targets that tie, the first is given.
    pub(crate) fn likeliest_targets(
        &self,
        progress: &Progress,
    ) -> Result<Vec<Option<Served>>, Error> {
        let inverse = self.factoriser.grounded_at(&self.ground).get(progress)?;
        let mut likeliest: Vec<Option<Served>> = vec![None; self.factoriser.walk.size()];
        let sets: Vec<&[usize]> = self.targets.iter().map(Vec::as_slice).collect();
        for (done, targets) in sets.chunks(LANES).enumerate() {
            progress.resume("Following the walks", done * LANES, sets.len())?;
            for (target, chances) in targets.iter().zip(self.chances(targets, &inverse, progress)?)
            {
                for (best, chance) in likeliest.iter_mut().zip(chances) {
                    let chance = as_chance(chance);
                    if chance > best.map_or(0.0, |it| it.chance * (1.0 + ties::TIE)) {
                        *best = Some(Served { member: target[0], chance });
                    }
                }
            }
        }
        Ok(likeliest)
    }

    /// For each of at most [`LANES`] grounded sets, every node's chance of ending in it.
    fn chances(
        &self,
        sets: &[&[usize]],
        inverse: &Inverse,
        progress: &Progress,
    ) -> Result<Vec<Vec<f64>>, Error> {
        let walk = &self.factoriser.walk;
        let mut chances: Vec<Vec<f64>> = sets.iter().map(|set| walk.weights_into(set)).collect();
        if sets.len() == 1 || self.is_sampled() {
            // An iterated block solve would be accurate only beside each target's largest chance.
            let solve = |set: &mut Vec<f64>| inverse.solve_closely(Side::Plain, set, progress);
            chances.par_iter_mut().try_for_each(solve)?;
        } else {
            let mut block = Block::zeros(self.factoriser.plan());
            for node in 0..walk.size() {
                chances.iter().zip(&mut block[node]).for_each(|(set, lane)| *lane = set[node]);
            }
            inverse.solve_block(Side::Plain, &mut block, progress)?;
            for node in 0..walk.size() {
                chances.iter_mut().zip(block[node]).for_each(|(set, lane)| set[node] = lane);
            }
        }
        for (chances, set) in chances.iter_mut().zip(sets) {
            set.iter().for_each(|&member| chances[member] = 1.0);
        }
        Ok(chances)
    }

    fn times(
        &self,
        arrival: &[f64],
        inverse: &Inverse,
        progress: &Progress,
    ) -> Result<Vec<Option<f64>>, Error> {
        let walk = &self.factoriser.walk;
        let mut steps: Vec<f64> = arrival.iter().zip(walk.degrees()).map(|(p, d)| p * d).collect();
        inverse.solve_closely(Side::Plain, &mut steps, progress)?;
        let time = |node: usize| {
            let time = (as_chance(arrival[node]) != 0.0).then(|| steps[node] / arrival[node]);
            if arrival[node].is_finite() && time.is_none_or(|time| time <= LONGEST_RETURN) {
                return Ok(time);
            }
            let (from, to) = (walk.graph().label(node).into(), "a target".into());
            Err(Error::Range(OutOfRange::Passage { from, to }))
        };
        (0..walk.size()).map(time).collect()
    }

    /// Each target's share, and the share that is lost, all from one solve.
    fn shares(
        &self,
        demand: &[f64],
        inverse: &Inverse,
        progress: &Progress,
    ) -> Result<(Vec<f64>, f64), Error> {
        let mut visits = demand.to_vec();
        inverse.solve_closely(Side::Transposed, &mut visits, progress)?;
        let inflow = self.factoriser.walk.inflow(&visits);
        let share = |set: &Vec<usize>| {
            let arriving: Vec<f64> = set.iter().map(|&it| demand[it] + inflow[it]).collect();
            as_chance(sum(&arriving) / demand.len() as f64)
        };
        Ok((self.targets.iter().map(share).collect(), share(&self.adrift)))
    }
}

/// With every node's chances for `shown` targets.
pub(in crate::resistance) fn memory(sizes: &Sizes, shown: usize) -> Memory {
    let block = if shown > 1 { LANES } else { 0 };
    Memory { temporary: sizes.vectors(shown + block), ..Memory::default() }
}
