//! The paper's three random digraphs.
//!
//! A seed gives the same graph on every platform and in every release. So all sampling is done
//! here, from ChaCha's raw words, with only the operations that IEEE 754 rounds exactly.

use std::collections::HashSet;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::message::{Message, OptionName, Remedy};

/// With [`MOST_ARCS`], this keeps a drawn graph within about a gigabyte.
const MOST_NODES: u64 = 10_000_000;
/// An arc takes 8 bytes, and up to 16 more while it is drawn.
const MOST_ARCS: u64 = 50_000_000;

/// A way to draw arcs at random among n nodes, for [`Network::generate`](crate::Network::generate).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Model {
    /// A ring with some links rewired.
    WattsStrogatz {
        /// Each node is joined to this many of the next on the ring.
        neighbors: u64,
        /// The probability that a link moves its far end.
        rewire: f64,
        /// The probability that a link points away from its near end.
        outward: f64,
    },
    /// Every arc with the same probability.
    ErdosRenyi {
        /// The probability that an ordered pair of distinct nodes is an arc.
        probability: f64,
    },
    /// Goh, Kahng and Kim's static model, with power-law degrees in and out.
    ScaleFree {
        /// How many arcs are drawn. One that is drawn twice is kept once.
        arcs: u64,
        /// Node i is the source with weight i to the power of minus this.
        alpha_out: f64,
        /// Node i is the target with weight i to the power of minus this.
        alpha_in: f64,
    },
}

impl Model {
    /// Distinct arcs among the nodes `0..nodes`, sorted, with no loops.
    pub(crate) fn draw(self, nodes: u64, seed: u64) -> Result<Vec<(u32, u32)>, Message> {
        self.validate(nodes)?;
        let (nodes, dice) = (nodes as u32, &mut Dice::new(seed));
        let mut arcs = match self {
            Self::WattsStrogatz { neighbors, rewire, outward } => {
                watts_strogatz(nodes, neighbors as u32, rewire, outward, dice)
            }
            Self::ErdosRenyi { probability } => erdos_renyi(nodes.into(), probability, dice),
            Self::ScaleFree { arcs, alpha_out, alpha_in } => {
                scale_free(nodes, arcs, alpha_out, alpha_in, dice)
            }
        };
        arcs.sort_unstable();
        arcs.dedup();
        Ok(arcs)
    }

    fn validate(self, nodes: u64) -> Result<(), Message> {
        let require = |option: OptionName, holds: bool, range: String| {
            if holds { Ok(()) } else { Err(Message::on_option(option, format!("must be {range}"))) }
        };
        let count = |option: OptionName, value: u64, least: u64, most: u64| {
            require(
                option,
                (least..=most).contains(&value),
                format!("from {least} to {most}, not {value}"),
            )
        };
        let chance = |option: OptionName, value: f64| {
            require(option, (0.0..=1.0).contains(&value), format!("from 0 to 1, not {value}"))
        };
        let exponent = |option: OptionName, value: f64| {
            require(
                option,
                (0.0..1.0).contains(&value),
                format!("at least 0 and below 1, not {value}"),
            )
        };
        let fewest_nodes = if matches!(self, Self::WattsStrogatz { .. }) { 3 } else { 2 };
        count("nodes", nodes, fewest_nodes, MOST_NODES)?;
        let arcs = match self {
            Self::WattsStrogatz { neighbors, rewire, outward } => {
                count("neighbors", neighbors, 1, (nodes - 1) / 2)?;
                chance("rewire", rewire)?;
                chance("outward", outward)?;
                nodes * neighbors
            }
            Self::ErdosRenyi { probability } => {
                chance("probability", probability)?;
                (probability * (nodes * (nodes - 1)) as f64) as u64
            }
            Self::ScaleFree { arcs, alpha_out, alpha_in } => {
                count("arcs", arcs, 1, MOST_ARCS)?;
                exponent("alpha_out", alpha_out)?;
                exponent("alpha_in", alpha_in)?;
                arcs
            }
        };
        if arcs > MOST_ARCS {
            let facts = format!("that makes about {arcs} arcs, above the limit of {MOST_ARCS}");
            return Err(
                Message::new(facts).remedy(Remedy::other("ask for fewer nodes or a sparser graph"))
            );
        }
        Ok(())
    }
}

fn watts_strogatz(
    nodes: u32,
    neighbors: u32,
    rewire: f64,
    outward: f64,
    dice: &mut Dice,
) -> Vec<(u32, u32)> {
    let link = |a: u32, b: u32| (a.min(b), a.max(b));
    let laps = (1..=neighbors).flat_map(|lap| (0..nodes).map(move |i| (i, (i + lap) % nodes)));
    let mut links: HashSet<_, foldhash::fast::RandomState> =
        laps.clone().map(|(near, far)| link(near, far)).collect();
    let mut degree = vec![2 * neighbors; nodes as usize];
    laps.map(|(near, mut far)| {
        if dice.unit() < rewire && degree[near as usize] < nodes - 1 {
            let old = far;
            while far == near || !links.insert(link(near, far)) {
                far = dice.below(nodes);
            }
            links.remove(&link(near, old));
            degree[old as usize] -= 1;
            degree[far as usize] += 1;
        }
        if dice.unit() < outward { (near, far) } else { (far, near) }
    })
    .collect()
}

/// Jumps from one arc to the next, so that the cost follows the arcs and not the n² pairs.
fn erdos_renyi(nodes: u64, probability: f64, dice: &mut Dice) -> Vec<(u32, u32)> {
    let pairs = nodes * (nodes - 1);
    // `misses[b]` is the chance that 2^b pairs in a row have no arc.
    let misses: Vec<f64> = std::iter::successors(Some(1.0 - probability), |miss| Some(miss * miss))
        .take(pairs.ilog2() as usize + 1)
        .collect();
    let mut arcs = Vec::new();
    let mut pair = 0;
    loop {
        let (threshold, mut chance) = (dice.unit(), 1.0);
        for (bit, miss) in misses.iter().enumerate().rev() {
            if chance * miss > threshold {
                chance *= miss;
                pair += 1 << bit;
            }
        }
        if pair >= pairs {
            return arcs;
        }
        let (source, other) = (pair / (nodes - 1), pair % (nodes - 1));
        arcs.push((source as u32, (other + u64::from(other >= source)) as u32));
        pair += 1;
    }
}

fn scale_free(
    nodes: u32,
    draws: u64,
    alpha_out: f64,
    alpha_in: f64,
    dice: &mut Dice,
) -> Vec<(u32, u32)> {
    let running_sums = |alpha: f64| -> Vec<f64> {
        let add = |sum: &mut f64, i: u32| {
            *sum += 1.0 / fractional_power(i.into(), alpha);
            Some(*sum)
        };
        (1..=nodes).scan(0.0, add).collect()
    };
    let (sources, targets) = (running_sums(alpha_out), running_sums(alpha_in));
    std::iter::repeat_with(|| (dice.weighted(&sources), dice.weighted(&targets)))
        .filter(|(source, target)| source != target)
        .take(draws as usize)
        .collect()
}

/// `base` to a power in [0, 1), as a product of square roots: `powf` differs between platforms.
fn fractional_power(base: f64, mut exponent: f64) -> f64 {
    let (mut root, mut power) = (base, 1.0);
    while exponent > 0.0 && root > 1.0 {
        root = root.sqrt();
        exponent *= 2.0;
        if exponent >= 1.0 {
            exponent -= 1.0;
            power *= root;
        }
    }
    power
}

struct Dice(ChaCha8Rng);

impl Dice {
    fn new(seed: u64) -> Self {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        Self(ChaCha8Rng::from_seed(key))
    }

    /// Uniform on [0, 1).
    fn unit(&mut self) -> f64 {
        (self.0.next_u64() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// Uniform on `0..bound`, to within 2⁻³².
    fn below(&mut self, bound: u32) -> u32 {
        ((u128::from(self.0.next_u64()) * u128::from(bound)) >> 64) as u32
    }

    /// An index, with a chance in proportion to its step in `running_sums`.
    fn weighted(&mut self, running_sums: &[f64]) -> u32 {
        let (total, others) = running_sums.split_last().expect("a model has nodes");
        let mark = self.unit() * total;
        others.partition_point(|&sum| sum <= mark) as u32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ring(neighbors: u64, rewire: f64, outward: f64) -> Model {
        Model::WattsStrogatz { neighbors, rewire, outward }
    }

    #[test]
    fn rewiring_keeps_every_link_and_repeats_none() {
        assert_eq!(ring(1, 0.0, 1.0).draw(3, 0).unwrap(), [(0, 1), (1, 2), (2, 0)]);
        assert_eq!(ring(1, 0.0, 0.0).draw(3, 0).unwrap(), [(0, 2), (1, 0), (2, 1)]);
        for (nodes, neighbors) in [(50, 10), (7, 3), (8, 3)] {
            let arcs = ring(neighbors, 1.0, 0.5).draw(nodes, 1).unwrap();
            assert_eq!(arcs.len() as u64, nodes * neighbors);
            assert!(arcs.iter().all(|&(source, target)| !arcs.contains(&(target, source))));
        }
    }

    #[test]
    fn every_ordered_pair_has_the_same_chance() {
        let draw = |probability, seed| Model::ErdosRenyi { probability }.draw(4, seed).unwrap();
        assert_eq!((draw(0.0, 0).len(), draw(1.0, 0).len()), (0, 12));
        let mut seen = [[0; 4]; 4];
        for (source, target) in (0..4000).flat_map(|seed| draw(0.15, seed)) {
            seen[source as usize][target as usize] += 1;
        }
        for (source, target) in (0..16).map(|pair| (pair / 4, pair % 4)) {
            // 600 are expected, with a standard deviation of 23.
            let expected = if source == target { 0..1 } else { 510..690 };
            assert!(expected.contains(&seen[source][target]), "{seen:?}");
        }
    }

    #[test]
    fn scale_free_degrees_follow_their_exponents() {
        let model = Model::ScaleFree { arcs: 200_000, alpha_out: 0.5, alpha_in: 0.0 };
        let arcs = model.draw(100_000, 0).unwrap();
        let sources = arcs.iter().filter(|arc| arc.0 < 25_000).count() as f64;
        let targets = arcs.iter().filter(|arc| arc.1 < 25_000).count() as f64;
        assert!((sources / 200_000.0 - 0.5).abs() < 0.01);
        assert!((targets / 200_000.0 - 0.25).abs() < 0.01);
        assert!((fractional_power(1234.0, 0.3) / 1234f64.powf(0.3) - 1.0).abs() < 1e-13);
    }
}
