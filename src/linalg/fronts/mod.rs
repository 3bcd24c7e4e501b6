//! A tree of dense fronts: the layout for meshes, such as roads and grids.
//!
//! Arcs are taken as running both ways, so that pivots with the same neighbours form one dense
//! block, its *front*, and pass one dense update on to their parent. Blocks hold transposes, as
//! everywhere in [`dense`](super::dense). With a front's pivots first and its boundary second,
//! its weights are [[a, b], [c, d]].

mod blocks;
mod diagonal;
mod factor;
mod kept;
mod minimum_degree;
mod schedule;
mod solve;
mod tree;

use std::ops::Range;
use std::sync::Arc;

use super::dense::inverse_chain;
use super::selected::Selected;
use super::solver::{Diagonal, LANES, Layout, Solver};
use super::sparse::{Pattern, Permutation, Weights};
use super::{Cost, Dual, Product, Side, SolveError};
use crate::estimate::Estimates;
use crate::progress::Progress;

pub(super) use tree::{is_part_too_slow, order};

/// The symbolic phase. Children come before their parents, and every subtree is contiguous.
#[derive(Debug)]
pub(super) struct FrontTree {
    order: Permutation,
    outgoing: Weights,
    incoming: Weights,
    /// Each front's first position, and last of all the size.
    starts: Vec<usize>,
    /// For each front, the later positions that it is joined to, ascending.
    boundary: Pattern,
    children: Pattern,
    /// Where what is [`kept`] of each front starts, and last of all how much that is.
    kept_starts: Vec<usize>,
    /// Whether the last front is only what was left when the ordering gave up.
    gave_up: bool,
}

/// The numbers for one ground.
#[derive(Debug)]
struct FrontFactors {
    tree: Arc<FrontTree>,
    /// What is [`kept`] of every front.
    kept: Vec<f64>,
    determinant: Product,
}

impl FrontTree {
    fn fronts(&self) -> usize {
        self.boundary.rows()
    }

    fn pivots(&self, front: usize) -> Range<usize> {
        self.starts[front]..self.starts[front + 1]
    }

    /// The number of a front's pivots and the size of its boundary.
    fn shape(&self, front: usize) -> (usize, usize) {
        (self.pivots(front).len(), self.boundary.span(front).len())
    }

    /// The row of `front` that holds a position: pivots first, then the boundary.
    fn place(&self, front: usize, position: usize) -> usize {
        let pivots = self.pivots(front);
        if position < pivots.end {
            position - pivots.start
        } else {
            pivots.len()
                + self.boundary.row(front).partition_point(|&other| (other as usize) < position)
        }
    }

    /// The rows of `parent` that hold the boundary of its `child`, ascending.
    fn places(&self, child: usize, parent: usize) -> Vec<usize> {
        self.boundary
            .row(child)
            .iter()
            .map(|&position| self.place(parent, position as usize))
            .collect()
    }
}

impl Layout for FrontTree {
    fn order(&self) -> &Permutation {
        &self.order
    }

    fn weights(&self) -> &Weights {
        &self.outgoing
    }

    fn solver(
        self: Arc<Self>,
        grounded: &[bool],
        progress: &Progress,
    ) -> Result<Box<dyn Solver>, SolveError> {
        let (kept, determinant) = self.factor(grounded, progress)?;
        Ok(Box::new(FrontFactors { tree: self, kept, determinant }))
    }

    fn longest_chain(&self) -> usize {
        let mut ending_at = Vec::with_capacity(self.fronts());
        for front in 0..self.fronts() {
            let before = self.children.row(front).iter().map(|&child| ending_at[child as usize]);
            let own = inverse_chain(self.pivots(front).len());
            ending_at.push(own + before.max().unwrap_or(0));
        }
        ending_at.into_iter().max().unwrap_or(0)
    }

    fn cost(&self) -> Cost {
        self.scheduled_cost()
    }
}

impl Solver for FrontFactors {
    fn solve(&self, side: Side, x: &mut [f64], progress: &Progress) -> Result<(), SolveError> {
        Ok(self.tree.solve::<1>(self, side, x.as_chunks_mut().0, progress)?)
    }

    fn solve_block(
        &self,
        side: Side,
        x: &mut [[f64; LANES]],
        progress: &Progress,
    ) -> Result<(), SolveError> {
        Ok(self.tree.solve(self, side, x, progress)?)
    }

    fn diagonal(&self, progress: &Progress) -> Result<Diagonal, SolveError> {
        Ok(Diagonal::exact(self.tree.diagonal(self, progress)?))
    }

    fn diagonals(
        &self,
        mass: &[f64],
        progress: &Progress,
    ) -> Result<(Diagonal, Estimates), SolveError> {
        let (values, slopes) = self.tree.diagonals(self, mass, progress)?;
        Ok((Diagonal::exact(values), Estimates::exact(slopes)))
    }

    fn rebalanced(self: Box<Self>, _progress: &Progress) -> Result<Box<dyn Solver>, SolveError> {
        Ok(self)
    }

    fn entries_on_arcs(&self, progress: &Progress) -> Result<Selected<'_, f64>, SolveError> {
        Ok(self.tree.entries_on_arcs(self, progress)?)
    }

    fn determinant(&self) -> Option<Product> {
        Some(self.determinant)
    }

    fn on_arcs(&self, mass: &[f64], progress: &Progress) -> Result<Selected<'_, Dual>, SolveError> {
        Ok(self.tree.on_arcs(self, mass, progress)?)
    }
}
