//! Keeps count of the engine's large allocations, and refuses one that cannot fit.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::Error;

/// Without a stated limit, a request below this is granted without asking the system.
const SMALL_BYTES: f64 = 64e6;

#[derive(Debug)]
pub(super) struct Budget {
    limit: Option<u64>,
    held: Arc<AtomicU64>,
}

/// Memory that counts against a [`Budget`] until this is dropped.
#[derive(Debug)]
pub(super) struct Reservation {
    bytes: u64,
    held: Arc<AtomicU64>,
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.held.fetch_sub(self.bytes, Relaxed);
    }
}

impl Budget {
    /// With no `limit`, the limit is whatever the machine or its cgroup has free at the time.
    pub(super) fn new(limit: Option<u64>) -> Self {
        Self { limit, held: Arc::default() }
    }

    /// The bytes that can still be had, as far as a job that might use `wanted` needs to know.
    pub(super) fn spare(&self, wanted: f64) -> f64 {
        let spare = match self.limit {
            Some(limit) => Some(limit.saturating_sub(self.held.load(Relaxed))),
            None if wanted < SMALL_BYTES => None,
            None => free_bytes(),
        };
        spare.map_or(f64::INFINITY, |bytes| bytes as f64)
    }

    /// Fails unless this much more would fit.
    pub(super) fn allow(&self, bytes: f64) -> Result<(), Error> {
        let (spare, held) = (self.spare(bytes), self.held.load(Relaxed));
        if bytes <= spare {
            return Ok(());
        }
        Err(Error::Memory {
            needed: held.saturating_add(bytes as u64),
            limit: self.limit.unwrap_or(held + spare as u64),
        })
    }

    /// Counts memory that is in use, or that [`allow`](Self::allow) has just granted.
    pub(super) fn hold(&self, bytes: f64) -> Reservation {
        self.held.fetch_add(bytes as u64, Relaxed);
        Reservation { bytes: bytes as u64, held: Arc::clone(&self.held) }
    }
}

/// What Linux says is free. Other systems give no figure, and then nothing is refused.
fn free_bytes() -> Option<u64> {
    free_under(Path::new("/"))
}

fn free_under(root: &Path) -> Option<u64> {
    let machine =
        field(&root.join("proc/meminfo"), "MemAvailable:").map(|kilobytes| kilobytes * 1024);
    let groups = std::fs::read_to_string(root.join("proc/self/cgroup")).unwrap_or_default();
    let in_groups = groups.lines().filter_map(|line| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (mount, [limit, usage, cache]) = match controllers {
            "" => ("sys/fs/cgroup", ["memory.max", "memory.current", "inactive_file"]),
            "memory" => (
                "sys/fs/cgroup/memory",
                ["memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"],
            ),
            _ => return None,
        };
        // Every group above this one limits it too. Cached files would be dropped to make room.
        let free_in = |group: &Path| {
            let folder = root.join(mount).join(group);
            let (limit, used) = (field(&folder.join(limit), "")?, field(&folder.join(usage), "")?);
            Some(limit.saturating_sub(
                used.saturating_sub(field(&folder.join("memory.stat"), cache).unwrap_or(0)),
            ))
        };
        Path::new(group.trim_start_matches('/')).ancestors().filter_map(free_in).min()
    });
    in_groups.chain(machine).min()
}

/// The number after `name` at the start of a line of a file.
fn field(file: &Path, name: &str) -> Option<u64> {
    let text = std::fs::read_to_string(file).ok()?;
    text.lines().find_map(|line| line.strip_prefix(name)?.split_whitespace().next()?.parse().ok())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_held_counts_until_it_is_dropped() {
        let budget = Budget::new(Some(100));
        let held = budget.hold(70.0);
        assert_eq!(budget.allow(40.0), Err(Error::Memory { needed: 110, limit: 100 }));
        drop(held);
        assert_eq!(budget.allow(40.0), Ok(()));
    }

    #[test]
    fn the_tightest_of_the_machine_and_its_cgroups_is_what_is_free() {
        let root = tempfile::tempdir().unwrap();
        let write = |file: &str, text: &str| {
            let path = root.path().join(file);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        };
        assert_eq!(free_under(root.path()), None);
        write("proc/meminfo", "MemTotal: 90 kB\nMemAvailable:   8 kB\n");
        assert_eq!(free_under(root.path()), Some(8192));
        write("proc/self/cgroup", "0::/jobs/mine\n");
        write("sys/fs/cgroup/jobs/mine/memory.max", "max\n");
        write("sys/fs/cgroup/jobs/memory.max", "5000\n");
        write("sys/fs/cgroup/jobs/memory.current", "3000\n");
        write("sys/fs/cgroup/jobs/memory.stat", "anon 2500\ninactive_file 500\n");
        assert_eq!(free_under(root.path()), Some(2500));
    }
}
