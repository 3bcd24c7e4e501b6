//! Bytes to text, in whatever encoding they were saved.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::error::{Cause, Result};
use super::memory::check_available;

/// The bytes at a file's start that tell text from binary data. Any binary format has a zero in them.
const PROBE_BYTES: usize = 1024;

/// The text of a file that is no graph, such as a list of pairs. `None` if it is damaged or binary.
pub(crate) fn plain_text(bytes: &[u8]) -> Option<Cow<'_, str>> {
    decode(bytes).ok().map(|(text, _)| text)
}

/// The text, and the name of its encoding where that is not UTF-8.
pub(super) fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, Option<&'static str>)> {
    // A byte of another encoding can become three, in a buffer that may be copied as it grows.
    let check_memory = || check_available(4 * bytes.len());
    if is_binary(bytes) || matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) {
        check_memory()?;
    }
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
        return Err(Cause::unsupported("binary data", way_out).into());
    }
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    // DOS programs end a file with Ctrl-Z.
    let bytes = bytes.strip_suffix(b"\x1A").unwrap_or(bytes);
    if let Ok(text) = str::from_utf8(bytes) {
        return Ok((text.into(), None));
    }
    check_memory()?;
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

/// Decodes only the bytes that are not valid UTF-8, so that a name is one node even in a file that was
/// joined from both encodings.
fn with_windows_1252(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}
