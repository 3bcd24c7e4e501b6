//! The short lists of nodes that share a pane: those of the inspector and of the selection.

use std::ops::Range;

use ratatui::layout::Rect;

use super::surface::Surface;
use super::table::TableView;
use crate::explorer::jobs::{Cell, Column, Kind};
use crate::explorer::state::{Exploration, ListCursor};
use crate::report::text::width;

/// The columns of the screen that a node's title may take after its id.
const TITLE_WIDTH: u16 = 26;

/// A titled list of nodes, with some figures for each.
pub(super) struct ShortList<'a> {
    title: String,
    nodes: &'a [usize],
    figures: Vec<Column<'a>>,
    /// Whether its rows are numbered, and the newest show first.
    is_log: bool,
}

impl<'a> ShortList<'a> {
    pub(super) fn new(title: impl Into<String>, nodes: &'a [usize]) -> Self {
        Self { title: title.into(), nodes, figures: Vec::new(), is_log: false }
    }

    pub(super) fn numbered(self) -> Self {
        Self { is_log: true, ..self }
    }

    /// Adds a column of figures. In a narrow pane, the last ones are the first to go.
    pub(super) fn column(mut self, heading: &str, cell: impl Fn(usize) -> Cell + 'a) -> Self {
        let importance = self.figures.len();
        self.figures.push(Column::new(heading, Kind::Number, 0, cell).importance(importance));
        self
    }

    pub(super) fn figures(self, heading: &str, text: impl Fn(usize) -> String + 'a) -> Self {
        self.column(heading, move |row| Cell::Plain(text(row)))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    /// Draws this as list number `index` of a pane whose cursor, if it has the focus, is `cursor`.
    pub(super) fn draw(
        self,
        surface: &mut Surface,
        area: Rect,
        exploration: &Exploration,
        index: usize,
        cursor: Option<ListCursor>,
    ) {
        let (analysed, nodes) = (&exploration.analysed, self.nodes);
        let cursor = cursor.filter(|cursor| cursor.list == index);
        let row = cursor.and_then(|cursor| cursor.row);
        let in_view = row.unwrap_or(if self.is_log { nodes.len().saturating_sub(1) } else { 0 });

        let mut columns = Vec::new();
        if self.is_log {
            let number = |row: usize| Cell::Plain((row + 1).to_string());
            columns.push(Column::new("", Kind::Number, 1, number).importance(0));
        }
        let rows = Vec::from_iter(visible(in_view, nodes.len(), area.height.saturating_sub(1)));
        let longest = rows.iter().map(|&row| width(&analysed.name(nodes[row]))).max().unwrap_or(0);
        let name_width = analysed.name_width.max(longest.min(TITLE_WIDTH.into()) as u16);
        let width = name_width + analysed.title_column.map_or(0, |_| TITLE_WIDTH);
        let name = |row: usize| Cell::NodeWithTitle(nodes[row]);
        columns.push(Column::new(self.title, Kind::Text, width, name).importance(0));
        columns.extend(self.figures);
        let has_focus = cursor.is_some();
        TableView { columns, rows: &rows, cursor: row, has_focus, sort: None, matches: None }.draw(
            surface,
            area,
            Some(exploration),
        );
    }
}

/// The rows that show in `height` lines, among `length`, such that `keep` is one of them.
pub(super) fn visible(keep: usize, length: usize, height: u16) -> Range<usize> {
    let height = usize::from(height);
    let top = keep.saturating_sub(height / 2).min(length.saturating_sub(height));
    top..length.min(top + height)
}
