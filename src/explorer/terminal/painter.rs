//! Turns a frame into the few bytes that change the last frame into it.
//!
//! ratatui's crossterm backend would do, but for a slow link: it sends both colours when one
//! changes, and some bytes even when nothing has. It also writes the 16 colours as 256-colour codes.

use std::fmt::Write;
use std::ops::{Range, RangeInclusive};

use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Color, Modifier};

use crate::report::text::width;

const RESET: &str = "\x1b[m";
const CLEAR: &str = "\x1b[2J";
const ATTRIBUTES: [(Modifier, &str); 4] = [
    (Modifier::BOLD, "1"),
    (Modifier::DIM, "2"),
    (Modifier::UNDERLINED, "4"),
    (Modifier::REVERSED, "7"),
];

/// Remembers what the terminal shows.
#[derive(Default)]
pub(super) struct Painter {
    shown: Option<Buffer>,
}

/// The bytes so far, and the state in which they leave the terminal.
#[derive(Default)]
struct Pen {
    bytes: String,
    at: Option<(u16, u16)>,
    foreground: Color,
    background: Color,
    modifier: Modifier,
}

impl Painter {
    pub(super) fn paint(&mut self, frame: Buffer) -> String {
        let mut pen = Pen::default();
        let shown = self.shown.take().filter(|shown| shown.area == frame.area);
        let mut shown = shown.unwrap_or_else(|| {
            pen.bytes.extend([RESET, CLEAR]);
            Buffer::empty(frame.area)
        });
        if let Some((rows, upwards)) = find_scroll(&shown, &frame) {
            pen.scroll(&mut shown, rows, upwards);
        }
        let columns = usize::from(frame.area.width);
        for (y, (old, new)) in
            (0..).zip(shown.content.chunks(columns).zip(frame.content.chunks(columns)))
        {
            if old != new {
                pen.paint_row(y, old, new);
            }
        }
        if !pen.bytes.is_empty() {
            pen.bytes.push_str(RESET);
        }
        self.shown = Some(frame);
        pen.bytes
    }
}

/// Rows that have moved by one as a whole, as a pane's do when it is alone, and whether upwards.
fn find_scroll(shown: &Buffer, frame: &Buffer) -> Option<(RangeInclusive<usize>, bool)> {
    const WORTHWHILE: usize = 5;
    let [old, new] =
        [shown, frame].map(|it| it.content.chunks(it.area.width.into()).collect::<Vec<_>>());
    [true, false].into_iter().find_map(|upwards| {
        let has_moved = |&y: &usize| {
            let (to, from) = if upwards { (y, y + 1) } else { (y + 1, y) };
            new[to] == old[from] && new[to] != old[to]
        };
        let moved: Vec<_> = (0..new.len() - 1).filter(has_moved).collect();
        let rows = *moved.first()?..=moved.last()? + 1;
        (moved.len() >= WORTHWHILE.max(rows.clone().count() / 2)).then_some((rows, upwards))
    })
}

/// The columns that a cell's symbol may cover on some terminal, if terminals disagree about that.
///
/// Some measure a whole grapheme, and others, such as tmux, add up its characters. Their tables
/// also differ on emoji, but not on the wide characters of Chinese, Japanese and Korean.
fn uncertain_width(cell: &Cell) -> Option<usize> {
    let mut characters = cell.symbol().chars();
    match (characters.next()?, characters.count()) {
        ('\u{2e80}'..='\u{d7a3}' | '\u{ff01}'..='\u{ff9d}', 0) => None,
        (..'\u{1f000}', 0) if width(cell.symbol()) == 1 => None,
        (_, others) => Some(2 * (1 + others)),
    }
}

/// The runs of a row that must be erased and written again as a whole: those with a change within
/// the reach of a symbol, old or new, whose width is uncertain.
fn uncertain_runs(old: &[Cell], new: &[Cell]) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for x in 0..new.len() {
        let Some(reach) = uncertain_width(&old[x]).max(uncertain_width(&new[x])) else { continue };
        let end = new.len().min(x + reach);
        match runs.last_mut() {
            Some(run) if x < run.end => run.end = run.end.max(end),
            Some(_) | None => runs.push(x..end),
        }
    }
    runs.retain(|run| old[run.clone()] != new[run.clone()]);
    runs
}

impl Pen {
    /// Sends the cells of row `y` that differ between `old` and `new`.
    fn paint_row(&mut self, y: u16, old: &[Cell], new: &[Cell]) {
        let mut is_due: Vec<bool> = old.iter().zip(new).map(|(old, new)| old != new).collect();
        for run in uncertain_runs(old, new) {
            self.move_to(run.start as u16, y);
            run.clone().for_each(|_| self.put(&Cell::EMPTY));
            is_due[run].fill(true);
        }
        for (x, (old, new)) in old.iter().zip(new).enumerate() {
            // A change to either half of a wide character takes the whole of it away.
            let covered = x..is_due.len().min(x + width(old.symbol()).max(width(new.symbol())));
            if is_due[covered.clone()].contains(&true) {
                is_due[covered].fill(true);
            }
        }
        let mut x = 0;
        while x < new.len() {
            if is_due[x] {
                self.retype_up_to(x as u16, y, new);
                self.move_to(x as u16, y);
                self.put(&new[x]);
            }
            x += width(new[x].symbol()).max(1);
        }
    }
    /// Has the terminal scroll `rows` by one, and does the same to our copy of its screen.
    fn scroll(&mut self, shown: &mut Buffer, rows: RangeInclusive<usize>, upwards: bool) {
        let (width, top, bottom) =
            (usize::from(shown.area.width), rows.start() + 1, rows.end() + 1);
        let cells = &mut shown.content[rows.start() * width..bottom * width];
        let (edge, step) = if upwards {
            cells[..width].fill(Cell::EMPTY);
            cells.rotate_left(width);
            (bottom, "\n")
        } else {
            cells.rotate_right(width);
            cells[..width].fill(Cell::EMPTY);
            (top, "\x1bM")
        };
        let _ = write!(self.bytes, "\x1b[{top};{bottom}r\x1b[{edge}H{step}\x1b[r");
    }

    /// Crosses a short gap by typing it again, where that takes fewer bytes than a move.
    fn retype_up_to(&mut self, x: u16, y: u16, cells: &[Cell]) {
        const LONGEST_GAP: u16 = 3;
        let is_near =
            |&(column, row): &(u16, u16)| row == y && (column..=column + LONGEST_GAP).contains(&x);
        let Some((column, _)) = self.at.filter(is_near) else { return };
        let gap = (column..x).map(|column| &cells[usize::from(column)]);
        let is_one_byte = |cell: &Cell| {
            cell.symbol().len() == 1
                && (cell.bg, cell.modifier) == (self.background, self.modifier)
                && (cell.fg == self.foreground || is_blank(cell))
        };
        if gap.clone().all(is_one_byte) {
            gap.for_each(|cell| self.put(cell));
        }
    }

    fn move_to(&mut self, x: u16, y: u16) {
        let _ = match self.at.replace((x, y)) {
            Some(at) if at == (x, y) => Ok(()),
            Some((column, row)) if row == y && column + 1 == x => self.bytes.write_str("\x1b[C"),
            Some((column, row)) if row == y && column < x => {
                write!(self.bytes, "\x1b[{}C", x - column)
            }
            _ => write!(self.bytes, "\x1b[{};{}H", y + 1, x + 1),
        };
    }

    fn put(&mut self, cell: &Cell) {
        let symbol = cell.symbol();
        self.restyle(cell);
        self.bytes.push_str(symbol);
        // Terminals disagree on the width of anything else, so the next cell is placed afresh.
        let plain = width(symbol) == 1 && uncertain_width(cell).is_none();
        self.at = self.at.filter(|_| plain).map(|(x, y)| (x + 1, y));
    }

    fn restyle(&mut self, cell: &Cell) {
        let mut codes = Vec::new();
        if !cell.modifier.contains(self.modifier) {
            codes.push("0".to_owned());
            (self.foreground, self.background, self.modifier) = Default::default();
        }
        let added =
            ATTRIBUTES.iter().filter(|(it, _)| (cell.modifier - self.modifier).contains(*it));
        codes.extend(added.map(|(_, code)| (*code).to_owned()));
        self.modifier = cell.modifier;
        if cell.fg != self.foreground && !is_blank(cell) {
            codes.push(colour_code(cell.fg, 30));
            self.foreground = cell.fg;
        }
        if cell.bg != self.background {
            codes.push(colour_code(cell.bg, 40));
            self.background = cell.bg;
        }
        if !codes.is_empty() {
            let _ = write!(self.bytes, "\x1b[{}m", codes.join(";"));
        }
    }
}

/// Whether the cell looks the same in any foreground colour.
fn is_blank(cell: &Cell) -> bool {
    cell.symbol() == " " && cell.modifier.difference(Modifier::BOLD).is_empty()
}

/// `base` is 30 for the foreground and 40 for the background. The theme names no colour by name.
#[expect(clippy::wildcard_enum_match_arm, reason = "the enum is ratatui's")]
fn colour_code(colour: Color, base: u8) -> String {
    match colour {
        Color::Indexed(index @ 0..8) => (base + index).to_string(),
        Color::Indexed(index @ 8..16) => (base + 52 + index).to_string(),
        Color::Indexed(index) => format!("{};5;{index}", base + 8),
        Color::Rgb(red, green, blue) => format!("{};2;{red};{green};{blue}", base + 8),
        _ => (base + 9).to_string(),
    }
}

#[cfg(test)]
mod tests {
    use ratatui::layout::Rect;
    use ratatui::style::Style;

    use super::*;

    fn frame(parts: &[(u16, &str, Style)]) -> Buffer {
        let mut frame = Buffer::empty(Rect::new(0, 0, 20, 2));
        parts.iter().for_each(|&(x, text, style)| frame.set_string(x, 1, text, style));
        frame
    }

    fn terminal(rows: u16) -> vt100::Parser {
        vt100::Parser::new(rows.try_into().unwrap(), 20.try_into().unwrap(), 0)
    }

    #[test]
    fn scrolling_either_way_sends_only_the_new_row() {
        let (mut painter, mut terminal) = (Painter::default(), terminal(10));
        for (turn, top) in [0, 1, 2, 1, 0].into_iter().enumerate() {
            let rows = ('a'..).skip(top).take(8).map(|letter| letter.to_string().repeat(20));
            let lines: Vec<_> =
                ["head".into()].into_iter().chain(rows).chain(["foot".into()]).collect();
            let bytes = painter.paint(Buffer::with_lines(lines.clone()));
            terminal.process(bytes.as_bytes());
            assert_eq!(terminal.screen().contents(), lines.join("\n"));
            assert!(turn == 0 || bytes.len() < 60, "{bytes:?}");
        }
    }

    #[test]
    fn a_short_gap_is_typed_again_unless_its_style_differs() {
        let (plain, bold, mut painter) = (Style::new(), Style::new().bold(), Painter::default());
        painter.paint(frame(&[(0, "1.23", plain), (4, "x", bold), (5, "4", plain)]));
        let bytes = painter.paint(frame(&[(0, "5.26", plain), (4, "x", bold), (5, "7", plain)]));
        assert_eq!(bytes, "\x1b[2;1H5.26\x1b[C7\x1b[m");
    }

    #[test]
    fn a_terminal_ends_up_showing_each_frame_and_an_unchanged_one_costs_nothing() {
        let (plain, loud) = (Style::new(), Style::new().fg(Color::Indexed(9)).bold());
        let (mut painter, mut terminal) = (Painter::default(), terminal(2));
        terminal
            .process(painter.paint(frame(&[(0, "東京 x", loud), (9, "old", plain)])).as_bytes());
        let second = frame(&[(0, "a京", loud), (4, "b", plain.bg(Color::Rgb(1, 2, 3)))]);
        terminal.process(painter.paint(second.clone()).as_bytes());
        assert_eq!(terminal.screen().contents().trim(), "a京 b");
        let cell = |x| terminal.screen().cell(1, x).unwrap();
        assert_eq!((cell(0).bold(), cell(0).fgcolor()), (true, vt100::Color::Idx(9)));
        assert_eq!((cell(4).bold(), cell(4).bgcolor()), (false, vt100::Color::Rgb(1, 2, 3)));
        assert_eq!(painter.paint(second), "");
    }
}
