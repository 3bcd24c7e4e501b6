//! Pipes, devices and signals.

use std::fs::File;
use std::io::Read;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};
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

#[test]
fn a_signal_leaves_no_file_behind() {
    let sandbox = with_ring();
    let before = sandbox.files();
    for (name, number) in [("INT", 2), ("TERM", 15)] {
        let mut child =
            sandbox.command("matrix ring.txt -o all.csv").stderr(Stdio::null()).spawn().unwrap();
        while sandbox.files() == before {
            assert!(child.try_wait().unwrap().is_none());
            std::thread::sleep(Duration::from_millis(5));
        }
        let kill = format!("kill -{name} {}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert_eq!(sandbox.files(), before);
    }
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
    let reader = std::thread::spawn(|| std::fs::read_to_string(pipe).unwrap());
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
