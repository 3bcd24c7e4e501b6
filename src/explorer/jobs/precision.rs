//! Exact numbers or estimates: which the explorer starts with, and what exact ones would cost.

use std::time::Duration;

use super::failure::Failure;
use crate::api::{Analysis, in_bytes};
use crate::report::number::roughly_long;

/// Unless the user has chosen, a longer wait for exact numbers starts the explorer with estimates.
const PATIENCE: Duration = Duration::from_secs(10);

/// What exact numbers would take, before the first screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ExactCost {
    Time(Duration),
    /// More memory than there is, in bytes.
    Memory(u64),
}

impl ExactCost {
    /// Plans the elimination for an `exact` analysis, which keeps the plan for later.
    pub(super) fn of(exact: &Analysis) -> Result<Self, Failure> {
        match exact.forecast_overview() {
            Ok(time) => Ok(Self::Time(time.unwrap_or(Duration::MAX))),
            Err(failure) => Ok(Self::Memory(failure.bytes_needed().ok_or(failure)?)),
        }
    }

    pub(super) fn is_too_high(self) -> bool {
        match self {
            Self::Time(time) => time > PATIENCE,
            Self::Memory(_) => true,
        }
    }

    /// The end of a sentence that starts "exact numbers would".
    pub(crate) fn in_words(self) -> String {
        match self {
            Self::Time(time) => format!("take about {}", roughly_long(time)),
            Self::Memory(bytes) => format!("need about {} of memory", in_bytes(bytes, f64::ceil)),
        }
    }
}
