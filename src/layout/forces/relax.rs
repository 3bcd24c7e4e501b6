//! Moves the nodes of one level towards the balance of the forces on them.
//!
//! The layout keeps one size throughout: that of a disc with a unit of area for each unit of mass.
//! The links' pull and gravity are scaled at each step so that together they hold it at that size.
//! So no constant depends on whether the graph is a road network or a social one.

use std::f64::consts::TAU;

use rayon::prelude::*;

use super::levels::Level;
use super::repulsion;
use crate::layout::geometry::Point;
use crate::progress::{Cancelled, Progress};

/// The share of the repulsion that gravity balances. It keeps loosely attached nodes near the rest.
const GRAVITY: f64 = 0.4;
/// A link that is shorter than this many node spacings pulls as a spring, so its ends do not merge.
const SLACK: f64 = 2.0;
/// The share of its last move that a node keeps.
const MOMENTUM: f64 = 0.8;
/// The share of the way to its own balance that a node goes in one step. At 1 neighbours overshoot.
const DAMPING: f64 = 0.8;
/// The longest first move, in node spacings times the fourth root of the level's nodes. It falls to
/// 0 over the steps.
const LONGEST_MOVE: f64 = 0.6;
/// The work for one level, in ends of links that are visited. It is about a tenth of a second.
const WORK: f64 = 1e7;
/// A node's repulsion is as much work as this many ends of links.
const WORK_PER_NODE: f64 = 10.0;
/// The steps that a large level takes whatever they cost. With fewer, communities stay mixed.
const FEWEST_STEPS: f64 = 24.0;
/// After this many steps a small level has settled.
const MOST_STEPS: f64 = 150.0;
/// Fewer nodes than this are not worth another thread.
const NODES_PER_TASK: usize = 512;

/// What its links do to a node.
struct Pull {
    force: Point,
    /// How fast the force falls as the node gives way.
    stiffness: f64,
}

/// `effort` is the share of the usual work that it may take.
pub(super) fn relax(
    level: &Level,
    points: &mut [Point],
    effort: f64,
    progress: &Progress,
) -> Result<(), Cancelled> {
    let count = points.len();
    if count < 3 {
        return Ok(());
    }
    let mass = |node: usize| f64::from(level.masses[node]);
    let total_mass: f64 = (0..count).map(mass).sum();
    let inertia = total_mass * total_mass / TAU;
    let spacing = (total_mass / count as f64).sqrt();
    let work_per_step = WORK_PER_NODE * count as f64 + level.links.end_count() as f64;
    let steps = (effort * WORK / work_per_step).clamp(FEWEST_STEPS, MOST_STEPS) as usize;

    let mut moves = vec![Point::default(); count];
    for step in 0..steps {
        progress.check()?;
        resize(points, &level.masses, inertia);
        let pushes = repulsion::pushes(points, &level.masses);
        let pulls = pulls(level, points, SLACK * spacing);
        let outward: f64 = (0..count).map(|it| pushes[it].dot(points[it]) * mass(it)).sum();
        let inward: f64 = (0..count).map(|it| -pulls[it].force.dot(points[it])).sum();
        let tension = (1.0 - GRAVITY) * outward / inward;
        let gravity = GRAVITY * outward / inertia;

        let heat = 1.0 - step as f64 / steps as f64;
        let longest = LONGEST_MOVE * spacing * (count as f64).sqrt().sqrt() * heat;
        for (node, (point, last_move)) in points.iter_mut().zip(&mut moves).enumerate() {
            let pull = &pulls[node];
            let force = (pushes[node] - *point * gravity) * mass(node) + pull.force * tension;
            // The nodes around it resist about as much as its mass.
            let stiffness = tension * pull.stiffness + (gravity + 1.0) * mass(node);
            let wanted = *last_move * MOMENTUM + force * (DAMPING / stiffness);
            *last_move = wanted * (longest / wanted.length()).min(1.0);
            *point += *last_move;
        }
    }
    Ok(())
}

/// Centres the points, and scales them to this moment of `inertia`.
fn resize(points: &mut [Point], masses: &[f32], inertia: f64) {
    let weighted = || points.iter().zip(masses).map(|(&point, &mass)| (point, f64::from(mass)));
    let moment = weighted().fold(Point::default(), |sum, (point, mass)| sum + point * mass);
    let centre = moment * weighted().map(|(_, mass)| mass).sum::<f64>().recip();
    let now: f64 = weighted().map(|(at, mass)| (at - centre).dot(at - centre) * mass).sum();
    let scale = (inertia / now).sqrt();
    points.iter_mut().for_each(|point| *point = (*point - centre) * scale);
}

fn pulls(level: &Level, points: &[Point], slack: f64) -> Vec<Pull> {
    let pull_on = |node: usize| {
        let mut pull = Pull { force: Point::default(), stiffness: 0.0 };
        for link in level.links.at(node) {
            let along = points[link.to as usize] - points[node];
            let stiffness = link.weight / ((along.dot(along) + slack * slack) as f32).sqrt();
            pull.force += along * stiffness.into();
            pull.stiffness += f64::from(stiffness);
        }
        pull
    };
    (0..points.len()).into_par_iter().with_min_len(NODES_PER_TASK).map(pull_on).collect()
}
