//! Bytes to a graph, with notes on every choice made on the way.
//!
//! [`container`] unpacks the bytes and [`text`] decodes them. [`detect`] names the format, whose
//! reader in [`table`] or [`formats`] hands nodes and links to the [`collector`], where the rules on
//! weights, direction and repeats live.

mod attributes;
mod collector;
mod container;
mod detect;
mod error;
mod formats;
mod limits;
mod lookalikes;
mod member;
mod number;
mod options;
mod plain;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod wording;

use std::borrow::Cow;

pub(crate) use error::Error;
pub(crate) use options::{Format, Options, Source};
pub(crate) use plain::plain_text;

use crate::graph::{ComponentError, Network, Origin};
use crate::progress::Progress;
use collector::{Collected, Collector};
use container::{Content, Trail};
use error::{Cause, Result};

const EXAMPLE: &[u8] = include_bytes!("../../assets/example.csv");
const EXAMPLE_NOTE: &str = "This is the built-in example: its places and links are made up.";

/// Reads a graph and opens the component that `options` ask for.
pub(crate) fn load(
    source: &Source,
    options: &Options,
    progress: &Progress,
) -> std::result::Result<Network, Error> {
    let (mut trail, bytes) = match source {
        Source::Path(path) => {
            let bytes = container::read_file(path, progress).map(Cow::Owned);
            (Trail::new(&path.to_string_lossy(), options), bytes)
        }
        Source::Stdin => {
            (Trail::new("-", options), container::read_stdin(progress).map(Cow::Owned))
        }
        Source::Example => (Trail::new("@example", options), Ok(Cow::Borrowed(EXAMPLE))),
    };
    if *source == Source::Example {
        trail.notes.push(EXAMPLE_NOTE.into());
    }
    let network = bytes.and_then(|bytes| open(bytes, &mut trail, options, progress));
    network.map_err(|fault| trail.blame(fault))
}

/// As [`load`], from bytes in memory. `name` stands for the file in messages and documents.
pub(crate) fn parse(
    name: &str,
    bytes: &[u8],
    options: &Options,
    progress: &Progress,
) -> std::result::Result<Network, Error> {
    let mut trail = Trail::new(name, options);
    open(bytes.into(), &mut trail, options, progress).map_err(|fault| trail.blame(fault))
}

fn open(
    bytes: Cow<[u8]>,
    trail: &mut Trail,
    options: &Options,
    progress: &Progress,
) -> Result<Network> {
    let Collected { graph, notes, unlisted_nodes } = read(bytes, trail, options, progress)?;
    let reading = notes[0].clone();
    let notes = [std::mem::take(&mut trail.notes), notes].concat();
    let origin =
        Origin { source: trail.source.clone(), options: options.to_json(), notes, unlisted_nodes };
    progress.begin("Finding components", 0)?;
    Network::new(graph, origin, options.component.unwrap_or(1), options.strict).map_err(|error| {
        match error {
            // The wrong columns often look like this, and a failure shows no notes.
            ComponentError::NoCycle | ComponentError::OnlyLoops => {
                Cause::Acyclic { error, reading }.into()
            }
            _ => error.into(),
        }
    })
}

fn read(
    bytes: Cow<[u8]>,
    trail: &mut Trail,
    options: &Options,
    progress: &Progress,
) -> Result<Collected> {
    // The file's bytes are dropped before the graph is built, which lowers the peak of memory.
    let collector = match container::unpack(bytes, trail, progress)? {
        Content::Workbook(bytes) => {
            let sheet = formats::xlsx::sheet(&bytes, trail, progress)?;
            collect(&sheet, Format::Xlsx, trail, options, progress)?
        }
        Content::Text(_) if options.format == Some(Format::Xlsx) => {
            return Err(Cause::malformed("xlsx", "it is no workbook").into());
        }
        Content::Text(bytes) => {
            let (text, encoding) = text::decode(&bytes)?;
            trail.notes.extend(encoding.map(|name| format!("Decoded the text as {name}.")));
            recognise_and_collect(&text, trail, options, progress)?
        }
    };
    collector.finish()
}

/// The format is the one given, or else the content's. Text that shows none is a table, and only if
/// it fails as that does the file's name have a say.
fn recognise_and_collect<'a>(
    text: &str,
    trail: &Trail,
    options: &'a Options,
    progress: &'a Progress,
) -> Result<Collector<'a>> {
    let collect = |format| collect(text, format, trail, options, progress);
    if let Some(format) = options.format {
        return collect(format);
    }
    if let Some(format) = detect::by_content(text, trail.name())? {
        return collect(format);
    }
    match (collect(Format::Edgelist), detect::by_name(trail.name())) {
        (Err(fault), Some(format)) if !fault.is_cancelled() => collect(format).map_err(|_| fault),
        (table, _) => table,
    }
}

fn collect<'a>(
    text: &str,
    format: Format,
    trail: &Trail,
    options: &'a Options,
    progress: &'a Progress,
) -> Result<Collector<'a>> {
    let mut weight = options.weight.as_deref();
    loop {
        progress.begin("Reading the graph", text.len() as u64)?;
        let mut graph = Collector::new(options, trail.member.clone(), progress);
        graph.attributes = attributes::Attributes::new(weight);
        formats::read(format, text, &mut graph).map_err(|fault| fault.located_in(text))?;
        if !graph.attributes.misled() {
            return Ok(graph);
        }
        weight = Some("weight");
    }
}
