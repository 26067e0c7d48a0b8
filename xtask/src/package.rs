//! `cargo xtask package`: what a user gets from the published crates and the Python package works outside the checkout.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::shell::{cargo, command, output, root, run, target_dir};
use crate::{python, tools};

const VERSION: &str = env!("CARGO_PKG_VERSION");
const TRIANGLE: &str = r#"{"points": [[0, 0], [4, 0], [0, 3]], "edges": [[0, 1], [0, 2], [1, 2]]}"#;
const CONSUMER: &str = r#"
use msc_solve::{Auto, Instance, Objective, Options, Solver, Status};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let instance = Instance::from_json(&std::fs::read_to_string("triangle.json")?)?;
    let outcome = Auto::new().solve(&instance, &Options::new(Objective::Makespan))?;
    assert_eq!(outcome.status(), Status::Optimal);
    assert!((outcome.value().get() - 90.0).abs() < 1e-3);
    Ok(())
}
"#;

pub(crate) fn check() -> Result<()> {
    tools::ensure(tools::FOR_HIGHS)?;
    let crates = published(root())?;
    let mut package = cargo("package --allow-dirty");
    package.args(crates.iter().flat_map(|name| ["--package", name]));
    run(package)?;

    let outside = std::env::temp_dir().join(format!("msc-package-{}", std::process::id()));
    fs::create_dir(&outside).with_context(|| format!("cannot create {}", outside.display()))?;
    use_outside(&outside, &crates)
        .and_then(|()| python::package(&outside))
        .with_context(|| format!("the files are kept in {}", outside.display()))?;
    fs::remove_dir_all(&outside)?;
    eprintln!("{} crates are packaged; msc installs from them and from git; a new project solves.", crates.len());
    eprintln!("scancover installs from its wheel, from its source distribution and from git, and solves.");
    Ok(())
}

/// The names of the crates in this workspace that go to the registry.
pub(crate) fn published(workspace: &Path) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in workspace.join("crates").read_dir()? {
        let entry = entry?;
        if fs::read_to_string(entry.path().join("Cargo.toml")).is_ok_and(|text| !text.contains("publish = false")) {
            names.push(entry.file_name().to_string_lossy().into_owned());
        }
    }
    names.sort();
    Ok(names)
}

fn use_outside(outside: &Path, crates: &[String]) -> Result<()> {
    let there = |mut command: Command| {
        command.current_dir(outside).env("CARGO_TARGET_DIR", outside.join("target"));
        command
    };
    // The unpacked crates stand in for the registry.
    let mut patches = "[patch.crates-io]\n".to_owned();
    for name in crates {
        let mut unpack = there(command("tar", "-xzf"));
        unpack.arg(target_dir().join(format!("package/{name}-{VERSION}.crate")));
        run(unpack)?;
        for licence in ["LICENSE-APACHE", "LICENSE-MIT"] {
            let packaged = fs::read(outside.join(format!("{name}-{VERSION}/{licence}"))).ok();
            ensure!(packaged == Some(fs::read(root().join(licence))?), "{name} lacks {licence}: link it to the root's");
        }
        patches += &format!("{name} = {{ path = {:?} }}\n", outside.join(format!("{name}-{VERSION}")));
    }
    fs::write(outside.join("patches.toml"), patches)?;
    fs::write(outside.join("triangle.json"), TRIANGLE)?;

    run(there(cargo(&format!("install --config patches.toml --root from-crates --path msc-cli-{VERSION}"))))?;
    let mut from_git = there(cargo("install --locked --root from-git msc-cli --git"));
    from_git.arg(format!("file://{}", root().display()));
    run(from_git)?;
    for installed in ["from-crates", "from-git"] {
        let msc: PathBuf = outside.join(installed).join("bin/msc");
        let solution = output(there(command(msc, "solve triangle.json --json")))?;
        ensure!(solution.contains("\"optimal\""), "msc, installed {installed}, did not prove a triangle: {solution}");
    }

    fs::create_dir_all(outside.join("consumer/src"))?;
    let manifest = format!(
        "[package]\nname = \"consumer\"\nedition = \"2024\"\n\n\
         [dependencies]\nmsc-solve = \"{VERSION}\"\n"
    );
    fs::write(outside.join("consumer/Cargo.toml"), manifest)?;
    fs::write(outside.join("consumer/src/main.rs"), CONSUMER)?;
    run(there(cargo("run --release --config patches.toml --manifest-path consumer/Cargo.toml")))
}
