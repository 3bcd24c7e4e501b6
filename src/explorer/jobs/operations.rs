//! The jobs that change something: opening a graph, editing the selection and taking things away.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::analysed::AnalysedGraph;
use super::editor::Edit;
use super::export::{Save, Subject};
use super::kept::{KeptFolder, Offer};
use super::memory::Memory;
use super::opened::Opened;
use super::picks::Picks;
use super::scenario::Change;
use crate::api::{Objective, ReadOptions, Source};
use crate::report::Form;

/// A job that changes something. Operations run one at a time, in the order of their keys.
#[derive(Clone, Debug)]
pub(crate) enum Operation {
    Load(Box<Load>),
    /// Opens a component of the loaded graph, counting from 1. `None` tries the current one again.
    Open(Option<usize>),
    Change(Change),

    /// Does the slow part of the first pick ahead of time, while the explorer is idle.
    Prepare,
    Edit(Edit),
    /// Offers the next older of the kept selections.
    OfferNext,
    Restore(Box<Offer>),
    Save(Save),

    Copy,
}

/// What to read, and how to treat it.
#[derive(Clone, Debug)]
pub(crate) struct Load {
    pub(crate) source: Source,
    pub(crate) options: ReadOptions,
    /// An export to reopen.
    pub(crate) selection: Option<PathBuf>,
    pub(crate) objective: Option<Objective>,
    pub(crate) memory: Memory,
    pub(crate) kept_folder: KeptFolder,
}

/// Something that an operation has done.
pub(crate) enum News {
    Opened(Arc<Opened>),
    Analysed(Arc<AnalysedGraph>, Arc<Picks>),
    /// The same input is now analysed in another way, and the user goes on from where they were.
    Reanalysed(Arc<Opened>, Arc<AnalysedGraph>, Arc<Picks>),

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

            Self::Prepare => "Preparing the selection",
            Self::Edit(Edit::Optimise) => "Searching for the optimum",
            Self::Edit(_) | Self::Restore(_) => "Selecting",
            Self::OfferNext => "Looking for kept selections",
            Self::Save(Save::Document(..)) | Self::Copy => "Exporting",
            Self::Save(Save::Heatmap(..)) => "Saving the heatmap",
            Self::Save(Save::Map(..)) => "Saving the map",
        }
    }

    /// Whether it writes a file or the clipboard. Stopping other work never stops these.
    pub(crate) fn is_output(&self) -> bool {
        matches!(self, Self::Save(_) | Self::Copy)
    }

    /// Whether it allocates so little that it need not wait for other jobs to free their memory.
    pub(super) fn is_small(&self) -> bool {
        matches!(
            self,
            Self::Copy | Self::OfferNext | Self::Save(Save::Document(_, _, Subject::Selection))
        )
    }

    /// The file that it writes for the user.
    pub(crate) fn file(&self) -> Option<&Path> {
        if let Self::Save(save) = self { Some(save.path()) } else { None }
    }

    /// Whether it may change the selection. A load may reopen one.
    pub(crate) fn is_edit(&self) -> bool {
        matches!(self, Self::Load(_) | Self::Edit(_) | Self::Restore(_) | Self::Change(_))
    }
}
