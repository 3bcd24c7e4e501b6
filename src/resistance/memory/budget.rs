//! Admits jobs under a limit, and keeps count of the spare memory.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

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
}

#[derive(Debug)]
pub(in crate::resistance) struct Budget {
    limit: MemoryLimit,
    /// The limit that holds, once the system has been asked.
    tightest: OnceLock<Option<Limit>>,
    /// What was held before any job, and the most that had been.
    resident: f64,
    earlier_peak: f64,
    /// The most that an admitted job cannot do without.
    promised: AtomicU64,
    /// The spare memory in use.
    held: Arc<AtomicU64>,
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
            MemoryLimit::Free | MemoryLimit::Process(_) => system::resident_and_peak(),
            MemoryLimit::Work(_) => None,
        };
        let (resident, earlier_peak) =
            measured.map_or((graph_bytes, 0.0), |(now, peak)| (now as f64, peak as f64));
        let (tightest, promised, held) = Default::default();
        Self { limit, tightest, resident, earlier_peak, promised, held }
    }

    /// The limit, as far as work that might take `wanted` bytes needs to know it.
    fn limit(&self, wanted: f64) -> Option<Limit> {
        if self.limit == MemoryLimit::Free && wanted < SMALL_BYTES {
            return None;
        }
        // The system says what is still free, and a limit also covers what is held already.
        let with_what_is_held = |free: Limit| {
            let held = system::resident_and_peak().map_or(self.resident as u64, |(now, _)| now);
            Limit { bytes: free.bytes + held, ..free }
        };
        *self.tightest.get_or_init(|| match self.limit {
            MemoryLimit::Free => system::free().map(with_what_is_held),
            MemoryLimit::Work(bytes) | MemoryLimit::Process(bytes) => tightest([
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
        let to_come = self.resident + needed + spare;
        let overall = to_come.max(self.earlier_peak);
        let counted = match self.limit {
            MemoryLimit::Process(_) => overall,
            MemoryLimit::Free | MemoryLimit::Work(_) => to_come,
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
        self.limit(wanted).is_none_or(|limit| self.resident + wanted <= limit.bytes as f64)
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
