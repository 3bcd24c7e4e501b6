//! Inverts a walk's matrix for any ground, and keeps as many sets of factors as the memory allows.
//!
//! A job is admitted with the memory for one set. If it needs another and no memory is spare, the oldest
//! set is dropped, and is computed again if it is wanted. That costs time and changes no number.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::Duration;

use super::digits::Digits;
use super::planned::{Effort, Planned};
use super::walk::{Walk, busy_node};
use crate::linalg::{Cost, Inverse, Plan};
use crate::progress::Progress;
use crate::resistance::Error;
use crate::resistance::memory::{Job, Reservation};

/// Where one ground's factors are, unless they have been dropped.
type Slot = Mutex<Option<Arc<Inverse>>>;

/// A walk with its plan for elimination. It knows nothing of π, so it serves any graph.
#[derive(Debug)]
pub(crate) struct Factoriser {
    pub(in crate::resistance) walk: Walk,
    planned: Planned,
    /// A guess at a node where the walk often is.
    pub(in crate::resistance) busy_node: usize,

    /// The slots that hold factors, the oldest first.
    filled: Mutex<Vec<Weak<Slot>>>,
}

/// Z = A⁻¹ for one ground, factored when it is wanted.
#[derive(Clone, Debug)]
pub(in crate::resistance) struct LazyInverse {
    factoriser: Arc<Factoriser>,
    ground: Vec<usize>,
    slot: Arc<Slot>,
}

impl Factoriser {
    /// Orders the nodes. No job is admitted yet.
    pub(crate) fn new(walk: Walk, effort: Effort, progress: &Progress) -> Result<Arc<Self>, Error> {
        Self::stopping_at(walk, &[], effort, progress)
    }

    /// As [`new`](Self::new), for grounds that all hold `stops`. The arcs from those then cost nothing.
    pub(in crate::resistance) fn stopping_at(
        walk: Walk,
        stops: &[usize],
        effort: Effort,
        progress: &Progress,
    ) -> Result<Arc<Self>, Error> {
        let weights = walk.weights(stops);
        let plan = |ground: &[usize]| {
            Planned::new(&weights, walk.graph().arc_count(), ground, effort, progress)
        };
        let (planned, busy_node) = if effort.sampling.is_some() && stops.is_empty() {
            let busy_node = busy_node(&weights);
            (plan(&[busy_node]), busy_node)
        } else {
            rayon::join(|| plan(stops), || busy_node(&weights))
        };
        Ok(Arc::new(Self { planned: planned?, walk, busy_node, filled: Mutex::default() }))
    }

    pub(in crate::resistance) fn plan(&self) -> &Arc<Plan> {
        &self.planned.plan
    }

    pub(in crate::resistance) fn digits(&self) -> Digits {
        self.planned.digits
    }

    pub(crate) fn is_sampled(&self) -> bool {
        self.plan().is_sampled()
    }

    pub(in crate::resistance) fn cost(&self) -> &Cost {
        self.plan().cost()
    }

    /// About what the walk and its plan hold, without the graph.
    pub(crate) fn own_bytes(&self) -> f64 {
        self.cost().plan_bytes + 24.0 * self.walk.size() as f64
    }

    /// Refuses a job that will not fit, with an answer of `answer_bytes`.
    pub(crate) fn admit(&self, job: Job, answer_bytes: f64) -> Result<(), Error> {
        self.planned.budget.measure_again(self.sets_of_factors() as f64 * self.cost().factor_bytes);
        self.planned.admit(job, answer_bytes)?;
        self.drop_oldest_factors(0.0, 1);
        Ok(())
    }

    /// Whether there is spare memory for `count` more jobs like the largest that has been admitted.
    pub(crate) fn has_room_for(&self, count: f64) -> bool {
        self.planned.budget.has_room_for(count)
    }

    /// Frees every set of factors. Each is computed again when it is next needed.
    pub(crate) fn release_all(&self) {
        for slot in lock(&self.filled).drain(..).filter_map(|slot| slot.upgrade()) {
            *lock(&slot) = None;
        }
    }

    /// Roughly how long an exact job takes on the current threads. `None` for an estimate.
    pub(crate) fn forecast(&self, job: Job) -> Option<Duration> {
        self.planned.forecast(job)
    }

    /// Spare memory, if there is that much once all factors but the newest are dropped.
    pub(in crate::resistance) fn reserve(&self, bytes: f64) -> Option<Reservation> {
        self.planned.budget.has_spare(bytes).then(|| {
            self.drop_oldest_factors(bytes, 1);
            self.planned.budget.hold(bytes)
        })
    }

    /// Drops the oldest factors until `bytes` are spare, or only `kept` sets are left. The memory that the
    /// job was admitted with covers the one set that is kept, or else the one that is about to be made.
    fn drop_oldest_factors(&self, bytes: f64, kept: usize) {
        let mut filled = lock(&self.filled);
        filled.retain(|slot| slot.strong_count() > 0);
        while filled.len() > kept
            && !self
                .planned
                .budget
                .has_spare(bytes + (filled.len() - kept) as f64 * self.cost().factor_bytes)
        {
            if let Some(oldest) = filled.remove(0).upgrade() {
                *lock(&oldest) = None;
            }
        }
    }

    pub(in crate::resistance) fn sets_of_factors(&self) -> usize {
        lock(&self.filled).iter().filter(|slot| slot.strong_count() > 0).count()
    }

    pub(in crate::resistance) fn grounded_at(self: &Arc<Self>, ground: &[usize]) -> LazyInverse {
        LazyInverse { factoriser: Arc::clone(self), ground: ground.to_vec(), slot: Arc::default() }
    }
}

impl LazyInverse {
    pub(in crate::resistance) fn ground(&self) -> &[usize] {
        &self.ground
    }

    /// Frees the factors until they are next wanted.
    pub(in crate::resistance) fn release(&self) {
        lock(&self.factoriser.filled).retain(|slot| slot.as_ptr() != Arc::as_ptr(&self.slot));
        *lock(&self.slot) = None;
    }

    /// Brings the factors into line with the balance that the plan has learnt.
    pub(in crate::resistance) fn rebalance(&self, progress: &Progress) -> Result<(), Error> {
        // Factors that are in use elsewhere are let go, and made afresh when they are next wanted.
        let unshared = lock(&self.slot).take().and_then(Arc::into_inner);
        let Some(inverse) = unshared else {
            self.release();
            return Ok(());
        };
        let inverse = inverse.rebalanced(progress)?;
        *lock(&self.slot) = Some(Arc::new(inverse));
        Ok(())
    }

    /// The factors. Hold them only for a solve or two: while they are held, dropping them frees nothing.
    pub(in crate::resistance) fn get(&self, progress: &Progress) -> Result<Arc<Inverse>, Error> {
        if let Some(inverse) = lock(&self.slot).clone() {
            return Ok(inverse);
        }
        // No lock is held while factoring: a rayon thread that waits on one may take up its holder's work.
        self.factoriser.drop_oldest_factors(0.0, 0);
        let inverse = Arc::new(Inverse::new(self.factoriser.plan(), &self.ground, progress)?);
        let is_first = lock(&self.slot).replace(Arc::clone(&inverse)).is_none();
        if is_first {
            lock(&self.factoriser.filled).push(Arc::downgrade(&self.slot));
        }
        Ok(inverse)
    }
}

pub(in crate::resistance) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
