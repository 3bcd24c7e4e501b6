//! All work that takes time, run away from the event loop. Nothing here knows of the screen.
//!
//! An [`Operation`] changes something, so operations queue and run in order. A [`Query`] only
//! fills a view, so a new one replaces the last of its kind. Each kind of view has a thread of its
//! own, which keeps a slow heatmap from holding up a search.

mod analysed;
mod columns;
mod editor;
mod export;
mod failure;
mod job;
mod kept;
mod launch;
mod opened;
mod operations;
mod picks;
mod picture;
mod precision;
mod queries;
mod reliability;
mod runner;
mod scenario;
mod search;
mod structure;
mod workers;
mod workspace;

pub(super) use analysed::{AnalysedGraph, Sequence, Sort, SortKey};
pub(super) use columns::ShownColumn;
pub(super) use editor::Edit;
pub(super) use export::{Save, Subject};
pub(super) use failure::Failure;
pub(super) use job::{BackgroundJob, Message, Ticket};
pub(super) use kept::{KeptFolder, Offer};
pub(super) use opened::{Opened, some_of};
pub(super) use operations::{Load, News, Operation};
pub(super) use picks::Picks;
pub(super) use picture::{Arrangement, Axis, Content, Layer, Picture, Window, picture_form};
pub(super) use queries::{Inspection, Query, QueryAnswer, Readout, View};
pub(super) use reliability::Links;
#[cfg(test)]
pub(super) use runner::OperationRunner;
pub(super) use scenario::{BY_VISITS, Change, USUAL_TELEPORT, WalkSettings};
pub(super) use search::{Matches, Needle};
pub(super) use structure::{Modules, Service};
pub(super) use workers::{Activity, Workers};
