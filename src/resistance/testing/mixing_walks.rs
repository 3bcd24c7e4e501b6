//! For tests of estimates: a walk that mixes fast, and walks that are slow in every way.

use std::sync::Arc;

use super::reference::{Case, Dice};
use crate::graph::{Demand, Graph};
use crate::progress::Progress;
use crate::resistance::{Effort, Engine, Error, Factoriser, Sampling};

type Arcs = Vec<(usize, usize, f64)>;

pub(crate) const SIZE: usize = 600;

/// Nine random arcs from each of these nodes to others of them, and a ring through all.
pub(crate) fn knot(
    nodes: std::ops::Range<usize>,
    dice: &mut Dice,
    mut weight: impl FnMut(&mut Dice) -> f64,
) -> Arcs {
    let mut arcs = Vec::new();
    for (node, arc) in nodes.clone().flat_map(|node| (0..10).map(move |arc| (node, arc))) {
        let place = if arc == 0 { node - nodes.start + 1 } else { dice.below(nodes.len()) };
        arcs.push((node, nodes.start + place % nodes.len(), weight(dice)));
    }
    arcs
}

fn fast(dice: &mut Dice) -> Arcs {
    knot(0..SIZE, dice, |_| 1.0)
}

/// More knots than one pilot finds modes for, on a ring of faint arcs.
fn weakly_joined(dice: &mut Dice) -> Arcs {
    let mut arcs = Vec::new();
    for start in (0..SIZE).step_by(25) {
        arcs.extend(knot(start..start + 25, dice, |_| 1.0));
        arcs.push((start, (start + 25) % SIZE, 10f64.powf(-4.0 * dice.unit())));
    }
    arcs
}

/// Cliques that hang off a knot one below the other, each easier to enter than to leave.
pub(crate) fn deep_pockets(dice: &mut Dice) -> Arcs {
    let mut arcs = knot(0..360, dice, |_| 1.0);
    for start in (360..SIZE).step_by(12) {
        let above = if (start - 360) % 48 == 0 { dice.below(360) } else { start - 1 };
        arcs.extend((0..144).map(|pair| (start + pair / 12, start + pair % 12, 1.0)));
        arcs.extend([(above, start, 1.0), (start, above, 0.2)]);
    }
    arcs
}

/// A ring on which each node leads to the next twelve, so that the walk goes round and round.
fn long_cycle(dice: &mut Dice) -> Arcs {
    (0..12 * SIZE)
        .map(|arc| (arc / 12, (arc / 12 + 1 + arc % 12) % SIZE, 0.5 + dice.unit()))
        .collect()
}

pub(crate) fn wide_weights(dice: &mut Dice) -> Arcs {
    knot(0..SIZE, dice, |dice| 10f64.powf(12.0 * dice.unit()))
}

/// Three knots on a ring of arcs so faint that K is about 1e9.
pub(crate) fn faint_clusters(dice: &mut Dice) -> Arcs {
    let mut arcs = Vec::new();
    for start in (0..SIZE).step_by(SIZE / 3) {
        arcs.extend(knot(start..start + SIZE / 3, dice, |_| 1.0));
        arcs.push((start + 7, (start + SIZE / 3) % SIZE, 1e-6 * (0.5 + dice.unit())));
    }
    arcs
}

/// Two knots with three ordinary arcs each way, which make a single slow mode.
fn two_clusters(dice: &mut Dice) -> Arcs {
    let half = SIZE / 2;
    let mut arcs = [knot(0..half, dice, |_| 1.0), knot(half..SIZE, dice, |_| 1.0)].concat();
    for _ in 0..3 {
        arcs.push((dice.below(half), half + dice.below(half), 1.0));
        arcs.push((half + dice.below(half), dice.below(half), 1.0));
    }
    arcs
}

/// Knots in threes, and those in fours, with fainter arcs at each level.
fn hierarchy(dice: &mut Dice) -> Arcs {
    let mut arcs = Vec::new();
    for start in (0..SIZE).step_by(50) {
        arcs.extend(knot(start..start + 50, dice, |_| 1.0));
    }
    for (part, whole, weight) in [(50, 150, 0.1), (150, SIZE, 1e-3)] {
        for start in (0..SIZE).step_by(part) {
            let next = start / whole * whole + (start + part) % whole;
            arcs.push((
                start + dice.below(part),
                next + dice.below(part),
                weight * (0.5 + dice.unit()),
            ));
        }
    }
    arcs
}

/// Cells along a line, with arcs both ways to some nearby ones. The walk drifts away from a point
/// near the middle, so it is held at either end, and π spans about ten powers of ten.
pub(crate) fn trajectory(dice: &mut Dice) -> Arcs {
    let height = |cell: usize| (cell as f64 - 310.0).abs() / 28.0;
    let mut arcs = Vec::new();
    for (cell, arc) in (0..SIZE).flat_map(|cell| (0..6).map(move |arc| (cell, arc))) {
        let other = cell + 1 + if arc == 0 { 0 } else { dice.below(25) };
        if other < SIZE {
            for (from, to) in [(cell, other), (other, cell)] {
                arcs.push((from, to, (height(to) - height(from)).exp() * (0.5 + dice.unit())));
            }
        }
    }
    arcs
}

type Kind = (&'static str, fn(&mut Dice) -> Arcs);

pub(crate) const KINDS: [Kind; 9] = [
    ("fast", fast),
    ("weakly joined", weakly_joined),
    ("deep pockets", deep_pockets),
    ("long cycle", long_cycle),
    ("wide weights", wide_weights),
    ("faint clusters", faint_clusters),
    ("two clusters", two_clusters),
    ("hierarchy", hierarchy),
    ("trajectory", trajectory),
];

/// Every third case teleports, and every other one has a demand.
pub(crate) fn case(kind: fn(&mut Dice) -> Arcs, seed: u64) -> Case {
    let mut dice = Dice::new(seed);
    let mut case = Case::plain(Graph::from_arcs(kind(&mut dice)));
    case.teleport = (seed % 3 == 2).then_some(0.001);
    if seed % 2 == 1 {
        case.demand = Demand::Given((0..SIZE).map(|_| dice.unit().powi(3)).collect());
    }
    case
}

/// An effort that samples, although the exact answer would be cheaper.
pub(crate) fn forced_sampling(seed: u64) -> Effort {
    let sampling = Some(Sampling { is_forced: true, ..Sampling::new(64, seed) });
    Effort { sampling, ..Effort::default() }
}

pub(crate) fn estimate(case: &Case, seed: u64) -> Result<Arc<Engine>, Error> {
    let factoriser = Factoriser::new(case.walk()?, forced_sampling(seed), &Progress::new())?;
    Engine::new(&factoriser, &Progress::new()).map(Arc::new)
}

#[track_caller]
pub(crate) fn assert_solved(got: f64, want: f64) {
    assert!((got - want).abs() <= 1e-6 * want.abs(), "got {got:e}, expected {want:e}");
}
