//! A table with a whole journey in one cell, as in `mail > ads > shop`, and counts beside it.

use super::columns::Columns;
use super::header::Header;
use super::sample::Table;
use super::source::{Cells, Row};
use crate::input::collector::{Collector, Direction};
use crate::input::error::{Cause, Result};
use crate::input::number::{Notation, is_number};
use crate::input::text::trim;
use crate::input::vocabulary::{self, WeightName, has_word};
use crate::input::wording::quoted;
use crate::options::ReadOptions;

/// What stands between two states. `->` comes before `>`, which is a part of it.
const ARROWS: [&str; 4] = ["->", "=>", "→", ">"];
/// Words in the heading of a count of journeys that succeeded.
const CONVERSIONS: &str = "conversion conversions conv convs converted success successes";
/// Words in the heading of a count of journeys that failed. They win, as in `non_conversions`.
const FAILURES: &str = "null nulls non not no failure failures failed nonconversions";
/// Words in the heading of what conversions are worth, which is no count.
const VALUES: &str = "value values revenue rate";
/// Words in the heading of the journeys themselves.
const JOURNEYS: &str = "path paths journey journeys sequence funnel";

/// Which columns hold the journeys and their counts.
pub(super) struct Layout {
    header: Header,
    journey: usize,
    arrow: &'static str,
}

/// How many times each journey was made.
enum Counts {
    Once,
    In(usize),
    /// The columns that count the journeys that succeeded, and those that failed.
    ByOutcome([usize; 2]),
}

/// Reads the journeys if each stands in one cell of a wider table, and says whether they do.
pub(super) fn read_if_counted(cells: Cells, graph: &mut Collector) -> Result<bool> {
    let table = Table::new(cells)?;
    match Layout::of(&table) {
        Some(layout) => layout.read(&table, graph).map(|()| true),
        None => Ok(false),
    }
}

impl Layout {
    /// The layout of a table in which one column has arrows, and every row has the same columns.
    fn of(table: &Table) -> Option<Self> {
        if table.width < 2 || table.cells.are_words() || table.cells.separator() == Some(b'>') {
            return None;
        }
        let titles = table.loose_rows();
        let rows = &table.sample[titles..];
        let has =
            |arrow: &str, column: usize| rows.iter().any(|row| row.cell(column).contains(arrow));
        let mut with_arrows =
            (0..table.width).filter(|&it| ARROWS.iter().any(|arrow| has(arrow, it)));
        let journey = with_arrows.next()?;
        if with_arrows.next().is_some() || rows.iter().any(|row| row.cells.len() != table.width) {
            return None;
        }
        let arrow = ARROWS.into_iter().find(|arrow| has(arrow, journey))?;
        let top = &rows[0];
        let has_header = table.cells.has_header()
            || !top.cell(journey).contains(arrow)
                && !top.texts().any(is_number)
                && (has_word(top.cell(journey), JOURNEYS)
                    || rows.iter().any(|row| row.texts().any(is_number)));
        let names = if has_header { top.texts().map(String::from).collect() } else { Vec::new() };
        let first = titles + usize::from(has_header);
        Some(Self { header: Header { titles, first, names, commented: false }, journey, arrow })
    }

    /// The layout of a table that can be nothing else, for a user who has not named its format.
    pub(super) fn beyond_doubt(table: &Table, options: &ReadOptions) -> Option<Self> {
        if options.format.is_some() || options.source.is_some() || options.target.is_some() {
            return None;
        }
        let layout = Self::of(table)?;
        let columns = Columns::new(table, &layout.header);
        let step = format!(" {} ", layout.arrow);
        let with_steps = columns.cells(layout.journey).filter(|it| it.contains(&step)).count();
        let is_named = has_word(columns.name(layout.journey), JOURNEYS);
        let mostly_has_steps = 2 * with_steps > columns.body.len();
        let is_count = |cell: &str| cell.is_empty() || is_number(cell);
        let has_only_counts =
            (0..columns.count).all(|it| it == layout.journey || columns.cells(it).all(is_count));
        // Any one of the three signs could mislead.
        let is_sure =
            [is_named, mostly_has_steps, has_only_counts].iter().filter(|&&sign| sign).count() >= 2
                && (is_named || columns.with_data().count() > 1)
                && vocabulary::ends(&layout.header.names).is_none();
        is_sure.then_some(layout)
    }

    pub(super) fn read(&self, table: &Table, graph: &mut Collector) -> Result {
        let columns = Columns::new(table, &self.header);
        graph.read_as(format!("journeys, from {}", columns.describe(self.journey)));
        table.note_title(self.header.titles, graph);
        let counts = self.counts(&columns, graph)?;
        let mut counted_in = |column: usize| -> Result<(usize, Notation)> {
            Ok((column, table.notation(self.header.first, column..column + 1, graph)?))
        };
        // Each column of counts, and the node in which its journeys end.
        let tallies = match counts {
            Counts::Once => Vec::new(),
            Counts::In(column) => vec![(counted_in(column)?, None)],
            Counts::ByOutcome([conversions, failures]) => vec![
                (counted_in(conversions)?, Some("(conversion)")),
                (counted_in(failures)?, Some("(null)")),
            ],
        };
        let mut rows = table.rows(self.header.first);
        let mut row = Row::default();
        while rows.next(&mut row)? {
            graph.at(row.position)?;
            if row.extent() > table.width {
                let cause = Cause::TooManyFields { found: row.extent(), expected: table.width };
                return Err(graph.fault(cause));
            }
            if vocabulary::is_total(row.cell(self.journey)) && !tallies.is_empty() {
                graph.note(format!("Left out the row {}.", quoted(row.cell(self.journey))));
                continue;
            }
            let states = row.value(self.journey)?.split(self.arrow).map(trim);
            let states = states.filter(|state| !state.is_empty());
            if tallies.is_empty() {
                link_steps(states.clone(), 1.0, graph)?;
            }
            for &((column, notation), outcome) in &tallies {
                let notation = row.cells.get(column).map_or(notation, |it| it.notation(notation));
                let weight = graph.weight(row.value(column)?, notation)?;
                // Most journeys end in only one of the two ways, which is not worth a note.
                if weight != 0.0 || outcome.is_none() {
                    let start = outcome.map(|_| "(start)");
                    link_steps(
                        start.into_iter().chain(states.clone()).chain(outcome),
                        weight,
                        graph,
                    )?;
                }
            }
        }
        Ok(())
    }

    /// Chooses the counts, and tells the collector.
    fn counts(&self, columns: &Columns, graph: &mut Collector) -> Result<Counts> {
        let is_free = |&column: &usize| column != self.journey && columns.is_numeric(column);
        let numeric: Vec<usize> = columns.with_data().filter(is_free).collect();
        let only = |test: &dyn Fn(usize) -> bool| {
            let mut found = numeric.iter().copied().filter(|&column| test(column));
            found.next().filter(|_| found.next().is_none())
        };
        let says = |column: usize, words: &str| has_word(columns.name(column), words);
        let failures = only(&|it| says(it, FAILURES) && !says(it, VALUES));
        let conversions =
            only(&|it| says(it, CONVERSIONS) && !says(it, FAILURES) && !says(it, VALUES));
        // Numbers before the journey are its id unless they vary as counts do. Those after it count.
        let is_count = |column: usize| match columns.name(column) {
            "" if column > self.journey => true,
            _ => columns.as_unused(column).could_be_weights(),
        };
        let counts = match (&graph.options.weight, conversions, failures) {
            (Some(wanted), ..) => Counts::In(columns.chosen("weight", wanted)?),
            (None, Some(conversions), Some(failures)) => Counts::ByOutcome([conversions, failures]),
            _ => only(&|it| WeightName::of(columns.name(it)).is_some())
                .or_else(|| only(&is_count))
                .map_or(Counts::Once, Counts::In),
        };
        match counts {
            Counts::Once => graph.account_for(numeric.iter().map(|&it| columns.as_unused(it))),
            Counts::In(column) => graph.weights_from(columns.describe(column)),
            Counts::ByOutcome(both) => {
                graph.weights_from(both.map(|column| columns.describe(column)).join(" and "));
                graph.note("Each journey starts at (start), and ends at (conversion) or (null).");
            }
        }
        Ok(counts)
    }
}

/// Links each state to the next.
fn link_steps<'a>(
    states: impl Iterator<Item = &'a str>,
    weight: f64,
    graph: &mut Collector,
) -> Result {
    let mut previous = None;
    for state in states {
        let state = graph.node(state)?;
        if let Some(previous) = previous.replace(state) {
            graph.link(previous, state, weight, Direction::Directed);
        }
    }
    Ok(())
}
