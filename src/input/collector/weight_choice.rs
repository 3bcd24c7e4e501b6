//! Finds the weight among an edge's named attributes, by the rules that hold for a table's columns.

use super::unused::UnusedField;
use crate::input::error::{Cause, Result};
use crate::input::number::{Notation, Survey, Verdict, is_number};
use crate::input::text::{is_any_of, trim};
use crate::input::vocabulary::WeightName;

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
/// So many unused attributes are named in a message.
const MOST_OFFERED: usize = 8;
/// So many names have their quality remembered. A file has far fewer, unless each edge has its own.
const MOST_REMEMBERED: usize = 64;
/// The most bytes of a name or a number. A key or a default is shown again for every edge, so a long
/// one would make a small file slow to read.
const LONGEST: usize = 400;

/// How good a name is for the weight; the least wins. Within its kind, `weight` or `value` comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct NameQuality {
    kind: WeightName,
    is_synonym: bool,
}

/// What is known of how the weights are spelt. Only a comma in one makes that a question.
#[derive(Debug, Default)]
enum Spelling {
    #[default]
    Plain,
    /// A comma has turned up, so the file must be read again to survey its weights.
    Doubted,
    Surveying(Survey),
    Settled(Verdict),
}

/// The weight is the attribute that the user names, or else the one with the best usual name.
#[derive(Debug, Default)]
pub(in crate::input) struct WeightChoice<'a> {
    wanted: Option<&'a str>,
    /// The name that weights are being taken from, as the file spells it.
    chosen: Option<(String, NameQuality)>,
    /// Another name of the same kind.
    rival: Option<(String, WeightName)>,
    /// The quality of each name that has been seen, which is slow to work out.
    ranks: Vec<(String, Option<NameQuality>)>,
    spelling: Spelling,
    /// The current edge's weight, empty if it has none.
    pending: String,
    /// Whether its name had the very case that is wanted, so that no other case may replace it.
    is_exact: bool,
    /// Whether the format stores it as a number, which no notation changes.
    is_stored: bool,
    /// Whether any weight has been taken yet.
    used: bool,
    /// How many edges had none.
    unweighed: usize,
    /// Whether edges were weighed by one name before a better one turned up.
    misled: bool,
    others: Vec<UnusedField>,
    /// The separator of a table whose rule settles `1,234` where the other weights do not.
    pub(in crate::input) like_separator: Option<u8>,
}

impl<'a> WeightChoice<'a> {
    pub(super) fn new(wanted: Option<&'a str>) -> Self {
        Self { wanted, ..Self::default() }
    }

    /// What to read the file again with, if this reading has shown that it began wrongly.
    pub(in crate::input) fn for_another_pass(&mut self) -> Option<Self> {
        let spelling = match &self.spelling {
            _ if self.misled => Spelling::Plain,
            Spelling::Plain | Spelling::Settled(..) => return None,
            Spelling::Doubted => Spelling::Surveying(Survey::default()),
            Spelling::Surveying(survey) => Spelling::Settled(survey.verdict(self.like_separator)),
        };
        Some(Self { chosen: self.chosen.take(), spelling, ..Self::new(self.wanted) })
    }

    /// Whether `name` would supply the weight, were it shown now.
    pub(in crate::input) fn is_weight(&mut self, name: &str) -> bool {
        let beats = |rank, chosen: &(String, NameQuality)| {
            rank < chosen.1 || chosen.0.eq_ignore_ascii_case(name)
        };
        self.rank(name).is_some_and(|rank| self.chosen.as_ref().is_none_or(|it| beats(rank, it)))
    }

    fn rank(&mut self, name: &str) -> Option<NameQuality> {
        if let Some(wanted) = self.wanted {
            let best = NameQuality { kind: WeightName::Weight, is_synonym: false };
            return name.eq_ignore_ascii_case(wanted).then_some(best);
        }
        if let Some((_, rank)) = self.ranks.iter().find(|(known, _)| known == name) {
            return *rank;
        }
        let is_synonym = !is_any_of(name, &["weight", "value"]);
        let rank = WeightName::of(name).map(|kind| NameQuality { kind, is_synonym });
        if self.ranks.len() < MOST_REMEMBERED {
            self.ranks.push((name.into(), rank));
        }
        rank
    }

    /// Shows one attribute of the current edge. A later value replaces an earlier one.
    pub(in crate::input) fn see(&mut self, name: &str, value: &str) {
        self.see_as(name, value, false);
    }

    /// As [`see`](Self::see). `is_stored` says that the format holds `value` as a number, not as text.
    pub(in crate::input) fn see_as(&mut self, name: &str, value: &str, is_stored: bool) {
        let value = trim(value);
        if value.is_empty() || name.len() > LONGEST {
            return;
        }
        let Some(rank) = self.rank(name) else { return self.offer(name, value) };
        let is_exact = self.wanted.map_or(matches!(name, "weight" | "value"), |it| it == name);
        match &self.chosen {
            Some((chosen, _)) if chosen.eq_ignore_ascii_case(name) => {
                if self.is_exact && !is_exact {
                    return;
                }
            }
            // A `flow` may well be a word.
            _ if rank.is_synonym && !is_number(value) => return,
            Some((_, best)) if *best <= rank => return self.pass_over(name, rank, value),
            _ => {
                if let Some((name, rank)) = self.chosen.replace((name.into(), rank)) {
                    self.misled = self.used;
                    self.pass_over(&name, rank, "0");
                }
            }
        }
        (self.is_exact, self.is_stored) = (is_exact, is_stored);
        if value.len() > LONGEST { "(a long text)" } else { value }.clone_into(&mut self.pending);
    }

    fn pass_over(&mut self, name: &str, rank: NameQuality, value: &str) {
        if self.rival.as_ref().is_none_or(|rival| rank.kind < rival.1) {
            self.rival = Some((name.into(), rank.kind));
        }
        self.offer(name, if is_number(value) { value } else { "0" });
    }

    /// Watches an attribute that is not the weight, from its first number on.
    fn offer(&mut self, name: &str, value: &str) {
        if !value.starts_with(|first: char| first.is_ascii_digit() || "-.".contains(first)) {
            return;
        }
        if let Some(known) = self.others.iter_mut().find(|known| known.name == name) {
            return known.see(value);
        }
        if self.others.len() < MOST_OFFERED && !is_any_of(name, NEVER_WEIGHTS) && is_number(value) {
            let mut field = UnusedField::new(name, name.into());
            field.see(value);
            self.others.push(field);
        }
    }

    /// Ends the current edge, and gives its weight and the notation for that, if it has one.
    pub(super) fn take_pending(&mut self) -> Option<(String, Notation)> {
        self.is_exact = false;
        if self.pending.is_empty() {
            return None;
        }
        self.used = true;
        let mut notation = Notation::Ungrouped;
        match &mut self.spelling {
            Spelling::Plain if self.pending.contains(',') => self.spelling = Spelling::Doubted,
            Spelling::Surveying(survey) if !self.is_stored => survey.see(&self.pending),
            Spelling::Settled(verdict) if !self.is_stored => notation = verdict.notation,
            _ => {}
        }
        Some((std::mem::take(&mut self.pending), notation))
    }

    /// Takes back the text from [`take_pending`](Self::take_pending), to save the next edge an allocation.
    pub(super) fn reuse(&mut self, mut text: String) {
        text.clear();
        self.pending = text;
    }

    pub(in crate::input) fn count_edge(&mut self, has_weight: bool) {
        self.unweighed += usize::from(!has_weight);
    }

    /// Fails if the user has named an attribute that no edge has.
    pub(super) fn check_wanted(&self) -> Result {
        match (&self.chosen, self.wanted) {
            (None, Some(wanted)) if self.unweighed > 0 => {
                let names = self.others.iter().map(|other| other.name.clone()).collect();
                Err(Cause::NoSuchAttribute { wanted: wanted.into(), names }.into())
            }
            _ => Ok(()),
        }
    }

    /// The attribute that gave the weights, and how many edges lacked it.
    pub(super) fn chosen(&self) -> Option<(&str, usize)> {
        self.chosen.as_ref().map(|(name, _)| (name.as_str(), self.unweighed))
    }

    /// An attribute with as good a claim to be the weight as the chosen one.
    pub(super) fn rival(&self) -> Option<&str> {
        let ((_, rank), (name, kind)) = self.chosen.as_ref().zip(self.rival.as_ref())?;
        let is_plainly_the_weight = rank.kind == WeightName::Weight && !rank.is_synonym;
        (rank.kind == *kind && !is_plainly_the_weight).then_some(name)
    }

    /// How the weights' marks were read, if that was in question.
    pub(super) fn verdict(&self) -> Option<&Verdict> {
        if let Spelling::Settled(verdict) = &self.spelling { Some(verdict) } else { None }
    }

    /// The numeric attributes that were not used.
    pub(super) fn take_others(&mut self) -> Vec<UnusedField> {
        std::mem::take(&mut self.others)
    }
}
