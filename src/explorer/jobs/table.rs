//! What a list is: rows, and columns that say how each is written and sorted.
//!
//! A list knows nothing of the screen. The cursor, sorting, searching, drawing and exporting are
//! written once, against the [`Table`] trait, and `lists` has one file for each list.

use std::io::Write;
use std::sync::Arc;

use super::failure::Failure;
use super::needle::{Fit, Needle};
use super::query::{AnyAnswer, AnyQuery, Query, Task, View};
use super::sequence::Sequence;
use crate::api::Network;
use crate::report::Form;

/// The rows of a list. They are numbered from 0, and a row keeps its number under any sort.
pub(crate) trait Table: Send + Sync + 'static {
    /// The rows in the order in which they are first shown. There is at least one.
    fn order(&self) -> &Arc<Sequence>;

    /// From left to right.
    fn columns(&self) -> Vec<Column<'_>>;

    /// What a key acts on when this row is highlighted.
    fn target(&self, row: usize) -> Target;

    /// By row, how well it matches a search.
    fn fits(&self, needle: &Needle) -> Vec<Option<Fit>>;

    /// Writes the document of the matching command, with these `rows` in this order.
    fn write(
        &self,
        rows: &[usize],
        task: &Task,
        form: Form,
        out: &mut dyn Write,
    ) -> Result<(), Failure>;

    /// The paragraphs above the rows.
    fn introduction(&self) -> Vec<Paragraph> {
        Vec::new()
    }

    /// Short remarks for the pane's lower border, the most important first.
    fn caption(&self) -> Vec<String> {
        Vec::new()
    }

    /// Computes whatever the column of this name still lacks, before it is sorted by.
    fn complete(&self, _column: &str, _task: &Task) -> Result<(), Failure> {
        Ok(())
    }

    /// The name of a node that has no row, if it matches a search better than `best` does.
    fn match_elsewhere(&self, _needle: &Needle, _best: Option<Fit>) -> Option<String> {
        None
    }

    /// A row at which End stops on its way to the bottom.
    fn landmark(&self) -> Option<usize> {
        None
    }
}

/// The thing that a row stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Node(usize),
    /// An arc, by its source and its target.
    Arc(usize, usize),
    /// A community, by its member of best rank.
    Community(usize),
    /// A node of the input that is not analysed, by its id.
    LeftOut(String),
}

pub(crate) enum Paragraph {
    Plain(String),
    Aside(String),
    Warning(String),
}

/// One column of a table.
pub(crate) struct Column<'a> {
    /// What a sort calls it. It is the same in every analysis of the graph, unlike the heading.
    pub(crate) name: String,
    pub(crate) heading: String,
    pub(crate) kind: Kind,
    /// The columns of the screen that nearly all its cells fit in, so that scrolling moves nothing.
    pub(crate) width: u16,
    /// A narrow pane drops the columns with the highest numbers first.
    pub(crate) importance: usize,
    pub(crate) cell: Box<dyn Fn(usize) -> Cell + 'a>,
    pub(crate) key: Option<SortKey<'a>>,
    /// Whether the table's first order is by this column.
    pub(crate) is_first_sort: bool,
}

/// How a column takes the width that it is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Right-aligned, and never cut short.
    Number,
    /// Left-aligned, and cut short in a narrow pane.
    Text,
    /// Left-aligned. It takes whatever width the others leave.
    Filler,
}

/// What a cell shows.
pub(crate) enum Cell {
    Plain(String),
    Warning(String),
    /// An analysed node's name, with its mark if it is picked or ruled out.
    Node(usize),
    /// The same, followed by its name in full where the label is only an id.
    NodeWithTitle(usize),
    /// The number of a community, counting from 0.
    Community(usize),
    /// A bar of this length, from 0 to 1.
    Bar(f64),
}

/// What a column's rows are sorted by. A row with no value comes last in either direction.
pub(crate) enum SortKey<'a> {
    /// Computed numbers, which tie if they differ only by rounding. Ties go by the row's number.
    Computed(Direction, Box<dyn Fn(usize) -> Option<f64> + 'a>),
    /// Counts, and numbers from a file. Ties keep the table's first order.
    Exact(Direction, Box<dyn Fn(usize) -> Option<f64> + 'a>),
    /// Whole numbers by value, and then words whatever their case. Ties keep the first order.
    Text(Box<dyn Fn(usize) -> Option<String> + 'a>),
}

/// The direction of a sort that is not reversed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Rising,
    Falling,
}

impl SortKey<'_> {
    pub(crate) fn direction(&self) -> Direction {
        match self {
            Self::Computed(direction, _) | Self::Exact(direction, _) => *direction,
            Self::Text(_) => Direction::Rising,
        }
    }
}

impl<'a> Column<'a> {
    /// A column that cannot be sorted by. Its heading is also its name.
    pub(crate) fn new(
        heading: impl Into<String>,
        kind: Kind,
        width: u16,
        cell: impl Fn(usize) -> Cell + 'a,
    ) -> Self {
        let heading = heading.into();
        Self {
            name: heading.clone(),
            heading,
            kind,
            width,
            importance: 1,
            cell: Box::new(cell),
            key: None,
            is_first_sort: false,
        }
    }

    /// A column of computed numbers, which sorts with the largest first.
    pub(crate) fn numbers(
        heading: impl Into<String>,
        width: u16,
        value: impl Fn(usize) -> Option<f64> + Copy + 'a,
        written: impl Fn(f64) -> String + 'a,
    ) -> Self {
        let cell = move |row| Cell::Plain(value(row).map_or("–".into(), &written));
        Self::new(heading, Kind::Number, width, cell)
            .sorted_by(SortKey::Computed(Direction::Falling, Box::new(value)))
    }

    /// A column of text, which sorts alphabetically.
    pub(crate) fn texts(
        heading: impl Into<String>,
        width: u16,
        text: impl Fn(usize) -> Option<String> + Copy + 'a,
    ) -> Self {
        Self::new(heading, Kind::Text, width, move |row| Cell::Plain(text(row).unwrap_or_default()))
            .sorted_by(SortKey::Text(Box::new(text)))
    }

    pub(crate) fn named(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    pub(crate) fn importance(self, importance: usize) -> Self {
        Self { importance, ..self }
    }

    pub(crate) fn sorted_by(self, key: SortKey<'a>) -> Self {
        Self { key: Some(key), ..self }
    }

    /// Says that the table's first order is by this column.
    pub(crate) fn first_sort(self) -> Self {
        Self { is_first_sort: true, ..self }
    }

    /// Draws its cells in another way, and sorts as before.
    pub(crate) fn shown_as(self, cell: impl Fn(usize) -> Cell + 'a) -> Self {
        Self { cell: Box::new(cell), ..self }
    }
}

/// The user's choices that a list can depend on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Choices {
    /// The index of the node column that nodes are grouped by.
    pub(crate) grouping: Option<usize>,
}

/// A query whose answer is one of the first pane's lists.
pub(crate) trait ListQuery: Query<Answer: Table> {
    /// Its tab in the pane.
    const TITLE: &'static str;
    /// What its export is called, and the name that is offered for the file.
    const EXPORT: &'static str;
    /// Whether it can be shown only once the graph is factored.
    const NEEDS_ANALYSIS: bool = true;

    fn new(choices: Choices) -> Self;

    /// Whether it has any rows on this network. An export is offered only if so.
    fn has_rows(_network: &Network) -> bool {
        true
    }
}

/// A [`ListQuery`] of any type.
#[derive(Debug)]
pub(crate) struct List {
    pub(crate) title: &'static str,
    pub(crate) export: &'static str,
    pub(crate) doing: &'static str,
    pub(crate) needs_analysis: bool,
    pub(crate) has_rows: fn(&Network) -> bool,
    pub(crate) view: fn() -> View,
    pub(crate) query: fn(Choices) -> Arc<dyn AnyQuery>,
    /// The table in an answer to that query.
    pub(crate) table: fn(AnyAnswer) -> Arc<dyn Table>,
}

impl List {
    pub(crate) const fn of<Q: ListQuery>() -> Self {
        Self {
            title: Q::TITLE,
            export: Q::EXPORT,
            doing: Q::DOING,
            needs_analysis: Q::NEEDS_ANALYSIS,
            has_rows: Q::has_rows,
            view: View::of::<Q>,
            query: |choices| Arc::new(Q::new(choices)),
            table: |answer| answer.downcast::<Q::Answer>().expect("it answers this list's query"),
        }
    }
}
