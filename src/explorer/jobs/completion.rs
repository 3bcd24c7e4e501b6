//! What a prompt offers while a condition, or the name of a node, is being typed.

use std::collections::HashMap;

use super::analysed::AnalysedGraph;
use super::failure::Failure;
use super::needle::{Fit, Needle};
use super::query::{Cost, Preview, Query, Task};
use super::scenario::without_jumps;
use crate::api::Analysis;
use crate::graph::{COMMUNITY, ColumnType, Condition, Graph, NodeColumn};
use crate::report::number::counted;

/// The most offers. More typing narrows them.
const MOST_OFFERS: usize = 12;

/// What the nodes that a prompt asks for are to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Filter,
    /// Where routes start. A mark can be any nodes of the input, analysed or not.
    From,
    To,
}

/// Asks how the text in the prompt could go on, and how many nodes meet it as it stands.
#[derive(PartialEq)]
pub(crate) struct Completing {
    pub(crate) role: Role,
    pub(crate) text: String,
    /// The highlighted node, whose own values are offered while there is no text.
    pub(crate) node: usize,
    /// The filter that holds, which is offered as a mark.
    pub(crate) filter: Option<String>,
}

pub(crate) struct Completion {
    /// Whole texts for the prompt, each with a remark.
    pub(crate) offers: Vec<(String, String)>,
    /// How many nodes meet the text, or why it names none.
    pub(crate) outcome: Result<usize, String>,
    /// For a mark, the name of the node that fits the text best.
    pub(crate) likeliest: Option<String>,
}

impl Query for Completing {
    type Answer = Completion;
    const DOING: &'static str = "Looking for the nodes";
    const COST: Cost = Cost::Moderate;

    fn answer(&self, task: &Task, _: Preview<Self>) -> Result<Completion, Failure> {
        let (analysed, text) = (task.analysed()?, self.text.trim());
        if text.is_empty() {
            let filter = self.filter.clone().filter(|_| self.role != Role::Filter);
            let mut offers = Vec::from_iter(filter.map(|it| (it, "the filter".to_owned())));
            let is_new = |(text, _): &(String, String)| {
                self.role == Role::Filter || self.filter.as_ref() != Some(text)
            };
            offers.extend(like_node(analysed, self.node).into_iter().filter(is_new));
            offers.extend(continuations(analysed.graph(), ""));
            return Ok(Completion { offers, outcome: Ok(analysed.node_count()), likeliest: None });
        }
        if self.role == Role::Filter {
            let outcome = count_meeting(&task.analysis()?, text)?;
            return Ok(Completion {
                offers: continuations(analysed.graph(), &self.text),
                outcome,
                likeliest: None,
            });
        }
        let whole = analysed.network.whole();
        let mut offers = nodes_like(whole, text);
        let likeliest = offers.first().map(|(name, _)| name.clone());
        offers.extend(continuations(whole, &self.text));
        let outcome = if likeliest.is_some() {
            Ok(1)
        } else if Condition::is_meant_by(text) {
            let network = without_jumps(&analysed.network, task.progress)?;
            count_meeting(
                &task.scene.opened.memory.analysis(&network).progress(task.progress),
                text,
            )?
        } else {
            Err("no id or label has this in it".into())
        };
        Ok(Completion { offers, outcome, likeliest })
    }
}

/// How many nodes meet `text`, or why none does.
fn count_meeting(analysis: &Analysis, text: &str) -> Result<Result<usize, String>, Failure> {
    match analysis.filter(text).map_err(Failure::from) {
        Ok(filter) => Ok(Ok(filter.count)),
        Err(Failure::Cancelled) => Err(Failure::Cancelled),
        Err(_) if !Condition::is_meant_by(text) => {
            Ok(Err("go on with =, !=, < or >, and a value".into()))
        }
        Err(failure) => Ok(Err(failure.to_string())),
    }
}

/// The label of the node with this id, if no other node answers to that, and otherwise the id.
pub(crate) fn name_for_mark(graph: &Graph, id: &str) -> String {
    let is_its_own = |node: &usize| {
        let label = graph.label(*node);
        !Condition::is_meant_by(label) && graph.find(label).is_ok_and(|found| found == *node)
    };
    graph.index_of(id).filter(is_its_own).map_or(id, |node| graph.label(node)).into()
}

/// The nodes whose ids or labels hold `text`, the best fit first and then the shortest label.
fn nodes_like(graph: &Graph, text: &str) -> Vec<(String, String)> {
    let fits = Needle::new(text).in_nodes(graph, &[]).into_iter().enumerate();
    let mut found: Vec<_> =
        fits.filter_map(|(node, fit)| Some((fit?, graph.label(node).len(), node))).collect();
    found.sort_unstable();
    let offer = |&(.., node): &(Fit, usize, usize)| {
        let (name, label) = (name_for_mark(graph, graph.id(node)), graph.label(node));
        let remark = if name == label { String::new() } else { label.to_owned() };
        (name, remark)
    };
    found.iter().take(MOST_OFFERS).map(offer).collect()
}

/// The conditions for being in the community of `node`, or in one of its categories.
fn like_node(analysed: &AnalysedGraph, node: usize) -> Vec<(String, String)> {
    let categories = analysed.columns.iter().filter(|column| column.is_category);
    let categories = categories.filter_map(|shown| {
        let column = &analysed.graph().columns()[shown.index];
        Some(format!("{}={}", column.name(), column.get(node)?))
    });
    let community = analysed.community_of(node).map(|number| format!("{COMMUNITY}={}", number + 1));
    let remark = format!("like {}", analysed.name(node));
    categories.chain(community).map(|condition| (condition, remark.clone())).collect()
}

/// `text` with the column or the value that it ends in made whole, in each way that fits.
fn continuations(graph: &Graph, text: &str) -> Vec<(String, String)> {
    let columns = graph.columns();
    let last_clause = text.rsplit('&').next().unwrap_or(text);
    // What the user has begun is the end of the text, and each offer replaces it.
    let (begun, endings) = match last_clause.split_once('=') {
        None if Condition::is_meant_by(last_clause) => return Vec::new(),
        None => (last_clause, column_names(columns, last_clause)),
        Some((name, values)) => {
            let name = name.trim_end_matches('!').trim();
            let column = columns.iter().find(|column| column.name().eq_ignore_ascii_case(name));
            let begun = values.rsplit('|').next().unwrap_or(values);
            (begun, column.map_or(Vec::new(), |column| commonest_values(column, begun)))
        }
    };
    let start = &text[..text.len() - begun.len()];
    endings
        .into_iter()
        .take(MOST_OFFERS)
        .map(|(ending, remark)| (format!("{start}{ending}"), remark))
        .collect()
}

fn starts_alike(word: &str, begun: &str) -> bool {
    word.to_lowercase().starts_with(&begun.trim().to_lowercase())
}

/// The columns whose names start as `begun` does, each with its likeliest operator.
fn column_names(columns: &[NodeColumn], begun: &str) -> Vec<(String, String)> {
    let named = columns.iter().map(|column| (column.name(), column.kind()));
    let with_operator = |(name, kind): (&str, ColumnType)| match kind {
        ColumnType::Float => (format!("{name}>"), "and a number; or <, >=, <=".to_owned()),
        ColumnType::Integer => (format!("{name}="), "and a number; or !=, <, >".to_owned()),
        ColumnType::Text | ColumnType::Boolean => {
            (format!("{name}="), "and values, parted by |".to_owned())
        }
    };
    let all = named.chain([(COMMUNITY, ColumnType::Integer)]);
    all.filter(|(name, _)| starts_alike(name, begun)).map(with_operator).collect()
}

/// The column's values that start as `begun` does, the commonest first.
fn commonest_values(column: &NodeColumn, begun: &str) -> Vec<(String, String)> {
    let mut counts = HashMap::<String, usize>::new();
    for (_, cell) in column.cells() {
        *counts.entry(cell.to_string()).or_default() += 1;
    }
    let mut values: Vec<_> =
        counts.into_iter().filter(|(value, _)| starts_alike(value, begun)).collect();
    values.sort_unstable_by(|(a, of_a), (b, of_b)| of_b.cmp(of_a).then_with(|| a.cmp(b)));
    values.into_iter().map(|(value, count)| (value, counted(count, "node"))).collect()
}
