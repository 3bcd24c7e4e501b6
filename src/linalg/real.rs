//! Numbers of ordinary and of doubled precision, for code that is written once for both.

use std::ops::{Add, AddAssign, Div, Mul, Sub};

use super::lanes::{sum, two_sum};

/// `f64` or [`DoubleDouble`].
pub(crate) trait Real:
    Copy
    + Default
    + Send
    + Sync
    + From<f64>
    + AddAssign
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
{
    /// The nearest `f64`.
    fn rounded(self) -> f64;

    fn sum(terms: &[Self]) -> Self;
}

impl Real for f64 {
    #[inline(always)]
    fn rounded(self) -> f64 {
        self
    }

    fn sum(terms: &[Self]) -> Self {
        sum(terms)
    }
}

/// A number with about 31 digits, held as the sum of two `f64` (Dekker's double-double arithmetic).
/// It has them only while it is above about 1e-290.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct DoubleDouble {
    high: f64,
    /// At most half a unit in the last place of `high`.
    low: f64,
}

impl DoubleDouble {
    /// A bound on the error of one operation, as a share of the size of its operands or its result.
    pub(crate) const ROUNDING: f64 = 4.0 * f64::EPSILON * f64::EPSILON;

    #[inline]
    fn sum_of(a: f64, b: f64) -> Self {
        let (high, low) = two_sum(a, b);
        Self { high, low }
    }
}

impl Real for DoubleDouble {
    fn rounded(self) -> f64 {
        self.high
    }

    fn sum(terms: &[Self]) -> Self {
        terms.iter().fold(Self::default(), |total, &term| total + term)
    }
}

impl From<f64> for DoubleDouble {
    fn from(high: f64) -> Self {
        Self { high, low: 0.0 }
    }
}

impl Add for DoubleDouble {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let Self { high, low } = Self::sum_of(self.high, other.high);
        Self::sum_of(high, low + (self.low + other.low))
    }
}

impl AddAssign for DoubleDouble {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for DoubleDouble {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + Self { high: -other.high, low: -other.low }
    }
}

impl Mul for DoubleDouble {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let high = self.high * other.high;
        let lost = self.high.mul_add(other.high, -high);
        Self::sum_of(high, lost + (self.high * other.low + self.low * other.high))
    }
}

impl Div for DoubleDouble {
    type Output = Self;

    /// Long division: the quotient of the high parts, and then that of the remainder.
    fn div(self, other: Self) -> Self {
        let first = self.high / other.high;
        let remainder = self - other * Self::from(first);
        Self::sum_of(first, remainder.high / other.high)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thirty_digits_survive_each_operation() {
        let [one, three, seven, tiny] = [1.0, 3.0, 7.0, 1e-25].map(DoubleDouble::from);
        assert_eq!((one + tiny - one).rounded(), 1e-25);
        let product = (one / three) * (three / seven) * seven;
        assert!((product - one).rounded().abs() <= 4.0 * DoubleDouble::ROUNDING);
    }
}
