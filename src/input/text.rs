//! Bytes to text in whatever encoding they were saved, and text to lines and words.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::error::{Cause, Result};

/// How much of a file's start is looked at to tell text from binary data.
const PROBE_BYTES: usize = 1024;

/// The text, and the name of its encoding where that is not UTF-8.
pub(super) fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, Option<&'static str>)> {
    if let Some(text) = utf32(bytes) {
        return Ok((text?.into(), Some("UTF-32")));
    }
    if let Some((encoding, body)) = utf16(bytes) {
        let text = encoding.decode_without_bom_handling_and_without_replacement(body);
        let text = text.ok_or_else(|| Cause::damaged("UTF-16 text", "half a character"))?;
        return Ok((text, Some("UTF-16")));
    }
    if is_binary(bytes) {
        let way_out = "export the graph as text, such as an edge list, CSV or GraphML";
        return Err(Cause::Unsupported { what: "binary data".into(), way_out }.into());
    }
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    // DOS programs end a file with Ctrl-Z.
    let bytes = bytes.strip_suffix(b"\x1A").unwrap_or(bytes);
    if let Ok(text) = str::from_utf8(bytes) {
        return Ok((text.into(), None));
    }
    Ok(match declared_encoding(bytes) {
        Some(encoding) => (encoding.decode_without_bom_handling(bytes).0, Some(encoding.name())),
        None => (with_windows_1252(bytes).into(), Some("Windows-1252")),
    })
}

fn is_binary(bytes: &[u8]) -> bool {
    bytes[..bytes.len().min(PROBE_BYTES)].contains(&0)
}

fn utf32(bytes: &[u8]) -> Option<Result<String>> {
    let (number, body): (fn([u8; 4]) -> u32, _) = match bytes {
        [0xFF, 0xFE, 0, 0, body @ ..] => (u32::from_le_bytes, body),
        [0, 0, 0xFE, 0xFF, body @ ..] => (u32::from_be_bytes, body),
        _ => return None,
    };
    let (units, rest) = body.as_chunks();
    let text: Option<String> = units.iter().map(|&unit| char::from_u32(number(unit))).collect();
    let text = text.filter(|_| rest.is_empty());
    Some(text.ok_or_else(|| Cause::damaged("UTF-32 text", "an invalid character").into()))
}

/// Without a byte-order mark, UTF-16 shows in the zero byte beside each ASCII character.
fn utf16(bytes: &[u8]) -> Option<(&'static Encoding, &[u8])> {
    match bytes {
        [0xFF, 0xFE, body @ ..] => return Some((UTF_16LE, body)),
        [0xFE, 0xFF, body @ ..] => return Some((UTF_16BE, body)),
        _ if !is_binary(bytes) => return None,
        _ => {}
    }
    let units = bytes[..bytes.len().min(PROBE_BYTES)].as_chunks::<2>().0;
    let mostly_ascii = |low: usize| {
        let is_text = |byte: u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
        let ascii = units.iter().filter(|unit| unit[1 - low] == 0 && is_text(unit[low]));
        3 * ascii.count() > units.len() && !units.contains(&[0, 0])
    };
    [UTF_16LE, UTF_16BE].into_iter().zip(0..).find(|it| mostly_ascii(it.1)).map(|it| (it.0, bytes))
}

/// The encoding that an XML declaration names, unless that is one the bytes are known not to be.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = bytes[..bytes.len().min(PROBE_BYTES)].strip_prefix(b"<?xml")?;
    let rest = &start[memchr::memmem::find(start, b"encoding")?..];
    let label = rest.split(|byte| b"\"'".contains(byte)).nth(1)?;
    Encoding::for_label(label).filter(|it| it.output_encoding() != encoding_rs::UTF_8)
}

/// Keeps what is valid UTF-8, so that a name is one node even in files joined from both encodings.
fn with_windows_1252(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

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
