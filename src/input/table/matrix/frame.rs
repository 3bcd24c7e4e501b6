//! Decides which rows and columns of a block are nodes, and which are only its frame.
//!
//! Those whose names match are nodes, unless they are totals. Each of the others is judged first by
//! whether probabilities add up with it (see [`states`](super::states)), and then by where it stands.

use std::cell::OnceCell;

use foldhash::HashMap;

use super::block::{Block, Entry, EntryKind};
use super::totals::{self, Suspect};
use crate::input::number::whole;
use crate::input::vocabulary::{is_measure_of_a_node, is_only_ever_total, is_total, says_total};

/// Whole numbers up to this can add up by chance, so the user may insist that such a sum is a node.
const SMALL_COUNT: f64 = 20.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Node,
    /// Its name says that it is a total.
    Total,
    /// It is the sum of others, though its name does not say so.
    Sum,
    /// As [`Sum`](Self::Sum), in numbers so small that it may be a node.
    SmallSum,
    /// Text, an index, or nothing at all.
    Text,
    /// The probabilities add up without it, and not with it.
    NoState,
    /// Numbers beside the matrix, which may have been meant as a part of it.
    Outside,
}

/// The rows of a block, or its columns.
pub(super) struct Side<'a> {
    pub(super) names: &'a [String],
    /// For each, the first on the other side that has the same name.
    pub(super) partners: Vec<Option<usize>>,
    pub(super) roles: Vec<Role>,
}

impl<'a> Side<'a> {
    fn new(names: &'a [String], others: &[String]) -> Self {
        let places: HashMap<&str, usize> =
            others.iter().map(String::as_str).zip(0..others.len()).rev().collect();
        let partner =
            |name: &String| places.get(name.as_str()).copied().filter(|_| !name.is_empty());
        Self {
            names,
            partners: names.iter().map(partner).collect(),
            roles: vec![Role::Node; names.len()],
        }
    }

    pub(super) fn with_role(&self, role: Role) -> impl Iterator<Item = usize> + Clone {
        (0..self.roles.len()).filter(move |&index| self.roles[index] == role)
    }

    /// The nodes that the other side has too.
    pub(super) fn matched(&self) -> impl Iterator<Item = usize> + Clone {
        self.with_role(Role::Node).filter(|&index| self.partners[index].is_some())
    }

    /// The nodes that the other side lacks.
    pub(super) fn unmatched(&self) -> Vec<usize> {
        self.with_role(Role::Node).filter(|&index| self.partners[index].is_none()).collect()
    }

    /// The first and the last of the matched nodes.
    pub(super) fn span(&self) -> (usize, usize) {
        (self.matched().next().unwrap_or(0), self.matched().last().unwrap_or(0))
    }

    /// Whether the nodes are in an order in which programs write a cross table. Such a table has a
    /// node with no row or no column wherever its name sorts, so a place at the edge means nothing.
    pub(super) fn is_sorted(&self) -> bool {
        let names = || self.with_role(Role::Node).map(|index| &self.names[index]);
        names().is_sorted()
            || names().is_sorted_by_key(|name| name.to_lowercase())
            || names().all(|name| whole(name).is_some())
                && names().is_sorted_by_key(|name| whole(name))
    }

    /// For each, whether it is a matched node that is not called a total.
    fn core(&self) -> Vec<bool> {
        let mut core = vec![false; self.names.len()];
        self.matched().for_each(|index| core[index] = !says_total(&self.names[index]));
        core
    }

    pub(super) fn set_roles(&mut self, indices: impl IntoIterator<Item = usize>, role: Role) {
        indices.into_iter().for_each(|index| self.roles[index] = role);
    }

    /// Leaves out the unmatched nodes that a total, text or a gap cuts off from the matched ones.
    fn leave_out_beyond_barriers(&mut self, has_gap_before: impl Fn(usize) -> bool) {
        let (first, last) = self.span();
        let mut is_cut_off = false;
        for index in last + 1..self.names.len() {
            is_cut_off |= has_gap_before(index) || self.roles[index] != Role::Node;
            if is_cut_off && self.roles[index] == Role::Node {
                self.roles[index] = Role::Outside;
            }
        }
        is_cut_off = false;
        for index in (0..first).rev() {
            is_cut_off |= has_gap_before(index + 1) || self.roles[index] != Role::Node;
            if is_cut_off && self.roles[index] == Role::Node {
                self.roles[index] = Role::Outside;
            }
        }
    }
}

pub(super) struct Frame<'a> {
    pub(super) block: &'a Block,
    pub(super) rows: Side<'a>,
    pub(super) columns: Side<'a>,
    /// Whether the user has said that it is a matrix, so that whatever may be a node is one.
    pub(super) is_forced: bool,
    /// Whether a sum of others was kept as a node for that reason.
    pub(super) has_kept_sum: bool,
    /// Each matched row, and its largest entry in a matched column.
    largest_entries: OnceCell<Vec<(usize, f64)>>,
}

impl<'a> Frame<'a> {
    /// Matches the rows to the columns, and finds the text and the totals among them.
    pub(super) fn new(block: &'a Block, column_names: &'a [String], is_forced: bool) -> Self {
        let rows = Side::new(&block.row_names, column_names);
        let columns = Side::new(column_names, &block.row_names);
        let mut frame = Self {
            block,
            rows,
            columns,
            is_forced,
            has_kept_sum: false,
            largest_entries: OnceCell::new(),
        };
        frame.find_text();
        frame.find_totals();
        frame
    }

    fn find_text(&mut self) {
        let mut rows = self.rows.unmatched();
        rows.retain(|&row| self.block.layouts[row].is_text);
        // A footnote may start with the name of the node that it is about.
        let is_footnote = |&row: &usize| {
            let first_row =
                self.rows.partners[row].and_then(|column| self.columns.partners[column]);
            first_row != Some(row)
                && self.block.layouts[row].is_text
                && self.block.rows.get(row).iter().any(|it| it.kind == EntryKind::Word)
        };
        rows.extend(self.rows.matched().filter(is_footnote));
        self.rows.set_roles(rows, Role::Text);

        let core = self.rows.core();
        let height = core.iter().filter(|&&is_core| is_core).count();
        let (first_matched, _) = self.columns.span();
        let mut columns = self.columns.unmatched();
        columns.retain(|&column| {
            let entries =
                || self.block.columns().get(column).iter().filter(|it| core[it.place as usize]);
            let words = entries().filter(|it| it.kind == EntryKind::Word).count();
            let counts_from = |first: u32| {
                let rows = (0..core.len()).filter(|&row| core[row]);
                rows.zip(first..).all(|(row, n)| self.block.rows.value(row, column) == f64::from(n))
            };
            let is_index =
                column < first_matched && height >= 3 && (counts_from(0) || counts_from(1));
            let is_empty = self.columns.names[column].is_empty() && entries().next().is_none();
            2 * words > height || is_index && !self.is_forced || is_empty
        });
        self.columns.set_roles(columns, Role::Text);
    }

    fn find_totals(&mut self) {
        let suspects = |side: &Side, is_tried: &dyn Fn(usize) -> bool| -> Vec<Suspect> {
            let suspect = |(index, name): (usize, &String)| {
                let is_named = says_total(name);
                let is_tried = side.roles[index] == Role::Node && (is_named || is_tried(index));
                Suspect { is_tried, is_named, own_column: side.partners[index] }
            };
            side.names.iter().enumerate().map(suspect).collect()
        };
        let block = self.block;
        let (core_rows, core_columns) = (self.rows.core(), self.columns.core());
        let rows = suspects(&self.rows, &|_| true);
        let row_sums = totals::find(block, &block.rows, &rows, &core_columns);
        let columns = suspects(&self.columns, &|it| {
            self.columns.partners[it].is_none_or(|row| row_sums[row])
        });
        let mut column_sums = vec![false; columns.len()];
        if columns.iter().any(|column| column.is_tried) {
            column_sums = totals::find(block, block.columns(), &columns, &core_rows);
        }

        for (column, suspect) in columns.iter().enumerate().filter(|it| it.1.is_tried) {
            let name = &self.columns.names[column];
            // A state that is called `all` may equal its neighbour by chance, but not both ways.
            let is_sum = column_sums[column]
                && !(is_total(name) && suspect.own_column.is_some_and(|row| !row_sums[row]));
            // A total may count more than the matrix shows, or be that of rounded percentages.
            let is_no_node = suspect.own_column.is_none() || is_only_ever_total(name);
            let is_named_total =
                suspect.is_named && (is_sum || is_no_node && self.is_largest(column));
            if is_named_total {
                self.columns.roles[column] = Role::Total;
            } else if is_sum {
                self.columns.roles[column] = self.role_of_sum(block.columns().get(column));
            }
        }
        for (row, suspect) in rows.iter().enumerate().filter(|it| it.1.is_tried) {
            // A name that is on both sides is a total only if it is one both ways.
            self.rows.roles[row] = match suspect.own_column {
                Some(column) => self.columns.roles[column],
                None if suspect.is_named => Role::Total,
                None if row_sums[row] => self.role_of_sum(block.rows.get(row)),
                None => Role::Node,
            };
        }
    }

    fn role_of_sum(&mut self, entries: &[Entry]) -> Role {
        let is_small = entries.iter().all(|it| it.value <= SMALL_COUNT && it.value.fract() == 0.0)
            && self.block.precision().is_whole();
        match (is_small, self.is_forced) {
            (true, true) => {
                self.has_kept_sum = true;
                Role::Node
            }
            (true, false) => Role::SmallSum,
            (false, _) => Role::Sum,
        }
    }

    /// Whether a column's number is at least as large as any entry of the matrix in the same row.
    pub(super) fn is_largest(&self, column: usize) -> bool {
        let largest_entries = self.largest_entries.get_or_init(|| {
            let (core_rows, core_columns) = (self.rows.core(), self.columns.core());
            let largest = |row: usize| {
                let entries =
                    self.block.rows.get(row).iter().filter(|it| core_columns[it.place as usize]);
                (row, entries.map(|it| it.value).fold(0.0, f64::max))
            };
            (0..core_rows.len()).filter(|&row| core_rows[row]).map(largest).collect()
        });
        let own = self.block.columns().get(column);
        largest_entries.iter().all(|&(row, largest)| {
            match own.binary_search_by_key(&row, |it| it.place as usize) {
                Ok(at) => own[at].kind != EntryKind::Positive || own[at].value >= largest,
                Err(_) => largest == 0.0,
            }
        })
    }

    /// Leaves out the unmatched columns that stand apart from the matrix, or are unlike its own.
    pub(super) fn settle_columns_by_place(&mut self) {
        if !self.is_forced {
            self.columns.leave_out_beyond_barriers(|_| false);
        }
        let mut unlike = self.columns.unmatched();
        unlike.retain(|&column| {
            let name = &self.columns.names[column];
            let is_odd =
                self.block.columns().get(column).iter().any(|it| it.kind == EntryKind::OddNumber);
            name.is_empty() || !self.is_forced && (is_odd || is_measure_of_a_node(name))
        });
        self.columns.set_roles(unlike, Role::Outside);
    }

    /// The same for the rows, in which `labels` cells come before the entries.
    pub(super) fn settle_rows_by_place(&mut self, labels: usize) {
        let layouts = &self.block.layouts;
        if !self.is_forced {
            self.rows.leave_out_beyond_barriers(|row| layouts[row].follows_blank_row);
        }
        let (first, last) = self.rows.span();
        let needed = labels + self.columns.span().1 + 1;
        let mut unlike = self.rows.unmatched();
        unlike.retain(|&row| {
            let name = &self.rows.names[row];
            let is_unlike = layouts[row].length < needed || is_measure_of_a_node(name);
            !(first..last).contains(&row) && (name.is_empty() || !self.is_forced && is_unlike)
        });
        self.rows.set_roles(unlike, Role::Outside);
    }
}
