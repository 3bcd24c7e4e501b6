//! Changes to a graph that the user asks for: arcs cut, weight added and nodes closed.
//!
//! Nodes are named by id or by a label that only one has. Cuts come first, then additions, and
//! closures last, so that a cut and an addition on one arc set its weight.

use std::collections::BTreeMap;

use super::digraph::WeightedArc;
use super::{Graph, Network};
use crate::message::{Message, Remedy};
use crate::options::ReadOptions;

/// A note names at most this many edits, and counts the rest.
const MOST_NAMED: usize = 6;

/// A graph after its edits.
pub(super) struct Edited {
    pub(super) graph: Graph,
    /// The ids of the closed nodes, in id order.
    pub(super) closed: Vec<String>,
}

/// `graph` with the edits in `options`. With `both_ways`, what is done to an arc is done to its
/// reverse too.
pub(super) fn apply(
    options: &ReadOptions,
    graph: &Graph,
    both_ways: bool,
) -> Result<Edited, Message> {
    let ways = |(source, target): (usize, usize)| {
        let back = (both_ways && source != target).then_some((target, source));
        std::iter::once((source, target)).chain(back)
    };
    // The new weight of each arc that changes, 0 for none.
    let mut changed = BTreeMap::new();
    for (from, to) in &options.cut {
        let arc = existing_arc(graph, from, to).map_err(|it| it.about("cut"))?;
        changed.extend(ways(arc).map(|arc| (arc, 0.0)));
    }
    for (from, to, weight) in &options.add {
        for arc in ways(ends(graph, from, to).map_err(|it| it.about("add"))?) {
            *changed.entry(arc).or_insert(graph.weight(arc.0, arc.1).unwrap_or(0.0)) += weight;
        }
    }
    let mut is_closed = vec![false; graph.node_count()];
    for name in &options.close {
        is_closed[graph.find(name).map_err(|it| it.about("close"))?] = true;
    }

    let kept = graph.arcs().filter(|arc| !changed.contains_key(&(arc.0, arc.1)));
    let new = changed.iter().map(|(&(source, target), &weight)| (source, target, weight));
    let arcs = kept.chain(new.filter(|arc| arc.2 > 0.0));
    let mut arcs: Vec<WeightedArc> = arcs.map(|arc| (arc.0 as u32, arc.1 as u32, arc.2)).collect();
    // Two sorted runs, which the stable sort merges in one pass.
    arcs.sort_by_key(|arc| (arc.0, arc.1));
    let (closed, open): (Vec<u32>, Vec<u32>) =
        (0..graph.node_count() as u32).partition(|&node| is_closed[node as usize]);
    let edited = graph.restricted(&open, arcs);
    if !edited.volume().is_finite() {
        let facts = "the weights would add up to more than the range of 64-bit numbers";
        return Err(Message::new(facts).about("add"));
    }
    let closed = closed.iter().map(|&node| graph.id(node as usize).into()).collect();
    Ok(Edited { graph: edited, closed })
}

impl Network {
    /// Its options, with the `further` edits made after its own.
    pub(crate) fn options_with_edits(&self, further: &ReadOptions) -> ReadOptions {
        let input = self.unedited();
        let mut options = self.read_options();
        for (from, to) in &further.cut {
            let arc = ends(input, from, to).ok();
            let is_this = |a: &str, b: &str| {
                ends(input, a, b).ok() == arc
                    || (self.is_undirected() && ends(input, b, a).ok() == arc)
            };
            // Cuts apply before additions, so weight that was added to the arc is taken back instead.
            let taken_back = options.add.extract_if(.., |(a, b, _)| is_this(a, b)).count();
            let is_cut_already = options.cut.iter().any(|(a, b)| is_this(a, b));
            if !is_cut_already && (taken_back == 0 || existing_arc(input, from, to).is_ok()) {
                options.cut.push((from.clone(), to.clone()));
            }
        }
        options.add.extend_from_slice(&further.add);
        options.close.extend_from_slice(&further.close);
        options
    }
}

fn ends(graph: &Graph, from: &str, to: &str) -> Result<(usize, usize), Message> {
    Ok((graph.find(from)?, graph.find(to)?))
}

fn existing_arc(graph: &Graph, from: &str, to: &str) -> Result<(usize, usize), Message> {
    let (source, target) = ends(graph, from, to)?;
    if graph.weight(source, target).is_some() {
        return Ok((source, target));
    }
    let facts = format!("there is no arc from {from:?} to {to:?}");
    if graph.weight(target, source).is_none() {
        return Err(Message::new(facts));
    }
    Err(Message::new(format!("{facts}, though there is one the other way"))
        .remedy(Remedy::other("name its source first")))
}

/// Takes out of `options` each edit that came from a selection and names a node or an arc that
/// `graph` no longer has. Returns a note on those, if there are any.
pub(super) fn drop_outdated(
    options: &mut ReadOptions,
    graph: &Graph,
    both_ways: bool,
) -> Option<Message> {
    let mut dropped = ReadOptions::new();
    if options.is_carried("cut") {
        let is_gone = |(from, to): &mut (String, String)| existing_arc(graph, from, to).is_err();
        dropped.cut = options.cut.extract_if(.., is_gone).collect();
    }
    if options.is_carried("add") {
        let is_gone = |(from, to, _): &mut (String, String, f64)| ends(graph, from, to).is_err();
        dropped.add = options.add.extract_if(.., is_gone).collect();
    }
    if options.is_carried("close") {
        dropped.close = options.close.extract_if(.., |name| graph.find(name).is_err()).collect();
    }
    dropped.has_edits().then(|| {
        let edits = in_words(&dropped, both_ways);
        Message::new(format!("Dropped the selection's edits that no longer apply: {edits}."))
    })
}

/// Says what the edits in `options` do.
pub(super) fn in_words(options: &ReadOptions, both_ways: bool) -> String {
    let link = |a: &str, b: &str| {
        if both_ways { format!("between {a:?} and {b:?}") } else { format!("from {a:?} to {b:?}") }
    };
    let cuts = options.cut.iter().map(|(a, b)| format!("cut the link {}", link(a, b)));
    let additions =
        options.add.iter().map(|(a, b, weight)| format!("added weight {weight} {}", link(a, b)));
    let closures = options.close.iter().map(|node| format!("closed {node:?}"));
    let mut all = cuts.chain(additions).chain(closures);
    let named = all.by_ref().take(MOST_NAMED).collect::<Vec<_>>().join("; ");
    match all.count() {
        0 => named,
        more => format!("{named}; and {more} more"),
    }
}
