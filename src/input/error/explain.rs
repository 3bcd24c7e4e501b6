//! Gives each [`Cause`] its kind, its facts in words, and its remedies.

use std::io;

use super::cause::Cause;
use super::public::LoadErrorKind as Kind;
use crate::graph::ShapeErrorKind;
use crate::input::limits;
use crate::input::wording::{counted, listed, quoted};
use crate::message::{Message, Remedy};
use crate::progress::Cancelled;

const FETCH_AGAIN: &str = "download or export it again";
const CORRECT: &str = "correct it";

/// Facts, with an instruction that is the same in every front end.
fn advise(facts: impl Into<String>, instruction: &str) -> Message {
    Message::new(facts).remedy(Remedy::other(instruction))
}

fn name_ends() -> Remedy {
    Remedy::give("source").and(Remedy::give("target")).to("name the ends")
}

fn choose_member() -> Remedy {
    Remedy::give("member").to("choose one")
}

fn name_format() -> Remedy {
    Remedy::give("format").to("read it as something else")
}

fn ignore_weights() -> Remedy {
    Remedy::give("unweighted").to("give every arc weight 1")
}

impl Cause {
    /// Its kind, and what the user is told.
    #[rustfmt::skip] // One cause to a line or two reads as a table.
    pub(super) fn explain(&self) -> (Kind, Message) {
        match self {
            Self::Cancelled => (Kind::Cancelled, Cancelled.to_string().into()),
            Self::InNodeTable(error) => (error.kind(), error.cause().clone()),
            Self::Shape(error) if error.kind == ShapeErrorKind::Options => (Kind::Options, error.message.clone()),
            Self::Shape(error) => (Kind::NoComponent, error.message.clone()),
            Self::Acyclic { error, reading } => (Kind::NoComponent, error.message.clone().adding(reading)),
            Self::Misread { remedies, reading } => (Kind::Ambiguous,
                Message::new("no cycle passes through two nodes, which suggests that the file was misread")
                    .adding(reading)
                    .remedies(remedies.clone())),

            Self::System(error) => match error.kind() {
                io::ErrorKind::NotFound => (Kind::Missing, advise("there is no such file", "check the path, or try @example")),
                io::ErrorKind::IsADirectory => (Kind::Unreadable, advise("this is a folder", "name the graph file in it")),
                _ => (Kind::Unreadable, format!("cannot be read: {error}").into()),
            },
            Self::Unsupported { what, way_out } => (Kind::Unsupported,
                advise(format!("this is {what}, which cannot be read as a graph"), way_out)),
            Self::CutOff(what) => (Kind::Malformed, advise(format!("the {what} is cut off"), FETCH_AGAIN)),
            Self::Damaged { what, detail } => (Kind::Malformed,
                advise(format!("the {what} is damaged or cut off ({detail})"), FETCH_AGAIN)),
            Self::FallsShort { declared, found, what } => (Kind::Malformed,
                advise(format!("the file is cut off: it has {found} of the {declared} {what} that it declares"), FETCH_AGAIN)),

            Self::TooLarge => (Kind::TooLarge,
                advise(format!("the file is larger than the limit of {} GiB", limits::FILE_BYTES >> 30), "take a part of it")),
            Self::UnpacksTooLarge(limit) => (Kind::TooLarge,
                Message::new(format!("it unpacks to more than the limit of {} MiB", limit >> 20))
                    .remedy(Remedy::other("unpack it first").when("it is a real graph"))),
            Self::OutOfMemory => (Kind::TooLarge,
                advise("there is not enough memory to read the file", "free some, or take a part of it")),
            Self::PastMemoryLimit(limit) => (Kind::TooLarge,
                Message::new(format!("reading what it unpacks to needs more memory than the limit of {} MB", limit / 1_000_000))
                    .remedy(Remedy::raise("memory_limit"))
                    .remedy(Remedy::other("take a part of it"))),
            Self::TooDeep { what, limit } => (Kind::TooLarge,
                advise(format!("{what} are nested deeper than the limit of {limit}"), "flatten them")),
            Self::LongId => (Kind::TooLarge,
                advise(format!("an id is longer than the limit of {} KiB", limits::NAME_BYTES >> 10), "check that this is a graph file")),
            Self::WideRow => (Kind::TooLarge,
                advise(format!("the row has more than the limit of {} fields", limits::COLUMNS), "check that this is a graph file")),
            Self::ImpliedArcs => (Kind::TooLarge,
                advise(format!("edges between subgraphs stand for more than the limit of {} arcs", limits::IMPLIED_ARCS), "write them as an edge list")),

            Self::Options(message) => (Kind::Options, message.clone()),
            Self::SeveralMembers { what, names } => (Kind::Ambiguous,
                Message::new(format!("it holds several {what}s: {}", listed(names))).remedy(choose_member())),
            Self::NoGraphInside(names) => (Kind::Unsupported,
                Message::new(format!("no graph was recognised among its files: {}", listed(names))).remedy(choose_member())),
            Self::NoSuchMember { wanted, names } => (Kind::Options,
                Message::new(format!("{} matches nothing in it; the choices are {}", quoted(wanted), listed(names))).about("member")),
            Self::Inapplicable { option, format } => (Kind::Options,
                advise(format!("it does not apply to {format}"), "leave it out").about(option)),
            Self::UnknownEnds { names, may_be_matrix } => (Kind::Ambiguous,
                Message::new(format!("cannot tell which columns are the ends of an arc, among {}", listed(names)))
                    .remedy(name_ends())
                    .remedies(may_be_matrix.then(|| Remedy::set("format", "matrix").when("it is an adjacency matrix")))),
            Self::EndlessLink(keys) => (Kind::Malformed,
                advise(format!("the link lacks a source or a target among its keys: {}", listed(keys)), "add it").remedy(name_ends())),
            Self::SeveralWeights(names) => (Kind::Ambiguous,
                Message::new(format!("any of {} could be the weights", listed(names)))
                    .remedy(Remedy::give("weight").to("choose one"))
                    .remedy(ignore_weights())),
            Self::NoSuchColumn { option, wanted, names } => (Kind::Options,
                advise(format!("{} matches no single column", quoted(wanted)), &format!("give a name or a number from {}", listed(names)))
                    .about(option)),
            Self::SameColumn => (Kind::Options,
                advise("they are the same column", "name two different ones").about("source").about("target")),
            Self::NoSuchAttribute { wanted, names } => (Kind::Options,
                Message::new(format!("no edge has the attribute {}; the numeric ones are: {}", quoted(wanted), listed(names))).about("weight")),
            Self::MatrixOrList(doubt) => (Kind::Ambiguous,
                Message::new(doubt)
                    .remedy(Remedy::set("format", "matrix").when("it is a matrix"))
                    .remedy(Remedy::set("format", "edgelist").when("it lists arcs"))),

            Self::TooFewFields { found, expected } => (Kind::Malformed,
                advise(format!("the row has {} where {expected} are expected", counted(*found, "field")),
                    "complete or remove it, or check whether the file is cut off")),
            Self::TooManyFields { found, expected } => (Kind::Malformed,
                advise(format!("the row has {found} fields where {expected} are expected"),
                    "give every row the same columns, and quote names that hold the separator")),
            Self::EmptyEnds(column) => (Kind::Malformed,
                advise(format!("every row has an empty end, as in {column}"), "fill it in").remedy(name_ends())),
            Self::OpenQuote => (Kind::Malformed, advise("a quote is not closed", "close it, or check whether the file is cut off")),
            Self::Unexpected { expected, found } => (Kind::Malformed,
                advise(format!("expected {expected} but found {}", quoted(found)), CORRECT).remedy(name_format())),
            Self::Malformed { format, detail } => (Kind::Malformed,
                advise(format!("this is not valid {format} ({detail})"), CORRECT).remedy(name_format())),
            Self::Missing { element, part } => (Kind::Malformed, advise(format!("{element} has no {part}"), "add it")),
            Self::UndeclaredNode { node, count, first } => (Kind::Malformed,
                advise(format!("node {} is not one of the {count} that the file declares, counting from {first}", quoted(node)),
                    "correct the row or the count")),
            Self::RepeatedNode(id) => (Kind::Malformed, advise(format!("two nodes have the id {}", quoted(id)), "give each its own")),
            Self::NestedValue(text) => (Kind::Malformed,
                advise(format!("{} is a list or an object, where one id or number is needed", quoted(text)),
                    "write one link for each pair of nodes, with a plain id at each end")),
            Self::UnsavedFormula => (Kind::Malformed,
                advise("a cell that is needed holds a formula with no stored value", "open the workbook in a spreadsheet program and save it again")),

            Self::NotSquare { rows, columns } => (Kind::Malformed,
                advise(format!("the matrix has {rows} rows and {columns} columns, but a graph's is square"),
                    "check that it is complete, or list its arcs instead")),
            Self::MissingRows { rows, names } => (Kind::Ambiguous,
                Message::new(format!("the matrix stops after {rows} of its {} rows and may be cut off: there is none for {}", rows + names.len(), listed(names)))
                    .remedy(Remedy::set("format", "matrix").when("those are nodes with no arcs out"))
                    .remedy(Remedy::other("take their columns out").when("they are no nodes"))),
            Self::NoColumnNames { rows, columns } => (Kind::Ambiguous,
                advise(format!("this is a matrix with row names and no header, and with {rows} rows and {columns} columns, nothing says which column is which node"),
                    "add a first row that names the columns")
                    .remedy(Remedy::set("format", "edgelist").when("it lists arcs"))),
            Self::TwoMatrices => (Kind::Ambiguous,
                advise("the table holds two or more matrices, each in a block of its own", "keep one, or put each in its own file or sheet")),
            Self::RepeatedLabel(name) => (Kind::Malformed,
                advise(format!("two rows or two columns of the matrix are both named {}", quoted(name)), "rename one")),

            Self::NoNodeTable { is_saved, beside } => {
                let what = if *is_saved { "the selection's node table is no longer there" } else { "there is no such node table" };
                let members = if beside.is_empty() { String::new() } else { format!(", and the graph's file holds only {}", listed(beside)) };
                (Kind::Missing, Message::new(format!("{what}{members}")).remedy(Remedy::give("node_table").to("give its path")))
            }
            Self::SeveralTables(names) => (Kind::Ambiguous,
                advise(format!("any of {} could be the node table", listed(names)), "add its name to the path, as in FILE/NAME").about("node_table")),
            Self::NoTable(why) => (Kind::Malformed, advise(*why, "give a table with a row for each node").about("node_table")),
            Self::RepeatedKey { key, column } => (Kind::Malformed,
                advise(format!("the key {} is repeated in the column {}", quoted(key), quoted(column)), "keep one row for each node")
                    .remedy(Remedy::give("node_key").to("name another column"))),
            Self::SharedId { column, id, nodes: [one, other] } => (Kind::Options,
                Message::new(format!("the nodes {} and {} would both have the id {}, and ids must be distinct", quoted(one), quoted(other), quoted(id)))
                    .about("id")
                    .remedy(Remedy::set("label", column).in_place_of("id").to("show the column all the same"))),

            Self::UnfitArc { ends: [source, target], weight } => (Kind::Malformed,
                format!("the arc from {} to {} has weight {weight}; a weight is finite and not negative", quoted(source), quoted(target)).into()),
            Self::NegativeWeight(text) => (Kind::Malformed,
                advise(format!("the weight {} is negative", quoted(text)), CORRECT).remedy(Remedy::give("skip_negative").to("leave out such links"))),
            Self::RateMatrix(text) => (Kind::Malformed,
                Message::new(format!("the entry {} on the diagonal is negative, as in the rate matrix of a Markov chain", quoted(text)))
                    .remedy(Remedy::give("skip_negative").to("analyse the chain of its jumps, whose times count jumps"))),
            Self::NegativeEntry(text) => (Kind::Malformed,
                Message::new(format!("the entry {} is negative", quoted(text)))
                    .remedy(Remedy::other("make it an adjacency matrix first").when("this is a Laplacian"))
                    .remedy(Remedy::give("skip_negative").when("these are signed ties").to("leave out the negative ones"))),
            Self::NotANumber(text) => (Kind::Malformed,
                advise(no_number(text), CORRECT)
                    .remedy(Remedy::set("missing", 0).to("leave out such cells (another number is taken as their weight)"))),
            Self::NoNumbers(text) => (Kind::Malformed,
                Message::new(format!("{}, and its column has none", no_number(text)))
                    .remedy(Remedy::give("weight").to("name another column"))
                    .remedy(ignore_weights())),
            Self::WeightOutOfRange(text) => (Kind::Malformed,
                advise(format!("the weight {} is outside the range of 64-bit numbers", quoted(text)), "correct it, or scale all the weights")),
            Self::VolumeOutOfRange => (Kind::Malformed,
                advise("the weights add up to more than the range of 64-bit numbers", "scale them down")),
            Self::UnclearWeight(text) => (Kind::Ambiguous,
                advise(format!("the mark in the weight {} could start decimals or group thousands", quoted(text)),
                    "write the weights with a decimal point and no grouping")),
            Self::NotWeights(kind) => (Kind::Malformed,
                Message::new(format!("a {kind} matrix has entries that cannot be weights")).remedy(ignore_weights())),
            Self::Times { column, what } => (Kind::Ambiguous,
                Message::new(format!("column {column} looks like {what}, not weights"))
                    .remedy(Remedy::give("unweighted").to("ignore it"))
                    .remedy(Remedy::set("weight", column).to("insist"))),
            Self::NoProbabilities { node, sum } => (Kind::Options,
                advise(format!("the weights out of {} add up to {sum}, so they are neither probabilities nor percentages", quoted(node)), "leave it out")
                    .about("remainder")),
        }
    }
}

fn no_number(text: &str) -> String {
    match text {
        "" => "the weight is empty".into(),
        _ => format!("the weight {} is not a number", quoted(text)),
    }
}
