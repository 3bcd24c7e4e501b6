//! Node columns as a file writes them, and the types that their values turn out to have.

use foldhash::HashMap;

use crate::graph::{ColumnType, ColumnValues, Digest, Names, NodeColumn, means_missing};
use crate::input::limits;
use crate::input::number::{self, Notation, Survey, Verdict};
use crate::input::text::{is_any_of, trim};
use crate::input::vocabulary::has_word;

/// The bytes that a stored cell takes beside its text: its owner, and where its text ends.
pub(super) const CELL_BYTES: usize = 12;
/// The usual names of a node table's key, best first.
pub(super) const KEYS: [&str; 3] = ["id", "node", "key"];
/// A whole number below this is held exactly by a float.
const LARGEST_EXACT: f64 = 1e15;

/// A table with a row for each node. The owners in its columns are its rows.
#[derive(Debug, Default)]
pub(super) struct NodeTable {
    /// One without a name is called by its number, counting from 1.
    pub(super) columns: Vec<WrittenColumn>,
    /// Where each row starts in its source.
    pub(super) positions: Vec<usize>,
    /// Whether the first column has no name where others do, as a data frame's index.
    pub(super) is_indexed: bool,
}

impl NodeTable {
    /// Depends on the names and the values alone, and not on how the file is saved.
    pub(super) fn digest(&self) -> String {
        let mut digest = Digest::default();
        for column in &self.columns {
            digest.text(&column.name);
            for (row, text) in column.cells() {
                digest.word(row.into());
                digest.text(text);
            }
        }
        digest.finish()
    }
}

/// A column whose values are still text.
#[derive(Debug, Default)]
pub(super) struct WrittenColumn {
    pub(super) name: String,
    /// The type that the file states, where its format can.
    pub(super) declared: Option<ColumnType>,
    /// The separator of the table that it comes from, which is a hint at its notation.
    pub(super) separator: Option<u8>,
    /// Whether its source stores some of its cells as numbers, and some as text.
    pub(super) has_stored_numbers: bool,
    pub(super) has_stored_text: bool,
    /// The node of each text, or its row in a table that is not yet joined. Of several texts with one
    /// owner, the last counts.
    owners: Vec<u32>,
    texts: Names,
}

impl WrittenColumn {
    pub(super) fn named(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    pub(super) fn push(&mut self, owner: u32, text: &str) {
        self.owners.push(owner);
        self.texts.push(text);
    }

    pub(super) fn is_empty(&self) -> bool {
        self.owners.is_empty()
    }

    /// The values that are not empty, each with its owner.
    pub(super) fn cells(&self) -> impl Iterator<Item = (u32, &str)> + Clone {
        let all = self.owners.iter().enumerate().map(|(at, &owner)| (owner, self.texts.get(at)));
        all.filter(|(_, text)| !text.is_empty())
    }

    /// Gives each value to another owner, or drops it. Each owner then has one, and they are in order.
    pub(super) fn moved(self, new_owner: impl Fn(u32) -> Option<u32>) -> Self {
        let kept = |(at, &owner)| Some((new_owner(owner)?, at));
        let mut kept: Vec<(u32, usize)> = self.owners.iter().enumerate().filter_map(kept).collect();
        kept.sort_unstable();
        let last = || kept.chunk_by(|a, b| a.0 == b.0).map(|same| same[same.len() - 1]);
        let texts = last().map(|(_, at)| self.texts.get(at)).collect();
        Self { owners: last().map(|(owner, _)| owner).collect(), texts, ..self }
    }

    /// The cells that have a value.
    fn present(&self) -> impl Iterator<Item = (u32, &str)> + Clone {
        self.cells().filter(|(_, text)| !means_missing(text))
    }

    /// How its marks are read, by the rules that hold for weights.
    pub(super) fn notation(&self) -> Verdict {
        let mut survey = Survey::default();
        // A number that is stored as one says nothing about how others are typed.
        if self.has_stored_text || !self.has_stored_numbers {
            self.present().for_each(|(_, text)| survey.see(text));
        }
        survey.verdict(self.separator)
    }

    /// The cells that are numbers, each with its owner.
    pub(super) fn amounts(&self) -> Vec<(u32, f64)> {
        let notation = self.notation().notation;
        self.present().filter_map(|(owner, text)| Some((owner, float(text, notation)?))).collect()
    }

    /// For a column of amounts: writes each fraction such as `1/3` as a number, and each cell that is
    /// no number as `missing`, if that is given.
    pub(super) fn with_plain_amounts(self, missing: Option<f64>) -> Self {
        let plain = |text: &str| match number::ratio(text).or(missing) {
            Some(number)
                if !means_missing(text)
                    && !number::is_number(text)
                    && !is_any_of(text, &["true", "false"]) =>
            {
                in_any_notation(number)
            }
            _ => text.to_owned(),
        };
        let mut texts = Names::default();
        (0..self.texts.len()).for_each(|at| texts.push(&plain(self.texts.get(at))));
        Self { texts, ..self }
    }

    /// Whether the values only look like numbers, and would not be written back as they were typed.
    fn holds_codes(&self) -> bool {
        let texts = || self.present().map(|(_, text)| text);
        // A change such as `+5` stands beside negative ones, and a telephone number does not.
        let has_plus = texts().any(|text| text.strip_prefix('+').and_then(number::whole).is_some())
            && !texts().any(|text| text.starts_with(['-', '−']));
        // A price has as many decimals in every row. Version 1.10 stands beside 1.9.
        let decimals = |text| version_part(text).map(str::len);
        let is_versions = texts()
            .any(|text| version_part(text).is_some_and(|it| it.len() == 2 && it.ends_with('0')))
            && texts().all(|text| number::whole(text).is_some() || version_part(text).is_some())
            && (texts().any(|text| decimals(text) == Some(1))
                || self.has_stored_text && !self.has_stored_numbers
                || has_word(&self.name, "version release section chapter code id"));
        texts().any(is_code) || has_plus || is_versions
    }

    /// The column in the narrowest type that holds all its values and agrees with the declared one.
    pub(super) fn typed(&self) -> NodeColumn {
        let present = || self.present();
        let texts = || present().map(|(_, text)| text);
        let integers = || texts().map(integer).collect::<Option<_>>().map(ColumnValues::Integer);
        let floats = || {
            let notation = self.notation().notation;
            let numbers: Vec<f64> =
                texts().map(|text| float(text, notation)).collect::<Option<_>>()?;
            // Counts with their thousands grouped are whole numbers still.
            let decimal = if notation == Notation::DecimalComma { ',' } else { '.' };
            let are_whole = self.declared != Some(ColumnType::Float)
                && !texts().any(|text| text.contains([decimal, 'e', 'E', '%']))
                && numbers.iter().all(|number| number.abs() < LARGEST_EXACT);
            Some(if are_whole {
                ColumnValues::Integer(numbers.iter().map(|&number| number as i64).collect())
            } else {
                ColumnValues::Float(numbers)
            })
        };
        let booleans = |truths: &[&str], falsehoods: &[&str]| {
            let truth = |text| is_any_of(text, truths).then_some(true);
            let value = |text| truth(text).or(is_any_of(text, falsehoods).then_some(false));
            texts().map(value).collect::<Option<_>>().map(ColumnValues::Boolean)
        };
        let values = match self.declared {
            Some(ColumnType::Text) => None,
            None if present().next().is_none() => None,
            Some(ColumnType::Boolean) => booleans(&["true", "1"], &["false", "0"]),
            Some(ColumnType::Float) => floats(),
            None if self.holds_codes() => None,
            Some(ColumnType::Integer) | None => {
                integers().or_else(floats).or_else(|| booleans(&["true"], &["false"]))
            }
        };
        match values {
            Some(values) => {
                NodeColumn::new(self.name.clone(), present().map(|it| it.0).collect(), values)
            }
            None => {
                // Among names, `NA` may be Namibia. Only a database's `\N` is surely no value.
                let cells = || self.cells().filter(|&(_, text)| text != "\\N");
                let texts = ColumnValues::Text(cells().map(|it| it.1).collect());
                NodeColumn::new(self.name.clone(), cells().map(|it| it.0).collect(), texts)
            }
        }
    }
}

/// A number written with no mark, such as `25e-2`, so that it is read alike in every notation.
fn in_any_notation(number: f64) -> String {
    match number.to_string().split_once('.') {
        Some((whole, decimals)) => format!("{whole}{decimals}e-{}", decimals.len()),
        None => number.to_string(),
    }
}

/// The part after the point, if `text` could be a version such as `1.10`.
fn version_part(text: &str) -> Option<&str> {
    let (major, minor) = text.split_once('.')?;
    let is_minor = minor.len() == 1 || minor.len() == 2 && !minor.starts_with('0');
    number::whole(major).and(number::whole(minor)).filter(|_| is_minor).map(|_| minor)
}

fn integer(text: &str) -> Option<i64> {
    text.parse().ok()
}

fn float(text: &str, notation: Notation) -> Option<f64> {
    number::parse(text, notation).filter(|number| number.is_finite())
}

/// Whether `text` is digits that a number would not keep: a leading zero, or too many of them.
fn is_code(text: &str) -> bool {
    let digits = text.bytes().all(|byte| byte.is_ascii_digit());
    digits && (text.len() > 1 && text.starts_with('0') || integer(text).is_none())
}

/// The attributes that a graph file gives its nodes, gathered as they come.
#[derive(Debug, Default)]
pub(super) struct NodeAttributes {
    columns: Vec<WrittenColumn>,
    by_name: HashMap<String, usize>,
    bytes: usize,
    /// Whether they have become too many to keep. Defaults can do that, being stored for every node.
    overflowed: bool,
}

impl NodeAttributes {
    /// Sets a node's value, or with an empty one takes it away. `read` bytes of the file have been read.
    pub(super) fn set(
        &mut self,
        node: u32,
        name: &str,
        text: &str,
        declared: Option<ColumnType>,
        read: usize,
    ) {
        self.bytes += CELL_BYTES + text.len();
        self.overflowed |= self.bytes > limits::attribute_bytes(read);
        let text = trim(text);
        if self.overflowed || name.is_empty() || name.len() > limits::NAME_BYTES {
            return;
        }
        let index = match self.by_name.get(name) {
            Some(&index) => index,
            None if text.is_empty() => return,
            None => {
                self.overflowed |= self.columns.len() == limits::COLUMNS;
                self.by_name.insert(name.into(), self.columns.len());
                self.columns.push(WrittenColumn { declared, ..WrittenColumn::named(name) });
                self.columns.len() - 1
            }
        };
        let column = &mut self.columns[index];
        if column.declared != declared && !means_missing(text) {
            let is_text = [column.declared, declared].contains(&Some(ColumnType::Text));
            column.declared = is_text.then_some(ColumnType::Text);
        }
        column.push(node, text);
    }

    /// The columns on the built graph, or `None` if they were too many to keep.
    pub(super) fn finish(self, index_of: &[u32]) -> Option<Vec<WrittenColumn>> {
        let moved = |column: WrittenColumn| column.moved(|handle| Some(index_of[handle as usize]));
        (!self.overflowed).then(|| self.columns.into_iter().map(moved).collect())
    }

    pub(super) fn have_overflowed(&self) -> bool {
        self.overflowed
    }
}
