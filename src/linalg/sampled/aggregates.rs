//! Small sets of nodes on which every slow mode is nearly constant.
//!
//! A strong flow between two nodes is not enough to put them together: the one arc between two large
//! clusters is as strong as any other. So a few random vectors are smoothed by Gauss-Seidel sweeps
//! until mostly slow modes are left, and an arc counts for less the more they differ across it. That
//! difference is the *algebraic distance* of Ron, Safro and Brandt.

use std::array::from_fn;
use std::mem::take;

use super::WIDTH;
use super::chain::Chain;
use super::krylov::random_entries;
use super::sweeps::sweep;
use crate::linalg::Side;
use crate::linalg::rows::AlignedRows;
use crate::progress::{Cancelled, Progress};

/// Stands for the aggregate of a node with no arcs, which one sweep solves exactly.
pub(super) const NONE: u32 = u32::MAX;
/// No node joins an aggregate of this many nodes, unless it would otherwise be left alone. Larger
/// aggregates make a cycle cheaper and its correction worse.
const FULL_SIZE: u32 = 12;
/// How often each node chooses its aggregate. Later rounds move few nodes.
const ROUNDS: usize = 3;
/// A node joins no aggregate whose pull on it is below this share of the strongest pull.
const WEAK_SHARE: f64 = 0.25;
/// The sweeps that smooth the test vectors. After these a random cluster is nearly constant.
const SMOOTHING_SWEEPS: usize = 4;
/// This share of a node's mean squared distance is added to each of its distances. It keeps a faint
/// arc whose ends agree by chance from looking strong.
const DISTANCE_FLOOR: f64 = 0.25;

/// Each node's aggregate, counting from 0.
#[derive(Debug)]
pub(super) struct Aggregates {
    pub(super) of: Vec<u32>,
    pub(super) count: usize,
}

impl Aggregates {
    /// One aggregate of all the nodes that have arcs.
    pub(super) fn single(chain: &Chain) -> Self {
        Self::numbered(chain, vec![0; chain.size()])
    }

    /// Label propagation: each node in turn joins the aggregate that pulls on it most.
    pub(super) fn by_strength(chain: &Chain, progress: &Progress) -> Result<Self, Cancelled> {
        let strengths = strengths(chain, progress)?;
        let mut label: Vec<u32> = (0..chain.size() as u32).collect();
        let mut sizes = vec![1_u32; chain.size()];
        let mut pulls = vec![0.0_f64; chain.size()];
        for round in 1..=ROUNDS {
            progress.check()?;
            let mut strengths = strengths.iter();
            for node in 0..chain.size() {
                for ((other, _), &strength) in chain.neighbours(node).zip(&mut strengths) {
                    pulls[label[other] as usize] += f64::from(strength);
                }
                let own = label[node] as usize;
                let must_join = round == ROUNDS && sizes[own] == 1;
                let (mut best, mut best_pull) = (own, pulls[own]);
                let mut strongest = 0.0_f64;
                for (other, _) in chain.neighbours(node) {
                    let aggregate = label[other] as usize;
                    let pull = take(&mut pulls[aggregate]);
                    strongest = strongest.max(pull);
                    if pull > best_pull && (must_join || sizes[aggregate] < FULL_SIZE) {
                        (best, best_pull) = (aggregate, pull);
                    }
                }
                if best_pull >= WEAK_SHARE * strongest {
                    sizes[own] -= 1;
                    sizes[best] += 1;
                    label[node] = best as u32;
                }
            }
        }
        Ok(Self::numbered(chain, label))
    }

    /// Numbers the labels in the order in which they first come.
    fn numbered(chain: &Chain, mut of: Vec<u32>) -> Self {
        let mut numbers = vec![NONE; of.len()];
        let mut count = 0;
        for (node, label) in of.iter_mut().enumerate() {
            if chain.neighbours(node).next().is_none() {
                *label = NONE;
                continue;
            }
            let number = &mut numbers[*label as usize];
            if *number == NONE {
                *number = count as u32;
                count += 1;
            }
            *label = *number;
        }
        Self { of, count }
    }

    /// The nodes, aggregate by aggregate.
    pub(super) fn members(&self) -> Vec<Vec<u32>> {
        let mut members = vec![Vec::new(); self.count];
        for (node, &aggregate) in self.of.iter().enumerate() {
            if aggregate != NONE {
                members[aggregate as usize].push(node as u32);
            }
        }
        members
    }
}

/// For each node's [neighbours](Chain::neighbours) in turn, the flow over the squared algebraic
/// distance, as a share of the node's strongest.
fn strengths(chain: &Chain, progress: &Progress) -> Result<Vec<f32>, Cancelled> {
    let mut random = random_entries(0);
    let mut tests = AlignedRows::<WIDTH>::from_fn(chain.size(), |_| from_fn(|_| random()));
    for _ in 0..SMOOTHING_SWEEPS {
        progress.check()?;
        sweep(chain.steps(Side::Plain), &mut tests, None);
    }
    let mut all = Vec::with_capacity(2 * chain.arcs());
    let mut arcs: Vec<(f64, f64)> = Vec::new();
    for node in 0..chain.size() {
        let distance = |other: usize| {
            tests[node].iter().zip(&tests[other]).map(|(a, b)| (a - b) * (a - b)).sum::<f64>()
        };
        arcs.clear();
        arcs.extend(chain.neighbours(node).map(|(other, flow)| (flow, distance(other))));
        let total: f64 = arcs.iter().map(|(flow, _)| flow).sum();
        let mean: f64 = arcs.iter().map(|(flow, distance)| flow / total * distance).sum();
        let strength = |&(flow, distance): &(f64, f64)| {
            if mean > 0.0 { flow / (distance / mean + DISTANCE_FLOOR) } else { flow }
        };
        let strongest = arcs.iter().map(strength).fold(f64::MIN_POSITIVE, f64::max);
        all.extend(arcs.iter().map(|arc| (strength(arc) / strongest) as f32));
    }
    Ok(all)
}
