//! Lower bounds on Ω for every group that a request allows.
//!
//! Ω falls as X grows, and is supermodular. So for any nonempty S and any T,
//!
//! ```text
//! Ω(T) ≥ Ω(S ∪ T) ≥ Ω(S) − Σ_{t ∈ T∖S} gain_S(t)
//! ```
//!
//! Each prefix of a selection serves as S. The paper's guarantee follows from these same
//! inequalities, so it is never the better bound. Rounding is always taken against the bound.

use std::collections::HashSet;

use super::Request;

use crate::resistance::{Analysis, Gain, Grounded, Ranking, TIE};

/// Takes a number that was computed without cancellation to below its exact value.
const MARGIN: f64 = 1.0 - TIE / 10.0;

/// What one set S proves, whatever k, pins and exclusions are asked about later.
#[derive(Debug)]
pub(super) struct Prefix {
    floor: f64,
    /// The nodes of largest gain with a ceiling on it, largest first.
    leaders: Vec<(f64, usize)>,
    /// A ceiling on the gain of every other node.
    others: f64,
}

impl Prefix {
    /// Keeps the `count` largest of the gains at S.
    pub(super) fn new(set: &Grounded, gains: &[Gain], count: usize) -> Self {
        // Ceilings are positive, so their bits sort as they do, and faster.
        let mut all: Vec<_> =
            gains.iter().map(|gain| (!gain.ceiling().to_bits(), gain.node)).collect();
        let others = if count < all.len() {
            f64::from_bits(!all.select_nth_unstable_by_key(count, |entry| entry.0).1.0)
        } else {
            0.0
        };
        all.truncate(count);
        all.sort_unstable();
        let leaders = all.iter().map(|&(bits, node)| (f64::from_bits(!bits), node)).collect();
        Self { floor: set.resistance_floor(), leaders, others }
    }

    /// The bound on groups made of `picks` of the `free` nodes, and of pins, of which S lacks `missing`.
    fn bound(&self, missing: &HashSet<usize>, picks: usize, free: &[bool]) -> f64 {
        let total = |count: usize, counts: &dyn Fn(usize) -> bool| {
            let listed =
                self.leaders.iter().filter(|&&(_, node)| counts(node)).map(|&(ceiling, _)| ceiling);
            listed.chain(std::iter::repeat(self.others)).take(count).sum::<f64>()
        };
        self.floor
            - total(missing.len(), &|node| missing.contains(&node))
            - total(picks, &|node| free[node])
    }
}

/// The best bound for `request` from these prefixes, each given with the node that ends it.
pub(super) fn lower_bound<'a>(
    analysis: &Analysis,
    ranking: &Ranking,
    request: &Request,
    prefixes: impl Iterator<Item = (usize, &'a Prefix)>,
) -> f64 {
    let free = request.free(analysis.graph().node_count());
    let picks = request.k - request.pinned.len();
    if picks == 0 || request.k + request.excluded.len() == free.len() {
        // Only one group is allowed, so whatever it gives is the least.
        return f64::INFINITY;
    }
    if request.k == 1 {
        let allowed = ranking.resistance.iter().zip(&free).filter(|&(_, &free)| free);
        return MARGIN
            * allowed.fold(f64::INFINITY, |least, (&resistance, _)| least.min(resistance));
    }
    let mut missing = HashSet::from_iter(request.pinned.iter().copied());
    let bounds = prefixes.map(|(last, prefix)| {
        missing.remove(&last);
        prefix.bound(&missing, picks, &free)
    });
    bounds.fold(from_nodes_left_out(analysis, request, &free), f64::max)
}

/// Every node outside the group adds at least its least resistance. This bound is positive where
/// the prefixes prove nothing, and tight when the group holds nearly every node.
fn from_nodes_left_out(analysis: &Analysis, request: &Request, free: &[bool]) -> f64 {
    let least = |node: usize| analysis.least_resistance(node);
    let mut candidates: Vec<f64> = (0..free.len()).filter(|&node| free[node]).map(least).collect();
    let left_out = candidates.len() + request.pinned.len() - request.k;
    if left_out < candidates.len() {
        candidates.select_nth_unstable_by(left_out, f64::total_cmp);
    }
    let total: f64 = candidates[..left_out]
        .iter()
        .copied()
        .chain(request.excluded.iter().map(|&node| least(node)))
        .sum();
    MARGIN * total
}
