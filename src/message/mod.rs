//! What the library has to tell its user, as data: the facts, and the remedies.
//!
//! The same fault has a different way out in each front end. On the command line it is a flag, and
//! in the explorer a key. So the code that finds a fault states only what is wrong and which
//! [`Remedy`] helps, and a [`Wording`] puts that into the words of one front end.

mod flags;
mod remedy;
mod warning;

use std::fmt;

pub(crate) use flags::{AsFlags, is_unprintable, shell_word};
pub(crate) use remedy::{Action, OptionName, Remedy};
pub use warning::Warning;
pub(crate) use warning::WarningKind;

/// A failure, a warning or a note. Its `Display` is in the words of the command line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Message(Box<Parts>);

/// They are boxed so that a `Result` which may hold a message stays small.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Parts {
    /// Where the facts were found, such as a file and a line. It is empty or ends in a colon and a space.
    place: String,
    /// The options whose values the facts are about.
    about: Vec<OptionName>,
    /// Whether the facts go on from the option as their subject, and not after a colon.
    option_is_subject: bool,
    facts: String,
    remedies: Vec<Remedy>,
}

/// How one front end speaks of options, and of what its user can do.
pub(crate) trait Wording {
    /// What the user knows this option as, or `None` if naming it would not help.
    fn option(&self, name: OptionName) -> Option<String>;

    /// An instruction such as "add --undirected", or `None` if the user cannot do this here.
    fn action(&self, action: &Action) -> Option<String>;

    /// The same as the subject of a sentence, such as "--undirected".
    fn name(&self, action: &Action) -> Option<String>;
}

impl Message {
    /// `facts` name no flag. Those of a failure are a clause with no full stop, and those of a
    /// warning or a note are whole sentences.
    pub(crate) fn new(facts: impl Into<String>) -> Self {
        Self(Box::new(Parts { facts: facts.into(), ..Parts::default() }))
    }

    /// A sentence whose subject is an option, such as "--nodes must be at least 2".
    pub(crate) fn on_option(option: OptionName, predicate: impl Into<String>) -> Self {
        let mut message = Self::new(predicate).about(option);
        message.0.option_is_subject = true;
        message
    }

    /// Says which option the facts are about. Call it once for each.
    pub(crate) fn about(mut self, option: OptionName) -> Self {
        self.0.about.push(option);
        self
    }

    /// Adds a way out. The likeliest comes first.
    pub(crate) fn remedy(mut self, remedy: Remedy) -> Self {
        self.0.remedies.push(remedy);
        self
    }

    /// Adds each of these ways out.
    pub(crate) fn remedies(mut self, remedies: impl IntoIterator<Item = Remedy>) -> Self {
        self.0.remedies.extend(remedies);
        self
    }

    pub(crate) fn is_about(&self, option: OptionName) -> bool {
        self.0.about.contains(&option)
    }

    /// The same facts and remedies, about no option.
    pub(crate) fn without_options(mut self) -> Self {
        self.0.about.clear();
        self
    }

    /// Puts one more sentence after the facts, in brackets so that the remedies still follow from those.
    pub(crate) fn adding(mut self, sentence: &str) -> Self {
        self.0.facts = format!("{} ({})", self.0.facts, sentence.trim_end_matches('.'));
        self
    }

    /// Says where the facts were found, such as in which file.
    pub(crate) fn within(mut self, place: &str) -> Self {
        self.0.place = format!("{place}: {}", self.0.place);
        self
    }

    /// The facts with their place, their options and any offers, but no instruction.
    pub(crate) fn statement(&self, wording: &dyn Wording) -> String {
        let Parts { place, about, option_is_subject, facts, remedies } = &*self.0;
        let options: Vec<String> = about.iter().filter_map(|it| wording.option(it)).collect();
        let colon = match (options.is_empty(), option_is_subject) {
            (true, true) => "it ",
            (true, false) => "",
            (false, true) => " ",
            (false, false) => ": ",
        };
        let offers = remedies.iter().filter(|remedy| remedy.is_offer());
        let offers: Vec<String> = offers.filter_map(|offer| offer.worded(wording)).collect();
        continued(format!("{place}{}{colon}{facts}", options.join(" and ")), &offers.join(", and "))
    }

    /// Each instruction that can be followed in this front end.
    pub(crate) fn suggestions(&self, wording: &dyn Wording) -> Vec<String> {
        let mut instructions: Vec<_> = self.0.remedies.iter().filter(|it| !it.is_offer()).collect();
        instructions.dedup_by(|later, earlier| later.repeats(earlier, wording));
        instructions.iter().filter_map(|remedy| remedy.worded(wording)).collect()
    }

    /// The facts and the remedies on one line.
    pub(crate) fn worded(&self, wording: &dyn Wording) -> String {
        continued(self.statement(wording), &self.suggestions(wording).join(", or "))
    }
}

/// `text` with one more clause, which comes before any full stop.
fn continued(text: String, clause: &str) -> String {
    if clause.is_empty() {
        text
    } else if let Some(sentence) = text.strip_suffix('.') {
        format!("{sentence}; {clause}.")
    } else if text.ends_with('?') {
        format!("{text} If not, {clause}")
    } else {
        format!("{text}; {clause}")
    }
}

/// A whole number with thousands separators: `71,307`.
pub(crate) fn count(value: impl TryInto<u64>) -> String {
    let digits = value.try_into().unwrap_or(0).to_string();
    let mut grouped = String::new();
    for (place, digit) in digits.chars().enumerate() {
        if place > 0 && (digits.len() - place).is_multiple_of(3) {
            grouped.push(',');
        }
        grouped.push(digit);
    }
    grouped
}

impl From<String> for Message {
    fn from(facts: String) -> Self {
        Self::new(facts)
    }
}

impl From<&str> for Message {
    fn from(facts: &str) -> Self {
        Self::new(facts)
    }
}

impl fmt::Display for Message {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.worded(&AsFlags))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A front end in which only `teleport` can be set.
    struct OneKey;

    impl Wording for OneKey {
        fn option(&self, _: OptionName) -> Option<String> {
            None
        }

        fn action(&self, action: &Action) -> Option<String> {
            self.name(action).map(|key| format!("press {key}"))
        }

        fn name(&self, action: &Action) -> Option<String> {
            action.gives("teleport").then(|| "S".to_owned())
        }
    }

    #[test]
    fn each_front_end_words_the_remedies_that_it_has() {
        let message = Message::new("there is no cycle")
            .about("node_table")
            .remedy(Remedy::set("teleport", "0.15").to("analyse every node"))
            .remedy(Remedy::give("undirected").when("each link works both ways"));
        assert_eq!(
            message.to_string(),
            "--node-table: there is no cycle; add --teleport 0.15 to analyse every node, \
             or if each link works both ways, add --undirected"
        );
        assert_eq!(message.worded(&OneKey), "there is no cycle; press S to analyse every node");
    }

    #[test]
    fn a_sentence_keeps_its_full_stop_at_the_end() {
        let message = Message::new("It may be a total.").remedy(Remedy::set("close", "All"));
        assert_eq!(message.to_string(), "It may be a total; add --close All.");
        assert_eq!(message.worded(&OneKey), "It may be a total.");
    }
}
