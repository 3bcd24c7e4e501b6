//! The files that a run has read, which nothing that it writes may replace.

use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};

/// A list of files, each known by its identity, so that no link or other spelling hides one.
#[derive(Clone, Debug, Default)]
pub(crate) struct FilesRead(Vec<FileRead>);

#[derive(Clone, Debug)]
struct FileRead {
    /// What it is to the user, such as "the node table".
    role: &'static str,
    identity: Option<Identity>,
    /// With links resolved. If an editor has put a new file there since, that one is spared too.
    path: Option<PathBuf>,
}

/// A file's device and its number on that.
type Identity = (u64, u64);

impl FilesRead {
    /// Adds the file at `path`. A pipe or a device holds nothing that could be lost, and is passed over.
    pub(crate) fn add(&mut self, role: &'static str, path: &Path) {
        if let Some(metadata) = fs::metadata(path).ok().filter(Metadata::is_file) {
            let path = path.canonicalize().ok();
            self.0.push(FileRead { role, identity: identity(&metadata), path });
        }
    }

    /// Adds the file that standard input comes from, if it comes from one.
    pub(crate) fn add_stdin(&mut self, role: &'static str) {
        if let Some(metadata) = stdin_metadata().filter(Metadata::is_file) {
            self.0.push(FileRead { role, identity: identity(&metadata), path: None });
        }
    }

    pub(crate) fn extend(&mut self, other: &Self) {
        self.0.extend_from_slice(&other.0);
    }

    /// What the file at `path` is to the user, if it is one of these.
    pub(crate) fn role_of(&self, path: &Path) -> Option<&'static str> {
        let identity = identity(&fs::metadata(path).ok()?);
        let path = path.canonicalize().ok();
        let is_same = |file: &&FileRead| {
            (identity.is_some() && file.identity == identity)
                || (path.is_some() && file.path == path)
        };
        self.0.iter().find(is_same).map(|file| file.role)
    }
}

#[cfg(unix)]
fn identity(metadata: &Metadata) -> Option<Identity> {
    use std::os::unix::fs::MetadataExt;
    Some((metadata.dev(), metadata.ino()))
}

#[cfg(unix)]
fn stdin_metadata() -> Option<Metadata> {
    use std::os::fd::AsFd;
    fs::File::from(std::io::stdin().as_fd().try_clone_to_owned().ok()?).metadata().ok()
}

// Elsewhere the standard library tells no file's identity, so only paths are compared.

#[cfg(not(unix))]
fn identity(_: &Metadata) -> Option<Identity> {
    None
}

#[cfg(not(unix))]
fn stdin_metadata() -> Option<Metadata> {
    None
}
