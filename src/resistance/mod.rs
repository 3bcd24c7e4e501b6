//! The paper's quantities, and when to ground again.
#![allow(unused_variables)]

use std::sync::Arc;

use crate::graph::Graph;
use crate::progress::{Cancelled, Progress};

/// Why a quantity could not be computed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum Error {
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    /// Bytes.
    #[error("memory")]
    Memory { needed: u64, limit: u64 },
    #[error("range")]
    Range,
}

/// A strongly connected graph, factored. It is `Send + Sync`, and keeps what it has computed.
pub(crate) struct Analysis;

/// The indices of the whole graph.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Indices {
    pub(crate) kirchhoff: f64,
    pub(crate) multiplicative_kirchhoff: f64,
    pub(crate) kemeny: f64,
    pub(crate) mean_resistance: f64,
}

/// Every node's Ω(i).
#[derive(Clone, Debug)]
pub(crate) struct Ranking {
    /// The nodes, best first.
    pub(crate) order: Vec<usize>,
    /// By node.
    pub(crate) resistance: Vec<f64>,
    /// By node.
    pub(crate) excess: Vec<f64>,
}

/// Two nodes, both ways.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair {
    pub(crate) resistance: f64,
    pub(crate) commute_time: f64,
    pub(crate) hitting_time: f64,
    pub(crate) reverse_hitting_time: f64,
    pub(crate) escape_probability: Option<f64>,
    pub(crate) reverse_escape_probability: Option<f64>,
}

/// A set of nodes as every node sees it. The vectors are by node.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    /// In the order given, without repeats.
    pub(crate) members: Vec<usize>,
    pub(crate) resistance: f64,
    pub(crate) node_resistance: Vec<f64>,
    pub(crate) hitting_time: Vec<f64>,
    pub(crate) commute_time: Vec<f64>,
    /// `None` for a member.
    pub(crate) escape_probability: Vec<Option<f64>>,
    /// Present if a node to hold at 1 was named.
    pub(crate) voltage: Option<Vec<f64>>,
}

/// A node's nearest and farthest nodes, each with the pair (node, other).
#[derive(Clone, Debug)]
pub(crate) struct Neighbourhood {
    pub(crate) nearest: Vec<(usize, Pair)>,
    pub(crate) farthest: Vec<(usize, Pair)>,
}

/// A matrix over pairs of nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Measure {
    Resistance,
    Commute,
    /// From the row's node to the column's.
    Hitting,
    Affinity,
    Laplacian,
    Pseudoinverse,
    NormalizedLaplacian,
}

/// An order of the nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Order {
    Rank,
    Cluster,
    Id,
}

/// The rows of one matrix, computed a block at a time.
pub(crate) struct MatrixRows<'a>(&'a Analysis);

impl MatrixRows<'_> {
    /// The next row, or `None` after the last.
    pub(crate) fn next_row(&mut self) -> Result<Option<&[f64]>, Error> {
        unimplemented!()
    }
}

impl Analysis {
    /// Factors `graph`. `memory_limit` is in bytes, and by default what the machine has free.
    pub(crate) fn new(
        graph: Arc<Graph>,
        memory_limit: Option<u64>,
        progress: &Progress,
    ) -> Result<Self, Error> {
        unimplemented!()
    }
    pub(crate) fn graph(&self) -> &Arc<Graph> {
        unimplemented!()
    }
    /// π, by node.
    pub(crate) fn stationary(&self) -> &[f64] {
        unimplemented!()
    }
    pub(crate) fn indices(&self, progress: &Progress) -> Result<Indices, Error> {
        unimplemented!()
    }
    pub(crate) fn ranking(&self, progress: &Progress) -> Result<Arc<Ranking>, Error> {
        unimplemented!()
    }
    /// Exact values for each (source, target), at a few solves each.
    pub(crate) fn pairs(
        &self,
        pairs: &[(usize, usize)],
        progress: &Progress,
    ) -> Result<Vec<Pair>, Error> {
        unimplemented!()
    }
    pub(crate) fn neighbourhood(
        &self,
        node: usize,
        count: usize,
        progress: &Progress,
    ) -> Result<Neighbourhood, Error> {
        unimplemented!()
    }
    /// `members` is not empty, and the `voltage` node is none of them.
    pub(crate) fn group(
        &self,
        members: &[usize],
        voltage: Option<usize>,
        progress: &Progress,
    ) -> Result<Group, Error> {
        unimplemented!()
    }
    /// All nodes in that order. The cluster order takes a while the first time.
    pub(crate) fn order(&self, order: Order, progress: &Progress) -> Result<Arc<[usize]>, Error> {
        unimplemented!()
    }
    /// The matrix over `nodes` × `nodes`, within the accuracy promise.
    pub(crate) fn matrix<'a>(
        &'a self,
        measure: Measure,
        nodes: &'a [usize],
        progress: &'a Progress,
    ) -> Result<MatrixRows<'a>, Error> {
        unimplemented!()
    }
    /// Row-major: for each row set A and column set B, the mean over pairs of distinct nodes of
    /// A × B, or NaN where there is no such pair. Sets on one axis are disjoint. It costs about
    /// two solves per set on the axis with fewer sets, in blocks. Good for colours, not read-outs.
    pub(crate) fn block_means(
        &self,
        measure: Measure,
        rows: &[&[usize]],
        columns: &[&[usize]],
        progress: &Progress,
    ) -> Result<Vec<f64>, Error> {
        unimplemented!()
    }
    /// The exact entry of a matrix, for a read-out.
    pub(crate) fn entry(
        &self,
        measure: Measure,
        row: usize,
        column: usize,
        progress: &Progress,
    ) -> Result<f64, Error> {
        unimplemented!()
    }
    /// Roughly the floating-point operations of one solve, to judge whether a coarse picture should come first.
    pub(crate) fn solve_cost(&self) -> f64 {
        unimplemented!()
    }
}
