//! Why a quantity could not be computed.

use crate::progress::Cancelled;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum Error {
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    /// Both figures are in bytes.
    #[error(
        "this job needs about {} of memory, but the limit is {}; free some memory, raise \
         --memory-limit, or analyse a smaller part of the graph",
        size(*needed),
        size(*limit)
    )]
    Memory { needed: u64, limit: u64 },
    #[error(
        "the range of 64-bit numbers is exceeded: the walk reaches some nodes so rarely, or the \
         weights are so extreme, that no answer could be trusted; try --undirected or \
         --unweighted, or leave out the faintest part of the graph"
    )]
    Range,
}

fn size(bytes: u64) -> String {
    let (mut amount, mut unit) = (bytes as f64, "bytes");
    for larger in ["kB", "MB", "GB", "TB", "PB"] {
        if amount >= 999.5 {
            (amount, unit) = (amount / 1000.0, larger);
        }
    }
    let decimals = usize::from(amount < 9.95 && unit != "bytes");
    format!("{amount:.decimals$} {unit}")
}

#[cfg(test)]
mod tests {
    #[test]
    fn sizes_are_short() {
        assert_eq!(
            [7, 1500, 999_900, 114_000_000_000].map(super::size),
            ["7 bytes", "1.5 kB", "1.0 MB", "114 GB"]
        );
    }
}
