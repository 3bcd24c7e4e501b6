//! A graph with attributes on its nodes and edges, read as the GraphML file of it would be.

use super::bytes::Bytes;
use super::frame::Frame;
use crate::input::collector::{Collector, Direction};
use crate::input::error::{Cause, Result};
use crate::input::table::CellKind;

const NAME: &str = "a networkx graph";
/// The attributes that may label a node. The later one wins.
const LABELS: [&str; 2] = ["name", "label"];

pub struct AttributedGraph {
    pub is_directed: bool,
    pub ids: Vec<String>,
    /// A row of attributes for each id.
    pub nodes: Frame,
    /// The source and then the target of each edge, as places among the ids. Each is a `u32`.
    pub ends: Bytes,
    /// A row of attributes for each edge.
    pub edges: Frame,
}

impl AttributedGraph {
    pub(super) fn read(&self, graph: &mut Collector) -> Result {
        graph.refuse_columns(NAME, &["weight"])?;
        graph.read_as(NAME);
        graph.options.progress.begin("Reading the graph", self.edges.rows as u64)?;
        self.read_nodes(graph)?;

        let direction = if self.is_directed { Direction::Directed } else { Direction::Undirected };
        for (edge, ends) in self.ends.elements::<4>().as_chunks::<2>().0.iter().enumerate() {
            graph.at(edge)?;
            let [source, target] = ends.map(u32::from_le_bytes);
            if source.max(target) >= graph.node_count() {
                return Err(Cause::Missing { element: "an edge", part: "end" }.into());
            }
            for (name, cell) in self.edges.named_cells(edge) {
                graph.attributes.see_as(name, &cell.text, cell.kind == CellKind::Number);
            }
            let weight = graph.edge_weight()?;
            graph.link(source, target, weight, direction);
        }
        Ok(())
    }

    /// The nodes come first and are distinct, so a node's handle is its place among the ids.
    fn read_nodes(&self, graph: &mut Collector) -> Result {
        for (place, id) in self.ids.iter().enumerate() {
            graph.check_cancelled()?;
            let node = graph.required_node(Some(id), "a node", "id")?;
            if node as usize != place {
                return Err(Cause::RepeatedNode(id.clone()).into());
            }
            graph.list_node(node);
            let mut labels = [None, None];
            for (name, cell) in self.nodes.named_cells(place).filter(|it| !it.1.text.is_empty()) {
                graph.describe(node, name, &cell.text, None);
                if let Some(rank) = LABELS.iter().position(|it| it.eq_ignore_ascii_case(name)) {
                    labels[rank] = Some(cell.text);
                }
            }
            labels.iter().flatten().for_each(|label| graph.label(node, label));
        }
        Ok(())
    }
}
