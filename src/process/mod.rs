//! The program as the system sees it: its memory, its threads and its signals.
//!
//! A library leaves all of this to the program that uses it, so none of it is applied unless the
//! `ohmscope` program runs. All `unsafe` here is a call to the C library that Rust has no safe form of.

mod allocator;
mod memory;
mod out_of_memory;
#[cfg(unix)]
mod signals;
mod threads;

pub use allocator::Allocator;
pub(crate) use memory::{fit_to_address_limit, keep_freed_memory, obey_memory_limit};
pub(crate) use out_of_memory::{before_out_of_memory_exit, require_spare_memory};
#[cfg(unix)]
pub(crate) use signals::is_ignored;
pub(crate) use threads::{start_workers, thread_with_stack, threads_for, worker_count};
