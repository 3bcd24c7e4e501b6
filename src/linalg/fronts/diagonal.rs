//! Selected inversion by blocks: each front's part of Y follows from its parent's.

use nalgebra::{DMatrix, DMatrixView};

use super::blocks::Blocks;
use super::kept::Eliminated;
use super::{FrontFactors, FrontTree};
use crate::linalg::dense::{add_product, multiply, product_flops, zeros};
use crate::linalg::selected::{Dual, Selected};
use crate::linalg::sparse::Pattern;
use crate::progress::{Cancelled, Progress};

impl FrontTree {
    /// diag Z, by position.
    pub(super) fn diagonal(
        &self,
        factors: &FrontFactors,
        progress: &Progress,
    ) -> Result<Vec<f64>, Cancelled> {
        let diagonals = self.without_slopes(factors, |_, y| y.a.diagonal(), progress)?;
        Ok(diagonals.iter().flatten().copied().collect())
    }

    /// Z on the diagonal and back along every arc.
    pub(super) fn entries_on_arcs(
        &self,
        factors: &FrontFactors,
        progress: &Progress,
    ) -> Result<Selected<'_, f64>, Cancelled> {
        let read =
            |front: usize, y: &Blocks| self.read_arcs(front, |row, column| y.entry(row, column));
        Ok(self.in_arc_order(self.without_slopes(factors, read, progress)?))
    }

    /// What `read` takes from Y on each front.
    fn without_slopes<T: Send>(
        &self,
        factors: &FrontFactors,
        read: impl Fn(usize, &Blocks) -> T + Sync,
        progress: &Progress,
    ) -> Result<Vec<T>, Cancelled> {
        progress.begin("Inverting on the pattern", self.inversion_flops())?;
        self.downwards(|front, parent| {
            let (_, y) =
                self.inverse_on(front, &self.kept(front, &factors.kept), parent, progress)?;
            Ok((read(front, &y), y))
        })
    }

    /// diag Z and diag Z′, by position.
    pub(super) fn diagonals(
        &self,
        factors: &FrontFactors,
        mass: &[f64],
        progress: &Progress,
    ) -> Result<(Vec<f64>, Vec<f64>), Cancelled> {
        let read = |_, y: &Blocks, slope: &Blocks| (y.a.diagonal(), slope.a.diagonal());
        let diagonals =
            self.with_slopes(factors, mass, "Finding every node's gain", read, progress)?;
        Ok(diagonals.iter().flat_map(|(values, slopes)| values.iter().zip(slopes)).unzip())
    }

    /// Z and Z′ on the diagonal and back along every arc.
    pub(super) fn on_arcs(
        &self,
        factors: &FrontFactors,
        mass: &[f64],
        progress: &Progress,
    ) -> Result<Selected<'_, Dual>, Cancelled> {
        let read = |front: usize, y: &Blocks, slope: &Blocks| {
            self.read_arcs(front, |row, column| Dual {
                value: y.entry(row, column),
                slope: slope.entry(row, column),
            })
        };
        Ok(self.in_arc_order(self.with_slopes(
            factors,
            mass,
            "Weighing every arc",
            read,
            progress,
        )?))
    }

    /// For each pivot of a front in turn, the `entry` on its diagonal, on its arcs to later nodes, and
    /// on the arcs from those. An arc lies in the front of its earlier end.
    fn read_arcs<T>(&self, front: usize, entry: impl Fn(usize, usize) -> T) -> Vec<T> {
        let place = |other: usize| self.place(front, other);
        let count = |pivot: usize| {
            1 + later(&self.outgoing.pattern, pivot).count()
                + later(&self.incoming.pattern, pivot).count()
        };
        let mut entries = Vec::with_capacity(self.pivots(front).map(count).sum());
        for (own, pivot) in self.pivots(front).enumerate() {
            entries.push(entry(own, own));
            entries.extend(
                later(&self.outgoing.pattern, pivot).map(|target| entry(own, place(target))),
            );
            entries.extend(
                later(&self.incoming.pattern, pivot).map(|source| entry(place(source), own)),
            );
        }
        entries
    }

    /// Sorts what was [read](Self::read_arcs) from all the fronts into the pattern of the weights.
    fn in_arc_order<T: Copy>(&self, by_front: Vec<Vec<T>>) -> Selected<'_, T> {
        let (outgoing, incoming) = (&self.outgoing.pattern, &self.incoming.pattern);
        let mut diagonal = Vec::with_capacity(outgoing.rows());
        let mut back = Vec::with_capacity(outgoing.entries());
        // For each pivot so far, the entries of the arcs into it that have yet to be taken.
        // Sources come in ascending order, which is how those arcs were listed.
        let mut into: Vec<&[T]> = Vec::with_capacity(outgoing.rows());
        let take = |entries: &mut &[T]| *entries.split_off_first().expect("each arc has an entry");
        for (front, entries) in by_front.iter().enumerate() {
            let mut rest = entries.as_slice();
            for source in self.pivots(front) {
                diagonal.push(take(&mut rest));
                for target in outgoing.row(source).iter().map(|&target| target as usize) {
                    back.push(take(if target > source { &mut rest } else { &mut into[target] }));
                }
                into.push(rest);
                rest = &rest[later(incoming, source).count()..];
            }
        }
        Selected { pattern: outgoing, diagonal, back }
    }

    /// What `read` takes from Y and Y′ on each front. Y′ follows from the formulas for Y by the product rule.
    fn with_slopes<T: Send>(
        &self,
        factors: &FrontFactors,
        mass: &[f64],
        phase: &'static str,
        read: impl Fn(usize, &Blocks, &Blocks) -> T + Sync,
        progress: &Progress,
    ) -> Result<Vec<T>, Cancelled> {
        let derivative = self.derivative(factors, mass, progress)?;
        progress.begin(phase, 3 * self.inversion_flops())?;
        self.downwards(|front, parent: Option<(usize, &(Blocks, Blocks))>| {
            let (values, slopes) = (self.kept(front, &factors.kept), self.kept(front, &derivative));
            let (places, y) = self.inverse_on(
                front,
                &values,
                parent.map(|(parent, (y, _))| (parent, y)),
                progress,
            )?;
            let d = parent.map_or_else(|| zeros(0, 0), |(_, (_, y_slope))| y_slope.select(&places));
            let mut b = multiply(values.upper, &d, progress)?;
            add_product(&mut b, slopes.upper, &y.d, progress)?;
            let mut c = multiply(&d, values.lower, progress)?;
            add_product(&mut c, &y.d, slopes.lower, progress)?;
            let mut a = slopes.inverse.clone_owned();
            add_product(&mut a, values.upper, &c, progress)?;
            add_product(&mut a, slopes.upper, &y.c, progress)?;
            let slope = Blocks { a, b, c, d };
            Ok((read(front, &y, &slope), (y, slope)))
        })
    }

    /// Y on a front, whose boundary block Y₂₂ is part of the parent's, and where in the parent it lies:
    ///
    /// ```text
    /// Y₁₂ = U·Y₂₂      Y₂₁ = Y₂₂·V      Y₁₁ = a + U·Y₂₁
    /// ```
    fn inverse_on(
        &self,
        front: usize,
        &Eliminated { inverse, upper, lower }: &Eliminated<DMatrixView<f64>>,
        parent: Option<(usize, &Blocks)>,
        progress: &Progress,
    ) -> Result<(Vec<usize>, Blocks), Cancelled> {
        let places = parent.map_or_else(Vec::new, |(parent, _)| self.places(front, parent));
        let d: DMatrix<f64> = parent.map_or_else(|| zeros(0, 0), |(_, y)| y.select(&places));
        let (b, c) = (multiply(upper, &d, progress)?, multiply(&d, lower, progress)?);
        let mut a = inverse.clone_owned();
        add_product(&mut a, upper, &c, progress)?;
        Ok((places, Blocks { a, b, c, d }))
    }

    fn inversion_flops(&self) -> u64 {
        let shapes = (0..self.fronts()).map(|front| self.shape(front));
        shapes
            .map(|(pivots, boundary)| product_flops(pivots, boundary, pivots + 2 * boundary))
            .sum()
    }
}

/// The columns of a row that come after it.
fn later(pattern: &Pattern, row: usize) -> impl Iterator<Item = usize> {
    pattern.row(row).iter().map(|&column| column as usize).filter(move |&column| column > row)
}
