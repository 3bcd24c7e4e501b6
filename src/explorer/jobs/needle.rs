//! The text of a search, and how well it matches a node's id, label or columns.

use crate::graph::{Cell, Graph};

/// How well a text matches, the best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    Exactly,
    ButForCase,
    /// It is the whole of a value in a node column.
    WholeValue,
    Start,
    Within,
    /// It is a part of a value in a node column.
    WithinValue,
}

/// What is looked for.
pub(crate) struct Needle<'a> {
    text: &'a str,
    lower_case: String,
}

impl<'a> Needle<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text, lower_case: text.to_lowercase() }
    }

    /// By node of `graph`, the best fit among its id, its label and its text in these `columns`.
    pub(crate) fn in_nodes(&self, graph: &Graph, columns: &[usize]) -> Vec<Option<Fit>> {
        (0..graph.node_count()).map(|node| self.in_node(graph, node, columns)).collect()
    }

    fn in_node(&self, graph: &Graph, node: usize, columns: &[usize]) -> Option<Fit> {
        let label = graph.has_labels().then(|| graph.label(node));
        let in_value = |&column: &usize| {
            let Cell::Text(text) = graph.columns()[column].get(node)? else { return None };
            let is_whole = self.in_name(text)? <= Fit::ButForCase;
            Some(if is_whole { Fit::WholeValue } else { Fit::WithinValue })
        };
        let names = [graph.id(node)].into_iter().chain(label).filter_map(|it| self.in_name(it));
        names.chain(columns.iter().filter_map(in_value)).min()
    }

    fn in_name(&self, name: &str) -> Option<Fit> {
        let lower_case = name.to_lowercase();
        lower_case.find(&self.lower_case).map(|at| match at {
            _ if name == self.text => Fit::Exactly,
            _ if lower_case == self.lower_case => Fit::ButForCase,
            0 => Fit::Start,
            _ => Fit::Within,
        })
    }
}
