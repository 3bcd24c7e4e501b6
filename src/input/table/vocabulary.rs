//! The usual names of columns.

/// Names for the two ends. Those in the same place belong together.
const SOURCES: &[&str] = &["source", "from", "origin", "src", "orig"];
const TARGETS: &[&str] = &["target", "to", "destination", "dst", "dest", "tgt"];
/// What may follow the name of an end, as in `source_id` and `FromNodeId`.
const SUFFIXES: &[&str] = &["id", "node", "nodeid", "vertex", "name", "label", "index", "code"];
/// Pairs that mark a header, though they are too vague to pick columns by.
const VAGUE_PAIRS: &[(&str, &str)] = &[
    ("u", "v"),
    ("i", "j"),
    ("start", "end"),
    ("tail", "head"),
    ("head", "tail"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("parent", "child"),
    ("ego", "alter"),
    ("nodea", "nodeb"),
    ("follower", "followee"),
    ("citing", "cited"),
];
const WEIGHTS: &[&str] = &["weight", "weights", "edgeweight"];
const AMOUNTS: &[&str] = &["value", "values", "count", "counts", "flow", "flows"];
const NOT_AMOUNTS: &[&str] =
    &["time", "timestamp", "unixts", "date", "year", "id", "key", "layer", "type", "label"];

/// The letters and digits of a name in lower case, without a unit in brackets.
pub(super) fn plain(name: &str) -> String {
    let name = name.split(['(', '[']).next().unwrap_or(name);
    name.chars().filter(|it| it.is_alphanumeric()).take(64).flat_map(char::to_lowercase).collect()
}

pub(super) fn is_source(name: &str) -> bool {
    SOURCES.contains(&plain(name).as_str())
}

pub(super) fn is_target(name: &str) -> bool {
    TARGETS.contains(&plain(name).as_str())
}

pub(super) fn is_weight(name: &str) -> bool {
    WEIGHTS.contains(&plain(name).as_str())
}

/// A name that means a weight unless a column is called just that.
pub(super) fn is_amount(name: &str) -> bool {
    AMOUNTS.contains(&plain(name).as_str())
}

pub(super) fn is_no_amount(name: &str) -> bool {
    NOT_AMOUNTS.contains(&plain(name).as_str())
}

pub(super) fn is_usual(name: &str) -> bool {
    [SOURCES, TARGETS, WEIGHTS, AMOUNTS].iter().any(|names| names.contains(&plain(name).as_str()))
}

/// The names that pandas and R give to a column of row numbers.
pub(super) fn is_index(name: &str) -> bool {
    matches!(plain(name).as_str(), "" | "unnamed0" | "index")
}

/// Pairs such as `u,v` and `node1,node2`.
pub(super) fn is_vague_pair(first: &str, second: &str) -> bool {
    let (first, second) = (plain(first), plain(second));
    let numbered = first.strip_suffix('1').zip(second.strip_suffix('2'));
    VAGUE_PAIRS.contains(&(&first, &second)) || numbered.is_some_and(|(a, b)| a == b && a.len() > 1)
}

/// The pairs of columns that are best named as source and target, if there are any.
pub(super) fn ends(names: &[impl AsRef<str>]) -> Option<Vec<(usize, usize)>> {
    const MOST_CANDIDATES: usize = 16;
    let names: Vec<String> = names.iter().map(|name| plain(name.as_ref())).collect();
    let starting = |stems: &[&str]| -> Vec<(usize, usize, &str)> {
        let split = |(column, name): (usize, &'_ String)| {
            let (family, stem) =
                stems.iter().enumerate().find(|(_, stem)| name.starts_with(**stem))?;
            Some((column, family, &names[column][stem.len()..]))
        };
        names.iter().enumerate().filter_map(split).take(MOST_CANDIDATES).collect()
    };
    let (mut pairs, targets) = (Vec::new(), starting(TARGETS));
    for (source, source_family, suffix) in starting(SOURCES) {
        for &(target, target_family, _) in targets.iter().filter(|target| target.2 == suffix) {
            let rank = match suffix {
                "" => 0,
                _ if SUFFIXES.contains(&suffix) => 1,
                _ if source.max(target) == 1 && suffix.starts_with(char::is_alphabetic) => 1,
                _ => continue,
            };
            pairs.push(((rank, source_family != target_family), (source, target)));
        }
    }
    let best = pairs.iter().map(|pair| pair.0).min()?;
    Some(pairs.into_iter().filter(|pair| pair.0 == best).map(|pair| pair.1).collect())
}
