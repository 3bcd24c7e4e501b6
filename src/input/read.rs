//! From a file's bytes to its graph: unpacks them, decodes them, and hands them to their reader.

use std::borrow::Cow;

use super::collector::{Collected, Collector};
use super::container::{self, Content};
use super::error::{LoadErrorKind, Result};
use super::formats::{self, numpy, prism};
use super::held::Frame;
use super::memory::Allowance;
use super::nodes::{self, NodeFile};
use super::source::Source;
use super::trail::Trail;
use super::{detect, encoding, example, text};
use crate::message::{Message, Remedy};
use crate::options::{Format, ReadOptions};

pub(super) fn source(
    source: Source,
    trail: &mut Trail,
    options: &ReadOptions,
) -> Result<Collected> {
    source_with(source, None, trail, options)
}

pub(super) fn bytes(
    bytes: Cow<[u8]>,
    trail: &mut Trail,
    options: &ReadOptions,
) -> Result<Collected> {
    bytes_with(bytes, None, trail, options)
}

/// `node_frame` takes the place of any node table that `options` name.
fn source_with(
    source: Source,
    node_frame: Option<&Frame>,
    trail: &mut Trail,
    options: &ReadOptions,
) -> Result<Collected> {
    let content = match source {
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
            let mut graph = Collector::new(options, trail);
            graph.refuse_columns("a graph in memory", &[])?;
            links.read(&mut graph)?;
            // Nothing was guessed, so there is nothing to note or to doubt.
            let read = graph.finish()?.without_messages();
            return nodes::attach(read, node_file(node_frame, None, options)?, trail, options);
        }
        Source::Held(held) => {
            let node_file = node_file(node_frame, None, options)?;
            let read = collect(trail, options, |graph| held.read(graph))?.finish()?;
            return nodes::attach(read, node_file, trail, options);
        }
        Source::WithNodeFrame(graph, frame) => {
            return source_with(*graph, Some(&frame), trail, options);
        }
    };
    bytes_with(content, node_frame, trail, options)
}

/// The node table, if there is one. `graph` is the graph's file, with its name.
fn node_file(
    frame: Option<&Frame>,
    graph: Option<(&str, &[u8])>,
    options: &ReadOptions,
) -> Result<Option<NodeFile>> {
    match frame {
        Some(frame) => Ok(Some(NodeFile::of_sheet("data frame of nodes", frame.to_sheet()?))),
        None => NodeFile::find(graph, options),
    }
}

fn bytes_with(
    bytes: Cow<[u8]>,
    node_frame: Option<&Frame>,
    trail: &mut Trail,
    options: &ReadOptions,
) -> Result<Collected> {
    let node_file = node_file(node_frame, Some((&trail.source, &bytes)), options)?;
    trail.node_table = node_file.as_ref().map(|file| file.name().into());
    trail.memory = Allowance::for_file(bytes.len(), options);
    // The file's bytes are dropped before the graph is built, which lowers the peak of memory.
    let collector = match container::unpack(bytes, trail, &options.progress)? {
        Content::Sheet(sheet) => {
            collect(trail, options, |graph| formats::read_sheet(&sheet, graph))?
        }
        Content::Array(bytes) => collect(trail, options, |graph| numpy::read_array(&bytes, graph))?,
        Content::Sparse(parts) => {
            collect(trail, options, |graph| numpy::read_sparse(&parts, graph))?
        }
        Content::Text(bytes) => {
            let (text, encoding) = encoding::decode(&bytes)?;
            trail.notes.extend(encoding.map(|name| format!("Decoded the text as {name}.").into()));
            match detect::fenced_block(&text, trail.name()) {
                Some(block) => {
                    trail.notes.push("Read the first block between Markdown's ``` lines.".into());
                    let lines_above = text::line_number(&text, block.start) - 1;
                    collect_text(&text[block], trail, options)
                        .map_err(|it| it.below(lines_above))?
                }
                None => collect_text(&text, trail, options)?,
            }
        }
    };
    let mut collected = collector.finish()?;
    if trail.source == example::NAME {
        collected.graph.drawing = example::drawing(&collected.graph);
    }
    if trail.source == example::NAME && node_file.is_none() {
        collected.columns = example::columns(&collected.graph);
    }
    nodes::attach(collected, node_file, trail, options)
}

/// The format is the one given, or else the one that the content shows. Text that shows none is a
/// table. Only if it fails as a table is the file's name considered.
fn collect_text<'a>(text: &str, trail: &Trail, options: &'a ReadOptions) -> Result<Collector<'a>> {
    let collect_as = |format| {
        collect(trail, options, |graph| {
            options.progress.begin("Reading the graph", text.len() as u64)?;
            formats::read(format, text, graph).map_err(|fault| fault.located_in(text))
        })
    };
    if let Some(format) = options.given_format() {
        return collect_as(format);
    }
    if let Some(format) = detect::by_content(text, trail.name(), options)? {
        return collect_as(format);
    }
    match (collect_as(Format::Edgelist), detect::by_name(trail.name())) {
        (Err(fault), Some(format)) if fault.kind() != LoadErrorKind::Cancelled => {
            collect_as(format).map_err(|_| fault)
        }
        (Ok(mut table), _) if prism::is_in_doubt(text) => {
            let facts = "The first line is read as an arc, but it also counts the nodes and the arcs below.";
            table.warn(Message::new(facts).remedies([
                Remedy::set("format", "prism").when("it counts them"),
                Remedy::set("format", "edgelist").when("it is an arc"),
            ]));
            Ok(table)
        }
        (table, _) => table,
    }
}

/// Runs a reader. It is run again if the first pass shows that the weights were taken from the wrong
/// attribute, or in the wrong notation.
fn collect<'a>(
    trail: &Trail,
    options: &'a ReadOptions,
    read: impl Fn(&mut Collector<'a>) -> Result,
) -> Result<Collector<'a>> {
    let mut graph = Collector::new(options, trail);
    loop {
        if let Err(fault) = read(&mut graph) {
            return Err(fault.after(graph.warnings));
        }
        let Some(attributes) = graph.attributes.for_another_pass() else { return Ok(graph) };
        graph = Collector::new(options, trail);
        graph.attributes = attributes;
    }
}
