//! One reader for each format that has a syntax of its own.

pub(super) mod dimacs;
pub(super) mod dot;
mod entities;
mod gexf;
pub(super) mod gml;
mod graphml;
pub(super) mod json;
pub(super) mod mtx;
pub(super) mod numpy;
pub(super) mod pajek;
pub(super) mod prism;
pub(super) mod sif;
pub(super) mod tntp;
pub(super) mod tree;
pub(super) mod xml;

use super::collector::Collector;
use super::error::{Cause, Result};
use super::table::{self, Sheet};
use crate::message::OptionName;
use crate::options::Format;

type Reader = fn(&str, &mut Collector) -> Result;

/// Hands the graph in `text` to the collector.
pub(super) fn read(format: Format, text: &str, graph: &mut Collector) -> Result {
    const ANY_COLUMN: &[OptionName] = &["source", "target", "weight"];
    // Each format has its name, its reader, and the options for columns that mean something to it.
    let (name, reader, useful): (_, Reader, &[OptionName]) = match format {
        Format::Edgelist | Format::Matrix | Format::Adjlist | Format::Paths
            if json::recognises(text) =>
        {
            ("JSON", json::read, ANY_COLUMN)
        }
        Format::Edgelist
        | Format::Csv
        | Format::Tsv
        | Format::Matrix
        | Format::Adjlist
        | Format::Paths => return table::read_text(format, text, graph),
        Format::Sif => ("SIF", sif::read, &[]),
        Format::Mtx => ("Matrix Market", mtx::read, &[]),
        Format::Graphml => ("GraphML", graphml::read, &["weight"]),
        Format::Gexf => ("GEXF", gexf::read, &["weight"]),
        Format::Gml => ("GML", gml::read, &["weight"]),
        Format::Dot => ("DOT", dot::read, &["weight"]),
        Format::Pajek => ("Pajek", pajek::read, &[]),
        Format::Json => ("JSON", json::read, ANY_COLUMN),
        Format::Tntp => ("TNTP", tntp::read, &["weight"]),
        Format::Dimacs => ("DIMACS", dimacs::read, &["weight"]),
        Format::Prism => ("arcs under a line of counts", prism::read, &[]),
        Format::Tree => ("a tree", tree::read, &[]),
        Format::Xlsx => return Err(Cause::malformed("xlsx", "it is no workbook").into()),
        Format::Npy | Format::Npz => {
            return Err(Cause::malformed("NumPy data", "it is text").into());
        }
    };
    graph.refuse_columns(name, useful)?;
    if format != Format::Sif {
        graph.refuse_separator(name)?;
    }
    graph.read_as(name);
    reader(text, graph)
}

/// Hands the graph in a workbook's sheet to the collector.
pub(super) fn read_sheet(sheet: &Sheet, graph: &mut Collector) -> Result {
    graph.refuse_separator("a workbook")?;
    graph.options.progress.begin("Reading the graph", 0)?;
    table::read_grid(sheet, graph)
}
