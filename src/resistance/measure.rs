//! The matrices over pairs of nodes, each as a formula in G or in the weights.

use std::sync::Arc;

use super::green::Green;
use super::walk::Walk;
use super::{Analysis, Error};
use crate::linalg::{Side, sum};
use crate::progress::Progress;

/// A matrix over pairs of nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Measure {
    /// Ω(i,j).
    Resistance,
    /// The mean steps there and back: vol·Ω(i,j).
    Commute,
    /// The mean steps from the row's node to the column's.
    Hitting,
    /// From −1 to 1, and positive between nodes that a walk tends to visit together.
    Affinity,
    /// L = vol·Π·(I − P).
    Laplacian,
    /// The Moore-Penrose pseudoinverse of L.
    Pseudoinverse,
    /// Π^½·(I − P)·Π^−½.
    NormalizedLaplacian,
}

/// M_ij = unit·s_i·s_j·(forward·G_ij + backward·G_ji + row_i + column_j)
pub(super) struct Formula {
    pub(super) green: Arc<Green>,
    forward: f64,
    backward: f64,
    pub(super) row: Vec<f64>,
    pub(super) column: Vec<f64>,
    /// s, where it is not 1.
    scale: Option<Vec<f64>>,
    pub(super) unit: f64,
}

impl Formula {
    pub(super) fn scale(&self, node: usize) -> f64 {
        self.scale.as_ref().map_or(1.0, |scale| scale[node])
    }

    /// The factor on the product with G, or on the product with Gᵀ, that makes up rows of M.
    pub(super) fn factor(&self, side: Side) -> f64 {
        match side {
            Side::Transposed => self.forward,
            Side::Plain => self.backward,
        }
    }

    pub(super) fn transposed(self) -> Self {
        Self {
            forward: self.backward,
            backward: self.forward,
            row: self.column,
            column: self.row,
            ..self
        }
    }

    /// M_ij, given G_ij and G_ji.
    pub(super) fn entry(&self, (i, j): (usize, usize), forward: f64, backward: f64) -> f64 {
        let inner =
            (self.forward * forward + self.backward * backward) + (self.row[i] + self.column[j]);
        self.unit * (self.scale(i) * self.scale(j) * inner)
    }
}

impl Analysis {
    /// `None` for the two Laplacians, which are sparse: see [`laplacian_row`].
    pub(super) fn formula(
        &self,
        measure: Measure,
        progress: &Progress,
    ) -> Result<Option<Formula>, Error> {
        let (walk, green) = (&self.walk, self.base());
        let formula = match measure {
            Measure::Laplacian | Measure::NormalizedLaplacian => return Ok(None),
            Measure::Resistance | Measure::Commute => {
                let row = green.diagonal(progress)?.to_vec();
                let unit = if measure == Measure::Commute { walk.steps } else { walk.ohms };
                Formula {
                    green,
                    forward: -1.0,
                    backward: -1.0,
                    column: row.clone(),
                    row,
                    scale: None,
                    unit,
                }
            }
            Measure::Hitting => {
                let row = green.hitting(progress)?.to_vec();
                let column = green
                    .diagonal(progress)?
                    .iter()
                    .zip(&row)
                    .map(|(own, hitting)| own - hitting)
                    .collect();
                Formula {
                    green,
                    forward: -1.0,
                    backward: 0.0,
                    row,
                    column,
                    scale: None,
                    unit: walk.steps,
                }
            }
            // C_ij / √(C_ii·C_jj)
            Measure::Affinity => {
                let centred = self.centred(progress)?;
                let row: Vec<f64> = centred.pull.iter().map(|pull| -pull).collect();
                let scale = Some(centred.diagonal.iter().map(|own| own.sqrt().recip()).collect());
                Formula {
                    green: Arc::clone(&centred.green),
                    forward: 0.5,
                    backward: 0.5,
                    column: row.clone(),
                    row,
                    scale,
                    unit: 1.0,
                }
            }
            // (I − 11ᵀ/n)·G·(I − 11ᵀ/n)
            Measure::Pseudoinverse => {
                let ((row_sums, column_sums), size) = (green.sums(progress)?, walk.size() as f64);
                let mean = sum(row_sums) / size / size;
                let row = row_sums.iter().map(|total| mean - total / size).collect();
                let column = column_sums.iter().map(|total| -total / size).collect();
                Formula {
                    green,
                    forward: 1.0,
                    backward: 0.0,
                    row,
                    column,
                    scale: None,
                    unit: walk.ohms,
                }
            }
        };
        Ok(Some(formula))
    }
}

/// The nonzero entries in a row of L = vol·Π·(I − P), or of its normalised form Π^½·(I − P)·Π^−½.
pub(super) fn laplacian_row(
    walk: &Walk,
    measure: Measure,
    node: usize,
) -> impl Iterator<Item = (usize, f64)> {
    let (degree, share) = (walk.graph.out_degree(node), &walk.stationary);
    let to_others = walk.graph.arcs_from(node).filter(move |&(target, _)| target != node);
    let entries = to_others.map(move |(target, weight)| (target, -weight / degree));
    entries.chain([(node, walk.leaving_probability(node))]).map(
        move |(target, entry)| match measure {
            Measure::NormalizedLaplacian => (target, entry * (share[node] / share[target]).sqrt()),
            _ => (target, entry * share[node] * walk.volume),
        },
    )
}
