//! Bytes to a graph, with notes on every choice made on the way.

use crate::graph::{Builder, Network, Origin, Repeats};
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
    fn from(argument: std::ffi::OsString) -> Self {
        match argument.to_str() {
            Some("-") => Self::Stdin,
            Some("@example") => Self::Example,
            _ => Self::Path(argument.into()),
        }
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
#[error("{0}")]
pub(crate) struct Error(String);

impl Error {
    pub(crate) fn is_cancelled(&self) -> bool {
        self.0 == "cancelled"
    }
}

/// Reads a graph and opens the component that `options` ask for.
pub(crate) fn load(
    source: &Source,
    options: &Options,
    progress: &Progress,
) -> Result<Network, Error> {
    let (name, text) = match source {
        Source::Path(path) => (path.display().to_string(), std::fs::read_to_string(path)),
        Source::Stdin => ("-".into(), std::io::read_to_string(std::io::stdin())),
        Source::Example => (
            "@example".into(),
            std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/example.csv")),
        ),
    };
    let text = text.map_err(|cause| Error(format!("{name}: {cause}")))?;
    parse(&name, text.as_bytes(), options, progress)
}

/// As [`load`], from bytes in memory. `name` stands for the file in messages and documents.
pub(crate) fn parse(
    name: &str,
    bytes: &[u8],
    options: &Options,
    progress: &Progress,
) -> Result<Network, Error> {
    progress.begin("Reading", 0).map_err(|cause| Error(cause.to_string()))?;
    let mut builder = Builder::default();
    for (index, line) in String::from_utf8_lossy(bytes).lines().enumerate() {
        let fault = |cause| Error(format!("{name}, line {}: {cause}", index + 1));
        if line.trim().is_empty()
            || line.starts_with(['#', '%'])
            || line.to_lowercase().starts_with("source")
        {
            continue;
        }
        let fields: Vec<&str> = if line.contains(',') {
            line.split(',').collect()
        } else {
            line.split_whitespace().collect()
        };
        let [source, target, ref rest @ ..] = fields[..] else {
            return Err(fault("the row has too few fields"));
        };
        let weight = rest
            .first()
            .filter(|_| !options.unweighted)
            .map_or(Some(1.0), |text| text.parse::<f64>().ok());
        let weight = weight
            .filter(|it| *it > 0.0 && it.is_finite())
            .ok_or_else(|| fault("the weight is not a positive number"))?;
        let weight = if options.invert_weights { weight.recip() } else { weight };
        let (source, target) = (builder.node(source), builder.node(target));
        builder.arc(source, target, weight);
        if options.undirected && source != target {
            builder.arc(target, source, weight);
        }
    }
    let graph = builder.build(if options.unweighted { Repeats::Once } else { Repeats::Add });
    let origin = Origin { source: name.into(), ..Origin::default() };
    Network::new(graph, origin, options.component.unwrap_or(1), options.strict)
        .map_err(|cause| Error(format!("{name}: {cause}")))
}
