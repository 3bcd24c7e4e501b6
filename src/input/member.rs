//! The option `member`: the choice among an archive's files, a workbook's sheets or a document's graphs.

use super::error::{Cause, Result};
use super::number::whole;

/// The user's choice. It is passed from each container to the one inside it, until one has that name.
#[derive(Clone, Debug, Default)]
pub(super) struct Member {
    wanted: Option<String>,
    /// The names that it did not match, for the message if nothing does.
    passed: Vec<String>,
}

impl Member {
    pub(super) fn new(wanted: Option<String>) -> Self {
        let wanted = wanted.map(|name| name.trim_start_matches("./").to_owned());
        Self { wanted, passed: Vec::new() }
    }

    pub(super) fn is_pending(&self) -> bool {
        self.wanted.is_some()
    }

    /// Finds the choice among `names`: in full, without its folder, or as `outer/inner`, which
    /// leaves `inner` for the next layer.
    pub(super) fn find(&mut self, names: &[String]) -> Option<usize> {
        let wanted = self.wanted.take()?;
        let only = |matches: &dyn Fn(&str) -> bool| {
            let mut found = (0..names.len()).filter(|&index| matches(&names[index]));
            found.next().filter(|_| found.next().is_none())
        };
        let inner = |name: &str| wanted.strip_prefix(name)?.strip_prefix('/');
        let index = only(&|name| name == wanted)
            .or_else(|| only(&|name| file_name(name).eq_ignore_ascii_case(&wanted)))
            .or_else(|| only(&|name| inner(name).is_some()));
        match index {
            Some(index) => self.wanted = inner(&names[index]).map(String::from),
            None => {
                self.passed.extend_from_slice(names);
                self.wanted = Some(wanted);
            }
        }
        index
    }

    /// Whether the choice is this graph of a document, by its name or its place counting from 1.
    pub(super) fn is(&mut self, name: &str, place: usize) -> bool {
        let chosen = |wanted: &mut String| wanted == name || whole(wanted) == Some(place as u64);
        let found = self.wanted.take_if(chosen).is_some();
        if self.is_pending() {
            self.passed.push(name.into());
        }
        found
    }

    /// The names that the choice did not match.
    pub(super) fn passed(&self) -> Vec<String> {
        self.passed.clone()
    }

    /// Fails if the choice has matched nothing.
    pub(super) fn settled(&self) -> Result {
        let Some(wanted) = self.wanted.clone() else { return Ok(()) };
        Err(if self.passed.is_empty() {
            Cause::Inapplicable { option: "member", format: "a file that holds one graph" }.into()
        } else {
            Cause::NoSuchMember { wanted, names: self.passed.clone() }.into()
        })
    }
}

/// A path without its folders.
pub(super) fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// The extension of a path in lower case, looking through those of compression.
pub(super) fn extension(path: &str) -> String {
    let name = file_name(path).to_lowercase();
    let name = [".gz", ".bz2", ".xz", ".zst"]
        .iter()
        .fold(name.as_str(), |name, it| name.trim_end_matches(it));
    name.rsplit_once('.').map_or("", |(_, extension)| extension).into()
}
