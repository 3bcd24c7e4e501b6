//! One edge of a JSON document: its ends, its weight and its direction.

use super::fields::{IDS, LABELS, naming, with_inner};
use super::value::{Fields, Value};
use crate::input::collector::{Collector, Direction};
use crate::input::error::{Cause, Result};
use crate::input::number::{Times, whole};
use crate::input::vocabulary;
use crate::input::wording::quoted;
use crate::message::{Message, Remedy};
use crate::options::ReadOptions;

/// How many different sets of keys have their ends remembered.
const MOST_REMEMBERED: usize = 32;

/// An edge as the document holds it.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub(super) value: Value<'a>,
    /// The place of the node in whose adjacency list it stands, if it does.
    from: Option<u32>,
    /// The key that names its target, if it has one.
    to: Option<Value<'a>>,
}

impl<'a> Entry<'a> {
    pub(super) fn alone(value: Value<'a>) -> Self {
        Self { value, from: None, to: None }
    }

    pub(super) fn under(from: usize, to: Option<Value<'a>>, value: Value<'a>) -> Self {
        Self { value, from: Some(from as u32), to }
    }

    /// The target in an item of an adjacency list: `b`, `[b, 2]` or `{"id": b}`.
    pub(super) fn target_in(item: Value<'a>) -> Value<'a> {
        let fields = item.fields();
        let named =
            || fields.0.iter().find(|field| vocabulary::is_target(&field.0)).map(|field| field.1);
        fields
            .get(&["id"])
            .or_else(named)
            .or(fields.get(IDS))
            .or(fields.get(LABELS))
            .or(item.items().next())
            .unwrap_or(item)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Edge<'a> {
    pub(super) ends: [End<'a>; 2],
    pub(super) weight: f64,
    pub(super) direction: Direction,
}

#[derive(Clone, Copy)]
pub(super) enum End<'a> {
    /// The node at this place in the list.
    Listed(usize),
    /// An id, a name or a position.
    Named(Value<'a>),
}

impl<'a> End<'a> {
    fn of(value: Value<'a>) -> Self {
        Self::Named(naming(value))
    }

    /// What names it, unless its place does.
    pub(super) fn value(self) -> Option<Value<'a>> {
        match self {
            Self::Listed(_) => None,
            Self::Named(value) => Some(value),
        }
    }

    pub(super) fn position(self) -> Option<usize> {
        match self {
            Self::Listed(place) => Some(place),
            Self::Named(value) if value.is_string() => None,
            Self::Named(value) => usize::try_from(whole(&value.text())?).ok(),
        }
    }
}

/// Which of a record's fields are its ends, and which name them.
#[derive(Clone, Copy)]
struct Places {
    ends: (usize, usize),
    labels: Option<(usize, usize)>,
}

pub(super) struct EdgeReader<'a> {
    usual: Direction,
    is_networkx: bool,
    by_keys: Vec<(Vec<String>, Option<Places>)>,
    /// The keys of the last ends found. `parent` and `child` keep their roles if a record swaps them.
    last_ends: [String; 2],
    has_doubted: bool,
    /// Whether vis.js would draw some link with a head at its source.
    pub(super) points_back: bool,
    /// Watches the third items of `[source, target, number]`.
    pub(super) times: Times,
    pub(super) empty_ends: usize,
    /// Pairs of an id and the name that a record gives to it.
    pub(super) labels: Vec<[Value<'a>; 2]>,
}

impl<'a> EdgeReader<'a> {
    pub(super) fn new(usual: Direction, is_networkx: bool, options: &ReadOptions) -> Self {
        let times = Times::new(!options.unweighted && options.weight.is_none());
        Self {
            usual,
            is_networkx,
            by_keys: Vec::new(),
            last_ends: Default::default(),
            has_doubted: false,
            points_back: false,
            times,
            empty_ends: 0,
            labels: Vec::new(),
        }
    }

    /// `None` if the edge is left out.
    pub(super) fn read(
        &mut self,
        entry: Entry<'a>,
        graph: &mut Collector,
    ) -> Result<Option<Edge<'a>>> {
        let Entry { value, from, to } = entry;
        let items: Vec<_> = value.items().take(5).collect();
        // The ends, and what is left to describe the edge.
        let (ends, details) = match (from.map(|it| End::Listed(it as usize)), to, &items[..]) {
            (Some(from), Some(to), _) => {
                (Some([from, End::Named(to)]), Some(value).filter(|it| it.text() != "true"))
            }
            (Some(from), None, &[to, details]) => (Some([from, End::of(to)]), Some(details)),
            (Some(from), None, []) => (
                Some([from, End::of(Entry::target_in(value))]),
                Some(value).filter(|it| it.is_object()),
            ),
            (None, _, []) => (None, Some(value).filter(|it| it.is_object())),
            (None, _, &[source, target]) => (Some([source, target].map(End::of)), None),
            (None, _, &[source, target, details]) => {
                (Some([source, target].map(End::of)), Some(details))
            }
            // A multigraph's key stands before the attributes.
            (None, _, &[source, target, _, details]) if details.is_object() => {
                (Some([source, target].map(End::of)), Some(details))
            }
            _ => {
                return Err(
                    graph.fault(Cause::unexpected("two ends and perhaps a weight", &value.text()))
                );
            }
        };
        if let Some(number) = details.filter(|it| !it.is_object()) {
            self.see_bare_weight(number, from.is_none(), graph);
        }
        let own = details.map_or(Fields(Vec::new()), Value::fields);
        let (own_count, fields) = (own.0.len(), with_inner(own));
        let (ends, places) = match ends {
            Some(ends) => (ends, None),
            None => {
                let places = self.places(&fields, own_count, graph)?;
                let [source, target] =
                    [places.ends.0, places.ends.1].map(|place| fields.0[place].1);
                ([source, target].map(End::of), Some(places))
            }
        };
        for (place, (name, value)) in fields.0.iter().enumerate() {
            if !places.is_some_and(|it| place == it.ends.0 || place == it.ends.1)
                && !value.is_object()
            {
                graph.attributes.see_as(name, &value.text(), value.is_literal());
            }
        }
        if ends.iter().any(|end| matches!(end, End::Named(value) if value.is_empty())) {
            self.empty_ends += 1;
            // Whatever its weight is, it must not pass to the next edge.
            let _ = graph.pending_weight();
            return Ok(None);
        }
        self.points_back |=
            fields.get(&["arrows"]).is_some_and(|it| it.is_string() && it.text().contains("from"));
        let weight = graph.edge_weight()?;
        let direction =
            (!self.is_networkx).then(|| direction(&fields)).flatten().unwrap_or(self.usual);
        if graph.skips(weight) {
            return Ok(None);
        }
        if let (Some((first, second)), [End::Named(source), End::Named(target)]) =
            (places.and_then(|it| it.labels), ends)
        {
            self.labels.extend([[source, fields.0[first].1], [target, fields.0[second].1]]);
        }
        Ok(Some(Edge { ends, weight, direction }))
    }

    fn see_bare_weight(&mut self, number: Value, is_third: bool, graph: &mut Collector) {
        let (text, insists) = (number.text(), graph.options.weight.as_deref() == Some("3"));
        if is_third {
            self.times.see(&text);
        }
        graph.attributes.see_as(if insists { "3" } else { "weight" }, &text, number.is_literal());
    }

    fn places(
        &mut self,
        fields: &Fields,
        own_count: usize,
        graph: &mut Collector,
    ) -> Result<Places> {
        let names = || fields.0.iter().map(|field| &*field.0);
        let known =
            self.by_keys.iter().find(|(keys, _)| keys.len() == fields.0.len() && names().eq(keys));
        let places = known.map(|known| known.1).unwrap_or_else(|| {
            let all: Vec<&str> = names().collect();
            // The record's own fields come before those of the data inside it.
            let ends =
                self.ends_among(&all[..own_count], graph).or_else(|| self.ends_among(&all, graph));
            let places = ends.map(|ends| Places { ends, labels: vocabulary::labels(&all, ends) });
            if self.by_keys.len() < MOST_REMEMBERED {
                self.by_keys.push((names().map(String::from).collect(), places));
            }
            places
        });
        places.ok_or_else(|| graph.fault(Cause::EndlessLink(names().map(String::from).collect())))
    }

    fn ends_among(&mut self, names: &[&str], graph: &mut Collector) -> Option<(usize, usize)> {
        let given = |wanted: &Option<String>| {
            let wanted = wanted.as_deref()?;
            let exactly = names.iter().position(|&name| name == wanted);
            Some(exactly.or(names.iter().position(|name| name.eq_ignore_ascii_case(wanted))))
        };
        let (source, target) = (given(&graph.options.source), given(&graph.options.target));
        let mut pairs = vocabulary::ends(names)
            .or_else(|| vocabulary::loose_ends(names, |_, _| true))
            .unwrap_or_default();
        // Graphviz's own JSON may write the head first.
        if names.contains(&"_gvid") {
            pairs
                .iter_mut()
                .filter(|pair| names[pair.0] == "head")
                .for_each(|it| *it = (it.1, it.0));
        }
        pairs.sort_by_key(|pair| names[pair.0] != "source");
        if let ([first, other, ..], None, false) =
            (&pairs[..], source.or(target), self.is_networkx || self.has_doubted)
        {
            let [a, b, c, d] =
                [first.0, first.1, other.0, other.1].map(|place| quoted(names[place]));
            let facts = format!("{a} and {b} are read as the ends, though {c} and {d} could be.");
            let remedy = Remedy::give("source").and(Remedy::give("target")).to("choose");
            graph.warn(Message::new(facts).remedy(remedy));
            self.has_doubted = true;
        }
        let named = |is_end: fn(&str) -> bool| names.iter().position(|name| is_end(name));
        let source = source
            .unwrap_or(pairs.first().map(|pair| pair.0).or_else(|| named(vocabulary::is_source)));
        let target = target
            .unwrap_or(pairs.first().map(|pair| pair.1).or_else(|| named(vocabulary::is_target)));
        let (source, target) = source.zip(target).filter(|(source, target)| source != target)?;
        let is_swapped = self.last_ends == [names[target], names[source]];
        let ends = if is_swapped { (target, source) } else { (source, target) };
        self.last_ends = [names[ends.0].into(), names[ends.1].into()];
        Some(ends)
    }
}

/// What a graph or an edge says of its direction.
pub(super) fn direction(fields: &Fields) -> Option<Direction> {
    let undirected = fields.get(&["undirected"]).filter(|flag| flag.text() == "true");
    (fields.get(&["directed"]).and_then(|flag| Direction::flagged(&flag.text())))
        .or(undirected.map(|_| Direction::Undirected))
        // As a `type` here, "mutual" is a kind of tie.
        .or_else(|| {
            Direction::named(
                &fields
                    .get(&["type"])
                    .map(Value::text)
                    .filter(|it| !it.eq_ignore_ascii_case("mutual"))?,
            )
        })
}
