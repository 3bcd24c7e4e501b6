//! Points, segments and rectangles in the plane.

use std::ops::{Add, AddAssign, Mul, Sub, SubAssign};

/// A point, or the vector between two.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point {
    pub(crate) x: f64,
    pub(crate) y: f64,
}

impl Point {
    pub(crate) const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// The vector of length 1 at this angle, in radians, from the x axis towards the y axis.
    pub(crate) fn at_angle(angle: f64) -> Self {
        Self::new(angle.cos(), angle.sin())
    }

    pub(crate) fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub(crate) fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// The vector of length 1 in the same direction. That of no length is given the x axis.
    pub(crate) fn direction(self) -> Self {
        let length = self.length();
        if length > 0.0 { self * length.recip() } else { Self::new(1.0, 0.0) }
    }

    /// The vector turned by a right angle, from the x axis towards the y axis.
    pub(crate) fn perpendicular(self) -> Self {
        Self::new(-self.y, self.x)
    }

    /// The distance to the nearest point of the segment.
    pub(crate) fn distance_to(self, [start, end]: [Self; 2]) -> f64 {
        let along = end - start;
        let share = (self - start).dot(along) / along.dot(along).max(f64::MIN_POSITIVE);
        (start + along * share.clamp(0.0, 1.0) - self).length()
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

impl AddAssign for Point {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Point {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

/// A rectangle whose sides follow the axes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Bounds {
    pub(crate) low: Point,
    pub(crate) high: Point,
}

impl Bounds {
    /// The smallest that holds all the points. With no point it is the origin.
    pub(crate) fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let singles = points.into_iter().map(|point| Self { low: point, high: point });
        singles.reduce(Self::union).unwrap_or_default()
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self {
            low: Point::new(self.low.x.min(other.low.x), self.low.y.min(other.low.y)),
            high: Point::new(self.high.x.max(other.high.x), self.high.y.max(other.high.y)),
        }
    }

    /// With this `margin` added on every side.
    pub(crate) fn grown(self, margin: f64) -> Self {
        let margin = Point::new(margin, margin);
        Self { low: self.low - margin, high: self.high + margin }
    }

    /// Its width and its height.
    pub(crate) fn size(self) -> Point {
        self.high - self.low
    }

    pub(crate) fn centre(self) -> Point {
        (self.low + self.high) * 0.5
    }

    /// The point of the rectangle that is nearest to `point`.
    pub(crate) fn nearest(self, point: Point) -> Point {
        Point::new(
            point.x.max(self.low.x).min(self.high.x),
            point.y.max(self.low.y).min(self.high.y),
        )
    }

    pub(crate) fn contains(self, point: Point) -> bool {
        (self.low.x..=self.high.x).contains(&point.x)
            && (self.low.y..=self.high.y).contains(&point.y)
    }

    /// The part of a segment that lies within it, by Liang and Barsky's method.
    pub(crate) fn clip(self, [start, end]: [Point; 2]) -> Option<[Point; 2]> {
        let along = end - start;
        let (mut enters, mut leaves) = (0.0f64, 1.0f64);
        for (from, step, low, high) in [
            (start.x, along.x, self.low.x, self.high.x),
            (start.y, along.y, self.low.y, self.high.y),
        ] {
            if step != 0.0 {
                let (one, other) = ((low - from) / step, (high - from) / step);
                enters = enters.max(one.min(other));
                leaves = leaves.min(one.max(other));
            } else if !(low..=high).contains(&from) {
                return None;
            }
        }
        (enters <= leaves).then(|| [enters, leaves].map(|at| self.nearest(start + along * at)))
    }
}
