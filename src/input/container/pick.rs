//! Picks the graph out from among an archive's READMEs, node tables and metadata.

use super::archive::Archive;
use super::kind::Kind;
use crate::input::error::{Cause, Result};
use crate::input::member::{extension, file_name};
use crate::input::table::{self, Cells, Dialect, Likeness};
use crate::input::trail::{Sought, Trail};
use crate::input::{detect, encoding, foreign};
use crate::options::{Format, ReadOptions};
use crate::progress::Progress;

/// The bytes of each file that are looked at, which hold a few hundred rows.
const PEEK_BYTES: usize = 16 << 10;
/// With more candidates than this, the user is asked without looking into each.
const MOST_PEEKS: usize = 200;

/// The extensions of tables and of the formats that a name does not show.
const DATA_EXTENSIONS: &[&str] =
    &["csv", "tsv", "txt", "dat", "json", "xlsx", "mtx", "edges", "edgelist", "sif"];
/// The names of the files that go with any download.
const DOCUMENT_NAMES: &[&str] =
    &["readme", "read_me", "license", "licence", "copying", "citation", "changelog", "notice"];
/// The extensions of prose, pictures, programs and settings.
const DOCUMENT_EXTENSIONS: &[&str] = &[
    "md", "rst", "html", "htm", "pdf", "doc", "docx", "rtf", "tex", "bib", "png", "jpg", "jpeg",
    "gif", "svg", "py", "ipynb", "r", "m", "sh", "yml", "yaml", "toml", "ini", "log", "md5",
    "sha256",
];
/// Words in the names of files that describe a graph's nodes or the data set.
const SIDE_WORDS: &[&str] = &[
    "node",
    "nodes",
    "nodelist",
    "nodename",
    "vertices",
    "label",
    "labels",
    "names",
    "attrs",
    "attributes",
    "feat",
    "features",
    "featnames",
    "types",
    "coord",
    "idx",
    "meta",
    "metadata",
    "gprops",
    "datapackage",
    "manifest",
    "info",
    "description",
    "clu",
    "vec",
];
/// Words in the names of files that list links.
const GRAPH_WORDS: &[&str] = &["edge", "edges", "edgelist", "links", "arcs"];

/// The index of the file that the user names, or else of the only one that can be what is sought.
pub(super) fn file(archive: &mut Archive, trail: &mut Trail, progress: &Progress) -> Result<usize> {
    let (names, member) = (archive.names().to_vec(), &mut trail.member);
    if let Some(index) = member.find(&names) {
        return Ok(index);
    }
    let mut candidates: Vec<usize> =
        (0..names.len()).filter(|&it| !is_document(&names[it])).collect();
    // A file that is alone needs no name to show what it is.
    if names.len() == 1
        && candidates.is_empty()
        && likeness(&archive.peek(0, PEEK_BYTES)?, &names[0]) >= Likeness::LinksUp
    {
        candidates.push(0);
    }
    if trail.sought == Sought::Nodes {
        prefer(&mut candidates, |index| !has_name_of_document(&names[index]));
        if !member.is_pending() {
            prefer(&mut candidates, |index| describes_nodes(&names[index]));
        }
        let [only] = candidates[..] else {
            member.settled()?;
            return Err(Cause::SeveralTables(names).into());
        };
        return Ok(only);
    }
    let has = |wanted: &str| names.iter().any(|name| file_name(name) == wanted);
    if has("stop_times.txt") && has("stops.txt") && !member.is_pending() {
        return Err(foreign::gtfs().into());
    }
    prefer(&mut candidates, |index| trail.node_table.as_ref() != Some(&names[index]));
    prefer(&mut candidates, |index| is_konect_network(&names[index]));
    if let Some(main) = main_matrix(&names, &candidates) {
        return Ok(main);
    }

    let mut looks = vec![Likeness::Unclear; names.len()];
    if (2..=MOST_PEEKS).contains(&candidates.len()) {
        for &index in &candidates {
            progress.check()?;
            looks[index] = likeness(&archive.peek(index, PEEK_BYTES)?, &names[index]);
        }
    }
    // The content counts first, and the name only where that leaves a choice.
    candidates.retain(|&index| looks[index] != Likeness::NoTable);
    if candidates.iter().any(|&index| looks[index] >= Likeness::LinksUp) {
        candidates.retain(|&index| {
            looks[index] != Likeness::Things || has_word(&names[index], GRAPH_WORDS)
        });
    }
    prefer(&mut candidates, |index| {
        looks[index] == Likeness::Graph || !describes_nodes(&names[index])
    });
    prefer(&mut candidates, |index| !has_name_of_document(&names[index]));
    if let [only] = candidates[..] {
        return Ok(only);
    }
    member.settled()?;
    Err(if candidates.is_empty() {
        Cause::NoGraphInside(names).into()
    } else {
        let names = candidates.iter().map(|&index| names[index].clone()).collect();
        Cause::SeveralMembers { what: "file", names }.into()
    })
}

/// Keeps only the preferred candidates, if there are any.
fn prefer(candidates: &mut Vec<usize>, preferred: impl Fn(usize) -> bool) {
    if candidates.iter().any(|&index| preferred(index)) {
        candidates.retain(|&index| preferred(index));
    }
}

/// Whether a file is surely no data. `notice.txt` is none, but `notice.csv` may be.
fn is_document(path: &str) -> bool {
    let name = file_name(path).to_lowercase();
    let extension = extension(path);
    let may_be_data = extension != "txt" && DATA_EXTENSIONS.contains(&extension.as_str())
        || detect::by_name(path).is_some();
    name.starts_with('.')
        || path.starts_with("__MACOSX")
        || has_name_of_document(path) && !may_be_data
        || !name.starts_with("out.") && DOCUMENT_EXTENSIONS.contains(&extension.as_str())
}

fn has_name_of_document(path: &str) -> bool {
    let name = file_name(path).to_lowercase();
    name.starts_with("readme")
        || DOCUMENT_NAMES.contains(&name.split('.').next().unwrap_or_default())
}

/// KONECT calls a network's file `out.NAME`.
fn is_konect_network(path: &str) -> bool {
    file_name(path).starts_with("out.")
        && !DATA_EXTENSIONS.contains(&extension(path).as_str())
        && detect::by_name(path).is_none()
}

fn has_word(path: &str, words: &[&str]) -> bool {
    file_name(path)
        .to_lowercase()
        .split(|it: char| !it.is_alphabetic())
        .any(|it| words.contains(&it))
}

fn describes_nodes(path: &str) -> bool {
    let is_tntp = extension(path) == "tntp";
    let is_beside = has_word(path, SIDE_WORDS) || is_tntp && has_word(path, &["trips", "flow"]);
    is_beside && !has_word(path, GRAPH_WORDS) && (is_tntp || detect::by_name(path).is_none())
}

/// SuiteSparse packs `name/name.mtx` with side files called `name/name_*`.
fn main_matrix(names: &[String], candidates: &[usize]) -> Option<usize> {
    let main = *candidates.iter().min_by_key(|&&index| names[index].len())?;
    let stem = names[main].strip_suffix(".mtx")?;
    let (folder, name) = stem.rsplit_once('/')?;
    let beside =
        |index: usize| names[index].strip_prefix(stem).is_some_and(|it| it.starts_with('_'));
    (file_name(folder) == name && candidates.iter().all(|&it| it == main || beside(it)))
        .then_some(main)
}

/// How much like a graph a file is that starts like this.
fn likeness(start: &[u8], name: &str) -> Likeness {
    match Kind::of(start) {
        Kind::Plain => {}
        Kind::Foreign(_) => return Likeness::NoTable,
        Kind::Compressed(_) | Kind::Zip | Kind::Tar | Kind::Array => return Likeness::Unclear,
    }
    let Ok((text, _)) = encoding::decode(start) else { return Likeness::NoTable };
    match detect::by_content(&text, name, &ReadOptions::default()) {
        // A format of its own may still hold metadata or features, which only its name shows.
        Ok(Some(Format::Json | Format::Mtx | Format::Tntp)) => Likeness::Unclear,
        Ok(Some(_)) => Likeness::LinksUp,
        Ok(None) if extension(name) == "tntp" => Likeness::Unclear,
        Ok(None) => table::likeness(Cells::Delimited(&text, Dialect::guessed(&text))),
        Err(_) => Likeness::NoTable,
    }
}
