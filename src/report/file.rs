//! Writes a file whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempPath;

/// Why a file could not be written.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {}", path.display(), explain(cause))]
pub(crate) struct WriteError {
    pub(crate) path: PathBuf,
    pub(crate) cause: io::Error,
}

fn explain(cause: &io::Error) -> String {
    match cause.kind() {
        ErrorKind::NotFound => "its folder does not exist; create it or choose another".into(),
        ErrorKind::IsADirectory => "it is a folder; name a file in it".into(),
        ErrorKind::PermissionDenied => "permission denied; choose another place or name".into(),
        ErrorKind::StorageFull => "the disk is full; free some space or choose another".into(),
        _ => cause.to_string(),
    }
}

/// Replaces the file at `path` with `contents`. On failure the old file is as it was.
pub(crate) fn write_atomically(path: &Path, contents: &[u8]) -> Result<(), WriteError> {
    let write = || {
        let mut file = AtomicFile::create(path)?;
        file.write_all(contents)?;
        file.commit()
    };
    write().map_err(|cause| WriteError { path: path.into(), cause })
}

/// Finds out, before long work, whether `path` could be written. Leaves nothing behind.
pub(crate) fn check_writable(path: &Path) -> io::Result<()> {
    replaced_file(path)?.map_or(Ok(()), |target| AtomicFile::beside(target).map(drop))
}

/// The temporary files that exist now.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes every temporary file, and lets no other appear while `exit` ends the process.
pub(crate) fn discard_unfinished(exit: impl FnOnce()) {
    let unfinished = unfinished();
    for path in unfinished.iter() {
        let _ = fs::remove_file(path);
    }
    exit();
}

/// A file that takes its name only once it is complete. Dropping it leaves no trace.
///
/// Devices, pipes and open descriptors such as `/dev/stdout` cannot be replaced, and are written directly.
pub(crate) struct AtomicFile {
    file: File,
    /// The temporary name and the final one.
    rename: Option<(TempPath, PathBuf)>,
}

impl AtomicFile {
    pub(crate) fn create(path: &Path) -> io::Result<Self> {
        match replaced_file(path)? {
            Some(target) => Self::beside(target),
            None => Ok(Self { file: OpenOptions::new().append(true).open(path)?, rename: None }),
        }
    }

    fn beside(target: PathBuf) -> io::Result<Self> {
        // A rename would replace even a read-only file, so ask as a plain write would.
        let old_permissions = match OpenOptions::new().write(true).open(&target) {
            Ok(old) => Some(old.metadata()?.permissions()),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let mut unfinished = unfinished();
        let (file, temporary) = tempfile::Builder::new()
            .prefix(".ohmscope-")
            .make_in(folder_of(&target), |path| File::create_new(path))?
            .into_parts();
        unfinished.push(temporary.to_path_buf());
        if let Some(permissions) = old_permissions {
            // Some file systems keep no permissions.
            let _ = file.set_permissions(permissions);
        }
        Ok(Self { file, rename: Some((temporary, target)) })
    }

    /// Puts the contents on the disk, and then gives them their name.
    pub(crate) fn commit(mut self) -> io::Result<()> {
        if self.rename.is_some() {
            self.file.sync_all()?;
        }
        self.release().map_or(Ok(()), |(_lock, temporary, target)| Ok(temporary.persist(target)?))
    }

    /// Takes the temporary file off the list, which stays locked until the file is gone.
    fn release(&mut self) -> Option<(MutexGuard<'static, Vec<PathBuf>>, TempPath, PathBuf)> {
        let (temporary, target) = self.rename.take()?;
        let mut unfinished = unfinished();
        unfinished.retain(|path| **path != *temporary);
        Some((unfinished, temporary, target))
    }
}

impl Drop for AtomicFile {
    fn drop(&mut self) {
        if let Some((_lock, temporary, _)) = self.release() {
            drop(temporary);
        }
    }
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
