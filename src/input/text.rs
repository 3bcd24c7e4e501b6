//! Text to lines and words.

use std::borrow::Cow;

/// The line that holds the byte at `offset`, counting from 1. LF, CRLF and CR all end a line.
pub(super) fn line_number(text: &str, offset: usize) -> usize {
    let bytes = text.as_bytes();
    let breaks = memchr::memchr2_iter(b'\n', b'\r', &bytes[..offset.min(bytes.len())]);
    1 + breaks.filter(|&at| !bytes[at..].starts_with(b"\r\n")).count()
}

/// The offset of the first line break at or after `start`, or else of the end.
pub(super) fn line_end(text: &str, start: usize) -> usize {
    memchr::memchr2(b'\n', b'\r', &text.as_bytes()[start..]).map_or(text.len(), |at| start + at)
}

/// The lines that are not blank, trimmed, each with the offset at which it starts.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let mut next = 0;
    std::iter::from_fn(move || {
        while next < text.len() {
            let (start, end) = (next, line_end(text, next));
            next = end + 1;
            let line = trim(&text[start..end]);
            if !line.is_empty() {
                return Some((start, line));
            }
        }
        None
    })
}

/// Removes padding, with the invisible kinds that come from web pages and from joining files.
#[inline]
pub(super) fn trim(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] | [b'!'..=b'~'] => text,
        _ => text
            .trim_matches(|it: char| it.is_whitespace() || matches!(it, '\u{FEFF}' | '\u{200B}')),
    }
}

/// What follows `prefix` in `text`, in whatever case that is written.
pub(super) fn after<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}

/// Whether `word` is one of `words`, in whatever case.
pub(super) fn is_any_of(word: &str, words: &[&str]) -> bool {
    words.iter().any(|known| word.eq_ignore_ascii_case(known))
}

/// Splits `"a b" c` into `a b` and ` c`. A quote inside is written `""` or `\"`, or plainly where no
/// space follows it.
pub(super) fn split_quoted(line: &str) -> Option<(Cow<'_, str>, &str)> {
    let inside = line.strip_prefix('"')?;
    let (mut end, mut escapes) = (0, false);
    loop {
        match &inside.as_bytes()[end..] {
            [] => return None,
            [b'\\', b'"', _, ..] | [b'"', b'"', ..] => (end, escapes) = (end + 2, true),
            [b'"'] | [b'"', b' ' | b'\t', ..] => break,
            _ => end += 1,
        }
    }
    let name = &inside[..end];
    let name =
        if escapes { name.replace("\"\"", "\"").replace("\\\"", "\"").into() } else { name.into() };
    Some((name, &inside[end + 1..]))
}
