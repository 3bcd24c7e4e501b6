//! Finds the node table: a file, a part of one, or a part of the graph's own file.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use crate::input::container::{self, Content};
use crate::input::encoding;
use crate::input::error::{Cause, Fault, LoadErrorKind, Result};
use crate::input::memory::Allowance;
use crate::input::table::Sheet;
use crate::input::trail::{Sought, Trail};
use crate::options::ReadOptions;

/// A node table takes about this many times its size: as text, as columns, and in the sets of its keys.
const TABLE_COPIES: usize = 6;

/// A node table that is found, and not yet parsed.
pub(in crate::input) struct NodeFile {
    pub(super) content: NodeContent,
    pub(super) trail: Trail,
}

pub(super) enum NodeContent {
    Text(String),
    Sheet(Sheet),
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
                Ok(content) => return Ok(Some(Self { content, trail })),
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
            let is_saved = options.is_carried("node_table");
            let trail = Trail::new(&path.to_string_lossy(), None, Sought::Nodes);
            Err(blame(&trail, Cause::NoNodeTable { is_saved, beside }.into()))
        })
    }

    /// A table that is in memory. `name` stands for it in messages.
    pub(in crate::input) fn of_sheet(name: &str, sheet: Sheet) -> Self {
        Self { content: NodeContent::Sheet(sheet), trail: Trail::new(name, None, Sought::Nodes) }
    }

    /// Its path, or the name of its member or sheet.
    pub(in crate::input) fn name(&self) -> &str {
        self.trail.name()
    }

    /// `fault`, as a failure of this table and not of the graph's file.
    pub(super) fn blame(&self, fault: Fault) -> Fault {
        match &self.content {
            NodeContent::Text(text) => blame(&self.trail, fault.located_in(text)),
            NodeContent::Sheet(_) => blame(&self.trail, fault),
        }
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
        Ok(content) => Ok(NodeFile { content, trail }),
        Err(fault) => Err(blame(&trail, fault)),
    })
}

fn unpack(bytes: Cow<[u8]>, trail: &mut Trail, options: &ReadOptions) -> Result<NodeContent> {
    trail.memory = Allowance::for_file(bytes.len(), options);
    match container::unpack(bytes, trail, &options.progress)? {
        Content::Sheet(sheet) => Ok(NodeContent::Sheet(sheet)),
        Content::Array(_) | Content::Sparse(_) => Err(Cause::NoTable("it is a NumPy file").into()),
        Content::Text(bytes) => {
            trail.member.settled()?;
            trail.memory.admit(TABLE_COPIES * bytes.len())?;
            Ok(NodeContent::Text(encoding::decode(&bytes)?.0.into_owned()))
        }
    }
}
