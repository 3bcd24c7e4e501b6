//! The interactive explorer.
//!
//! Keys, signals and the workers' messages arrive on one channel. [`update`] applies each to the
//! [`state`] and returns effects, [`session`] carries those out, and [`panes`] draws the state
//! without changing it. Whatever takes time is one of the [`jobs`].

// The compiler is to list every place that a new action, view or measure needs.
#![warn(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

mod action;
mod commands;
mod jobs;
mod keys;
mod layout;
mod lists;
mod multiplexer;
mod panes;
mod session;
mod state;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod update;

use std::io::{self, IsTerminal, Write};

use color_eyre::eyre::{WrapErr, bail};

use self::jobs::{KeptFolder, Load, Memory};
use self::state::{Exit, State};
pub(crate) use self::theme::{ColorChoice, Theme};
use crate::api::{LoadError, Objective, ReadOptions, Selection, Source};
use crate::report::Document;
use crate::report::file::discard_unfinished;
use crate::report::text::printable;

/// What the explorer opens, and how it draws.
pub(crate) struct Settings {
    pub(crate) source: Source,
    pub(crate) input: ReadOptions,
    /// An export to reopen.
    pub(crate) selection: Option<std::path::PathBuf>,
    /// By default that of the export, or else the paper's.
    pub(crate) objective: Option<Objective>,
    pub(crate) color: ColorChoice,
    /// Forces ASCII. Otherwise the locale decides.
    pub(crate) ascii: bool,
    pub(crate) memory_limit: Option<u64>,
}

/// Runs the explorer until the user quits. Gives the selection as it then is, if it has a pick.
pub(crate) fn run(settings: Settings) -> color_eyre::Result<Option<Document<Selection>>> {
    let Settings { source, input: options, selection, objective, color, ascii, memory_limit } =
        settings;
    if !io::stdout().is_terminal() {
        bail!("the explorer needs a terminal (over SSH, use `ssh -t`); {BATCH_COMMANDS}");
    }
    if source == Source::Stdin && io::stdin().is_terminal() {
        bail!("`-` reads the graph from a pipe, but standard input is the terminal; name a file");
    }
    let load = Load {
        source,
        options,
        selection,
        objective,
        memory: Memory::new(memory_limit),
        kept_folder: KeptFolder::from_environment(),
    };
    let theme = Theme::new(color, ascii, |name| std::env::var(name).ok());
    let mut state = State::new(load, theme, terminal::size());
    session::run(&mut state)
        .wrap_err_with(|| format!("the explorer cannot use this terminal; {BATCH_COMMANDS}"))?;
    for line in state.farewell() {
        let _ = writeln!(io::stderr(), "{}", printable(&line));
    }
    if let Some(report) = state.fatal {
        for warning in report.downcast_ref::<LoadError>().map_or(&[][..], LoadError::warnings) {
            let _ = writeln!(io::stderr(), "warning: {}", printable(warning.message()));
        }
        return Err(report);
    }
    match state.exit {
        Some(Exit::Signal(signal)) => discard_unfinished(|| terminal::die_by(signal)),
        Some(Exit::HungUp) => discard_unfinished(|| std::process::exit(1)),
        Some(Exit::Quit | Exit::Discard) | None => discard_unfinished(|| ()),
    }
    Ok(state.exploration().and_then(|it| it.picks.document(&it.analysed)))
}

const BATCH_COMMANDS: &str = "for a pipe or a script, try `ohmscope summary GRAPH`, \
    `ohmscope rank GRAPH` or `ohmscope select GRAPH -k 5`";
