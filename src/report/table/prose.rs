//! The lines that stand above and below a table.

use std::io::{self, Write};

use super::Style;
use crate::report::number::count;
use crate::report::text::{self, printable};

/// `sentences` in lines that fit the terminal.
fn wrapped(sentences: &str, style: Style) -> Vec<String> {
    let (width, mut lines) = (style.columns.unwrap_or(80), Vec::<String>::new());
    for word in printable(sentences).split(' ') {
        match lines.last_mut() {
            Some(line) if text::width(line) + text::width(word) < width => line.extend([" ", word]),
            _ => lines.push(word.into()),
        }
    }
    lines
}

pub(in crate::report) fn write_wrapped(
    sentences: &str,
    style: Style,
    out: &mut dyn Write,
) -> io::Result<()> {
    wrapped(sentences, style).iter().try_for_each(|line| writeln!(out, "{}", line.trim_end()))
}

/// The answer in a sentence, which comes before any table.
pub(in crate::report) fn write_headline(
    sentence: &str,
    style: Style,
    out: &mut dyn Write,
) -> io::Result<()> {
    wrapped(sentence, style)
        .iter()
        .try_for_each(|line| writeln!(out, "{}", style.bold(line.trim_end())))
}

/// What the columns above mean.
pub(in crate::report) fn write_legend(
    legend: &str,
    style: Style,
    out: &mut dyn Write,
) -> io::Result<()> {
    wrapped(legend, style)
        .iter()
        .try_for_each(|line| writeln!(out, "{}", style.dim(line.trim_end())))
}

/// The end of a legend, if only `listed` of `all` rows are above it. `flag` gives more.
pub(in crate::report) fn more_rows(listed: usize, all: usize, flag: &str) -> String {
    if listed >= all {
        return String::new();
    }
    format!(" These are {} of {}; {flag} lists more.", count(listed), count(all))
}

/// Aligned lines of a name, a value and what it means.
pub(in crate::report) fn write_facts(
    facts: &[[&str; 3]],
    style: Style,
    out: &mut dyn Write,
) -> io::Result<()> {
    let names = facts.iter().map(|[name, ..]| name.len()).max().unwrap_or(0);
    let explained = facts.iter().filter(|[.., meaning]| !meaning.is_empty());
    let values = explained.map(|[_, value, _]| text::width(value)).max().unwrap_or(0);
    facts.iter().try_for_each(|[name, value, meaning]| {
        let value = printable(value);
        let gap = " ".repeat(values.saturating_sub(text::width(&value)));
        let line = format!("{name:names$}  {}{gap}  {}", style.bold(&value), style.dim(meaning));
        writeln!(out, "{}", line.trim_end())
    })
}
