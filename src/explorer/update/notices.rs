//! Keys while a notice shows. Any key takes the notice away, and a few answer it.

use crossterm::event::KeyEvent;

use super::{lists, output, selection, settings};
use crate::explorer::action::{Action, Motion, OutputAction, SelectionAction};
use crate::explorer::jobs::Operation;
use crate::explorer::keys::{self, Context};
use crate::explorer::lists::Listing;
use crate::explorer::state::{Notice, State};

/// Closes the notice that is on the screen, if one is. Returns whether `action` was its answer,
/// and so must do nothing more.
pub(super) fn answer(state: &mut State, key: KeyEvent, action: Option<Action>) -> bool {
    // Under a dialog it has not been seen, and behind waiting keys it is not what the key is for.
    let notice = state.notice.take_if(|_| state.dialog.is_none() && state.held.is_empty());
    let action = match notice {
        Some(Notice::Offer) => keys::action(key, Context::Offer).or(action),
        Some(_) | None => action,
    };
    let (Some(notice), Some(action)) = (notice, action) else { return false };
    match notice {
        Notice::Offer => answer_offer(state, action),
        Notice::WholeGraph => answer_whole_graph(state, action),
        Notice::Unkept if action == Action::Output(OutputAction::Export) => {
            output::export_selection(state);
            true
        }
        Notice::Unkept | Notice::Warning(_) | Notice::Failure(_) => {
            matches!(action, Action::Open | Action::Back)
        }
    }
}

/// Enter takes the first way on, which for a Markov chain is where it ends.
fn answer_whole_graph(state: &mut State, action: Action) -> bool {
    let is_chain = state.opened.as_ref().is_some_and(|opened| opened.is_chain);
    if action == Action::Move(Motion::Column(-1)) || (action == Action::Open && is_chain) {
        lists::show(state, Listing::ENDS);
    } else if action == Action::Open {
        settings::analyse_the_whole(state);
    } else {
        return action == Action::Back;
    }
    true
}

/// Any other key leaves the kept selection where it is, for `R` or for another day.
fn answer_offer(state: &mut State, action: Action) -> bool {
    let Some(exploration) = state.exploration_mut() else { return false };
    let Some(offer) = &exploration.offer else { return false };
    if action == Action::Open {
        selection::restore(state);
    } else if action == Action::Back {
        state.say("The work stays kept. R restores it, now or another time");
    } else if action == Action::Selection(SelectionAction::Discard) {
        exploration.settled_offer = Some(offer.file.clone());
        state.say("Discarded. Until you quit, R still restores it");
    } else if action == Action::CycleFocus(1) && offer.total > 1 {
        state.submit(Operation::OfferNext);
    } else {
        return false;
    }
    true
}
