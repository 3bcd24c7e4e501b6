//! The rules behind the promise that every number is within 1e-9 of the exact one.
//!
//! A difference is as uncertain as its terms are large. So each formula that subtracts compares
//! the *size* of its terms with its result, and takes another route when too many digits cancel.

use super::Error;

/// Values this close, relative to their scale, are equal, and the smallest id wins.
pub(crate) const TIE: f64 = 1e-9;
/// How much larger than a result its terms may be.
pub(super) const MOST_CANCELLATION: f64 = 1e4;
/// A generous bound on the relative error of a number that was computed without subtracting.
pub(super) const ROUNDING: f64 = TIE / MOST_CANCELLATION;

/// A search for a good ground gains about 13 digits a move, so it crosses the range of `f64` in fewer moves than this.
pub(super) const MOST_GROUNDS: usize = 40;

/// Whether a result from terms of this size keeps the promise. A NaN does not.
pub(super) fn is_sharp(result: f64, size: f64) -> bool {
    size <= MOST_CANCELLATION * result && result.is_finite()
}

/// A value fit to report: zero, or positive with all its digits.
pub(super) fn in_range(value: f64) -> Result<f64, Error> {
    if value == 0.0 || (value.is_normal() && value > 0.0) { Ok(value) } else { Err(Error::Range) }
}
