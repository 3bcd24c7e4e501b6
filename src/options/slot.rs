//! The types that an option's field may have, each as words on a command line and as JSON.

use std::ffi::OsStr;
use std::path::PathBuf;

use serde::de::DeserializeOwned;
use serde_json::Value;

/// What to give in place of a word that was refused.
type Advice = &'static str;

/// How often a flag is given, and whether values follow it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Occurrence {
    Switch,
    Once,
    Repeated,
}

/// An option's field, whatever its type.
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only flags come as words"))]
pub(super) trait Slot {
    fn occurrence(&self) -> Occurrence;
    fn is_given(&self) -> bool;
    /// False, null or an empty list if it is not given.
    fn to_json(&self) -> Value;
    /// Takes the value that [`to_json`](Self::to_json) wrote.
    fn restore(&mut self, value: &Value) -> serde_json::Result<()>;
    /// Takes the words that follow one use of the flag, which are one for each parameter.
    fn take_words(&mut self, words: &[&OsStr]) -> Result<(), Advice>;
}

/// How the option's method stores its parameters.
pub(super) trait Fill {
    type Given;
    fn fill(&mut self, given: Self::Given);
}

impl Slot for bool {
    fn occurrence(&self) -> Occurrence {
        Occurrence::Switch
    }

    fn is_given(&self) -> bool {
        *self
    }

    fn to_json(&self) -> Value {
        (*self).into()
    }

    fn restore(&mut self, value: &Value) -> serde_json::Result<()> {
        serde_json::from_value(value.clone()).map(|saved| *self = saved)
    }

    fn take_words(&mut self, _: &[&OsStr]) -> Result<(), Advice> {
        *self = true;
        Ok(())
    }
}

impl<T: Argument> Slot for Option<T> {
    fn occurrence(&self) -> Occurrence {
        Occurrence::Once
    }

    fn is_given(&self) -> bool {
        self.is_some()
    }

    fn to_json(&self) -> Value {
        self.as_ref().map(T::to_json).into()
    }

    fn restore(&mut self, value: &Value) -> serde_json::Result<()> {
        serde_json::from_value(value.clone()).map(|saved| *self = saved)
    }

    fn take_words(&mut self, words: &[&OsStr]) -> Result<(), Advice> {
        T::parse(words).map(|given| self.fill(given))
    }
}

impl<T: Argument> Slot for Vec<T> {
    fn occurrence(&self) -> Occurrence {
        Occurrence::Repeated
    }

    fn is_given(&self) -> bool {
        !self.is_empty()
    }

    fn to_json(&self) -> Value {
        self.iter().map(T::to_json).collect()
    }

    fn restore(&mut self, value: &Value) -> serde_json::Result<()> {
        serde_json::from_value(value.clone()).map(|saved| *self = saved)
    }

    fn take_words(&mut self, words: &[&OsStr]) -> Result<(), Advice> {
        T::parse(words).map(|given| self.fill(given))
    }
}

impl Fill for bool {
    type Given = bool;

    fn fill(&mut self, given: bool) {
        *self = given;
    }
}

impl<T> Fill for Option<T> {
    type Given = T;

    fn fill(&mut self, given: T) {
        *self = Some(given);
    }
}

impl<T> Fill for Vec<T> {
    type Given = T;

    fn fill(&mut self, given: T) {
        self.push(given);
    }
}

/// What one use of a flag gives: a word, or a tuple of them.
trait Argument: DeserializeOwned {
    fn parse(words: &[&OsStr]) -> Result<Self, Advice>;
    fn to_json(&self) -> Value;
}

impl Argument for String {
    fn parse(words: &[&OsStr]) -> Result<Self, Advice> {
        words[0].to_str().map(Self::from).ok_or("write it in UTF-8")
    }

    fn to_json(&self) -> Value {
        self.as_str().into()
    }
}

impl Argument for PathBuf {
    fn parse(words: &[&OsStr]) -> Result<Self, Advice> {
        Ok(words[0].into())
    }

    fn to_json(&self) -> Value {
        self.to_string_lossy().into()
    }
}

impl Argument for usize {
    fn parse(words: &[&OsStr]) -> Result<Self, Advice> {
        String::parse(words)?.parse().map_err(|_| "give a whole number, such as 2")
    }

    fn to_json(&self) -> Value {
        (*self).into()
    }
}

impl Argument for f64 {
    fn parse(words: &[&OsStr]) -> Result<Self, Advice> {
        String::parse(words)?.parse().map_err(|_| "give a number, such as 0.5")
    }

    fn to_json(&self) -> Value {
        (*self).into()
    }
}

impl<A: Argument, B: Argument> Argument for (A, B) {
    fn parse(words: &[&OsStr]) -> Result<Self, Advice> {
        Ok((A::parse(words)?, B::parse(&words[1..])?))
    }

    fn to_json(&self) -> Value {
        [self.0.to_json(), self.1.to_json()].into()
    }
}

impl<A: Argument, B: Argument, C: Argument> Argument for (A, B, C) {
    fn parse(words: &[&OsStr]) -> Result<Self, Advice> {
        Ok((A::parse(words)?, B::parse(&words[1..])?, C::parse(&words[2..])?))
    }

    fn to_json(&self) -> Value {
        [self.0.to_json(), self.1.to_json(), self.2.to_json()].into()
    }
}
