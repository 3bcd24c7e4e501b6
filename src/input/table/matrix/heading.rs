//! Finds the row of a table whose names come again down one of its columns: a matrix's heading.
//!
//! The search looks only at the sample, and tries a fixed number of rows and columns.

use foldhash::{HashMap, HashSet};

use super::names::{LevelledNames, skeleton};
use super::shape::{Ids, MatrixShape, is_word};
use crate::input::number::is_number;
use crate::input::table::sample::{MOST_TITLE_ROWS, Table};
use crate::input::table::source::Row;
use crate::input::vocabulary::{self, says_total};

/// The names of the rows are sought in this many columns, past an index, a code and a side heading.
const MOST_LABEL_COLUMNS: usize = 8;
/// The most levels in a name, as in region, sector and year.
const MOST_LEVELS: usize = 3;
/// The search ends below this many rows of data. One or two may still be codes above the heading.
const MOST_DATA_ROWS_ABOVE: usize = 2;
/// So many rows are enough to tell entries from names. Looking at all would slow every small file.
const PROBED_ROWS: usize = 12;

/// A row that may be the heading, and the columns that may name the rows.
struct Candidate {
    shape: MatrixShape,
    /// The position of the first row that is named as a column is.
    first_match: usize,
    /// How many different names of the sample's rows are names of columns too.
    matched: usize,
    /// Whether no two columns that have a row have the same name.
    are_distinct: bool,
    /// Whether the names that match are all numbers, as an index or codes are.
    are_numbers: bool,
}

/// The first block of the table whose rows and columns have the same names.
///
/// If the user has said that the table is a matrix, it `is_forced`, and one name in common will do.
pub(super) fn find(table: &Table, is_forced: bool) -> Option<MatrixShape> {
    let is_data = |row: &Row| {
        let numbers = row.texts().filter(|cell| is_number(cell)).count();
        numbers >= 2 || numbers == 1 && row.filled() >= table.width.max(3)
    };
    let mut data_rows = 0;
    let mut last_row = MOST_TITLE_ROWS;
    let mut best: Option<Candidate> = None;
    for (index, row) in table.sample[..table.sample.len() - 1].iter().enumerate() {
        // A second heading below rows that have matched is that of a second block.
        let is_past_match = best.as_ref().is_some_and(|best| row.position > best.first_match);
        if index > last_row || is_past_match || data_rows > MOST_DATA_ROWS_ABOVE {
            break;
        }
        for levels in 1..=MOST_LEVELS.min(index + 1) {
            let Some(found) = Candidate::under(table, index, levels, is_forced) else { continue };
            // No other candidate can do better than to match every row by a name of its own.
            if found.rank() == (table.sample.len() - found.shape.first, true, true) {
                return Some(found.shape);
            }
            // What was found may be the upper level of a heading that goes on below.
            last_row = last_row.min(index + MOST_LEVELS - 1);
            if best.as_ref().is_none_or(|best| found.rank() > best.rank()) {
                best = Some(found);
            }
        }
        data_rows += usize::from(is_data(row));
    }
    best.map(|best| best.shape)
}

/// Whether the first row is one cell shorter than the others, as R writes a header over row names.
pub(super) fn lacks_corner(head: &Row, body: &[Row]) -> bool {
    !head.cell(0).is_empty()
        && body.first().is_some_and(|row| row.cells.len() == head.cells.len() + 1)
        && body.iter().any(|row| row.extent() > head.extent())
}

impl Candidate {
    /// The better candidate has the greater rank.
    fn rank(&self) -> (usize, bool, bool) {
        (self.matched, self.are_distinct, !self.are_numbers)
    }

    /// The leftmost block under the sample's row `index`. An index may match a heading of numbers by
    /// chance, so numbers give way to a later column that matches as well.
    fn under(table: &Table, index: usize, levels: usize, is_forced: bool) -> Option<Self> {
        let mut best: Option<Self> = None;
        for column in levels - 1..MOST_LABEL_COLUMNS.min(table.sample[index].cells.len()) {
            if best.as_ref().is_some_and(|best| !best.are_numbers) {
                break;
            }
            let found = Self::at(table, index, column, levels, is_forced);
            let is_as_good =
                |it: &Self| best.as_ref().is_none_or(|best| it.matched >= best.matched);
            best = found.filter(is_as_good).or(best);
        }
        best
    }

    /// The block whose heading ends in the sample's row `index`, and whose labels end in `column`.
    fn at(
        table: &Table,
        index: usize,
        column: usize,
        levels: usize,
        is_forced: bool,
    ) -> Option<Self> {
        let (head, body) = (&table.sample[index], &table.sample[index + 1..]);
        let labels = column + 1 - levels..column + 1;
        let lacks_corner = column == 0 && lacks_corner(head, body);
        let first_heading = if lacks_corner { 0 } else { labels.end };
        let has_numeric_corner = head.texts().take(first_heading).any(is_number);
        let has_entries =
            |row: &Row| row.texts().skip(labels.end).filter(|it| !is_word(it)).nth(1).is_some();
        if has_numeric_corner
            || head.extent() < first_heading + 2
            || !body.iter().take(PROBED_ROWS).any(has_entries)
        {
            return None;
        }
        let headings = &table.sample[index + 1 - levels..=index];
        let mut levelled = LevelledNames::default();
        let mut names: Vec<String> = (first_heading..head.extent())
            .map(|at| levelled.next(headings.iter().map(|row| row.cell(at))))
            .collect();
        let tally = Tally::of(&names, head, body, labels.clone());

        if !tally.has_entries {
            return None;
        }
        let has_empty_corner = !lacks_corner && head.cell(column).is_empty();
        // Rows that are cut off are reported later, if nothing else about the block is unusual.
        if tally.is_ragged && column > 0 || !(tally.has_numbers || has_empty_corner || is_forced) {
            return None;
        }
        let names_ends = vocabulary::ends(&head.cells)
            .is_some_and(|pairs| pairs.iter().any(|&(one, other)| one.max(other) >= first_heading));
        let is_like_an_arc = index > 0
            && !has_empty_corner
            && matches!(&names[..], [end, rest @ ..]
                if is_word(end) && rest.iter().all(|it| is_number(it)));
        let context = Context {
            names: names.iter().filter(|name| !name.is_empty()).count(),
            fits_a_list: names_ends || is_like_an_arc,
            is_at_top: index <= table.loose_rows(),
            has_empty_corner,
        };
        if !is_forced && !tally.shows_a_matrix(context) {
            return None;
        }
        // A sheet's rows are all as long as its heading, so a column may have cells and no name.
        names.resize(head.cells.len() - first_heading, String::new());
        let shape = MatrixShape {
            titles: index + 1 - levels,
            first: index + 1,
            labels,
            size: names.len(),
            ids: Ids::Both(names),
        };
        let Tally { first_match, matched, are_distinct, are_numbers, .. } = tally;
        Some(Self { shape, first_match, matched, are_distinct, are_numbers })
    }
}

/// What the rows below a heading have in common with it.
#[derive(Default)]
struct Tally {
    /// The rows that have entries, and those of them that are named as a column is.
    rows: usize,
    matched_rows: usize,
    first_match: usize,
    /// The number of different names among the matched rows.
    matched: usize,
    are_distinct: bool,
    are_numbers: bool,
    /// Whether the cells where matched rows and columns cross are entries. A few words among them are
    /// faults in a matrix, but many are the targets of a list.
    has_entries: bool,
    /// Whether any matched row has an entry that is not empty.
    has_numbers: bool,
    /// Whether some matched row ends before some matched column.
    is_ragged: bool,
}

/// What else is known of a row that may be a heading.
struct Context {
    /// How many columns it names.
    names: usize,
    /// Whether it could be a list's header, which names two ends, or a later row: two ids and numbers.
    fits_a_list: bool,
    /// Whether only a title stands above it.
    is_at_top: bool,
    has_empty_corner: bool,
}

impl Tally {
    /// Whether so many names match that it cannot be chance.
    fn shows_a_matrix(&self, heading: Context) -> bool {
        // Numbers match easily, so a row of them far down the table needs more to be a heading.
        if self.are_numbers && self.matched < 3 && !heading.is_at_top && !heading.has_empty_corner {
            return false;
        }
        // Only a list has several rows for one node.
        let may_be_a_list = heading.fits_a_list || self.matched_rows > self.matched;
        if self.matched_rows == self.rows && (self.matched > 1 || heading.is_at_top) {
            return heading.names > 2 || !may_be_a_list;
        }
        let has_most_rows = 2 * self.matched > self.rows && self.matched > 1;
        let has_most_columns = 2 * self.matched > heading.names && !self.are_numbers;
        !may_be_a_list && (has_most_rows || has_most_columns)
    }

    fn of(names: &[String], head: &Row, body: &[Row], labels: std::ops::Range<usize>) -> Self {
        let mut columns: HashMap<String, Vec<usize>> = HashMap::default();
        for (at, name) in names.iter().enumerate().filter(|(_, name)| !name.is_empty()) {
            columns.entry(skeleton(name)).or_default().push(labels.end + at);
        }
        let mut tally = Self { are_distinct: true, are_numbers: true, ..Self::default() };
        let mut levelled = LevelledNames::default();
        let mut seen = HashSet::default();
        let mut is_past_heading = false;
        let mut matched: Vec<(&Row, usize)> = Vec::new();
        for row in body {
            let name = levelled.next(labels.clone().map(|at| row.cell(at)));
            let own = columns.get(&skeleton(&name)).filter(|_| !name.is_empty());
            let entries = || row.texts().skip(labels.end);
            match own {
                // Several rows may be called a total, and they say nothing about the rest.
                _ if says_total(&name) => {}
                // A heading is repeated on a new page, or above a second block of the same rows.
                _ if row.has_texts_of(head) => is_past_heading = true,
                Some(_) if is_past_heading && seen.len() > 1 && seen.contains(&name) => break,
                Some(own) => {
                    tally.are_distinct &= own.len() == 1;
                    tally.are_numbers &= is_number(&name);
                    matched.push((row, own[0]));
                    seen.insert(name);
                }
                None => {
                    let is_heading = entries().filter(|it| is_word(it)).nth(1).is_some()
                        && !entries().any(is_number);
                    // The rows of a second block do not count against the first.
                    if is_heading && !matched.is_empty() {
                        break;
                    }
                    tally.rows += usize::from(entries().any(|it| !it.is_empty()) && !is_heading);
                }
            }
        }
        tally.rows += matched.len();
        tally.matched_rows = matched.len();
        tally.matched = seen.len();
        tally.first_match = matched.first().map_or(0, |(row, _)| row.position);
        let is_number_or_mark = |cell: &str| !cell.is_empty() && !is_word(cell);
        tally.has_numbers =
            matched.iter().any(|(row, _)| row.texts().skip(labels.end).any(is_number_or_mark));

        matched.truncate(PROBED_ROWS);
        let words_in = |&(own_row, column): &(&Row, usize)| {
            // Any word may stand on the diagonal, except the name of a node. One cell is no diagonal.
            let is_exempt = |row: &Row| {
                matched.len() > 1
                    && row.position == own_row.position
                    && !columns.contains_key(&skeleton(row.cell(column)))
            };
            matched.iter().filter(|(row, _)| is_word(row.cell(column)) && !is_exempt(row)).count()
        };
        let words: Vec<usize> = matched.iter().map(words_in).collect();
        tally.has_entries = 5 * words.iter().sum::<usize>() < matched.len().pow(2)
            && words.iter().all(|&in_column| 2 * in_column <= matched.len());
        let last_column = matched.iter().map(|&(_, column)| column).max().unwrap_or(0);
        tally.is_ragged = matched.iter().any(|(row, _)| row.cells.len() <= last_column);
        tally
    }
}
