//! The nodes most like one node, by affinity, with the hitting times to and from each.

use crate::estimate::Estimate;
use crate::linalg::Side;
use crate::progress::Progress;
use crate::resistance::engine::SOLVE_SLOWNESS;
use crate::resistance::engine::green::Green;
use crate::resistance::engine::hitting::TimesTo;
use crate::resistance::memory::{Memory, Sizes};
use crate::resistance::{Engine, Error, Measure, PairMeasures};
use crate::ties::{self, Score};

/// Up to this many missing times are found pair by pair, which takes one block of solves.
const FEW_MISSING: usize = 8;
/// Sampling G for a new ground takes about as long as solving for this many pairs.
const PAIRS_A_SAMPLING: usize = 40;

/// Another node, seen from the one that was asked about.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NearMeasures {
    pub(crate) node: usize,
    pub(crate) affinity: Estimate,
    /// From the node that was asked about, to this one.
    pub(crate) pair: PairMeasures,
    /// The time there with its standard error. The time back is never sampled.
    pub(crate) hitting_time: Estimate,
}

impl NearMeasures {
    /// Ω between the two nodes, with the error that the time there gives it.
    pub(crate) fn resistance(&self) -> Estimate {
        let commute = Estimate { value: self.pair.commute_time, error: self.hitting_time.error };
        commute.lend_error_to(self.pair.resistance)
    }
}

impl Engine {
    /// The `count` other nodes of highest affinity with `node`. It takes four solves, for any count.
    pub(crate) fn near(
        &self,
        node: usize,
        count: usize,
        progress: &Progress,
    ) -> Result<Vec<NearMeasures>, Error> {
        let affinity = self.row(Measure::Affinity, node, progress)?;
        let others = (0..affinity.len()).filter(|&other| other != node);
        let others = ties::leaders(others, count, |it| Score::against(affinity[it], 0.5).falling());

        let green = self.base(progress)?;
        let (column, row) = green.both_ways(progress, |side| green.column(side, node, progress))?;
        let back = times_to(&green, node, &others, &column, progress)?;
        let there = self.times_from(&green, node, &others, &row, progress)?;

        // Of C_ij/√(C_ii·C_jj), only the diagonal is sampled.
        let centred = &self.centred(progress)?.diagonal;
        let relative_error = |it: usize| centred.at(it).error / centred[it] / 2.0;
        let measures = |(place, &other): (usize, &usize)| {
            let error = affinity[other].abs() * (relative_error(node) + relative_error(other));
            Ok(NearMeasures {
                node: other,
                affinity: Estimate { value: affinity[other], error },
                pair: self.pair_from_times((node, other), [there[place].value, back[place]])?,
                hitting_time: there[place],
            })
        };
        others.iter().enumerate().map(measures).collect()
    }

    /// H(node→target) for each of `targets`, given the node's `row` of the base G.
    ///
    /// The formula cancels for a target that the node reaches soon, if the ground is far from both. If
    /// many times are missing, a thin graph is factored with more digits. Otherwise the ground moves:
    /// first to the node, and then to one of those targets.
    fn times_from(
        &self,
        base: &Green,
        node: usize,
        targets: &[usize],
        row: &[f64],
        progress: &Progress,
    ) -> Result<Vec<Estimate>, Error> {
        let mut times = vec![Estimate::default(); targets.len()];
        let mut missing: Vec<usize> = (0..targets.len()).collect();
        let fill =
            |times: &mut [Estimate], missing: &mut Vec<usize>, green: &Green, row: &[f64]| {
                let to_ground = green.hitting(progress)?;
                let diagonal = green.diagonal(progress)?;
                missing.retain(|&place| {
                    let target = targets[place];
                    let formula = TimesTo::new(green, to_ground, target, diagonal[target]);
                    let time = formula.estimate_from(node, row[target], diagonal.at(target).error);
                    time.inspect(|&time| times[place] = time).is_none()
                });
                Ok::<_, Error>(())
            };
        fill(&mut times, &mut missing, base, row)?;

        let cost = self.factoriser().cost();
        let pairs_a_ground = if self.is_sampled() {
            PAIRS_A_SAMPLING
        } else {
            FEW_MISSING.max((cost.factor_flops / (SOLVE_SLOWNESS * cost.solve_flops)) as usize)
        };
        if missing.len() > pairs_a_ground
            && let Some(precise) = self.precise(node, progress)?
        {
            let found = precise.times_from_ground(progress)?;
            missing.retain(|&place| {
                let time = found[targets[place]].map(Estimate::exact);
                time.inspect(|&time| times[place] = time).is_none()
            });
        }
        let mut ground = node;
        while missing.len() > pairs_a_ground {
            let before = missing.len();
            let green = self.green(&[ground], progress)?;
            fill(
                &mut times,
                &mut missing,
                &green,
                &green.column(Side::Transposed, node, progress)?,
            )?;
            if missing.is_empty() || (ground != node && before - missing.len() < pairs_a_ground) {
                break;
            }
            ground = targets[missing[missing.len() / 2]];
        }

        let pairs: Vec<_> = missing.iter().map(|&place| (node, targets[place])).collect();
        for (place, pair) in missing.into_iter().zip(self.pairs(&pairs, progress)?) {
            times[place] = Estimate::exact(pair.hitting_time);
        }
        Ok(times)
    }
}

/// H(source→node) for each of `sources`, given the node's `column` of G.
fn times_to(
    green: &Green,
    node: usize,
    sources: &[usize],
    column: &[f64],
    progress: &Progress,
) -> Result<Vec<f64>, Error> {
    let target = TimesTo::new(green, green.hitting(progress)?, node, column[node]);
    let by_formula = |source: usize| target.time_from(source, column[source]);
    if let Some(times) = sources.iter().map(|&source| by_formula(source)).collect() {
        return Ok(times);
    }
    let missing: Vec<usize> =
        sources.iter().copied().filter(|&it| by_formula(it).is_none()).collect();
    if let Some(pocket) = target.pocket(missing, |it| column[it], &progress.silent())? {
        return Ok(sources
            .iter()
            .map(|it| by_formula(*it).unwrap_or_else(|| pocket[it]))
            .collect());
    }
    let all = green.factoriser().times_to(node, progress)?;
    Ok(sources.iter().map(|&source| all[source]).collect())
}

pub(in crate::resistance) fn memory(sizes: &Sizes) -> Memory {
    /// The centred G, the affinities, and the node's row and column of G.
    const KEPT_VECTORS: usize = 6;
    /// The times each way, and the sorting of the nodes.
    const TEMPORARY_VECTORS: usize = 10;
    Memory {
        kept: sizes.vectors(KEPT_VECTORS),
        temporary: sizes.vectors(TEMPORARY_VECTORS),
        spare: 0.0,
    }
}
