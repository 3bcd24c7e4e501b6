//! The choices that need the file to be read again: where the weights are, and which way arcs run.
//!
//! Each such reading is held in memory, so that undo never needs the file.

use super::failure::Failure;
use crate::api::{Network, ReadOptions, Source};
use crate::progress::Progress;

/// How the rows of a file become weighted arcs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Reading {
    pub(crate) weight: Weight,
    /// Whether a larger number is a weaker link, as a length is.
    pub(crate) is_inverted: bool,
    pub(crate) direction: ArcDirection,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Weight {
    /// Whatever the reader finds by itself, which may be no weights.
    Found,
    /// The column or attribute of this name.
    Field(String),
    /// Every arc has weight 1.
    Ignored,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ArcDirection {
    AsWritten,
    Reversed,
    BothWays,
}

impl Reading {
    pub(super) fn of(options: &ReadOptions) -> Self {
        let weight = match &options.weight {
            _ if options.unweighted => Weight::Ignored,
            Some(name) => Weight::Field(name.clone()),
            None => Weight::Found,
        };
        let direction = match (options.undirected, options.reverse) {
            (true, _) => ArcDirection::BothWays,
            (false, true) => ArcDirection::Reversed,
            (false, false) => ArcDirection::AsWritten,
        };
        Self { weight, is_inverted: options.invert_weights, direction }
    }

    /// `options`, changed to read in this way.
    pub(super) fn applied_to(&self, mut options: ReadOptions) -> ReadOptions {
        if *self == Self::of(&options) {
            return options;
        }
        options.weight =
            if let Weight::Field(name) = &self.weight { Some(name.clone()) } else { None };
        options.unweighted = self.weight == Weight::Ignored;
        options.invert_weights = self.is_inverted && !options.unweighted;
        options.undirected = self.direction == ArcDirection::BothWays;
        options.reverse = self.direction == ArcDirection::Reversed;
        options
    }
}

/// The input in each reading that the user has tried. Undo comes back to these, and so does not
/// depend on the file being what it was.
pub(super) struct Readings {
    source: Source,
    /// The options that the explorer was started with.
    given: ReadOptions,
    /// A network for each reading. The first is the one that the explorer was started on.
    networks: Vec<Network>,
}

impl Readings {
    pub(super) fn new(source: Source, given: ReadOptions, first: Network) -> Self {
        Self { source, given, networks: vec![first] }
    }

    pub(super) fn first(&self) -> &Network {
        &self.networks[0]
    }

    /// The network that `options` make of the input.
    pub(super) fn network(
        &mut self,
        options: ReadOptions,
        progress: &Progress,
    ) -> Result<Network, Failure> {
        let reading = Reading::of(&options);
        let options = options.progress(progress);
        let known = self.networks.iter().find(|it| Reading::of(&it.read_options()) == reading);
        if let Some(network) = known {
            return network.reshape(&options).map_err(Failure::of_reshaping);
        }
        if !self.source.can_be_read_again() {
            return Err(Failure::Failed(
                "a pipe cannot be read twice; start again with --weight, --unweighted, --reverse or --undirected".into(),
            ));
        }
        // The whole input always opens, whatever this reading makes of its components.
        let mut whole =
            reading.applied_to(self.given.clone()).without_edits().whole(true).strict(false);
        (whole.component, whole.teleport, whole.demand) = (None, None, None);
        let read =
            whole.progress(progress).open(self.source.clone()).map_err(Failure::of_reshaping)?;
        let network = read.reshape(&options).map_err(Failure::of_reshaping)?;
        self.networks.push(read);
        Ok(network)
    }
}
