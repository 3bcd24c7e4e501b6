//! The small steps that every part of the update takes.

use crate::explorer::jobs::{BackgroundJob, Operation, Target, Ticket};
use crate::explorer::layout::Pane;
use crate::explorer::state::{Dialog, Effect, Prompt, Purpose, State, Tone};

impl State {
    pub(super) fn new_ticket(&mut self) -> Ticket {
        self.last_ticket += 1;
        self.last_ticket
    }

    pub(super) fn submit(&mut self, operation: Operation) {
        let ticket = self.new_ticket();
        self.operations.push_back((ticket, operation.clone()));
        self.effects.push(Effect::Submit(ticket, BackgroundJob::Operation(operation)));
    }

    pub(super) fn say(&mut self, text: impl Into<String>) {
        self.message = Some((Tone::Done, text.into()));
    }

    pub(super) fn refuse(&mut self, text: impl Into<String>) {
        self.message = Some((Tone::Refused, text.into()));
    }

    /// Asks for a line of text, starting from `suggestion`.
    pub(super) fn prompt(&mut self, purpose: Purpose, suggestion: String) {
        self.dialog = Some(Dialog::Prompt(Prompt::new(purpose, suggestion)));
    }

    /// Gives `pane` the focus, and lets whatever was stopped or failed be asked for again.
    pub(super) fn focus_on(&mut self, pane: Pane) {
        if std::mem::replace(&mut self.focus, pane) != pane
            && let Some(exploration) = self.exploration_mut()
        {
            exploration.in_selection.row = None;
        }
        self.views.retry();
    }

    /// Closes the inspector, so that the list of nodes shows.
    pub(super) fn leave_inspector(&mut self) {
        if let Some(exploration) = self.exploration_mut() {
            exploration.trail.clear();
        }
    }

    /// The node that a key acts on. If the highlighted row is no analysed node, this says why not.
    pub(super) fn target_node(&mut self) -> Option<usize> {
        if let Some(Target::Node(node)) = self.target() {
            return Some(node);
        }
        self.refuse_row();
        None
    }

    /// Says why a key that is for a node cannot act on the highlighted row.
    pub(super) fn refuse_row(&mut self) {
        match self.target() {
            Some(Target::Arc(..)) => {
                self.refuse(
                    "This row is a link, not a node. w cuts it, and Enter inspects its source",
                );
            }
            Some(Target::LeftOutArc(..)) => {
                self.refuse("This row is a link, not a node. w cuts or strengthens it")
            }
            Some(Target::Community(_)) => {
                self.refuse("This row is a community, not a node. Enter lists its nodes");
            }
            Some(Target::LeftOut(id)) => self.refuse(format!(
                "{id} is outside the analysed component. S (settings) can analyse every node"
            )),
            Some(Target::Node(_)) | None => self.refuse("No row is highlighted"),
        }
    }

    /// Brings `pane` on to the screen, if it is not there.
    pub(super) fn reveal(&mut self, pane: Pane) {
        if !self.areas().shows(pane) {
            self.focus = pane;
        }
    }
}

/// The item `sign` places on from `current`, going round.
pub(super) fn cycle<T: Copy + PartialEq>(items: &[T], current: T, sign: isize) -> T {
    let at = items.iter().position(|&item| item == current).unwrap_or(0);
    items[(at as isize + sign).rem_euclid(items.len() as isize) as usize]
}
