//! `cargo xtask test`: every check, the cheap ones first.

use std::path::Path;

use anyhow::Result;

use crate::shell::{cargo, command, output, root, run, target_dir};
use crate::tools;

/// Every step that needs HiGHS selects the same packages and features, so that HiGHS is compiled once.
pub(crate) const EVERYTHING: &str = "--workspace --features mip";

pub(crate) fn all() -> Result<()> {
    tools::ensure(tools::FOR_HIGHS)?;
    run(cargo("fmt --all --check"))?;
    run(cargo(&format!("clippy {EVERYTHING} --all-targets -- -D warnings")))?;
    run(cargo("clippy --workspace --exclude msc-mip -- -D warnings"))?;
    run(cargo(&format!("test {EVERYTHING} --no-fail-fast")))?;
    let mut doc = cargo(&format!("doc {EVERYTHING} --no-deps --lib"));
    doc.env("RUSTDOCFLAGS", "-D warnings");
    run(doc)?;
    peers()?;
    python()?;
    javascript()?;
    eprintln!("All checks passed.");
    Ok(())
}

fn peers() -> Result<()> {
    if root().join("peers/Cargo.toml").exists() {
        let manifest = "--manifest-path peers/Cargo.toml";
        run(cargo(&format!("fmt {manifest} --check")))?;
        run(cargo(&format!("clippy {manifest} --target-dir target/peers --all-targets -- -D warnings")))?;
    }
    Ok(())
}

fn python() -> Result<()> {
    let files = tracked("*.py");
    if files.is_empty() {
        return Ok(());
    }
    let venv = target_dir().join("lint-venv");
    if !venv.join("bin/pip").exists() {
        tools::ensure(&[tools::PYTHON])?;
        let mut create = command("python3", "-m venv --clear");
        create.arg(&venv);
        run(create)?;
    }
    let python = |args: &str| command(venv.join("bin/python"), args);
    let mut install = python("-m pip install --quiet --disable-pip-version-check -r xtask/lint-requirements.txt");
    for requirements in tracked("*/requirements.txt") {
        install.arg("-r").arg(requirements);
    }
    run(install)?;
    for check in ["-m ruff check --no-cache", "-m ruff format --check --no-cache"] {
        let mut ruff = python(check);
        ruff.args(&files);
        run(ruff)?;
    }
    // Each file is checked from its own directory, where its configuration and its neighbours are.
    for file in files.iter().map(|file| root().join(file)) {
        let mut mypy = python("-m mypy --disallow-untyped-defs --cache-dir");
        mypy.arg(target_dir().join("mypy")).arg(&file).current_dir(file.parent().unwrap_or(Path::new(".")));
        run(mypy)?;
    }
    Ok(())
}

fn javascript() -> Result<()> {
    let directory = root().join("crates/msc-plot");
    if directory.join("package.json").exists() {
        tools::ensure(&[tools::NODE])?;
        for args in ["install --no-audit --no-fund", "run check"] {
            let mut npm = command("npm", args);
            npm.current_dir(&directory);
            run(npm)?;
        }
    }
    Ok(())
}

fn tracked(pattern: &str) -> Vec<String> {
    let listed = output(command("git", &format!("ls-files -z -- {pattern}")));
    let listed = listed.inspect_err(|error| eprintln!("warning: {pattern} is not checked: {error:#}"));
    listed.unwrap_or_default().split_terminator('\0').map(str::to_owned).collect()
}
