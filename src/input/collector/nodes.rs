//! Takes a reader's nodes, with their labels and attributes.

use std::ops::RangeInclusive;

use super::links::Collector;
use crate::graph::{ColumnType, YAxis};
use crate::input::error::{Cause, Result};
use crate::input::limits;
use crate::input::node_columns::CELL_BYTES;
use crate::input::number::whole;

/// The bytes that a node takes at the peak of loading, apart from its id.
const NODE_BYTES: usize = 160;
/// How many copies of an id or an attribute there can be at that peak, growing buffers included.
const TEXT_COPIES: usize = 4;

impl Collector<'_> {
    #[inline]
    pub(in crate::input) fn node(&mut self, id: &str) -> Result<u32> {
        if id.len() > limits::NAME_BYTES {
            return Err(self.fault(Cause::LongId));
        }
        let next = self.node_count();
        let node = self.builder.node(id);
        if node == next {
            self.hold(NODE_BYTES + TEXT_COPIES * id.len())?;
        }
        Ok(node)
    }

    /// The node `id`, which the file need not have. If it is new, it is not taken for one that the
    /// file counts or has forgotten to list.
    pub(super) fn added_node(&mut self, id: &str) -> Result<u32> {
        let next = self.node_count();
        let node = self.node(id)?;
        if node == next && self.counted.count > 0 {
            self.counted.count = self.counted.count.saturating_add(1);
        }
        if node == next && self.listed.count > 0 {
            self.list_node(node);
        }
        Ok(node)
    }

    /// The node that `word` numbers, which must be one of the `ids` that a header has counted.
    pub(in crate::input) fn counted_node(
        &mut self,
        word: &str,
        ids: RangeInclusive<u64>,
    ) -> Result<u32> {
        match whole(word).filter(|number| ids.contains(number)) {
            Some(number) => Ok(self.numbered_node(number)),
            None => {
                let (first, count) = (*ids.start(), ids.end() + 1 - ids.start());
                Err(self.fault(Cause::UndeclaredNode { node: word.into(), count, first }))
            }
        }
    }

    /// The node that `element` names as its `part`, which it must.
    pub(in crate::input) fn required_node(
        &mut self,
        id: Option<&str>,
        element: &'static str,
        part: &'static str,
    ) -> Result<u32> {
        match id {
            Some(id) if !id.is_empty() => self.node(id),
            _ => Err(self.fault(Cause::Missing { element, part })),
        }
    }

    /// Records that the file lists `node` apart from its links, and says whether it is for the first time.
    pub(in crate::input) fn list_node(&mut self, node: u32) -> bool {
        let listed = &mut self.listed;
        listed.by_handle.resize(listed.by_handle.len().max(node as usize + 1), false);
        let is_repeat = std::mem::replace(&mut listed.by_handle[node as usize], true);
        if is_repeat {
            listed.repeats.get_or_insert_with(|| (self.builder.id(node).into(), 0)).1 += 1;
        } else {
            listed.count += 1;
        }
        !is_repeat
    }

    /// The node whose id is `number` in plain digits.
    #[inline]
    pub(in crate::input) fn numbered_node(&mut self, number: u64) -> u32 {
        let known = u32::try_from(number).ok().and_then(|number| self.builder.known_node(number));
        known.unwrap_or_else(|| self.new_numbered_node(number))
    }

    #[inline(never)]
    fn new_numbered_node(&mut self, number: u64) -> u32 {
        let next = self.node_count();
        let node = self.builder.node(&number.to_string());
        if node == next {
            self.memory.grow(NODE_BYTES);
        }
        node
    }

    /// The nodes so far, which is also the handle that a new one gets.
    pub(in crate::input) fn node_count(&self) -> u32 {
        self.builder.node_count() as u32
    }

    pub(in crate::input) fn label(&mut self, node: u32, label: &str) {
        let label = label.trim();
        if !label.is_empty() && self.memory.grow(NODE_BYTES + TEXT_COPIES * label.len()) {
            let mut ends = (0..=label.len().min(limits::NAME_BYTES)).rev();
            self.builder.label(node, ends.find_map(|end| label.get(..end)).unwrap_or_default());
        }
    }

    /// Gives a node a label that is its column `label` too.
    pub(in crate::input) fn label_as_column(&mut self, node: u32, label: &str) {
        self.label(node, label);
        self.describe(node, "label", label, Some(ColumnType::Text));
    }

    /// Sets one of a node's attributes, with the type that the file states for it, if any.
    pub(in crate::input) fn describe(
        &mut self,
        node: u32,
        name: &str,
        text: &str,
        kind: Option<ColumnType>,
    ) {
        if self.node_attributes.have_overflowed()
            || self.memory.grow(TEXT_COPIES * (CELL_BYTES + text.len()))
        {
            self.node_attributes.set(node, name, text, kind, self.position);
        }
    }

    /// Records where the file draws a node, if both coordinates are numbers.
    pub(in crate::input) fn place(&mut self, node: u32, x: &str, y: &str, y_axis: YAxis) {
        let number = |text: &str| text.trim().parse().ok().filter(|it: &f64| it.is_finite());
        if let (Some(x), Some(y)) = (number(x), number(y))
            && self.memory.grow(2 * size_of::<(u32, [f64; 2])>())
        {
            self.drawing.places.push((node, [x, y]));
            self.drawing.y_axis = y_axis;
        }
    }

    /// Gives a node attributes that the file writes once for many nodes.
    pub(in crate::input) fn describe_by_default<'d>(
        &mut self,
        node: u32,
        defaults: impl IntoIterator<Item = (&'d str, &'d str, Option<ColumnType>)>,
    ) {
        for (name, text, kind) in defaults {
            if self.node_attributes.have_overflowed() {
                return;
            }
            self.describe(node, name, text, kind);
        }
    }
}
