//! Rows and columns, written as aligned text or as CSV.

mod aligned;
mod csv;
mod prose;
mod style;

use std::io::{self, Write};

use super::number;
use crate::api::{Attribute, Attributes, Column, Notation, Value};

pub(super) use self::csv::{Csv, csv_text};
pub(super) use prose::{more_rows, write_facts, write_headline, write_legend, write_wrapped};
pub(crate) use style::Style;

/// Columns over a list of rows.
pub(super) struct Table<'a, R> {
    rows: &'a [R],
    columns: Vec<TableColumn<'a>>,
    is_fitted: bool,
}

/// A column together with its rows.
struct TableColumn<'a> {
    /// Its heading in CSV.
    name: String,
    /// Its heading in text.
    heading: String,
    notation: Notation,
    /// The digits that it shares with other columns, in place of those that its own values need.
    shared_digits: Option<number::Column>,
    /// The value in the row of this index.
    value: Box<dyn Fn(usize) -> Value<'a> + 'a>,
}

impl<'a, R> Table<'a, R> {
    /// A table with no column yet.
    pub(super) fn new(rows: &'a [R]) -> Self {
        Self { rows, columns: Vec::new(), is_fitted: false }
    }

    /// A table with these of an answer's columns.
    pub(super) fn of(rows: &'a [R], columns: &[Column<R>]) -> Self {
        Self::new(rows).columns(columns)
    }

    pub(super) fn columns(mut self, columns: &[Column<R>]) -> Self {
        for column in columns {
            self = self.derived(column.name, column.notation, column.value);
            self.last_column().heading = column.heading();
        }
        self
    }

    /// Adds `column` only if it `has_news`.
    pub(super) fn column_if(self, has_news: bool, column: Column<R>) -> Self {
        if has_news { self.columns(&[column]) } else { self }
    }

    /// Adds a column that is no field of the answer, but is made from its rows.
    pub(super) fn derived(
        self,
        name: impl Into<String>,
        notation: Notation,
        value: impl Fn(&'a R) -> Value<'a> + 'a,
    ) -> Self {
        let rows = self.rows;
        self.by_index(name.into(), notation, move |row| value(&rows[row]))
    }

    /// Adds a column that has one of `texts` for each row. Words for numbers keep to the right.
    pub(super) fn texts(self, name: &str, notation: Notation, texts: &'a [String]) -> Self {
        self.by_index(name.into(), notation, |row| Value::Text(&texts[row]))
    }

    /// Adds a column that has one of `numbers` for each row. If an earlier column has its name, it
    /// gets `found_` in front.
    pub(super) fn wholes(self, name: &str, numbers: &'a [usize]) -> Self {
        let name = self.unused_name(name, "found_");
        self.by_index(name, Notation::Whole, |row| numbers[row].into())
    }

    fn unused_name(&self, name: &str, prefix: &str) -> String {
        let mut name = name.to_owned();
        while self.columns.iter().any(|column| column.name == name) {
            name.insert_str(0, prefix);
        }
        name
    }

    /// Adds a column that counts the rows from 1.
    pub(super) fn numbered(self, name: &str) -> Self {
        self.by_index(name.into(), Notation::Whole, |row| (row + 1).into())
    }

    /// Adds the node columns. One that has the name of an earlier column gets `node_` in front.
    pub(super) fn attributes(mut self, of: fn(&R) -> &Attributes) -> Self {
        let columns = self.rows.first().into_iter().flat_map(|row| of(row).iter());
        for (place, (name, _)) in columns.enumerate() {
            let name = self.unused_name(name, "node_");
            self = self.derived(name, Notation::Text, move |row| {
                match of(row).iter().nth(place).and_then(|(_, value)| value) {
                    None => Value::Missing,
                    Some(Attribute::Text(text)) => Value::Text(text),
                    Some(Attribute::Integer(number)) => Value::Whole(number),
                    Some(Attribute::Float(number)) => Value::Number(number),
                    Some(Attribute::Boolean(truth)) => Value::Flag(truth),
                }
            });
        }
        self
    }

    /// Writes the last column with these digits, which it shares with others.
    pub(super) fn with_digits(mut self, digits: number::Column) -> Self {
        self.last_column().shared_digits = Some(digits);
        self
    }

    /// Cuts the longest names short where the table would be wider than the terminal.
    pub(super) fn fitted(self) -> Self {
        Self { is_fitted: true, ..self }
    }

    fn by_index(
        mut self,
        name: String,
        notation: Notation,
        value: impl Fn(usize) -> Value<'a> + 'a,
    ) -> Self {
        let (heading, value) = (name.clone(), Box::new(value));
        self.columns.push(TableColumn { name, heading, notation, shared_digits: None, value });
        self
    }

    fn last_column(&mut self) -> &mut TableColumn<'a> {
        self.columns.last_mut().expect("a column has been added")
    }

    pub(super) fn write_text(&self, style: Style, out: &mut dyn Write) -> io::Result<()> {
        let most_width = style.columns.filter(|_| self.is_fitted);
        aligned::write(&self.columns, self.rows.len(), most_width, style, out)
    }

    pub(super) fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        csv::write(&self.columns, self.rows.len(), out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    type Row = (&'static str, Option<f64>);
    const ROWS: [Row; 3] = [("東京", Some(1.5)), ("=1+1", None), ("a,\x1b", Some(20.0))];

    fn table() -> Table<'static, Row> {
        Table::new(&ROWS)
            .numbered("k")
            .derived("id", Notation::Text, |row| Value::Text(row.0))
            .derived("label", Notation::Label, |row| Value::Text(row.0))
            .derived("a b", Notation::Brief, |row| row.1.into())
    }

    #[test]
    fn text_is_aligned_by_display_width() {
        let mut text = Vec::new();
        table().write_text(Style::default(), &mut text).unwrap();
        let expected = [
            "k  id         a b",
            "-  --------  ----",
            "1  東京       1.5",
            "2  =1+1         -",
            r"3  a,\u{1b}  20.0",
        ];
        assert_eq!(String::from_utf8_lossy(&text).lines().collect::<Vec<_>>(), expected);
    }

    #[test]
    fn values_of_very_different_sizes_line_up_on_their_points() {
        let mut text = Vec::new();
        let table =
            Table::new(&[1.6431, 6086016.2, 1.4821e-8])
                .derived("x", Notation::Brief, |&value| value.into());
        table.write_text(Style::default(), &mut text).unwrap();
        assert!(text.ends_with(b"\n      1.643\n6086016\n      1.482e-8\n"));
    }

    #[test]
    fn an_abandoned_csv_releases_nothing_that_is_held_back() {
        let mut held = io::BufWriter::new(Vec::new());
        Csv::new(&mut held).row(["id"]).unwrap();
        assert_eq!((held.buffer(), held.get_ref().len()), (&b"id\n"[..], 0));
    }

    #[test]
    fn csv_has_every_column_and_starts_no_formula() {
        let mut text = Vec::new();
        table().write_csv(&mut text).unwrap();
        let expected = [
            "k,id,label,a b",
            "1,東京,東京,1.5",
            "2,'=1+1,'=1+1,",
            r#"3,"a,\u{1b}","a,\u{1b}",20.0"#,
        ];
        assert_eq!(String::from_utf8_lossy(&text).lines().collect::<Vec<_>>(), expected);
        assert_eq!(["-7", "-7+1", " @a", "\t=1"].map(csv_text), ["-7", "'-7+1", "' @a", r"\t=1"]);
    }
}
