//! One reader for each format that has a syntax of its own.

pub(super) mod dot;
mod gexf;
pub(super) mod gml;
mod graphml;
mod json;
pub(super) mod mtx;
pub(super) mod pajek;
pub(super) mod tntp;
pub(super) mod xlsx;
pub(super) mod xml;

use super::collector::Collector;
use super::error::{Cause, Result};
use super::{Format, table};

type Reader = fn(&str, &mut Collector) -> Result;

/// Hands the graph in `text` to the collector. A workbook's text is that of [`xlsx::sheet`].
pub(super) fn read(format: Format, text: &str, graph: &mut Collector) -> Result {
    // Each with the flags that mean something to it.
    let (name, reader, flags): (_, Reader, &[&str]) = match format {
        Format::Edgelist | Format::Csv | Format::Tsv | Format::Xlsx | Format::Matrix => {
            return table::read(format, text, graph);
        }
        Format::Mtx => ("Matrix Market", mtx::read, &[]),
        Format::Graphml => ("GraphML", graphml::read, &["--weight"]),
        Format::Gexf => ("GEXF", gexf::read, &["--weight"]),
        Format::Gml => ("GML", gml::read, &["--weight"]),
        Format::Dot => ("DOT", dot::read, &["--weight"]),
        Format::Pajek => ("Pajek", pajek::read, &[]),
        Format::Json => ("JSON", json::read, &["--source", "--target", "--weight"]),
        Format::Tntp => ("TNTP", tntp::read, &["--weight"]),
    };
    for (flag, value) in graph.options.column_flags() {
        if value.is_some() && !flags.contains(&flag) {
            return Err(Cause::Inapplicable { flag, format: name }.into());
        }
    }
    graph.read_as(name);
    reader(text, graph)
}
