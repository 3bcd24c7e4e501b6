//! From the number that a file holds to the conductance of an arc.

use super::links::Collector;
use crate::input::error::{Cause, Result};
use crate::input::number::{self, Notation, is_number};
use crate::options::ReadOptions;

/// Stands for a negative weight that the options allow. [`Collector::link`] counts it, and then
/// leaves the link out or gives it weight 1.
const NEGATIVE: f64 = -1.0;
/// Stands for a cell with no number that is left out. It is no arc, like 0, but is not counted as a 0.
const LEFT_OUT: f64 = -0.0;

impl Collector<'_> {
    /// What to give [`link`](Self::link) for `text`: its conductance, or 0 for no arc.
    #[inline]
    pub(in crate::input) fn weight(&mut self, text: &str, notation: Notation) -> Result<f64> {
        match number::parse(text, notation) {
            Some(number) if number.is_normal() && number > 0.0 => Ok(self.conductance(number)),
            number => self.unusual_weight(text, number),
        }
    }

    /// As [`weight`](Self::weight), for a number that was never text.
    #[inline]
    pub(in crate::input) fn stored_weight(&mut self, number: f64) -> Result<f64> {
        match number {
            0.0 => Ok(0.0),
            _ if number.is_normal() && number > 0.0 => Ok(self.conductance(number)),
            _ => self.unusual_weight(&format!("{number:?}"), Some(number)),
        }
    }

    /// As [`weight`](Self::weight), for an entry of a matrix. On the diagonal, a cell that is not a
    /// number is no arc, since publishers put marks such as `N/A` there.
    pub(in crate::input) fn entry(
        &mut self,
        text: &str,
        notation: Notation,
        on_diagonal: bool,
    ) -> Result<f64> {
        let is_mark = || {
            number::parse(text, Notation::Ungrouped)
                .or(number::spelt_otherwise(text))
                .is_none_or(f64::is_nan)
        };
        if on_diagonal && is_mark() {
            self.diagonal_marks.get_or_insert_with(|| (text.into(), 0)).1 += 1;
            return Ok(0.0);
        }
        self.weight(text, notation).map_err(|fault| fault.in_matrix(on_diagonal))
    }

    #[inline]
    fn conductance(&self, number: f64) -> f64 {
        match self.options {
            ReadOptions { unweighted: true, .. } => 1.0,
            ReadOptions { invert_weights: true, .. } => number.recip(),
            _ => number,
        }
    }

    #[cold]
    fn unusual_weight(&mut self, text: &str, number: Option<f64>) -> Result<f64> {
        let ReadOptions { unweighted, invert_weights, skip_negative, missing, .. } = *self.options;
        if number.is_none()
            && let Some(number) = number::spelt_otherwise(text)
        {
            return self.stored_weight(number);
        }
        let is_no_number = number.map_or_else(|| !is_number(text), f64::is_nan);
        if is_no_number && let Some(weight) = missing {
            self.missing.get_or_insert_with(|| (text.into(), 0)).1 += 1;
            return Ok(if weight == 0.0 { LEFT_OUT } else { self.conductance(weight) });
        }
        let cause = match number {
            Some(0.0) if number::is_written_as_zero(text) => return Ok(0.0),
            Some(number) if number < 0.0 && (skip_negative || unweighted) => return Ok(NEGATIVE),
            _ if unweighted => return Ok(1.0),
            _ if is_no_number => Cause::NotANumber(text.into()),
            // An infinite resistance is an open circuit. A number that is too large has digits.
            Some(f64::INFINITY) if invert_weights && number::is_written_as_zero(text) => {
                return Ok(0.0);
            }
            Some(number) if number < 0.0 => Cause::NegativeWeight(text.into()),
            Some(number) if number.is_subnormal() && self.conductance(number).is_finite() => {
                return Ok(self.conductance(number));
            }
            Some(_) => Cause::WeightOutOfRange(text.into()),
            None => Cause::UnclearWeight(text.into()),
        };
        Err(self.fault(cause))
    }

    /// The weight among the [`attributes`](Self::attributes) shown since the last call, if any.
    pub(in crate::input) fn pending_weight(&mut self) -> Result<Option<f64>> {
        let Some((text, notation)) = self.attributes.take_pending() else { return Ok(None) };
        let weight = self.weight(&text, notation);
        self.attributes.reuse(text);
        weight.map(Some)
    }

    /// The weight of the edge whose attributes have just been shown: 1 if it has none.
    pub(in crate::input) fn edge_weight(&mut self) -> Result<f64> {
        let weight = self.pending_weight()?;
        self.attributes.count_edge(weight.is_some());
        Ok(weight.unwrap_or(1.0))
    }

    /// Whether a link is left out for its negative weight. If so it is counted, and its ends need not
    /// become nodes.
    #[inline]
    pub(in crate::input) fn skips(&mut self, weight: f64) -> bool {
        let skips = weight < 0.0 && self.options.skip_negative;
        self.links.negative += usize::from(skips);
        skips
    }
}
