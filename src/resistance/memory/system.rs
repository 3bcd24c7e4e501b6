//! What Linux says of the memory. Other systems give no figures, and then nothing is refused.

use std::path::Path;

use super::limit::{Limit, LimitSource, USABLE_ADDRESSES, tightest};

/// The bytes that this process can still have.
pub(in crate::resistance) fn free_bytes() -> Option<u64> {
    free().map(|limit| limit.bytes)
}

/// The same, with what sets that figure.
pub(super) fn free() -> Option<Limit> {
    free_under(Path::new("/"))
}

/// The bytes that `ulimit` still leaves, which no option of ours can override.
pub(super) fn free_addresses() -> Option<Limit> {
    free_under_ulimit(Path::new("/"))
}

/// The bytes that this process holds now, and the most that it has held.
pub(super) fn resident_and_peak() -> Option<(u64, u64)> {
    let status = read(Path::new("/proc/self/status"));
    Some((1024 * field(&status, "VmRSS:")?, 1024 * field(&status, "VmHWM:")?))
}

fn free_under(root: &Path) -> Option<Limit> {
    let machine = field(&read(&root.join("proc/meminfo")), "MemAvailable:")
        .map(|kibibytes| Limit { bytes: 1024 * kibibytes, source: LimitSource::Machine });
    let cgroups = free_in_cgroups(root).map(|bytes| Limit { bytes, source: LimitSource::Cgroup });
    tightest([machine, cgroups, free_under_ulimit(root)])
}

/// What `ulimit -v` and `ulimit -d` leave.
fn free_under_ulimit(root: &Path) -> Option<Limit> {
    let limits = read(&root.join("proc/self/limits"));
    let free = |flag: char, limit: &str, used: &str| {
        let addresses = field(&limits, limit)?;
        let used = 1024 * field(&read(&root.join("proc/self/status")), used)?;
        let bytes = (USABLE_ADDRESSES * addresses.saturating_sub(used) as f64) as u64;
        Some(Limit { bytes, source: LimitSource::Ulimit { flag, addresses } })
    };
    tightest([free('v', "Max address space", "VmSize:"), free('d', "Max data size", "VmData:")])
}

/// Where one version of cgroups keeps its figures.
struct CgroupFiles {
    mount: &'static str,
    limits: &'static [&'static str],
    usage: &'static str,
    /// The lines of `memory.stat` that count cached files, which would be dropped to make room.
    cached: [&'static str; 2],
}

const CGROUP_V1: CgroupFiles = CgroupFiles {
    mount: "sys/fs/cgroup/memory",
    limits: &["memory.limit_in_bytes"],
    usage: "memory.usage_in_bytes",
    cached: ["total_active_file ", "total_inactive_file "],
};

const CGROUP_V2: CgroupFiles = CgroupFiles {
    mount: "sys/fs/cgroup",
    // Above `memory.high` a process is not killed, but is slowed to a crawl.
    limits: &["memory.max", "memory.high"],
    usage: "memory.current",
    cached: ["active_file ", "inactive_file "],
};

/// What the tightest of the process's cgroups, and of all those above them, leaves.
fn free_in_cgroups(root: &Path) -> Option<u64> {
    let free_in_line = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let files = match controllers {
            "" => CGROUP_V2,
            "memory" => CGROUP_V1,
            _ => return None,
        };
        let free_in = |group: &Path| {
            let folder = root.join(files.mount).join(group);
            let number = |file: &str, name: &str| field(&read(&folder.join(file)), name);
            let limit = files.limits.iter().filter_map(|file| number(file, "")).min()?;
            let cached = files.cached.iter().filter_map(|line| number("memory.stat", line)).sum();
            Some(limit.saturating_sub(number(files.usage, "")?.saturating_sub(cached)))
        };
        Path::new(group.trim_start_matches('/')).ancestors().filter_map(free_in).min()
    };
    read(&root.join("proc/self/cgroup")).lines().filter_map(free_in_line).min()
}

fn read(file: &Path) -> String {
    std::fs::read_to_string(file).unwrap_or_default()
}

/// The number after `name` at the start of a line.
fn field(text: &str, name: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(name)?.split_whitespace().next()?.parse().ok())
}

#[cfg(test)]
mod tests {
    use super::*;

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
        assert_eq!(free_under(root.path()).map(|it| it.bytes), Some(8192));
        write("proc/self/cgroup", "0::/jobs/mine\n");
        write("sys/fs/cgroup/jobs/mine/memory.max", "max\n");
        write("sys/fs/cgroup/jobs/memory.max", "5000\n");
        write("sys/fs/cgroup/jobs/memory.current", "3000\n");
        write("sys/fs/cgroup/jobs/memory.stat", "anon 2500\ninactive_file 100\nactive_file 400\n");
        assert_eq!(free_under(root.path()).map(|it| it.bytes), Some(2500));
        write("sys/fs/cgroup/jobs/mine/memory.high", "2000\n");
        write("sys/fs/cgroup/jobs/mine/memory.current", "700\n");
        assert_eq!(free_under(root.path()).map(|it| it.bytes), Some(1300));
    }

    #[test]
    fn a_limit_on_the_address_space_counts_what_is_mapped() {
        let root = tempfile::tempdir().unwrap();
        let write = |file: &str, text: &str| std::fs::write(root.path().join(file), text).unwrap();
        std::fs::create_dir_all(root.path().join("proc/self")).unwrap();
        write("proc/self/status", "VmSize:\t  100000 kB\nVmData:\t 1000 kB\n");
        write("proc/self/limits", "Max data size  unlimited  unlimited  bytes\n");
        assert_eq!(free_under(root.path()), None);
        write("proc/self/limits", "Max address space  602400000  unlimited  bytes\n");
        assert_eq!(free_under(root.path()).map(|it| it.bytes), Some(400_000_000));
    }
}
