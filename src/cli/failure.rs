//! How a failure or a panic is reported, through color-eyre.

use std::process::ExitCode;

use color_eyre::config::{HookBuilder, Theme};
use color_eyre::{Report, Section};

use super::console;
use super::usage::{self, UsageError};
use crate::api::{Failure, LoadError};
use crate::message::{AsFlags, Message, Wording};
use crate::process;
use crate::report::file::WriteError;
use crate::report::text::printable;

/// The memory that a panic's report may take. If less is left, the lack of it is the true cause.
const REPORT_BYTES: usize = 4 << 20;

/// Sets up the reports. The explorer puts its own panic hook in front, to give the terminal back first.
pub(super) fn install_hooks() {
    let theme =
        if console::takes_colour(&std::io::stderr()) { Theme::dark() } else { Theme::new() };
    let (panics, failures) = HookBuilder::blank()
        .theme(theme)
        .add_default_filters()
        .display_env_section(false)
        .panic_section("This is a bug in ohmscope, and not a fault of your input.")
        .into_hooks();
    // This fails only if a hook is there already, which then does as well.
    let _ = failures.install();
    let report_panic = panics.into_panic_hook();
    std::panic::set_hook(Box::new(move |panic| {
        process::require_spare_memory(REPORT_BYTES);
        console::hide_progress();
        report_panic(panic);
    }));
    process::before_out_of_memory_exit(console::erase_progress_now);
}

/// Prints one `error:` line with the facts, and below it a suggestion for each remedy.
pub(super) fn report(error: &Report) -> ExitCode {
    let (facts, suggestions) = explained(error, &AsFlags);
    console::error(&facts);
    console::below_error(&laid_out(&suggestions));
    if error.is::<UsageError>() { ExitCode::from(usage::EXIT) } else { ExitCode::FAILURE }
}

/// The facts of a failure, and each way out.
pub(crate) fn explained(error: &Report, wording: &dyn Wording) -> (String, Vec<String>) {
    let mut facts: Vec<String> = Vec::new();
    let mut suggestions = Vec::new();
    for cause in error.chain() {
        if let Some(message) = message_of(cause) {
            facts.push(message.statement(wording));
            suggestions = message.suggestions(wording);
            // A message already names its own cause.
            break;
        }
        facts.push(cause.to_string());
    }
    (facts.join(": "), suggestions)
}

fn message_of(cause: &(dyn std::error::Error + 'static)) -> Option<Message> {
    if let Some(failure) = cause.downcast_ref::<Failure>() {
        return Some(failure.message().clone());
    }
    if let Some(error) = cause.downcast_ref::<WriteError>() {
        return Some(error.message());
    }
    cause.downcast_ref::<LoadError>().map(LoadError::message)
}

/// color-eyre's section of suggestions, without the list of causes that it puts above them.
fn laid_out(suggestions: &[String]) -> String {
    // A user's mistake has no use for a backtrace, whatever RUST_BACKTRACE says.
    let mut report = Report::msg("-").suppress_backtrace(true);
    for suggestion in suggestions {
        report = report.suggestion(printable(suggestion).into_owned());
    }
    let whole = format!("{report:?}");
    whole.split_once("\n\n").map_or("", |(_causes, sections)| sections).to_owned()
}
