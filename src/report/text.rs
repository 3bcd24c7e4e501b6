//! Text from a file made harmless for a terminal, and fitted to its columns.

use std::borrow::Cow;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

pub(super) use crate::message::is_unprintable;

/// `text` on one line, with control and bidi characters spelt out as `\n` or `\u{1b}`.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::with_capacity(text.len() + 8);
    for character in text.chars() {
        if is_unprintable(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    Cow::Owned(shown)
}

/// Whether the locale that these environment variables name can show more than ASCII.
/// No locale at all is usual in a container, whose terminal is modern all the same.
pub(crate) fn locale_has_unicode(variable: impl Fn(&str) -> Option<String>) -> bool {
    let set = |name| variable(name).filter(|value| !value.is_empty());
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(set);
    locale.is_none_or(|it| it.to_lowercase().replace('-', "").contains("utf8"))
}

/// The terminal columns that printable `text` takes.
pub(crate) fn width(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.graphemes(true).map(grapheme_width).sum() }
}

/// Unicode gives the half-width sound marks of katakana no width, but terminals give each a column.
fn grapheme_width(grapheme: &str) -> usize {
    grapheme.width() + grapheme.matches(['\u{ff9e}', '\u{ff9f}']).count()
}

/// Printable `text` in at most `columns`, ending in `ellipsis` if it had to be cut.
pub(crate) fn fit<'a>(text: &'a str, columns: usize, ellipsis: &str) -> Cow<'a, str> {
    if width(text) <= columns {
        return Cow::Borrowed(text);
    }
    let ellipsis = if width(ellipsis) <= columns { ellipsis } else { "" };
    let mut used = width(ellipsis);
    let kept = text.graphemes(true).take_while(|grapheme| {
        used += grapheme_width(grapheme);
        used <= columns
    });
    Cow::Owned(kept.chain([ellipsis]).collect())
}

/// A node as "id label", or by its id alone if it has no label of its own.
pub(super) fn id_and_label(id: &str, label: &str) -> String {
    if id == label { id.into() } else { format!("{id} {label}") }
}

/// What stands for a character on a terminal that has only ASCII.
pub(crate) fn in_ascii(character: char) -> char {
    match character {
        'Ω' => 'r',
        'π' => 'p',
        '─' | '·' | '–' | '−' => '-',
        '│' => '|',
        '━' => '=',
        '╸' => '-',
        '╭' | '╮' | '╰' | '╯' | '┌' | '└' | '┤' => '+',
        '┃' | '█' => '#',
        '●' | '•' => '*',
        '◆' | '±' => '+',
        '×' => 'x',
        '…' | '≈' => '~',
        '→' | '▶' | '›' => '>',
        '←' => '<',
        '↑' | '▲' => '^',
        '↓' | '▼' => 'v',
        _ if character.is_ascii() => character,
        _ => without_accent(character).unwrap_or('?'),
    }
}

/// The plain letter under one of Latin-1.
fn without_accent(character: char) -> Option<char> {
    const FROM_C0: &[u8; 64] = b"AAAAAAACEEEEIIIIDNOOOOO?OUUUUY?saaaaaaaceeeeiiiidnooooo?ouuuuy?y";
    FROM_C0.get((character as usize).checked_sub(0xc0)?).map(|&letter| letter.into())
}

/// The side of its column that text keeps to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Align {
    Left,
    Right,
}

/// Printable `text` filled with spaces to at least `columns`.
pub(crate) fn pad(text: &str, columns: usize, align: Align) -> String {
    let spaces = " ".repeat(columns.saturating_sub(width(text)));
    match align {
        Align::Left => [text, &spaces].concat(),
        Align::Right => [&spaces, text].concat(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_and_bidi_characters_are_spelt_out() {
        assert_eq!(printable("a\x1b[2J\n\u{9b}\u{202e}é"), r"a\u{1b}[2J\n\u{9b}\u{202e}é");
        assert!(matches!(printable("Zürich 東京"), Cow::Borrowed(_)));
    }

    #[test]
    fn wide_and_combining_characters_keep_their_columns() {
        assert_eq!((width("東京"), width("e\u{301}")), (4, 1));
        assert_eq!(fit("東京都", 4, "…"), "東…");
        assert_eq!(fit("e\u{301}tude", 2, "~"), "e\u{301}~");
        assert_eq!(fit("abc", 0, "…"), "");
        assert_eq!(fit("abc", 3, "…"), "abc");
        assert_eq!(pad("東", 4, Align::Right), "  東");
    }
}
