//! Runs the examples that the README, the docs and the help show.
//!
//! - In a `console` block, each `$ command` must print the lines below it. `...` stands for any
//!   lines, and notes are passed over. The commands of one page share a folder.
//! - Any other `ohmscope` line of a code block must succeed if it brings its own graph. If it
//!   names the reader's file or opens the explorer, it must at least be good usage.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::sandbox::Sandbox;

const COMMANDS: &[&str] = &[
    "summary",
    "rank",
    "pair",
    "flow",
    "near",
    "communities",
    "select",
    "group",
    "absorb",
    "arcs",
    "whatif",
    "compare",
    "matrix",
    "map",
    "export",
    "generate",
    "completions",
    "man",
];

/// The exit code of a shell line, and all that it printed.
fn shell(sandbox: &Sandbox, line: &str) -> (Option<i32>, String) {
    let program = Path::new(env!("CARGO_BIN_EXE_ohmscope"));
    let path =
        format!("{}:{}", program.parent().unwrap().display(), std::env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("exec 2>&1; {line}")]).env("PATH", path).env("HOME", sandbox.path());
    let output = shell.current_dir(sandbox.path()).stdin(Stdio::null()).output().unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap())
}

/// The same words, where numbers may differ by the accuracy that we promise.
fn same_line(shown: &str, printed: &str) -> bool {
    let words =
        |line: &str| line.split([' ', ',', '[', ']', '}']).map(String::from).collect::<Vec<_>>();
    let same = |(a, b): (&String, &String)| match (a.parse::<f64>(), b.parse::<f64>()) {
        (Ok(a), Ok(b)) => (a - b).abs() <= 1e-9 * a.abs(),
        _ => a == b,
    };
    let (shown, printed) = (words(shown), words(printed));
    shown.len() == printed.len() && shown.iter().zip(&printed).all(same)
}

fn same_lines(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        ([gap, rest @ ..], _) if gap.trim() == "..." => {
            (0..=printed.len()).any(|skipped| same_lines(rest, &printed[skipped..]))
        }
        ([a, shown @ ..], [b, printed @ ..]) => same_line(a, b) && same_lines(shown, printed),
        _ => shown.is_empty() && printed.is_empty(),
    }
}

fn without_notes(text: &str) -> Vec<&str> {
    text.trim_end().lines().filter(|line| !line.starts_with("note: ")).collect()
}

/// Returns how many commands it ran.
fn check_session(sandbox: &Sandbox, session: &str) -> usize {
    let check = |entry: &str| {
        let (line, shown) = entry.split_once('\n').unwrap_or((entry, ""));
        if shown.trim().is_empty() && line.starts_with("ohmscope") {
            return check_line(sandbox, line);
        }
        let (code, printed) = shell(sandbox, line);
        assert_eq!(code == Some(0), !shown.contains("error: "), "$ {line}\n{printed}");
        assert!(same_lines(&without_notes(shown), &without_notes(&printed)), "$ {line}\n{printed}");
    };
    format!("\n{session}").split("\n$ ").skip(1).map(check).count()
}

fn check_line(sandbox: &Sandbox, line: &str) {
    let line = line.split(" #").next().unwrap();
    let words: Vec<_> = line.split_whitespace().collect();
    let batch = words.windows(2).any(|two| two[0] == "ohmscope" && COMMANDS.contains(&two[1]));
    let (code, printed) =
        shell(sandbox, &if batch { line.into() } else { format!("{line} --version") });
    let has_graph = words.contains(&"@example") || words.contains(&"generate");
    assert!(code == Some(0) || (code == Some(1) && !has_graph), "$ {line}\n{printed}");
}

fn check_page(page: &Path) -> usize {
    let (sandbox, text) = (Sandbox::new(), std::fs::read_to_string(page).unwrap());
    let check_block = |block: &str| match block.split_once('\n') {
        Some(("console", session)) => check_session(&sandbox, session),
        Some(("sh" | "bash" | "shell", script)) => {
            let script = script.replace("\\\n", " ").replace("cargo run --release --", "ohmscope");
            let lines = script.lines().filter(|line| line.split(' ').next() == Some("ohmscope"));
            lines.map(|line| check_line(&sandbox, line)).count()
        }
        _ => 0,
    };
    text.split("```").skip(1).step_by(2).map(check_block).sum()
}

#[test]
fn the_manual_is_true() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let files = [root.into(), root.join("docs")].map(|folder: PathBuf| folder.read_dir().unwrap());
    let files = files.into_iter().flatten().map(|entry| entry.unwrap().path());
    let pages = files.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    assert!(pages.map(|page| check_page(&page)).sum::<usize>() >= 15);
}

#[test]
fn the_example_in_each_help_works() {
    let sandbox = Sandbox::new();
    for command in COMMANDS.iter().copied().chain(["generate ws", "generate er", "generate sf"]) {
        let help = sandbox.text(&format!("{command} --help"));
        let (code, printed) = shell(&sandbox, help.split_once("Example:\n").unwrap().1);
        assert_eq!(code, Some(0), "{command}: {printed}");
    }
}

#[test]
fn a_wrong_example_would_be_caught() {
    assert!(same_lines(&["a 1.0", "...", "z"], &["a 1.0000000000001", "b", "c", "z"]));
    assert!(!same_lines(&["a 1.0", "..."], &["a 1.001"]));
    assert!(!same_lines(&["a"], &["a", "b"]) && !same_lines(&["...", "y"], &["a", "z"]));
}
