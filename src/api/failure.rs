//! Why a question has no answer, as data for a front end to word.

use std::fmt;

use super::{Error, LoadError, LoadErrorKind};
use crate::message::{Message, Remedy};
use crate::progress::Cancelled;
use crate::{resistance, selection};

/// An [`Error`] before its remedies are put into words.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) struct Failure {
    kind: FailureKind,
    message: Message,
}

/// Each is the variant of [`Error`] that has the same name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum FailureKind {
    Input,
    Node { name: String },
    Request,
    Memory { needed: u64, limit: u64, is_rough: bool },
    Range,
    Cancelled,
}

impl Failure {
    pub(super) fn new(kind: FailureKind, message: impl Into<Message>) -> Self {
        Self { kind, message: message.into() }
    }

    /// The question makes no sense on this network.
    pub(crate) fn request(message: impl Into<Message>) -> Self {
        Self::new(FailureKind::Request, message)
    }

    pub(crate) fn kind(&self) -> &FailureKind {
        &self.kind
    }

    pub(crate) fn message(&self) -> &Message {
        &self.message
    }

    /// The bytes that the work needs, if it was refused for lack of them.
    pub(crate) fn bytes_needed(&self) -> Option<u64> {
        match self.kind {
            FailureKind::Memory { needed, .. } => Some(needed),
            _ => None,
        }
    }

    /// Adds a way out.
    pub(super) fn remedy(self, remedy: Remedy) -> Self {
        Self::new(self.kind, self.message.remedy(remedy))
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message.fmt(formatter)
    }
}

impl From<Cancelled> for Failure {
    fn from(cancelled: Cancelled) -> Self {
        Self::new(FailureKind::Cancelled, cancelled.to_string())
    }
}

impl From<LoadError> for Failure {
    fn from(error: LoadError) -> Self {
        if error.kind() == LoadErrorKind::Cancelled {
            return Cancelled.into();
        }
        Self::new(FailureKind::Input, error.message())
    }
}

impl From<resistance::Error> for Failure {
    fn from(error: resistance::Error) -> Self {
        let kind = match error {
            resistance::Error::Cancelled(_) => FailureKind::Cancelled,
            resistance::Error::Memory { needed, limit, is_rough } => {
                FailureKind::Memory { needed, limit: limit.bytes, is_rough }
            }
            resistance::Error::Range(_) | resistance::Error::Unsettled => FailureKind::Range,
        };
        Self::new(kind, error.message())
    }
}

impl From<selection::Error> for Failure {
    fn from(error: selection::Error) -> Self {
        match error {
            selection::Error::Resistance(error) => error.into(),
            selection::Error::Request(cause) => Self::request(cause),
        }
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        let message = failure.to_string();
        match failure.kind {
            FailureKind::Input => Self::Input(message),
            FailureKind::Node { name } => Self::Node { name, message },
            FailureKind::Request => Self::Request(message),
            FailureKind::Memory { needed, limit, is_rough } => {
                Self::Memory { needed, limit, is_rough, message }
            }
            FailureKind::Range => Self::Range(message),
            FailureKind::Cancelled => Self::Cancelled,
        }
    }
}

impl From<LoadError> for Error {
    fn from(error: LoadError) -> Self {
        Failure::from(error).into()
    }
}
