//! What every command on a graph does first and last: check the output, load, write the document.

use std::time::Duration;

use color_eyre::Result;

use super::args::GraphArgs;
use super::host::{Host, Opening, Reply};
use super::nodes;
use super::output::Output;
use super::reopen::SelectionFile;
use crate::api::{Analysis, Answer, Network, Source, Warning};
use crate::message::{Message, Remedy};
use crate::report::number::roughly_long;
use crate::report::{Document, Form, Tabular};

/// Before exact work that is this long, a note offers an estimate.
const LONG_WORK: Duration = Duration::from_secs(30);

/// A loaded graph, and the place for the answer.
pub(super) struct Run<'a> {
    host: &'a dyn Host,
    pub(super) analysis: Analysis,
    pub(super) output: Output,
    /// What the user has been told about the other arguments. The document keeps it.
    notes: Vec<Message>,
}

impl<'a> Run<'a> {
    /// `forms` are those that the command's document has.
    pub(super) fn start(host: &'a dyn Host, arguments: GraphArgs, forms: &[Form]) -> Result<Self> {
        Self::start_from(host, None, arguments, forms)
    }

    /// As [`start`](Self::start), on the walk that `selection` was chosen on, if there is one.
    pub(super) fn start_from(
        host: &'a dyn Host,
        selection: Option<&SelectionFile>,
        arguments: GraphArgs,
        forms: &[Form],
    ) -> Result<Self> {
        let limits = arguments.limits;
        host.prepare(limits.memory_limit);
        let output = Output::new(host, &arguments.output, forms)?;
        let source = Source::from_argument(arguments.graph);
        if let Source::Path(path) = &source {
            // This spares the user the wait for a large file to be read.
            output.spare("the graph", path)?;
        }
        let mut options = host.with_standing_edits(arguments.input.0);
        if let Some(selection) = selection {
            output.spare("the selection", &selection.path)?;
            options = selection.options(&source, options);
        }
        let analysis = host.open(Opening {
            source,
            options,
            seed: arguments.seed,
            threads: limits.threads,
            memory_limit: limits.memory_limit,
        })?;
        let network = analysis.network().clone();
        output.spare_all(network.files_read())?;

        let mut run = Self { host, analysis, output, notes: Vec::new() };
        let edited = network.options_as_given().edited_names().cloned();
        let names = nodes::in_lists(&network, &arguments.names).chain(edited);
        if let Some(doubt) = network.doubt_about(names) {
            run.warn(&doubt);
        }
        network.plain_notes().iter().for_each(|note| host.note(note));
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
        self.host.note(&note);
        self.notes.push(note);
    }

    /// As [`note`](Self::note), for a doubt.
    pub(super) fn warn(&mut self, warning: &Warning) {
        self.host.warn(warning);
        self.notes.push(warning.content().clone());
    }

    /// Tells the user what is to be said about the answer, and writes its document or hands it over.
    pub(super) fn finish(
        &self,
        answer: Answer<impl Tabular + Send + Sync + 'static>,
    ) -> Result<()> {
        self.host.remarks_on(&answer);
        let document = Document::of(self.network(), answer).with_notes(&self.notes);
        if self.host.wants_reply() {
            self.host.receive(Reply::Document(Box::new(document)));
            return Ok(());
        }
        self.output.write(|out| document.write(self.output.form, self.output.style(), out))
    }
}

/// What to say before exact work that is `forecast` to take this long, if that is long.
pub(crate) fn offer_of_estimate(forecast: Duration) -> Option<Message> {
    (forecast >= LONG_WORK).then(|| {
        let facts = format!("The exact answer will take about {}.", roughly_long(forecast));
        let remedy = Remedy::give("estimate").to("get a far quicker one, with error bars");
        Message::new(facts).remedy(remedy)
    })
}
