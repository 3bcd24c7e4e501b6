//! Gets at the bytes of the graph: reads the file, and takes off compression and archives.

mod archive;
mod compression;
mod pick;
mod stream;

use std::borrow::Cow;

pub(super) use archive::check_unpacked_size;
pub(super) use stream::{read_file, read_stdin};

use super::error::{Cause, Fault, Result};
use super::formats::numpy;
use super::member::Member;
use super::wording::quoted;
use super::{LoadError, foreign, limits};
use crate::files_read::FilesRead;
use crate::message::Warning;
use crate::progress::Progress;
use archive::Archive;
use compression::{Compression, Streams};

/// What is being looked for in an archive or a workbook.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sought {
    Graph,
    Nodes,
}

/// The way from the file that the user named to the graph or the node table inside it.
pub(super) struct Trail {
    /// The path as given, `-` or `@example`.
    pub(super) source: String,
    pub(super) files: FilesRead,
    pub(super) member: Member,
    pub(super) sought: Sought,
    /// The member or sheet that is the node table, and so is not the graph.
    pub(super) node_table: Option<String>,
    pub(super) notes: Vec<String>,
    /// The doubts so far, which a failure shows too.
    pub(super) warnings: Vec<Warning>,
    /// The files and sheets entered, outermost first.
    entered: Vec<String>,
}

impl Trail {
    pub(super) fn new(source: &str, member: Option<String>, sought: Sought) -> Self {
        let member = Member::new(member);
        Self {
            source: source.into(),
            files: FilesRead::default(),
            member,
            sought,
            node_table: None,
            notes: Vec::new(),
            warnings: Vec::new(),
            entered: Vec::new(),
        }
    }

    /// The name of the innermost file.
    pub(super) fn name(&self) -> &str {
        self.entered.last().unwrap_or(&self.source)
    }

    /// Goes into a `what`, which is one of `count`.
    pub(super) fn enter(&mut self, what: &str, name: &str, count: usize) {
        let others =
            if count > 1 { format!(", one of {count}; --member chooses") } else { String::new() };
        self.notes.push(format!("Opened the {what} {}{others}.", quoted(name)));
        self.entered.push(name.into());
    }

    pub(super) fn blame(&self, fault: Fault) -> LoadError {
        let source = if self.source == "-" { "standard input" } else { &self.source };
        let inner = self.entered.iter().map(|name| format!(", {}", quoted(name)));
        fault.in_file(
            std::iter::once(source.to_owned()).chain(inner).collect(),
            self.warnings.clone(),
        )
    }
}

pub(super) enum Content<'a> {
    Text(Cow<'a, [u8]>),
    Workbook(Cow<'a, [u8]>),
    /// A `.npy` file.
    Array(Cow<'a, [u8]>),
    /// The arrays of a sparse matrix.
    Sparse(Parts),
}

/// An archive's files, each with its name.
pub(super) type Parts = Vec<(String, Vec<u8>)>;

/// What the first bytes of a file show it to be.
enum Kind {
    Compressed(Compression),
    Zip,
    Tar,
    Array,
    Foreign(Cause),
    Plain,
}

impl Kind {
    fn of(bytes: &[u8]) -> Self {
        match (bytes, Compression::of(bytes)) {
            (_, Some(compression)) => Self::Compressed(compression),
            ([b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..], _) => Self::Zip,
            _ if archive::is_tar(bytes) => Self::Tar,
            _ if bytes.starts_with(numpy::MAGIC) => Self::Array,
            _ => foreign::by_magic(bytes).map_or(Self::Plain, Self::Foreign),
        }
    }
}

/// Whether a file is packed, and so may hold others.
pub(super) fn has_members(bytes: &[u8]) -> bool {
    !matches!(Kind::of(bytes), Kind::Plain | Kind::Array | Kind::Foreign(_))
}

/// Takes off every layer of compression and archive.
pub(super) fn unpack<'a>(
    mut bytes: Cow<'a, [u8]>,
    trail: &mut Trail,
    progress: &Progress,
) -> Result<Content<'a>> {
    // Growth is measured against the outermost file too, so that layers cannot multiply it.
    let outermost = bytes.len();
    for _ in 0..=limits::CONTAINER_DEPTH {
        let limit = |unread: &[u8]| {
            limits::unpacked_bytes(outermost.min(bytes.len() - unread.len()) as u64)
        };
        let inner = match Kind::of(&bytes) {
            Kind::Plain => return Ok(Content::Text(bytes)),
            Kind::Array => return Ok(Content::Array(bytes)),
            Kind::Foreign(cause) => return Err(cause.into()),
            Kind::Compressed(compression) => {
                let streams = Streams::new(compression, &bytes);
                stream::unpack(streams, compression.name(), |it| limit(it.unread()), progress)?
            }
            kind @ (Kind::Zip | Kind::Tar) => {
                let mut archive = if matches!(kind, Kind::Zip) {
                    Archive::zip(&bytes)
                } else {
                    Archive::tar(&bytes)
                }?;
                if archive.is_workbook()? {
                    drop(archive);
                    return Ok(Content::Workbook(bytes));
                }
                if archive.has("format.npy") && archive.has("shape.npy") {
                    let mut parts = Parts::new();
                    archive.read_all(outermost, progress, |name, bytes| {
                        parts.push((name.into(), bytes))
                    })?;
                    return Ok(Content::Sparse(parts));
                }
                let index = pick::file(&mut archive, trail, progress)?;
                trail.enter("file", &archive.names()[index], archive.names().len());
                archive.read(index, outermost, progress)?
            }
        };
        bytes = inner.into();
    }
    Err(Cause::TooDeep { what: "archives", limit: limits::CONTAINER_DEPTH }.into())
}
