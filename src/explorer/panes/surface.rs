//! The frame being drawn, and the few ways in which the panes put text on it.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Clear, Widget};

use crate::explorer::state::Status;
use crate::explorer::theme::Theme;
use crate::report::number::{Column, significant};
use crate::report::text::{fit, printable, width};

/// A frame, with the theme that it is drawn in. Nothing is ever drawn outside the area given.
pub(super) struct Surface {
    pub(super) buffer: Buffer,
    pub(super) theme: Theme,
}

impl Surface {
    /// Writes on a row of `area`, and marks the cut if the line is too long.
    pub(super) fn line<'a>(&mut self, area: Rect, row: u16, line: impl Into<Line<'a>>) {
        if row < area.height {
            let line = fitted(line.into(), area.width.into());
            self.buffer.set_line(area.x, area.y + row, &line, area.width);
        }
    }

    pub(super) fn right<'a>(&mut self, area: Rect, row: u16, line: impl Into<Line<'a>>) {
        let line = line.into();
        let line = fitted(line, area.width.into());
        let width = line.spans.iter().map(|span| width(&span.content)).sum::<usize>() as u16;
        self.line(Rect { x: area.right() - width, width, ..area }, row, line);
    }

    pub(super) fn lines<'a>(&mut self, area: Rect, lines: impl IntoIterator<Item = Line<'a>>) {
        (0..area.height).zip(lines).for_each(|(row, line)| self.line(area, row, line));
    }

    /// Returns the rows that the whole text takes.
    pub(super) fn paragraph(&mut self, area: Rect, text: &str, style: Style) -> u16 {
        let lines = wrap(text, area.width.into());
        self.lines(area, lines.iter().map(|line| Line::styled(line, style)));
        lines.len().min(area.height.into()) as u16
    }

    pub(super) fn centred(&mut self, area: Rect, text: &str, style: Style) {
        let lines = wrap(text, area.width.into());
        let top = usize::from(area.height).saturating_sub(lines.len()) / 2;
        for (row, line) in (top as u16..area.height).zip(lines) {
            let indent = " ".repeat(usize::from(area.width).saturating_sub(width(&line)) / 2);
            self.line(area, row, Span::styled(indent + &line, style));
        }
    }

    /// The `names` in a row, with the one at `chosen` marked.
    pub(super) fn tabs<'a>(
        &self,
        names: impl IntoIterator<Item = &'a str>,
        chosen: usize,
    ) -> Vec<Line<'static>> {
        let tab = |(at, name): (usize, &str)| {
            if at == chosen {
                Line::styled(format!("[{name}]"), self.theme.accent().bold())
            } else {
                Line::styled(name.to_owned(), self.theme.muted())
            }
        };
        names.into_iter().enumerate().map(tab).collect()
    }

    /// A key and what it does.
    pub(super) fn hint(&self, keys: &str, does: &str) -> Line<'static> {
        Line::from(vec![
            Span::styled(self.theme.keys(keys), self.theme.accent().bold()),
            format!(" {does}").into(),
        ])
    }

    /// Says why a view has nothing to show.
    pub(super) fn absence(&mut self, area: Rect, status: &Status, doing: &str) {
        let (text, style) = match status {
            Status::Failed(cause) => (cause.as_str(), self.theme.warning()),
            Status::Stopped => ("Stopped. This pane's number starts it again.", self.theme.muted()),
            Status::Unasked | Status::Running(_) | Status::Done => (doing, self.theme.muted()),
        };
        self.centred(area, text, style);
    }

    /// Clears `frame` and draws a titled border round it.
    pub(super) fn border(&mut self, frame: Rect, style: Style, title: Line) {
        // Half of a wide character would otherwise stick into the frame.
        for y in (frame.top()..frame.bottom()).filter(|_| frame.x > 0) {
            let before = &mut self.buffer[(frame.x - 1, y)];
            if width(before.symbol()) > 1 {
                before.set_char(' ');
            }
        }
        Clear.render(frame, &mut self.buffer);
        let block = Block::bordered().border_type(BorderType::Rounded).border_style(style);
        block.render(frame, &mut self.buffer);
        self.line(edge(frame), 0, title);
    }

    /// Writes on the left of a frame's lower border.
    pub(super) fn footnote(&mut self, frame: Rect, line: Line) {
        self.line(edge(frame), frame.height - 1, line);
    }

    /// Writes on the right of a frame's lower border.
    pub(super) fn caption(&mut self, frame: Rect, text: &str, style: Style) {
        if !text.is_empty() {
            self.right(edge(frame), frame.height - 1, Span::styled(format!(" {text} "), style));
        }
    }
}

/// `line` in at most `columns`, ending in an ellipsis if it had to be cut. All text comes through
/// here, where it is made printable.
pub(super) fn fitted(line: Line<'_>, mut columns: usize) -> Line<'static> {
    let mut spans = line.spans.iter().filter(|span| !span.content.is_empty()).peekable();
    let mut kept = Vec::new();
    while let Some(span) = spans.next() {
        let mut text = printable(&span.content);
        // A span that just fills the line must still show that more was to come.
        if width(&text) == columns && spans.peek().is_some() {
            text.to_mut().push(' ');
        }
        let is_cut = width(&text) > columns;
        let text = fit(&text, columns, "…").into_owned();
        columns -= width(&text);
        kept.push(Span::styled(text, line.style.patch(span.style)));
        if is_cut {
            break;
        }
    }
    Line::from(kept)
}

fn edge(frame: Rect) -> Rect {
    Rect { x: frame.x + 1, width: frame.width.saturating_sub(2), ..frame }
}

/// `text` in lines of at most `columns`, broken at spaces where it can be.
pub(super) fn wrap(text: &str, columns: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for mut word in printable(text).split(' ') {
        match lines.last_mut() {
            Some(line) if width(line) + 1 + width(word) <= columns => line.extend([" ", word]),
            _ => {
                while !word.is_empty() {
                    let part = fit(word, columns.max(2), "");
                    let length = if part.is_empty() { word.len() } else { part.len() };
                    lines.push(word[..length].into());
                    word = &word[length..];
                }
            }
        }
    }
    lines
}

/// `items` side by side, two spaces apart, in as many lines of at most `columns` as that takes.
pub(super) fn flow<'a>(items: impl IntoIterator<Item = Line<'a>>, columns: u16) -> Vec<Line<'a>> {
    let mut lines: Vec<Line> = Vec::new();
    for item in items {
        let (needs, style) = (2 + item.width(), item.style);
        let spans =
            item.into_iter().map(|span| Span::styled(span.content, style.patch(span.style)));
        match lines.last_mut() {
            Some(line) if line.width() + needs <= columns.into() => {
                line.extend(["  ".into()].into_iter().chain(spans))
            }
            _ => lines.push(spans.collect()),
        }
    }
    lines
}

/// A paragraph as lines.
pub(super) fn prose(text: &str, columns: usize, style: Style) -> Vec<Line<'static>> {
    wrap(text, columns).into_iter().map(|line| Line::styled(line, style)).collect()
}

/// About three digits, for the ticks of an axis.
pub(super) fn tick(value: f64) -> String {
    if value.abs() >= 1e6 { Column::Scientific(1).format(value) } else { significant(value, 3) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wrapping_loses_nothing_and_breaks_a_long_word() {
        assert_eq!(wrap("see /a/very/long/path now", 10), ["see", "/a/very/lo", "ng/path", "now"]);
        assert_eq!(wrap("東京 大阪府", 5), ["東京", "大阪", "府"]);
    }
}
