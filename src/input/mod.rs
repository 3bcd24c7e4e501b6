//! Bytes to a graph, with notes on every choice made on the way.
//!
//! [`read`] has the steps in their order: [`container`] unpacks the bytes, [`encoding`] decodes them,
//! and [`detect`] names the format. Its reader in [`table`] or [`formats`] hands nodes and links to the
//! [`collector`], which has the rules on weights, direction and repeats. [`nodes`] joins a node table.
//!
//! No file here imports another that leads back to it. A test holds that.

mod collector;
mod container;
mod detect;
mod encoding;
mod error;
mod example;
mod foreign;
mod formats;
#[doc(hidden)]
pub(crate) mod held;
mod ids;
mod limits;
mod member;
mod memory;
mod node_columns;
mod nodes;
mod number;
mod read;
mod source;
mod table;
#[cfg(test)]
pub(crate) mod tests;
mod text;
mod trail;
mod vocabulary;
mod wording;

use std::sync::Arc;

pub(crate) use encoding::plain_text;
pub use error::{LoadError, LoadErrorKind};
pub use source::Source;

use crate::graph::{Network, Origin, Original, ShapeErrorKind};
use crate::options::ReadOptions;
use collector::{Collected, Reading};
use error::{Cause, Result};
use trail::{Sought, Trail};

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
        self.open_by(&source.name(), |trail| read::source(source, trail, self))
    }

    /// As [`open`](Self::open), without a copy of the bytes.
    pub(crate) fn open_borrowed(
        &self,
        name: &str,
        bytes: &[u8],
    ) -> std::result::Result<Network, LoadError> {
        self.open_by(name, |trail| read::bytes(bytes.into(), trail, self))
    }

    fn open_by(
        &self,
        name: &str,
        read: impl FnOnce(&mut Trail) -> Result<Collected>,
    ) -> std::result::Result<Network, LoadError> {
        let mut trail = Trail::new(name, self.member.clone(), Sought::Graph);
        let collected = validate(self).and_then(|()| read(&mut trail));
        let Collected { graph, notes, reading, unlisted, undirected, fields, table_digest, .. } =
            collected.map_err(|it| trail.blame(it).under(self))?;
        let origin = Origin {
            source: name.into(),
            files: trail.files.clone(),
            options: ReadOptions { table_digest, ..self.clone() },
            warnings: trail.warnings.clone(),
            notes: trail.notes.drain(..).chain(notes).collect(),
            unlisted,
            undirected,
            fields,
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
        Some(Reading { sentence, other_readings }) if error.kind == ShapeErrorKind::NoCycle => {
            if other_readings.is_empty() {
                Cause::Acyclic { error, reading: sentence }.into()
            } else {
                Cause::Misread { remedies: other_readings, reading: sentence }.into()
            }
        }
        _ => error.into(),
    })
}
