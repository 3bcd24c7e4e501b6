//! Writes CSV that a spreadsheet can open safely.

use std::borrow::Cow;
use std::io::{self, Write};

use serde::Serialize;

use super::TableColumn;
use crate::api::Value;
use crate::report::text::printable;

#[derive(Serialize)]
#[serde(untagged)]
enum CsvCell<'a> {
    Empty(Option<f64>),
    Text(Cow<'a, str>),
    Whole(i64),
    Flag(bool),
    Number(f64),
}

/// The standard errors of a column that has any come at the end, as `NAME_error`.
pub(super) fn write(columns: &[TableColumn], rows: usize, out: &mut dyn Write) -> io::Result<()> {
    let has_errors = |column: &&TableColumn| {
        (0..rows).any(|row| matches!((column.value)(row), Value::Estimate(_)))
    };
    let with_errors: Vec<&TableColumn> = columns.iter().filter(has_errors).collect();
    let names = columns.iter().map(|column| csv_text(&column.name));
    let error_names = with_errors.iter().map(|column| format!("{}_error", column.name).into());
    let mut csv = Csv::new(out);
    csv.row(names.chain(error_names).collect::<Vec<_>>())?;
    for row in 0..rows {
        let values = columns.iter().map(|column| match (column.value)(row) {
            Value::Missing => CsvCell::Empty(None),
            Value::Text(text) => CsvCell::Text(csv_text(text)),
            Value::Whole(number) => CsvCell::Whole(number),
            Value::Flag(truth) => CsvCell::Flag(truth),
            Value::Number(number) => CsvCell::Number(number),
            Value::Estimate(estimate) => CsvCell::Number(estimate.value),
        });
        let errors = with_errors.iter().map(|column| match (column.value)(row) {
            Value::Estimate(estimate) => CsvCell::Number(estimate.error),
            _ => CsvCell::Empty(None),
        });
        csv.row(values.chain(errors).collect::<Vec<_>>())?;
    }
    csv.finish()
}

/// A CSV writer that keeps the kind of an I/O error, so that a closed pipe is known for one.
pub(in crate::report) struct Csv<'a>(csv::Writer<Unflushed<'a>>);

/// The csv crate flushes when it is dropped, which would print what a failed command has held back.
struct Unflushed<'a>(&'a mut dyn Write);

impl Write for Unflushed<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl<'a> Csv<'a> {
    pub(in crate::report) fn new(out: &'a mut dyn Write) -> Self {
        Self(csv::WriterBuilder::new().has_headers(false).from_writer(Unflushed(out)))
    }

    /// Text from a file goes through [`csv_text`] first.
    pub(in crate::report) fn row(&mut self, cells: impl Serialize) -> io::Result<()> {
        self.0.serialize(cells).map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(cause) => cause,
            other => io::Error::other(format!("{other:?}")),
        })
    }

    pub(in crate::report) fn finish(mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Printable `text`, behind an apostrophe if a spreadsheet would run it as a formula.
pub(in crate::report) fn csv_text(text: &str) -> Cow<'_, str> {
    let text = printable(text);
    let negative_number = text.strip_prefix('-').is_some_and(|digits| {
        !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
    });
    if text.trim_start().starts_with(['=', '+', '-', '@']) && !negative_number {
        format!("'{text}").into()
    } else {
        text
    }
}
