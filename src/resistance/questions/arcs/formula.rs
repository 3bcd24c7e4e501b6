//! The change in Kemeny's constant for every arc, from one ground.
//!
//! Cutting i→j adds u = p·(r − e_j) to row i of P, where p is the chance of that step and r is the
//! distribution of the node's other arcs. Under teleport, a node with no other arc jumps, so r is
//! then uniform. I − P is singular. Let Y = (I − P + 1·πᵀ)⁻¹ − 1·πᵀ, which is called its group inverse:
//!
//! ```text
//! ΔK = uᵀ·Y²·e_i / (1 − uᵀ·Y·e_i)
//! ```
//!
//! The denominator is π_i before the cut over π_i after it. Let N = G·Π count the visits before a walk
//! meets the ground, and h = N·1. The entries of u add up to zero, so terms that are the same for every
//! row k drop out of the products with uᵀ. Apart from such terms:
//!
//! ```text
//! Y_ki = N_ki − h_k·π_i      Y²_ki = N²_ki − (N·h)_k·π_i − h_k·((πᵀ·N)_i − πᵀ·h·π_i)
//! ```

use std::ops::{Add, Mul};

use crate::linalg::{Dual, OnArcs, Real, Side};
use crate::resistance::engine::digits::Digits;
use crate::resistance::{Error, Walk};

/// The denominator must be this many times its rounding error, or the first-order error bound of the
/// quotient would not hold.
const LEAST_DENOMINATOR: f64 = 16.0;

/// N for one ground, in ordinary or in doubled precision.
pub(super) struct Visits<'a, T> {
    pub(super) walk: &'a Walk,
    pub(super) digits: Digits,
    /// Every entry of N² is divided by this, to keep it in range.
    pub(super) ceiling: f64,
    pub(super) stationary: &'a [T],
    pub(super) degrees: &'a [T],
    /// Times the degree of i, these are N_ki and N²_ki.
    pub(super) on_arcs: OnArcs<'a, Dual<T>>,
}

/// N·x or Nᵀ·x
pub(super) type Times<'a, T> = &'a dyn Fn(Side, &[T]) -> Result<Vec<T>, Error>;

/// Entries of Y and of Y², or a sum of such entries. Each has the size of the terms that it came from.
#[derive(Clone, Copy, Default)]
struct SizedEntries<T> {
    first: T,
    first_size: f64,
    second: T,
    second_size: f64,
}

impl<T: Real> Add for SizedEntries<T> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            first: self.first + other.first,
            first_size: self.first_size + other.first_size,
            second: self.second + other.second,
            second_size: self.second_size + other.second_size,
        }
    }
}

impl<T: Real> Mul<T> for SizedEntries<T> {
    type Output = Self;

    fn mul(self, factor: T) -> Self {
        Self {
            first: self.first * factor,
            first_size: self.first_size * factor.rounded().abs(),
            second: self.second * factor,
            second_size: self.second_size * factor.rounded().abs(),
        }
    }
}

/// What the formula needs of a row k, or of the mean of all rows.
#[derive(Clone, Copy)]
struct RowParts<T> {
    /// h_k
    time: T,
    /// (N·h)_k, divided by the ceiling.
    onward: T,
}

/// The formula's parts for one ground.
pub(super) struct CutFormula<'a, T> {
    visits: Visits<'a, T>,
    /// K
    kemeny: f64,
    rows: Vec<RowParts<T>>,
    /// πᵀ·N, divided by the ceiling.
    from_stationary: Vec<T>,
    /// πᵀ·h, divided by the ceiling.
    mean_time: T,
    /// The mean row, and for each column the means of N and of N². Only teleport needs them.
    uniform: Option<(RowParts<T>, Vec<Dual<T>>)>,
}

impl<'a, T: Real> CutFormula<'a, T> {
    pub(super) fn new(visits: Visits<'a, T>, times: Times<T>, kemeny: f64) -> Result<Self, Error> {
        let size = visits.walk.size();
        let lowered = |x: &[T]| Vec::from_iter(x.iter().map(|&x| x / visits.ceiling.into()));
        let to_ground = times(Side::Plain, &vec![1.0.into(); size])?;
        let onward = times(Side::Plain, &lowered(&to_ground))?;
        let mut uniform = None;
        if visits.walk.teleports() {
            let mean = |x: &[T]| T::sum(x) / T::from(size as f64);
            let values = times(Side::Transposed, &vec![T::from(1.0 / size as f64); size])?;
            let slopes = times(Side::Transposed, &lowered(&values))?;
            let columns =
                values.into_iter().zip(slopes).map(|(value, slope)| Dual { value, slope });
            uniform = Some((
                RowParts { time: mean(&to_ground), onward: mean(&onward) },
                columns.collect(),
            ));
        }
        let rows = to_ground
            .into_iter()
            .zip(onward)
            .map(|(time, onward)| RowParts { time, onward })
            .collect();
        let from_stationary = lowered(&times(Side::Transposed, visits.stationary)?);
        let mean_time = T::sum(&from_stationary);
        Ok(Self { visits, kemeny, rows, from_stationary, mean_time, uniform })
    }

    /// Y_ki and Y²_ki, given N_ki and N²_ki.
    fn entries(&self, row: RowParts<T>, column: usize, visits: Dual<T>) -> SizedEntries<T> {
        let share = self.visits.stationary[column];
        let added = visits.slope + row.time * (self.mean_time * share);
        let taken = row.onward * share + row.time * self.from_stationary[column];
        SizedEntries {
            first: visits.value - row.time * share,
            first_size: (visits.value + row.time * share).rounded(),
            second: added - taken,
            second_size: (added + taken).rounded(),
        }
    }

    /// ΔK for each arc from `node` to another, or `None` where it would lose digits.
    pub(super) fn changes_from(&self, node: usize) -> Vec<Option<f64>> {
        let Visits { walk, degrees, on_arcs, .. } = &self.visits;
        let graph = walk.graph();
        let degree = degrees[node];
        let part = |weight: f64| T::from(weight) / T::from(graph.out_degree(node));
        let entries = |target: usize, Dual { value, slope }: Dual<T>| {
            self.entries(
                self.rows[target],
                node,
                Dual { value: value * degree, slope: slope * degree },
            )
        };
        let others = graph.arcs_from(node).filter(|arc| arc.0 != node).zip(on_arcs.back(node));
        let arcs: Vec<(T, SizedEntries<T>)> =
            others.map(|((target, weight), &back)| (part(weight), entries(target, back))).collect();

        // An arc's others are summed as those before it and those after it. Taking it from the sum of
        // them all would cancel if it had nearly all the weight.
        let include = |(total, sum): (T, SizedEntries<T>),
                       &(part, entries): &(T, SizedEntries<T>)| {
            (total + part, sum + entries * part)
        };
        let mut after = vec![Default::default(); arcs.len()];
        for place in (1..arcs.len()).rev() {
            after[place - 1] = include(after[place], &arcs[place]);
        }
        let own_loop = graph.weight(node, node).map_or(T::default(), part);
        let mut before = include(Default::default(), &(own_loop, entries(node, on_arcs.own(node))));

        let mut changes = Vec::with_capacity(arcs.len());
        for ((arc, after), (_, weight)) in arcs.iter().zip(after).zip(walk.arcs_from(node)) {
            let instead = match &self.uniform {
                Some((row, columns)) if graph.arcs_from(node).len() == 1 => {
                    self.entries(*row, node, columns[node])
                }
                _ => (before.1 + after.1) * (T::from(1.0) / (before.0 + after.0)),
            };
            changes
                .push(self.change((instead + arc.1 * T::from(-1.0)) * (T::from(weight) / degree)));
            before = include(before, arc);
        }
        changes
    }

    /// ΔK from uᵀ·Y·e_i and uᵀ·Y²·e_i, if its error is within the promise beside the larger K.
    fn change(&self, moved: SizedEntries<T>) -> Option<f64> {
        let Visits { digits, ceiling, .. } = self.visits;
        let denominator = (T::from(1.0) - moved.first).rounded();
        let denominator_size = 1.0 + moved.first_size;
        let change = moved.second.rounded() / denominator * ceiling;
        // To first order, a quotient's relative error is the sum of those of its two parts.
        let size = (moved.second_size * ceiling + change.abs() * denominator_size) / denominator;
        let has_digits = denominator > LEAST_DENOMINATOR * digits.rounding * denominator_size;
        (has_digits && digits.is_accurate(self.kemeny + change.max(0.0), size)).then_some(change)
    }
}
