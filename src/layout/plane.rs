//! Positions as they are drawn: north up, shapes true, and framed so that no stray shrinks the rest.

use super::coordinates::is_on_earth;
use super::geometry::{Bounds, Point};
use super::random::Random;
use super::{Axes, Placement, Positions};

/// Mercator's projection is cut off at this latitude, in degrees, as on maps of the web.
const HIGHEST_LATITUDE: f64 = 85.0;
/// The world is cut elsewhere than at the date line only if that saves this many degrees of width.
const LEAST_SAVING: f64 = 60.0;
/// The share of the distinct places that set the scale by which a stray is known.
const BULK: f64 = 0.95;
/// A stray is this many times as far from the middle as the farthest of the bulk.
const STRAY_DISTANCE: f64 = 3.0;
/// Among few places a far one is less surely a slip, and the rest need less room. So the distance
/// grows by this over their number.
const FEW_PLACES: f64 = 30.0;
/// No point is farther than this many frames from the middle, so that sums stay finite.
const FARTHEST: f64 = 1e9;
/// A layout by forces may be stretched by this factor to fill the page. More would distort it.
const FORCES_STRETCH: f64 = 1.6;
/// A layer with more nodes than this is drawn as a band, since a line could not show them.
const CROWDED_LAYER: usize = 150;
/// The width of that band, as a share of the distance between layers.
const BAND: f64 = 0.6;

/// Where the nodes are on a page whose y points down. The frame is centred on the origin, and its
/// longer side is 1.
#[derive(Debug)]
pub(crate) struct Plane {
    points: Vec<Option<Point>>,
    /// The width and the height of the frame. Either may be 0.
    pub(crate) frame: Point,
    /// The most by which one axis may be scaled beyond the other. At 1 shapes are true.
    pub(crate) stretch: f64,
    /// The nodes that have a place outside the frame.
    pub(crate) strays: Vec<usize>,
}

impl Plane {
    pub(crate) fn of(positions: &Positions) -> Self {
        let mut points: Vec<_> =
            (0..positions.points.len()).map(|it| positions.with_y_up(it)).collect();
        let stretch = match positions.placement {
            Placement::Given { .. } => 1.0,
            Placement::Forces => FORCES_STRETCH,
            Placement::Layers => f64::INFINITY,
        };
        match positions.placement {
            Placement::Given { axes: Axes::Degrees, .. } => project(&mut points),
            Placement::Layers => widen_crowded_layers(&mut points),
            Placement::Given { .. } | Placement::Forces => {}
        }
        // A quarter keeps every difference finite.
        points.iter_mut().flatten().for_each(|at| *at = Point::new(at.x, -at.y) * 0.25);

        let placed = points.iter().flatten().copied();
        let frame = match positions.placement {
            Placement::Given { .. } => without_strays(placed.collect()),
            Placement::Forces | Placement::Layers => Bounds::around(placed),
        };
        let is_stray = |&node: &usize| points[node].is_some_and(|at| !frame.contains(at));
        let strays = (0..points.len()).filter(is_stray).collect();
        let side = frame.size().x.max(frame.size().y).max(f64::MIN_POSITIVE);
        let scaled = |Point { x, y }| {
            let [x, y] = [x, y].map(|length: f64| (length / side).clamp(-FARTHEST, FARTHEST));
            Point::new(x, y)
        };
        points.iter_mut().flatten().for_each(|at| *at = scaled(*at - frame.centre()));
        Self { points, frame: scaled(frame.size()), stretch, strays }
    }

    /// Where a node is, if it has a place.
    pub(crate) fn at(&self, node: usize) -> Option<Point> {
        self.points[node]
    }

    /// Every node that has a place.
    pub(crate) fn placed(&self) -> impl Iterator<Item = (usize, Point)> {
        self.points.iter().enumerate().filter_map(|(node, &point)| Some((node, point?)))
    }
}

/// The point whose x and y are the medians. There is at least one point.
pub(super) fn median(points: &[Point]) -> Point {
    let middle =
        |mut values: Vec<f64>| *values.select_nth_unstable_by(points.len() / 2, f64::total_cmp).1;
    Point::new(
        middle(points.iter().map(|point| point.x).collect()),
        middle(points.iter().map(|point| point.y).collect()),
    )
}

fn without_strays(mut places: Vec<Point>) -> Bounds {
    // Many nodes at one place, such as 0, 0 for "unknown", are one stray.
    places.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    places.dedup();
    if places.len() < 3 {
        return Bounds::around(places);
    }
    let middle = median(&places);
    let distance = |at: &Point| (at.x - middle.x).abs().max((at.y - middle.y).abs());
    let mut distances: Vec<f64> = places.iter().map(distance).collect();
    let last_of_bulk = (BULK * (places.len() - 1) as f64) as usize;
    let bulk = *distances.select_nth_unstable_by(last_of_bulk, f64::total_cmp).1;
    let limit = bulk * (STRAY_DISTANCE + FEW_PLACES / places.len() as f64);
    Bounds::around(places.into_iter().filter(|at| distance(at) <= limit))
}

/// Takes degrees to Mercator's projection, in which shapes are true at every latitude and zoom.
fn project(points: &mut [Option<Point>]) {
    let on_earth = points.iter().flatten().filter(|&&point| is_on_earth(point));
    let west = western_edge(on_earth.map(|point| point.x));
    for point in points.iter_mut().flatten() {
        *point = if is_on_earth(*point) {
            let latitude = point.y.clamp(-HIGHEST_LATITUDE, HIGHEST_LATITUDE).to_radians();
            Point::new((point.x - west).rem_euclid(360.0), latitude.tan().asinh().to_degrees())
        } else {
            Point::new(FARTHEST, FARTHEST)
        };
    }
}

/// The longitude at which to cut the world open: the date line, unless the places lie across it.
fn western_edge(longitudes: impl Iterator<Item = f64>) -> f64 {
    let mut is_taken = [false; 360];
    longitudes.for_each(|it| is_taken[(it + 180.0).rem_euclid(360.0) as usize % 360] = true);
    let taken: Vec<usize> = (0..360).filter(|&degree| is_taken[degree]).collect();
    let widest_gap = taken.windows(2).map(|two| (two[1] - two[0], two[1])).max();
    let Some((gap, after_gap)) = widest_gap else { return -180.0 };
    let gap_at_date_line = 360 - (taken[taken.len() - 1] - taken[0]);
    if gap as f64 > gap_at_date_line as f64 + LEAST_SAVING {
        (after_gap - gap / 2) as f64 - 180.0
    } else {
        -180.0
    }
}

fn widen_crowded_layers(points: &mut [Option<Point>]) {
    let mut xs: Vec<f64> = points.iter().flatten().map(|point| point.x).collect();
    xs.sort_unstable_by(f64::total_cmp);
    let layers = || xs.chunk_by(|a, b| a == b);
    let crowded: Vec<f64> =
        layers().filter(|it| it.len() > CROWDED_LAYER).map(|it| it[0]).collect();
    let Some(second) = layers().nth(1) else { return };
    let width = BAND * (second[0] - xs[0]);
    let mut random = Random::new(0);
    for point in points.iter_mut().flatten() {
        if crowded.binary_search_by(|x| x.total_cmp(&point.x)).is_ok() {
            point.x += width * (random.fraction() - 0.5);
        }
    }
}
