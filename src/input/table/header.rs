//! Finds where a table's data starts: past any title, and past the header if it has one.

use super::rule::{Rule, first_answer};
use super::sample::{MOST_TITLE_ROWS, Table};
use super::series::{are_distinct, is_counter};
use super::source::{Cells, Row};
use crate::input::error::Result;
use crate::input::number::{is_number, whole};
use crate::input::text::{self, is_any_of};
use crate::input::vocabulary;
use crate::options::ReadOptions;

#[derive(Debug, Default)]
pub(super) struct Header {
    /// How many of the sample's rows are a title.
    pub(super) titles: usize,
    /// The sample's first row of data.
    pub(super) first: usize,
    /// The names of the columns; none if there is no header.
    pub(super) names: Vec<String>,
    /// Whether the names come from a comment.
    pub(super) commented: bool,
}

/// The top of a table, as the rules see it.
pub(in crate::input) struct Top<'a> {
    table: &'a Table<'a>,
    options: &'a ReadOptions,
    /// The first row that fits the table's columns. The rows above it may be a title.
    index: usize,
}

type Test = fn(&Top) -> Result<Option<usize>>;

/// Each rule gives the header's index in the sample.
pub(in crate::input) const RULES: &[Rule<Test>] = &[
    Rule {
        name: "a row names both ends",
        example: "Exported:,2024\nto,from\nb,a\n",
        outcome: "a>b",
        test: |top| Ok(named(top.table, top.options)),
    },
    Rule {
        name: "R's header is one cell short",
        example: "\"x\" \"y\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"a\"\n",
        outcome: "a>b b>a",
        test: |&Top { table, index, .. }| {
            let is_short =
                |&row: &usize| table.sample[row].starts_quoted() && has_row_names(table, row);
            Ok(index.checked_sub(1).filter(is_short))
        },
    },
    Rule {
        name: "a cell has a usual name, such as weight",
        example: "who,whom,count\na,b,2\n",
        outcome: "a>b:2",
        test: |top| Ok(top.has_usual_name().then_some(top.index)),
    },
    Rule {
        name: "the first two cells are a pair, such as u and v",
        example: "u,v\na,b\n",
        outcome: "a>b",
        test: |top| Ok(top.starts_with_pair().then_some(top.index)),
    },
    Rule {
        name: "a data frame leaves its corner empty, or numbers its columns",
        example: "0,1\na,b\nb,a\n",
        outcome: "a>b b>a",
        test: |top| Ok(top.is_of_data_frame().then_some(top.index)),
    },
    Rule {
        name: "text stands above a column of numbers",
        example: "left right\n1 2\n2 1\n",
        outcome: "1>2 2>1",
        test: |top| Ok(top.has_text_above_numbers()?.then_some(top.index)),
    },
    Rule {
        name: "two cells differ in one word, as pre_id and post_id do",
        example: "post_cell,pre_cell\nb,a\n",
        outcome: "a>b",
        test: |top| Ok(is_loosely_named(top.table, top.index)?.then_some(top.index)),
    },
    Rule {
        name: "a heading spans several columns, above their own names",
        example: "Cells,,Kind\npost_cell,pre_cell,x\nb,a,y\n",
        outcome: "a>b",
        test: |&Top { table, index, .. }| {
            let spans =
                index + 1 < table.sample.len() && table.sample[index].filled() < table.width;
            Ok((spans && is_loosely_named(table, index + 1)?).then_some(index + 1))
        },
    },
];

pub(super) fn find(table: &Table, options: &ReadOptions) -> Result<Header> {
    if table.cells.has_header() {
        return Ok(at(table, 0));
    }
    let top = Top { table, options, index: table.loose_rows() };
    if let Some(index) = first_answer(RULES, |test| test(&top))? {
        return Ok(at(table, index));
    }
    // Above rows of names, a short row is more likely a broken one than a title.
    let (above, below) = table.sample.split_at(top.index);
    let is_title = below.iter().all(|row| is_number(row.cell(0)))
        || above.iter().all(|row| row.filled() == 1 && row.cell(0).contains(' '));
    let titles = if is_title { top.index } else { 0 };
    let names = commented(table, titles).unwrap_or_default();
    Ok(Header { titles, first: titles, commented: !names.is_empty(), names })
}

/// The row that names both ends of an arc, by their usual names or as the user did.
pub(super) fn named(table: &Table, options: &ReadOptions) -> Option<usize> {
    let given: Vec<&str> = options.column_choices().iter().filter_map(|it| it.1).collect();
    let is_name = |choice: &&str| choice.split(',').any(|part| whole(part.trim()).is_none());
    let given: Vec<&str> = given.into_iter().filter(is_name).collect();
    let mut full_rows_above = 0;
    for (index, row) in table.sample.iter().enumerate().take(MOST_TITLE_ROWS) {
        let has = |name: &str| row.texts().any(|it| it.eq_ignore_ascii_case(name.trim()));
        let as_given =
            !given.is_empty() && given.iter().all(|name| has(name) || name.split(',').all(has));
        let fits = row.cells.len() + 1 >= table.width && row.cells.len() <= table.width
            || !table.cells.are_words();
        if fits && (as_given || !is_number(row.cell(1)) || row.cells.len() > 3) {
            let ends = vocabulary::ends(&row.cells).map(|pairs| pairs[0]);
            // A flow network may have nodes called "source" and "target".
            let beyond_doubt = index == 0 && !row.texts().any(is_number);
            if as_given
                || ends.is_some_and(|it| beyond_doubt || !recurs(table, index, &[it.0, it.1]))
            {
                return Some(index);
            }
        }
        full_rows_above += usize::from(row.filled() == table.width);
        if full_rows_above > 2 {
            break;
        }
    }
    None
}

/// Whether a row has a pair of names such as `pre_id` and `post_id`, which no other row has as nodes.
fn is_loosely_named(table: &Table, index: usize) -> Result<bool> {
    let row = &table.sample[index];
    let pairs =
        vocabulary::loose_ends(&row.cells, |_, _| true).filter(|_| !row.texts().any(is_number));
    let Some(&(source, target)) = pairs.as_deref().and_then(<[_]>::first) else { return Ok(false) };
    let is_node = |column| is_an_end(row.cell(column), table, index + 1);
    Ok((index + 1 < table.sample.len() || row.cells.len() > 3)
        && !recurs(table, index, &[source, target])
        && !is_node(source)?
        && !is_node(target)?)
}

/// The header that is the sample's `index`-th row.
pub(super) fn at(table: &Table, index: usize) -> Header {
    let mut names: Vec<String> = table.sample[index].texts().map(String::from).collect();
    if has_row_names(table, index) {
        names.insert(0, String::new());
    }
    Header { titles: index, first: index + 1, names, commented: false }
}

/// R's `write.table` starts each row with a name, and leaves that column out of the header.
pub(super) fn has_row_names(table: &Table, index: usize) -> bool {
    let (header, body) = (&table.sample[index], &table.sample[index + 1..]);
    let firsts = || body.iter().map(|row| row.cell(0));
    body.iter().all(|row| row.cells.len() == header.cells.len() + 1)
        && body.iter().any(|row| row.extent() > header.cells.len())
        && are_distinct(firsts())
        // Under `source target`, three bare numbers could as well be two ends and a weight.
        && (body[0].starts_quoted() || is_counter(firsts()) && (header.cells.len() > 2 || !is_number(body[0].cell(1))))
}

impl Top<'_> {
    fn row(&self) -> &Row<'_> {
        &self.table.sample[self.index]
    }

    fn body(&self) -> &[Row<'_>] {
        &self.table.sample[self.index + 1..]
    }

    fn has_numbers(&self) -> bool {
        self.row().texts().any(is_number)
    }

    /// 1 if the first cell is empty, as it is above a data frame's index, and otherwise 0.
    fn index_columns(&self) -> usize {
        self.row().cell(0).is_empty().into()
    }

    /// Whether the row's cell in `column` is found in no other row.
    fn is_unique(&self, column: usize) -> bool {
        !recurs(self.table, self.index, &[column])
    }

    fn has_usual_name(&self) -> bool {
        let row = self.row();
        // pandas calls the ends 0 and 1 if they have no names.
        let has_unnamed_ends = (row.cell(0), row.cell(1)) == ("0", "1");
        (!self.has_numbers() || has_unnamed_ends)
            && (0..row.cells.len())
                .any(|it| vocabulary::is_usual(row.cell(it)) && self.is_unique(it))
    }

    fn starts_with_pair(&self) -> bool {
        let first = self.index_columns();
        !self.has_numbers()
            && vocabulary::is_vague_pair(self.row().cell(first), self.row().cell(first + 1))
            && self.is_unique(first)
            && self.is_unique(first + 1)
    }

    fn is_of_data_frame(&self) -> bool {
        let (row, body) = (self.row(), self.body());
        let skip = self.index_columns();
        let is_above_index =
            skip == 1 && row.cells.len() > 2 && is_counter(body.iter().map(|it| it.cell(0)));
        let has_corner = skip == 1 && row.filled() >= 2 && !self.has_numbers();
        let numbers_columns = row.cell(skip) == "0"
            && is_counter(row.texts().skip(skip))
            && !body.iter().any(|it| is_number(it.cell(0)) || is_number(it.cell(1)));
        !body.is_empty() && (is_above_index || has_corner || numbers_columns)
    }

    fn has_text_above_numbers(&self) -> Result<bool> {
        let row = self.row();
        let is_numeric = |column: usize| {
            let cells = self.body().iter().map(|it| it.cell(column));
            let mut cells = cells.filter(|cell| !is_missing(cell)).peekable();
            cells.peek().is_some() && cells.all(is_number)
        };
        let is_text = |cell: &str| !is_number(cell) && !is_missing(cell) && !cell.starts_with('{');
        let is_heading =
            |&it: &usize| is_text(row.cell(it)) && is_numeric(it) && self.is_unique(it);
        Ok(match (0..row.cells.len()).find(is_heading) {
            // Beside a number, the text may be the one named node among many numbered ones.
            Some(column @ 0..=1) if self.has_numbers() => {
                !is_an_end(row.cell(column), self.table, self.index + 1)?
            }
            // Beside two nodes, the text is a weight that cannot be read.
            Some(2..) => (0..2).any(|end| self.is_unique(end) && !is_number(row.cell(end))),
            found => found.is_some(),
        })
    }
}

/// What programs write where there is no value.
fn is_missing(cell: &str) -> bool {
    is_any_of(cell, &["", "na", "n/a", "#n/a", "nan", "null", "none", "inf", "-inf", "-", "?"])
}

/// Whether a cell in `columns` of this row comes again in the sample, as an end or in its own
/// column. The row is then data, and no header.
fn recurs(table: &Table, index: usize, columns: &[usize]) -> bool {
    let row = &table.sample[index];
    let mut others = table.sample.iter().filter(|other| {
        !other.has_texts_of(row) && other.filled() >= table.width.min(row.filled())
    });
    others.any(|other| {
        columns
            .iter()
            .any(|&column| [0, 1, column].iter().any(|&it| other.cell(it) == row.cell(column)))
    })
}

/// Whether `name` is in the first two columns of any row from the sample's `first` on.
fn is_an_end(name: &str, table: &Table, first: usize) -> Result<bool> {
    let mut rows = table.rows(first);
    let mut row = Row::default();
    while rows.next(&mut row)? {
        if row.texts().take(2).any(|end| end == name) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The comment just above the sample's `first` row, split as a row is.
pub(super) fn last_comment<'a>(table: &Table<'a>, first: usize) -> Option<Row<'a>> {
    let Cells::Delimited(text, dialect) = table.cells else { return None };
    let (_, comment) = text::lines(&text[..table.position(first)]).last()?;
    let comment = comment.strip_prefix(['#', '%'])?.trim_start_matches(['#', '%']);
    let mut row = Row::default();
    Cells::Delimited(comment, dialect).rows_from(0).next(&mut row).ok()?.then_some(row)
}

/// The names in a last comment such as `# source, target, weight`.
fn commented(table: &Table, first: usize) -> Option<Vec<String>> {
    let row = last_comment(table, first)?;
    let ends =
        vocabulary::ends(&row.cells).or_else(|| vocabulary::loose_ends(&row.cells, |_, _| true));
    // "# from a to b" is a sentence.
    let adjacent = ends?.iter().all(|(source, target)| source.abs_diff(*target) == 1);
    (adjacent && row.cells.len() == table.width).then(|| row.texts().map(String::from).collect())
}
