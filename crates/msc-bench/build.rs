//! Hashes the sources that affect results, so that a change to docs, tests or the report leaves a store valid.

use std::collections::BTreeSet;
use std::path::Path;
use std::{env, fs, io};

use sha2::{Digest, Sha256};

const CRATES: &[&str] = &[
    "msc-geom",
    "msc-heur",
    "msc-lcg",
    "msc-mip",
    "msc-model",
    "msc-orbit",
    "msc-sat",
    "msc-scenario",
    "msc-scenario-solve",
    "msc-solve",
];

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    // A packaged crate has no sources beside it. The program then hashes its own executable.
    if !Path::new("../msc-model/src").is_dir() {
        return Ok(());
    }
    let mut hash = Sha256::new();
    for name in CRATES {
        hash_sources(&Path::new("..").join(name).join("src"), &mut hash)?;
    }
    hash_sources(Path::new("src/worker.rs"), &mut hash)?;
    hash.update(solver_dependencies(&read(Path::new("../../Cargo.lock"))?).join("\n"));
    let manifest = read(Path::new("../../Cargo.toml"))?;
    for table in manifest.split("\n[").filter(|table| table.starts_with("profile.release")) {
        hash_code(table, "#", &mut hash);
    }
    let hash: String = hash.finalize()[..6].iter().map(|byte| format!("{byte:02x}")).collect();
    let profile = if env::var("PROFILE").is_ok_and(|profile| profile == "release") { "" } else { "-debug" };
    println!("cargo::rustc-env=MSC_SOURCE_HASH={hash}{profile}");
    Ok(())
}

fn read(path: &Path) -> io::Result<String> {
    println!("cargo::rerun-if-changed={}", path.display());
    Ok(fs::read_to_string(path)?.replace('\r', ""))
}

fn hash_sources(path: &Path, hash: &mut Sha256) -> io::Result<()> {
    if path.is_dir() {
        println!("cargo::rerun-if-changed={}", path.display());
        let entries: BTreeSet<_> = path.read_dir()?.map(|entry| Ok(entry?.path())).collect::<io::Result<_>>()?;
        entries.iter().try_for_each(|entry| hash_sources(entry, hash))?;
    } else if path.extension().is_some_and(|extension| extension == "rs") {
        hash_code(&read(path)?, "//", hash);
    }
    Ok(())
}

fn hash_code(text: &str, comment: &str, hash: &mut Sha256) {
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with(comment)) {
        hash.update(line);
        hash.update("\n");
    }
}

/// The name and version of each package in the lock file that the solvers depend on, directly or not.
fn solver_dependencies(lock: &str) -> Vec<String> {
    let mut found = BTreeSet::new();
    let mut open = vec!["msc-solve", "msc-scenario-solve"];
    while let Some(wanted) = open.pop() {
        for package in lock.split("[[package]]").skip(1) {
            let quoted: Vec<_> = package.split('"').skip(1).step_by(2).take(2).collect();
            let id = quoted.join(" ");
            if (quoted.first() == Some(&wanted) || id == wanted) && found.insert(id) {
                let dependencies = package.lines().filter_map(|line| line.strip_prefix(" \"")?.strip_suffix("\","));
                open.extend(dependencies.filter(|name| !["msc-testkit", "proptest"].contains(name)));
            }
        }
    }
    found.into_iter().collect()
}
