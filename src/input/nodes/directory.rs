//! Finds the node that a row of the node table names.

use foldhash::{HashMap, HashSet};

use crate::graph::{Graph, whole_value};
use crate::input::node_columns::WrittenColumn;

/// The nodes by their names.
pub(super) struct Directory<'a> {
    by_name: HashMap<&'a str, u32>,
    /// By the whole number that a name spells, so that `2.0` finds `2`.
    by_value: HashMap<u64, u32>,
}

impl<'a> Directory<'a> {
    pub(super) fn new(names: impl Iterator<Item = (u32, &'a str)> + Clone) -> Self {
        let by_value = names.clone().filter_map(|(node, name)| Some((whole_value(name)?, node)));
        Self {
            by_name: names.map(|(node, name)| (name, node)).collect(),
            by_value: by_value.collect(),
        }
    }

    pub(super) fn of_ids(graph: &'a Graph) -> Self {
        Self::new((0..graph.node_count()).map(|node| (node as u32, graph.id(node))))
    }

    pub(super) fn get(&self, name: &str) -> Option<u32> {
        self.by_name.get(name).or_else(|| self.by_value.get(&whole_value(name)?)).copied()
    }

    /// Whether some node has `name`, but for case or leading zeros. It looks at every node.
    pub(super) fn has_nearly(&self, name: &str) -> bool {
        let wanted = loose_form(name);
        self.get(name).is_some() || self.by_name.keys().any(|known| loose_form(known) == wanted)
    }

    /// How many nodes a column of keys would give a row.
    pub(super) fn count_matches(&self, keys: &WrittenColumn) -> usize {
        let taken: HashSet<u32> = keys.cells().filter_map(|(_, name)| self.get(name)).collect();
        taken.len() + self.near_matches(keys, &taken).len()
    }

    /// Pairs a row that has no node with a node that is not `taken`, where their names differ only in
    /// case or leading zeros, and no other such row or node has that name.
    pub(super) fn near_matches<'k>(
        &self,
        keys: &'k WrittenColumn,
        taken: &HashSet<u32>,
    ) -> Vec<NearMatch<'k, 'a>> {
        let strays = keys.cells().filter(|(_, key)| self.get(key).is_none());
        let rows = by_loose_form(strays);
        if rows.is_empty() {
            return Vec::new();
        }
        let free = self.by_name.iter().filter(|(_, node)| !taken.contains(node));
        let nodes = by_loose_form(free.map(|(&id, &node)| (node, id)));
        let pair = |(form, row): (&String, &Option<(u32, &'k str)>)| {
            let ((row, key), (node, id)) = row.zip(*nodes.get(form)?)?;
            Some(NearMatch { row, key, node, id })
        };
        let mut matches: Vec<_> = rows.iter().filter_map(pair).collect();
        matches.sort_unstable_by_key(|it| it.row);
        matches
    }
}

pub(super) struct NearMatch<'k, 'a> {
    pub(super) row: u32,
    pub(super) key: &'k str,
    pub(super) node: u32,
    pub(super) id: &'a str,
}

/// Each name by its loose form, or `None` for a form that several have.
fn by_loose_form<'n>(
    names: impl Iterator<Item = (u32, &'n str)>,
) -> HashMap<String, Option<(u32, &'n str)>> {
    let mut forms = HashMap::default();
    for named in names {
        forms.entry(loose_form(named.1)).and_modify(|only| *only = None).or_insert(Some(named));
    }
    forms
}

/// A name in lower case and without leading zeros. A spreadsheet makes `1001` or `1001.0` of `01001`.
fn loose_form(name: &str) -> String {
    match whole_value(name) {
        Some(number) if number > 0 => number.to_string(),
        _ => name.trim_start_matches('0').to_lowercase(),
    }
}
