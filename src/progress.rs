//! The handle through which long work reports where it is and learns that it should stop.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

/// Watches and stops a computation from another thread.
///
/// Clones share one state. Pass one to the work, and poll [`phase`](Self::phase) or call
/// [`cancel`](Self::cancel) on the other.
#[derive(Clone, Debug, Default)]
pub struct Progress {
    cancelled: Arc<AtomicBool>,
    report: Arc<Report>,
}

#[derive(Debug, Default)]
struct Report {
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
        self.cancelled.store(true, Relaxed);
    }

    /// What the work is doing, in words meant for people. Empty before it starts.
    pub fn phase(&self) -> &'static str {
        self.current().0
    }

    /// How much of the current phase is done, from 0 to 1, where its length is known.
    pub fn fraction(&self) -> Option<f64> {
        let total = self.current().1;
        (total > 0).then(|| (self.report.done.load(Relaxed) as f64 / total as f64).min(1.0))
    }

    fn current(&self) -> (&'static str, u64) {
        *self.report.phase.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Starts a phase of `total` units of work, or of unknown length if that is 0.
    pub(crate) fn begin(&self, phase: &'static str, total: u64) -> Result<(), Cancelled> {
        *self.report.phase.lock().unwrap_or_else(PoisonError::into_inner) = (phase, total);
        self.report.done.store(0, Relaxed);
        self.check()
    }

    /// Says that `done` of a phase's `total` units are done, whatever ran in between.
    pub(crate) fn resume(
        &self,
        phase: &'static str,
        done: usize,
        total: usize,
    ) -> Result<(), Cancelled> {
        self.begin(phase, total as u64)?;
        self.advance(done as u64)
    }

    /// A handle for an inner step, which is cancelled with this one but leaves its phase on show.
    pub(crate) fn silent(&self) -> Self {
        Self { cancelled: Arc::clone(&self.cancelled), report: Arc::default() }
    }

    /// Records `units` more of the current phase as done.
    pub(crate) fn advance(&self, units: u64) -> Result<(), Cancelled> {
        self.report.done.fetch_add(units, Relaxed);
        self.check()
    }

    pub(crate) fn check(&self) -> Result<(), Cancelled> {
        if self.cancelled.load(Relaxed) { Err(Cancelled) } else { Ok(()) }
    }
}
