//! The select document: a chosen group and what is proved about it. The explorer exports it too.

use std::io::{self, Write};

use super::document::{Body, Tabular};
use super::number::{count, gap_in_words, maybe_with_error, significant};
use super::table::{self, Style, Table};
use super::text::printable;
use crate::api::{GraphInfo, Notation, Objective, Selection, Step, Strategy, Value};
use crate::message::shell_word;

/// A table says how to get a tighter bound if the group may be more than this share above the best.
/// Greedy is seldom that far off, so such a gap is mostly the bound's.
const LOOSE_GAP: f64 = 0.1;

impl Objective {
    /// What its value for a group is called.
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Resistance => "Group resistance",
            Self::Hitting => "Mean steps to the group",
        }
    }

    /// Its symbol for a node alone, and for a group.
    pub(crate) fn symbols(self) -> (&'static str, &'static str) {
        match self {
            Self::Resistance => ("Ω(i)", "Ω(X)"),
            Self::Hitting => ("H(i)", "H(X)"),
        }
    }

    /// What it favours, and the option for the other one.
    pub(super) fn advice(self, style: Style) -> String {
        match self {
            Self::Resistance => format!(
                "Resistance favours remote nodes. For hubs, add {}.",
                style.option("--objective hitting", "objective=\"hitting\"")
            ),
            Self::Hitting => format!(
                "Hitting time favours hubs. For remote nodes, use {}.",
                style.option("--objective resistance", "objective=\"resistance\"")
            ),
        }
    }
}

impl Selection {
    /// " with 2 pinned", if there are pins, exclusions or a condition.
    fn conditions(&self) -> String {
        let counts = [(self.pinned.len(), "pinned"), (self.excluded.len(), "excluded")];
        let counts = counts.iter().filter(|(nodes, _)| *nodes > 0);
        let counts: Vec<String> =
            counts.map(|(nodes, how)| format!("{} {how}", count(*nodes))).collect();
        let mut words = String::new();
        if let Some(condition) = &self.condition {
            words += &format!(" where {}", printable(&shell_word(condition)));
        }
        if !counts.is_empty() {
            words += &format!(" with {}", counts.join(" and "));
        }
        words
    }
}

impl Body for Selection {
    const COMMAND: &'static str = "select";
}

impl Tabular for Selection {
    fn write_table(&self, _: &GraphInfo, style: Style, out: &mut dyn Write) -> io::Result<()> {
        let value = match self.objective {
            Objective::Resistance => "resistance",
            Objective::Hitting => "hitting time",
        };
        let pin = |step: &Step| if self.pinned.contains(&step.id) { "pinned" } else { "" };
        Table::new(&self.steps)
            .numbered("step")
            .columns(&[Step::ID, Step::LABEL, Step::VALUE.headed(value), Step::GAIN, Step::SHARE])
            .derived("", Notation::Text, |step| Value::Text(pin(step)))
            .write_text(style, out)?;
        table::write_legend("share: of all walks, those that meet this member first.", style, out)?;

        writeln!(out)?;
        let (doubt, digits, bound) = match self.is_estimated {
            true => ("probably ", 4, "allows for three standard errors; it is no proof"),
            false => ("", 10, "no such group can do better"),
        };
        let proof = [doubt, &gap_in_words(self.gap()), &self.conditions()].concat();
        let value =
            maybe_with_error(self.value, digits.max(7), self.value_error, style.plus_minus());
        let facts = [
            ["Strategy", self.strategy_name, ""],
            [self.objective.title(), &value, &proof],
            ["Lower bound", &significant(self.lower_bound, digits), bound],
        ];
        table::write_facts(&facts, style, out)?;
        let is_loose = self.gap().is_none_or(|gap| gap > LOOSE_GAP);
        if is_loose && !self.is_estimated && self.strategy != Strategy::Optimum {
            let optimum = style.option("--strategy optimum", "strategy=\"optimum\"");
            let advice = format!("{optimum} looks for a better group and a tighter bound.");
            table::write_legend(&advice, style, out)?;
        }
        table::write_legend(&self.objective.advice(style), style, out)
    }

    fn write_csv(&self, _: &GraphInfo, out: &mut dyn Write) -> io::Result<()> {
        Table::new(&self.steps).numbered("step").columns(Step::COLUMNS).write_csv(out)
    }
}
