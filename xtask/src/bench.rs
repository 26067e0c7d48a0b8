//! `cargo xtask bench`: builds the harness and the outside solvers that are asked for, and hands over to it.

use std::env;
use std::ffi::OsString;
use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;
use clap::ValueEnum;

use crate::shell::{cargo, hand_over, root, run, target_dir};
use crate::{python, tools};

/// The outside solvers in `peers/`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Peer {
    Aries,
    Cpsat,
}

pub(crate) fn bench(args: &[OsString]) -> Result<()> {
    tools::ensure(tools::FOR_HIGHS)?;
    let mut harness = harness("--features mip", &asked_for(args))?;
    harness.arg("--plans").arg(root().join("data/plans")).arg("--results").arg(target_dir().join("bench")).args(args);
    hand_over(harness)
}

/// Builds the harness with these flags for Cargo. The command finds the peers first on its path.
pub(crate) fn harness(flags: &str, peers: &[Peer]) -> Result<Command> {
    run(cargo(&format!("build --release --package msc-bench {flags}")))?;
    let mut path = peers.iter().map(|peer| peer.install()).collect::<Result<Vec<_>>>()?;
    path.extend(env::split_paths(&env::var_os("PATH").unwrap_or_default()));
    let mut harness = Command::new(target_dir().join("release/msc-bench"));
    harness.env("PATH", env::join_paths(path)?);
    Ok(harness)
}

impl Peer {
    /// Returns the directory with `msc-aries`, or with a `python3` that has OR-Tools.
    fn install(self) -> Result<PathBuf> {
        let directory = target_dir().join("peers");
        match self {
            Self::Aries => {
                let mut build = cargo("build --release --manifest-path peers/Cargo.toml --target-dir");
                build.arg(&directory);
                run(build).map(|()| directory.join("release"))
            }
            Self::Cpsat => python::with_cpsat(directory.join("venv")),
        }
    }
}

/// The peers that `--with` names.
fn asked_for(args: &[OsString]) -> Vec<Peer> {
    let words: Vec<_> = args.iter().map(|word| word.to_str().unwrap_or_default()).collect();
    let value = |at: usize| match words[at] {
        "--with" => words.get(at + 1).copied(),
        word => word.strip_prefix("--with="),
    };
    let names = (0..words.len()).filter_map(value).flat_map(|names| names.split(','));
    names.filter_map(|name| Peer::from_str(name, false).ok()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_values_of_with_name_peers() {
        let peers = |line: &str| asked_for(&line.split(' ').map(Into::into).collect::<Vec<_>>());
        assert_eq!(peers("--with mine,cpsat --with=aries"), [Peer::Cpsat, Peer::Aries]);
        assert_eq!(peers("--solver aries --out cpsat --with"), []);
    }
}
