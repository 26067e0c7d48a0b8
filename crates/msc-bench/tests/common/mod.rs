//! A directory with a plan, and the program to run in it.
#![allow(dead_code, reason = "each test file uses a part")]

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use msc_bench::{Record, Store, code_version};
use tempfile::TempDir;

pub(crate) const PROGRAM: &str = env!("CARGO_BIN_EXE_msc-bench");

/// 12 runs that end with a proof long before their limit.
pub(crate) const SMALL: &str = r#"time-limit = 60

[[instances]]
family = "celestial"
edges = [6, 9]

[[instances]]
family = "random"
edges = [6, 9]

[[solvers]]
name = "lcg"
"#;

pub(crate) struct Lab(TempDir);

impl Lab {
    pub(crate) fn new(plan: &str) -> Self {
        // Every path has a blank, a quote and a dollar sign in it.
        let lab = Self(tempfile::Builder::new().prefix("it's $a lab").tempdir().unwrap());
        fs::write(lab.path("plan.toml"), plan).unwrap();
        lab
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn command(&self, args: &str) -> Command {
        let mut command = Command::new(PROGRAM);
        command.current_dir(self.0.path()).args(["--profile=plan.toml", "--out=out"]).args(args.split_whitespace());
        command
    }

    /// Runs the program, checks its exit code, and returns all that it printed.
    pub(crate) fn run(&self, args: &str, code: i32) -> String {
        printed(&self.command(args).output().unwrap(), code)
    }

    pub(crate) fn records(&self) -> Vec<Record> {
        Store::open(&self.path("out")).unwrap().records(code_version()).cloned().collect()
    }

    pub(crate) fn store_files(&self) -> Vec<PathBuf> {
        self.path("out/store").read_dir().unwrap().map(|entry| entry.unwrap().path()).collect()
    }
}

pub(crate) fn printed(output: &Output, code: i32) -> String {
    let text = String::from_utf8_lossy(&[&output.stdout[..], &output.stderr].concat()).into_owned();
    assert_eq!(output.status.code(), Some(code), "{text}");
    text
}

#[track_caller]
pub(crate) fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}
