//! Remedies in the words of the command line, safe to paste into a shell.

use std::borrow::Cow;

use super::{Action, OptionName, Wording};

/// Words options as flags. Documents and the library's own messages use this wording too.
pub(crate) struct AsFlags;

impl Wording for AsFlags {
    fn option(&self, name: OptionName) -> Option<String> {
        Some(flag(name))
    }

    fn action(&self, action: &Action) -> Option<String> {
        let verb = match action {
            Action::Give(_) => "add",
            Action::Drop(_) => "drop",
            Action::Raise(_) => "raise",
            Action::Ask(_) => "run",
            Action::Other(instruction) => return Some(instruction.clone()),
        };
        Some(format!("{verb} {}", self.name(action)?))
    }

    fn name(&self, action: &Action) -> Option<String> {
        Some(match action {
            Action::Give(options) => {
                let flags: Vec<String> = options.iter().map(flag_with_value).collect();
                // Flags with values can be pasted as they stand. The others are only named.
                let can_be_pasted = options.iter().any(|(_, value)| value.is_some());
                flags.join(if can_be_pasted { " " } else { " and " })
            }
            Action::Drop(option) | Action::Raise(option) => flag(option),
            Action::Ask(command) => format!("`ohmscope {command}`"),
            Action::Other(text) => text.clone(),
        })
    }
}

fn flag(name: OptionName) -> String {
    let hyphens = if name.len() == 1 { "-" } else { "--" };
    format!("{hyphens}{}", name.replace('_', "-"))
}

fn flag_with_value((name, value): &(OptionName, Option<String>)) -> String {
    match value {
        None => flag(name),
        // Standing apart, such a value would be taken for a flag.
        Some(value) if value.starts_with('-') => format!("{}={}", flag(name), shell_word(value)),
        Some(value) => format!("{} {}", flag(name), shell_word(value)),
    }
}

/// `text` as one word that a shell passes on unchanged. Every word of advice is quoted by this.
pub(crate) fn shell_word(text: &str) -> Cow<'_, str> {
    let is_plain = |it: char| it.is_ascii_alphanumeric() || "_-./@+:".contains(it);
    // The full stop of a sentence could not be told from one that ends the word.
    if !text.is_empty() && text.chars().all(is_plain) && !text.ends_with(['.', ':']) {
        return text.into();
    }
    if !text.contains(is_unprintable) {
        return format!("'{}'", text.replace('\'', r"'\''")).into();
    }
    // Bash and zsh read these bytes back in any locale, and no terminal obeys them on the way.
    let mut word = String::from("$'");
    for character in text.chars() {
        if is_unprintable(character) {
            for byte in character.to_string().bytes() {
                word += &format!("\\x{byte:02x}");
            }
        } else {
            if matches!(character, '\\' | '\'') {
                word.push('\\');
            }
            word.push(character);
        }
    }
    (word + "'").into()
}

/// Whether a terminal or a viewer would obey this character rather than show it.
pub(crate) fn is_unprintable(character: char) -> bool {
    let bidi = matches!(
        character,
        '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}'
    );
    // Two line breaks, and the two characters that XML cannot hold at all.
    let other = matches!(character, '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}');
    character.is_control() || bidi || other
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::message::{Message, Remedy};

    #[test]
    fn a_word_is_quoted_unless_no_shell_could_mistake_it() {
        assert_eq!(["km", "0.15", "a/b.csv"].map(shell_word), ["km", "0.15", "a/b.csv"]);
        assert_eq!(
            ["", "a b", "$(rm x)", "it's", "lat>35", "No."].map(shell_word),
            ["''", "'a b'", "'$(rm x)'", r"'it'\''s'", "'lat>35'", "'No.'"]
        );
        assert_eq!(shell_word("a\x1b'\u{202e}"), r"$'a\x1b\'\xe2\x80\xae'");
    }

    #[test]
    fn a_value_that_looks_like_a_flag_is_joined_to_its_own() {
        let message = Message::new("x").remedy(Remedy::set("close", "-x"));
        assert_eq!(message.to_string(), "x; add --close=-x");
    }
}
