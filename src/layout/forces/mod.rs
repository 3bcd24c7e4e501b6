//! The layout of a connected graph of any size, by forces. Its cost follows the links.
//!
//! The graph is coarsened until [`stress`] can lay it out, and each finer level starts from the one
//! before. The forces are those of Noack's LinLog model, under which communities stand apart: a link
//! pulls equally hard at any length, and every two nodes repel in inverse proportion to their
//! distance. Every sum is taken in a fixed order, so the threads do not change the result.

mod levels;
mod relax;
mod repulsion;
mod tidy;

use self::levels::Level;
use super::geometry::Point;
use super::links::Links;
use super::random::Random;
use super::stress;
use crate::progress::{Cancelled, Progress};

/// A level with no more nodes than this is laid out by stress, whose cost is their square.
const COARSEST: usize = 100;
/// The nodes of a group start within this share of the radius that the group will fill.
const SCATTER: f64 = 0.3;

/// Positions at which there is about one node to a unit of area. `effort` is the share of the usual
/// work that this graph may take. It advances `progress` by one unit for each node.
pub(super) fn lay_out(
    links: Links,
    effort: f64,
    random: &mut Random,
    progress: &Progress,
) -> Result<Vec<Point>, Cancelled> {
    let mut level = Level::finest(links);
    let mut finer_levels = Vec::new();
    while level.masses.len() > COARSEST {
        progress.check()?;
        let (coarser, group_of) = level.coarser(random);
        finer_levels.push((std::mem::replace(&mut level, coarser), group_of));
    }
    let mut points = stress::lay_out(&level.links, random);
    relax::relax(&level, &mut points, effort, progress)?;
    progress.advance(points.len() as u64)?;

    while let Some((finer, group_of)) = finer_levels.pop() {
        let start = |&group: &u32| {
            let radius = f64::from(level.masses[group as usize]).sqrt();
            points[group as usize] + random.in_disc() * (SCATTER * radius)
        };
        points = group_of.iter().map(start).collect();
        relax::relax(&finer, &mut points, effort, progress)?;
        progress.advance((finer.masses.len() - level.masses.len()) as u64)?;
        level = finer;
    }

    tidy::tuck_in_leaves(&level.links, &mut points);
    tidy::spread_crowds(&mut points, progress)?;
    tidy::draw_in_rim(&mut points);
    Ok(points)
}
