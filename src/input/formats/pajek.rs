//! Pajek networks (`.net`) and projects (`.paj`): sections that each start with a `*` line.

use std::borrow::Cow;

use foldhash::HashMap;

use crate::graph::{ColumnType, YAxis};
use crate::input::collector::{Collector, Direction};
use crate::input::error::{Cause, Result};
use crate::input::number::{Notation, is_number, whole};
use crate::input::text::{self, is_any_of, split_quoted};
use crate::input::wording::counted;
use crate::message::{Message, Remedy};

/// A project's other objects, each with a `*Vertices` line of its own.
const OTHER_OBJECTS: &[&str] = &["partition", "vector", "permutation", "cluster", "hierarchy"];
/// What may follow a vertex's coordinates, to say how it is drawn.
const SHAPES: &[&str] =
    &["ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"];
/// What may follow the ends of an arc in place of a weight, to say how it is drawn.
const DRAWING_PARAMETERS: &[&str] = &[
    "w", "c", "p", "s", "a", "ap", "l", "lp", "lr", "lphi", "lc", "la", "fos", "font", "h1", "h2",
    "a1", "a2", "k1", "k2",
];

pub(in crate::input) fn recognises(text: &str) -> bool {
    let keyword = lines(text).next().and_then(|(_, line)| heading(line));
    keyword.is_some_and(|(word, _)| {
        is_any_of(word, &["network", "vertices", "arcs", "edges"]) || is_any_of(word, OTHER_OBJECTS)
    })
}

pub(super) fn read(text: &str, graph: &mut Collector) -> Result {
    let (mut reader, mut remarks) = (Reader::default(), 0);
    let (mut last_end, mut is_past_blank) = (0, false);
    for (offset, line) in lines(text) {
        is_past_blank |=
            offset > last_end + 1 && text::line_number(&text[last_end..offset], usize::MAX) > 2;
        last_end = line.as_ptr().addr() - text.as_ptr().addr() + line.len();
        match heading(line) {
            // Pajek stops at a blank line, so people put remarks after one.
            None if is_past_blank && reader.is_remark(line) => remarks += 1,
            Some((keyword, rest)) => {
                is_past_blank = false;
                reader.end_section(graph)?;
                graph.at(offset)?;
                reader.begin_section(&keyword.to_lowercase(), rest, graph)?;
            }
            None => {
                graph.at(offset)?;
                reader.row(line, graph)?;
            }
        }
    }
    reader.end_section(graph)?;
    if remarks > 0 {
        graph.note(format!("Skipped {} of text after a blank line.", counted(remarks, "line")));
    }
    match reader.object {
        Object::None => Err(Cause::malformed("Pajek", "it has no *Vertices line").into()),
        _ => Ok(()),
    }
}

fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text::lines(text).filter(|(_, line)| !line.starts_with(['%', '#']) && !line.starts_with("/*"))
}

/// The keyword of a `*` line, and what follows it.
fn heading(line: &str) -> Option<(&str, &str)> {
    let line = line.strip_prefix('*')?.trim_start();
    let (keyword, rest) = line.split_at(line.bytes().take_while(u8::is_ascii_alphabetic).count());
    Some((keyword, rest.trim()))
}

/// The words of a line, where a quoted name is one.
fn words(mut line: &str) -> impl Iterator<Item = Cow<'_, str>> {
    std::iter::from_fn(move || {
        line = line.trim_ascii_start();
        let (word, rest) = (!line.is_empty()).then(|| {
            split_quoted(line).unwrap_or_else(|| {
                let (word, rest) =
                    line.split_at(line.bytes().take_while(|it| !it.is_ascii_whitespace()).count());
                (word.into(), rest)
            })
        })?;
        line = rest;
        Some(word)
    })
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Object {
    #[default]
    None,
    Network {
        chosen: bool,
    },
    Other,
}

#[derive(Clone, Copy, Default)]
enum Section {
    #[default]
    Skipped,
    Vertices,
    Pairs(Direction),
    Lists(Direction),
    /// With the number of entries read.
    Matrix(u64),
    /// A partition or a vector on the network's vertices, with the number of values read.
    Values(u64),
}

#[derive(Default)]
struct Reader<'a> {
    object: Object,
    /// Whether the current object has had its `*Vertices` line.
    counted: bool,
    section: Section,
    size: Option<u64>,
    /// In a two-mode network, how many of the vertices are of the first mode.
    first_mode: Option<u64>,
    /// Some programs count vertices from 0, or write arcs between labels.
    has_vertex_zero: bool,
    by_label: HashMap<Cow<'a, str>, u32>,
    weighted: bool,
    /// Whether the last network is the chosen one, which the objects after it then describe.
    follows_chosen: bool,
    /// The name of the current partition or vector.
    column: Option<String>,
    /// The number of the first relation that a heading names, and whether another has followed it.
    relation: Option<(u64, bool)>,
}

impl<'a> Reader<'a> {
    fn begin_section(&mut self, keyword: &str, rest: &str, graph: &mut Collector) -> Result {
        self.section = Section::Skipped;
        if keyword == "network" || OTHER_OBJECTS.contains(&keyword) {
            let network = (keyword == "network").then(|| graph.begin_graph(rest.trim_matches('"')));
            self.object = network.map_or(Object::Other, |chosen| Object::Network { chosen });
            self.counted = false;
            let name = Some(rest.trim_matches('"')).filter(|name| !name.is_empty());
            let describes = matches!(keyword, "partition" | "vector") && self.follows_chosen;
            self.column = describes.then(|| name.unwrap_or(keyword).into());
            return Ok(());
        }
        if self.object == Object::None || keyword == "vertices" && self.counted {
            self.object = Object::Network { chosen: graph.begin_graph("") };
        }
        self.counted |= keyword == "vertices";
        if let Object::Network { chosen } = self.object {
            self.follows_chosen = chosen;
        } else if self.column.is_some() && self.size.is_some() && whole(rest) == self.size {
            self.section = Section::Values(0);
        }
        if self.object != (Object::Network { chosen: true }) {
            return Ok(());
        }
        self.note_relation(rest, graph);
        self.section = match keyword {
            "vertices" => {
                let mut counts = rest.split_ascii_whitespace().map(whole);
                (self.size, self.first_mode) = (counts.next().flatten(), counts.next().flatten());
                self.first_mode =
                    self.first_mode.filter(|&first| first > 0 && Some(first) < self.size);
                graph.declare_nodes(self.size.unwrap_or(0), 1);
                Section::Vertices
            }
            "arcs" => Section::Pairs(Direction::Directed),
            "edges" => Section::Pairs(Direction::Undirected),
            "arcslist" => Section::Lists(Direction::Directed),
            "edgeslist" => Section::Lists(Direction::Undirected),
            "matrix" => Section::Matrix(0),
            "description" | "end" => Section::Skipped,
            _ => return Err(graph.fault(Cause::unexpected("a section such as *Arcs", keyword))),
        };
        Ok(())
    }

    /// Takes in the end of a heading such as `*Arcs :2 "dislikes"`.
    fn note_relation(&mut self, rest: &str, graph: &mut Collector) {
        let number =
            rest.strip_prefix(':').and_then(|it| whole(it.split_ascii_whitespace().next()?));
        let Some(number) = number else { return };
        let (first, has_warned) = self.relation.get_or_insert((number, false));
        if *first != number && !std::mem::replace(has_warned, true) {
            let facts = "The network has several relations, and their links are added up.";
            graph.warn(
                Message::new(facts)
                    .remedy(Remedy::other("take the others' sections out").to("analyse one")),
            );
        }
    }

    fn end_section(&self, graph: &Collector) -> Result {
        let (rows, columns) = self.matrix_size();
        match (self.section, rows.saturating_mul(columns)) {
            (Section::Matrix(found), declared) if found < declared => {
                Err(graph.fault(Cause::FallsShort {
                    declared,
                    found,
                    what: "entries of its matrix",
                }))
            }
            _ => Ok(()),
        }
    }

    /// Whether a line among the vertices or the links starts with no vertex.
    fn is_remark(&self, line: &str) -> bool {
        let is_data = |word: Cow<str>| {
            word.starts_with(|it: char| it.is_ascii_digit())
                || is_number(&word)
                || self.by_label.contains_key(&*word)
        };
        !matches!(self.section, Section::Skipped) && !words(line).next().is_some_and(is_data)
    }

    fn row(&mut self, line: &'a str, graph: &mut Collector) -> Result {
        match self.section {
            Section::Skipped => Ok(()),
            Section::Vertices => self.vertex(line, graph),
            Section::Values(read) => {
                if let Some(name) = self.column.as_ref().filter(|_| Some(read) < self.size) {
                    let node = graph.numbered_node(read + u64::from(!self.has_vertex_zero));
                    graph.describe(node, name, line, None);
                }
                self.section = Section::Values(read + 1);
                Ok(())
            }
            Section::Pairs(direction) => self.pair(line, direction, graph),
            Section::Lists(direction) => {
                let mut ends = line.split_ascii_whitespace();
                let source = self.node(ends.next().unwrap_or_default(), graph)?;
                ends.try_for_each(|end| {
                    self.node(end, graph).map(|target| graph.link(source, target, 1.0, direction))
                })
            }
            Section::Matrix(read) => {
                let read = line.split_ascii_whitespace().try_fold(read, |read, word| {
                    self.entry(read, word, graph).map(|()| read + 1)
                })?;
                self.section = Section::Matrix(read);
                Ok(())
            }
        }
    }

    fn vertex(&mut self, line: &'a str, graph: &mut Collector) -> Result {
        let mut words = words(line).peekable();
        let id = words.next().unwrap_or_default();
        if whole(&id) == Some(0) {
            self.has_vertex_zero = true;
            graph.declare_nodes(self.size.unwrap_or(0), 0);
        }
        let node = self.node(&id, graph)?;
        graph.list_node(node);
        if let Some(label) = words.next() {
            graph.label_as_column(node, &super::entities::unescape(&label));
            self.by_label.insert(label, node);
        }
        // Then come up to three coordinates, perhaps a shape, and pairs of a name and a value.
        let coordinates = ["x", "y", "z"].map(|axis| {
            let coordinate = words.next_if(|word| is_number(word))?;
            graph.describe(node, axis, &coordinate, Some(ColumnType::Float));
            Some(coordinate)
        });
        if let [Some(x), Some(y), _] = &coordinates {
            graph.place(node, x, y, YAxis::Down);
        }
        if let Some(shape) = words.next_if(|word| is_any_of(word, SHAPES)) {
            graph.describe(node, "shape", &shape, None);
        }
        while let Some((name, value)) = words.next().zip(words.next()) {
            graph.describe(node, &name, &value, None);
        }
        Ok(())
    }

    fn pair(&mut self, line: &str, direction: Direction, graph: &mut Collector) -> Result {
        // `2: 1 3` is an arc of the second relation.
        let mut words = words(line).peekable();
        words.next_if(|word| word.strip_suffix(':').and_then(whole).is_some());
        let (Some(source), Some(target)) = (words.next(), words.next()) else {
            return Err(graph.fault(Cause::TooFewFields { found: 1, expected: 2 }));
        };
        // Between quotes, a number is a label if a vertex has it.
        let labelled =
            |word: &str| self.by_label.get(word).copied().filter(|_| line.starts_with('"'));
        let mut node = |word: &str| labelled(word).map_or_else(|| self.node(word, graph), Ok);
        let (source, target) = (node(&source)?, node(&target)?);
        let weight = words
            .next()
            .filter(|word| !word.starts_with(['[', '%']) && !is_any_of(word, DRAWING_PARAMETERS));
        let weight = weight.map_or(Ok(1.0), |word| self.weight(&word, graph))?;
        graph.link(source, target, weight, direction);
        Ok(())
    }

    /// A two-mode network's matrix has the first mode down its side and the second along its top.
    fn matrix_size(&self) -> (u64, u64) {
        let size = self.size.unwrap_or(0);
        self.first_mode.map_or((size, size), |first| (first, size - first))
    }

    fn entry(&mut self, index: u64, word: &str, graph: &mut Collector) -> Result {
        let (rows, columns) = self.matrix_size();
        if index >= rows.saturating_mul(columns) {
            return Err(graph.fault(Cause::unexpected("the end of the matrix", word)));
        }
        let on_diagonal = self.first_mode.is_none() && index / columns == index % columns;
        let weight = self.weight(word, graph).map_err(|fault| fault.in_matrix(on_diagonal))?;
        if weight != 0.0 {
            let first = u64::from(!self.has_vertex_zero);
            let source = graph.numbered_node(first + index / columns);
            let target =
                graph.numbered_node(first + index % columns + self.first_mode.unwrap_or(0));
            graph.link(
                source,
                target,
                weight,
                self.first_mode.map_or(Direction::Directed, |_| Direction::Undirected),
            );
        }
        Ok(())
    }

    fn weight(&mut self, word: &str, graph: &mut Collector) -> Result<f64> {
        if !std::mem::replace(&mut self.weighted, true) {
            graph.weights_from("the values of its links");
        }
        graph.weight(word, Notation::Ungrouped)
    }

    fn node(&self, word: &str, graph: &mut Collector) -> Result<u32> {
        let declared = u64::from(!self.has_vertex_zero)..=self.size.unwrap_or(u64::MAX);
        // A minus sign only asks for a dotted line.
        let number = whole(word.strip_prefix('-').unwrap_or(word));
        match (number.filter(|number| declared.contains(number)), self.size) {
            (Some(number), _) => Ok(graph.numbered_node(number)),
            (None, size) => self.by_label.get(word).copied().ok_or_else(|| {
                graph.fault(match size {
                    Some(count) => {
                        Cause::UndeclaredNode { node: word.into(), count, first: *declared.start() }
                    }
                    None => Cause::unexpected("the number of a vertex", word),
                })
            }),
        }
    }
}
