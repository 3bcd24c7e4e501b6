//! A canvas of SVG elements. All text is escaped.

use std::io::{self, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::{Anchor, Canvas, Cells, Font, PAPER, Paint, Png, Shapes, fill_each};
use crate::layout::Point;
use crate::report::palette::Rgb;
use crate::report::text::{self, printable};

/// A larger grid is embedded as an image: viewers are slow with more elements than this.
const MOST_RECTANGLES: usize = 64 * 64;

pub(in crate::report) struct Svg {
    size: (usize, usize),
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

    fn image(&mut self, (x, y): (usize, usize), (width, height): (usize, usize), pixels: &Png) {
        let mut file = Vec::new();
        pixels.write(&mut file).expect("writing to memory cannot fail");
        self.elements.push(format!(
            r#"<image x="{x}" y="{y}" width="{width}" height="{height}" style="image-rendering:pixelated" xlink:href="data:image/png;base64,{}"/>"#,
            STANDARD.encode(file)
        ));
    }
}

/// The size of a font's em, in pixels.
fn em(font: Font) -> usize {
    match font {
        Font::Small => 13,
        Font::Medium => 19,
        Font::Large => 28,
    }
}

/// The attributes that give `paint` to an element's `part`: its fill or its stroke.
fn painted(part: &str, Paint { colour, opacity }: Paint) -> String {
    let opacity = if opacity < 1.0 { format!(r#" opacity="{opacity:.2}""#) } else { String::new() };
    format!(r#"{part}="{}"{opacity}"#, hex(colour))
}

fn listed(points: &[Point]) -> String {
    points.iter().map(|Point { x, y }| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ")
}

fn hex([red, green, blue]: Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

impl Canvas for Svg {
    fn new((width, height): (usize, usize)) -> Self {
        let root = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" font-size="13">"#
        );
        let mut svg = Self { size: (width, height), elements: vec![root] };
        svg.fill((0, 0), (width, height), PAPER);
        svg
    }

    fn fill(&mut self, (x, y): (usize, usize), (width, height): (usize, usize), colour: Rgb) {
        self.elements.push(format!(
            r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="{}" shape-rendering="crispEdges"/>"#,
            hex(colour)
        ));
    }

    fn text(&mut self, at: (usize, usize), anchor: Anchor, colour: Rgb, text: &str) {
        self.text_in(Font::Small, at, anchor, colour, text);
    }

    fn can_show(_: &str) -> bool {
        true
    }

    fn cells(&mut self, (x, y): (usize, usize), cells: &Cells) {
        if cells.colours.len() <= MOST_RECTANGLES {
            return fill_each(self, (x, y), cells);
        }
        // At full size, since some viewers blur an image that they enlarge.
        let size = (cells.columns * cells.cell.0, cells.rows() * cells.cell.1);
        let mut pixels = Png::new(size);
        pixels.cells((0, 0), cells);
        self.image((x, y), size, &pixels);
    }
}

impl Shapes for Svg {
    fn disc(&mut self, Point { x, y }: Point, radius: f64, paint: Paint) {
        let fill = painted("fill", paint);
        self.elements.push(format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" {fill}/>"#));
    }

    fn line(&mut self, path: &[Point], width: f64, paint: Paint) {
        self.elements.push(format!(
            r#"<polyline points="{}" fill="none" {} stroke-width="{width:.1}" stroke-linecap="round" stroke-linejoin="round"/>"#,
            listed(path),
            painted("stroke", paint)
        ));
    }

    fn polygon(&mut self, corners: &[Point], paint: Paint) {
        let fill = painted("fill", paint);
        self.elements.push(format!(r#"<polygon points="{}" {fill}/>"#, listed(corners)));
    }

    fn text_in(
        &mut self,
        font: Font,
        (x, y): (usize, usize),
        anchor: Anchor,
        colour: Rgb,
        text: &str,
    ) {
        let mut placing = match anchor {
            Anchor::Start => String::new(),
            Anchor::Middle => r#" text-anchor="middle""#.into(),
            Anchor::End => r#" text-anchor="end""#.into(),
            Anchor::Top => format!(r#" text-anchor="end" transform="rotate(-90 {x} {y})""#),
        };
        if font != Font::Small {
            placing += &format!(r#" font-size="{}""#, em(font));
        }
        let text = printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        self.elements.push(format!(
            r#"<text x="{x}" y="{y}" dy="0.35em" fill="{}"{placing}>{text}</text>"#,
            hex(colour)
        ));
    }

    /// The viewer chooses the font, so this allows for a wide one.
    fn width_in(font: Font, text: &str) -> usize {
        let ems = |character: char| match character {
            'm' | 'w' | 'M' | 'W' | '@' | '%' => 0.95,
            'i' | 'j' | 'l' | 'I' | '.' | ',' | ':' | '\'' | ' ' => 0.32,
            _ if character.is_uppercase() => 0.73,
            _ => 0.6 * text::width(character.encode_utf8(&mut [0; 4])) as f64,
        };
        (text.chars().map(ems).sum::<f64>() * em(font) as f64).ceil() as usize
    }

    fn in_pixels(&mut self, draw: impl FnOnce(&mut Png)) {
        let mut pixels = Png::new(self.size);
        draw(&mut pixels);
        self.image((0, 0), self.size, &pixels);
    }
}
