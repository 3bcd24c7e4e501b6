//! Questions about a series of cells, such as a row or a column.

use crate::input::number::whole;

/// The commonest of `values`, the larger on a tie, and how often it occurs.
pub(super) fn commonest(values: impl Iterator<Item = usize>) -> (usize, usize) {
    let mut values: Vec<usize> = values.collect();
    values.sort_unstable();
    let runs = values.chunk_by(|a, b| a == b).map(|run| (run[0], run.len()));
    runs.max_by_key(|&(_, count)| count).unwrap_or((0, 0))
}

/// Whether `cells` count up by one from 0 or from 1, as a data frame's index does.
pub(in crate::input) fn is_counter<'a>(cells: impl IntoIterator<Item = &'a str>) -> bool {
    let mut numbers = cells.into_iter().map(whole);
    let Some(Some(first @ 0..=1)) = numbers.next() else { return false };
    numbers.zip(first + 1..).all(|(number, expected)| number == Some(expected))
}

pub(super) fn are_distinct<'a>(cells: impl IntoIterator<Item = &'a str>) -> bool {
    let mut seen = foldhash::HashSet::default();
    cells.into_iter().all(|cell| seen.insert(cell))
}

/// Whether `names` are V1, V2 and so on, or X1, X2 and so on, as R calls columns that have no names.
pub(super) fn are_default_names<'a>(names: impl IntoIterator<Item = &'a str>) -> bool {
    is_counter(names.into_iter().map(|name| name.strip_prefix(['V', 'X']).unwrap_or_default()))
}
