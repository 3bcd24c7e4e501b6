//! G for a ground set X that grows a node at a time, without factoring for each.
//!
//! G_X is a factored G less a few rank-one terms. Adding v takes, with four solves,
//!
//! ```text
//! a = G_X·e_v      b = G_Xᵀ·e_v / a_v      G_{X+v} = G_X − a·bᵀ
//! diag G  −= a∘b
//! diag G² += (a·b)·a∘b − (G_X·a)∘b − a∘(G_Xᵀ·b)
//! ```
//!
//! and then Ω(X) = tr G_X, and node v would gain (G_X²)_vv / (G_X)_vv. X is factored afresh when
//! too many digits have cancelled, or when the terms cost more than that does.

use std::sync::Arc;

use super::digits::{ROUNDING, is_sharp};
use super::green::Green;
use super::memory::Reservation;
use super::walk::Walk;
use super::{Analysis, Error};
use crate::linalg::{Side, add_combination, dot, sum};
use crate::progress::Progress;

/// Applying a term takes as long as this many operations of a factorisation, for each node.
const TERM_FLOPS: f64 = 25.0;
/// Terms are never folded for speed while there are fewer than this.
const FEW_TERMS: usize = 64;

/// What is kept up to date as X grows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tracking {
    /// Ω(X) and every Ω(i,X).
    Resistance,
    /// Every node's gain too, at about three times the cost.
    Gains,
}

/// By how much Ω(X) would fall if a node joined X.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gain {
    pub(crate) node: usize,
    pub(crate) value: f64,
    /// The size of the terms that the value came from.
    size: f64,
}

impl Gain {
    /// A number that the exact gain does not exceed.
    pub(crate) fn ceiling(&self) -> f64 {
        self.value + ROUNDING * self.size
    }
}

/// One set X. It never changes, and clones share their numbers.
#[derive(Clone, Debug)]
pub(crate) struct Grounded {
    base: Arc<Base>,
    members: Vec<usize>,
    terms: Vec<Arc<Term>>,
    diagonals: Arc<Diagonals>,
    trace: f64,
}

/// The factored G, and how large the numbers were that everything since has been subtracted from.
#[derive(Debug)]
struct Base {
    green: Arc<Green>,
    /// What moving the ground added to the size of every entry.
    shift: f64,
    sizes: Diagonals,
    trace_size: f64,
}

#[derive(Clone, Debug)]
struct Diagonals {
    /// diag G, which is 0 on the members and nowhere else.
    first: Vec<f64>,
    /// diag G², which is empty unless gains are tracked.
    second: Vec<f64>,
}

/// The term a·bᵀ.
#[derive(Debug)]
struct Term {
    a: Vec<f64>,
    b: Vec<f64>,
    _memory: Reservation,
}

impl Grounded {
    /// X = `members`, which are distinct and not none. One node costs a few solves, and more a factorisation.
    pub(crate) fn new(
        analysis: &Analysis,
        members: &[usize],
        tracking: Tracking,
        progress: &Progress,
    ) -> Result<Self, Error> {
        if let &[node] = members {
            let grounded = Self::from_green(analysis.base(), tracking, progress)?;
            if grounded.members == members {
                return Ok(grounded);
            }
            let moved = grounded.moved_to(node, progress)?;
            if moved.is_sharp() {
                return Ok(moved);
            }
        }
        Self::factored(&analysis.walk, members, tracking, progress)
    }

    /// Does the long part of tracking gains ahead of the first node. It yields the ranking's diagonal too.
    pub(crate) fn prepare(analysis: &Analysis, progress: &Progress) -> Result<(), Error> {
        analysis.base().squares(progress).map(drop)
    }

    fn factored(
        walk: &Arc<Walk>,
        members: &[usize],
        tracking: Tracking,
        progress: &Progress,
    ) -> Result<Self, Error> {
        Self::from_green(Green::new(walk, members, progress)?, tracking, progress)
    }

    fn from_green(
        green: Arc<Green>,
        tracking: Tracking,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let second = if tracking == Tracking::Gains {
            green.squares(progress)?.to_vec()
        } else {
            Vec::new()
        };
        let diagonals = Diagonals { first: green.diagonal(progress)?.to_vec(), second };
        let (members, trace) = (green.ground().to_vec(), sum(&diagonals.first));
        let base =
            Arc::new(Base { green, shift: 0.0, sizes: diagonals.clone(), trace_size: trace });
        Ok(Self { base, members, terms: Vec::new(), diagonals: Arc::new(diagonals), trace })
    }

    /// From a factored G grounded at one node, G grounded at v instead. It is two terms:
    /// G_ij − (G_iv − G_vv) − G_vj.
    fn moved_to(mut self, node: usize, progress: &Progress) -> Result<Self, Error> {
        let green = Arc::clone(&self.base.green);
        let (column, row) =
            green.both_ways(|side| green.times(side, green.unit(node), progress))?;
        let (shift, size) = (column[node], column.len());
        self.members.clear();
        self = self.less(
            column.iter().map(|entry| entry - shift).collect(),
            vec![1.0; size],
            None,
            progress,
        )?;
        self = self.less(vec![1.0; size], row, Some(node), progress)?;

        let (mut sizes, (row_sums, column_sums)) = (self.base.sizes.clone(), green.sums(progress)?);
        sizes.first.iter_mut().for_each(|first| *first += shift);
        for (i, second) in sizes.second.iter_mut().enumerate() {
            *second += shift * (row_sums[i] + column_sums[i] + size as f64 * shift);
        }
        self.base = Arc::new(Base { green, shift, trace_size: sum(&sizes.first), sizes });
        Ok(self)
    }

    /// X with `node` added, and the gain from that.
    pub(crate) fn with(&self, node: usize, progress: &Progress) -> Result<(Self, f64), Error> {
        let (green, shift) = (&self.base.green, self.base.shift);

        let ((whole_column, a), (whole_row, mut b)) = green.both_ways(|side| {
            let whole = green.times(side, green.unit(node), progress)?;
            Ok((whole.clone(), self.without_terms(side, whole, |factor| factor[node])))
        })?;
        let pivot = a[node];
        b.iter_mut().for_each(|entry| *entry /= pivot);
        let gain = dot(&a, &b);
        let size = dot(&whole_column, &b)
            + shift * sum(&b)
            + (dot(&a, &whole_row) + shift * sum(&a) + gain * self.base.sizes.first[node]) / pivot;
        let keeps_digits = is_sharp(pivot, self.base.sizes.first[node]) && is_sharp(gain, size);
        if !keeps_digits && !self.terms.is_empty() {
            return self.refactored(progress)?.with(node, progress);
        }

        let gain = self.walk().in_ohms(gain)?;
        let next = self.less(a, b, Some(node), progress)?;
        let next = if next.is_sharp() && !next.is_worth_folding() {
            next
        } else {
            next.refactored(progress)?
        };
        Ok((next, gain))
    }

    /// G less a·bᵀ, which grounds `node` if one is given.
    fn less(
        &self,
        a: Vec<f64>,
        b: Vec<f64>,
        node: Option<usize>,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let Diagonals { mut first, mut second } = Diagonals::clone(&self.diagonals);
        first.iter_mut().zip(a.iter().zip(&b)).for_each(|(first, (a, b))| *first -= a * b);
        if !second.is_empty() {
            let (g_a, g_b) = self.base.green.both_ways(|side| {
                self.times(side, if side == Side::Plain { &a } else { &b }, progress)
            })?;
            let trace = dot(&a, &b);
            for (second, ((a, b), (g_a, g_b))) in
                second.iter_mut().zip(a.iter().zip(&b).zip(g_a.iter().zip(&g_b)))
            {
                *second += trace * a * b - g_a * b - a * g_b;
            }
        }
        if let Some(node) = node {
            first[node] = 0.0;
        }
        let _memory = self.walk().budget.hold(16.0 * a.len() as f64);
        Ok(Self {
            base: Arc::clone(&self.base),
            members: self.members.iter().copied().chain(node).collect(),
            terms: self.terms.iter().cloned().chain([Arc::new(Term { a, b, _memory })]).collect(),
            trace: sum(&first),
            diagonals: Arc::new(Diagonals { first, second }),
        })
    }

    /// G_X·x or G_Xᵀ·x
    fn times(&self, side: Side, x: &[f64], progress: &Progress) -> Result<Vec<f64>, Error> {
        let whole = self.base.green.times(side, x.to_vec(), progress)?;
        Ok(self.without_terms(side, whole, |factor| dot(factor, x)))
    }

    /// Turns a product of the factored G with some x into one of G_X. `times_x` is the dot product with x.
    fn without_terms(
        &self,
        side: Side,
        mut product: Vec<f64>,
        times_x: impl Fn(&[f64]) -> f64,
    ) -> Vec<f64> {
        let terms = self.terms.iter().map(|term| match side {
            Side::Plain => (-times_x(&term.b), term.a.as_slice()),
            Side::Transposed => (-times_x(&term.a), term.b.as_slice()),
        });
        add_combination(&mut product, &terms.collect::<Vec<_>>());
        self.members.iter().for_each(|&member| product[member] = 0.0);
        product
    }

    fn is_sharp(&self) -> bool {
        let outside = self.walk().size() - self.members.len();
        let positive = self.diagonals.first.iter().filter(|&&first| first > 0.0).count();
        outside == 0 || (positive == outside && is_sharp(self.trace, self.base.trace_size))
    }

    /// Whether the terms have by now cost more than a factorisation, or leave no room for another.
    fn is_worth_folding(&self) -> bool {
        let (walk, terms) = (self.walk(), self.terms.len());
        let spent = TERM_FLOPS * (terms * terms) as f64 * walk.size() as f64;
        (terms >= FEW_TERMS && spent > walk.plan.cost().factor_flops)
            || walk.budget.allow(16.0 * walk.size() as f64).is_err()
    }

    /// The same X, factored afresh.
    fn refactored(&self, progress: &Progress) -> Result<Self, Error> {
        let tracking =
            if self.diagonals.second.is_empty() { Tracking::Resistance } else { Tracking::Gains };
        Self::factored(self.walk(), &self.members, tracking, progress)
    }

    /// Factors afresh, and renews `gains`, unless they are accurate enough to tell the best of the
    /// nodes that are `allowed`.
    pub(crate) fn sharpen(
        &mut self,
        gains: &mut Vec<Gain>,
        allowed: impl Fn(usize) -> bool,
        progress: &Progress,
    ) -> Result<(), Error> {
        let candidates = gains.iter().filter(|gain| allowed(gain.node));
        let (best, size) = candidates.fold((0.0_f64, 0.0_f64), |(best, size), gain| {
            (best.max(gain.value), size.max(gain.size))
        });
        if !self.terms.is_empty() && !is_sharp(best, size) {
            *self = self.refactored(progress)?;
            *gains = self.gains();
        }
        Ok(())
    }

    /// The gains of the nodes outside X, in id order.
    pub(crate) fn gains(&self) -> Vec<Gain> {
        let first = &self.diagonals.first;
        let mut gains = Vec::with_capacity(first.len());
        gains
            .extend((0..first.len()).filter(|&node| first[node] > 0.0).map(|node| self.gain(node)));
        gains
    }

    /// The gain of a node outside X. Gains must be tracked.
    #[inline]
    pub(crate) fn gain(&self, node: usize) -> Gain {
        let (now, sizes, ohms) = (&self.diagonals, &self.base.sizes, self.walk().ohms);
        let reciprocal = 1.0 / now.first[node];
        // A node gains its own resistance at least, which holds where its square has underflowed.
        let value = (now.second[node] * reciprocal).max(now.first[node]);
        let size = (sizes.second[node] + value * sizes.first[node]) * reciprocal;
        Gain { node, value: ohms * value, size: ohms * size }
    }

    /// Ω(X)
    pub(crate) fn resistance(&self) -> Result<f64, Error> {
        self.walk().in_ohms(self.trace)
    }

    /// A number that the exact Ω(X) is not below.
    pub(crate) fn resistance_floor(&self) -> f64 {
        self.walk().ohms * (self.trace - ROUNDING * self.base.trace_size)
    }

    /// Ω(i,X) by node. The largest of them are accurate; the smallest may have lost digits.
    pub(crate) fn node_resistances(&self) -> impl Iterator<Item = f64> {
        self.diagonals.first.iter().map(|first| first * self.walk().ohms)
    }

    /// Whether keeping both costs only one factorisation's memory.
    pub(crate) fn shares_factors_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.base.green, &other.base.green)
    }

    fn walk(&self) -> &Arc<Walk> {
        &self.base.green.walk
    }
}
