//! The first pane: the tabs of its lists, and the one that shows.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::surface::{Surface, flow, prose};
use super::table::TableView;
use crate::api::Route;
use crate::explorer::jobs::{Matches, Paragraph, Sorting, Table};
use crate::explorer::layout::{Pane, split_top};
use crate::explorer::lists::Listing;
use crate::explorer::state::{ListState, Rows, State, Status};
use crate::explorer::theme::Theme;
use crate::report;
use crate::report::number::{count, counted, percent};
use crate::report::text::{fit, width};

/// The lines that a table keeps, heading included, however long its introduction is.
const LEAST_TABLE_HEIGHT: u16 = 4;
/// From this many lines for the table on, an empty line parts it from its introduction.
const AIRY_TABLE_HEIGHT: u16 = 12;

/// A pane shows one route for every so many of its lines, so that most are left for the rows.
const LINES_FOR_A_ROUTE: u16 = 4;
/// The columns that are left to each end of a route which does not fit.
const SHORT_END_WIDTH: usize = 10;

pub(super) fn draw_tabs(surface: &mut Surface, area: Rect, state: &State) {
    let listings = state.listings();
    let mut chosen = listings.iter().position(|&it| it == state.listing).unwrap_or(0);
    let mut tabs = surface.tabs(listings.iter().map(|listing| listing.list().title), chosen);
    // Where they do not all fit, the first ones go until the chosen one shows.
    while chosen > 0 && flow(tabs[..=chosen].to_vec(), area.width).len() > 1 {
        tabs.remove(0);
        chosen -= 1;
    }
    // An arrow stands for the last ones that do not fit.
    let mut kept = tabs.len();
    while kept > chosen + 1 && flow(tabs.clone(), area.width).len() > 1 {
        kept -= 1;
        tabs.truncate(kept);
        tabs.push(Line::styled("→", state.theme.muted()));
    }
    surface.lines(split_top(area, 1).0, flow(tabs, u16::MAX));
}

/// Draws the list below the tabs. Returns the caption.
pub(super) fn draw(surface: &mut Surface, state: &State) -> String {
    let (area, list) = (state.areas().listing(), state.list());
    let Some(rows) = &list.rows else {
        let list = state.listing.list();
        match state.views.status::<Sorting>() {
            status @ (Status::Running(_) | Status::Stopped | Status::Failed(_)) => {
                surface.absence(area, status, "Sorting…")
            }
            Status::Unasked | Status::Done => {
                let status = state.views.status_of((list.view)());
                surface.absence(area, status, &format!("{}…", list.doing));
            }
        }
        return String::new();
    };
    let (introduction, table_area) = lay_out(&*rows.table.0, area, state.theme);
    surface.lines(Rect { height: area.height - table_area.height, ..area }, introduction);
    let below_top = &rows.order.items[list.top.min(rows.order.items.len())..];
    let view = TableView {
        columns: rows.table.0.columns(),
        rows: &below_top[..below_top.len().min(usize::from(table_area.height) - 1)],
        // The filter may hide the shared cursor's node, and then no other row is pointed at.
        cursor: match state.exploration() {
            Some(exploration) if state.listing == Listing::NODES => Some(exploration.cursor),
            Some(_) | None => Some(rows.cursor),
        },
        has_focus: state.focus == Pane::Ranking,
        sort: Some(&rows.sort),
        matches: list.matches(),
    };
    let hidden_columns = view.draw(surface, table_area, state.exploration());
    // Where the Selection pane is out of sight, the picks take half of the border.
    let has_picks = state.exploration().is_some_and(|it| it.picks.selection.is_some());
    let shares_border = has_picks && !state.areas().shows(Pane::Selection);
    let room = if shares_border { area.width / 2 - 2 } else { area.width };
    caption(list, rows, hidden_columns, room.into())
}

/// How many of the list's rows are on the screen at once.
pub(crate) fn height(state: &State) -> usize {
    let area = state.areas().listing();
    let rows = state.list().rows.as_ref();
    usize::from(rows.map_or(area, |rows| lay_out(&*rows.table.0, area, state.theme).1).height) - 1
}

/// The lines of the table's introduction, and the area that they leave.
fn lay_out(table: &dyn Table, area: Rect, theme: Theme) -> (Vec<Line<'static>>, Rect) {
    let wrapped = |paragraph| match paragraph {
        Paragraph::Plain(text) => prose(&text, area.width.into(), Style::new()),
        Paragraph::Aside(text) => prose(&text, area.width.into(), theme.muted()),
        Paragraph::Warning(text) => prose(&text, area.width.into(), theme.warning()),
        Paragraph::Routes(routes) => {
            let room = usize::from(area.height / LINES_FOR_A_ROUTE).max(1);
            routes.iter().take(room).map(|route| route_line(route, area.width, theme)).collect()
        }
    };
    let lines: Vec<_> = table.introduction().into_iter().flat_map(wrapped).collect();
    let height = (lines.len() as u16).min(area.height.saturating_sub(LEAST_TABLE_HEIGHT));
    let gap = u16::from(height > 0 && area.height >= height + AIRY_TABLE_HEIGHT);
    (lines, split_top(area, height + gap).1)
}

/// A route's share of the trips, and as many of its stops as fit.
fn route_line(route: &Route, columns: u16, theme: Theme) -> Line<'static> {
    let share = format!("{:>7} ", route.share.map_or("likely".into(), percent));
    let style = report::Style { unicode: true, ..report::Style::default() };
    let room = usize::from(columns).saturating_sub(width(&share));
    let mut route = route.clone();
    // The user has named the ends, so they give way before the stops between them do.
    if width(&route.in_words(usize::MAX, style)) > room
        && let [first, _, .., last] = &mut route.labels[..]
    {
        for end in [first, last] {
            *end = fit(end, SHORT_END_WIDTH, "…").into_owned();
        }
    }
    let stops = route.in_words(room, style);
    Line::from(vec![Span::styled(share, theme.accent()), stops.into()])
}

/// The cursor's place, after as much else as fits in `room`.
fn caption(list: &ListState, rows: &Rows, hidden_columns: usize, room: usize) -> String {
    let place = format!("{} of {}", count(rows.place() + 1), count(rows.order.items.len()));
    match list.search.as_ref().zip(list.matches()) {
        Some((_, Matches { elsewhere: Some(name), .. })) => {
            return format!("{} is outside the component", fit(name, 20, "…"));
        }
        Some((search, matches)) => {
            return format!("/{}: {} found · {place}", search.text, count(matches.count));
        }
        None => {}
    }
    let hidden =
        (hidden_columns > 0).then(|| format!("] for {}", counted(hidden_columns, "more column")));
    let mut caption = place;
    let filtered_out = rows.table.0.order().items.len() - rows.order.items.len();
    let filtered_out =
        (filtered_out > 0).then(|| format!("the filter hides {}", count(filtered_out)));
    for part in filtered_out.into_iter().chain(hidden).chain(rows.table.0.caption()) {
        let longer = format!("{part} · {caption}");
        if width(&longer) <= room {
            caption = longer;
        }
    }
    caption
}
