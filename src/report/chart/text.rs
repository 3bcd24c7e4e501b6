//! The chart in a terminal: braille lines where it has them, and ASCII anywhere else.

use std::io::{self, Write};

use super::{Chart, Glyphs, Mark, Series};
use crate::api::Strategy;
use crate::report::Style;

/// The height of the plot, which with its axis and key fits a screen of 24 lines.
const ROWS: usize = 16;
/// The fewest and the most columns of the plot itself.
const COLUMNS: (usize, usize) = (20, 64);

impl Chart<'_> {
    pub(in crate::report) fn write_text(
        &self,
        quantity: &str,
        style: Style,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let mut labels = vec![String::new(); ROWS];
        for (down, label) in self.value_marks() {
            labels[(down * (ROWS - 1) as f64).round() as usize] = label;
        }
        let margin = labels.iter().map(String::len).max().unwrap_or(0);
        let room = style.columns.map_or(usize::MAX, |all| all.saturating_sub(margin + 6));
        let columns = room.clamp(COLUMNS.0, COLUMNS.1);
        let plot = self.plot(columns, ROWS, glyphs(style));
        let [axis, tick, corner, floor] =
            if style.unicode { ["│", "┤", "└", "─"] } else { ["|", "+", "+", "-"] };

        writeln!(out, "{}", style.bold(&self.caption(quantity)))?;
        for (label, row) in labels.iter().zip(plot.rows()) {
            let row: String = row.iter().map(|&mark| show(mark, style)).collect();
            let edge = style.dim(if label.is_empty() { axis } else { tick });
            writeln!(out, "{}", format!("{label:>margin$} {edge} {row}").trim_end())?;
        }
        let floor = [corner, &floor.repeat(columns + 1)].concat();
        writeln!(out, "{:margin$} {}", "", style.dim(&floor))?;
        writeln!(out, "{:>margin$} {}", "k", self.size_labels(columns))?;
        let key = |&Series { strategy, .. }: &Series| {
            format!("{} {}", show(Some(Mark::Marker(strategy)), style), strategy.name())
        };
        writeln!(
            out,
            "{:margin$}   {}",
            "",
            self.series.iter().map(key).collect::<Vec<_>>().join("   ")
        )
    }

    fn size_labels(&self, columns: usize) -> String {
        let mut line = String::new();
        for size in self.size_marks(columns / 6) {
            let label = size.to_string();
            let middle = 2 + (self.across(size) * (columns - 1) as f64).round() as usize;
            let gap = middle.saturating_sub(label.len() / 2 + line.len()).max(1);
            line += &[" ".repeat(gap), label].concat();
        }
        line
    }
}

fn glyphs(style: Style) -> Glyphs {
    Glyphs { unicode: style.unicode, colour: style.colour }
}

fn show(mark: Option<Mark>, style: Style) -> String {
    let Some(mark) = mark else { return " ".into() };
    let colour = match mark.strategy() {
        Strategy::Greedy => "36",
        Strategy::Optimum => "32",
        Strategy::TopDegree => "33",
        Strategy::MinRes => "35",
        Strategy::Random => "31",
    };
    style.paint(colour, &mark.glyph(glyphs(style)).to_string()).into_owned()
}
