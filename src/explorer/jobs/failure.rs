//! How a job can end early, and which of these each error is.

use crate::message::{Action, AsFlags, Message, OptionName, Wording};
use crate::progress::Cancelled;
use crate::report::file::WriteError;
use crate::{api, input, resistance, selection};

/// Why a job ended early.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    Cancelled,
    /// What was asked for makes no sense as things stand, such as an undo with nothing to undo.
    Refused(String),
    Failed(String),
    /// The input cannot be read, so there is nothing to explore.
    Fatal(String),
}

pub(super) const TO_EXACT: &str = "S (settings) changes to exact numbers";

/// Words a remedy as a key where the explorer has its own way, and otherwise as a new start.
struct AsKeys;

impl Wording for AsKeys {
    fn option(&self, _: OptionName) -> Option<String> {
        None
    }

    fn name(&self, action: &Action) -> Option<String> {
        if *action == Action::Ask("absorb") {
            return Some("pane 1".into());
        }
        action.gives("teleport").then(|| "S (settings)".into())
    }

    fn action(&self, action: &Action) -> Option<String> {
        match action {
            _ if action.gives("teleport") => Some("use S (settings)".into()),
            _ if action.gives("estimate") => Some("estimate with S (settings)".into()),
            Action::Drop("estimate") => Some("change to exact numbers with S (settings)".into()),
            Action::Ask(_) => None,
            Action::Other(instruction) => Some(instruction.clone()),
            Action::Give(_) | Action::Drop(_) | Action::Raise(_) | Action::Lower(_) => {
                Some(format!("start again and {}", AsFlags.action(action)?))
            }
        }
    }
}

pub(super) fn in_own_words(message: &Message) -> String {
    message.worded(&AsKeys)
}

impl Failure {
    /// Why another network could not be made of the input. The open one is none the worse.
    pub(super) fn of_reshaping(error: input::LoadError) -> Self {
        if error.kind() == input::LoadErrorKind::Cancelled {
            return Self::Cancelled;
        }
        Self::Failed(in_own_words(error.cause()))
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

impl From<input::LoadError> for Failure {
    fn from(error: input::LoadError) -> Self {
        if error.kind() == input::LoadErrorKind::Cancelled {
            return Self::Cancelled;
        }
        let warnings = error.warnings().iter().map(|warning| format!("\nwarning: {warning}"));
        Self::Fatal(warnings.fold(error.to_string(), |message, line| message + &line))
    }
}

impl From<api::Failure> for Failure {
    fn from(failure: api::Failure) -> Self {
        if *failure.kind() == api::FailureKind::Cancelled {
            Self::Cancelled
        } else {
            Self::Failed(in_own_words(failure.message()))
        }
    }
}

impl From<resistance::Error> for Failure {
    fn from(error: resistance::Error) -> Self {
        api::Failure::from(error).into()
    }
}

impl From<selection::Error> for Failure {
    fn from(error: selection::Error) -> Self {
        match error {
            selection::Error::Resistance(error) => error.into(),
            selection::Error::Request(cause) => Self::Refused(cause),
        }
    }
}

impl From<WriteError> for Failure {
    fn from(error: WriteError) -> Self {
        Self::Failed(error.to_string())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_failure_that_names_its_cause() {
        let Err(Failure::Failed(text)) = catch_panic(|| panic!("pivot {}", 7)) else {
            panic!("the panic was not reported");
        };
        assert!(text.ends_with("pivot 7"), "{text}");
    }
}
