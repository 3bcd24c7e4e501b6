//! Text files that are no graph, such as a list of pairs.

use std::borrow::Cow;

/// The text in whatever encoding it was saved, or `None` if it is damaged or no text at all.
pub(crate) fn plain_text(bytes: &[u8]) -> Option<Cow<'_, str>> {
    super::text::decode(bytes).ok().map(|(text, _)| text)
}
