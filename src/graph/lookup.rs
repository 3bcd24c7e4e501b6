//! Finds the node that a person means by an id or a label.

use super::left_out::ways_to_every_node;
use super::{Graph, Network, NodeColumn, whole_value};
use crate::message::{Message, Remedy, Warning, WarningKind};

/// A message suggests at most this many names, so that it stays on one line.
const MOST_SUGGESTIONS: usize = 3;
/// Where no name is near enough to suggest, a message lists at most this many.
const MOST_LISTED: usize = 12;

impl Network {
    /// Whether this is the id or the label of some node of the input, analysed or not.
    pub fn contains(&self, name: &str) -> bool {
        self.whole().index_of(name).or_else(|| named(self.whole(), name)).is_some()
    }

    /// As [`contains`](Self::contains), where a node that has been closed counts too.
    pub(crate) fn is_name(&self, name: &str) -> bool {
        self.contains(name) || self.closed().iter().any(|id| id == name)
    }

    /// A warning if one of `names` is the id of one node and the label of another. The id counts.
    pub fn doubt_about(&self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Option<Warning> {
        let graph = &self.original().graph;
        let named = names.into_iter().filter_map(|name| graph.index_of(name.as_ref()));
        // A node that shows its id is the one that the user has seen.
        let hidden = named.filter(|&node| graph.label(node) != graph.id(node));
        let by_id: foldhash::HashMap<&str, usize> =
            hidden.map(|node| (graph.id(node), node)).collect();
        let mut others = 0..if by_id.is_empty() { 0 } else { graph.node_count() };
        let (node, other) =
            others.find_map(|other| Some((*by_id.get(graph.label(other))?, other)))?;
        let (name, label) = (graph.id(node), graph.label(node));
        let holds_labels =
            |column: &&NodeColumn| column.get(other).is_some_and(|it| it.to_string() == name);
        let columns = graph.columns().iter().filter(holds_labels);
        let column =
            columns.min_by_key(|it| it.name() != "label").map_or("label", NodeColumn::name);
        let facts = format!(
            "{name:?} is taken as the id of the node labelled {label:?}, but it is also the label of the node {:?}.",
            graph.id(other)
        );
        let remedy = Remedy::set("id", column).to("make the labels the ids");
        Some(Warning::new(WarningKind::AmbiguousName, Message::new(facts).remedy(remedy)))
    }

    /// The node of the analysed component with this id, or else the only one with this label.
    pub(crate) fn find(&self, name: &str) -> Result<usize, Message> {
        let (graph, whole) = (self.graph(), self.whole());
        if let Some(node) = graph.index_of(name) {
            return Ok(node);
        }
        if self.closed().iter().any(|id| id == name) {
            let remedy = Remedy::drop("close").to("ask about it");
            return Err(Message::new(format!("node {name:?} is closed")).remedy(remedy));
        }
        // An id outside the component is not passed over for a label that happens to match.
        if let Some(node) = whole.index_of(name) {
            return Err(self.outside(name, node));
        }
        match named(whole, name) {
            Some(node) if named(graph, name).is_none() => Err(self.outside(name, node)),
            _ => graph.find(name),
        }
    }

    /// Says that `node` of the whole input, which the user calls `name`, is not analysed.
    fn outside(&self, name: &str, node: usize) -> Message {
        let mut cyclic = self.strong_components().cyclic().iter();
        let place = cyclic.position(|it| it.nodes.binary_search(&(node as u32)).is_ok());
        let its_component = place
            .map(|place| Remedy::set("component", place + 1).which("opens the one that holds it"));
        Message::new(format!("node {name:?} is outside the analysed component"))
            .remedies(its_component)
            .remedies(ways_to_every_node(self.options_as_given()))
    }
}

impl Graph {
    /// The node with this id, or else the only one with this label, or else the only one whose id is
    /// this whole number written as a float.
    pub(crate) fn find(&self, name: &str) -> Result<usize, Message> {
        if let Some(node) = self.index_of(name) {
            return Ok(node);
        }
        let only_number = || {
            let mut nodes = numbered(self, name);
            nodes.next().filter(|_| nodes.next().is_none())
        };
        match labelled(self, name).collect::<Vec<_>>()[..] {
            [] => only_number().ok_or_else(|| no_such_node(self, name)),
            [node] => Ok(node),
            ref nodes => {
                let ids: Vec<String> =
                    nodes.iter().take(MOST_SUGGESTIONS).map(|&it| self.id(it).into()).collect();
                let by_id = format!("name one by its id, such as {}", alternatives(&ids));
                Err(Message::new(format!("{} nodes have the label {name:?}", nodes.len()))
                    .remedy(Remedy::other(by_id)))
            }
        }
    }
}

fn no_such_node(graph: &Graph, name: &str) -> Message {
    let facts = format!("there is no node {name:?}");
    match &similar(graph, name)[..] {
        [] => Message::new(facts).remedy(Remedy::ask("rank").to("list the nodes")),
        similar => Message::new(format!("{facts}; did you mean {}?", alternatives(similar))),
    }
}

/// The first node that `name` stands for as a label or as a number.
fn named(graph: &Graph, name: &str) -> Option<usize> {
    labelled(graph, name).chain(numbered(graph, name)).next()
}

fn labelled(graph: &Graph, label: &str) -> impl Iterator<Item = usize> {
    (0..graph.node_count()).filter(move |&node| graph.label(node) == label)
}

fn numbered(graph: &Graph, name: &str) -> impl Iterator<Item = usize> {
    let spells = move |number| {
        (0..graph.node_count()).filter(move |&it| whole_value(graph.id(it)) == Some(number))
    };
    whole_value(name).into_iter().flat_map(spells)
}

fn similar(graph: &Graph, name: &str) -> Vec<String> {
    let labels = (0..graph.node_count()).filter(|&node| graph.label(node) != graph.id(node));
    let ids = (0..graph.node_count()).map(|node| graph.id(node));
    nearest(ids.chain(labels.map(|node| graph.label(node))), name)
}

/// The `names` nearest to `name`: the same but for case, starting with it, or a few slips away.
pub(super) fn nearest<'a>(names: impl Iterator<Item = &'a str>, name: &str) -> Vec<String> {
    let wanted = name.to_lowercase();
    let slips = (wanted.chars().count() / 3).clamp(1, 4);
    let distance = |known: &str| {
        let known = known.to_lowercase();
        if known != wanted && known.starts_with(&wanted) {
            return Some(1);
        }
        let comparable = known.len().abs_diff(wanted.len()) <= 4 * slips && wanted.len() <= 200;
        comparable
            .then(|| strsim::osa_distance(&known, &wanted))
            .filter(|&distance| distance <= slips)
    };
    let mut near: Vec<(usize, &str)> =
        names.filter_map(|known| Some((distance(known)?, known))).collect();
    near.sort_by_key(|&(distance, _)| distance);
    near.dedup();
    let nearest = near.iter().take_while(|&&(distance, _)| distance == near[0].0);
    nearest.take(MOST_SUGGESTIONS).map(|&(_, known)| known.into()).collect()
}

pub(super) fn alternatives(names: &[String]) -> String {
    names.iter().map(|name| format!("{name:?}")).collect::<Vec<_>>().join(" or ")
}

/// The first few of `names` in quotes, and a count of the rest.
pub(super) fn some_of(names: &[&str]) -> String {
    let listed: Vec<_> = names.iter().take(MOST_LISTED).map(|name| format!("{name:?}")).collect();
    match names.len() - listed.len() {
        0 => listed.join(", "),
        more => format!("{} and {more} more", listed.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::{Builder, Repeats};

    fn towns() -> Network {
        let mut builder = Builder::default();
        for (id, label) in [("1", "Oslo"), ("2", "Graz"), ("3", "Graz"), ("4", "Lima")] {
            let node = builder.node(id);
            builder.label(node, label);
        }
        for (source, target) in [(0, 1), (1, 2), (2, 0), (2, 3)] {
            builder.arc(source, target, 1.0);
        }
        Network::of(builder.build(Repeats::Add))
    }

    #[test]
    fn ids_and_unique_labels_are_found_and_the_rest_explained() {
        let towns = towns();
        assert_eq!((towns.find("3"), towns.find("Oslo")), (Ok(2), Ok(0)));
        let message = |name| towns.find(name).unwrap_err().to_string();
        assert_eq!(message("olso"), r#"there is no node "olso"; did you mean "Oslo"?"#);
        assert!(message("Graz").ends_with(r#"such as "2" or "3""#));
        assert!(message("Lima").contains("outside the analysed component"));
    }
}
