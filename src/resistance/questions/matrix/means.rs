//! Means of a matrix over blocks of nodes, which is what a heatmap shows.
//!
//! The sum of G over A × B is 1_Aᵀ·G·1_B, so a picture costs solves in proportion to its side,
//! whatever the size of the graph.

use super::measure::{Entries, Formula};
use crate::linalg::LANES;
use crate::progress::Progress;
use crate::resistance::{Engine, Error, Measure};

type Sets<'a> = &'a [&'a [usize]];

impl Engine {
    /// Row-major: for each row set A and column set B, the mean over pairs of distinct nodes of
    /// A × B, or NaN where there is no such pair. Sets on one axis are disjoint.
    ///
    /// Nothing is done about cancellation, so these are for colours and not for read-outs.
    pub(crate) fn block_means(
        &self,
        measure: Measure,
        rows: Sets,
        columns: Sets,
        progress: &Progress,
    ) -> Result<Vec<f64>, Error> {
        let mut column_of = vec![None; self.walk().size()];
        for (column, nodes) in columns.iter().enumerate() {
            nodes.iter().for_each(|&node| column_of[node] = Some(column));
        }
        let members = || {
            rows.iter()
                .enumerate()
                .flat_map(|(row, nodes)| nodes.iter().map(move |&node| (row, node)))
        };
        let on_both_axes =
            || members().filter_map(|(row, node)| Some((row, node, column_of[node]?)));
        let mut pairs: Vec<usize> =
            rows.iter().flat_map(|a| columns.iter().map(|b| a.len() * b.len())).collect();
        on_both_axes().for_each(|(row, _, column)| pairs[row * columns.len() + column] -= 1);

        let mut totals = vec![0.0; pairs.len()];
        let mut add =
            |row: usize, column: usize, total: f64| totals[row * columns.len() + column] += total;
        match self.entries(measure, progress)? {
            Entries::Dense(formula) => {
                let diagonal = formula.green.diagonal(progress)?;
                for (row, node, column) in on_both_axes() {
                    let own = formula.entry((node, node), diagonal[node], diagonal[node]);
                    add(row, column, -own / formula.steps_per_unit);
                }
                if rows.len() <= columns.len() {
                    block_sums(&formula, rows, columns, progress, add)?;
                } else {
                    let turned = |column, row, total| add(row, column, total);
                    block_sums(&formula.transposed(), columns, rows, progress, turned)?;
                }
            }
            Entries::Sparse(laplacian) => {
                for (row, node) in members() {
                    let shown = |(other, entry): (usize, f64)| Some((column_of[other]?, entry));
                    laplacian
                        .by_arcs(node)
                        .filter_map(shown)
                        .for_each(|(it, entry)| add(row, it, entry));
                }
                let total = |nodes: &[usize], of: &dyn Fn(usize) -> f64| {
                    nodes.iter().map(|&it| of(it)).sum()
                };
                let landing: Vec<f64> = columns
                    .iter()
                    .map(|nodes| total(nodes, &|it| laplacian.column_factor(it)))
                    .collect();
                for (row, nodes) in rows.iter().enumerate() {
                    let jumping: f64 = total(nodes, &|it| laplacian.by_jumps(it));
                    landing
                        .iter()
                        .enumerate()
                        .for_each(|(it, landing)| add(row, it, jumping * landing));
                }
                for (row, node, column) in on_both_axes() {
                    add(row, column, -laplacian.by_jumps(node) * laplacian.column_factor(node));
                }
            }
        }

        // A walk takes a step each way at least, which keeps a mean that cancelled off zero.
        let least = match measure {
            Measure::Resistance => 2.0 / self.walk().volume(),
            Measure::Commute => 2.0,
            Measure::Hitting => 1.0,
            Measure::Affinity
            | Measure::Laplacian
            | Measure::Pseudoinverse
            | Measure::NormalizedLaplacian => f64::NEG_INFINITY,
        };
        let mean = |(total, pairs): (f64, usize)| {
            if pairs == 0 { f64::NAN } else { (total / pairs as f64).max(least) }
        };
        Ok(totals.into_iter().zip(pairs).map(mean).collect())
    }
}

/// Gives `found` each row set's index, each column set's index, and the sum of the matrix over their block.
fn block_sums(
    formula: &Formula,
    rows: Sets,
    columns: Sets,
    progress: &Progress,
    mut found: impl FnMut(usize, usize, f64),
) -> Result<(), Error> {
    let green = &formula.green;
    let weighted = |nodes: &[usize], values: &[f64]| {
        nodes.iter().map(|&node| formula.scale(node) * values[node]).sum::<f64>()
    };
    let weight = |nodes: &[usize]| nodes.iter().map(|&node| formula.scale(node)).sum::<f64>();
    let of_columns: Vec<_> =
        columns.iter().map(|nodes| (weight(nodes), weighted(nodes, &formula.column))).collect();

    for (block, sets) in rows.chunks(LANES).enumerate() {
        progress.resume("Drawing the heatmap", block * LANES, rows.len())?;
        let indicator = |lane: usize| sets[lane].iter().map(|&node| (node, formula.scale(node)));
        let (plain, transposed) = green.both_ways(progress, |side| {
            let factor = formula.factor(side);
            if factor == 0.0 {
                return Ok(vec![0.0; sets.len() * columns.len()]);
            }
            let solved = green.times_each(side, sets.len(), indicator, progress)?;
            let mut totals = vec![0.0; sets.len() * columns.len()];
            for (column, nodes) in columns.iter().enumerate() {
                for (&node, lane) in
                    nodes.iter().flat_map(|it| (0..sets.len()).map(move |lane| (it, lane)))
                {
                    totals[lane * columns.len() + column] +=
                        factor * formula.scale(node) * solved.at(lane, node);
                }
            }
            Ok(totals)
        })?;
        for (lane, nodes) in sets.iter().enumerate() {
            let (row_weight, row_part) = (weight(nodes), weighted(nodes, &formula.row));
            for (column, (column_weight, column_part)) in of_columns.iter().enumerate() {
                let cell = lane * columns.len() + column;
                let total = plain[cell]
                    + transposed[cell]
                    + row_part * column_weight
                    + row_weight * column_part;
                found(block * LANES + lane, column, total / formula.steps_per_unit);
            }
        }
    }
    Ok(())
}
