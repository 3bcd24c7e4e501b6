//! Signs that a file means something other than it was read as, whatever its format.

use std::hash::{BuildHasher, Hasher};

use foldhash::HashMap;
use foldhash::quality::FixedState;

use super::links::Collector;
use crate::graph::Graph;
use crate::input::vocabulary;
use crate::input::wording::quoted;
use crate::message::{Message, Remedy};

/// What only ever stands for a missing value.
const SURELY_MISSING: &[&str] = &["\\N", "#N/A", "<NA>", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!"];
/// What programs write for a missing value, but may also be a name.
const PERHAPS_MISSING: &[&str] = &["NA", "N/A", "NaN", "nan", "NULL", "null", "None", "undefined"];
/// Among this many names or more, a few odd ones are expected, and get only a note.
const MANY_NAMES: usize = 2000;
/// How far the entries of a stochastic matrix may sum from 1 once they are rounded for print.
const ROUNDING: f64 = 0.02;

impl Collector<'_> {
    /// Warns that a field turns some links round, or has them go both ways, and is not obeyed.
    pub(in crate::input) fn warn_of_unused_direction(&mut self, field: &str) {
        if !self.options.undirected {
            let facts = format!(
                "Every link is read from its source to its target, though {} says that some run back or both ways.",
                quoted(field)
            );
            self.warn(Message::new(facts).remedy(Remedy::other("give each way its own link")));
        }
    }

    /// Warns of what the names of the weight and of the `unused` fields suggest.
    pub(in crate::input) fn consider_names<'n>(
        &mut self,
        weight: Option<&str>,
        mut unused: impl Iterator<Item = &'n str>,
    ) {
        if let Some(name) = unused.find(|name| vocabulary::is_way_back(name)).map(quoted) {
            let facts =
                format!("{name} is not used, so no link has a weight of its own for the way back.");
            self.warn(Message::new(facts).remedy(Remedy::other("give each way its own row")));
        }
        if let Some(name) = weight.filter(|name| vocabulary::is_distance(name)).map(quoted)
            && !self.options.unweighted
            && !self.options.invert_weights
        {
            let facts = format!("{name} is read as a conductance, so that larger is closer.");
            self.warn(
                Message::new(facts)
                    .remedy(Remedy::give("invert_weights").when("larger is farther")),
            );
        }
    }

    /// Warns that the node `id` may be none, unless the user has closed it.
    pub(in crate::input) fn offer_to_close(&mut self, id: &str, facts: String) {
        if !self.options.close.iter().any(|closed| closed == id) {
            self.warn(Message::new(facts).remedy(Remedy::set("close", id).to("leave it out")));
        }
    }
}

/// Looks for ids that stand for no node, or that are different text but were perhaps meant as one.
pub(super) fn about_ids(graph: &Graph, said: &mut Collector) {
    // Whole numbers come first in id order, and are beyond doubt.
    let is_text = |id: &&str| !id.bytes().all(|byte| byte.is_ascii_digit());
    let texts: Vec<&str> =
        (0..graph.node_count()).rev().map(|it| graph.id(it)).take_while(is_text).collect();
    // Among codes such as `ZA` or `007`, `NA` is most likely one more.
    let are_codes = || {
        let is_code =
            |id: &&&str| id.len() <= 3 && id.bytes().all(|byte| byte.is_ascii_uppercase());
        let has_leading_zero = |node| matches!(graph.id(node).as_bytes(), [b'0', b'0'..=b'9', ..]);
        texts.len() > 2 && 2 * texts.iter().filter(is_code).count() > graph.node_count()
            || (0..graph.node_count()).any(has_leading_zero)
    };
    for &id in
        SURELY_MISSING.iter().chain(PERHAPS_MISSING).filter(|id| graph.index_of(id).is_some())
    {
        let facts = format!(
            "\"{id}\" is read as a node's name, though programs write it for a missing value."
        );
        if SURELY_MISSING.contains(&id) || texts.len() < MANY_NAMES && !(id == "NA" && are_codes())
        {
            said.offer_to_close(id, facts);
        } else {
            said.note(facts);
        }
    }
    let spell_alike = || Remedy::other("spell them alike").when("they are one");
    if let Some((one, other)) = same_number(&texts, graph) {
        let (one, other) = (quoted(one), quoted(&other));
        let facts = format!(
            "{one} and {other} are the same number, but ids are text, so they are two nodes."
        );
        said.warn(Message::new(facts).remedy(spell_alike()));
    }
    if let Some((one, other)) = same_letters(&texts) {
        let facts = format!(
            "{} and {} differ only in case, spacing or form, and are two nodes.",
            quoted(one),
            quoted(other)
        );
        // Short names such as alleles differ so on purpose, and so do some among very many titles.
        if texts.len() < MANY_NAMES && one.len() > 3 {
            said.warn(Message::new(facts).remedy(spell_alike()));
        } else {
            said.note(facts);
        }
    }
}

/// Two ids that spell one number, such as `41.1` and `41.10`.
fn same_number<'a>(texts: &[&'a str], graph: &Graph) -> Option<(&'a str, String)> {
    // Past 15 digits, different numbers are the same float.
    let digits = |id: &str| id.split(['e', 'E']).next().unwrap_or(id).trim_end_matches('0').len();
    let is_decimal =
        |id: &&&str| id.starts_with(|it: char| it.is_ascii_digit()) && id.contains(['.', '+']);
    let mut seen = HashMap::default();
    texts.iter().filter(is_decimal).filter(|id| digits(id) <= 16).find_map(|&id| {
        let value: f64 =
            id.parse().ok().filter(|value: &f64| value.is_normal() || *value == 0.0)?;
        let plain =
            || Some(value.to_string()).filter(|it| it != id && graph.index_of(it).is_some());
        Some((id, seen.insert(value.to_bits(), id).map(String::from).or_else(plain)?))
    })
}

/// Two ids that differ only in case, spacing, width or the encoding of their accents.
fn same_letters<'a>(texts: &[&'a str]) -> Option<(&'a str, &'a str)> {
    let is_accent = |letter: char| ('\u{300}'..='\u{36F}').contains(&letter);
    let has_loose_accents = |id: &str| !id.is_ascii() && id.contains(is_accent);
    // `é` is one character or two. Where both forms occur, any accented letter stands for any other.
    let is_mixed = texts.iter().any(|id| has_loose_accents(id));
    let letters = |id: &'a str| {
        let mut all = id.trim_end_matches('.').chars().filter(|it| !it.is_whitespace()).peekable();
        let plain = std::iter::from_fn(move || {
            let letter = all.next()?;
            let is_accented = is_mixed
                && (all.next_if(|&it| is_accent(it)).is_some() || ('À'..='ž').contains(&letter));
            let narrow =
                ('！'..='～').contains(&letter).then(|| char::from((letter as u32 - 0xFEE0) as u8));
            Some(if is_accented { '\u{300}' } else { narrow.unwrap_or(letter) })
        });
        plain.flat_map(char::to_lowercase)
    };
    let mut seen = HashMap::default();
    texts.iter().find_map(|&id| {
        let mut hasher = FixedState::default().build_hasher();
        letters(id).for_each(|letter| hasher.write_u32(letter.into()));
        let other = seen.insert(hasher.finish(), id)?;
        let may_be_one =
            !is_mixed || id.is_ascii() || has_loose_accents(id) != has_loose_accents(other);
        (may_be_one && letters(id).eq(letters(other))).then_some((id, other))
    })
}

/// Warns of a transition matrix that is written from column to row.
pub(super) fn about_direction(graph: &Graph, said: &mut Collector) {
    let options = said.options;
    if options.reverse || options.invert_weights || options.unweighted || said.links.directed == 0 {
        return;
    }
    let nodes = || 0..graph.node_count();
    let is_near = |sum: f64, whole: f64| sum == 0.0 || (sum - whole).abs() <= ROUNDING * whole;
    for (whole, shown) in [(1.0, "1"), (100.0, "100")] {
        // A tree whose weights are all 1 has such sums too, so some arc must weigh less. Its target
        // is tried first, which rules out most graphs before all their sums are computed.
        let is_split = |&node: &usize| graph.arcs_from(node).any(|(_, weight)| weight < whole);
        let Some((first, _)) = nodes().find(is_split).and_then(|node| graph.arcs_from(node).next())
        else {
            continue;
        };
        let into_first = nodes().filter_map(|source| graph.weight(source, first)).sum();
        if is_near(into_first, whole)
            && nodes().all(|node| is_near(graph.in_degree(node), whole))
            && !nodes().all(|node| is_near(graph.out_degree(node), whole))
        {
            let facts = format!(
                "The weights into each node sum to {shown} and those out of it do not, as in a matrix written from column to row."
            );
            said.warn(Message::new(facts).remedy(Remedy::give("reverse").when("it is one")));
        }
    }
}

/// Warns of a node that gets as much from each source as all its other targets do together. A list of
/// arcs has such a node if it was made from a table with totals.
pub(super) fn about_totals(graph: &Graph, said: &mut Collector) {
    /// In fewer rows than this, one weight may be the sum of the others by chance.
    const FEWEST_ROWS: usize = 3;
    let heaviest = |node: usize| graph.arcs_from(node).max_by(|a, b| a.1.total_cmp(&b.1));
    let rows = || (0..graph.node_count()).filter(|&node| graph.arcs_from(node).len() > 0);
    // A total is its row's heaviest arc, unless the row has only one other, which weighs the same.
    let suspects = rows().take(2).filter_map(heaviest).map(|arc| arc.0);
    let firsts = rows().take(1).flat_map(|node| graph.arcs_from(node).take(2)).map(|arc| arc.0);
    let holds_totals = |&column: &usize| {
        let totals = || {
            rows()
                .filter(move |&node| node != column)
                .map(|node| (node, graph.weight(node, column)))
        };
        let is_total = |(node, total): (usize, Option<f64>)| {
            total.is_some_and(|total| (2.0 * total / graph.out_degree(node) - 1.0).abs() < 1e-9)
        };
        // A chain that starts again with chance one half has the same total in every row.
        let first = totals().next().and_then(|row| row.1);
        totals().all(is_total)
            && totals().count() >= FEWEST_ROWS
            && totals().any(|row| row.1 != first)
    };
    let column = suspects.chain(firsts).find(holds_totals).map(|column| graph.id(column));
    if let Some(id) = column {
        let name = quoted(id);
        said.offer_to_close(id, format!("{name} is read as a node, but its weights are the sums of the others, as totals are."));
    }
}

/// Warns of a node that has no link, and whose name is made of words from other names. It is likely
/// to be a whole row that has another separator than the rest.
pub(super) fn about_lone_rows(graph: &Graph, said: &mut Collector) {
    let is_lone = |&node: &usize| {
        graph.id(node).contains(char::is_whitespace)
            && graph.out_degree(node) + graph.in_degree(node) == 0.0
    };
    let mut lone = (0..graph.node_count()).filter(is_lone).map(|node| graph.id(node)).peekable();
    if lone.peek().is_none() {
        return;
    }
    let mut uses = HashMap::<&str, usize>::default();
    for word in (0..graph.node_count()).flat_map(|node| graph.id(node).split_whitespace()) {
        *uses.entry(word).or_default() += 1;
    }
    let is_shared = |word: Option<&str>| word.is_some_and(|word| uses[word] > 1);
    let is_row = |id: &&str| {
        is_shared(id.split_whitespace().next()) && is_shared(id.split_whitespace().next_back())
    };
    if let Some(row) = lone.find(is_row) {
        let remedy =
            Remedy::other("give every row the same separator").when("it is a row of several");
        said.warn(
            Message::new(format!("{} is read as one name with no link.", quoted(row)))
                .remedy(remedy),
        );
    }
}
