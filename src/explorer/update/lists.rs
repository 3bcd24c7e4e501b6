//! Moving in, sorting and searching whichever list the first pane shows.

use std::sync::Arc;

use super::common::cycle;
use crate::explorer::action::{ListAction, Motion};
use crate::explorer::jobs::{Search, Sequence, SharedTable, Sort, Sorting};
use crate::explorer::layout::Pane;
use crate::explorer::lists::{Listing, nodes};
use crate::explorer::panes;
use crate::explorer::state::{Purpose, Rows, SearchState, State, Status};
use crate::report::number::count;

const NO_MATCH: &str = "No id, label or column matches";

pub(super) fn show(state: &mut State, listing: Listing) {
    state.listing = listing;
    state.focus_on(Pane::Ranking);
}

pub(super) fn perform(state: &mut State, action: ListAction) {
    // The other panes point at a node, so from there a search is among the nodes.
    if state.focus != Pane::Ranking
        && matches!(action, ListAction::Search | ListAction::NextMatch(_))
    {
        state.listing = Listing::NODES;
        settle(state);
    }
    match action {
        ListAction::Show(number) => {
            state.leave_inspector();
            show(state, Listing(number));
        }
        _ if state.list().rows.is_none() => state.refuse("This list has no rows"),
        ListAction::Search => start_search(state),
        ListAction::NextMatch(sign) => next_match(state, sign),
        ListAction::CycleSort(sign) => sort_by_next_column(state, sign),
        ListAction::ReverseSort => {
            let sort = Sort { reversed: !state.list().sort.reversed, ..state.list().sort.clone() };
            sort_by(state, sort);
        }
    }
}

/// Moves up and down in the list, or sideways to another.
pub(super) fn go(state: &mut State, motion: Motion) {
    if let Motion::Column(sign) = motion {
        return show(state, cycle(&Vec::from_iter(Listing::all()), state.listing, sign));
    }
    let Some(rows) = &state.list().rows else { return };
    let mut place = motion.apply(rows.place(), rows.order.items.len(), panes::list_height(state));
    if motion == Motion::End(1)
        && let Some(landmark) = rows.table.0.landmark().map(|row| rows.order.place[row])
        && landmark > rows.place()
    {
        place = landmark;
    }
    move_to(state, rows.order.items[place]);
}

/// Highlights this row. In the list of nodes, that moves the cursor which all panes share.
fn move_to(state: &mut State, row: usize) {
    if let Some(rows) = &mut state.list_mut().rows {
        rows.cursor = row;
    }
    if state.listing == Listing::NODES
        && let Some(exploration) = state.exploration_mut()
    {
        exploration.cursor = row;
    }
}

/// Lists the nodes by community, starting from `first`.
pub(super) fn list_community(state: &mut State, first: usize) {
    show(state, Listing::NODES);
    sort_by(state, Sort { column: Some(nodes::COMMUNITY.into()), reversed: false });
    move_to(state, first);
    state.list_mut().leads_with_cursor = true;
}

fn sort_by_next_column(state: &mut State, sign: isize) {
    let Some(rows) = &state.list().rows else { return };
    let mut columns = rows.table.0.columns();
    columns.retain(|column| column.key.is_some());
    let now = columns.iter().position(|column| state.list().sort.is_by(column)).unwrap_or(0);
    let sort = Sort::by(&columns[cycle(&Vec::from_iter(0..columns.len()), now, sign)]);
    drop(columns);
    sort_by(state, sort);
}

fn sort_by(state: &mut State, sort: Sort) {
    state.reveal(Pane::Ranking);
    state.leave_inspector();
    state.list_mut().sort = sort;
}

fn start_search(state: &mut State) {
    show_matches(state);
    let list = state.list_mut();
    let Some(rows) = &list.rows else { return };
    let (origin, origin_top) = (rows.cursor, list.top);
    list.search = Some(SearchState { text: String::new(), matches: None, origin, origin_top });
    state.prompt(Purpose::Search, String::new());
}

/// Follows the search's prompt. With no text, the cursor goes back to where it was.
pub(super) fn search_for(state: &mut State, text: &str) {
    let Some(search) = state.list_mut().search.as_mut().filter(|it| it.text != text) else {
        return;
    };
    search.text = text.into();
    search.matches = None;
    if text.is_empty() {
        let origin = search.origin;
        move_to(state, origin);
    }
}

/// Says so if the search is known to have found nothing, or a node that is left out.
pub(super) fn end_search(state: &mut State) {
    let Some(matches) = state.list().matches() else { return };
    if let Some(name) = &matches.elsewhere {
        let others = if matches.count > 0 { "; n finds similar names" } else { "" };
        state.refuse(format!(
            "{name} is outside the analysed component. S (settings) can analyse every node{others}"
        ));
    } else if matches.count == 0 {
        state.refuse(NO_MATCH);
    }
}

/// Brings up a pane that can show any match: the list, unless the heatmap has the focus.
fn show_matches(state: &mut State) {
    if state.focus != Pane::Heatmap {
        state.focus = Pane::Ranking;
    }
    state.leave_inspector();
}

fn next_match(state: &mut State, sign: isize) {
    let (Some(rows), Some(matches)) = (&state.list().rows, state.list().matches()) else {
        return state.refuse("There is no search to go on with: / starts one");
    };
    let order = &rows.order;
    let (above, below) = order.items.split_at(rows.place() + usize::from(sign > 0));
    let mut found = below.iter().chain(above).filter(|&&row| matches.by_row[row]);
    let Some(&row) = (if sign > 0 { found.next() } else { found.next_back() }) else {
        return state.refuse(NO_MATCH);
    };
    let turn = order.items[..=order.place[row]].iter().filter(|&&it| matches.by_row[it]).count();
    state.say(format!("Match {} of {}", count(turn), count(matches.count)));
    move_to(state, row);
    show_matches(state);
}

/// Takes up the answers that have come for the list that shows, and scrolls it to its cursor.
pub(super) fn settle(state: &mut State) {
    if let Some(node) = state.exploration().map(|exploration| exploration.cursor)
        && let Some(rows) = &mut state.lists[Listing::NODES.0].rows
    {
        rows.cursor = node;
    }
    take_up_rows(state);
    take_up_matches(state);
    scroll(state);
}

/// The latest table of the list that shows.
fn table(state: &State) -> Option<SharedTable> {
    let list = state.listing.list();
    Some(SharedTable((list.table)(Arc::clone(state.views.any_answer((list.view)())?))))
}

/// The sort that the list's rows have yet to be put in.
pub(super) fn wanted_sorting(state: &State) -> Option<Sorting> {
    let (table, list) = (table(state)?, state.list());
    let is_done = list.rows.as_ref().is_some_and(|it| it.table == table && it.sort == list.sort);
    (!is_done).then(|| Sorting { table, sort: list.sort.clone() })
}

/// The search that the list has yet to get an answer to.
pub(super) fn wanted_search(state: &State) -> Option<Search> {
    let search = state.list().search.as_ref().filter(|it| it.matches.is_none())?;
    let table = state.list().rows.as_ref()?.table.clone();
    (!search.text.is_empty()).then(|| Search { table, text: search.text.clone() })
}

fn take_up_rows(state: &mut State) {
    if wanted_sorting(state).is_some_and(|sorting| state.views.has_asked(&sorting)) {
        give_up_a_failed_sort(state);
    }
    let Some(sorting) = wanted_sorting(state) else { return };
    let order = if sorting.sort == Sort::default() {
        Some(sorting.table.0.order())
    } else {
        state.views.answer_to(&sorting)
    };
    let Some(order) = order.map(Arc::clone) else { return };
    let cursor = cursor_in(state, &sorting.sort, &order);
    state.list_mut().rows = Some(Rows { table: sorting.table, sort: sorting.sort, order, cursor });
    move_to(state, cursor);
}

/// If the sort has been stopped or has failed, the rows stay in the order that they have.
fn give_up_a_failed_sort(state: &mut State) {
    match state.views.status::<Sorting>().clone() {
        Status::Unasked | Status::Running(_) | Status::Done => return,
        Status::Failed(cause) => state.refuse(cause),
        Status::Stopped => {}
    }
    let list = state.list_mut();
    list.sort = list.rows.as_ref().map_or_else(Sort::default, |rows| rows.sort.clone());
}

/// The row that is highlighted once the list is in a new `order`, which is by `sort`.
fn cursor_in(state: &State, sort: &Sort, order: &Sequence) -> usize {
    let list = state.list();
    match (&list.rows, state.exploration()) {
        // A cursor that was never moved off the top is not dragged to the middle by a sort.
        (Some(rows), _) if rows.sort != *sort && rows.place() == 0 && !list.leads_with_cursor => {
            order.items[0]
        }
        (Some(rows), _) => rows.cursor,
        (None, Some(exploration)) if state.listing == Listing::NODES => exploration.cursor,
        (None, _) => order.items[list.last_place.min(order.items.len() - 1)],
    }
}

fn take_up_matches(state: &mut State) {
    let answer = wanted_search(state).and_then(|search| state.views.answer_to(&search).cloned());
    let list = state.list_mut();
    let (Some(matches), Some(search)) = (answer, &mut list.search) else { return };
    // If the whole text matches nothing, what its start matched was not the row that was wanted.
    let row = matches.best.unwrap_or(search.origin);
    list.top = search.origin_top;
    search.matches = Some(matches);
    move_to(state, row);
    if state.dialog.is_none() {
        end_search(state);
    }
}

/// Scrolls a row at a time, or after a jump puts the cursor in the middle.
fn scroll(state: &mut State) {
    let page = panes::list_height(state);
    let list = state.list_mut();
    let Some(rows) = &list.rows else { return };
    let place = rows.place();
    if rows.sort == list.sort && std::mem::take(&mut list.leads_with_cursor) {
        list.top = place;
    }
    let near = list.top.clamp((place + 1).saturating_sub(page), place);
    let top = if near.abs_diff(list.top) > page { place.saturating_sub(page / 2) } else { near };
    list.top = top.min(rows.order.items.len().saturating_sub(page));
}
