//! A map as a PNG or an SVG, in the shape of a slide: the title above, and the legend to the right.

mod legend;
mod marks;
mod plot;

use std::io::{self, Write};

#[cfg(test)]
pub(super) use self::marks::GROUPS;
use super::scene::Scene;
use super::sketch::{Sketch, Surface};
use super::viewport::Viewport;
use crate::layout::Point;
use crate::report::picture::{Anchor, FAINT_INK, Font, INK, Png, Shapes, Svg};
use crate::report::text;

/// The picture's width and height, in pixels like all the lengths here.
const SIZE: (usize, usize) = (1600, 900);
/// The space along each edge.
const MARGIN: usize = 28;
/// The height that the title and the line below it take, with the margin.
const HEADING: usize = 96;
const LEGEND_WIDTH: usize = 320;
/// The top left corner of the map itself.
const CORNER: Point = Point::new(MARGIN as f64, HEADING as f64);

const SURFACE: Surface = Surface {
    size: Point::new(
        (SIZE.0 - LEGEND_WIDTH - 3 * MARGIN) as f64,
        (SIZE.1 - HEADING - MARGIN) as f64,
    ),
    margin: Point::new(12.0, 12.0),
    diagram_margin: Point::new(80.0, 56.0),
    node_area: 9000.0,
    clearance: 24.0,
    arc_density: 0.9,
    most_arcs: 60_000,
    snap: std::convert::identity,
};

impl Scene {
    pub(crate) fn write_png(&self, viewport: Viewport, out: &mut dyn Write) -> io::Result<()> {
        self.draw::<Png>(viewport).write(out)
    }

    pub(crate) fn write_svg(&self, viewport: Viewport, out: &mut dyn Write) -> io::Result<()> {
        self.draw::<Svg>(viewport).write(out)
    }

    fn draw<C: Shapes>(&self, viewport: Viewport) -> C {
        let mut canvas = C::new(SIZE);
        let sketch = Sketch::new(self, viewport, &SURFACE);
        let remark = plot::draw(&mut canvas, &sketch);

        let title = fitted::<C>(&self.title(), Font::Large, SIZE.0 - 2 * MARGIN);
        canvas.text_in(Font::Large, (MARGIN, MARGIN + 10), Anchor::Start, INK, &title);
        let subtitle = [self.subtitle()].into_iter().chain(remark).collect::<Vec<_>>().join(". ");
        canvas.text_in(Font::Medium, (MARGIN, MARGIN + 44), Anchor::Start, FAINT_INK, &subtitle);
        let corner = (SIZE.0 - MARGIN - LEGEND_WIDTH, HEADING + MARGIN);
        legend::draw(&mut canvas, self, corner, LEGEND_WIDTH);
        canvas
    }
}

/// Printable `text`, cut short if it is wider than so many `pixels`.
fn fitted<C: Shapes>(text: &str, font: Font, pixels: usize) -> String {
    // No character is narrower than a few pixels.
    let lengths = (0..=text::width(text).min(pixels / 4)).rev();
    let mut cuts = lengths.map(|columns| text::fit(text, columns, ".."));
    cuts.find(|cut| C::width_in(font, cut) <= pixels).unwrap_or_default().into()
}
