//! The part of a map that is in view, and how it falls on a surface.

use crate::layout::{Bounds, Plane, Point};

/// One step of zoom magnifies by this factor.
const ZOOM_STEP: f64 = 2.0;
/// The most magnification. It shows the streets of one town on a map of the world.
const DEEPEST_ZOOM: f64 = 65_536.0;
/// One step of panning moves by this share of the frame's longer side, as magnified.
const PAN_STEP: f64 = 0.2;

/// What is in view, whatever the size of the surface. The default is the whole frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Viewport {
    /// The point of the plane that is in the middle.
    centre: Point,
    /// The magnification, from 1.
    zoom: f64,
}

/// A way to move on the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]

pub(crate) enum Direction {
    Left,
    Right,
    Up,
    Down,
}

impl Direction {
    pub(super) fn vector(self) -> Point {
        match self {
            Self::Left => Point::new(-1.0, 0.0),
            Self::Right => Point::new(1.0, 0.0),
            Self::Up => Point::new(0.0, -1.0),
            Self::Down => Point::new(0.0, 1.0),
        }
    }
}

impl Default for Viewport {
    fn default() -> Self {
        Self { centre: Point::default(), zoom: 1.0 }
    }
}

impl Viewport {
    pub(crate) fn zoom(self) -> f64 {
        self.zoom
    }

    /// Zoomed in by so many `steps`, or out if they are negative. All the way out is the whole frame.
    pub(crate) fn zoomed(self, steps: i32) -> Self {
        let zoom = (self.zoom * ZOOM_STEP.powi(steps)).min(DEEPEST_ZOOM);
        if zoom <= 1.0 { Self::default() } else { Self { zoom, ..self } }
    }

    /// Moved by one step, but with its middle still in the frame.
    pub(crate) fn panned(self, direction: Direction, plane: &Plane) -> Self {
        let frame = Bounds { low: plane.frame * -0.5, high: plane.frame * 0.5 };
        let centre = frame.nearest(self.centre + direction.vector() * (PAN_STEP / self.zoom));
        Self { centre, ..self }
    }

    /// With this node in the middle, if it has a place.
    pub(crate) fn centred_on(self, node: usize, plane: &Plane) -> Self {
        Self { centre: plane.at(node).unwrap_or(self.centre), ..self }
    }
}

/// Takes points of the plane to a surface whose units are as wide as they are tall.
#[derive(Clone, Copy, Debug)]
pub(super) struct Projection {
    scale: Point,
    centre: Point,
    middle: Point,
}

impl Projection {
    /// Unzoomed, the frame fills a surface of this `size` but for the `margin` on each side.
    pub(super) fn new(plane: &Plane, viewport: Viewport, size: Point, margin: Point) -> Self {
        let fit =
            |side: f64, margin: f64, frame: f64| (side - 2.0 * margin).max(side / 2.0) / frame;
        let across = fit(size.x, margin.x, plane.frame.x);
        let down = fit(size.y, margin.y, plane.frame.y);
        // A frame that is a line or a point fits at any scale along a side of no length.
        let least = across.min(down).min(size.x.max(size.y));
        let limited =
            |fit: f64| if fit.is_finite() { fit.min(least * plane.stretch) } else { least };
        let scale = Point::new(limited(across), limited(down)) * viewport.zoom;
        Self { scale, centre: viewport.centre, middle: size * 0.5 }
    }

    pub(super) fn of(&self, point: Point) -> Point {
        let offset = point - self.centre;
        self.middle + Point::new(offset.x * self.scale.x, offset.y * self.scale.y)
    }
}
