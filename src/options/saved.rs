//! The options as a document holds them in `graph.options`, and taking them over from there.

use std::path::{Path, PathBuf};

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::{Map, Value};

use super::ReadOptions;
use super::definition::{Carry, Definition, Stage};
use super::table::DEFINITIONS;
use crate::message::{Message, OptionName, Remedy};

/// The key in `graph.options` that says what the node table held.
const TABLE_DIGEST: &str = "node_table_digest";

/// Which options were taken over from a selection, and not given by the user.
#[derive(Clone, Debug, Default)]
pub(crate) struct Carried {
    options: Vec<OptionName>,
    /// The folder of the selection's file, which is a second place to look for its node table.
    pub(crate) folder: Option<PathBuf>,
}

/// What opens a selection. Each takes over other options from it, as the option table says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reopener {
    Explorer,
    /// The command `group`.
    Group,
    /// Any other command.
    Command,
}

impl ReadOptions {
    /// `graph.options`, which always has the same keys, whether they are given or not.
    pub(crate) fn to_json(&self) -> Map<String, Value> {
        let entry = |option: &Definition| {
            let value = (option.slot)(self).to_json();
            let choice = value.as_str().and_then(|word| option.choice(word));
            (option.name.to_owned(), choice.map_or(value, Value::from))
        };
        let digest = (TABLE_DIGEST.to_owned(), self.table_digest.clone().into());
        DEFINITIONS.iter().map(entry).chain([digest]).collect()
    }

    /// The options in a document's `graph.options`. Keys may be missing, and others are passed over.
    pub(crate) fn from_json(saved: &Map<String, Value>) -> Result<Self, String> {
        let mut options = Self::new();
        for option in DEFINITIONS {
            if let Some(value) = saved.get(option.name).filter(|value| !value.is_null()) {
                (option.slot_mut)(&mut options).restore(value).map_err(|cause| {
                    format!("its option {:?} cannot be read ({cause})", option.name)
                })?;
            }
        }
        let is_known =
            |key: &str| key == TABLE_DIGEST || DEFINITIONS.iter().any(|it| it.name == key);
        let is_unused = |value: &Value| {
            value.is_null() || value == false || value.as_array().is_some_and(Vec::is_empty)
        };
        options.has_unknown_option = saved.iter().any(|(key, it)| !is_known(key) && !is_unused(it));
        options.table_digest = saved.get(TABLE_DIGEST).and_then(Value::as_str).map(String::from);
        Ok(options)
    }

    /// These options, with what they leave open taken from those `saved` with a selection. A saved
    /// option that conflicts with a given one is dropped. `is_same_file` says whether the graph's
    /// file has the name that it had then.
    pub(crate) fn or_saved(self, saved: &Self, reopener: Reopener, is_same_file: bool) -> Self {
        let carries_over = |option: &Definition| match option.carry {
            Carry::SameFile => is_same_file && reopener != Reopener::Group,
            Carry::NotToGroup => reopener != Reopener::Group,
            Carry::Always => true,
            Carry::ExplorerOnly => reopener == Reopener::Explorer,
        };
        let is_overridden = |option: &Definition| {
            self.given().any(|given| given.name == option.name || given.conflicts_with(option))
        };
        let mut merged = self.clone();
        for option in saved.given().filter(|it| carries_over(it) && !is_overridden(it)) {
            (option.copy)(saved, &mut merged);
            merged.carried.options.push(option.name);
        }
        if merged.is_carried("node_table") {
            merged.table_digest.clone_from(&saved.table_digest);
        }
        merged
    }

    /// Says which file the saved options came from, so that a node table is sought beside it too.
    pub(crate) fn saved_at(mut self, selection: &Path) -> Self {
        if self.is_carried("node_table") {
            self.carried.folder = selection.parent().map(Path::to_owned);
        }
        self
    }

    /// Whether this option was taken over from a selection.
    pub(crate) fn is_carried(&self, option: OptionName) -> bool {
        self.carried.options.contains(&option)
    }

    /// `failure`, which does not blame the user for an option that came from a selection.
    pub(crate) fn blame_selection(&self, failure: Message) -> Message {
        match self.carried.options.iter().find(|&&option| failure.is_about(option)) {
            Some(option) => failure
                .without_options()
                .within(&format!("the selection's {} no longer applies", option.replace('_', " ")))
                .remedy(Remedy::give(option).to("replace it")),
            None => failure,
        }
    }

    /// Whether `other` makes the same walk and demand of a graph with the same fingerprint. Options
    /// for reading do not count, since the fingerprint shows their effect.
    pub(crate) fn has_same_walk_as(&self, other: &Self) -> bool {
        let shapes_walk =
            |option: &&Definition| option.stage == Stage::Shaping && option.carry == Carry::Always;
        let is_same = |option: &Definition| (option.is_equal)(self, other);
        !self.has_unknown_option
            && !other.has_unknown_option
            && DEFINITIONS.iter().filter(shapes_walk).all(is_same)
    }

    pub(crate) fn has_same_edits_as(&self, other: &Self) -> bool {
        self.cut == other.cut && self.add == other.add && self.close == other.close
    }
}

/// Options as a field of a document. [`ReadOptions`] itself is public, and promises no such form.
#[derive(Clone, Default)]
pub(crate) struct SavedOptions(pub(crate) ReadOptions);

impl std::fmt::Debug for SavedOptions {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.to_json().fmt(formatter)
    }
}

impl PartialEq for SavedOptions {
    fn eq(&self, other: &Self) -> bool {
        self.0.to_json() == other.0.to_json()
    }
}

impl Serialize for SavedOptions {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.to_json().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for SavedOptions {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let saved = Map::deserialize(deserializer)?;
        ReadOptions::from_json(&saved).map(Self).map_err(D::Error::custom)
    }
}
