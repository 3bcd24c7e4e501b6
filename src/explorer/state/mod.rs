//! Everything that the explorer knows. Only `update` changes it.

mod dialog;
mod effect;
mod exploration;
mod heatmap;
mod views;

use std::collections::VecDeque;
use std::path::PathBuf;

use crossterm::event::KeyEvent;
use ratatui::layout::Size;

pub(super) use dialog::{
    Dialog, HelpPage, Notice, Prompt, Proposal, Purpose, Question, Setting, SettingsForm,
};
pub(super) use effect::Effect;
pub(super) use exploration::{Exploration, ListCursor};
pub(super) use heatmap::{EarlierView, Geometry, Zoom};
pub(super) use views::Status;

use super::jobs::{Activity, Edit, Load, Opened, Operation, Ticket, View};
use super::keys::Context;
use super::layout::{Areas, Listing, Pane};
use super::theme::Theme;
use crate::api::Absorption;

/// The explorer at one moment.
pub(super) struct State {
    pub(super) load: Load,
    pub(super) theme: Theme,
    pub(super) size: Size,
    pub(super) focus: Pane,
    pub(super) maximised: bool,
    /// Known from the time that the file is read, even if its analysis is refused.
    pub(super) opened: Option<Opened>,
    pub(super) readiness: Readiness,
    pub(super) listing: Listing,
    /// The cursor's row in any listing but that of the nodes.
    pub(super) listing_row: usize,
    pub(super) ends: Ends,
    pub(super) summary_scroll: usize,
    pub(super) dialog: Option<Dialog>,
    pub(super) notice: Option<Notice>,
    /// A line on what has just happened. The next key clears it.
    pub(super) message: Option<(Tone, String)>,
    /// Keys whose meaning depends on an answer that has not come yet.
    pub(super) held: VecDeque<KeyEvent>,
    /// The operations that have not finished, oldest first.
    pub(super) operations: VecDeque<(Ticket, Operation)>,
    pub(super) activity: Option<Activity>,
    pub(super) last_ticket: Ticket,
    /// What the event in hand has asked for so far.
    pub(super) effects: Vec<Effect>,
    /// Why the last attempt to keep the work on the disk failed, if it did.
    pub(super) keep_failure: Option<String>,
    pub(super) exit: Option<Exit>,
    /// The files that failed on the way out, too late to be shown.
    pub(super) unwritten: Vec<PathBuf>,
}

/// How far the analysis has come.
pub(super) enum Readiness {
    Opening,
    /// It was cancelled or refused, for this reason.
    Stopped(String),
    Ready(Box<Exploration>),
}

/// Where walks end on the whole input. It needs no analysis, and so is not among the views.
pub(super) enum Ends {
    Unasked,
    Asked,
    /// It was cancelled or refused, for this reason.
    Stopped(String),
    Found(Absorption),
}

/// Whether a message tells of something done or of something that could not be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tone {
    Done,
    Refused,
}

/// Why the explorer ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Exit {
    Quit,
    /// The user quit, and gave up a selection that was not exported.
    Discard,
    HungUp,
    Signal(i32),
    Failed(String),
}

impl Readiness {
    pub(super) fn stopped() -> Self {
        Self::Stopped("Stopped before the graph was analysed.".into())
    }
}

impl State {
    pub(super) fn new(load: Load, theme: Theme, size: Size) -> Self {
        Self {
            load,
            theme,
            size,
            focus: Pane::Ranking,
            maximised: false,
            opened: None,
            readiness: Readiness::Opening,
            listing: Listing::Nodes,
            listing_row: 0,
            ends: Ends::Unasked,
            summary_scroll: 0,
            dialog: None,
            notice: None,
            message: None,
            held: VecDeque::new(),
            operations: VecDeque::new(),
            activity: None,
            last_ticket: 0,
            effects: Vec::new(),
            keep_failure: None,
            exit: None,
            unwritten: Vec::new(),
        }
    }

    pub(super) fn exploration(&self) -> Option<&Exploration> {
        match &self.readiness {
            Readiness::Ready(exploration) => Some(exploration),
            Readiness::Opening | Readiness::Stopped(_) => None,
        }
    }

    pub(super) fn exploration_mut(&mut self) -> Option<&mut Exploration> {
        match &mut self.readiness {
            Readiness::Ready(exploration) => Some(exploration),
            Readiness::Opening | Readiness::Stopped(_) => None,
        }
    }

    pub(super) fn areas(&self) -> Areas {
        Areas::new(self.size, self.focus, self.maximised)
    }

    pub(super) fn context(&self) -> Context {
        let inspecting =
            self.exploration().is_some_and(|exploration| exploration.inspected().is_some());
        match (&self.dialog, self.focus) {
            (Some(Dialog::Help { .. }), _) => Context::Help,
            (Some(Dialog::Components { .. } | Dialog::WhatIf { .. }), _) => Context::Menu,
            (Some(Dialog::Settings(_)), _) => Context::Form,
            (Some(Dialog::Prompt(_)), _) => Context::Prompt,
            (Some(Dialog::Question(_)), _) => Context::Question,
            (None, Pane::Ranking) if self.listing != Listing::Nodes => Context::Table,
            (None, Pane::Ranking) if inspecting => Context::Inspector,
            (None, Pane::Ranking) => Context::Ranking,
            (None, Pane::Heatmap) => Context::Heatmap,
            (None, Pane::Summary) => Context::Summary,
            (None, Pane::Selection) => Context::Selection,
        }
    }

    pub(super) fn is_running(&self, view: View) -> bool {
        self.exploration().is_some_and(|exploration| exploration.views.is_running(view))
    }

    /// Whether any job has yet to finish.
    pub(super) fn is_busy(&self) -> bool {
        !self.operations.is_empty()
            || self.exploration().is_some_and(|exploration| exploration.views.any_running())
    }

    pub(super) fn is_opening(&self) -> bool {
        matches!(self.readiness, Readiness::Opening)
    }

    /// Whether the graph that the panes show may be about to give way to another.
    pub(super) fn is_changing(&self) -> bool {
        let has_stages = self.exploration().is_some_and(|it| it.has_other_stages);
        self.is_opening()
            || self.awaits(|it| matches!(it, Operation::Change(_) | Operation::Restore(_)))
            || (has_stages
                && self.awaits(|it| matches!(it, Operation::Edit(Edit::Undo | Edit::Redo))))
    }

    /// How many rows the first pane's list has.
    pub(super) fn listing_length(&self) -> usize {
        let views = self.exploration().map(|exploration| &exploration.views);
        match (self.listing, &self.ends) {
            (Listing::Nodes, _) => self.exploration().map(|it| it.analysed.node_count()),
            (Listing::Communities, _) => {
                views.and_then(|it| it.communities()).map(|it| it.commonest.len())
            }
            (Listing::Links, _) => views.and_then(|it| it.links()).map(|it| it.all.len()),
            (Listing::Ends, Ends::Found(ends)) => Some(ends.nodes.len()),
            (Listing::Ends, Ends::Unasked | Ends::Asked | Ends::Stopped(_)) => None,
        }
        .unwrap_or(0)
    }

    /// Whether an operation that may change the selection has yet to finish.
    pub(super) fn is_editing(&self) -> bool {
        self.awaits(Operation::is_edit)
    }

    /// Whether something that the user wants to take away is not out yet.
    pub(super) fn is_saving(&self) -> bool {
        self.awaits(Operation::is_output) || self.is_running(View::Exists)
    }

    pub(super) fn is_writing(&self) -> bool {
        self.is_saving() || self.is_running(View::Keep)
    }

    pub(super) fn awaits(&self, kind: impl Fn(&Operation) -> bool) -> bool {
        self.operations.iter().any(|(_, operation)| kind(operation))
    }

    /// Says that work would be lost with the connection, and why, for as long as that is so.
    pub(super) fn unkept_work(&self) -> Option<String> {
        let work = self.exploration().filter(|it| it.needs_keeping())?.work_is();
        let cause = self.keep_failure.as_ref()?;
        Some(format!("{work} not kept, and would be lost with the connection. {cause}"))
    }

    /// What to tell a user who leaves work behind, a line for each thing.
    pub(super) fn farewell(&self) -> Vec<String> {
        let waiting = self.operations.iter().filter_map(|(_, operation)| operation.file());
        let files = self.unwritten.iter().map(PathBuf::as_path).chain(waiting);
        files
            .map(|file| format!("{} was not written.", file.display()))
            .chain(self.fate_of_selection())
            .collect()
    }

    fn fate_of_selection(&self) -> Option<String> {
        let left = |it: &&Exploration| it.needs_keeping() && self.exit != Some(Exit::Discard);
        let exploration = self.exploration().filter(left)?;
        let work = exploration.work_is();
        Some(match exploration.views.status(View::Keep) {
            Status::Done => {
                format!("{work} kept, and will be offered when you next open this graph.")
            }
            Status::Failed(cause) => format!("Your work could not be kept: {cause}"),
            Status::Unasked | Status::Running(_) | Status::Stopped => {
                "The latest change to the selection may not have been kept.".into()
            }
        })
    }
}
