//! The prompt for some nodes: those of the filter, or those at one end of the routes.

use super::common::cycle;
use super::routes;
use crate::explorer::jobs::{Completing, Edit, Operation, Role};
use crate::explorer::state::{Dialog, Prompt, Purpose, State};

/// Opens the prompt on the filter that holds. Typing replaces that, and an empty text takes it away.
pub(super) fn open(state: &mut State) {
    let condition = state.exploration().and_then(|it| it.picks.condition()).unwrap_or_default();
    state.prompt(
        Purpose::Nodes { role: Role::Filter, typed: String::new(), chosen: None },
        condition.to_owned(),
    );
}

/// Puts the next or the previous offer into the prompt.
pub(super) fn choose_another(state: &State, prompt: &mut Prompt, sign: isize) {
    let Purpose::Nodes { typed, chosen, .. } = &mut prompt.purpose else { return };
    let Some(completion) = state.views.answer::<Completing>() else { return };
    let choices: Vec<_> =
        [None].into_iter().chain((0..completion.offers.len()).map(Some)).collect();
    *chosen = cycle(&choices, *chosen, sign);
    prompt.input = chosen.map_or(&*typed, |offer| &completion.offers[offer].0).clone().into();
    prompt.untouched = false;
    prompt.problem = None;
}

/// Sets the filter or a mark to the prompt's text. If that cannot be done yet, the prompt stays.
pub(super) fn accept(state: &mut State, mut prompt: Prompt) {
    let mut text = prompt.input.value().trim().to_owned();
    let Purpose::Nodes { role, typed, chosen } = &mut prompt.purpose else { return };
    let role = *role;
    if text.ends_with(['=', '<', '>']) && chosen.is_some() {
        // A column has been chosen, and its values are offered next.
        (*typed, *chosen) = (text, None);
        state.dialog = Some(Dialog::Prompt(prompt));
        return;
    }
    if let Some(completion) = state.views.answer::<Completing>().filter(|_| typed.trim() == text) {
        if let Some(name) = &completion.likeliest {
            text.clone_from(name);
        } else if let Err(problem) = &completion.outcome {
            prompt.problem = Some(problem.clone());
            state.dialog = Some(Dialog::Prompt(prompt));
            return;
        }
    }
    let nodes = Some(text).filter(|text| !text.is_empty());
    if role != Role::Filter {
        routes::mark(state, role, nodes);
    } else if state.exploration().is_some_and(|it| it.picks.condition() != nodes.as_deref()) {
        state.submit(Operation::Edit(Edit::Filter(nodes)));
    }
}
