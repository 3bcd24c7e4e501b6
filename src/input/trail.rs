//! The way from the file that the user named to the graph or the node table inside it.

use super::error::{Fault, LoadError};
use super::member::Member;
use super::memory::Allowance;
use super::wording::quoted;
use crate::files_read::FilesRead;
use crate::message::{Message, Remedy, Warning};

/// What is being looked for in an archive or a workbook.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sought {
    Graph,
    Nodes,
}

pub(super) struct Trail {
    /// The path as given, `-` or `@example`.
    pub(super) source: String,
    pub(super) files: FilesRead,
    pub(super) member: Member,
    pub(super) sought: Sought,
    /// The member or sheet that is the node table, and so is not the graph.
    pub(super) node_table: Option<String>,
    /// The memory that is left for the next step.
    pub(super) memory: Allowance,
    pub(super) notes: Vec<Message>,
    /// The warnings so far, which a failure shows too.
    pub(super) warnings: Vec<Warning>,
    /// The files and sheets entered, outermost first.
    entered: Vec<String>,
}

impl Trail {
    pub(super) fn new(source: &str, member: Option<String>, sought: Sought) -> Self {
        Self {
            source: source.into(),
            files: FilesRead::default(),
            member: Member::new(member),
            sought,
            node_table: None,
            memory: Allowance::default(),
            notes: Vec::new(),
            warnings: Vec::new(),
            entered: Vec::new(),
        }
    }

    /// The name of the innermost file.
    pub(super) fn name(&self) -> &str {
        self.entered.last().unwrap_or(&self.source)
    }

    /// Goes into the file or sheet `name`, which is one of `count`.
    pub(super) fn enter(&mut self, what: &str, name: &str, count: usize) {
        let opened = format!("Opened the {what} {}", quoted(name));
        self.notes.push(match count {
            ..=1 => format!("{opened}.").into(),
            _ => Message::new(format!("{opened}, one of {count}."))
                .remedy(Remedy::give("member").to("choose another")),
        });
        self.entered.push(name.into());
    }

    pub(super) fn warn(&mut self, message: impl Into<Message>) {
        self.warnings.push(Warning::on_reading(message));
    }

    /// `fault`, as a failure of the innermost file.
    pub(super) fn blame(&self, fault: Fault) -> LoadError {
        let source = if self.source == "-" { "standard input" } else { &self.source };
        let inner = self.entered.iter().map(|name| format!(", {}", quoted(name)));
        let file = std::iter::once(source.to_owned()).chain(inner).collect();
        fault.in_file(file, self.warnings.clone())
    }
}
