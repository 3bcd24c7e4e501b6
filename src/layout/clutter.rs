//! How hard a small drawing with straight lines is to read.

use super::geometry::Point;

/// A node that is nearer than this to a line of other nodes seems to lie on it. Nodes are 1 apart.
const CLEARANCE: f64 = 0.2;
/// Such a node misleads as much as this many crossings.
const CROSSINGS_PER_GRAZE: usize = 3;

/// The faults of the lines between these `pairs` in which a node that `is_counted` has a part, in
/// crossings.
pub(super) fn around(
    points: &[Point],
    pairs: &[(usize, usize)],
    is_counted: impl Fn(usize) -> bool,
) -> usize {
    let segment = |&(one, other): &(usize, usize)| [points[one], points[other]];
    let has_part = |pair: &(usize, usize)| is_counted(pair.0) || is_counted(pair.1);
    let all: Vec<usize> = (0..points.len()).collect();
    let counted: Vec<usize> = all.iter().copied().filter(|&node| is_counted(node)).collect();
    let mut faults = 0;
    for (place, pair) in pairs.iter().enumerate() {
        let line = segment(pair);
        if has_part(pair) {
            let others = pairs.iter().enumerate().filter(|(at, it)| *at < place || !has_part(it));
            faults += others.filter(|(_, other)| cross(line, segment(other))).count();
        }
        let nodes = if has_part(pair) { &all } else { &counted };
        let others = nodes.iter().filter(|&&node| node != pair.0 && node != pair.1);
        let grazed = others.filter(|&&node| points[node].distance_to(line) < CLEARANCE);
        faults += CROSSINGS_PER_GRAZE * grazed.count();
    }
    faults
}

/// Whether two segments cross at a point that is inside both.
fn cross(first: [Point; 2], second: [Point; 2]) -> bool {
    let separates = |[start, end]: [Point; 2], [one, other]: [Point; 2]| {
        let normal = (end - start).perpendicular();
        normal.dot(one - start) * normal.dot(other - start) < 0.0
    };
    separates(first, second) && separates(second, first)
}
