//! The matrices over pairs of nodes, each as a formula in G or in the weights.

use std::sync::Arc;

use crate::linalg::{Side, sum};
use crate::progress::Progress;
use crate::resistance::engine::equilibrium::Equilibrium;
use crate::resistance::engine::green::Green;
use crate::resistance::{Engine, Error};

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

/// How the entries of a measure are found.
pub(super) enum Entries<'a> {
    Dense(Formula),
    Sparse(Laplacian<'a>),
}

/// Entry (i, j) is s_i·s_j·(forward·G_ij + backward·G_ji + row_i + column_j), in steps.
pub(super) struct Formula {
    pub(super) green: Arc<Green>,
    forward: f64,
    backward: f64,
    pub(super) row: Vec<f64>,
    pub(super) column: Vec<f64>,
    /// s, where it is not 1.
    scale: Option<Vec<f64>>,
    /// What an entry is divided by to give it in the measure's own unit.
    pub(super) steps_per_unit: f64,
}

impl Formula {
    pub(super) fn scale(&self, node: usize) -> f64 {
        self.scale.as_ref().map_or(1.0, |scale| scale[node])
    }

    /// The factor on the product with G, or on the product with Gᵀ, that makes up rows of the matrix.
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

    /// Entry (i, j), given G_ij and G_ji.
    pub(super) fn entry(&self, (i, j): (usize, usize), forward: f64, backward: f64) -> f64 {
        let inner =
            (self.forward * forward + self.backward * backward) + (self.row[i] + self.column[j]);
        self.scale(i) * self.scale(j) * inner
    }
}

impl Engine {
    pub(super) fn entries(
        &self,
        measure: Measure,
        progress: &Progress,
    ) -> Result<Entries<'_>, Error> {
        let laplacian = |normalised| Laplacian { equilibrium: &self.equilibrium, normalised };
        Ok(match measure {
            Measure::Laplacian => Entries::Sparse(laplacian(false)),
            Measure::NormalizedLaplacian => Entries::Sparse(laplacian(true)),
            Measure::Resistance => Entries::Dense(self.commutes(self.walk().volume(), progress)?),
            Measure::Commute => Entries::Dense(self.commutes(1.0, progress)?),
            Measure::Hitting => Entries::Dense(self.hitting_times(progress)?),
            Measure::Affinity => Entries::Dense(self.affinities(progress)?),
            Measure::Pseudoinverse => Entries::Dense(self.pseudoinverse(progress)?),
        })
    }

    /// G_ii + G_jj − G_ij − G_ji
    fn commutes(&self, steps_per_unit: f64, progress: &Progress) -> Result<Formula, Error> {
        let green = self.base(progress)?;
        let (row, column) =
            (green.diagonal(progress)?.to_vec(), green.diagonal(progress)?.to_vec());
        Ok(Formula {
            green,
            forward: -1.0,
            backward: -1.0,
            row,
            column,
            scale: None,
            steps_per_unit,
        })
    }

    /// (G·π)_i − (G·π)_j + G_jj − G_ij
    fn hitting_times(&self, progress: &Progress) -> Result<Formula, Error> {
        let green = self.base(progress)?;
        let row = green.hitting(progress)?.to_vec();
        let column = green.diagonal(progress)?.iter().zip(&row).map(|(own, to)| own - to).collect();
        Ok(Formula {
            green,
            forward: -1.0,
            backward: 0.0,
            row,
            column,
            scale: None,
            steps_per_unit: 1.0,
        })
    }

    /// C_ij / √(C_ii·C_jj)
    fn affinities(&self, progress: &Progress) -> Result<Formula, Error> {
        let centred = self.centred(progress)?;
        let row: Vec<f64> = centred.shift.iter().map(|shift| -shift).collect();
        Ok(Formula {
            green: Arc::clone(&centred.green),
            forward: 0.5,
            backward: 0.5,
            column: row.clone(),
            row,
            scale: Some(centred.diagonal.iter().map(|own| own.sqrt().recip()).collect()),
            steps_per_unit: 1.0,
        })
    }

    /// (I − 11ᵀ/n)·G·(I − 11ᵀ/n)
    fn pseudoinverse(&self, progress: &Progress) -> Result<Formula, Error> {
        let (green, size) = (self.base(progress)?, self.walk().size());
        let column_sums = green.times(Side::Transposed, vec![1.0; size], progress)?;
        let (size, steps_per_unit) = (size as f64, self.walk().volume());
        let mean = sum(green.row_sums()) / size / size;
        let row = green.row_sums().iter().map(|total| mean - total / size).collect();
        let column = column_sums.iter().map(|total| -total / size).collect();
        Ok(Formula { green, forward: 1.0, backward: 0.0, row, column, scale: None, steps_per_unit })
    }
}

/// L = vol·Π·(I − P), or its normalised form Π^½·(I − P)·Π^−½. Both are row_i·(I − P)_ij·column_j.
pub(super) struct Laplacian<'a> {
    equilibrium: &'a Equilibrium,
    normalised: bool,
}

impl Laplacian<'_> {
    fn row_factor(&self, node: usize) -> f64 {
        let share = self.equilibrium.stationary[node];
        if self.normalised {
            share.sqrt()
        } else {
            share * self.equilibrium.factoriser.walk.volume()
        }
    }

    pub(super) fn column_factor(&self, node: usize) -> f64 {
        if self.normalised { self.equilibrium.stationary[node].sqrt().recip() } else { 1.0 }
    }

    /// What the arcs from `node` to others put in its row.
    pub(super) fn by_arcs(&self, node: usize) -> impl Iterator<Item = (usize, f64)> {
        let walk = &self.equilibrium.factoriser.walk;
        let (degree, factor) = (walk.degrees()[node], self.row_factor(node));
        let entry =
            move |target, weight: f64| -weight / degree * (factor * self.column_factor(target));
        walk.arcs_from(node).map(move |(target, weight)| (target, entry(target, weight)))
    }

    /// What its jumps put in every entry off the diagonal, without the column's factor.
    pub(super) fn by_jumps(&self, node: usize) -> f64 {
        let walk = &self.equilibrium.factoriser.walk;
        // Subtracting from zero keeps −0 out of the matrix.
        0.0 - walk.jump_to_each(node) / walk.degrees()[node] * self.row_factor(node)
    }

    /// The entries of a row in these `columns`.
    pub(super) fn row_on(&self, node: usize, columns: &[usize]) -> Vec<f64> {
        let (walk, by_jumps) = (&self.equilibrium.factoriser.walk, self.by_jumps(node));
        let mut whole: Vec<f64> =
            (0..walk.size()).map(|it| by_jumps * self.column_factor(it)).collect();
        self.by_arcs(node).for_each(|(target, entry)| whole[target] += entry);
        whole[node] =
            walk.leaving_probability(node) * (self.row_factor(node) * self.column_factor(node));
        columns.iter().map(|&column| whole[column]).collect()
    }
}
