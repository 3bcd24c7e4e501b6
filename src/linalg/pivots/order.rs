//! Markowitz's ordering: eliminate the node of least in-degree × out-degree, until the rest is dense.

use std::cell::Cell;

use super::bitsets::Bitsets;
use super::lists::Lists;
use super::{PivotLayout, SCATTER_FLOPS};
use crate::linalg::buckets::Buckets;
use crate::linalg::dense::inverse_flops;
use crate::linalg::plan::{Allowance, Ending};
use crate::linalg::sparse::{Pattern, Permutation, Weights};
use crate::progress::{Cancelled, Progress};

/// A node joins the dense core once its pivot would touch this share of the matrix that is left.
/// From there on, dense products are faster.
const DENSE_SHARE: f64 = 0.07;
/// Up to this many nodes, a bitset for every row is faster than lists.
const FEW_NODES: usize = 4096;
/// A graph of more nodes than this starts with lists if it may be a path, where bitsets would be
/// nearly empty.
const LONG_CHAIN: usize = 1024;
/// A pivot on a path joins at most this many pairs of neighbours. Such pivots are always taken with
/// lists.
const CHAIN_PAIRS: usize = 4;
/// Narrower bitsets are not worth making for fewer nodes than this.
const NARROW_NODES: usize = 700;
/// Probing for one arc in the lists takes about as long as merging this many bits.
const BITS_PER_PROBE: usize = 4096;
/// The lists may grow to this many arcs for each arc of the input.
const LISTED_GROWTH: usize = 6;
/// However small the input is, the lists may grow to this many arcs.
const LISTED_FLOOR: usize = 1 << 22;
/// An added arc is in two lists, and perhaps in the hash set. This allows for their spare capacity.
const BYTES_PER_LISTED_ARC: f64 = 48.0;
/// The bitsets never take more bytes than this, which is enough for about 60,000 nodes.
const MOST_BITSET_BYTES: f64 = 1e9;
/// A graph that fills freely is given up as hopeless if three things hold. First, every pivot that
/// is left joins more pairs than this.
const HOPELESS_PAIRS: usize = 36;
/// Second, the rest as a dense matrix would take this many times the allowed memory.
const HOPELESS_FACTOR: f64 = 8.0;
/// Third, it would take more bytes than this, so that a larger machine would hardly help.
const HOPELESS_BYTES: f64 = 128e9;

/// A graph is *filling* once it has this many times the arcs of the input.
const FILLING_GROWTH: f64 = 1.1;
/// One in this many of the nodes that are left then ends up in the core, at the least. A graph that
/// fills and yet has a smaller core is one for the fronts.
const FILLING_CORE: usize = 8;

/// The graph of the nodes not yet eliminated, with the arcs that elimination has added.
pub(super) trait Remainder {
    /// In-degree and out-degree.
    fn degrees(&self, node: u32) -> (usize, usize);

    /// Removes a node, joins each of its sources to each of its targets, and lists both.
    fn eliminate(&mut self, node: u32, sources: &mut Vec<u32>, targets: &mut Vec<u32>);
}

/// Orders the nodes. If the `allowance` runs out, the rest is the core.
pub(in crate::linalg) fn order(
    weights: &Weights,
    allowance: Allowance,
    progress: &Progress,
) -> Result<PivotLayout, Cancelled> {
    let size = weights.size();
    progress.begin("Ordering the nodes", size as u64)?;
    let mut record = Record::default();
    let mut left: Vec<u32> = (0..size as u32).collect();
    let fits = |nodes: usize| Bitsets::bytes(nodes) <= allowance.bytes.min(MOST_BITSET_BYTES);

    // The pivots only get more expensive, so the nodes that are left cost at least this, sparse or dense.
    let is_too_slow = |pairs: usize, nodes: usize| {
        (SCATTER_FLOPS * pairs as f64 * nodes as f64).min(inverse_flops(nodes)) > allowance.flops
    };
    let may_be_chain = size > LONG_CHAIN && weights.pattern.entries() <= 2 * size;
    let is_hopeless = Cell::new(false);
    let has_given_up = Cell::new(false);
    let mut bitsets = if size <= FEW_NODES && !may_be_chain {
        Some(Bitsets::new(&weights.pattern))
    } else {
        let most_arcs = (LISTED_GROWTH * weights.pattern.entries()).max(LISTED_FLOOR);
        let most_arcs = most_arcs.min((allowance.bytes / BYTES_PER_LISTED_ARC) as usize);
        let mut lists = Lists::new(&weights.pattern);
        left = record.eliminate(&mut lists, &left, progress, |lists, (ins, outs), nodes| {
            let slower = nodes <= FEW_NODES || ins * outs * BITS_PER_PROBE > (ins + outs) * nodes;
            let is_vast = 8.0 * (nodes as f64).powi(2)
                > HOPELESS_BYTES.max(HOPELESS_FACTOR * allowance.bytes);
            is_hopeless.set(is_vast && ins * outs > HOPELESS_PAIRS && lists.fills_freely());
            let is_filling =
                lists.live_arcs() as f64 > FILLING_GROWTH * weights.pattern.entries() as f64;
            has_given_up.set(
                is_too_slow(ins * outs, nodes)
                    || (is_filling && inverse_flops(nodes / FILLING_CORE) > allowance.flops),
            );
            let on_chain = ins * outs <= CHAIN_PAIRS;
            is_hopeless.get()
                || has_given_up.get()
                || (slower && !on_chain && fits(nodes))
                || lists.arcs() + ins * outs > most_arcs
        })?;
        (fits(left.len()) && !has_given_up.get()).then(|| Bitsets::new(&lists.into_pattern(&left)))
    };
    let ending = match (is_hopeless.get(), &bitsets) {
        (true, _) => Ending::Hopeless,
        (false, None) => Ending::GaveUp,
        (false, Some(_)) => Ending::Finished,
    };
    // Most of the merging comes late, so the bitsets are narrowed whenever half their nodes have gone.
    while let Some(mut wide) = bitsets.take() {
        let names = left;
        let has_halved = |nodes: usize| nodes >= NARROW_NODES && 2 * nodes <= names.len();
        left = record.eliminate(&mut wide, &names, progress, |_, (ins, outs), nodes| {
            has_halved(nodes) || is_too_slow(ins * outs, nodes)
        })?;
        if has_halved(left.len()) {
            let places = (0..).zip(&names).filter(|(_, name)| left.binary_search(name).is_ok());
            let places: Vec<u32> = places.map(|(place, _)| place).collect();
            bitsets = Some(wide.among(&places, progress)?);
        }
    }

    Ok(PivotLayout { ending, ..record.into_layout(left, weights) })
}

/// Orders only the nodes whose pivots join at most `most_pairs` pairs of neighbours, and no more of
/// them than leave about `most_arcs` arcs. The rest is the core, in an order that keeps neighbours close in memory.
pub(in crate::linalg) fn order_cheap_nodes(
    weights: &Weights,
    most_pairs: usize,
    most_arcs: usize,
    progress: &Progress,
) -> Result<PivotLayout, Cancelled> {
    progress.begin("Ordering the nodes", 0)?;
    let (mut record, all) = (Record::default(), Vec::from_iter(0..weights.size() as u32));
    let is_expensive = |lists: &Lists, (ins, outs): (usize, usize), _| {
        ins * outs > most_pairs || lists.live_arcs() > most_arcs
    };
    let left = record.eliminate(&mut Lists::new(&weights.pattern), &all, progress, is_expensive)?;
    let left = weights.pattern.breadth_first(&left);
    Ok(record.into_layout(left, weights))
}

/// The pivots so far, each with its neighbours when it was eliminated.
#[derive(Default)]
struct Record {
    pivots: Vec<u32>,
    sources: Pattern,
    targets: Pattern,
}

impl Record {
    /// The layout with these pivots, and the nodes `left` as its core.
    fn into_layout(self, left: Vec<u32>, weights: &Weights) -> PivotLayout {
        let Self { mut pivots, mut sources, mut targets } = self;
        pivots.extend(left);
        let order = Permutation::new(pivots);
        sources.renumber(&order.position);
        targets.renumber(&order.position);
        let (lower, upper) = (sources.transposed(weights.size()), targets);
        PivotLayout {
            weights: weights.permuted(&order),
            order,
            lower,
            upper,
            ending: Ending::Finished,
        }
    }

    /// Eliminates from `graph`, whose nodes stand for `names`, until the rest is dense or `stop`
    /// says so, given the next pivot's degrees and the number of nodes left. Returns their names.
    fn eliminate<R: Remainder>(
        &mut self,
        graph: &mut R,
        names: &[u32],
        progress: &Progress,
        stop: impl Fn(&R, (usize, usize), usize) -> bool,
    ) -> Result<Vec<u32>, Cancelled> {
        let mut queue = Buckets::new(names.len(), key((u32::MAX as usize, u32::MAX as usize)));
        (0..names.len() as u32).rev().for_each(|node| queue.set(node, key(graph.degrees(node))));
        let mut is_left = vec![true; names.len()];
        let (mut sources, mut targets) = (Vec::new(), Vec::new());
        for left in (2..=names.len()).rev() {
            let Some(pivot) = queue.pop() else { break };
            let (ins, outs) = graph.degrees(pivot);
            if (ins * outs) as f64 > DENSE_SHARE * (left as f64).powi(2)
                || stop(graph, (ins, outs), left)
            {
                break;
            }
            graph.eliminate(pivot, &mut sources, &mut targets);
            for &node in sources.iter().chain(&targets) {
                queue.set(node, key(graph.degrees(node)));
            }
            is_left[pivot as usize] = false;
            self.pivots.push(names[pivot as usize]);
            self.sources.push_row(sources.iter().map(|&node| names[node as usize]));
            self.targets.push_row(targets.iter().map(|&node| names[node as usize]));
            progress.advance(1)?;
        }
        Ok(names
            .iter()
            .zip(is_left)
            .filter_map(|(&name, is_left)| is_left.then_some(name))
            .collect())
    }
}

/// The product of the degrees, to its leading six bits, as a small key that rises with it.
fn key((ins, outs): (usize, usize)) -> usize {
    let product = ins as u64 * outs as u64;
    let dropped = (product | 1).ilog2().saturating_sub(5);
    (u64::from(dropped) * 32 + (product >> dropped)) as usize
}
