//! Saved selections as arguments: the walk that one was chosen on, and its members there.

use std::path::{Path, PathBuf};

use color_eyre::Result;

use super::host::Host;
use crate::api::{Failure, Network, ReadOptions, Source};
use crate::message::{Message, Remedy, shell_word};
use crate::options::Reopener;
use crate::report::saved::Saved;

/// A selection and the file that it is in.
pub(super) struct SelectionFile {
    pub(super) path: PathBuf,
    pub(super) saved: Saved,
    reopener: Reopener,
}

impl SelectionFile {
    /// The selection at `path`, if a path is given.
    pub(super) fn read(
        host: &dyn Host,
        path: Option<&Path>,
        reopener: Reopener,
    ) -> Result<Option<Self>> {
        let Some(path) = path else { return Ok(None) };
        Ok(Some(Self { path: path.into(), saved: host.selection(path)?, reopener }))
    }

    /// The graph that it was chosen on.
    pub(super) fn source(&self) -> Result<Source, Failure> {
        let source = Source::from_argument(&self.saved.source);
        if source == Source::Example || Path::new(&self.saved.source).is_file() {
            return Ok(source);
        }
        let path = self.path.to_string_lossy();
        let facts = format!("{path} was chosen on {:?}, which is no file here", self.saved.source);
        let remedy = format!("name the graph: ohmscope GRAPH --selection {}", shell_word(&path));
        Err(Failure::request(Message::new(facts).remedy(Remedy::other(remedy))))
    }

    /// How to open `source` for it: `flags` win, and what they leave open comes from the selection.
    pub(super) fn options(&self, source: &Source, flags: ReadOptions) -> ReadOptions {
        let is_same_file =
            Path::new(&source.name()).file_name() == Path::new(&self.saved.source).file_name();
        flags.or_saved(&self.saved.options.0, self.reopener, is_same_file).saved_at(&self.path)
    }

    /// A note if it was chosen on another graph than `network`.
    pub(super) fn note_if_not_for(&self, network: &Network) -> Option<Message> {
        let Saved { fingerprint, source, options, .. } = &self.saved;
        if fingerprint.is_empty() || *fingerprint == network.graph().fingerprint() {
            return None;
        }
        Some(Message::new(format!(
            "The fingerprints differ: {} was chosen on another graph, or on one read with other options ({source}, {}).",
            self.path.display(),
            serde_json::Value::Object(options.0.to_json())
        )))
    }

    /// Its members, all of which must be analysed in `network`.
    pub(super) fn members(&self, network: &Network) -> Result<Vec<String>, Failure> {
        // A member is an id, and must not be taken for another node's label.
        let members = &self.saved.members;
        let Some(gone) = members.iter().find(|id| network.graph().index_of(id).is_none()) else {
            return Ok(members.clone());
        };
        let facts = format!("its member {gone:?} is not in the analysed component");
        Err(Failure::request(
            Message::new(facts)
                .within(&self.path.to_string_lossy())
                .remedy(Remedy::other("open the graph that it was chosen on"))
                .remedy(Remedy::other("name the members yourself")),
        ))
    }
}
