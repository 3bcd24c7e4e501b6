//! The orderly end of a program that cannot get the memory that it needs.
//!
//! A job is refused beforehand if it will not fit, but reading a file comes before that figure, and
//! other programs take memory meanwhile. Nothing here allocates.

use std::io::{self, Write};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// How long another thread that runs out of memory waits for the first to tidy up. It may hold a
/// lock that the first needs, so it must not wait for ever.
const TIDYING_TIME: Duration = Duration::from_secs(1);

static TIDYING: Mutex<Vec<fn()>> = Mutex::new(Vec::new());

/// Has `tidy_up` run before such an end, to give the terminal back or the like. If it allocates, it
/// may not finish.
pub(crate) fn before_out_of_memory_exit(tidy_up: fn()) {
    if let Ok(mut all) = TIDYING.lock() {
        all.push(tidy_up);
    }
}

/// Ends the program in that way unless this many more bytes can be had. It comes before work that
/// would crash for lack of them in a way that no allocator sees, such as starting a thread.
pub(crate) fn require_spare_memory(bytes: usize) {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(bytes)));
}

#[cold]
pub(super) fn exit() -> ! {
    static IS_TIDYING: AtomicBool = AtomicBool::new(false);
    static HAS_SPOKEN: AtomicBool = AtomicBool::new(false);

    if IS_TIDYING.swap(true, Ordering::SeqCst) {
        std::thread::sleep(TIDYING_TIME);
    } else if let Ok(all) = TIDYING.try_lock() {
        all.iter().for_each(|tidy_up| tidy_up());
    }
    if HAS_SPOKEN.swap(true, Ordering::SeqCst) {
        std::thread::sleep(TIDYING_TIME);
    } else {
        let message = match super::memory::address_limit() {
            Some(_) => "error: out of memory under `ulimit -v` or `ulimit -d`; raise that limit\n",
            None => "error: out of memory; free some, or take a part of the graph\n",
        };
        let _ = io::stderr().write_all(message.as_bytes());
    }
    std::process::exit(1)
}
