//! Launches the explorer.

use std::ffi::OsString;
use std::path::Path;

use clap::ValueEnum;
use color_eyre::Result;
use color_eyre::eyre::bail;
use serde_json::{Map, Value};

use crate::cli::args::ExploreArgs;
use crate::cli::job::start_threads;
use crate::explorer::{self, Settings};
use crate::input::{Format, Options, Source};
use crate::report::saved;

pub(super) fn explore(arguments: ExploreArgs) -> Result<()> {
    let flags = Options::from(arguments.input);
    let (source, input) = match (arguments.graph, &arguments.selection) {
        (Some(graph), _) => (graph.into(), flags),
        // The explorer reads the selection again, which a pipe would not allow.
        (None, Some(selection)) if selection.is_file() => graph_of(selection, flags)?,
        (None, _) => (Source::Example, flags),
    };
    // The main thread draws, so it stays out of the pool.
    start_threads(arguments.limits.threads, rayon::ThreadPoolBuilder::new())?;
    explorer::run(Settings {
        source,
        input,
        selection: arguments.selection,
        color: arguments.color,
        ascii: arguments.ascii,
        memory_limit: arguments.limits.memory_limit,
    })
}

/// The graph that a selection was chosen on, and how it was read.
fn graph_of(selection: &Path, flags: Options) -> Result<(Source, Options)> {
    let saved = saved::read(selection)?;
    let source = Source::from(OsString::from(&saved.source));
    if source != Source::Example && !Path::new(&saved.source).is_file() {
        bail!(
            "{0} was chosen on {1:?}, which is no file here; name the graph: ohmscope GRAPH --selection {0}",
            selection.display(),
            saved.source
        );
    }
    Ok((source, with_saved(flags, &saved.options)))
}

/// `flags`, with what they leave open taken from a document's `options`.
fn with_saved(flags: Options, options: &Map<String, Value>) -> Options {
    let text = |key: &str| options.get(key).and_then(Value::as_str).map(String::from);
    let is_set = |key: &str| options.get(key) == Some(&Value::Bool(true));
    Options {
        format: flags.format.or_else(|| Format::from_str(&text("format")?, true).ok()),
        member: flags.member.or_else(|| text("member")),
        source: flags.source.or_else(|| text("source")),
        target: flags.target.or_else(|| text("target")),
        weight: flags.weight.or_else(|| text("weight")),
        undirected: flags.undirected || is_set("undirected"),
        invert_weights: flags.invert_weights || is_set("invert_weights"),
        unweighted: flags.unweighted || is_set("unweighted"),
        ..flags
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Progress, input};

    #[test]
    fn the_options_in_a_document_lead_to_the_same_graph() {
        let table = b"x,y,km,days\na,b,2,7\nb,c,4,9\n";
        let read = |options: &Options| input::parse("t", table, options, &Progress::new()).unwrap();
        let first = read(&Options {
            format: Some(Format::Csv),
            source: Some("x".into()),
            target: Some("y".into()),
            weight: Some("km".into()),
            undirected: true,
            invert_weights: true,
            ..Options::default()
        });
        let again = read(&with_saved(Options::default(), &first.options()));
        assert_eq!(again.graph().fingerprint(), first.graph().fingerprint());
        assert_eq!(again.options(), first.options());
    }
}
