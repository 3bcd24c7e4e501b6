//! Numbers that a file has for its links, and that were not taken as their weights.

use crate::input::number::{Times, is_number, whole};
use crate::input::vocabulary;
use crate::input::wording::{joined, quoted};
use crate::message::{Message, Remedy};

/// A field is judged by this many of its values. After them, it is only watched for a change.
const SAMPLE_VALUES: usize = 100;
/// A whole number with this many digits is an id or a time rather than a count.
const ID_DIGITS: usize = 13;

/// A column or an attribute that has no role, with what its values have shown so far.
#[derive(Debug)]
pub(in crate::input) struct UnusedField {
    /// Empty for a column that has no name.
    pub(super) name: String,
    /// The value that makes the option `weight` choose it.
    pub(super) choice: String,
    first: String,
    varies: bool,
    /// How many values have been looked at, and how many of those are numbers.
    values: usize,
    numbers: usize,
    /// Whether the values count up by one, as an index does.
    is_counter: bool,
    /// Whether some value is a code, such as `007`.
    has_codes: bool,
    times: Times,
}

impl UnusedField {
    pub(in crate::input) fn new(name: &str, choice: String) -> Self {
        Self {
            name: name.into(),
            choice,
            first: String::new(),
            varies: false,
            values: 0,
            numbers: 0,
            is_counter: true,
            has_codes: false,
            times: Times::new(true),
        }
    }

    pub(in crate::input) fn see(&mut self, text: &str) {
        if text.is_empty() {
            return;
        }
        if self.values == 0 {
            self.first = text.into();
        }
        self.varies = self.varies || self.first != text;
        if self.values == SAMPLE_VALUES {
            return;
        }
        let expected =
            whole(&self.first).filter(|&first| first <= 1).map(|it| it + self.values as u64);
        self.is_counter &= expected.is_some() && whole(text) == expected;
        self.values += 1;
        if is_number(text) {
            self.numbers += 1;
            self.times.see(text);
            let is_digits = text.bytes().all(|byte| byte.is_ascii_digit());
            self.has_codes |=
                is_digits && (text.len() >= ID_DIGITS || text.len() > 1 && text.starts_with('0'));
        }
    }

    /// Says that the field has more values than were shown, so that it may vary after all.
    pub(in crate::input) fn expect_other_values(&mut self) {
        self.varies = true;
    }

    /// Whether it has numbers that would make a difference as weights, and are no ids, times or places.
    pub(in crate::input) fn could_be_weights(&self) -> bool {
        let is_index = self.is_counter && self.values > 3;
        let looks_like_amounts = !is_index && !self.has_codes && self.times.verdict().is_none();
        self.varies
            && 2 * self.numbers >= self.values.max(1)
            && (vocabulary::is_amount(&self.name)
                || looks_like_amounts && vocabulary::may_be_amount(&self.name))
    }

    fn shown(&self) -> String {
        match self.name.as_str() {
            "" => format!("column {}", self.choice),
            name => quoted(name),
        }
    }

    fn remedy(&self) -> Remedy {
        let take = Remedy::set("weight", &self.choice);
        if vocabulary::is_resistance(&self.name) {
            take.and(Remedy::give("invert_weights")).to("read it as resistances")
        } else if vocabulary::is_distance(&self.name) {
            take.and(Remedy::give("invert_weights")).to("make longer links weaker")
        } else {
            take.to("use it")
        }
    }
}

/// The warning for a graph that has no weights, if one of `fields` could have given them.
/// The field that it advises comes with it, as a value of the option `weight`.
pub(super) fn warning(fields: &[UnusedField]) -> Option<(Message, String)> {
    let mut likely: Vec<_> = fields.iter().filter(|field| field.could_be_weights()).collect();
    likely.sort_by_key(|field| !vocabulary::is_amount(&field.name));
    let best = likely.first()?;
    let facts = match likely.len() {
        1 => format!("Every link has weight 1, and the numbers in {} are not used.", best.shown()),
        _ => format!(
            "Every link has weight 1, and these numbers are not used: {}.",
            joined(likely.iter().map(|field| field.shown()))
        ),
    };
    let ignore = Remedy::give("unweighted").to("count each arc once");
    Some((Message::new(facts).remedies([best.remedy(), ignore]), best.choice.clone()))
}

/// The note that lists `fields`, if there are any.
pub(super) fn note(fields: &[UnusedField]) -> Option<Message> {
    let facts = format!("Not used as weights: {}.", joined(fields.iter().map(UnusedField::shown)));
    (!fields.is_empty()).then(|| Message::new(facts).remedy(Remedy::give("weight").to("take one")))
}
