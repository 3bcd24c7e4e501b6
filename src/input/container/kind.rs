//! What the first bytes of a file show it to be.

use super::archive;
use super::compression::Compression;
use crate::input::error::Cause;
use crate::input::foreign;
use crate::input::formats::numpy;

pub(super) enum Kind {
    Compressed(Compression),
    Zip,
    Tar,
    /// A `.npy` file.
    Array,
    /// A format that is recognised and not read.
    Foreign(Cause),
    Plain,
}

impl Kind {
    pub(super) fn of(bytes: &[u8]) -> Self {
        match (bytes, Compression::of(bytes)) {
            (_, Some(compression)) => Self::Compressed(compression),
            ([b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..], _) => Self::Zip,
            _ if archive::is_tar(bytes) => Self::Tar,
            _ if bytes.starts_with(numpy::MAGIC) => Self::Array,
            _ => foreign::by_magic(bytes).map_or(Self::Plain, Self::Foreign),
        }
    }
}
