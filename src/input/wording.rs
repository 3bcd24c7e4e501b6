//! Puts text from a file into a note or a message: short, quoted and free of control characters.

/// A quotation is cut to this many characters, which is about a line.
const LONGEST_QUOTE: usize = 80;
/// A list is cut to this many names, which still shows all columns of most tables.
const LONGEST_LIST: usize = 24;

pub(super) fn quoted(text: &str) -> String {
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// The names quoted and joined by commas, with a count in place of the end of a long list.
pub(super) fn listed<T: AsRef<str>>(names: impl IntoIterator<Item = T>) -> String {
    joined(names.into_iter().map(|name| quoted(name.as_ref())))
}

/// As [`listed`], for phrases that are fit to be shown as they are.
pub(super) fn joined(phrases: impl IntoIterator<Item = String>) -> String {
    let mut phrases = phrases.into_iter();
    let shown: Vec<_> = phrases.by_ref().take(LONGEST_LIST).collect();
    match phrases.count() {
        0 if shown.is_empty() => "none".into(),
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// "1 row", or "2 rows".
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `text` with its control characters spelled out.
pub(super) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}
