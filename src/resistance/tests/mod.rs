//! The quantities against closed forms, the paper's formulas and theorems, and hard graphs.

mod absorb;
mod accuracy;
mod arcs;
mod closed_forms;
mod communities;
mod estimates;
mod flow;
mod heatmap;
mod limits;
mod long_graphs;
mod theorems;

use nalgebra::DMatrix;

use super::testing::reference::*;
use super::*;
use crate::graph::Graph;
use crate::progress::Progress;

fn unwatched() -> Progress {
    Progress::new()
}

fn everyone(engine: &Engine) -> Vec<usize> {
    (0..engine.graph().node_count()).collect()
}

fn whole_matrix(engine: &Engine, measure: Measure) -> DMatrix<f64> {
    let (nodes, progress) = (everyone(engine), unwatched());
    let (mut rows, mut entries) = (engine.matrix(measure, &nodes, &progress).unwrap(), Vec::new());
    while let Some(row) = rows.next_row().unwrap() {
        entries.extend_from_slice(row);
    }
    DMatrix::from_row_slice(nodes.len(), nodes.len(), &entries)
}

fn pair(engine: &Engine, source: usize, target: usize) -> PairMeasures {
    engine.pairs(&[(source, target)], &unwatched()).unwrap()[0]
}

fn both_ways(edges: impl IntoIterator<Item = (usize, usize, f64)>) -> Graph {
    Graph::from_arcs(edges.into_iter().flat_map(|(a, b, weight)| [(a, b, weight), (b, a, weight)]))
}

/// Hard graphs under the paper's walk, and then under teleport and demand.
fn hard_cases() -> impl Iterator<Item = Case> {
    (0..240).map(|seed| match hard_graph(5 + seed as usize % 31, seed) {
        graph if seed < 120 => Case::plain(graph),
        graph => Case::varied(graph, seed),
    })
}

/// Seeded random digraphs with mild weights, from 2 to 40 nodes.
fn mild_graphs() -> impl Iterator<Item = Graph> {
    (0..39).map(|seed| Graph::from_arcs(random_arcs(2 + seed as usize, 1.0, seed)))
}

#[track_caller]
fn assert_matrices_close(got: &DMatrix<f64>, want: &DMatrix<f64>) {
    assert!(
        (got - want).amax() <= 1e-9 * want.amax(),
        "off by {:e} of {:e}",
        (got - want).amax(),
        want.amax()
    );
}
