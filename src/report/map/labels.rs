//! Finds room for labels, on a grid whose squares are a terminal's cells or a few pixels.

use std::ops::Range;

/// A column and a row, or a number of each.
pub(super) type Squares = (isize, isize);

/// What a square holds. A label covers as little as it can.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Content {
    Nothing,
    /// One of many nodes.
    Dot,
    Line,
    /// A label, a marker or an arrow, which is never covered.
    Taken,
}

/// What it costs to cover a square that holds a line, where a dot costs 1.
const LINE_COST: usize = 2;

/// What it costs for a label to stand above or below its node, for each square of its height. Among
/// nodes that are in a column it could then be taken for another's.
const OFF_LEVEL_COST: usize = 6;

/// What is in each square of a surface.
#[derive(Clone, Debug)]
pub(super) struct Occupancy {
    columns: isize,
    contents: Vec<Content>,
}

/// A label that needs a place.
pub(super) struct Wanted {
    /// The square of the thing that it names.
    pub(super) anchor: Squares,
    /// The squares on each side of the anchor, across and down, that it keeps clear of.
    pub(super) reach: Squares,
    pub(super) size: Squares,
    /// The squares on each side of it that no other label may take.
    pub(super) gap: isize,
    /// Whether it may stand one line farther away, if there is no room beside the thing.
    pub(super) may_stand_off: bool,
}

impl Occupancy {
    pub(super) fn new(columns: usize, rows: usize) -> Self {
        Self { columns: columns.max(1) as isize, contents: vec![Content::Nothing; columns * rows] }
    }

    fn index(&self, (column, row): Squares) -> Option<usize> {
        let index = usize::try_from(row * self.columns + column).ok()?;
        ((0..self.columns).contains(&column) && index < self.contents.len()).then_some(index)
    }

    /// What is in a square, unless it is off the surface.
    pub(super) fn get(&self, square: Squares) -> Option<Content> {
        self.index(square).map(|index| self.contents[index])
    }

    /// Records `content` in a square, unless it holds something that matters more.
    pub(super) fn put(&mut self, square: Squares, content: Content) {
        if let Some(index) = self.index(square) {
            self.contents[index] = self.contents[index].max(content);
        }
    }

    pub(super) fn take(&mut self, corner: Squares, size: Squares) {
        for square in squares(corner.0..corner.0 + size.0, corner.1..corner.1 + size.1) {
            self.put(square, Content::Taken);
        }
    }

    /// The top left corner of the best free place beside the anchor.
    pub(super) fn beside(&self, wanted: &Wanted) -> Option<Squares> {
        let &Wanted { anchor: (x, y), reach, size: (width, height), .. } = wanted;
        let (right, left) = (x + reach.0 + 1, x - reach.0 - width);
        let (above, below) = (y - reach.1 - height, y + reach.1 + 1);
        let level = y - (height - 1) / 2;
        let centred = (x - (width - 1) / 2).min(self.columns - width).max(0);
        let mut corners = vec![(right, level), (left, level)];
        for column in [centred, x, x + 1 - width, right, left] {
            corners.extend([(column, above), (column, below)]);
        }
        let near = self.cheapest(&corners, wanted);
        if near.is_some() || !wanted.may_stand_off {
            return near;
        }
        let rows = [above - height, below + height];
        let farther = [centred, x, x + 1 - width].map(|column| rows.map(|row| (column, row)));
        self.cheapest(farther.as_flattened(), wanted)
    }

    /// The same for a label that names a region, and may lie on its anchor.
    pub(super) fn upon(&self, wanted: &Wanted) -> Option<Squares> {
        let &Wanted { anchor: (x, y), size: (width, height), .. } = wanted;
        let (column, row) = (x - width / 2, y - height / 2);
        let columns = [column, column.min(self.columns - width).max(0)];
        let corners = [row, row - height, row + height].map(|row| columns.map(|it| (it, row)));
        corners.into_iter().flatten().find(|&corner| self.cost(corner, wanted).is_some())
    }

    /// Of two that cover as much, the earlier wins.
    fn cheapest(&self, corners: &[Squares], wanted: &Wanted) -> Option<Squares> {
        let height = wanted.size.1 as usize;
        let costs = corners.iter().enumerate().filter_map(|(place, &corner)| {
            let is_level = (corner.1..corner.1 + wanted.size.1).contains(&wanted.anchor.1);
            let off_level = if is_level { 0 } else { OFF_LEVEL_COST * height };
            Some((self.cost(corner, wanted)? + off_level + place * height / 2, corner))
        });
        costs.min_by_key(|&(cost, _)| cost).map(|(_, corner)| corner)
    }

    /// How much a label would cover, unless it cannot stand here.
    fn cost(&self, (left, top): Squares, wanted: &Wanted) -> Option<usize> {
        let (right, rows) = (left + wanted.size.0, top..top + wanted.size.1);
        let mut gaps = squares(left - wanted.gap..left, rows.clone())
            .chain(squares(right..right + wanted.gap, rows.clone()));
        if gaps.any(|square| self.get(square) == Some(Content::Taken) && square != wanted.anchor) {
            return None;
        }
        let cost_of = |square| match self.get(square)? {
            Content::Nothing => Some(0),
            Content::Dot => Some(1),
            Content::Line => Some(LINE_COST),
            Content::Taken => None,
        };
        squares(left..right, rows).map(cost_of).sum()
    }
}

fn squares(columns: Range<isize>, rows: Range<isize>) -> impl Iterator<Item = Squares> {
    rows.flat_map(move |row| columns.clone().map(move |column| (column, row)))
}
