//! Where a graph's own file draws its nodes.

/// The positions that a file keeps in its format's own place for them. They are no node columns, so
/// they are in no document but the map.
#[derive(Clone, Debug, Default)]
pub(crate) struct Drawing {
    /// Each node that has a place, with its x and y, which are finite. Of two for a node, the later counts.
    pub(crate) places: Vec<(u32, [f64; 2])>,
    pub(crate) y_axis: YAxis,
}

/// The way in which y grows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum YAxis {
    #[default]
    Up,
    /// As on a screen.
    Down,
}

impl Drawing {
    /// The same on a graph in which each node has a new index, or is gone.
    pub(crate) fn moved(&self, index_of: impl Fn(u32) -> Option<u32>) -> Self {
        let places = self.places.iter().filter_map(|&(node, at)| Some((index_of(node)?, at)));
        Self { places: places.collect(), y_axis: self.y_axis }
    }
}
