//! Tells a matrix from a list of arcs.

use super::heading;
use super::names::is_rewritten;
use super::shape::{Ids, MatrixShape, is_entry, is_placeholder, is_prose};
use crate::input::error::{Cause, Result};
use crate::input::number::{self, Notation, is_number};
use crate::input::table::header;
use crate::input::table::rule::{Rule, first_answer};
use crate::input::table::sample::{MOST_TITLE_ROWS, Table};
use crate::input::table::series::{are_default_names, are_distinct, is_counter};
use crate::input::table::source::Row;
use crate::input::vocabulary;
use crate::options::{Format, ReadOptions};

/// A square of numbers with this many rows is a matrix. A smaller one may be a few weighted arcs.
const SURELY_A_MATRIX: usize = 4;
/// Lists of arcs with no header have fewer columns than this.
const WIDER_THAN_A_LIST: usize = 7;

pub(in crate::input) enum Verdict {
    Matrix(MatrixShape),
    List,
}

/// The rows of a table below its title.
#[derive(Clone, Copy)]
pub(in crate::input) struct BelowTitle<'a> {
    table: &'a Table<'a>,
    options: &'a ReadOptions,
    titles: usize,
    /// Whether the user has said that it is a matrix.
    is_forced: bool,
}

type Test = fn(BelowTitle) -> Result<Option<Verdict>>;

/// A table to which none of these applies is a list of arcs.
pub(in crate::input) const RULES: &[Rule<Test>] = &[
    Rule {
        name: "each column has the name of its row, as R has rewritten it",
        example: ",a.b,a.b.1\na-b,0,2\na b,3,0\n",
        outcome: "a b>a-b:3 a-b>a b:2",
        test: |it| it.with_either_header(BelowTitle::with_rewritten_names),
    },
    Rule {
        name: "the names in a row come again down a column",
        example: "Trips,,May,\nNo.,Town,b,a\n1,a,2,0\n2,b,0,3\nSource: us,,,\n",
        outcome: "a>b:2 b>a:3",
        test: |it| Ok(heading::find(it.table, it.is_forced).map(Verdict::Matrix)),
    },
    Rule {
        name: "a square has names on one side, and is numbered on the other",
        example: ",V1,V2\na,0,2\nb,3,0\n",
        outcome: "a>b:2 b>a:3",
        test: |it| it.with_either_header(BelowTitle::with_one_side_numbered),
    },
    Rule {
        name: "a header that names both ends is that of a list",
        example: "from,to,weight,year\n1,2,1,9\n2,3,1,9\n3,4,1,9\n4,1,1,9\n",
        outcome: "1>2 2>3 3>4 4>1",
        test: |it| {
            let is_list = !it.is_forced && header::named(it.table, it.options).is_some();
            Ok(is_list.then_some(Verdict::List))
        },
    },
    Rule {
        name: "each row of numbers starts with a name",
        example: "a 0 2\nb 3 0\n",
        outcome: "a>b:2 b>a:3",
        test: |it| it.with_named_rows(),
    },
    Rule {
        name: "a square of numbers stands under names",
        example: "a,b\n0.5,0.5\n1,0\n",
        outcome: "a>a:0.5 a>b:0.5 b>a",
        test: |it| it.with_named_columns(),
    },
    Rule {
        name: "a square of numbers has four rows, or fractions where ids would be",
        example: "0.5 0.5\n1 0\n",
        outcome: "1>1:0.5 1>2:0.5 2>1",
        test: |it| it.bare(),
    },
];

/// The table's shape as a matrix, or `None` if it lists arcs.
pub(in crate::input::table) fn shape_of(
    table: &Table,
    options: &ReadOptions,
) -> Result<Option<MatrixShape>> {
    let is_forced = options.given_format() == Some(Format::Matrix);
    let is_called_a_list = options.given_format() == Some(Format::Edgelist)
        || options.column_choices().iter().any(|(_, choice)| choice.is_some())
        || table.banner.is_some() && table.width <= SURELY_A_MATRIX;
    if is_called_a_list && !is_forced {
        return Ok(None);
    }
    let block = BelowTitle { table, options, titles: table.loose_rows(), is_forced };
    Ok(match first_answer(RULES, |test| test(block))? {
        Some(Verdict::Matrix(shape)) => Some(shape),
        Some(Verdict::List) | None => None,
    })
}

impl<'a> BelowTitle<'a> {
    /// The sample's rows after the first `skip`, without a footer.
    fn rows(self, skip: usize) -> &'a [Row<'a>] {
        let rows = &self.table.sample[self.titles + skip..];
        &rows[..rows.iter().rposition(|row| !is_prose(row)).map_or(rows.len(), |last| last + 1)]
    }

    /// How many rows follow the first `skip`, counting no further than `most`.
    fn count_rows(self, skip: usize, most: usize) -> Result<usize> {
        let mut rows = self.table.rows(self.titles + skip);
        let mut row = Row::default();
        let mut count = 0;
        while count < most && rows.next(&mut row)? {
            count += 1;
        }
        Ok(count)
    }

    /// Whether exactly `count` rows follow the first `skip`, and then at most a footer.
    fn has_rows(self, skip: usize, count: usize) -> Result<bool> {
        let mut rows = self.table.rows(self.titles + skip);
        let mut row = Row::default();
        let mut found = 0;
        while rows.next(&mut row)? {
            found += 1;
            if found > count && (!is_prose(&row) || found > count + MOST_TITLE_ROWS) {
                return Ok(false);
            }
        }
        Ok(found >= count)
    }

    /// A matrix under `headers` rows and after `labels` columns, of which there are 0 or 1.
    fn matrix(self, headers: usize, labels: usize, size: usize, ids: Ids) -> Option<Verdict> {
        let (titles, first) = (self.titles, self.titles + headers);
        Some(Verdict::Matrix(MatrixShape { titles, first, labels: 0..labels, size, ids }))
    }

    /// Tries the last row of the title as the header too, since R's header is one cell short.
    fn with_either_header(
        self,
        test: fn(Self, &[&str]) -> Result<Option<Verdict>>,
    ) -> Result<Option<Verdict>> {
        for titles in self.titles.saturating_sub(1)..=self.titles {
            let block = Self { titles, ..self };
            if let Some(names) = block.column_names()
                && let Some(verdict) = test(block, &names)?
            {
                return Ok(Some(verdict));
            }
        }
        Ok(None)
    }

    /// The names of the columns, if the first row has them and each later row is a name and numbers.
    fn column_names(self) -> Option<Vec<&'a str>> {
        let (head, body) = (&self.table.sample[self.titles], self.rows(1));
        let corner = usize::from(!heading::lacks_corner(head, body));
        let names: Vec<&str> = head.texts().take(head.extent()).skip(corner).collect();
        let is_header = names.len() >= 2
            && !names.contains(&"")
            && !head.texts().take(corner).any(is_number)
            && are_entries(body, 1)
            && (self.is_forced || vocabulary::ends(&head.cells).is_none());
        is_header.then_some(names)
    }

    fn with_rewritten_names(self, columns: &[&str]) -> Result<Option<Verdict>> {
        let rows = || self.rows(1).iter().map(|row| row.cell(0));
        let is_rewritten = rows().zip(columns).all(|(name, label)| is_rewritten(name, label))
            && !rows().all(|name| columns.contains(&name))
            && self.has_rows(1, columns.len())?;
        Ok(self.matrix(1, 1, columns.len(), Ids::Rows).filter(|_| is_rewritten))
    }

    /// pandas numbers the side that has no names, and R calls its columns V1, V2 and so on.
    fn with_one_side_numbered(self, columns: &[&str]) -> Result<Option<Verdict>> {
        let (head, body) = (&self.table.sample[self.titles], self.rows(1));
        let size = columns.len();
        let has_named_rows = !is_number(body[0].cell(0));
        let are_default = are_default_names(columns.iter().copied());
        // R counts nodes from 1, so under its headings a zero is no end of an arc.
        let has_zero = || body.iter().any(|row| row.texts().skip(1).take(2).any(|it| it == "0"));
        let is_no_list = size >= SURELY_A_MATRIX
            || has_fractions(body, 1)
            || has_named_rows
            || are_default && has_zero() && has_no_loops(body, 1);
        if !(is_no_list || self.is_forced) || !self.has_rows(1, size)? {
            return Ok(None);
        }
        let has_index = (head.cell(0).is_empty() || heading::lacks_corner(head, body))
            && is_counter(body.iter().map(|row| row.cell(0)));
        if are_default || is_counter(columns.iter().copied()) || self.is_forced && !has_index {
            return Ok(self.matrix(1, 1, size, Ids::Rows));
        }
        if has_index {
            let names = columns.iter().map(|&name| name.into()).collect();
            return Ok(self.matrix(1, 1, size, Ids::Columns(names)));
        }
        if size > 2 && head.cell(0).is_empty() && has_named_rows {
            let doubt = "this could be a matrix whose rows and columns are named differently";
            return Err(Cause::MatrixOrList(doubt.into()).into());
        }
        Ok(None)
    }

    fn with_named_rows(self) -> Result<Option<Verdict>> {
        let rows = self.rows(0);
        let size = rows[0].extent() - 1;
        if size < 2 || rows.iter().any(|row| is_entry(row.cell(0))) || !are_entries(rows, 1) {
            return Ok(None);
        }
        if self.has_rows(0, size)? {
            return Ok(self.matrix(0, 1, size, Ids::Rows));
        }
        // With more or fewer rows than columns, only a header could say which column is which node.
        let count = self.count_rows(0, 2 * size)?;
        let adds_up = |row: &Row| {
            let sum: f64 = row.texts().skip(1).filter_map(value).sum();
            [1.0, 100.0].iter().any(|whole| (sum / whole - 1.0).abs() <= 0.01)
        };
        let is_no_list = rows.iter().all(adds_up)
            || has_fractions(&rows[..1], 1) && size > 2
            || size >= SURELY_A_MATRIX;
        let is_matrix = (2..2 * size).contains(&count)
            && rows[0].texts().skip(1).all(is_entry)
            && are_distinct(rows.iter().map(|row| row.cell(0)))
            && is_no_list;
        if is_matrix || self.is_forced {
            let rows = self.count_rows(0, usize::MAX)?;
            return Err(Cause::NoColumnNames { rows, columns: size }.into());
        }
        Ok(None)
    }

    fn with_named_columns(self) -> Result<Option<Verdict>> {
        let (head, body) = (&self.table.sample[self.titles], self.rows(1));
        let size = head.extent();
        let is_named = 2 * head.texts().filter(|cell| !is_entry(cell)).count() > size;
        let is_numbered =
            is_counter(head.texts().take(size)) && (self.is_forced || size >= SURELY_A_MATRIX);
        if !(is_named || is_numbered)
            || !are_entries(body, 0)
            || !(self.has_rows(1, size)? || is_named && self.is_forced)
        {
            return Ok(None);
        }
        let says_id = |column, _| vocabulary::words(head.cell(column)).iter().any(|it| it == "id");
        let heads_a_list = head.texts().any(vocabulary::is_usual)
            || vocabulary::is_vague_pair(head.cell(0), head.cell(1))
            || vocabulary::loose_ends(&head.cells, says_id).is_some();
        if self.is_forced || !heads_a_list && (size >= SURELY_A_MATRIX || has_fractions(body, 0)) {
            let names = head.texts().take(size).map(String::from).collect();
            return Ok(self.matrix(1, 0, size, Ids::Columns(names)));
        }
        if size == 3 && !heads_a_list && has_no_loops(body, 0) {
            let doubt = "these three rows could be a matrix or three arcs";
            return Err(Cause::MatrixOrList(doubt.into()).into());
        }
        Ok(None)
    }

    fn bare(self) -> Result<Option<Verdict>> {
        let rows = self.rows(0);
        let size = rows.iter().map(Row::extent).max().unwrap_or(0).min(self.table.width);
        if self.is_forced {
            return Ok(self.matrix(0, 0, size, Ids::Counted));
        }
        let is_entry_or_mark = |cell| is_entry(cell) || is_placeholder(cell);
        if size < 2 || !are_entries(rows, 0) || !rows[0].texts().all(is_entry_or_mark) {
            return Ok(None);
        }
        let is_square = self.has_rows(0, size)?;
        if is_square && (size >= SURELY_A_MATRIX || has_fractions(rows, 0)) {
            return Ok(self.matrix(0, 0, size, Ids::Counted));
        }
        let has_decimal_ends = |row: &Row| row.texts().take(2).all(|cell| cell.contains('.'));
        let doubt = if is_square && rows.iter().all(has_decimal_ends) {
            "these few rows of numbers could be a matrix or arcs".into()
        } else if size >= SURELY_A_MATRIX && self.is_nearly_a_matrix(size)? {
            format!(
                "the rows of {size} numbers look like a matrix, but it is not square and may be cut off"
            )
        } else {
            return Ok(None);
        };
        Err(Cause::MatrixOrList(doubt).into())
    }

    /// Whether a block with about as many rows as columns is unlike any list of arcs. It is if it has
    /// fractions where the ends would be, if a row is mostly zeros, or if it is very wide.
    fn is_nearly_a_matrix(self, size: usize) -> Result<bool> {
        let rows = self.rows(0);
        let count = self.count_rows(0, 2 * size)?;
        let is_zero = |cell: &str| value(cell) == Some(0.0);
        let is_sparse = |row: &Row| {
            row.texts().take(2).all(is_zero)
                && 2 * row.texts().filter(|it| is_zero(it)).count() > size
        };
        let is_no_list = has_fractions(rows, 0)
            || rows.iter().any(is_sparse)
            || size >= WIDER_THAN_A_LIST && count < size;
        Ok(count < 2 * size && is_no_list)
    }
}

fn value(cell: &str) -> Option<f64> {
    number::parse(cell, Notation::Ungrouped)
}

/// Whether the cells from column `skip` on are mostly entries. A few other cells are faults in a
/// matrix, and are reported when it is read. A whole column of them holds names.
fn are_entries(rows: &[Row], skip: usize) -> bool {
    let mostly = |column: usize| {
        2 * rows.iter().filter(|row| is_entry(row.cell(column))).count() > rows.len()
    };
    let cells = || rows.iter().flat_map(|row| row.texts().skip(skip));
    mostly(skip)
        && mostly(skip + 1)
        && 5 * cells().filter(|cell| is_entry(cell) || is_placeholder(cell)).count()
            > 4 * cells().count()
}

/// Whether the two columns from `skip` on hold a number that is not whole, and so is no likely id.
fn has_fractions(rows: &[Row], skip: usize) -> bool {
    let mut cells = rows.iter().flat_map(|row| row.texts().skip(skip).take(2));
    cells.any(|cell| number::ratio(cell).or(value(cell)).is_some_and(|number| number.fract() > 0.0))
}

/// Whether the diagonal that starts in column `skip` is all zeros.
fn has_no_loops(rows: &[Row], skip: usize) -> bool {
    rows.iter().enumerate().all(|(index, row)| value(row.cell(skip + index)) == Some(0.0))
}
