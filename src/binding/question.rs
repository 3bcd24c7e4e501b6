//! One call of a method, and the host that runs its command.

use std::cell::Cell;
use std::num::NonZeroUsize;
use std::path::Path;

use color_eyre::Result;
use color_eyre::eyre::eyre;

use super::answer::Answer;
use super::error::Error;
use super::graph::{Effort, Graph};
use super::keywords::{self, Keywords};
use super::task::{self, Outcome, Task};
use crate::api::{Analysis, ReadOptions, Warning};
use crate::cli::{self, Host, Opening, Reply};
use crate::message::Message;
use crate::process;
use crate::progress::Progress;
use crate::report::Form;
use crate::report::saved::{self, Saved};

/// Starts `command`, on `graph` unless it is `generate`. `selection` is the JSON of a selection,
/// which stands in for whatever file the keyword of that name gives.
pub fn ask(
    graph: Option<Graph>,
    command: String,
    keywords: Keywords,
    selection: Option<&str>,
) -> Result<Task, Error> {
    let selection = selection.map(|json| saved::parse(json.as_bytes())).transpose();
    Question { graph, command, keywords, selection: selection.map_err(Error::request)? }.start()
}

#[derive(Clone)]
pub(super) struct Question {
    pub(super) graph: Option<Graph>,
    pub(super) command: String,
    keywords: Keywords,
    selection: Option<Saved>,
}

impl Question {
    /// The same, with its answer written to a file.
    pub(super) fn written_to(&self, path: &Path) -> Self {
        let mut question = self.clone();
        question.keywords.push(("output".into(), vec![vec![path.into()]]));
        question
    }

    pub(super) fn start(self) -> Result<Task, Error> {
        self.check()?;
        let matches = keywords::parse(&self.command, &self.keywords)?;
        let threads = keywords::innermost(&matches).try_get_one::<NonZeroUsize>("threads");
        let arcs = self.graph.as_ref().map_or(0, |graph| graph.network().whole().arc_count());
        let threads = threads.ok().flatten().copied().or(process::threads_for(arcs));
        Task::start(threads, move |progress| {
            let host =
                Call { question: &self, progress, effort: Cell::default(), reply: Cell::new(None) };
            cli::run_for(&host, &matches).map_err(|report| match report.downcast_ref() {
                Some(error) => keywords::reworded(&self.command, error),
                None => report.into(),
            })?;
            match host.reply.take() {
                Some(reply) => Answer::new(reply, Some(self), progress).map(Outcome::Answer),
                None => Ok(Outcome::Nothing),
            }
        })
    }

    /// Finds the two mistakes that the commands themselves would explain with flags.
    fn check(&self) -> Result<(), Error> {
        if self.command == "whatif"
            && ["cut", "add", "close"].iter().all(|it| self.value(it).is_none())
        {
            return Err(Error::request(
                "say what would change: cut=(A, B), add=(A, B, WEIGHT) or close=NODE",
            ));
        }
        let extension = self.value("output").and_then(|path| path.extension());
        let is_graph_file =
            |form: &Form| extension.is_some_and(|it| it.eq_ignore_ascii_case(form.extension()));
        if self.command == "export" && !Form::GRAPH.iter().any(is_graph_file) {
            return Err(Error::request(
                "export writes a graph file; name it FILE.gexf or FILE.graphml",
            ));
        }
        Ok(())
    }

    /// The first word of a keyword, if it is given.
    fn value(&self, keyword: &str) -> Option<&Path> {
        let (_, uses) = self.keywords.iter().find(|(name, _)| name == keyword)?;
        uses.first()?.first().map(Path::new)
    }
}

/// The host of one command.
struct Call<'a> {
    question: &'a Question,
    progress: &'a Progress,
    /// What the graph was opened with.
    effort: Cell<Effort>,
    reply: Cell<Option<Reply>>,
}

impl Call<'_> {
    fn graph(&self) -> Result<&Graph> {
        self.question.graph.as_ref().ok_or_else(|| eyre!("this command needs a graph"))
    }
}

impl Host for Call<'_> {
    fn progress(&self) -> &Progress {
        self.progress
    }

    fn open(&self, opening: Opening) -> Result<Analysis> {
        self.effort.set(Effort { seed: opening.seed, memory_limit: opening.memory_limit });
        let graph = self.graph()?;
        let analysis = graph.analysis(&opening.options, self.effort.get(), self.progress)?;
        graph.warn_about(analysis.network());
        Ok(analysis)
    }

    fn reshape(&self, _: &Analysis, options: &ReadOptions) -> Result<Analysis> {
        Ok(self.graph()?.analysis(options, self.effort.get(), self.progress)?)
    }

    fn warn(&self, warning: &Warning) {
        task::warn(warning.content());
    }

    /// The answer has the notes.
    fn note(&self, _: &Message) {}

    /// The edits that the graph was loaded with hold for every question, and on both sides of a `whatif`.
    fn with_standing_edits(&self, options: ReadOptions) -> ReadOptions {
        let Some(graph) = &self.question.graph else { return options };
        if !graph.network().options_as_given().has_edits() {
            return options;
        }
        let ReadOptions { cut, add, close, .. } = graph.network().options_with_edits(&options);
        ReadOptions { cut, add, close, ..options }
    }

    fn selection(&self, path: &Path) -> Result<Saved> {
        Ok(self.question.selection.clone().map_or_else(|| saved::read(path), Ok)?)
    }

    fn wants_reply(&self) -> bool {
        self.question.value("output").is_none()
    }

    fn receive(&self, reply: Reply) {
        self.reply.set(Some(reply));
    }
}
