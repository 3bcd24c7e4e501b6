//! What holds between two nodes.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::linalg::{LANES, Side};
use crate::progress::Progress;
use crate::resistance::engine::green::Green;
use crate::resistance::engine::hitting::TimesTo;
use crate::resistance::memory::{Memory, Sizes};
use crate::resistance::{Engine, Error, Walk};

/// Each pair takes two lanes of a block.
const PAIRS_A_BLOCK: usize = LANES / 2;

/// Two nodes, both ways. The escape probabilities are `None` from a node to itself.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PairMeasures {
    pub(crate) resistance: f64,
    pub(crate) commute_time: f64,
    pub(crate) hitting_time: f64,
    pub(crate) reverse_hitting_time: f64,
    pub(crate) escape_probability: Option<f64>,
    pub(crate) reverse_escape_probability: Option<f64>,
}

impl PairMeasures {
    /// Ω(i,j) = (H(i→j) + H(j→i)) / vol
    pub(in crate::resistance) fn new(
        walk: &Walk,
        [hitting_time, reverse_hitting_time]: [f64; 2],
        [escape_probability, reverse_escape_probability]: [Option<f64>; 2],
    ) -> Result<Self, Error> {
        let commute_time = hitting_time + reverse_hitting_time;
        Ok(Self {
            resistance: walk.in_ohms(commute_time)?,
            commute_time,
            hitting_time,
            reverse_hitting_time,
            escape_probability,
            reverse_escape_probability,
        })
    }
}

impl Engine {
    /// The values for each (source, target), at two solves a pair.
    pub(crate) fn pairs(
        &self,
        pairs: &[(usize, usize)],
        progress: &Progress,
    ) -> Result<Vec<PairMeasures>, Error> {
        let mut times = self.times_from_base(pairs, progress)?;

        // What the base cannot give to full accuracy comes from grounding each of those targets.
        let mut lacking = BTreeMap::<usize, Vec<(usize, &mut Option<f64>)>>::new();
        for (&(i, j), [there, back]) in pairs.iter().zip(&mut times) {
            for (source, target, time) in [(i, j, there), (j, i, back)] {
                if time.is_none() {
                    lacking.entry(target).or_default().push((source, time));
                }
            }
        }
        for (target, sources) in lacking {
            let all = self.factoriser().times_to(target, progress)?;
            sources.into_iter().for_each(|(source, time)| *time = Some(all[source]));
        }

        let measures = |(&ends, times): (&(usize, usize), [Option<f64>; 2])| {
            self.pair_from_times(ends, times.map(Option::unwrap_or_default))
        };
        pairs.iter().zip(times).map(measures).collect()
    }

    /// The values for two nodes, from the hitting times there and back.
    pub(super) fn pair_from_times(
        &self,
        (i, j): (usize, usize),
        times: [f64; 2],
    ) -> Result<PairMeasures, Error> {
        let escape = |node| self.equilibrium.escape_probability(node, times[0] + times[1]);
        PairMeasures::new(self.walk(), times, [escape(i), escape(j)])
    }

    /// The times there and back. Each thread takes a block of pairs, as far as memory is spare.
    fn times_from_base(
        &self,
        pairs: &[(usize, usize)],
        progress: &Progress,
    ) -> Result<Vec<[Option<f64>; 2]>, Error> {
        let green = self.base(progress)?;
        let to_ground = green.hitting(progress)?;
        let blocks = pairs.len().div_ceil(PAIRS_A_BLOCK).min(rayon::current_num_threads());
        let more_blocks: Vec<_> = (1..blocks).map_while(|_| self.reserve_vectors(LANES)).collect();
        green.prepare(progress)?;
        progress.begin("Measuring pairs", pairs.len() as u64)?;
        let share =
            pairs.len().div_ceil(1 + more_blocks.len()).max(1).next_multiple_of(PAIRS_A_BLOCK);
        let shares = pairs.par_chunks(share).map(|share| {
            let mut times = Vec::with_capacity(share.len());
            for block in share.chunks(PAIRS_A_BLOCK) {
                times.extend(times_in_block(&green, to_ground, block, &progress.silent())?);
                progress.advance(block.len() as u64)?;
            }
            Ok(times)
        });
        Ok(shares.collect::<Result<Vec<_>, Error>>()?.concat())
    }
}

fn times_in_block(
    green: &Green,
    to_ground: &[f64],
    pairs: &[(usize, usize)],
    progress: &Progress,
) -> Result<Vec<[Option<f64>; 2]>, Error> {
    let targets: Vec<usize> = pairs.iter().flat_map(|&(i, j)| [j, i]).collect();
    let columns = green.columns(Side::Plain, &targets, progress)?;
    let time = |source: usize, lane: usize| {
        let column = |node: usize| columns.at(lane, node);
        let target = TimesTo::new(green, to_ground, targets[lane], column(targets[lane]));
        match target.time_from(source, column(source)) {
            Some(time) => Ok::<_, Error>(Some(time)),
            None => Ok(target.pocket(vec![source], column, progress)?.map(|times| times[&source])),
        }
    };
    let both = |(place, &(i, j)): (usize, &(usize, usize))| {
        Ok([time(i, 2 * place)?, time(j, 2 * place + 1)?])
    };
    pairs.iter().enumerate().map(both).collect()
}

/// For `count` pairs.
pub(in crate::resistance) fn memory(sizes: &Sizes, count: usize) -> Memory {
    /// For the times to a target that has to be grounded.
    const DIRECT_VECTORS: usize = 4;
    let columns = (2 * count).min(LANES);
    Memory { temporary: sizes.vectors(columns + DIRECT_VECTORS), ..Memory::default() }
}
