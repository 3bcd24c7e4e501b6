//! An order of numbered things, such as the nodes or the rows of a list.

use std::sync::Arc;

/// Marks an item that a sequence leaves out.
const ABSENT: usize = usize::MAX;

/// The numbers from 0 to n − 1, or some of them, in an order, with the way back from each to its place.
pub(crate) struct Sequence {
    pub(crate) items: Arc<[usize]>,
    /// By item, its place in `items`. Where some may be left out, use [`Sequence::place_of`].
    pub(crate) place: Vec<usize>,
}

impl Sequence {
    /// `items` are all the numbers below their count.
    pub(crate) fn new(items: impl Into<Arc<[usize]>>) -> Arc<Self> {
        let items = items.into();
        Self::among(items.len(), items)
    }

    /// `items` are some of the numbers below `all`.
    pub(crate) fn among(all: usize, items: impl Into<Arc<[usize]>>) -> Arc<Self> {
        let items = items.into();
        let mut place = vec![ABSENT; all];
        for (at, &item) in items.iter().enumerate() {
            place[item] = at;
        }
        Arc::new(Self { items, place })
    }

    pub(crate) fn place_of(&self, item: usize) -> Option<usize> {
        Some(self.place[item]).filter(|&place| place != ABSENT)
    }

    /// Turns `values`, one for each item and in this order, into those of the `wanted` items in
    /// their order. It works in place, because the rows of an export can take much of the memory.
    pub(crate) fn rearrange<T>(&self, values: &mut Vec<T>, wanted: &Self) {
        let mut after_wanted = wanted.items.len()..;
        let destination = |&item: &usize| wanted.place_of(item).or_else(|| after_wanted.next());
        let mut destination: Vec<usize> = self.items.iter().filter_map(destination).collect();
        for at in 0..values.len() {
            while destination[at] != at {
                let other = destination[at];
                values.swap(at, other);
                destination.swap(at, other);
            }
        }
        values.truncate(wanted.items.len());
    }

    /// 0, 1, 2 and so on.
    pub(crate) fn counting(length: usize) -> Arc<Self> {
        Self::new(Vec::from_iter(0..length))
    }
}
