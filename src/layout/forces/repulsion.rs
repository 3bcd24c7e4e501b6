//! How hard all the other nodes push each one, by Barnes and Hut's approximation on a k-d tree.
//!
//! A node of mass m at a distance d pushes with m / d. Nodes that are far away push as one.

use rayon::prelude::*;

use crate::layout::geometry::{Bounds, Point};

/// The nodes in a leaf of the tree. They share one search of it.
const LEAF: usize = 32;
/// A cell pushes as one if its diagonal is less than this many times its distance.
const OPENING: f64 = 1.3;
/// Sums are kept in this many lanes, so that the compiler can use vector instructions.
const LANES: usize = 8;
/// Is added to each squared distance, so that a node does not push itself. Nodes are about 1 apart.
const SOFTENING: f32 = 1e-3;
/// A range of fewer nodes is not worth another thread.
const PARALLEL_NODES: usize = 4096;

#[derive(Clone, Copy)]
struct Body {
    at: [f32; 2],
    mass: f32,
    node: u32,
}

/// Some bodies that are next to each other in the tree's order.
#[derive(Clone, Copy)]
struct Cell {
    bounds: Bounds,
    centre: Point,
    mass: f64,
}

/// By node: the push on a unit of mass there.
pub(super) fn pushes(points: &[Point], masses: &[f32]) -> Vec<Point> {
    let body = |((point, &mass), node): ((&Point, &f32), u32)| Body {
        at: [point.x as f32, point.y as f32],
        mass,
        node,
    };
    let mut bodies: Vec<Body> = points.iter().zip(masses).zip(0..).map(body).collect();
    arrange(&mut bodies);
    // The leaves come first. Cell i of each later tier joins cells 2i and 2i + 1 of the one before.
    let leaf = |bodies: &[Body]| Cell::joining(bodies.iter().map(Cell::of));
    let mut tiers: Vec<Vec<Cell>> = vec![bodies.par_chunks(LEAF).map(leaf).collect()];
    while let Some(tier) = tiers.last().filter(|tier| tier.len() > 1) {
        tiers.push(tier.chunks(2).map(|two| Cell::joining(two.iter().copied())).collect());
    }

    let mut in_tree_order = vec![Point::default(); bodies.len()];
    let leaves = in_tree_order.par_chunks_mut(LEAF).zip(bodies.par_chunks(LEAF)).zip(&tiers[0]);
    leaves.for_each_init(Sources::default, |sources, ((pushes, leaf), cell)| {
        sources.gather(&tiers, &bodies, cell.bounds);
        for (push, body) in pushes.iter_mut().zip(leaf) {
            *push = sources.push_at(body.at);
        }
    });
    let mut by_node = vec![Point::default(); bodies.len()];
    for (body, push) in bodies.iter().zip(in_tree_order) {
        by_node[body.node as usize] = push;
    }
    by_node
}

/// Puts the bodies in the order of a k-d tree whose left halves are full.
fn arrange(bodies: &mut [Body]) {
    if bodies.len() <= LEAF {
        return;
    }
    let sample = bodies.iter().step_by(bodies.len() / LEAF);
    let size = Bounds::around(sample.map(Body::point)).size();
    let axis = usize::from(size.y > size.x);
    let middle = LEAF * bodies.len().div_ceil(LEAF).next_power_of_two() / 2;
    bodies.select_nth_unstable_by(middle, |a, b| a.at[axis].total_cmp(&b.at[axis]));
    let (left, right) = bodies.split_at_mut(middle);
    if middle < PARALLEL_NODES {
        arrange(left);
        arrange(right);
    } else {
        rayon::join(|| arrange(left), || arrange(right));
    }
}

impl Body {
    fn point(&self) -> Point {
        Point::new(self.at[0].into(), self.at[1].into())
    }
}

impl Cell {
    fn of(body: &Body) -> Self {
        let centre = body.point();
        Self { bounds: Bounds { low: centre, high: centre }, centre, mass: body.mass.into() }
    }

    fn joining(cells: impl Iterator<Item = Self> + Clone) -> Self {
        let mass: f64 = cells.clone().map(|cell| cell.mass).sum();
        let moment = cells.clone().fold(Point::default(), |sum, it| sum + it.centre * it.mass);
        let bounds = cells.map(|cell| cell.bounds).reduce(Bounds::union).unwrap_or_default();
        Self { bounds, centre: moment * mass.recip(), mass }
    }
}

/// The near bodies and the far cells that push the nodes of one leaf.
#[derive(Default)]
struct Sources {
    x: Vec<f32>,
    y: Vec<f32>,
    mass: Vec<f32>,
    /// The cells that are still to be looked at, by tier and place.
    pending: Vec<(usize, usize)>,
}

impl Sources {
    fn gather(&mut self, tiers: &[Vec<Cell>], bodies: &[Body], leaf: Bounds) {
        self.resize(0);
        self.pending.push((tiers.len() - 1, 0));
        while let Some((tier, place)) = self.pending.pop() {
            let Some(cell) = tiers[tier].get(place) else { continue };
            let size = cell.bounds.size();
            let gap = leaf.nearest(cell.centre) - cell.centre;
            if size.dot(size) < OPENING * OPENING * gap.dot(gap) {
                self.x.push(cell.centre.x as f32);
                self.y.push(cell.centre.y as f32);
                self.mass.push(cell.mass as f32);
            } else if tier > 0 {
                self.pending.extend([(tier - 1, 2 * place), (tier - 1, 2 * place + 1)]);
            } else {
                let near = &bodies[place * LEAF..bodies.len().min((place + 1) * LEAF)];
                self.x.extend(near.iter().map(|body| body.at[0]));
                self.y.extend(near.iter().map(|body| body.at[1]));
                self.mass.extend(near.iter().map(|body| body.mass));
            }
        }
        self.resize(self.mass.len().next_multiple_of(LANES));
    }

    /// Any sources that this adds have no mass.
    fn resize(&mut self, count: usize) {
        for values in [&mut self.x, &mut self.y, &mut self.mass] {
            values.resize(count, 0.0);
        }
    }

    fn push_at(&self, [x, y]: [f32; 2]) -> Point {
        let [xs, ys, masses] = [&self.x, &self.y, &self.mass].map(|it| it.as_chunks::<LANES>().0);
        let mut sum_x = [0.0f32; LANES];
        let mut sum_y = [0.0f32; LANES];
        for ((xs, ys), masses) in xs.iter().zip(ys).zip(masses) {
            for lane in 0..LANES {
                let (dx, dy) = (x - xs[lane], y - ys[lane]);
                let strength = masses[lane] / (dx * dx + dy * dy + SOFTENING);
                sum_x[lane] += dx * strength;
                sum_y[lane] += dy * strength;
            }
        }
        Point::new(sum_x.iter().sum::<f32>().into(), sum_y.iter().sum::<f32>().into())
    }
}
