//! Finds the rows of a block that are sums of other rows. Columns are searched in the same way.
//!
//! A total adds up a run of its neighbours: those before it, those after it, or both. Entries are not
//! negative, so a run ends at the first row that would take some sum past the total. For a row that is
//! no total, that happens almost at once. Rows are tried by rising sum, so that subtotals are known
//! before the grand total, which skips them in its sum.

use super::block::{Block, EntryKind, Vectors};

/// The search stops after this many steps for each entry and row, which keeps its time linear.
/// A level of subtotals takes about six, so this allows for more levels than any table has.
const STEPS_PER_ENTRY: usize = 64;
/// However numbers were rounded, a total differs from the sum of its parts by at most this share.
/// So small whole numbers must add up exactly.
const MOST_ROUNDING: f64 = 0.01;

/// What the search needs to know of one row.
#[derive(Clone, Copy)]
pub(super) struct Suspect {
    /// Whether it is tried as a total. Every row may be a part of one.
    pub(super) is_tried: bool,
    /// Whether its name says that it is a total, so that less evidence is needed.
    pub(super) is_named: bool,
    /// The column of the same name. Their common cell is often left empty, so it is not compared.
    pub(super) own_column: Option<usize>,
}

/// Says for each of `rows` whether it is a total. Only the columns that are `compared` must add up.
pub(super) fn find(
    block: &Block,
    rows: &Vectors,
    suspects: &[Suspect],
    compared: &[bool],
) -> Vec<bool> {
    let sum = |row: usize| -> f64 {
        rows.get(row).iter().filter(|it| compared[it.place as usize]).map(|it| it.value).sum()
    };
    let sums: Vec<f64> = (0..rows.len()).map(sum).collect();
    let entry_count: usize = (0..rows.len()).map(|row| rows.get(row).len() + 1).sum();
    let mut search = Search {
        block,
        rows,
        compared,
        filled: (0..rows.len()).filter(|&row| sums[row] > 0.0).collect(),
        sums,
        is_total: vec![false; rows.len()],
        tallies: vec![Tally::default(); compared.len()],
        touched: Vec::new(),
        steps_left: STEPS_PER_ENTRY * entry_count,
    };
    let mut order: Vec<usize> = (0..search.filled.len()).collect();
    order.retain(|&at| suspects[search.filled[at]].is_tried);
    order.sort_by(|&a, &b| search.sums[search.filled[a]].total_cmp(&search.sums[search.filled[b]]));
    for at in order {
        let row = search.filled[at];
        let sides = [[true, false], [false, true], [true, true]];
        search.is_total[row] =
            sides.into_iter().any(|sides| search.adds_up(at, suspects[row], sides));
    }
    search.is_total
}

/// One column of a suspected total, and of the run so far.
#[derive(Clone, Copy, Default)]
struct Tally {
    /// `None` if the total's cell is not a number.
    total: Option<f64>,
    sum: f64,
    terms: usize,
    /// Whether some cell of the run is not a number, so that the sum may fall short.
    has_unknown: bool,
    is_touched: bool,
}

struct Search<'a> {
    block: &'a Block,
    rows: &'a Vectors,
    compared: &'a [bool],
    /// The rows that have something to add.
    filled: Vec<usize>,
    sums: Vec<f64>,
    is_total: Vec<bool>,
    tallies: Vec<Tally>,
    /// The columns whose tallies are in use.
    touched: Vec<usize>,
    steps_left: usize,
}

impl Search<'_> {
    /// Whether the `at`-th filled row is the sum of a run `before` it, `after` it, or on both sides.
    fn adds_up(&mut self, at: usize, suspect: Suspect, [before, after]: [bool; 2]) -> bool {
        let row = self.filled[at];
        let fewest_parts = if suspect.is_named { 1 } else { 3 };
        let sum_of = |row: usize| {
            let own = suspect.own_column.filter(|&column| self.compared[column]);
            self.sums[row] - own.map_or(0.0, |column| self.rows.value(row, column))
        };
        // The rows' whole sums rule out nearly every run, without a look at its cells.
        let mut left = (1.0 + MOST_ROUNDING) * sum_of(row);
        let mut runs = [Vec::new(), Vec::new()];
        let neighbours: [&mut dyn Iterator<Item = &usize>; 2] =
            [&mut self.filled[..at].iter().rev(), &mut self.filled[at + 1..].iter()];
        for ((run, neighbours), is_used) in runs.iter_mut().zip(neighbours).zip([before, after]) {
            for &part in neighbours.take(if is_used { self.steps_left } else { 0 }) {
                self.steps_left -= 1;
                if self.is_total[part] {
                    continue;
                }
                if sum_of(part) > left {
                    break;
                }
                left -= sum_of(part);
                run.push(part);
            }
        }
        if runs[0].len() + runs[1].len() < fewest_parts
            || before && after && runs.iter().any(Vec::is_empty)
        {
            return false;
        }

        self.start(row, suspect);
        let mut parts = 0;
        for run in runs {
            parts += run.into_iter().take_while(|&part| self.add_if_it_fits(part, suspect)).count();
        }
        let is_total = parts >= fewest_parts && self.is_complete(suspect);
        for column in self.touched.drain(..) {
            self.tallies[column] = Tally::default();
        }
        is_total
    }

    fn is_compared(&self, column: usize, suspect: Suspect) -> bool {
        self.compared[column] && Some(column) != suspect.own_column
    }

    /// The tally of a column, in which the total is 0 until it is set.
    fn tally(&mut self, column: usize) -> &mut Tally {
        if !self.tallies[column].is_touched {
            self.tallies[column] = Tally { total: Some(0.0), is_touched: true, ..Tally::default() };
            self.touched.push(column);
        }
        &mut self.tallies[column]
    }

    fn start(&mut self, row: usize, suspect: Suspect) {
        for entry in self.rows.get(row) {
            if self.is_compared(entry.place as usize, suspect) {
                let total = (entry.kind == EntryKind::Positive).then_some(entry.value);
                self.tally(entry.place as usize).total = total;
            }
        }
    }

    /// How far a sum of so many rounded terms may be from its rounded total.
    fn tolerance(&self, total: f64, terms: usize) -> f64 {
        self.block.precision().rounding(terms + 1).min(MOST_ROUNDING * total) + 1e-9 * total
    }

    /// Adds a row to the run, unless that would take some sum past the total.
    fn add_if_it_fits(&mut self, part: usize, suspect: Suspect) -> bool {
        let rows = self.rows;
        for entry in rows.get(part) {
            let column = entry.place as usize;
            if self.steps_left == 0 {
                return false;
            }
            self.steps_left -= 1;
            if self.is_compared(column, suspect)
                && let Tally { total: Some(total), sum, terms, .. } = *self.tally(column)
                && sum + entry.value > total + self.tolerance(total, terms + 1)
            {
                return false;
            }
        }
        for entry in rows.get(part) {
            if self.is_compared(entry.place as usize, suspect) {
                let tally = self.tally(entry.place as usize);
                tally.sum += entry.value;
                tally.terms += usize::from(entry.kind == EntryKind::Positive);
                tally.has_unknown |= entry.kind != EntryKind::Positive;
            }
        }
        true
    }

    /// Whether every sum has reached its total, and that is unlikely to be chance.
    fn is_complete(&self, suspect: Suspect) -> bool {
        // The totals of the columns in which two or more numbers were added.
        let mut true_sums = Vec::new();
        for &column in &self.touched {
            let Tally { total: Some(total), sum, terms, has_unknown, .. } = self.tallies[column]
            else {
                continue;
            };
            if total - sum > self.tolerance(total, terms) {
                if !has_unknown {
                    return false;
                }
            } else if terms >= 2 {
                true_sums.push(total);
            }
        }
        // A chain that starts again with a chance of one half has such a column, and it is a state.
        let are_halves = [0.5, 50.0].iter().any(|half| true_sums.iter().all(|total| total == half));
        // A matrix of zeros and ones has no true sum, however its rows happen to add up.
        suspect.is_named || true_sums.len() >= 2 && !are_halves
    }
}
