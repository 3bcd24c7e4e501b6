//! What every command on a graph does first and last: check the output, load, write the document.

use std::num::NonZeroUsize;
use std::time::Duration;

use color_eyre::Result;
use color_eyre::eyre::WrapErr;

use super::args::GraphArgs;
use super::output::Output;
use super::reopen::SelectionFile;
use super::{console, nodes};
use crate::api::{Analysis, Answer, Network, Source, Warning};
use crate::message::{Message, Remedy};
use crate::process;
use crate::progress::Progress;
use crate::report::number::roughly_long;
use crate::report::{Document, Form, Tabular};

/// On a graph with fewer arcs, waking other threads costs more than they save.
const FEW_ARCS: usize = 4000;
/// Before exact work that is this long, a note offers an estimate.
const LONG_WORK: Duration = Duration::from_secs(30);

/// A loaded graph, not yet factored, and the place for the answer.
pub(super) struct Run {
    pub(super) analysis: Analysis,
    pub(super) output: Output,
    /// What the user has been told about the other arguments. The document keeps it.
    notes: Vec<Message>,
}

impl Run {
    /// `forms` are those that the command's document has.
    pub(super) fn start(arguments: GraphArgs, forms: &[Form]) -> Result<Self> {
        Self::start_from(None, arguments, forms)
    }

    /// As [`start`](Self::start), on the walk that `selection` was chosen on, if there is one.
    pub(super) fn start_from(
        selection: Option<&SelectionFile>,
        arguments: GraphArgs,
        forms: &[Form],
    ) -> Result<Self> {
        match arguments.limits.memory_limit {
            Some(_) => process::obey_memory_limit(),
            None => process::keep_freed_memory(),
        }
        let output = Output::new(&arguments.output, forms)?;
        let source = Source::from_argument(arguments.graph);
        if let Source::Path(path) = &source {
            // This spares the user the wait for a large file to be read.
            output.spare("the graph", path)?;
        }
        let mut options = arguments.input.0;
        if let Some(selection) = selection {
            output.spare("the selection", &selection.path)?;
            options = selection.options(&source, options);
        }

        let progress = Progress::new();
        console::show_progress(&progress);
        let network =
            options.memory_limit(arguments.limits.memory_limit).progress(&progress).open(source);
        let warnings = network.as_ref().map_or_else(|error| error.warnings(), Network::warnings);
        warnings.iter().for_each(console::warning);
        let network = network?;
        output.spare_all(network.files_read())?;

        let is_tiny = network.graph().arc_count() < FEW_ARCS;
        let threads = arguments.limits.threads.or(is_tiny.then_some(NonZeroUsize::MIN));
        // The main thread would only wait, so it is one of the workers.
        start_workers(threads, rayon::ThreadPoolBuilder::new().use_current_thread())?;
        let mut analysis = Analysis::new(&network)
            .seed(arguments.seed)
            .forewarning(offer_estimate)
            .progress(&progress);
        if let Some(bytes) = arguments.limits.memory_limit {
            analysis = analysis.process_memory_limit(bytes);
        }

        let mut run = Self { analysis, output, notes: Vec::new() };
        let edited = network.options_as_given().edited_names().cloned();
        let names = nodes::in_lists(&network, &arguments.names).chain(edited);
        if let Some(doubt) = network.doubt_about(names) {
            run.warn(&doubt);
        }
        network.plain_notes().iter().for_each(console::note);
        if let Some(note) = selection.and_then(|it| it.note_if_not_for(&network)) {
            run.note(note);
        }
        Ok(run)
    }

    pub(super) fn network(&self) -> &Network {
        self.analysis.network()
    }

    /// How many rows to give: all, unless `--top` says or the first would scroll off a screen.
    pub(super) fn rows(&self, top: Option<usize>) -> usize {
        let is_table = self.output.form == Form::Table;
        top.unwrap_or_else(|| if is_table { self.output.style().screenful() } else { usize::MAX })
    }

    /// Tells the user now, and keeps the note for the document.
    pub(super) fn note(&mut self, note: Message) {
        console::note(&note);
        self.notes.push(note);
    }

    /// As [`note`](Self::note), for a doubt.
    pub(super) fn warn(&mut self, warning: &Warning) {
        console::warning(warning);
        self.notes.push(warning.content().clone());
    }

    /// Tells the user what is to be said about the answer, and writes its document.
    pub(super) fn finish(&self, answer: Answer<impl Tabular>) -> Result<()> {
        console::remarks_on(&answer);
        let document = Document::of(self.network(), answer).with_notes(&self.notes);
        self.output.write(|out| document.write(self.output.form, self.output.style(), out))
    }
}

fn offer_estimate(forecast: Duration) {
    if forecast >= LONG_WORK {
        let facts = format!("The exact answer will take about {}.", roughly_long(forecast));
        let remedy = Remedy::give("estimate").to("get a far quicker one, with error bars");
        console::note(&Message::new(facts).remedy(remedy));
    }
}

pub(super) fn start_workers(
    threads: Option<NonZeroUsize>,
    pool: rayon::ThreadPoolBuilder,
) -> Result<()> {
    process::start_workers(threads, pool).wrap_err("cannot start the threads; try --threads 1")
}
