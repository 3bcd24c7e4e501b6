//! What the user can say about a graph: where it is, and how to read it.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::ValueEnum;
use serde_json::{Map, Value};

/// Where a graph is read from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    Path(PathBuf),
    Stdin,
    Example,
}

/// `-` is standard input, `@example` the built-in network, and all else a path.
impl From<OsString> for Source {
    fn from(argument: OsString) -> Self {
        match argument.to_str() {
            Some("-") => Self::Stdin,
            Some("@example") => Self::Example,
            _ => Self::Path(argument.into()),
        }
    }
}

/// A file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub(crate) enum Format {
    /// One arc a row, with any separator
    Edgelist,
    /// A table separated by commas, semicolons or bars
    Csv,
    /// A table separated by tabs
    Tsv,
    /// A sheet of an Excel workbook
    Xlsx,
    /// An adjacency or transition matrix, from row to column
    Matrix,
    /// Matrix Market
    Mtx,
    /// GraphML
    Graphml,
    /// GEXF, as Gephi writes it
    Gexf,
    /// The Graph Modelling Language
    Gml,
    /// Graphviz's DOT
    Dot,
    /// A Pajek network or project
    Pajek,
    /// Node-link or Cytoscape JSON
    Json,
    /// A TNTP road network
    Tntp,
}

/// How to read a graph.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    /// Recognised from the content if absent.
    pub(crate) format: Option<Format>,
    /// The file of an archive, the sheet of a workbook, or one of a document's several graphs.
    pub(crate) member: Option<String>,
    /// The column of the arcs' sources: a name, or a number counting from 1.
    pub(crate) source: Option<String>,
    /// The column of the arcs' targets.
    pub(crate) target: Option<String>,
    /// The column or attribute of the weights.
    pub(crate) weight: Option<String>,
    /// Reads every link as an arc each way.
    pub(crate) undirected: bool,
    /// Reads the weights as resistances.
    pub(crate) invert_weights: bool,
    /// Gives every distinct arc weight 1.
    pub(crate) unweighted: bool,
    /// Refuses a graph that is not strongly connected.
    pub(crate) strict: bool,
    /// Which strong component to open by size, counting from 1; the largest if absent.
    pub(crate) component: Option<usize>,
}

impl Options {
    /// The options as documents echo them: always the same keys, null where unset.
    pub(super) fn to_json(&self) -> Map<String, Value> {
        let format = self.format.and_then(|format| format.to_possible_value());
        let fields: [(&str, Value); 9] = [
            ("format", format.as_ref().map(|format| format.get_name()).into()),
            ("member", self.member.as_deref().into()),
            ("source", self.source.as_deref().into()),
            ("target", self.target.as_deref().into()),
            ("weight", self.weight.as_deref().into()),
            ("undirected", self.undirected.into()),
            ("invert_weights", self.invert_weights.into()),
            ("unweighted", self.unweighted.into()),
            ("strict", self.strict.into()),
        ];
        fields.into_iter().map(|(key, value)| (key.to_owned(), value)).collect()
    }

    /// The flags that choose a column, each with its value if it was given.
    pub(super) fn column_flags(&self) -> [(&'static str, Option<&str>); 3] {
        [
            ("--source", self.source.as_deref()),
            ("--target", self.target.as_deref()),
            ("--weight", self.weight.as_deref()),
        ]
    }
}
