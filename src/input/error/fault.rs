//! A cause of failure on its way out of the readers, with its place and the warnings that came before it.

use super::cause::Cause;
use super::public::{LoadError, LoadErrorKind, SystemError};
use crate::input::text::line_number;
use crate::message::Warning;

pub(in crate::input) type Result<T = ()> = std::result::Result<T, Fault>;

/// It is boxed so that the results in the readers' loops stay small.
#[derive(Debug)]
pub(in crate::input) struct Fault(Box<Placed>);

#[derive(Debug)]
struct Placed {
    cause: Cause,
    place: Place,
    warnings: Vec<Warning>,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::input) enum Place {
    File,
    /// A byte offset into a text, or the index of a grid's row. Readers keep only this, since
    /// counting lines is needed only once something has gone wrong.
    Position(usize),
    /// A line of text or a row of a sheet, counting from 1.
    Line(usize),
}

impl Fault {
    /// Turns a position into another place, which is nearer to what the user sees.
    pub(in crate::input) fn moved(mut self, to: impl FnOnce(usize) -> Place) -> Self {
        if let Place::Position(position) = self.0.place {
            self.0.place = to(position);
        }
        self
    }

    /// Turns an offset into `text` into its line.
    pub(in crate::input) fn located_in(self, text: &str) -> Self {
        self.moved(|offset| Place::Line(line_number(text, offset)))
    }

    /// Counts `lines` more above its line, for a text that is only a part of the file.
    pub(in crate::input) fn below(mut self, lines: usize) -> Self {
        if let Place::Line(line) = &mut self.0.place {
            *line += lines;
        }
        self
    }

    /// Keeps the `warnings` that were gathered before it.
    pub(in crate::input) fn after(mut self, warnings: Vec<Warning>) -> Self {
        self.0.warnings = warnings;
        self
    }

    /// For an entry of a matrix, in which a negative weight shows what kind of matrix it is.
    #[cold]
    pub(in crate::input) fn in_matrix(mut self, on_diagonal: bool) -> Self {
        if let Cause::NegativeWeight(text) = &mut self.0.cause {
            let text = std::mem::take(text);
            self.0.cause =
                if on_diagonal { Cause::RateMatrix(text) } else { Cause::NegativeEntry(text) };
        }
        self
    }

    /// For a weight in a column that has no number at all.
    pub(in crate::input) fn among_no_numbers(mut self) -> Self {
        if let Cause::NotANumber(text) = &mut self.0.cause {
            self.0.cause = Cause::NoNumbers(std::mem::take(text));
        }
        self
    }

    pub(in crate::input) fn kind(&self) -> LoadErrorKind {
        self.0.cause.explain().0
    }

    /// The failure as the user gets it. `earlier` are the warnings from before any reader ran.
    pub(in crate::input) fn in_file(self, file: String, earlier: Vec<Warning>) -> LoadError {
        let Placed { cause, place, warnings } = *self.0;
        let warnings = [earlier, warnings].concat();
        let line = match place {
            Place::Line(line) => Some(line),
            Place::File | Place::Position(_) => None,
        };
        let (kind, message) = cause.explain();
        let source = match cause {
            Cause::InNodeTable(error) => return LoadError { warnings, ..error },
            Cause::System(error) => Some(SystemError(error.into())),
            _ => None,
        };
        LoadError { kind, file, line, cause: message, warnings, source }
    }
}

impl<T: Into<Cause>> From<T> for Fault {
    #[cold]
    fn from(cause: T) -> Self {
        Self(Box::new(Placed { cause: cause.into(), place: Place::File, warnings: Vec::new() }))
    }
}

impl Cause {
    /// This cause, at a [position](Place::Position).
    #[cold]
    pub(in crate::input) fn at(self, position: usize) -> Fault {
        let place = Place::Position(position);
        Fault(Box::new(Placed { cause: self, place, warnings: Vec::new() }))
    }
}
