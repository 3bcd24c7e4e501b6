//! Doubts about a reading or an answer, as opposed to the notes that merely record a choice.

use std::fmt;

use super::Message;

/// A reading that may be wrong, and would change the answer. Its message names what settles it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    kind: WarningKind,
    content: Message,
    /// `content` in the words of the command line.
    text: String,
}

/// What a [`Warning`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WarningKind {
    /// The file may have been meant otherwise than it was read.
    Reading,
    /// The analysed component leaves out much of the input.
    LeftOut,
    /// A name is the id of one node and the label of another.
    AmbiguousName,
    /// A condition names a value that no node has, which may be a slip.
    UnknownValue,
    /// Trips are so long that they pass every busy node.
    Wandering,
    /// An estimate has a wide error bar.
    WideError,
    /// Sampling may have put the nodes in a wrong order, or led to a wrong pick.
    UncertainOrder,
}

impl Warning {
    pub(crate) fn new(kind: WarningKind, content: impl Into<Message>) -> Self {
        let content = content.into();
        Self { kind, text: content.to_string(), content }
    }

    /// A doubt about how a file was read.
    pub(crate) fn on_reading(content: impl Into<Message>) -> Self {
        Self::new(WarningKind::Reading, content)
    }

    /// The message, whose wording may change between releases.
    pub fn message(&self) -> &str {
        &self.text
    }

    pub(crate) fn kind(&self) -> WarningKind {
        self.kind
    }

    /// The facts and the remedies, for a front end to word.
    pub(crate) fn content(&self) -> &Message {
        &self.content
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}
