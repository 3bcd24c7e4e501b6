//! The names of a matrix's rows and columns: those with levels, and those that were rewritten.

use foldhash::{HashMap, HashSet};

use crate::graph::whole_value;
use crate::input::vocabulary::letters;

/// Joins the levels of one name after another by a space. A sheet writes an upper level only once,
/// so an empty one is the same as in the name before.
#[derive(Default)]
pub(super) struct LevelledNames {
    upper: Vec<String>,
}

impl LevelledNames {
    pub(super) fn next<'a>(
        &mut self,
        mut levels: impl ExactSizeIterator<Item = &'a str>,
    ) -> String {
        self.upper.resize(levels.len().saturating_sub(1), String::new());
        let mut name = String::new();
        let mut is_blank = true;
        for (known, level) in self.upper.iter_mut().zip(&mut levels) {
            // Under a new upper level, the lower ones start afresh.
            if !level.is_empty() || !is_blank {
                level.clone_into(known);
                is_blank = false;
            }
            if !known.is_empty() {
                name.extend([known, " "]);
            }
        }
        match levels.next().unwrap_or_default() {
            "" if is_blank => String::new(),
            "" => name.trim_end().into(),
            lowest => name + lowest,
        }
    }
}

/// What a name has in common with its rewritten forms: R writes `X1` and `New.York`, and pandas `1.0`.
pub(super) fn skeleton(name: &str) -> String {
    let bare = name
        .strip_prefix(['X', 'x'])
        .filter(|rest| rest.starts_with(|it: char| !it.is_alphabetic()));
    let name = bare.unwrap_or(name);
    whole_value(name).map_or_else(|| letters(name), |number| number.to_string())
}

/// Whether `label` is `name` rewritten, with or without the `.1` that R adds to a repeated name.
pub(super) fn is_rewritten(name: &str, label: &str) -> bool {
    let untwinned = label.rsplit_once('.').filter(|(_, number)| number.len() == 1).map(|it| it.0);
    let name_has_twin_form = name.contains(|it: char| !it.is_alphanumeric());
    skeleton(name) == skeleton(label)
        || name_has_twin_form && untwinned.is_some_and(|it| skeleton(it) == skeleton(name))
}

/// Gives a column's label the name of a row, if neither has an exact match and the label is that
/// name rewritten. Returns how many labels changed.
pub(super) fn restore(labels: &mut [String], rows: &[String]) -> usize {
    let (named, labelled): (HashSet<&String>, HashSet<String>) =
        (rows.iter().collect(), labels.iter().cloned().collect());
    let mut by_skeleton = HashMap::default();
    for row in rows.iter().filter(|&row| !row.is_empty() && !labelled.contains(row)) {
        by_skeleton.entry(skeleton(row)).and_modify(|only| *only = None).or_insert(Some(row));
    }
    let mut restored = 0;
    for label in labels.iter_mut().filter(|label| !label.is_empty() && !named.contains(&**label)) {
        if let Some(Some(name)) = by_skeleton.remove(&skeleton(label)) {
            label.clone_from(name);
            restored += 1;
        }
    }
    restored
}
