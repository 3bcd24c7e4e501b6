//! The explorer as a process: on a pseudo-terminal, under signals, and when the line drops.
#![cfg(unix)]

mod pty;

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use pty::Pty;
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
        self.press("\x0c");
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

/// The size of the selection that is kept for the example, or 0.
fn kept_size(folder: &TempDir) -> u64 {
    let files = fs::read_dir(folder.path().join("state/ohmscope")).into_iter().flatten().flatten();
    let mut kept = files.map(|file| file.path()).filter(|path| path.extension().is_some());
    kept.next().map_or(0, |path| json(&path)["k"].as_u64().unwrap())
}

#[test]
fn an_export_is_what_select_gives_and_it_reopens() {
    let folder = TempDir::new().unwrap();
    let mut pty = Pty::run(folder.path(), EXPLORE);
    assert!(pty.shows("Kingsmere").press("    ue\rq").exit().success());
    pty.is_restored();
    let select = Command::new(env!("CARGO_BIN_EXE_ohmscope"))
        .args(["select", "@example", "-k", "3", "--json"])
        .output();
    let expected: Value = serde_json::from_slice(&select.unwrap().stdout).unwrap();
    let exported = json(&folder.path().join("selection.json"));
    let ids = |it: &Value| [0, 1, 2, 3].map(|step| it["steps"][step]["id"].clone());
    assert_eq!((ids(&exported), &exported["graph"]), (ids(&expected), &expected["graph"]));
    for field in ["resistance", "lower_bound"] {
        let ratio = exported[field].as_f64().unwrap() / expected[field].as_f64().unwrap();
        assert!((ratio - 1.0).abs() < 1e-9, "{field}");
    }
    assert_eq!(kept_size(&folder), 0);

    let mut pty = Pty::run(folder.path(), r#"exec "$0" --selection selection.json"#);
    assert!(pty.shows("k = 3, exported").shows("Ω(X) = 10.86322").press("q").exit().success());
}

/// The fixture must never be rewritten: it stands for files that people have kept.
#[test]
fn an_export_of_format_1_reopens() {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("old.json"), include_str!("selection-format-1.json")).unwrap();
    let mut pty = Pty::run(folder.path(), r#"exec "$0" --selection old.json"#);
    pty.shows("k = 4, exported").shows("◆ Otter Marsh").shows("× Cooper Square");
}

#[test]
fn the_first_frame_comes_before_the_graph_and_keys_wait_for_it() {
    for command in [r#"exec "$0" slow"#, r#"cat slow | "$0" -"#] {
        let folder = TempDir::new().unwrap();
        let mut pty = Pty::run(folder.path(), &format!("mkfifo slow; {command}"));
        pty.shows("Reading the graph").press("/c\ra").shows("keys waiting");
        fs::write(folder.path().join("slow"), "a b\nb c\nc a\n").unwrap();
        pty.shows("Pinned c");
    }
}

#[test]
fn a_hang_up_ends_the_process_and_the_selection_is_offered_next_time() {
    // The second shell leads the session and passes no SIGHUP on.
    for script in [EXPLORE, r#"trap '' HUP; "$0"; exit"#] {
        let folder = TempDir::new().unwrap();
        let mut pty = Pty::run(folder.path(), script);
        pty.shows("Kingsmere")
            .press("  ")
            .until("the kept picks", |_| kept_size(&folder) == 2)
            .hang_up();
        assert!(!pty.exit().success());

        let mut pty = Pty::run(folder.path(), EXPLORE);
        pty.shows("selection of 2 nodes").press("\r").shows("Ω(X) = 14.4742");
        assert!(pty.press("q").shows("Quit?").press("y").exit().success());
        assert_eq!(kept_size(&folder), 0);
    }
}

#[test]
fn sigterm_and_ctrl_c_restore_the_terminal_and_keep_the_selection() {
    for by_signal in [true, false] {
        let folder = TempDir::new().unwrap();
        let mut pty = Pty::run(folder.path(), EXPLORE);
        pty.shows("Kingsmere").press(" ").until("the kept pick", |_| kept_size(&folder) == 1);
        let status = if by_signal { pty.signal("TERM") } else { pty.press("\x03") }.exit();
        assert_eq!((status.signal().is_some(), status.success()), (by_signal, !by_signal));
        pty.is_restored().shows("selection");
        assert_eq!(kept_size(&folder), 1);
    }
}

#[test]
fn ctrl_z_gives_the_terminal_to_the_shell_and_fg_takes_it_back() {
    let folder = TempDir::new().unwrap();
    let mut pty = Pty::run(folder.path(), r#"set -m; "$0"; echo in the shell; read line; fg"#);
    pty.shows("Kingsmere").press(" ").shows("k = 1").press("\x1a").shows("in the shell");
    pty.is_restored().press("\r").shows("k = 1").press(" ").shows("k = 2");
    assert!(pty.press("\x03").exit().success());
}

#[test]
fn ctrl_z_without_a_shell_to_return_to_goes_on() {
    let folder = TempDir::new().unwrap();
    Pty::run(folder.path(), EXPLORE)
        .shows("Kingsmere")
        .press("\x1a")
        .shows("no shell")
        .press(" ")
        .shows("k = 1");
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
    pty.shows("Kingsmere").press("\x1b[200~j q\x1b[201~Y").shows("Sent Kingsmere");
    assert!(String::from_utf8_lossy(&pty.received).contains("\x1b]52;c;S2luZ3NtZXJl"));
}

#[test]
fn a_move_of_the_cursor_sends_at_most_2_kb() {
    let folder = TempDir::new().unwrap();
    let mut pty = Pty::run(folder.path(), EXPLORE);
    let is_drawn =
        |pty: &mut Pty| !pty.screen().contains("ing…") && pty.screen().contains("577.683");
    for layout in ["", "zg"] {
        pty.until("all panes", |pty| is_drawn(pty) || !layout.is_empty())
            .press(layout)
            .shows("rank 1 ");
        pty.settle(Duration::from_millis(300));
        for rank in 2..=60 {
            let before = pty.received.len();
            pty.press("j").shows(&format!("rank {rank} "));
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
    pty.shows("Kingsmere").press(" ").shows("k = 1").until("a second of rest", |pty| {
        let before = signs_of_life();
        !pty.read(Duration::from_secs(1)) && signs_of_life() == before
    });
}
