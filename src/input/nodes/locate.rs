//! Finds the text of the node table: a file, a part of one, or a part of the graph's own file.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use crate::input::container::{self, Content, Sought, Trail};
use crate::input::error::{Cause, Fault, Result};
use crate::input::formats::xlsx;
use crate::input::{Format, LoadErrorKind, ReadOptions, text};

/// A node table that is found, and not yet parsed.
pub(in crate::input) struct NodeFile {
    pub(super) text: String,
    pub(super) format: Format,
    pub(super) trail: Trail,
}

impl NodeFile {
    /// The table that `options` name, if any. `graph` is the graph's file, with its name.
    pub(in crate::input) fn find(
        graph: Option<(&str, &[u8])>,
        options: &ReadOptions,
    ) -> Result<Option<Self>> {
        let Some(path) = &options.node_table else { return Ok(None) };
        if let Some(found) = on_disk(path, options) {
            return found.map(Some);
        }
        let mut beside = Vec::new();
        if let Some((name, bytes)) = graph.filter(|(_, bytes)| container::has_members(bytes)) {
            let mut trail = Trail::new(name, Some(path.to_string_lossy().into()), Sought::Nodes);
            match unpack(bytes.into(), &mut trail, options) {
                Ok((text, format)) => return Ok(Some(Self { text, format, trail })),
                Err(fault) if fault.kind() == LoadErrorKind::Options => {
                    beside = trail.member.passed()
                }
                Err(fault) => return Err(blame(&trail, fault)),
            }
        }
        // A selection may have travelled with its table, or be opened from another folder.
        let folder = options.carried.folder.as_deref();
        let relative =
            [Some(path.as_path()), path.file_name().map(Path::new)].into_iter().flatten();
        let mut nearby = relative.filter_map(|path| on_disk(&folder?.join(path), options));
        nearby.next().map(|found| found.map(Some)).unwrap_or_else(|| {
            let saved = options.is_carried("node_table");
            let trail = Trail::new(&path.to_string_lossy(), None, Sought::Nodes);
            Err(blame(&trail, Cause::NoNodeTable { saved, beside }.into()))
        })
    }

    /// Its path, or the name of its member or sheet.
    pub(in crate::input) fn name(&self) -> &str {
        self.trail.name()
    }

    /// `fault`, laid at this table's door and not the graph's.
    pub(super) fn blame(&self, fault: Fault) -> Fault {
        blame(&self.trail, fault.located_in(&self.text))
    }
}

fn blame(trail: &Trail, fault: Fault) -> Fault {
    Cause::InNodeTable(trail.blame(fault)).into()
}

/// `None` if there is no such file. A path may run on into a workbook or an archive.
fn on_disk(path: &Path, options: &ReadOptions) -> Option<Result<NodeFile>> {
    let file: PathBuf =
        if path.exists() { path } else { path.ancestors().find(|it| it.is_file())? }.into();
    let inner = path.strip_prefix(&file).ok().filter(|inner| !inner.as_os_str().is_empty());
    let member = inner.map(|inner| inner.to_string_lossy().into());
    let mut trail = Trail::new(&file.to_string_lossy(), member, Sought::Nodes);
    trail.files.add("the node table", &file);
    let bytes = container::read_file(&file, &options.progress);
    Some(match bytes.and_then(|bytes| unpack(bytes.into(), &mut trail, options)) {
        Ok((text, format)) => Ok(NodeFile { text, format, trail }),
        Err(fault) => Err(blame(&trail, fault)),
    })
}

fn unpack(bytes: Cow<[u8]>, trail: &mut Trail, options: &ReadOptions) -> Result<(String, Format)> {
    match container::unpack(bytes, trail, &options.progress)? {
        Content::Workbook(bytes) => {
            Ok((xlsx::sheet(&bytes, trail, &options.progress)?, Format::Xlsx))
        }
        Content::Array(_) | Content::Sparse(_) => Err(Cause::NoTable("it is a NumPy file").into()),
        Content::Text(bytes) => {
            trail.member.settled()?;
            Ok((text::decode(&bytes)?.0.into_owned(), Format::Edgelist))
        }
    }
}
