//! A short cut for readers that have already parsed an id as a number.

use super::{Builder, UNSEEN};

impl Builder {
    /// The handle of the node whose id is `number` in plain digits, if the table of those has it.
    #[inline]
    pub(crate) fn known_node(&self, number: u32) -> Option<u32> {
        self.by_number.get(number as usize).copied().filter(|&handle| handle != UNSEEN)
    }
}
