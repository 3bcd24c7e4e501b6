//! Where the user is in one of the first pane's lists.

use std::sync::Arc;

use crate::api::Filter;
use crate::explorer::jobs::{Matches, Sequence, SharedTable, Sort, Target};

/// A list's cursor, sort and search. Each list has its own, which stay while another shows.
#[derive(Default)]
pub(crate) struct ListState {
    /// `None` until the list's table has come and is sorted.
    pub(crate) rows: Option<Rows>,
    /// The order that the user wants. The rows take it once they have been sorted.
    pub(crate) sort: Sort,
    /// The place of the first row on the screen.
    pub(crate) top: usize,
    /// The cursor's place in the last analysis, which it takes again when the new rows come.
    pub(crate) last_place: usize,
    /// Whether the cursor's row is to go to the top once the rows are in the wanted order.
    pub(crate) leads_with_cursor: bool,
    pub(crate) search: Option<SearchState>,
}

/// A table in the order in which it shows.
pub(crate) struct Rows {
    pub(crate) table: SharedTable,
    pub(crate) sort: Sort,
    pub(crate) filter: Option<Arc<Filter>>,
    /// The rows that meet the filter. There is at least one.
    pub(crate) order: Arc<Sequence>,
    /// The highlighted row, by its number in the table. It is always one that shows.
    pub(crate) cursor: usize,
}

pub(crate) struct SearchState {
    pub(crate) text: String,
    /// `None` until the search for this text is done.
    pub(crate) matches: Option<Arc<Matches>>,
    /// The cursor's row when the search began. It goes back there whenever nothing matches.
    pub(crate) origin: usize,
    /// The top place then. Each answer scrolls from there, whatever a shorter text matched.
    pub(crate) origin_top: usize,
}

impl ListState {
    /// Drops all that belongs to an analysis which has been left. The sort and the place stay.
    pub(crate) fn forget_rows(&mut self) {
        if let Some(rows) = self.rows.take() {
            self.last_place = rows.place();
        }
        self.search = None;
    }

    pub(crate) fn matches(&self) -> Option<&Matches> {
        self.search.as_ref()?.matches.as_deref()
    }
}

impl Rows {
    /// The cursor's place in the order, counting from 0.
    pub(crate) fn place(&self) -> usize {
        self.order.place[self.cursor]
    }

    pub(crate) fn target(&self) -> Target {
        self.table.0.target(self.cursor)
    }
}
