//! The chart in a terminal: braille lines where it has them, and ASCII anywhere else.

use std::io::{self, Write};

use super::{Chart, Series};
use crate::report::Style;
use crate::selection::Strategy;

const ROWS: usize = 16;
/// The fewest and the most columns of the plot itself.
const COLUMNS: (usize, usize) = (20, 64);

/// A strategy's SGR colour, and its marker in Unicode and in ASCII.
fn look(strategy: Strategy) -> (&'static str, char, char) {
    match strategy {
        Strategy::Greedy => ("36", '●', '*'),
        Strategy::Optimum => ("32", '○', 'o'),
        Strategy::TopDegree => ("33", '▲', '^'),
        Strategy::MinRes => ("35", '■', '#'),
        Strategy::Random => ("31", '×', 'x'),
    }
}

fn marker(strategy: Strategy, style: Style) -> char {
    let (_, unicode, ascii) = look(strategy);
    if style.unicode { unicode } else { ascii }
}

#[derive(Clone, Copy)]
enum Mark {
    /// The bits of a braille pattern.
    Dots(Strategy, u8),
    Marker(Strategy),
}

/// Character cells of 2 × 4 dots.
struct Plot {
    columns: usize,
    cells: Vec<Option<Mark>>,
}

impl Plot {
    /// The cell that holds a point, and the point's braille bit.
    fn locate(&mut self, (across, down): (f64, f64)) -> (&mut Option<Mark>, u8) {
        const BITS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
        let x = (across * (2 * self.columns - 2) as f64 + 1.0) as usize;
        let y = (down * (4 * ROWS - 4) as f64 + 2.0) as usize;
        (&mut self.cells[y / 4 * self.columns + x / 2], BITS[y % 4][x % 2])
    }

    fn line(&mut self, strategy: Strategy, from: (f64, f64), to: (f64, f64), dense: bool) {
        let (wide, tall) = ((to.0 - from.0) * self.columns as f64, (to.1 - from.1) * ROWS as f64);
        let dots = if dense { (2.0 * wide).max(4.0 * tall.abs()) } else { wide.max(tall.abs()) };
        let dots = dots.ceil().max(1.0);
        for share in (0..=dots as usize).map(|dot| dot as f64 / dots) {
            let point = (from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1));
            let (cell, bit) = self.locate(point);
            *cell = Some(match *cell {
                Some(Mark::Dots(owner, bits)) if owner == strategy => Mark::Dots(owner, bits | bit),
                _ => Mark::Dots(strategy, bit),
            });
        }
    }
}

impl Chart<'_> {
    pub(in crate::report) fn write_text(
        &self,
        style: Style,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let mut labels = vec![String::new(); ROWS];
        for (down, label) in self.value_marks() {
            labels[(down * (ROWS - 1) as f64).round() as usize] = label;
        }
        let margin = labels.iter().map(String::len).max().unwrap_or(0);
        let room = style.columns.map_or(usize::MAX, |all| all.saturating_sub(margin + 6));
        let plot = self.plot(room.clamp(COLUMNS.0, COLUMNS.1), style);
        let [axis, tick, corner, floor] =
            if style.unicode { ["│", "┤", "└", "─"] } else { ["|", "+", "+", "-"] };

        writeln!(out, "{}", style.bold(&self.caption()))?;
        for (label, row) in labels.iter().zip(plot.cells.chunks(plot.columns)) {
            let row: String = row.iter().map(|&mark| show(mark, style)).collect();
            let edge = style.dim(if label.is_empty() { axis } else { tick });
            writeln!(out, "{}", format!("{label:>margin$} {edge} {row}").trim_end())?;
        }
        let floor = [corner, &floor.repeat(plot.columns + 1)].concat();
        writeln!(out, "{:margin$} {}", "", style.dim(&floor))?;
        writeln!(out, "{:>margin$} {}", "k", self.size_labels(plot.columns))?;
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

    /// The first series is drawn last, so that it shows where several coincide.
    fn plot(&self, columns: usize, style: Style) -> Plot {
        let mut plot = Plot { columns, cells: vec![None; columns * ROWS] };
        let runs = self
            .series
            .iter()
            .rev()
            .flat_map(|series| self.runs(series).into_iter().map(|run| (series.strategy, run)));
        let runs: Vec<_> = runs.collect();
        for (strategy, run) in &runs {
            run.windows(2).for_each(|two| plot.line(*strategy, two[0], two[1], style.unicode));
        }
        // Coloured lines tell the strategies apart, and need only a few markers.
        let every = if style.unicode && style.colour { self.k.div_ceil(12) } else { 1 };
        for (strategy, run) in &runs {
            for &point in run.iter().step_by(every) {
                *plot.locate(point).0 = Some(Mark::Marker(*strategy));
            }
        }
        plot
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

fn show(mark: Option<Mark>, style: Style) -> String {
    let (strategy, glyph) = match mark {
        None => return " ".into(),
        Some(Mark::Marker(strategy)) => (strategy, marker(strategy, style)),
        Some(Mark::Dots(strategy, bits)) => {
            let braille = char::from_u32(0x2800 + u32::from(bits)).filter(|_| style.unicode);
            (strategy, braille.unwrap_or('.'))
        }
    };
    style.paint(look(strategy).0, &glyph.to_string()).into_owned()
}
