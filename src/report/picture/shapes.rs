//! What a map needs of a canvas beyond rectangles: smooth shapes, and text in larger sizes.

use super::{Anchor, Canvas, Png};
use crate::layout::Point;
use crate::report::palette::Rgb;

/// A colour, and how much of what is below it covers, from 0 to 1.
#[derive(Clone, Copy, Debug)]
pub(in crate::report) struct Paint {
    pub(in crate::report) colour: Rgb,
    pub(in crate::report) opacity: f64,
}

impl Paint {
    pub(in crate::report) const fn solid(colour: Rgb) -> Self {
        Self { colour, opacity: 1.0 }
    }
}

/// A size of text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::report) enum Font {
    /// That of [`Canvas::text`].
    Small,
    Medium,
    Large,
}

impl Font {
    /// The pixels that a line of it takes.
    pub(in crate::report) fn height(self) -> usize {
        match self {
            Self::Small => 16,
            Self::Medium => 24,
            Self::Large => 32,
        }
    }
}

/// Points are pixels from the top left corner. What lies off the canvas is not drawn.
pub(in crate::report) trait Shapes: Canvas {
    fn disc(&mut self, centre: Point, radius: f64, paint: Paint);
    /// A line through these points, with round ends.
    fn line(&mut self, path: &[Point], width: f64, paint: Paint);
    /// A convex polygon.
    fn polygon(&mut self, corners: &[Point], paint: Paint);
    fn text_in(&mut self, font: Font, at: (usize, usize), anchor: Anchor, colour: Rgb, text: &str);
    /// The most pixels that printable `text` takes.
    fn width_in(font: Font, text: &str) -> usize;
    /// Lets `draw` draw on pixels, for more shapes than a viewer of SVG could bear. It comes first,
    /// since it may cover what is there.
    fn in_pixels(&mut self, draw: impl FnOnce(&mut Png));
}
