//! The Graph Modelling Language: keys, each followed by a number, a string or a `[ list ]`.

mod lexer;

use std::borrow::Cow;

use super::entities::unescape;
use crate::graph::{ColumnType, YAxis};
use crate::input::collector::{Collector, Direction};
use crate::input::error::{Cause, Result};
use crate::input::memory::try_push;
use crate::input::text::is_any_of;
use crate::input::wording::counted;
use crate::message::{Message, Remedy};
use lexer::{GmlValue, Lexer};

/// Whether `graph [` comes within the first few entries.
pub(in crate::input) fn recognises(text: &str) -> bool {
    let mut lexer = Lexer::new(text);
    for _ in 0..8 {
        match lexer.entry() {
            Ok(Some((key, GmlValue::List))) if is_any_of(key, &["graph"]) => return true,
            Ok(Some((key, GmlValue::List))) if lexer.skip_list(key).is_ok() => {}
            Ok(Some((_, GmlValue::Scalar(_)))) => {}
            _ => break,
        }
    }
    false
}

pub(super) fn read(text: &str, graph: &mut Collector) -> Result {
    let (mut lexer, mut found) = (Lexer::new(text), false);
    while let Some((key, value)) = lexer.entry()? {
        let is_graph = is_any_of(key, &["graph"]);
        match value {
            GmlValue::List if is_graph && graph.begin_graph("") => read_graph(&mut lexer, graph)?,
            GmlValue::List => lexer.skip_list(key)?,
            GmlValue::Scalar(_) => continue,
        }
        found |= is_graph;
    }
    if lexer.skipped_edges > 0 && graph.options.member.is_none() {
        let edges = counted(lexer.skipped_edges, "edge");
        let facts = format!("Skipped {edges} outside the graph or nested in it.");
        graph.warn(Message::new(facts).remedy(Remedy::other("check the brackets")));
    }
    if found { Ok(()) } else { Err(Cause::malformed("GML", "it has no graph").into()) }
}

fn read_graph(lexer: &mut Lexer, graph: &mut Collector) -> Result {
    // The edges are kept until the end, because `directed` may come after them.
    let (mut edges, mut usual) = (Vec::new(), Direction::Undirected);
    while let Some((key, value)) = lexer.entry()? {
        graph.at(lexer.at)?;
        match value {
            GmlValue::List if is_any_of(key, &["node"]) => read_node(lexer, graph)?,
            GmlValue::List if is_any_of(key, &["edge"]) => {
                try_push(&mut edges, read_edge(lexer, graph)?)?
            }
            GmlValue::List => lexer.skip_list(key)?,
            GmlValue::Scalar(flag) if is_any_of(key, &["directed"]) => {
                usual = Direction::flagged(flag)
                    .ok_or_else(|| graph.fault(Cause::unexpected("0 or 1", flag)))?;
            }
            GmlValue::Scalar(_) => {}
        }
    }
    for (source, target, weight, direction) in edges {
        graph.link(source, target, weight, direction.unwrap_or(usual));
    }
    Ok(())
}

/// A key of GML's own, such as `id`. One in another case counts only in its absence.
struct Field<'a> {
    name: &'static str,
    value: Option<&'a str>,
    is_exact: bool,
}

impl<'a> Field<'a> {
    fn new(name: &'static str) -> Self {
        Self { name, value: None, is_exact: false }
    }

    /// Whether the entry is this field's.
    fn takes(&mut self, key: &str, value: &'a str) -> bool {
        let is_exact = key == self.name;
        let is_better =
            is_exact && !self.is_exact || self.value.is_none() && is_any_of(key, &[self.name]);
        if is_better && !value.is_empty() {
            (self.value, self.is_exact) = (Some(value), is_exact);
        }
        is_better
    }

    fn text(&self) -> Option<Cow<'a, str>> {
        self.value.map(unescape)
    }
}

fn read_node(lexer: &mut Lexer, graph: &mut Collector) -> Result {
    let [mut id, mut label, mut name] = ["id", "label", "name"].map(Field::new);
    let mut attributes = Vec::new();
    let [mut x, mut y] = ["x", "y"].map(Field::new);
    while let Some((key, value)) = lexer.entry()? {
        match value {
            GmlValue::Scalar(value) => {
                let _ = id.takes(key, value) || label.takes(key, value) || name.takes(key, value);
                attributes.push((key, value, lexer.was_string().then_some(ColumnType::Text)));
            }
            GmlValue::List if is_any_of(key, &["graphics"]) => {
                read_graphics(lexer, &mut x, &mut y)?
            }
            GmlValue::List => lexer.skip_list(key)?,
        }
    }
    let label = label.text().or(name.text());
    let name = id.text().or(label.clone());
    let node = graph.required_node(name.as_deref(), "the node", "id")?;
    if !graph.list_node(node) {
        return Err(graph.fault(Cause::RepeatedNode(name.unwrap_or_default().into())));
    }
    graph.label(node, label.as_deref().unwrap_or_default());
    if let (Some(x), Some(y)) = (x.value, y.value) {
        graph.place(node, x, y, YAxis::Down);
    }
    let is_id = |key: &str| key == "id" || !id.is_exact && is_any_of(key, &["id"]);
    for (key, value, kind) in attributes.into_iter().filter(|it| !is_id(it.0)) {
        graph.describe(node, key, &unescape(value), kind);
    }
    Ok(())
}

/// Reads a node's position from its `graphics`, or from a `center` within them.
fn read_graphics<'a>(lexer: &mut Lexer<'a>, x: &mut Field<'a>, y: &mut Field<'a>) -> Result {
    while let Some((key, value)) = lexer.entry()? {
        match value {
            GmlValue::Scalar(value) => _ = x.takes(key, value) || y.takes(key, value),
            GmlValue::List if is_any_of(key, &["center"]) => read_graphics(lexer, x, y)?,
            GmlValue::List => lexer.skip_list(key)?,
        }
    }
    Ok(())
}

fn read_edge(
    lexer: &mut Lexer,
    graph: &mut Collector,
) -> Result<(u32, u32, f64, Option<Direction>)> {
    let [mut source, mut target, mut directed] = ["source", "target", "directed"].map(Field::new);
    while let Some((key, value)) = lexer.scalar_entry()? {
        if !(source.takes(key, value) || target.takes(key, value) || directed.takes(key, value)) {
            graph.attributes.see_as(key, value, !lexer.was_string() && !value.contains(','));
        }
    }
    let source = graph.required_node(source.text().as_deref(), "the edge", "source")?;
    let target = graph.required_node(target.text().as_deref(), "the edge", "target")?;
    Ok((source, target, graph.edge_weight()?, directed.value.and_then(Direction::flagged)))
}
