//! What `cargo tree`, `npm ls` and `tree` print. An arc runs from a line to each line under it.

use foldhash::{HashMap, HashSet};

use crate::input::collector::{Collector, Direction};
use crate::input::error::{Cause, Result};
use crate::input::text::{self, trim};

/// A tree is recognised by this many lines, of which half must be branches.
const SAMPLE_LINES: usize = 40;
/// What these programs write after a name, to say that it is a repeat or in what state it is.
const MARKS: [&str; 5] = [" (*)", " deduped", " extraneous", " overridden", " invalid"];
/// About the bytes that a line takes in the sets of names and of arcs.
const LINE_BYTES: usize = 64;

/// A line with a name on it.
struct Line<'a> {
    offset: usize,
    /// 0 for a root, and otherwise 1 more than the characters before its branch.
    indent: usize,
    name: &'a str,
}

pub(in crate::input) fn recognises(text: &str) -> bool {
    let sample = || text::lines(text).take(SAMPLE_LINES).map(|(_, line)| line);
    let branches = sample().filter_map(branch).filter(|(_, name)| !name.starts_with(['|', '+']));
    let count = branches.filter(|(_, name)| name.contains(char::is_alphanumeric)).count();
    count > 0 && 2 * count + 1 >= sample().count()
}

pub(super) fn read(text: &str, graph: &mut Collector) -> Result {
    graph.read_as("a tree, from each line to those under it");
    // Two packages of one name and version are one node. Two files of one name are not.
    let lists_files = text::lines(text).last().is_some_and(|(_, line)| counts_files(line))
        || lines(text).next().is_some_and(|root| root.name == "." || root.name.ends_with('/'));
    let mut uses: HashMap<&str, usize> = HashMap::default();
    for line in lines(text).filter(|_| lists_files) {
        graph.hold(LINE_BYTES)?;
        *uses.entry(line.name).or_default() += 1;
    }

    let mut ancestors: Vec<(Line, u32)> = Vec::new();
    let mut arcs = HashSet::default();
    for line in lines(text) {
        graph.at(line.offset)?;
        graph.hold(LINE_BYTES)?;
        while ancestors.last().is_some_and(|(above, _)| above.indent >= line.indent) {
            ancestors.pop();
        }
        let node = if uses.get(line.name).is_some_and(|&count| count > 1) {
            let path: Vec<&str> = ancestors.iter().map(|it| it.0.name).chain([line.name]).collect();
            graph.node(&path.join("/"))?
        } else {
            graph.node(line.name)?
        };
        match ancestors.last() {
            // A package is listed under another once for each kind of dependency.
            Some(&(_, parent)) if arcs.insert((parent, node)) => {
                graph.link(parent, node, 1.0, Direction::Directed);
            }
            None if line.indent > 0 => {
                return Err(graph.fault(Cause::Missing {
                    element: "the tree",
                    part: "root above its branches",
                }));
            }
            _ => {}
        }
        ancestors.push((line, node));
    }
    if uses.values().any(|&count| count > 1) {
        graph.note("Files that have the same name are told apart by their paths.");
    }
    Ok(())
}

fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    text::lines(text).filter_map(move |(offset, _)| {
        let written = &text[offset..text::line_end(text, offset)];
        let (indent, name) = match branch(written) {
            Some((indent, name)) => (indent + 1, name),
            None => (0, root(written.trim_start_matches(is_trunk).trim_end())?),
        };
        let name = without_marks(name);
        (!name.is_empty()).then_some(Line { offset, indent, name })
    })
}

/// The name on a line with no branch, unless the line is a heading, a count or a complaint.
fn root(line: &str) -> Option<&str> {
    let is_heading = line.starts_with('[') && line.ends_with("dependencies]");
    if is_heading || counts_files(line) || line.starts_with("npm ") {
        return None;
    }
    // npm puts the project's folder after its name.
    Some(line.split_once(" /").filter(|(name, _)| !name.contains(' ')).map_or(line, |it| it.0))
}

fn is_trunk(character: char) -> bool {
    matches!(character, '│' | '|' | ' ' | '\u{A0}')
}

/// The number of characters before a branch such as `├── ` or `` `-- ``, and the name after it.
fn branch(line: &str) -> Option<(usize, &str)> {
    let start = line.find(['─', '-'])?;
    let mut before = line[..start].chars();
    let is_fork = matches!(before.next_back()?, '├' | '└' | '|' | '`' | '+' | '\\');
    let name = line[start..].trim_start_matches(['─', '┬', '-']).strip_prefix([' ', '\u{A0}'])?;
    (is_fork && before.clone().all(is_trunk)).then(|| (before.count(), trim(name)))
}

fn without_marks(mut name: &str) -> &str {
    name = name.split_once(" invalid: ").map_or(name, |(name, _)| name);
    while let Some(shorter) = MARKS.iter().find_map(|mark| name.strip_suffix(mark)) {
        name = shorter;
    }
    name
}

/// Whether a line is like the last that `tree` prints: `3 directories, 8 files`.
fn counts_files(line: &str) -> bool {
    line.starts_with(|first: char| first.is_ascii_digit()) && line.contains(" director")
}
