//! Lines that start with `#` or `%` and no space: comments, rows that are commented out, or
//! rows whose first name is a hashtag or the like.

use foldhash::HashSet;

use super::sample::Table;
use super::source::{Cells, Dialect, Row};
use crate::input::collector::Collector;
use crate::input::error::Result;
use crate::input::number::is_number;
use crate::input::wording::{counted, quoted};
use crate::input::{text, vocabulary};
use crate::message::{Message, Remedy};

/// The table in `text`. Such lines are among its rows if they can only be rows. If they merely
/// look like rows, they are skipped with a warning.
pub(super) fn table_in<'a>(text: &'a str, graph: &mut Collector) -> Result<Table<'a>> {
    let mut dialect = Dialect::of_table(text, graph.options);
    let mut table = Table::new(Cells::Delimited(text, dialect))?;
    for mark in [b'#', b'%'] {
        let mut with_names = dialect;
        with_names.allow_names_from(mark);
        let starts_line = |&at: &usize| at == 0 || matches!(text.as_bytes()[at - 1], b'\n' | b'\r');
        let is_in_doubt = |&at: &usize| {
            let line = &text.as_bytes()[at..];
            dialect.is_comment(line) && !with_names.is_comment(line)
        };
        let marks = memchr::memchr_iter(mark, text.as_bytes());
        let starts = marks.filter(starts_line).filter(is_in_doubt);
        if starts.clone().next().is_none() {
            continue;
        }
        let are_rows = if table.sample.is_empty() {
            with_names.find_separator(text, graph.options);
            with_names.separator.is_some()
        } else {
            are_rows(starts, text, with_names, &table, graph)?
        };
        if are_rows {
            dialect = with_names;
            table = Table::new(Cells::Delimited(text, dialect))?;
        }
    }
    Ok(table)
}

/// Whether the lines at the offsets `starts` are rows of a table that was sampled without them.
fn are_rows(
    starts: impl Iterator<Item = usize> + Clone,
    text: &str,
    dialect: Dialect,
    table: &Table,
    graph: &mut Collector,
) -> Result<bool> {
    let line_at = |start: usize| &text[start..text::line_end(text, start)];
    let known: HashSet<&str> = table.sample.iter().flat_map(|row| row.texts().take(2)).collect();
    let has_only_header = table.sample.len() == 1 && is_header(&table.sample[0]);
    // A sorted file starts with such names. Unlike a preamble, it has several rows for one name.
    let first_cell = |start| Some(line_at(start).split_once(char::from(dialect.separator?))?.0);
    let mut neighbours = starts.clone().map(first_cell).zip(starts.clone().skip(1).map(first_cell));
    let is_sorted_file = neighbours.any(|(one, next)| one.is_some() && one == next);

    let mut are_names = dialect.separator.is_some() || has_only_header;
    let mut fitting = 0;
    let mut first = String::new();
    let mut row = Row::default();
    for start in starts {
        graph.check_cancelled()?;
        let mut rows = Cells::Delimited(line_at(start), dialect).rows_from(0);
        let is_row = rows.next(&mut row).unwrap_or(false)
            && fits(&row, table)
            && (start > table.position(0) || is_sorted_file || known.contains(row.cell(1)));
        // Without its mark, the first cell of a row that is commented out is like the other rows'.
        let bare = row.cell(0).get(1..).unwrap_or_default();
        let is_commented_out = known.contains(bare) || is_number(bare) && !has_only_header;
        are_names &= is_row && !is_commented_out;
        if is_row && fitting == 0 {
            first = quoted(row.cell(0));
        }
        fitting += usize::from(is_row);
    }
    if are_names {
        let rows = counted(fitting, "row");
        graph.note(format!("Read {rows} whose name starts like a comment, such as {first}."));
    } else if fitting > 0 {
        graph.warn(skipped_rows_warning(fitting, &format!("the one from {first}")));
    }
    Ok(are_names)
}

/// The warning on `count` comment lines that look like rows.
pub(super) fn skipped_rows_warning(count: usize, example: &str) -> Message {
    let lines = counted(count, "comment line");
    Message::new(format!("Skipped {lines} that could be a row, such as {example}."))
        .remedy(Remedy::other("put the name in quotes").to("have it read"))
}

fn is_header(row: &Row) -> bool {
    vocabulary::ends(&row.cells).is_some() || vocabulary::is_vague_pair(row.cell(0), row.cell(1))
}

/// Whether `row` has the table's cells, with numbers where those have numbers, and is no header.
fn fits(row: &Row, table: &Table) -> bool {
    let usual = &table.sample[table.sample.len() - 1];
    let agrees = |column| is_number(row.cell(column)) == is_number(usual.cell(column));
    row.cells.len() == table.width
        && !is_header(row)
        && (is_header(usual) || (1..table.width).all(agrees))
}
