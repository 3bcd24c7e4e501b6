//! Lower bounds on the objective f for every group that a request allows.
//!
//! f falls as a group grows, and a node gains less the larger the group is that it joins. So for
//! any nonempty set S and any group T,
//!
//! ```text
//! f(T) ≥ f(S ∪ T) ≥ f(S) − Σ_{t ∈ T∖S} gain_S(t)
//! ```
//!
//! The right side is least for the T with the largest gains at S, and that is then a bound on every
//! T. Each prefix of a selection serves as S. The paper proves that greedy gets a fixed fraction
//! of the best possible gain. That proof uses these same inequalities, so its bound is never tighter.
//! Every rounding error is subtracted from the bound.

use std::cmp::Ordering;
use std::collections::HashSet;

use super::Request;
use crate::linalg::sum;
use crate::resistance::{Engine, Gain, Grounded, Singles};
use crate::ties::TIE;

/// A number that was computed without cancellation is below its exact value once it is multiplied
/// by this.
const MARGIN: f64 = 1.0 - TIE / 10.0;

/// The same for a number from iterated solves. It also keeps such a bound from ever proving a group
/// optimal.
const ESTIMATED_MARGIN: f64 = 1.0 - 1e-6;

/// What one set S proves, whatever k, pins and exclusions are asked about later.
#[derive(Debug)]
pub(super) struct Evidence {
    /// f(S) is at least this.
    floor: f64,
    /// The nodes that could gain most at S, the largest first.
    leaders: Vec<Leader>,
    /// No other node gains more than this.
    ceiling_of_others: f64,
}

#[derive(Clone, Copy, Debug)]
struct Leader {
    node: usize,
    /// Its gain is at most this.
    ceiling: f64,
}

fn larger_first(a: &Leader, b: &Leader) -> Ordering {
    b.ceiling.total_cmp(&a.ceiling).then(a.node.cmp(&b.node))
}

impl Evidence {
    /// Keeps the `count` largest of the `gains` at the set S.
    pub(super) fn new(set: &Grounded, gains: &[Gain], count: usize) -> Self {
        // Whenever the list has doubled, the worse half goes. Few later nodes beat the best of those.
        let (mut leaders, mut ceiling_of_others) = (Vec::new(), f64::NEG_INFINITY);
        let keep_best = |leaders: &mut Vec<Leader>, ceiling_of_others: &mut f64| {
            if count < leaders.len() {
                *ceiling_of_others = leaders.select_nth_unstable_by(count, larger_first).1.ceiling;
                leaders.truncate(count);
            }
        };
        for &Gain { node, ceiling, .. } in gains {
            if ceiling.total_cmp(&ceiling_of_others).is_gt() {
                leaders.push(Leader { node, ceiling });
                if leaders.len() > 2 * count {
                    keep_best(&mut leaders, &mut ceiling_of_others);
                }
            }
        }
        keep_best(&mut leaders, &mut ceiling_of_others);
        leaders.shrink_to_fit();
        leaders.sort_unstable_by(larger_first);
        Self { floor: set.value_floor(), leaders, ceiling_of_others: ceiling_of_others.max(0.0) }
    }

    /// The most that `count` of the nodes that are `eligible` can gain together.
    fn most_gained(&self, count: usize, eligible: impl Fn(usize) -> bool) -> f64 {
        let listed = self.leaders.iter().filter(|leader| eligible(leader.node));
        let ceilings = listed.map(|leader| leader.ceiling);
        ceilings.chain(std::iter::repeat(self.ceiling_of_others)).take(count).sum()
    }
}

/// The best bound for `request`. Each of `prefixes` comes with the node that ends it.
pub(super) fn lower_bound<'a>(
    engine: &Engine,
    singles: &Singles,
    request: &Request,
    prefixes: impl Iterator<Item = (usize, &'a Evidence)>,
) -> f64 {
    let is_free = request.free(engine.graph().node_count());
    let free_places = request.k - request.pinned.len();
    if free_places == 0 || request.k + request.excluded.len() == is_free.len() {
        // Only one group is allowed, so whatever it gives is the least.
        return f64::INFINITY;
    }
    let margin = if engine.is_sampled() { ESTIMATED_MARGIN } else { 1.0 };
    if request.k == 1 {
        // Every group is a single node, whose value is known.
        let allowed = (0..is_free.len()).filter(|&node| is_free[node]);
        let least =
            allowed.map(|node| singles.values.at(node).lowest()).fold(f64::INFINITY, f64::min);
        return margin * MARGIN * least.max(0.0);
    }

    // An allowed group is all the pins and some free nodes. What it has beyond S is therefore the
    // pins that S lacks, and at most one free node for each free place.
    let mut pins_to_come: HashSet<usize> = request.pinned.iter().copied().collect();
    let by_prefix = prefixes.map(|(last, evidence)| {
        pins_to_come.remove(&last);
        let by_pins = evidence.most_gained(pins_to_come.len(), |node| pins_to_come.contains(&node));
        let by_free_nodes = evidence.most_gained(free_places, |node| is_free[node]);
        evidence.floor - by_pins - by_free_nodes
    });
    margin * by_prefix.fold(by_nodes_left_out(engine, request, &is_free), f64::max)
}

/// Every node outside the group adds at least its least part to f. This bound is positive where
/// the prefixes prove nothing, and tight when the group holds nearly every node.
fn by_nodes_left_out(engine: &Engine, request: &Request, is_free: &[bool]) -> f64 {
    let least_part = |node: usize| engine.least_part(request.objective, node);
    let mut parts: Vec<f64> =
        (0..is_free.len()).filter(|&it| is_free[it]).map(least_part).collect();

    // At best, the free nodes that stay outside are those that add least. The excluded always do.
    let left_out = parts.len() + request.pinned.len() - request.k;
    parts.select_nth_unstable_by(left_out, f64::total_cmp);
    parts.truncate(left_out);
    parts.extend(request.excluded.iter().map(|&node| least_part(node)));
    MARGIN * sum(&parts)
}
