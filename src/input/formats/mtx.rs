//! Matrix Market, in coordinate or array storage, with its banner or without.

use crate::input::collector::{Collector, Direction};
use crate::input::error::{Cause, Result};
use crate::input::number::{Notation, whole};
use crate::input::text::{self, after};
use crate::message::{Message, Remedy};

/// Whether `text` has the banner, or starts with `n n m` and goes on as that promises.
pub(in crate::input) fn recognises(text: &str, named_so: bool) -> bool {
    if banner(text).is_some() {
        return true;
    }
    let mut lines = data_lines(text).map(|(_, line)| line.split_ascii_whitespace());
    let size: Option<Vec<u64>> = lines.next().and_then(|words| words.take(4).map(whole).collect());
    let Some(&[rows, columns, entries]) = size.as_deref() else { return false };
    // KONECT's files may start with a loop, and so with the same number twice.
    if rows != columns || ["% sym", "% asym", "% bip"].iter().any(|it| text.starts_with(it)) {
        return false;
    }
    let (mut count, mut has_values) = (0, false);
    for mut words in lines {
        let mut ends = words.by_ref().take(2).map(whole);
        if !ends.all(|end| end.is_some_and(|end| (1..=rows).contains(&end))) || count == entries {
            return false;
        }
        has_values |= words.next().is_some();
        count += 1;
    }
    // Too few entries are an edge list only if every row has three fields, as the first has.
    count > 0 && (count == entries || !has_values || named_so)
}

pub(super) fn read(text: &str, graph: &mut Collector) -> Result {
    let kind = MatrixKind::of(text, graph)?;
    let mut lines = data_lines(text);
    let (offset, line) = lines.next().ok_or(Cause::CutOff("Matrix Market file"))?;
    graph.at(offset)?;
    let numbers: Option<Vec<u64>> = line.split_ascii_whitespace().take(4).map(whole).collect();
    let (rows, columns, entries) = match (numbers.as_deref(), kind.array) {
        (Some(&[rows, columns, entries]), false) => (rows, columns, entries),
        (Some(&[rows, columns]), true) => (rows, columns, kind.array_entries(rows)),
        _ => return Err(graph.fault(Cause::unexpected("the size of the matrix", line))),
    };
    if rows != columns {
        return Err(graph.fault(Cause::NotSquare { rows, columns }));
    }
    graph.declare_nodes(rows, 1);
    let found = if kind.array {
        array(lines, &kind, rows, graph)
    } else {
        coordinates(lines, &kind, rows, graph)
    }?;
    graph.check_count(found, entries, "entries")
}

/// The words after `%%MatrixMarket`, which some write with one `%`.
fn banner(text: &str) -> Option<&str> {
    let mut comments =
        text::lines(text).map(|(_, line)| line).take_while(|line| line.starts_with('%'));
    comments.find_map(|line| after(line.trim_start_matches(['%', ' ']), "MatrixMarket"))
}

fn data_lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    text::lines(text).filter(|(_, line)| !line.starts_with(['%', '#']))
}

/// What the banner says.
struct MatrixKind {
    array: bool,
    /// How many numbers make an entry's value, if the banner says that it has one.
    values: Option<usize>,
    direction: Direction,
    skew: bool,
}

impl MatrixKind {
    fn of(text: &str, graph: &mut Collector) -> Result<Self> {
        let words = banner(text).map(str::to_lowercase).unwrap_or_else(|| {
            graph.read_as("Matrix Market without its banner");
            graph.offer_other_formats();
            String::new()
        });
        let says = |word: &str| words.split_ascii_whitespace().any(|it| it == word);
        if let Some(kind) = ["complex", "skew-symmetric"].into_iter().find(|kind| says(kind))
            && !graph.options.unweighted
        {
            return Err(Cause::NotWeights(kind).at(0));
        }
        let skew = says("skew-symmetric");
        let mirrored = says("symmetric") || says("hermitian") || skew;
        let real = says("real") || says("integer") || says("double");
        Ok(Self {
            array: says("array"),
            values: if says("complex") { Some(2) } else { real.then_some(1) },
            direction: if mirrored { Direction::Undirected } else { Direction::Directed },
            skew,
        })
    }

    /// The first row that an array stores of `column`: mirrored ones keep only the lower triangle.
    fn top(&self, column: u64) -> u64 {
        if self.direction == Direction::Directed { 1 } else { column + u64::from(self.skew) }
    }

    fn array_entries(&self, size: u64) -> u64 {
        match self.direction {
            Direction::Directed => size.saturating_mul(size),
            Direction::Undirected if self.skew => size.saturating_mul(size.saturating_sub(1)) / 2,
            Direction::Undirected => size.saturating_mul(size + 1) / 2,
        }
    }
}

/// Reads rows of `i j value`, and returns how many there were.
fn coordinates<'a>(
    lines: impl Iterator<Item = (usize, &'a str)> + Clone,
    kind: &MatrixKind,
    size: u64,
    graph: &mut Collector,
) -> Result<u64> {
    // Some files say "pattern" and have values all the same.
    let first_width =
        lines.clone().next().map_or(0, |(_, line)| line.split_ascii_whitespace().count());
    let expected = first_width.max(2 + kind.values.unwrap_or(0));
    if expected > 2 {
        graph.weights_from("its entries");
    }
    let (mut count, mut words, mut triangles) = (0, Vec::new(), [0; 2]);
    for (offset, line) in lines {
        graph.at(offset)?;
        words.clear();
        words.extend(line.split_ascii_whitespace().take(crate::input::limits::COLUMNS));
        match words.len() {
            found if found < expected => {
                return Err(graph.fault(Cause::TooFewFields { found, expected }));
            }
            found if found > expected => {
                return Err(graph.fault(Cause::TooManyFields { found, expected }));
            }
            _ => {}
        }
        let (source, target) =
            (graph.counted_node(words[0], 1..=size)?, graph.counted_node(words[1], 1..=size)?);
        let weight = value(
            &words[2..expected.min(2 + kind.values.unwrap_or(1))],
            kind,
            source == target,
            graph,
        )?;
        graph.link(source, target, weight, kind.direction);
        if kind.direction == Direction::Undirected && source != target {
            triangles[usize::from(whole(words[0]) < whole(words[1]))] += 1;
        }
        count += 1;
    }
    if triangles[0] > 0 && triangles[0] == triangles[1] {
        let facts = "The banner says symmetric, but both triangles are stored, so each link may count twice.";
        graph.warn(
            Message::new(facts)
                .remedy(Remedy::other("make it say general").when("each is to count once")),
        );
    }
    Ok(count)
}

/// Reads values column by column, and returns how many there were.
fn array<'a>(
    lines: impl Iterator<Item = (usize, &'a str)>,
    kind: &MatrixKind,
    size: u64,
    graph: &mut Collector,
) -> Result<u64> {
    graph.weights_from("its entries");
    let (mut row, mut column, mut count, mut parts) = (kind.top(1), 1, 0, Vec::new());
    for (offset, word) in
        lines.flat_map(|(offset, line)| line.split_ascii_whitespace().map(move |it| (offset, it)))
    {
        graph.at(offset)?;
        if row > size || column > size {
            return Err(graph.fault(Cause::unexpected("the end of the matrix", word)));
        }
        parts.push(word);
        if parts.len() < kind.values.unwrap_or(1) {
            continue;
        }
        let weight = value(&parts, kind, row == column, graph)?;
        if weight != 0.0 {
            let (source, target) = (graph.numbered_node(row), graph.numbered_node(column));
            graph.link(source, target, weight, kind.direction);
        }
        parts.clear();
        (row, column) =
            if row < size { (row + 1, column) } else { (kind.top(column + 1), column + 1) };
        count += 1;
    }
    Ok(count)
}

/// The weight of an entry with no value, a real one, or one that only says whether it is zero.
fn value(
    parts: &[&str],
    kind: &MatrixKind,
    on_diagonal: bool,
    graph: &mut Collector,
) -> Result<f64> {
    let mut weight = |part| graph.entry(part, Notation::Ungrouped, on_diagonal);
    match parts {
        [] => Ok(1.0),
        [real] if !kind.skew => weight(real),
        _ => parts.iter().try_fold(0.0, |most, part| Ok(weight(part)?.abs().max(most))),
    }
}
