//! Streams the rows of a matrix, a block of solves at a time, within the accuracy promise.

pub(in crate::resistance) mod cluster;
mod means;
pub(in crate::resistance) mod measure;

use std::collections::VecDeque;
use std::sync::Arc;

use self::measure::{Entries, Formula, Laplacian};
use crate::linalg::LANES;
use crate::progress::Progress;
use crate::resistance::engine::digits::in_range;
use crate::resistance::engine::hitting::Pockets;
use crate::resistance::memory::{Memory, Sizes};
use crate::resistance::{Engine, Error, Factoriser, Measure, Order};

/// The rows of one matrix. Only one block of them is held at a time.
pub(crate) struct RowStream<'a> {
    source: RowSource<'a>,
    rows: &'a [usize],
    columns: &'a [usize],
    started: usize,
    ready: VecDeque<Vec<f64>>,
    current: Option<Vec<f64>>,
    progress: &'a Progress,
}

enum RowSource<'a> {
    Dense(Measure, Formula, Pockets),
    Sparse(Laplacian<'a>),
    /// Every row is ready from the start.
    Finished,
}

impl Engine {
    /// The matrix over `nodes` × `nodes`.
    pub(crate) fn matrix<'a>(
        &'a self,
        measure: Measure,
        nodes: &'a [usize],
        progress: &'a Progress,
    ) -> Result<RowStream<'a>, Error> {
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
        Ok(self.submatrix(measure, &rows, &columns, progress)?.block(&rows)?[0][0])
    }

    /// One whole row of a matrix.
    pub(in crate::resistance) fn row(
        &self,
        measure: Measure,
        node: usize,
        progress: &Progress,
    ) -> Result<Vec<f64>, Error> {
        let (rows, everyone) = ([node], Vec::from_iter(0..self.walk().size()));
        let mut block = self.submatrix(measure, &rows, &everyone, progress)?.block(&rows)?;
        Ok(block.pop_front().unwrap_or_default())
    }

    fn submatrix<'a>(
        &'a self,
        measure: Measure,
        rows: &'a [usize],
        columns: &'a [usize],
        progress: &'a Progress,
    ) -> Result<RowStream<'a>, Error> {
        let source = match self.entries(measure, progress)? {
            Entries::Dense(formula) => {
                let pockets = Pockets::new(Arc::clone(&formula.green));
                RowSource::Dense(measure, formula, pockets)
            }
            Entries::Sparse(laplacian) => RowSource::Sparse(laplacian),
        };
        let ready = VecDeque::new();
        Ok(RowStream { source, rows, columns, started: 0, ready, current: None, progress })
    }
}

impl Factoriser {
    /// The matrix over `nodes` × `nodes` without π, at a factorisation a node. `None` for a measure
    /// that cannot do without π, or if there is no memory to hold the matrix.
    pub(crate) fn matrix<'a>(
        self: &Arc<Self>,
        measure: Measure,
        nodes: &'a [usize],
        progress: &'a Progress,
    ) -> Result<Option<RowStream<'a>>, Error> {
        let from_times: &dyn Fn(f64, f64) -> Result<f64, Error> = match measure {
            Measure::Hitting => &|there, _| Ok(there),
            Measure::Commute => &|there, back| Ok(there + back),
            Measure::Resistance => &|there, back| self.walk.in_ohms(there + back),
            Measure::Affinity
            | Measure::Laplacian
            | Measure::Pseudoinverse
            | Measure::NormalizedLaplacian => return Ok(None),
        };
        let Some(_memory) = self.reserve(16.0 * (nodes.len() as f64).powi(2)) else {
            return Ok(None);
        };
        let mut to_each = Vec::<Vec<f64>>::with_capacity(nodes.len());
        for &target in nodes {
            progress.resume("Computing the matrix", to_each.len(), nodes.len())?;
            let times = self.times_to(target, &progress.silent())?;
            to_each.push(nodes.iter().map(|&source| times[source]).collect());
        }
        let row =
            |i: usize| (0..nodes.len()).map(|j| from_times(to_each[j][i], to_each[i][j])).collect();
        Ok(Some(RowStream {
            source: RowSource::Finished,
            rows: nodes,
            columns: nodes,
            started: nodes.len(),
            ready: (0..nodes.len()).map(row).collect::<Result<_, _>>()?,
            current: None,
            progress,
        }))
    }
}

impl RowStream<'_> {
    /// The next row, or `None` after the last.
    pub(crate) fn next_row(&mut self) -> Result<Option<&[f64]>, Error> {
        if self.ready.is_empty() && self.started < self.rows.len() {
            self.progress.resume("Computing the matrix", self.started, self.rows.len())?;
            let block = &self.rows[self.started..self.rows.len().min(self.started + LANES)];
            self.ready = self.block(block)?;
            self.started += block.len();
        }
        self.current = self.ready.pop_front();
        Ok(self.current.as_deref())
    }

    fn block(&mut self, block: &[usize]) -> Result<VecDeque<Vec<f64>>, Error> {
        match &mut self.source {
            RowSource::Dense(measure, formula, pockets) => {
                dense_rows(*measure, formula, pockets, (block, self.columns), self.progress)
            }
            RowSource::Sparse(laplacian) => {
                Ok(block.iter().map(|&node| laplacian.row_on(node, self.columns)).collect())
            }
            RowSource::Finished => Ok(VecDeque::new()),
        }
    }
}

fn dense_rows(
    measure: Measure,
    formula: &Formula,
    pockets: &mut Pockets,
    (rows, columns): (&[usize], &[usize]),
    progress: &Progress,
) -> Result<VecDeque<Vec<f64>>, Error> {
    let (green, digits) = (&formula.green, formula.green.factoriser().digits());
    let (columns_of_g, rows_of_g) =
        green.both_ways(progress, |side| green.columns(side, rows, progress))?;
    let diagonal =
        if measure == Measure::Pseudoinverse { &[] } else { &green.diagonal(progress)?[..] };

    let mut entry = |(i, j): (usize, usize), forward: f64, backward: f64| {
        let value = formula.entry((i, j), forward, backward);
        match measure {
            Measure::Hitting => pockets.time((i, j), (forward, diagonal[j]), progress),
            Measure::Resistance | Measure::Commute => {
                let steps = if i == j {
                    0.0
                } else if digits.is_accurate(value, diagonal[i] + diagonal[j]) {
                    value
                } else {
                    pockets.time((i, j), (forward, diagonal[j]), progress)?
                        + pockets.time((j, i), (backward, diagonal[i]), progress)?
                };
                if measure == Measure::Commute { Ok(steps) } else { green.walk().in_ohms(steps) }
            }
            Measure::Affinity => Ok(if i == j { 1.0 } else { value.clamp(-1.0, 1.0) }),
            Measure::Pseudoinverse | Measure::Laplacian | Measure::NormalizedLaplacian => {
                let value = value / formula.steps_per_unit;
                in_range(value.abs().max(1.0), "an entry of the matrix").map(|_| value)
            }
        }
    };
    let row = |(lane, &i): (usize, &usize)| {
        let of_column = |&j: &usize| entry((i, j), rows_of_g.at(lane, j), columns_of_g.at(lane, j));
        columns.iter().map(of_column).collect()
    };
    rows.iter().enumerate().map(row).collect()
}

/// For a matrix of `rows` rows, which are first put in `order`.
pub(in crate::resistance) fn memory(sizes: &Sizes, rows: usize, order: Order) -> Memory {
    /// The ranking, and the parts of the formula that belong to a row or a column.
    const KEPT_VECTORS: usize = 8;
    /// For the times to a target that has to be grounded.
    const DIRECT_VECTORS: usize = 4;
    /// A picture has at most this many cells on a side.
    const PICTURE_SIDE: usize = 1000;
    /// A cell's sum, its count of pairs and its mean.
    const CELL_BYTES: usize = 24;

    let solving = sizes.vectors(2 * rows.min(LANES) + DIRECT_VECTORS);
    let ordering = match order {
        Order::Cluster => {
            super::communities::memory(sizes).temporary.max(sizes.vectors(cluster::VECTORS))
        }
        Order::Rank | Order::Id => 0.0,
    };
    // A block of rows waits to be written, or a picture's cells wait to be drawn.
    let waiting = size_of::<f64>() * LANES * rows + CELL_BYTES * rows.min(PICTURE_SIDE).pow(2);
    let kept = sizes.vectors(KEPT_VECTORS) + waiting as f64;
    Memory { kept, temporary: solving.max(ordering), spare: 0.0 }
}
