//! The handle through which long work reports where it is and learns that it should stop.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

/// Watches and stops a computation from another thread.
///
/// Clones share one state. Pass one to the work, and poll [`phase`](Self::phase) or call
/// [`cancel`](Self::cancel) on the other.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    done: AtomicU64,
    /// The phase's name and its units of work, 0 where they are not known.
    phase: Mutex<(&'static str, u64)>,
}

/// The work was stopped through its [`Progress`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cancelled")]
pub(crate) struct Cancelled;

impl Progress {
    /// A handle that no work has reported to yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks the work to stop. It returns an error soon after. A cancelled handle stays cancelled.
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    /// What the work is doing, in words meant for people. Empty before it starts.
    pub fn phase(&self) -> &'static str {
        self.current().0
    }

    /// How much of the current phase is done, from 0 to 1, where its length is known.
    pub fn fraction(&self) -> Option<f64> {
        let total = self.current().1;
        (total > 0).then(|| (self.0.done.load(Relaxed) as f64 / total as f64).min(1.0))
    }

    fn current(&self) -> (&'static str, u64) {
        *self.0.phase.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Starts a phase of `total` units of work, or of unknown length if that is 0.
    pub(crate) fn begin(&self, phase: &'static str, total: u64) -> Result<(), Cancelled> {
        *self.0.phase.lock().unwrap_or_else(PoisonError::into_inner) = (phase, total);
        self.0.done.store(0, Relaxed);
        self.check()
    }

    /// Records `units` more of the current phase as done.
    pub(crate) fn advance(&self, units: u64) -> Result<(), Cancelled> {
        self.0.done.fetch_add(units, Relaxed);
        self.check()
    }

    pub(crate) fn check(&self) -> Result<(), Cancelled> {
        if self.0.cancelled.load(Relaxed) { Err(Cancelled) } else { Ok(()) }
    }
}
