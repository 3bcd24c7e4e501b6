//! Nodes named in lists and files. A name may itself hold commas or spaces, so the graph decides.

use color_eyre::eyre::bail;
use color_eyre::{Report, Result};

use crate::api::{Failure, FailureKind, Network};
use crate::graph::Condition;

/// The names in an option's values. Each is one name, one condition, or else a comma-separated list,
/// quoted as in CSV.
pub(super) fn in_lists(network: &Network, values: &[String]) -> impl Iterator<Item = String> {
    values.iter().flat_map(|value| {
        let names = split(value, b',');
        let is_condition = || {
            Condition::parse(value, network.whole()).is_ok()
                && !names.iter().all(|it| network.contains(it))
        };
        if names.is_empty() || network.contains(value) || is_condition() {
            vec![value.clone()]
        } else {
            names
        }
    })
}

/// The fields of one line, trimmed and without the empty ones.
fn split(line: &str, separator: u8) -> Vec<String> {
    if !line.contains('"') {
        let fields = line.split(char::from(separator)).map(str::trim);
        return fields.filter(|field| !field.is_empty()).map(String::from).collect();
    }
    let mut reader = csv::ReaderBuilder::new();
    let reader = reader.has_headers(false).delimiter(separator).trim(csv::Trim::All);
    let record = reader.from_reader(line.as_bytes()).into_records().flatten().next();
    record.iter().flatten().filter(|field| !field.is_empty()).map(String::from).collect()
}

/// The pairs in a file.
#[derive(Debug, Default)]
pub(super) struct PairList {
    /// The number of each pair's line, and its fields.
    lines: Vec<(usize, Vec<String>)>,
    /// Whether some line has more than the two fields that are read.
    pub(super) has_more_columns: bool,
}

impl PairList {
    pub(super) fn pairs(&self) -> impl Iterator<Item = (&String, &String)> {
        self.lines.iter().map(|(_, fields)| (&fields[0], &fields[1]))
    }

    /// `error` with the line that has caused it, if it is about a name.
    pub(super) fn locate(&self, file: &str, error: Failure) -> Report {
        let is_culprit = |fields: &[String]| matches!(error.kind(), FailureKind::Node { name, .. } if fields.contains(name));
        match self.lines.iter().find(|(_, fields)| is_culprit(&fields[..2])) {
            Some((number, _)) => Report::new(error).wrap_err(format!("{file}, line {number}")),
            None => error.into(),
        }
    }
}

/// Reads one pair from each line of `text`, past blank lines, comments and a header.
pub(super) fn in_pair_file(network: &Network, file: &str, text: &str) -> Result<PairList> {
    let mut list = PairList::default();
    let text = text.replace("\r\n", "\n");
    for (line, number) in text.split(['\n', '\r']).zip(1..) {
        let readings = || b"\t,; ".iter().map(|&it| split(line, it)).filter(|it| it.len() >= 2);
        // An id may start with `#` too, so a line is first tried as a pair.
        let of_nodes = readings().find(|fields| fields[..2].iter().all(|it| network.contains(it)));
        let is_no_pair = line.trim_start().starts_with(['#', '%'])
            || line.trim().is_empty()
            || (list.lines.is_empty() && is_header(line));
        if of_nodes.is_none() && is_no_pair {
            continue;
        }
        let Some(fields) = of_nodes.or_else(|| readings().next()) else {
            bail!(
                "{file}, line {number}: a pair needs two nodes, with a tab, a comma or a space between them"
            );
        };
        list.has_more_columns |= fields.len() > 2;
        list.lines.push((number, fields));
    }
    if list.lines.is_empty() {
        bail!("{file} holds no pairs; put two nodes on each line");
    }
    Ok(list)
}

/// Whether a line starts with the usual names for the two ends of a pair.
fn is_header(line: &str) -> bool {
    const NAMES: &str =
        "source target from to origin destination src dst start end node a b i j u v";
    let words = line.split(|it: char| !it.is_alphabetic()).filter(|word| !word.is_empty());
    let usual = |word: &&str| NAMES.split(' ').any(|name| word.eq_ignore_ascii_case(name));
    words.take(2).filter(usual).count() == 2
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::Graph;

    /// In id order: 1, 2, "1,2", "New York", "a".
    fn ring() -> Network {
        let ids = ["1", "2", "1,2", "New York", "a"];
        Network::of(Graph::from_arcs((0..5).map(|at| (ids[at], ids[(at + 1) % 5], 1.0))))
    }

    #[test]
    fn a_whole_name_wins_over_a_list() {
        let names = |value: &str| in_lists(&ring(), &[value.into()]).collect::<Vec<_>>();
        assert_eq!(names("1,2"), ["1,2"]);
        assert_eq!(names("2, 1"), ["2", "1"]);
        assert_eq!(names(r#"New York,"1,2""#), ["New York", "1,2"]);
        assert_eq!([names(""), names(",")], [[""], [","]]);
    }

    #[test]
    fn a_pair_file_may_use_any_separator() {
        let text = "Source,Target\r\n# 1 2\r\n1  2\n\n1,2\t1\nNew York;2\n\"1,2\",2,extra\n";
        let list = in_pair_file(&ring(), "f", text).unwrap();
        let pairs: Vec<_> = list.pairs().map(|(a, b)| format!("{a}>{b}")).collect();
        assert_eq!(pairs, ["1>2", "1,2>1", "New York>2", "1,2>2"]);
        assert!(list.has_more_columns);
    }

    #[test]
    fn a_bad_line_is_named_and_never_taken_for_a_header() {
        let message = |text| {
            let ask = |list: PairList| {
                crate::api::Analysis::new(&ring())
                    .answer_pairs(list.pairs())
                    .map_err(|it| list.locate("f", it))
            };
            format!("{:#}", in_pair_file(&ring(), "f", text).and_then(ask).unwrap_err())
        };
        assert!(message("1 2\n1\n").starts_with("f, line 2: a pair needs two nodes"));
        assert!(message("a 99\n1 2\n").starts_with(r#"f, line 1: there is no node "99""#));
        assert!(message("# nothing\n").contains("holds no pairs"));
    }
}
