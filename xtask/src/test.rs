//! `cargo xtask test`: every check, the cheap ones first.

use anyhow::Result;

use crate::shell::{cargo, command, root, run, target_dir};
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

/// Types, lints and browser tests of the page. The tests' pages come from an example that `cargo test` has built.
fn javascript() -> Result<()> {
    tools::ensure(&[tools::NODE, tools::CHROMIUM])?;
    let example = target_dir().join(format!("debug/examples/page{}", std::env::consts::EXE_SUFFIX));
    for args in ["install --no-audit --no-fund", "run check", "test"] {
        let mut npm = command("npm", args);
        npm.current_dir(root().join("crates/msc-plot")).env("MSC_PAGE", &example);
        run(npm)?;
    }
    Ok(())
}
