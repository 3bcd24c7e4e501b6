//! Pipes, devices, signals, and what `-o` does to the file that is there.

use std::fs::{self, File, Permissions};
use std::io::Read;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::sandbox::Sandbox;

/// A sandbox with `ring.txt`, whose matrix is far too large to finish.
fn with_ring() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.text("generate ws -n 30000 --neighbors 2 --rewire 0 -o ring.txt");
    sandbox
}

#[test]
fn a_closed_pipe_is_a_success() {
    let sandbox = with_ring();
    for line in
        ["matrix ring.txt --json", "matrix ring.txt --csv", "rank ring.txt", "rank ring.txt --csv"]
    {
        let mut child =
            sandbox.command(line).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success(), "{line}");
        assert!(
            String::from_utf8(output.stderr).unwrap().lines().all(|it| it.starts_with("note: "))
        );
    }
}

/// The bytes in the unfinished file, which has a hidden name or, on Linux, none.
fn unfinished_bytes(sandbox: &Sandbox, child: &Child) -> u64 {
    let folder = sandbox.path().canonicalize().unwrap();
    let is_unnamed =
        |path: &PathBuf| path.read_link().is_ok_and(|it| it.starts_with(&folder) && !it.exists());
    let descriptors =
        fs::read_dir(format!("/proc/{}/fd", child.id())).into_iter().flatten().flatten();
    let unnamed = descriptors.map(|entry| entry.path()).filter(is_unnamed);
    let hidden =
        sandbox.files().into_iter().filter(|it| it.starts_with('.')).map(|it| folder.join(it));
    unnamed.chain(hidden).flat_map(fs::metadata).map(|it| it.len()).sum()
}

#[track_caller]
fn wait_for_more_than(bytes: u64, sandbox: &Sandbox, child: &mut Child) {
    while unfinished_bytes(sandbox, child) <= bytes {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(Duration::from_millis(5));
    }
}

/// A job that is part of the way through replacing `all.csv`, with no terminal.
fn writing(prelude: &str, sandbox: &Sandbox) -> Child {
    sandbox.write("all.csv", "old");
    let mut command = sandbox.after(prelude, "matrix ring.txt -o all.csv");
    let mut child = command.stderr(Stdio::null()).spawn().unwrap();
    wait_for_more_than(0, sandbox, &mut child);
    child
}

fn shell(script: &str) -> bool {
    Command::new("sh").args(["-c", script]).status().unwrap().success()
}

#[test]
fn a_signal_leaves_the_old_file_and_no_other() {
    let sandbox = with_ring();
    let (hang_up, interrupt, quit, kill, terminate) = (1, 2, 3, 9, 15);
    for signal in [hang_up, interrupt, quit, kill, terminate] {
        // These tests may themselves be running under `nohup` or `&`.
        if [hang_up, quit].contains(&signal) && shell(&format!("ulimit -c 0; kill -{signal} $$")) {
            continue;
        }
        let mut child = writing("ulimit -c 0", &sandbox);
        // Nothing can tidy up after SIGKILL, where the file system has no unnamed files.
        let is_tidied = signal != kill || !sandbox.files()[0].starts_with('.');
        let signal = if is_tidied { signal } else { terminate };
        assert!(shell(&format!("kill -{signal} {}", child.id())));
        assert_eq!(child.wait().unwrap().signal(), Some(signal));
        assert_eq!(sandbox.files(), ["all.csv", "kite.txt", "ring.txt"]);
        assert_eq!(sandbox.read("all.csv"), b"old");
    }
}

#[test]
fn a_signal_that_was_ignored_at_the_start_does_not_stop_the_work() {
    let sandbox = with_ring();
    for (ignored, fatal, number) in [("HUP", "TERM", 15), ("INT", "TERM", 15), ("TERM", "KILL", 9)]
    {
        let mut child = writing(&format!("trap '' {ignored}"), &sandbox);
        assert!(shell(&format!("kill -{ignored} {}", child.id())));
        wait_for_more_than(unfinished_bytes(&sandbox, &child), &sandbox, &mut child);
        assert!(shell(&format!("kill -{fatal} {}", child.id())));
        assert_eq!(child.wait().unwrap().signal(), Some(number), "{ignored}");
    }
}

#[test]
fn a_failure_leaves_the_old_output_as_it_was() {
    let sandbox = Sandbox::new();
    sandbox.write("old.json", "old");
    let output = sandbox.after("ulimit -f 8", "matrix @example -o old.json").output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(1), "{message}");
    assert!(message.contains("old.json: it would exceed the limit on file size"), "{message}");
    assert_eq!(sandbox.read("old.json"), b"old");
    assert_eq!(sandbox.files(), ["kite.txt", "old.json"]);
}

#[test]
fn other_hard_links_keep_the_old_contents() {
    let sandbox = Sandbox::new();
    sandbox.write("rank.csv", "old");
    fs::hard_link(sandbox.path().join("rank.csv"), sandbox.path().join("backup.csv")).unwrap();
    sandbox.text("rank kite.txt -o rank.csv");
    assert!(sandbox.read("rank.csv").starts_with(b"rank,id,"));
    assert_eq!(sandbox.read("backup.csv"), b"old");
}

#[test]
fn a_writable_file_in_a_read_only_folder_is_refused_before_the_work() {
    const NOBODY: u32 = 65534;
    let sandbox = Sandbox::new();
    let set_mode = |name: &str, mode| {
        fs::set_permissions(sandbox.path().join(name), Permissions::from_mode(mode)).unwrap()
    };
    sandbox.write("rank.csv", "old");
    set_mode("rank.csv", 0o666);
    let mut command = Command::new(env!("CARGO_BIN_EXE_ohmscope"));
    // Permissions do not bind root, and another user may be unable to reach the build.
    if sandbox.path().metadata().unwrap().uid() == 0 {
        let copy = sandbox.path().join("ohmscope");
        assert!(
            Command::new("cp").arg(command.get_program()).arg(&copy).status().unwrap().success()
        );
        command = Command::new(copy);
        command.uid(NOBODY);
    }
    set_mode(".", 0o555);
    let output = command
        .args(["rank", "missing.txt", "-o", "rank.csv"])
        .current_dir(sandbox.path())
        .output();
    set_mode(".", 0o755);
    assert!(String::from_utf8(output.unwrap().stderr).unwrap().contains("its folder is read-only"));
    assert_eq!(sandbox.read("rank.csv"), b"old");
}

#[test]
fn dev_stdout_is_written_through_and_not_replaced() {
    let sandbox = Sandbox::new();
    let line = "rank kite.txt --csv -o /dev/stdout";
    assert!(sandbox.text(line).starts_with("rank,id,"));

    sandbox.write("log", "earlier\n");
    let log = File::options().append(true).open(sandbox.path().join("log")).unwrap();
    assert!(sandbox.command(line).stdout(log).output().unwrap().status.success());
    assert!(sandbox.read("log").starts_with(b"earlier\nrank,id,"));
}

#[test]
fn a_named_pipe_is_written_through() {
    let sandbox = Sandbox::new();
    let pipe = sandbox.path().join("pipe.csv");
    assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let reader = std::thread::spawn(|| fs::read_to_string(pipe).unwrap());
    sandbox.text("rank kite.txt -o pipe.csv");
    assert!(reader.join().unwrap().starts_with("rank,id,"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_a_failure() {
    let full = File::options().write(true).open("/dev/full").unwrap();
    let output = Sandbox::new().command("rank kite.txt").stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write to standard output"));
}
