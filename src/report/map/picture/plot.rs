//! The map itself in a picture: its arcs, nodes, marks and labels.

use std::f64::consts::TAU;

use super::marks::{self, MARK_RADIUS, ROUTE_WIDTH, draw_mark};
use super::{CORNER, fitted};
use crate::layout::Point;
use crate::report::map::colouring::{Palette, Swatch, Tone};
use crate::report::map::labels::{Content, Occupancy, Squares, Wanted};
use crate::report::map::sketch::{Label, LabelKind, Sketch, segments};
use crate::report::palette::Rgb;
use crate::report::picture::{Anchor, FAINT_INK, Font, INK, PAPER, Paint, Shapes};
use crate::report::text::printable;

/// With more nodes and arcs than this, an SVG holds them as an image. Viewers are slow with more.
const MOST_ELEMENTS: usize = 20_000;
/// The radius of a diagram's nodes, in pixels like all the lengths here.
const NODE_RADIUS: f64 = 10.0;
/// A dot's radius is this many times the distance between nodes that are spread evenly.
const DOT_SHARE: f64 = 0.16;
/// The least radius of a dot. Where they should be smaller they are fainter, so density shows.
const SMALLEST_DOT: f64 = 1.0;
/// The largest radius of a dot.
const LARGEST_DOT: f64 = 6.5;
/// The faintest that a dot gets, so that a lone one can still be seen.
const LEAST_OPACITY: f64 = 0.12;
/// The radius of a leading node that is named.
const LEADER_RADIUS: f64 = 6.5;
/// The most leading nodes that are named.
const MOST_LEADERS: usize = 14;
/// A leading node is not named if one that has a name is within this distance.
const LEADER_DISTANCE: f64 = 44.0;
/// The widths of a diagram's lightest arc and of its heaviest.
const ARC_WIDTHS: [f64; 2] = [1.2, 5.5];
/// The width of every arc of a diagram whose weights are all the same.
const EVEN_WIDTH: f64 = 1.6;
/// The colour of a diagram's arcs.
const ARC_COLOUR: Rgb = [0x8b, 0x92, 0x9c];
/// Arcs under dots are this opaque if they are few.
const ARC_OPACITY: f64 = 0.85;
/// Their opacity is halved where their length is this share of the area.
const FADING_DENSITY: f64 = 0.11;
/// How far each of two opposite arcs is from the line between their ends.
const LANE: f64 = 5.5;
/// The radius of a loop.
const LOOP_RADIUS: f64 = 13.0;
/// The side of the squares on which labels are placed.
const SQUARE: f64 = 4.0;
const WIDEST_LABEL: usize = 260;

/// Draws it, and returns any sentence that a reader needs about how.
pub(super) fn draw<C: Shapes>(canvas: &mut C, sketch: &Sketch) -> Option<String> {
    let size = sketch.bounds.size() * SQUARE.recip();
    let occupancy = Occupancy::new(size.x as usize, size.y as usize);
    let mut plot = Plot { canvas, sketch, occupancy };
    let mut remark = None;
    if sketch.is_diagram {
        remark = plot.draw_arrows();
    } else if sketch.nodes.len() + sketch.lines.len() > MOST_ELEMENTS {
        plot.canvas.in_pixels(|pixels| draw_dots(pixels, sketch));
    } else {
        draw_dots(plot.canvas, sketch);
    }
    if !sketch.is_diagram {
        // A white border sets a route off from dark nodes.
        let paths = sketch.route_paths();
        for (width, colour) in [(2.0 * ROUTE_WIDTH, PAPER), (ROUTE_WIDTH, INK)] {
            paths.iter().for_each(|path| plot.draw_path(path, width, colour));
        }
    }
    plot.draw_nodes_and_marks();
    plot.draw_labels();
    remark
}

fn swatch(sketch: &Sketch, tone: Tone) -> Swatch {
    sketch.scene.colouring.swatch(tone, Palette::Eight)
}

/// Draws many nodes as dots, over any arcs.
fn draw_dots(canvas: &mut impl Shapes, sketch: &Sketch) {
    let area = sketch.bounds.size().x * sketch.bounds.size().y;
    let pieces = || sketch.lines.iter().flat_map(|line| segments(&line.path));
    let pieces = || pieces().filter_map(|piece| sketch.bounds.clip(piece));
    let density = pieces().map(|[start, end]| (end - start).length()).sum::<f64>() / area;
    let paint =
        Paint { colour: ARC_COLOUR, opacity: ARC_OPACITY / (1.0 + density / FADING_DENSITY) };
    pieces().for_each(|piece| canvas.line(&piece.map(|at| at + CORNER), 0.9, paint));

    let ideal = DOT_SHARE * (area / sketch.nodes.len() as f64).sqrt();
    let radius = ideal.clamp(SMALLEST_DOT, LARGEST_DOT);
    let opacity = (1.5 * ideal / radius).powi(2).clamp(LEAST_OPACITY, 0.9);
    let dot = |&(node, at): &(usize, Point)| (swatch(sketch, sketch.scene.tone(node)), at);
    let mut dots: Vec<(Swatch, Point)> = sketch.nodes.iter().map(dot).collect();
    // Grey lies below. No colour may always lie on top, unless it is the peaks that matter.
    let shows_peaks = sketch.scene.colouring.shows_peaks();
    dots.sort_by_cached_key(|&(swatch, at)| match swatch {
        Swatch::Colour(_) | Swatch::Level(_) if !shows_peaks => {
            (Swatch::Colour(0), (at.x * 1e6) as u64 as u8)
        }
        _ => (swatch, 0),
    });
    for (swatch, at) in dots {
        let is_peak = shows_peaks && swatch != Swatch::Grey;
        let (radius, opacity) = if is_peak { (radius + 1.0, 1.0) } else { (radius, opacity) };
        canvas.disc(at + CORNER, radius, Paint { colour: marks::colour(swatch), opacity });
    }
}

fn square_of(point: Point) -> Squares {
    ((point.x / SQUARE).floor() as isize, (point.y / SQUARE).floor() as isize)
}

struct Plot<'a, C> {
    canvas: &'a mut C,
    sketch: &'a Sketch<'a>,
    occupancy: Occupancy,
}

impl<C: Shapes> Plot<'_, C> {
    /// Draws the part of a line that is in view, and keeps labels off it.
    fn draw_path(&mut self, path: &[Point], width: f64, colour: Rgb) {
        let pieces: Vec<_> = segments(path).filter_map(|it| self.sketch.bounds.clip(it)).collect();
        for &[start, end] in &pieces {
            let steps = ((end - start).length() / SQUARE).ceil().max(1.0);
            for step in 0..=steps as usize {
                let at = start + (end - start) * (step as f64 / steps);
                self.occupancy.put(square_of(at), Content::Line);
            }
        }
        for run in pieces.chunk_by(|a, b| (a[1] - b[0]).length() < 1.0) {
            let points = [run[0][0]].into_iter().chain(run.iter().map(|piece| piece[1]));
            let points: Vec<Point> = points.map(|at| at + CORNER).collect();
            self.canvas.line(&points, width, Paint::solid(colour));
        }
    }

    fn take_disc(&mut self, at: Point, radius: f64) {
        let reach = (radius / SQUARE).ceil() as isize;
        let (column, row) = square_of(at);
        self.occupancy.take((column - reach, row - reach), (2 * reach + 1, 2 * reach + 1));
    }

    /// Draws a diagram's arcs, and returns a sentence on their widths if those differ.
    fn draw_arrows(&mut self) -> Option<String> {
        let (sketch, scene) = (self.sketch, self.sketch.scene);
        let is_directed = !scene.network.is_undirected();
        let mut arcs: Vec<(usize, usize, Vec<Point>)> = Vec::new();
        for line in &sketch.lines {
            let mut path = line.path.clone();
            if line.is_two_way && is_directed {
                let lane = (path[path.len() - 1] - path[0]).direction().perpendicular() * LANE;
                arcs.push((
                    line.target,
                    line.source,
                    path.iter().rev().map(|&at| at - lane).collect(),
                ));
                path.iter_mut().for_each(|at| *at += lane);
            }
            arcs.push((line.source, line.target, path));
        }
        for &(node, at) in &sketch.nodes {
            if scene.graph().weight(node, node).is_some() {
                arcs.push((node, node, self.loop_at(node, at)));
            }
        }

        let weight = |source, target| scene.graph().weight(source, target).unwrap_or(0.0);
        let weights = || arcs.iter().map(|&(source, target, _)| weight(source, target));
        let heaviest = weights().fold(0.0, f64::max);
        let is_even = weights().all(|weight| weight == heaviest);
        let is_on_route = |source, target| {
            scene
                .marks
                .routes
                .iter()
                .any(|route| route.windows(2).any(|step| step == [source, target]))
        };
        arcs.sort_by_key(|&(source, target, _)| is_on_route(source, target));
        for (source, target, path) in arcs {
            let [thinnest, widest] = ARC_WIDTHS;
            let by_weight = thinnest + (widest - thinnest) * weight(source, target) / heaviest;
            let colour = if is_on_route(source, target) { INK } else { ARC_COLOUR };
            let width = if is_even { EVEN_WIDTH } else { by_weight };
            if is_directed {
                self.draw_arrow(&path, width, colour);
            } else {
                self.draw_path(&path, width, colour);
            }
        }
        (!is_even).then(|| "A wider line has more weight".into())
    }

    /// A circle from a node back to it, on the side that is farthest from its other arcs.
    fn loop_at(&self, node: usize, at: Point) -> Vec<Point> {
        let others = self.sketch.lines.iter().filter_map(|line| match node {
            _ if node == line.source => Some(line.path[1]),
            _ if node == line.target => Some(line.path[line.path.len() - 2]),
            _ => None,
        });
        let others: Vec<Point> = others.map(|other| (other - at).direction()).collect();
        let crowding = |&angle: &f64| {
            others.iter().map(|other| other.dot(Point::at_angle(angle))).fold(-1.0, f64::max)
        };
        let angles = (0..16).map(|step| TAU * (f64::from(step) / 16.0 - 0.25));
        let away = angles.min_by(|a, b| crowding(a).total_cmp(&crowding(b))).unwrap_or(0.0);
        let centre = at + Point::at_angle(away) * (LOOP_RADIUS + NODE_RADIUS / 2.0);
        let angles = (0..=24).map(|step| away + TAU * (0.5 + f64::from(step) / 24.0));
        angles.map(|angle| centre + Point::at_angle(angle) * LOOP_RADIUS).collect()
    }

    /// Draws a line with a head, which stops short of the node at its end.
    fn draw_arrow(&mut self, path: &[Point], width: f64, colour: Rgb) {
        let to_tip = shortened(path, NODE_RADIUS + 2.0);
        let shaft = shortened(&to_tip, 8.0 + 1.5 * width);
        let (Some(&tip), Some(&base)) = (to_tip.last(), shaft.last()) else { return };
        self.draw_path(&shaft, width, colour);
        if self.sketch.bounds.contains(tip) {
            let wing = (tip - base).direction().perpendicular() * (3.5 + 0.7 * width);
            let corners = [tip, base + wing, base - wing].map(|at| at + CORNER);
            self.canvas.polygon(&corners, Paint::solid(colour));
            self.occupancy.put(square_of((tip + base) * 0.5), Content::Taken);
        }
    }

    fn draw_node(&mut self, at: Point, radius: f64, tone: Tone) {
        self.canvas.disc(at + CORNER, radius, Paint::solid(INK));
        let colour = marks::colour(swatch(self.sketch, tone));
        self.canvas.disc(at + CORNER, radius - 1.5, Paint::solid(colour));
        self.take_disc(at, radius);
    }

    fn draw_nodes_and_marks(&mut self) {
        let sketch = self.sketch;
        for &(node, at) in &sketch.nodes {
            if !sketch.is_diagram {
                self.occupancy.put(square_of(at), Content::Dot);
            } else if sketch.marks().all(|mark| mark.1 != node) {
                self.draw_node(at, NODE_RADIUS, sketch.scene.tone(node));
            }
        }
        let are_many = sketch.marks().count() > 2 * MOST_LEADERS;
        let radius = if are_many { MARK_RADIUS * 0.65 } else { MARK_RADIUS };
        for (role, node, at) in sketch.marks() {
            let fill = marks::colour(swatch(sketch, sketch.scene.tone(node)));
            draw_mark(self.canvas, role, at + CORNER, radius, fill);
            self.take_disc(at, radius);
        }
    }

    fn draw_labels(&mut self) {
        let mut leaders_left = MOST_LEADERS;
        let mut named: Vec<Point> = Vec::new();
        for label in self.sketch.labels() {
            match label.kind {
                LabelKind::Needed(_) => {
                    let mut fonts = [Font::Medium, Font::Small].into_iter();
                    if fonts.any(|font| self.write(&label, font, MARK_RADIUS)) {
                        named.push(label.at);
                    }
                }
                LabelKind::Leader(_) => {
                    let is_crowded =
                        named.iter().any(|&it| (it - label.at).length() < LEADER_DISTANCE)
                            || self.occupancy.get(square_of(label.at)) == Some(Content::Taken);
                    if leaders_left > 0
                        && !is_crowded
                        && self.write(&label, Font::Medium, LEADER_RADIUS)
                    {
                        self.draw_node(label.at, LEADER_RADIUS, label.tone);
                        named.push(label.at);
                        leaders_left -= 1;
                    }
                }
                LabelKind::Group => _ = self.write(&label, Font::Medium, 0.0),
            }
        }
    }

    /// Writes a label on a pale plate beside a thing of this `radius`, if there is room.
    fn write(&mut self, label: &Label, font: Font, radius: f64) -> bool {
        let text = match label.kind {
            // A PNG has glyphs for Latin letters alone.
            LabelKind::Needed(node) | LabelKind::Leader(node) if !C::can_show(&label.text) => {
                printable(self.sketch.scene.graph().id(node))
            }
            _ => label.text.as_str().into(),
        };
        let text = fitted::<C>(&text, font, WIDEST_LABEL);
        let squares = |pixels: usize| (pixels as f64 / SQUARE).ceil() as isize;
        let reach = (radius / SQUARE).ceil() as isize;
        let wanted = Wanted {
            anchor: square_of(label.at),
            reach: (reach, reach),
            size: (squares(C::width_in(font, &text) + 6), squares(font.height())),
            gap: 0,
            may_stand_off: matches!(label.kind, LabelKind::Needed(_)),
        };
        let is_group = label.kind == LabelKind::Group;
        let corner =
            if is_group { self.occupancy.upon(&wanted) } else { self.occupancy.beside(&wanted) };
        let Some(corner) = corner else { return false };
        self.occupancy.take(corner, wanted.size);

        let pixels = |(x, y): Squares| Point::new(x as f64, y as f64) * SQUARE;
        let low = pixels(corner) + CORNER;
        let high = low + pixels(wanted.size);
        let plate = [low, Point::new(high.x, low.y), high, Point::new(low.x, high.y)];
        self.canvas.polygon(&plate, Paint { colour: PAPER, opacity: 0.88 });
        if is_group {
            let colour = marks::colour(swatch(self.sketch, label.tone));
            self.canvas.line(&[&plate[..], &[low]].concat(), 2.0, Paint::solid(colour));
        }
        let middle = (low + high) * 0.5;
        let is_dimmed =
            matches!(label.kind, LabelKind::Needed(it) if self.sketch.scene.is_dimmed(it));
        let ink = if is_dimmed { FAINT_INK } else { INK };
        self.canvas.text_in(
            font,
            (middle.x as usize, middle.y as usize),
            Anchor::Middle,
            ink,
            &text,
        );
        true
    }
}

/// A path without this `length` at its end. It is empty if it was no longer than that.
fn shortened(path: &[Point], mut length: f64) -> Vec<Point> {
    let mut path = path.to_vec();
    while let [.., before, end] = path[..] {
        path.pop();
        let piece = (end - before).length();
        if piece > length {
            path.push(end + (before - end) * (length / piece));
            return path;
        }
        length -= piece;
    }
    Vec::new()
}
