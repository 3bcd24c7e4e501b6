//! Why a quantity could not be computed.

use std::fmt;

use super::memory::Limit;
use crate::linalg::SolveError;
use crate::message::{Message, Remedy};
use crate::progress::Cancelled;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum Error {
    Cancelled(#[from] Cancelled),
    /// The job needs this many bytes, which is more than the limit.
    Memory {
        needed: u64,
        limit: Limit,
        is_rough: bool,
    },
    Range(OutOfRange),
    /// An iterative solve did not converge.
    Unsettled,
}

impl Error {
    pub(crate) fn message(&self) -> Message {
        match self {
            Self::Cancelled(cancelled) => cancelled.to_string().into(),
            Self::Memory { needed, limit, is_rough } => Message::new(format!(
                "this job needs about {} of memory{}, but the limit is {}",
                in_bytes(*needed, f64::ceil),
                if *is_rough { " (a rough figure)" } else { "" },
                in_bytes(limit.bytes, f64::round)
            ))
            .remedy(limit.way_to_allow(*needed)),
            Self::Range(what) => {
                Message::new(format!("the range of 64-bit numbers is exceeded: {what}"))
                    .remedies(what.remedy())
            }
            Self::Unsettled => Message::new(
                "the walk mixes too slowly for an estimate that could be trusted: some part of the graph is joined to the rest too faintly",
            )
            .remedy(Remedy::drop("estimate").to("get the exact answer")),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(formatter)
    }
}

impl From<SolveError> for Error {
    fn from(error: SolveError) -> Self {
        match error {
            SolveError::Cancelled(cancelled) => Self::Cancelled(cancelled),
            SolveError::Unsettled => Self::Unsettled,
        }
    }
}

/// What `f64` cannot hold, or cannot hold to nine digits.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum OutOfRange {
    #[error(
        "a walk's round trip between node {0:?} and the busy nodes takes more than 1e290 steps"
    )]
    RoundTrip(String),
    #[error("a walk from node {from:?} takes more than 1e290 steps to meet {to}")]
    Passage { from: String, to: String },
    #[error("{0} is too large or too small")]
    Value(&'static str),
    #[error(
        "rounding gathers along a chain of {0} nodes and arcs until nine digits are not certain"
    )]
    Length(usize),
    #[error("the walk is so uneven that {0} cannot be found to nine digits")]
    Digits(&'static str),
    #[error("there is a way, but the chance of arriving is below 1e-290")]
    Arrival { smaller_give_up: Option<f64> },
}

impl OutOfRange {
    fn remedy(&self) -> Option<Remedy> {
        match self {
            Self::RoundTrip(_) => {
                Some(Remedy::ask("pair").to("ask about nodes that are closer together"))
            }
            Self::Value(_) => Some(
                Remedy::other("multiply all weights by one factor, which changes no walk,")
                    .to("bring it into range"),
            ),
            Self::Arrival { smaller_give_up } => smaller_give_up
                .map(|chance| Remedy::set("give_up", chance).to("let more walks arrive")),
            Self::Passage { .. } | Self::Length(_) | Self::Digits(_) => None,
        }
    }
}

/// `bytes` to two or three digits, the last of which `round` settles.
pub(crate) fn in_bytes(bytes: u64, round: fn(f64) -> f64) -> String {
    let (mut amount, mut unit) = (bytes as f64, "bytes");
    for larger in ["kB", "MB", "GB", "TB", "PB"] {
        if round(amount) >= 1000.0 {
            (amount, unit) = (amount / 1000.0, larger);
        }
    }
    match round(10.0 * amount) {
        tenths if tenths < 100.0 && unit != "bytes" => format!("{:.1} {unit}", tenths / 10.0),
        _ => format!("{} {unit}", round(amount)),
    }
}

#[cfg(test)]
mod tests {
    use super::in_bytes;

    #[test]
    fn sizes_are_short_and_a_need_is_never_understated() {
        let sizes = [7, 1510, 999_900, 114_200_000_000];
        assert_eq!(
            sizes.map(|it| in_bytes(it, f64::round)),
            ["7 bytes", "1.5 kB", "1.0 MB", "114 GB"]
        );
        assert_eq!(
            sizes.map(|it| in_bytes(it, f64::ceil)),
            ["7 bytes", "1.6 kB", "1.0 MB", "115 GB"]
        );
    }
}
