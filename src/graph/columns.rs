//! What is known about the nodes beside their arcs: named, typed columns in which values may be missing.

use std::fmt;

use super::lookup::{alternatives, nearest, some_of};
use super::{Graph, Names};
use crate::message::{Message, Remedy};

/// The type that all of a column's values have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ColumnType {
    Integer,
    Float,
    Boolean,
    Text,
}

/// One node's value in one column. A float is finite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cell<'a> {
    Integer(i64),
    Float(f64),
    Boolean(bool),
    Text(&'a str),
}

/// A column's values, in the order of the nodes that have one.
#[derive(Clone, Debug)]
pub(crate) enum ColumnValues {
    Integer(Vec<i64>),
    Float(Vec<f64>),
    Boolean(Vec<bool>),
    Text(Names),
}

/// Only the values that are there take memory, since a file may give each node attributes of its own.
#[derive(Clone, Debug)]
pub(crate) struct NodeColumn {
    name: String,
    /// The nodes that have a value, ascending.
    nodes: Vec<u32>,
    values: ColumnValues,
}

impl NodeColumn {
    /// `nodes` ascend, and there is one of `values` for each.
    pub(crate) fn new(name: String, nodes: Vec<u32>, values: ColumnValues) -> Self {
        Self { name, nodes, values }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn kind(&self) -> ColumnType {
        match self.values {
            ColumnValues::Integer(_) => ColumnType::Integer,
            ColumnValues::Float(_) => ColumnType::Float,
            ColumnValues::Boolean(_) => ColumnType::Boolean,
            ColumnValues::Text(_) => ColumnType::Text,
        }
    }

    /// The node's value, if it has one.
    pub(crate) fn get(&self, node: usize) -> Option<Cell<'_>> {
        let place = self.nodes.binary_search(&(node as u32)).ok()?;
        Some(self.cell(place))
    }

    /// The nodes that have a value, each with it.
    pub(crate) fn cells(&self) -> impl Iterator<Item = (usize, Cell<'_>)> {
        self.nodes.iter().enumerate().map(|(place, &node)| (node as usize, self.cell(place)))
    }

    fn cell(&self, place: usize) -> Cell<'_> {
        match &self.values {
            ColumnValues::Integer(values) => Cell::Integer(values[place]),
            ColumnValues::Float(values) => Cell::Float(values[place]),
            ColumnValues::Boolean(values) => Cell::Boolean(values[place]),
            ColumnValues::Text(values) => Cell::Text(values.get(place)),
        }
    }

    /// The value that is to blame if the column is not one of numbers, with its node.
    pub(super) fn first_that_is_no_number(&self) -> Option<(usize, Cell<'_>)> {
        // One word makes a whole column text, in which `1,5` is then no number. The word is to blame.
        let unreadable =
            self.cells().filter(|(_, cell)| cell.number().is_none() && !cell.is_missing());
        unreadable.min_by_key(|(_, cell)| !cell.to_string().contains(char::is_alphabetic))
    }

    /// The same column on a graph in which each node has a new index, or is gone.
    pub(super) fn moved(&self, index_of: impl Fn(u32) -> Option<u32>) -> Self {
        let kept = |(place, &node)| Some((index_of(node)?, place));
        let mut kept: Vec<(u32, usize)> = self.nodes.iter().enumerate().filter_map(kept).collect();
        kept.sort_unstable();
        let places = kept.iter().map(|&(_, place)| place);
        let values = match &self.values {
            ColumnValues::Integer(all) => ColumnValues::Integer(places.map(|at| all[at]).collect()),
            ColumnValues::Float(all) => ColumnValues::Float(places.map(|at| all[at]).collect()),
            ColumnValues::Boolean(all) => ColumnValues::Boolean(places.map(|at| all[at]).collect()),
            ColumnValues::Text(all) => ColumnValues::Text(places.map(|at| all.get(at)).collect()),
        };
        Self { name: self.name.clone(), nodes: kept.iter().map(|it| it.0).collect(), values }
    }
}

impl Graph {
    /// The column of this name, or else the only one that has it in another case.
    pub(crate) fn column(&self, name: &str) -> Result<&NodeColumn, Message> {
        let names: Vec<&str> = self.columns().iter().map(NodeColumn::name).collect();
        find_column(&names, name).map(|index| &self.columns()[index])
    }

    /// A column as an amount for each node: `None` where it has no value, and never negative.
    pub(crate) fn amounts(&self, name: &str) -> Result<Vec<Option<f64>>, Message> {
        let column = self.column(name)?;
        let culprit = |(node, cell): (usize, Cell)| {
            (column.name.clone(), self.id(node).to_owned(), cell.to_string())
        };
        if let Some((column, node, value)) = column.first_that_is_no_number().map(culprit) {
            let facts = format!(
                "node {node:?} has {value:?} in the column {column:?}, which is not a number"
            );
            return Err(Message::new(facts).remedy(Remedy::other("correct it, or leave it empty")));
        }
        let negative =
            column.cells().find(|(_, cell)| cell.number().is_some_and(|number| number < 0.0));
        if let Some((column, node, value)) = negative.map(culprit) {
            let facts =
                format!("node {node:?} has the negative value {value} in the column {column:?}");
            let remedy = Remedy::other("name a column of amounts, which are 0 or more");
            return Err(Message::new(facts).remedy(remedy));
        }
        Ok((0..self.node_count()).map(|node| column.get(node)?.number()).collect())
    }
}

/// The place of `wanted` among the names of columns.
pub(crate) fn find_column(names: &[&str], wanted: &str) -> Result<usize, Message> {
    if let Some(place) = names.iter().position(|&name| name == wanted) {
        return Ok(place);
    }
    let folded = wanted.trim().to_lowercase();
    let mut in_any_case = (0..names.len()).filter(|&place| names[place].to_lowercase() == folded);
    match (in_any_case.next(), in_any_case.next()) {
        (Some(place), None) => Ok(place),
        _ => Err(no_such_column(names, wanted)),
    }
}

pub(super) fn no_such_column(names: &[&str], wanted: &str) -> Message {
    let facts = format!("there is no node column {wanted:?}");
    if names.is_empty() {
        return Message::new(format!("{facts}, nor any other"))
            .remedy(Remedy::give("node_table").to("join a table of them"));
    }
    let similar = nearest(names.iter().copied(), wanted);
    if similar.is_empty() {
        Message::new(format!("{facts}; the columns are {}", some_of(names)))
    } else {
        Message::new(format!("{facts}; did you mean {}?", alternatives(&similar)))
    }
}

/// Whether `text` is what programs write among numbers where there is none.
pub(crate) fn means_missing(text: &str) -> bool {
    let marks = ["", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "\\n", "-", "?", "."];
    marks.iter().any(|mark| text.eq_ignore_ascii_case(mark))
}

impl Cell<'_> {
    /// Numbers as numbers.
    #[cfg(test)]
    pub(crate) fn to_json(self) -> serde_json::Value {
        match self {
            Self::Integer(number) => number.into(),
            Self::Float(number) => number.into(),
            Self::Boolean(truth) => truth.into(),
            Self::Text(text) => text.into(),
        }
    }

    /// True is 1 and false is 0, and text counts if it spells a number.
    pub(crate) fn number(self) -> Option<f64> {
        match self {
            Self::Integer(number) => Some(number as f64),
            Self::Float(number) => Some(number),
            Self::Boolean(truth) => Some(truth.into()),
            Self::Text(text) => text.parse().ok().filter(|number: &f64| number.is_finite()),
        }
    }

    fn is_missing(self) -> bool {
        matches!(self, Self::Text(text) if means_missing(text))
    }
}

impl fmt::Display for Cell<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(number) => number.fmt(formatter),
            // With an exponent where the digits would be many.
            Self::Float(number) => write!(formatter, "{number:?}"),
            Self::Boolean(truth) => truth.fmt(formatter),
            Self::Text(text) => text.fmt(formatter),
        }
    }
}
