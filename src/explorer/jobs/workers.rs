//! The threads that run jobs, one for each lane.

use std::collections::{BTreeMap, VecDeque};
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{io, thread};

use super::{Desk, Job, Lane, Message, Ticket};
use crate::progress::Progress;

/// Parsers recurse into nested input, so workers get as much stack as a main thread has.
const STACK_BYTES: usize = 8 << 20;

/// Hands jobs to threads, which are started on demand and never joined.
pub(in crate::explorer) struct Workers {
    deliver: Arc<dyn Fn(Ticket, Message) + Send + Sync>,
    lanes: BTreeMap<Lane, Worker>,
}

/// Where a running job is.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::explorer) struct Activity {
    pub(in crate::explorer) title: &'static str,
    pub(in crate::explorer) phase: &'static str,
    pub(in crate::explorer) fraction: Option<f64>,
    pub(in crate::explorer) elapsed: Duration,
}

struct Worker {
    jobs: Sender<(Ticket, Job, Progress)>,
    unfinished: Arc<Unfinished>,
}

/// The running job, and then those that wait.
#[derive(Default)]
struct Unfinished(Mutex<VecDeque<Entry>>);

struct Entry {
    title: &'static str,
    progress: Progress,
    since: Instant,
}

impl Workers {
    /// `deliver` is called on the worker threads, with each job's messages in order.
    pub(in crate::explorer) fn new(
        deliver: impl Fn(Ticket, Message) + Send + Sync + 'static,
    ) -> Self {
        Self { deliver: Arc::new(deliver), lanes: BTreeMap::new() }
    }

    /// Queues a command, or puts a query in the place of the last one for its view.
    pub(in crate::explorer) fn submit(&mut self, ticket: Ticket, job: Job) -> io::Result<()> {
        let lane = job.lane();
        if lane != Lane::Commands {
            self.cancel(lane);
        }
        if !self.lanes.contains_key(&lane) {
            self.lanes.insert(lane, self.spawn()?);
        }
        let (worker, progress) = (&self.lanes[&lane], Progress::new());
        let entry = Entry { title: job.title(), progress: progress.clone(), since: Instant::now() };
        worker.unfinished.lock().push_back(entry);
        worker.jobs.send((ticket, job, progress)).map_err(|_| io::Error::other("a worker is gone"))
    }

    /// Stops the lane's running job and those that wait. Each still says that it has finished.
    pub(in crate::explorer) fn cancel(&self, lane: Lane) {
        if let Some(worker) = self.lanes.get(&lane) {
            worker.unfinished.lock().iter().for_each(|entry| entry.progress.cancel());
        }
    }

    /// The first job that has run for at least `age`, commands before views.
    pub(in crate::explorer) fn activity(&self, age: Duration) -> Option<Activity> {
        self.lanes.values().find_map(|worker| {
            let unfinished = worker.unfinished.lock();
            let Entry { title, progress, since } =
                unfinished.iter().find(|entry| entry.progress.check().is_ok())?;
            let (phase, fraction) = (progress.phase(), progress.fraction());
            let elapsed = since.elapsed();
            (elapsed >= age).then_some(Activity { title, phase, fraction, elapsed })
        })
    }

    fn spawn(&self) -> io::Result<Worker> {
        let (jobs, queue) = mpsc::channel::<(Ticket, Job, Progress)>();
        let worker = Worker { jobs, unfinished: Arc::default() };
        let (unfinished, deliver) = (Arc::clone(&worker.unfinished), Arc::clone(&self.deliver));
        thread::Builder::new().name("worker".into()).stack_size(STACK_BYTES).spawn(move || {
            let mut desk = Desk::default();
            for (ticket, job, progress) in queue {
                job.run(&mut desk, &progress, &mut |message| deliver(ticket, message));
                unfinished.lock().pop_front();
            }
        })?;
        Ok(worker)
    }
}

impl Drop for Workers {
    fn drop(&mut self) {
        self.lanes.keys().for_each(|&lane| self.cancel(lane));
    }
}

impl Unfinished {
    fn lock(&self) -> MutexGuard<'_, VecDeque<Entry>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
