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

/// More knots than there are probes for the slowest modes, on a ring of faint arcs.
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

type Kind = (&'static str, fn(&mut Dice) -> Arcs);

pub(crate) const KINDS: [Kind; 5] = [
    ("fast", fast),
    ("weakly joined", weakly_joined),
    ("deep pockets", deep_pockets),
    ("long cycle", long_cycle),
    ("wide weights", wide_weights),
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

pub(crate) fn estimate(case: &Case, seed: u64) -> Result<Arc<Engine>, Error> {
    let sampling = Some(Sampling { exact_core: 0, ..Sampling::new(64, seed) });
    let factoriser =
        Factoriser::new(case.walk()?, Effort { sampling, ..Effort::default() }, &Progress::new())?;
    Engine::new(&factoriser, &Progress::new()).map(Arc::new)
}

#[track_caller]
pub(crate) fn assert_solved(got: f64, want: f64) {
    assert!((got - want).abs() <= 1e-6 * want.abs(), "got {got:e}, expected {want:e}");
}
