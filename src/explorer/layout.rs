//! Where things are on the screen. Both the update and the drawing ask, so that they agree.

use ratatui::layout::{Constraint, Layout, Margin, Rect, Size};

/// Below this, a message takes the place of the panes.
pub(super) const SMALLEST: Size = Size::new(40, 10);
/// From this size on, all four panes show at once.
const ROOMY: Size = Size::new(120, 32);
/// From this height on, the status has a line of its own and need not cover the keys.
const TALL: u16 = 16;

/// From this height on, a narrow screen gives the keys two lines.
const TALLER: u16 = 20;
/// From this width on, the keys that matter fit on one line.
const WIDE: u16 = 150;

/// One of the panes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pane {
    Ranking,
    Heatmap,
    Summary,
    Selection,
}

/// The parts of the screen.
pub(super) struct Areas {
    pub(super) header: Rect,
    pub(super) body: Rect,
    pub(super) status: Rect,
    /// The same as `status` on a short screen.
    pub(super) keys: Rect,
    /// The pane that fills the body, if only one shows.
    pub(super) alone: Option<Pane>,
}

impl Pane {
    pub(super) const ALL: &[Self] = &[Self::Ranking, Self::Heatmap, Self::Summary, Self::Selection];

    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Ranking => "Ranking",
            Self::Heatmap => "Heatmap",
            Self::Summary => "Summary",
            Self::Selection => "Selection",
        }
    }
}

/// Whether there is room for all four panes.
pub(super) fn is_roomy(size: Size) -> bool {
    size.width >= ROOMY.width && size.height >= ROOMY.height
}

impl Areas {
    /// A screen that is too small is laid out as the smallest, so that no area is ever empty.
    pub(super) fn new(size: Size, focus: Pane, maximised: bool) -> Self {
        let (width, height) = (size.width.max(SMALLEST.width), size.height.max(SMALLEST.height));
        let line = |y| Rect::new(0, y, width, 1);
        let keys = if height >= TALLER && width < WIDE { 2 } else { 1 };
        let status = height - keys - u16::from(height >= TALL);
        Self {
            header: line(0),
            body: Rect::new(0, 1, width, status - 1),
            status: line(status),
            keys: Rect::new(0, height - keys, width, keys),
            alone: (maximised || !is_roomy(size)).then_some(focus),
        }
    }

    pub(super) fn shows(&self, pane: Pane) -> bool {
        self.alone.is_none_or(|alone| alone == pane)
    }

    /// The pane with its border: where it is, or where it would be if it had the focus.
    pub(super) fn frame(&self, pane: Pane) -> Rect {
        if self.alone.is_some() {
            return self.body;
        }
        grid_cell(self.body, Pane::ALL.len(), pane as usize)
    }

    pub(super) fn inside(&self, pane: Pane) -> Rect {
        inside(self.frame(pane))
    }

    /// What the first pane has left below the names of its lists.
    pub(super) fn listing(&self) -> Rect {
        split_top(self.inside(Pane::Ranking), 1).1
    }

    /// A box in the middle of the body, as near to this size as fits.
    pub(super) fn dialog(&self, width: u16, height: u16) -> Rect {
        self.body.centered(Constraint::Length(width), Constraint::Length(height))
    }
}

/// The place of pane number `index` among `count`, which stand two in a row. If the last is alone
/// in its row, it takes the whole width.
fn grid_cell(body: Rect, count: usize, index: usize) -> Rect {
    let equal = |parts: usize| vec![Constraint::Fill(1); parts];
    let row = Layout::vertical(equal(count.div_ceil(2))).split(body)[index / 2];
    let in_row = (count - index / 2 * 2).min(2);
    Layout::horizontal(equal(in_row)).split(row)[index % 2]
}

/// What a border and a column of padding on each side leave of `frame`.
pub(super) fn inside(frame: Rect) -> Rect {
    frame.inner(Margin::new(2, 1))
}

/// The first `rows` rows of `area`, and the rest.
pub(super) fn split_top(area: Rect, rows: u16) -> (Rect, Rect) {
    let rows = rows.min(area.height);
    (Rect { height: rows, ..area }, Rect { y: area.y + rows, height: area.height - rows, ..area })
}

/// The first `columns` columns of `area`, and what is left after a further `gap`.
pub(super) fn split_left(area: Rect, columns: u16, gap: u16) -> (Rect, Rect) {
    let (width, used) = (columns.min(area.width), (columns + gap).min(area.width));
    (Rect { width, ..area }, Rect { x: area.x + used, width: area.width - used, ..area })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_number_of_panes_fill_the_body_without_overlap() {
        let body = Rect::new(0, 1, 121, 29);
        for count in 1..=6 {
            let frames: Vec<_> = (0..count).map(|index| grid_cell(body, count, index)).collect();
            for position in body.positions() {
                assert_eq!(frames.iter().filter(|frame| frame.contains(position)).count(), 1);
            }
        }
    }
}
