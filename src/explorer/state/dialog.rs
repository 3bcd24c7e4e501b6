//! What can lie over the panes.

use std::path::{Path, PathBuf};

use tui_input::Input;

use crate::explorer::jobs::Window;

/// Something that takes the keyboard until it is closed.
pub(in crate::explorer) enum Dialog {
    Help { scroll: usize },
    Components { row: usize },
    Prompt(Prompt),
    Question(Question),
}

/// A line of text being typed.
pub(in crate::explorer) struct Prompt {
    pub(in crate::explorer) purpose: Purpose,
    pub(in crate::explorer) input: Input,
    /// The text is still the one offered, so typing replaces it.
    pub(in crate::explorer) untouched: bool,
    /// Why the last Enter was not accepted.
    pub(in crate::explorer) problem: Option<String>,
}

/// What a prompt asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::explorer) enum Purpose {
    /// Esc takes the cursor back to `origin`.
    Search {
        origin: usize,
    },
    RunTo,
    Export,
    Picture(Window),
}

/// Something to answer with yes or no.
pub(in crate::explorer) enum Question {
    Quit,
    Overwrite(Save),
}

/// A file that the user has asked for.
#[derive(Clone, Debug)]
pub(in crate::explorer) enum Save {
    Export(PathBuf),
    Picture(PathBuf, Window),
}

/// A paragraph that the next key takes away. It never swallows a key that was typed ahead.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::explorer) enum Notice {
    /// A selection of this size was kept from last time.
    Offer(usize),
    Warning(String),
    Failure(String),
}

impl Prompt {
    pub(in crate::explorer) fn new(purpose: Purpose, offer: String) -> Self {
        Self { purpose, input: Input::new(offer), untouched: true, problem: None }
    }
}

impl Save {
    pub(in crate::explorer) fn path(&self) -> &Path {
        match self {
            Self::Export(path) | Self::Picture(path, _) => path,
        }
    }
}
