//! The paper's quantities, and when to ground again.
//!
//! With W the weights, d = W·1, vol = Σd, P = D⁻¹W and π its stationary distribution, the
//! Laplacian is L = vol·Π·(I − P). G is its inverse without the rows and columns of a ground set,
//! padded with zeros. In here vol is taken as 1, so that G counts *steps* whatever the unit of the
//! weights, and a resistance is divided by the volume last of all.
//!
//! Every entry of G is accurate; only the formulas here subtract, and each one checks what that
//! costs it (see [`engine::digits`]).
//!
//! | folder | what it holds |
//! |---|---|
//! | [`engine`] | The walk and its factors. A [`Walk`] says how the walker moves, a [`Factoriser`] inverts its matrix for any ground, and an [`Engine`] adds π |
//! | [`questions`] | What is computed from them, with a module for each command |
//! | [`memory`] | How a job is kept within the memory limit |
//! | `testing`, `tests` | Dense reference versions and graphs for tests, and the tests |

mod engine;
mod error;
mod memory;
mod questions;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;

pub(crate) use engine::Engine;
pub use engine::Order;
pub(crate) use engine::factoriser::Factoriser;
pub(crate) use engine::planned::Effort;
pub(crate) use engine::walk::Walk;
pub(crate) use error::{Error, in_bytes};
pub(crate) use memory::{Job, MemoryLimit, Reservation};
pub(crate) use questions::absorb::{AbsorbMeasures, Absorber, Served};
pub(crate) use questions::arcs::{ArcMeasures, Arcs};
pub(crate) use questions::communities::{Members, Partition, Partitioning};
pub(crate) use questions::flow::{Arrival, Flow, FlowMeasures, NodeFlow, Reach, Trip};
pub(crate) use questions::matrix::RowStream;
pub use questions::matrix::measure::Measure;
pub(crate) use questions::near::NearMeasures;
pub use questions::objective::Objective;
pub(crate) use questions::objective::Singles;
pub(crate) use questions::pair::PairMeasures;
pub(crate) use questions::rank::Ranking;
pub(crate) use questions::select::{Gain, Grounded, ShareForm, Tangent, Tracking};
pub(crate) use questions::summary::Indices;
pub(crate) use questions::what_if::MeansAmong;

pub(crate) use crate::linalg::Sampling;
