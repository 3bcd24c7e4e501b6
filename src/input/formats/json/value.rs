//! Opens JSON one level at a time. Numbers keep their digits, values know where they stand, and no
//! tree of the whole document is built.

use std::borrow::Cow;

use serde_json::value::RawValue;

use crate::input::error::{Cause, Fault, Result};
use crate::input::memory::try_push;

/// A bracket alone does not make JSON: ids such as `{3F2504E0}` and `[a]` start with one too.
pub(in crate::input) fn recognises(text: &str) -> bool {
    let mut start = text.trim_start();
    while let length @ 1.. = comment_length(start.as_bytes()) {
        start = start[length..].trim_start();
    }
    let is_flat_list = || {
        start.starts_with('[')
            && start.contains(',')
            && serde_json::from_str::<&RawValue>(start).is_ok()
    };
    let mut marks = start.bytes().filter(|byte| !byte.is_ascii_whitespace());
    matches!(
        (marks.next(), marks.next()),
        (Some(b'{'), Some(b'"' | b'}' | b'/') | None)
            | (Some(b'['), Some(b'{' | b'[' | b']') | None)
    ) || is_flat_list()
}

/// The length of the comment that `rest` starts with, if any, as JavaScript writes them.
fn comment_length(rest: &[u8]) -> usize {
    match rest {
        [b'/', b'/', ..] => memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()),
        [b'/', b'*', inside @ ..] => {
            memchr::memmem::find(inside, b"*/").map_or(rest.len(), |end| end + 4)
        }
        _ => 0,
    }
}

pub(super) struct JsonText<'a> {
    written: &'a str,
    /// The same text, with digits in place of the `NaN` and `Infinity` that Python writes, and
    /// spaces in place of comments.
    valid: Cow<'a, str>,
}

impl<'a> JsonText<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { written: text, valid: made_valid(text) }
    }

    /// The values at the top: one, or one on each line.
    pub(super) fn roots(&self) -> Result<Vec<Value<'_>>> {
        let mut roots = Vec::new();
        for raw in serde_json::Deserializer::from_str(&self.valid).into_iter::<&RawValue>() {
            try_push(
                &mut roots,
                Value { raw: raw.map_err(|error| self.fault(&error))?.get(), document: self },
            )?;
        }
        Ok(roots)
    }

    fn fault(&self, error: &serde_json::Error) -> Fault {
        if error.is_eof() {
            return Cause::CutOff("JSON document").at(self.written.trim_end().len());
        }
        let line: usize = self
            .written
            .split_inclusive('\n')
            .take(error.line().saturating_sub(1))
            .map(str::len)
            .sum();
        Cause::malformed("JSON", error).at(line + error.column().saturating_sub(1))
    }
}

fn made_valid(text: &str) -> Cow<'_, str> {
    const WORDS: [&str; 2] = ["NaN", "Infinity"];
    if !WORDS.iter().chain(&["//", "/*"]).any(|word| text.contains(word)) {
        return text.into();
    }
    let (mut valid, mut copied, mut at) = (String::new(), 0, 0);
    let (bytes, mut in_string) = (text.as_bytes(), false);
    while let Some(&byte) = bytes.get(at) {
        let (filler, length) = match byte {
            b'/' if !in_string => (' ', comment_length(&bytes[at..])),
            b'N' | b'I' if !in_string => {
                let word = WORDS.iter().find(|word| bytes[at..].starts_with(word.as_bytes()));
                ('1', word.map_or(0, |word| word.len()))
            }
            _ => (' ', 0),
        };
        if length == 0 {
            in_string ^= byte == b'"';
            at += 1 + usize::from(in_string && byte == b'\\');
            continue;
        }
        valid.push_str(&text[copied..at]);
        valid.extend(
            bytes[at..at + length].iter().map(|&it| if it == b'\n' { '\n' } else { filler }),
        );
        at += length;
        copied = at;
    }
    if copied == 0 { text.into() } else { (valid + &text[copied..]).into() }
}

/// A value that is known to be well formed.
#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    raw: &'a str,
    document: &'a JsonText<'a>,
}

impl<'a> Value<'a> {
    pub(super) fn offset(self) -> usize {
        self.raw.as_ptr().addr() - self.document.valid.as_ptr().addr()
    }

    pub(super) fn is_string(self) -> bool {
        self.raw.starts_with('"')
    }

    /// Whether it is a number, true, false or null.
    pub(super) fn is_literal(self) -> bool {
        !self.raw.starts_with(['"', '{', '['])
    }

    pub(super) fn is_empty(self) -> bool {
        matches!(self.raw, "null" | "\"\"")
    }

    pub(super) fn document_bytes(self) -> usize {
        self.document.written.len()
    }

    pub(super) fn is_object(self) -> bool {
        self.raw.starts_with('{')
    }

    pub(super) fn is_array(self) -> bool {
        self.raw.starts_with('[')
    }

    /// A string's content, or anything else as it is written. An array loses its spaces, so that
    /// a tuple names one node however it is laid out. Null is empty.
    pub(super) fn text(self) -> Cow<'a, str> {
        let written = &self.document.written[self.offset()..][..self.raw.len()];
        match self.raw.as_bytes() {
            b"null" => "".into(),
            [b'"', ..] => string(written),
            [b'[', ..] => written.split_ascii_whitespace().collect::<String>().into(),
            _ => written.into(),
        }
    }

    /// An array's items; none for anything else.
    pub(super) fn items(self) -> impl Iterator<Item = Self> {
        self.inside('[')
    }

    /// An object's keys and values; none for anything else.
    pub(super) fn entries(self) -> impl Iterator<Item = (Cow<'a, str>, Self)> {
        self.pairs().map(|(key, value)| (string(key.raw), value))
    }

    /// As [`entries`](Self::entries), with the keys as values.
    pub(super) fn pairs(self) -> impl Iterator<Item = (Self, Self)> {
        let mut parts = self.inside('{');
        std::iter::from_fn(move || Some((parts.next()?, parts.next()?)))
    }

    pub(super) fn fields(self) -> Fields<'a> {
        Fields(self.entries().collect())
    }

    /// The values and keys after an opening `bracket`, whose punctuation was checked with the document.
    fn inside(self, bracket: char) -> impl Iterator<Item = Self> {
        let mut rest = self.raw.strip_prefix(bracket).unwrap_or_default();
        std::iter::from_fn(move || {
            rest = rest.trim_start_matches([' ', '\t', '\n', '\r', ',', ':']);
            if matches!(rest.as_bytes(), [] | [b']' | b'}', ..]) {
                return None;
            }
            let raw;
            (raw, rest) = rest.split_at_checked(value_length(rest.as_bytes()))?;
            Some(Self { raw, ..self })
        })
    }
}

/// The length of the well-formed value that `json` starts with. Finding its end is several times
/// quicker than checking it again.
fn value_length(json: &[u8]) -> usize {
    if !matches!(json.first(), Some(b'"' | b'[' | b'{')) {
        let is_end = |byte: &u8| matches!(byte, b',' | b']' | b'}') || byte.is_ascii_whitespace();
        return json.iter().position(is_end).unwrap_or(json.len());
    }
    let (mut at, mut depth) = (0, 0_usize);
    while let Some(byte) = json.get(at) {
        match byte {
            b'"' => at = closing_quote(json, at),
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth -= 1,
            _ => {}
        }
        at += 1;
        if depth == 0 {
            break;
        }
    }
    at
}

/// The place of the quote that ends the string which opens `at` this place.
fn closing_quote(json: &[u8], mut at: usize) -> usize {
    loop {
        at += 1;
        match json.get(at) {
            Some(b'"') | None => return at,
            Some(b'\\') => at += 1,
            Some(_) => {}
        }
    }
}

/// Half a surrogate pair cannot be decoded, and stays as it is written.
fn string(quoted: &str) -> Cow<'_, str> {
    let inside = &quoted[1..quoted.len() - 1];
    let decoded =
        inside.contains('\\').then(|| serde_json::from_str::<String>(quoted).ok()).flatten();
    decoded.map_or(inside.into(), Cow::Owned)
}

pub(super) struct Fields<'a>(pub(super) Vec<(Cow<'a, str>, Value<'a>)>);

impl<'a> Fields<'a> {
    /// The value of the first of `keys` that is there and not null: in that case, or else in any.
    pub(super) fn get(&self, keys: &[&str]) -> Option<Value<'a>> {
        let present = || self.0.iter().filter(|field| field.1.raw != "null");
        let field = |key: &&str| {
            let loose = present().find(|field| field.0.eq_ignore_ascii_case(key))?;
            Some(present().find(|field| field.0 == *key).unwrap_or(loose))
        };
        keys.iter().find_map(field).map(|field| field.1)
    }
}
