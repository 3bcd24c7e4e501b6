//! What a list is: rows, and columns that say how each is written and sorted.
//!
//! A list knows nothing of the screen. The cursor, sorting, searching, drawing and exporting are
//! written once, against the [`Table`] trait, and `lists` has one file for each list.

use std::borrow::Borrow;
use std::io::Write;
use std::sync::Arc;

use super::failure::Failure;
use super::needle::{Fit, Needle};
use super::query::{AnyAnswer, AnyQuery, Query, Task, View};
use super::sequence::Sequence;
use crate::api::{self, Answer, Filter, Network, Notation, Route};
use crate::graph::Graph;
use crate::message::Message;
use crate::report::number::{count, figure, percent, significant};
use crate::report::saved::RouteMarks;
use crate::report::{Document, Form, Style, Tabular};

/// The rows of a list. They are numbered from 0, and a row keeps its number under any sort.
pub(crate) trait Table: Send + Sync + 'static {
    /// The rows in the order in which they are first shown.
    fn order(&self) -> &Arc<Sequence>;

    /// From left to right.
    fn columns(&self) -> Vec<Column<'_>>;

    /// What a key acts on when this row is highlighted.
    fn target(&self, row: usize) -> Target;

    /// By row, how well it matches a search.
    fn fits(&self, needle: &Needle) -> Vec<Option<Fit>>;

    /// By row, whether it is shown under `filter`.
    fn meets(&self, filter: &Filter, task: &Task) -> Result<Vec<bool>, Failure>;

    /// Writes the document of the matching command, with these `rows` in this order.
    fn write(&self, rows: &Sequence, task: &Task, sink: Sink) -> Result<(), Failure>;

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

/// By node of `whole`, whether it meets `filter`, whose own nodes are only those that are analysed.
pub(crate) fn meeting_in(
    whole: &Network,
    filter: &Filter,
    task: &Task,
) -> Result<Vec<bool>, Failure> {
    let analysis = task.scene.opened.memory.analysis(whole).progress(task.progress);
    Ok(analysis.filter(&filter.condition)?.by_node.clone())
}

/// Where a document goes, and in what form.
pub(crate) struct Sink<'a> {
    pub(crate) form: Form,
    pub(super) out: &'a mut dyn Write,
    /// What the document should say about how its rows were chosen.
    pub(super) note: Option<Message>,
}

impl Sink<'_> {
    /// Writes an answer about `network` as its command would.
    pub(crate) fn write(
        mut self,
        network: &Network,
        answer: Answer<impl Tabular>,
    ) -> Result<(), Failure> {
        let document = Document::of(network, answer).with_notes(self.note.as_slice());
        document.write(self.form, Style::default(), &mut self.out).map_err(Failure::Write)
    }
}

/// The thing that a row stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Node(usize),
    /// An arc, by its source and its target.
    Arc(usize, usize),
    /// A community, by its number from 0.
    Community(usize),
    /// A node of the input that is not analysed, by its id.
    LeftOut(String),
    /// An arc of the input with an end that is not analysed, by the ids of its source and its target.
    LeftOutArc(String, String),
}

impl Target {
    /// The node of the input that has this id, which `analysed` may lack.
    pub(crate) fn node(analysed: &Graph, id: &str) -> Self {
        analysed.index_of(id).map_or_else(|| Self::LeftOut(id.into()), Self::Node)
    }

    /// The same for an arc.
    pub(crate) fn arc(analysed: &Graph, source: &str, target: &str) -> Self {
        match analysed.index_of(source).zip(analysed.index_of(target)) {
            Some((source, target)) => Self::Arc(source, target),
            None => Self::LeftOutArc(source.into(), target.into()),
        }
    }
}

pub(crate) enum Paragraph {
    Plain(String),
    Aside(String),
    Warning(String),
    /// A line for each, as far as the pane can spare them.
    Routes(Vec<Route>),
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
    /// The label of a node that is not analysed, in line with the names of those that are.
    LeftOut(String),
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

    /// One of the library's columns of numbers, with its name, heading, values and digits. `row`
    /// makes the answer's row of a given number, so that only the rows in use need exist.
    pub(crate) fn of<R: 'a, B: Borrow<R>>(
        column: api::Column<R>,
        width: u16,
        row: impl Fn(usize) -> B + Copy + 'a,
    ) -> Self {
        let value = move |number| Some((column.value)(row(number).borrow()).estimate()?.value);
        let written = move |value: f64| match column.notation {
            Notation::Whole => count(value as u64),
            Notation::Percent => percent(value),
            Notation::Full | Notation::Distinct => significant(value, 6),
            Notation::Brief | Notation::Text | Notation::Label => figure(value),
        };
        Self::numbers(column.heading(), width, value, written).named(column.name)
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
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Choices {
    pub(crate) marks: RouteMarks,
    /// The nodes of the group.
    pub(crate) picks: Vec<usize>,
    /// The index of the node column that nodes are grouped by.
    pub(crate) grouping: Option<usize>,
}

/// What the user must have chosen before a list has a tab.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Needs {
    Nothing,
    /// Both ends of the routes.
    Marks,
    Picks,
    Edits,
}

/// A query whose answer is one of the first pane's lists.
pub(crate) trait ListQuery: Query<Answer: Table> {
    /// Its tab in the pane.
    const TITLE: &'static str;
    /// What its export is called, and the name that is offered for the file.
    const EXPORT: &'static str;
    /// Whether it can be shown only once the graph is factored.
    const NEEDS_ANALYSIS: bool = true;

    const NEEDS: Needs = Needs::Nothing;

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
    pub(crate) needs: Needs,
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
            needs: Q::NEEDS,
            has_rows: Q::has_rows,
            view: View::of::<Q>,
            query: |choices| Arc::new(Q::new(choices)),
            table: |answer| answer.downcast::<Q::Answer>().expect("it answers this list's query"),
        }
    }
}
