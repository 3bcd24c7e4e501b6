//! Keeps the whole explorer within its memory, although several jobs may want to run at once.
//!
//! The library admits one job at a time: it measures the process, and refuses a job that would not
//! fit beside what is there. That is sound only if no other job is about to allocate. So unless
//! there is room for many jobs side by side, those that solve anything take turns, and a change
//! of the graph or the settings frees the current factors before it makes new ones. A query that factors a second graph frees them
//! only if it would not otherwise fit. Freed factors are computed again when they are next needed.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::failure::Failure;
use crate::api::{Analysis, Network};
use crate::progress::Progress;

/// How often a waiting job looks whether it has been cancelled. Esc should act within 200 ms.
const POLL: Duration = Duration::from_millis(20);

/// The limit, and the jobs that are using memory. Clones share the latter.
#[derive(Clone, Debug)]
pub(crate) struct Memory {
    /// In bytes, for the whole process. `None` leaves it to what the system has free.
    limit: Option<u64>,
    shared: Arc<(Mutex<Use>, Condvar)>,
}

#[derive(Debug, Default)]
struct Use {
    running_jobs: usize,
    /// Whether the latest analysis has found room for many jobs at once.
    is_ample: bool,
}

/// A job's leave to allocate, until this is dropped.
pub(super) struct Turn(Memory);

impl Memory {
    pub(crate) fn new(limit: Option<u64>) -> Self {
        Self { limit, shared: Arc::default() }
    }

    /// A new analysis of `network` under the limit.
    pub(crate) fn analysis(&self, network: &Network) -> Analysis {
        Analysis::new(network).session_memory_limit(self.limit)
    }

    /// Whether jobs run side by side, and not in turns.
    pub(crate) fn is_ample(&self) -> bool {
        self.lock().is_ample
    }

    pub(super) fn set_ample(&self, is_ample: bool) {
        self.lock().is_ample = is_ample;
    }

    /// Waits until this job may run.
    pub(super) fn take_turn(&self, progress: &Progress) -> Result<Turn, Failure> {
        let mut state = self.lock();
        while !state.is_ample && state.running_jobs > 0 {
            progress.begin("Waiting for memory", 0)?;
            let woken = self.shared.1.wait_timeout(state, POLL);
            state = woken.unwrap_or_else(PoisonError::into_inner).0;
        }
        progress.begin("", 0)?;
        state.running_jobs += 1;
        Ok(Turn(self.clone()))
    }

    fn lock(&self) -> MutexGuard<'_, Use> {
        self.shared.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        self.0.lock().running_jobs -= 1;
        self.0.shared.1.notify_all();
    }
}
