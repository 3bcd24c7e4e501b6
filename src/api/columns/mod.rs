//! The columns of the answers, as data. Tables, CSV, the graph export and the explorer all take a
//! column's name, its values and its digits from here.

mod rows;

use crate::estimate::Estimate;

/// One column of an answer whose rows are `R`.
pub(crate) struct Column<R> {
    /// Its field in JSON, and its heading in CSV and in a graph export.
    pub(crate) name: &'static str,
    /// Its heading on a screen, where that is not the name with spaces for underscores.
    heading: Option<&'static str>,
    pub(crate) notation: Notation,
    pub(crate) value: fn(&R) -> Value<'_>,
}

/// How a column is written for people. Files keep every digit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    Text,
    /// The labels of the nodes whose ids are in the column before. They are of no use if they only
    /// repeat those.
    Label,
    Whole,
    /// Four significant digits, for numbers that are only glanced at.
    Brief,
    /// Six significant digits, for the answer itself.
    Full,
    /// As many digits as tell each row from the next, for the numbers that an order goes by.
    Distinct,
    /// A fraction in hundredths.
    Percent,
}

/// What one row has in one column.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Value<'a> {
    Missing,
    Text(&'a str),
    Whole(i64),
    Flag(bool),
    Number(f64),
    /// A number of an answer that may be estimated. Its error is 0 if this one was not.
    Estimate(Estimate),
}

impl<R> Column<R> {
    pub(super) const fn new(
        name: &'static str,
        notation: Notation,
        value: fn(&R) -> Value<'_>,
    ) -> Self {
        Self { name, heading: None, notation, value }
    }

    /// The same column under another heading on a screen.
    pub(crate) const fn headed(self, heading: &'static str) -> Self {
        Self { heading: Some(heading), ..self }
    }

    pub(crate) fn heading(&self) -> String {
        self.heading.map_or_else(|| self.name.replace('_', " "), String::from)
    }
}

impl<R> Clone for Column<R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for Column<R> {}

impl Value<'_> {
    /// A number with its `F_error` field, which is there only if an estimate would do.
    pub(crate) fn with_error(value: impl Into<Option<f64>>, error: Option<f64>) -> Self {
        match (value.into(), error) {
            (Some(value), Some(error)) => Self::Estimate(Estimate { value, error }),
            (value, _) => value.into(),
        }
    }

    /// The number that it holds, if it holds one.
    pub(crate) fn estimate(self) -> Option<Estimate> {
        match self {
            Self::Whole(number) => Some(Estimate::exact(number as f64)),
            Self::Number(number) => Some(Estimate::exact(number)),
            Self::Estimate(estimate) => Some(estimate),
            Self::Missing | Self::Text(_) | Self::Flag(_) => None,
        }
    }
}

impl From<usize> for Value<'_> {
    fn from(number: usize) -> Self {
        Self::Whole(number as i64)
    }
}

impl From<f64> for Value<'_> {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<Option<f64>> for Value<'_> {
    fn from(number: Option<f64>) -> Self {
        number.map_or(Self::Missing, Self::Number)
    }
}
