//! A failure to load, as the library's users see it.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use std::{fmt, io};

use crate::input::wording::printable;
use crate::message::{Message, Warning};
use crate::options::ReadOptions;

/// Why [`ReadOptions::open`](crate::ReadOptions::open) gave no network.
///
/// Its message names the file, the line, the cause and the way out, and may change between
/// releases. If the system refused the file, its [`io::Error`] is the source. It converts into an [`Error`](crate::Error).
///
/// ```
/// use ohmscope::{LoadErrorKind, ReadOptions, Source};
///
/// let source = Source::Bytes { name: "roads".into(), bytes: b"a b 1\nb c 2\nc a -3\n".into() };
/// let error = ReadOptions::new().open(source).unwrap_err();
/// assert_eq!((error.kind(), error.line()), (LoadErrorKind::Malformed, Some(3)));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LoadError {
    pub(super) kind: LoadErrorKind,
    pub(super) file: String,
    pub(super) line: Option<usize>,
    pub(super) cause: Message,
    pub(super) warnings: Vec<Warning>,
    pub(super) source: Option<SystemError>,
}

/// What the system said, in a form that can be cloned and compared.
#[derive(Clone, Debug)]
pub(super) struct SystemError(pub(super) Arc<io::Error>);

impl PartialEq for SystemError {
    fn eq(&self, other: &Self) -> bool {
        self.0.kind() == other.0.kind()
    }
}

impl Eq for SystemError {}

// It is never changed, so a panic cannot leave it half changed.
impl UnwindSafe for SystemError {}
impl RefUnwindSafe for SystemError {}

/// The kinds of [`LoadError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LoadErrorKind {
    /// There is no such file.
    Missing,
    /// The system would not give the file's bytes, or it is a folder.
    Unreadable,
    /// The file is damaged, cut off, or holds something that no graph can.
    Malformed,
    /// The file can be read in more than one way, and an option must say which.
    Ambiguous,
    /// The file is of a kind that is not read.
    Unsupported,
    /// The file is past one of the limits on size, or memory ran out.
    TooLarge,
    /// The options conflict, have a bad value, or name something that the graph lacks.
    Options,
    /// The graph was read, but has no component that can be analysed as asked.
    NoComponent,
    /// The work was stopped through its [`Progress`](crate::Progress).
    Cancelled,
}

impl LoadError {
    /// What went wrong, for a program to act on.
    pub fn kind(&self) -> LoadErrorKind {
        self.kind
    }

    /// The file at fault as messages name it, followed by any member or sheet inside it.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line at fault, counting from 1, if one is. In a workbook it is the row.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The warnings that had come up before the failure, which may be its true cause.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// What went wrong, without the file and the line.
    pub(crate) fn cause(&self) -> &Message {
        &self.cause
    }

    /// What went wrong, and where.
    pub(crate) fn message(&self) -> Message {
        let line = self.line.map(|line| format!(", line {line}")).unwrap_or_default();
        self.cause().clone().within(&format!("{}{line}", printable(&self.file)))
    }

    /// The same, but an option that `options` took from a selection is not blamed on the user.
    pub(in crate::input) fn under(self, options: &ReadOptions) -> Self {
        Self { cause: options.blame_selection(self.cause), ..self }
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&printable(&self.message().to_string()))
    }
}

impl std::error::Error for LoadError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.source.as_ref().map(|error| &*error.0 as _)
    }
}
