//! Admits jobs under a limit, and keeps count of the spare memory.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::limit::{Limit, LimitSource, tightest};
use super::system;
use crate::resistance::Error;

/// Without a stated limit, this much is granted without asking the system.
const SMALL_BYTES: f64 = 16e6;
/// What a process holds differs a little from run to run, so a refusal asks for this many times its figure.
const QUOTED_FACTOR: f64 = 1.02;
/// For the same reason it adds this many bytes, which matter on a small job.
const QUOTED_BYTES: f64 = 1e6;

/// How many bytes the work may use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum MemoryLimit {
    /// What the machine has free.
    #[default]
    Free,
    /// For the graph and the work on it, in a process that may hold much else.
    Work(u64),
    /// For the whole process since its start.
    Process(u64),
    /// For all that the process holds at the time of each job, where it takes up and drops other
    /// work meanwhile. With no figure, the limit is what the machine then has free.
    Session(Option<u64>),
}

impl MemoryLimit {
    /// Admits work that factors nothing, and needs about this many `bytes`.
    pub(crate) fn admit(self, bytes: f64) -> Result<(), Error> {
        Budget::new(self, 0.0).admit(bytes, 0.0, true)
    }
}

#[derive(Debug)]
pub(in crate::resistance) struct Budget {
    limit: MemoryLimit,
    measured: Mutex<Measured>,
    /// The most that the process had held when this budget was made.
    earlier_peak: f64,
    /// The most that an admitted job cannot do without.
    promised: AtomicU64,
    /// The spare memory in use.
    held: Arc<AtomicU64>,
}

/// What the process and the system say. A session asks again before each job.
#[derive(Debug)]
struct Measured {
    /// The bytes that are held beside those of any job.
    resident: f64,
    /// The limit that holds, once the system has been asked.
    tightest: Option<Option<Limit>>,
}

/// Spare memory that is in use until this is dropped.
#[derive(Debug)]
pub(crate) struct Reservation {
    bytes: u64,
    held: Arc<AtomicU64>,
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.held.fetch_sub(self.bytes, Relaxed);
    }
}

impl Budget {
    /// `graph_bytes` is about what the graph and its plan hold, for when the process is not measured.
    pub(in crate::resistance) fn new(limit: MemoryLimit, graph_bytes: f64) -> Self {
        let measured = match limit {
            MemoryLimit::Free | MemoryLimit::Process(_) | MemoryLimit::Session(_) => {
                system::resident_and_peak()
            }
            MemoryLimit::Work(_) => None,
        };
        let (resident, earlier_peak) =
            measured.map_or((graph_bytes, 0.0), |(now, peak)| (now as f64, peak as f64));
        let measured = Mutex::new(Measured { resident, tightest: None });
        let (promised, held) = Default::default();
        Self { limit, measured, earlier_peak, promised, held }
    }

    /// In a session, measures the process again. It holds `factor_bytes` of factors, which a job
    /// counts among its own needs.
    pub(in crate::resistance) fn measure_again(&self, factor_bytes: f64) {
        if let MemoryLimit::Session(_) = self.limit
            && let Some((now, _)) = system::resident_and_peak()
        {
            *self.measured() =
                Measured { resident: (now as f64 - factor_bytes).max(0.0), tightest: None };
        }
    }

    fn measured(&self) -> MutexGuard<'_, Measured> {
        self.measured.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn resident(&self) -> f64 {
        self.measured().resident
    }

    /// The limit, as far as work that might take `wanted` bytes needs to know it.
    fn limit(&self, wanted: f64) -> Option<Limit> {
        let stated = match self.limit {
            MemoryLimit::Free => None,
            MemoryLimit::Work(bytes) | MemoryLimit::Process(bytes) => Some(bytes),
            MemoryLimit::Session(bytes) => bytes,
        };
        if self.limit == MemoryLimit::Free && wanted < SMALL_BYTES {
            return None;
        }
        let mut measured = self.measured();
        let resident = measured.resident as u64;
        // The system says what is still free, and a limit also covers what is held already.
        let with_what_is_held = |free: Limit| {
            let held = system::resident_and_peak().map_or(resident, |(now, _)| now);
            Limit { bytes: free.bytes + held, ..free }
        };
        *measured.tightest.get_or_insert_with(|| match stated {
            None => system::free().map(with_what_is_held),
            Some(bytes) => tightest([
                Some(Limit { bytes, source: LimitSource::User }),
                system::free_addresses().map(with_what_is_held),
            ]),
        })
    }

    /// Admits a job that cannot do without `needed` bytes, and would be slow without `spare` more.
    pub(in crate::resistance) fn admit(
        &self,
        needed: f64,
        spare: f64,
        is_rough: bool,
    ) -> Result<(), Error> {
        let to_come = self.resident() + needed + spare;
        // A session's peak may be that of an analysis which it has since dropped.
        let is_session = matches!(self.limit, MemoryLimit::Session(_));
        let overall = if is_session { to_come } else { to_come.max(self.earlier_peak) };
        let counted = match self.limit {
            MemoryLimit::Process(_) => overall,
            MemoryLimit::Free | MemoryLimit::Work(_) | MemoryLimit::Session(_) => to_come,
        };
        if let Some(limit) = self.limit(needed + spare)
            && counted > limit.bytes as f64
        {
            let needed = (QUOTED_FACTOR * overall + QUOTED_BYTES) as u64;
            return Err(Error::Memory { needed, limit, is_rough });
        }
        self.promised.fetch_max(needed as u64, Relaxed);
        Ok(())
    }

    /// Whether this much more spare memory could be used.
    pub(in crate::resistance) fn has_spare(&self, bytes: f64) -> bool {
        let wanted = (self.promised.load(Relaxed) + self.held.load(Relaxed)) as f64 + bytes;
        self.limit(wanted).is_none_or(|limit| self.resident() + wanted <= limit.bytes as f64)
    }

    /// Whether there is spare memory for `count` more jobs like the largest that has been admitted.
    pub(in crate::resistance) fn has_room_for(&self, count: f64) -> bool {
        self.has_spare(count * self.promised.load(Relaxed) as f64)
    }

    /// Counts spare memory that is about to be used.
    pub(in crate::resistance) fn hold(&self, bytes: f64) -> Reservation {
        self.held.fetch_add(bytes as u64, Relaxed);
        Reservation { bytes: bytes as u64, held: Arc::clone(&self.held) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spare_memory_is_what_the_job_and_earlier_holders_leave() {
        let budget = Budget::new(MemoryLimit::Work(100), 10.0);
        assert!(
            matches!(budget.admit(80.0, 11.0, false), Err(Error::Memory { limit, .. }) if limit.bytes == 100)
        );
        assert_eq!(budget.admit(40.0, 20.0, false), Ok(()));
        let held = budget.hold(30.0);
        assert!(budget.has_spare(20.0) && !budget.has_spare(21.0));
        drop(held);
        assert!(budget.has_spare(50.0) && !budget.has_spare(51.0));
    }
}
