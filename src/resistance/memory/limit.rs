//! A bound on memory, with what sets it.

use crate::message::Remedy;

/// The allocator maps more than it hands out, so only this share of an address space is of use.
pub(super) const USABLE_ADDRESSES: f64 = 0.8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limit {
    pub(crate) bytes: u64,
    pub(super) source: LimitSource,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LimitSource {
    /// The option `memory_limit`.
    User,
    /// What other programs leave of the machine's memory.
    Machine,
    Cgroup,
    /// `ulimit` with this flag, which is set to this many bytes of addresses.
    Ulimit {
        flag: char,
        addresses: u64,
    },
}

impl Limit {
    /// What would make this limit allow `needed` bytes. Raising any other would not help.
    pub(in crate::resistance) fn way_to_allow(self, needed: u64) -> Remedy {
        match self.source {
            LimitSource::User => Remedy::raise("memory_limit"),
            LimitSource::Machine => Remedy::other("free some memory"),
            LimitSource::Cgroup => Remedy::other("give the container or the batch job more memory"),
            LimitSource::Ulimit { flag, addresses } => {
                let lacking = needed.saturating_sub(self.bytes) as f64 / USABLE_ADDRESSES;
                // A higher limit also starts more threads, whose stacks take up to a sixteenth of it.
                let kibibytes = (addresses as f64 + lacking) * (16.0 / 15.0) / 1024.0;
                let rounded = (kibibytes as u64).next_multiple_of(1000);
                Remedy::other(format!("raise the limit with `ulimit -{flag} {rounded}`"))
            }
        }
    }
}

/// The lowest of `limits`.
pub(super) fn tightest(limits: impl IntoIterator<Item = Option<Limit>>) -> Option<Limit> {
    limits.into_iter().flatten().min_by_key(|limit| limit.bytes)
}
