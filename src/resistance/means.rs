//! Means of a matrix over blocks of nodes, which is what a heatmap shows.
//!
//! The sum of G over A × B is 1_Aᵀ·G·1_B, so a picture costs solves in proportion to its side,
//! whatever the size of the graph.

use super::green::BLOCK;
use super::measure::{Formula, laplacian_row};
use super::{Analysis, Error, Measure};
use crate::progress::Progress;

type Sets<'a> = &'a [&'a [usize]];

impl Analysis {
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
        let mut column_of = vec![None; self.walk.size()];
        for (column, nodes) in columns.iter().enumerate() {
            nodes.iter().for_each(|&node| column_of[node] = Some(column));
        }
        let cell =
            |row: usize, node: usize| column_of[node].map(|column| row * columns.len() + column);
        let members = || {
            rows.iter()
                .enumerate()
                .flat_map(|(row, nodes)| nodes.iter().map(move |&node| (row, node)))
        };
        let mut pairs: Vec<usize> =
            rows.iter().flat_map(|a| columns.iter().map(|b| a.len() * b.len())).collect();
        members().filter_map(|(row, node)| cell(row, node)).for_each(|cell| pairs[cell] -= 1);

        let mut totals = vec![0.0; pairs.len()];
        if let Some(formula) = self.formula(measure, progress)? {
            let diagonal = formula.green.diagonal(progress)?;
            for (cell, node) in members().filter_map(|(row, node)| Some((cell(row, node)?, node))) {
                totals[cell] -= formula.entry((node, node), diagonal[node], diagonal[node]);
            }
            if rows.len() <= columns.len() {
                block_sums(&formula, rows, columns, progress, |row, column, total| {
                    totals[row * columns.len() + column] += total
                })?;
            } else {
                block_sums(
                    &formula.transposed(),
                    columns,
                    rows,
                    progress,
                    |column, row, total| totals[row * columns.len() + column] += total,
                )?;
            }
        } else {
            for (row, node) in members() {
                let entries =
                    laplacian_row(&self.walk, measure, node).filter(|&(other, _)| other != node);
                entries
                    .filter_map(|(other, entry)| Some((cell(row, other)?, entry)))
                    .for_each(|(cell, entry)| totals[cell] += entry);
            }
        }

        // A walk takes a step each way at least, which keeps a mean that cancelled off zero.
        let least = match measure {
            Measure::Resistance => 2.0 / self.walk.volume,
            Measure::Commute => 2.0,
            Measure::Hitting => 1.0,
            _ => f64::NEG_INFINITY,
        };
        let mean = |(total, pairs): (f64, usize)| {
            if pairs == 0 { f64::NAN } else { (total / pairs as f64).max(least) }
        };
        Ok(totals.into_iter().zip(pairs).map(mean).collect())
    }
}

/// Gives `found` each row set's index, each column set's index, and the sum of M over their block.
fn block_sums(
    formula: &Formula,
    rows: Sets,
    columns: Sets,
    progress: &Progress,
    mut found: impl FnMut(usize, usize, f64),
) -> Result<(), Error> {
    let green = &formula.green;
    green.allow_blocks(0)?;
    let weighted = |nodes: &[usize], values: &[f64]| {
        nodes.iter().map(|&node| formula.scale(node) * values[node]).sum::<f64>()
    };
    let weight = |nodes: &[usize]| nodes.iter().map(|&node| formula.scale(node)).sum::<f64>();
    let of_columns: Vec<_> =
        columns.iter().map(|nodes| (weight(nodes), weighted(nodes, &formula.column))).collect();

    for (block, sets) in rows.chunks(BLOCK).enumerate() {
        progress.resume("Drawing the heatmap", block * BLOCK, rows.len())?;
        let indicator = |nodes: &&[usize]| {
            let mut indicator = vec![0.0; green.walk.size()];
            nodes.iter().for_each(|&node| indicator[node] = formula.scale(node));
            indicator
        };
        let indicators: Vec<_> = sets.iter().map(indicator).collect();
        let (plain, transposed) = green.both_ways(|side| {
            let factor = formula.factor(side);
            if factor == 0.0 {
                return Ok(vec![0.0; sets.len() * columns.len()]);
            }
            let solved = green.times_each(side, &indicators, progress)?;
            Ok(solved
                .iter()
                .flat_map(|x| columns.iter().map(|nodes| factor * weighted(nodes, x)))
                .collect())
        })?;
        for (lane, nodes) in sets.iter().enumerate() {
            let (row_weight, row_part) = (weight(nodes), weighted(nodes, &formula.row));
            for (column, (column_weight, column_part)) in of_columns.iter().enumerate() {
                let cell = lane * columns.len() + column;
                let total = plain[cell]
                    + transposed[cell]
                    + row_part * column_weight
                    + row_weight * column_part;
                found(block * BLOCK + lane, column, formula.unit * total);
            }
        }
    }
    Ok(())
}
