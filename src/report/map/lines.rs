//! A map as lines of text: the legend in cells, and the whole as the command prints it.

use std::io::{self, Write};

use super::caption::Entry;
use super::colouring::{LEVELS, Swatch};
use super::ink::{Colours, Emphasis, Ink, MapCell};
use super::scene::Scene;
use super::sheet::Sheet;
use super::viewport::Viewport;
use crate::report::number::count;

/// The most columns of a group's name in the legend.
const LONGEST_NAME: usize = 28;
/// The columns between two entries of the legend.
const ENTRY_GAP: usize = 2;
/// The legend may take one in this many of the screen's rows.
const ROWS_PER_LEGEND_ROW: usize = 8;
/// On a smaller screen the map scrolls, since fewer rows would show nothing.
const FEWEST_ROWS: usize = 8;

impl Scene {
    /// The legend in at most so many columns, and in so many rows if that can be done. The groups'
    /// sizes and then their names are cut short to make it fit.
    pub(crate) fn legend_rows(
        &self,
        (columns, rows): (usize, usize),
        ink: Ink,
    ) -> Vec<Vec<MapCell>> {
        let entries = self.legend(ink.palette(), ink.palette().size());
        let mut legend = Vec::new();
        for (longest, with_sizes) in
            [(LONGEST_NAME, true), (LONGEST_NAME, false), (16, false), (10, false)]
        {
            legend.clear();
            for entry in &entries {
                let mut cells = self.entry_cells(entry, longest, with_sizes, ink);
                while cells.len() > columns || cells.last().is_some_and(MapCell::is_blank) {
                    // A wide glyph goes with the cell that it covers.
                    while cells.pop().is_some_and(|cell| cell.glyph.is_empty()) {}
                }
                match legend.last_mut() {
                    Some(row) if Vec::len(row) + ENTRY_GAP + cells.len() <= columns => {
                        row.extend(vec![MapCell::plain(' '); ENTRY_GAP]);
                        row.extend(cells);
                    }
                    _ => legend.push(cells),
                }
            }
            if legend.len() <= rows {
                break;
            }
        }
        legend
    }

    /// Writes the title, the map and the legend, so that they fit a screen of this size with a prompt.
    pub(crate) fn write_text(
        &self,
        (columns, rows): (usize, usize),
        ink: Ink,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let mut title = ink.text(&self.title(), columns, &MapCell::plain(' ').with(Emphasis::Bold));
        let sizes = format!("  {}", self.subtitle());
        if title.len() + sizes.len() <= columns {
            title.extend(ink.text(&sizes, columns, &ink.tinted(' ', Swatch::Grey)));
        }
        let legend = self.legend_rows((columns, rows / ROWS_PER_LEGEND_ROW), ink);
        let map_rows = rows.saturating_sub(legend.len() + 2).max(FEWEST_ROWS);
        let sheet = Sheet::new(self, Viewport::default(), (columns, map_rows), ink);

        // Of the empty rows above and below the nodes, one each is kept.
        let is_drawn = |row: &[MapCell]| !row.iter().all(MapCell::is_blank);
        let first = sheet.rows().position(is_drawn).unwrap_or(0).saturating_sub(1);
        let last = sheet.rows().rposition(is_drawn).unwrap_or(0) + 1;
        let map = sheet.rows().take(last + 1).skip(first);
        let mut rows = [&title[..]].into_iter().chain(map).chain(legend.iter().map(Vec::as_slice));
        rows.try_for_each(|row| writeln!(out, "{}", ink.line(row)))
    }

    fn entry_cells(
        &self,
        entry: &Entry,
        longest: usize,
        with_size: bool,
        ink: Ink,
    ) -> Vec<MapCell> {
        let plain = |text: &str| ink.text(text, usize::MAX, &MapCell::plain(' '));
        let faint = |text: &str| ink.text(text, usize::MAX, &ink.tinted(' ', Swatch::Grey));
        let parts = match entry {
            Entry::Swatch(swatch, name, size) => {
                let is_group = matches!(swatch, Swatch::Colour(_));
                let name = ink.text(
                    name,
                    if is_group { longest } else { usize::MAX },
                    &MapCell::plain(' '),
                );
                let size = if with_size { format!(" ({})", count(*size)) } else { String::new() };
                let symbol = if self.is_small() {
                    ink.node(*swatch)
                } else {
                    ink.symbol(ink.either('●', '#'), *swatch)
                };
                vec![vec![symbol], plain(" "), name, faint(&size)]
            }
            Entry::Scale([low, middle, high]) => {
                let steps = u16::from(ink.steps());
                let level = |step: u16| ((2 * step + 1) * u16::from(LEVELS) / (2 * steps)) as u8;
                let cell = |step| ink.symbol(ink.either('█', '#'), Swatch::Level(level(step)));
                let width = if ink.colours == Colours::None { 1 } else { 2 };
                let mut ramp: Vec<_> =
                    (0..steps).flat_map(|step| vec![cell(step); width]).collect();
                let upper = ramp.split_off(ramp.len() / 2);
                let middle = if with_size && !middle.is_empty() {
                    faint(&format!(" {middle} "))
                } else {
                    Vec::new()
                };
                vec![plain(low), plain(" "), ramp, middle, upper, plain(" "), plain(high)]
            }
            Entry::Mark(role, text) => vec![vec![ink.mark(*role)], plain(" "), plain(text)],
            Entry::Routes(text) => vec![vec![ink.route('⠒'); 2], plain(" "), plain(text)],
            Entry::Remark(text) => vec![faint(text)],
        };
        parts.concat()
    }
}
