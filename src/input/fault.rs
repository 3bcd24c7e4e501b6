//! A cause of failure on its way out of the readers, with its place and the doubts that came before it.

use super::error::Cause;
use super::{LoadError, LoadErrorKind, text};
use crate::message::Warning;

pub(super) type Result<T = ()> = std::result::Result<T, Fault>;

/// It is boxed so that the results in the readers' loops stay small.
#[derive(Debug)]
pub(super) struct Fault(Box<Placed>);

#[derive(Debug)]
struct Placed {
    cause: Cause,
    place: Place,
    warnings: Vec<Warning>,
}

/// Readers keep only a byte offset. Lines are counted once something has gone wrong.
#[derive(Debug)]
enum Place {
    File,
    Byte(usize),
    Line(usize),
}

impl Fault {
    /// Turns an offset into `text` into its line.
    pub(super) fn located_in(mut self, text: &str) -> Self {
        if let Place::Byte(offset) = self.0.place {
            self.0.place = Place::Line(text::line_number(text, offset));
        }
        self
    }

    /// Turns an offset into a text that a reader made into one into the file's own.
    pub(super) fn moved(mut self, to: impl FnOnce(usize) -> usize) -> Self {
        if let Place::Byte(offset) = self.0.place {
            self.0.place = Place::Byte(to(offset));
        }
        self
    }

    /// Keeps the `warnings` that were gathered before it.
    pub(super) fn after(mut self, warnings: Vec<Warning>) -> Self {
        self.0.warnings = warnings;
        self
    }

    /// Rewords a negative weight for an entry of a matrix, where it says what kind of matrix that is.
    #[cold]
    pub(super) fn in_matrix(mut self, on_diagonal: bool) -> Self {
        if let Cause::NegativeWeight(text) = &mut self.0.cause {
            let text = std::mem::take(text);
            self.0.cause =
                if on_diagonal { Cause::RateMatrix(text) } else { Cause::NegativeEntry(text) };
        }
        self
    }

    pub(super) fn kind(&self) -> LoadErrorKind {
        self.0.cause.kind()
    }

    pub(super) fn is_cancelled(&self) -> bool {
        self.kind() == LoadErrorKind::Cancelled
    }

    pub(super) fn in_file(self, file: String, earlier: Vec<Warning>) -> LoadError {
        let Placed { cause, place, warnings } = *self.0;
        let warnings = [earlier, warnings].concat();
        if let Cause::InNodeTable(error) = cause {
            return LoadError { warnings, ..error };
        }
        let line = match place {
            Place::Line(line) => Some(line),
            Place::File | Place::Byte(_) => None,
        };
        LoadError { kind: cause.kind(), file, line, cause: cause.message(), warnings }
    }
}

impl<T: Into<Cause>> From<T> for Fault {
    #[cold]
    fn from(cause: T) -> Self {
        Self(Box::new(Placed { cause: cause.into(), place: Place::File, warnings: Vec::new() }))
    }
}

impl Cause {
    /// This cause, at a byte offset into the text.
    #[cold]
    pub(super) fn at(self, offset: usize) -> Fault {
        Fault(Box::new(Placed { cause: self, place: Place::Byte(offset), warnings: Vec::new() }))
    }
}
