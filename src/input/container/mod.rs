//! Gets at the content of a file: reads it, and takes off compression, archives and workbooks.

mod archive;
mod compression;
mod kind;
mod pick;
mod stream;
mod workbook;

use std::borrow::Cow;

pub(super) use stream::{read_file, read_stdin};

use super::error::{Cause, Result};
use super::formats::numpy::Parts;
use super::limits;
use super::table::Sheet;
use super::trail::Trail;
use crate::progress::Progress;
use archive::Archive;
use compression::Streams;
use kind::Kind;

pub(super) enum Content<'a> {
    Text(Cow<'a, [u8]>),
    /// The chosen sheet of a workbook.
    Sheet(Sheet),
    /// A `.npy` file.
    Array(Cow<'a, [u8]>),
    /// The arrays of a sparse matrix.
    Sparse(Parts),
}

/// Whether a file is packed, and so may hold others.
pub(super) fn has_members(bytes: &[u8]) -> bool {
    !matches!(Kind::of(bytes), Kind::Plain | Kind::Array | Kind::Foreign(_))
}

/// Takes off every layer of compression and archive. The trail then counts the content as held.
pub(super) fn unpack<'a>(
    mut bytes: Cow<'a, [u8]>,
    trail: &mut Trail,
    progress: &Progress,
) -> Result<Content<'a>> {
    // Growth is measured against the outermost file too, so that layers cannot multiply it.
    let outermost = bytes.len();
    let at_first = trail.memory;
    for _ in 0..=limits::CONTAINER_DEPTH {
        let memory = trail.memory;
        let limit = |unread: &[u8]| {
            limits::unpacked_bytes(outermost.min(bytes.len() - unread.len()) as u64)
        };
        let inner = match Kind::of(&bytes) {
            Kind::Plain => return Ok(Content::Text(bytes)),
            Kind::Array => return Ok(Content::Array(bytes)),
            Kind::Foreign(cause) => return Err(cause.into()),
            Kind::Compressed(compression) => {
                let streams = Streams::new(compression, &bytes, limit(&[]), memory);
                let limit = |streams: &Streams| limit(streams.unread());
                stream::unpack(streams, compression.name(), limit, memory, progress)?
            }
            kind @ (Kind::Zip | Kind::Tar) => {
                let mut archive = match kind {
                    Kind::Zip => Archive::zip(&bytes, outermost)?,
                    _ => Archive::tar(&bytes, outermost)?,
                };
                if archive.is_workbook()? {
                    let sheet = workbook::sheet(&bytes, &mut archive, trail, progress)?;
                    return Ok(Content::Sheet(sheet));
                }
                if archive.has("format.npy") && archive.has("shape.npy") {
                    let parts = archive.read_all(memory, progress)?;
                    trail.memory = at_first.holding(parts.iter().map(|part| part.1.len()).sum());
                    return Ok(Content::Sparse(parts));
                }
                let index = pick::file(&mut archive, trail, progress)?;
                trail.enter("file", &archive.names()[index], archive.names().len());
                archive.read(index, memory, progress)?
            }
        };
        trail.memory = at_first.holding(inner.len());
        bytes = inner.into();
    }
    Err(Cause::TooDeep { what: "archives", limit: limits::CONTAINER_DEPTH }.into())
}
