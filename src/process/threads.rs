//! The workers that all computation runs on.

use std::num::NonZeroUsize;

use rayon::{ThreadPoolBuildError, ThreadPoolBuilder};

use super::memory::address_limit;

/// On a graph with fewer arcs, waking other threads costs more than they save.
const FEW_ARCS: usize = 4000;
/// Up to this many threads are started without counting the cores, which reads several files.
const FEW_THREADS: usize = 8;
/// More threads than this for each core would only exhaust the machine.
const MOST_THREADS_PER_CORE: usize = 8;
/// The addresses that a thread takes: Rust's stack of 2 MiB, its guard page and its signal stack.
const THREAD_BYTES: usize = (2 << 20) + (256 << 10);
/// Under an address limit, the workers' stacks may take one part in this many.
const PARTS_OF_ADDRESS_LIMIT: u64 = 16;

/// The threads for work on a graph with this many arcs, or `None` for as many as there are cores.
pub(crate) fn threads_for(arcs: usize) -> Option<NonZeroUsize> {
    (arcs < FEW_ARCS).then_some(NonZeroUsize::MIN)
}

/// How many workers to start, if at most `wanted` are. The default is one for each core.
pub(crate) fn worker_count(wanted: Option<NonZeroUsize>) -> usize {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let from_environment = || std::env::var("RAYON_NUM_THREADS").ok()?.parse().ok();
    let mut threads = wanted.or_else(from_environment).map_or_else(cores, usize::from);
    if threads > FEW_THREADS {
        threads = threads.min(MOST_THREADS_PER_CORE * cores());
    }
    if let Some(limit) = address_limit() {
        let affordable = limit / PARTS_OF_ADDRESS_LIMIT / THREAD_BYTES as u64;
        threads = threads.min(affordable.max(1) as usize);
    }
    threads
}

/// Starts `pool` as the global one, with [`worker_count`] threads.
pub(crate) fn start_workers(
    wanted: Option<NonZeroUsize>,
    pool: ThreadPoolBuilder,
) -> Result<(), ThreadPoolBuildError> {
    let threads = worker_count(wanted);
    if address_limit().is_some() {
        super::require_spare_memory(threads * THREAD_BYTES);
    }
    pool.num_threads(threads).build_global()
}

/// A builder for one more thread. Under an address limit, a thread that gets its stack but not the
/// little that it maps as it starts would abort the process. So this first makes sure of both.
pub(crate) fn thread_with_stack(name: &str, stack_bytes: usize) -> std::thread::Builder {
    /// Its guard page, its signal stack and its thread-local data, with a wide margin.
    const STARTING_BYTES: usize = 512 << 10;

    if address_limit().is_some() {
        super::require_spare_memory(stack_bytes + STARTING_BYTES);
    }
    std::thread::Builder::new().name(name.into()).stack_size(stack_bytes)
}
