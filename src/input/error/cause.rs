//! Every reason why a graph cannot be read, with its facts. [`explain`](super::explain) words them.

use std::{fmt, io};

use super::public::LoadError;
use crate::graph::ShapeError;
use crate::input::wording::printable;
use crate::message::{Message, OptionName, Remedy};
use crate::progress::Cancelled;

/// Another library's account of a failure is cut to this many characters, as it may quote the file.
const LONGEST_DETAIL: usize = 200;

#[derive(Debug)]
pub(in crate::input) enum Cause {
    Cancelled,
    /// The graph was read, and cannot be analysed as asked.
    Shape(ShapeError),
    InNodeTable(LoadError),
    /// The graph has no cycle. `reading` is the sentence that says how the file was read.
    Acyclic {
        error: ShapeError,
        reading: String,
    },
    /// The graph has no cycle, and there were signs that it should be read otherwise.
    Misread {
        remedies: Vec<Remedy>,
        reading: String,
    },

    // The file as a whole.
    System(io::Error),
    Unsupported {
        what: String,
        way_out: &'static str,
    },
    CutOff(&'static str),
    Damaged {
        what: &'static str,
        detail: String,
    },
    FallsShort {
        declared: u64,
        found: u64,
        what: &'static str,
    },

    // Limits. The numbers are limits in bytes.
    TooLarge,
    UnpacksTooLarge(u64),
    OutOfMemory,
    PastMemoryLimit(u64),
    TooDeep {
        what: &'static str,
        limit: usize,
    },
    LongId,
    WideRow,
    ImpliedArcs,

    // Choices that are the user's to make.
    Options(Message),
    SeveralMembers {
        what: &'static str,
        names: Vec<String>,
    },
    NoGraphInside(Vec<String>),
    NoSuchMember {
        wanted: String,
        names: Vec<String>,
    },
    Inapplicable {
        option: OptionName,
        format: &'static str,
    },
    UnknownEnds {
        names: Vec<String>,
        may_be_matrix: bool,
    },
    EndlessLink(Vec<String>),
    SeveralWeights(Vec<String>),
    NoSuchColumn {
        option: OptionName,
        wanted: String,
        names: Vec<String>,
    },
    SameColumn,
    NoSuchAttribute {
        wanted: String,
        names: Vec<String>,
    },
    MatrixOrList(String),

    // Rows and syntax.
    TooFewFields {
        found: usize,
        expected: usize,
    },
    TooManyFields {
        found: usize,
        expected: usize,
    },
    EmptyEnds(String),
    OpenQuote,
    Unexpected {
        expected: &'static str,
        found: String,
    },
    Malformed {
        format: &'static str,
        detail: String,
    },
    Missing {
        element: &'static str,
        part: &'static str,
    },
    UndeclaredNode {
        node: String,
        count: u64,
        first: u64,
    },
    RepeatedNode(String),
    NestedValue(String),
    UnsavedFormula,

    // Matrices.
    NotSquare {
        rows: u64,
        columns: u64,
    },
    /// The matrix has `rows` rows, and then the columns of these `names` that have none.
    MissingRows {
        rows: usize,
        names: Vec<String>,
    },
    NoColumnNames {
        rows: usize,
        columns: usize,
    },
    TwoMatrices,
    RepeatedLabel(String),

    // Node columns.
    NoNodeTable {
        is_saved: bool,
        beside: Vec<String>,
    },
    SeveralTables(Vec<String>),
    NoTable(&'static str),
    RepeatedKey {
        key: String,
        column: String,
    },
    SharedId {
        column: String,
        id: String,
        nodes: [String; 2],
    },

    // Weights. The texts are as the file has them.
    UnfitArc {
        ends: [String; 2],
        weight: f64,
    },
    NegativeWeight(String),
    RateMatrix(String),
    NegativeEntry(String),
    NotANumber(String),
    /// As `NotANumber`, in a column that has no number at all.
    NoNumbers(String),
    WeightOutOfRange(String),
    VolumeOutOfRange,
    UnclearWeight(String),
    NotWeights(&'static str),
    Times {
        column: usize,
        what: &'static str,
    },
    /// A remainder was asked for, but the weights out of this node add up to more than 100.
    NoProbabilities {
        node: String,
        sum: f64,
    },
}

impl Cause {
    pub(in crate::input) fn unexpected(expected: &'static str, found: &str) -> Self {
        Self::Unexpected { expected, found: found.into() }
    }

    pub(in crate::input) fn unsupported(what: &str, way_out: &'static str) -> Self {
        Self::Unsupported { what: what.into(), way_out }
    }

    pub(in crate::input) fn damaged(what: &'static str, detail: impl fmt::Display) -> Self {
        Self::Damaged { what, detail: shortened(detail) }
    }

    pub(in crate::input) fn malformed(format: &'static str, detail: impl fmt::Display) -> Self {
        Self::Malformed { format, detail: shortened(detail) }
    }
}

fn shortened(detail: impl fmt::Display) -> String {
    printable(&detail.to_string().chars().take(LONGEST_DETAIL).collect::<String>())
}

impl From<io::Error> for Cause {
    fn from(error: io::Error) -> Self {
        Self::System(error)
    }
}

impl From<Cancelled> for Cause {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

impl From<ShapeError> for Cause {
    fn from(error: ShapeError) -> Self {
        Self::Shape(error)
    }
}
