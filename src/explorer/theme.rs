//! The colours and the alphabet that a terminal can show.
//!
//! The background is unknown, so text keeps the terminal's own colour, and accents are mid-tones
//! that read on black and on white.

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Style};

use super::multiplexer::GnuScreen;
use crate::api::Strategy;
use crate::report::map::{Colours, Ink};
use crate::report::palette::HeatScale;
use crate::report::text::{in_ascii, width};

/// The steps of a true-colour heatmap. Neighbours then often share a colour, which saves bytes.
const TRUE_STEPS: f64 = 32.0;
// The nearest of the 256 colours to a colour map's are often greys, so these follow it by hue.
const SEQUENTIAL_256: &[u8] = &[53, 54, 55, 61, 31, 37, 36, 42, 77, 113, 149, 184, 226];
const DIVERGING_256: &[u8] =
    &[18, 25, 32, 74, 117, 153, 195, 252, 224, 217, 210, 203, 160, 124, 88];
// The 16 colours have no order of lightness that holds across schemes, so density gives one.
const SEQUENTIAL_SHADES: &[&str] = &[":", "░", "▒", "▓", "█"];
const DIVERGING_SHADES: &[&str] = &["█", "▓", "▒", "░", "·", "░", "▒", "▓", "█"];
/// For communities: one of 256 colours, and one of the few among 16 that read on any background.
const CATEGORIES: [(u8, Option<u8>); 6] =
    [(32, None), (166, Some(1)), (35, Some(2)), (134, Some(5)), (37, None), (136, Some(1))];
/// The middle of the diverging colours is white, which would vanish on a light terminal.
const OFF_WHITE: f64 = 0.88;
const SEQUENTIAL_GLYPHS: &[&str] = &[".", ":", "-", "=", "o", "*", "#", "%", "@"];
const DIVERGING_GLYPHS: &[&str] = &["=", "~", "-", ".", ":", "#", "@"];

/// How many colours to use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum ColorChoice {
    #[default]
    Auto,
    Truecolor,
    #[value(name = "256")]
    Indexed,
    #[value(name = "16")]
    Basic,
    Never,
}

/// How things are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Theme {
    depth: Depth,
    pub(super) ascii: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Depth {
    Plain,
    Basic,
    Indexed,
    True,
}

impl Theme {
    /// Settles what the flags leave open from the environment, which `variable` reads.
    pub(crate) fn new(
        choice: ColorChoice,
        ascii: bool,
        variable: impl Fn(&str) -> Option<String>,
    ) -> Self {
        let variable = |name: &str| variable(name).filter(|value| !value.is_empty());
        let depth = match choice {
            ColorChoice::Auto => detect_depth(variable),
            ColorChoice::Truecolor => Depth::True,
            ColorChoice::Indexed => Depth::Indexed,
            ColorChoice::Basic => Depth::Basic,
            ColorChoice::Never => Depth::Plain,
        };
        let unicode = crate::report::text::locale_has_unicode(variable);
        Self { depth, ascii: ascii || !unicode }
    }

    /// What a map may be drawn with.
    pub(crate) fn map_ink(self) -> Ink {
        let colours = match self.depth {
            Depth::Plain => Colours::None,
            Depth::Basic => Colours::Sixteen,
            Depth::Indexed | Depth::True => Colours::Many,
        };
        Ink { colours, ascii: self.ascii }
    }

    pub(super) fn has_colour(self) -> bool {
        self.depth != Depth::Plain
    }

    /// The rows of a heatmap that one row of text holds.
    pub(super) fn pixels_per_row(self) -> usize {
        if self.has_ramps() && !self.ascii { 2 } else { 1 }
    }

    /// Whether there are enough colours to show an amount by colour alone.
    pub(super) fn has_ramps(self) -> bool {
        matches!(self.depth, Depth::Indexed | Depth::True)
    }

    /// Arrows as the names of keys. In ASCII, `^v` would read as Ctrl-V.
    pub(super) fn keys(self, names: &str) -> String {
        const WORDS: [(&str, &str); 6] = [
            ("↑↓", "Up/Down"),
            ("←→", "Left/Right"),
            ("↑", "Up"),
            ("↓", "Down"),
            ("←", "Left"),
            ("→", "Right"),
        ];
        let words = WORDS.iter().filter(|_| self.ascii);
        words.fold(names.into(), |names, (arrows, word)| names.replace(arrows, word))
    }

    pub(super) fn plus_minus(self) -> &'static str {
        if self.ascii { "+-" } else { "±" }
    }

    pub(super) fn category(self, number: usize) -> Style {
        let (indexed, basic) = CATEGORIES[number % CATEGORIES.len()];
        self.ink(indexed, basic)
    }

    fn ink(self, indexed: u8, basic: Option<u8>) -> Style {
        match (self.depth, basic) {
            (Depth::Indexed | Depth::True, _) => Style::new().fg(Color::Indexed(indexed)),
            (Depth::Basic, Some(basic)) => Style::new().fg(Color::Indexed(basic)),
            (Depth::Basic, None) | (Depth::Plain, _) => Style::new(),
        }
    }

    /// The terminal's own ink, even over something coloured.
    pub(super) fn plain(self) -> Style {
        Style::new().fg(Color::Reset)
    }

    /// Among the 16 colours, no blue is sure to read as text on both black and white.
    pub(super) fn accent(self) -> Style {
        if self.depth == Depth::Basic { Style::new().bold() } else { self.ink(32, None) }
    }

    /// Among the 16 colours, grey is the background itself in some popular schemes.
    pub(super) fn muted(self) -> Style {
        self.ink(244, None)
    }

    pub(super) fn member(self) -> Style {
        self.ink(35, Some(2))
    }

    pub(super) fn warning(self) -> Style {
        self.ink(166, Some(1))
    }

    /// The row under the cursor, in the pane that has the focus.
    pub(super) fn cursor(self) -> Style {
        match self.depth {
            Depth::Indexed | Depth::True => self.ink(231, None).bg(Color::Indexed(25)),
            Depth::Basic | Depth::Plain => self.plain().reversed(),
        }
    }

    pub(super) fn curve(self, strategy: Strategy) -> Style {
        match strategy {
            Strategy::Greedy | Strategy::Optimum => self.member(),
            Strategy::MinRes => self.warning(),
            Strategy::TopDegree => self.ink(134, Some(5)),
            Strategy::Random => self.muted(),
        }
    }

    /// The colour at `position` on a scale, or the background where there are too few.
    pub(super) fn heat(self, scale: HeatScale, position: f64) -> Color {
        let signed = matches!(scale, HeatScale::Diverging { .. });
        let ramp = match (self.depth, signed) {
            (Depth::Plain | Depth::Basic, _) => return Color::Reset,
            (Depth::Indexed, false) => SEQUENTIAL_256,
            (Depth::Indexed, true) => DIVERGING_256,
            (Depth::True, _) => {
                let [r, g, b] = scale.colour_at((position * TRUE_STEPS).round() / TRUE_STEPS);
                let [r, g, b] =
                    [r, g, b].map(|it| if signed { (f64::from(it) * OFF_WHITE) as u8 } else { it });
                return Color::Rgb(r, g, b);
            }
        };
        Color::Indexed(pick(ramp, position))
    }

    /// What fills a cell at `position`: its colour alone, or else a glyph of that density.
    pub(super) fn swatch(self, scale: HeatScale, position: f64) -> (&'static str, Style) {
        let glyphs = match (scale, self.has_colour() && !self.ascii) {
            _ if self.has_ramps() => return (" ", Style::new().bg(self.heat(scale, position))),
            (HeatScale::Log { .. }, true) => SEQUENTIAL_SHADES,
            (HeatScale::Log { .. }, false) => SEQUENTIAL_GLYPHS,
            (HeatScale::Diverging { .. }, true) => DIVERGING_SHADES,
            (HeatScale::Diverging { .. }, false) => DIVERGING_GLYPHS,
        };
        (pick(glyphs, position), self.on_heat(scale, position))
    }

    /// Text at `position`: black or white on its colour, or with few colours in that of its sign.
    pub(super) fn on_heat(self, scale: HeatScale, position: f64) -> Style {
        if !self.has_ramps() {
            return match scale {
                HeatScale::Diverging { .. } if position < 4.0 / 9.0 => self.ink(32, Some(12)),
                HeatScale::Diverging { .. } if position > 5.0 / 9.0 => self.warning(),
                HeatScale::Diverging { .. } | HeatScale::Log { .. } => Style::new(),
            };
        }
        let [red, green, blue] = scale.colour_at(position).map(f64::from);
        let light = 0.299 * red + 0.587 * green + 0.114 * blue > 100.0;
        self.ink(if light { 16 } else { 231 }, None).bg(self.heat(scale, position))
    }

    /// Rewrites a finished frame for a terminal that has only ASCII, so that no pane need care.
    pub(super) fn finish(self, frame: &mut Buffer) {
        if !self.ascii {
            return;
        }
        let mut covered = false;
        for cell in &mut frame.content {
            if std::mem::replace(&mut covered, width(cell.symbol()) > 1) {
                cell.set_char('?');
            } else if !cell.symbol().is_ascii() {
                cell.set_char(cell.symbol().chars().next().map_or('?', in_ascii));
            }
        }
    }
}

fn pick<T: Copy>(ramp: &[T], position: f64) -> T {
    ramp[((position * ramp.len() as f64) as usize).min(ramp.len() - 1)]
}

/// SSH drops `COLORTERM`, and nearly every terminal has 256 colours whatever its `TERM` says.
fn detect_depth(variable: impl Fn(&str) -> Option<String>) -> Depth {
    let term = variable("TERM").unwrap_or_default();
    let starts = |names: &[&str]| names.iter().any(|name| term.starts_with(name));
    let ends = |names: &[&str]| names.iter().any(|name| term.ends_with(name));
    // GNU screen inherits `COLORTERM` from the terminal outside, but garbles true colour.
    let promised = matches!(variable("COLORTERM").as_deref(), Some("truecolor" | "24bit"))
        && GnuScreen::detect(&variable) == GnuScreen::Absent;
    if variable("NO_COLOR").is_some() || starts(&["dumb", "vt1", "vt2"]) || ends(&["-mono"]) {
        Depth::Plain
    } else if promised || ends(&["-direct"]) {
        Depth::True
    } else if starts(&["linux", "ansi", "cons"]) || ends(&["-16color", "-color"]) {
        Depth::Basic
    } else {
        Depth::Indexed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn theme(choice: ColorChoice, environment: &[(&str, &str)]) -> Theme {
        let find = |name: &str| environment.iter().find(|it| it.0 == name).map(|it| it.1.into());
        Theme::new(choice, false, find)
    }

    #[test]
    fn the_environment_decides_what_the_flag_leaves_open() {
        let depth = |environment| theme(ColorChoice::Auto, environment).depth;
        assert_eq!(depth(&[("TERM", "xterm")]), Depth::Indexed);
        assert_eq!(depth(&[("TERM", "xterm"), ("COLORTERM", "truecolor")]), Depth::True);
        assert_eq!(depth(&[("TERM", "linux"), ("NO_COLOR", "")]), Depth::Basic);
        assert_eq!(depth(&[("COLORTERM", "24bit"), ("NO_COLOR", "1")]), Depth::Plain);
        assert_eq!(theme(ColorChoice::Basic, &[("NO_COLOR", "1")]).depth, Depth::Basic);
    }

    #[test]
    fn a_locale_without_utf8_means_ascii() {
        let ascii = |environment| theme(ColorChoice::Auto, environment).ascii;
        assert!(ascii(&[("LC_ALL", "C"), ("LANG", "en_GB.UTF-8")]));
        assert!(ascii(&[("LANG", "de_DE.ISO-8859-1")]));
        assert!(!ascii(&[("LC_ALL", ""), ("LANG", "C.utf8")]));
    }
}
