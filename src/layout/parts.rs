//! The layout of a graph with cycles: each connected part on its own, and then all side by side.

use std::f64::consts::PI;

use super::geometry::{Bounds, Point};
use super::links::Links;
use super::random::Random;
use super::{PAGE_SHAPE, forces, stress};
use crate::graph::Graph;
use crate::progress::{Cancelled, Progress};

/// A part with no more nodes than this is laid out as a diagram, whose every link can be followed.
const DIAGRAM_NODES: usize = 40;
/// The layouts that are tried of a graph that is one diagram.
const DIAGRAM_TRIES: usize = 16;
/// The turns of a part that are tried, over half a circle.
const TURNS: u32 = 36;
/// The space between two parts, in node spacings.
const GAP: f64 = 1.0;

/// A position for each node. Nodes are about 1 apart.
pub(super) fn lay_out(
    graph: &Graph,
    seed: u64,
    progress: &Progress,
) -> Result<Vec<Point>, Cancelled> {
    let count = graph.node_count();
    let mut random = Random::new(seed);
    let mut points = vec![Point::default(); count];
    let mut parts = Vec::new();
    for (nodes, links) in Links::of(count, graph.arcs()).into_parts() {
        let mut own = if nodes.len() > DIAGRAM_NODES {
            forces::lay_out(links, nodes.len() as f64 / count as f64, &mut random, progress)?
        } else {
            progress.advance(nodes.len() as u64)?;
            let tries = if count <= DIAGRAM_NODES { DIAGRAM_TRIES } else { 1 };
            stress::diagram(&links, tries, &mut random)
        };
        lay_flat(&mut own);
        for (&node, point) in nodes.iter().zip(own) {
            points[node as usize] = point;
        }
        face_right(graph, &nodes, &mut points);
        parts.push(nodes);
    }
    pack(&parts, &mut points);
    Ok(points)
}

/// Turns the points so that they fit the smallest rectangle that is no taller than it is wide.
fn lay_flat(points: &mut [Point]) {
    let turned = |point: Point, x: Point| Point::new(point.dot(x), point.dot(x.perpendicular()));
    let area = |&x_axis: &Point| {
        let size = Bounds::around(points.iter().map(|&point| turned(point, x_axis))).size();
        if size.x >= size.y { size.x * size.y } else { f64::INFINITY }
    };
    let axes = (0..TURNS).map(|turn| Point::at_angle(PI * f64::from(turn) / f64::from(TURNS)));
    let best = axes.map(|axis| (area(&axis), axis)).min_by(|a, b| a.0.total_cmp(&b.0));
    if let Some((_, x_axis)) = best {
        points.iter_mut().for_each(|point| *point = turned(*point, x_axis));
    }
}

/// Mirrors a part if its arcs point more to the left than to the right, as text is read.
fn face_right(graph: &Graph, nodes: &[u32], points: &mut [Point]) {
    let mut rightward = 0.0;
    for source in nodes.iter().map(|&node| node as usize) {
        for (target, weight) in graph.arcs_from(source) {
            rightward += weight * (points[target].x - points[source].x);
        }
    }
    if rightward < 0.0 {
        nodes.iter().for_each(|&node| points[node as usize].x *= -1.0);
    }
}

/// Stacks the parts in columns to the right of the first, which is the largest and does not move.
fn pack(parts: &[Vec<u32>], points: &mut [Point]) {
    let around = |nodes: &Vec<u32>| Bounds::around(nodes.iter().map(|&it| points[it as usize]));
    let boxes: Vec<Bounds> = parts.iter().map(around).collect();
    let Some(&largest) = boxes.first() else { return };
    let area: f64 = boxes.iter().map(|it| (it.size().x + GAP) * (it.size().y + GAP)).sum();
    let height = largest.size().y.max((area / PAGE_SHAPE).sqrt());

    let top = largest.high.y;
    let mut corner = Point::new(largest.low.x, top);
    let mut column_width = 0.0f64;
    for (nodes, bounds) in parts.iter().zip(boxes) {
        let size = bounds.size();
        if corner.y < top && corner.y - size.y < top - height {
            corner = Point::new(corner.x + column_width + GAP, top);
            column_width = 0.0;
        }
        let shift = corner - Point::new(bounds.low.x, bounds.high.y);
        nodes.iter().for_each(|&node| points[node as usize] += shift);
        corner.y -= size.y + GAP;
        column_width = column_width.max(size.x);
    }
}
