//! A table, with a sample of its first rows. Every guess is made on the sample.

use std::ops::Range;

use super::banner::{Banner, Sides, Third};
use super::series::commonest;
use super::source::{CellKind, Cells, Row, Rows};
use crate::input::collector::Collector;
use crate::input::error::Result;
use crate::input::number::{Notation, Survey, is_number};
use crate::input::wording::{counted, quoted};

/// A title or a banner is sought in this many rows. Statistical offices write about ten.
pub(super) const MOST_TITLE_ROWS: usize = 30;
/// The rows of a sample: enough to see past a title, and to tell names that recur.
const SAMPLE_ROWS: usize = 100;
/// Wide rows end the sample once it has this many cells, so that a large matrix is not held twice.
const SAMPLE_CELLS: usize = 20_000;
/// However wide they are, this many rows with more than a few cells in them are sampled.
const FEWEST_WIDE_ROWS: usize = 8;
/// A row with no more cells in it than this may be part of a title.
const MOST_TITLE_CELLS: usize = 4;

pub(super) struct Table<'a> {
    pub(super) cells: Cells<'a>,
    /// The first rows, without comments and blank ones.
    pub(super) sample: Vec<Row<'a>>,
    /// The commonest number of cells in a row of the sample.
    pub(super) width: usize,
    /// The number of empty columns to the left of the table, which its rows do not have.
    pub(super) margin: usize,
    pub(super) banner: Option<Banner>,
}

impl<'a> Table<'a> {
    pub(super) fn new(cells: Cells<'a>) -> Result<Self> {
        let mut rows = cells.rows_from(cells.start());
        let mut row = Row::default();
        let mut sample = Vec::new();
        let mut cell_count = 0;
        let mut wide_rows = 0;
        while sample.len() < SAMPLE_ROWS
            && (cell_count < SAMPLE_CELLS || wide_rows < FEWEST_WIDE_ROWS)
            && rows.next(&mut row)?
        {
            cell_count += row.cells.len();
            let is_title = sample.len() < MOST_TITLE_ROWS && row.filled() <= MOST_TITLE_CELLS;
            wide_rows += usize::from(!is_title);
            sample.push(row.clone());
        }
        let indent = |row: &Row| row.texts().take_while(|cell| cell.is_empty()).count();
        let margin = sample.iter().map(indent).min().unwrap_or(0);
        for row in &mut sample {
            row.cells.drain(..margin);
        }
        let (width, _) = commonest(sample.iter().map(|row| row.cells.len()));
        let banner = match (cells, sample.first()) {
            (Cells::Delimited(text, _), Some(first)) => Banner::of(&text[..first.position]),
            _ => None,
        };
        Ok(Self { cells, sample, width, margin, banner })
    }

    /// Whether the table may go on past its sample.
    pub(super) fn is_partial(&self) -> bool {
        self.sample.len() == SAMPLE_ROWS
    }

    #[inline]
    pub(super) fn sides(&self) -> Sides {
        self.banner.map_or(Sides::Directed, |banner| banner.sides)
    }

    #[inline]
    pub(super) fn third(&self) -> Third {
        self.banner.map_or(Third::Usual, |banner| banner.third)
    }

    /// Where the sample's `index`-th row starts, or the end if there is none.
    pub(super) fn position(&self, index: usize) -> usize {
        self.sample.get(index).map_or(self.cells.end(), |row| row.position)
    }

    /// All rows from the sample's `first` on.
    pub(super) fn rows(&self, first: usize) -> Rows<'a> {
        self.rows_from(self.position(first))
    }

    pub(super) fn rows_from(&self, position: usize) -> Rows<'a> {
        let mut rows = self.cells.rows_from(position);
        rows.margin = self.margin;
        rows
    }

    /// How many rows at the top are text that does not fit the table's columns.
    pub(super) fn loose_rows(&self) -> usize {
        let is_loose = |row: &&Row| {
            let misfit = row.cells.len() < self.width || row.extent() > self.width;
            (misfit || row.filled() == 1)
                && !row.texts().all(|cell| cell.is_empty() || is_number(cell))
                && !(is_number(row.cell(0)) && is_number(row.cell(1)))
        };
        let most = MOST_TITLE_ROWS.min(self.sample.len() - 1);
        self.sample.iter().take(most).take_while(is_loose).count()
    }

    /// Notes that the first `count` rows were skipped, if any were.
    pub(super) fn note_title(&self, count: usize, graph: &mut Collector) {
        if count > 0 {
            let words: Vec<&str> = self.sample[0].texts().filter(|it| !it.is_empty()).collect();
            let title = quoted(&words.join(" "));
            graph.note(format!("Skipped a title of {}: {title}.", counted(count, "row")));
        }
    }

    /// The notation of the numbers in `columns`, from the sample's `first` row on.
    pub(super) fn notation(
        &self,
        first: usize,
        columns: Range<usize>,
        graph: &mut Collector,
    ) -> Result<Notation> {
        let see = |row: &Row, survey: &mut Survey| {
            let cells = row.cells.iter().take(columns.end).skip(columns.start);
            cells.filter(|it| it.kind != CellKind::Number).for_each(|it| survey.see(&it.text));
        };
        let mut survey = Survey::default();
        self.sample[first..].iter().for_each(|row| see(row, &mut survey));
        // A pass over all rows is needed only if a number can hold a comma, or the sample is odd.
        let may_hold_commas = match self.cells {
            Cells::Delimited(text, dialect) => match dialect.separator {
                Some(b';') => true,
                Some(b',') => text[self.position(first)..].contains('"'),
                _ => text[self.position(first)..].contains(','),
            },
            Cells::Stored(grid) => {
                !columns.clone().all(|it| grid.has_only_numbers(self.margin + it))
            }
        };
        if graph.options.unweighted || !may_hold_commas && !survey.may_group_with_points() {
            return Ok(Notation::DecimalPoint);
        }
        let mut rows = self.rows(first);
        let mut row = Row::default();
        while rows.next(&mut row)? {
            graph.check_cancelled()?;
            see(&row, &mut survey);
        }
        let verdict = survey.verdict(self.cells.separator());
        graph.tell_notation(&verdict);
        Ok(verdict.notation)
    }
}
