//! How a job can end early, and how the explorer words the library's messages.

use std::io;

use color_eyre::Report;

use crate::api::{self, FailureKind, LoadError, LoadErrorKind};
use crate::message::{Action, AsFlags, OptionName, Wording};
use crate::progress::Cancelled;
use crate::report::file::WriteError;

/// The options that the settings dialog can change, each with the name of its row there.
const SETTINGS: [(OptionName, &str); 8] = [
    ("teleport", "Analyse"),
    ("demand", "Demand"),
    ("weight", "Weight"),
    ("unweighted", "Weight"),
    ("invert_weights", "Meaning"),
    ("undirected", "Direction"),
    ("reverse", "Direction"),
    ("estimate", "Numbers"),
];
/// Options that only the commands have, so that a remedy which names one is of no use here.
const ONLY_IN_COMMANDS: [OptionName; 4] = ["strategy", "time_limit", "o", "seed"];

/// Why a job ended early.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    #[error("stopped")]
    Cancelled,
    /// What was asked for makes no sense as things stand, such as an undo with nothing to undo.
    #[error("{0}")]
    Refused(String),
    #[error("{0}")]
    Failed(String),
    /// The work would not fit in memory.
    #[error("{0}")]
    Memory(String),
    /// Bytes could not be written. The caller knows to which file, and says so.
    #[error("{0}")]
    Write(io::Error),
    /// The input cannot be read, so there is nothing to explore.
    #[error("{0}")]
    Fatal(Report),
}

/// Words a remedy as a key where the explorer has its own way, and otherwise as a new start.
pub(super) struct AsKeys;

impl Wording for AsKeys {
    fn option(&self, _: OptionName) -> Option<String> {
        None
    }

    fn name(&self, action: &Action) -> Option<String> {
        if *action == Action::Ask("absorb") {
            return Some("pane 1".into());
        }
        setting_for(action).map(|_| "S (settings)".into())
    }

    fn action(&self, action: &Action) -> Option<String> {
        if let Some(rows) = setting_for(action) {
            return Some(if *action == Action::Drop("estimate") {
                "change to exact numbers in S (settings)".into()
            } else if action.gives("estimate") {
                "change to estimates in S (settings)".into()
            } else {
                format!("change {rows} in S (settings)")
            });
        }
        match action {
            Action::Other(instruction) => Some(instruction.clone()),
            Action::Ask(_) => None,
            _ if ONLY_IN_COMMANDS.iter().any(|option| concerns(action, option)) => None,
            Action::Give(_) | Action::Drop(_) | Action::Raise(_) => {
                Some(format!("start again and {}", AsFlags.action(action)?))
            }
        }
    }
}

/// The rows of the settings dialog that do what `action` asks, in words.
fn setting_for(action: &Action) -> Option<String> {
    let rows = SETTINGS.iter().filter(|(option, _)| concerns(action, option));
    rows.map(|(_, row)| format!("\"{row}\"")).reduce(|all, row| format!("{all} and {row}"))
}

fn concerns(action: &Action, option: OptionName) -> bool {
    match action {
        Action::Give(_) => action.gives(option),
        Action::Drop(name) | Action::Raise(name) => *name == option,
        Action::Ask(_) | Action::Other(_) => false,
    }
}

impl Failure {
    pub(super) fn not_analysed() -> Self {
        Self::Refused("no graph has been analysed".into())
    }

    /// Why another network could not be made of the input. The open one is unharmed.
    pub(super) fn of_reshaping(error: LoadError) -> Self {
        if error.kind() == LoadErrorKind::Cancelled {
            return Self::Cancelled;
        }
        Self::Failed(error.cause().worded(&AsKeys))
    }
}

pub(super) fn catch_panic(work: impl FnOnce() -> Result<(), Failure>) -> Result<(), Failure> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let cause = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no cause given");
        Err(Failure::Failed(format!("a bug in ohmscope stopped this job: {cause}")))
    })
}

impl From<Cancelled> for Failure {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

impl From<LoadError> for Failure {
    fn from(error: LoadError) -> Self {
        if error.kind() == LoadErrorKind::Cancelled {
            Self::Cancelled
        } else {
            Self::Fatal(error.into())
        }
    }
}

impl From<api::Failure> for Failure {
    fn from(failure: api::Failure) -> Self {
        let text = failure.message().worded(&AsKeys);
        match failure.kind() {
            FailureKind::Cancelled => Self::Cancelled,
            FailureKind::Request => Self::Refused(text),
            FailureKind::Memory { .. } => Self::Memory(text),
            FailureKind::Input | FailureKind::Node { .. } | FailureKind::Range => {
                Self::Failed(text)
            }
        }
    }
}

impl From<WriteError> for Failure {
    fn from(error: WriteError) -> Self {
        Self::Failed(error.message().worded(&AsKeys))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::message::{Message, Remedy};

    #[test]
    fn a_panic_becomes_a_failure_that_names_its_cause() {
        let Err(Failure::Failed(text)) = catch_panic(|| panic!("pivot {}", 7)) else {
            panic!("the panic was not reported");
        };
        assert!(text.ends_with("pivot 7"), "{text}");
    }

    #[test]
    fn a_remedy_is_a_key_or_a_new_start_or_is_left_out() {
        let message = Message::new("it failed")
            .remedy(Remedy::drop("estimate"))
            .remedy(Remedy::drop("strategy"))
            .remedy(Remedy::raise("memory_limit"));
        assert_eq!(
            message.worded(&AsKeys),
            "it failed; change to exact numbers in S (settings), or start again and raise --memory-limit"
        );
    }
}
