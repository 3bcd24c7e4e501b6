//! A failure, worded for Python and sorted into the kinds that are its exceptions.

use color_eyre::Report;

use super::wording::{AsKeywords, worded};
use crate::api::{Failure, FailureKind, LoadError};
use crate::cli;
use crate::message::Message;
use crate::progress::Cancelled;
use crate::report::file::WriteError;
use crate::report::text::printable;

#[derive(Debug)]
pub struct Error {
    pub kind: ErrorKind,
    pub message: String,
}

/// The first five are the variants of [`Error`](crate::Error) that have the same names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    Input,
    Node,
    Request,
    Memory,
    Range,
    /// A file could not be written.
    Output,
    /// The fault is not the user's.
    Other,
}

impl Error {
    pub(super) fn new(kind: ErrorKind, message: impl Into<Message>) -> Self {
        Self { kind, message: worded(&message.into()) }
    }

    pub(super) fn request(message: impl Into<Message>) -> Self {
        Self::new(ErrorKind::Request, message)
    }
}

impl From<Report> for Error {
    fn from(report: Report) -> Self {
        let (facts, suggestions) = cli::explained(&report, &AsKeywords);
        let message = match (suggestions.join(", or "), facts.ends_with('?')) {
            (advice, _) if advice.is_empty() => facts,
            (advice, true) => format!("{facts} If not, {advice}"),
            (advice, false) => format!("{facts}; {advice}"),
        };
        let kind = report.chain().find_map(kind_of).unwrap_or(ErrorKind::Request);
        Self { kind, message: printable(&message).into_owned() }
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        Report::new(failure).into()
    }
}

impl From<Cancelled> for Error {
    fn from(cancelled: Cancelled) -> Self {
        Failure::from(cancelled).into()
    }
}

fn kind_of(cause: &(dyn std::error::Error + 'static)) -> Option<ErrorKind> {
    if cause.is::<LoadError>() {
        return Some(ErrorKind::Input);
    }
    if cause.is::<WriteError>() {
        return Some(ErrorKind::Output);
    }
    Some(match cause.downcast_ref::<Failure>()?.kind() {
        FailureKind::Input => ErrorKind::Input,
        FailureKind::Node { .. } => ErrorKind::Node,
        FailureKind::Request => ErrorKind::Request,
        FailureKind::Memory { .. } => ErrorKind::Memory,
        FailureKind::Range => ErrorKind::Range,
        FailureKind::Cancelled => ErrorKind::Other,
    })
}
