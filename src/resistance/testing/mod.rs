//! Helpers for the tests of this layer and of the layers above it.

pub(crate) mod mixing_walks;
pub(crate) mod reference;
