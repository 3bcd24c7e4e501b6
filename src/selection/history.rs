//! The picks of a selection so far, each with what the group up to it proves.

use std::sync::Arc;

use super::bound::{Evidence, lower_bound};
use super::outcome::Bounded;
use super::{Pick, Request};
use crate::resistance::{Engine, Gain, Grounded, Singles};

/// If the final size of the group is not known, each prefix keeps at least this many gains for the
/// bound. Few groups that are built by hand are larger.
const OPEN_HORIZON: usize = 128;

/// It holds nothing that grows with the graph, so it can outlive the sets that it came from.
pub(super) struct History {
    pub(super) engine: Arc<Engine>,
    pub(super) singles: Singles,
    pub(super) picks: Vec<Pick>,
    evidence: Vec<Evidence>,
    /// How many gains the bound will need, if the selection is made in one go.
    pub(super) horizon: Option<usize>,
}

impl History {
    pub(super) fn new(engine: Arc<Engine>, singles: Singles) -> Self {
        Self { engine, singles, picks: Vec::new(), evidence: Vec::new(), horizon: None }
    }

    /// Records a pick, given the set that it led to and the gains there.
    pub(super) fn push(&mut self, pick: Pick, set: &Grounded, gains: &[Gain]) {
        self.picks.push(pick);
        self.evidence.push(Evidence::new(set, gains, self.gains_to_keep()));
    }

    pub(super) fn pop(&mut self) -> Option<Pick> {
        self.evidence.pop();
        self.picks.pop()
    }

    /// How many gains the newest prefix keeps. Long prefixes prove much the same as their
    /// neighbours, so ever fewer of them keep any, and memory does not grow with k².
    fn gains_to_keep(&self) -> usize {
        let length = self.picks.len();
        let spacing = (length / OPEN_HORIZON).next_power_of_two();
        if length.is_multiple_of(spacing) {
            self.horizon.unwrap_or(OPEN_HORIZON.max(2 * length))
        } else {
            0
        }
    }

    /// About the most bytes that the history of a selection in one go takes.
    pub(super) fn bytes(request: &Request, nodes: usize) -> f64 {
        let doublings = (request.k / OPEN_HORIZON).max(1).ilog2() as usize;
        let keeping = request.k.min(OPEN_HORIZON * (2 + doublings));
        16.0 * keeping as f64 * (request.k + request.excluded.len()).min(nodes) as f64
    }

    /// The first k picks as an answer to `request`, whose pins are among them.
    pub(super) fn answer(&self, request: &Request) -> Bounded {
        let picks = self.picks[..request.k].to_vec();
        let prefixes = picks.iter().map(|pick| pick.node).zip(&self.evidence);
        Bounded { bound: lower_bound(&self.engine, &self.singles, request, prefixes), picks }
    }
}
