//! Choosing k nodes: greedy, the baselines, bounds and the optimum.

mod baselines;
mod bound;
mod compare;
mod optimum;
mod outcome;
mod request;
mod search;
mod select;
mod stepper;
mod swaps;
#[cfg(test)]
mod tests;

pub(crate) use compare::{Curve, RANDOM_DRAWS, compare};
pub(crate) use outcome::{Selection, Step};
pub use request::Strategy;
pub(crate) use request::{DEFAULT_TIME_LIMIT, Error, Request};
pub(crate) use select::select;
pub(crate) use stepper::Stepper;
