//! A network with what has been computed of it, to which the questions are put.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use super::answer::AnswerLog;
use super::{Failure, Network};
use crate::graph::{Graph, NodeColumn};
use crate::message::Remedy;
use crate::progress::Progress;
use crate::resistance::{self, Engine, Factoriser, Job, MemoryLimit, Walk};

/// What the allocator takes for a short string, at the least.
const STRING_BYTES: usize = 32;

/// Answers questions about one [`Network`], each number to within 1e-9 of the exact one, unless
/// the network was opened for an [`estimate`](crate::ReadOptions::estimate).
///
/// The first question factors the graph, and later ones reuse the factors, as do clones. A node
/// is named by its id, or by a label that no other node has. The work runs on the current
/// [rayon](https://docs.rs/rayon) pool.
#[derive(Clone)]
#[must_use]
pub struct Analysis {
    pub(super) network: Network,
    pub(super) memory_limit: MemoryLimit,
    pub(super) progress: Progress,
    pub(super) seed: u64,
    /// False while a question is answered that cannot be estimated, so that no estimate is offered.
    pub(super) can_estimate: bool,
    /// Is told how long exact work will take, before it starts, if an estimate could replace it.
    pub(super) forewarn: fn(Duration),
    pub(super) computed: Arc<Computed>,
}

/// The work is done outside these cells: a rayon thread that waits on one may take up another caller.
#[derive(Default)]
pub(super) struct Computed {
    pub(super) factoriser: OnceLock<Arc<Factoriser>>,
    engine: OnceLock<Arc<Engine>>,
    pub(super) community_numbers: OnceLock<Arc<NodeColumn>>,
    log: Mutex<AnswerLog>,
}

impl Analysis {
    /// Computes nothing yet.
    pub fn new(network: &Network) -> Self {
        Self {
            network: network.clone(),
            memory_limit: MemoryLimit::Free,
            progress: Progress::new(),
            seed: 0,
            can_estimate: true,
            forewarn: |_| (),
            computed: Arc::default(),
        }
    }

    /// Refuses work that needs more than this many bytes, with the graph. The default is what the
    /// machine has free. Factors that were computed under another limit are not reused.
    pub fn memory_limit(self, bytes: u64) -> Self {
        Self { memory_limit: MemoryLimit::Work(bytes), ..self }.afresh()
    }

    /// As [`memory_limit`](Self::memory_limit), but for all that this process holds or has held.
    pub(crate) fn process_memory_limit(self, bytes: u64) -> Self {
        Self { memory_limit: MemoryLimit::Process(bytes), ..self }.afresh()
    }

    /// Tells `listener` roughly how long exact work will take, once it is admitted and before it starts.
    pub(crate) fn forewarning(self, listener: fn(Duration)) -> Self {
        Self { forewarn: listener, ..self }
    }

    /// The same, with nothing computed.
    pub(super) fn afresh(self) -> Self {
        Self { computed: Arc::default(), ..self }
    }

    /// Reports to `progress`, and stops when it is cancelled. To carry on after that, give a new one.
    ///
    /// ```
    /// use ohmscope::{Analysis, Error, Network, Progress};
    ///
    /// let progress = Progress::new();
    /// let analysis = Analysis::new(&Network::example()).progress(&progress);
    /// progress.cancel(); // usually from another thread
    /// assert_eq!(analysis.summary(), Err(Error::Cancelled));
    /// assert!(analysis.progress(&Progress::new()).summary().is_ok());
    /// ```
    pub fn progress(self, progress: &Progress) -> Self {
        Self { progress: progress.clone(), ..self }
    }

    /// An analysis of another network, under the same limit and with the same progress.
    pub(crate) fn on(&self, network: &Network) -> Self {
        Self { network: network.clone(), computed: Arc::default(), ..self.clone() }
    }

    /// The network that it is about.
    pub fn network(&self) -> &Network {
        &self.network
    }

    pub(super) fn graph(&self) -> &Arc<Graph> {
        self.network.graph()
    }

    pub(super) fn walk(&self) -> Result<Walk, Failure> {
        Ok(Walk::new(Arc::clone(self.graph()), self.network.teleport(), self.demand()?)?)
    }

    /// The planned walk, if all of `job` will fit in memory with an answer of `answer_bytes`.
    pub(super) fn factoriser(
        &self,
        job: Job,
        answer_bytes: f64,
    ) -> Result<&Arc<Factoriser>, Failure> {
        let is_first = self.computed.factoriser.get().is_none();
        let factoriser = self.planned()?;
        factoriser.admit(job, answer_bytes).map_err(|error| self.refusal(error))?;
        if is_first {
            self.forewarn_of(factoriser.forecast(job));
        }
        Ok(factoriser)
    }

    /// Passes on how long exact work will take, if an estimate could replace it.
    pub(super) fn forewarn_of(&self, forecast: Option<Duration>) {
        if let Some(time) = forecast.filter(|_| self.offers_estimate()) {
            (self.forewarn)(time);
        }
    }

    /// The failure of a job that was not admitted.
    pub(super) fn refusal(&self, error: resistance::Error) -> Failure {
        let failure = Failure::from(error);
        if self.offers_estimate() {
            return failure
                .remedy(Remedy::give("estimate").when("the graph has a large dense core"));
        }
        failure
    }

    fn offers_estimate(&self) -> bool {
        self.can_estimate && self.network.samples().is_none()
    }

    /// Whether it has been planned, and the plan is to sample.
    pub(super) fn is_sampled(&self) -> bool {
        self.computed.factoriser.get().is_some_and(|factoriser| factoriser.is_sampled())
    }

    pub(super) fn log(&self) -> MutexGuard<'_, AnswerLog> {
        self.computed.log.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The planned walk, to which no job is admitted yet.
    pub(super) fn planned(&self) -> Result<&Arc<Factoriser>, Failure> {
        self.network.require_recurrence().map_err(Failure::request)?;
        Ok(match self.computed.factoriser.get() {
            Some(factoriser) => factoriser,
            None => {
                let new = Factoriser::new(self.walk()?, self.effort(), &self.progress)?;
                self.computed.factoriser.get_or_init(|| new)
            }
        })
    }

    /// The factored walk, on the same terms.
    pub(super) fn engine(&self, job: Job, answer_bytes: f64) -> Result<&Arc<Engine>, Failure> {
        let factoriser = self.factoriser(job, answer_bytes)?;
        self.engine_or(|| Engine::new(factoriser, &self.progress))
    }

    /// The engine, which `start` makes if there is none yet.
    pub(super) fn engine_or(
        &self,
        start: impl FnOnce() -> Result<Engine, resistance::Error>,
    ) -> Result<&Arc<Engine>, Failure> {
        match self.computed.engine.get() {
            Some(engine) => Ok(engine),
            None => {
                let new = Arc::new(start()?);
                Ok(self.computed.engine.get_or_init(|| new))
            }
        }
    }

    /// About the bytes of `count` rows of an answer, each of which names `nodes` nodes by id and label.
    pub(super) fn bytes_of_rows<Row>(&self, count: usize, nodes: usize) -> f64 {
        let graph = self.graph();
        let sample = (0..graph.node_count()).rev().step_by(graph.node_count().div_ceil(1000));
        let allocated = |text: &str| (text.len() + 8).next_multiple_of(16).max(STRING_BYTES);
        let names = sample.clone().map(|it| allocated(graph.id(it)) + allocated(graph.label(it)));
        let names = names.sum::<usize>() as f64 / sample.count() as f64;
        count as f64 * (size_of::<Row>() as f64 + nodes as f64 * names)
    }
}

impl std::fmt::Debug for Analysis {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let mut fields = formatter.debug_struct("Analysis");
        fields.field("network", &self.network).field("memory_limit", &self.memory_limit);
        fields.finish_non_exhaustive()
    }
}
