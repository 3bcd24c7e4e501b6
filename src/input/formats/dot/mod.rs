//! Graphviz's DOT: edge chains, subgraphs as ends, scoped defaults, ports and `strict`.

mod lexer;

use std::borrow::Cow;

use foldhash::HashMap;

use crate::input::collector::{Collector, Direction};
use crate::input::error::{Cause, Result};
use crate::input::limits;
use crate::input::text::is_any_of;
use crate::message::{Message, Remedy};
use crate::options::ReadOptions;
use lexer::{Lexer, Token};

/// The bytes that an edge with a key takes in its map, while that grows.
const KEYED_BYTES: usize = 100;

/// Whether `text` starts with `[strict] (graph | digraph) [name] {`.
pub(in crate::input) fn recognises(text: &str) -> bool {
    Lexer::new(text).and_then(|mut lexer| heading(&mut lexer)).is_ok()
}

pub(super) fn read(text: &str, graph: &mut Collector) -> Result {
    let mut lexer = Lexer::new(text)?;
    loop {
        let (name, strict) = heading(&mut lexer)?;
        if graph.begin_graph(&name) {
            Reader::new(&mut lexer, graph, strict, text.len()).read()?;
        } else {
            skip_body(&mut lexer)?;
        }
        lexer.take(';')?;
        if lexer.token == Token::End {
            return Ok(());
        }
    }
}

/// Reads up to the opening brace, and returns the graph's name and whether it is strict.
fn heading<'a>(lexer: &mut Lexer<'a>) -> Result<(Cow<'a, str>, bool)> {
    let strict = lexer.take_keyword("strict")?;
    if !lexer.take_keyword("digraph")? && !lexer.take_keyword("graph")? {
        return Err(lexer.unexpected("graph or digraph"));
    }
    let name = lexer.take_id()?.unwrap_or_default();
    if lexer.take('{')? { Ok((name, strict)) } else { Err(lexer.unexpected("{")) }
}

fn skip_body(lexer: &mut Lexer) -> Result {
    let mut depth = 1_usize;
    while depth > 0 {
        match lexer.advance()? {
            Token::Mark('{') => depth += 1,
            Token::Mark('}') => depth -= 1,
            Token::End => return Err(lexer.unexpected("}")),
            _ => {}
        }
    }
    Ok(())
}

type Attribute<'a> = (Cow<'a, str>, Cow<'a, str>);

/// What a graph or subgraph has gathered. One with a name can be opened again.
#[derive(Default)]
struct Scope<'a> {
    nodes: Vec<u32>,
    /// What the `edge [...]` statements in it have set.
    defaults: EdgeAttributes,
    /// Its own subgraphs. One of the same name elsewhere is another.
    subgraphs: HashMap<Cow<'a, str>, Scope<'a>>,
}

/// Where Graphviz draws an edge's arrowheads, by its attribute `dir`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Arrowheads {
    Forward,
    Back,
    /// At both ends or at neither.
    Symmetric,
}

/// The attributes of an edge that matter here, where they are given.
#[derive(Clone, Copy, Default)]
struct EdgeAttributes {
    weight: Option<f64>,
    arrowheads: Option<Arrowheads>,
}

impl EdgeAttributes {
    fn or(self, defaults: Self) -> Self {
        Self {
            weight: self.weight.or(defaults.weight),
            arrowheads: self.arrowheads.or(defaults.arrowheads),
        }
    }
}

/// What an edge statement says of its edges.
#[derive(Clone, Copy)]
struct Details<'s> {
    given: Option<f64>,
    usual: Option<f64>,
    /// Edges between the same nodes with the same `key` are one.
    key: Option<&'s str>,
}

struct Reader<'r, 'a, 'g> {
    lexer: &'r mut Lexer<'a>,
    graph: &'r mut Collector<'g>,
    is_strict: bool,
    /// The edges that have a key. In a strict graph all have the same one. They are kept until the
    /// end, because a repeat replaces the weight and adds no edge.
    keyed: HashMap<(u32, u32, Direction, usize), f64>,
    keys: HashMap<String, usize>,
    /// What the `node [...]` statements in force give to each new node.
    node_defaults: Vec<Attribute<'a>>,
    depth: usize,
    /// How many more arcs and members of subgraphs may be made.
    budget: usize,
    /// The ways in which directed edges are drawn, each once.
    drawn: Vec<Arrowheads>,
    has_invisible_edges: bool,
}

impl<'r, 'a, 'g> Reader<'r, 'a, 'g> {
    fn new(
        lexer: &'r mut Lexer<'a>,
        graph: &'r mut Collector<'g>,
        strict: bool,
        bytes: usize,
    ) -> Self {
        let budget = bytes + limits::IMPLIED_ARCS;
        Self {
            lexer,
            graph,
            is_strict: strict,
            keyed: HashMap::default(),
            keys: HashMap::default(),
            node_defaults: Vec::new(),
            depth: 0,
            budget,
            drawn: Vec::new(),
            has_invisible_edges: false,
        }
    }

    fn read(mut self) -> Result {
        self.body(&mut Scope::default(), EdgeAttributes::default())?;
        for ((source, target, direction, _), weight) in self.keyed {
            self.graph.link(source, target, weight, direction);
        }
        if let Some(remedy) = remedy_for_arrowheads(&self.drawn, self.graph.options) {
            let facts =
                "The attribute \"dir\" only changes how an edge is drawn, and was not applied.";
            self.graph.warn(Message::new(facts).remedy(remedy));
        }
        if self.has_invisible_edges {
            self.graph.note("Invisible edges are read like the others.");
        }
        Ok(())
    }

    /// Reads statements up to the closing brace. `outer` has the defaults around them.
    fn body(&mut self, scope: &mut Scope<'a>, outer: EdgeAttributes) -> Result {
        while !self.lexer.take('}')? {
            self.graph.at(self.lexer.offset)?;
            if self.lexer.take_keyword("edge")? {
                let attributes = self.attributes()?;
                scope.defaults = self.edge_attributes(&attributes)?.or(scope.defaults);
            } else if self.lexer.take_keyword("node")? {
                let attributes = self.attributes()?;
                self.node_defaults.extend(attributes.into_iter().filter(|it| it.0 != "label"));
            } else if self.lexer.take_keyword("graph")? {
                self.attributes()?;
            } else if !self.lexer.take(';')? && !self.lexer.take(',')? {
                self.statement(scope, scope.defaults.or(outer))?;
            }
        }
        Ok(())
    }

    /// Reads `name = value`, some nodes, a subgraph, or a chain of edges between those.
    fn statement(&mut self, scope: &mut Scope<'a>, usual: EdgeAttributes) -> Result {
        let first = if self.at_subgraph() { None } else { Some(self.lexer.id("a statement")?) };
        if first.is_some() && self.lexer.take('=')? {
            return self.lexer.id("a value").map(drop);
        }
        let (mut ends, mut directions) = (vec![self.end(first.clone(), scope, usual)?], Vec::new());
        while matches!(self.lexer.token, Token::Arrow | Token::Line) {
            let arrow = self.lexer.advance()? == Token::Arrow;
            directions.push(if arrow { Direction::Directed } else { Direction::Undirected });
            let id = if self.at_subgraph() { None } else { Some(self.lexer.id("a node")?) };
            ends.push(self.end(id, scope, usual)?);
        }
        let attributes = self.attributes()?;
        if self.depth > 0 {
            scope.nodes.extend(ends.iter().flatten());
        }
        if directions.is_empty() {
            if let Some(id) = first {
                self.describe(&ends[0], &id, &attributes);
            }
            return Ok(());
        }
        let own = self.edge_attributes(&attributes)?;
        let arrowheads = own.or(usual).arrowheads.unwrap_or(Arrowheads::Forward);
        if directions.contains(&Direction::Directed) && !self.drawn.contains(&arrowheads) {
            self.drawn.push(arrowheads);
        }
        let (given, usual) = (own.weight, usual.weight);
        self.graph.attributes.count_edge(given.or(usual).is_some());
        let key = attributes
            .iter()
            .rfind(|it| it.0 == "key")
            .map(|it| &*it.1)
            .filter(|it| !it.is_empty());
        ends.windows(2).zip(directions).try_for_each(|(pair, direction)| {
            self.join(&pair[0], &pair[1], direction, Details { given, usual, key })
        })
    }

    fn join(
        &mut self,
        sources: &[u32],
        targets: &[u32],
        direction: Direction,
        Details { given, usual, key }: Details,
    ) -> Result {
        self.spend(sources.len().saturating_mul(targets.len()))?;
        let weight = given.or(usual).unwrap_or(1.0);
        let next_key = self.keys.len();
        let key = if self.is_strict {
            Some(0)
        } else {
            key.map(|key| *self.keys.entry(key.into()).or_insert(next_key))
        };
        for (source, target) in
            sources.iter().flat_map(|&source| targets.iter().map(move |&target| (source, target)))
        {
            let Some(key) = key else {
                self.graph.link(source, target, weight, direction);
                continue;
            };
            let (source, target) = match direction {
                Direction::Directed => (source, target),
                Direction::Undirected => (source.min(target), source.max(target)),
            };
            self.graph.hold(KEYED_BYTES)?;
            let kept = self.keyed.entry((source, target, direction, key)).or_insert(weight);
            *kept = given.unwrap_or(*kept);
        }
        Ok(())
    }

    fn node(&mut self, id: &str) -> Result<u32> {
        let next = self.graph.node_count();
        let node = self.graph.node(id)?;
        if node == next {
            let defaults = self.node_defaults.iter().map(|(name, value)| (&**name, &**value, None));
            self.graph.describe_by_default(node, defaults);
        }
        Ok(node)
    }

    /// Gives the attributes of a node statement to its nodes, of which the first is called `id`.
    fn describe(&mut self, nodes: &[u32], id: &str, attributes: &[Attribute]) {
        for &node in nodes {
            let others = attributes.iter().filter(|it| it.0 != "label");
            self.graph.describe_by_default(node, others.map(|(name, it)| (&**name, &**it, None)));
        }
        if let (Some((_, label)), &[node]) = (attributes.iter().rfind(|it| it.0 == "label"), nodes)
        {
            self.graph.label_as_column(node, &shown(label, id));
        }
    }

    fn at_subgraph(&self) -> bool {
        self.lexer.token == Token::Mark('{') || self.lexer.token.is_keyword("subgraph")
    }

    /// The nodes of one end of an edge: a list that starts with `first`, or else a subgraph.
    fn end(
        &mut self,
        first: Option<Cow<str>>,
        outer: &mut Scope<'a>,
        usual: EdgeAttributes,
    ) -> Result<Vec<u32>> {
        let Some(first) = first else { return self.subgraph(outer, usual) };
        let mut nodes = vec![self.node(&first)?];
        loop {
            while self.lexer.take(':')? {
                self.lexer.id("a port")?;
            }
            let next = if self.lexer.take(',')? { self.lexer.take_id()? } else { None };
            let Some(next) = next else { return Ok(nodes) };
            nodes.push(self.node(&next)?);
        }
    }

    fn subgraph(&mut self, outer: &mut Scope<'a>, usual: EdgeAttributes) -> Result<Vec<u32>> {
        let name = if self.lexer.take_keyword("subgraph")? { self.lexer.take_id()? } else { None };
        let mut scope =
            name.as_ref().and_then(|name| outer.subgraphs.remove(name)).unwrap_or_default();
        if self.depth == limits::NESTING {
            return Err(self
                .graph
                .fault(Cause::TooDeep { what: "subgraphs", limit: limits::NESTING }));
        }
        if self.lexer.take('{')? {
            let outer_defaults = self.node_defaults.len();
            self.depth += 1;
            self.body(&mut scope, usual)?;
            self.node_defaults.truncate(outer_defaults);
            self.depth -= 1;
        }
        scope.nodes.sort_unstable();
        scope.nodes.dedup();
        self.spend(scope.nodes.len())?;
        let nodes = scope.nodes.clone();
        outer.subgraphs.extend(name.map(|name| (name, scope)));
        Ok(nodes)
    }

    /// Reads any number of `[name = value, ...]` lists.
    fn attributes(&mut self) -> Result<Vec<Attribute<'a>>> {
        let mut attributes = Vec::new();
        while self.lexer.take('[')? {
            while !self.lexer.take(']')? {
                let name = self.lexer.id("an attribute")?;
                if self.lexer.take('=')? {
                    let is_html = matches!(self.lexer.token, Token::Html(_));
                    let value = self.lexer.id("a value")?;
                    attributes
                        .push((name, if is_html { without_tags(&value).into() } else { value }));
                }
                while self.lexer.take(',')? || self.lexer.take(';')? {}
            }
        }
        Ok(attributes)
    }

    fn edge_attributes(&mut self, attributes: &[Attribute]) -> Result<EdgeAttributes> {
        let mut arrowheads = None;
        let mut is_cleared = false;
        for (name, value) in attributes {
            if name == "weight" || self.graph.options.weight.as_deref() == Some(name) {
                is_cleared = value.is_empty() && self.graph.attributes.is_weight(name);
            }
            self.has_invisible_edges |= name == "style" && value.contains("invis");
            if name == "dir" {
                arrowheads = Some(match value {
                    _ if is_any_of(value, &["back"]) => Arrowheads::Back,
                    _ if is_any_of(value, &["both", "none"]) => Arrowheads::Symmetric,
                    _ => Arrowheads::Forward,
                });
            }
            self.graph.attributes.see(name, value);
        }
        // An empty value takes the default away, as Graphviz writes it.
        let weight = self.graph.pending_weight()?;
        Ok(EdgeAttributes { weight: if is_cleared { Some(1.0) } else { weight }, arrowheads })
    }

    fn spend(&mut self, cost: usize) -> Result {
        self.budget =
            self.budget.checked_sub(cost).ok_or_else(|| self.graph.fault(Cause::ImpliedArcs))?;
        self.graph.check_cancelled()
    }
}

/// How to get the arcs as they are drawn, unless they already are.
fn remedy_for_arrowheads(drawn: &[Arrowheads], options: &ReadOptions) -> Option<Remedy> {
    let remedy = match drawn {
        _ if options.undirected => return None,
        [] | [Arrowheads::Forward] => return None,
        [Arrowheads::Back] if options.reverse => return None,
        [Arrowheads::Back] => Remedy::give("reverse"),
        [Arrowheads::Symmetric] => Remedy::give("undirected"),
        _ => Remedy::other(
            "write a -> b [dir=back] as b -> a, and an edge that runs both ways as two",
        ),
    };
    Some(remedy.to("follow the arrows as they are drawn"))
}

/// A label on one line. `\N` stands for the node's id.
fn shown(label: &str, id: &str) -> String {
    label.replacen("\\N", id, 1).replace("\\n", " ").replace("\\l", " ").replace("\\r", " ")
}

/// The words of an HTML label.
fn without_tags(html: &str) -> String {
    let texts = html.split('<').map(|part| part.rsplit('>').next().unwrap_or(part));
    super::entities::unescape(&texts.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" "))
        .into()
}
