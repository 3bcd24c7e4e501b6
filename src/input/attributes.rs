//! Finds the weight among an edge's named attributes, by one rule for every format that has them.

use super::error::{Cause, Result};
use super::number::is_number;
use super::text::{is_any_of, trim};

/// Numbers that name or draw an edge, and are not worth offering as weights.
const NEVER_WEIGHTS: &[&str] = &[
    "id",
    "key",
    "suid",
    "osmid",
    "index",
    "edge id",
    "networkx_key",
    "fontsize",
    "arrowsize",
    "minlen",
    "pos",
    "lp",
    "r",
    "g",
    "b",
];
const MOST_OFFERED: usize = 8;
/// The bytes of a name or a number. A key or a default is shown again for every edge, so it must be short.
const LONGEST: usize = 400;

/// The weight is the attribute that `--weight` names, or else `weight`, or else `value`.
#[derive(Debug, Default)]
pub(super) struct Attributes<'a> {
    wanted: Option<&'a str>,
    /// The name that weights are being taken from, as the file spells it.
    chosen: Option<String>,
    /// The current edge's weight, empty if it has none.
    pending: String,
    /// Whether any weight has been taken yet.
    used: bool,
    unweighed: usize,
    misled: bool,
    others: Vec<String>,
}

impl<'a> Attributes<'a> {
    pub(super) fn new(wanted: Option<&'a str>) -> Self {
        Self { wanted, ..Self::default() }
    }

    /// Whether `name` would supply the weight, were it shown now.
    pub(super) fn is_weight(&self, name: &str) -> bool {
        match self.wanted {
            Some(wanted) => name.eq_ignore_ascii_case(wanted),
            None => {
                is_any_of(name, &["weight"]) || is_any_of(name, &["value"]) && !self.has("weight")
            }
        }
    }

    fn has(&self, name: &str) -> bool {
        self.chosen.as_ref().is_some_and(|chosen| chosen.eq_ignore_ascii_case(name))
    }

    /// Shows one attribute of the current edge. A later value replaces an earlier one.
    pub(super) fn see(&mut self, name: &str, value: &str) {
        let value = trim(value);
        if value.is_empty() || name.len() > LONGEST {
            return;
        }
        if !self.is_weight(name) {
            return self.offer(name, value);
        }
        if !self.has(name)
            && let Some(passed_over) = self.chosen.replace(name.into())
        {
            self.misled = self.used;
            self.offer(&passed_over, "0");
        }
        if value.len() > LONGEST { "(a long text)" } else { value }.clone_into(&mut self.pending);
    }

    fn offer(&mut self, name: &str, value: &str) {
        if self.others.len() < MOST_OFFERED
            && value.starts_with(|first: char| first.is_ascii_digit() || "-.".contains(first))
            && !self.others.iter().any(|known| known == name)
            && !is_any_of(name, NEVER_WEIGHTS)
            && is_number(value)
        {
            self.others.push(name.into());
        }
    }

    /// The weight of the current edge, if it has one.
    pub(super) fn pending(&self) -> Option<&str> {
        Some(self.pending.as_str()).filter(|text| !text.is_empty())
    }

    pub(super) fn clear_pending(&mut self) {
        self.used |= !self.pending.is_empty();
        self.pending.clear();
    }

    pub(super) fn count_edge(&mut self, has_weight: bool) {
        self.unweighed += usize::from(!has_weight);
    }

    /// Whether edges were weighed by `value` before a `weight` turned up. One file has one kind of
    /// weight, so it must then be read again.
    pub(super) fn misled(&self) -> bool {
        self.misled
    }

    /// The attribute that gave the weights, and how many edges lacked it.
    pub(super) fn chosen(&self) -> Result<Option<(&str, usize)>> {
        match (&self.chosen, self.wanted) {
            (None, Some(wanted)) if self.unweighed > 0 => {
                Err(Cause::NoSuchAttribute { wanted: wanted.into(), names: self.others.clone() }
                    .into())
            }
            (chosen, _) => Ok(chosen.as_deref().map(|name| (name, self.unweighed))),
        }
    }

    /// The numeric attributes that were not used.
    pub(super) fn others(&self) -> &[String] {
        &self.others
    }
}
