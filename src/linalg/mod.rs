//! Elimination without subtraction, solves, and the diagonals of an inverse.
//!
//! The matrix is always A = D − W with some nodes grounded: W holds nonnegative weights, and each
//! diagonal entry is its row's weights plus its `leak`, the weight that goes to the ground. A pivot
//! is formed as that sum and never as a difference (Grassmann, Taksar and Heyman), so every number
//! here is nonnegative and keeps nearly full relative accuracy.
//!
//! Z stands for A⁻¹. A prime is the derivative at σ = 0 of the same quantity for A − σM, where M
//! is a diagonal `mass`, so that Z′ = Z·M·Z.
//!
//! A [`Plan`] is the symbolic phase. It picks one of two layouts, [`pivots`] for small worlds and
//! [`fronts`] for meshes, and serves every ground. An [`Inverse`] is Z for one ground. Between the
//! two and the layouts stand the traits of [`solver`]. A third layout, [`sampled`], gives
//! estimates where the other two would take too long or too much memory.

mod buckets;
mod dense;
mod error;
mod fronts;
mod hub;
mod inverse;
mod lanes;
mod pivots;
mod plan;
mod product;
mod real;
mod rows;
mod sampled;
mod selected;
mod shape;
mod solver;
mod sparse;
#[cfg(test)]
mod tests;

pub(crate) use dense::multiply;
pub(crate) use error::SolveError;
pub(crate) use inverse::{Block, Inverse};
pub(crate) use lanes::{Side, add_combination, dot, sum};
pub(crate) use pivots::PreciseInverse;
pub(crate) use plan::{Cost, ITERATED_ERROR, Plan};
pub(crate) use product::Product;
pub(crate) use real::{DoubleDouble, Real};
pub(crate) use sampled::Sampling;
pub(crate) use selected::{Dual, OnArcs};
pub(crate) use solver::{Balance, Diagonal, LANES};
pub(crate) use sparse::Weights;
