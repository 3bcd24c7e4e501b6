//! Launches the explorer.

use color_eyre::Result;

use crate::api::{ReadOptions, Source};
use crate::cli::args::ExploreArgs;
use crate::cli::reopen::SelectionFile;
use crate::cli::run::start_workers;
use crate::explorer::{self, Settings};
use crate::options::Reopener;
use crate::process;

pub(super) fn explore(arguments: ExploreArgs) -> Result<()> {
    let named = arguments.graph.map(Source::from_argument);
    let flags = arguments.input.0;
    // The explorer reads the selection again, which a pipe would not allow.
    let path = arguments.selection.as_deref().filter(|path| path.is_file());
    let (source, input) = match SelectionFile::read(path, Reopener::Explorer)? {
        Some(selection) => {
            let component = flags.component;
            let source = named.map_or_else(|| selection.source(), Ok)?;
            let options = selection.options(&source, flags);
            // The explorer opens the saved component itself, if the graph still has it.
            (source, ReadOptions { component, ..options })
        }
        None => (named.unwrap_or(Source::Example), flags),
    };

    if arguments.limits.memory_limit.is_some() {
        process::obey_memory_limit();
    }
    // The main thread draws, so it stays out of the pool.
    start_workers(arguments.limits.threads, rayon::ThreadPoolBuilder::new())?;
    explorer::run(Settings {
        source,
        input: input.memory_limit(arguments.limits.memory_limit),
        selection: arguments.selection,
        objective: arguments.objective.objective,
        color: arguments.display.color,
        ascii: arguments.display.ascii,
        memory_limit: arguments.limits.memory_limit,
    })
}
