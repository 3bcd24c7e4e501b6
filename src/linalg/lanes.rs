//! Arithmetic on vectors, and on several right-hand sides at once.
//!
//! A block of `W` vectors is a slice of `[f64; W]`: it has an entry for each node, and a *lane* for each vector. A single
//! vector is the case `W = 1`, so each solve is written once.

/// Whether a matrix or its transpose is applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Plain,
    Transposed,
}

impl Side {
    pub(crate) fn flipped(self) -> Self {
        match self {
            Self::Plain => Self::Transposed,
            Self::Transposed => Self::Plain,
        }
    }
}

/// target += factor·source
#[inline(always)]
pub(super) fn add_scaled<const W: usize>(target: &mut [f64; W], factor: f64, source: &[f64; W]) {
    for lane in 0..W {
        target[lane] += factor * source[lane];
    }
}

/// A long sum is kept in this many independent partial sums. That fills four vector registers, and
/// rounds less than one running total.
const PARTS: usize = 32;

/// x·y, compiled into its caller with the caller's vector instructions.
#[inline(always)]
pub(super) fn inline_dot(x: &[f64], y: &[f64]) -> f64 {
    let (mut x, mut y, mut product) = (x, y, 0.0);
    if x.len() >= PARTS / 4 {
        let mut parts = [0.0; PARTS];
        (x, y) = add_products::<PARTS>(&mut parts, x, y);
        (x, y) = add_products::<{ PARTS / 4 }>(&mut parts, x, y);
        product = total(parts);
    }
    x.iter().zip(y).fold(product, |product, (x, y)| product + x * y)
}

/// Adds x∘y to the first `N` parts, `N` entries at a time, and returns what is left of both.
#[inline(always)]
fn add_products<'a, const N: usize>(
    parts: &mut [f64; PARTS],
    x: &'a [f64],
    y: &'a [f64],
) -> (&'a [f64], &'a [f64]) {
    let ((x_chunks, x_rest), (y_chunks, y_rest)) = (x.as_chunks::<N>(), y.as_chunks::<N>());
    for (x, y) in x_chunks.iter().zip(y_chunks) {
        for part in 0..N {
            parts[part] += x[part] * y[part];
        }
    }
    (x_rest, y_rest)
}

/// Σx by halves, so that rounding grows with the logarithm of the length.
pub(crate) fn sum(x: &[f64]) -> f64 {
    if x.len() > 32 * PARTS {
        let (left, right) = x.split_at(x.len() / 2);
        return sum(left) + sum(right);
    }
    let (chunks, rest) = x.as_chunks::<PARTS>();
    let mut parts = [0.0; PARTS];
    chunks.iter().for_each(|chunk| add_scaled(&mut parts, 1.0, chunk));
    rest.iter().sum::<f64>() + total(parts)
}

#[inline(always)]
fn total(parts: [f64; PARTS]) -> f64 {
    let mut eight = [0.0; 8];
    parts.as_chunks().0.iter().for_each(|chunk| add_scaled(&mut eight, 1.0, chunk));
    let [a, b, c, d, e, f, g, h] = eight;
    ((a + e) + (c + g)) + ((b + f) + (d + h))
}

/// Compiles a kernel once for each generation of vector instructions, and picks one at run time.
macro_rules! vectorised {
    ($kernel:item) => {
        #[multiversion::multiversion(targets(
            "x86_64+avx512f+avx512vl+avx512bw+avx512vpopcntdq+bmi1+fma+popcnt",
            "x86_64+avx2+bmi1+fma+popcnt"
        ))]
        $kernel
    };
}
pub(super) use vectorised;

/// x·y by halves, so that rounding grows with the logarithm of the length.
pub(crate) fn dot(x: &[f64], y: &[f64]) -> f64 {
    if x.len() <= 128 * PARTS {
        return short_dot(x, y);
    }
    let half = (x.len() / 2).next_multiple_of(PARTS);
    dot(&x[..half], &y[..half]) + dot(&x[half..], &y[half..])
}

vectorised! {
    fn short_dot(x: &[f64], y: &[f64]) -> f64 {
        inline_dot(x, y)
    }
}

vectorised! {
    /// target += Σ factor·source, four sources a pass.
    pub(crate) fn add_combination(target: &mut [f64], terms: &[(f64, &[f64])]) {
        let (fours, rest) = terms.as_chunks::<4>();
        for &[(p, a), (q, b), (r, c), (s, d)] in fours {
            for ((((entry, a), b), c), d) in target.iter_mut().zip(a).zip(b).zip(c).zip(d) {
                *entry += (p * a + q * b) + (r * c + s * d);
            }
        }
        for &(factor, source) in rest {
            target.iter_mut().zip(source).for_each(|(entry, term)| *entry += factor * term);
        }
    }
}

/// a + b as it is rounded, and exactly what the rounding has lost (Knuth's two-sum).
#[inline(always)]
pub(super) fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let from_b = sum - a;
    (sum, (a - (sum - from_b)) + (b - from_b))
}
