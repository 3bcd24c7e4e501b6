//! Draws the state, and only reads it. One file for each pane or other part of the screen.

mod chart;
mod chrome;
mod consequences;
mod dialogs;

mod footer;
mod heatmap;
mod help;

mod inspector;
mod list;

mod map;
mod readout;
mod selection;
mod settings;
mod short_list;

mod summary;
mod surface;
mod table;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

pub(super) use help::overflow as help_overflow;
pub(super) use list::height as list_height;
pub(super) use summary::overflow as summary_overflow;
use surface::Surface;

use super::layout::{self, Areas, Pane, SMALLEST};
use super::lists::Listing;
use super::state::{Readiness, State};
use crate::report::text::width;

/// The whole frame.
pub(super) fn draw(state: &State) -> Buffer {
    let screen = Rect::from(state.size);
    let mut surface = Surface { buffer: Buffer::empty(screen), theme: state.theme };
    if screen.width < SMALLEST.width || screen.height < SMALLEST.height {
        let advice = format!("Too small: ohmscope needs {}×{}.", SMALLEST.width, SMALLEST.height);
        surface.paragraph(screen, &advice, Style::new());
    } else {
        let areas = state.areas();
        chrome::header(&mut surface, areas.header, state);
        for pane in Pane::ALL.iter().copied().filter(|&pane| areas.shows(pane)) {
            draw_pane(&mut surface, &areas, pane, state);
        }
        footer::draw(&mut surface, &areas, state);
        dialogs::draw(&mut surface, &areas, state);
    }
    state.theme.finish(&mut surface.buffer);
    surface.buffer
}

fn draw_pane(surface: &mut Surface, areas: &Areas, pane: Pane, state: &State) {
    let (frame, focused) = (areas.frame(pane), state.focus == pane);
    let area = layout::inside(frame);
    let border = if focused { state.theme.accent() } else { state.theme.muted() };
    surface.border(frame, border, titles(state, pane, areas.alone.is_some(), frame.width));
    let caption = match (pane, state.exploration()) {
        (Pane::Summary, _) if state.opened.is_some() => summary::draw(surface, area, state),
        (Pane::Ranking, _) if state.opened.is_some() => {
            draw_listing(surface, areas, state, focused)
        }
        (Pane::Heatmap, Some(_)) if state.map.is_chosen => map::draw(surface, area, state),
        (Pane::Heatmap, Some(exploration)) => {
            heatmap::draw(surface, area, exploration, &state.views)
        }
        (Pane::Selection, Some(exploration)) => {
            selection::draw(surface, area, exploration, &state.views, focused)
        }
        (Pane::Summary | Pane::Ranking, _) | (Pane::Heatmap | Pane::Selection, None) => {
            draw_wait(surface, area, state, areas.alone.is_some() || pane == Pane::Ranking);
            String::new()
        }
    };
    // Where the Selection pane is out of sight, the picks stay in sight on the border.
    let picks = state.exploration().filter(|_| !areas.shows(Pane::Selection));
    let room = usize::from(frame.width)
        .saturating_sub(width(&caption) + 5)
        .max(usize::from(frame.width) / 2 - 2);
    let picks = picks.and_then(|it| selection::in_one_line(it, state.theme, room));
    if picks.as_ref().map_or(0, Line::width) + width(&caption) + 4 <= frame.width.into()
        || picks.is_none()
    {
        surface.caption(frame, &caption, border);
    }
    surface.footnote(frame, picks.unwrap_or_default());
}

/// The first pane: the inspector, or else the tabs of the lists and one of them. Returns the caption.
fn draw_listing(surface: &mut Surface, areas: &Areas, state: &State, focused: bool) -> String {
    let area = areas.inside(Pane::Ranking);
    if let Some(exploration) = state.exploration()
        && let Some(node) = exploration.inspected().filter(|_| state.listing == Listing::NODES)
    {
        return inspector::draw(surface, area, exploration, &state.views, node, focused);
    }
    list::draw_tabs(surface, area, state);
    if state.exploration().is_none() && state.listing.list().needs_analysis {
        draw_wait(surface, layout::split_top(area, 2).1, state, true);
        return String::new();
    }
    list::draw(surface, state)
}

/// The pane's own title, or the tabs of all four when it shows alone.
fn titles(state: &State, pane: Pane, alone: bool, width: u16) -> Line<'static> {
    let title = |it: Pane| {
        let number = it as usize + 1;
        let named = it == pane || width >= 56;
        let name = if it == Pane::Heatmap && state.map.is_chosen { "Map" } else { it.title() };
        let text = if named { format!(" {number} {name} ") } else { format!(" {number} ") };
        let style =
            if it == state.focus { state.theme.cursor().bold() } else { state.theme.plain() };
        Span::styled(text, style)
    };
    Pane::ALL.iter().copied().filter(|&it| alone || it == pane).map(title).collect()
}

/// What stands in a pane until the graph is analysed. One pane says it in full.
fn draw_wait(surface: &mut Surface, area: Rect, state: &State, in_full: bool) {
    let theme = state.theme;
    match &state.readiness {
        Readiness::Stopped(cause) if in_full => {
            let others = state
                .opened
                .as_ref()
                .is_some_and(|it| it.network.strong_components().cyclic().len() > 1);
            let ways = if others { "the Summary (3) opens another component, " } else { "" };
            let used = surface.paragraph(area, cause, theme.warning());
            let advice = if state.opened.as_ref().is_some_and(|it| it.needs_teleport()) {
                theme.keys("Enter analyses every node, with a walk that sometimes jumps. ← shows where walks end.")
            } else {
                format!("Enter tries again, {ways}and q quits.")
            };
            surface.paragraph(layout::split_top(area, used + 1).1, &advice, Style::new());
        }
        Readiness::Stopped(_) => surface.centred(area, "Not analysed", theme.muted()),
        Readiness::Opening | Readiness::Ready(_) => {
            let doing =
                if state.opened.is_none() { "Reading the graph…" } else { "Analysing…" };
            surface.centred(area, doing, theme.muted());
        }
    }
}
