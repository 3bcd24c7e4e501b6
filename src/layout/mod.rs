//! Where each node is on a map: at the user's own coordinates, or else where a layout puts it.
//!
//! [`Positions`] are the numbers that a document gives, and a [`Plane`] is what is drawn of them.

mod clutter;
mod coordinates;
mod forces;
mod geometry;
mod layers;
mod links;
mod parts;
mod plane;
mod random;
mod stress;
#[cfg(test)]
mod tests;

pub(crate) use geometry::{Bounds, Point};
pub(crate) use layers::layer_of;
pub(crate) use plane::Plane;

use crate::graph::Graph;
use crate::message::{Message, count};
use crate::progress::{Cancelled, Progress};

/// The width over the height of the page that a layout aims to fill.
const PAGE_SHAPE: f64 = 1.6;
/// The distance between neighbouring nodes of a layout. Gephi draws a node 20 wide.
const NODE_SPACING: f64 = 50.0;
/// The bytes that a layout needs for each node: its forces, its moves and its place in the tree.
const BYTES_PER_NODE: f64 = 200.0;
/// The same for each arc: its two ends, at all the levels in which it has not yet merged with another.
const BYTES_PER_ARC: f64 = 80.0;

/// A position for each node of a graph that has one.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Positions {
    /// By node. The user's own are unchanged.
    pub(crate) points: Vec<Option<Point>>,
    pub(crate) placement: Placement,
}

/// Where positions come from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Placement {
    /// From these two node columns, or else from the graph file's own place for positions.
    Given { axes: Axes, columns: Option<[String; 2]> },
    /// From the layout for a graph with no cycle.
    Layers,
    /// From the layout for any other graph.
    Forces,
}

/// What x and y measure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Axes {
    YUp,
    /// As on a screen.
    YDown,
    /// Longitude and latitude.
    Degrees,
}

impl Positions {
    /// The user's own coordinates, if there are any: those in the `columns` that are named, or else
    /// those that can be found. With them come the notes on how they were read.
    pub(crate) fn given(
        graph: &Graph,
        columns: Option<&[String; 2]>,
    ) -> Result<(Option<Self>, Vec<Message>), Message> {
        let (positions, mut notes) = match columns {
            Some([x, y]) => coordinates::named(graph, x, y).map(|(it, notes)| (Some(it), notes))?,
            None => coordinates::found(graph),
        };
        notes.extend(positions.as_ref().and_then(|it| it.note_on_unplaced(graph)));
        Ok((positions, notes))
    }

    /// A layout, which is the same for a `seed` on any number of threads.
    pub(crate) fn laid_out(
        graph: &Graph,
        has_cycle: bool,
        seed: u64,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        progress.begin("Laying out the map", graph.node_count() as u64)?;
        let (placement, points) = if has_cycle {
            (Placement::Forces, parts::lay_out(graph, seed, progress)?)
        } else {
            (Placement::Layers, layers::lay_out(graph, seed, progress)?)
        };
        // Hundredths keep the files short. Adding zero turns −0 into 0.
        let rounded = |length: f64| (length * NODE_SPACING * 100.0).round() / 100.0 + 0.0;
        let points = points.into_iter().map(|at| Some(Point::new(rounded(at.x), rounded(at.y))));
        Ok(Self { points: points.collect(), placement })
    }

    /// About the bytes that [`laid_out`](Self::laid_out) needs at its peak.
    pub(crate) fn bytes_to_lay_out(graph: &Graph) -> f64 {
        BYTES_PER_NODE * graph.node_count() as f64 + BYTES_PER_ARC * graph.arc_count() as f64
    }

    /// These positions of the graph `before`, for the same graph `after` some edits. A layout made
    /// afresh would move every node. A node that the edits have added has no place.
    pub(crate) fn carried_over(&self, before: &Graph, after: &Graph) -> Self {
        let point = |node: usize| self.points[before.index_of(after.id(node))?];
        Self {
            points: (0..after.node_count()).map(point).collect(),
            placement: self.placement.clone(),
        }
    }

    /// A node's position for a program in which y points up.
    pub(crate) fn with_y_up(&self, node: usize) -> Option<Point> {
        let is_y_down = matches!(self.placement, Placement::Given { axes: Axes::YDown, .. });
        self.points[node].map(|at| if is_y_down { Point::new(at.x, 0.0 - at.y) } else { at })
    }

    fn note_on_unplaced(&self, graph: &Graph) -> Option<Message> {
        let mut unplaced = (0..self.points.len()).filter(|&node| self.points[node].is_none());
        let first = graph.id(unplaced.next()?);
        let all = count(self.points.len());
        Some(Message::new(match unplaced.count() {
            0 => format!("1 of {all} nodes has no place, and is not drawn: {first:?}."),
            more => format!(
                "{} of {all} nodes have no place, and are not drawn, such as {first:?}.",
                count(more + 1)
            ),
        }))
    }
}
