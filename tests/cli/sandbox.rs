//! Runs the program in a folder of its own.

use std::path::Path;
use std::process::{Command, Output, Stdio};

use serde_json::Value;

/// Two cycles through a, b and c, one of them by way of d. Its volume is 5 and π is (2, 2, 2, 1)/7.
pub const KITE: &str = "a b\nb c\nc a\nc d\nd a\n";

pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    /// A folder that holds `kite.txt`.
    pub fn new() -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        sandbox.write("kite.txt", KITE);
        sandbox
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, contents: &str) {
        std::fs::write(self.path().join(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path().join(name)).unwrap()
    }

    pub fn files(&self) -> Vec<String> {
        let entries = std::fs::read_dir(self.path()).unwrap().flatten();
        let mut names: Vec<_> = entries.map(|it| it.file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The program with the arguments in `line`, which single spaces separate.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ohmscope"));
        command.args(line.split(' ')).current_dir(self.path()).stdin(Stdio::null());
        command
    }

    /// The program, started by a shell that has first run `prelude`. The shell also splits `line`.
    #[cfg(unix)]
    pub fn after(&self, prelude: &str, line: &str) -> Command {
        let script = format!(r#"{prelude}; exec "$0" {line}"#);
        let mut command = Command::new("sh");
        command.args(["-c", &script, env!("CARGO_BIN_EXE_ohmscope")]);
        command.current_dir(self.path()).stdin(Stdio::null());
        command
    }

    /// What a command says on standard error, whether it succeeds or not.
    pub fn said(&self, line: &str) -> String {
        String::from_utf8(self.run(line).stderr).unwrap()
    }

    pub fn run(&self, line: &str) -> Output {
        self.command(line).output().unwrap()
    }

    /// The standard output of a command that must succeed.
    pub fn text(&self, line: &str) -> String {
        let output = self.run(line);
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    pub fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.text(&format!("{line} --json"))).unwrap()
    }

    /// Checks that a command exits with `code`, says `why`, and prints no result.
    pub fn fails(&self, line: &str, code: i32, why: &str) {
        let output = self.run(line);
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(code), "{line}: {message}");
        assert!(message.contains(why), "{line}: {message}");
        assert!(!message.contains(|it: char| it.is_control() && it != '\n'), "{message:?}");
        assert!(output.stdout.is_empty(), "{line}");
    }
}

/// One field of every row of a list.
pub fn column(rows: &Value, field: &str) -> Vec<Value> {
    rows.as_array().unwrap().iter().map(|row| row[field].clone()).collect()
}

#[track_caller]
pub fn assert_near(value: &Value, expected: f64) {
    let close = value.as_f64().is_some_and(|it| (it - expected).abs() <= 1e-9 * expected.abs());
    assert!(close, "{value} is not {expected}");
}
