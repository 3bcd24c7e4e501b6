//! Whether GNU screen stands between the explorer and the terminal. It needs special care.

/// What the environment says about GNU screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum GnuScreen {
    Absent,
    /// SSH passes on only `TERM`, which tmux may also set to `screen`. And a terminal that was
    /// started from inside screen inherits `STY`.
    Possible,
    Present,
}

impl GnuScreen {
    /// `variable` reads an environment variable.
    pub(super) fn detect(variable: impl Fn(&str) -> Option<String>) -> Self {
        let is_set = |name: &str| variable(name).is_some_and(|value| !value.is_empty());
        let term = variable("TERM").unwrap_or_default();
        let term_suggests_it = term.starts_with("screen") && !is_set("TMUX");
        // Only GNU screen uses names such as `screen.xterm-256color`.
        if term_suggests_it && (is_set("STY") || term.starts_with("screen.")) {
            Self::Present
        } else if term_suggests_it || is_set("STY") {
            Self::Possible
        } else {
            Self::Absent
        }
    }
}
