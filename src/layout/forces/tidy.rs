//! The last touches to a layout by forces, which make it legible at a terminal's resolution.

use std::f64::consts::FRAC_1_PI;

use super::repulsion;
use crate::layout::geometry::Point;
use crate::layout::links::Links;
use crate::progress::{Cancelled, Progress};

/// The share of the way to its neighbour that a node with one link is moved.
const TUCK: f64 = 0.8;
/// How long crowds spread. After 0.2 the densest has three times the mean density.
const SPREADING_TIME: f64 = 0.2;
/// The steps in which they spread.
const SPREADING_STEPS: i32 = 12;
/// Each step is this many times as long as the last, since a dense crowd starts off fast.
const STEP_GROWTH: f64 = 1.7;
/// The share of the nodes that lie within the rim.
const CORE: f64 = 0.8;
/// The rim is made at most this wide, as a share of the core's radius.
const RIM_WIDTH: f64 = 0.3;

/// Moves each node towards the middle of its neighbours, the farther the fewer they are. A pull that
/// is the same at any length leaves all the nodes with one link on one ring, far from their hubs.
pub(super) fn tuck_in_leaves(links: &Links, points: &mut [Point]) {
    let before = points.to_vec();
    for (node, point) in points.iter_mut().enumerate() {
        let share = (links.at(node).len() as f64).recip();
        let neighbours = links.at(node).iter().map(|link| before[link.to as usize]);
        let middle = neighbours.fold(Point::default(), |sum, at| sum + at) * share;
        *point += (middle - *point) * (TUCK * share);
    }
}

/// Lets the nodes flow for a while under repulsion and gravity alone, which would in the end fill a
/// disc evenly. A tight community swells until its nodes can be told apart, and keeps its order.
pub(super) fn spread_crowds(points: &mut [Point], progress: &Progress) -> Result<(), Cancelled> {
    let masses = vec![1.0; points.len()];
    let mut time = SPREADING_TIME * (STEP_GROWTH - 1.0) / (STEP_GROWTH.powi(SPREADING_STEPS) - 1.0);
    for _ in 0..SPREADING_STEPS {
        progress.check()?;
        let pushes = repulsion::pushes(points, &masses);
        for (point, push) in points.iter_mut().zip(pushes) {
            *point += (push * FRAC_1_PI - *point) * time;
        }
        time *= STEP_GROWTH;
    }
    Ok(())
}

/// Brings the outermost nodes closer in, so that a few of them do not take most of the page.
pub(super) fn draw_in_rim(points: &mut [Point]) {
    let mut radii: Vec<f64> = points.iter().map(|point| point.length()).collect();
    let place = (CORE * radii.len() as f64) as usize;
    let core = *radii.select_nth_unstable_by(place, f64::total_cmp).1;
    let width = RIM_WIDTH * core;
    for point in points {
        let beyond = point.length() - core;
        if beyond > 0.0 {
            *point = point.direction() * (core + beyond * width / beyond.hypot(width));
        }
    }
}
