//! The actions that `:` finds by name.

use super::action::{Action, ListAction};

use super::keys::{self, Key};
use super::lists::Listing;

/// An action with a name.
pub(super) struct Command {
    pub(super) name: String,
    /// The key that does it, if it has one of its own.
    pub(super) key: Option<Key>,
    pub(super) action: Action,
}

/// The commands that match `text`, the best first. With no text, that is all of them.
pub(super) fn matching(text: &str) -> Vec<Command> {
    let by_key = keys::named_actions().map(|(key, action, name)| Command {
        name: name.into(),
        key: Some(key),
        action,
    });
    // The keys that set the marks lead to the lists that need them.
    let lists = Listing::all().filter(|listing| !listing.is_of_routes()).map(|listing| Command {
        name: format!("{}: show this list", listing.list().title),
        key: None,
        action: Action::List(ListAction::Show(listing.0)),
    });
    let text = text.to_lowercase();
    let mut found: Vec<_> = lists
        .chain(by_key)
        .filter_map(|command| Some((distance(&command.name.to_lowercase(), &text)?, command)))
        .collect();
    found.sort_by_key(|(distance, _)| *distance);
    found.into_iter().map(|(_, command)| command).collect()
}

/// How far into `name` the typed words lie, counted in words. Each must be the start of one.
fn distance(name: &str, typed: &str) -> Option<usize> {
    let words = || name.split(|letter: char| !letter.is_alphanumeric()).filter(|it| !it.is_empty());
    let starts = typed.split(|letter: char| !letter.is_alphanumeric()).filter(|it| !it.is_empty());
    starts.map(|start| words().position(|word| word.starts_with(start))).sum()
}
