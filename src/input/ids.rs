//! Whole-number ids that a data frame has written as floats, as it does in a column with an empty cell.

use std::borrow::Cow;

use super::number::whole;
use crate::graph::{means_missing, whole_value};

pub(super) const FLOAT_END_NOTE: &str =
    "One end is written as 7 and the other as 7.0, and those are read as one node.";

/// The end, 0 or 1, that has only floats while the other has only plain whole numbers.
pub(super) fn float_end<T: AsRef<str>>(
    links: impl Iterator<Item = [T; 2]> + Clone,
) -> Option<usize> {
    let has_only = |end: usize, floats: bool| {
        let mut ids = links.clone().filter(|link| !means_missing(link[end].as_ref())).peekable();
        let fits = |link: [T; 2]| {
            let id = link[end].as_ref().trim_start_matches('-');
            whole_value(id).is_some() && whole(id).is_none() == floats
        };
        ids.peek().is_some() && ids.all(fits)
    };
    (0..2).find(|&end| has_only(end, true) && has_only(1 - end, false))
}

/// `7` for `7.0`, and any other id as it is.
pub(super) fn as_whole(id: &str) -> Cow<'_, str> {
    let (sign, digits) = id.strip_prefix('-').map_or(("", id), |digits| ("-", digits));
    whole_value(digits).map_or(id.into(), |number| format!("{sign}{number}").into())
}
