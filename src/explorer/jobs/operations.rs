//! The jobs that change something: opening a graph, editing the selection and taking things away.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::analysed::AnalysedGraph;
use super::editor::Edit;
use super::export::Save;
use super::kept::{KeptFolder, Offer};
use super::opened::Opened;
use super::picks::Picks;
use super::scenario::Change;
use crate::api::{Absorption, Objective};
use crate::input;
use crate::report::Form;

/// A job that waits its turn.
#[derive(Clone, Debug)]
pub(crate) enum Operation {
    Load(Box<Load>),
    /// Opens a component of the loaded graph, counting from 1, or else tries the last again.
    Open(Option<usize>),
    Change(Change),
    /// Finds where walks end on the whole input.
    FollowWalks,
    /// Does the slow part of the first pick. Nobody waits for it.
    Prepare,
    Edit(Edit),
    /// Offers the next older of the kept selections.
    OfferNext,
    Restore(Box<Offer>),
    Save(Save),
    /// Saves unless the file exists. With an analysis, a query asks that without waiting its turn.
    SaveIfNew(Save),
    Copy,
}

/// What to read, and how to treat it.
#[derive(Clone, Debug)]
pub(crate) struct Load {
    pub(crate) source: input::Source,
    pub(crate) options: crate::api::ReadOptions,
    /// An export to reopen.
    pub(crate) selection: Option<PathBuf>,
    pub(crate) objective: Option<Objective>,
    pub(crate) memory_limit: Option<u64>,
    pub(crate) kept_folder: KeptFolder,
}

/// Something that an operation has done.
pub(crate) enum News {
    Opened(Box<Opened>),
    Analysed(Arc<AnalysedGraph>, Arc<Picks>),
    /// The same input is now analysed in another way, and the user goes on from where they were.
    Reanalysed(Box<Opened>, Arc<AnalysedGraph>, Arc<Picks>),
    Ends(Absorption),
    /// The file is there already.
    Taken(Save),
    /// A selection was kept from an earlier run on this graph.
    Offer(Box<Offer>),
    /// The picks are now those of the offer in this file.
    Restored(PathBuf),
    Picks(Arc<Picks>),
    /// A file now holds these picks, in this form.
    Exported(Arc<Picks>, Form),
    Clipboard(String),
    Done(String),
    Warning(String),
}

impl Operation {
    pub(super) fn title(&self) -> &'static str {
        match self {
            Self::Load(_) | Self::Open(_) => "Opening",
            Self::Change(_) => "Analysing again",
            Self::FollowWalks => "Following the walks",
            Self::Prepare => "Preparing the selection",
            Self::Edit(Edit::Optimise) => "Searching for the optimum",
            Self::Edit(_) | Self::Restore(_) => "Selecting",
            Self::OfferNext => "Looking for kept selections",
            Self::Save(Save::Document(..)) | Self::SaveIfNew(_) | Self::Copy => "Exporting",
            Self::Save(Save::Picture(..)) => "Saving the picture",
        }
    }

    /// Whether it takes something away for the user. Stopping other work never stops these.
    pub(crate) fn is_output(&self) -> bool {
        match self {
            Self::Save(_) | Self::SaveIfNew(_) | Self::Copy => true,
            Self::Load(_)
            | Self::Change(_)
            | Self::FollowWalks
            | Self::Open(_)
            | Self::Prepare
            | Self::Edit(_)
            | Self::OfferNext
            | Self::Restore(_) => false,
        }
    }

    /// The file that it writes for the user.
    pub(crate) fn file(&self) -> Option<&Path> {
        if let Self::Save(save) | Self::SaveIfNew(save) = self { Some(save.path()) } else { None }
    }

    /// Whether it may change the selection. A load may reopen one.
    pub(crate) fn is_edit(&self) -> bool {
        match self {
            Self::Load(_) | Self::Edit(_) | Self::Restore(_) | Self::Change(_) => true,
            Self::Open(_)
            | Self::FollowWalks
            | Self::SaveIfNew(_)
            | Self::Prepare
            | Self::OfferNext
            | Self::Save(_)
            | Self::Copy => false,
        }
    }
}
