//! A fast reader for the rows of a data frame, which takes their numbers without writing them as text.
//!
//! It stops at any row that is less plain, and leaves that to the general reader.

use super::source::{Grid, Row, Typed};
use crate::input::collector::{Collector, Direction};
use crate::input::error::Result;

pub(super) struct TypedRows<'a> {
    grid: &'a dyn Grid,
    ends: [End<'a>; 2],
    weights: Option<usize>,
    direction: Direction,
}

/// The column of the sources or of the targets.
struct End<'a> {
    column: usize,
    /// A row that has this here may repeat the header.
    heading: &'a str,
    /// By code, the node of each text that has been met.
    nodes: Vec<Option<u32>>,
}

impl<'a> TypedRows<'a> {
    pub(super) fn new(
        grid: &'a dyn Grid,
        header: Option<&'a Row<'a>>,
        ends: [usize; 2],
        weights: Option<usize>,
        direction: Direction,
    ) -> Self {
        let end = |column| End {
            column,
            heading: header.map_or("", |row| row.cell(column)),
            nodes: Vec::new(),
        };
        Self { grid, ends: ends.map(end), weights, direction }
    }

    /// Reads from this `row` on for as long as the rows are plain, and returns where it stopped.
    pub(super) fn read(&mut self, mut row: usize, graph: &mut Collector) -> Result<usize> {
        while row < self.grid.row_count() {
            let [source, target] = &mut self.ends;
            let cells = source.plain_cell(self.grid, row).zip(target.plain_cell(self.grid, row));
            let weight = match self.weights.map(|column| self.grid.typed(row, column)) {
                None => 1.0,
                Some(Some(Typed::Float(number))) => number,
                Some(Some(Typed::Integer(number))) => number as f64,
                Some(Some(Typed::Coded { .. }) | None) => break,
            };
            let Some(cells) = cells.filter(|_| weight.is_normal() && weight > 0.0) else { break };
            graph.at(row)?;
            let (source, target) = (source.node(cells.0, graph)?, target.node(cells.1, graph)?);
            let weight = if self.weights.is_some() { graph.stored_weight(weight)? } else { 1.0 };
            graph.link(source, target, weight, self.direction);
            row += 1;
        }
        Ok(row)
    }
}

/// An id that needs no second look.
#[derive(Clone, Copy)]
enum PlainId<'a> {
    Number(u64),
    Coded { code: usize, text: &'a str },
}

impl End<'_> {
    fn plain_cell<'a>(&self, grid: &'a dyn Grid, row: usize) -> Option<PlainId<'a>> {
        match grid.typed(row, self.column)? {
            Typed::Integer(number) => number.try_into().ok().map(PlainId::Number),
            Typed::Coded { text, .. } if text.eq_ignore_ascii_case(self.heading) => None,
            Typed::Coded { code, text } => Some(PlainId::Coded { code, text }),
            Typed::Float(_) => None,
        }
    }

    fn node(&mut self, id: PlainId, graph: &mut Collector) -> Result<u32> {
        let (code, text) = match id {
            PlainId::Number(number) => return Ok(graph.numbered_node(number)),
            PlainId::Coded { code, text } => (code, text),
        };
        if code >= self.nodes.len() {
            self.nodes.resize(code + 1, None);
        }
        match self.nodes[code] {
            Some(node) => Ok(node),
            None => Ok(*self.nodes[code].insert(graph.node(text)?)),
        }
    }
}
