//! The files that the user takes away.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::arrange::Sort;
use super::failure::Failure;
use super::map::MapPicture;
use super::picks::Picks;
use super::picture::Window;
use super::query::Task;
use super::table::{Choices, List, Sink};

use crate::api::ExportOptions;
use crate::message::{Message, shell_word};
use crate::report::file::{AtomicFile, WriteError};

use crate::report::{Form, Style};

/// What a document is about. Each is what the matching command writes.
#[derive(Clone, Debug)]
pub(crate) enum Subject {
    Selection,
    /// One of the first pane's lists, with its rows in the order that the screen has.
    List(&'static List, Choices, Sort),
    /// The nodes most like the one with this id.
    Near(String),
    /// With its columns, results and picks, for other programs.
    Graph,
    Indices,
}

/// A file that the user has asked for.
#[derive(Clone, Debug)]
pub(crate) enum Save {
    Document(PathBuf, Form, Subject),
    /// The part of the matrix that the heatmap shows, as a picture or as numbers.
    Heatmap(PathBuf, Form, Window),
    Map(PathBuf, Form, MapPicture),
}

impl Save {
    pub(crate) fn path(&self) -> &Path {
        match self {
            Self::Document(path, ..) | Self::Heatmap(path, ..) | Self::Map(path, ..) => path,
        }
    }

    /// Writes the file as its rows are made. If that fails or is stopped, no file is changed.
    pub(super) fn write(&self, task: &Task, picks: &Picks) -> Result<(), Failure> {
        let unwritable = |cause| Failure::from(WriteError { path: self.path().into(), cause });
        let mut out = BufWriter::new(AtomicFile::create(self.path()).map_err(unwritable)?);
        let written = match self {
            Self::Document(_, form, subject) => subject.write(task, picks, *form, &mut out),
            Self::Heatmap(_, form, window) => window.write(task, *form, &mut out),
            Self::Map(_, form, picture) => picture.write(*form, &mut out),
        };
        match written {
            Err(Failure::Write(cause)) => return Err(unwritable(cause)),
            other => other?,
        }
        let file = out.into_inner().map_err(|error| unwritable(error.into_error()))?;
        file.commit().map(drop).map_err(unwritable)
    }
}

/// The one among `forms` that the path's extension asks for. A name with no extension gets the first.
pub(crate) fn form_of(path: &Path, forms: &[Form]) -> Option<Form> {
    let fits =
        |form: &Form| path.extension().is_none_or(|it| it.eq_ignore_ascii_case(form.extension()));
    forms.iter().copied().find(fits)
}

impl Subject {
    /// What the prompt calls it, and the name that is offered for its file.
    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::Selection => "selection",
            Self::List(list, ..) => list.export,
            Self::Near(_) => "alike",

            Self::Graph => "graph",
            Self::Indices => "indices",
        }
    }

    /// The same as a noun in a sentence.
    pub(crate) fn noun(&self) -> &'static str {
        if let Self::Near(_) = self { "alike nodes" } else { self.name() }
    }

    /// Whether the filter leaves rows out of it.
    pub(super) fn obeys_filter(&self) -> bool {
        matches!(self, Self::List(..) | Self::Near(_))
    }

    /// The forms that it can be written in, and their extensions in words.
    pub(crate) fn forms(&self) -> (&'static [Form], &'static str) {
        if let Self::Graph = self {
            (Form::GRAPH, ".gexf or .graphml")
        } else {
            (&[Form::Json, Form::Csv, Form::Table], ".json, .csv or .txt")
        }
    }

    pub(super) fn write(
        &self,
        task: &Task,
        picks: &Picks,
        form: Form,
        mut out: &mut dyn Write,
    ) -> Result<(), Failure> {
        let network = &task.scene.opened.network;
        let condition = picks.condition().filter(|_| self.obeys_filter());
        let note = condition.map(|it| {
            Message::new(format!("Only the rows that meet {} are listed.", shell_word(it)))
        });
        match self {
            Self::Selection => write_selection(task, picks, form, out),
            Self::List(list, choices, sort) => {
                let table = (list.table)((list.query)(choices.clone()).run(task, &mut |_| ())?);
                let rows = sort.apply(&*table, picks.filter.as_deref(), task)?;
                table.write(&rows, task, Sink { form, out, note })
            }
            Self::Near(id) => {
                let found = task.analysis()?.answer_near(id, picks.condition(), usize::MAX)?;
                Sink { form, out, note }.write(network, found)
            }
            Self::Indices => {
                Sink { form, out, note }.write(network, task.analysis()?.answer_summary()?)
            }
            Self::Graph => {
                let graph = task.analysed()?.graph();
                let ids = picks.steps().iter().map(|step| graph.id(step.node));
                let options = ids.fold(ExportOptions::new(), ExportOptions::pick);
                let export = task.analysis()?.answer_export(&options)?.value;
                let written: io::Result<()> = match form == Form::Gexf {
                    true => export.write_gexf(&mut out),
                    false => export.write_graphml(&mut out),
                };
                written.map_err(Failure::Write)
            }
        }
    }
}

fn write_selection(
    task: &Task,
    picks: &Picks,
    form: Form,
    mut out: &mut dyn Write,
) -> Result<(), Failure> {
    let analysed = task.analysed()?;
    // The command's document has no field for the marks, which a JSON export must bring back too.
    let needs_marks = form == Form::Json && !picks.marks.is_empty();
    if let Some(document) = picks.document(analysed).filter(|_| !needs_marks) {
        return document.write(form, Style::default(), &mut out).map_err(Failure::Write);
    }
    if picks.is_empty() && !analysed.is_edited_here {
        return Err(Failure::Refused("there is no selection, so nothing was exported".into()));
    }
    if form != Form::Json {
        return Err(Failure::Refused(
            "with no picks, only a .json holds the edits, the filter, the marks and the nodes ruled out"
                .into(),
        ));
    }
    writeln!(out, "{:#}", picks.unfinished_document(analysed)).map_err(Failure::Write)
}
