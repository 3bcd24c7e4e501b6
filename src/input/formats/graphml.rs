//! GraphML: keys with scopes and defaults, nested graphs, and a direction for each edge.

use foldhash::HashMap;

use super::xml::{Declaration, Element, WeightDefaults, XmlCursor};
use crate::graph::YAxis;
use crate::input::collector::{Collector, Direction};
use crate::input::error::{Cause, Result};
use crate::input::text::is_any_of;

/// The attributes that may label a node, best first. The last is yEd's drawing of it.
const LABELS: [&str; 3] = ["label", "name", "nodegraphics"];

pub(super) fn read(text: &str, graph: &mut Collector) -> Result {
    let mut reader = Reader { document: XmlCursor::new(text), keys: Keys::default() };
    reader.document.enter_root("graphml")?;
    while let Some(element) = reader.document.child()? {
        match element.name() {
            "key" => reader.key(&element, graph)?,
            "graph" if graph.begin_graph(&element.attribute("id")?.unwrap_or_default()) => {
                reader.graph(&element, Direction::Directed, graph)?;
            }
            "edge" => return Err(Cause::unexpected("a graph around it", "edge").at(element.offset)),
            _ => reader.document.skip()?,
        }
    }
    reader.document.end()
}

/// The names of the keys by their ids. igraph uses one id for a node's key and for an edge's.
#[derive(Default)]
struct Keys {
    of_nodes: HashMap<String, Declaration>,
    /// Those of the nodes' keys that have a default.
    node_defaults: Vec<Declaration>,
    of_edges: HashMap<String, String>,
    /// Every key, for the writers that use one outside its scope, as Cytoscape does.
    of_any: HashMap<String, Declaration>,
    weight_defaults: WeightDefaults,
}

struct Reader<'a> {
    document: XmlCursor<'a>,
    keys: Keys,
}

impl Reader<'_> {
    fn key(&mut self, element: &Element, graph: &mut Collector) -> Result {
        let id = element.attribute("id")?.unwrap_or_default();
        let name = element
            .attribute("attr.name")?
            .or(element.attribute("yfiles.type")?)
            .unwrap_or(id.clone());
        let scope = element.attribute("for")?.unwrap_or("all".into());
        let kind = element.attribute("attr.type")?;
        let key = Declaration::read(&name, kind.as_deref(), &mut self.document)?;
        if matches!(&*scope, "edge" | "all") {
            self.keys.of_edges.insert(id.to_string(), name.to_string());
            self.keys.weight_defaults.add(&key, graph);
        }
        self.keys.of_any.insert(id.to_string(), key.clone());
        if matches!(&*scope, "node" | "all") {
            self.keys.node_defaults.extend(key.default.is_some().then(|| key.clone()));
            self.keys.of_nodes.insert(id.to_string(), key);
        }
        Ok(())
    }

    fn graph(&mut self, element: &Element, outer: Direction, graph: &mut Collector) -> Result {
        let usual =
            element.attribute("edgedefault")?.and_then(|it| Direction::named(&it)).unwrap_or(outer);
        while let Some(child) = self.document.child()? {
            graph.at(child.offset)?;
            match child.name() {
                "node" => self.node(&child, usual, graph)?,
                "edge" => self.edge(&child, usual, graph)?,
                "hyperedge" => {
                    let way_out = "replace each hyperedge by edges";
                    return Err(graph.fault(Cause::unsupported("a hypergraph", way_out)));
                }
                _ => self.document.skip()?,
            }
        }
        Ok(())
    }

    fn node(&mut self, element: &Element, usual: Direction, graph: &mut Collector) -> Result {
        let node = graph.required_node(element.attribute("id")?.as_deref(), "the node", "id")?;
        graph.list_node(node);
        graph.describe_by_default(
            node,
            self.keys.node_defaults.iter().filter_map(Declaration::as_default),
        );
        let mut best = LABELS.len();
        while let Some(child) = self.document.child()? {
            match child.name() {
                "graph" => self.graph(&child, usual, graph)?,
                "data" => {
                    let id = child.attribute("key")?.unwrap_or_default();
                    let key = self.keys.of_nodes.get(&*id).or(self.keys.of_any.get(&*id));
                    let (name, kind) =
                        key.map_or((&*id, None), |key| (key.name.as_str(), key.kind));
                    let text = self.document.text_and_elements("NodeLabel", |inner| {
                        if inner.name() == "Geometry" {
                            place_in_yed_box(node, inner, graph);
                        }
                    })?;
                    let rank = LABELS[..best].iter().position(|label| is_any_of(name, &[label]));
                    if let Some(rank) = rank.filter(|_| !text.is_empty()) {
                        graph.label(node, &text);
                        best = rank;
                    }
                    match name {
                        "nodegraphics" if rank.is_none() => {}
                        "nodegraphics" => graph.describe(node, "label", &text, kind),
                        _ => graph.describe(node, name, &text, kind),
                    }
                }
                _ => self.document.skip()?,
            }
        }
        Ok(())
    }

    fn edge(&mut self, element: &Element, usual: Direction, graph: &mut Collector) -> Result {
        let source =
            graph.required_node(element.attribute("source")?.as_deref(), "the edge", "source")?;
        let target =
            graph.required_node(element.attribute("target")?.as_deref(), "the edge", "target")?;
        let direction = element.attribute("directed")?.and_then(|it| Direction::flagged(&it));
        self.keys.weight_defaults.show(graph);
        // Hand-written files put the weight on the element itself.
        for attribute in element.raw_attributes() {
            let (name, value) = attribute?;
            if !matches!(name, "source" | "target" | "directed" | "sourceport" | "targetport") {
                graph.attributes.see(name, &value);
            }
        }
        let mut early = None;
        while let Some(child) = self.document.child()? {
            match child.name() {
                "data" => {
                    let key = child.attribute("key")?.unwrap_or_default();
                    let elsewhere = || self.keys.of_any.get(&*key).map(|key| &key.name);
                    let name = self
                        .keys
                        .of_edges
                        .get(&*key)
                        .or_else(elsewhere)
                        .map_or(&*key, String::as_str);
                    let name = if name == "edgegraphics" { "label" } else { name };
                    graph.attributes.see(name, &self.document.text("EdgeLabel")?);
                }
                // The edges of a graph inside this one have attributes of their own.
                "graph" => {
                    early = early.or(graph.pending_weight()?);
                    self.graph(&child, usual, graph)?;
                }
                _ => self.document.skip()?,
            }
        }
        let weight = early.map_or_else(|| graph.edge_weight(), Ok)?;
        graph.link(source, target, weight, direction.unwrap_or(usual));
        Ok(())
    }
}

/// yEd gives the top left corner of a node's box, and its size. The node is at the centre.
fn place_in_yed_box(node: u32, geometry: &Element, graph: &mut Collector) {
    let number = |name| geometry.attribute(name).ok()??.trim().parse::<f64>().ok();
    let centre = |corner, size| Some(number(corner)? + number(size).unwrap_or(0.0) / 2.0);
    if let (Some(x), Some(y)) = (centre("x", "width"), centre("y", "height")) {
        graph.place(node, &x.to_string(), &y.to_string(), YAxis::Down);
    }
}
