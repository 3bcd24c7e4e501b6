//! The memory that a selection needs.

use super::screening::KEPT_NODES;
use super::terms::terms_worth_keeping;
use crate::resistance::Objective;
use crate::resistance::memory::{Memory, Sizes};

/// The vectors over the nodes that last as long as the selection: the ranking, the tracked vectors
/// of the set and of its factored origin, and every node's gain.
const KEPT_VECTORS: usize = 18;
/// The vectors that one pick needs: the new term, its sizes, and its products with G.
const PICK_VECTORS: usize = 12;
/// A search for the optimum is given memory to go this many picks deep.
const SEARCH_DEPTH: usize = 8;
/// The vectors that the search holds at each depth: a set, its term and its candidates.
const VECTORS_PER_DEPTH: usize = 12;

/// The vectors that tightening the bound would like beside the search: its own sets and its cuts.
const BOUND_VECTORS: usize = 40;

/// For `k` picks. If it `searches` for the optimum, it would like more.
pub(in crate::resistance) fn memory(
    sizes: &Sizes,
    k: usize,
    objective: Objective,
    searches: bool,
) -> Memory {
    let needs_squares = objective == Objective::Resistance && k > 1;
    let squaring = if needs_squares { sizes.cost.squares_bytes } else { 0.0 };
    let terms = (k + 1).min(terms_worth_keeping(sizes.nodes, sizes.cost));
    let searching =
        if searches { VECTORS_PER_DEPTH * k.min(SEARCH_DEPTH) + BOUND_VECTORS } else { 0 };
    let solved = if sizes.is_sampled { KEPT_NODES } else { 0 };
    Memory {
        kept: sizes.vectors(KEPT_VECTORS + solved),
        temporary: squaring.max(sizes.vectors(PICK_VECTORS)),
        spare: sizes.vectors(2 * (terms + solved) + searching),
    }
}
