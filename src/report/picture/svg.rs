//! A canvas of SVG elements. All text is escaped.

use std::io::{self, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::png::Png;
use super::{Anchor, Canvas, Cells, PAPER, fill_each};
use crate::report::palette::Rgb;
use crate::report::text::printable;

/// A larger grid is embedded as an image: viewers are slow with more elements than this.
const MOST_RECTANGLES: usize = 64 * 64;

pub(in crate::report) struct Svg {
    elements: Vec<String>,
}

impl Svg {
    pub(in crate::report) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.elements.iter().try_for_each(|element| writeln!(out, "{element}"))?;
        writeln!(out, "</svg>")
    }

    /// Draws the SVG path `steps` as a line, filled or not.
    pub(in crate::report) fn path(&mut self, steps: &str, colour: Rgb, filled: bool) {
        let stroke = hex(colour);
        let fill = if filled { &stroke } else { "none" };
        self.elements.push(format!(
            r#"<path d="{steps}" fill="{fill}" stroke="{stroke}" stroke-width="1.6" stroke-linejoin="round"/>"#
        ));
    }
}

fn hex([red, green, blue]: Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

impl Canvas for Svg {
    fn new((width, height): (usize, usize)) -> Self {
        let root = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" font-size="13">"#
        );
        let mut svg = Self { elements: vec![root] };
        svg.fill((0, 0), (width, height), PAPER);
        svg
    }

    fn fill(&mut self, (x, y): (usize, usize), (width, height): (usize, usize), colour: Rgb) {
        self.elements.push(format!(
            r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="{}" shape-rendering="crispEdges"/>"#,
            hex(colour)
        ));
    }

    fn text(&mut self, (x, y): (usize, usize), anchor: Anchor, colour: Rgb, text: &str) {
        let placing = match anchor {
            Anchor::Start => String::new(),
            Anchor::Middle => r#" text-anchor="middle""#.into(),
            Anchor::End => r#" text-anchor="end""#.into(),
            Anchor::Top => format!(r#" text-anchor="end" transform="rotate(-90 {x} {y})""#),
        };
        let text = printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        self.elements.push(format!(
            r#"<text x="{x}" y="{y}" dy="0.35em" fill="{}"{placing}>{text}</text>"#,
            hex(colour)
        ));
    }

    fn can_show(_: &str) -> bool {
        true
    }

    fn cells(&mut self, (x, y): (usize, usize), cells: &Cells) {
        if cells.colours.len() <= MOST_RECTANGLES {
            return fill_each(self, (x, y), cells);
        }
        // At full size, since some viewers blur an image that they enlarge.
        let (width, height) = (cells.columns * cells.cell.0, cells.rows() * cells.cell.1);
        let (mut pixels, mut image) = (Png::new((width, height)), Vec::new());
        pixels.cells((0, 0), cells);
        pixels.write(&mut image).expect("writing to memory cannot fail");
        self.elements.push(format!(
            r#"<image x="{x}" y="{y}" width="{width}" height="{height}" style="image-rendering:pixelated" xlink:href="data:image/png;base64,{}"/>"#,
            STANDARD.encode(image)
        ));
    }
}
