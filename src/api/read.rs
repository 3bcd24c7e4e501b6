//! The choices for reading a graph file.

use std::path::Path;

use clap::ValueEnum;

use super::{Error, Network};
use crate::input::{self, Format, Source};
use crate::progress::Progress;

/// How to read a graph file. Each choice is the command-line flag of the same name.
///
/// ```
/// use ohmscope::ReadOptions;
///
/// let table = "from,to,km\nAsh,Elm,2\nElm,Oak,4\n";
/// let options = ReadOptions::new().weight("km").invert_weights(true).undirected(true);
/// let network = options.parse("roads.csv", table.as_bytes())?;
/// assert_eq!(network.info().volume, 1.5);
/// # Ok::<(), ohmscope::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ReadOptions {
    format: Option<String>,
    options: input::Options,
    progress: Progress,
}

impl ReadOptions {
    /// Leaves every choice to the file.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the file in the format of this name, as `--format` takes it, whatever it looks like.
    pub fn format(mut self, name: impl Into<String>) -> Self {
        self.format = Some(name.into());
        self
    }

    /// Chooses the file of an archive or the sheet of a workbook.
    pub fn member(mut self, name: impl Into<String>) -> Self {
        self.options.member = Some(name.into());
        self
    }

    /// Chooses the column of the arcs' sources, by name or by number from 1.
    pub fn source(mut self, column: impl Into<String>) -> Self {
        self.options.source = Some(column.into());
        self
    }

    /// Chooses the column of the arcs' targets, by name or by number from 1.
    pub fn target(mut self, column: impl Into<String>) -> Self {
        self.options.target = Some(column.into());
        self
    }

    /// Chooses the column or the attribute that holds the weights.
    pub fn weight(mut self, column: impl Into<String>) -> Self {
        self.options.weight = Some(column.into());
        self
    }

    /// Reads every edge as an arc each way.
    pub fn undirected(mut self, yes: bool) -> Self {
        self.options.undirected = yes;
        self
    }

    /// Reads the weights as resistances, so that larger is farther.
    pub fn invert_weights(mut self, yes: bool) -> Self {
        self.options.invert_weights = yes;
        self
    }

    /// Gives every distinct arc weight 1.
    pub fn unweighted(mut self, yes: bool) -> Self {
        self.options.unweighted = yes;
        self
    }

    /// Refuses a graph that is not strongly connected.
    pub fn strict(mut self, yes: bool) -> Self {
        self.options.strict = yes;
        self
    }

    /// Reports to `progress`, and stops when it is cancelled.
    pub fn progress(mut self, progress: &Progress) -> Self {
        self.progress = progress.clone();
        self
    }

    /// Reads the file at `path`.
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Network, Error> {
        self.read(&Source::Path(path.as_ref().into()))
    }

    /// Reads a file that is already in memory. `name` stands for it in messages.
    pub fn parse(&self, name: &str, bytes: &[u8]) -> Result<Network, Error> {
        let network = input::parse(name, bytes, &self.resolve()?, &self.progress);
        network.map(Network).map_err(Error::of_input)
    }

    pub(super) fn read(&self, source: &Source) -> Result<Network, Error> {
        input::load(source, &self.resolve()?, &self.progress).map(Network).map_err(Error::of_input)
    }

    fn resolve(&self) -> Result<input::Options, Error> {
        let known = |name: &String| {
            Format::from_str(name, true).map_err(|_| {
                let formats = Format::value_variants().iter().filter_map(Format::to_possible_value);
                let names: Vec<_> = formats.map(|it| it.get_name().to_owned()).collect();
                Error::Input(format!(
                    "there is no format {name:?}; use one of {}",
                    names.join(", ")
                ))
            })
        };
        let format = self.format.as_ref().map(known).transpose()?;
        Ok(input::Options { format, ..self.options.clone() })
    }
}
