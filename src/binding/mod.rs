//! What the Python module needs of this crate. It is no part of the library's interface.
//!
//! Python is a second `cli::Host` of the commands. A method's keywords are parsed by
//! the definition that parses the flags, and the command's own function answers. The differences are
//! that the graph stays loaded with its factors, and that the answer comes back as fields.
//!
//! Nothing here depends on Python. The package in `python/` only converts these types.

mod answer;
mod error;
mod graph;
mod keywords;
mod question;
mod task;
mod wording;

use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

pub use self::answer::Answer;
pub use self::error::{Error, ErrorKind};
pub use self::graph::Graph;
pub use self::keywords::{Keyword, Keywords, commands, keywords_of};
pub use self::question::ask;
pub use self::task::{Outcome, Task};
use crate::api::Source;
use crate::cli;
pub use crate::input::held::{
    AttributedGraph, Bytes, Frame, FrameColumn, HeldGraph, SparseMatrix, SparseRows,
};
use crate::progress::Progress;
pub use crate::report::fields::Field;

/// The `ohmscope` program, which takes over the process. Gives its exit code.
pub fn run_program(arguments: Vec<OsString>) -> u8 {
    let exit = cli::run_program(arguments);
    // Rust does this at the end of its own `main`, which does not run here.
    let _ = std::io::stdout().flush();
    (0..=u8::MAX).find(|&code| ExitCode::from(code) == exit).unwrap_or(1)
}

/// The explorer on `source`, and then the selection that it was left with. It takes over the
/// process's signals and its terminal for good, so it needs a process of its own.
pub fn explore(source: Source, keywords: &Keywords) -> Result<Option<Answer>, Error> {
    let selection = cli::explore(source, &keywords::parse("", keywords)?)?;
    let reply = selection.map(|document| cli::Reply::Document(Box::new(document)));
    reply.map(|reply| Answer::new(reply, None, &Progress::new())).transpose()
}
