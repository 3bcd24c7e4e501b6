//! What the user can say about a graph. [`table`] defines each option, and all else follows from it.

mod definition;
#[cfg(feature = "cli")]
mod flags;
mod format;
mod saved;
mod slot;
mod table;
#[cfg(all(test, feature = "cli"))]
mod tests;

#[cfg(feature = "cli")]
pub(crate) use flags::{Flags, is_for_reading};
pub(crate) use format::Format;
pub(crate) use saved::{Carried, Reopener, SavedOptions};
pub use table::ReadOptions;

use crate::message::{Message, OptionName, Remedy};
use crate::progress::Progress;
use definition::{Definition, Stage};
use table::DEFINITIONS;

/// The samples of an estimate unless the user says otherwise. They give errors of about 1%.
const USUAL_SAMPLES: usize = 64;

impl ReadOptions {
    /// Leaves every choice to the file.
    pub fn new() -> Self {
        Self::default()
    }

    /// Opens every node of the input, unless a [`component`](Self::component) is chosen. The graph
    /// then needs no cycle, but only questions that need none have an answer.
    pub fn whole(mut self, yes: bool) -> Self {
        self.whole = yes;
        self
    }

    /// Forgets every [`cut`](Self::cut), [`add`](Self::add) and [`close`](Self::close).
    pub fn without_edits(self) -> Self {
        Self { cut: Vec::new(), add: Vec::new(), close: Vec::new(), ..self }
    }

    /// Reports to `progress`, and stops when it is cancelled.
    pub fn progress(mut self, progress: &Progress) -> Self {
        self.progress = progress.clone();
        self
    }

    /// The names that the edits give for nodes.
    pub(crate) fn edited_names(&self) -> impl Iterator<Item = &String> {
        let cut = self.cut.iter().flat_map(|(source, target)| [source, target]);
        let added = self.add.iter().flat_map(|(source, target, _)| [source, target]);
        cut.chain(added).chain(&self.close)
    }

    pub(crate) fn has_edits(&self) -> bool {
        self.edited_names().next().is_some()
    }

    /// Whether the user has named a component, which is otherwise only the default or a selection's.
    pub(crate) fn has_chosen_component(&self) -> bool {
        self.component.is_some() && !self.is_component_implied && !self.is_carried("component")
    }

    /// How many samples to take, if an estimate will do.
    pub(crate) fn sample_count(&self) -> Option<usize> {
        self.estimate.then(|| self.samples.unwrap_or(USUAL_SAMPLES))
    }

    /// These options, with those for reading replaced by the ones that a graph was `read_with`.
    pub(crate) fn after_reading(mut self, read_with: &Self) -> Self {
        for option in DEFINITIONS.iter().filter(|option| option.stage == Stage::Reading) {
            (option.copy)(read_with, &mut self);
        }
        self.table_digest.clone_from(&read_with.table_digest);
        self.has_node_frame = read_with.has_node_frame;
        self
    }

    /// A remedy that sets `option`, in place of any that the user gave and that conflict with it.
    pub(crate) fn offer(&self, option: OptionName, value: &str) -> Remedy {
        let offered = Definition::named(option);
        let rivals = self.given().filter(|it| it.conflicts_with(offered));
        // A flag wins over an option from a selection, so that one need not be dropped.
        let typed = rivals.filter(|it| !self.is_carried(it.name));
        let typed = typed.filter(|it| it.name != "component" || !self.is_component_implied);
        typed.fold(Remedy::set(option, value), |remedy, rival| remedy.in_place_of(rival.name))
    }

    fn given(&self) -> impl Iterator<Item = &'static Definition> {
        DEFINITIONS.iter().filter(|option| (option.slot)(self).is_given())
    }

    /// Holds a program's options to the rules that the command line holds flags to.
    pub(crate) fn validate(&self) -> Result<(), Message> {
        if self.node_key.is_some() && self.node_table.is_none() && !self.has_node_frame {
            return Err(Message::new("there is no node table for it to apply to")
                .about("node_key")
                .remedy(Remedy::give("node_table"))
                .remedy(Remedy::drop("node_key")));
        }
        for option in self.given() {
            if let Some(rival) = self.given().find(|it| option.conflicts.contains(&it.name)) {
                return Err(Message::new("one cannot be used with the other")
                    .about(option.name)
                    .about(rival.name)
                    .remedy(Remedy::other("leave one out")));
            }
            if let Err(advice) = option.accepts(self) {
                let value = (option.slot)(self).to_json();
                return Err(Message::new(format!("it cannot be {value}"))
                    .about(option.name)
                    .remedy(Remedy::other(advice)));
            }
        }
        Ok(())
    }

    /// The format that the user named.
    pub(crate) fn given_format(&self) -> Option<Format> {
        Format::named(self.format.as_deref()?)
    }

    /// The separator that the user named. A space stands for any run of spaces and tabs.
    pub(crate) fn given_separator(&self) -> Option<u8> {
        table::separator_byte(self.separator.as_deref()?)
    }

    /// The options that choose a column, each with its value if it was given.
    pub(crate) fn column_choices(&self) -> [(OptionName, Option<&str>); 3] {
        [
            ("source", self.source.as_deref()),
            ("target", self.target.as_deref()),
            ("weight", self.weight.as_deref()),
        ]
    }

    /// Refuses a small file that would unpack to far more than `bytes` of memory.
    #[cfg(any(feature = "cli", test))]
    pub(crate) fn memory_limit(self, bytes: Option<u64>) -> Self {
        Self { memory_limit: bytes, ..self }
    }

    /// Sets an option from the words that follow its flag, which has no leading hyphens.
    #[cfg(test)]
    pub(crate) fn set(&mut self, flag: &str, words: &str) {
        let option = Definition::named(&flag.replace('-', "_"));
        let words: Vec<_> = words.splitn(option.parameters.len(), ' ').map(AsRef::as_ref).collect();
        (option.slot_mut)(self).take_words(&words).expect("a valid value");
    }
}
