//! Finds ids that are different text, and so different nodes, but were perhaps meant as one.

use std::hash::{BuildHasher, Hasher};

use foldhash::HashMap;
use foldhash::quality::FixedState;

use super::wording::quoted;
use crate::graph::Graph;

/// A note on the first two ids that differ only in case or spacing.
pub(super) fn note(graph: &Graph) -> Option<String> {
    // Whole numbers come first in id order, and have neither.
    let is_text = |&node: &usize| !graph.id(node).bytes().all(|byte| byte.is_ascii_digit());
    let mut seen = HashMap::default();
    (0..graph.node_count()).rev().take_while(is_text).find_map(|node| {
        let mut hasher = FixedState::default().build_hasher();
        letters(graph.id(node)).for_each(|letter| hasher.write_u32(letter.into()));
        let (id, other) = (graph.id(node), graph.id(seen.insert(hasher.finish(), node)?));
        letters(id).eq(letters(other)).then(|| {
            let (id, other) = (quoted(id), quoted(other));
            format!("{id} and {other} differ only in case or spacing, and are two nodes.")
        })
    })
}

fn letters(id: &str) -> impl Iterator<Item = char> {
    id.chars().filter(|letter| !letter.is_whitespace()).flat_map(char::to_lowercase)
}
