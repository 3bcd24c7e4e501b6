//! Graphs that another language holds in memory. Each is read by the rules of its nearest file format.

mod attributed;
mod bytes;
mod frame;
mod sparse;

use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

pub use attributed::AttributedGraph;
pub use bytes::Bytes;
pub use frame::{Frame, FrameColumn};
pub use sparse::{SparseMatrix, SparseRows};

use super::collector::Collector;
use super::error::{Cause, Result};
use super::formats::numpy;
use super::table;
use crate::options::Format;

pub enum HeldGraph {
    Sparse(SparseMatrix),
    /// An array with this many rows and columns, laid out as a `.npy` file is.
    Dense {
        shape: [u64; 2],
        npy: Bytes,
    },
    Frame(Frame),
    Attributed(AttributedGraph),
}

impl HeldGraph {
    /// What stands for it in messages and documents.
    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::Sparse(_) => "SciPy matrix",
            Self::Dense { .. } => "NumPy array",
            Self::Frame(_) => "data frame",
            Self::Attributed(_) => "networkx graph",
        }
    }

    pub(super) fn read(&self, graph: &mut Collector) -> Result {
        graph.refuse_separator("data in memory")?;
        match self {
            Self::Sparse(matrix) => matrix.read(graph),
            &Self::Dense { shape: [rows, columns], ref npy } => {
                // A file with two or three columns is taken for a list of arcs. In a program, such
                // a shape is more likely a slip, so that reading must be asked for.
                if rows != columns && graph.options.given_format() != Some(Format::Edgelist) {
                    return Err(Cause::NotSquare { rows, columns }.into());
                }
                graph.options.progress.begin("Reading the graph", 0)?;
                numpy::read_array(npy, graph)
            }
            Self::Frame(frame) => {
                graph.options.progress.begin("Reading the graph", frame.rows as u64)?;
                table::read_grid(frame, graph)
            }
            Self::Attributed(attributed) => attributed.read(graph),
        }
    }
}

/// Large data inside a [`Source`](crate::Source). A clone shares it, and only a clone is equal to it.
pub struct Shared<T>(Arc<T>);

impl<T> From<T> for Shared<T> {
    fn from(data: T) -> Self {
        Self(Arc::new(data))
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<T> PartialEq for Shared<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> fmt::Debug for Shared<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Shared").finish_non_exhaustive()
    }
}
