//! The layout of a small graph, in which distances on the page follow those along the links.
//!
//! It minimises Kamada and Kawai's stress by stochastic gradient descent, one pair of nodes at a
//! time. The cost is the square of the nodes.

use super::clutter;
use super::geometry::Point;
use super::links::Links;
use super::random::Random;

/// The passes over all pairs. More change nothing that can be seen.
const PASSES: usize = 40;
/// In the last pass, a pair of neighbours moves this share of the way to its ideal distance.
const LAST_STEP: f64 = 0.02;
/// In a diagram the ideal distance is the hops to this power. Below 1 a chain curves, which uses
/// both sides of the page and leaves room for the names.
const DIAGRAM_EXPONENT: f64 = 0.85;

/// Positions for a connected graph, in which a link is about 1 long.
pub(super) fn lay_out(links: &Links, random: &mut Random) -> Vec<Point> {
    descend(links, 1.0, random)
}

/// As [`lay_out`], for a graph whose every link will be drawn: the clearest of several `tries`.
pub(super) fn diagram(links: &Links, tries: usize, random: &mut Random) -> Vec<Point> {
    let pairs: Vec<_> = links.pairs().collect();
    let layouts = (0..tries).map(|_| descend(links, DIAGRAM_EXPONENT, random));
    let faults = |points: &Vec<Point>| clutter::around(points, &pairs, |_| tries > 1);
    layouts.min_by_key(faults).unwrap_or_default()
}

fn descend(links: &Links, exponent: f64, random: &mut Random) -> Vec<Point> {
    let count = links.node_count();
    let mut pairs = Vec::new();
    for one in 0..count {
        let hops = links.hops_from(one);
        pairs.extend((0..one).map(|other| (one, other, f64::from(hops[other]).powf(exponent))));
    }
    let diameter = pairs.iter().map(|pair| pair.2).fold(1.0, f64::max);
    let mut points: Vec<Point> = (0..count).map(|_| random.in_disc()).collect();
    // At first even the farthest pair, whose weight is the least, moves all the way.
    let mut step = diameter * diameter;
    let decay = (LAST_STEP / step).powf(1.0 / (PASSES - 1) as f64);
    for _ in 0..PASSES {
        random.shuffle(&mut pairs);
        for &(one, other, ideal) in &pairs {
            let apart = points[one] - points[other];
            let share = (step / (ideal * ideal)).min(1.0);
            let shift = apart.direction() * (share * (apart.length() - ideal) / 2.0);
            points[one] -= shift;
            points[other] += shift;
        }
        step *= decay;
    }
    points
}
