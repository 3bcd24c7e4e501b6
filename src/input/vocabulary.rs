//! The usual names of columns, keys and attributes. Every format with named fields reads them by this.

use super::text::is_any_of;

/// Names for the source. The target with the same index is its usual partner.
const SOURCES: &[&str] = &["source", "from", "origin", "src", "orig"];
/// Names for the target.
const TARGETS: &[&str] = &["target", "to", "destination", "dst", "dest", "tgt"];
/// What may follow the name of an end, as in `source_id` and `FromNodeId`.
const SUFFIXES: &[&str] = &["id", "node", "nodeid", "vertex", "name", "label", "index", "code"];
/// Pairs that say which end is which, but may also be the names of nodes or of other things.
const ORDERED_PAIRS: &[(&str, &str)] = &[
    ("u", "v"),
    ("s", "t"),
    ("1", "2"),
    ("start", "end"),
    ("pre", "post"),
    ("presynaptic", "postsynaptic"),
    ("citing", "cited"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("caller", "callee"),
    ("follower", "followee"),
    ("follower", "followed"),
    ("exporter", "importer"),
    ("departure", "arrival"),
    ("current", "next"),
    ("prev", "curr"),
    ("init", "term"),
    ("entry", "exit"),
];
/// Pairs that writers use either way round, so that the first in the file is the source.
const UNORDERED_PAIRS: &[(&str, &str)] =
    &[("i", "j"), ("a", "b"), ("tail", "head"), ("parent", "child"), ("ego", "alter")];
/// Words that make `start_lat` or `neighbour1` something other than an end.
const NO_NODES: &str = "lat latitude lon lng long longitude x y z type kind class group port position pos \
    score value weight count degree size color colour neighbor neighbour friend choice target stop";
/// Words in the names of times.
const TIMES: &str = "time timestamp ts unixts datetime date year month week day hour at t period step \
    wave visit round age quarter";
/// The names of [`WeightName::Weight`].
const WEIGHTS: &[&str] = &["weight", "weights", "edgeweight"];
/// The names of [`WeightName::Amount`].
const AMOUNTS: &[&str] = &["value", "values", "count", "counts", "flow", "flows"];
/// The names of [`WeightName::Probability`].
const PROBABILITIES: &[&str] =
    &["probability", "probabilities", "prob", "proba", "transitionprobability", "transitionprob"];
/// Names by which a comment says that a third column is no weight.
const NOT_AMOUNTS: &[&str] = &["id", "key", "layer", "type", "label"];
/// Words in the names of resistances.
const RESISTANCES: &str = "resistance resistances impedance ohm ohms";
/// Words in the names of other numbers of which more means a weaker tie.
const DISTANCES: &str = "distance dist length cost km miles latency traveltime freeflowtime";
/// Words that make a name that of an amount, whatever else it has, as in `visit_count`.
const AMOUNT_WORDS: &str = "weight weights count counts n num total sum amount volume freq frequency \
    flow flows probability prob p share capacity strength";
/// Words in the names of numbers that say which, what kind, where or how to draw, and not how much.
const NO_AMOUNTS: &str = "id ids key code no nr index idx row line fips zip type kind class category \
    group layer level rank order seq sequence version label name source target directed oneway lat \
    latitude lon lng long longitude x y z easting northing start end pos position color colour penwidth";
/// Only this many characters of a name are read. Usual names are far shorter.
const LONGEST_NAME: usize = 64;
/// Only this many columns of a header are searched for a pair, which takes time for each two.
pub(super) const MOST_COLUMNS: usize = 200;

/// How surely a name means the weight, surest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum WeightName {
    Weight,
    Amount,
    Probability,
}

impl WeightName {
    pub(super) const ALL: [Self; 3] = [Self::Weight, Self::Amount, Self::Probability];

    pub(super) fn of(name: &str) -> Option<Self> {
        let name = plain(name);
        let lists = Self::ALL.into_iter().zip([WEIGHTS, AMOUNTS, PROBABILITIES]);
        lists.into_iter().find(|(_, names)| names.contains(&name.as_str())).map(|found| found.0)
    }
}

/// The letters and digits of `text`, in lower case.
pub(super) fn letters(text: &str) -> String {
    let letters = text.chars().filter(|it| it.is_alphanumeric()).take(LONGEST_NAME);
    letters.flat_map(char::to_lowercase).collect()
}

/// A name's [`letters`], without a unit in brackets. Chart tools write `Series 1 (from)`, where what
/// counts is inside them.
pub(super) fn plain(name: &str) -> String {
    let Some((outside, inside)) = name.split_once(['(', '[']) else { return letters(name) };
    let (outside, inside) = (letters(outside), letters(inside));
    let is_among = |lists: &[&[&str]], word: &str| lists.iter().any(|list| list.contains(&word));
    let is_inside = is_among(&[SOURCES, TARGETS, WEIGHTS, &["value"]], &inside)
        && !is_among(&[SOURCES, TARGETS, WEIGHTS, AMOUNTS], &outside);
    if is_inside || outside.is_empty() { inside } else { outside }
}

/// A name's words in lower case: `startStation_id2` has `start`, `station`, `id` and `2`.
pub(super) fn words(name: &str) -> Vec<String> {
    let (mut words, mut last) = (Vec::<String>::new(), ' ');
    for next in name.chars().take(LONGEST_NAME) {
        let goes_on = last.is_alphanumeric()
            && last.is_numeric() == next.is_numeric()
            && !(last.is_lowercase() && next.is_uppercase());
        match words.last_mut() {
            _ if !next.is_alphanumeric() => {}
            Some(word) if goes_on => word.extend(next.to_lowercase()),
            _ => words.push(next.to_lowercase().collect()),
        }
        last = next;
    }
    words
}

/// Whether `name`, or a word of it, is in a `list` of words between spaces.
pub(super) fn has_word(name: &str, list: &str) -> bool {
    words(name).into_iter().chain([plain(name)]).any(|word| is_in(list, &word))
}

fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|it| it == word)
}

pub(super) fn is_source(name: &str) -> bool {
    SOURCES.contains(&plain(name).as_str())
}

pub(super) fn is_target(name: &str) -> bool {
    TARGETS.contains(&plain(name).as_str())
}

pub(super) fn is_time(name: &str) -> bool {
    has_word(name, TIMES)
}

pub(super) fn is_no_amount(name: &str) -> bool {
    let name = plain(name);
    NOT_AMOUNTS.contains(&name.as_str()) || is_in(TIMES, &name)
}

/// Whether a name says how much, as `syn_count` does.
pub(super) fn is_amount(name: &str) -> bool {
    has_word(name, AMOUNT_WORDS) && !has_word(name, "id code")
}

/// Whether nothing in a name says that its numbers are ids, kinds, times or coordinates.
pub(super) fn may_be_amount(name: &str) -> bool {
    let plain = plain(name);
    // These are often written in one word with what they identify, as `geoid` and `statefips` are.
    let ends_as_id =
        plain.len() > 4 && ["id", "fips", "code", "number"].iter().any(|it| plain.ends_with(it));
    is_distance(name)
        || !ends_as_id && !has_word(name, NO_AMOUNTS) && !is_time(name) && plain != "unnamed0"
}

/// Whether a heading beside a matrix is that of a fact about each node, and not of another node.
pub(super) fn is_measure_of_a_node(name: &str) -> bool {
    let plain = plain(name);
    is_in(
        "count number population id code index year rank obs observations mean average median",
        &plain,
    ) || plain.starts_with("numberof")
}

/// Whether a name is just what pivot tables call their margins.
pub(super) fn is_total(name: &str) -> bool {
    is_only_ever_total(name) || is_any_of(name, &["sum", "all"])
}

/// The same, without the names that a node may well have, as among the words of a text.
pub(super) fn is_only_ever_total(name: &str) -> bool {
    is_any_of(name, &["total", "totals", "grand total", "gesamt", "insgesamt"])
}

/// Whether a name says that it is a total, as `Total output` does.
pub(super) fn says_total(name: &str) -> bool {
    const WORDS: &str = "total totals subtotal sum totale totaal gesamt insgesamt summe";
    // Nearly every name is ruled out here, without being split into words.
    let has = |part: &[u8]| name.as_bytes().windows(3).any(|it| it.eq_ignore_ascii_case(part));
    is_total(name) || (has(b"tot") || has(b"sum") || has(b"ges")) && has_word(name, WORDS)
}

pub(super) fn is_resistance(name: &str) -> bool {
    has_word(name, RESISTANCES)
}

/// Whether a larger value of this name is a weaker tie.
pub(super) fn is_distance(name: &str) -> bool {
    is_resistance(name) || has_word(name, DISTANCES)
}

/// Names such as pgRouting's `reverse_cost`, which weigh the way back.
pub(super) fn is_way_back(name: &str) -> bool {
    words(name).len() > 1 && has_word(name, "reverse rev backward")
}

pub(super) fn is_usual(name: &str) -> bool {
    is_source(name) || is_target(name) || WeightName::of(name).is_some()
}

/// The names that pandas and R give to a column of row numbers.
pub(super) fn is_index(name: &str) -> bool {
    matches!(plain(name).as_str(), "" | "unnamed0" | "index")
}

/// Pairs such as `u,v` and `node1,node2`, which mark a header if they come first.
pub(super) fn is_vague_pair(first: &str, second: &str) -> bool {
    let (first, second) = (plain(first), plain(second));
    let numbered = first.strip_suffix('1').zip(second.strip_suffix('2'));
    let is_pair =
        |&(a, b): &(&str, &str)| (a, b) == (&first, &second) || (b, a) == (&first, &second);
    ORDERED_PAIRS
        .iter()
        .chain(UNORDERED_PAIRS)
        .filter(|pair| !["a", "1"].contains(&pair.0))
        .any(is_pair)
        || (first.as_str(), second.as_str()) == ("nodea", "nodeb")
        || numbered.is_some_and(|(a, b)| a == b && a.len() > 1)
}

/// The pairs of fields that have the usual names of a source and a target. If there are several,
/// only those with the plainest names are given.
pub(super) fn ends(names: &[impl AsRef<str>]) -> Option<Vec<(usize, usize)>> {
    /// So many columns that start like a source, or like a target, are tried.
    const MOST_CANDIDATES: usize = 16;
    let plains: Vec<String> = names.iter().map(|name| plain(name.as_ref())).collect();
    let starting = |stems: &[&str]| -> Vec<(usize, usize, &str)> {
        let split = |(column, name): (usize, &'_ String)| {
            let (family, stem) =
                stems.iter().enumerate().find(|(_, stem)| name.starts_with(**stem))?;
            Some((column, family, &plains[column][stem.len()..]))
        };
        plains.iter().enumerate().filter_map(split).take(MOST_CANDIDATES).collect()
    };
    let has_capital = |column: usize| names[column].as_ref().starts_with(char::is_uppercase);
    let (mut pairs, targets) = (Vec::new(), starting(TARGETS));
    for (source, source_family, suffix) in starting(SOURCES) {
        for &(target, target_family, _) in targets.iter().filter(|target| target.2 == suffix) {
            let looseness = match suffix {
                "" => 0,
                _ if SUFFIXES.contains(&suffix) => 1,
                _ if source.max(target) == 1 && suffix.starts_with(char::is_alphabetic) => 1,
                _ => continue,
            };
            // Beside `source` and `target`, a field `Source` is an attribute.
            let case = (has_capital(source) != has_capital(target), has_capital(source));
            pairs.push(((looseness, source_family != target_family, case), (source, target)));
        }
    }
    best(pairs, names)
}

/// As [`ends`], by looser names such as `u` and `v` or `start_station_id` and `end_station_id`.
/// `are_nodes` says whether two fields can hold nodes, where their values are known.
pub(super) fn loose_ends(
    names: &[impl AsRef<str>],
    are_nodes: impl Fn(usize, usize) -> bool,
) -> Option<Vec<(usize, usize)>> {
    let split: Vec<_> = names.iter().take(MOST_COLUMNS).map(|name| words(name.as_ref())).collect();
    let mut pairs = Vec::new();
    for (source, first) in split.iter().enumerate() {
        // `state` and `next_state`, or `previous_page` and `page`.
        for (other, second) in
            split.iter().enumerate().filter(|it| !first.is_empty() && it.1.get(1..) == Some(first))
        {
            let pair = match second[0].as_str() {
                "next" => (source, other),
                "prev" | "previous" => (other, source),
                _ => continue,
            };
            if !is_time(&first.join(" ")) && are_nodes(pair.0, pair.1) {
                pairs.push(((source.max(other) > 1, true), pair));
            }
        }
        for (target, second) in split.iter().enumerate().filter(|it| it.1.len() == first.len()) {
            // The two names differ in just one word.
            let mut differing = (0..first.len()).filter(|&at| first[at] != second[at]);
            let (Some(at), None) = (differing.next(), differing.next()) else { continue };
            let pair = (first[at].as_str(), second[at].as_str());
            let shared = [&first[..at], &first[at + 1..]].concat().join(" ");
            let is_pair = ORDERED_PAIRS.contains(&pair)
                || SOURCES.contains(&pair.0) && TARGETS.contains(&pair.1)
                || source < target
                    && [pair, (pair.1, pair.0)].iter().any(|it| UNORDERED_PAIRS.contains(it));
            let is_mere_letter = shared.is_empty() && ["a", "b", "1"].contains(&pair.0);
            if is_pair
                && !is_mere_letter
                && !has_word(&shared, NO_NODES)
                && !is_time(&shared)
                && are_nodes(source, target)
            {
                let names_nodes = shared.is_empty() || has_word(&shared, "id node code");
                pairs.push(((source.max(target) > 1, !names_nodes), (source, target)));
            }
        }
    }
    best(pairs, names)
}

/// The pairs of the lowest rank. A pair of names is replaced by the pair of ids beside it, if any.
fn best<Rank: Ord + Copy>(
    pairs: Vec<(Rank, (usize, usize))>,
    names: &[impl AsRef<str>],
) -> Option<Vec<(usize, usize)>> {
    /// Two equally good pairs are already an error, so only this many are looked at.
    const MOST_PAIRS: usize = 16;
    let lowest = pairs.iter().map(|pair| pair.0).min()?;
    let by_ids = |pair: (usize, usize)| {
        let mut all = pairs.iter().map(|it| it.1).take(MOST_PAIRS);
        let is_named = words(names[pair.0].as_ref()).len() > 1;
        all.find(|&ids| is_named && labels(names, ids) == Some(pair)).unwrap_or(pair)
    };
    let lowest = pairs.iter().filter(|pair| pair.0 == lowest).take(MOST_PAIRS);
    let mut best: Vec<_> = lowest.map(|pair| by_ids(pair.1)).collect();
    best.sort_unstable();
    best.dedup();
    Some(best)
}

/// The fields that name the nodes whose ids are in `ends`: `from_name` and `to_name` beside `from_id`
/// and `to_id`.
pub(super) fn labels(names: &[impl AsRef<str>], ends: (usize, usize)) -> Option<(usize, usize)> {
    let label_of = |column: usize| {
        let words = words(names.get(column)?.as_ref());
        let at = words.iter().rposition(|word| word == "id" || word == "code")?;
        ["name", "label", ""].into_iter().find_map(|word| {
            let wanted = [&words[..at].concat(), word, &words[at + 1..].concat()].concat();
            names.iter().take(MOST_COLUMNS).position(|name| letters(name.as_ref()) == wanted)
        })
    };
    label_of(ends.0).zip(label_of(ends.1)).filter(|(source, target)| source != target)
}
