//! Remedies in the words of Python.

use super::keywords::{is_switch, keyword_for};
use crate::message::{Action, Message, OptionName, Wording};
use crate::options::is_for_reading;
use crate::report::text::printable;

/// Words options as keyword arguments, and commands as methods.
pub(super) struct AsKeywords;

/// The facts and the remedies on one line, which is safe to print.
pub(super) fn worded(message: &Message) -> String {
    printable(&message.worded(&AsKeywords)).into_owned()
}

impl Wording for AsKeywords {
    fn option(&self, name: OptionName) -> Option<String> {
        Some(keyword_for(name))
    }

    fn action(&self, action: &Action) -> Option<String> {
        let verb = match action {
            // A graph is read once, so only `load` takes these.
            Action::Give(options) if options.iter().any(|it| is_for_reading(it.0)) => "load with",
            Action::Drop(option) if is_for_reading(option) => "load without",
            Action::Give(_) => "add",
            Action::Drop(_) => "drop",
            Action::Raise(_) => "raise",
            Action::Ask(_) => "call",
            Action::Other(instruction) => return Some(instruction.clone()),
        };
        Some(format!("{verb} {}", self.name(action)?))
    }

    fn name(&self, action: &Action) -> Option<String> {
        Some(match action {
            Action::Give(options) => options.iter().map(argument).collect::<Vec<_>>().join(", "),
            Action::Drop(option) | Action::Raise(option) => keyword_for(option),
            Action::Ask(command) => format!("{command}()"),
            Action::Other(text) => text.clone(),
        })
    }
}

fn argument((name, value): &(OptionName, Option<String>)) -> String {
    let value = match value {
        Some(value) => literal(value),
        None if is_switch(name) => "True".into(),
        None => "...".into(),
    };
    format!("{}={value}", keyword_for(name))
}

/// Python's literal for a value whose `str` is `text`.
pub(super) fn literal(text: &str) -> String {
    let is_number = text.parse::<u64>().is_ok_and(|number| number.to_string() == text)
        || text.parse::<f64>().is_ok_and(|it| it.is_finite() && format!("{it:?}") == text);
    // Python reads every escape that JSON writes.
    if is_number { text.into() } else { serde_json::Value::from(text).to_string() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::message::Remedy;

    #[test]
    fn remedies_can_be_pasted_into_a_call() {
        let advice = |remedy| worded(&Message::new("x").remedy(remedy));
        assert_eq!(advice(Remedy::set("teleport", "0.15")), "x; add teleport=0.15");
        assert_eq!(advice(Remedy::set("close", "007")), r#"x; add close="007""#);
        assert_eq!(advice(Remedy::give("undirected")), "x; load with undirected=True");
        assert_eq!(advice(Remedy::ask("pair")), "x; call pair()");
        let ends = Remedy::give("from").and(Remedy::give("to"));
        assert_eq!(advice(ends), "x; add sources=..., targets=...");
    }
}
