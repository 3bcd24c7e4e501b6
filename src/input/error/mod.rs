//! Why a graph cannot be read. A reader finds a [`Cause`], carries it out as a [`Fault`], and the
//! user gets a [`LoadError`].

mod cause;
mod explain;
mod fault;
mod public;

pub(super) use cause::Cause;
pub(super) use fault::{Fault, Place, Result};
pub use public::{LoadError, LoadErrorKind};
