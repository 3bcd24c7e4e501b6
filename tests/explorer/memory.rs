//! The explorer keeps to its memory as a whole process, and never aborts for lack of it.

use std::io::Write;

use super::*;

/// A folder with a random graph whose factors take about 8·nodes² bytes.
fn with_graph(nodes: usize) -> TempDir {
    let folder = TempDir::new().unwrap();
    let arcs = batch(&format!("generate er --nodes {nodes} --probability {}", 16.0 / nodes as f64));
    fs::write(folder.path().join("graph.csv"), arcs).unwrap();
    folder
}

impl Pty {
    /// The most bytes that the process has held.
    fn peak_bytes(&self) -> u64 {
        let status = format!("/proc/{}/status", self.child.process_id().unwrap());
        let status = fs::read_to_string(status).unwrap();
        let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
        1024 * line.trim_end_matches("kB").trim().parse::<u64>().unwrap()
    }

    /// Waits until every pane has its answer.
    fn is_idle(&mut self) -> &mut Self {
        self.until("the last job", |pty| {
            let screen = pty.settle(Duration::from_millis(300)).screen();
            !screen.contains("ing…") && !screen.contains("Esc stops")
        })
    }
}

#[test]
fn the_memory_limit_covers_every_analysis_that_it_holds() {
    const LIMIT: u64 = 70_000_000;
    let folder = with_graph(1600);
    let mut pty = Pty::run(folder.path(), &format!("{EXPLORE} graph.csv --memory-limit {LIMIT}"));
    pty.shows("rank 1 ").press(&[PICK, PICK]).shows("k = 2");
    for edits in ["1 edit", "2 edits"] {
        pty.press(&[DOWN, DOWN, DOWN, WHAT_IF, ENTER]).shows(edits).is_idle();
        pty.shows("Kemeny's constant: before");
    }
    pty.press(&[UNDO, PICK, TO_SELECTION]).shows("k = 3").is_idle();
    assert!(!pty.screen().contains('≈'), "{}", pty.screen());
    assert!(pty.peak_bytes() <= LIMIT, "it held {} bytes", pty.peak_bytes());
}

#[test]
fn where_exact_numbers_do_not_fit_it_starts_with_estimates_and_says_so() {
    let folder = with_graph(3300);
    let mut pty = Pty::run(folder.path(), &format!("{EXPLORE} graph.csv --memory-limit 90M"));
    pty.shows("≈ estimates").shows("Exact numbers would need about").press(&[PICK, PICK]);
    pty.shows("k = 2").press(&[SWITCH_NUMBERS]).shows("That failed").shows("unchanged");
    pty.press(&[PICK]).shows("k = 3").shows("≈ estimates");
}

#[test]
fn under_any_address_limit_an_edit_is_done_or_refused() {
    let folder = with_graph(500);
    let mut outcomes = std::collections::BTreeSet::new();
    for kilobytes in (24_000..=120_000).step_by(2_000) {
        let script = format!("ulimit -v {kilobytes}; XDG_STATE_HOME=$PWD/$$ {EXPLORE} graph.csv");
        let mut pty = Pty::run(folder.path(), &script);
        pty.press(&[WHAT_IF, ENTER]).until("the edit, a refusal or the end", |pty| {
            let screen = pty.screen();
            pty.child.try_wait().unwrap().is_some()
                || screen.contains("Kemeny's constant: before")
                || screen.contains("memory is needed")
                || screen.contains("tries again")
                || screen.contains("That failed")
        });
        let is_done = pty.screen().contains("Kemeny's constant: before");
        let _ = pty.keyboard.as_mut().unwrap().write_all(CTRL_C.as_bytes());
        let status = pty.exit();
        assert!(status.signal().is_none(), "{status:?} at {kilobytes} kB:\n{}", pty.screen());
        pty.is_restored();
        outcomes.insert(is_done);
    }
    assert_eq!(outcomes.len(), 2, "the scan must cross from refusal to success");
}
