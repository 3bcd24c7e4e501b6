//! How the process gets its memory from the system, and gives it back.

/// The stack that the main thread claims at once under an address limit. The deepest work, which is
/// reading a nested file, needs about a third of it.
const MAIN_STACK_BYTES: usize = 1 << 20;
/// Once glibc has seen a block of this many bytes freed, it keeps freed blocks up to that size.
const KEPT_BLOCK_BYTES: usize = 16 << 20;

/// The bytes of address space that `ulimit -v` or `ulimit -d` allow, if either is set.
#[cfg(unix)]
pub(super) fn address_limit() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};
    [Resource::As, Resource::Data].into_iter().filter_map(|it| getrlimit(it).current).min()
}

#[cfg(not(unix))]
pub(super) fn address_limit() -> Option<u64> {
    None
}

/// Under `ulimit -v`, addresses count whether they are used or not. This makes the process take no
/// more of them than it uses. Call it before any thread is started.
pub(crate) fn fit_to_address_limit() {
    if address_limit().is_some() {
        malloc::hold_only_what_is_used();
        super::require_spare_memory(2 * MAIN_STACK_BYTES);
        claim_stack();
    }
}

/// The main thread's stack grows on demand. If the addresses have run out by then, that is a crash.
#[inline(never)]
fn claim_stack() {
    std::hint::black_box(&mut [0_u8; MAIN_STACK_BYTES]);
}

/// Makes what the process holds follow what it uses, so that a stated limit can be kept. Call it
/// before any thread is started.
pub(crate) fn obey_memory_limit() {
    malloc::hold_only_what_is_used();
    // Huge pages round what the process holds up, by a few megabytes that differ from run to run.
    #[cfg(target_os = "linux")]
    let _ = rustix::thread::disable_transparent_huge_pages(true);
}

/// Lets later phases of a job reuse the pages of earlier ones, which is faster where memory is ample.
///
/// glibc returns each large block to the system as it is freed, until it has seen a larger one
/// freed. So this frees one that it never touched. The second such block comes from the heap, and
/// leaves that part of it in huge pages for the small blocks.
pub(crate) fn keep_freed_memory() {
    if address_limit().is_none() {
        for _ in 0..2 {
            super::require_spare_memory(KEPT_BLOCK_BYTES);
        }
    }
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod malloc {
    /// A block of this many bytes or more goes back to the system as soon as it is freed.
    const OWN_MAPPING_BYTES: i32 = 256 << 10;

    /// By default each thread gets an arena of its own, which reserves 64 MB of addresses and keeps
    /// what that thread has freed. With one arena, a job that needs 93 MB runs under a limit of
    /// 150 MB on any number of threads, where it needed over 400 MB on two.
    #[allow(unsafe_code)]
    pub(super) fn hold_only_what_is_used() {
        // SAFETY: `mallopt` takes two numbers and locks the allocator. No other thread runs yet.
        unsafe {
            libc::mallopt(libc::M_ARENA_MAX, 1);
            libc::mallopt(libc::M_MMAP_THRESHOLD, OWN_MAPPING_BYTES);
        }
    }
}

/// Other allocators keep no arena for each thread.
#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
mod malloc {
    pub(super) fn hold_only_what_is_used() {}
}
