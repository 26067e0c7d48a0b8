//! `cargo xtask compat`: a program written against the last release still compiles.
//!
//! `cargo-semver-checks` compares rustdoc's JSON of each library of that release with today's. A crate that is newer
//! has promised nothing yet, and one that has gone, or has lost a feature, fails to be documented. We make the JSON
//! ourselves, in one build per side with the locked dependencies: the tool would make a build per crate and side.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::package::published;
use crate::shell::{cargo, command, find, output, root, run, target_dir};
use crate::tools;

/// The commit of the last release.
const LAST_RELEASE: &str = "25adda3";

const CHECKER: &str = "cargo-semver-checks";
const AS_JSON: &str =
    "-Z unstable-options --output-format=json --document-private-items --document-hidden-items --cap-lints=allow";

pub(crate) fn check() -> Result<()> {
    tools::ensure(&[tools::LIBCLANG])?;
    // Rustdoc's JSON changes with the compiler, and so does the version of the checker that reads it.
    let rustc = output(command("rustc", "--version"))?;
    let work = target_dir().join("compat").join(rustc.split(' ').nth(1).unwrap_or_default());
    let release = work.join(LAST_RELEASE);
    if !release.join("json").exists() {
        prepare(&release, &work)?;
    }
    let checker = find(CHECKER).map_or_else(|| install(&work), Ok)?;
    let today = document(root(), &release, &work)?;

    let mut broken = Vec::new();
    for name in libraries(&release)? {
        let file = format!("{}.json", name.replace('-', "_"));
        // Calling it a minor release makes every break a failure, whatever the version numbers say.
        let mut compare = command(&checker, "semver-checks --release-type minor --baseline-rustdoc");
        compare.arg(release.join("json").join(&file)).arg("--current-rustdoc").arg(today.join(&file));
        if run(compare).is_err() {
            broken.push(name);
        }
    }
    ensure!(broken.is_empty(), "the check against release {LAST_RELEASE} failed for {}", broken.join(", "));
    eprintln!("Every library of release {LAST_RELEASE} keeps its public API.");
    Ok(())
}

/// Unpacks the release and documents it. Its directory `json` appears last, so an interrupted attempt is made again.
fn prepare(release: &Path, work: &Path) -> Result<()> {
    fs::create_dir_all(release)?;
    let mut archive = command("git", &format!("archive {LAST_RELEASE} --output"));
    archive.arg(release.join("sources.tar"));
    run(archive).context("the last release is not in this clone; try `git fetch --unshallow`")?;
    let mut unpack = command("tar", "-xmf sources.tar");
    unpack.current_dir(release);
    run(unpack)?;
    let json = document(release, release, work)?;
    // Both sides share a build directory for their dependencies, and Cargo would take these crates for today's.
    run(for_libraries("clean", release, release, work)?)?;
    Ok(fs::rename(json, release.join("json"))?)
}

/// Documents the release's libraries, with all their features, as they are in `workspace`. Returns where the JSON is.
fn document(workspace: &Path, release: &Path, work: &Path) -> Result<PathBuf> {
    let mut doc = for_libraries("doc --locked --no-deps --lib", workspace, release, work)?;
    for name in libraries(release)? {
        let manifest = fs::read_to_string(release.join("crates").join(&name).join("Cargo.toml"))?;
        doc.args(features(&manifest).map(|feature| format!("--features={name}/{feature}")));
    }
    doc.env("RUSTC_BOOTSTRAP", "1").env("RUSTDOCFLAGS", AS_JSON).env("CARGO_PROFILE_DEV_OPT_LEVEL", "0");
    // Nothing is linked, so HiGHS need not be compiled. Its bindings come from the headers in its package, and the one
    // header that cmake would write can be empty.
    let header = work.join("HConfig.h");
    if !header.exists() {
        fs::write(header, "")?;
    }
    doc.env("CMAKE", "true").env("BINDGEN_EXTRA_CLANG_ARGS", "-IHiGHS/highs").env("CPATH", work);
    let json = work.join("build/doc");
    if json.exists() {
        fs::remove_dir_all(&json)?;
    }
    run(doc)?;
    Ok(json)
}

fn for_libraries(args: &str, workspace: &Path, release: &Path, work: &Path) -> Result<Command> {
    let mut command = cargo(args);
    command.current_dir(workspace).env("CARGO_TARGET_DIR", work.join("build"));
    command.args(libraries(release)?.iter().map(|name| format!("--package={name}")));
    Ok(command)
}

fn libraries(workspace: &Path) -> Result<Vec<String>> {
    let mut names = published(workspace)?;
    names.retain(|name| workspace.join("crates").join(name).join("src/lib.rs").exists());
    Ok(names)
}

fn features(manifest: &str) -> impl Iterator<Item = &str> {
    let table = manifest.lines().skip_while(|&line| line != "[features]").skip(1);
    let entries = table.take_while(|line| !line.starts_with('[')).filter(|line| !line.starts_with(['#', ' ']));
    entries.filter_map(|line| Some(line.split_once('=')?.0.trim()))
}

/// Builds the newest checker that this compiler can, unoptimised: building it takes far longer than running it.
fn install(work: &Path) -> Result<PathBuf> {
    let checker = work.join("tool/bin").join(CHECKER);
    if !checker.exists() {
        // Outside a workspace, `cargo info` picks by the compiler's version and not by our `rust-version`.
        let mut info = cargo(&format!("info {CHECKER} --color never"));
        info.current_dir(std::env::temp_dir());
        let info = output(info)?;
        let version = info.lines().find_map(|line| line.strip_prefix("version: ")?.split(' ').next());
        let version = version.with_context(|| format!("`cargo info` names no version of {CHECKER}"))?;
        let mut install = cargo(&format!("install {CHECKER}@{version} --locked --debug --root"));
        install.arg(work.join("tool")).env("CARGO_PROFILE_DEV_DEBUG", "false");
        run(install)?;
    }
    Ok(checker)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn features_are_the_keys_of_their_table() {
        let manifest =
            "[package]\nname = \"a\"\n[features]\n# a = b\nmip = [\n  \"x\",\n]\nfast = []\n[lints]\nc = 1\n";
        assert_eq!(features(manifest).collect::<Vec<_>>(), ["mip", "fast"]);
    }
}
