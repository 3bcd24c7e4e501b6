//! The dots of braille, of which a cell holds two across and four down. So a dot is about square.

use std::collections::BTreeMap;

use super::colouring::Swatch;
use super::ink::{Ink, MapCell};
use super::labels::Squares;
use super::sketch::{Sketch, segments};
use crate::layout::{Bounds, Point};

/// The dots of a cell, across and down.
pub(super) const CELL: Point = Point::new(2.0, 4.0);
/// By row and then column: the bit of a dot in Unicode's braille.
const BITS: [u8; 8] = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];
/// A cell is full if it has as many nodes as this share of the cells that have any. Emptier cells
/// light fewer dots, so that density shows where every dot has a node.
const FULL_QUANTILE: f64 = 0.9;
/// The most dots that grey nodes light in a cell. So they recede on any background.
const GREY_DOTS: usize = 2;
/// Where the cells that have a node have fewer than this many on average, their dots would be too
/// faint to show a colour. So each gets a bullet.
const SPARSE: f64 = 2.0;
/// In ASCII a line is upright if it is this many times as tall as it is wide.
const UPRIGHT: f64 = 4.5;
/// It is a diagonal from this slope on, and below that a row of marks at three heights.
const DIAGONAL: f64 = 1.2;
/// In ASCII, by the dots that are lit, from 1.
const DENSITY_GLYPHS: [char; 8] = ['.', ':', ':', '+', '+', '#', '#', '#'];

/// The cell that a point is in.
pub(super) fn cell_of(point: Point) -> Squares {
    ((point.x / CELL.x).floor() as isize, (point.y / CELL.y).floor() as isize)
}

/// The middle of that cell, or as near to it as lies on one dot.
pub(super) fn snap_to_cell(point: Point) -> Point {
    let (column, row) = cell_of(point);
    Point::new((column as f64 + 0.49) * CELL.x, (row as f64 + 0.49) * CELL.y)
}

/// The place of a point's dot in its cell, by row and then column.
fn dot_of(point: Point) -> usize {
    point.y as usize % 4 * 2 + point.x as usize % 2
}

fn braille(dots: u8) -> char {
    char::from_u32(0x2800 + u32::from(dots)).unwrap_or(' ')
}

/// Points along the part of `path` that is within `bounds`, in order and at most a `step` apart
/// on each axis. Each comes with the vector of its segment.
pub(super) fn trace(
    path: &[Point],
    bounds: Bounds,
    step: Point,
) -> impl Iterator<Item = (Point, Point)> {
    segments(path).filter_map(move |segment| bounds.clip(segment)).flat_map(move |[start, end]| {
        let along = end - start;
        let steps = (along.x.abs() / step.x).max(along.y.abs() / step.y).ceil().max(1.0);
        (0..=steps as usize).map(move |done| (start + along * (done as f64 / steps), along))
    })
}

/// The glyphs of some lines, by cell.
#[derive(Clone, Default)]
pub(super) struct Strokes(pub(super) BTreeMap<Squares, char>);

impl Strokes {
    pub(super) fn add(&mut self, path: &[Point], bounds: Bounds, ink: Ink) {
        for (point, along) in trace(path, bounds, ink.line_step()) {
            let glyph = self.0.entry(cell_of(point)).or_insert(braille(0));
            *glyph = if ink.ascii {
                ascii_stroke(point, along)
            } else {
                braille(*glyph as u8 | BITS[dot_of(point)])
            };
        }
    }
}

impl Ink {
    /// The finest step of a line: a dot, or in ASCII a cell.
    pub(super) fn line_step(self) -> Point {
        if self.ascii { CELL } else { Point::new(1.0, 1.0) }
    }
}

/// The character that looks most like a line through `point` that runs `along` this vector.
fn ascii_stroke(point: Point, along: Point) -> char {
    let slope = along.y / along.x;
    if slope.abs() > UPRIGHT {
        '|'
    } else if slope.abs() > DIAGONAL {
        if slope > 0.0 { '\\' } else { '/' }
    } else {
        ['\'', '-', '-', '.'][dot_of(point) / 2]
    }
}

/// How the crowds of one sheet are shown.
#[derive(Clone, Copy)]
pub(super) struct CrowdStyle {
    ink: Ink,
    /// The size at which a crowd lights all the dots that have a node.
    full_size: u32,
    /// Whether a cell has the colour of its highest node, and not that of most of them.
    shows_peaks: bool,
    is_sparse: bool,
    /// Whether each node is drawn as in a diagram.
    is_small: bool,
}

impl CrowdStyle {
    pub(super) fn new(sketch: &Sketch, crowds: &[Crowd], ink: Ink) -> Self {
        let mut sizes: Vec<u32> = crowds.iter().map(Crowd::size).filter(|&size| size > 0).collect();
        sizes.sort_unstable();
        let shows_peaks = sketch.scene.colouring.shows_peaks();
        Self {
            ink,
            full_size: sizes.get((FULL_QUANTILE * sizes.len() as f64) as usize).map_or(1, |&it| it),
            shows_peaks,
            is_sparse: f64::from(sizes.iter().sum::<u32>()) < SPARSE * sizes.len() as f64
                && !shows_peaks,
            is_small: sketch.scene.is_small(),
        }
    }
}

/// The nodes that fall in one cell.
#[derive(Clone, Default)]
pub(super) struct Crowd {
    /// By dot: the nodes that have a colour.
    coloured: [u32; 8],
    /// By dot: the grey nodes.
    grey: [u32; 8],
    /// The nodes of each colour of group, and last those of the other groups.
    votes: [u32; 9],
    level_sum: u64,
    /// The highest level, if any node has one.
    peak: Option<u8>,
}

impl Crowd {
    /// The crowd in each of a surface's cells, row by row.
    pub(super) fn all(sketch: &Sketch, columns: usize, rows: usize, ink: Ink) -> Vec<Self> {
        let mut crowds = vec![Self::default(); columns * rows];
        for &(node, at) in &sketch.nodes {
            let (column, row) = cell_of(at);
            let swatch = sketch.scene.colouring.swatch(sketch.scene.tone(node), ink.palette());
            crowds[row as usize * columns + column as usize].add(dot_of(at), swatch);
        }
        crowds
    }

    fn add(&mut self, dot: usize, swatch: Swatch) {
        match swatch {
            Swatch::Grey => return self.grey[dot] += 1,
            Swatch::Colour(colour) => self.votes[usize::from(colour)] += 1,
            Swatch::Other => self.votes[8] += 1,
            Swatch::Level(level) => {
                self.level_sum += u64::from(level);
                self.peak = self.peak.max(Some(level));
            }
        }
        self.coloured[dot] += 1;
    }

    /// How many of its nodes have a colour.
    fn size(&self) -> u32 {
        self.coloured.iter().sum()
    }

    /// What shows it, unless it is empty.
    pub(super) fn cell(&self, style: CrowdStyle) -> Option<MapCell> {
        let CrowdStyle { ink, full_size, shows_peaks, is_sparse, is_small } = style;
        let size = self.size();
        let most_voted = (0..self.votes.len()).rev().max_by_key(|&place| self.votes[place])?;
        let swatch = match self.peak {
            _ if size == 0 => Swatch::Grey,
            Some(peak) if shows_peaks => Swatch::Level(peak),
            Some(_) => Swatch::Level((self.level_sum / u64::from(size)) as u8),
            None if most_voted == 8 => Swatch::Other,
            None => Swatch::Colour(most_voted as u8),
        };
        let (counts, most_dots) = match swatch {
            Swatch::Grey => (self.grey, GREY_DOTS),
            _ if shows_peaks => (self.coloured, BITS.len()),
            _ => {
                let fullness = f64::from(size) / f64::from(full_size);
                (self.coloured, (fullness.sqrt() * BITS.len() as f64).ceil() as usize)
            }
        };
        let mut dots: Vec<usize> = (0..BITS.len()).filter(|&dot| counts[dot] > 0).collect();
        // Of dots with as many nodes, those that are far apart come first.
        dots.sort_by_key(|&dot| (std::cmp::Reverse(counts[dot]), dot * 5 % BITS.len()));
        dots.truncate(most_dots);
        let density = *DENSITY_GLYPHS.get(dots.len().checked_sub(1)?)?;
        let lit = dots.into_iter().fold(0, |lit, dot| lit | BITS[dot]);
        let glyph = match swatch {
            _ if is_small => return Some(ink.node(swatch)),
            Swatch::Grey => ink.either(braille(lit), '.'),
            _ if is_sparse => ink.either('•', 'o'),
            _ => ink.either(braille(lit), density),
        };
        Some(ink.symbol(glyph, swatch))
    }
}
