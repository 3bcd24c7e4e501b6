//! The slow modes that are *deflated*: taken out of the random probes, and treated exactly.
//!
//! For orthonormal columns U and a probe z with covariance I, the probe (I − U·Uᵀ)·z has covariance
//! I − U·Uᵀ, and the columns of U, used as probes themselves, add U·Uᵀ. So any U gives an unbiased
//! estimate. A U that holds the slow modes gives one of small variance.

use std::array::from_fn;

use super::{Probes, WIDTH};
use crate::linalg::lanes::{add_scaled, vectorised};

/// A new vector adds nothing but rounding if less than this share of its length is new.
const LEAST_NEW_SHARE: f64 = 1e-13;

/// Orthonormal vectors in blocks. A lane that holds none is zero.
#[derive(Debug, Default)]
pub(super) struct Modes {
    /// The first mode is the constant one, scaled like the others. It is kept apart, since a fast
    /// walk has no other.
    constant: Vec<f64>,
    blocks: Vec<Probes>,
}

impl Modes {
    /// Only the mode along `shape`, which is not zero.
    pub(super) fn along(shape: &[f64]) -> Self {
        let length = crate::linalg::dot(shape, shape).sqrt();
        Self { constant: shape.iter().map(|entry| entry / length).collect(), blocks: Vec::new() }
    }

    pub(super) fn constant(&self) -> &[f64] {
        &self.constant
    }

    pub(super) fn blocks(&self) -> &[Probes] {
        &self.blocks
    }

    pub(super) fn into_blocks(self) -> Vec<Probes> {
        self.blocks
    }

    /// x ← (I − U·Uᵀ)·x
    pub(super) fn take_out_of(&self, x: &mut [[f64; WIDTH]]) {
        let mut along = [0.0; WIDTH];
        x.iter().zip(&self.constant).for_each(|(x, &mode)| add_scaled(&mut along, mode, x));
        x.iter_mut().zip(&self.constant).for_each(|(x, &mode)| add_scaled(x, -mode, &along));
        for block in &self.blocks {
            subtract_combinations(x, block, &products(block, x));
        }
    }

    /// Adds what is new in the lanes of `block`.
    pub(super) fn extend(&mut self, mut block: Probes) {
        // Nearly all of a vector may cancel. A second pass removes what the rounding of that has left.
        for _ in 0..2 {
            let lengths = squared_lengths(&block);
            self.take_out_of(&mut block);
            orthonormalise_from(&mut block, lengths);
        }
        self.blocks.push(block);
    }
}

/// Makes the lanes orthonormal, by modified Gram-Schmidt.
pub(super) fn orthonormalise(block: &mut [[f64; WIDTH]]) {
    orthonormalise_from(block, squared_lengths(block));
}

/// The same, where a lane becomes zero if almost none of its `original` squared length is left.
fn orthonormalise_from(block: &mut [[f64; WIDTH]], original: [f64; WIDTH]) {
    for (lane, original) in original.into_iter().enumerate() {
        let mut along = [0.0; WIDTH];
        block.iter().for_each(|x| add_scaled(&mut along, x[lane], x));
        let square = along[lane];
        let is_new = square > LEAST_NEW_SHARE.powi(2) * original && square.is_normal();
        let scale = if is_new { square.sqrt().recip() } else { 0.0 };
        let parts = from_fn(|later| if later > lane { along[later] * scale } else { 0.0 });
        for x in block.iter_mut() {
            let own = x[lane] * scale;
            add_scaled(x, -own, &parts);
            x[lane] = own;
        }
    }
}

fn squared_lengths(block: &[[f64; WIDTH]]) -> [f64; WIDTH] {
    block.iter().fold([0.0; WIDTH], |sums, x| from_fn(|lane| sums[lane] + x[lane] * x[lane]))
}

/// About how many modes hold most of the variance of random vectors like these: (Σσ²)²/Σσ⁴ for
/// their covariance's eigenvalues σ². The fewer there are, the more the vectors resemble each other.
pub(super) fn effective_rank([first, second]: [&Probes; 2]) -> f64 {
    let mean_square = |block: &Probes| squared_lengths(block).iter().sum::<f64>() / WIDTH as f64;
    let scale = (mean_square(first) + mean_square(second)) / 2.0;
    let cosines = products(first, second).into_iter().flatten().map(|product| product / scale);
    (WIDTH * WIDTH) as f64 / cosines.map(|cosine| cosine * cosine).sum::<f64>()
}

vectorised! {
    /// aᵀ·b
    fn products(a: &[[f64; WIDTH]], b: &[[f64; WIDTH]]) -> [[f64; WIDTH]; WIDTH] {
        let mut products = [[0.0; WIDTH]; WIDTH];
        for (a, b) in a.iter().zip(b) {
            for lane in 0..WIDTH {
                add_scaled(&mut products[lane], a[lane], b);
            }
        }
        products
    }
}

vectorised! {
    /// x −= a·factors
    fn subtract_combinations(x: &mut [[f64; WIDTH]], a: &[[f64; WIDTH]], factors: &[[f64; WIDTH]; WIDTH]) {
        for (x, a) in x.iter_mut().zip(a) {
            for lane in 0..WIDTH {
                add_scaled(x, -a[lane], &factors[lane]);
            }
        }
    }
}
