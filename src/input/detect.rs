//! Tells a format from the start of its text.

use super::Format;
use super::error::{Cause, Result};
use super::formats::{dot, gml, mtx, pajek, tntp, xml};
use super::member::extension;
use super::text::is_any_of;
use super::wording::quoted;

/// The format that `text` announces, or `None` for a table, which announces nothing.
pub(super) fn by_content(text: &str, name: &str) -> Result<Option<Format>> {
    let extension = extension(name);
    Ok(Some(match text.trim_start() {
        start if start.starts_with("version https://git-lfs") => {
            return unsupported("a Git LFS pointer".into(), "fetch the file with `git lfs pull`");
        }
        _ if tntp::recognises(text) => Format::Tntp,
        start if start.starts_with('<') => return markup(start),
        start if is_json(start) => Format::Json,
        _ if mtx::recognises(text, extension == "mtx") => Format::Mtx,
        _ if pajek::recognises(text) => Format::Pajek,
        _ if dot::recognises(text) => Format::Dot,
        _ if gml::recognises(text) => Format::Gml,
        // Rows of these can look just like an edge list's, and mean something else.
        _ if matches!(extension.as_str(), "adjlist" | "lgl") => {
            let way_out = "export an edge list, or give --format edgelist if it is one";
            return unsupported("by its name an adjacency list".into(), way_out);
        }
        _ => return Ok(None),
    }))
}

/// The format other than a table that a file's extension suggests.
pub(super) fn by_name(name: &str) -> Option<Format> {
    Some(match extension(name).as_str() {
        "graphml" => Format::Graphml,
        "gexf" => Format::Gexf,
        "gml" => Format::Gml,
        "dot" | "gv" => Format::Dot,
        "net" | "paj" => Format::Pajek,
        "tntp" => Format::Tntp,
        _ => return None,
    })
}

/// A bracket alone does not make JSON: ids such as `{3F2504E0}` and `[a]` start with one too.
fn is_json(start: &str) -> bool {
    let mut marks = start.bytes().filter(|byte| !byte.is_ascii_whitespace());
    matches!(
        (marks.next(), marks.next()),
        (Some(b'{'), Some(b'"' | b'}') | None) | (Some(b'['), Some(b'{' | b'[' | b']') | None)
    )
}

fn markup(start: &str) -> Result<Option<Format>> {
    let declared = start.starts_with("<?") || start.starts_with("<!");
    match xml::root(start).as_deref() {
        Some("graphml") => Ok(Some(Format::Graphml)),
        Some("gexf") => Ok(Some(Format::Gexf)),
        Some(root) if is_any_of(root, &["html", "head", "body"]) => {
            unsupported("a web page".into(), "download the raw file that it shows or links to")
        }
        Some(root) if declared || root == "graph" => {
            unsupported(format!("XML with the root {}", quoted(root)), "export GraphML or GEXF")
        }
        None if declared => Err(Cause::damaged("XML document", "it has no element").into()),
        _ => Ok(None),
    }
}

fn unsupported(what: String, way_out: &'static str) -> Result<Option<Format>> {
    Err(Cause::Unsupported { what, way_out }.into())
}
