//! The share of the trips that follow a route once their loops are erased, by Lawler's formula:
//!
//! ```text
//! share(γ) = s(γ₀) · (the product of the weights along γ) · det Z[γ, γ] / c
//! ```
//!
//! The determinant is taken from a few columns of Z where that keeps nine digits. Otherwise it is
//! det A with γ grounded over det A. Both are products of pivots, so nothing is subtracted.

use std::collections::BTreeSet;

use super::Flow;
use super::paths::Path;
use crate::linalg::{Inverse, LANES, OnArcs, Product};
use crate::progress::Progress;
use crate::resistance::Error;
use crate::ties::{self, Score, TIE};

/// If no route can have a larger share than this, none stands out, and no share is computed.
const NOTABLE_SHARE: f64 = 1e-6;
/// The columns of Z are used for at most this many nodes. With more, the solves and the dense
/// determinants take longer than factoring again for each route.
const MOST_COLUMNS: usize = 512;

/// A way from a source to a target.
#[derive(Clone, Debug)]
pub(crate) struct RouteMeasures {
    pub(crate) nodes: Vec<usize>,
    pub(crate) share: Option<f64>,
}

/// A path that may be among the routes, with what its share is known not to exceed.
pub(super) struct Candidate {
    pub(super) path: Path,
    pub(super) most_share: f64,
}

impl Flow {
    /// A bound on a path's share, from the entries of Z on the arcs.
    ///
    /// det Z[γ, γ] is the product of each node's Z_vv with the nodes before it grounded. Grounding
    /// only the one just before gives a larger product, and those entries are known.
    pub(super) fn most_share(&self, path: &Path, inverse: &OnArcs<f64>, chance: f64) -> f64 {
        let chain = &self.chain;
        let back = |from: usize, to: usize| {
            let place = chain.weights_from(from).position(|(other, _)| other == to)?;
            Some(inverse.back(from)[place])
        };
        let weights = path.weights(chain);
        let mut determinant = Product::ONE * inverse.own(path.rows[0]);
        for (pair, weight) in path.rows.windows(2).zip(&weights) {
            let (before, row) = (pair[0], pair[1]);
            // Where no arc leads back, Z along the arc is not known, but is at least the arc's own part.
            let along =
                back(row, before).unwrap_or(weight / chain.diagonal[before] * inverse.own(row));
            let by_way_of_before = back(before, row).unwrap_or(0.0) / inverse.own(before) * along;
            determinant = determinant * (inverse.own(row) * (1.0 + TIE) - by_way_of_before);
        }
        self.share_of(path, determinant, chance)
    }

    fn share_of(&self, path: &Path, determinant: Product, chance: f64) -> f64 {
        let start = determinant * path.start_chance(&self.chain);
        let along = path.weights(&self.chain).into_iter().fold(start, |product, it| product * it);
        (along / (Product::ONE * chance)).value().min(1.0)
    }

    /// The `count` best of `candidates`, which come in order of likelihood.
    pub(super) fn best_routes(
        &self,
        candidates: &[Candidate],
        count: usize,
        inverse: Inverse,
        chance: f64,
        progress: &Progress,
    ) -> Result<Vec<RouteMeasures>, Error> {
        let mut shares = vec![None; candidates.len()];
        if count > 0 && candidates.iter().any(|candidate| candidate.most_share > NOTABLE_SHARE) {
            shares = self.shares_by_columns(candidates, &inverse, chance, progress)?;
            self.shares_by_pivots(candidates, count, &mut shares, inverse, chance, progress)?;
        }
        let known = (0..candidates.len()).filter(|&place| shares[place].is_some());
        let mut order =
            ties::order(known, |place| Score::of(shares[place].unwrap_or(0.0)).falling());
        order.extend((0..candidates.len()).filter(|&place| shares[place].is_none()));
        let route = |place: usize| RouteMeasures {
            nodes: candidates[place].path.nodes(&self.chain),
            share: shares[place],
        };
        Ok(order.into_iter().take(count).map(route).collect())
    }

    /// Each candidate's share, where the columns of Z give it accurately.
    fn shares_by_columns(
        &self,
        candidates: &[Candidate],
        inverse: &Inverse,
        chance: f64,
        progress: &Progress,
    ) -> Result<Vec<Option<f64>>, Error> {
        let rows: BTreeSet<usize> =
            candidates.iter().flat_map(|it| it.path.rows.iter().copied()).collect();
        let rows = Vec::from_iter(rows);
        if rows.len() > MOST_COLUMNS {
            return Ok(vec![None; candidates.len()]);
        }
        // Z on these rows, column by column.
        let mut columns: Vec<Vec<f64>> = Vec::with_capacity(rows.len());
        for chunk in rows.chunks(LANES) {
            progress.resume("Weighing the routes", columns.len(), rows.len())?;
            let block = self.columns(chunk, inverse, progress)?;
            columns.extend(
                (0..chunk.len()).map(|lane| rows.iter().map(|&row| block[row][lane]).collect()),
            );
        }

        let share = |Candidate { path, .. }: &Candidate| {
            let places: Vec<usize> =
                path.rows.iter().map(|&row| rows.partition_point(|&it| it < row)).collect();
            // An error of ε in each entry changes the determinant by at most 2ε·Σ A_vv·Z_vv.
            let returns = places.iter().map(|&it| self.chain.diagonal[rows[it]] * columns[it][it]);
            if !self.planned.digits.is_accurate(1.0, 2.0 * returns.sum::<f64>()) {
                return None;
            }
            let block = places
                .iter()
                .map(|&column| places.iter().map(|&row| columns[column][row]).collect());
            Some(self.share_of(path, determinant(block.collect()), chance))
        };
        Ok(candidates.iter().map(share).collect())
    }

    /// Fills in the `shares` that are missing and could be among the `count` best, at a
    /// factorisation each. An iterating solver has no pivots, and leaves them missing.
    fn shares_by_pivots(
        &self,
        candidates: &[Candidate],
        count: usize,
        shares: &mut [Option<f64>],
        inverse: Inverse,
        chance: f64,
        progress: &Progress,
    ) -> Result<(), Error> {
        let Some(whole) = inverse.determinant() else { return Ok(()) };
        // The job was admitted with one set of factors.
        drop(inverse);
        for (place, Candidate { path, most_share }) in candidates.iter().enumerate() {
            let better = shares.iter().flatten().filter(|&share| share > most_share).count();
            if shares[place].is_none() && better < count {
                progress.resume("Weighing the routes", place, candidates.len())?;
                let grounded = Inverse::new(&self.planned.plan, &path.rows, &progress.silent())?;
                shares[place] =
                    grounded.determinant().map(|it| self.share_of(path, it / whole, chance));
            }
        }
        Ok(())
    }
}

/// By Gaussian elimination. Every pivot of a block of Z is positive, so no rows are exchanged.
fn determinant(mut matrix: Vec<Vec<f64>>) -> Product {
    let mut product = Product::ONE;
    while let Some(mut pivot_row) = matrix.pop() {
        let pivot = pivot_row.pop().expect("the matrix is square");
        product = product * pivot;
        for row in &mut matrix {
            let factor = row.pop().expect("the matrix is square") / pivot;
            row.iter_mut().zip(&pivot_row).for_each(|(entry, above)| *entry -= factor * above);
        }
    }
    product
}
