//! A table as aligned text.

use std::borrow::Cow;
use std::io::{self, Write};

use super::{Style, TableColumn};
use crate::api::{Notation, Value};
use crate::report::number;
use crate::report::text::{self, Align, printable};

/// A name of more characters overflows its column, so that it does not widen every row.
const WIDEST_COLUMN: usize = 60;
/// Names are not cut to fewer characters than this to fit a terminal.
const NARROWEST_COLUMN: usize = 12;
/// What stands between two columns.
const GAP: &str = "  ";

/// A column with its digits and its width settled.
struct TextColumn<'a, 'c> {
    column: &'c TableColumn<'a>,
    digits: number::Column,
    /// The characters from the point on of its longest number, if numbers of mixed forms must be lined up.
    longest_tail: usize,
    align: Align,
    width: usize,
}

/// With a `most_width`, the longest names are cut short to keep the lines within it.
pub(super) fn write(
    columns: &[TableColumn],
    rows: usize,
    most_width: Option<usize>,
    style: Style,
    out: &mut dyn Write,
) -> io::Result<()> {
    let repeats_ids = |place: usize| {
        columns[place].notation == Notation::Label
            && (0..rows).all(|row| (columns[place].value)(row) == (columns[place - 1].value)(row))
    };
    let shown = (0..columns.len()).filter(|&place| !repeats_ids(place));
    let mut columns: Vec<_> = shown.map(|it| TextColumn::new(&columns[it], rows, style)).collect();
    if let Some(most_width) = most_width {
        narrow(&mut columns, most_width);
    }

    let line = |cell: &dyn Fn(&TextColumn) -> String| {
        let cells = columns.iter().map(|it| text::pad(&cell(it), it.width, it.align));
        cells.collect::<Vec<_>>().join(GAP).trim_end().to_owned()
    };
    let rule = if style.unicode { "─" } else { "-" };
    writeln!(out, "{}", style.bold(&line(&|it| it.column.heading.clone())))?;
    let rules = line(&|it| rule.repeat(if it.column.heading.is_empty() { 0 } else { it.width }));
    writeln!(out, "{}", style.dim(&rules))?;
    for row in 0..rows {
        let cell = |it: &TextColumn| match most_width {
            Some(_) => text::fit(&it.cell(row, style), it.width, style.ellipsis()).into_owned(),
            None => it.cell(row, style).into_owned(),
        };
        writeln!(out, "{}", line(&cell))?;
    }
    Ok(())
}

impl<'a, 'c> TextColumn<'a, 'c> {
    fn new(column: &'c TableColumn<'a>, rows: usize, style: Style) -> Self {
        let numbers = || (0..rows).filter_map(|row| (column.value)(row).estimate());
        let own_digits = || number::Column::of(numbers().map(|it| it.value), column.notation);
        let digits = column.shared_digits.unwrap_or_else(own_digits);
        let is_text = matches!(column.notation, Notation::Text | Notation::Label);
        let align = if is_text { Align::Left } else { Align::Right };
        let mut laid_out = Self { column, digits, longest_tail: 0, align, width: 0 };

        let has_mixed_forms = matches!(digits, number::Column::Scientific(_))
            && column.notation != Notation::Percent
            && numbers().all(|it| it.is_exact());
        if has_mixed_forms {
            let tails = (0..rows).map(|row| tail(&laid_out.cell(row, style)));
            laid_out.longest_tail = tails.max().unwrap_or(0);
        }
        let widest = (0..rows).map(|row| text::width(&laid_out.cell(row, style))).max();
        laid_out.width = widest.unwrap_or(0).min(WIDEST_COLUMN).max(text::width(&column.heading));
        laid_out
    }

    fn cell(&self, row: usize, style: Style) -> Cow<'a, str> {
        let shown = match (self.column.value)(row) {
            Value::Text(text) => return printable(text),
            Value::Flag(truth) => return truth.to_string().into(),
            Value::Whole(number) => return number.to_string().into(),
            Value::Missing => "-".to_owned(),
            Value::Number(fraction) if self.column.notation == Notation::Percent => {
                number::percent(fraction)
            }
            Value::Number(number) => self.digits.format_plainly(number),
            Value::Estimate(it) if it.is_exact() => self.digits.format_plainly(it.value),
            Value::Estimate(it) => number::with_error(it.value, it.error, style.plus_minus()),
        };
        let filling = " ".repeat(self.longest_tail.saturating_sub(tail(&shown)));
        (shown + &filling).into()
    }
}

/// The characters of a number from its point or its exponent on.
fn tail(number: &str) -> usize {
    number.find(['.', 'e']).map_or(0, |point| number.len() - point)
}

/// Brings `columns` within `most_width`, as far as cutting the widest names can do that.
fn narrow(columns: &mut [TextColumn], most_width: usize) {
    let taken: usize = columns.iter().map(|it| it.width + GAP.len()).sum();
    for _ in most_width..taken.saturating_sub(GAP.len()) {
        let names = columns.iter_mut().filter(|it| it.align == Align::Left);
        let can_be_cut = names.filter(|it| it.width > NARROWEST_COLUMN);
        if let Some(widest) = can_be_cut.max_by_key(|it| it.width) {
            widest.width -= 1;
        }
    }
}
