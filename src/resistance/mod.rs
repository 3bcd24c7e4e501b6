//! The paper's quantities, and when to ground again.
//!
//! With W the weights, d = W·1, vol = Σd, P = D⁻¹W and π its stationary distribution, the
//! Laplacian is L = vol·Π·(I − P). G is its inverse without the rows and columns of a ground set,
//! padded with zeros. Every entry of G is accurate; only the formulas here subtract, and each one
//! checks what that costs it (see [`digits`]).

mod analysis;
mod centred;
mod cluster;
mod digits;
mod error;
mod green;
mod grounded;
mod group;
mod hitting;
mod indices;
mod matrix;
mod means;
mod measure;
mod memory;
mod pairs;
mod ranking;
#[cfg(test)]
pub(crate) mod reference;
#[cfg(test)]
mod tests;
mod walk;

pub(crate) use analysis::{Analysis, Order};
pub(crate) use digits::TIE;
pub(crate) use error::Error;
pub(crate) use grounded::{Gain, Grounded, Tracking};
pub(crate) use group::Group;
pub(crate) use indices::Indices;
pub(crate) use matrix::MatrixRows;
pub use measure::Measure;
pub(crate) use pairs::{Neighbourhood, Pair};
pub(crate) use ranking::Ranking;
pub(crate) use walk::Job;
