//! The change in Kemeny's constant for every arc, from one ground.
//!
//! Cutting i→j adds u = p·(r − e_j) to row i of P, where p is the chance of that step and r is
//! where the node's other arcs lead, in proportion. A node with none jumps, so r is then even.
//! With Z the group inverse of I − P:
//!
//! ```text
//! ΔK = uᵀ·Z²·e_i / (1 − uᵀ·Z·e_i)
//! ```
//!
//! The denominator is π_i before the cut over π_i after it. Let N = G·Π count the visits before a
//! walk meets the ground, and h = N·1. Then but for constants, which u does not feel:
//!
//! ```text
//! Z_ki = N_ki − h_k·π_i      Z²_ki = N²_ki − (N·h)_k·π_i − h_k·((πᵀ·N)_i − πᵀ·h·π_i)
//! ```

use std::ops::{Add, Mul};

use crate::linalg::{Dual, OnArcs, Side, dot, sum};
use crate::progress::Progress;
use crate::resistance::Error;
use crate::resistance::engine::green::Green;

/// Entries of Z and of Z², or a sum of such, each with the size of the terms that it came from.
#[derive(Clone, Copy, Debug, Default)]
struct SizedEntries {
    first: f64,
    first_size: f64,
    /// This and its size are over the ceiling of G.
    second: f64,
    second_size: f64,
}

impl Add for SizedEntries {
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

impl Mul<f64> for SizedEntries {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self {
            first: self.first * factor,
            first_size: self.first_size * factor.abs(),
            second: self.second * factor,
            second_size: self.second_size * factor.abs(),
        }
    }
}

/// What the formula needs of a row k, or of the mean of all rows.
#[derive(Clone, Copy)]
struct RowParts {
    /// h_k
    time: f64,
    /// (N·h)_k, over the ceiling.
    onward: f64,
}

/// The formula's parts for one ground.
pub(super) struct CutFormula<'a> {
    green: &'a Green,
    /// K
    kemeny: f64,
    /// Times the degree of i, they are N_ki and N²_ki over the ceiling.
    on_arcs: OnArcs<'a, Dual>,
    rows: Vec<RowParts>,
    /// πᵀ·N and πᵀ·h, over the ceiling.
    visits: Vec<f64>,
    mean_time: f64,
    /// The mean row, and for each column the means of N and of N² over the ceiling. Only teleport needs them.
    even: Option<(RowParts, Vec<Dual>)>,
}

impl CutFormula<'_> {
    /// Hands `work` the formula for this ground.
    pub(super) fn with<T>(
        green: &Green,
        kemeny: f64,
        progress: &Progress,
        work: impl FnOnce(&CutFormula) -> T,
    ) -> Result<T, Error> {
        let (walk, stationary) = (green.walk(), &green.equilibrium.stationary);
        let lowered = |x: &[f64]| x.iter().map(|x| x / green.ceiling).collect::<Vec<_>>();
        let weighed =
            |x: Vec<f64>| x.iter().zip(stationary).map(|(x, it)| x * it).collect::<Vec<_>>();
        let from = |starts: Vec<f64>| green.times(Side::Transposed, starts, progress).map(weighed);

        let times = green.hitting(progress)?;
        let onward = green.times(Side::Plain, weighed(lowered(times)), progress)?;
        let even = if walk.teleports() {
            let size = walk.size() as f64;
            let values = from(vec![1.0 / size; walk.size()])?;
            let slopes = from(lowered(&values))?;
            let columns =
                values.into_iter().zip(slopes).map(|(value, slope)| Dual { value, slope });
            Some((
                RowParts { time: sum(times) / size, onward: sum(&onward) / size },
                columns.collect(),
            ))
        } else {
            None
        };
        let rows =
            times.iter().zip(onward).map(|(&time, onward)| RowParts { time, onward }).collect();
        let visits = lowered(&from(stationary.clone())?);
        let mean_time = dot(stationary, times) / green.ceiling;

        let factors = green.factors(progress)?;
        let on_arcs = factors.on_arcs(&lowered(walk.degrees()), progress)?;
        Ok(work(&CutFormula { green, kemeny, on_arcs, rows, visits, mean_time, even }))
    }

    /// Z_ki and Z²_ki, given N_ki and N²_ki.
    fn entries(&self, row: RowParts, column: usize, visits: Dual) -> SizedEntries {
        let share = self.green.equilibrium.stationary[column];
        let added = visits.slope + row.time * (self.mean_time * share);
        let taken = row.onward * share + row.time * self.visits[column];
        SizedEntries {
            first: visits.value - row.time * share,
            first_size: visits.value + row.time * share,
            second: added - taken,
            second_size: added + taken,
        }
    }

    /// ΔK for each arc from `node` to another, or `None` where it would lose digits.
    pub(super) fn changes_from(&self, node: usize) -> Vec<Option<f64>> {
        let (walk, graph) = (self.green.walk(), self.green.walk().graph());
        let (degree, out_degree) = (walk.degrees()[node], graph.out_degree(node));
        let entries = |target: usize, Dual { value, slope }: Dual| {
            self.entries(
                self.rows[target],
                node,
                Dual { value: value * degree, slope: slope * degree },
            )
        };
        let others = graph.arcs_from(node).filter(|arc| arc.0 != node).zip(self.on_arcs.back(node));
        let arcs: Vec<(f64, SizedEntries)> = others
            .map(|((target, weight), &back)| (weight / out_degree, entries(target, back)))
            .collect();

        // The other arcs are those before and those after, since taking one from all could cancel.
        let include = |(total, sum): (f64, SizedEntries),
                       &(part, entries): &(f64, SizedEntries)| {
            (total + part, sum + entries * part)
        };
        let mut after = vec![(0.0, SizedEntries::default()); arcs.len()];
        (1..arcs.len())
            .rev()
            .for_each(|place| after[place - 1] = include(after[place], &arcs[place]));
        let own_loop = graph.weight(node, node).map_or(0.0, |weight| weight / out_degree);
        let mut before =
            include(Default::default(), &(own_loop, entries(node, self.on_arcs.own(node))));

        let chances = walk.arc_chances(node).filter(|arc| arc.0 != node);
        let mut changes = Vec::with_capacity(arcs.len());
        for ((arc, after), (_, chance)) in arcs.iter().zip(after).zip(chances) {
            let instead = match &self.even {
                Some((row, columns)) if graph.arcs_from(node).len() == 1 => {
                    self.entries(*row, node, columns[node])
                }
                _ => (before.1 + after.1) * (before.0 + after.0).recip(),
            };
            changes.push(self.change((instead + arc.1 * -1.0) * chance));
            before = include(before, arc);
        }
        changes
    }

    /// ΔK from uᵀ·Z·e_i and uᵀ·Z²·e_i, if it is within the promise of the larger K.
    fn change(&self, moved: SizedEntries) -> Option<f64> {
        let (digits, ceiling) = (self.green.factoriser().digits(), self.green.ceiling);
        let (denominator, denominator_size) = (1.0 - moved.first, 1.0 + moved.first_size);
        let change = moved.second / denominator * ceiling;
        // To first order, a quotient's relative error is the sum of those of its two parts. That
        // holds only while the denominator has some digits left.
        let size = (moved.second_size * ceiling + change.abs() * denominator_size) / denominator;
        let has_digits = denominator > 16.0 * digits.rounding * denominator_size;
        (has_digits && digits.is_sharp(self.kemeny + change.max(0.0), size)).then_some(change)
    }
}
