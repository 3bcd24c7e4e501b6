//! JSON: node-link documents, Cytoscape's elements, Neo4j's lines, adjacency objects, tables and matrices.

mod edge;
mod fields;
mod lists;
mod sheet;
mod tuples;
mod value;

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};

pub(in crate::input) use sheet::of_nodes as node_sheet;
pub(in crate::input) use value::recognises;

use crate::graph::{ColumnType, YAxis};
use crate::input::collector::Collector;
use crate::input::error::{Cause, Result};
use crate::input::memory::try_push;
use crate::input::number::is_number;
use crate::input::wording::{counted, quoted};
use crate::input::{ids, table};
use crate::options::{Format, ReadOptions};
use edge::{Edge, EdgeReader, End};
use fields::{IDS, LABELS, flattened};
use lists::{GraphLists, Holding};
use value::{JsonText, Value};

/// The lists of values and the sheets take up to about this many times the size of the text.
const TEXT_COPIES: usize = 3;

pub(super) fn read(text: &str, graph: &mut Collector) -> Result {
    graph.hold(TEXT_COPIES * text.len())?;
    // JSON is so often made from CSV that `1,234` is read as it would be there.
    graph.attributes.like_separator = Some(b',');
    let document = JsonText::new(text);
    let roots = document.roots()?;
    if let (Some(Format::Paths | Format::Adjlist), &[list]) =
        (graph.options.given_format(), &roots[..])
        && list.is_array()
    {
        return table::read_grid(&sheet::of_lists(list)?, graph);
    }
    let sheet = match lists::find(roots, graph)? {
        Holding::Lists(lists) if has_ends_of_several_keys(&lists, graph.options) => {
            let entries = lists.edges.iter().flat_map(|(_, entries)| entries);
            let records: Vec<_> = entries.map(|entry| (None, entry.value)).collect();
            sheet::of_records(&records, records[0].1)?
        }
        Holding::Lists(lists) => return read_lists(lists, graph),
        Holding::Sheet(sheet) => sheet,
        Holding::Nothing => return Ok(()),
    };
    graph.note("The JSON holds rows and columns, and is read as a table is.");
    table::read_grid(&sheet, graph)
}

/// Whether the user has named an end by several keys, as in `state,county`. Only a table joins those.
fn has_ends_of_several_keys(lists: &GraphLists, options: &ReadOptions) -> bool {
    let Some(first) = lists.edges.iter().find_map(|(_, entries)| entries.first()) else {
        return false;
    };
    let is_several =
        |wanted: &String| wanted.contains(',') && flattened(first.value).get(&[wanted]).is_none();
    [&options.source, &options.target].into_iter().flatten().any(is_several)
}

fn read_lists(lists: GraphLists, graph: &mut Collector) -> Result {
    graph.read_as(lists.name);
    let (mut nodes, mut all_edges) = (Vec::new(), Vec::new());
    for (key, value) in lists.nodes {
        graph.check_cancelled()?;
        try_push(
            &mut nodes,
            if lists.is_by_node {
                ListedNode { id: key, label: None, value }
            } else {
                ListedNode::new(key, value)?
            },
        )?;
    }
    let mut reader = EdgeReader::new(lists.direction, lists.is_networkx, graph.options);
    for (key, entries) in lists.edges {
        let mut edges = Vec::new();
        for entry in entries {
            graph.at(entry.value.offset())?;
            reader.read(entry, graph)?.map_or(Ok(()), |edge| try_push(&mut edges, edge))?;
        }
        all_edges.push((key, edges));
    }
    if let Some(what) = reader.times.verdict() {
        return Err(graph.fault(Cause::Times { column: 3, what }));
    }
    if reader.points_back {
        graph.warn_of_unused_direction("arrows");
    }
    if reader.empty_ends > 0 {
        graph.warn(format!("Skipped {} with an empty end.", counted(reader.empty_ends, "link")));
    }

    let known: HashSet<&str> = nodes.iter().filter_map(ListedNode::name).collect();
    let tuples = std::cell::LazyCell::new(|| {
        nodes.iter().filter_map(ListedNode::tuple).collect::<HashSet<_>>()
    });
    let is_listed = |id: &str| known.contains(id) || tuples.contains(id);
    for (_, edges) in &mut all_edges {
        let is_listed = (!nodes.is_empty()).then_some(&is_listed as &dyn Fn(&str) -> bool);
        *edges = tuples::expand(std::mem::take(edges), is_listed, graph)?;
    }
    let naming = |(_, edges): &(_, Vec<Edge>)| Naming::of(&nodes, &known, edges, lists.is_by_node);
    let namings: Vec<Naming> = all_edges.iter().map(naming).collect();
    let by_position = namings.first().is_some_and(|naming| naming.by_position);
    if by_position {
        graph.note("The links name nodes by their place in the list, counting from 0.");
    }
    let mut handles = Vec::with_capacity(nodes.len());
    for (place, node) in nodes.iter().enumerate() {
        graph.at(node.value.offset())?;
        let id = node.id.as_ref().or(node.label.as_ref().filter(|_| !by_position));
        let handle = graph.node(&id.cloned().unwrap_or_else(|| place.to_string().into()))?;
        if !lists.is_by_node {
            graph.list_node(handle);
            node.describe(handle, graph);
        }
        handles.push(handle);
    }
    let needs_aliases = namings.len() > 1 || namings.iter().any(|naming| naming.has_strangers);
    let aliases =
        if needs_aliases { aliases(&nodes, &handles, by_position) } else { HashMap::default() };
    link(&all_edges, &namings, &NodeLookup { handles, known, aliases }, graph)?;

    let (mut labelled, respells) =
        (HashSet::default(), namings.iter().any(|it| it.float_end.is_some()));
    for [id, label] in reader.labels {
        let id = id.text();
        let node = graph.node(&if respells { ids::as_whole(&id) } else { id.clone() })?;
        if labelled.insert(node) {
            graph.label_as_column(node, &label.text());
        }
    }
    Ok(())
}

/// Links the edges of every list. A list that repeats another is skipped, since some programs write
/// the same one under two keys.
fn link(
    lists: &[(Cow<str>, Vec<Edge>)],
    namings: &[Naming],
    nodes: &NodeLookup,
    graph: &mut Collector,
) -> Result {
    let mut earlier = HashSet::default();
    for ((key, edges), naming) in lists.iter().zip(namings) {
        if naming.float_end.is_some() {
            graph.note(ids::FLOAT_END_NOTE);
        }
        let ends = |edge: &Edge, graph: &mut Collector| -> Result<_> {
            graph.check_cancelled()?;
            Ok((nodes.find(edge, 0, naming, graph)?, nodes.find(edge, 1, naming, graph)?))
        };
        if lists.len() > 1 {
            let mut all = edges.iter().map(|edge| ends(edge, graph)).collect::<Result<Vec<_>>>()?;
            all.sort_unstable();
            if !earlier.insert(all) {
                continue;
            } else if earlier.len() == 2 {
                let (first, key) = (quoted(&lists[0].0), quoted(key));
                graph.warn(format!("The document has more than one list of links, {first} and {key}, and they are read together."));
            }
        }
        for edge in edges {
            let (source, target) = ends(edge, graph)?;
            match edge.ends[0] {
                End::Listed(_) => graph.adjacent(source, target, edge.weight, edge.direction),
                End::Named(_) => graph.link(source, target, edge.weight, edge.direction),
            }
        }
    }
    Ok(())
}

struct ListedNode<'a> {
    id: Option<Cow<'a, str>>,
    label: Option<Cow<'a, str>>,
    value: Value<'a>,
}

impl<'a> ListedNode<'a> {
    fn new(key: Option<Cow<'a, str>>, value: Value<'a>) -> Result<Self> {
        // networkx lists a node with its attributes as a pair.
        if key.is_none()
            && let [id, attributes] = value.items().take(3).collect::<Vec<_>>()[..]
            && attributes.is_object()
        {
            return Self::new(Some(id.text()), attributes);
        }
        if let Some(id) = Self::id_in(value).filter(|id| key.is_none() && id.is_object()) {
            return Err(Cause::NestedValue(id.text().into()).at(id.offset()));
        }
        let label =
            flattened(value).get(LABELS).filter(|label| !label.is_object()).map(Value::text);
        Ok(Self { id: key.or_else(|| Self::id_in(value).map(Value::text)), label, value })
    }

    /// networkx's `value`, which keeps a tuple that the id only spells as text.
    fn tuple(&self) -> Option<Cow<'a, str>> {
        flattened(self.value).get(&["value"]).filter(|value| value.is_array()).map(Value::text)
    }

    /// A node's own field comes before one of the data inside it.
    fn id_in(value: Value<'a>) -> Option<Value<'a>> {
        if value.is_object() {
            value.fields().get(IDS).or_else(|| flattened(value).get(IDS))
        } else {
            Some(value)
        }
    }

    fn name(&self) -> Option<&str> {
        self.id.as_deref().or(self.label.as_deref())
    }

    /// Gives the collector its label, and every field but the id.
    fn describe(&self, node: u32, graph: &mut Collector) {
        graph.label(node, self.label.as_deref().unwrap_or_default());
        // This is where Cytoscape has it.
        if let Some(position) = self.value.fields().get(&["position"]).map(Value::fields)
            && let (Some(x), Some(y)) = (position.get(&["x"]), position.get(&["y"]))
        {
            graph.place(node, &x.text(), &y.text(), YAxis::Down);
        }
        let id = Self::id_in(self.value).map(Value::offset);
        for (name, value) in flattened(self.value).0 {
            if !value.is_object() && Some(value.offset()) != id {
                graph.describe(
                    node,
                    &name,
                    &value.text(),
                    (!value.is_literal()).then_some(ColumnType::Text),
                );
            }
        }
    }
}

/// Other names that links use for nodes: their tuples, and the labels of nodes whose ids are their places.
fn aliases<'a>(
    nodes: &[ListedNode<'a>],
    handles: &[u32],
    by_position: bool,
) -> HashMap<Cow<'a, str>, u32> {
    let alias = |node: &ListedNode<'a>| {
        node.tuple().or(node.label.clone().filter(|_| by_position && node.id.is_none()))
    };
    nodes.iter().zip(handles).filter_map(|(node, &handle)| Some((alias(node)?, handle))).collect()
}

/// How one list's links refer to nodes.
struct Naming {
    /// By their place in the list, counting from 0, and not by id or name.
    by_position: bool,
    /// Whether some end is not in the list of nodes.
    has_strangers: bool,
    float_end: Option<usize>,
}

impl Naming {
    fn of(nodes: &[ListedNode], known: &HashSet<&str>, edges: &[Edge], is_by_node: bool) -> Self {
        let ends = || edges.iter().flat_map(|edge| edge.ends);
        let is_stranger = |end| matches!(end, End::Named(value) if !known.contains(&*value.text()));
        let has_strangers = !nodes.is_empty() && ends().any(is_stranger);
        let by_position = !is_by_node
            && !edges.is_empty()
            && (has_strangers || nodes.iter().all(|node| node.id.is_none()))
            && ends().all(|end| end.position().is_some_and(|place| place < nodes.len()));
        let text =
            |end| if let End::Named(value) = end { Value::text(value) } else { "listed".into() };
        let float_end = ids::float_end(edges.iter().map(|edge| edge.ends.map(text)))
            .filter(|_| nodes.is_empty());
        Self { by_position, has_strangers, float_end }
    }
}

struct NodeLookup<'n, 'a> {
    handles: Vec<u32>,
    known: HashSet<&'n str>,
    aliases: HashMap<Cow<'a, str>, u32>,
}

impl NodeLookup<'_, '_> {
    /// The node of an edge's source, which is `end` 0, or of its target.
    fn find(&self, edge: &Edge, end: usize, naming: &Naming, graph: &mut Collector) -> Result<u32> {
        let value =
            match (edge.ends[end], naming.by_position.then(|| edge.ends[end].position()).flatten())
            {
                (End::Listed(place), _) | (End::Named(_), Some(place)) => {
                    return Ok(self.handles[place]);
                }
                (End::Named(value), None) => value,
            };
        graph.at(value.offset())?;
        let id = value.text();
        if let Some(&node) = self.aliases.get(&id) {
            return Ok(node);
        }
        let is_listed_whole = || {
            is_number(&id)
                && !self.known.contains(&*id)
                && self.known.contains(&*ids::as_whole(&id))
        };
        let is_float = naming.float_end == Some(end) || naming.has_strangers && is_listed_whole();
        if is_float { graph.node(&ids::as_whole(&id)) } else { graph.node(&id) }
    }
}
