//! The threads that run jobs, one for each lane.

use std::collections::{BTreeMap, VecDeque};
use std::io;
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::failure::Failure;
use super::job::{BackgroundJob, Lane, Message, Ticket};
use super::runner::OperationRunner;
use crate::process;
use crate::progress::Progress;

/// The stack of the thread for operations. Parsers recurse into nested input, so it gets as much as
/// a main thread has.
const OPERATION_STACK_BYTES: usize = 8 << 20;
/// The stack of each thread for queries, which do not recurse. There are a dozen such threads, and
/// `ulimit -v` counts a stack in full.
const QUERY_STACK_BYTES: usize = 1 << 20;

/// Hands jobs to threads, which are started on demand and never joined.
pub(crate) struct Workers {
    deliver: Arc<dyn Fn(Ticket, Message) + Send + Sync>,
    lanes: BTreeMap<Lane, Worker>,
}

/// Where a running job is.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Activity {
    pub(crate) title: &'static str,
    pub(crate) phase: &'static str,
    pub(crate) fraction: Option<f64>,
    pub(crate) elapsed: Duration,
}

struct Worker {
    jobs: Sender<(Ticket, BackgroundJob, Progress)>,
    unfinished: Arc<Unfinished>,
}

/// The running job, and then those that wait.
#[derive(Default)]
struct Unfinished(Mutex<VecDeque<Queued>>);

struct Queued {
    ticket: Ticket,
    title: &'static str,
    progress: Progress,
    since: Instant,
}

impl Workers {
    /// `deliver` is called on the worker threads, with each job's messages in order.
    pub(crate) fn new(deliver: impl Fn(Ticket, Message) + Send + Sync + 'static) -> Self {
        Self { deliver: Arc::new(deliver), lanes: BTreeMap::new() }
    }

    /// Queues an operation, or puts a query in the place of the last one for its view.
    pub(crate) fn submit(&mut self, ticket: Ticket, job: BackgroundJob) {
        let lane = job.lane();
        if let (Lane::View(_), Some(worker)) = (lane, self.lanes.get(&lane)) {
            worker.cancel(|_| true);
        }
        if !self.lanes.contains_key(&lane) {
            match self.spawn(lane) {
                Ok(worker) => self.lanes.insert(lane, worker),
                Err(cause) => {
                    let failure = Failure::Failed(format!(
                        "no thread could be started for this ({cause}); a limit on memory or on processes may have been reached"
                    ));
                    return (self.deliver)(ticket, Message::Finished(Err(failure)));
                }
            };
        }
        let (worker, progress) = (&self.lanes[&lane], Progress::new());
        let entry = Queued {
            ticket,
            title: job.title(),
            progress: progress.clone(),
            since: Instant::now(),
        };
        worker.unfinished.lock().push_back(entry);
        worker
            .jobs
            .send((ticket, job, progress))
            .expect("a worker catches every panic, and so lives on");
    }

    /// Stops a job that runs or waits. It still says that it has finished.
    pub(crate) fn cancel(&self, ticket: Ticket) {
        self.lanes.values().for_each(|worker| worker.cancel(|it| it == ticket));
    }

    /// The job to show in the status line, among those that have run for at least `age`: an
    /// operation if there is one, and otherwise the oldest query.
    pub(crate) fn activity(&self, age: Duration) -> Option<Activity> {
        let running = self.lanes.iter().filter_map(|(&lane, worker)| {
            let unfinished = worker.unfinished.lock();
            let Queued { ticket, title, progress, since } =
                unfinished.iter().find(|entry| entry.progress.check().is_ok())?;
            let (phase, fraction) = (progress.phase(), progress.fraction());
            let activity = Activity { title, phase, fraction, elapsed: since.elapsed() };
            Some(((lane != Lane::Operations, *ticket), activity))
        });
        let noticeable =
            running.filter(|(_, activity)| activity.elapsed >= age && !activity.title.is_empty());
        noticeable.min_by_key(|(precedence, _)| *precedence).map(|(_, activity)| activity)
    }

    fn spawn(&self, lane: Lane) -> io::Result<Worker> {
        let stack_bytes = match lane {
            Lane::Operations => OPERATION_STACK_BYTES,
            Lane::View(_) => QUERY_STACK_BYTES,
        };
        let (jobs, queue) = mpsc::channel::<(Ticket, BackgroundJob, Progress)>();
        let worker = Worker { jobs, unfinished: Arc::default() };
        let (unfinished, deliver) = (Arc::clone(&worker.unfinished), Arc::clone(&self.deliver));
        process::thread_with_stack("worker", stack_bytes).spawn(move || {
            let mut runner = OperationRunner::default();
            for (ticket, job, progress) in queue {
                job.run(&mut runner, &progress, &mut |message| deliver(ticket, message));
                unfinished.lock().pop_front();
            }
        })?;
        Ok(worker)
    }
}

impl Drop for Workers {
    fn drop(&mut self) {
        self.lanes.values().for_each(|worker| worker.cancel(|_| true));
    }
}

impl Worker {
    fn cancel(&self, is_meant: impl Fn(Ticket) -> bool) {
        let unfinished = self.unfinished.lock();
        unfinished
            .iter()
            .filter(|entry| is_meant(entry.ticket))
            .for_each(|it| it.progress.cancel());
    }
}

impl Unfinished {
    fn lock(&self) -> MutexGuard<'_, VecDeque<Queued>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
