//! What a command gave: its fields, its table, and the files that it can be saved as.

use std::collections::VecDeque;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use color_eyre::Report;
use serde::Serialize;

use super::error::{Error, ErrorKind};
use super::question::Question;
use super::task::{Outcome, Task, locked};
use crate::api::{self, Matrix};
use crate::cli::{self, Reply};
use crate::files_read::FilesRead;
use crate::message::count;
use crate::progress::Progress;
use crate::report::fields::{Field, Fields};
use crate::report::generate::NodeLink;
use crate::report::{AnyDocument, Body, Document, Form, Style};

/// A table is laid out for a screen of this many columns, which a notebook's cell has too.
const SCREEN: Style = Style { colour: false, unicode: false, columns: Some(100), keywords: true };
/// The table of a matrix shows this many nodes, which fit that screen.
const SHOWN_NODES: usize = 6;
/// A matrix is handed over in blocks of about this many bytes. Each is freed once it is copied, so
/// the matrix is never held twice. glibc gives blocks this large straight back to the system.
const BLOCK_BYTES: usize = 40 << 20;

/// Clones share everything.
#[derive(Clone)]
pub struct Answer(Arc<Parts>);

struct Parts {
    fields: Fields,
    content: Content,
    /// What to ask again for a form that the content cannot give, such as a picture.
    question: Option<Question>,
    /// The entries of a matrix, row by row, as little-endian `f64`.
    blocks: Mutex<VecDeque<Vec<u8>>>,
}

enum Content {
    Document(Box<dyn AnyDocument>),
    /// Only a few lines about it are kept.
    Outline(String),
}

/// The matrix document without its rows.
#[derive(Serialize)]
struct MatrixHead<'a> {
    measure: &'static str,
    ids: Vec<&'a str>,
    labels: Vec<&'a str>,
}

impl Body for MatrixHead<'_> {
    const COMMAND: &'static str = "matrix";
}

impl Answer {
    pub(super) fn new(
        reply: Reply,
        question: Option<Question>,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let mut blocks = VecDeque::new();
        let (fields, content) = match reply {
            Reply::Document(document) => (document.fields(progress)?, Content::Document(document)),
            Reply::Matrix(matrix) => {
                blocks = entries(&matrix)?;
                let head = MatrixHead {
                    measure: matrix.measure.name(),
                    ids: matrix.ids().collect(),
                    labels: matrix.labels().collect(),
                };
                let document = Document::of(matrix.network(), api::Answer::exact(head));
                (Fields::of(&document, progress)?, Content::Outline(corner(&matrix)?))
            }
            Reply::Generated(network) => {
                let graph = network.whole();
                let document = Document::of(&network, api::Answer::exact(NodeLink::new(graph)));
                let (nodes, arcs) = (count(graph.node_count()), count(graph.arc_count()));
                let outline = format!("A random digraph of {nodes} nodes and {arcs} arcs.");
                (Fields::of(&document, progress)?, Content::Outline(outline))
            }
        };
        Ok(Self(Arc::new(Parts { fields, content, question, blocks: blocks.into() })))
    }

    /// The names of its fields. A matrix's rows are not among them.
    pub fn names(&self) -> Vec<&str> {
        self.0.fields.names().collect()
    }

    pub fn field(&self, name: &str) -> Option<Field<'_>> {
        self.0.fields.get(name)
    }

    /// Gives away the next block of a matrix's entries.
    pub fn take_block(&self) -> Option<Vec<u8>> {
        locked(&self.0.blocks).pop_front()
    }

    /// Starts to write it as text: for a file with this extension, or else for the screen.
    pub fn text(&self, extension: Option<String>) -> Result<Task, Error> {
        let answer = self.clone();
        Task::start(Some(NonZeroUsize::MIN), move |_| {
            let document = match &answer.0.content {
                Content::Document(document) => document,
                Content::Outline(outline) => return Ok(Outcome::Text(outline.clone())),
            };
            let (form, style) = match extension.and_then(|it| common_form(it.as_ref())) {
                Some(form) => (form, Style::default()),
                None => (Form::Table, SCREEN),
            };
            let mut text = Vec::new();
            document.write_as(form, style, &mut text).map_err(Report::new)?;
            Ok(Outcome::Text(String::from_utf8_lossy(&text).into_owned()))
        })
    }

    /// Starts to write the file that the command's `-o` would. With no extension it is JSON.
    pub fn save(&self, path: PathBuf) -> Result<Task, Error> {
        let mut form = path.extension().map_or(Some(Form::Json), common_form);
        if let Some(question) = &self.0.question {
            // The text of a map is a drawing, and not its document's table.
            form = form.filter(|&form| form != Form::Table || question.command != "map");
            if form.is_none() || matches!(self.0.content, Content::Outline(_)) {
                return question.written_to(&path).start();
            }
        }
        let answer = self.clone();
        Task::start(Some(NonZeroUsize::MIN), move |progress| {
            let Parts { content, question, .. } = &*answer.0;
            let (Content::Document(document), Some(form)) = (content, form) else {
                return Err(Error::request("this answer is saved as .json, .csv or .txt"));
            };
            let graph = question.as_ref().and_then(|question| question.graph.as_ref());
            let inputs =
                graph.map_or_else(FilesRead::default, |it| it.network().files_read().clone());
            progress.begin("Writing the answer", 0)?;
            cli::save(&**document, form, &path, &inputs, progress)?;
            Ok(Outcome::Nothing)
        })
    }
}

fn common_form(extension: &std::ffi::OsStr) -> Option<Form> {
    Form::COMMON.iter().copied().find(|form| extension.eq_ignore_ascii_case(form.extension()))
}

fn entries(matrix: &Matrix) -> Result<VecDeque<Vec<u8>>, Error> {
    matrix.admit_whole()?;
    let row_bytes = size_of::<f64>() * matrix.nodes.len();
    let rows_per_block = BLOCK_BYTES.div_ceil(row_bytes);
    let mut rows = matrix.row_stream()?;
    let mut blocks = VecDeque::new();
    for nodes in matrix.nodes.chunks(rows_per_block) {
        let mut block = Vec::new();
        block.try_reserve_exact(nodes.len() * row_bytes).map_err(|_| {
            Error::new(ErrorKind::Memory, "there is not enough memory to hold the matrix")
        })?;
        for _ in nodes {
            let row = rows.next_row().map_err(api::Failure::from)?.unwrap_or_default();
            block.extend(row.iter().flat_map(|entry| entry.to_le_bytes()));
        }
        blocks.push_back(block);
    }
    Ok(blocks)
}

/// The title of a matrix, and the table of its first nodes.
fn corner(matrix: &Matrix) -> Result<String, Error> {
    let mut table = Vec::new();
    matrix.corner(SHOWN_NODES).write(Form::Table, SCREEN, &mut table).map_err(Report::new)?;
    let part = if matrix.nodes.len() > SHOWN_NODES {
        format!(". The first {SHOWN_NODES}")
    } else {
        String::new()
    };
    Ok(format!(
        "{}, {}{part}:\n{}",
        matrix.title(),
        matrix.extent(),
        String::from_utf8_lossy(&table)
    ))
}
