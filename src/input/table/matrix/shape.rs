//! Where a matrix stands in its table, and what its cells can be.

use std::ops::Range;

use crate::input::number::{is_number, spelt_otherwise};
use crate::input::table::source::Row;
use crate::input::text::is_any_of;

/// What programs write for a pair of nodes that has no value.
pub(super) const MISSING: &[&str] = &["na", "n/a", "nan", "null", "inf"];

#[derive(Debug)]
pub(in crate::input) struct MatrixShape {
    /// How many of the sample's rows stand above the headings, or above a matrix that has none.
    pub(super) titles: usize,
    /// The sample's first row below the headings.
    pub(super) first: usize,
    /// The columns that name a row: none, one, or one for each level. The entries follow them.
    pub(super) labels: Range<usize>,
    /// The number of columns after the labels.
    pub(super) size: usize,
    pub(in crate::input::table) ids: Ids,
}

/// Where the nodes get their ids.
#[derive(Debug)]
pub(in crate::input) enum Ids {
    /// Rows and columns are both named, in any order. These are the columns' names.
    Both(Vec<String>),
    /// The i-th row is the node that the i-th column names.
    Columns(Vec<String>),
    /// The i-th column is the node that the i-th row names.
    Rows,
    /// They count from 1.
    Counted,
}

/// Whether a cell is a usual entry of a matrix.
pub(in crate::input::table) fn is_entry(cell: &str) -> bool {
    is_number(cell)
        || matches!(cell, "" | "-")
        || is_any_of(cell, MISSING)
        || spelt_otherwise(cell).is_some()
}

/// Whether a cell is a mark that publishers put in place of a number, such as `..`, `<5` or `(D)`.
pub(super) fn is_placeholder(cell: &str) -> bool {
    let is_bracketed = cell.starts_with(['(', '[']) && cell.len() <= 5;
    is_bracketed
        || cell.starts_with(['<', '>', '≤', '#'])
        || !cell.contains(char::is_alphanumeric)
        || is_any_of(cell, &["x", "n.a.", "n.a", "n.d.", "none", "suppressed"])
}

/// Whether a cell is text that no matrix would have among its entries.
pub(super) fn is_word(cell: &str) -> bool {
    !is_entry(cell) && !is_placeholder(cell)
}

/// Whether a row is mostly text, as a source or a footnote below a matrix is.
pub(super) fn is_prose(row: &Row) -> bool {
    let mut filled = row.texts().filter(|cell| !cell.is_empty());
    let numbers = row.texts().filter(|cell| is_number(cell)).count();
    filled.next().is_some_and(|first| !is_entry(first)) && 2 * numbers < row.filled()
}
