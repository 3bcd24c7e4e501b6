//! Matrices over pairs of nodes, and the orders that show them best.

use std::sync::Arc;

use super::{Analysis, Error, Failure, FailureKind, Measure, Network, Order};
use crate::graph::distinct;
use crate::message::Remedy;
use crate::resistance::{self, Engine, Job};

/// A measure over some nodes, whose rows are computed as they are read, so it is never held whole.
#[derive(Debug)]
pub struct Matrix {
    analysis: Analysis,
    pub(crate) measure: Measure,
    pub(crate) nodes: Vec<usize>,
    /// The order that `nodes` are in, unless it is the caller's own.
    pub(crate) order: Option<Order>,
    /// An error if π is out of range. The times between some nodes may still be in it.
    engine: Result<Arc<Engine>, Failure>,
}

/// The rows of a [`Matrix`], one after another.
pub struct MatrixRows<'a>(resistance::RowStream<'a>);

impl Analysis {
    /// The ids of all nodes in that order.
    pub fn order(&self, order: Order) -> Result<Vec<String>, Error> {
        let nodes = self.order_by_index(order)?;
        Ok(nodes.iter().map(|&node| self.graph().id(node).into()).collect())
    }

    pub(super) fn ordered(&self, order: Order, job: Job) -> Result<Arc<[usize]>, Failure> {
        if order == Order::Id {
            return Ok((0..self.graph().node_count()).collect());
        }
        Ok(self.engine(job, 0.0)?.order(order, &self.progress)?)
    }

    /// The rows of a matrix over `nodes` × `nodes`, in the order given. It is held whole, so on
    /// a large graph name only the nodes that you need, or use [`lazy_matrix`](Self::lazy_matrix).
    ///
    /// ```
    /// use ohmscope::{Analysis, Measure, Network};
    ///
    /// let cycle = Network::from_arcs([(1, 2, 1.0), (2, 3, 1.0), (3, 1, 1.0)])?;
    /// let steps = Analysis::new(&cycle).matrix(Measure::Hitting, cycle.ids())?;
    /// assert!((steps[0][2] - 2.0).abs() < 1e-9);
    /// # Ok::<(), ohmscope::Error>(())
    /// ```
    pub fn matrix(
        &self,
        measure: Measure,
        nodes: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Vec<Vec<f64>>, Error> {
        let nodes = self.network.find_all(nodes)?;
        let job = Job::Matrix { nodes: nodes.len(), order: Order::Id };
        let exact = self.for_matrix_of_numbers()?;
        exact.factoriser(job, 8.0 * (nodes.len() as f64).powi(2))?;
        let matrix = exact.matrix_over(measure, nodes, None)?;
        let mut rows = matrix.rows()?;
        std::iter::from_fn(|| rows.next_row().map(|row| row.map(<[f64]>::to_vec)).transpose())
            .collect()
    }

    /// A matrix over `nodes`, or over all nodes if none is named. They are put in `order` if one is
    /// given. A repeat counts once.
    ///
    /// ```
    /// use ohmscope::{Analysis, Measure, Network, Order};
    ///
    /// let analysis = Analysis::new(&Network::example());
    /// let matrix = analysis.lazy_matrix(Measure::Resistance, [""; 0], Some(Order::Rank))?;
    /// assert_eq!(matrix.ids().next(), Some("Kingsmere"));
    /// assert_eq!(matrix.rows()?.next_row()?.map(|row| row[0]), Some(0.0));
    /// # Ok::<(), ohmscope::Error>(())
    /// ```
    pub fn lazy_matrix(
        &self,
        measure: Measure,
        nodes: impl IntoIterator<Item = impl AsRef<str>>,
        order: Option<Order>,
    ) -> Result<Matrix, Error> {
        Ok(self.answer_matrix(measure, nodes, order)?)
    }

    /// The analysis for a matrix whose rows will be read. Estimates are good enough only for a picture.
    pub(crate) fn for_matrix_of_numbers(&self) -> Result<Self, Failure> {
        let entries = Remedy::ask("pair").to("get some of its entries");
        let picture = Remedy::set("o", "FILE.png").to("draw it");
        self.exact_only("a matrix of numbers", [entries, picture])
    }

    pub(crate) fn answer_matrix(
        &self,
        measure: Measure,
        nodes: impl IntoIterator<Item = impl AsRef<str>>,
        order: Option<Order>,
    ) -> Result<Matrix, Failure> {
        let (mut nodes, all) = (distinct(self.network.find_all(nodes)?), self.graph().node_count());
        let order = order.or(nodes.is_empty().then_some(Order::Id));
        if let Some(order) = order {
            let mut is_wanted = vec![nodes.is_empty(); all];
            nodes.iter().for_each(|&node| is_wanted[node] = true);
            let job =
                Job::Matrix { nodes: if nodes.is_empty() { all } else { nodes.len() }, order };
            nodes = self.ordered(order, job)?.iter().copied().filter(|&it| is_wanted[it]).collect();
        }
        self.matrix_over(measure, nodes, order)
    }

    /// `nodes` are in `order` already.
    pub(crate) fn matrix_over(
        &self,
        measure: Measure,
        nodes: Vec<usize>,
        order: Option<Order>,
    ) -> Result<Matrix, Failure> {
        let job = Job::Matrix { nodes: nodes.len(), order: Order::Id };
        self.factoriser(job, 0.0)?;
        let engine = match self.engine(job, 0.0) {
            Err(failure) if *failure.kind() == FailureKind::Range => Err(failure),
            engine => Ok(Arc::clone(engine?)),
        };
        Ok(Matrix { analysis: self.clone(), measure, nodes, order, engine })
    }
}

impl Matrix {
    pub(crate) fn network(&self) -> &Network {
        self.analysis.network()
    }

    /// The ids of its rows, which are also those of its columns.
    pub fn ids(&self) -> impl ExactSizeIterator<Item = &str> {
        self.nodes.iter().map(|&node| self.network().graph().id(node))
    }

    /// Their labels, or their ids where the file gives none.
    pub fn labels(&self) -> impl ExactSizeIterator<Item = &str> {
        self.nodes.iter().map(|&node| self.network().graph().label(node))
    }

    /// Starts from the first row. Estimates are good enough only for a picture, and give no rows.
    pub fn rows(&self) -> Result<MatrixRows<'_>, Error> {
        Ok(MatrixRows(self.row_stream()?))
    }

    pub(crate) fn row_stream(&self) -> Result<resistance::RowStream<'_>, Failure> {
        drop(self.analysis.for_matrix_of_numbers()?);
        let (measure, nodes, progress) = (self.measure, &self.nodes, &self.analysis.progress);
        match &self.engine {
            Ok(engine) => Ok(engine.matrix(measure, nodes, progress)?),
            Err(range) => {
                let without_stationary =
                    self.analysis.planned()?.matrix(measure, nodes, progress)?;
                without_stationary.ok_or_else(|| range.clone())
            }
        }
    }

    /// Fails unless there is memory to hold all its rows at once.
    #[cfg(feature = "cli")]
    pub(crate) fn admit_whole(&self) -> Result<(), Failure> {
        let job = Job::Matrix { nodes: self.nodes.len(), order: Order::Id };
        let bytes = 8.0 * (self.nodes.len() as f64).powi(2);
        self.analysis.factoriser(job, bytes).map(drop).map_err(|failure| {
            failure
                .remedy(Remedy::give("nodes").to("get a part of the matrix"))
                .remedy(Remedy::set("o", "FILE.npy").to("write it row by row"))
        })
    }

    /// The same over only its first `count` nodes.
    #[cfg(feature = "cli")]
    pub(crate) fn corner(&self, count: usize) -> Self {
        let nodes = self.nodes.iter().copied().take(count).collect();
        Self { analysis: self.analysis.clone(), nodes, engine: self.engine.clone(), ..*self }
    }

    #[cfg(feature = "cli")]
    pub(crate) fn is_sampled(&self) -> bool {
        self.analysis.is_sampled()
    }

    /// The means over the blocks that these runs of nodes make, row by row. They are for a picture.
    #[cfg(feature = "cli")]
    pub(crate) fn block_means(&self, runs: &[&[usize]]) -> Result<Vec<f64>, Failure> {
        let engine = self.engine.clone()?;
        Ok(engine.block_means(self.measure, runs, runs, &self.analysis.progress)?)
    }
}

impl MatrixRows<'_> {
    /// The next row, or `None` after the last.
    pub fn next_row(&mut self) -> Result<Option<&[f64]>, Error> {
        Ok(self.0.next_row().map_err(Failure::from)?)
    }
}

impl std::fmt::Debug for MatrixRows<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("MatrixRows").finish_non_exhaustive()
    }
}
