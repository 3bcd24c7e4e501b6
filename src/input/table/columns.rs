//! The columns of a table, seen through its header and its sample.

use super::header::Header;
use super::sample::Table;
use super::source::Row;
use crate::input::collector::UnusedField;
use crate::input::error::{Cause, Fault, Result};
use crate::input::number::{self, Notation};
use crate::input::vocabulary;
use crate::input::wording::quoted;
use crate::message::OptionName;

pub(in crate::input) struct Columns<'a> {
    pub(super) table: &'a Table<'a>,
    pub(super) header: &'a Header,
    /// The sample's rows of data.
    pub(super) body: &'a [Row<'a>],
    pub(super) count: usize,
}

impl<'a> Columns<'a> {
    pub(super) fn new(table: &'a Table, header: &'a Header) -> Self {
        let body = &table.sample[header.first..];
        let count = match header.names.len() {
            0 => body.iter().map(Row::extent).max().unwrap_or(0).min(table.width).max(2),
            named => named,
        };
        Self { table, header, body, count }
    }

    /// Whether a row names the columns. A comment that does so is trusted less.
    pub(super) fn has_header(&self) -> bool {
        !self.header.names.is_empty() && !self.header.commented
    }

    /// Empty if the column has no name.
    pub(super) fn name(&self, column: usize) -> &'a str {
        self.header.names.get(column).map_or("", String::as_str)
    }

    /// The place of a column in the file, counting from 1.
    pub(super) fn number(&self, column: usize) -> usize {
        self.table.margin + column + 1
    }

    /// A column as messages name it.
    pub(super) fn describe(&self, column: usize) -> String {
        match self.name(column) {
            "" => format!("column {}", self.number(column)),
            name => quoted(name),
        }
    }

    /// The value that makes an option choose this column.
    pub(super) fn choice(&self, column: usize) -> String {
        let name = self.name(column);
        // In a very wide table, looking up every name would take too long.
        let is_clear = !name.is_empty()
            && column < vocabulary::MOST_COLUMNS
            && self.find(name) == Some(column);
        if is_clear { name.into() } else { self.number(column).to_string() }
    }

    /// The names of all columns, with a number in place of each that is missing.
    pub(super) fn all_names(&self) -> Vec<String> {
        let shown = |column: usize| match self.name(column) {
            "" => self.number(column).to_string(),
            name => name.into(),
        };
        (0..self.count).map(shown).collect()
    }

    pub(super) fn cells(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        let rows = self.body.iter().filter(move |row| column < row.cells.len());
        rows.map(move |row| row.cell(column))
    }

    /// Whether any cell of the column is a number.
    pub(super) fn is_numeric(&self, column: usize) -> bool {
        self.cells(column).any(|cell| number::parse(cell, Notation::Ungrouped).is_some())
    }

    /// All columns but a data frame's index, empty ones, and the arrows of `a -> b`.
    pub(super) fn with_data(&self) -> impl Iterator<Item = usize> {
        (0..self.count).filter(|&column| {
            let is_index = column == 0
                && self.has_header()
                && self.count > 2
                && vocabulary::is_index(self.name(0));
            let is_filler = self.name(column).is_empty()
                && self.cells(column).all(|it| matches!(it, "" | "->" | "→"));
            !is_index && (!is_filler || self.count == 2)
        })
    }

    /// What the collector needs to know of a column that has no role.
    pub(super) fn as_unused(&self, column: usize) -> UnusedField {
        let mut field = UnusedField::new(self.name(column), self.choice(column));
        self.cells(column).for_each(|cell| field.see(cell));
        if self.table.is_partial() {
            field.expect_other_values();
        }
        field
    }

    /// The only column whose name passes `test`.
    pub(super) fn only(&self, test: impl Fn(&str) -> bool) -> Option<usize> {
        let mut found = (0..self.header.names.len()).filter(|&column| test(self.name(column)));
        found.next().filter(|_| found.next().is_none())
    }

    /// The column with this number, this name, or this name in another case.
    fn find(&self, wanted: &str) -> Option<usize> {
        let number = number::whole(wanted);
        let lower_case = wanted.to_lowercase();
        (0..self.count)
            .find(|&column| number == Some(self.number(column) as u64))
            .or_else(|| self.only(|name| name == wanted))
            .or_else(|| self.only(|name| name.to_lowercase() == lower_case))
    }

    /// The column that the user has chosen with `option`.
    pub(super) fn chosen(&self, option: OptionName, wanted: &str) -> Result<usize> {
        let wanted = wanted.trim();
        let missing =
            || Cause::NoSuchColumn { option, wanted: wanted.into(), names: self.all_names() };
        Ok(self.find(wanted).ok_or_else(missing)?)
    }

    /// The columns that name an end together, as in `state,county`. A whole name comes first.
    pub(super) fn chosen_parts(&self, option: OptionName, wanted: &str) -> Result<Vec<usize>> {
        match self.find(wanted.trim()) {
            Some(column) => Ok(vec![column]),
            None => wanted.split(',').map(|part| self.chosen(option, part)).collect(),
        }
    }

    /// `cause`, blamed on the header.
    pub(super) fn fault(&self, cause: Cause) -> Fault {
        cause.at(self.table.position(self.header.titles))
    }
}
