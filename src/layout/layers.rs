//! The layout of a graph with no cycle: in layers from left to right, so that every arc points right.
//!
//! It follows Sugiyama's steps, but adds no nodes along the long arcs, so its cost follows the arcs.

use std::cmp::Ordering;

use super::geometry::{Bounds, Point};
use super::links::Links;
use super::random::Random;
use super::{PAGE_SHAPE, clutter};
use crate::graph::Graph;
use crate::progress::{Cancelled, Progress};

/// The passes over the layers, to the right and to the left in turn. Later ones gain little.
const SWEEPS: usize = 12;
/// A layer is spread over at least this share of the height of the fullest.
const LEAST_SPREAD: f64 = 0.6;
/// A graph with no more nodes and arcs together is drawn with every arc, and is worth untangling.
const UNTANGLED_SIZE: usize = 300;
/// A node that may stand in several layers takes the emptiest of the first so many.
const MOST_CHOICES: usize = 8;
/// The moves that are tried for each node, after which a small graph has settled.
const MOVES_PER_NODE: usize = 400;
/// At first a move that adds this many crossings is kept one time in three. It then falls to 0.
const FIRST_TEMPERATURE: f64 = 1.5;
/// The rows beyond those of the fullest layer, in which a node can get out of a long arc's way.
const SPARE_ROWS: usize = 2;
/// An arc that climbs this many rows is as bad as a crossing.
const ROWS_PER_CROSSING: f64 = 10.0;

/// By node: its layer, counting from 0. Every arc but a loop leads to a later layer.
pub(crate) fn layer_of(graph: &Graph) -> Vec<u32> {
    let count = graph.node_count();
    let targets =
        |node: usize| graph.arcs_from(node).map(|arc| arc.0).filter(move |&it| it != node);
    let mut arcs_in = vec![0u32; count];
    (0..count).flat_map(targets).for_each(|target| arcs_in[target] += 1);

    let mut unseen_arcs = arcs_in.clone();
    let mut order: Vec<usize> = (0..count).filter(|&node| arcs_in[node] == 0).collect();
    let mut layer_of = vec![0; count];
    for place in 0..count {
        let Some(&node) = order.get(place) else { break };
        for target in targets(node) {
            layer_of[target] = layer_of[target].max(layer_of[node] + 1);
            unseen_arcs[target] -= 1;
            if unseen_arcs[target] == 0 {
                order.push(target);
            }
        }
    }
    let mut sizes = vec![0usize; count];
    layer_of.iter().for_each(|&layer| sizes[layer as usize] += 1);
    for &node in order.iter().rev() {
        let Some(first_target) = targets(node).map(|it| layer_of[it]).min() else { continue };
        let earliest = layer_of[node];
        sizes[earliest as usize] -= 1;
        layer_of[node] = match targets(node).count().cmp(&(arcs_in[node] as usize)) {
            // The node shortens its arcs by standing on the side that has more of them.
            Ordering::Less => earliest,
            Ordering::Greater => first_target - 1,
            Ordering::Equal => {
                let choices = (earliest..first_target).take(MOST_CHOICES);
                choices.min_by_key(|&layer| sizes[layer as usize]).unwrap_or(earliest)
            }
        };
        sizes[layer_of[node] as usize] += 1;
    }
    layer_of
}

/// A position for each node. The nodes of a layer have the same x, and are at least 1 apart.
pub(super) fn lay_out(
    graph: &Graph,
    seed: u64,
    progress: &Progress,
) -> Result<Vec<Point>, Cancelled> {
    let layer_of = layer_of(graph);
    let links = Links::of(graph.node_count(), graph.arcs());
    let mut layers = vec![Vec::new(); layer_of.iter().max().map_or(0, |&it| it as usize + 1)];
    for (node, &layer) in layer_of.iter().enumerate() {
        layers[layer as usize].push(node);
    }
    let fullest = layers.iter().map(Vec::len).max().unwrap_or(0);
    let mut points: Vec<Point> = layer_of.iter().map(|&it| Point::new(it.into(), 0.0)).collect();
    for sweep in 0..SWEEPS {
        let is_rightward = sweep % 2 == 0;
        for step in 0..layers.len() {
            let layer = if is_rightward { step } else { layers.len() - 1 - step };
            let spacing = (LEAST_SPREAD * fullest as f64 / layers[layer].len() as f64).max(1.0);
            place_layer(&mut layers[layer], &links, is_rightward, spacing, &mut points);
        }
        let done = |sweeps: usize| (points.len() * sweeps / SWEEPS) as u64;
        progress.advance(done(sweep + 1) - done(sweep))?;
    }
    if graph.node_count() + graph.arc_count() <= UNTANGLED_SIZE {
        untangle(&layers, &links, fullest + SPARE_ROWS, &mut points, &mut Random::new(seed));
    }

    let size = Bounds::around(points.iter().copied()).size();
    let layer_spacing = (PAGE_SHAPE * size.y / size.x.max(1.0)).max(1.0);
    // The first node of a layer is at the top.
    Ok(points.into_iter().map(|point| Point::new(point.x * layer_spacing, -point.y)).collect())
}

/// Puts each node level with its neighbours in the layers that the sweep has passed, as nearly as
/// the `spacing` allows.
fn place_layer(
    nodes: &mut [usize],
    links: &Links,
    is_rightward: bool,
    spacing: f64,
    points: &mut [Point],
) {
    for &node in nodes.iter() {
        let mut sum = 0.0;
        let mut weight = 0.0;
        for other in links.at(node).iter().map(|link| points[link.to as usize]) {
            let span = points[node].x - other.x;
            if (span > 0.0) == is_rightward {
                sum += other.y / span.abs();
                weight += span.abs().recip();
            }
        }
        if weight > 0.0 {
            points[node].y = sum / weight;
        }
    }
    nodes.sort_by(|&a, &b| points[a].y.total_cmp(&points[b].y));

    // Pooling adjacent violators: nodes that would overlap form a run, which is centred on their
    // wishes. Each run is its length and where it would put the layer's first node.
    let mut runs: Vec<(usize, f64)> = Vec::new();
    for (place, &node) in nodes.iter().enumerate() {
        let (mut length, mut origin) = (1, points[node].y - place as f64 * spacing);
        while let Some((earlier, its_origin)) = runs.pop_if(|run| run.1 > origin) {
            origin += (its_origin - origin) * earlier as f64 / (earlier + length) as f64;
            length += earlier;
        }
        runs.push((length, origin));
    }
    let origins = runs.into_iter().flat_map(|(length, at)| std::iter::repeat_n(at, length));
    for (place, (&node, origin)) in nodes.iter().zip(origins).enumerate() {
        points[node].y = origin + place as f64 * spacing;
    }
}

/// Puts the nodes on whole `rows`, and moves them about by simulated annealing to clear the arcs.
fn untangle(
    layers: &[Vec<usize>],
    links: &Links,
    rows: usize,
    points: &mut [Point],
    random: &mut Random,
) {
    for nodes in layers {
        for (place, &node) in nodes.iter().enumerate() {
            points[node].y = ((2 * place + 1) * rows / (2 * nodes.len())) as f64;
        }
    }
    let pairs: Vec<_> = links.pairs().collect();
    // The part of the whole drawing's cost that depends on where these nodes are.
    let cost = |points: &[Point], nodes: &[usize]| {
        let own = pairs.iter().filter(|(one, other)| nodes.contains(one) || nodes.contains(other));
        let climb: f64 = own.map(|&(one, other)| (points[one].y - points[other].y).abs()).sum();
        clutter::around(points, &pairs, |it| nodes.contains(&it)) as f64 + climb / ROWS_PER_CROSSING
    };
    // The clearest drawing so far, and by how much the present one is worse.
    let mut best = points.to_vec();
    let mut excess = 0.0;
    let moves = MOVES_PER_NODE * points.len();
    for done in 0..moves {
        let node = random.below(points.len());
        let from = points[node];
        let to = Point::new(from.x, random.below(rows) as f64);
        let displaced = points.iter().position(|&point| point == to).unwrap_or(node);
        let before = cost(points, &[node, displaced]);
        points[displaced] = from;
        points[node] = to;
        let temperature = FIRST_TEMPERATURE * (1.0 - done as f64 / moves as f64).powi(2);
        let change = cost(points, &[node, displaced]) - before;
        if change > -temperature * random.fraction().ln() {
            points[displaced] = to;
            points[node] = from;
            continue;
        }
        excess += change;
        if excess < 0.0 {
            best.copy_from_slice(points);
            excess = 0.0;
        }
    }
    points.copy_from_slice(&best);
}
