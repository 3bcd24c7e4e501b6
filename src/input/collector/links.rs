//! The collector itself. It takes a reader's links, and what it has to say about them.

use foldhash::HashMap;

use super::direction::Direction;
use super::unused::UnusedField;
use super::weight_choice::WeightChoice;
use crate::graph::{Builder, Drawing, LinkFields, Unlisted};
use crate::input::error::{Cause, Fault, Result};
use crate::input::member::Member;
use crate::input::memory::Need;
use crate::input::node_columns::NodeAttributes;
use crate::input::number::Verdict;
use crate::input::trail::Trail;
use crate::message::{Message, OptionName, Remedy, Warning};
use crate::options::ReadOptions;

/// The bytes read between two reports of progress, which take a few milliseconds.
const PROGRESS_STEP: usize = 1 << 18;
/// The bytes that an arc takes at the peak of loading, when the graph and its component both hold it.
const ARC_BYTES: usize = 64;

#[derive(Default)]
pub(super) struct LinkCounts {
    pub(super) directed: usize,
    pub(super) undirected: usize,
    pub(super) zero: usize,
    pub(super) negative: usize,
}

/// The nodes that a file lists apart from its links.
#[derive(Default)]
pub(super) struct Listed {
    pub(super) by_handle: Vec<bool>,
    pub(super) count: usize,
    /// The first id that was listed twice, and how many repeats there are.
    pub(super) repeats: Option<(String, usize)>,
}

/// A graph that is being read. A node's handle is the number of nodes that came before it.
pub(in crate::input) struct Collector<'a> {
    pub(in crate::input) options: &'a ReadOptions,
    pub(in crate::input) attributes: WeightChoice<'a>,
    pub(in crate::input) warnings: Vec<Warning>,
    /// Whether a row of one cell is a node with no link, as it is in an adjacency list.
    pub(in crate::input) has_lone_rows: bool,
    /// Whether the user has insisted that a sum of other nodes is a node too.
    pub(in crate::input) has_kept_sum: bool,
    pub(in crate::input) fields: LinkFields,
    pub(super) builder: Builder,
    pub(super) node_attributes: NodeAttributes,
    /// By handle.
    pub(super) drawing: Drawing,
    /// The position that faults are blamed on.
    pub(super) position: usize,
    /// The position that was last reported as progress.
    reported: usize,
    pub(super) memory: Need,
    pub(super) member: Member,
    /// The names of the document's graphs.
    pub(super) graphs: Vec<String>,
    /// The one that the user chose.
    pub(super) chosen_graph: Option<usize>,
    /// Completes "Read as ...".
    pub(super) reading: String,
    /// Whether the format was a guess among several that fit.
    pub(super) is_format_guessed: bool,
    /// What to try, if there is a sign that the arcs are not the ones that the file means.
    pub(super) other_readings: Vec<Remedy>,
    /// Completes "weights from ...", if the links have weights.
    pub(super) weights: Option<String>,
    pub(super) unused: Vec<UnusedField>,
    /// The first cell that was no number and was given the user's weight, and how many there were.
    pub(super) missing: Option<(String, usize)>,
    /// The same for the cells on a matrix's diagonal, which are left out.
    pub(super) diagonal_marks: Option<(String, usize)>,
    /// If a remainder is asked for, the sum of the weights out of each node that has a row.
    pub(super) row_sums: Vec<Option<f64>>,
    pub(super) notes: Vec<Message>,
    /// The nodes that a header counts, stored or not.
    pub(super) counted: Unlisted,
    pub(super) listed: Listed,
    pub(super) links: LinkCounts,
    /// The undirected links of adjacency lists that have been seen from one end only.
    unmirrored: HashMap<(u32, u32), usize>,
}

impl<'a> Collector<'a> {
    pub(in crate::input) fn new(options: &'a ReadOptions, trail: &Trail) -> Self {
        Self {
            options,
            attributes: WeightChoice::new(options.weight.as_deref()),
            warnings: Vec::new(),
            has_lone_rows: false,
            has_kept_sum: false,
            fields: LinkFields::default(),
            builder: Builder::default(),
            node_attributes: NodeAttributes::default(),
            drawing: Drawing::default(),
            position: 0,
            reported: 0,
            memory: Need::within(trail.memory),
            member: trail.member.clone(),
            graphs: Vec::new(),
            chosen_graph: None,
            reading: String::new(),
            is_format_guessed: false,
            other_readings: Vec::new(),
            weights: None,
            unused: Vec::new(),
            missing: None,
            diagonal_marks: None,
            row_sums: Vec::new(),
            notes: Vec::new(),
            counted: Unlisted::default(),
            listed: Listed::default(),
            links: LinkCounts::default(),
            unmirrored: HashMap::default(),
        }
    }

    /// Moves to a position in the source. Now and then this reports progress, and may stop the reader.
    #[inline]
    pub(in crate::input) fn at(&mut self, position: usize) -> Result {
        self.position = position;
        if position >= self.reported + PROGRESS_STEP {
            self.options.progress.advance((position - self.reported) as u64)?;
            self.reported = position;
            return self.memory.check();
        }
        Ok(())
    }

    /// Stops the reader if the user has cancelled, or if memory has run out.
    pub(in crate::input) fn check_cancelled(&self) -> Result {
        self.options.progress.check()?;
        self.memory.check()
    }

    /// Counts `bytes` that the reader is about to hold, and fails if there is no memory for them.
    #[inline]
    pub(in crate::input) fn hold(&mut self, bytes: usize) -> Result {
        self.memory.grow(bytes);
        self.memory.check()
    }

    /// `cause`, blamed on the current position.
    pub(in crate::input) fn fault(&self, cause: Cause) -> Fault {
        cause.at(self.position)
    }

    /// Fails if an option chooses a column, and is not among those that are `useful` in `format`.
    pub(in crate::input) fn refuse_columns(
        &self,
        format: &'static str,
        useful: &[OptionName],
    ) -> Result {
        let mut given = self.options.column_choices().into_iter().filter(|(_, it)| it.is_some());
        match given.find(|(option, _)| !useful.contains(option)) {
            Some((option, _)) => Err(Cause::Inapplicable { option, format }.into()),
            None => Ok(()),
        }
    }

    /// Fails if the user has named a separator, which `format` does not have.
    pub(in crate::input) fn refuse_separator(&self, format: &'static str) -> Result {
        match self.options.separator {
            Some(_) => Err(Cause::Inapplicable { option: "separator", format }.into()),
            None => Ok(()),
        }
    }

    /// Completes "Read as ...".
    pub(in crate::input) fn read_as(&mut self, reading: impl Into<String>) {
        self.reading = reading.into();
    }

    /// Has the note on the reading say that the user can choose another format.
    pub(in crate::input) fn offer_other_formats(&mut self) {
        self.is_format_guessed = true;
    }

    /// Completes "weights from ...".
    pub(in crate::input) fn weights_from(&mut self, place: impl Into<String>) {
        self.weights = Some(place.into());
    }

    pub(in crate::input) fn note(&mut self, note: impl Into<Message>) {
        self.notes.push(note.into());
    }

    /// Tells of a reading that may be wrong, and would change the answer.
    pub(in crate::input) fn warn(&mut self, message: impl Into<Message>) {
        self.warnings.push(Warning::on_reading(message));
    }

    /// Warns that the arcs may not be the file's at all. If they then have no cycle, the failure gives
    /// these `remedies` in place of the usual ones.
    pub(in crate::input) fn doubt_reading(&mut self, sign: &str, remedies: Vec<Remedy>) {
        self.warn(Message::new(format!("{sign}.")).remedies(remedies.clone()));
        self.other_readings = remedies;
    }

    /// Tells how the marks in the weights were read, if that was in question.
    pub(in crate::input) fn tell_notation(&mut self, verdict: &Verdict) {
        self.notes.extend(verdict.note("the weights"));
        self.warnings.extend(verdict.warning("the weights").map(Warning::on_reading));
    }

    /// Records fields that were not taken as weights, to be named in a note or a warning.
    pub(in crate::input) fn account_for(&mut self, fields: impl IntoIterator<Item = UnusedField>) {
        for field in fields {
            self.fields.weight_choices.push(field.choice.clone());
            self.unused.push(field);
        }
    }

    /// Records the number of nodes that a header gives, and the first one's number. Nothing is
    /// allocated for them.
    pub(in crate::input) fn declare_nodes(&mut self, count: u64, first_id: u64) {
        self.counted = Unlisted { count, first_id };
    }

    /// Fails if fewer links, entries or the like were found than a header declares.
    pub(in crate::input) fn check_count(
        &mut self,
        found: u64,
        declared: u64,
        what: &'static str,
    ) -> Result {
        if found < declared {
            return Err(self.fault(Cause::FallsShort { declared, found, what }));
        }
        if found > declared {
            self.note(format!("Read all {found} {what}, though the header declares {declared}."));
        }
        Ok(())
    }

    /// Announces one of a document's graphs, and says whether it is the one to read.
    pub(in crate::input) fn begin_graph(&mut self, name: &str) -> bool {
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

    /// Records that a matrix has a row for `node`, even if that is all zeros.
    pub(in crate::input) fn mark_row(&mut self, node: u32) {
        if self.options.remainder.is_some() && !self.options.reverse {
            self.add_to_row(node, 0.0);
        }
    }

    fn add_to_row(&mut self, node: u32, weight: f64) {
        self.row_sums.resize(self.row_sums.len().max(node as usize + 1), None);
        *self.row_sums[node as usize].get_or_insert(0.0) += weight;
    }

    /// Adds a link whose weight came from [`weight`](Self::weight), or is 1.
    #[inline]
    pub(in crate::input) fn link(
        &mut self,
        source: u32,
        target: u32,
        mut weight: f64,
        direction: Direction,
    ) {
        let (source, target) =
            if self.options.reverse { (target, source) } else { (source, target) };
        if self.options.remainder.is_some() {
            self.add_to_row(source, weight.max(0.0));
        }
        if weight == 0.0 {
            // A cell with no number that is left out has the weight −0, and is counted apart.
            self.links.zero += usize::from(weight.is_sign_positive());
            return;
        }
        if weight < 0.0 {
            self.links.negative += 1;
            if self.options.skip_negative {
                return;
            }
            weight = 1.0;
        }
        let is_directed = direction == Direction::Directed && !self.options.undirected;
        if !self.memory.grow(if is_directed { ARC_BYTES } else { 2 * ARC_BYTES }) {
            return;
        }
        self.builder.arc(source, target, weight);
        if is_directed {
            self.links.directed += 1;
            return;
        }
        self.links.undirected += 1;
        if source != target {
            self.builder.arc(target, source, weight);
        }
    }

    /// As [`link`](Self::link), for an adjacency list. An undirected link that is listed at both its
    /// ends counts once.
    pub(in crate::input) fn adjacent(
        &mut self,
        source: u32,
        target: u32,
        weight: f64,
        direction: Direction,
    ) {
        if source != target && (direction == Direction::Undirected || self.options.undirected) {
            if let Some(waiting @ 1..) = self.unmirrored.get_mut(&(target, source)) {
                *waiting -= 1;
                return;
            }
            if self.memory.grow(ARC_BYTES) {
                *self.unmirrored.entry((source, target)).or_default() += 1;
            }
        }
        self.link(source, target, weight, direction);
    }
}
