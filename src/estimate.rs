//! A value with its standard error. An exact value is the case in which the error is 0, so the code
//! that passes a number on does not need to know how it was computed.

use std::ops::{Add, Deref, Div, Mul};
use std::sync::Arc;

/// A bound on an estimate lies this many standard errors from it. A normally distributed error
/// passes one such bound about once in 740 times.
pub(crate) const ERROR_BARS: f64 = 3.0;

/// One number, sampled or exact.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Estimate {
    pub(crate) value: f64,
    /// The standard error, which is 0 if the value was not sampled.
    pub(crate) error: f64,
}

impl Estimate {
    pub(crate) fn exact(value: f64) -> Self {
        Self { value, error: 0.0 }
    }

    pub(crate) fn is_exact(self) -> bool {
        self.error == 0.0
    }

    /// The least that the true value is likely to be: [`ERROR_BARS`] standard errors below.
    pub(crate) fn lowest(self) -> f64 {
        self.value - ERROR_BARS * self.error
    }

    /// The most that the true value is likely to be.
    pub(crate) fn highest(self) -> f64 {
        self.value + ERROR_BARS * self.error
    }

    /// `value` with the relative error of this estimate. To first order, that is the error of any
    /// number that is proportional to this one, or to its reciprocal.
    pub(crate) fn lend_error_to(self, value: f64) -> Self {
        if self.is_exact() {
            return Self::exact(value);
        }
        Self { value, error: (value * (self.error / self.value)).abs() }
    }
}

/// The two errors may come from the same samples, so they are added and not combined as independent.
impl Add for Estimate {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { value: self.value + other.value, error: self.error + other.error }
    }
}

impl Mul<f64> for Estimate {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self { value: self.value * factor, error: self.error * factor.abs() }
    }
}

impl Div<f64> for Estimate {
    type Output = Self;

    fn div(self, divisor: f64) -> Self {
        Self { value: self.value / divisor, error: self.error / divisor.abs() }
    }
}

/// An [`Estimate`] for each index. It dereferences to the values alone, and clones share them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Estimates {
    values: Arc<Vec<f64>>,
    /// Empty if every value is exact, so that exact answers take no more memory.
    errors: Arc<Vec<f64>>,
}

impl Estimates {
    pub(crate) fn exact(values: Vec<f64>) -> Self {
        Self { values: Arc::new(values), errors: Arc::default() }
    }

    #[inline]
    pub(crate) fn at(&self, index: usize) -> Estimate {
        let error = self.errors.get(index).copied().unwrap_or(0.0);
        Estimate { value: self.values[index], error }
    }

    /// Replaces each estimate by what `change` makes of it and its index.
    pub(crate) fn map(&self, mut change: impl FnMut(usize, Estimate) -> Estimate) -> Self {
        (0..self.len()).map(|index| change(index, self.at(index))).collect()
    }

    /// The values with their errors, in order.
    pub(crate) fn each(&self) -> impl Iterator<Item = Estimate> {
        (0..self.len()).map(|index| self.at(index))
    }
}

impl Deref for Estimates {
    type Target = [f64];

    #[inline]
    fn deref(&self) -> &[f64] {
        &self.values
    }
}

impl FromIterator<Estimate> for Estimates {
    fn from_iter<I: IntoIterator<Item = Estimate>>(estimates: I) -> Self {
        let estimates = estimates.into_iter();
        let mut values = Vec::with_capacity(estimates.size_hint().0);
        let mut errors = Vec::new();
        for Estimate { value, error } in estimates {
            if error != 0.0 {
                errors.resize(values.len(), 0.0);
                errors.push(error);
            }
            values.push(value);
        }
        Self { values: Arc::new(values), errors: Arc::new(errors) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn collected_estimates_keep_each_error_at_its_index() {
        let given =
            [(1.0, 0.0), (2.0, 0.5), (3.0, 0.0)].map(|(value, error)| Estimate { value, error });
        let all: Estimates = given.into_iter().collect();
        assert!(all.each().eq(given));
    }
}
