//! Bytes to a graph, with notes on every choice made on the way.

use crate::graph::Network;
use crate::progress::Progress;

/// Where a graph is read from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    Path(std::path::PathBuf),
    Stdin,
    Example,
}

/// `-` is standard input, `@example` the built-in network, and all else a path.
impl From<std::ffi::OsString> for Source {
    fn from(_argument: std::ffi::OsString) -> Self {
        unimplemented!()
    }
}

/// A file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    Edgelist,
}

/// How to read a graph.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub(crate) format: Option<Format>,
    /// The file of an archive or the sheet of a workbook.
    pub(crate) member: Option<String>,
    pub(crate) source: Option<String>,
    pub(crate) target: Option<String>,
    pub(crate) weight: Option<String>,
    pub(crate) undirected: bool,
    pub(crate) invert_weights: bool,
    pub(crate) unweighted: bool,
    pub(crate) strict: bool,
    /// Counting from 1; the largest if absent.
    pub(crate) component: Option<usize>,
}

/// Names the file, the line, the cause and the way out.
#[derive(Debug, thiserror::Error)]
#[error("input")]
pub(crate) struct Error;

impl Error {
    pub(crate) fn is_cancelled(&self) -> bool {
        unimplemented!()
    }
}

/// Reads a graph and opens the component that `options` ask for.
pub(crate) fn load(
    _source: &Source,
    _options: &Options,
    _progress: &Progress,
) -> Result<Network, Error> {
    unimplemented!()
}

/// As [`load`], from bytes in memory. `name` stands for the file in messages and documents.
pub(crate) fn parse(
    _name: &str,
    _bytes: &[u8],
    _options: &Options,
    _progress: &Progress,
) -> Result<Network, Error> {
    unimplemented!()
}
