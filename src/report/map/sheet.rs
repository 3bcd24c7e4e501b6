//! A map as a terminal's cells.

use std::f64::consts::TAU;

use super::colouring::Swatch;
use super::dots::{self, CELL, Crowd, CrowdStyle, Strokes, cell_of};
use super::ink::{Colours, Emphasis, Ink, MapCell};
use super::labels::{Content, Occupancy, Squares, Wanted};
use super::scene::Scene;
use super::sketch::{Label, LabelKind, Sketch, Surface};
use super::viewport::{Projection, Viewport};
use crate::layout::{Bounds, Point};

/// The most columns of a name on the map.
pub(super) const LONGEST_NAME: usize = 24;
/// A name that has no room is cut to each of these many columns in turn.
const SHORTER_NAMES: [usize; 3] = [16, 10, 6];
/// The cells that a node of a diagram needs, with its name and its arrows.
const CELLS_PER_DIAGRAM_NODE: f64 = 28.0;
/// One leading node is named for each so many cells.
const CELLS_PER_LEADER: usize = 220;
/// A leading node is not named if one that has a name is within this many dots.
const LEADER_DISTANCE: f64 = 10.0;
/// Arcs may light this share of the dots. They share cells with the nodes, so more would hide those.
const ARC_DENSITY: f64 = 0.12;
/// An arrow is put in the first free one of this many cells before its target.
const ARROW_CELLS: usize = 5;
/// An arrow points the way that its line runs over this many dots.
const ARROW_BASE: f64 = 8.0;
/// Arrows by equal parts of a turn, clockwise from the right.
const ARROWS: &[char] = &['→', '↘', '↓', '↙', '←', '↖', '↑', '↗'];
const ASCII_ARROWS: &[char] = &['>', 'v', '<', '^'];

/// The cells of a scene in one viewport. It does not depend on a cursor, so it can be kept while
/// that moves: see [`cursor`](Self::cursor).
#[derive(Clone, Debug)]
pub(crate) struct Sheet {
    pub(super) columns: usize,
    pub(super) cells: Vec<MapCell>,
    pub(super) ink: Ink,
    pub(super) occupancy: Occupancy,
    pub(super) projection: Projection,
    pub(super) bounds: Bounds,
    /// By cell: of the nodes in it that are not dimmed, the one with the most arcs out.
    pub(super) foremost: Vec<Option<u32>>,
    /// The nodes that are named, and the first cell and the width of each name.
    pub(super) names: Vec<(usize, Squares, usize)>,
    pub(super) is_diagram: bool,
}

impl Sheet {
    /// It takes a few passes over the nodes.
    pub(crate) fn new(
        scene: &Scene,
        viewport: Viewport,
        (columns, rows): (usize, usize),
        ink: Ink,
    ) -> Self {
        let (columns, rows) = (columns.max(1), rows.max(1));
        let surface = Surface {
            size: Point::new(columns as f64 * CELL.x, rows as f64 * CELL.y),
            margin: Point::new(1.0, 1.0),
            diagram_margin: Point::new(4.5 * CELL.x, 1.5 * CELL.y),
            node_area: CELLS_PER_DIAGRAM_NODE * CELL.x * CELL.y,
            clearance: 0.8 * CELL.y,
            arc_density: ARC_DENSITY,
            most_arcs: columns * rows / 4 + 256,
            snap: dots::snap_to_cell,
        };
        let sketch = Sketch::new(scene, viewport, &surface);
        let mut sheet = Self {
            columns,
            cells: vec![MapCell::plain(' '); columns * rows],
            ink,
            occupancy: Occupancy::new(columns, rows),
            projection: sketch.projection,
            bounds: sketch.bounds,
            foremost: vec![None; columns * rows],
            names: Vec::new(),
            is_diagram: sketch.is_diagram,
        };
        sheet.find_foremost(&sketch);
        let routes = sheet.draw_lines(&sketch);
        if sketch.is_diagram {
            sheet.draw_diagram(&sketch);
        } else {
            sheet.draw_crowds(&sketch, &routes);
        }
        for (role, _, at) in sketch.marks() {
            sheet.put(cell_of(at), ink.mark(role), Content::Taken);
        }
        sheet.draw_labels(&sketch);
        sheet
    }

    /// Its rows, from the top.
    pub(crate) fn rows(&self) -> impl DoubleEndedIterator<Item = &[MapCell]> + ExactSizeIterator {
        self.cells.chunks(self.columns)
    }

    /// The place in `cells` of one that is on the sheet.
    pub(super) fn index(&self, (column, row): Squares) -> usize {
        row as usize * self.columns + column as usize
    }

    fn put(&mut self, square: Squares, cell: MapCell, content: Content) {
        if self.occupancy.get(square).is_some() {
            let index = self.index(square);
            self.cells[index] = cell;
            self.occupancy.put(square, content);
        }
    }

    fn find_foremost(&mut self, sketch: &Sketch) {
        let arcs = |node: usize| sketch.scene.graph().arcs_from(node).len();
        for &(node, at) in sketch.nodes.iter().filter(|(node, _)| !sketch.scene.is_dimmed(*node)) {
            let index = self.index(cell_of(at));
            if self.foremost[index].is_none_or(|rival| arcs(rival as usize) < arcs(node)) {
                self.foremost[index] = Some(node as u32);
            }
        }
    }

    /// Draws the arcs in grey and the routes over them, and returns the routes' cells.
    fn draw_lines(&mut self, sketch: &Sketch) -> Strokes {
        let ink = self.ink;
        let mut arcs = Strokes::default();
        // In ASCII a line could not be told from a crowd of nodes.
        if sketch.is_diagram || !ink.ascii {
            sketch.lines.iter().for_each(|line| arcs.add(&line.path, sketch.bounds, ink));
        }
        for (square, glyph) in arcs.0 {
            self.put(square, ink.tinted(glyph, Swatch::Grey), Content::Line);
        }
        let mut routes = Strokes::default();
        sketch.route_paths().iter().for_each(|path| routes.add(path, sketch.bounds, ink));
        for (&square, &glyph) in &routes.0 {
            self.put(square, ink.route(glyph), Content::Line);
        }
        routes
    }

    fn draw_crowds(&mut self, sketch: &Sketch, routes: &Strokes) {
        let crowds = Crowd::all(sketch, self.columns, self.cells.len() / self.columns, self.ink);
        let style = CrowdStyle::new(sketch, &crowds, self.ink);
        for (index, crowd) in crowds.iter().enumerate() {
            let square = ((index % self.columns) as isize, (index / self.columns) as isize);
            if !routes.0.contains_key(&square)
                && let Some(cell) = crowd.cell(style)
            {
                self.put(square, cell, Content::Dot);
            }
        }
    }

    fn draw_diagram(&mut self, sketch: &Sketch) {
        let scene = sketch.scene;
        for &(node, at) in &sketch.nodes {
            let swatch = scene.colouring.swatch(scene.tone(node), self.ink.palette());
            self.put(cell_of(at), self.ink.node(swatch), Content::Taken);
        }
        if scene.network.is_undirected() {
            return;
        }
        for line in &sketch.lines {
            let traced = dots::trace(&line.path, sketch.bounds, self.ink.line_step());
            let mut points: Vec<Point> = traced.map(|(point, _)| point).collect();
            if line.is_two_way && sketch.in_view(line.source).is_some() {
                self.draw_arrow(&points);
            }
            points.reverse();
            if sketch.in_view(line.target).is_some() {
                self.draw_arrow(&points);
            }
        }
    }

    /// Draws an arrow towards the first of a line's `points`, in the nearest cell that is free.
    fn draw_arrow(&mut self, points: &[Point]) {
        let [tip, .., end] = *points else { return };
        let base = points.iter().find(|&&point| (tip - point).length() >= ARROW_BASE);
        let heading = tip - *base.unwrap_or(&end);
        let arrows = if self.ink.ascii { ASCII_ARROWS } else { ARROWS };
        let turn = (heading.y.atan2(heading.x) / TAU).rem_euclid(1.0);
        let arrow =
            MapCell::plain(arrows[(turn * arrows.len() as f64).round() as usize % arrows.len()]);

        let cells = points[..points.len().div_ceil(2)].chunk_by(|a, b| cell_of(*a) == cell_of(*b));
        for square in cells.skip(1).take(ARROW_CELLS).map(|dots| cell_of(dots[0])) {
            if self.occupancy.get(square) != Some(Content::Taken) {
                return self.put(square, arrow, Content::Taken);
            }
            // Arcs that come in side by side share their arrow.
            if self.cells[self.index(square)] == arrow {
                return;
            }
        }
    }

    fn draw_labels(&mut self, sketch: &Sketch) {
        let mut leaders_left = self.cells.len() / CELLS_PER_LEADER;
        let mut named: Vec<Point> = Vec::new();
        for mut label in sketch.labels() {
            let swatch = sketch.scene.colouring.swatch(label.tone, self.ink.palette());
            let style = MapCell::plain(' ').with(Emphasis::Bold);
            match label.kind {
                LabelKind::Needed(node) => {
                    let is_plain = sketch.is_diagram && !sketch.marks().any(|mark| mark.1 == node);
                    if sketch.is_diagram && sketch.scene.graph().weight(node, node).is_some() {
                        label.text.push_str(if self.ink.ascii { " (loop)" } else { " ↻" });
                    }
                    let style = if is_plain { MapCell::plain(' ') } else { style };
                    let mut lengths = [LONGEST_NAME].into_iter().chain(SHORTER_NAMES);
                    if lengths.any(|longest| self.write(&label, longest, &style)) {
                        named.push(label.at);
                    }
                }
                LabelKind::Leader(_) => {
                    let is_crowded =
                        named.iter().any(|&it| (it - label.at).length() < LEADER_DISTANCE)
                            || self.occupancy.get(cell_of(label.at)) == Some(Content::Taken);
                    if leaders_left > 0
                        && !is_crowded
                        && self.write(&label, LONGEST_NAME, &MapCell::plain(' '))
                    {
                        self.put(cell_of(label.at), self.ink.node(swatch), Content::Taken);
                        named.push(label.at);
                        leaders_left -= 1;
                    }
                }
                LabelKind::Group => {
                    if self.ink.colours == Colours::None {
                        label.text = format!("[{}]", label.text);
                    }
                    let style = self.ink.tinted(' ', swatch).with(Emphasis::Reversed);
                    self.write(&label, LONGEST_NAME, &style);
                }
            }
        }
    }

    /// Writes a label in at most so many columns, if there is room.
    fn write(&mut self, label: &Label, longest: usize, style: &MapCell) -> bool {
        let cells = self.ink.text(&label.text, longest, style);
        let wanted = Wanted {
            anchor: cell_of(label.at),
            reach: (isize::from(!self.ink.has_dots()), 0),
            size: (cells.len() as isize, 1),
            gap: 1,
            may_stand_off: matches!(label.kind, LabelKind::Needed(_)),
        };
        let corner = match label.kind {
            LabelKind::Needed(_) | LabelKind::Leader(_) => self.occupancy.beside(&wanted),
            LabelKind::Group => self.occupancy.upon(&wanted),
        };
        let Some((left, row)) = corner else { return false };
        if let LabelKind::Needed(node) | LabelKind::Leader(node) = label.kind {
            self.names.push((node, (left, row), cells.len()));
        }
        // Without braille, the nodes and lines beside a name would read as a part of it.
        if !self.ink.has_dots() {
            for square in [(left - 1, row), (left + wanted.size.0, row)] {
                if self.occupancy.get(square) != Some(Content::Taken) && square != wanted.anchor {
                    self.put(square, MapCell::plain(' '), Content::Nothing);
                }
            }
        }
        for (cell, column) in cells.into_iter().zip(left..) {
            self.put((column, row), cell, Content::Taken);
        }
        true
    }
}
