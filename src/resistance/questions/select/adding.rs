//! Grounds one more node, or moves the ground, by taking rank-one terms off G.

use std::sync::Arc;

use super::terms::{Term, terms_worth_keeping};
use super::{Factored, Grounded, Totals};
use crate::linalg::{Side, dot};
use crate::progress::Progress;
use crate::resistance::{Error, Objective, Reservation};

/// A sampled X is sampled again once Ω(X) has fallen by this factor, if its error is then too wide.
/// Fresh samples would have an error smaller by about as much.
const RESAMPLED_FALL: f64 = 4.0;
/// That error is too wide above this share of Ω(X), which is where a warning would be given.
const RESAMPLED_ERROR: f64 = 0.01;

impl Grounded {
    /// From a factored G grounded at one node, G grounded at v instead, if there is memory for that.
    /// It is two terms: G_ij − (G_iv − G_vv) − G_vj.
    pub(super) fn moved_to(
        mut self,
        node: usize,
        progress: &Progress,
    ) -> Result<Option<Self>, Error> {
        let (Some(first_memory), Some(second_memory)) = (self.reserve_term(), self.reserve_term())
        else {
            return Ok(None);
        };
        let green = Arc::clone(self.green());
        let (mut column, row) =
            green.both_ways(progress, |side| green.column(side, node, progress))?;
        let (shift, ones) = (column[node], || vec![1.0; green.walk().size()]);
        column.iter_mut().for_each(|entry| *entry -= shift);
        self.members.clear();
        self = self.less(Term { a: column, b: ones() }, None, first_memory, progress)?;
        self = self.less(Term { a: ones(), b: row }, Some(node), second_memory, progress)?;

        // G_vv was added to every entry on the way.
        let sizes = Arc::new(self.origin.sizes.shifted(shift, &green, progress)?);
        let (tracking, total_sizes) = (self.origin.tracking, Totals::of(&sizes, &green));
        let sampled = self.origin.sampled.clone();
        self.origin = Arc::new(Factored { green, tracking, shift, sizes, total_sizes, sampled });
        Ok(Some(self))
    }

    /// X with `node` added, and the gain from that.
    pub(crate) fn with(&self, node: usize, progress: &Progress) -> Result<(Self, f64), Error> {
        let Some((term, gain)) = self.term_for(node, progress)? else {
            return self.factored_with(None, progress)?.with(node, progress);
        };
        let cost = self.green().factoriser().cost();
        let is_worth_a_term = self.terms.len() < terms_worth_keeping(term.a.len(), cost);
        let by_term = match self.reserve_term().filter(|_| is_worth_a_term) {
            Some(memory) => {
                Some(self.less(term, Some(node), memory, progress)?).filter(Self::is_accurate)
            }
            None => None,
        };
        let larger = by_term.map_or_else(|| self.factored_with(Some(node), progress), Ok)?;
        Ok((larger, self.reported(gain)?))
    }

    /// The term that grounds `node`, and its gain in steps. `None` if there are earlier terms, and
    /// subtracting them has cancelled too many digits of the gain.
    fn term_for(&self, node: usize, progress: &Progress) -> Result<Option<(Term, f64)>, Error> {
        let (green, objective) = (self.green(), self.objective());
        let ((a, a_sizes), (mut b, row_sizes)) = green.both_ways(progress, |side| {
            let kept = self.solved.column(side, node);
            let factored = kept.map_or_else(|| green.column_closely(side, node, progress), Ok)?;
            let sizes: Vec<f64> = factored.iter().map(|entry| entry + self.origin.shift).collect();
            Ok((self.without_terms(side, factored, |factor| factor[node]), sizes))
        })?;
        let (pivot, pivot_size) = (a[node], self.origin.sizes.diagonal[node]);
        b.iter_mut().for_each(|entry| *entry /= pivot);
        let of_term = |a: &[f64], b: &[f64]| objective.of_term(&green.equilibrium, a, b);
        let gain = of_term(&a, &b);

        // The gain is linear in the column a, linear in the row, and inversely proportional to the
        // pivot. So its error is the sum of their three errors, each of which is in proportion to its
        // magnitude before cancellation. Using |b| plus its error covers the product of the first two.
        let row_error = self.digits().rounding / pivot.abs();
        let most_b: Vec<f64> =
            b.iter().zip(&row_sizes).map(|(b, size)| b.abs() + row_error * size).collect();
        let from_column = of_term(&a_sizes, &most_b);
        let over_pivot = pivot.recip();
        let from_row =
            of_term(&a.iter().map(|a| (a * over_pivot).abs()).collect::<Vec<_>>(), &row_sizes);
        let from_pivot = gain * (pivot_size / pivot);
        let keeps_digits = self.digits().is_accurate(pivot, pivot_size)
            && self.digits().is_accurate(gain, from_column + from_row + from_pivot);
        Ok((keeps_digits || self.terms.is_empty()).then_some((Term { a, b }, gain)))
    }

    pub(super) fn reserve_term(&self) -> Option<Reservation> {
        self.green().factoriser().reserve(16.0 * self.green().walk().size() as f64)
    }

    /// G_X less a term, which grounds `node` if one is given.
    fn less(
        &self,
        term: Term,
        node: Option<usize>,
        memory: Reservation,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let times = |side: Side, x: &[f64]| self.times(side, x, progress);
        let mut tracked = self.tracked.less(&term, self.green(), times, progress)?;
        let members: Vec<usize> = self.members.iter().copied().chain(node).collect();
        let mut totals = None;
        if self.origin.sampled.is_some() {
            // A sampled entry can fall below zero, and the totals follow the term, which is exact.
            let equilibrium = &self.green().equilibrium;
            for (node, own) in tracked.diagonal.iter_mut().enumerate().filter(|it| *it.1 <= 0.0) {
                *own = equilibrium.least_commute(node);
            }
            let by_term = |objective: Objective| objective.of_term(equilibrium, &term.a, &term.b);
            let value = self.totals.value - by_term(self.objective());
            totals = Some(Totals {
                value,
                resistance: self.totals.resistance - by_term(Objective::Resistance),
            });
        }
        members.iter().for_each(|&member| tracked.ground(member));
        Ok(Self {
            origin: Arc::clone(&self.origin),
            members,
            terms: self.terms.and(term, memory),
            totals: totals.unwrap_or_else(|| Totals::of(&tracked, self.green())),
            tracked: Arc::new(tracked),
            solved: self.solved.after(node),
            is_in_doubt: self.is_in_doubt,
        })
    }

    /// G_X·x or G_Xᵀ·x
    pub(super) fn times(
        &self,
        side: Side,
        x: &[f64],
        progress: &Progress,
    ) -> Result<Vec<f64>, Error> {
        let factored = self.green().times(side, x.to_vec(), progress)?;
        Ok(self.without_terms(side, factored, |factor| dot(factor, x)))
    }

    /// Turns a product of the factored G with some x into one of G_X. `times_x` is the dot product with x.
    pub(super) fn without_terms(
        &self,
        side: Side,
        mut product: Vec<f64>,
        times_x: impl Fn(&[f64]) -> f64,
    ) -> Vec<f64> {
        self.terms.subtract(side, &mut product, times_x);
        self.members.iter().for_each(|&member| product[member] = 0.0);
        product
    }

    /// Whether both totals keep the promise, and no node outside X has cancelled away altogether.
    pub(super) fn is_accurate(&self) -> bool {
        let (diagonal, sizes) = (&self.tracked.diagonal, self.origin.total_sizes);
        let outside = diagonal.len() - self.members.len();
        let error = self.trace_error();
        if error > RESAMPLED_ERROR * self.totals.resistance
            && sizes.resistance > RESAMPLED_FALL * self.totals.resistance
        {
            return false;
        }
        outside == 0
            || (diagonal.iter().filter(|&&entry| entry > 0.0).count() == outside
                && self.digits().is_accurate(self.totals.resistance, sizes.resistance)
                && self.digits().is_accurate(self.totals.value, sizes.value))
    }
}
