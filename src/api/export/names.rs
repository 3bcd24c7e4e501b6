//! What the columns and the nodes are called in the file, where their own names will not do.

use std::collections::{HashMap, HashSet};

use super::xml::{is_forbidden, spelt_out};
use crate::graph::{Cell, Graph, NodeColumn};

/// Cytoscape keeps a node's id in columns of these names, so that one of the graph's replaces it.
const ID_IN_CYTOSCAPE: [&str; 2] = ["name", "shared name"];
/// In GraphML, Gephi takes columns of these names for how a node is drawn.
const APPEARANCE_IN_GEPHI: [&str; 8] = ["size", "color", "r", "g", "b", "x", "y", "z"];

#[derive(Debug, Default)]
pub(super) struct ExportNames {
    /// The graph's own columns that are written, each by its name in the file and its place.
    pub(super) given: Vec<(String, usize)>,
    /// The name of one more GraphML column, which holds the ids where Cytoscape would lose them.
    pub(super) id_column: Option<String>,
    /// The ids that XML cannot hold, spelt out and made distinct.
    ids: HashMap<usize, String>,
    pub(super) notes: Vec<String>,
}

impl ExportNames {
    /// `results` are written first, and keep their names.
    pub(super) fn new(graph: &Graph, results: &[NodeColumn]) -> Self {
        let mut names = Self::default();
        names.add_columns_of(graph, results);
        names.allow_for_other_programs();
        names.spell_out_ids(graph);
        if has_forbidden_text(graph) {
            names.notes.push(r"XML cannot hold some control characters in the names, so they are spelt out, as in \u{1b}.".into());
        }
        names
    }

    pub(super) fn id<'a>(&'a self, graph: &'a Graph, node: usize) -> &'a str {
        self.ids.get(&node).map_or(graph.id(node), String::as_str)
    }

    /// Gephi does not tell `Rank` from `rank`, so neither case is left to a column of the graph's.
    fn add_columns_of(&mut self, graph: &Graph, results: &[NodeColumn]) {
        let results = results.iter().map(|column| column.name().to_owned());
        let ours: Vec<String> = results.chain(["id".into(), "label".into()]).collect();
        let mut taken: HashSet<String> =
            graph.columns().iter().map(|it| it.name().into()).collect();
        for (place, column) in graph.columns().iter().enumerate() {
            let mut name = spelt_out(column.name()).into_owned();
            let is_ours = ours.iter().any(|ours| ours.eq_ignore_ascii_case(&name));
            if is_ours && only_repeats(column, graph) {
                continue;
            }
            if is_ours || name != column.name() {
                while !taken.insert(name.clone()) {
                    name.insert_str(0, "node_");
                }
            }
            if is_ours {
                self.notes.push(format!(
                    "The column {:?} is written as {name:?}, since its name is taken.",
                    column.name()
                ));
            }
            self.given.push((name, place));
        }
    }

    /// The graph's columns keep their names even where another program has a use of its own for
    /// those, so a note says what will happen there.
    fn allow_for_other_programs(&mut self) {
        let names = || self.given.iter().map(|(name, _)| name.as_str());
        let among = |known: &[&str]| -> Vec<&str> {
            names().filter(|name| known.iter().any(|it| it.eq_ignore_ascii_case(name))).collect()
        };
        if let Some(name) = among(&ID_IN_CYTOSCAPE).first() {
            let mut id_column = "node_id".to_owned();
            while names().any(|name| name.eq_ignore_ascii_case(&id_column)) {
                id_column.insert_str(0, "node_");
            }
            self.notes.push(format!(
                "Cytoscape replaces each id by the column {name:?}, so GraphML also has the ids in the column {id_column:?}."
            ));
            self.id_column = Some(id_column);
        }
        let mut by_folded_name = HashMap::new();
        for name in names() {
            if let Some(other) = by_folded_name.insert(name.to_lowercase(), name) {
                self.notes.push(format!(
                    "Cytoscape and Gephi take the columns {other:?} and {name:?} for one; rename one to keep both."
                ));
            }
        }
        let drawn: Vec<String> =
            among(&APPEARANCE_IN_GEPHI).iter().map(|it| format!("{it:?}")).collect();
        if !drawn.is_empty() {
            self.notes.push(format!(
                "From GraphML, Gephi takes {} for how nodes are drawn. From GEXF it keeps them as data.",
                drawn.join(" and ")
            ));
        }
    }

    fn spell_out_ids(&mut self, graph: &Graph) {
        let mut taken = HashSet::new();
        for node in (0..graph.node_count()).filter(|&it| graph.id(it).contains(is_forbidden)) {
            let mut id = spelt_out(graph.id(node)).into_owned();
            while graph.index_of(&id).is_some() || !taken.insert(id.clone()) {
                id.push('_');
            }
            self.ids.insert(node, id);
        }
    }
}

/// Whether this is the column that the ids or the labels came from, which are written anyway.
fn only_repeats(column: &NodeColumn, graph: &Graph) -> bool {
    let written = match column.name() {
        "id" => Graph::id,
        "label" => Graph::label,
        _ => return false,
    };
    let repeats =
        |node: usize| column.get(node).is_none_or(|it| it == Cell::Text(written(graph, node)));
    (0..graph.node_count()).all(repeats)
}

fn has_forbidden_text(graph: &Graph) -> bool {
    let nodes = || 0..graph.node_count();
    let values = graph.columns().iter().flat_map(|it| nodes().filter_map(|node| it.get(node)));
    let values =
        values.filter_map(|cell| if let Cell::Text(text) = cell { Some(text) } else { None });
    let names = nodes().flat_map(|node| [graph.id(node), graph.label(node)]);
    let mut texts = names.chain(graph.columns().iter().map(NodeColumn::name)).chain(values);
    texts.any(|text| text.contains(is_forbidden))
}
