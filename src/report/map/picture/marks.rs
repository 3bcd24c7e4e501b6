//! The colours and the symbols of a picture, which the map and its legend share.

use crate::layout::Point;
use crate::report::map::colouring::{LEVELS, Swatch};
use crate::report::map::scene::Role;
use crate::report::palette::Rgb;
use crate::report::picture::{INK, PAPER, Paint, Shapes};

/// Six of Okabe and Ito's colours and two of Paul Tol's, all made for colour-blind readers.
pub(in crate::report::map) const GROUPS: [Rgb; 8] = [
    [0x00, 0x72, 0xb2],
    [0xe6, 0x9f, 0x00],
    [0x00, 0x9e, 0x73],
    [0xcc, 0x79, 0xa7],
    [0x56, 0xb4, 0xe9],
    [0xd5, 0x5e, 0x00],
    [0x33, 0x22, 0x88],
    [0x88, 0x22, 0x55],
];
const GREY: Rgb = [0xc9, 0xcc, 0xd1];
/// A dull brown, for the groups that have no colour of their own.
const OTHER: Rgb = [0xa8, 0x9c, 0x84];
/// The lowest amount is this far along the plasma colours. Beyond it they fade on white.
const LIGHTEST_LEVEL: f64 = 0.88;
/// The highest is this far along. Before it they could not be told from the black of a route.
const DARKEST_LEVEL: f64 = 0.14;
/// The radius of a mark, in pixels.
pub(super) const MARK_RADIUS: f64 = 12.0;
/// The width of a route's line, in pixels.
pub(super) const ROUTE_WIDTH: f64 = 2.4;

pub(super) fn colour(swatch: Swatch) -> Rgb {
    match swatch {
        Swatch::Grey => GREY,
        Swatch::Other => OTHER,
        Swatch::Colour(colour) => GROUPS[usize::from(colour)],
        Swatch::Level(level) => {
            let position = f64::from(level) / f64::from(LEVELS - 1);
            let along = LIGHTEST_LEVEL + position * (DARKEST_LEVEL - LIGHTEST_LEVEL);
            colorous::PLASMA.eval_continuous(along).into_array()
        }
    }
}

/// The shape that stands for a `role`, with a dark border and a white one around that.
pub(super) fn draw_mark(canvas: &mut impl Shapes, role: Role, at: Point, radius: f64, fill: Rgb) {
    let corners: &[(f64, f64)] = match role {
        Role::Pick => &[(0.0, -1.0), (1.0, 0.0), (0.0, 1.0), (-1.0, 0.0)],
        Role::Source => &[(0.0, -1.15), (1.05, 0.65), (-1.05, 0.65)],
        Role::Target => &[(-0.75, -0.75), (0.75, -0.75), (0.75, 0.75), (-0.75, 0.75)],
    };
    for (scale, colour) in [(1.22, PAPER), (1.0, INK), (0.62, fill)] {
        let corner = |&(x, y): &(f64, f64)| at + Point::new(x, y) * (radius * scale);
        canvas.polygon(&corners.iter().map(corner).collect::<Vec<_>>(), Paint::solid(colour));
    }
}
