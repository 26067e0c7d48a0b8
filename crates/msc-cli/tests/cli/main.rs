//! The `msc` binary, run as a user runs it, in a directory of its own.

mod bad_input;
mod commands;
mod explain;
mod jobs;
mod outputs;
mod proof;
mod records;
mod research;
mod scenarios;
mod solve;
mod verify;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use assert_cmd::assert::OutputAssertExt;
use serde_json::Value;
use tempfile::TempDir;

const TRIANGLE: &str = r#"{"name": "triangle", "points": [[0, 0], [4, 0], [0, 3]], "edges": [[0, 1], [0, 2], [1, 2]]}"#;

/// A directory that holds `triangle.json`.
struct Desk(TempDir);

struct Printed {
    stdout: String,
    stderr: String,
}

impl Desk {
    fn new() -> Self {
        let desk = Self(TempDir::new().unwrap());
        desk.write("triangle.json", TRIANGLE);
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn read_json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// `msc` with the words of `line` as its arguments.
    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_msc"));
        command.args(line.split_whitespace()).current_dir(self.0.path()).env("TMPDIR", self.0.path());
        command
    }

    #[track_caller]
    fn exits(&self, code: i32, line: &str) -> Printed {
        let finished = self.command(line).output().unwrap().assert().append_context("msc", line.to_owned()).code(code);
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Printed { stdout: text(&finished.get_output().stdout), stderr: text(&finished.get_output().stderr) }
    }

    #[track_caller]
    fn run(&self, line: &str) -> Printed {
        self.exits(0, line)
    }

    /// What a command prints, which must be JSON and nothing else.
    #[track_caller]
    fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.run(line).stdout).unwrap()
    }

    /// Asserts exit code 2, nothing on standard output, and a message with `cause` in it.
    #[track_caller]
    fn refuses(&self, line: &str, cause: &str) {
        let Printed { stdout, stderr } = self.exits(2, line);
        assert!(stdout.is_empty() && stderr.contains(cause), "msc {line}: expected {cause:?} in: {stderr}");
    }
}

#[track_caller]
fn assert_close(found: &Value, expected: f64) {
    assert!((found.as_f64().unwrap() - expected).abs() < 1e-3, "{found} is not {expected}");
}

#[track_caller]
fn assert_has(text: &str, pieces: &[&str]) {
    assert!(pieces.iter().all(|piece| text.contains(piece)), "{text} lacks one of {pieces:?}");
}
