//! The options that several commands take.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueHint};

use super::values;
use crate::api::Objective;
use crate::explorer::ColorChoice;
use crate::options::Flags;

// These structs have plain comments, since clap would take a doc comment for the command's help.

// What every command on a graph takes.
#[derive(Debug, Args)]
pub(in crate::cli) struct GraphArgs {
    /// A file, - for standard input, or @example
    #[arg(index = 1, value_hint = ValueHint::FilePath)]
    pub(in crate::cli) graph: OsString,
    /// Seed what is drawn at random
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(in crate::cli) seed: u64,
    #[command(flatten)]
    pub(in crate::cli) output: OutputArgs,
    #[command(flatten)]
    pub(in crate::cli) limits: LimitArgs,
    #[command(flatten)]
    pub(in crate::cli) input: Flags,
    /// The nodes that the command's other arguments name.
    #[arg(skip)]
    pub(in crate::cli) names: Vec<String>,
}

impl GraphArgs {
    /// Has these names, or lists of them, checked for doubt once the graph is loaded.
    pub(in crate::cli) fn naming<'a>(
        mut self,
        names: impl IntoIterator<Item = &'a String>,
    ) -> Self {
        self.names.extend(names.into_iter().cloned());
        self
    }
}

// Global, so that `generate` takes them before or after its model.
#[derive(Debug, Args)]
pub(in crate::cli) struct OutputArgs {
    /// Write JSON
    #[arg(long, global = true, conflicts_with = "csv")]
    pub(in crate::cli) json: bool,
    /// Write CSV
    #[arg(long, global = true)]
    pub(in crate::cli) csv: bool,
    /// Write to a file, in the format of its extension
    #[arg(short, long, global = true, value_name = "FILE")]
    pub(in crate::cli) output: Option<PathBuf>,
}

#[derive(Debug, Args)]
pub(in crate::cli) struct LimitArgs {
    /// Use at most N threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = values::positive)]
    pub(in crate::cli) threads: Option<NonZeroUsize>,
    /// Such as 500M or 8G [default: the free memory]
    #[arg(long, value_name = "SIZE", value_parser = values::bytes)]
    pub(in crate::cli) memory_limit: Option<u64>,
}

#[derive(Debug, Args)]
pub(in crate::cli) struct DisplayArgs {
    /// auto, truecolor, 256, 16 or never
    #[arg(long, help_heading = "Display", value_name = "WHEN", default_value = "auto", value_parser = values::variant::<ColorChoice>(), hide_possible_values = true)]
    pub(in crate::cli) color: ColorChoice,
    /// Draw with ASCII characters only
    #[arg(long, help_heading = "Display")]
    pub(in crate::cli) ascii: bool,
}

#[derive(Debug, Args)]
pub(in crate::cli) struct ObjectiveArgs {
    /// resistance (the default), or hitting to find hubs
    #[arg(long, value_name = "NAME", value_parser = values::objective(), hide_possible_values = true, display_order = 1)]
    pub(in crate::cli) objective: Option<Objective>,
}

// The group that `select` and `compare` look for.
#[derive(Debug, Args)]
pub(in crate::cli) struct RequestArgs {
    /// The size of the group, pins included
    #[arg(short, value_name = "K", value_parser = values::whole, allow_negative_numbers = true, display_order = 0)]
    pub(in crate::cli) k: usize,
    #[command(flatten)]
    pub(in crate::cli) objective: ObjectiveArgs,
    /// Put in the group a node, A,B or a 'condition'
    #[arg(long, value_name = "NODE", allow_negative_numbers = true)]
    pub(in crate::cli) pin: Vec<String>,
    /// Keep out of it a node, A,B or a 'condition'
    #[arg(long, value_name = "NODE", allow_negative_numbers = true)]
    pub(in crate::cli) exclude: Vec<String>,
    /// Pick only nodes that meet it, such as 'lat>35'
    #[arg(long = "where", value_name = "CONDITION")]
    pub(in crate::cli) condition: Option<String>,
    /// End the search for the optimum [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds, allow_negative_numbers = true)]
    pub(in crate::cli) time_limit: Option<Duration>,
}

impl RequestArgs {
    pub(in crate::cli) fn names(&self) -> impl Iterator<Item = &String> {
        self.pin.iter().chain(&self.exclude)
    }
}
