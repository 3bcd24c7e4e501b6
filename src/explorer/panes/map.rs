//! The map: its cells, the cursor on them, and the legend.

use ratatui::layout::Rect;
use ratatui::style::{Color, Style};

use super::surface::Surface;
use crate::explorer::jobs::{Drawing, Painting, Placing};
use crate::explorer::layout::Pane;
use crate::explorer::state::{State, Status};
use crate::report::map::{Emphasis, MapCell};
use crate::report::text::width;

/// The most cells for the arcs of the cursor's node. Drawing these and clearing the last node's
/// keeps a move within 2 KB.
const CURSOR_CELLS: usize = 40;

/// Returns the caption.
pub(super) fn draw(surface: &mut Surface, area: Rect, state: &State) -> String {
    let views = &state.views;
    let trouble =
        [views.status::<Placing>(), views.status::<Painting>(), views.status::<Drawing>()]
            .into_iter()
            .find(|status| matches!(status, Status::Stopped | Status::Failed(_)));
    let Some(drawn) = state.map.drawn.as_ref().filter(|_| trouble.is_none()) else {
        surface.absence(area, trouble.unwrap_or(&Status::Unasked), "Laying out…");
        return String::new();
    };

    for (row, cells) in drawn.sheet.rows().chain(drawn.legend.iter().map(Vec::as_slice)).enumerate()
    {
        for (column, cell) in cells.iter().enumerate() {
            put(surface, area, (column, row), cell);
        }
    }
    let mut remarks = vec![format!("by {}", drawn.drawing.painted.0.subject)];
    if let Some(node) = state.target_id().and_then(|id| drawn.graph().index_of(&id)) {
        // While a list scrolls beside the map, the two together must stay within the bytes of a move.
        let most_cells = if state.focus == Pane::Heatmap { CURSOR_CELLS } else { 0 };
        for (place, cell) in drawn.sheet.cursor(drawn.scene(), node, most_cells) {
            put(surface, area, place, &cell);
        }
        if drawn.scene().plane.at(node).is_none() {
            remarks.push("this node has no place".into());
        }
    }
    let zoom = drawn.drawing.viewport.zoom();
    if zoom > 1.0 {
        remarks.push(format!("zoom {zoom}×"));
    }
    remarks.join(" · ")
}

/// Draws a cell if all of it is inside `area`. The cells may be from before the window shrank.
fn put(surface: &mut Surface, area: Rect, (column, row): (usize, usize), cell: &MapCell) {
    let fits = column + width(&cell.glyph) <= area.width.into() && row < area.height.into();
    if cell.glyph.is_empty() || !fits {
        return;
    }
    let style = Style::new().fg(cell.colour.map_or(Color::Reset, Color::Indexed));
    let style = match cell.emphasis {
        Emphasis::Plain => style,
        Emphasis::Dim => style.dim(),
        Emphasis::Bold => style.bold(),
        Emphasis::Reversed => style.reversed(),
    };
    let target = &mut surface.buffer[(area.x + column as u16, area.y + row as u16)];
    target.reset();
    target.set_symbol(&cell.glyph).set_style(style);
}
