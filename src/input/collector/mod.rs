//! The rules on weights, direction and repeats. Every format hands its nodes and links to this.

mod attributes;
mod doubts;
mod finish;
mod weights;

use foldhash::HashMap;

use attributes::WeightChoice;
pub(super) use finish::Collected;

use super::error::{Cause, Fault, Result};
use super::member::Member;
use super::nodes::NodeAttributes;
use super::wording::{joined, printable};
use super::{ReadOptions, limits};
use crate::graph::{Builder, ColumnType, Unlisted};
use crate::message::Warning;

/// The bytes read between two reports of progress.
const PROGRESS_STEP: usize = 1 << 18;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Direction {
    Directed,
    Undirected,
}

impl Direction {
    /// The meaning of a word such as `Undirected`.
    pub(super) fn named(word: &str) -> Option<Self> {
        let is = |known: &str| word.eq_ignore_ascii_case(known);
        let undirected = is("undirected") || is("mutual");
        undirected.then_some(Self::Undirected).or(is("directed").then_some(Self::Directed))
    }

    /// The meaning of the value of a `directed` attribute.
    pub(super) fn flagged(value: &str) -> Option<Self> {
        let is = |known: &str| value.eq_ignore_ascii_case(known);
        let undirected = is("false") || is("0");
        undirected.then_some(Self::Undirected).or((is("true") || is("1")).then_some(Self::Directed))
    }
}

#[derive(Default)]
struct LinkCounts {
    directed: usize,
    undirected: usize,
    zero: usize,
    negative: usize,
}

/// The nodes that a file lists apart from its links.
#[derive(Default)]
struct Listed {
    by_handle: Vec<bool>,
    count: usize,
    /// The first id that was listed twice, and how many repeats there are.
    repeats: Option<(String, usize)>,
}

pub(super) struct Collector<'a> {
    pub(super) options: &'a ReadOptions,
    pub(super) attributes: WeightChoice<'a>,
    pub(super) warnings: Vec<Warning>,
    /// Whether a row of one cell is a node with no link, as it is in an adjacency list.
    pub(super) has_lone_rows: bool,
    builder: Builder,
    node_attributes: NodeAttributes,
    /// The byte offset that faults are blamed on, and the one last reported as progress.
    position: usize,
    reported: usize,
    member: Member,
    /// The names of the document's graphs, and the one that `--member` chose.
    graphs: Vec<String>,
    chosen_graph: Option<usize>,
    reading: String,
    other_reading: Option<String>,
    weights: Option<String>,
    notes: Vec<String>,
    /// The nodes that a header counts, stored or not.
    counted: Unlisted,
    listed: Listed,
    links: LinkCounts,
    /// The undirected links of adjacency lists that have been seen from one end only.
    unmirrored: HashMap<(u32, u32), usize>,
}

impl<'a> Collector<'a> {
    pub(super) fn new(options: &'a ReadOptions, member: Member) -> Self {
        Self {
            options,
            attributes: WeightChoice::new(options.weight.as_deref()),
            warnings: Vec::new(),
            has_lone_rows: false,
            builder: Builder::default(),
            node_attributes: NodeAttributes::default(),
            position: 0,
            reported: 0,
            member,
            graphs: Vec::new(),
            chosen_graph: None,
            reading: String::new(),
            other_reading: None,
            weights: None,
            notes: Vec::new(),
            counted: Unlisted::default(),
            listed: Listed::default(),
            links: LinkCounts::default(),
            unmirrored: HashMap::default(),
        }
    }

    /// Moves to a byte offset of the text, which reports progress and notices cancellation.
    #[inline]
    pub(super) fn at(&mut self, offset: usize) -> Result {
        self.position = offset;
        if offset >= self.reported + PROGRESS_STEP {
            self.options.progress.advance((offset - self.reported) as u64)?;
            self.reported = offset;
        }
        Ok(())
    }

    /// Notices cancellation during a pass that only looks ahead.
    pub(super) fn check_cancelled(&self) -> Result {
        Ok(self.options.progress.check()?)
    }

    /// `cause`, blamed on the current place.
    pub(super) fn fault(&self, cause: Cause) -> Fault {
        cause.at(self.position)
    }

    /// Completes "Read as ...".
    pub(super) fn read_as(&mut self, reading: impl Into<String>) {
        self.reading = reading.into();
    }

    /// Completes "weights from ...".
    pub(super) fn weights_from(&mut self, place: impl Into<String>) {
        self.weights = Some(place.into());
    }

    pub(super) fn note(&mut self, note: impl Into<String>) {
        self.notes.push(printable(&note.into()));
    }

    /// Tells of a reading that may be wrong, and would change the answer.
    pub(super) fn warn(&mut self, message: impl Into<String>) {
        self.warnings.push(Warning::on_reading(printable(&message.into())));
    }

    /// Warns that the arcs may not be the file's at all. If they then have no cycle, `advice` is
    /// given in place of the usual.
    pub(super) fn doubt_reading(&mut self, sign: &str, advice: String) {
        self.warn(format!("{sign}; {advice}."));
        self.other_reading.get_or_insert(advice);
    }

    /// Notes numbers that are in the file but were not taken as weights.
    pub(super) fn offer_weights(&mut self, places: Vec<String>) {
        if !places.is_empty() && !self.options.unweighted && self.options.weight.is_none() {
            self.note(format!("Not used as weights: {}; --weight takes one.", joined(places)));
        }
    }

    /// Records the number of nodes that a header gives, and the first one's number. Nothing is
    /// allocated for them.
    pub(super) fn declare_nodes(&mut self, count: u64, first_id: u64) {
        self.counted = Unlisted { count, first_id };
    }

    /// Holds the reader to the number of links, entries or the like that a header declares.
    pub(super) fn check_count(&mut self, found: u64, declared: u64, what: &'static str) -> Result {
        if found < declared {
            return Err(self.fault(Cause::FallsShort { declared, found, what }));
        }
        if found > declared {
            self.note(format!("Read all {found} {what}, though the header declares {declared}."));
        }
        Ok(())
    }

    /// Announces one of a document's graphs, and says whether it is the one to read.
    pub(super) fn begin_graph(&mut self, name: &str) -> bool {
        let place = self.graphs.len() + 1;
        let name = if name.is_empty() { place.to_string() } else { name.into() };
        let by_default = place == 1 && !self.member.is_pending();
        let chosen = self.member.is(&name, place);
        if chosen {
            self.chosen_graph = Some(place - 1);
        }
        self.graphs.push(name);
        chosen || by_default
    }

    #[inline]
    pub(super) fn node(&mut self, id: &str) -> Result<u32> {
        if id.len() > limits::NAME_BYTES {
            return Err(self.fault(Cause::LongId));
        }
        Ok(self.builder.node(id))
    }

    /// The node that `element` names as its `part`, which it must.
    pub(super) fn required_node(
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
    pub(super) fn list_node(&mut self, node: u32) -> bool {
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
    pub(super) fn numbered_node(&mut self, number: u64) -> u32 {
        let known = u32::try_from(number).ok().and_then(|number| self.builder.known_node(number));
        known.unwrap_or_else(|| self.new_numbered_node(number))
    }

    #[inline(never)]
    fn new_numbered_node(&mut self, number: u64) -> u32 {
        self.builder.node(&number.to_string())
    }

    /// The nodes so far, which is also the handle that a new one gets.
    pub(super) fn node_count(&self) -> u32 {
        self.builder.node_count() as u32
    }

    pub(super) fn label(&mut self, node: u32, label: &str) {
        let label = label.trim();
        if !label.is_empty() {
            let mut ends = (0..=label.len().min(limits::NAME_BYTES)).rev();
            self.builder.label(node, ends.find_map(|end| label.get(..end)).unwrap_or_default());
        }
    }

    /// Gives a node a label that is its column `label` too.
    pub(super) fn label_as_column(&mut self, node: u32, label: &str) {
        self.label(node, label);
        self.describe(node, "label", label, Some(ColumnType::Text));
    }

    /// Sets one of a node's attributes, with the type that the file states for it, if any.
    pub(super) fn describe(&mut self, node: u32, name: &str, text: &str, kind: Option<ColumnType>) {
        self.node_attributes.set(node, name, text, kind, self.position);
    }

    /// Gives a node attributes that the file writes once for many nodes.
    pub(super) fn describe_by_default<'d>(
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

    /// Adds a link whose weight came from [`weight`](Self::weight), or is 1.
    #[inline]
    pub(super) fn link(&mut self, source: u32, target: u32, mut weight: f64, direction: Direction) {
        if weight <= 0.0 {
            *if weight == 0.0 { &mut self.links.zero } else { &mut self.links.negative } += 1;
            if weight == 0.0 || self.options.skip_negative {
                return;
            }
            weight = 1.0;
        }
        let (source, target) =
            if self.options.reverse { (target, source) } else { (source, target) };
        self.builder.arc(source, target, weight);
        if direction == Direction::Directed && !self.options.undirected {
            self.links.directed += 1;
            return;
        }
        self.links.undirected += 1;
        if source != target {
            self.builder.arc(target, source, weight);
        }
    }

    /// As [`link`](Self::link), from an adjacency list, where an undirected link may stand at both its ends.
    pub(super) fn adjacent(&mut self, source: u32, target: u32, weight: f64, direction: Direction) {
        if source != target && (direction == Direction::Undirected || self.options.undirected) {
            if let Some(waiting @ 1..) = self.unmirrored.get_mut(&(target, source)) {
                *waiting -= 1;
                return;
            }
            *self.unmirrored.entry((source, target)).or_default() += 1;
        }
        self.link(source, target, weight, direction);
    }
}
