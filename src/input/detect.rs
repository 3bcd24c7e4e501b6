//! Tells a format from the start of its text.

use std::ops::Range;

use super::error::{Cause, Result};
use super::foreign;
use super::formats::{dimacs, dot, gml, json, mtx, pajek, prism, sif, tntp, tree, xml};
use super::member::extension;
use super::text::{self, is_any_of};
use super::wording::quoted;
use crate::options::{Format, ReadOptions};

/// A Markdown fence is sought in this many bytes, which allows for a few paragraphs above it.
const FENCE_BYTES: usize = 4096;

/// The format that `text` announces, or `None` for a table, which announces nothing.
pub(super) fn by_content(text: &str, name: &str, options: &ReadOptions) -> Result<Option<Format>> {
    // A user who names columns or a separator has a table in mind.
    let is_table =
        options.source.is_some() || options.target.is_some() || options.separator.is_some();
    let extension = extension(name);
    Ok(Some(match text.trim_start() {
        _ if tntp::recognises(text) => Format::Tntp,
        start if start.starts_with('<') => return markup(start),
        _ if json::recognises(text) => Format::Json,
        _ if mtx::recognises(text, extension == "mtx") => Format::Mtx,
        _ if pajek::recognises(text) => Format::Pajek,
        _ if dot::recognises(text) => Format::Dot,
        _ if gml::recognises(text) => Format::Gml,
        _ if dimacs::recognises(text) => Format::Dimacs,
        _ if !is_table && tree::recognises(text) => Format::Tree,
        _ if !is_table && sif::is_extended(text) => Format::Sif,
        _ if !is_table && is_timetable(text) => return Err(foreign::gtfs().into()),
        // Rows of these can look just like an edge list's, and mean something else.
        _ if extension == "adjlist" => Format::Adjlist,
        _ if extension == "sif" => Format::Sif,
        _ if matches!(&*extension, "trew" | "srew") => return Err(prism::refuse_rewards().into()),
        _ if prism::recognises(text, &extension) => Format::Prism,
        _ => return foreign::by_text(text, &extension).map_or(Ok(None), |cause| Err(cause.into())),
    }))
}

/// Whether the header is that of GTFS's `stop_times.txt`, and has no column for the next stop.
fn is_timetable(text: &str) -> bool {
    let header = text::lines(text).next().map_or("", |(_, line)| line);
    ["trip_id", "stop_id", "stop_sequence"].iter().all(|name| header.contains(name))
        && header.matches("stop_id").count() == 1
}

/// Where the first block between two lines of ``` stands, if `text` is Markdown around a graph.
pub(super) fn fenced_block(text: &str, name: &str) -> Option<Range<usize>> {
    memchr::memmem::find(&text.as_bytes()[..text.len().min(FENCE_BYTES)], b"```")?;
    let mut fences = text::lines(text).filter(|(_, line)| line.starts_with("```"));
    let (opening, _) = fences.next().filter(|&(offset, _)| offset < FENCE_BYTES)?;
    let block = text::line_end(text, opening)..fences.next()?.0;
    let is_table = |text| matches!(by_content(text, "", &ReadOptions::default()), Ok(None));
    // A quoted cell or an attribute of some other file may hold Markdown too.
    let above = text[..opening].trim();
    let is_markdown = above.is_empty()
        || extension(name) == "md"
        || !above.contains('"') && is_table(above) && !is_table(&text[block.clone()]);
    is_markdown.then_some(block)
}

/// The format other than a table that a file's extension suggests.
pub(super) fn by_name(name: &str) -> Option<Format> {
    Some(match extension(name).as_str() {
        "graphml" => Format::Graphml,
        "gexf" => Format::Gexf,
        "gml" => Format::Gml,
        "dot" | "gv" => Format::Dot,
        "net" | "paj" => Format::Pajek,
        "tntp" => Format::Tntp,
        "gr" => Format::Dimacs,
        _ => return None,
    })
}

fn markup(start: &str) -> Result<Option<Format>> {
    let declared = start.starts_with("<?") || start.starts_with("<!");
    match xml::root(start).as_deref() {
        Some("graphml") => Ok(Some(Format::Graphml)),
        Some("gexf") => Ok(Some(Format::Gexf)),
        Some(root) if is_any_of(root, &["html", "head", "body"]) => {
            Err(Cause::unsupported("a web page", "download the raw file that it shows or links to")
                .into())
        }
        Some(root) if declared || root == "graph" => {
            let what = format!("XML with the root {}", quoted(root));
            Err(Cause::unsupported(&what, "export GraphML or GEXF").into())
        }
        None if declared => Err(Cause::damaged("XML document", "it has no element").into()),
        _ => Ok(None),
    }
}
