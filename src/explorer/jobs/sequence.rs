//! An order of numbered things, such as the nodes or the rows of a list.

use std::sync::Arc;

/// The numbers from 0 to n − 1 in some order, with the way back from each to its place.
pub(crate) struct Sequence {
    pub(crate) items: Arc<[usize]>,
    /// By item, its place in `items`.
    pub(crate) place: Vec<usize>,
}

impl Sequence {
    pub(crate) fn new(items: impl Into<Arc<[usize]>>) -> Arc<Self> {
        let items = items.into();
        let mut place = vec![0; items.len()];
        for (at, &item) in items.iter().enumerate() {
            place[item] = at;
        }
        Arc::new(Self { items, place })
    }

    /// Puts `values`, one for each item and in this order, into the order of `wanted`. It works in
    /// place, because the rows of an export can take much of the memory.
    pub(crate) fn rearrange<T>(&self, values: &mut [T], wanted: &[usize]) {
        let mut destination = vec![0; wanted.len()];
        for (at, &item) in wanted.iter().enumerate() {
            destination[self.place[item]] = at;
        }
        for at in 0..values.len() {
            while destination[at] != at {
                let other = destination[at];
                values.swap(at, other);
                destination.swap(at, other);
            }
        }
    }

    /// 0, 1, 2 and so on.
    pub(crate) fn counting(length: usize) -> Arc<Self> {
        Self::new(Vec::from_iter(0..length))
    }
}
