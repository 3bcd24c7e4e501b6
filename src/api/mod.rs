//! The library's public face: nodes by name in, the documents' rows out. The commands are its clients.
//!
//! Each question has a file, with the types of its answer and two methods on [`Analysis`]. The one
//! whose name starts with `answer_` serves the front ends: it gives an [`Answer`] with its warnings,
//! or a [`Failure`] with its remedies. The public one gives the bare value, or an [`Error`].

mod absorb;
mod analysis;
mod answer;
mod arcs;
mod attributes;
mod columns;
mod communities;
mod compare;
mod error;
mod estimate;
mod export;
mod failure;
mod flow;
mod generate;
mod group;
mod indexed;
mod info;
mod map;
mod matrix;
mod names;
mod near;
mod network;
mod pair;
mod rank;
mod read;
mod select;
mod session;
mod sets;
mod stepwise;
mod summary;
mod what_if;

pub use absorb::{AbsorbOptions, AbsorbedNode, Absorption, Target};
pub use analysis::Analysis;
pub(crate) use answer::{Answer, Answered};
pub use arcs::{ArcRanking, RankedArc};
pub use attributes::{Attribute, Attributes};
pub(crate) use columns::{Column, Notation, Value};
pub use communities::{Communities, Community, CommunityNode, CommunityOptions};
pub use compare::Comparison;
pub use error::Error;

pub use export::{Export, ExportOptions};
pub(crate) use failure::{Failure, FailureKind};
pub(crate) use flow::FlowByIndex;
pub use flow::{Flow, FlowArc, FlowNode, FlowOptions, Leak, Route};
pub(crate) use generate::Generated;
pub use group::{Group, GroupNode};
pub(crate) use indexed::NodeRanking;
pub use info::GraphInfo;
pub(crate) use map::{AmountKind, MapByIndex, Marks, NodeGroup, Shading, Values};
pub use map::{Map, MapNode, MapOptions, PlacedBy};
pub use matrix::{Matrix, MatrixRows};
pub(crate) use near::Near;
pub use near::NearNode;
pub use network::Component;
pub use pair::Pair;
pub use rank::RankedNode;
pub use select::{SelectOptions, Selection, Step};
pub(crate) use stepwise::{Filter, GroupBuilder, Membership};
pub use summary::Summary;

pub(crate) use what_if::has_risen;
pub use what_if::{TripWhatIf, TripWhatIfSide, WhatIf, WhatIfNode, WhatIfSide};

pub use crate::graph::{Model, Network};
pub use crate::input::{LoadError, LoadErrorKind, Source};
pub use crate::message::Warning;
pub use crate::options::ReadOptions;
pub use crate::resistance::{Measure, Objective, Order};
pub use crate::selection::{Curve, Strategy};

// What the questions give when they are put by index.
pub(crate) use crate::resistance::{
    ArcMeasures, Arcs, NearMeasures, PairMeasures, Partition, Served, in_bytes,
};
pub(crate) use crate::selection::{Candidate, Choice, Pick};
