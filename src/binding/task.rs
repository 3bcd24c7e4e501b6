//! Work on threads of its own, which the caller watches and may leave behind.

use std::cell::OnceCell;
use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::answer::Answer;
use super::error::{Error, ErrorKind};
use super::graph::Graph;
use super::wording::worded;
use crate::message::Message;
use crate::progress::Progress;
use crate::{cli, process};

thread_local! {
    /// Where the warnings of this thread's task go.
    static WARNINGS: OnceCell<Sender<String>> = const { OnceCell::new() };
}

/// What a task gives.
pub enum Outcome {
    Graph(Graph),
    Answer(Answer),
    Text(String),
    /// It has written a file.
    Nothing,
}

pub struct Task {
    progress: Progress,
    start: Instant,
    warnings: Mutex<Receiver<String>>,
    outcome: Mutex<Receiver<Result<Outcome, Error>>>,
}

impl Task {
    /// Each task has a pool of its own. So each can have its number of threads, and none is left
    /// over for a forked process to wait on.
    pub(super) fn start(
        threads: Option<NonZeroUsize>,
        work: impl FnOnce(&Progress) -> Result<Outcome, Error> + Send + 'static,
    ) -> Result<Self, Error> {
        let (warn, warnings) = mpsc::channel();
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(process::worker_count(threads))
            .start_handler(move |_| WARNINGS.with(|sender| drop(sender.set(warn.clone()))))
            .build()
            .map_err(|cause| {
                let facts = format!("cannot start the threads ({cause}); try threads=1");
                Error::new(ErrorKind::Other, facts)
            })?;
        let (finish, outcome) = mpsc::channel();
        let progress = Progress::new();
        let watched = progress.clone();
        pool.spawn(move || {
            let outcome = catch_unwind(AssertUnwindSafe(|| work(&watched))).unwrap_or_else(|_| {
                let facts = "this is a bug in ohmscope, and not a fault of your input";
                Err(Error::new(ErrorKind::Other, facts))
            });
            // Nobody waits for a task that was cancelled.
            let _ = finish.send(outcome);
        });
        Ok(Self {
            progress,
            start: Instant::now(),
            warnings: warnings.into(),
            outcome: outcome.into(),
        })
    }

    /// The outcome, if it comes within this time. It is given once.
    pub fn wait(&self, time: Duration) -> Option<Result<Outcome, Error>> {
        locked(&self.outcome).recv_timeout(time).ok()
    }

    /// The warnings that have come since the last call.
    pub fn warnings(&self) -> Vec<String> {
        locked(&self.warnings).try_iter().collect()
    }

    /// The command line's progress bar.
    pub fn progress_line(&self) -> String {
        cli::progress_line(self.progress.phase(), self.progress.fraction(), self.start.elapsed())
    }

    pub fn cancel(&self) {
        self.progress.cancel();
    }
}

/// Sends a warning to whoever watches the task that this thread works for.
pub(super) fn warn(message: &Message) {
    WARNINGS.with(|sender| drop(sender.get().map(|sender| sender.send(worded(message)))));
}

/// A panic elsewhere leaves what these locks guard in order.
pub(super) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
