//! What selected inversion gives: numbers with their derivatives, on the pattern of the weights.

use std::ops::{AddAssign, Mul};

use super::Real;
use super::sparse::Pattern;

/// A value and its derivative.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Dual<T = f64> {
    pub(crate) value: T,
    pub(crate) slope: T,
}

impl<T: Real> AddAssign for Dual<T> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        self.value += other.value;
        self.slope += other.slope;
    }
}

impl<T: Real> Mul for Dual<T> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self {
            value: self.value * other.value,
            slope: self.value * other.slope + self.slope * other.value,
        }
    }
}

/// Entries of Z by position, as plain numbers or with those of Z′.
pub(super) struct Selected<'a, T> {
    /// That of the layout's weights.
    pub(super) pattern: &'a Pattern,
    pub(super) diagonal: Vec<T>,
    /// Laid out like the pattern. For a weight from i to k it is entry (k, i): the way back.
    pub(super) back: Vec<T>,
}

impl<T: AddAssign> Selected<'_, T> {
    /// Adds the matrix whose entries `term` gives, by row and column.
    pub(super) fn add(&mut self, term: impl Fn(usize, usize) -> T) {
        for (source, own) in self.diagonal.iter_mut().enumerate() {
            *own += term(source, source);
            let arcs =
                self.back[self.pattern.span(source)].iter_mut().zip(self.pattern.row(source));
            arcs.for_each(|(back, &target)| *back += term(target as usize, source));
        }
    }
}

/// The same, addressed by node.
pub(crate) struct OnArcs<'a, T> {
    pub(super) selected: Selected<'a, T>,
    pub(super) position: &'a [u32],
}

impl<T: Copy> OnArcs<'_, T> {
    /// Entry (i, i), for i the node.
    pub(crate) fn own(&self, node: usize) -> T {
        self.selected.diagonal[self.position[node] as usize]
    }

    /// Entry (k, i) for each weight from the node i to a k, in the order that they were given.
    pub(crate) fn back(&self, node: usize) -> &[T] {
        &self.selected.back[self.selected.pattern.span(self.position[node] as usize)]
    }
}
