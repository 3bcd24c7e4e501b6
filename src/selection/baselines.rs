//! The simple rules that greedy is measured against, and Ω(X) along any list of nodes.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::stepper::{extend, largest};
use super::{Error, Request, Step};
use crate::progress::Progress;
use crate::resistance::{Analysis, Tracking};

/// The pins, then the nodes of largest weighted out-degree.
pub(super) fn top_degree(analysis: &Analysis, request: &Request) -> Vec<usize> {
    let degrees =
        free_nodes(analysis, request).map(|node| (node, analysis.graph().out_degree(node)));
    after_pins(request, largest(degrees, request.k).into_iter().map(|(node, _)| node))
}

/// The pins, then the top of the ranking.
pub(super) fn min_res(
    analysis: &Analysis,
    request: &Request,
    progress: &Progress,
) -> Result<Vec<usize>, Error> {
    let free = request.free(analysis.graph().node_count());
    Ok(after_pins(
        request,
        analysis.ranking(progress)?.order.iter().copied().filter(|&node| free[node]),
    ))
}

/// The pins, then the start of a shuffle. Each `draw` of one seed is independent of the others, and
/// the same on every platform.
pub(super) fn random(analysis: &Analysis, request: &Request, draw: usize) -> Vec<usize> {
    let mut rng = ChaCha8Rng::seed_from_u64(request.seed);
    rng.set_stream(draw as u64);
    let mut pool: Vec<usize> = free_nodes(analysis, request).collect();
    let drawn = std::iter::from_fn(|| {
        let index = (u128::from(rng.next_u64()) * pool.len() as u128) >> 64;
        (!pool.is_empty()).then(|| pool.swap_remove(index as usize))
    });
    after_pins(request, drawn)
}

fn free_nodes(analysis: &Analysis, request: &Request) -> impl Iterator<Item = usize> {
    request
        .free(analysis.graph().node_count())
        .into_iter()
        .enumerate()
        .filter_map(|(node, free)| free.then_some(node))
}

fn after_pins(request: &Request, others: impl Iterator<Item = usize>) -> Vec<usize> {
    request.pinned.iter().copied().chain(others).take(request.k).collect()
}

/// Ω(X) and the gain as each of `nodes` joins in turn.
pub(super) fn steps_along(
    analysis: &Analysis,
    nodes: &[usize],
    progress: &Progress,
) -> Result<Vec<Step>, Error> {
    let (mut set, mut steps) = (None, Vec::with_capacity(nodes.len()));
    for &node in nodes {
        progress.resume("Measuring the group", steps.len(), nodes.len())?;
        let (larger, step) = extend(analysis, set.as_ref(), node, Tracking::Resistance, progress)?;
        set = Some(larger);
        steps.push(step);
    }
    Ok(steps)
}
