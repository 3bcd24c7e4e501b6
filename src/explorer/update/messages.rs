//! What the workers' messages do to the state.

use std::sync::Arc;

use super::{lists, routes, stopping};
use crate::explorer::jobs::{Failure, Keep, Message, News, Operation, Ticket, View};

use crate::explorer::lists::Listing;
use crate::explorer::state::{
    Dialog, Effect, Exit, Exploration, Notice, Readiness, State, Status, Tone,
};
use crate::report::Form;

pub(super) fn receive(state: &mut State, ticket: Ticket, message: Message) {
    match (message, state.views.waiting_for(ticket)) {
        (Message::News(news), _) => note(state, ticket, news),
        (Message::Answer(answer), Some(view)) => state.views.store(view, answer),
        // No view waits for this answer any more.
        (Message::Answer(_), None) => {}
        (Message::Finished(outcome), Some(view)) => conclude_view(state, view, outcome),
        (Message::Finished(outcome), None) => conclude_operation(state, ticket, outcome),
    }
}

/// Whether another graph has been asked for since this operation was.
fn is_superseded(state: &State, ticket: Ticket) -> bool {
    let opens =
        |operation: &Operation| matches!(operation, Operation::Load(_) | Operation::Open(_));
    state.operations.iter().any(|(later, operation)| *later > ticket && opens(operation))
}

fn note(state: &mut State, ticket: Ticket, news: News) {
    let superseded = is_superseded(state, ticket);

    match (news, state.exploration_mut()) {
        (News::Clipboard(text), _) => {
            state.effects.push(Effect::Copy(text));
            state.say("Sent the selection, as JSON, to the terminal's clipboard");
        }
        (News::Done(text), _) => state.say(text),

        // The rest would be about a graph that the user has left.
        _ if superseded => {}
        (News::Warning(text), _) => state.notice = Some(Notice::Warning(text)),
        (News::Opened(opened), _) => {
            // An export has settled what it is about.
            let is_first = state.opened.is_none() && state.load.selection.is_none();
            let is_chosen = state.load.options.component.is_some();
            if is_first && !is_chosen && (opened.leaves_out_much || opened.needs_teleport()) {
                state.notice = Some(Notice::WholeGraph);
                if opened.is_chain && state.held.is_empty() {
                    lists::show(state, Listing::ENDS);
                }
            }
            stopping::forget_views(state);
            state.opened = Some(opened);
        }
        (News::Reanalysed(opened, analysed, picks), Some(exploration)) => {
            let earlier = Arc::clone(&exploration.picks);
            let carried = exploration.carried_to(analysed, picks);
            stopping::forget_views(state);
            state.opened = Some(opened);
            state.readiness = Readiness::Ready(Box::new(carried));
            routes::follow_marks(state, &earlier.marks);
            // Its rows were those of the other graph.
            state.dialog.take_if(|it| matches!(it, Dialog::Components { .. }));
        }
        (News::Analysed(analysed, picks), _) => {
            state.readiness = Readiness::Ready(Box::new(Exploration::new(analysed, picks)));
        }
        (News::Offer(offer), Some(exploration)) => {
            exploration.offer = Some(*offer);
            state.notice = Some(Notice::Offer);
        }
        (News::Restored(file), Some(exploration)) => exploration.settled_offer = Some(file),
        (News::Picks(picks), Some(exploration)) => {
            exploration.can_undo_change_rows |= picks.filter.is_some() || !picks.marks.is_empty();
            let earlier = std::mem::replace(&mut exploration.picks, picks);
            exploration.has_rested = false;
            if exploration.picks.members() != earlier.members() {
                lists::forget_those_of_picks(state);
            }
            routes::follow_marks(state, &earlier.marks);
        }
        (News::Exported(picks, form), Some(exploration)) => {
            if form == Form::Json {
                exploration.reopenable = Some(Arc::clone(&picks));
            }
            exploration.exported = Some(picks);
        }
        (
            News::Reanalysed(..)
            | News::Offer(_)
            | News::Restored(_)
            | News::Picks(_)
            | News::Exported(..),
            None,
        ) => {}
    }
}

fn conclude_view(state: &mut State, view: View, outcome: Result<(), Failure>) {
    let status = match outcome {
        Ok(()) => Status::Done,
        Err(Failure::Cancelled) => Status::Stopped,
        Err(failure) => Status::Failed(sentence(&failure.to_string())),
    };
    if view == View::of::<Keep>() {
        note_keeping(state, &status);
    }
    state.views.conclude(view, status);
}

/// Opens a notice when work first fails to be kept. After that the header says it.
fn note_keeping(state: &mut State, status: &Status) {
    let was_kept = state.keep_failure.is_none();
    state.keep_failure =
        if let Status::Failed(cause) = status { Some(cause.clone()) } else { None };
    if was_kept && state.unkept_work().is_some() {
        state.notice.get_or_insert(Notice::Unkept);
    }
}

fn conclude_operation(state: &mut State, ticket: Ticket, outcome: Result<(), Failure>) {
    let Some(at) = state.operations.iter().position(|(it, _)| *it == ticket) else { return };
    let superseded = is_superseded(state, ticket);
    let (Some((_, operation)), Err(failure)) = (state.operations.remove(at), outcome) else {
        return;
    };
    state.activity = None;
    if let Operation::Change(_) = operation {
        // They were stopped for an analysis that has not come.
        state.views.retry();
    }
    if state.exit.is_some() {
        state.unwritten.extend(operation.file().map(Into::into));
    }
    match failure {
        Failure::Fatal(report) => {
            state.fatal = Some(report);
            stopping::leave(state, Exit::Quit);
        }
        // Nobody asked for this, and the first pick will meet the same obstacle and report it.
        _ if matches!(operation, Operation::Prepare) => {}
        Failure::Cancelled if superseded => {}
        Failure::Cancelled if state.exploration().is_none() && !operation.is_output() => {
            state.readiness = Readiness::stopped()
        }
        Failure::Cancelled => match (operation.file(), &state.message) {
            (Some(file), _) => {
                state.refuse(format!("Stopped, so {} was not written", file.display()))
            }
            // What else was dropped matters more.
            (None, Some((Tone::Refused, _))) => {}
            (None, Some((Tone::Done, _)) | None) => state.say("Stopped"),
        },
        _ if state.exploration().is_none() && !superseded && !operation.is_output() => {
            state.readiness = Readiness::Stopped(sentence(&failure.to_string()));
            if let Operation::Change(_) = operation {
                // One of them may have asked for this change, and would ask again.
                state.held.clear();
            }
        }
        Failure::Refused(cause) if !operation.is_output() => state.refuse(sentence(&cause)),
        Failure::Refused(_) | Failure::Failed(_) | Failure::Memory(_) | Failure::Write(_) => {
            // They were typed in the belief that this would work; a `q` would hide that it did not.
            state.held.clear();
            state.notice = Some(Notice::Failure(sentence(&failure.to_string())));
        }
    }
}

/// An error's text with a capital and a full stop.
fn sentence(cause: &str) -> String {
    let mut letters = cause.trim_end_matches('.').chars();
    let first = letters.next().map(|letter| letter.to_ascii_uppercase());
    first.into_iter().chain(letters).chain(['.']).collect()
}
