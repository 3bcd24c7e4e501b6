//! Keeps a selection that is not exported, so that a dropped connection does not lose it.
//!
//! Each explorer writes a file of its own, and locks it. The system frees the lock however the
//! process ends, so a file that can be locked is abandoned. Such a file is offered, under a lock
//! again, and is removed only when the user has restored or discarded it.
//!
//! The file is `selection-FINGERPRINT-TIME-PID.json`. It holds the document that `select` writes,
//! and these fields besides:
//!
//! - `opened_as`: the graph that the explorer was started on, whatever the user has changed since.
//!   The name has its fingerprint too.
//! - `launch`: the paths and options of that start. An option that is null, false or an empty list
//!   counts as absent.
//! - `marks`, if routes are marked.
//!
//! A new explorer offers an abandoned file if its work began or ended on the graph, walk and
//! objective that are now open, or if its `launch` is the command just given.

use std::cmp::Reverse;
use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{SystemTime, UNIX_EPOCH};
use std::{env, process};

use serde_json::{Value, json};

use super::failure::Failure;
use super::launch::Launch;
use crate::api::{Network, Objective};
use crate::report::file::AtomicFile;
use crate::report::saved::{self, Opening, Saved};

/// How the name of every kept file starts. The graph's fingerprint follows.
const NAME_START: &str = "selection-";

/// The folder of kept selections. Without one, nothing is kept.
#[derive(Clone, Debug, Default)]
pub(crate) struct KeptFolder(pub(crate) Option<PathBuf>);

/// A selection that an earlier explorer left behind.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Offer {
    pub(crate) saved: Saved,
    pub(crate) file: PathBuf,
    /// A sentence for each input file that has changed since the work began.
    pub(crate) changes: Vec<String>,
    /// Its place among those for this walk, counting from 0 for the newest.
    pub(crate) place: usize,
    pub(crate) total: usize,
}

/// Manages one explorer's kept file, and the one that it is offering. Both are filed under the graph
/// that the explorer was started on, even after the user has edited that.
pub(super) struct Keeper {
    pub(super) opening: Opening,
    launch: Launch,
    folder: Option<PathBuf>,
    fingerprint: String,
    own_name: String,
    files: Mutex<HeldFiles>,
}

#[derive(Default)]
struct HeldFiles {
    own: Option<LockedFile>,
    offered: Option<LockedFile>,
}

/// A file that no other explorer touches until this is dropped.
struct LockedFile {
    path: PathBuf,
    /// Holds the lock.
    _handle: File,
}

impl KeptFolder {
    /// `$XDG_STATE_HOME/ohmscope`, or else `~/.local/state/ohmscope`.
    pub(crate) fn from_environment() -> Self {
        let given = env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|it| it.is_absolute());
        let state = given.or_else(|| Some(env::home_dir()?.join(".local/state")));
        Self(state.map(|state| state.join("ohmscope")))
    }
}

impl Keeper {
    pub(super) fn new(
        folder: &KeptFolder,
        launch: Launch,
        network: &Network,
        objective: Objective,
    ) -> Self {
        let fingerprint = network.graph().fingerprint();
        // The time is in the name because process ids repeat, also on machines that share a home.
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_nanos();
        Self {
            opening: Opening::new(network, objective),
            own_name: format!("{NAME_START}{fingerprint}-{now:x}-{}.json", process::id()),
            folder: folder.0.clone(),
            launch,
            fingerprint,
            files: Mutex::default(),
        }
    }

    /// Offers the newest abandoned work that belongs here. Each further call releases the last
    /// offer and moves on to the next older, and after the oldest back to the newest.
    pub(super) fn offer(&self) -> Option<Offer> {
        let mut files = self.files();
        let last = files.offered.take().map(|file| file.path);
        // A file is read before it is locked, so as not to hide it from an explorer on another graph.
        let mut found: Vec<_> = self
            .newest_first()
            .into_iter()
            .filter_map(|path| Some((self.read_if_ours(&path)?, LockedFile::claim(path)?)))
            .collect();
        let total = found.len();
        if total == 0 {
            return None;
        }
        let last_place = found.iter().position(|(_, file)| Some(&file.path) == last.as_ref());
        let place = last_place.map_or(0, |place| (place + 1) % total);
        let ((saved, changes), file) = found.swap_remove(place);
        let file = files.offered.insert(file).path.clone();
        Some(Offer { saved, file, changes, place, total })
    }

    /// The work in a kept file, and what has changed since, if this explorer should offer it.
    /// A damaged file is passed over.
    fn read_if_ours(&self, path: &Path) -> Option<(Saved, Vec<String>)> {
        let text = fs::read(path).ok()?;
        let saved = saved::parse(&text[..]).ok()?;
        let fields: Value = serde_json::from_slice(&text).ok()?;
        // The first two releases did not record the launch.
        let launch = serde_json::from_value::<Launch>(fields["launch"].clone()).ok();

        let name = path.file_name()?.to_str()?;
        let began_on_this_graph = name[NAME_START.len()..].starts_with(&self.fingerprint);
        let ended_on_this_graph = saved.fingerprint == self.fingerprint;
        let is_same_walk = saved.goes_on_from(&self.opening);
        let is_ours = (is_same_walk && (began_on_this_graph || ended_on_this_graph))
            || launch.as_ref().is_some_and(|earlier| self.launch.repeats(earlier));
        let changes =
            launch.map_or(Vec::new(), |earlier| self.launch.changes_since(&earlier, path));
        is_ours.then_some((saved, changes))
    }

    /// The text of a kept file, from the select `document` of the work.
    pub(super) fn text_of(&self, mut document: Value) -> String {
        document["launch"] = json!(self.launch);
        format!("{document:#}\n")
    }

    /// Writes `json` to this explorer's own file, or with `None` removes that file. Then it removes
    /// the file of an offer that the user has `settled`. The order matters: if the offer was
    /// restored, its file is the only copy until the write has succeeded.
    pub(super) fn keep(&self, json: Option<&str>, settled: Option<&Path>) -> Result<(), Failure> {
        if json.is_none() && self.folder.is_none() {
            return Ok(());
        }
        let no_folder = || Failure::Failed("neither XDG_STATE_HOME nor HOME is set".into());
        let folder = self.folder.as_ref().ok_or_else(no_folder)?;
        let unusable = |cause: io::Error| {
            Failure::Failed(format!("cannot write in {}: {cause}", folder.display()))
        };
        let mut files = self.files();
        if let Some(json) = json {
            create_private(folder).map_err(unusable)?;
            let path = folder.join(&self.own_name);
            let written = LockedFile::write(&path, json);
            files.own = Some(written.map_err(unusable)?);
        } else if let Some(own) = files.own.take() {
            own.remove();
        }
        if let Some(offered) = files.offered.take_if(|file| Some(&*file.path) == settled) {
            offered.remove();
        }
        Ok(())
    }

    /// Unlocks the files. The next explorer to open this graph, which may be this one, offers them.
    pub(super) fn abandon(&self) {
        *self.files() = HeldFiles::default();
    }

    /// The files that other explorers have written, for any graph.
    fn newest_first(&self) -> Vec<PathBuf> {
        let is_wanted = |name: &str| {
            name.starts_with(NAME_START) && name.ends_with(".json") && name != self.own_name
        };
        let entries = self.folder.iter().flat_map(fs::read_dir).flatten().flatten();
        let mut paths: Vec<_> = entries
            .filter(|entry| entry.file_name().to_str().is_some_and(is_wanted))
            .map(|entry| entry.path())
            .collect();
        let modified = |path: &Path| path.metadata().and_then(|it| it.modified()).ok();
        paths.sort_by_cached_key(|path| Reverse((modified(path), path.clone())));
        paths
    }

    fn files(&self) -> MutexGuard<'_, HeldFiles> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl LockedFile {
    /// The file is locked before it gets its name, so it is never seen abandoned.
    fn write(path: &Path, text: &str) -> io::Result<Self> {
        let mut file = AtomicFile::create(path)?;
        file.write_all(text.as_bytes())?;
        // Where the file system has no locks, the selection is still worth keeping.
        let _ = file.handle().try_lock();
        Ok(Self { path: path.into(), _handle: file.commit()? })
    }

    /// Locks the file at `path`, unless a running explorer has it.
    fn claim(path: PathBuf) -> Option<Self> {
        // NFS locks only a file that is open for writing.
        let writable = File::options().read(true).write(true).open(&path);
        let handle = writable.or_else(|_| File::open(&path)).ok()?;
        if matches!(handle.try_lock(), Err(TryLockError::WouldBlock)) {
            return None;
        }
        // The lock is also free if a running explorer has just replaced this file with a newer
        // one. This file then has no name left, and is not abandoned work.
        #[cfg(unix)]
        if std::os::unix::fs::MetadataExt::nlink(&handle.metadata().ok()?) == 0 {
            return None;
        }
        Some(Self { path, _handle: handle })
    }

    /// A failure is ignored, since all that follows from it is that the file is offered again.
    fn remove(self) {
        let _ = fs::remove_file(&self.path);
    }
}

/// Creates a folder that only the user can read. Node names can be confidential.
fn create_private(folder: &Path) -> io::Result<()> {
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)
}
