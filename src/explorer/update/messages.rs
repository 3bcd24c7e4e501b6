//! What the workers' messages do to the state.

use std::sync::Arc;

use super::{Effect, dialogs};
use crate::explorer::jobs::{Answer, Command, Failure, Message, Report, Ticket, View};
use crate::explorer::keys::Context;
use crate::explorer::state::{Dialog, Exit, Notice, Question, Scene, Stage, State, Status};

pub(super) fn receive(state: &mut State, ticket: Ticket, message: Message) {
    let view = state.scene().and_then(|scene| scene.views.waiting_for(ticket));
    match (message, view) {
        (Message::Report(report), _) if !is_superseded(state, ticket) => note(state, report),
        (Message::Answer(answer), Some(view)) => show(state, view, answer),
        (Message::Finished(outcome), Some(view)) => conclude_view(state, view, outcome),
        (Message::Finished(outcome), None) => conclude_command(state, ticket, outcome),
        // No view waits for this answer any more.
        _ => {}
    }
}

/// Whether another graph has been asked for since this command was.
fn is_superseded(state: &State, ticket: Ticket) -> bool {
    let opens = |command: &Command| matches!(command, Command::Load(_) | Command::Open(_));
    state.commands.iter().any(|(later, command)| *later > ticket && opens(command))
}

fn note(state: &mut State, report: Report) {
    match (report, state.scene_mut()) {
        (Report::Opened(opened), _) => state.opened = Some(opened),
        (Report::Studied(study, picks), _) => {
            state.stage = Stage::Ready(Box::new(Scene::new(study, picks)));
        }
        (Report::Offer(saved), Some(scene)) => {
            let size = scene.offer.insert(saved).members.len();
            state.notice = Some(Notice::Offer(size));
        }
        (Report::Picks(picks), Some(scene)) => {
            scene.picks = picks;
            scene.in_selection.row = None;
        }
        (Report::Exported(picks), Some(scene)) => scene.exported = Some(picks),
        (Report::Clipboard(text), _) => {
            state.effects.push(Effect::Copy(text));
            state.say("Sent the selection, as JSON, to the terminal's clipboard");
        }
        (Report::Done(text), _) => state.say(text),
        (Report::Warning(text), _) => state.notice = Some(Notice::Warning(text)),
        (Report::Offer(_) | Report::Picks(_) | Report::Exported(_), None) => {}
    }
}

fn show(state: &mut State, view: View, answer: Answer) {
    let typing = state.context() == Context::Prompt;
    let Some(scene) = state.scene_mut() else { return };
    match (view, answer) {
        (View::Sort, Answer::Sequence(rows)) => {
            // A cursor that was never moved off the top is not dragged to the middle.
            if scene.table.rows.place[scene.cursor] == 0 {
                scene.cursor = rows.nodes[0];
            }
            (scene.table.rows, scene.table.sorted) = (Arc::new(rows), scene.table.wanted);
        }
        (_, Answer::Exists(exists)) => match scene.saving.take() {
            Some(save) if exists => {
                state.dialog = Some(Dialog::Question(Question::Overwrite(save)))
            }
            Some(save) => dialogs::write(state, save),
            None => {}
        },
        (_, Answer::Matches(matches)) => {
            let best = matches.best;
            scene.cursor = best.unwrap_or(scene.cursor);
            scene.views.store(view, Answer::Matches(matches));
            if best.is_none() && !typing {
                dialogs::report_no_match(state);
            }
        }
        (_, answer) => scene.views.store(view, answer),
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
    if let Some(scene) = state.scene_mut() {
        scene.views.conclude(view, status);
    }
}

fn conclude_command(state: &mut State, ticket: Ticket, outcome: Result<(), Failure>) {
    let Some(at) = state.commands.iter().position(|(it, _)| *it == ticket) else { return };
    let superseded = is_superseded(state, ticket);
    let (Some((_, command)), Err(failure)) = (state.commands.remove(at), outcome) else { return };
    state.activity = None;
    match failure {
        Failure::Fatal(cause) => state.leave(Exit::Failed(cause)),
        // Nobody asked for this, and the first pick will meet the same obstacle and report it.
        _ if matches!(command, Command::Prepare) => {}
        Failure::Cancelled if superseded => {}
        Failure::Cancelled if state.scene().is_none() => state.stage = Stage::stopped(),
        Failure::Cancelled => state.say("Stopped"),
        Failure::Refused(cause) | Failure::Failed(cause)
            if state.scene().is_none() && !superseded =>
        {
            state.stage = Stage::Stopped(sentence(&cause));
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
