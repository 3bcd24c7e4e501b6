//! The nodes most like one node, by affinity.

use crate::estimate::Estimate;
use crate::progress::Progress;
use crate::resistance::engine::SOLVE_SLOWNESS;
use crate::resistance::engine::green::Green;
use crate::resistance::engine::hitting::TimesTo;
use crate::resistance::memory::{Memory, Sizes};
use crate::resistance::{Engine, Error, Measure, PairMeasures};
use crate::ties::{self, Score};

/// So many times are found pair by pair in one block of solves.
const FEW_GAPS: usize = 8;

/// Another node, seen from the one that was asked about.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NearMeasures {
    pub(crate) node: usize,
    pub(crate) affinity: Estimate,
    /// From the one that was asked about, to this.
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
        let pairs = self.pairs_from(node, &others, progress)?;
        // Of C_ij/√(C_ii·C_jj) only the diagonal is sampled, and of H(i→j) only G_jj.
        let (centred, base) = (self.centred(progress)?, self.base(progress)?);
        let doubt = |it: usize| centred.green.error(it) / centred.diagonal[it] / 2.0;
        let alike = |(other, pair): (usize, PairMeasures)| NearMeasures {
            node: other,
            affinity: Estimate {
                value: affinity[other],
                error: affinity[other].abs() * (doubt(node) + doubt(other)),
            },
            pair,
            hitting_time: Estimate { value: pair.hitting_time, error: base.error(other) },
        };
        Ok(others.into_iter().zip(pairs).map(alike).collect())
    }

    /// As [`pairs`](Self::pairs) from one node to distinct others, but from its row and column of G.
    fn pairs_from(
        &self,
        node: usize,
        others: &[usize],
        progress: &Progress,
    ) -> Result<Vec<PairMeasures>, Error> {
        let green = self.base(progress)?;
        let (column, row) = green.both_ways(progress, |side| green.line(side, node, progress))?;
        let back = times_to(&green, node, others, &column, progress)?;

        let mut there = vec![None; others.len()];
        fill_times_from(&green, node, others, |other| row[other], &mut there, progress)?;
        // On a long chain many lose digits, of which most keep them with the node as the ground.
        let (cost, gaps) =
            (self.factoriser().cost(), there.iter().filter(|it| it.is_none()).count());
        let is_sooner = SOLVE_SLOWNESS * gaps as f64 * cost.solve_flops > cost.factor_flops;
        if gaps > FEW_GAPS && is_sooner && !self.is_sampled() {
            let green = self.green(&[node], progress)?;
            fill_times_from(&green, node, others, |_| 0.0, &mut there, progress)?;
        }
        let lacking = others.iter().zip(&there).filter(|(_, time)| time.is_none());
        let lacking: Vec<_> = lacking.map(|(&other, _)| (node, other)).collect();
        let found = self.pairs(&lacking, progress)?;
        let gaps = there.iter_mut().filter(|time| time.is_none());
        gaps.zip(found).for_each(|(time, pair)| *time = Some(pair.hitting_time));

        let times = there.into_iter().flatten().zip(back);
        let pair = |(&other, (there, back))| self.pair_from_times((node, other), [there, back]);
        others.iter().zip(times).map(pair).collect()
    }
}

/// Fills the gaps in `times`, H(node→target) for each of `targets`, that the node's `row` of G can.
fn fill_times_from(
    green: &Green,
    node: usize,
    targets: &[usize],
    row: impl Fn(usize) -> f64,
    times: &mut [Option<f64>],
    progress: &Progress,
) -> Result<(), Error> {
    let (to_ground, diagonal) = (green.hitting(progress)?, green.diagonal(progress)?);
    for (&target, time) in targets.iter().zip(times).filter(|(_, time)| time.is_none()) {
        *time =
            TimesTo::new(green, to_ground, target, diagonal[target]).time_from(node, row(target));
    }
    Ok(())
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
    let sharp = |source: usize| target.time_from(source, column[source]);
    if let Some(times) = sources.iter().map(|&source| sharp(source)).collect() {
        return Ok(times);
    }
    let unsharp: Vec<usize> = sources.iter().copied().filter(|&it| sharp(it).is_none()).collect();
    if let Some(pocket) = target.pocket(unsharp, |it| column[it], &progress.silent())? {
        return Ok(sources.iter().map(|it| sharp(*it).unwrap_or_else(|| pocket[it])).collect());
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
