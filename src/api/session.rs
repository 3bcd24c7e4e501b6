//! An analysis in a program that lives long, and holds other analyses and answers beside it.

use std::time::Duration;

use super::{Analysis, Failure, Order};
use crate::resistance::{Job, MemoryLimit};

/// Memory is ample if there is room for this many jobs the size of the overview. A session runs
/// up to about eight at once, and each of them may also use spare memory to save time.
const AMPLE_JOBS: f64 = 12.0;

/// About the most rows of a heatmap on a screen. A larger one is admitted when it is asked for.
const HEATMAP_SIDE: usize = 250;

impl Analysis {
    /// Keeps the whole process within `bytes`, or else within what the system has. What the
    /// process holds is measured again before each job.
    pub(crate) fn session_memory_limit(self, bytes: Option<u64>) -> Self {
        Self { memory_limit: MemoryLimit::Session(bytes), ..self }.afresh()
    }

    /// A session's first work: the ranking, and a heatmap on the screen.
    fn overview(&self) -> Job {
        Job::Matrix { nodes: self.graph().node_count().min(HEATMAP_SIDE), order: Order::Rank }
    }

    /// Roughly how long the overview would take, or `None` if it is estimated. It only plans, and
    /// fails if the overview would be refused.
    pub(crate) fn forecast_overview(&self) -> Result<Option<Duration>, Failure> {
        Ok(self.factoriser(self.overview(), 0.0)?.forecast(self.overview()))
    }

    /// Whether several jobs can run side by side without coming near the limit. It fails if even
    /// the overview would be refused.
    pub(crate) fn has_ample_memory(&self) -> Result<bool, Failure> {
        Ok(self.factoriser(self.overview(), 0.0)?.has_room_for(AMPLE_JOBS))
    }

    /// Frees the factors. They are computed again when they are next needed.
    pub(crate) fn release_factors(&self) {
        if let Some(factoriser) = self.computed.factoriser.get() {
            factoriser.release_all();
        }
    }
}
