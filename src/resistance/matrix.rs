//! Streams the rows of a matrix, a block of solves at a time, within the accuracy promise.

use std::collections::VecDeque;
use std::sync::Arc;

use super::digits::{in_range, is_sharp};
use super::green::BLOCK;
use super::hitting::Hitting;
use super::measure::{Formula, laplacian_row};
use super::{Analysis, Error, Measure};
use crate::progress::Progress;

/// The rows of one matrix. Only one block of them is held at a time.
pub(crate) struct MatrixRows<'a> {
    analysis: &'a Analysis,
    measure: Measure,
    dense: Option<(Formula, Hitting)>,
    rows: &'a [usize],
    columns: &'a [usize],
    started: usize,
    ready: VecDeque<Vec<f64>>,
    current: Option<Vec<f64>>,
    progress: &'a Progress,
}

impl Analysis {
    /// The matrix over `nodes` × `nodes`.
    pub(crate) fn matrix<'a>(
        &'a self,
        measure: Measure,
        nodes: &'a [usize],
        progress: &'a Progress,
    ) -> Result<MatrixRows<'a>, Error> {
        self.submatrix(measure, nodes, nodes, progress)
    }

    /// One entry of a matrix.
    pub(crate) fn entry(
        &self,
        measure: Measure,
        row: usize,
        column: usize,
        progress: &Progress,
    ) -> Result<f64, Error> {
        let (rows, columns) = ([row], [column]);
        Ok(self
            .submatrix(measure, &rows, &columns, progress)?
            .next_row()?
            .map_or(0.0, |row| row[0]))
    }

    pub(super) fn submatrix<'a>(
        &'a self,
        measure: Measure,
        rows: &'a [usize],
        columns: &'a [usize],
        progress: &'a Progress,
    ) -> Result<MatrixRows<'a>, Error> {
        let formula = self.formula(measure, progress)?;
        if let Some(formula) = formula.as_ref().filter(|_| rows.len() > 1) {
            formula.green.allow_blocks(BLOCK)?;
        }
        let dense = formula.map(|formula| {
            let hitting = Hitting::new(Arc::clone(&formula.green));
            (formula, hitting)
        });
        Ok(MatrixRows {
            analysis: self,
            measure,
            dense,
            rows,
            columns,
            started: 0,
            ready: VecDeque::new(),
            current: None,
            progress,
        })
    }
}

impl MatrixRows<'_> {
    /// The next row, or `None` after the last.
    pub(crate) fn next_row(&mut self) -> Result<Option<&[f64]>, Error> {
        if self.ready.is_empty() && self.started < self.rows.len() {
            self.progress.resume("Computing the matrix", self.started, self.rows.len())?;
            let block = &self.rows[self.started..self.rows.len().min(self.started + BLOCK)];
            self.ready = self.block(block)?;
            self.started += block.len();
        }
        self.current = self.ready.pop_front();
        Ok(self.current.as_deref())
    }

    fn block(&mut self, block: &[usize]) -> Result<VecDeque<Vec<f64>>, Error> {
        let (walk, measure, progress) = (&self.analysis.walk, self.measure, self.progress);
        let Some((formula, hitting)) = &mut self.dense else {
            let row = |&node: &usize| {
                let mut whole = vec![0.0; walk.size()];
                laplacian_row(walk, measure, node)
                    .for_each(|(column, entry)| whole[column] = entry);
                self.columns.iter().map(|&column| whole[column]).collect()
            };
            return Ok(block.iter().map(row).collect());
        };
        let green = &formula.green;
        let units: Vec<_> = block.iter().map(|&node| green.unit(node)).collect();
        let (columns_of_g, rows_of_g) =
            green.both_ways(|side| green.times_each(side, &units, progress))?;
        let diagonal =
            if measure == Measure::Pseudoinverse { &[] } else { green.diagonal(progress)? };

        let mut entry = |(i, j): (usize, usize), forward: f64, backward: f64| {
            let value = formula.entry((i, j), forward, backward);
            match measure {
                Measure::Hitting => hitting.time((i, j), (forward, diagonal[j]), progress),
                Measure::Resistance | Measure::Commute if i == j => Ok(0.0),
                Measure::Resistance | Measure::Commute
                    if is_sharp(value / formula.unit, diagonal[i] + diagonal[j]) =>
                {
                    in_range(value)
                }
                Measure::Resistance | Measure::Commute => {
                    let there = hitting.time((i, j), (forward, diagonal[j]), progress)?;
                    let back = hitting.time((j, i), (backward, diagonal[i]), progress)?;
                    in_range((there + back) / walk.steps * formula.unit)
                }
                Measure::Affinity => Ok(if i == j { 1.0 } else { value.clamp(-1.0, 1.0) }),
                _ => Some(value).filter(|value| value.is_finite()).ok_or(Error::Range),
            }
        };
        let solved = block.iter().zip(rows_of_g.iter().zip(&columns_of_g));
        solved
            .map(|(&i, (row, column))| {
                self.columns.iter().map(|&j| entry((i, j), row[j], column[j])).collect()
            })
            .collect()
    }
}
