//! `cargo xtask compat`: a program written against any release still compiles.
//!
//! `cargo-semver-checks` compares rustdoc's JSON of a release's libraries with today's. A crate that is newer has
//! promised nothing yet, and one that has gone, or has lost a feature, fails. We make the JSON ourselves, in one build
//! per side with the locked dependencies, and [`merge`] it: the tool would make a build per crate and side, and does not
//! follow a re-export into another crate.

mod merge;

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::package::published;
use crate::shell::{cargo, command, find, output, root, run, target_dir};
use crate::tools;

/// The commit of each release.
const RELEASES: [&str; 2] = ["25adda3", "7ccd161"];

const CHECKER: &str = "cargo-semver-checks";
const AS_JSON: &str =
    "-Z unstable-options --output-format=json --document-private-items --document-hidden-items --cap-lints=allow";

/// The sources of a release or of today, and where the JSON of their libraries is kept.
struct Side {
    sources: PathBuf,
    json: PathBuf,
}

/// Checks the libraries that are named in `only`, or else all.
pub(crate) fn check(only: &[OsString]) -> Result<()> {
    // Rustdoc's JSON changes with the compiler, and so does the version of the checker that reads it.
    let rustc = output(command("rustc", "--version"))?;
    let work = target_dir().join("compat").join(rustc.split(' ').nth(1).unwrap_or_default());
    let today = Side::today(&work)?;

    let mut releases = Vec::new();
    for commit in RELEASES {
        let release = Side::unpack(commit, &work)?;
        let mut guarded = release.libraries()?;
        guarded.retain(|name| only.is_empty() || only.contains(&name.into()));
        for name in &guarded {
            let features = today.keys(name, "features").with_context(|| format!("{name} of {commit} has gone"))?;
            let lost = &release.keys(name, "features")? - &features;
            ensure!(lost.is_empty(), "{name} has lost the features {lost:?} of {commit}");
        }
        releases.push((commit, release, guarded));
    }
    let all: BTreeSet<_> = releases.iter().flat_map(|(.., guarded)| guarded.clone()).collect();
    for name in only.iter().map(|name| name.to_string_lossy()) {
        ensure!(all.contains(&*name), "no release has a library {name}");
    }
    releases.retain(|(.., guarded)| !guarded.is_empty());
    let baselines = releases.iter().map(|(_, release, guarded)| release.api(guarded, &work));
    let baselines = baselines.collect::<Result<Vec<_>>>()?;
    let current = today.api(&all, &work)?;

    let checker = find(CHECKER).map_or_else(|| install(&work), Ok)?;
    let mut broken = Vec::new();
    for ((commit, ..), baseline) in releases.iter().zip(baselines) {
        // Calling it a minor release makes every break a failure, whatever the version numbers say.
        let mut compare = command(&checker, "semver-checks --release-type minor --baseline-rustdoc");
        compare.arg(baseline).arg("--current-rustdoc").arg(&current);
        if run(compare).is_err() {
            broken.push(*commit);
        }
    }
    ensure!(broken.is_empty(), "the check failed against {}", broken.join(" and "));
    eprintln!("These keep the public API of every release: {}.", Vec::from_iter(all).join(", "));
    Ok(())
}

impl Side {
    fn today(work: &Path) -> Result<Self> {
        let json = work.join("today");
        if json.exists() {
            fs::remove_dir_all(&json)?;
        }
        Ok(Self { sources: root().to_owned(), json })
    }

    fn unpack(commit: &str, work: &Path) -> Result<Self> {
        let sources = work.join(commit);
        fs::create_dir_all(&sources)?;
        let mut archive = command("git", &format!("archive {commit} --output"));
        archive.arg(sources.join("sources.tar"));
        run(archive).with_context(|| format!("release {commit} is not in this clone; try `git fetch --unshallow`"))?;
        let mut unpack = command("tar", "-xmf sources.tar");
        unpack.current_dir(&sources);
        run(unpack)?;
        Ok(Self { json: sources.join("json"), sources })
    }

    fn libraries(&self) -> Result<BTreeSet<String>> {
        let is_library = |name: &String| self.sources.join("crates").join(name).join("src/lib.rs").exists();
        Ok(published(&self.sources)?.into_iter().filter(is_library).collect())
    }

    /// The keys of a table in a crate's manifest.
    fn keys(&self, name: &str, table: &str) -> Result<BTreeSet<String>> {
        let manifest = fs::read_to_string(self.sources.join("crates").join(name).join("Cargo.toml"))?;
        Ok(keys(&manifest, table).map(str::to_owned).collect())
    }

    /// Writes the API of these libraries as that of one crate, and returns where.
    fn api(&self, guarded: &BTreeSet<String>, work: &Path) -> Result<PathBuf> {
        let (libraries, mut needed, mut open) = (self.libraries()?, BTreeSet::new(), Vec::from_iter(guarded.clone()));
        while let Some(name) = open.pop() {
            if libraries.contains(&name) && needed.insert(name.clone()) {
                open.extend(self.keys(&name, "dependencies")?);
            }
        }
        let file = |name: &String| self.json.join(json_name(name));
        self.document(&needed.iter().filter(|name| !file(name).exists()).collect::<Vec<_>>(), work)?;
        let read = |name| Ok((serde_json::from_slice(&fs::read(file(name))?)?, guarded.contains(name)));
        let merged = merge::merge(needed.iter().map(read).collect::<Result<_>>()?)?;
        let path = self.json.join("merged.json");
        fs::write(&path, merged.to_string())?;
        Ok(path)
    }

    /// Documents libraries, with all their features.
    fn document(&self, names: &[&String], work: &Path) -> Result<()> {
        if names.is_empty() {
            return Ok(());
        }
        // The sides share a build directory for their dependencies, and Cargo would take another side's crates for ours.
        run(self.cargo("clean --quiet", &self.libraries()?, work))?;
        let mut doc = self.cargo("doc --locked --no-deps --lib --all-features", names.iter().copied(), work);
        doc.env("RUSTC_BOOTSTRAP", "1").env("RUSTDOCFLAGS", AS_JSON).env("CARGO_PROFILE_DEV_OPT_LEVEL", "0");
        // Nothing is linked, so HiGHS need not be compiled. Its bindings come from the headers in its package, and the
        // one header that cmake would write can be empty.
        tools::ensure(&[tools::LIBCLANG])?;
        let header = work.join("HConfig.h");
        if !header.exists() {
            fs::write(header, "")?;
        }
        doc.env("CMAKE", "true").env("BINDGEN_EXTRA_CLANG_ARGS", "-IHiGHS/highs").env("CPATH", work);
        run(doc)?;
        fs::create_dir_all(&self.json)?;
        let keep = |file: String| fs::rename(work.join("build/doc").join(&file), self.json.join(&file));
        Ok(names.iter().map(|name| json_name(name)).try_for_each(keep)?)
    }

    fn cargo<'a>(&self, args: &str, packages: impl IntoIterator<Item = &'a String>, work: &Path) -> Command {
        let mut command = cargo(args);
        command.current_dir(&self.sources).env("CARGO_TARGET_DIR", work.join("build"));
        command.args(packages.into_iter().map(|name| format!("--package={name}")));
        command
    }
}

fn json_name(library: &str) -> String {
    format!("{}.json", library.replace('-', "_"))
}

fn keys<'a>(manifest: &'a str, table: &str) -> impl Iterator<Item = &'a str> {
    let header = format!("[{table}]");
    let table = manifest.lines().skip_while(move |&line| line != header).skip(1);
    let entries = table.take_while(|line| !line.starts_with('[')).filter(|line| !line.starts_with(['#', ' ']));
    entries.filter_map(|line| Some(line.split_once(['=', '.'])?.0.trim()))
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
    fn keys_are_those_of_their_table() {
        let manifest = "[dependencies]\na.workspace = true\n[features]\n# a = b\nmip = [\n  \"x\",\n]\nfast = []\n[lints]\nc = 1\n";
        assert_eq!(keys(manifest, "features").collect::<Vec<_>>(), ["mip", "fast"]);
        assert_eq!(keys(manifest, "dependencies").collect::<Vec<_>>(), ["a"]);
    }
}
