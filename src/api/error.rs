//! The library's one error type.

/// Why there is no answer.
///
/// Match on the variant, and show the message: it names the cause and the way out, which it gives
/// as a command-line flag where there is one. Its wording may change between releases.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The graph could not be read, or has no component to analyse. [`LoadError`](crate::LoadError) has the details.
    #[error("{0}")]
    Input(String),
    /// A name is no node's, is the label of several, or lies outside the analysed component.
    #[error("{message}")]
    #[non_exhaustive]
    Node {
        /// The name as it was given.
        name: String,
        /// What is wrong with it, with the nearest names where there are any.
        message: String,
    },
    /// The question has no answer, such as a group of more nodes than the graph has.
    #[error("{0}")]
    Request(String),
    /// The work would not fit in memory, and was refused before it allocated.
    #[error("{message}")]
    #[non_exhaustive]
    Memory {
        /// The bytes that it would need.
        needed: u64,
        /// The bytes that it may use.
        limit: u64,
        /// Whether the work is so far beyond the machine that `needed` is only a rough figure.
        is_rough: bool,
        /// These figures in words, with what would let the work be done.
        message: String,
    },
    /// The answer lies beyond the range or the accuracy of `f64`.
    #[error("{0}")]
    Range(String),
    /// The work was stopped through its [`Progress`](crate::Progress).
    #[error("cancelled")]
    Cancelled,
}
