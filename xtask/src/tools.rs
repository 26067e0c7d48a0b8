//! Finds the tools that Rust does not bring, and installs them with the system's package manager.

use std::env;
use std::io::{IsTerminal, stdin};
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};

use crate::shell::{command, find, output};

/// A tool, and the packages that hold it.
pub(crate) struct Tool {
    name: &'static str,
    present: fn() -> bool,
    /// For each of [`MANAGERS`]; empty where it has none.
    packages: [&'static str; MANAGERS.len()],
}

/// What building HiGHS takes.
pub(crate) const FOR_HIGHS: &[Tool] = &[
    Tool { name: "cmake", present: || has("CMAKE", &["cmake"]), packages: ["cmake"; 4] },
    Tool { name: "make", present: || cfg!(windows) || has("CMAKE_GENERATOR", &["make"]), packages: ["make"; 4] },
    Tool {
        name: "a C++ compiler",
        present: || cfg!(windows) || has("CXX", &["c++"]),
        packages: ["g++", "gcc-c++", "gcc", "gcc"],
    },
    LIBCLANG,
];

pub(crate) const LIBCLANG: Tool =
    Tool { name: "libclang", present: has_libclang, packages: ["libclang-dev", "clang-devel", "clang", "llvm"] };

pub(crate) const PYTHON: Tool = Tool {
    name: "Python with venv",
    present: || output(command("python3", "-m ensurepip --version")).is_ok(),
    packages: ["python3 python3-venv", "python3", "python", "python"],
};

pub(crate) const NODE: Tool = Tool {
    name: "Node.js with npm",
    present: || find("node").is_some() && find("npm").is_some(),
    packages: ["nodejs npm", "nodejs npm", "nodejs npm", "node"],
};

/// Under the names that `crates/msc-plot/browser/chromium.js` tries. The tests measure text, so they need a font.
pub(crate) const CHROMIUM: Tool = Tool {
    name: "Chromium",
    present: || {
        let on_a_mac = |name: &&str| PathBuf::from(format!("/Applications/{name}.app")).exists();
        has("CHROMIUM", &["chromium", "chromium-browser", "google-chrome"])
            || ["Chromium", "Google Chrome"].iter().any(on_a_mac)
    },
    packages: ["chromium fonts-dejavu-core", "chromium dejavu-sans-fonts", "chromium ttf-dejavu", "chromium"],
};

pub(crate) const SLURM: &[Tool] = &[
    Tool { name: "munged", present: || find("munged").is_some(), packages: ["munge", "munge", "munge", ""] },
    Tool {
        name: "sbatch",
        present: || find("sbatch").is_some(),
        packages: ["slurm-client", "slurm", "slurm-llnl", ""],
    },
    Tool {
        name: "slurmctld",
        present: || find("slurmctld").is_some(),
        packages: ["slurmctld", "slurm-slurmctld", "slurm-llnl", ""],
    },
    Tool {
        name: "slurmd",
        present: || find("slurmd").is_some(),
        packages: ["slurmd", "slurm-slurmd", "slurm-llnl", ""],
    },
];

/// Each package manager, and how it installs.
const MANAGERS: [(&str, &str); 4] = [
    ("apt-get", "apt-get update && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends"),
    ("dnf", "dnf install -y"),
    ("pacman", "pacman -S --needed --noconfirm"),
    ("brew", "brew install"),
];

/// Debian packages that would start a service of the same name, at once and at every boot.
const SERVICES: &[&str] = &["munge", "slurmctld", "slurmd"];

/// Installs those of the tools that are missing, or fails with the command that would.
pub(crate) fn ensure(tools: &[Tool]) -> Result<()> {
    let missing: Vec<_> = tools.iter().filter(|tool| !(tool.present)()).collect();
    if missing.is_empty() {
        return Ok(());
    }
    let names = missing.iter().map(|tool| tool.name).collect::<Vec<_>>().join(", ");
    let manager = MANAGERS.iter().position(|(program, _)| find(program).is_some());
    let Some(manager) = manager.filter(|&manager| missing.iter().all(|tool| !tool.packages[manager].is_empty())) else {
        bail!("this machine lacks {names}; please install that. On Debian, as root:\n  {}", script(0, &missing));
    };
    let script = script(manager, &missing);
    let is_root = output(command("id", "-u")).is_ok_and(|id| id.trim() == "0");
    let sudo = !is_root && MANAGERS[manager].0 != "brew";
    let line = if sudo { format!("sudo sh -c '{script}'") } else { script.clone() };
    let by_hand = || format!("this machine lacks {names}. Run this, then try again:\n  {line}");

    eprintln!("This machine lacks {names}. Installing with:\n  {line}");
    let terminal = stdin().is_terminal();
    if terminal {
        eprint!("Go ahead? [Y/n] ");
        let mut answer = String::new();
        let answered = stdin().read_line(&mut answer)? > 0;
        ensure!(answered && matches!(answer.trim().to_lowercase().as_str(), "" | "y" | "yes"), by_hand());
    }
    let mut install = match (sudo, terminal) {
        (false, _) => command("sh", "-c"),
        (true, true) => command("sudo", "sh -c"),
        (true, false) => command("sudo", "-n sh -c"),
    };
    ensure!(install.arg(script).status().with_context(by_hand)?.success(), by_hand());
    Ok(())
}

fn script(manager: usize, tools: &[&Tool]) -> String {
    let (program, install) = MANAGERS[manager];
    let packages: Vec<_> = tools.iter().map(|tool| tool.packages[manager]).collect();
    let install = format!("{install} {}", packages.join(" "));
    let services: Vec<_> = packages.into_iter().filter(|package| SERVICES.contains(package)).collect();
    if program != "apt-get" || services.is_empty() {
        return install;
    }
    // policy-rc.d is Debian's way to keep an installation from starting services. A policy that exists is left alone.
    format!(
        "(p=/usr/sbin/policy-rc.d; if [ ! -e $p ]; then trap \"rm $p\" EXIT; trap \"exit 1\" INT TERM; \
         printf \"#!/bin/sh\\nexit 101\\n\" >$p; chmod +x $p; fi; {install} && \
         for s in {}; do update-rc.d $s disable || true; done)",
        services.join(" ")
    )
}

fn has(variable: &str, programs: &[&str]) -> bool {
    env::var_os(variable).is_some() || programs.iter().any(|program| find(program).is_some())
}

/// Looks where bindgen will. Only a development package has the name without a trailing version, and the headers.
fn has_libclang() -> bool {
    let entries = |directory: &PathBuf| directory.read_dir().into_iter().flatten().flatten();
    let mut directories = ["/usr/lib", "/usr/lib64", "/usr/local/lib"].map(PathBuf::from).to_vec();
    let below: Vec<_> = directories.iter().flat_map(entries).map(|entry| entry.path()).collect();
    directories
        .extend(below.iter().filter(|path| path.to_string_lossy().contains("llvm")).map(|path| path.join("lib")));
    directories.extend(output(command("llvm-config", "--libdir")).map(|path| path.trim().into()));
    if let Ok(xcode) = output(command("xcode-select", "--print-path")) {
        let xcode = PathBuf::from(xcode.trim());
        directories.extend([xcode.join("usr/lib"), xcode.join("Toolchains/XcodeDefault.xctoolchain/usr/lib")]);
    }
    env::var_os("LIBCLANG_PATH").is_some()
        || directories.iter().any(|path| path.join("libclang.so").exists() || path.join("libclang.dylib").exists())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn apt_updates_first_and_installs_only_what_is_missing() {
        let script = script(0, &[&FOR_HIGHS[0], &FOR_HIGHS[3]]);
        assert!(script.starts_with("apt-get update && ") && script.ends_with(" cmake libclang-dev"), "{script}");
    }

    #[test]
    fn slurm_is_installed_without_services_by_a_line_that_fits_in_single_quotes() {
        let script = script(0, &SLURM.iter().collect::<Vec<_>>());
        assert!(script.contains("policy-rc.d") && script.contains("for s in munge slurmctld slurmd;"), "{script}");
        assert!(!script.contains('\''));
    }
}
