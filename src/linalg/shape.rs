//! What a breadth-first search shows of a graph: how wide it is, and how long.

use super::sparse::Pattern;

/// A graph is a mesh if no breadth-first level holds more than this share of its nodes. In a small
/// world, one level holds a third or more.
const MESH_WIDTH: f64 = 0.1;

pub(super) struct Shape {
    nodes: usize,
    /// The nodes in the largest level.
    pub(super) width: usize,
    /// The most levels in one search.
    pub(super) length: usize,
}

impl Shape {
    /// Searches from the node with most arcs, and then from any that are still unseen.
    pub(super) fn of(pattern: &Pattern) -> Self {
        let nodes = pattern.rows();
        let busiest = (0..nodes).rev().max_by_key(|&node| pattern.span(node).len());
        let (mut shape, mut seen) = (Self { nodes, width: 0, length: 0 }, vec![false; nodes]);
        let (mut level, mut next) = (Vec::new(), Vec::new());
        for start in busiest.into_iter().chain(0..nodes) {
            if std::mem::replace(&mut seen[start], true) {
                continue;
            }
            level.push(start as u32);
            let mut length = 0;
            while !level.is_empty() {
                (shape.width, length) = (shape.width.max(level.len()), length + 1);
                let reached = level.drain(..).flat_map(|node| pattern.row(node as usize));
                next.extend(
                    reached.filter(|&&node| !std::mem::replace(&mut seen[node as usize], true)),
                );
                std::mem::swap(&mut level, &mut next);
            }
            shape.length = shape.length.max(length);
        }
        shape
    }

    /// Whether the search advances on a narrow front. In a small world one level holds much of the graph.
    pub(super) fn is_mesh(&self) -> bool {
        self.width as f64 <= MESH_WIDTH * self.nodes as f64
    }
}
