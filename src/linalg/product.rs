//! A product of many positive numbers, such as a determinant, that may lie far beyond the range of `f64`.

use std::ops::{Div, Mul};

/// The bits of an `f64` below its exponent.
const MANTISSA_BITS: u32 = f64::MANTISSA_DIGITS - 1;
/// The stored exponent of the numbers from 1 to 2.
const BIAS: i64 = f64::MAX_EXP as i64 - 1;

/// mantissa·2^exponent
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Product {
    /// From 1 to 2, unless a factor was zero or not finite.
    mantissa: f64,
    exponent: i64,
}

impl Product {
    pub(crate) const ONE: Self = Self { mantissa: 1.0, exponent: 0 };

    /// value·2^exponent
    fn new(value: f64, exponent: i64) -> Self {
        if value.is_subnormal() {
            return Self::new(
                value * power_of_two(MANTISSA_BITS.into()),
                exponent - i64::from(MANTISSA_BITS),
            );
        }
        if !value.is_normal() {
            return Self { mantissa: value, exponent: 0 };
        }
        let own = (value.abs().to_bits() >> MANTISSA_BITS) as i64 - BIAS;
        Self { mantissa: value / power_of_two(own), exponent: exponent + own }
    }

    /// The nearest `f64`, which is 0 or infinite beyond its range.
    pub(crate) fn value(self) -> f64 {
        // Each half of the exponent is within the range, even where the result is subnormal.
        let exponent = self.exponent.clamp(2 - 2 * BIAS, 2 * BIAS - 2);
        self.mantissa * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2)
    }
}

fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + BIAS) as u64) << MANTISSA_BITS)
}

impl Mul for Product {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }
}

impl Div for Product {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        Self::new(self.mantissa / other.mantissa, self.exponent - other.exponent)
    }
}

impl Mul<f64> for Product {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        self * Self::new(factor, 0)
    }
}

#[cfg(test)]
mod tests {
    use super::Product;

    #[test]
    fn a_product_keeps_its_digits_beyond_the_range_and_back() {
        let tiny = (0..100).fold(Product::ONE, |product, _| product * 1e-200);
        assert_eq!((tiny.value(), (Product::ONE / tiny).value()), (0.0, f64::INFINITY));
        assert_eq!((tiny * 0.25 / tiny).value(), 0.25);
        assert_eq!((Product::ONE * 5e-324).value(), 5e-324);
    }
}
