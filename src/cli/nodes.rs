//! Nodes named in lists and files. A name may itself hold commas or spaces, so the graph decides.

use color_eyre::Result;
use color_eyre::eyre::{bail, eyre};

use crate::graph::{LookupError, Network};

/// The nodes of an option's values, each one name or else a comma-separated list, quoted as in CSV.
pub(super) fn in_lists(network: &Network, values: &[String]) -> Result<Vec<usize>, LookupError> {
    let mut nodes = Vec::new();
    for value in values {
        let names = split(value, b',');
        match network.find(value) {
            Err(LookupError::Unknown { .. }) if !names.is_empty() => {
                for name in names {
                    nodes.push(network.find(&name)?);
                }
            }
            found => nodes.push(found?),
        }
    }
    Ok(nodes)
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
#[derive(Debug, Default, PartialEq)]
pub(super) struct PairList {
    pub(super) pairs: Vec<(usize, usize)>,
    /// Whether some line has more than the two fields that are read.
    pub(super) has_more_columns: bool,
}

/// Reads one pair from each line of `text`, past blank lines, comments and a header.
pub(super) fn in_pair_file(network: &Network, file: &str, text: &str) -> Result<PairList> {
    let mut list = PairList::default();
    let mut separators = *b"\t,; ";
    let text = text.replace("\r\n", "\n");
    for (line, number) in text.split(['\n', '\r']).zip(1..) {
        // An id may start with `#` too, so a line is first tried as a pair.
        let comment = line.trim_start().starts_with(['#', '%']);
        match pair_on(network, line, &mut separators) {
            Ok((pair, fields)) => {
                list.pairs.push(pair);
                list.has_more_columns |= fields > 2;
            }
            Err(_) if comment || line.trim().is_empty() => {}
            Err(_) if list.pairs.is_empty() && is_header(line) => {}
            Err(cause) => bail!("{file}, line {number}: {cause}"),
        }
    }
    if list.pairs.is_empty() {
        bail!("{file} holds no pairs; put two nodes on each line");
    }
    Ok(list)
}

/// The pair on a line and the number of its fields. The separator that worked moves to the
/// front, since a failed look-up searches the whole graph for suggestions.
fn pair_on(
    network: &Network,
    line: &str,
    separators: &mut [u8],
) -> Result<((usize, usize), usize)> {
    let mut fault = None;
    for place in 0..separators.len() {
        let fields = split(line, separators[place]);
        let [source, target, ..] = &fields[..] else { continue };
        match network.find(source).and_then(|source| Ok((source, network.find(target)?))) {
            Ok(pair) => {
                separators[..=place].rotate_right(1);
                return Ok((pair, fields.len()));
            }
            Err(error) => fault = fault.or(Some(error)),
        }
    }
    Err(fault.map_or_else(
        || eyre!("a pair needs two nodes, with a tab, a comma or a space between them"),
        Into::into,
    ))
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
        let nodes = |value: &str| in_lists(&ring(), &[value.into()]);
        assert_eq!(nodes("1,2"), Ok(vec![2]));
        assert_eq!(nodes("2, 1"), Ok(vec![1, 0]));
        assert_eq!(nodes(r#"New York,"1,2""#), Ok(vec![3, 2]));
        assert!(nodes("").is_err() && nodes(",").is_err() && nodes("1,9").is_err());
    }

    #[test]
    fn a_pair_file_may_use_any_separator() {
        let text = "Source,Target\r\n# 1 2\r\n1  2\n\n1,2\t1\nNew York;2\n\"1,2\",2,extra\n";
        let list = in_pair_file(&ring(), "f", text).unwrap();
        assert_eq!(list.pairs, [(0, 1), (2, 0), (3, 1), (2, 1)]);
        assert!(list.has_more_columns);
    }

    #[test]
    fn a_bad_line_is_named_and_never_taken_for_a_header() {
        let message = |text| in_pair_file(&ring(), "f", text).unwrap_err().to_string();
        assert!(message("1 2\n1\n").starts_with("f, line 2: a pair needs two nodes"));
        assert!(message("a 99\n1 2\n").starts_with(r#"f, line 1: there is no node "99""#));
        assert!(message("# nothing\n").contains("holds no pairs"));
    }
}
