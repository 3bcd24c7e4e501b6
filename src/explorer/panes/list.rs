//! A table of nodes: the one shape behind the ranking, the inspector and the selection.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;

use super::surface::Surface;
use crate::explorer::state::{ListCursor, Scene};
use crate::report::text::width;

/// Names get this many columns before a number is given up for them.
const NARROWEST_NAME: u16 = 12;

/// The headings of a table, and the part of its rows that shows.
pub(super) struct List<'a> {
    pub(super) title: String,
    /// The width of the number before each name, if there is one.
    pub(super) counter: u16,
    /// Headings and widths. Those on the right go first when room is short.
    pub(super) columns: Vec<(String, u16)>,
    pub(super) rows: Vec<Row<'a>>,
    /// Whether the arrow keys move in this list.
    pub(super) active: bool,
}

/// One node and its figures.
pub(super) struct Row<'a> {
    pub(super) node: usize,
    pub(super) number: usize,
    pub(super) cells: Vec<Span<'a>>,
    pub(super) highlighted: bool,
}

/// One of several lists in a pane, before it is known which of its rows show.
pub(super) struct Section<'a> {
    pub(super) title: String,
    pub(super) columns: &'a [(&'a str, u16)],
    pub(super) length: usize,
    /// A row's node and figures.
    pub(super) row: Box<dyn Fn(usize) -> (usize, Vec<String>) + 'a>,
    /// Its rows are numbered, and the newest show first.
    pub(super) is_log: bool,
}

impl List<'_> {
    pub(super) fn draw(self, surface: &mut Surface, area: Rect, scene: &Scene) {
        let theme = surface.theme;
        let lead = if self.counter > 0 { 3 + self.counter } else { 2 };
        let mut columns = self.columns;
        let taken = |columns: &[(String, u16)]| columns.iter().map(|it| it.1 + 1).sum::<u16>();
        while columns.len() > 1 && lead + NARROWEST_NAME + taken(&columns) > area.width {
            columns.pop();
        }
        let mut x = area.right().saturating_sub(taken(&columns)).max(area.x);
        let names = Rect { x: area.x + lead, width: x.saturating_sub(area.x + lead), ..area };
        let heading = if self.active { theme.accent().bold() } else { Style::new().bold() };
        let title = Rect { x: area.x, width: x - area.x, ..area };
        surface.line(title, 0, Span::styled(self.title, heading));
        let mut places = Vec::new();
        for (heading, width) in columns {
            let place = Rect { x: x + 1, width, ..area }.intersection(area);
            let sorted = heading.contains(['▲', '▼']);
            let style = if sorted { theme.accent().bold() } else { theme.muted() };
            surface.right(place, 0, Span::styled(heading, style));
            places.push(place);
            x += width + 1;
        }
        for (y, row) in (1..area.height).zip(self.rows) {
            let (mark, style) = mark(surface, scene, row.node);
            let pointer = if row.node == scene.cursor { ">" } else { " " };
            let number = if self.counter > 0 {
                format!("{:>1$} ", row.number, self.counter.into())
            } else {
                String::new()
            };
            let lead = vec![
                Span::styled(pointer, theme.accent().bold()),
                number.into(),
                Span::styled(mark, style),
            ];
            surface.line(area, y, lead);
            let found = scene.views.matches().is_some_and(|it| it.by_node[row.node]);
            let style = if found { style.underlined().bold() } else { style };
            surface.line(names, y, Span::styled(scene.study.name(row.node), style));
            places.iter().zip(row.cells).for_each(|(&place, cell)| surface.right(place, y, cell));
            if row.highlighted {
                surface.buffer.set_style(Rect { y: area.y + y, height: 1, ..area }, theme.cursor());
            }
        }
    }
}

/// The sign and the colour of a member, a pin or an excluded node.
fn mark(surface: &Surface, scene: &Scene, node: usize) -> (&'static str, Style) {
    if scene.picks.pinned().contains(&node) {
        ("◆", surface.theme.member())
    } else if scene.picks.turn_of(node).is_some() {
        ("●", surface.theme.member())
    } else if scene.picks.excluded.contains(&node) {
        ("×", surface.theme.warning())
    } else {
        (" ", Style::new())
    }
}

impl Section<'_> {
    /// Draws this as list number `index` of a pane whose cursor, if it has the focus, is `cursor`.
    pub(super) fn draw(
        &self,
        surface: &mut Surface,
        area: Rect,
        scene: &Scene,
        index: usize,
        cursor: Option<ListCursor>,
    ) {
        let cursor = cursor.filter(|cursor| cursor.list == index);
        let at = cursor.and_then(|cursor| cursor.row);
        let keep = at.unwrap_or(if self.is_log { self.length.saturating_sub(1) } else { 0 });
        let row = |index| {
            let (node, cells) = (self.row)(index);
            let cells = cells.into_iter().map(Span::raw).collect();
            Row {
                node,
                number: index + 1,
                cells,
                highlighted: at == Some(index) && node == scene.cursor,
            }
        };
        let rows: Vec<_> =
            visible(keep, self.length, area.height.saturating_sub(1)).map(row).collect();
        let column = |(at, &(heading, least)): (usize, &(&str, u16))| {
            let widest = rows.iter().map(|row| row.cells[at].width()).max().unwrap_or(0);
            (heading.to_owned(), least.max(widest.max(width(heading)) as u16))
        };
        List {
            title: self.title.clone(),
            counter: if self.is_log { self.length.to_string().len() as u16 } else { 0 },
            columns: self.columns.iter().enumerate().map(column).collect(),
            rows,
            active: cursor.is_some(),
        }
        .draw(surface, area, scene);
    }
}

/// The rows that show in `height` lines, among `length`, such that `keep` is one of them.
pub(super) fn visible(keep: usize, length: usize, height: u16) -> Range<usize> {
    let height = usize::from(height);
    let top = keep.saturating_sub(height / 2).min(length.saturating_sub(height));
    top..length.min(top + height)
}
