//! Draws every table of the explorer: it chooses the columns that fit, and ratatui draws the rows.

use ratatui::layout::{Flex, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{HighlightSpacing, Row, StatefulWidget, Table, TableState};

use super::surface::{Surface, fitted};
use crate::explorer::jobs::{Cell, Column, Direction, Kind, Matches, Sort};
use crate::explorer::state::Exploration;
use crate::explorer::theme::Theme;
use crate::report::text::width;

/// Text keeps this many columns of the screen before a number is dropped to give it more.
const NARROWEST_TEXT: u16 = 11;
/// Text keeps this many even beside a number that cannot be dropped.
const LAST_TEXT: u16 = 5;
/// No filler is wider than this. A longer bar shows nothing more.
const WIDEST_FILLER: u16 = 100;

/// The part of a table that is on the screen.
pub(super) struct TableView<'a> {
    pub(super) columns: Vec<Column<'a>>,
    /// The rows that show, from the top.
    pub(super) rows: &'a [usize],
    /// The row that the cursor points at.
    pub(super) cursor: Option<usize>,
    /// Whether the keys go to this table, so that the cursor's row is highlighted.
    pub(super) has_focus: bool,
    /// The order that the rows are in, if the user can change it.
    pub(super) sort: Option<&'a Sort>,
    pub(super) matches: Option<&'a Matches>,
}

/// A column with its visible cells, and the widths that would suit it.
struct Candidate {
    heading: Line<'static>,
    cells: Vec<Cell>,
    kind: Kind,
    importance: usize,
    least: u16,
    most: u16,
}

impl TableView<'_> {
    /// Returns how many of the columns that can be sorted by did not fit.
    pub(super) fn draw(
        &self,
        surface: &mut Surface,
        area: Rect,
        exploration: Option<&Exploration>,
    ) -> usize {
        let theme = surface.theme;
        // The pointer takes the first column of the screen.
        let room = area.width.saturating_sub(1);
        let candidates: Vec<_> =
            self.columns.iter().map(|column| self.candidate(column, room, theme)).collect();
        let widths = share_out(&candidates, room);
        let shown =
            || candidates.iter().zip(&widths).filter_map(|(it, width)| Some((it, (*width)?)));

        let row = |(at, &row): (usize, &usize)| {
            let is_match = self.matches.is_some_and(|matches| matches.by_row[row]);
            Row::new(shown().map(|(column, width)| {
                let mut line = cell_line(&column.cells[at], column.kind, width, theme, exploration);
                if is_match && column.kind == Kind::Text && column.importance == 0 {
                    line.spans[1].style = line.spans[1].style.underlined().bold();
                }
                aligned(line, column.kind, width)
            }))
        };
        let headings =
            shown().map(|(column, width)| aligned(column.heading.clone(), column.kind, width));
        let table =
            Table::new(self.rows.iter().enumerate().map(row), shown().map(|(_, width)| width))
                .header(Row::new(headings))
                .flex(Flex::Start)
                .highlight_symbol(Span::styled(">", theme.accent().bold()))
                .highlight_spacing(HighlightSpacing::Always)
                .row_highlight_style(if self.has_focus { theme.cursor() } else { Style::new() });
        let cursor = self.rows.iter().position(|&row| Some(row) == self.cursor);
        table.render(area, &mut surface.buffer, &mut TableState::new().with_selected(cursor));

        let columns = self.columns.iter().zip(&widths);
        columns.filter(|(column, width)| column.key.is_some() && width.is_none()).count()
    }

    fn candidate(&self, column: &Column, room: u16, theme: Theme) -> Candidate {
        let cells: Vec<_> = self.rows.iter().map(|&row| (column.cell)(row)).collect();
        let is_of_nodes = matches!(
            cells.first(),
            Some(Cell::Node(_) | Cell::NodeWithTitle(_) | Cell::LeftOut(_))
        );
        let indent = usize::from(column.kind != Kind::Number) + usize::from(is_of_nodes);
        let sort = self.sort.filter(|sort| sort.is_by(column));
        let heading = match (sort.zip(column.key.as_ref()), self.sort) {
            (Some((sort, key)), _) => {
                let rises = (key.direction() == Direction::Rising) != sort.reversed;
                let text =
                    format!("{:indent$}{}{}", "", column.heading, if rises { "▲" } else { "▼" });
                Line::styled(text, theme.accent().bold())
            }
            // In a table that cannot be sorted, the heading of the names is the table's title.
            (None, None) if column.kind == Kind::Text => {
                let style = if self.has_focus { theme.accent() } else { Style::new() };
                Line::styled(column.heading.clone(), style.bold())
            }
            (None, _) => Line::styled(format!("{:indent$}{}", "", column.heading), theme.muted()),
        };
        // A column is as wide unsorted as sorted, so that sorting moves nothing.
        let arrow = self.sort.is_some() && column.key.is_some() && sort.is_none();
        let heading_width = (heading.width() + usize::from(arrow)) as u16;

        let (least, most) = match column.kind {
            Kind::Number => {
                let text_width =
                    |cell: &Cell| cell_line(cell, Kind::Number, 0, theme, None).width();
                let widest =
                    column.width.max(cells.iter().map(text_width).max().unwrap_or(0) as u16);
                let most = widest.max(heading_width);
                (widest.max(heading_width.min(room / 2)), most)
            }
            Kind::Text => {
                let most = (column.width + indent as u16).max(heading_width);
                (most.min(NARROWEST_TEXT.max(room / 3)), most)
            }
            Kind::Filler => (column.width + indent as u16, WIDEST_FILLER),
        };
        let importance = if sort.is_some() { 0 } else { column.importance };
        Candidate { heading, cells, kind: column.kind, importance, least, most }
    }
}

/// The width of each column, or `None` if it is left out. A gap of one parts each from the next.
fn share_out(columns: &[Candidate], room: u16) -> Vec<Option<u16>> {
    let mut by_importance = Vec::from_iter(0..columns.len());
    by_importance.sort_by_key(|&at| columns[at].importance);
    let mut widths = vec![None; columns.len()];
    let mut spare = room + 1;
    // The essential columns come first, with as little as their text can do with.
    for &at in by_importance.iter().filter(|&&at| columns[at].importance == 0) {
        let Candidate { kind, least, .. } = columns[at];
        let width = if kind == Kind::Text { least.min(LAST_TEXT) } else { least };
        if let Some(left) = spare.checked_sub(width + 1) {
            (widths[at], spare) = (Some(width), left);
        }
    }
    widen(&mut widths, &mut spare, |at| columns[at].least);
    for &at in by_importance.iter().filter(|&&at| columns[at].importance > 0) {
        if let Some(left) = spare.checked_sub(columns[at].least + 1) {
            (widths[at], spare) = (Some(columns[at].least), left);
        }
    }
    let full = |at: usize, gap: u16| match columns[at].kind {
        Kind::Number if at > 0 => columns[at].most + gap,
        Kind::Number | Kind::Text => columns[at].most,
        Kind::Filler => 0,
    };
    widen(&mut widths, &mut spare, |at| full(at, 0));
    widen(&mut widths, &mut spare, |at| full(at, 1));
    widen(&mut widths, &mut spare, |at| columns[at].most);
    widths
}

/// Hands out `spare` evenly among the columns that are narrower than `wanted`.
fn widen(widths: &mut [Option<u16>], spare: &mut u16, wanted: impl Fn(usize) -> u16) {
    loop {
        let before = *spare;
        for (at, width) in widths.iter_mut().enumerate() {
            if let Some(width) = width.as_mut().filter(|width| **width < wanted(at) && *spare > 0) {
                *width += 1;
                *spare -= 1;
            }
        }
        if *spare == before {
            return;
        }
    }
}

fn aligned(line: Line<'_>, kind: Kind, width: u16) -> Line<'static> {
    let line = fitted(line, width.into());
    if kind == Kind::Number { line.right_aligned() } else { line }
}

/// A cell as two or more spans, of which the first is its margin or mark and the second its text.
fn cell_line(
    cell: &Cell,
    kind: Kind,
    columns: u16,
    theme: Theme,
    exploration: Option<&Exploration>,
) -> Line<'static> {
    let text = match cell {
        Cell::Plain(text) => Span::raw(text.clone()),
        Cell::Warning(text) => Span::styled(text.clone(), theme.warning()),
        Cell::LeftOut(label) => return Line::from(vec![Span::raw("  "), Span::raw(label.clone())]),
        Cell::Community(number) => {
            Span::styled((number + 1).to_string(), theme.category(*number).bold())
        }
        Cell::Bar(length) => {
            let halves = (2.0 * length * f64::from(columns.saturating_sub(1))).ceil() as usize;
            Span::styled("━".repeat(halves / 2) + &"╸".repeat(halves % 2), theme.accent())
        }
        Cell::Node(node) | Cell::NodeWithTitle(node) => {
            let Some(exploration) = exploration else {
                return Line::from(vec![Span::default(); 2]);
            };
            let with_title = matches!(cell, Cell::NodeWithTitle(_));
            return node_line(*node, with_title.then_some(columns), theme, exploration);
        }
    };
    Line::from(vec![Span::raw(if kind == Kind::Number { "" } else { " " }), text])
}

/// A node's mark and name, followed by its title if that has room among `title_columns`.
fn node_line(
    node: usize,
    title_columns: Option<u16>,
    theme: Theme,
    exploration: &Exploration,
) -> Line<'static> {
    let (picks, name) = (&exploration.picks, exploration.analysed.name(node));
    let (mark, style) = if picks.pinned().contains(&node) {
        ("◆ ", theme.member())
    } else if picks.turn_of(node).is_some() {
        ("● ", theme.member())
    } else if picks.excluded.contains(&node) {
        ("× ", theme.warning())
    } else {
        ("  ", Style::new())
    };
    let has_room =
        title_columns.is_some_and(|it| width(&name) + usize::from(NARROWEST_TEXT) <= it.into());
    let mut line = Line::from(vec![Span::styled(mark, style), Span::styled(name, style)]);
    if has_room && let Some(title) = exploration.analysed.title(node) {
        line.push_span(Span::styled(format!(" {title}"), theme.muted()));
    }
    line
}
