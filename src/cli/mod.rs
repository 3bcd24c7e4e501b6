//! The command line: arguments in, one small function for each command, an exit code out.

mod args;
mod commands;
mod console;
mod failure;
mod interrupt;
mod nodes;
mod output;
mod reopen;
mod run;
mod usage;

use std::process::ExitCode;

use crate::process;

/// The program's `main`. It is no part of the library's interface.
pub fn run_command_line() -> ExitCode {
    process::fit_to_address_limit();
    failure::install_hooks();
    let arguments: Vec<_> = std::env::args_os().collect();
    let cli = match usage::parse(&arguments) {
        Ok(cli) => cli,
        Err(exit) => return exit,
    };
    match commands::run(cli) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => failure::report(&error),
    }
}
