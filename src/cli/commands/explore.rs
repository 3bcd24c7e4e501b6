//! Launches the explorer.

use color_eyre::Result;

use crate::cli::args::ExploreArgs;
use crate::cli::job::start_threads;
use crate::explorer::{self, Settings};
use crate::input::Source;

pub(super) fn explore(arguments: ExploreArgs) -> Result<()> {
    // The main thread draws, so it stays out of the pool.
    start_threads(&arguments.limits, rayon::ThreadPoolBuilder::new())?;
    explorer::run(Settings {
        source: arguments.graph.map_or(Source::Example, Source::from),
        input: arguments.input.into(),
        selection: arguments.selection,
        color: arguments.color,
        ascii: arguments.ascii,
        memory_limit: arguments.limits.memory_limit,
    })
}
