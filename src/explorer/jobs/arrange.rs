//! Sorting and searching, for any list.

use std::sync::Arc;

use super::failure::Failure;
use super::needle::Needle;
use super::query::{Cost, Preview, Query, Shared, Task};
use super::sequence::Sequence;
use super::table::{Column, Direction, SortKey, Table};
use crate::api::Filter;
use crate::graph::{ColumnType, NodeColumn};
use crate::ties::{self, Score};

/// An order of a list's rows. The default is the list's first order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Sort {
    /// A column's name, or `None` for the column of the first order.
    pub(crate) column: Option<String>,
    pub(crate) reversed: bool,
}

pub(crate) type SharedTable = Shared<dyn Table>;

impl Sort {
    pub(crate) fn by(column: &Column) -> Self {
        let column = (!column.is_first_sort).then(|| column.name.clone());
        Self { column, reversed: false }
    }

    pub(crate) fn is_by(&self, column: &Column) -> bool {
        self.column.as_ref().map_or(column.is_first_sort, |name| *name == column.name)
    }

    /// The rows of `table` that meet `filter`, in this order. If the table has no such column, they
    /// keep their first order. It is refused if there are no such rows.
    pub(super) fn apply(
        &self,
        table: &dyn Table,
        filter: Option<&Filter>,
        task: &Task,
    ) -> Result<Arc<Sequence>, Failure> {
        if let Some(column) = &self.column {
            table.complete(column, task)?;
        }
        let all = &table.order().items;
        let column = table.columns().into_iter().find(|column| self.is_by(column));
        let mut rows = match column.and_then(|column| column.key) {
            Some(key) if *self != Self::default() => sorted(all, &key, self.reversed),
            Some(_) | None => all.to_vec(),
        };
        if let Some(filter) = filter {
            let meets = table.meets(filter, task)?;
            rows.retain(|&row| meets[row]);
        }
        if rows.is_empty() {
            let cause =
                if all.is_empty() { "this list has no rows" } else { "no row meets the filter" };
            return Err(Failure::Refused(cause.into()));
        }
        Ok(Sequence::among(all.len(), rows))
    }
}

/// `rows`, which are in their table's first order, sorted by `key`.
pub(super) fn sorted(rows: &[usize], key: &SortKey, reversed: bool) -> Vec<usize> {
    let falls = (key.direction() == Direction::Falling) != reversed;
    let sign = if falls { -1.0 } else { 1.0 };
    let (mut sorted, mut without_value) = (Vec::new(), Vec::new());
    match key {
        SortKey::Computed(_, value) | SortKey::Exact(_, value) => {
            let values: Vec<Option<f64>> = (0..rows.len()).map(value).collect();
            (sorted, without_value) = rows.iter().partition(|&&row| values[row].is_some());
            let signed = |row: usize| sign * values[row].unwrap_or(0.0);
            if let SortKey::Computed(..) = key {
                sorted.sort_unstable();
                sorted = ties::order(sorted, |row| Score::of(signed(row)));
            } else {
                sorted.sort_by(|&a, &b| signed(a).total_cmp(&signed(b)));
            }
        }
        SortKey::Text(text) => {
            let mut keyed = Vec::new();
            for &row in rows {
                match text(row) {
                    Some(text) => keyed.push((alphabetical(text), row)),
                    None => without_value.push(row),
                }
            }
            keyed.sort_by(|(a, _), (b, _)| if falls { b.cmp(a) } else { a.cmp(b) });
            sorted.extend(keyed.into_iter().map(|(_, row)| row));
        }
    }
    [sorted, without_value].concat()
}

/// Sorts nodes by a node column: text alphabetically, and numbers with the largest first.
pub(crate) fn sort_key(column: &NodeColumn) -> SortKey<'_> {
    if column.kind() == ColumnType::Text {
        SortKey::Text(Box::new(|node| column.get(node).map(|cell| cell.to_string())))
    } else {
        let number = |node| Some(column.get(node)?.number().unwrap_or(0.0));
        SortKey::Exact(Direction::Falling, Box::new(number))
    }
}

/// Orders whole numbers by value, and then words whatever their case.
fn alphabetical(text: String) -> Result<u64, String> {
    text.parse().map_err(|_| text.to_lowercase())
}

/// Asks for a table's rows in an order, without those that the filter hides.
#[derive(PartialEq)]
pub(crate) struct Sorting {
    pub(crate) table: SharedTable,
    pub(crate) sort: Sort,
    pub(crate) filter: Option<Arc<Filter>>,
}

impl Query for Sorting {
    type Answer = Arc<Sequence>;
    const DOING: &'static str = "Sorting";
    const COST: Cost = Cost::Moderate;

    fn answer(&self, task: &Task, _: Preview<Self>) -> Result<Self::Answer, Failure> {
        self.sort.apply(&*self.table.0, self.filter.as_deref(), task)
    }
}

/// Asks which rows of a table hold a text.
#[derive(PartialEq)]
pub(crate) struct Search {
    pub(crate) table: SharedTable,
    pub(crate) text: String,
    /// The rows that it hides are not found.
    pub(crate) filter: Option<Arc<Filter>>,
}

/// The rows that a search has found.
pub(crate) struct Matches {
    pub(crate) by_row: Vec<bool>,
    pub(crate) count: usize,
    /// How many more rows would match but for the filter.
    pub(crate) hidden: usize,
    /// The row that fits best. Among equals it is the earliest in the table's first order.
    pub(crate) best: Option<usize>,
    /// The name of a node that is left out, if it fits better than any row.
    pub(crate) elsewhere: Option<String>,
}

impl Query for Search {
    type Answer = Arc<Matches>;
    const DOING: &'static str = "Searching";
    const COST: Cost = Cost::Trivial;

    fn answer(&self, task: &Task, _: Preview<Self>) -> Result<Self::Answer, Failure> {
        let (table, needle) = (&self.table.0, Needle::new(&self.text));
        let mut fits = table.fits(&needle);
        let mut hidden = 0;
        if let Some(filter) = &self.filter {
            for (fit, _) in
                fits.iter_mut().zip(table.meets(filter, task)?).filter(|(_, meets)| !meets)
            {
                hidden += usize::from(fit.take().is_some());
            }
        }
        let found = table.order().items.iter().copied().filter(|&row| fits[row].is_some());
        let best = found.min_by_key(|&row| fits[row]);
        let elsewhere = table.match_elsewhere(&needle, best.and_then(|row| fits[row]));
        let elsewhere = elsewhere.filter(|_| hidden == 0);
        Ok(Arc::new(Matches {
            by_row: fits.iter().map(Option::is_some).collect(),
            count: fits.iter().flatten().count(),
            hidden,
            best: best.filter(|_| elsewhere.is_none()),
            elsewhere,
        }))
    }
}
