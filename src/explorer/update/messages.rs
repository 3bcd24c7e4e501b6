//! What the workers' messages do to the state.

use std::sync::Arc;

use super::{listing, output, ranking, stopping};
use crate::explorer::jobs::{Failure, Message, News, Operation, QueryAnswer, Ticket, View};
use crate::explorer::keys::Context;
use crate::explorer::layout::Listing;
use crate::explorer::state::{
    Dialog, Effect, Ends, Exit, Exploration, Notice, Readiness, State, Status, Tone,
};
use crate::report::Form;

pub(super) fn receive(state: &mut State, ticket: Ticket, message: Message) {
    let view = state.exploration().and_then(|exploration| exploration.views.waiting_for(ticket));
    match (message, view) {
        (Message::News(news), _) => note(state, ticket, news),
        (Message::Answer(answer), Some(view)) => show(state, view, answer),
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
        (News::Taken(save), _) => output::ask_to_overwrite(state, save),
        (News::Ends(ends), _) => state.ends = Ends::Found(ends),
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
                    listing::show(state, Listing::Ends);
                }
            }
            state.opened = Some(*opened);
        }
        (News::Reanalysed(opened, analysed, picks), Some(exploration)) => {
            let carried = exploration.carried_to(analysed, picks);
            stopping::stop_views(state);
            (state.opened, state.ends) = (Some(*opened), Ends::Unasked);
            state.readiness = Readiness::Ready(Box::new(carried));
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
            exploration.picks = picks;
            exploration.in_selection.row = None;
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

fn show(state: &mut State, view: View, answer: QueryAnswer) {
    let typing = state.context() == Context::Prompt;
    let Some(exploration) = state.exploration_mut() else { return };
    match answer {
        QueryAnswer::Sequence(rows) if view == View::Sort => {
            let table = &mut exploration.table;
            // A cursor that was never moved off the top is not dragged to the middle.
            if table.rows.place[exploration.cursor] == 0 && !table.leads_with_cursor {
                exploration.cursor = rows.nodes[0];
            }
            (table.rows, table.sorted) = (Arc::new(rows), table.wanted);
        }
        QueryAnswer::Exists(exists) => output::save_or_ask(state, exists),
        QueryAnswer::Matches(ref matches) => {
            // What matched the start of the text is not the node that was wanted.
            exploration.cursor = matches.best.unwrap_or(exploration.search_origin);
            exploration.table.top = exploration.search_top;
            exploration.views.store(view, answer);
            if !typing {
                ranking::end_search(state);
            }
        }
        QueryAnswer::Sequence(_)
        | QueryAnswer::Inspection(_)
        | QueryAnswer::Picture(_)
        | QueryAnswer::Readout(_)
        | QueryAnswer::Baselines(_)
        | QueryAnswer::Consequences(_)
        | QueryAnswer::Communities(_)
        | QueryAnswer::Service(_)
        | QueryAnswer::Links(_)
        | QueryAnswer::Indices(_) => exploration.views.store(view, answer),
    }
}

fn conclude_view(state: &mut State, view: View, outcome: Result<(), Failure>) {
    let status = match outcome {
        Ok(()) => Status::Done,
        Err(Failure::Cancelled) => Status::Stopped,
        Err(Failure::Refused(cause) | Failure::Failed(cause) | Failure::Fatal(cause)) => {
            Status::Failed(sentence(&cause))
        }
    };
    if view == View::Keep {
        note_keeping(state, &status);
    }
    if let Some(exploration) = state.exploration_mut() {
        exploration.views.conclude(view, status);
    }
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
    if let (Operation::Change(_), Some(exploration)) = (&operation, state.exploration_mut()) {
        // They were stopped for an analysis that has not come.
        exploration.views.retry();
    }
    if state.exit.is_some() {
        state.unwritten.extend(operation.file().map(Into::into));
    }
    match failure {
        Failure::Fatal(cause) => stopping::leave(state, Exit::Failed(cause)),
        // Nobody asked for this, and the first pick will meet the same obstacle and report it.
        _ if matches!(operation, Operation::Prepare) => {}
        Failure::Cancelled if matches!(operation, Operation::FollowWalks) => {
            state.ends = Ends::Stopped("Stopped. 1 starts it again.".into());
        }
        Failure::Refused(cause) | Failure::Failed(cause)
            if matches!(operation, Operation::FollowWalks) =>
        {
            state.ends = Ends::Stopped(sentence(&cause));
        }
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
        Failure::Refused(cause) | Failure::Failed(cause)
            if state.exploration().is_none() && !superseded && !operation.is_output() =>
        {
            state.readiness = Readiness::Stopped(sentence(&cause));
        }
        Failure::Refused(cause) => state.refuse(sentence(&cause)),
        Failure::Failed(cause) => {
            // They were typed in the belief that this would work; a `q` would hide that it did not.
            state.held.clear();
            state.notice = Some(Notice::Failure(sentence(&cause)));
        }
    }
}

/// An error's text with a capital and a full stop.
fn sentence(cause: &str) -> String {
    let mut letters = cause.trim_end_matches('.').chars();
    let first = letters.next().map(|letter| letter.to_ascii_uppercase());
    first.into_iter().chain(letters).chain(['.']).collect()
}
