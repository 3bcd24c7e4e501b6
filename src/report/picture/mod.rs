//! Pictures: a canvas that becomes a PNG or an SVG, and the heatmap. The map is drawn on it too.

mod heatmap;
mod png;
mod shapes;
mod svg;

use super::palette::Rgb;
use super::text::{fit, printable};

pub(super) use heatmap::Heatmap;
pub(super) use png::Png;
pub(super) use shapes::{Font, Paint, Shapes};
pub(super) use svg::Svg;

pub(super) const INK: Rgb = [0x22, 0x26, 0x2b];
pub(super) const FAINT_INK: Rgb = [0x66, 0x6d, 0x76];
pub(super) const PAPER: Rgb = [0xff; 3];

/// The pixels that a character takes, at most, and a line of text.
pub(super) const CHARACTER: usize = 8;
pub(super) const LINE: usize = 16;

/// Which part of a line of text lies at its given point. It is centred across the line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
    /// The end of a line that reads upwards.
    Top,
}

/// A grid of colours, row by row, each a rectangle of `cell` pixels.
pub(super) struct Cells<'a> {
    colours: &'a [Rgb],
    columns: usize,
    cell: (usize, usize),
}

impl Cells<'_> {
    fn rows(&self) -> usize {
        self.colours.len() / self.columns
    }
}

/// A white surface. Points are pixels from its top left corner.
pub(super) trait Canvas {
    fn new(size: (usize, usize)) -> Self;
    fn fill(&mut self, corner: (usize, usize), size: (usize, usize), colour: Rgb);
    fn text(&mut self, at: (usize, usize), anchor: Anchor, colour: Rgb, text: &str);
    /// Whether the canvas has a glyph for every character.
    fn can_show(text: &str) -> bool;

    fn cells(&mut self, corner: (usize, usize), cells: &Cells) {
        fill_each(self, corner, cells);
    }
}

fn fill_each(canvas: &mut (impl Canvas + ?Sized), corner: (usize, usize), cells: &Cells) {
    for (index, &colour) in cells.colours.iter().enumerate() {
        let (row, column) = (index / cells.columns, index % cells.columns);
        let at = (corner.0 + column * cells.cell.0, corner.1 + row * cells.cell.1);
        canvas.fill(at, cells.cell, colour);
    }
}

/// The last part of a graph's source, short enough for a title.
pub(super) fn file_name(source: &str) -> String {
    let name = match source {
        "-" => "standard input",
        path => path.rsplit(std::path::is_separator).next().unwrap_or(path),
    };
    fit(&printable(name), 48, "..").into_owned()
}
