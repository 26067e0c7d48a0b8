//! `cargo xtask test`: every check, the cheap ones first.

use anyhow::Result;

use crate::shell::{cargo, command, root, run};
use crate::{python, tools};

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
    python::test()?;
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
