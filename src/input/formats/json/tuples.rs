//! Links that have a list at one end. It is either a tuple that names one node, as networkx writes the
//! nodes of a grid, or it stands for a link to each of its items, as a list of dependencies does.

use super::edge::{Edge, End};
use super::fields::naming;
use super::value::Value;
use crate::input::collector::Collector;
use crate::input::error::{Cause, Result};
use crate::input::memory::try_push;
use crate::input::wording::counted;

/// Replaces each link that has a list of nodes at one end by a link for each. `is_listed` says whether
/// the document's list of nodes has an id, and is `None` if it has no such list.
pub(super) fn expand<'a>(
    edges: Vec<Edge<'a>>,
    is_listed: Option<&dyn Fn(&str) -> bool>,
    graph: &mut Collector,
) -> Result<Vec<Edge<'a>>> {
    let named = || edges.iter().flat_map(|edge| edge.ends).filter_map(End::value);
    if named().all(|value| !value.is_array() && !value.is_object()) {
        return Ok(edges);
    }
    let tuple_length = |value: Value| {
        let is_tuple = value.is_array() && !value.items().any(Value::is_object);
        is_tuple.then(|| value.items().count()).filter(|&length| length >= 2)
    };
    let first_length = named().next().and_then(tuple_length);
    let are_all_tuples =
        first_length.is_some() && named().all(|it| tuple_length(it) == first_length);
    let is_node = |value: Value| match value.is_array() {
        true => are_all_tuples || is_listed.is_some_and(|is_listed| is_listed(&value.text())),
        false => !value.is_object(),
    };
    let refuse = |value: Value| Cause::NestedValue(value.text().into()).at(value.offset());

    let mut expanded = Vec::new();
    let mut lists = 0;
    for edge in &edges {
        let nested = edge.ends.map(|end| end.value().filter(|&value| !is_node(value)));
        let (end, list) = match nested {
            [None, None] => {
                try_push(&mut expanded, *edge)?;
                continue;
            }
            [Some(list), None] if list.is_array() => (0, list),
            [None, Some(list)] if list.is_array() => (1, list),
            [Some(value), _] | [_, Some(value)] => return Err(refuse(value)),
        };
        lists += 1;
        for item in list.items().map(naming) {
            if !is_node(item) || item.is_empty() {
                return Err(refuse(list));
            }
            let mut link = *edge;
            link.ends[end] = End::Named(item);
            try_push(&mut expanded, link)?;
        }
        // Beside an empty list, the other end is still a node.
        if let Some(other) = edge.ends[1 - end].value().filter(|_| is_listed.is_none()) {
            graph.node(&other.text())?;
        }
    }
    if lists > 0 {
        graph.note(format!(
            "Read {} of nodes at an end, as a link for each node.",
            counted(lists, "list")
        ));
    }
    Ok(expanded)
}
