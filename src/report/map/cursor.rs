//! A cursor on a sheet: the few cells that it changes, and where it can go.

use super::dots::{self, Strokes, cell_of};
use super::ink::{Emphasis, MapCell};
use super::labels::{Content, Squares, Wanted};
use super::scene::Scene;
use super::sheet::{LONGEST_NAME, Sheet};
use super::viewport::Direction;
use crate::layout::Point;
use crate::ties::{self, Score};

/// A step of the cursor counts the distance to the side this many times as much as that ahead.
const SIDEWAYS_COST: f64 = 2.5;

/// A cell's column and row on the sheet.
type Place = (usize, usize);

impl Sheet {
    /// The cell that a node of the sheet's `scene` is in, if it is in view.
    pub(crate) fn place_of(&self, scene: &Scene, node: usize) -> Option<Place> {
        let at = self.point_of(scene, node).filter(|&at| self.bounds.contains(at))?;
        let (column, row) = cell_of(at);
        Some((column as usize, row as usize))
    }

    /// The cells to draw over the sheet when the cursor is on `node`: its marker, its name, and its
    /// heaviest arcs. The arcs take at most `most_cells`, so that a move sends few bytes.
    pub(crate) fn cursor(
        &self,
        scene: &Scene,
        node: usize,
        most_cells: usize,
    ) -> Vec<(Place, MapCell)> {
        let Some((column, row)) = self.place_of(scene, node) else { return Vec::new() };
        let anchor = (column as isize, row as isize);
        let style = MapCell::plain(' ').with(Emphasis::Reversed);
        let mut cells = self.arcs_of(scene, node, most_cells);
        cells.push((anchor, MapCell::plain(self.ink.either('●', 'O')).with(Emphasis::Reversed)));
        if let Some(&(_, (left, row), width)) = self.names.iter().find(|name| name.0 == node) {
            let squares = (left..).take(width).map(|column| (column, row));
            let reversed = |square| self.cells[self.index(square)].clone().with(Emphasis::Reversed);
            cells.extend(squares.map(|square| (square, reversed(square))));
        } else {
            let name = self.ink.text(&scene.name(node), LONGEST_NAME, &style);
            let size = (name.len() as isize, 1);
            let wanted = Wanted { anchor, reach: (0, 0), size, gap: 0, may_stand_off: true };
            if let Some((left, row)) = self.occupancy.beside(&wanted) {
                cells.extend((left..).map(|column| (column, row)).zip(name));
            }
        }
        cells.into_iter().map(|((column, row), it)| ((column as usize, row as usize), it)).collect()
    }

    /// The nodes to which the cursor could go from `node`, the best first: one in each other cell
    /// that lies that way. From a node that is not in view it starts at the middle of the sheet.
    pub(crate) fn nodes_ahead(
        &self,
        scene: &Scene,
        node: Option<usize>,
        direction: Direction,
    ) -> Vec<usize> {
        let start =
            node.and_then(|node| self.point_of(scene, node)).filter(|&at| self.bounds.contains(at));
        self.nodes_by_cost(scene, start.unwrap_or(self.bounds.centre()), &|offset| {
            let ahead = offset.dot(direction.vector());
            let aside = offset.dot(direction.vector().perpendicular()).abs();
            (ahead > 0.0).then_some(ahead + SIDEWAYS_COST * aside)
        })
    }

    /// One node of each cell, the nearest to the middle of the sheet first.
    pub(crate) fn nodes_from_middle(&self, scene: &Scene) -> Vec<usize> {
        self.nodes_by_cost(scene, self.bounds.centre(), &|offset| Some(offset.length()))
    }

    /// The foremost node of each cell whose offset from that of `start` has a `cost`, the cheapest first.
    fn nodes_by_cost(
        &self,
        scene: &Scene,
        start: Point,
        cost: &dyn Fn(Point) -> Option<f64>,
    ) -> Vec<usize> {
        let with_cost = |&node: &u32| {
            let at = dots::snap_to_cell(self.point_of(scene, node as usize)?);
            Some((node as usize, cost(at - dots::snap_to_cell(start))?))
        };
        let (nodes, costs): (Vec<usize>, Vec<f64>) =
            self.foremost.iter().flatten().filter_map(with_cost).unzip();
        ties::order(0..nodes.len(), |place| Score::of(costs[place]))
            .into_iter()
            .map(|place| nodes[place])
            .collect()
    }

    fn point_of(&self, scene: &Scene, node: usize) -> Option<Point> {
        let at = self.projection.of(scene.plane.at(node)?);
        Some(if self.is_diagram { dots::snap_to_cell(at) } else { at })
    }

    /// The cells of a node's arcs out, the heaviest first, for as long as whole arcs fit. A diagram
    /// has them already.
    fn arcs_of(&self, scene: &Scene, node: usize, most_cells: usize) -> Vec<(Squares, MapCell)> {
        let Some(start) = self.point_of(scene, node).filter(|_| !self.is_diagram) else {
            return Vec::new();
        };
        let mut arcs: Vec<(usize, f64)> = scene.graph().arcs_from(node).collect();
        arcs.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut strokes = Strokes::default();
        for end in arcs.iter().take(most_cells).filter_map(|arc| self.point_of(scene, arc.0)) {
            let mut with_it = strokes.clone();
            with_it.add(&[start, end], self.bounds, self.ink);
            if with_it.0.len() <= most_cells {
                strokes = with_it;
            }
        }
        let is_free = |square| self.occupancy.get(square).is_some_and(|it| it != Content::Taken);
        let free = strokes.0.into_iter().filter(|&(square, _)| is_free(square));
        free.map(|(square, glyph)| (square, MapCell::plain(glyph))).collect()
    }
}
