//! The command line: arguments in, one small function for each command, an exit code out.

mod args;
mod commands;
mod console;
mod failure;
mod help;
mod host;
mod interrupt;
mod nodes;
mod output;
mod program;
mod reopen;
mod run;
mod usage;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{ArgMatches, CommandFactory, FromArgMatches};
use color_eyre::Result;

use self::args::{Cli, ExploreArgs};
pub(crate) use self::console::progress_line;
pub(crate) use self::failure::explained;
pub(crate) use self::host::{Host, Opening, Reply};
pub(crate) use self::output::save;
pub(crate) use self::run::offer_of_estimate;
use crate::api::{Selection, Source};
use crate::process;
use crate::report::Document;

/// The program's `main`. It is no part of the library's interface.
pub fn run_command_line() -> ExitCode {
    run_program(std::env::args_os())
}

/// Takes over the process, and runs the command that `arguments` give after the program's name.
pub(crate) fn run_program(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    take_over_process();
    let cli = match usage::parse(&Vec::from_iter(arguments)) {
        Ok(cli) => cli,
        Err(exit) => return exit,
    };
    match commands::run(&program::Program::default(), cli) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => failure::report(&error),
    }
}

fn take_over_process() {
    process::fit_to_address_limit();
    failure::install_hooks();
}

/// The commands and their arguments, for another host to look up and to parse with.
pub(crate) fn definition() -> clap::Command {
    Cli::command()
}

/// Runs the command that [`definition`] has parsed.
pub(crate) fn run_for(host: &dyn Host, matches: &ArgMatches) -> Result<()> {
    commands::run(host, Cli::from_arg_matches(matches)?)
}

/// Takes over the process, and opens the explorer on `source` with the options in `matches`.
/// Gives the selection that the user leaves it with.
pub(crate) fn explore(source: Source, matches: &ArgMatches) -> Result<Option<Document<Selection>>> {
    take_over_process();
    commands::explore(Some(source), ExploreArgs::from_arg_matches(matches)?)
}
