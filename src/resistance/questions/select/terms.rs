//! The rank-one terms that stand between a factored G and the G of a larger ground.

use std::sync::Arc;

use crate::linalg::{Cost, Side, add_combination};
use crate::resistance::Reservation;

/// Applying a term takes as long as this many operations of a factorisation, for each node.
const TERM_FLOPS: f64 = 25.0;
/// After a new factorisation, finding every node's gain again takes about as long as this many
/// solves.
const SOLVES_FOR_GAINS: f64 = 150.0;
/// At least this many terms are kept, since even the cheapest factorisation has overheads that cost
/// as much.
const FEW_TERMS: usize = 16;

/// The term a·bᵀ.
#[derive(Debug)]
pub(super) struct Term {
    pub(super) a: Vec<f64>,
    pub(super) b: Vec<f64>,
}

/// Clones share their terms.
#[derive(Clone, Debug, Default)]
pub(super) struct Terms(Vec<Arc<(Term, Reservation)>>);

/// Each term slows every later solve. This is the number of terms at which that has cost as much time
/// as the factorisation that would remove them.
pub(super) fn terms_worth_keeping(nodes: usize, cost: &Cost) -> usize {
    let afresh = cost.factor_flops + SOLVES_FOR_GAINS * cost.solve_flops;
    ((afresh / TERM_FLOPS / nodes as f64).sqrt() as usize).max(FEW_TERMS)
}

impl Terms {
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// These terms and one more, which `memory` has been reserved for.
    pub(super) fn and(&self, term: Term, memory: Reservation) -> Self {
        Self(self.0.iter().cloned().chain([Arc::new((term, memory))]).collect())
    }

    /// product −= Σ a·bᵀ·x, or the same with each term transposed. `times_x` is the dot product with x.
    pub(super) fn subtract(
        &self,
        side: Side,
        product: &mut [f64],
        times_x: impl Fn(&[f64]) -> f64,
    ) {
        let scaled = self.0.iter().map(|held| &held.0).map(|term| match side {
            Side::Plain => (-times_x(&term.b), term.a.as_slice()),
            Side::Transposed => (-times_x(&term.a), term.b.as_slice()),
        });
        add_combination(product, &scaled.collect::<Vec<_>>());
    }
}
