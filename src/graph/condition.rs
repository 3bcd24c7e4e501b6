//! Conditions such as `country=France|Spain` or `lat>35&lon<40`, which name a set of nodes.
//!
//! This is the one parser, for the commands, the library and the explorer.

use super::{Cell, ColumnType, Graph, NodeColumn, find_column};
use crate::message::{Message, Remedy, shell_word};

/// What a condition calls the column of community numbers, which no file has.
pub(crate) const COMMUNITY: &str = "@community";

/// Each way to write an operator. One that starts with another comes before it.
const OPERATORS: [(&str, Operator); 7] = [
    ("!=", Operator::IsNot),
    (">=", Operator::AtLeast),
    ("<=", Operator::AtMost),
    ("==", Operator::Is),
    ("=", Operator::Is),
    (">", Operator::Above),
    ("<", Operator::Below),
];

/// Clauses that must all hold.
#[derive(Clone, Debug)]
pub(crate) struct Condition {
    /// As it was typed.
    pub(super) text: String,
    pub(super) clauses: Vec<Clause>,
}

/// A test of one column. It never holds at a node that has no value there.
#[derive(Clone, Debug)]
pub(super) struct Clause {
    /// The exact name of a node column, or [`COMMUNITY`].
    pub(super) column: String,
    pub(super) operator: Operator,
    /// The alternatives of an equality, or the one number of a comparison.
    pub(super) values: Vec<Wanted>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Is,
    IsNot,
    Above,
    AtLeast,
    Below,
    AtMost,
}

/// A value as it was typed, and as each type of column would hold it.
#[derive(Clone, Debug)]
pub(super) struct Wanted {
    pub(super) text: String,
    pub(super) number: Option<f64>,
    /// Kept apart from `number`, which cannot tell large whole numbers apart.
    whole: Option<i64>,
}

impl Condition {
    /// Whether `text` has an operator, so that it is meant as a condition unless it is a name.
    pub(crate) fn is_meant_by(text: &str) -> bool {
        text.contains(['=', '<', '>'])
    }

    /// The condition that `text` states on the columns of `graph`.
    pub(crate) fn parse(text: &str, graph: &Graph) -> Result<Self, Message> {
        if !Self::is_meant_by(text) {
            let example = "write one such as 'country=France' or 'lat>35', in single quotes";
            let facts = format!("{text:?} is no condition, since it has no =, < or >");
            return Err(Message::new(facts).remedy(Remedy::other(example)));
        }
        let clauses: Result<_, _> =
            split_clauses(text).iter().map(|clause| Clause::parse(clause, graph)).collect();
        let clauses = clauses.map_err(|message| message.within(&shell_word(text)))?;
        Ok(Self { text: text.into(), clauses })
    }

    /// Whether it asks which community a node is in, which only an analysis can tell.
    pub(crate) fn needs_communities(&self, graph: &Graph) -> bool {
        self.clauses.iter().any(|clause| clause.column_of(graph).is_none())
    }
}

/// The parts between the `&`s. A part with no operator is more of the one before, as in
/// `country=Trinidad & Tobago`, or the start of the next, as in `R&D>5`.
fn split_clauses(text: &str) -> Vec<String> {
    let mut clauses: Vec<String> = Vec::new();
    for part in text.split('&') {
        match clauses.last_mut() {
            Some(last) if !Condition::is_meant_by(part) || !Condition::is_meant_by(last) => {
                last.extend(["&", part]);
            }
            _ => clauses.push(part.into()),
        }
    }
    clauses
}

impl Clause {
    fn parse(text: &str, graph: &Graph) -> Result<Self, Message> {
        let names: Vec<&str> =
            graph.columns().iter().map(NodeColumn::name).chain([COMMUNITY]).collect();
        // A column's own name may hold an operator, so the longest name that is a column wins.
        let splits: Vec<_> = (0..text.len()).filter_map(|at| split_at_operator(text, at)).collect();
        let with_column = splits.iter().rev().find_map(|&(name, operator, value)| {
            Some((names[find_column(&names, name).ok()?], operator, value))
        });
        let Some((column, operator, value)) = with_column else {
            let own_names = &names[..names.len() - 1];
            return Err(no_such_column(own_names, splits.first().map_or(text, |split| split.0)));
        };

        let mut clause = Self { column: column.into(), operator, values: vec![Wanted::new(value)] };
        if !operator.is_equality() {
            clause.require_numbers(graph)?;
        } else if value.contains('|') && !clause.has_value(graph, &clause.values[0]) {
            clause.values = value.split('|').map(|it| Wanted::new(it.trim())).collect();
        }
        Ok(clause)
    }

    /// Its column, unless that is the communities.
    pub(super) fn column_of<'g>(&self, graph: &'g Graph) -> Option<&'g NodeColumn> {
        graph.columns().iter().find(|column| column.name() == self.column)
    }

    fn has_value(&self, graph: &Graph, wanted: &Wanted) -> bool {
        self.column_of(graph).is_some_and(|column| column.cells().any(|(_, it)| wanted.is(it)))
    }

    fn require_numbers(&self, graph: &Graph) -> Result<(), Message> {
        let bound = &self.values[0];
        if bound.number.is_none() {
            return Err(Message::new(format!("{:?} is not a number", bound.text))
                .remedy(Remedy::other("compare with one such as 35 or -1.5")));
        }
        let texts = self.column_of(graph).filter(|column| column.kind() == ColumnType::Text);
        match texts.and_then(NodeColumn::first_that_is_no_number) {
            Some((node, cell)) => Err(Message::new(format!(
                "the column {:?} is not numeric: node {:?} has {:?}",
                self.column,
                graph.id(node),
                cell.to_string()
            ))
            .remedy(Remedy::other("test it with = or !="))),
            None => Ok(()),
        }
    }

    pub(super) fn holds_for(&self, cell: Cell) -> bool {
        let order = || cell.number()?.partial_cmp(&self.values[0].number?);
        match self.operator {
            Operator::Is => self.values.iter().any(|wanted| wanted.is(cell)),
            Operator::IsNot => !self.values.iter().any(|wanted| wanted.is(cell)),
            Operator::Above => order().is_some_and(|it| it.is_gt()),
            Operator::AtLeast => order().is_some_and(|it| it.is_ge()),
            Operator::Below => order().is_some_and(|it| it.is_lt()),
            Operator::AtMost => order().is_some_and(|it| it.is_le()),
        }
    }
}

/// The name before, the operator and the value after, if an operator starts at this byte.
fn split_at_operator(text: &str, at: usize) -> Option<(&str, Operator, &str)> {
    let (name, rest) = text.split_at_checked(at)?;
    OPERATORS.iter().find_map(|&(spelling, operator)| {
        Some((name.trim(), operator, rest.strip_prefix(spelling)?.trim()))
    })
}

fn no_such_column(names: &[&str], wanted: &str) -> Message {
    if wanted.starts_with('@') {
        let remedy = Remedy::other(format!("name a node column, or {COMMUNITY}"));
        return Message::new(format!("there is no {wanted:?}")).remedy(remedy);
    }
    super::columns::no_such_column(names, wanted)
}

impl Operator {
    pub(super) fn is_equality(self) -> bool {
        matches!(self, Self::Is | Self::IsNot)
    }
}

impl Wanted {
    fn new(text: &str) -> Self {
        let truth = ["false", "true"].iter().position(|word| text.eq_ignore_ascii_case(word));
        let number = Cell::Text(text).number().or(truth.map(|it| it as f64));
        Self { text: text.into(), number, whole: text.parse().ok() }
    }

    pub(super) fn is(&self, cell: Cell) -> bool {
        match (cell, self.whole) {
            (Cell::Text(text), _) => text == self.text,
            (Cell::Integer(number), Some(whole)) => number == whole,
            _ => cell.number() == self.number,
        }
    }
}
