//! Finds the nodes and the edges in a JSON document, wherever its writer puts them.

use std::borrow::Cow;

use super::edge::{Entry, direction};
use super::sheet;
use super::value::{Fields, Value};
use crate::input::collector::{Collector, Direction};
use crate::input::error::{Cause, Result};
use crate::input::memory::try_push;
use crate::input::number::whole;
use crate::input::table::Sheet;
use crate::input::vocabulary;
use crate::input::wording::listed;
use crate::message::{Message, Remedy};

/// The keys of a list of nodes.
const NODES: &[&str] = &["nodes", "vertices"];
/// The keys of a list of edges.
const EDGES: &[&str] = &["links", "edges", "arcs"];
/// What Neo4j and Plotly call them. Beside one of the usual lists, these are something else.
const RARE_EDGES: &[&str] = &["relationships", "link"];
/// The keys of the objects that a graph may be wrapped in.
const WRAPPERS: &[&str] = &["elements", "graph", "network", "data", "adjacency"];
/// How many such objects are opened, one inside another.
const MOST_WRAPPERS: usize = 4;

/// What a document turns out to hold.
pub(super) enum Holding<'a> {
    Lists(GraphLists<'a>),
    Sheet(Sheet),
    /// Several graphs, of which none was chosen.
    Nothing,
}

pub(super) struct GraphLists<'a> {
    pub(super) name: &'static str,
    /// Each with its key, where the nodes are an object and not an array.
    pub(super) nodes: Vec<(Option<Cow<'a, str>>, Value<'a>)>,
    /// Each list of edges, with its key.
    pub(super) edges: Vec<(Cow<'a, str>, Vec<Entry<'a>>)>,
    pub(super) direction: Direction,
    /// networkx's graphs have one direction, so an edge's `type` or `directed` is a mere attribute.
    pub(super) is_networkx: bool,
    /// Whether the nodes' values are their targets, and not their attributes.
    pub(super) is_by_node: bool,
}

pub(super) fn find<'a>(roots: Vec<Value<'a>>, graph: &mut Collector) -> Result<Holding<'a>> {
    let mut lists = GraphLists {
        name: "node-link JSON",
        nodes: Vec::new(),
        edges: Vec::new(),
        direction: Direction::Directed,
        is_networkx: false,
        is_by_node: false,
    };
    let [mut value] = roots[..] else { return lists.with_elements(roots) };
    for _ in 0..=MOST_WRAPPERS {
        if value.is_array() {
            let sheet = sheet::of_rows(value, graph.options)?;
            return sheet
                .map_or_else(|| lists.with_elements(value.items()), |it| Ok(Holding::Sheet(it)));
        }
        let fields = value.fields();
        let options = fields.get(&["options"]).and_then(|options| direction(&options.fields()));
        lists.direction = direction(&fields).or(options).unwrap_or(lists.direction);
        lists.is_networkx |= fields.get(&["multigraph"]).is_some();
        if fields.get(&["elements"]).is_some() {
            lists.name = "Cytoscape JSON";
        }
        if fields.get(&["hyperedges"]).is_some_and(|list| members(list).next().is_some()) {
            return Err(
                Cause::unsupported("a hypergraph", "replace each hyperedge by edges").into()
            );
        }
        let edges = edge_lists(&fields);
        // Plotly writes its links by columns, and pandas its rows under `data`.
        let table = match edges[..] {
            [] => sheet::of_object(value, graph.options)?,
            [(_, list)] if list.is_object() => sheet::of_object(list, graph.options)?,
            _ => None,
        };
        if let Some(sheet) = table {
            if lists.direction == Direction::Undirected && !graph.options.undirected {
                let facts =
                    "The document says that it is undirected, but its table is read as it stands.";
                graph.warn(
                    Message::new(facts)
                        .remedy(Remedy::give("undirected").when("it has each link once")),
                );
            }
            return Ok(Holding::Sheet(sheet));
        }
        if lists.take_lists(&fields, edges)? {
            return Ok(Holding::Lists(lists));
        }
        let wrapped = fields
            .get(WRAPPERS)
            .filter(|&inner| !refers_to_itself(&fields) || holds_graph(inner))
            .or_else(|| only_records(&fields));
        value = match (fields.get(&["graphs"]), wrapped) {
            (Some(graphs), _) => match chosen(graphs, graph) {
                Some(chosen) => chosen,
                None => return Ok(Holding::Nothing),
            },
            (None, Some(inner)) => inner,
            // pandas can write an object of records, by their row numbers.
            (None, None) if are_records(&fields) => {
                return lists.with_elements(fields.0.iter().map(|field| field.1));
            }
            (None, None) if is_by_node(&fields) => return lists.with_targets(fields),
            (None, None) if is_one_edge(&fields) => return lists.with_elements([value]),
            (None, None) => break,
        };
    }
    let what =
        format!("JSON with the keys {}", listed(value.fields().0.iter().map(|(key, _)| key)));
    Err(Cause::unsupported(&what, "a graph needs \"links\", \"edges\" or \"elements\"").into())
}

/// The lists of edges in an object, by their keys. A node that happens to be called `links`, with a
/// list of its targets, is no such list.
fn edge_lists<'a>(fields: &Fields<'a>) -> Vec<(Cow<'a, str>, Value<'a>)> {
    let named =
        |key: &'static &str| fields.0.iter().filter(|field| field.0.eq_ignore_ascii_case(key));
    let is_list = |list: Value| {
        let has_edges =
            members(list).next().is_none_or(|(_, first)| first.is_array() || first.is_object());
        (list.is_array() || list.is_object()) && has_edges
    };
    let lists = |keys: &'static [&str]| -> Vec<_> {
        keys.iter().flat_map(named).filter(|field| is_list(field.1)).cloned().collect()
    };
    Some(lists(EDGES)).filter(|usual| !usual.is_empty()).unwrap_or_else(|| lists(RARE_EDGES))
}

/// Whether the value of a key such as `graph` is surely one, and not the targets of a node of that name.
fn holds_graph(inner: Value) -> bool {
    let has_data =
        |first: Value| first.fields().get(&["data"]).is_some() || is_one_edge(&first.fields());
    !edge_lists(&inner.fields()).is_empty() || inner.items().next().is_some_and(has_data)
}

impl<'a> GraphLists<'a> {
    /// Takes the lists of nodes and of edges, if this object has them.
    fn take_lists(
        &mut self,
        fields: &Fields<'a>,
        edges: Vec<(Cow<'a, str>, Value<'a>)>,
    ) -> Result<bool> {
        let adjacency = fields.get(&["adjacency"]).filter(|lists| lists.is_array());
        if edges.is_empty() && adjacency.is_none() {
            return Ok(false);
        }
        fields
            .get(NODES)
            .into_iter()
            .flat_map(members)
            .try_for_each(|it| try_push(&mut self.nodes, it))?;
        for (key, list) in edges {
            let mut entries = Vec::new();
            members(list).try_for_each(|(_, edge)| try_push(&mut entries, Entry::alone(edge)))?;
            self.edges.extend((!entries.is_empty()).then_some((key, entries)));
        }
        if let Some(adjacency) = adjacency.filter(|_| self.edges.is_empty()) {
            let mut entries = Vec::new();
            for (place, list) in adjacency.items().enumerate() {
                if place >= self.nodes.len() {
                    let missing = Cause::Missing { element: "the adjacency list", part: "node" };
                    return Err(missing.at(list.offset()));
                }
                list.items()
                    .try_for_each(|edge| try_push(&mut entries, Entry::under(place, None, edge)))?;
            }
            self.edges.push(("adjacency".into(), entries));
        }
        Ok(true)
    }

    /// Sorts one list of nodes and edges, as Cytoscape and Neo4j have, or takes a list of edges alone.
    fn with_elements(
        mut self,
        elements: impl IntoIterator<Item = Value<'a>>,
    ) -> Result<Holding<'a>> {
        self.name = "a JSON list of edges";
        let mut entries = Vec::new();
        for element in elements {
            let fields = element.fields();
            if entries.is_empty() && self.nodes.is_empty() {
                refuse_foreign(&fields)?;
            }
            let has_an_end = |fields: &Fields| {
                fields
                    .0
                    .iter()
                    .any(|(key, _)| vocabulary::is_source(key) || vocabulary::is_target(key))
            };
            let is_node = match fields.get(&["group", "type"]).map(Value::text).as_deref() {
                Some("nodes") => true,
                Some("edges") => false,
                Some("node") if !has_an_end(&fields) => true,
                _ => fields.get(&["data"]).filter(|data| data.is_object()).is_some_and(|data| {
                    let data = data.fields();
                    // A node may have an attribute `source`, but only an edge has a `target` too.
                    let count = |is_end: fn(&str) -> bool| {
                        data.0.iter().chain(&fields.0).any(|it| is_end(&it.0))
                    };
                    !(count(vocabulary::is_source) && count(vocabulary::is_target))
                        && (data.get(&["id"]).is_some() || !has_an_end(&data))
                }),
            };
            if is_node {
                try_push(&mut self.nodes, (None, element))?;
            } else {
                try_push(&mut entries, Entry::alone(element))?;
            }
        }
        self.edges.push(("".into(), entries));
        Ok(Holding::Lists(self))
    }

    /// Takes an object from each node to its targets: a list of them, or an object with their weights.
    fn with_targets(mut self, fields: Fields<'a>) -> Result<Holding<'a>> {
        (self.name, self.is_by_node) = ("a JSON object from each node to its targets", true);
        // Beside weights, a null is a gap in a matrix. Without any, it only fills a place.
        let values = || fields.0.iter().flat_map(|field| field.1.entries());
        let has_weights = values().any(|(_, value)| !value.is_empty());
        let mut entries = Vec::new();
        for (place, (key, targets)) in fields.0.into_iter().enumerate() {
            try_push(&mut self.nodes, (Some(key), targets))?;
            targets
                .items()
                .try_for_each(|item| try_push(&mut entries, Entry::under(place, None, item)))?;
            for (target, details) in targets.pairs().filter(|it| !(has_weights && it.1.is_empty()))
            {
                // A multigraph numbers the edges between two nodes.
                let is_parallel =
                    |(key, edge): (Cow<str>, Value)| whole(&key).is_some() && edge.is_object();
                if details.entries().next().is_some() && details.entries().all(is_parallel) {
                    details.entries().try_for_each(|(_, it)| {
                        try_push(&mut entries, Entry::under(place, Some(target), it))
                    })?;
                } else {
                    try_push(&mut entries, Entry::under(place, Some(target), details))?;
                }
            }
        }
        self.edges.push(("".into(), entries));
        Ok(Holding::Lists(self))
    }
}

/// The only array in an object, whatever its key, if it holds edges.
fn only_records<'a>(fields: &Fields<'a>) -> Option<Value<'a>> {
    let mut arrays = fields.0.iter().map(|field| field.1).filter(|value| value.is_array());
    let only = arrays.next().filter(|_| arrays.next().is_none())?;
    is_one_edge(&only.items().next()?.fields()).then_some(only)
}

/// Whether the values of an object are edges, whose ends are not among its keys as a node's targets are.
fn are_records(fields: &Fields) -> bool {
    let first = fields.0.first().map(|field| field.1.fields());
    first.is_some_and(|first| {
        is_one_edge(&first) && !first.0.iter().any(|it| fields.get(&[&it.0]).is_some())
    })
}

/// Whether an object is the only line of a list of edges.
fn is_one_edge(fields: &Fields) -> bool {
    let names: Vec<&str> = fields.0.iter().map(|field| &*field.0).collect();
    vocabulary::ends(&names).or_else(|| vocabulary::loose_ends(&names, |_, _| true)).is_some()
}

/// Whether an object leads from nodes to their targets.
fn is_by_node(fields: &Fields) -> bool {
    let values = || fields.0.iter().map(|field| field.1);
    let are_names =
        |list: Value| list.is_array() && !list.items().any(|it| it.is_object() || it.is_array());
    let has_targets = values().any(|list| members(list).next().is_some());
    has_targets && fields.get(NODES).is_none() && values().all(are_names)
        || refers_to_itself(fields)
}

/// Whether some value of an object names one of its keys as a target.
fn refers_to_itself(fields: &Fields) -> bool {
    let keys: foldhash::HashSet<&str> = fields.0.iter().map(|field| &*field.0).collect();
    let names_key = |(key, item): (Option<Cow<str>>, Value)| match key {
        Some(key) => {
            keys.contains(&*key) && !WRAPPERS.contains(&&*key) && !matches!(&*key, "name" | "id")
        }
        None => keys.contains(&*Entry::target_in(item).text()),
    };
    let are_all_lists =
        fields.0.iter().all(|(_, it)| it.is_array() || it.is_object() || it.is_empty());
    are_all_lists && fields.0.iter().any(|field| members(field.1).take(1000).any(names_key))
}

fn refuse_foreign(first: &Fields) -> Result {
    if first.get(&["CXVersion", "numberVerification"]).is_some() {
        return Err(Cause::unsupported(
            "a Cytoscape Exchange file (CX)",
            "export GraphML or Cytoscape JSON",
        )
        .into());
    }
    if first.get(&["outE", "inE"]).is_some() {
        return Err(
            Cause::unsupported("TinkerPop's GraphSON", "write GraphML with the io() step").into()
        );
    }
    Ok(())
}

fn chosen<'a>(graphs: Value<'a>, graph: &mut Collector) -> Option<Value<'a>> {
    let mut chosen = None;
    for candidate in graphs.items() {
        if graph.begin_graph(
            &candidate.fields().get(&["id", "label"]).map(Value::text).unwrap_or_default(),
        ) {
            chosen = Some(candidate);
        }
    }
    chosen
}

/// The items of an array, or the values of an object with their keys.
fn members(list: Value<'_>) -> impl Iterator<Item = (Option<Cow<'_, str>>, Value<'_>)> {
    list.items()
        .map(|item| (None, item))
        .chain(list.entries().map(|(key, value)| (Some(key), value)))
}
