//! Every reason why a graph cannot be read, each with its way out.

use std::{fmt, io};

pub(super) use super::fault::{Fault, Result};
use super::wording::{counted, listed, quoted};
use super::{LoadError, LoadErrorKind, limits};
use crate::graph::{ShapeError, ShapeErrorKind};
use crate::message::Message;
use crate::progress::Cancelled;

const IGNORE_WEIGHTS: &str = "correct it, or give every arc weight 1 with --unweighted";
const FETCH_AGAIN: &str = "download or export it again";

#[derive(Debug, thiserror::Error)]
pub(super) enum Cause {
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    #[error(transparent)]
    Shape(#[from] ShapeError),
    #[error(transparent)]
    InNodeTable(LoadError),
    #[error("{error}. {reading}")]
    Acyclic { error: ShapeError, reading: String },
    #[error(
        "no cycle passes through two nodes, which suggests that the file was misread; {advice}. {reading}"
    )]
    Misread { advice: String, reading: String },

    // The file as a whole.
    #[error("there is no such file; check the path, or try @example")]
    NotFound,
    #[error("this is a folder; name the graph file in it")]
    Folder,
    #[error("cannot be read: {0}")]
    Unreadable(io::Error),
    #[error("this is {what}, which cannot be read as a graph; {way_out}")]
    Unsupported { what: String, way_out: &'static str },
    #[error("the {0} is cut off; {FETCH_AGAIN}")]
    CutOff(&'static str),
    #[error("the {what} is damaged or cut off ({detail}); {FETCH_AGAIN}")]
    Damaged { what: &'static str, detail: String },
    #[error(
        "the file is cut off: it has {found} of the {declared} {what} that it declares; {FETCH_AGAIN}"
    )]
    FallsShort { declared: u64, found: u64, what: &'static str },

    // Limits.
    #[error("the file is larger than the limit of {} GiB; take a part of it", limits::FILE_BYTES >> 30)]
    TooLarge,
    #[error("it unpacks to more than the limit of {} MiB; if it is a real graph, unpack it first", .0 >> 20)]
    UnpacksTooLarge(u64),
    #[error("there is not enough memory to hold the file; free some, or take a part of it")]
    OutOfMemory,
    #[error("{what} are nested deeper than the limit of {limit}; flatten them")]
    TooDeep { what: &'static str, limit: usize },
    #[error("an id is longer than the limit of {} KiB; is this a graph file?", limits::NAME_BYTES >> 10)]
    LongId,
    #[error("the row has more than the limit of {} fields; is this a graph file?", limits::COLUMNS)]
    WideRow,
    #[error(
        "edges between subgraphs stand for more than the limit of {} arcs; write them as an edge list",
        limits::IMPLIED_ARCS
    )]
    ImpliedArcs,

    // Choices that are the user's to make.
    #[error("{0}")]
    Options(Message),
    #[error("it holds several {what}s: {}; choose one with --member", listed(names))]
    SeveralMembers { what: &'static str, names: Vec<String> },
    #[error("no graph was recognised among its files: {}; choose one with --member", listed(.0))]
    NoGraphInside(Vec<String>),
    #[error("--member {} matches nothing in it; the choices are {}", quoted(wanted), listed(names))]
    NoSuchMember { wanted: String, names: Vec<String> },
    #[error("{flag} does not apply to {format}; leave it out")]
    Inapplicable { flag: &'static str, format: &'static str },
    #[error(
        "cannot tell which columns are the ends of an arc, among {}; name them with --source and \
         --target{}",
        listed(names),
        if *may_be_matrix { ", or give --format matrix for an adjacency matrix" } else { "" }
    )]
    UnknownEnds { names: Vec<String>, may_be_matrix: bool },
    #[error("the link lacks a source or a target among its keys: {}; add it, or name the two with --source and --target", listed(.0))]
    EndlessLink(Vec<String>),
    #[error("any of {} could be the weights; choose with --weight, or give --unweighted", listed(.0))]
    SeveralWeights(Vec<String>),
    #[error(
        "{flag} {} matches no single column; give a name or a number from {}",
        quoted(wanted),
        listed(names)
    )]
    NoSuchColumn { flag: &'static str, wanted: String, names: Vec<String> },
    #[error("--source and --target are the same column; name two different ones")]
    SameColumn,
    #[error(
        "no edge has the attribute {}; the numeric ones for --weight are: {}",
        quoted(wanted),
        listed(names)
    )]
    NoSuchAttribute { wanted: String, names: Vec<String> },
    #[error("{0}; say which it is with --format matrix or --format edgelist")]
    MatrixOrList(String),

    // Rows and syntax.
    #[error("the row has {} where {expected} are expected; complete or remove it, or check whether the file is cut off", counted(*found, "field"))]
    TooFewFields { found: usize, expected: usize },
    #[error(
        "the row has {found} fields where {expected} are expected; give every row the same columns, and quote names that hold the separator"
    )]
    TooManyFields { found: usize, expected: usize },
    #[error(
        "every row has an empty end, as in {0}; fill it in, or name the ends with --source and --target"
    )]
    EmptyEnds(String),
    #[error("a quote is not closed; close it, or check whether the file is cut off")]
    OpenQuote,
    #[error(
        "expected {expected} but found {}; correct it, or name another --format",
        quoted(found)
    )]
    Unexpected { expected: &'static str, found: String },
    #[error("this is not valid {format} ({detail}); correct it, or name another --format")]
    Malformed { format: &'static str, detail: String },
    #[error("{element} has no {part}; add it")]
    Missing { element: &'static str, part: &'static str },
    #[error(
        "node {} is not one of the {count} that the file declares, counting from {first}; correct the row or the count",
        quoted(node)
    )]
    UndeclaredNode { node: String, count: u64, first: u64 },
    #[error(
        "the matrix has {rows} rows and {columns} columns, but a graph's is square; check that it is complete, or list its arcs instead"
    )]
    NotSquare { rows: u64, columns: u64 },
    #[error(
        "the matrix stops after {rows} of its {columns} rows and may be cut off; if the other nodes have no arcs out, say so with --format matrix"
    )]
    MissingRows { rows: usize, columns: usize },
    #[error("two rows or two columns of the matrix are both named {}; rename one", quoted(.0))]
    RepeatedLabel(String),
    #[error("two nodes have the id {}; give each its own", quoted(.0))]
    RepeatedNode(String),

    // Node columns.
    #[error(
        "{}{}; give its path with --node-table",
        if *saved { "the selection's node table is no longer there" } else { "there is no such node table" },
        if beside.is_empty() { String::new() } else { format!(", and the graph's file holds only {}", listed(beside)) }
    )]
    NoNodeTable { saved: bool, beside: Vec<String> },
    #[error("any of {} could be the node table; add its name to the path, as in --node-table FILE/NAME", listed(.0))]
    SeveralTables(Vec<String>),
    #[error("{0}, and --node-table takes a table with a row for each node")]
    NoTable(&'static str),
    #[error(
        "the key {} is repeated in the column {}; keep one row for each node, or name another column with --node-key",
        quoted(key),
        quoted(column)
    )]
    RepeatedKey { key: String, column: String },
    #[error("{flag}: {cause}")]
    Column { flag: &'static str, cause: Message },
    #[error(
        "--id: the nodes {} and {} would both have the id {}, and ids must be distinct; --label {} shows the column all the same",
        quoted(&nodes[0]), quoted(&nodes[1]), quoted(id), quoted(column)
    )]
    SharedId { column: String, id: String, nodes: [String; 2] },

    // Weights.
    #[error("the arc from {} to {} has weight {weight}; a weight is finite and not negative", quoted(&ends[0]), quoted(&ends[1]))]
    UnfitArc { ends: [String; 2], weight: f64 },
    #[error("the weight {} is negative; correct it, or leave out such links with --skip-negative", quoted(.0))]
    NegativeWeight(String),
    #[error(
        "the entry {} on the diagonal is negative, as in the rate matrix of a Markov chain; --skip-negative analyses the chain of its jumps, whose times count jumps",
        quoted(.0)
    )]
    RateMatrix(String),
    #[error(
        "the entry {} is negative; a Laplacian must be made an adjacency matrix first, and for signed ties --skip-negative leaves out the negative ones",
        quoted(.0)
    )]
    NegativeEntry(String),
    #[error(
        "a cell that is needed holds a formula with no stored value; open the workbook in a spreadsheet program and save it again"
    )]
    UnsavedFormula,
    #[error("the weight {} is not a number; {IGNORE_WEIGHTS}", quoted(.0))]
    UnreadableWeight(String),
    #[error("the weight is empty; {IGNORE_WEIGHTS}")]
    EmptyWeight,
    #[error("the weight {} is outside the range of 64-bit numbers; correct it, or scale all the weights", quoted(.0))]
    WeightOutOfRange(String),
    #[error("the weights add up to more than the range of 64-bit numbers; scale them down")]
    VolumeOutOfRange,
    #[error("the mark in the weight {} could start decimals or group thousands; write the weights with a decimal point and no grouping", quoted(.0))]
    UnclearWeight(String),
    #[error(
        "a {0} matrix has entries that cannot be weights; give every arc weight 1 with --unweighted"
    )]
    NotWeights(&'static str),
    #[error(
        "column {column} looks like {what}, not weights; ignore it with --unweighted, or insist with --weight {column}"
    )]
    Times { column: usize, what: &'static str },
}

impl Cause {
    pub(super) fn message(&self) -> Message {
        match self {
            Self::Options(message) | Self::Shape(ShapeError { message, .. }) => message.clone(),
            Self::Acyclic { error, reading } => error.message.clone().adding(reading),
            other => other.to_string().into(),
        }
    }

    pub(super) fn kind(&self) -> LoadErrorKind {
        match self {
            Self::Cancelled(_) => LoadErrorKind::Cancelled,
            Self::InNodeTable(error) => error.kind(),
            Self::NoNodeTable { .. } => LoadErrorKind::Missing,
            Self::Column { .. }
            | Self::SharedId { .. }
            | Self::Shape(ShapeError { kind: ShapeErrorKind::Options, .. }) => {
                LoadErrorKind::Options
            }
            Self::NoTable(_) | Self::RepeatedKey { .. } => LoadErrorKind::Malformed,
            Self::SeveralTables(_) | Self::Misread { .. } => LoadErrorKind::Ambiguous,
            Self::Shape(_) | Self::Acyclic { .. } => LoadErrorKind::NoComponent,
            Self::NotFound => LoadErrorKind::Missing,
            Self::Folder | Self::Unreadable(_) => LoadErrorKind::Unreadable,
            Self::Unsupported { .. } | Self::NoGraphInside(_) => LoadErrorKind::Unsupported,
            Self::TooLarge
            | Self::UnpacksTooLarge(_)
            | Self::OutOfMemory
            | Self::TooDeep { .. }
            | Self::LongId
            | Self::WideRow
            | Self::ImpliedArcs => LoadErrorKind::TooLarge,
            Self::SeveralMembers { .. }
            | Self::UnknownEnds { .. }
            | Self::SeveralWeights(_)
            | Self::MatrixOrList(_)
            | Self::MissingRows { .. }
            | Self::UnclearWeight(_)
            | Self::Times { .. } => LoadErrorKind::Ambiguous,
            Self::Options(_)
            | Self::NoSuchMember { .. }
            | Self::Inapplicable { .. }
            | Self::NoSuchColumn { .. }
            | Self::SameColumn
            | Self::NoSuchAttribute { .. } => LoadErrorKind::Options,
            Self::CutOff(_)
            | Self::Damaged { .. }
            | Self::FallsShort { .. }
            | Self::EndlessLink(_)
            | Self::EmptyEnds(_)
            | Self::TooFewFields { .. }
            | Self::TooManyFields { .. }
            | Self::OpenQuote
            | Self::Unexpected { .. }
            | Self::Malformed { .. }
            | Self::Missing { .. }
            | Self::UndeclaredNode { .. }
            | Self::NotSquare { .. }
            | Self::RepeatedLabel(_)
            | Self::RepeatedNode(_)
            | Self::UnfitArc { .. }
            | Self::NegativeWeight(_)
            | Self::RateMatrix(_)
            | Self::NegativeEntry(_)
            | Self::UnsavedFormula
            | Self::UnreadableWeight(_)
            | Self::EmptyWeight
            | Self::WeightOutOfRange(_)
            | Self::VolumeOutOfRange
            | Self::NotWeights(_) => LoadErrorKind::Malformed,
        }
    }

    pub(super) fn unexpected(expected: &'static str, found: &str) -> Self {
        Self::Unexpected { expected, found: found.into() }
    }

    pub(super) fn damaged(what: &'static str, detail: impl fmt::Display) -> Self {
        Self::Damaged { what, detail: detail.to_string().chars().take(200).collect() }
    }

    pub(super) fn malformed(format: &'static str, detail: impl fmt::Display) -> Self {
        Self::Malformed { format, detail: detail.to_string().chars().take(200).collect() }
    }
}

impl From<io::Error> for Cause {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound => Self::NotFound,
            io::ErrorKind::IsADirectory => Self::Folder,
            _ => Self::Unreadable(error),
        }
    }
}
