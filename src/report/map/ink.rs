//! A map's cells as plain data, and the colours and glyphs that a terminal has for them.
//!
//! The background is unknown, so every colour is a mid-tone that reads on black and on white.

use std::fmt::Write;

use unicode_segmentation::UnicodeSegmentation;

use super::colouring::{LEVELS, Palette, Swatch};
use super::scene::Role;
use crate::report::text;

/// For groups, among 256 colours. They stay apart under each kind of colour blindness.
pub(super) const GROUPS_256: [u8; 8] = [33, 166, 71, 133, 44, 178, 161, 93];
/// For groups, among 16 colours. Red and green, which many confuse, come together last.
const GROUPS_16: [u8; 6] = [12, 1, 6, 5, 3, 2];
/// For groups, with no colour. None is a letter or a digit, which would run into the names.
const GROUP_GLYPHS: [char; 8] = ['#', '+', '%', '=', '&', '~', '$', '^'];
/// For amounts, among 256 colours: from blue through purple to orange, and ever lighter.
const LEVELS_256: [u8; 7] = [26, 62, 98, 133, 168, 203, 214];
const LEVELS_16: [u8; 4] = [12, 6, 5, 1];
const LEVEL_GLYPHS: [char; 5] = [':', '=', '+', '%', '#'];
/// The grey that is as far from black as from white.
const GREY_256: u8 = 243;
/// A dull brown, for the groups that have no colour of their own.
const OTHER_256: u8 = 101;

/// How many colours a terminal has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Colours {
    None,
    Sixteen,
    /// 256 or more.
    Many,
}

/// What a terminal can show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Ink {
    pub(crate) colours: Colours,
    pub(crate) ascii: bool,
}

/// One cell of a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct MapCell {
    /// One printable grapheme. It is empty in a cell that the wide glyph before it covers.
    pub(crate) glyph: String,
    /// One of the terminal's 256 colours, or else that of its text.
    pub(crate) colour: Option<u8>,
    pub(crate) emphasis: Emphasis,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Emphasis {
    Plain,
    Dim,
    Bold,
    Reversed,
}

impl MapCell {
    pub(super) fn plain(glyph: char) -> Self {
        Self { glyph: glyph.into(), colour: None, emphasis: Emphasis::Plain }
    }

    pub(super) fn with(self, emphasis: Emphasis) -> Self {
        Self { emphasis, ..self }
    }

    pub(super) fn is_blank(&self) -> bool {
        self.glyph == " "
    }
}

impl Ink {
    pub(super) fn palette(self) -> Palette {
        if self.colours == Colours::Sixteen { Palette::Six } else { Palette::Eight }
    }

    /// `unicode`, or `ascii` if that is all that there is.
    pub(super) fn either(self, unicode: char, ascii: char) -> char {
        if self.ascii { ascii } else { unicode }
    }

    /// A glyph in the colour of `swatch`.
    pub(super) fn tinted(self, glyph: char, swatch: Swatch) -> MapCell {
        let cell = MapCell::plain(glyph);
        let colour = match (self.colours, swatch) {
            (Colours::None, _) | (Colours::Sixteen, Swatch::Other) => return cell,
            // Among 16 colours, grey is the background itself in some popular schemes.
            (Colours::Sixteen, Swatch::Grey) => return cell.with(Emphasis::Dim),
            (Colours::Sixteen, Swatch::Colour(colour)) => GROUPS_16[usize::from(colour)],
            (Colours::Sixteen, Swatch::Level(level)) => at_level(&LEVELS_16, level),
            (Colours::Many, Swatch::Grey) => GREY_256,
            (Colours::Many, Swatch::Other) => OTHER_256,
            (Colours::Many, Swatch::Colour(colour)) => GROUPS_256[usize::from(colour)],
            (Colours::Many, Swatch::Level(level)) => at_level(&LEVELS_256, level),
        };
        MapCell { colour: Some(colour), ..cell }
    }

    /// What stands for `swatch`: `glyph` in its colour, or with no colour a glyph of its own.
    pub(super) fn symbol(self, glyph: char, swatch: Swatch) -> MapCell {
        if self.colours != Colours::None {
            return self.tinted(glyph, swatch);
        }
        MapCell::plain(match swatch {
            Swatch::Grey => '.',
            Swatch::Other => ':',
            Swatch::Colour(colour) => GROUP_GLYPHS[usize::from(colour)],
            Swatch::Level(level) => at_level(&LEVEL_GLYPHS, level),
        })
    }

    /// One node, in a diagram or a legend.
    pub(super) fn node(self, swatch: Swatch) -> MapCell {
        match (self.colours, swatch) {
            (Colours::None, Swatch::Grey) => MapCell::plain('o'),
            _ => self.symbol(self.either('●', 'O'), swatch),
        }
    }

    pub(super) fn mark(self, role: Role) -> MapCell {
        let glyph = match role {
            Role::Pick => self.either('◆', '@'),
            Role::Source => self.either('▲', 'A'),
            Role::Target => self.either('■', 'X'),
        };
        MapCell::plain(glyph).with(Emphasis::Bold)
    }

    /// The cell of a route, whose line has this glyph there.
    pub(super) fn route(self, glyph: char) -> MapCell {
        MapCell::plain(self.either(glyph, '*')).with(Emphasis::Bold)
    }

    /// Whether nodes are dots and bullets. Otherwise they are characters, which names must keep clear of.
    pub(super) fn has_dots(self) -> bool {
        !self.ascii && self.colours != Colours::None
    }

    /// How many steps a scale of amounts has.
    pub(super) fn steps(self) -> u8 {
        match self.colours {
            Colours::None => LEVEL_GLYPHS.len() as u8,
            Colours::Sixteen => LEVELS_16.len() as u8,
            Colours::Many => LEVELS_256.len() as u8,
        }
    }

    /// Printable `text` in at most so many `columns`, a cell for each, in the style of `like`.
    pub(super) fn text(self, text: &str, columns: usize, like: &MapCell) -> Vec<MapCell> {
        let mut cells = Vec::new();
        for grapheme in text::fit(text, columns, if self.ascii { "~" } else { "…" }).graphemes(true)
        {
            let width = text::width(grapheme);
            let glyph = |place: usize| match grapheme.chars().next() {
                Some(first) if self.ascii => text::in_ascii(first).into(),
                _ if place == 0 => grapheme.into(),
                _ => String::new(),
            };
            cells.extend((0..width).map(|place| MapCell { glyph: glyph(place), ..like.clone() }));
        }
        cells
    }

    /// A row of cells as a line to print. With no colour it has no escape sequence at all.
    pub(super) fn line(self, cells: &[MapCell]) -> String {
        const UNSTYLED: (Option<u8>, Emphasis) = (None, Emphasis::Plain);
        let length = cells.iter().rposition(|cell| !cell.is_blank()).map_or(0, |last| last + 1);
        let mut line = String::new();
        let mut style = UNSTYLED;
        for cell in &cells[..length] {
            let wanted = (cell.colour, cell.emphasis);
            // A blank looks the same in any style that is not reversed.
            let is_unseen = cell.is_blank() && ![wanted.1, style.1].contains(&Emphasis::Reversed);
            if self.colours != Colours::None && wanted != style && !is_unseen {
                style = wanted;
                line.push_str(match cell.emphasis {
                    Emphasis::Plain => "\x1b[0",
                    Emphasis::Bold => "\x1b[0;1",
                    Emphasis::Dim => "\x1b[0;2",
                    Emphasis::Reversed => "\x1b[0;7",
                });
                let _ = match cell.colour {
                    None => write!(line, "m"),
                    Some(colour @ ..8) => write!(line, ";{}m", 30 + colour),
                    Some(colour @ ..16) => write!(line, ";{}m", 90 + colour - 8),
                    Some(colour) => write!(line, ";38;5;{colour}m"),
                };
            }
            line.push_str(&cell.glyph);
        }
        if style != UNSTYLED {
            line.push_str("\x1b[0m");
        }
        line
    }
}

fn at_level<T: Copy>(steps: &[T], level: u8) -> T {
    steps[usize::from(level) * steps.len() / usize::from(LEVELS)]
}
