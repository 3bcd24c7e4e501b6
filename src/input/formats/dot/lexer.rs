//! The tokens of DOT.

use std::borrow::Cow;

use crate::input::error::{Cause, Fault, Result};
use crate::input::text::line_end;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    /// A name or a number without quotes, which may be a keyword.
    Word(&'a str),
    Quoted(Cow<'a, str>),
    Html(&'a str),
    /// `->`
    Arrow,
    /// `--`
    Line,
    Mark(char),
    End,
}

impl Token<'_> {
    pub(super) fn is_keyword(&self, keyword: &str) -> bool {
        matches!(self, Self::Word(word) if word.eq_ignore_ascii_case(keyword))
    }
}

pub(super) struct Lexer<'a> {
    text: &'a str,
    /// The token that comes next, and where it starts and ends.
    pub(super) token: Token<'a>,
    pub(super) offset: usize,
    end: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self> {
        let mut lexer = Self { text, token: Token::End, offset: 0, end: 0 };
        lexer.advance()?;
        Ok(lexer)
    }

    /// Returns the current token and moves to the next.
    pub(super) fn advance(&mut self) -> Result<Token<'a>> {
        self.skip_space()?;
        self.offset = self.end;
        let rest = &self.text[self.end..];
        let (token, length) = match rest.as_bytes() {
            [] => (Token::End, 0),
            [b'"', ..] => (Token::Quoted(self.joined_strings()?), 0),
            [b'<', ..] => {
                let length =
                    html_length(rest).ok_or_else(|| Cause::CutOff("DOT file").at(self.offset))?;
                (Token::Html(&rest[1..length - 1]), length)
            }
            [b'-', b'>', ..] => (Token::Arrow, 2),
            [b'-', b'-', ..] => (Token::Line, 2),
            [first, ..] => match word_length(rest.as_bytes()) {
                0 => (Token::Mark(char::from(*first)), 1),
                length => (Token::Word(&rest[..length]), length),
            },
        };
        self.end += length;
        Ok(std::mem::replace(&mut self.token, token))
    }

    /// Takes the current token if it is `mark`.
    pub(super) fn take(&mut self, mark: char) -> Result<bool> {
        Ok(self.token == Token::Mark(mark) && self.advance().map(|_| true)?)
    }

    pub(super) fn take_keyword(&mut self, keyword: &str) -> Result<bool> {
        Ok(self.token.is_keyword(keyword) && self.advance().map(|_| true)?)
    }

    /// Takes the current token if it is a name of any kind.
    pub(super) fn take_id(&mut self) -> Result<Option<Cow<'a, str>>> {
        if !matches!(self.token, Token::Word(_) | Token::Quoted(_) | Token::Html(_)) {
            return Ok(None);
        }
        Ok(match self.advance()? {
            Token::Word(id) | Token::Html(id) => Some(id.into()),
            Token::Quoted(id) => Some(id),
            _ => None,
        })
    }

    pub(super) fn id(&mut self, expected: &'static str) -> Result<Cow<'a, str>> {
        self.take_id()?.ok_or_else(|| self.unexpected(expected))
    }

    pub(super) fn unexpected(&self, expected: &'static str) -> Fault {
        match self.token {
            Token::End => Cause::CutOff("DOT file").at(self.text.trim_end().len()),
            _ => Cause::unexpected(expected, &self.text[self.offset..self.end]).at(self.offset),
        }
    }

    fn skip_space(&mut self) -> Result {
        loop {
            match &self.text.as_bytes()[self.end..] {
                [b'#', ..] | [b'/', b'/', ..] => self.end = line_end(self.text, self.end),
                [b'/', b'*', rest @ ..] => {
                    let length = memchr::memmem::find(rest, b"*/");
                    self.end += 4 + length.ok_or_else(|| Cause::CutOff("DOT file").at(self.end))?;
                }
                [0xC2, 0xA0, ..] => self.end += 2,
                [byte, ..] if byte.is_ascii_whitespace() => self.end += 1,
                _ => return Ok(()),
            }
        }
    }

    /// A quoted string, or several joined by `+`.
    fn joined_strings(&mut self) -> Result<Cow<'a, str>> {
        let mut joined = self.string()?;
        loop {
            self.skip_space()?;
            if !self.text[self.end..].starts_with('+') {
                return Ok(joined);
            }
            self.end += 1;
            self.skip_space()?;
            if !self.text[self.end..].starts_with('"') {
                return Err(Cause::malformed("DOT", "no string follows a +").at(self.end));
            }
            joined.to_mut().push_str(&self.string()?);
        }
    }

    /// The only escapes are `\"` and a backslash that joins two lines.
    fn string(&mut self) -> Result<Cow<'a, str>> {
        let (rest, mut escaped) = (&self.text[self.end + 1..], false);
        let closes = |byte: u8| {
            let closes = byte == b'"' && !escaped;
            escaped = byte == b'\\' && !escaped;
            closes
        };
        let length = rest.bytes().position(closes).ok_or_else(|| Cause::OpenQuote.at(self.end))?;
        self.end += length + 2;
        let inside = &rest[..length];
        Ok(if inside.contains('\\') {
            inside.replace("\\\"", "\"").replace("\\\r\n", "").replace("\\\n", "").into()
        } else {
            inside.into()
        })
    }
}

/// The length of a `<...>` with its brackets balanced.
fn html_length(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    let last = text.bytes().position(|byte| {
        depth = depth + usize::from(byte == b'<') - usize::from(byte == b'>');
        depth == 0
    })?;
    Some(last + 1)
}

/// The length of a name or a number. Numbers may have exponents, which the grammar lacks but programs write.
fn word_length(bytes: &[u8]) -> usize {
    let is_part =
        |byte: &&u8| byte.is_ascii_alphanumeric() || b"_.".contains(byte) || !byte.is_ascii();
    let sign = usize::from(matches!(bytes, [b'-', b'0'..=b'9' | b'.', ..]));
    let length = sign + bytes[sign..].iter().take_while(is_part).count();
    match bytes.split_at(length) {
        ([b'0'..=b'9' | b'.' | b'-', .., b'e' | b'E'], [b'-' | b'+', exponent @ ..]) => {
            let digits = exponent.iter().take_while(|byte| byte.is_ascii_digit()).count();
            if digits > 0 { length + 1 + digits } else { length }
        }
        _ => length,
    }
}
