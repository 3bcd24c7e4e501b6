//! What every document holds: its schema, the graph that it is about, and the notes.

use std::io::{self, Write};

use serde::Serialize;

use super::fields::Fields;
use super::json;
use super::table::Style;
use crate::api::{Answer, Failure, GraphInfo, Network};
use crate::message::Message;
use crate::progress::{Cancelled, Progress};
use crate::resistance;

/// A form that a document can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Table,
    Json,
    Csv,
    Npy,
    Png,
    Svg,
    Gexf,
    Graphml,
}

impl Form {
    /// Between them, those of a matrix and those of a graph are all that there are.
    pub(crate) const MATRIX: &[Self] =
        &[Self::Table, Self::Json, Self::Csv, Self::Npy, Self::Png, Self::Svg];
    pub(crate) const GRAPH: &[Self] = &[Self::Gexf, Self::Graphml];
    pub(crate) const MAP: &[Self] = &[Self::Table, Self::Json, Self::Csv, Self::Png, Self::Svg];
    /// The forms that every document has.
    pub(crate) const COMMON: &[Self] = &[Self::Table, Self::Json, Self::Csv];

    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Table => "txt",
            Self::Json => "json",
            Self::Csv => "csv",
            Self::Npy => "npy",
            Self::Png => "png",
            Self::Svg => "svg",
            Self::Gexf => "gexf",
            Self::Graphml => "graphml",
        }
    }
}

/// Why a document was not finished. A matrix is computed while it is written.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error(transparent)]
    Write(#[from] io::Error),
    #[error(transparent)]
    Compute(#[from] Failure),
}

impl From<resistance::Error> for Error {
    fn from(error: resistance::Error) -> Self {
        Self::Compute(error.into())
    }
}

/// The result of one command.
pub(crate) trait Body: Serialize {
    /// The command's name, as in the schema.
    const COMMAND: &'static str;
}

/// A result that is held whole, and can be laid out in rows.
pub(crate) trait Tabular: Body {
    fn write_table(&self, graph: &GraphInfo, style: Style, out: &mut dyn Write) -> io::Result<()>;
    fn write_csv(&self, graph: &GraphInfo, out: &mut dyn Write) -> io::Result<()>;
}

/// A result together with the graph that it came from.
#[derive(Debug, Serialize)]
pub(crate) struct Document<T> {
    schema: String,
    graph: GraphInfo,
    notes: Vec<String>,
    estimated: bool,
    #[serde(flatten)]
    body: T,
}

impl<T: Body> Document<T> {
    /// The document of an `answer` about `network`.
    pub(crate) fn of(network: &Network, answer: Answer<T>) -> Self {
        let warnings = answer.warnings.iter().map(ToString::to_string);
        let notes = answer.notes.iter().map(ToString::to_string);
        Self {
            schema: schema(T::COMMAND),
            graph: network.info(),
            notes: warnings.chain(network.notes().iter().cloned()).chain(notes).collect(),
            estimated: answer.is_estimated,
            body: answer.value,
        }
    }

    /// Adds notes on how the question was read.
    pub(crate) fn with_notes(mut self, notes: &[Message]) -> Self {
        self.notes.extend(notes.iter().map(ToString::to_string));
        self
    }

    pub(crate) fn write_json(&self, out: impl Write) -> io::Result<()> {
        json::write(self, out)
    }
}

impl<T: Tabular> Document<T> {
    /// Writes one of the [`Form::COMMON`] forms.
    pub(crate) fn write(&self, form: Form, style: Style, out: &mut impl Write) -> io::Result<()> {
        match form {
            Form::Json => self.write_json(out),
            Form::Csv => self.body.write_csv(&self.graph, out),
            Form::Table => self.body.write_table(&self.graph, style, out),
            Form::Npy | Form::Png | Form::Svg | Form::Gexf | Form::Graphml => {
                Err(io::ErrorKind::Unsupported.into())
            }
        }
    }
}

/// A document of whatever command, for a program that keeps answers.
pub(crate) trait AnyDocument: Send + Sync {
    /// As [`Document::write`].
    fn write_as(&self, form: Form, style: Style, out: &mut dyn Write) -> io::Result<()>;
    fn fields(&self, progress: &Progress) -> Result<Fields, Cancelled>;
}

impl<T: Tabular + Send + Sync> AnyDocument for Document<T> {
    fn write_as(&self, form: Form, style: Style, mut out: &mut dyn Write) -> io::Result<()> {
        self.write(form, style, &mut out)
    }

    fn fields(&self, progress: &Progress) -> Result<Fields, Cancelled> {
        Fields::of(self, progress)
    }
}

pub(super) fn schema(command: &str) -> String {
    format!("ohmscope.{command}/1")
}
