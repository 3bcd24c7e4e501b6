//! Writes a file whole or not at all.

mod hidden;
mod unnamed;

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use hidden::HiddenName;
pub(crate) use hidden::discard_unfinished;

use crate::files_read::FilesRead;
use crate::message::{Message, Remedy};

/// Why a file could not be written.
#[derive(Debug, thiserror::Error)]
#[error("{}", self.message())]
pub(crate) struct WriteError {
    pub(crate) path: PathBuf,
    #[source]
    pub(crate) cause: io::Error,
}

impl WriteError {
    pub(crate) fn message(&self) -> Message {
        let cause = self.cause.to_string();
        let (facts, remedy) = match self.cause.kind() {
            ErrorKind::NotFound => ("its folder does not exist", "create it or choose another"),
            ErrorKind::IsADirectory => ("it is a folder", "name a file in it"),
            ErrorKind::PermissionDenied => ("permission denied", "choose another place or name"),
            ErrorKind::FileTooLarge => (
                "it would exceed the limit on file size",
                "see `ulimit -f`, or choose another disk",
            ),
            ErrorKind::StorageFull => ("the disk is full", "free some space or choose another"),
            _ => (cause.as_str(), "choose another place or name"),
        };
        Message::new(format!("cannot write {}: {facts}", self.path.display()))
            .remedy(Remedy::other(remedy))
    }
}

/// Refuses `path` as a place to write if it leads to one of the files that this run has read.
pub(crate) fn spare_inputs(path: &Path, inputs: &FilesRead) -> Result<(), WriteError> {
    match inputs.role_of(path) {
        Some(role) => {
            let cause =
                io::Error::other(format!("it is also the input, as {role}, and would be lost"));
            Err(WriteError { path: path.into(), cause })
        }
        None => Ok(()),
    }
}

/// Finds out, before long work, whether `path` could be written. Leaves nothing behind.
pub(crate) fn check_writable(path: &Path) -> io::Result<()> {
    replaced_file(path)?.map_or(Ok(()), |target| AtomicFile::beside(target).map(drop))
}

/// A file that takes its name only once it is complete. Dropping it leaves no trace.
///
/// It is a new file, so other hard links to the old one keep the old contents.
pub(crate) struct AtomicFile {
    file: File,
    draft: Draft,
}

/// Where the bytes are until they are committed.
enum Draft {
    /// Devices, pipes and descriptors such as `/dev/stdout` cannot be replaced, and get them at once.
    Direct,
    /// In a file with no name, which the system removes however the process ends.
    Unnamed { target: PathBuf },
    /// Under a hidden name, where the file system has no unnamed files.
    Hidden { name: HiddenName, target: PathBuf },
}

impl AtomicFile {
    pub(crate) fn create(path: &Path) -> io::Result<Self> {
        match replaced_file(path)? {
            Some(target) => Self::beside(target),
            None => {
                Ok(Self { file: OpenOptions::new().append(true).open(path)?, draft: Draft::Direct })
            }
        }
    }

    fn beside(target: PathBuf) -> io::Result<Self> {
        // A rename would replace even a read-only file, so ask as a plain write would.
        let old_permissions = match OpenOptions::new().write(true).open(&target) {
            Ok(old) => Some(old.metadata()?.permissions()),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let created = match unnamed::create(folder_of(&target)) {
            Some(file) => Ok(Self { file, draft: Draft::Unnamed { target } }),
            None => Self::hidden(target),
        };
        let Some(permissions) = old_permissions else { return created };
        let created = created.map_err(blame_folder)?;
        // Some file systems keep no permissions.
        let _ = created.file.set_permissions(permissions);
        Ok(created)
    }

    fn hidden(target: PathBuf) -> io::Result<Self> {
        let (file, name) = HiddenName::make(folder_of(&target), |path| File::create_new(path))?;
        Ok(Self { file, draft: Draft::Hidden { name, target } })
    }

    /// The file being written.
    pub(crate) fn handle(&self) -> &File {
        &self.file
    }

    /// Puts the contents on the disk, and then gives them their name. The file is still open.
    pub(crate) fn commit(self) -> io::Result<File> {
        let Self { file, draft } = self;
        match draft {
            Draft::Direct => {}
            Draft::Unnamed { target } => {
                file.sync_all()?;
                match unnamed::link(&file, &target) {
                    // Only a rename replaces a file, and that needs a name to start from.
                    Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                        let link = |path: &Path| unnamed::link(&file, path);
                        let ((), name) = HiddenName::make(folder_of(&target), link)?;
                        name.rename_to(&target)?;
                    }
                    linked => linked?,
                }
            }
            Draft::Hidden { name, target } => {
                file.sync_all()?;
                name.rename_to(&target)?;
            }
        }
        Ok(file)
    }
}

/// "Permission denied" would puzzle a user who can see that the file is writable.
fn blame_folder(error: io::Error) -> io::Error {
    if error.kind() != ErrorKind::PermissionDenied {
        return error;
    }
    io::Error::other("its folder is read-only, so the file cannot be replaced safely")
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The regular file, new or old, that `path` names once links are followed. `None` for a stream.
fn replaced_file(path: &Path) -> io::Result<Option<PathBuf>> {
    if path.as_os_str().to_string_lossy().ends_with(std::path::is_separator) {
        return Err(ErrorKind::IsADirectory.into());
    }
    match fs::metadata(path) {
        Ok(found) if found.is_dir() => return Err(ErrorKind::IsADirectory.into()),
        Ok(found) if !found.is_file() => return Ok(None),
        // A loop of links ends here.
        Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
        _ => {}
    }
    let mut path = path.to_owned();
    loop {
        let folder = folder_of(&path).canonicalize()?;
        if folder.starts_with("/proc") || folder.starts_with("/dev/fd") {
            return Ok(None);
        }
        match fs::read_link(&path) {
            Ok(target) => path = folder.join(target),
            Err(_) => return Ok(Some(path)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn write_atomically(path: &Path, contents: &[u8]) -> Result<(), WriteError> {
        let write = || {
            let mut file = AtomicFile::create(path)?;
            file.write_all(contents)?;
            file.commit().map(drop)
        };
        write().map_err(|cause| WriteError { path: path.into(), cause })
    }

    #[test]
    fn an_unfinished_write_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out.json");
        write_atomically(&path, b"old").unwrap();
        AtomicFile::create(&path).unwrap().write_all(b"new").unwrap();
        check_writable(&folder.path().join("other.json")).unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }

    #[test]
    fn a_hidden_draft_goes_whether_it_is_dropped_or_committed() {
        let folder = tempfile::tempdir().unwrap();
        let (path, files) = (folder.path().join("out"), || fs::read_dir(&folder).unwrap().count());
        let dropped = AtomicFile::hidden(path.clone()).unwrap();
        assert_eq!((files(), path.exists()), (1, false));
        drop(dropped);
        assert_eq!(files(), 0);

        let mut committed = AtomicFile::hidden(path.clone()).unwrap();
        committed.write_all(b"new").unwrap();
        committed.commit().unwrap();
        assert_eq!((files(), fs::read(&path).unwrap()), (1, b"new".to_vec()));
    }

    #[test]
    fn failures_name_the_path_and_the_cause() {
        let folder = tempfile::tempdir().unwrap();
        let message = |path: &Path| write_atomically(path, b"").unwrap_err().to_string();
        assert!(message(&folder.path().join("no/x.json")).contains("x.json: its folder does not"));
        assert!(message(folder.path()).contains("it is a folder"));
    }

    #[cfg(unix)]
    #[test]
    fn links_and_permissions_survive() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let [link, real, plain] = ["link", "real", "plain"].map(|name| folder.path().join(name));
        let mode = |path: &Path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
        symlink("real", &link).unwrap();
        write_atomically(&link, b"one").unwrap();
        fs::write(&plain, "").unwrap();
        assert_eq!(mode(&real), mode(&plain));

        fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
        write_atomically(&link, b"two").unwrap();
        assert!(link.is_symlink());
        assert_eq!((fs::read(&real).unwrap(), mode(&real)), (b"two".to_vec(), 0o640));
    }
}
