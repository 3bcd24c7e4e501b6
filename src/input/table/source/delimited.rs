//! Splits text into rows of cells, borrowing from it wherever it can.

use std::borrow::Cow;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use super::dialect::Dialect;
use super::row::{Cell, CellKind, Row};
use crate::input::error::{Cause, Result};
use crate::input::limits;
use crate::input::text::{line_end, split_quoted, trim};

#[derive(Default)]
pub(super) struct Splitter {
    /// How many comment lines have been passed.
    pub(super) comments: usize,
    /// Reads quoted cells. It is slow to make, so it is made when the first one is met.
    unquoter: Option<Box<Reader>>,
    unquoted: Vec<u8>,
}

impl Splitter {
    /// Splits the first row at or after the offset `at`, and moves `at` past it. Returns false at the
    /// end of the text.
    #[inline]
    pub(super) fn split_next<'a>(
        &mut self,
        text: &'a str,
        dialect: &Dialect,
        at: &mut usize,
        row: &mut Row<'a>,
    ) -> Result<bool> {
        loop {
            match &text.as_bytes()[*at..] {
                [] => return Ok(false),
                [b'\n' | b'\r' | b' ', ..] => *at += 1,
                [b'\t' | b'\x0C', ..] if dialect.separator.is_none() => *at += 1,
                // A byte-order mark, where files have been joined.
                [0xEF, 0xBB, 0xBF, ..] => *at += 3,
                line if dialect.is_comment(line) => {
                    *at = line_end(text, *at);
                    self.comments += 1;
                }
                _ => break,
            }
        }
        row.position = *at;
        row.cells.clear();
        *at = match dialect.separator {
            None => split_words(text, dialect, row)?,
            Some(separator) => self.split_fields(text, separator, row)?,
        };
        Ok(true)
    }

    /// Splits the row at a separator, and returns the offset of its end.
    fn split_fields<'a>(
        &mut self,
        text: &'a str,
        separator: u8,
        row: &mut Row<'a>,
    ) -> Result<usize> {
        let bytes = text.as_bytes();
        let mut at = row.position;
        loop {
            while bytes.get(at) == Some(&b' ') {
                at += 1;
            }
            let start = at;
            let cell = match &bytes[start..] {
                [b'"', ..] => Cell::new(self.unquote(text, separator, &mut at)?, CellKind::Text),
                // networkx writes a dictionary with commas in it, and no quotes around it.
                [b'{', b'\'', ..]
                    if row.cells.len() == 2 && text[..line_end(text, start)].ends_with('}') =>
                {
                    at = line_end(text, start);
                    Cell::new(&text[start..at], CellKind::Bare)
                }
                rest => {
                    let is_inside = |&&it: &&u8| it != separator && it != b'\n' && it != b'\r';
                    at += rest.iter().take_while(is_inside).count();
                    Cell::new(trim(&text[start..at]), CellKind::Bare)
                }
            };
            push(row, cell)?;
            if bytes.get(at) != Some(&separator) {
                return Ok(at);
            }
            at += 1;
        }
    }

    /// Reads the quoted field at `at`, and moves `at` to the separator or line break after it.
    fn unquote<'a>(
        &mut self,
        text: &'a str,
        separator: u8,
        at: &mut usize,
    ) -> Result<Cow<'a, str>> {
        let reader = self
            .unquoter
            .get_or_insert_with(|| ReaderBuilder::new().delimiter(separator).build().into());
        let start = *at;
        let mut length = 0;
        loop {
            if length == self.unquoted.len() {
                self.unquoted.resize(2 * length + 64, 0);
            }
            // A line break after the end of the text ends the field, unless its quote is open.
            let at_end = *at == text.len();
            let input = if at_end { b"\n" } else { &text.as_bytes()[*at..] };
            let (result, read, written) = reader.read_field(input, &mut self.unquoted[length..]);
            length += written;
            match (result, at_end) {
                (ReadFieldResult::Field { .. }, true) => break,
                (_, true) => return Err(Cause::OpenQuote.at(start)),
                (ReadFieldResult::Field { .. }, false) => {
                    *at += read - 1;
                    break;
                }
                (_, false) => *at += read,
            }
        }
        let unquoted = &self.unquoted[..length];
        match text.get(start + 1..start + 1 + length) {
            Some(same) if same.as_bytes() == unquoted => Ok(trim(same).into()),
            _ if has_run_on(&text[start..*at]) => Err(Cause::OpenQuote.at(start)),
            _ => Ok(trim(&String::from_utf8_lossy(unquoted)).to_owned().into()),
        }
    }
}

/// Splits the row at runs of spaces and tabs, and returns the offset of its end.
#[inline]
fn split_words<'a>(text: &'a str, dialect: &Dialect, row: &mut Row<'a>) -> Result<usize> {
    let bytes = text.as_bytes();
    let mut at = row.position;
    let mut end_of_line = None;
    while let Some(&first) = bytes.get(at) {
        match first {
            b' ' | b'\t' | b'\x0C' => at += 1,
            b'\n' | b'\r' => break,
            b'#' | b'%' if is_comment_after_row(&bytes[at..], row.cells.len(), dialect) => {
                at = line_end(text, at)
            }
            b'"' | b'(' | b'{' => {
                let end = *end_of_line.get_or_insert_with(|| line_end(text, at));
                let word = enclosed_word(&text[at..end], row.cells.len());
                let (word, rest) = word.ok_or_else(|| Cause::OpenQuote.at(at))?;
                let kind = if first == b'"' { CellKind::Text } else { CellKind::Bare };
                push(row, Cell::new(word, kind))?;
                at = end - rest.len();
            }
            _ => {
                let word = plain_word(&text[at..]);
                push(row, Cell::new(trim(word), CellKind::Bare))?;
                at += word.len();
            }
        }
    }
    Ok(at)
}

/// A comment may follow the two ends. Past the four columns of an edge list, `#1` is a matrix's label.
fn is_comment_after_row(rest: &[u8], column: usize, dialect: &Dialect) -> bool {
    let stands_alone = rest.get(1).is_none_or(|next| !next.is_ascii_alphanumeric());
    column >= 2 && (column <= 3 || stands_alone) && dialect.is_comment(rest)
}

/// Whether a field starts with a stray quote, and so has taken in the rows up to the next quote.
fn has_run_on(field: &str) -> bool {
    let is_closed = field.trim_end().ends_with('"') && field.matches('"').count().is_multiple_of(2);
    field.contains(['\n', '\r']) && !is_closed
}

#[inline]
fn plain_word(text: &str) -> &str {
    &text[..text.bytes().take_while(|byte| !byte.is_ascii_whitespace()).count()]
}

/// Splits off a word that may hold spaces: a quoted name, a tuple, or networkx's dictionary.
fn enclosed_word(line: &str, column: usize) -> Option<(Cow<'_, str>, &str)> {
    let length = match line.as_bytes()[0] {
        b'"' => return split_quoted(line),
        b'(' if column < 2 && plain_word(line).ends_with(',') => {
            line.find(") ").map(|close| close + 1).or(line.ends_with(')').then_some(line.len()))
        }
        b'{' if column >= 2 => Some(line.len()),
        _ => None,
    };
    let (word, rest) = line.split_at(length.unwrap_or(plain_word(line).len()));
    Some((trim(word).into(), rest))
}

#[inline]
fn push<'a>(row: &mut Row<'a>, cell: Cell<'a>) -> Result {
    if row.cells.len() == limits::COLUMNS {
        return Err(Cause::WideRow.at(row.position));
    }
    row.cells.push(cell);
    Ok(())
}
