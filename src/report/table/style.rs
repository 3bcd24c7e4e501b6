//! What the reader's terminal can show.

use std::borrow::Cow;

/// The rows of a long list that a terminal gets unless more are asked for.
const SCREENFUL: usize = 20;

/// What the reader's terminal can show. The default is plain ASCII, for files and pipes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Style {
    pub(crate) colour: bool,
    pub(crate) unicode: bool,
    /// The terminal's width.
    pub(crate) columns: Option<usize>,
    /// Whether the reader gives options as Python's keywords, and not as flags.
    pub(crate) keywords: bool,
}

impl Style {
    /// How many rows of a long list to write: on a terminal, few enough that the first stay in view.
    pub(crate) fn screenful(self) -> usize {
        if self.columns.is_some() { SCREENFUL } else { usize::MAX }
    }

    /// An option as the reader would give it.
    pub(in crate::report) fn option(
        self,
        flag: &'static str,
        keyword: &'static str,
    ) -> &'static str {
        if self.keywords { keyword } else { flag }
    }

    /// `text` between an SGR `code` and its reset.
    pub(in crate::report) fn paint<'a>(self, code: &str, text: &'a str) -> Cow<'a, str> {
        if self.colour && !text.is_empty() {
            format!("\x1b[{code}m{text}\x1b[0m").into()
        } else {
            text.into()
        }
    }

    pub(in crate::report) fn plus_minus(self) -> &'static str {
        if self.unicode { "±" } else { "+-" }
    }

    pub(in crate::report) fn ellipsis(self) -> &'static str {
        if self.unicode { "…" } else { "..." }
    }

    pub(in crate::report) fn bold(self, text: &str) -> Cow<'_, str> {
        self.paint("1", text)
    }

    pub(in crate::report) fn dim(self, text: &str) -> Cow<'_, str> {
        self.paint("2", text)
    }
}
