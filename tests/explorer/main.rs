//! The explorer as a process: on a pseudo-terminal, under signals, and when the line drops.
#![cfg(unix)]

mod exports;
mod jobs;
mod kept;
mod map;
#[cfg(target_os = "linux")]
mod memory;
mod pty;
mod routes;
#[path = "../../src/explorer/tests/script.rs"]
mod script;
mod terminals;

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use pty::Pty;
use script::*;
use serde_json::Value;
use tempfile::TempDir;

const EXPLORE: &str = r#"exec "$0""#;

impl Pty {
    fn signal(&mut self, name: &str) -> &mut Self {
        let kill = format!("kill -s {name} {}", self.child.process_id().unwrap());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        self
    }

    fn resize(&mut self, columns: u16, rows: u16) -> &mut Self {
        self.terminal.set_size(rows.try_into().unwrap(), columns.try_into().unwrap());
        self.master.as_ref().unwrap().resize(pty::size(columns, rows)).unwrap();
        self
    }

    /// Closes every handle on our end. The reading thread lets go of its own when bytes next come.
    fn hang_up(&mut self) {
        self.output = None;
        self.press(&[CTRL_L]);
        (self.keyboard, self.master) = (None, None);
    }

    fn exit(&mut self) -> portable_pty::ExitStatus {
        self.until("the exit", |pty| pty.child.try_wait().unwrap().is_some()).child.wait().unwrap()
    }

    #[track_caller]
    fn is_restored(&mut self) -> &mut Self {
        self.until("the terminal as it was", |pty| {
            let (screen, modes) =
                (pty.terminal.screen(), pty.master.as_ref().unwrap().get_termios());
            let modes = format!("{:?}", modes.unwrap().local_flags);
            let changed =
                screen.alternate_screen() || screen.hide_cursor() || screen.bracketed_paste();
            !changed && modes.contains("ICANON") && modes.contains("ISIG")
        })
    }
}

fn json(path: &Path) -> Value {
    serde_json::from_slice(&fs::read(path).unwrap()).unwrap()
}

/// Equal, but for rounding.
#[track_caller]
fn assert_alike(found: &Value, expected: &Value) {
    match (found, expected) {
        (Value::Number(a), Value::Number(b)) => {
            let (a, b) = (a.as_f64().unwrap(), b.as_f64().unwrap());
            assert!((a - b).abs() <= 1e-9 * b.abs(), "{a} is not {b}");
        }
        (Value::Array(a), Value::Array(b)) if a.len() == b.len() => {
            a.iter().zip(b).for_each(|(a, b)| assert_alike(a, b));
        }
        (Value::Object(a), Value::Object(b)) if a.keys().eq(b.keys()) => {
            a.values().zip(b.values()).for_each(|(a, b)| assert_alike(a, b));
        }
        _ => assert_eq!(found, expected),
    }
}

/// The sizes of all the kept selections, smallest first.
fn kept_sizes(folder: &TempDir) -> Vec<u64> {
    let files = fs::read_dir(folder.path().join("state/ohmscope")).into_iter().flatten().flatten();
    let finished = files.map(|file| file.path()).filter(|path| path.extension().is_some());
    let size =
        |text: Vec<u8>| serde_json::from_slice::<Value>(&text).unwrap()["k"].as_u64().unwrap();
    // A running explorer may remove its file at any moment.
    let mut sizes: Vec<_> = finished.flat_map(fs::read).map(size).collect();
    sizes.sort();
    sizes
}

/// What a batch command prints.
fn batch(line: &str) -> Vec<u8> {
    let output =
        Command::new(env!("CARGO_BIN_EXE_ohmscope")).args(line.split(' ')).output().unwrap();
    assert!(output.status.success(), "{line}");
    output.stdout
}

#[test]
fn the_first_frame_comes_before_the_graph_and_keys_wait_for_it() {
    for command in [r#"exec "$0" slow"#, r#"cat slow | "$0" -"#] {
        let folder = TempDir::new().unwrap();
        let mut pty = Pty::run(folder.path(), &format!("mkfifo slow; {command}"));
        pty.shows("Reading the graph").press(&[SEARCH, "c", ENTER, PIN]).shows("keys waiting");
        fs::write(folder.path().join("slow"), "a b\nb c\nc a\n").unwrap();
        pty.shows("Pinned c");
    }
}

#[test]
fn ctrl_z_gives_the_terminal_to_the_shell_and_fg_takes_it_back() {
    let folder = TempDir::new().unwrap();
    let mut pty = Pty::run(folder.path(), r#"set -m; "$0"; echo in the shell; read line; fg"#);
    pty.shows("Kingsmere").press(&[PICK]).shows("k = 1").press(&[CTRL_Z]).shows("in the shell");
    pty.is_restored().press(&[ENTER]).shows("k = 1").press(&[PICK]).shows("k = 2");
    assert!(pty.press(&[CTRL_C]).exit().success());
}

#[test]
fn ctrl_z_without_a_shell_to_return_to_goes_on() {
    let folder = TempDir::new().unwrap();
    Pty::run(folder.path(), EXPLORE)
        .shows("Kingsmere")
        .press(&[CTRL_Z])
        .shows("no shell")
        .press(&[PICK])
        .shows("k = 1");
}

#[test]
fn a_search_that_finds_nothing_does_not_stay_on_a_partial_match() {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("star.txt"), "1 2\n2 1\n1 444\n444 1\n").unwrap();
    let mut pty = Pty::run(folder.path(), r#"exec "$0" star.txt"#);
    pty.shows("rank 1 ").press(&[SEARCH, "444"]).shows("1 found");
    pty.press(&["4", ENTER]).shows("No id, label or column").press(&[PIN]).shows("Pinned 1.");
}

#[test]
fn the_layout_follows_the_window() {
    let folder = TempDir::new().unwrap();
    let mut pty = Pty::run(folder.path(), EXPLORE);
    pty.shows("Kirchhoff").resize(80, 24).shows("1 Ranking  2 Heatmap");
    pty.resize(30, 5).shows("Too small").resize(160, 45).shows("Kirchhoff");
}

#[test]
fn bad_input_ends_with_its_message_on_a_restored_terminal() {
    let folder = TempDir::new().unwrap();
    let mut pty = Pty::run(folder.path(), r#"exec "$0" ./absent.csv"#);
    assert_eq!(pty.exit().exit_code(), 1);
    pty.is_restored().shows("absent.csv");
}

#[test]
fn without_a_terminal_it_points_to_the_commands() {
    let output = Command::new(env!("CARGO_BIN_EXE_ohmscope")).output().unwrap();
    assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0));
    assert!(String::from_utf8_lossy(&output.stderr).contains("ohmscope summary"));
}

#[test]
fn copying_goes_through_the_terminal_and_pasting_presses_no_keys() {
    let folder = TempDir::new().unwrap();
    let mut pty = Pty::run(folder.path(), EXPLORE);
    let paste = format!("\x1b[200~{DOWN}{PICK}{QUIT}\x1b[201~");
    pty.shows("Kingsmere").press(&[&paste, COPY_CURSOR]).shows("Sent Kingsmere");
    assert!(String::from_utf8_lossy(&pty.received).contains("\x1b]52;c;S2luZ3NtZXJl"));
}

#[test]
fn a_move_of_the_cursor_sends_at_most_2_kb() {
    let folder = TempDir::new().unwrap();
    let mut pty = Pty::run(folder.path(), EXPLORE);
    let is_drawn =
        |pty: &mut Pty| !pty.screen().contains("ing…") && pty.screen().contains("577.683");
    for layout in [&[][..], &[MAXIMISE, TOP]] {
        pty.until("all panes", |pty| is_drawn(pty) || !layout.is_empty())
            .press(layout)
            .shows("rank 1 ");
        pty.settle(Duration::from_millis(300));
        for rank in 2..=60 {
            let before = pty.received.len();
            pty.press(&[DOWN]).shows(&format!("rank {rank} "));
            pty.until("the pair", |pty| !pty.screen().contains("Measuring"));
            let sent = pty.received.len() - before;
            assert!(sent <= 2048, "{sent} bytes to reach row {rank} after {layout:?}");
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn idle_it_sends_nothing_and_never_wakes() {
    let folder = TempDir::new().unwrap();
    let mut pty = Pty::run(folder.path(), EXPLORE);
    let tasks = format!("/proc/{}/task", pty.child.process_id().unwrap());
    let signs_of_life = || {
        let read =
            |task: fs::DirEntry| ["status", "stat"].map(|it| fs::read(task.path().join(it)).ok());
        fs::read_dir(&tasks).unwrap().flatten().map(read).collect::<Vec<_>>()
    };
    pty.shows("Kingsmere").press(&[PICK]).shows("k = 1").until("a second of rest", |pty| {
        let before = signs_of_life();
        !pty.read(Duration::from_secs(1)) && signs_of_life() == before
    });
}
