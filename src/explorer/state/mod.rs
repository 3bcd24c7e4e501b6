//! Everything that the explorer knows. Only `update` changes it.

mod dialog;
mod effect;
mod exploration;
mod heatmap;
mod list;
mod map;
mod views;

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;

use crossterm::event::KeyEvent;
use ratatui::layout::Size;

pub(super) use dialog::{
    Dialog, HelpPage, Notice, Prompt, Proposal, Purpose, Question, Setting, SettingsForm,
};
pub(super) use effect::Effect;
pub(super) use exploration::{Exploration, ListCursor};
pub(super) use heatmap::{EarlierView, Geometry, Zoom};
pub(super) use list::{ListState, Rows, SearchState};
pub(super) use views::{Status, Views};

use self::map::MapState;
use super::jobs::{
    Activity, Choices, ColourBy, Completing, Edit, Exists, Keep, Load, Needs, Opened, Operation,
    Save, Target, Ticket,
};
use super::keys::Context;
use super::layout::{Areas, Pane};
use super::lists::Listing;
use super::theme::Theme;
use crate::report::saved::RouteMarks;

/// The explorer at one moment.
pub(super) struct State {
    pub(super) load: Load,
    pub(super) theme: Theme,
    pub(super) size: Size,
    pub(super) focus: Pane,
    pub(super) maximised: bool,
    /// Known from the time that the file is read, even if its analysis is refused.
    pub(super) opened: Option<Arc<Opened>>,
    pub(super) readiness: Readiness,
    pub(super) views: Views,
    /// The list that the first pane shows.
    pub(super) listing: Listing,
    /// The list that the inspector was opened from, and goes back to.
    pub(super) inspected_from: Listing,
    /// One for each list, in the order of their tabs.
    pub(super) lists: Vec<ListState>,
    pub(super) map: MapState,
    /// A file that waits for word on whether it exists.
    pub(super) saving: Option<Save>,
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
    /// Why the input could not be read. It is reported once the terminal has been given back.
    pub(super) fatal: Option<color_eyre::Report>,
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
            views: Views::default(),
            listing: Listing::NODES,
            inspected_from: Listing::NODES,
            lists: Listing::all().map(|_| ListState::default()).collect(),
            map: MapState::default(),
            saving: None,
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
            fatal: None,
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
            (None, Pane::Ranking) if self.listing != Listing::NODES => Context::Table,
            (None, Pane::Ranking) if inspecting => Context::Inspector,
            (None, Pane::Ranking) => Context::Ranking,
            (None, Pane::Heatmap) if self.map.is_chosen => Context::Map,
            (None, Pane::Heatmap) => Context::Heatmap,
            (None, Pane::Summary) => Context::Summary,
            (None, Pane::Selection) => Context::Selection,
        }
    }

    /// The state of the list that the first pane shows.
    pub(super) fn list(&self) -> &ListState {
        &self.lists[self.listing.0]
    }

    pub(super) fn list_mut(&mut self) -> &mut ListState {
        &mut self.lists[self.listing.0]
    }

    pub(super) fn choices(&self) -> Choices {
        Choices {
            grouping: self.exploration().and_then(|exploration| exploration.grouping),
            marks: self.marks().cloned().unwrap_or_default(),
            picks: self.exploration().map_or(Vec::new(), |exploration| exploration.picks.members()),
        }
    }

    pub(super) fn marks(&self) -> Option<&RouteMarks> {
        self.exploration().map(|exploration| &exploration.picks.marks)
    }

    /// The lists that have a tab now, in order.
    pub(super) fn listings(&self) -> Vec<Listing> {
        Listing::all().filter(|listing| self.has(listing.list().needs)).collect()
    }

    fn has(&self, needs: Needs) -> bool {
        match needs {
            Needs::Nothing => true,
            Needs::Edits => self.opened.as_ref().is_some_and(|it| !it.edits.is_empty()),
            Needs::Marks => self.marks().and_then(RouteMarks::ends).is_some(),
            Needs::Picks => self.exploration().is_some_and(|it| it.picks.selection.is_some()),
        }
    }

    pub(super) fn shows_map(&self) -> bool {
        self.map.is_chosen && self.areas().shows(Pane::Heatmap)
    }

    /// What the map's colours can stand for now. The first is the work in hand.
    pub(super) fn map_colours(&self) -> Vec<ColourBy> {
        let Some((exploration, opened)) = self.exploration().zip(self.opened.as_ref()) else {
            return vec![ColourBy::Community];
        };
        let mut choices = vec![
            (ColourBy::Change, self.has(Needs::Edits)),
            (ColourBy::Picks, self.has(Needs::Picks)),
            (ColourBy::Layer, opened.network.strong_components().cyclic().is_empty()),
            (ColourBy::Community, true),
            (ColourBy::Rank, true),
        ];
        // The routes lead while their list shows, or while there are no picks.
        let routes_lead = self.listing.is_of_routes() || !self.has(Needs::Picks);
        choices.insert(if routes_lead { 0 } else { 2 }, (ColourBy::Trips, self.has(Needs::Marks)));
        choices.extend(exploration.grouping.map(|column| (ColourBy::Column(column), true)));
        choices.into_iter().filter_map(|(by, is_possible)| is_possible.then_some(by)).collect()
    }

    pub(super) fn map_colour(&self) -> ColourBy {
        let choices = self.map_colours();
        self.map.colours.filter(|chosen| choices.contains(chosen)).unwrap_or(choices[0])
    }

    /// The id of the node that a key acts on, or of the source of the link that it acts on.
    pub(super) fn target_id(&self) -> Option<String> {
        let graph = self.opened.as_ref()?.network.graph();
        match self.target()? {
            Target::Node(node) | Target::Arc(node, _) => Some(graph.id(node).into()),
            Target::LeftOut(id) | Target::LeftOutArc(id, _) => Some(id),
            Target::Community(_) => None,
        }
    }

    /// The weight of the input's arc between the nodes with these ids, if it has that arc.
    pub(super) fn weight_of(&self, source: &str, target: &str) -> Option<f64> {
        let whole = self.opened.as_ref()?.network.whole();
        whole.weight(whole.index_of(source)?, whole.index_of(target)?)
    }

    /// Whether there is work that is to start once the user pauses.
    pub(super) fn awaits_rest(&self) -> bool {
        self.exploration().is_some_and(|it| !it.has_rested && it.picks.selection.is_some())
    }

    /// The question that a prompt for some nodes needs answered, while one is open.
    pub(super) fn completing(&self) -> Option<Completing> {
        let Some(Dialog::Prompt(Prompt { purpose: Purpose::Nodes { role, typed, .. }, .. })) =
            &self.dialog
        else {
            return None;
        };
        let exploration = self.exploration()?;
        let node =
            if let Some(Target::Node(node)) = self.target() { node } else { exploration.cursor };
        let filter = exploration.picks.condition().map(String::from);
        Some(Completing { role: *role, text: typed.clone(), node, filter })
    }

    /// What a key acts on: the highlighted row of the pane that has the focus, or in a pane with
    /// no rows the shared cursor's node.
    pub(super) fn target(&self) -> Option<Target> {
        if self.focus == Pane::Ranking && self.listing != Listing::NODES {
            return self.list().rows.as_ref().map(Rows::target);
        }
        let exploration = self.exploration()?;
        if self.focus == Pane::Selection
            && let Some((_, node)) = exploration.selection_highlight(&self.views)
        {
            return Some(Target::Node(node));
        }
        Some(Target::Node(exploration.cursor))
    }

    /// Whether any job has yet to finish.
    pub(super) fn is_busy(&self) -> bool {
        !self.operations.is_empty() || self.views.any_running()
    }

    pub(super) fn is_opening(&self) -> bool {
        matches!(self.readiness, Readiness::Opening)
    }

    /// Whether the graph that the panes show, its filter or its marks may be about to give way to another.
    pub(super) fn is_changing(&self) -> bool {
        let can_undo_change_rows = self.exploration().is_some_and(|it| it.can_undo_change_rows);
        self.is_opening()
            || self.awaits(|it| matches!(it, Operation::Change(_) | Operation::Restore(_)))
            || self.awaits(|it| matches!(it, Operation::Edit(edit) if edit.is_of_lists()))
            || (can_undo_change_rows
                && self.awaits(|it| matches!(it, Operation::Edit(Edit::Undo | Edit::Redo))))
    }

    /// Whether an operation that may change the selection has yet to finish.
    pub(super) fn is_editing(&self) -> bool {
        self.awaits(Operation::is_edit)
    }

    /// Whether something that the user wants to take away is not out yet.
    pub(super) fn is_saving(&self) -> bool {
        self.awaits(Operation::is_output) || self.views.is_running::<Exists>()
    }

    pub(super) fn is_writing(&self) -> bool {
        self.is_saving() || self.views.is_running::<Keep>()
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
        Some(match self.views.status::<Keep>() {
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
