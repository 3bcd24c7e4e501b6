//! Sparse patterns and weights in compressed rows.

use std::mem::take;
use std::ops::Range;

/// The columns that each row has.
#[derive(Clone, Debug)]
pub(super) struct Pattern {
    starts: Vec<usize>,
    columns: Vec<u32>,
}

impl Default for Pattern {
    fn default() -> Self {
        Self { starts: vec![0], columns: Vec::new() }
    }
}

impl Pattern {
    pub(super) fn rows(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn entries(&self) -> usize {
        self.columns.len()
    }

    /// Where a row's entries lie in an array of values laid out like this pattern.
    #[inline]
    pub(super) fn span(&self, row: usize) -> Range<usize> {
        self.starts[row]..self.starts[row + 1]
    }

    /// Where the entries of consecutive rows lie.
    pub(super) fn span_of(&self, rows: &Range<usize>) -> Range<usize> {
        self.starts[rows.start]..self.starts[rows.end]
    }

    #[inline]
    pub(super) fn row(&self, row: usize) -> &[u32] {
        &self.columns[self.span(row)]
    }

    /// As many columns as a row has, from `shift` entries further on. Near the end there are none.
    #[inline]
    pub(super) fn row_shifted(&self, row: usize, shift: usize) -> Option<&[u32]> {
        self.columns.get(self.starts[row] + shift..self.starts[row + 1] + shift)
    }

    /// A row's columns, each with its entry of `values`.
    #[inline]
    pub(super) fn with<'a, T: Copy>(
        &'a self,
        values: &'a [T],
        row: usize,
    ) -> impl DoubleEndedIterator<Item = (usize, T)> + 'a {
        let columns = self.row(row).iter().map(|&column| column as usize);
        columns.zip(values[self.span(row)].iter().copied())
    }

    /// A row's columns, and its part of `values`.
    #[inline(always)]
    pub(super) fn slices<'a>(&'a self, values: &'a [f64], row: usize) -> (&'a [u32], &'a [f64]) {
        (self.row(row), &values[self.span(row)])
    }

    pub(super) fn push_row(&mut self, columns: impl IntoIterator<Item = u32>) {
        self.columns.extend(columns);
        self.starts.push(self.columns.len());
    }

    /// The most entries in a row or a column of this square pattern.
    pub(super) fn largest_degree(&self) -> usize {
        let mut in_columns = vec![0_u32; self.rows()];
        self.columns.iter().for_each(|&column| in_columns[column as usize] += 1);
        let degree = |node: usize| self.span(node).len().max(in_columns[node] as usize);
        (0..self.rows()).map(degree).max().unwrap_or(0)
    }

    /// These rows of a square pattern, in the order in which a breadth-first search among them meets them.
    pub(super) fn breadth_first(&self, rows: &[u32]) -> Vec<u32> {
        let mut is_waiting = vec![false; self.rows()];
        rows.iter().for_each(|&row| is_waiting[row as usize] = true);
        let mut order = Vec::with_capacity(rows.len());
        for &start in rows {
            let mut next = order.len();
            if take(&mut is_waiting[start as usize]) {
                order.push(start);
            }
            while let Some(&row) = order.get(next) {
                let columns = self.row(row as usize).iter();
                order.extend(columns.filter(|&&column| take(&mut is_waiting[column as usize])));
                next += 1;
            }
        }
        order
    }

    /// The square pattern among these rows alone, which are numbered in this order.
    pub(super) fn among(&self, rows: &[u32]) -> Self {
        let mut number = vec![None; self.rows()];
        (0..).zip(rows).for_each(|(place, &row)| number[row as usize] = Some(place));
        let mut part = Self::default();
        for &row in rows {
            part.push_row(self.row(row as usize).iter().filter_map(|&it| number[it as usize]));
        }
        part
    }

    /// Renames every column and sorts every row.
    pub(super) fn renumber(&mut self, position: &[u32]) {
        self.columns.iter_mut().for_each(|column| *column = position[*column as usize]);
        for row in 0..self.rows() {
            let span = self.span(row);
            self.columns[span].sort_unstable();
        }
    }

    /// The transpose, whose rows are sorted, given that this pattern has `columns` columns.
    pub(super) fn transposed(&self, columns: usize) -> Self {
        self.transposed_with(columns, |_, _| ())
    }

    /// As `transposed`, telling `moved` each entry's old and new place.
    fn transposed_with(&self, columns: usize, mut moved: impl FnMut(usize, usize)) -> Self {
        let mut starts = vec![0; columns + 1];
        self.columns.iter().for_each(|&column| starts[column as usize + 1] += 1);
        for column in 0..columns {
            starts[column + 1] += starts[column];
        }
        let mut next = starts.clone();
        let mut rows = vec![0; self.entries()];
        for row in 0..self.rows() {
            for entry in self.span(row) {
                let place = &mut next[self.columns[entry] as usize];
                rows[*place] = row as u32;
                moved(entry, *place);
                *place += 1;
            }
        }
        Self { starts, columns: rows }
    }

    /// The pattern of this square one plus its transpose.
    pub(super) fn symmetrised(&self) -> Self {
        let transposed = self.transposed(self.rows());
        let mut seen_in = vec![usize::MAX; self.rows()];
        let mut both = Self::default();
        for row in 0..self.rows() {
            let columns = self.row(row).iter().chain(transposed.row(row)).copied();
            both.push_row(
                columns
                    .filter(|&column| std::mem::replace(&mut seen_in[column as usize], row) != row),
            );
        }
        both
    }
}

/// The positive off-diagonal weights of a square matrix.
#[derive(Clone, Debug, Default)]
pub(crate) struct Weights {
    pub(super) pattern: Pattern,
    values: Vec<f64>,
    /// Each row's weight that goes to no row. Empty if there is none.
    leaks: Vec<f64>,
    /// Whether that weight goes to the [hub](super::hub), and is not lost.
    has_hub: bool,
}

impl Weights {
    pub(crate) fn with_capacity(entries: usize) -> Self {
        let mut weights = Self { values: Vec::with_capacity(entries), ..Self::default() };
        weights.pattern.columns.reserve(entries);
        weights
    }

    /// Gives back the memory that no row has filled.
    pub(super) fn shrink_to_fit(&mut self) {
        self.values.shrink_to_fit();
        self.pattern.columns.shrink_to_fit();
    }

    pub(crate) fn size(&self) -> usize {
        self.pattern.rows()
    }

    /// Appends a row. Its columns are distinct, and none is the row itself.
    pub(crate) fn push_row(&mut self, entries: impl IntoIterator<Item = (usize, f64)>) {
        let columns = entries.into_iter().map(|(column, weight)| {
            self.values.push(weight);
            column as u32
        });
        self.pattern.push_row(columns);
    }

    /// Adds a hidden node, which has these weights from the rows and weight 1 to each.
    pub(crate) fn with_hub(self, to_hub: Vec<f64>) -> Self {
        Self { has_hub: !to_hub.is_empty(), leaks: to_hub, ..self }
    }

    /// Adds weights by which each row loses the walk for good. If every row can reach such a leak,
    /// the ground may be empty.
    pub(crate) fn with_leaks(self, leaks: Vec<f64>) -> Self {
        Self { has_hub: false, leaks, ..self }
    }

    pub(super) fn has_hub(&self) -> bool {
        self.has_hub
    }

    /// The weight of a row that goes to the hub or is lost.
    pub(crate) fn own_leak(&self, row: usize) -> f64 {
        self.leaks.get(row).copied().unwrap_or(0.0)
    }

    #[inline]
    pub(crate) fn row(&self, row: usize) -> impl Iterator<Item = (usize, f64)> {
        self.pattern.with(&self.values, row)
    }

    #[inline(always)]
    pub(super) fn row_slices(&self, row: usize) -> (&[u32], &[f64]) {
        self.pattern.slices(&self.values, row)
    }

    /// Multiplies each entry by `factor` of its row and column.
    pub(super) fn scale(&mut self, factor: impl Fn(usize, usize) -> f64) {
        for row in 0..self.size() {
            let entries = self.values[self.pattern.span(row)].iter_mut().zip(self.pattern.row(row));
            entries.for_each(|(value, &column)| *value *= factor(row, column as usize));
        }
    }

    /// The entries of a row that remain when the `grounded` nodes are cut off.
    #[inline]
    pub(super) fn live_row(
        &self,
        row: usize,
        grounded: &[bool],
    ) -> impl Iterator<Item = (usize, f64)> {
        let live = !grounded[row];
        self.row(row).filter(move |&(column, _)| live && !grounded[column])
    }

    /// The weight of a row's arcs to grounded nodes.
    pub(super) fn to_ground(&self, row: usize, grounded: &[bool]) -> f64 {
        self.row(row).filter(|&(column, _)| grounded[column]).map(|(_, weight)| weight).sum()
    }

    /// The weight that goes from a row to the ground or the hub, or is lost. A grounded node stays in the
    /// matrix, cut off from the rest and with leak 1, so that one plan serves every ground.
    pub(super) fn leak(&self, row: usize, grounded: &[bool]) -> f64 {
        if grounded[row] { 1.0 } else { self.to_ground(row, grounded) + self.own_leak(row) }
    }

    /// The same matrix with its rows and columns in this order.
    pub(super) fn permuted(&self, order: &Permutation) -> Self {
        let mut permuted = Self::with_capacity(self.values.len());
        for &node in &order.nodes {
            let row = self.row(node as usize);
            permuted
                .push_row(row.map(|(column, weight)| (order.position[column] as usize, weight)));
        }
        if !self.leaks.is_empty() {
            permuted.leaks = order.by_position(&self.leaks);
        }
        Self { has_hub: self.has_hub, ..permuted }
    }

    /// The transpose, without the hub or the leaks.
    pub(super) fn transposed(&self) -> Self {
        let mut values = vec![0.0; self.values.len()];
        let pattern =
            self.pattern.transposed_with(self.size(), |from, to| values[to] = self.values[from]);
        Self { pattern, values, ..Self::default() }
    }
}

/// An elimination order, both ways.
#[derive(Clone, Debug)]
pub(super) struct Permutation {
    /// The node at each position.
    pub(super) nodes: Vec<u32>,
    /// The position of each node.
    pub(super) position: Vec<u32>,
}

impl Permutation {
    pub(super) fn new(nodes: Vec<u32>) -> Self {
        let mut position = vec![0; nodes.len()];
        for (place, &node) in nodes.iter().enumerate() {
            position[node as usize] = place as u32;
        }
        Self { nodes, position }
    }

    /// By position: whether it holds one of `nodes`.
    pub(super) fn marking(&self, nodes: &[usize]) -> Vec<bool> {
        let mut marks = vec![false; self.nodes.len()];
        nodes.iter().for_each(|&node| marks[self.position[node] as usize] = true);
        marks
    }

    pub(super) fn by_position<T: Copy>(&self, by_node: &[T]) -> Vec<T> {
        self.nodes.iter().map(|&node| by_node[node as usize]).collect()
    }

    pub(super) fn by_node<T: Copy>(&self, by_position: &[T]) -> impl Iterator<Item = T> {
        self.position.iter().map(|&position| by_position[position as usize])
    }
}
