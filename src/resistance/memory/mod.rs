//! The memory figure: what a job needs, what the machine has, and keeping within both.
//!
//! A job is admitted once, before its work, for all that it cannot do without. Whatever the limit
//! leaves beyond that is *spare*, and only saves time: a second set of factors, more terms, wider
//! solves. Without it the work is done another way, so no job is refused half-way.

mod budget;
mod job;
mod limit;
mod system;

pub(super) use budget::Budget;
pub(crate) use budget::{MemoryLimit, Reservation};
pub(crate) use job::Job;
pub(super) use job::{Memory, Sizes};
pub(super) use limit::Limit;
pub(super) use system::free_bytes;
