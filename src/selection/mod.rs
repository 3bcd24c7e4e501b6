//! Choosing k nodes: greedy, the baselines, bounds and the optimum.
//!
//! It asks a [`Grounded`](crate::resistance::Grounded) set for a value and for gains, and relies
//! only on the objective falling as a group grows, and on its being supermodular: a node gains less
//! the larger the group is that it joins.

mod baselines;
mod bound;
mod compare;
mod history;
mod optimum;
mod outcome;
mod relaxation;
mod request;
mod search;
mod select;
mod stepper;
mod swaps;
#[cfg(test)]
mod tests;

pub use compare::Curve;
pub(crate) use compare::{RANDOM_DRAWS, compare};
pub(crate) use outcome::{Choice, Pick, Shortage};
pub(crate) use relaxation::tighten;
pub use request::Strategy;
pub(crate) use request::{DEFAULT_TIME_LIMIT, Error, Request};
pub(crate) use select::select;
pub(crate) use stepper::{Candidate, Stepper};
