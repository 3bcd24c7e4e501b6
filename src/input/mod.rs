//! Bytes to a graph, with notes on every choice made on the way.
//!
//! [`container`] unpacks the bytes and [`text`] decodes them. [`detect`] names the format, whose
//! reader in [`table`] or [`formats`] hands nodes and links to the [`collector`], where the rules on
//! weights, direction and repeats live.

mod collector;
mod container;
mod detect;
mod error;
mod example;
mod failure;
mod fault;
mod foreign;
mod formats;
mod ids;
mod limits;
mod member;
mod nodes;
mod number;
mod plain;
mod source;
mod table;
#[cfg(test)]
pub(crate) mod tests;
mod text;
mod vocabulary;
mod wording;

use std::borrow::Cow;
use std::sync::Arc;

pub use failure::{LoadError, LoadErrorKind};
pub(crate) use plain::plain_text;
pub use source::Source;

use crate::graph::{Network, Origin, Original, ShapeErrorKind};
use crate::message::Message;
use crate::options::{Format, ReadOptions};
use collector::{Collected, Collector};
use container::{Content, Sought, Trail};
use error::{Cause, Result};
use nodes::NodeFile;

impl ReadOptions {
    /// Reads a graph and shapes it into a network. Every command loads its graph this way.
    ///
    /// ```
    /// use ohmscope::{LoadErrorKind, ReadOptions, Source};
    ///
    /// let network = match ReadOptions::new().open("no-such-file.csv") {
    ///     Err(error) if error.kind() == LoadErrorKind::Missing => {
    ///         ReadOptions::new().open(Source::Example)?
    ///     }
    ///     outcome => outcome?,
    /// };
    /// assert_eq!(network.info().source, "@example");
    /// # Ok::<(), ohmscope::Error>(())
    /// ```
    pub fn open(&self, source: impl Into<Source>) -> std::result::Result<Network, LoadError> {
        let source = source.into();
        self.open_by(&source.name(), |trail| read_source(source, trail, self))
    }

    /// As [`open`](Self::open), without a copy of the bytes.
    pub(crate) fn open_borrowed(
        &self,
        name: &str,
        bytes: &[u8],
    ) -> std::result::Result<Network, LoadError> {
        self.open_by(name, |trail| read(bytes.into(), trail, self))
    }

    fn open_by(
        &self,
        name: &str,
        read: impl FnOnce(&mut Trail) -> Result<Collected>,
    ) -> std::result::Result<Network, LoadError> {
        let mut trail = Trail::new(name, self.member.clone(), Sought::Graph);
        let collected = validate(self).and_then(|()| read(&mut trail));
        let Collected { graph, notes, other_reading, unlisted, undirected, table_digest, .. } =
            collected.map_err(|it| trail.blame(it).under(self))?;
        let reading = notes.first().map(|how| Reading { how: how.clone(), other: other_reading });
        let origin = Origin {
            source: name.into(),
            files: trail.files.clone(),
            options: ReadOptions { table_digest, ..self.clone() },
            warnings: trail.warnings.clone(),
            notes: trail.notes.drain(..).chain(notes).map(Message::from).collect(),
            unlisted,
            undirected,
        };
        shape(Original::new(graph, origin), reading, self).map_err(|it| trail.blame(it).under(self))
    }
}

impl Network {
    /// Another network from the same input, which is not read again.
    ///
    /// Of `options`, those that shape a network apply, in place of this one's. Those for reading
    /// have had their effect, and stay as they were.
    ///
    /// ```
    /// let network = ohmscope::Network::example();
    /// let without = network.reshape(&network.read_options().close("Anchor Bay"))?;
    /// assert_eq!(without.closed(), ["Anchor Bay"]);
    /// # Ok::<(), ohmscope::Error>(())
    /// ```
    pub fn reshape(&self, options: &ReadOptions) -> std::result::Result<Self, LoadError> {
        let network =
            validate(options).and_then(|()| shape(Arc::clone(self.original()), None, options));
        network.map_err(|fault| Trail::new(self.source(), None, Sought::Graph).blame(fault))
    }
}

/// How a file was read, for a failure that the wrong columns may have caused.
struct Reading {
    how: String,
    /// What to try, where there is a sign that it should be read otherwise.
    other: Option<String>,
}

fn validate(options: &ReadOptions) -> Result {
    Ok(options.validate().map_err(Cause::Options)?)
}

fn shape(
    original: Arc<Original>,
    reading: Option<Reading>,
    options: &ReadOptions,
) -> Result<Network> {
    options.progress.begin("Finding components", 0)?;
    Network::new(original, options).map_err(|error| match reading {
        Some(reading) if error.kind == ShapeErrorKind::NoCycle => match reading.other {
            Some(advice) => Cause::Misread { advice, reading: reading.how }.into(),
            None => Cause::Acyclic { error, reading: reading.how }.into(),
        },
        _ => error.into(),
    })
}

fn read_source(source: Source, trail: &mut Trail, options: &ReadOptions) -> Result<Collected> {
    let bytes = match source {
        Source::Path(path) => {
            trail.files.add("the graph", &path);
            container::read_file(&path, &options.progress)?.into()
        }
        Source::Stdin => {
            trail.files.add_stdin("the graph");
            container::read_stdin(&options.progress)?.into()
        }
        Source::Example => {
            trail.notes.push(example::NOTE.into());
            example::ARCS.into()
        }
        Source::Bytes { bytes, .. } => bytes.into(),
        Source::Links(links) => {
            formats::refuse_columns("a graph in memory", &[], options)?;
            let mut graph = Collector::new(options, trail.member.clone());
            links.read(&mut graph)?;
            // Nothing was guessed, so there is nothing to note or to doubt.
            let read = Collected { notes: Vec::new(), warnings: Vec::new(), ..graph.finish()? };
            return nodes::attach(read, NodeFile::find(None, options)?, trail, options);
        }
    };
    read(bytes, trail, options)
}

fn read(bytes: Cow<[u8]>, trail: &mut Trail, options: &ReadOptions) -> Result<Collected> {
    let node_file = NodeFile::find(Some((&trail.source, &bytes)), options)?;
    trail.node_table = node_file.as_ref().map(|file| file.name().into());
    // The file's bytes are dropped before the graph is built, which lowers the peak of memory.
    let collector = match container::unpack(bytes, trail, &options.progress)? {
        Content::Workbook(bytes) => {
            let sheet = formats::xlsx::sheet(&bytes, trail, &options.progress)?;
            collect(&sheet, Format::Xlsx, trail, options)?
        }
        Content::Array(bytes) => {
            let mut graph = Collector::new(options, trail.member.clone());
            formats::numpy::read_array(&bytes, &mut graph).map(|()| graph)?
        }
        Content::Sparse(parts) => {
            let mut graph = Collector::new(options, trail.member.clone());
            formats::numpy::read_sparse(&parts, &mut graph).map(|()| graph)?
        }
        Content::Text(_) if options.given_format() == Some(Format::Xlsx) => {
            return Err(Cause::malformed("xlsx", "it is no workbook").into());
        }
        Content::Text(bytes) => {
            let (text, encoding) = text::decode(&bytes)?;
            trail.notes.extend(encoding.map(|name| format!("Decoded the text as {name}.")));
            recognise_and_collect(&text, trail, options)?
        }
    };
    let mut collected = collector.finish()?;
    if trail.source == example::NAME && node_file.is_none() {
        collected.columns = example::columns(&collected.graph);
    }
    nodes::attach(collected, node_file, trail, options)
}

/// The format is the one given, or else the content's. Text that shows none is a table, and only if
/// it fails as that does the file's name have a say.
fn recognise_and_collect<'a>(
    text: &str,
    trail: &Trail,
    options: &'a ReadOptions,
) -> Result<Collector<'a>> {
    let collect = |format| collect(text, format, trail, options);
    if let Some(format) = options.given_format() {
        return collect(format);
    }
    if let Some(format) = detect::by_content(text, trail.name())? {
        return collect(format);
    }
    match (collect(Format::Edgelist), detect::by_name(trail.name())) {
        (Err(fault), Some(format)) if !fault.is_cancelled() => collect(format).map_err(|_| fault),
        (Ok(mut table), _) if formats::prism::is_in_doubt(text) => {
            table.warn("The first line is read as an arc, but it also counts the nodes and the arcs below; --format prism or --format edgelist says which.");
            Ok(table)
        }
        (table, _) => table,
    }
}

fn collect<'a>(
    text: &str,
    format: Format,
    trail: &Trail,
    options: &'a ReadOptions,
) -> Result<Collector<'a>> {
    let mut hindsight = None;
    loop {
        options.progress.begin("Reading the graph", text.len() as u64)?;
        let mut graph = Collector::new(options, trail.member.clone());
        if let Some(attributes) = hindsight {
            graph.attributes = attributes;
        }
        if let Err(fault) = formats::read(format, text, &mut graph) {
            return Err(fault.located_in(text).after(graph.warnings));
        }
        // JSON is read as the CSV that it is so often made from.
        hindsight = graph.attributes.with_hindsight((format == Format::Json).then_some(b','));
        if hindsight.is_none() {
            return Ok(graph);
        }
    }
}
