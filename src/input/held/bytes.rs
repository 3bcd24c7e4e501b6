//! Arrays that another language owns.

use std::ops::Deref;
use std::panic::RefUnwindSafe;

/// Bytes that do not change. Numbers in them are little-endian.
pub struct Bytes(Box<dyn AsRef<[u8]> + Send + Sync + RefUnwindSafe>);

impl Bytes {
    pub fn new(owner: impl AsRef<[u8]> + Send + Sync + RefUnwindSafe + 'static) -> Self {
        Self(Box::new(owner))
    }

    /// The elements, each of which takes `N` bytes.
    pub(super) fn elements<const N: usize>(&self) -> &[[u8; N]] {
        self.as_chunks().0
    }
}

impl Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        (*self.0).as_ref()
    }
}
