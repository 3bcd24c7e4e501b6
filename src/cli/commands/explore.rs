//! Launches the explorer.

use color_eyre::Result;

use crate::api::{ReadOptions, Selection, Source};
use crate::cli::args::ExploreArgs;
use crate::cli::program::{Program, start_workers};
use crate::cli::reopen::SelectionFile;
use crate::explorer::{self, Settings};
use crate::options::Reopener;
use crate::process;
use crate::report::Document;

/// Opens `source`, or else what the arguments name. Gives the selection that the user leaves with.
pub(in crate::cli) fn explore(
    source: Option<Source>,
    arguments: ExploreArgs,
) -> Result<Option<Document<Selection>>> {
    let named = source.or(arguments.graph.map(Source::from_argument));
    let has_node_frame = named.as_ref().is_some_and(Source::has_node_frame);
    let flags = ReadOptions { has_node_frame, ..arguments.input.0 };
    // The explorer reads the selection again, which a pipe would not allow.
    let path = arguments.selection.as_deref().filter(|path| path.is_file());
    let (source, input) = match SelectionFile::read(&Program::default(), path, Reopener::Explorer)?
    {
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
