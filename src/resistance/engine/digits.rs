//! The rules behind the promise that every number is within 1e-9 of the exact one, relatively.
//!
//! The rounding error of a − b is in proportion to a and b, however small the result is. So each
//! formula that subtracts compares the *size* of its terms with its result, and takes another route
//! when too many digits cancel.

use crate::linalg::ITERATED_ERROR;
use crate::resistance::Error;
use crate::resistance::error::OutOfRange;
use crate::ties::TIE;

/// A generous bound on the relative error of a number that was computed without subtracting. A long
/// graph gets a larger one, since its roundings can add up.
const USUAL_ROUNDING: f64 = 1e-13;
/// Even from the best ground, a formula's terms can be up to this many times its result. So at
/// least this much cancellation is always allowed.
const UNAVOIDABLE_CANCELLATION: f64 = 8.0;

/// A search for a good ground gives up after this many moves. Each gains up to 13 digits, so fewer
/// are enough to cross the range of `f64`.
pub(in crate::resistance) const MOST_GROUNDS: usize = 40;

/// How accurate the entries of G are on one graph.
#[derive(Clone, Copy, Debug)]
pub(in crate::resistance) struct Digits {
    /// A bound on their relative error.
    pub(in crate::resistance) rounding: f64,
    /// How much larger than a result its terms may be.
    pub(in crate::resistance) most_cancellation: f64,
}

impl Digits {
    /// For iterated solves, whose results are promised to 1e-6.
    pub(in crate::resistance) const ITERATED: Self =
        Self { rounding: ITERATED_ERROR, most_cancellation: 1e-6 / ITERATED_ERROR };

    /// For numbers in which this many roundings can add up.
    pub(in crate::resistance) fn after(roundings: usize) -> Result<Self, Error> {
        let rounding = (roundings as f64 * f64::EPSILON / 2.0).max(USUAL_ROUNDING);
        if rounding > TIE {
            return Err(Error::Range(OutOfRange::Length(roundings)));
        }
        Ok(Self { rounding, most_cancellation: (TIE / rounding).max(UNAVOIDABLE_CANCELLATION) })
    }

    /// The relative error that is promised.
    pub(in crate::resistance) fn promise(self) -> f64 {
        if self.rounding == Self::ITERATED.rounding {
            Self::ITERATED.rounding * Self::ITERATED.most_cancellation
        } else {
            TIE
        }
    }

    /// Whether a result from terms of this size keeps the promise. A NaN does not.
    pub(in crate::resistance) fn is_accurate(self, result: f64, size: f64) -> bool {
        size <= self.most_cancellation * result && result.is_finite()
    }
}

/// The value, if it is zero or a positive number with all its digits. Otherwise an error that names `what`.
pub(in crate::resistance) fn in_range(value: f64, what: &'static str) -> Result<f64, Error> {
    if value == 0.0 || (value.is_normal() && value > 0.0) {
        Ok(value)
    } else {
        Err(Error::Range(OutOfRange::Value(what)))
    }
}

/// A computed chance as it is reported: at most 1, and 0 if it is so small that it may have lost digits.
pub(in crate::resistance) fn as_chance(value: f64) -> f64 {
    if value < 1e-290 { 0.0 } else { value.min(1.0) }
}

/// The index of the first of the smallest values. It is for choosing a ground, where any of several
/// will do; an order that a user sees follows [`ties`](crate::ties).
pub(in crate::resistance) fn first_least(values: impl IntoIterator<Item = f64>) -> usize {
    values.into_iter().enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index)
}
