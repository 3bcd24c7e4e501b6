//! The same elimination with twice the digits, for graphs that have only cheap pivots.
//!
//! On a long ring or ladder, some formulas cancel for most of the nodes, and moving the ground helps
//! only the nodes near it. Such graphs are cheap to factor, so one factorisation with sixteen more
//! digits is far quicker than a ground for every few hundred nodes.

use std::mem::take;

use super::diagonal::Sweep;
use super::{PivotLayout, order_cheap_nodes};
use crate::linalg::selected::Selected;
use crate::linalg::sparse::Pattern;
use crate::linalg::{DoubleDouble, Dual, OnArcs, Side, Weights};
use crate::progress::{Cancelled, Progress};

/// No pivot may join more pairs of neighbours than this, which allows strips about 15 nodes wide.
const MOST_PAIRS: usize = 256;
/// The ordering stops where the rest is dense. It must then leave no more nodes than this.
const LARGEST_CORE: usize = 64;
/// The factors may have this many entries for each node and arc.
const MOST_FILL: usize = 5;

type Entry = Dual<DoubleDouble>;

/// Z for one ground, with its derivative for one mass. It is addressed by node.
pub(crate) struct PreciseInverse {
    /// Every node is a sparse pivot.
    layout: PivotLayout,
    grounded: Vec<bool>,
    lower: Vec<Entry>,
    upper: Vec<Entry>,
    reciprocals: Vec<Entry>,
}

impl PreciseInverse {
    /// The most bytes that making one and finding its entries take, for this many nodes and arcs.
    pub(crate) fn most_bytes(nodes: usize, arcs: usize) -> f64 {
        // An entry of U has a sum beside it while Z is found.
        (2 * size_of::<Entry>() * (MOST_FILL + 1) * (nodes + arcs)) as f64
    }

    /// `None` if the matrix has a hub, or pivots that are not cheap.
    pub(crate) fn new(
        weights: &Weights,
        ground: usize,
        mass: &[DoubleDouble],
        progress: &Progress,
    ) -> Result<Option<Self>, Cancelled> {
        if weights.has_hub() {
            return Ok(None);
        }
        let input_size = weights.size() + weights.pattern.entries();
        let layout = order_cheap_nodes(weights, MOST_PAIRS, 2 * input_size, progress)?;
        if layout.core().len() > LARGEST_CORE || layout.sparse_entries() > MOST_FILL * input_size {
            return Ok(None);
        }
        let layout = without_core(layout);
        let grounded = layout.order.marking(&[ground]);
        let mass = layout.order.by_position(mass);
        let zeros = |count: usize| vec![Entry::default(); count];
        let (mut lower, mut upper) = (zeros(layout.lower.entries()), zeros(layout.upper.entries()));
        let mut reciprocals = zeros(layout.size());
        let mut leaks = vec![DoubleDouble::default(); layout.size()];
        let mut work = zeros(layout.size());

        // These are the steps of `factor` and of `derivative`, taken together by the product rule.
        progress.begin("Factoring with more digits", layout.size() as u64)?;
        for row in 0..layout.size() {
            let mut leak = DoubleDouble::from(layout.weights.leak(row, &grounded));
            for (target, weight) in layout.weights.live_row(row, &grounded) {
                work[target].value = weight.into();
            }
            for (multiplier, &pivot) in
                lower[layout.lower.span(row)].iter_mut().zip(layout.lower.row(row))
            {
                let (weight, pivot) = (take(&mut work[pivot as usize]), pivot as usize);
                *multiplier = weight * reciprocals[pivot];
                leak += multiplier.value * leaks[pivot];
                for (target, share) in layout.upper.with(&upper, pivot) {
                    work[target] += weight * share;
                }
            }
            let own_mass = mass[row] + take(&mut work[row]).slope;
            let targets = layout.upper.row(row).iter().map(|&target| target as usize);
            let pivot = targets.clone().fold(leak, |total, target| total + work[target].value);
            let value = DoubleDouble::from(1.0) / pivot;
            reciprocals[row] = Dual { value, slope: own_mass * value * value };
            leaks[row] = leak;
            for (share, target) in upper[layout.upper.span(row)].iter_mut().zip(targets) {
                *share = take(&mut work[target]) * reciprocals[row];
            }
            progress.advance(1)?;
        }
        Ok(Some(Self { layout, grounded, lower, upper, reciprocals }))
    }

    /// Z·x or Zᵀ·x
    pub(crate) fn times(&self, side: Side, x: &[DoubleDouble]) -> Vec<DoubleDouble> {
        let layout = &self.layout;
        let mut x = layout.order.by_position(x);
        self.clear_ground(&mut x);
        let factors = [(&layout.lower, &self.lower), (&layout.upper, &self.upper)];
        let [first, last] = if side == Side::Plain { factors } else { [factors[1], factors[0]] };
        let pass = |x: &mut [DoubleDouble],
                    (pattern, entries): (&Pattern, &Vec<Entry>),
                    row: usize| {
            for (column, entry) in pattern.with(entries, row) {
                let (to, from) = if side == Side::Plain { (row, column) } else { (column, row) };
                x[to] += entry.value * x[from];
            }
        };
        (0..x.len()).for_each(|row| pass(&mut x, first, row));
        x.iter_mut().zip(&self.reciprocals).for_each(|(x, by)| *x = *x * by.value);
        (0..x.len()).rev().for_each(|row| pass(&mut x, last, row));
        layout.order.by_node(&x).collect()
    }

    /// Z and Z·diag(mass)·Z on the diagonal and back along every arc.
    pub(crate) fn on_arcs(&self, progress: &Progress) -> Result<OnArcs<'_, Entry>, Cancelled> {
        let layout = &self.layout;
        let pattern = &layout.weights.pattern;
        let mut back = vec![Entry::default(); pattern.entries()];
        let sweep =
            Sweep { layout, lower: &self.lower, upper: &self.upper, progress: &progress.silent() };
        let mut diagonal = sweep.without_core(&self.reciprocals, &mut back)?;
        self.clear_ground(&mut diagonal);
        Ok(OnArcs {
            selected: Selected { pattern, diagonal, back },
            position: &layout.order.position,
        })
    }

    fn clear_ground<T: Default>(&self, by_position: &mut [T]) {
        for (entry, _) in
            by_position.iter_mut().zip(&self.grounded).filter(|(_, grounded)| **grounded)
        {
            *entry = T::default();
        }
    }
}

/// The same layout with each node of the core as a sparse pivot that is joined to all the others.
fn without_core(mut layout: PivotLayout) -> PivotLayout {
    let core = layout.core().start as u32..layout.size() as u32;
    let mut lower = Pattern::default();
    for row in 0..layout.size() {
        lower.push_row(layout.lower.row(row).iter().copied().chain(core.start..row as u32));
    }
    for row in core.clone() {
        layout.upper.push_row(row + 1..core.end);
    }
    PivotLayout { lower, ..layout }
}
