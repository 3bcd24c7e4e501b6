//! A tree of dense fronts: the layout for meshes, such as roads and grids.
//!
//! Arcs are taken as running both ways, so that pivots with the same neighbours form one dense
//! block, its *front*, and pass one dense update on to their parent. Blocks hold transposes, as
//! everywhere in [`dense`](super::dense). With a front's pivots first and its boundary second,
//! its weights are [[a, b], [c, d]].

mod blocks;
mod diagonal;
mod factor;
mod minimum_degree;
mod schedule;
mod solve;
mod tree;

use std::ops::Range;

use nalgebra::DMatrix;

use super::sparse::{Pattern, Permutation, Weights};

pub(super) use tree::order;

/// The symbolic phase. Children come before their parents, and every subtree is contiguous.
#[derive(Debug)]
pub(super) struct Layout {
    pub(super) order: Permutation,
    outgoing: Weights,
    incoming: Weights,
    /// Each front's first position, and last of all the size.
    starts: Vec<usize>,
    /// For each front, the later positions that it is joined to, ascending.
    boundary: Pattern,
    children: Pattern,
}

/// The numbers for one ground, by front.
#[derive(Debug)]
pub(super) struct Factors(Vec<Eliminated>);

/// What elimination keeps of one front, or the derivative of that.
#[derive(Debug)]
struct Eliminated {
    /// The inverse of the pivots' own block.
    inverse: DMatrix<f64>,
    /// U = inverse·b
    upper: DMatrix<f64>,
    /// V = c·inverse
    lower: DMatrix<f64>,
}

impl Layout {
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
