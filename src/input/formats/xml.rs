//! Walks an XML document for GraphML and GEXF. It loads nothing and expands no declared entity.

use std::borrow::Cow;

use quick_xml::errors::Error;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::entities::{entity, unescape};
use crate::graph::ColumnType;
use crate::input::collector::Collector;
use crate::input::error::{Cause, Fault, Result};
use crate::input::limits;
use crate::input::text::trim;
use crate::input::wording::quoted;

/// The name of the outermost element, if `text` starts like XML.
pub(in crate::input) fn root(text: &str) -> Option<String> {
    Some(XmlCursor::new(text).child().ok()??.name().to_owned())
}

pub(super) struct Element<'a> {
    tag: BytesStart<'a>,
    pub(super) offset: usize,
}

impl Element<'_> {
    /// Without its namespace prefix.
    pub(super) fn name(&self) -> &str {
        let name = self.tag.name().0;
        name.split_once(':').map_or(name, |(_, local)| local)
    }

    /// Every attribute's name, and its value as it is written.
    pub(super) fn raw_attributes(&self) -> impl Iterator<Item = Result<(&str, Cow<'_, str>)>> {
        let mut attributes = self.tag.attributes();
        attributes.with_checks(false);
        attributes.map(|attribute| {
            let attribute =
                attribute.map_err(|error| Cause::malformed("XML", error).at(self.offset))?;
            Ok((attribute.key.0, attribute.value))
        })
    }

    pub(super) fn attribute(&self, name: &str) -> Result<Option<Cow<'_, str>>> {
        for attribute in self.raw_attributes() {
            match attribute? {
                (key, _) if key != name => {}
                (_, value) if !value.contains('&') => return Ok(Some(value)),
                (_, value) => {
                    let references =
                        value.split('&').skip(1).filter_map(|part| Some(part.split_once(';')?.0));
                    if let Some(unknown) =
                        references.into_iter().find(|name| entity(name).is_none())
                    {
                        return Err(unknown_entity(unknown, self.offset));
                    }
                    return Ok(Some(unescape(&value).into_owned().into()));
                }
            }
        }
        Ok(None)
    }
}

fn unknown_entity(name: &str, offset: usize) -> Fault {
    let what = format!("XML that relies on the entity {}", quoted(name));
    Cause::Unsupported {
        what,
        way_out: "declared entities are never expanded, so write its text out",
    }
    .at(offset)
}

/// After [`child`](Self::child) returns an element, the reader is inside it, and must leave by
/// calling `child` until that returns `None`, or by [`skip`](Self::skip) or [`text`](Self::text).
pub(super) struct XmlCursor<'a> {
    reader: Reader<&'a [u8]>,
    depth: usize,
}

impl<'a> XmlCursor<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let mut reader = Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        reader.config_mut().allow_dangling_amp = true;
        Self { reader, depth: 0 }
    }

    /// Enters the outermost element, which must be called `name`.
    pub(super) fn enter_root(&mut self, name: &'static str) -> Result {
        match self.child()? {
            Some(root) if root.name() == name => Ok(()),
            Some(root) => Err(Cause::unexpected(name, root.name()).at(root.offset)),
            None => Err(Cause::malformed("XML", "it has no element").into()),
        }
    }

    /// Checks that no second document follows the outermost element.
    pub(super) fn end(&mut self) -> Result {
        self.child()?.map_or(Ok(()), |more| {
            Err(Cause::unexpected("the end of the file", more.name()).at(more.offset))
        })
    }

    /// Enters the next child of the current element, or leaves that and returns `None`.
    pub(super) fn child(&mut self) -> Result<Option<Element<'a>>> {
        loop {
            let offset = self.offset();
            match self.event()? {
                Event::Start(tag) => return Ok(Some(Element { tag, offset })),
                Event::End(_) | Event::Eof => return Ok(None),
                _ => {}
            }
        }
    }

    pub(super) fn skip(&mut self) -> Result {
        let depth = self.depth;
        while self.depth >= depth {
            self.event()?;
        }
        Ok(())
    }

    /// The trimmed text of the current element. Of its descendants, only the first called `inner` that has
    /// any counts, since yEd keeps a label there, among the details of a drawing.
    pub(super) fn text(&mut self, inner: &str) -> Result<String> {
        self.text_and_elements(inner, |_| ())
    }

    /// As [`text`](Self::text), and shows each descendant to `see`.
    pub(super) fn text_and_elements(
        &mut self,
        inner: &str,
        mut see: impl FnMut(&Element),
    ) -> Result<String> {
        let (depth, mut text) = (self.depth, String::new());
        let (mut reading, mut found) = (depth, false);
        while self.depth >= depth {
            let offset = self.offset();
            let event = self.event()?;
            if let Event::Start(tag) = &event {
                see(&Element { tag: tag.borrow(), offset });
            }
            match event {
                Event::Start(tag) if !found && tag.name().0.ends_with(inner) => {
                    found = !trim(&text).is_empty();
                    if !found {
                        (text, reading) = (String::new(), self.depth);
                    }
                }
                Event::End(_) if self.depth < reading => reading = depth,
                _ if self.depth != reading => {}
                Event::Text(part) => text.push_str(&part.xml_content(XmlVersion::Implicit1_0)),
                Event::CData(part) => text.push_str(&part),
                Event::GeneralRef(name) => {
                    text.push(entity(&name).ok_or_else(|| unknown_entity(&name, offset))?)
                }
                _ => {}
            }
        }
        Ok(trim(&text).into())
    }

    fn offset(&self) -> usize {
        self.reader.buffer_position() as usize
    }

    fn event(&mut self) -> Result<Event<'a>> {
        let offset = self.offset();
        let event = self.reader.read_event().map_err(|error| match error {
            Error::Syntax(_) => Cause::damaged("XML document", error).at(offset),
            _ => Cause::malformed("XML", error).at(offset),
        })?;
        match event {
            Event::Start(_) if self.depth == limits::NESTING => {
                return Err(Cause::TooDeep { what: "elements", limit: limits::NESTING }.at(offset));
            }
            Event::Start(_) => self.depth += 1,
            Event::End(_) => self.depth = self.depth.saturating_sub(1),
            Event::Eof if self.depth > 0 => {
                return Err(Cause::CutOff("XML document").at(offset.saturating_sub(1)));
            }
            _ => {}
        }
        Ok(event)
    }
}

/// An attribute as GraphML's `key` or GEXF's `attribute` declares it.
#[derive(Clone)]
pub(super) struct Declaration {
    pub(super) name: String,
    pub(super) kind: Option<ColumnType>,
    pub(super) default: Option<String>,
}

impl Declaration {
    /// Reads the rest of the declaring element, which names its type `kind`.
    pub(super) fn read(name: &str, kind: Option<&str>, document: &mut XmlCursor) -> Result<Self> {
        let mut default = None;
        while let Some(child) = document.child()? {
            match child.name() {
                "default" => default = Some(document.text("default")?),
                _ => document.skip()?,
            }
        }
        let kind = kind.map(|kind| match kind.to_lowercase().as_str() {
            "int" | "integer" | "long" | "short" | "byte" | "biginteger" => ColumnType::Integer,
            "float" | "double" | "bigdecimal" => ColumnType::Float,
            "boolean" => ColumnType::Boolean,
            _ => ColumnType::Text,
        });
        Ok(Self { name: name.into(), kind, default })
    }

    pub(super) fn as_default(&self) -> Option<(&str, &str, Option<ColumnType>)> {
        Some((&self.name, self.default.as_deref()?, self.kind))
    }
}

/// The names and default values of the edges' attributes that could be the weight.
#[derive(Default)]
pub(super) struct WeightDefaults(Vec<(String, String)>);

impl WeightDefaults {
    pub(super) fn add(&mut self, declared: &Declaration, graph: &mut Collector) {
        /// Each is shown again for every edge, so many would make a small file slow to read.
        const MOST: usize = 16;
        if let Some(default) = &declared.default
            && self.0.len() < MOST
            && graph.attributes.is_weight(&declared.name)
        {
            self.0.push((declared.name.clone(), default.clone()));
        }
    }

    pub(super) fn show(&self, graph: &mut Collector) {
        self.0.iter().for_each(|(name, value)| graph.attributes.see(name, value));
    }
}
