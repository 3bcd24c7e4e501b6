//! Moving in, sorting and searching whichever list the first pane shows.

use std::sync::Arc;

use super::common::cycle;
use crate::api::Filter;
use crate::explorer::action::{ListAction, Motion};
use crate::explorer::jobs::{Needs, Search, Sequence, Shared, SharedTable, Sort, Sorting};
use crate::explorer::keys::Context;
use crate::explorer::layout::Pane;
use crate::explorer::lists::{Listing, nodes};
use crate::explorer::panes;
use crate::explorer::state::{Effect, Exploration, Purpose, Rows, SearchState, State, Status};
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
        ListAction::Show(number) if !state.listings().contains(&Listing(number)) => {
            state.refuse(match Listing(number).list().needs {
                Needs::Edits => "Nothing has been changed yet. w closes a node or cuts a link",
                Needs::Marks => "There are no routes yet. F asks where from and where to",
                Needs::Picks | Needs::Nothing => {
                    "There are no picks yet. Space adds the best next node"
                }
            });
        }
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
        return show(state, cycle(&state.listings(), state.listing, sign));
    }
    let Some(rows) = &state.list().rows else { return };
    let mut place = motion.apply(rows.place(), rows.order.items.len(), panes::list_height(state));
    if motion == Motion::End(1)
        && let Some(landmark) = rows.table.0.landmark().and_then(|row| rows.order.place_of(row))
        && landmark > rows.place()
    {
        place = landmark;
    }
    move_to(state, rows.order.items[place]);
}

/// Highlights this row. In the list of nodes, that moves the cursor which all panes share.
fn move_to(state: &mut State, row: usize) {
    if let Some(rows) = state.list_mut().rows.as_mut().filter(|it| it.order.place_of(row).is_some())
    {
        rows.cursor = row;
    }
    if state.listing == Listing::NODES
        && let Some(exploration) = state.exploration_mut()
    {
        exploration.cursor = row;
        state.map.was_panned = false;
    }
}

/// Lists the nodes by community, starting from the best of this one that the filter lets show.
pub(super) fn list_community(state: &mut State, community: usize) {
    let Some(Exploration { analysed, picks, .. }) = state.exploration() else { return };
    let shows = |&&node: &&usize| {
        analysed.community_of(node) == Some(community) && picks.filter_admits(node)
    };
    let Some(&first) = analysed.by_rank.items.iter().find(shows) else { return };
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
    } else if matches.count == 0 && matches.hidden > 0 {
        state.refuse("The filter hides every match; f changes it");
    } else if matches.count == 0 {
        state.refuse(NO_MATCH);
    }
}

/// Brings up a pane that can show any match: the list, unless the heatmap or the map has the focus.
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

/// Drops the rows that were about the earlier picks.
pub(super) fn forget_those_of_picks(state: &mut State) {
    for listing in
        Listing::all().filter(|it| matches!(it.list().needs, Needs::Picks | Needs::Edits))
    {
        state.effects.extend(state.views.forget((listing.list().view)()).map(Effect::Cancel));
        state.lists[listing.0].forget_rows();
    }
}

/// Takes up the answers that have come for the list that shows, and scrolls it to its cursor.
pub(super) fn settle(state: &mut State) {
    if !state.listings().contains(&state.listing) {
        state.listing = Listing::NODES;
    }
    follow_shared_cursor(state);
    take_up_rows(state);
    take_up_matches(state);
    scroll(state);
}

/// Keeps the list of nodes on the shared cursor. If the filter hides that node, the list keeps its
/// own row, and the shared cursor comes to it once the list has the keys.
fn follow_shared_cursor(state: &mut State) {
    let Some(node) = state.exploration().map(|exploration| exploration.cursor) else { return };
    let has_keys = state.context() == Context::Ranking && wanted_sorting(state).is_none();
    let Some(rows) = &mut state.lists[Listing::NODES.0].rows else { return };
    if rows.order.place_of(node).is_some() {
        rows.cursor = node;
    } else if has_keys {
        let row = rows.cursor;
        move_to(state, row);
    }
}

fn filter(state: &State) -> Option<Arc<Filter>> {
    state.exploration()?.picks.filter.clone()
}

/// The latest table of the list that shows.
fn table(state: &State) -> Option<SharedTable> {
    let list = state.listing.list();
    Some(Shared((list.table)(Arc::clone(state.views.any_answer((list.view)())?))))
}

/// The sort and the filter that the list's rows have yet to be put under.
pub(super) fn wanted_sorting(state: &State) -> Option<Sorting> {
    let (table, filter, list) = (table(state)?, filter(state), state.list());
    let is_done =
        |rows: &Rows| rows.table == table && rows.sort == list.sort && rows.filter == filter;
    (!list.rows.as_ref().is_some_and(is_done)).then(|| Sorting {
        table,
        sort: list.sort.clone(),
        filter,
    })
}

/// The search that the list has yet to get an answer to.
pub(super) fn wanted_search(state: &State) -> Option<Search> {
    let search = state.list().search.as_ref().filter(|it| it.matches.is_none())?;
    let Rows { table, filter, .. } = state.list().rows.as_ref()?;
    let text = search.text.clone();
    (!text.is_empty()).then(|| Search { table: table.clone(), filter: filter.clone(), text })
}

fn take_up_rows(state: &mut State) {
    let Some(sorting) = wanted_sorting(state) else { return };
    let first_order = sorting.table.0.order();
    let order = if sorting.sort == Sort::default()
        && sorting.filter.is_none()
        && !first_order.items.is_empty()
    {
        Arc::clone(first_order)
    } else if let Some(order) = state.views.answer_to(&sorting) {
        Arc::clone(order)
    } else {
        return give_up_if_failed(state, &sorting);
    };
    let cursor = cursor_in(state, &sorting.sort, &order);
    let Sorting { table, sort, filter } = sorting;
    let list = state.list_mut();
    // Its matches are among the rows of the last filter.
    list.search.take_if(|_| list.rows.as_ref().is_some_and(|rows| rows.filter != filter));
    list.rows = Some(Rows { table, sort, filter, order, cursor });
    if state.context() == Context::Ranking {
        move_to(state, cursor);
    }
}

/// If a sort has been stopped or has failed, the rows stay in the order that they have. Rows from
/// under another filter cannot stay, and then the pane says why it has none.
fn give_up_if_failed(state: &mut State, sorting: &Sorting) {
    let status = state.views.status::<Sorting>().clone();
    if !state.views.has_asked(sorting) || !matches!(status, Status::Stopped | Status::Failed(_)) {
        return;
    }
    let list = state.list_mut();
    match list.rows.as_ref().filter(|rows| rows.filter == sorting.filter) {
        Some(rows) => {
            list.sort = rows.sort.clone();
            if let Status::Failed(cause) = status {
                state.refuse(cause);
            }
        }
        None => list.forget_rows(),
    }
}

/// The row that is highlighted once the list is in a new `order`, which is by `sort`.
fn cursor_in(state: &State, sort: &Sort, order: &Sequence) -> usize {
    let list = state.list();
    let row = match (&list.rows, state.exploration()) {
        // A cursor that was never moved off the top is not dragged to the middle by a sort.
        (Some(rows), _) if rows.sort != *sort && rows.place() == 0 && !list.leads_with_cursor => {
            order.items[0]
        }
        (_, Some(exploration)) if state.listing == Listing::NODES => exploration.cursor,
        (Some(rows), _) => rows.cursor,
        (None, _) => order.items[list.last_place.min(order.items.len() - 1)],
    };
    if order.place_of(row).is_some() { row } else { order.items[0] }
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
    // Neighbours on the map are far apart in the list, and a new page for each move is too many bytes.
    let holds_still = state.focus == Pane::Heatmap && state.map.is_chosen;
    let list = state.list_mut();
    let Some(rows) = &list.rows else { return };
    let place = rows.place();
    if rows.sort == list.sort && std::mem::take(&mut list.leads_with_cursor) {
        list.top = place;
    }
    let near = list.top.clamp((place + 1).saturating_sub(page), place);
    let top = if near.abs_diff(list.top) > page { place.saturating_sub(page / 2) } else { near };
    let top = if holds_still { list.top } else { top };
    list.top = top.min(rows.order.items.len().saturating_sub(page));
}
