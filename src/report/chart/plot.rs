//! A chart's lines in character cells, for the `compare` command and for the explorer.

use super::Chart;
use crate::api::Strategy;

/// With coloured lines, each has about this many markers. More would hide the lines.
const MARKERS: usize = 12;

/// What a terminal can show.
#[derive(Clone, Copy)]
pub(crate) struct Glyphs {
    pub(crate) unicode: bool,
    pub(crate) colour: bool,
}

/// What one cell holds. A cell has one colour, so it belongs to one strategy's line alone.
#[derive(Clone, Copy)]
pub(crate) enum Mark {
    /// The bits of a braille pattern.
    Dots(Strategy, u8),
    Marker(Strategy),
}

impl Mark {
    pub(crate) fn strategy(self) -> Strategy {
        let (Self::Dots(strategy, _) | Self::Marker(strategy)) = self;
        strategy
    }

    pub(crate) fn glyph(self, glyphs: Glyphs) -> char {
        let (unicode, ascii) = match self {
            Self::Dots(_, bits) => (char::from_u32(0x2800 + u32::from(bits)).unwrap_or('.'), '.'),
            Self::Marker(Strategy::Greedy) => ('●', '*'),
            Self::Marker(Strategy::Optimum) => ('○', 'o'),
            Self::Marker(Strategy::TopDegree) => ('▲', '^'),
            Self::Marker(Strategy::MinRes) => ('■', '#'),
            Self::Marker(Strategy::Random) => ('×', 'x'),
        };
        if glyphs.unicode { unicode } else { ascii }
    }
}

/// Character cells of 2 × 4 dots each.
pub(crate) struct Plot {
    columns: usize,
    rows: usize,
    cells: Vec<Option<Mark>>,
}

impl Plot {
    pub(crate) fn rows(&self) -> impl Iterator<Item = &[Option<Mark>]> {
        self.cells.chunks(self.columns)
    }

    /// The cell that holds a point, and the point's braille bit.
    fn locate(&mut self, (across, down): (f64, f64)) -> (&mut Option<Mark>, u8) {
        const BITS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
        let x = (across * (2 * self.columns - 2) as f64 + 1.0) as usize;
        let y = (down * (4 * self.rows - 4) as f64 + 2.0) as usize;
        (&mut self.cells[y / 4 * self.columns + x / 2], BITS[y % 4][x % 2])
    }

    /// A `dense` line has a point for each dot that it crosses, and any other one for each cell.
    fn line(&mut self, strategy: Strategy, from: (f64, f64), to: (f64, f64), dense: bool) {
        let wide = (to.0 - from.0) * self.columns as f64;
        let tall = (to.1 - from.1).abs() * self.rows as f64;
        let dots = if dense { (2.0 * wide).max(4.0 * tall) } else { wide.max(tall) };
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
    /// The first series is drawn last, so that it shows where several coincide.
    pub(crate) fn plot(&self, columns: usize, rows: usize, glyphs: Glyphs) -> Plot {
        let mut plot = Plot { columns, rows, cells: vec![None; columns * rows] };
        let mut runs = Vec::new();
        for series in self.series.iter().rev() {
            runs.extend(self.runs(series).into_iter().map(|run| (series.strategy, run)));
        }
        for (strategy, run) in &runs {
            for ends in run.windows(2) {
                plot.line(*strategy, ends[0], ends[1], glyphs.unicode);
            }
        }
        // Coloured lines tell the strategies apart, and need only a few markers.
        let every = if glyphs.unicode && glyphs.colour { self.k.div_ceil(MARKERS) } else { 1 };
        for (strategy, run) in &runs {
            for &point in run.iter().step_by(every) {
                *plot.locate(point).0 = Some(Mark::Marker(*strategy));
            }
        }
        plot
    }
}
