//! Rows of nothing but nodes: a node and its targets, or the states of a journey in their order.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};

use super::marks::skipped_rows_warning;
use super::source::{CellKind, Cells, Dialect, Row};
use crate::graph::means_missing;
use crate::input::collector::{Collector, Direction};
use crate::input::error::{Cause, Result};
use crate::input::number::{Notation, is_number};
use crate::input::text::{self, is_any_of};
use crate::input::vocabulary::{self, WeightName};
use crate::input::wording::{counted, quoted};
use crate::message::{Message, Remedy};
use crate::options::ReadOptions;

/// A title is sought in this many rows at the top. Further down, a lone phrase is a node.
const MOST_TITLE_ROWS: usize = 8;
/// A state's name, such as `light rain`, is taken to have no more than this many words.
const MOST_WORDS_IN_A_STATE: usize = 4;
/// Words in the headers of such files.
const HEADINGS: &str = "id node nodes vertex source from neighbors neighbours targets to state \
    states step sequence path journey page event status session user";

/// The headings of a first column that says whose journey a row is.
const JOURNEY_NAMES: &[&str] =
    &["id", "user", "userid", "session", "sessionid", "subject", "patient"];

pub(super) fn read_adjacency(cells: Cells, graph: &mut Collector) -> Result {
    graph.refuse_columns("an adjacency list", &[])?;
    graph.read_as("an adjacency list, from the first node of each row to the others");
    graph.has_lone_rows = true;
    let list = RowsOfNames::new(cells, graph)?;
    let inner = list.inner_separator(graph)?;
    list.each(graph, |row, graph| {
        if row.cell(1).starts_with('{') {
            let way_out = "load it with networkx.read_multiline_adjlist and write GraphML";
            return Err(graph
                .fault(Cause::unsupported("an adjacency list of several lines a node", way_out)));
        }
        let source =
            graph.required_node(Some(row.value(0)?), "the row", "node in its first cell")?;
        for column in 1..row.cells.len() {
            let is_split = inner.is_some() && row.cells[column].kind == CellKind::Nested;
            let cell = if is_split { row.cell(column) } else { row.value(column)? };
            for name in parts(cell, inner).filter(|name| !name.is_empty()) {
                let target = graph.node(name)?;
                graph.adjacent(source, target, 1.0, Direction::Directed);
            }
        }
        Ok(())
    })
}

pub(super) fn read_paths(cells: Cells, graph: &mut Collector) -> Result {
    graph.refuse_columns("journeys with a state in each cell", &[])?;
    let mut list = RowsOfNames::new(cells, graph)?;
    if let Cells::Delimited(text, _) = cells
        && graph.options.separator.is_none()
        && list.has_spaced_states(graph)?
    {
        let whole_lines = Dialect::separated(text, Some(b'\t'));
        list = RowsOfNames::below_header(Cells::Delimited(text, whole_lines), graph)?;
    }
    let is_one_sequence = list.widest == 1;
    graph.read_as(if is_one_sequence {
        "one sequence of states, a row each"
    } else {
        "journeys, a row each"
    });
    let is_headed =
        list.header.first().is_some_and(|name| is_any_of(&vocabulary::plain(name), JOURNEY_NAMES));
    let skip = usize::from(list.widest > 2 && is_headed || list.starts_with_ids(graph)?);
    if skip > 0 {
        graph.note("Left out the first column, which names the journeys.");
    }
    let counts =
        list.header.iter().rposition(|name| WeightName::of(name).is_some()).filter(|&it| it > 1);
    if let Some(column) = counts {
        graph.weights_from(quoted(&list.header[column]));
    }
    let (mut last, mut gaps) = (None, 0);
    list.each(graph, |row, graph| {
        last = last.filter(|_| is_one_sequence);
        let is_gap = |cell: &str| {
            cell.is_empty()
                || cell.len() > 1 && !cell.eq_ignore_ascii_case("none") && means_missing(cell)
        };
        let mut is_after_gap = false;
        let weight = match counts {
            Some(column) => graph.weight(row.value(column)?, Notation::Ungrouped)?,
            None => 1.0,
        };
        for column in (skip..row.cells.len()).filter(|&column| Some(column) != counts) {
            let cell = row.value(column)?;
            if is_gap(cell) {
                is_after_gap |= last.take().is_some();
                gaps += usize::from(is_one_sequence);
                continue;
            }
            gaps += usize::from(std::mem::take(&mut is_after_gap));
            let state = graph.node(cell)?;
            if let Some(before) = last.replace(state) {
                graph.link(before, state, weight, Direction::Directed);
            }
        }
        Ok(())
    })?;
    if list.ends_with_counts(graph)? {
        let facts =
            "Each journey's last state ends in a number, which is read as a part of its name.";
        graph.warn(
            Message::new(facts)
                .remedy(Remedy::other("put a comma before it").when("it is a count")),
        );
    }
    if gaps > 0 {
        let facts = format!("Counted no step across {} in the states.", counted(gaps, "gap"));
        graph.warn(Message::new(facts).remedy(Remedy::other("rename it").when("NA is a state")));
    }
    Ok(())
}

/// Whether `row` is a phrase of three or more words on its own, which no other row has as a node.
fn is_title(row: &Row, cells: Cells) -> Result<bool> {
    let phrase = row.cell(0);
    if cells.are_words() || row.filled() != 1 || phrase.split(' ').count() <= 2 {
        return Ok(false);
    }
    let mut rows = cells.rows_from(cells.start());
    let mut other = Row::default();
    while rows.next(&mut other)? {
        if other.position != row.position && other.texts().any(|cell| cell.contains(phrase)) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The text with the marks of `a: b c` and `a -> b` replaced by separators. Its length is the same,
/// so that a position in it is one in the file.
pub(super) fn with_plain_separators<'a>(text: &'a str, options: &ReadOptions) -> Cow<'a, str> {
    let lines = || text::lines(text).map(|it| it.1).filter(|line| !line.starts_with(['#', '%']));
    let head_end = |line: &str| {
        let mut colons = line.match_indices(':').map(|found| found.0);
        colons.find(|&at| line.as_bytes().get(at + 1).is_none_or(u8::is_ascii_whitespace))
    };
    let has_colons = lines().all(|line| head_end(line).is_some());
    if options.separator.is_some()
        || !has_colons && !lines().any(|line| line.contains("->") || line.contains(" > "))
    {
        return text.into();
    }
    // A list after one arrow or colon has its own separator, or else spaces.
    let own = [",", ";", "\t", "|"].into_iter().find(|it| lines().any(|line| line.contains(it)));
    let separator = own.unwrap_or(if has_colons { " " } else { "\t" });
    let plain = |line: &str| match has_colons {
        true => head_end(line)
            .map_or(line.into(), |at| [&line[..at], separator, &line[at + 1..]].concat()),
        false => {
            line.replace("->", &format!("{separator} ")).replace(" > ", &format!(" {separator} "))
        }
    };
    text.split_inclusive(['\n', '\r']).map(plain).collect()
}

/// The names in a cell such as `b;c` or `['b', 'c']`.
fn parts(cell: &str, separator: Option<char>) -> impl Iterator<Item = &str> {
    let parts = cell.split(move |it| Some(it) == separator);
    parts.map(move |part| {
        if separator.is_some() { part.trim_matches(['[', ']', '\'', '"', ' ']) } else { part }
    })
}

/// `step` for `step2`.
fn numbered_stem(name: &str) -> Option<&str> {
    Some(name.trim_end_matches(|it: char| it.is_ascii_digit()))
        .filter(|stem| (1..name.len()).contains(&stem.len()))
}

fn has_heading_word(name: &str) -> bool {
    vocabulary::words(name).iter().any(|word| HEADINGS.split(' ').any(|it| it == word))
}

fn is_heading(name: &str) -> bool {
    has_heading_word(name) || numbered_stem(name).is_some() || WeightName::of(name).is_some()
}

struct RowsOfNames<'a> {
    cells: Cells<'a>,
    /// The position of the first row below any title or header.
    start: usize,
    /// The names of the columns, if a row has them.
    header: Vec<String>,
    /// The most cells in any row.
    widest: usize,
}

impl<'a> RowsOfNames<'a> {
    /// The rows below any title or header, with a message on what was skipped.
    fn new(cells: Cells<'a>, graph: &mut Collector) -> Result<Self> {
        let list = Self::below_header(cells, graph)?;
        if list.start > cells.start() {
            let mut first = Row::default();
            cells.rows_from(cells.start()).next(&mut first)?;
            let shown = quoted(&first.texts().collect::<Vec<_>>().join(" "));
            let skipped = Message::new(format!("Skipped a title or a header: {shown}."));
            let headings =
                list.header.iter().filter(|name| name.is_empty() || is_heading(name)).count();
            if headings > 0 && 2 * headings < list.header.len() {
                let remedy =
                    Remedy::other("move it below them").when("it is a row like the others");
                graph.warn(skipped.remedy(remedy));
            } else {
                graph.note(skipped);
            }
        }
        list.warn_of_comments(graph);
        Ok(list)
    }

    /// Warns of comments among the rows that could be rows themselves.
    fn warn_of_comments(&self, graph: &mut Collector) {
        let Cells::Delimited(text, dialect) = self.cells else { return };
        let is_comment = |line: &&str| dialect.is_comment(line.as_bytes());
        let among_rows = text::lines(&text[self.start..]).map(|it| it.1).skip_while(is_comment);
        let starts_name = |line: &&str| line.chars().nth(1).is_some_and(char::is_alphanumeric);
        let mut comments = among_rows.filter(is_comment).filter(starts_name);
        if let Some(first) = comments.next() {
            graph.warn(skipped_rows_warning(1 + comments.count(), &quoted(first)));
        }
    }

    fn below_header(cells: Cells<'a>, graph: &mut Collector) -> Result<Self> {
        let mut rows = cells.rows_from(cells.start());
        let mut first = Row::default();
        let mut row = Row::default();
        rows.next(&mut first)?;
        let mut top = cells.start();
        for _ in 0..MOST_TITLE_ROWS {
            if !is_title(&first, cells)? {
                break;
            }
            top = rows.position;
            first.cells.clear();
            rows.next(&mut first)?;
        }
        let below = rows.position;
        let names: HashSet<&str> = first.texts().filter(|it| !it.is_empty()).collect();
        // Above `user4`, a `user1` is one more node.
        let stems: HashSet<&str> = names.iter().copied().filter_map(numbered_stem).collect();
        let (mut recurs, mut widest, mut are_numbers) = (false, 0, true);
        while rows.next(&mut row)? {
            graph.check_cancelled()?;
            recurs |= row.texts().any(|cell| {
                names.contains(cell) || numbered_stem(cell).is_some_and(|it| stems.contains(it))
            });
            are_numbers = are_numbers && row.texts().all(|cell| cell.is_empty() || is_number(cell));
            widest = widest.max(row.extent());
        }
        let is_usual = names.iter().any(|name| has_heading_word(name));
        let are_numbered = names.len() > 1 && names.iter().all(|name| is_heading(name));
        let is_text_over_numbers = are_numbers && !names.iter().any(|name| is_number(name));
        let is_header = widest > 0 && !recurs && (is_usual || is_text_over_numbers || are_numbered);
        let (start, widest) =
            if is_header { (below, widest) } else { (top, widest.max(first.extent())) };
        let header = first.texts().filter(|_| is_header).map(String::from).collect();
        Ok(Self { cells, start, header, widest })
    }

    fn each(
        &self,
        graph: &mut Collector,
        mut take: impl FnMut(&Row<'a>, &mut Collector) -> Result,
    ) -> Result {
        let mut rows = self.cells.rows_from(self.start);
        let mut row = Row::default();
        while rows.next(&mut row)? {
            graph.at(row.position)?;
            // Between spaces, a comment may follow a node that has no target.
            if self.cells.are_words() && row.cell(1) == "#" {
                row.cells.truncate(1);
            }
            take(&row, graph)?;
        }
        Ok(())
    }

    /// Where all of a node's targets stand in one cell, what separates them there.
    fn inner_separator(&self, graph: &mut Collector) -> Result<Option<char>> {
        if self.widest != 2 {
            return Ok(None);
        }
        let (mut heads, mut cells) = (HashSet::default(), Vec::new());
        self.each(graph, |row, _| {
            heads.insert(row.cells[0].text.clone());
            cells.extend(row.cells.get(1).map(|cell| cell.text.clone()));
            Ok(())
        })?;
        Ok([';', ',', '|', ' '].into_iter().find(|&separator| {
            let is_list = |cell: &Cow<str>| {
                cell.contains(separator)
                    && parts(cell, Some(separator)).any(|it| heads.contains(it))
            };
            !heads.iter().any(|head| head.contains(separator)) && cells.iter().any(is_list)
        }))
    }

    /// Whether each row of words is the name of one state, such as `light rain`. That is assumed if
    /// some row is a single word, and each longer one has a word that belongs to it alone.
    fn has_spaced_states(&self, graph: &mut Collector) -> Result<bool> {
        if !self.cells.are_words() || self.widest == 1 {
            return Ok(false);
        }
        let mut rows = HashSet::default();
        self.each(graph, |row, _| {
            rows.insert(row.cells.iter().map(|cell| cell.text.clone()).collect::<Vec<_>>());
            Ok(())
        })?;
        let mut uses: HashMap<&str, usize> = HashMap::default();
        rows.iter().flatten().for_each(|word| *uses.entry(word).or_default() += 1);
        let is_state = |words: &Vec<Cow<str>>| {
            words.len() == 1 || words.iter().any(|it| uses[&**it] == 1 && !is_number(it))
        };
        Ok(self.widest <= MOST_WORDS_IN_A_STATE
            && rows.iter().any(|words| words.len() == 1)
            && rows.iter().all(is_state))
    }

    /// Whether each row ends like `shop 5`, and no state before a row's last does.
    fn ends_with_counts(&self, graph: &mut Collector) -> Result<bool> {
        let has_count = |cell: &str| cell.rsplit_once(' ').is_some_and(|(_, word)| is_number(word));
        let mut rows = self.cells.rows_from(self.start);
        let mut row = Row::default();
        while rows.next(&mut row)? {
            graph.check_cancelled()?;
            if row.texts().position(has_count) != Some(row.extent() - 1) {
                return Ok(false);
            }
        }
        Ok(self.widest > 1)
    }

    /// Whether the first cell of each of several rows is found nowhere else in the file.
    fn starts_with_ids(&self, graph: &mut Collector) -> Result<bool> {
        let (mut firsts, mut others, mut count) = (HashSet::default(), HashSet::default(), 0);
        self.each(graph, |row, _| {
            firsts.insert(row.cells[0].text.clone());
            others.extend(row.cells[1..].iter().map(|cell| cell.text.clone()));
            count += 1;
            Ok(())
        })?;
        Ok(self.widest > 2 && count > 2 && firsts.len() == count && firsts.is_disjoint(&others))
    }
}
