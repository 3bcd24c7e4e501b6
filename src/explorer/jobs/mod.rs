//! All work that takes time, run away from the event loop. Nothing here knows of the screen.
//!
//! There are two kinds of job. An [`Operation`] changes something, so operations queue and run in
//! order on one thread. A [`Query`] only fills a view, so a new one replaces the last of its type.

mod analysed;
mod arrange;
mod columns;
mod completion;
mod editor;
mod export;
mod failure;
mod job;
mod kept;
mod launch;
mod map;
mod memory;
mod needle;
mod opened;
mod operations;
mod picks;
mod picture;
mod placing;
mod precision;
mod query;
mod reading;
mod rivals;
mod runner;
mod scenario;
mod sequence;
mod service;
mod table;
mod trips;
mod views;
mod workers;
mod workspace;

pub(super) use analysed::{AnalysedGraph, name_width};
pub(super) use arrange::{Matches, Search, SharedTable, Sort, Sorting, sort_key};
pub(super) use columns::ShownColumn;
pub(super) use completion::{Completing, Role, name_for_mark};
pub(super) use editor::Edit;
pub(super) use export::{Save, Subject, form_of};
pub(super) use failure::Failure;
pub(super) use job::{BackgroundJob, Message, Ticket};
pub(super) use kept::{KeptFolder, Offer};
pub(super) use map::{ColourBy, Drawing, Drawn, MapPicture, Painting, Placing};
pub(super) use memory::Memory;
pub(super) use needle::{Fit, Needle};
pub(super) use opened::{Opened, some_of};
pub(super) use operations::{Load, News, Operation};
pub(super) use picks::Picks;
pub(super) use picture::{Arrangement, Axis, Content, Layer, Picture, ReadPair, Readout, Window};
pub(super) use query::{AnyAnswer, AnyQuery, Cost, Preview, Query, Scene, Shared, Task, View};
pub(super) use reading::{ArcDirection, Weight};
pub(super) use rivals::{Baselines, Tightening, Unfiltered};
#[cfg(test)]
pub(super) use runner::OperationRunner;
pub(super) use scenario::{BY_VISITS, Change, USUAL_TELEPORT, WalkSettings, without_jumps};
pub(super) use sequence::Sequence;
pub(super) use service::Serving;
pub(super) use table::{
    Cell, Choices, Column, Direction, Kind, List, ListQuery, Needs, Paragraph, Sink, SortKey,
    Table, Target, meeting_in,
};
pub(super) use trips::Trips;
pub(super) use views::{Consequences, Exists, Indices, Inspect, Keep};
pub(super) use workers::{Activity, Workers};
