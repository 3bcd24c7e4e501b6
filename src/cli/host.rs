//! What a command needs from whoever runs it: a graph, a listener, and a place for the answer.

use std::num::NonZeroUsize;
use std::path::Path;

use color_eyre::Result;

use crate::api::{Analysis, Answer, Matrix, Network, ReadOptions, Source, Warning};
use crate::message::Message;
use crate::progress::Progress;
use crate::report::AnyDocument;
use crate::report::saved::{self, Saved};

/// The graph that a command's arguments name, and the limits on the work.
pub(crate) struct Opening {
    pub(crate) source: Source,
    pub(crate) options: ReadOptions,
    pub(crate) seed: u64,
    pub(crate) threads: Option<NonZeroUsize>,
    pub(crate) memory_limit: Option<u64>,
}

/// An answer that is handed to the host in place of being written.
pub(crate) enum Reply {
    Document(Box<dyn AnyDocument>),
    /// Its rows are still to be computed.
    Matrix(Matrix),
    Generated(Network),
}

/// Runs the commands. The `ohmscope` program is one host, which reads a graph for its one command.
/// A Python session is another, which puts many to a graph that it holds.
pub(crate) trait Host {
    /// The handle that the work reports to.
    fn progress(&self) -> &Progress;

    /// The analysis to put the question to. The host tells the warnings about its network.
    fn open(&self, opening: Opening) -> Result<Analysis>;

    /// An analysis like `open`, of the network that `options` make of the same input.
    fn reshape(&self, open: &Analysis, options: &ReadOptions) -> Result<Analysis> {
        Ok(open.on(&open.network().reshape(options)?))
    }

    fn warn(&self, warning: &Warning);

    fn note(&self, note: &Message);

    /// Is called first of all, with the limit on memory if one is given.
    fn prepare(&self, _memory_limit: Option<u64>) {}

    /// Is called before a file is created.
    fn before_writing(&self) {}

    /// `options`, with their edits made after any that hold for every command of this host.
    fn with_standing_edits(&self, options: ReadOptions) -> ReadOptions {
        options
    }

    /// The selection that `path` stands for.
    fn selection(&self, path: &Path) -> Result<Saved> {
        Ok(saved::read(path)?)
    }

    /// Whether the answer is to go to [`receive`](Self::receive), and not be written.
    fn wants_reply(&self) -> bool {
        false
    }

    fn receive(&self, _reply: Reply) {}
}

impl dyn Host + '_ {
    /// Tells the warnings and the notes of an answer.
    pub(super) fn remarks_on<T>(&self, answer: &Answer<T>) {
        answer.warnings.iter().for_each(|warning| self.warn(warning));
        answer.notes.iter().for_each(|note| self.note(note));
    }
}
