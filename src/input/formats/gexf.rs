//! GEXF, the format of Gephi. Its edges are undirected unless it says otherwise.

use foldhash::HashMap;

use super::xml::{Declaration, Element, WeightDefaults, XmlCursor};
use crate::graph::YAxis;
use crate::input::collector::{Collector, Direction};
use crate::input::error::Result;
use crate::input::number::{self, Notation};
use crate::input::text::is_any_of;

/// A longer value is no number, and is not added to those of other periods.
const LONGEST_NUMBER: usize = 400;

pub(super) fn read(text: &str, graph: &mut Collector) -> Result {
    let mut reader = Reader {
        document: XmlCursor::new(text),
        usual: Direction::Undirected,
        of_nodes: HashMap::default(),
        node_defaults: Vec::new(),
        titles: HashMap::default(),
        weight_defaults: WeightDefaults::default(),
        has_periods: false,
    };
    reader.document.enter_root("gexf")?;
    while let Some(element) = reader.document.child()? {
        if element.name() == "graph" && graph.begin_graph("") {
            let usual = element.attribute("defaultedgetype")?.and_then(|it| direction(&it));
            reader.usual = usual.unwrap_or(Direction::Undirected);
            reader.children(graph)?;
        } else {
            reader.document.skip()?;
        }
    }
    if reader.has_periods {
        graph.note("Some edges have a weight for each of several periods, and these add up.");
    }
    reader.document.end()
}

/// The first versions call an undirected edge simple, and one that goes both ways double.
fn direction(word: &str) -> Option<Direction> {
    let both_ways =
        is_any_of(word, &["simple", "sim", "double", "dou"]).then_some(Direction::Undirected);
    Direction::named(word).or(both_ways).or((word == "dir").then_some(Direction::Directed))
}

struct Reader<'a> {
    document: XmlCursor<'a>,
    usual: Direction,
    /// The nodes' attributes by their ids, and those of them that have a default.
    of_nodes: HashMap<String, Declaration>,
    node_defaults: Vec<Declaration>,
    /// The titles of the edges' attributes, by their ids.
    titles: HashMap<String, String>,
    weight_defaults: WeightDefaults,
    has_periods: bool,
}

impl Reader<'_> {
    /// Reads what a graph holds.
    fn children(&mut self, graph: &mut Collector) -> Result {
        while let Some(child) = self.document.child()? {
            self.element(&child, graph)?;
        }
        Ok(())
    }

    fn element(&mut self, element: &Element, graph: &mut Collector) -> Result {
        graph.at(element.offset)?;
        match element.name() {
            "attributes" => {
                let of_edges = element.attribute("class")?.as_deref() == Some("edge");
                self.declarations(of_edges, graph)
            }
            "nodes" | "edges" => self.children(graph),
            "node" => self.node(element, graph),
            "edge" => self.edge(element, graph),
            _ => self.document.skip(),
        }
    }

    fn declarations(&mut self, of_edges: bool, graph: &mut Collector) -> Result {
        while let Some(attribute) = self.document.child()? {
            let id = attribute.attribute("id")?.unwrap_or_default();
            let title = attribute.attribute("title")?.unwrap_or(id.clone());
            // Gephi titles the weight itself "Weight" once it changes with time.
            let title = if of_edges && id == "weight" && is_any_of(&title, &["weight"]) {
                id.clone()
            } else {
                title
            };
            let kind = attribute.attribute("type")?;
            let declared = Declaration::read(&title, kind.as_deref(), &mut self.document)?;
            if of_edges {
                self.weight_defaults.add(&declared, graph);
                self.titles.insert(id.into(), title.into());
            } else {
                self.node_defaults.extend(declared.default.is_some().then(|| declared.clone()));
                self.of_nodes.insert(id.into(), declared);
            }
        }
        Ok(())
    }

    fn node(&mut self, element: &Element, graph: &mut Collector) -> Result {
        let node = graph.required_node(element.attribute("id")?.as_deref(), "the node", "id")?;
        graph.list_node(node);
        let label = element.attribute("label")?.unwrap_or_default();
        graph.label_as_column(node, &label);
        graph.describe_by_default(
            node,
            self.node_defaults.iter().filter_map(Declaration::as_default),
        );
        while let Some(child) = self.document.child()? {
            if child.name() == "position"
                && let (Ok(Some(x)), Ok(Some(y))) = (child.attribute("x"), child.attribute("y"))
            {
                graph.place(node, &x, &y, YAxis::Up);
            }
            if child.name() != "attvalues" {
                // In a hierarchy, a node holds what a graph does.
                self.element(&child, graph)?;
                continue;
            }
            while let Some(value) = self.document.child()? {
                let id = value.attribute("for")?.or(value.attribute("id")?).unwrap_or_default();
                let declared = self.of_nodes.get(&*id);
                let (name, kind) = declared.map_or((&*id, None), |it| (it.name.as_str(), it.kind));
                graph.describe(node, name, &value.attribute("value")?.unwrap_or_default(), kind);
                self.document.skip()?;
            }
        }
        Ok(())
    }

    fn edge(&mut self, element: &Element, graph: &mut Collector) -> Result {
        let source =
            graph.required_node(element.attribute("source")?.as_deref(), "the edge", "source")?;
        let target =
            graph.required_node(element.attribute("target")?.as_deref(), "the edge", "target")?;
        let own = element.attribute("type")?.and_then(|it| direction(&it));
        self.weight_defaults.show(graph);
        for name in ["weight", "value", "label", "cardinal"] {
            graph.attributes.see(name, &element.attribute(name)?.unwrap_or_default());
        }
        while let Some(child) = self.document.child()? {
            if child.name() == "attvalues" { self.values(graph) } else { self.document.skip() }?;
        }
        let weight = graph.edge_weight()?;
        graph.link(source, target, weight, own.unwrap_or(self.usual));
        Ok(())
    }

    fn values(&mut self, graph: &mut Collector) -> Result {
        // The title of the weight, and its sum over the periods so far.
        let mut periods: Option<(String, String)> = None;
        while let Some(element) = self.document.child()? {
            let id = element.attribute("for")?.or(element.attribute("id")?).unwrap_or_default();
            let title = self.titles.get(&*id).map_or(&*id, String::as_str);
            let mut value = element.attribute("value")?.unwrap_or_default();
            if graph.attributes.is_weight(title)
                && !value.is_empty()
                && value.len() <= LONGEST_NUMBER
            {
                if let Some((_, earlier)) = periods.filter(|(earlier, _)| earlier == title) {
                    // A value that is no weight replaces the sum, so that it is refused or left out later.
                    let amount = |text: &str| {
                        number::parse(text.trim(), Notation::Ungrouped).filter(|it| *it >= 0.0)
                    };
                    match (amount(&earlier), amount(&value)) {
                        (Some(earlier), Some(now)) => value = (earlier + now).to_string().into(),
                        (None, _) => value = earlier.into(),
                        (_, None) => {}
                    }
                    self.has_periods = true;
                }
                periods = Some((title.into(), value.to_string()));
            }
            graph.attributes.see(title, &value);
            self.document.skip()?;
        }
        Ok(())
    }
}
