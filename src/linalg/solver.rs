//! The two traits that every way of solving implements.
//!
//! Both traits address rows by *position*, their place in the layout's own order.
//! [`Inverse`](super::Inverse) translates from and to nodes.

use std::fmt::Debug;
use std::sync::Arc;

use super::selected::Selected;
use super::sparse::{Permutation, Weights};
use super::{Cost, Dual, Product, Side, SolveError};
use crate::estimate::Estimates;
use crate::progress::Progress;

/// How many vectors a block solve takes at once. They fill two cache lines, and share the reading
/// of the factors.
pub(crate) const LANES: usize = 16;

/// What is known of the matrix once it has been solved for the first time.
#[derive(Debug)]
pub(crate) struct Balance {
    /// The positive y with yᵀ·A = 0 when nothing is grounded. An iteration scales its rows by it.
    pub(crate) y: Vec<f64>,
    /// The weights of the sums over diag Z whose standard errors are wanted.
    pub(crate) sums: Vec<Vec<f64>>,
}

/// diag Z, exact or sampled.
#[derive(Clone, Debug)]
pub(crate) struct Diagonal {
    pub(crate) entries: Estimates,
    /// The standard error of each sum that the [`Balance`] names. The entries share their samples, so
    /// this does not follow from their own errors. Empty if nothing was sampled.
    pub(crate) sum_errors: Vec<f64>,
}

impl Diagonal {
    pub(super) fn exact(entries: Vec<f64>) -> Self {
        Self { entries: Estimates::exact(entries), sum_errors: Vec::new() }
    }
}

/// What is worked out from the pattern of the weights alone, and so serves every ground.
pub(super) trait Layout: Debug + Send + Sync {
    fn order(&self) -> &Permutation;

    /// The weights, by position.
    fn weights(&self) -> &Weights;

    fn cost(&self) -> Cost;

    /// The most pivots in a row of which each is computed from the one before.
    fn longest_chain(&self) -> usize;

    /// Whether its solves are iterated and its diagonals sampled.
    fn is_sampled(&self) -> bool {
        false
    }

    /// Tells later solvers the balance. Elimination has no use for it.
    fn learn(&self, _balance: Balance) {}

    /// Does the numeric work for one ground. Weight that goes to the hub counts as lost.
    fn solver(
        self: Arc<Self>,
        grounded: &[bool],
        progress: &Progress,
    ) -> Result<Box<dyn Solver>, SolveError>;
}

/// All that the quantities need of Z = A⁻¹ for one ground. A grounded row is cut off from the rest.
pub(super) trait Solver: Debug + Send + Sync {
    /// x ← Z·x, or Zᵀ·x.
    fn solve(&self, side: Side, x: &mut [f64], progress: &Progress) -> Result<(), SolveError>;

    /// The same for an x that is nowhere negative, with a small relative error in every entry of
    /// the result, and not only in the largest. Elimination gives that anyway.
    fn solve_closely(
        &self,
        side: Side,
        x: &mut [f64],
        progress: &Progress,
    ) -> Result<(), SolveError> {
        self.solve(side, x, progress)
    }

    /// The same for many vectors, in far less time than one after another.
    fn solve_block(
        &self,
        side: Side,
        x: &mut [[f64; LANES]],
        progress: &Progress,
    ) -> Result<(), SolveError>;

    /// diag Z
    fn diagonal(&self, progress: &Progress) -> Result<Diagonal, SolveError>;

    /// diag Z and diag (Z·diag(mass)·Z), for less than the two would cost apart.
    fn diagonals(
        &self,
        mass: &[f64],
        progress: &Progress,
    ) -> Result<(Diagonal, Estimates), SolveError>;

    /// The same two matrices on the diagonal and back along every arc, for little more.
    fn on_arcs(&self, mass: &[f64], progress: &Progress) -> Result<Selected<'_, Dual>, SolveError>;

    /// Z alone on the same entries, for about the cost of its diagonal.
    fn entries_on_arcs(&self, progress: &Progress) -> Result<Selected<'_, f64>, SolveError>;

    /// det A, which is the product of all the pivots. `None` if the core is not eliminated.
    fn determinant(&self) -> Option<Product>;

    /// The solver for the balance that its layout has learnt since it was made.
    fn rebalanced(self: Box<Self>, progress: &Progress) -> Result<Box<dyn Solver>, SolveError>;
}
