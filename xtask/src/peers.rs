//! `cargo xtask peers`: writes the plan that races msc against Aries and CP-SAT, and runs it. See `peers/README.md`.

use std::ffi::OsString;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::{Parser, ValueEnum};
use glob::Pattern;
use serde_json::json;

use crate::bench::{Peer, harness};
use crate::shell::{hand_over, root, target_dir};

/// The annealing moves per edge that make the start schedule.
const WARM_START: u32 = 20_000;
/// What `--edges` without `--fresh` means.
const USUAL_FRESH: u32 = 8;

/// Times msc's proofs beside those of Aries (1 thread each) and CP-SAT (2 threads each).
#[derive(Parser)]
#[command(name = "cargo xtask peers", no_binary_name = true)]
struct Args {
    /// Patterns for the instances of data/suite/ladder, such as '*-0125*', in place of fresh ones
    #[arg(long = "match", value_name = "PATTERN", num_args = 1.., conflicts_with = "fresh")]
    patterns: Vec<Pattern>,
    /// Generate this many random and as many celestial instances of each size [default: so that about 16 count]
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    fresh: Option<u32>,
    /// The sizes of the fresh instances [default: sizes to suit peer and objective]
    #[arg(long, num_args = 1.., conflicts_with = "patterns", value_parser = clap::value_parser!(u16).range(1..))]
    edges: Vec<u16>,
    /// makespan (ms), total-energy (te) or bottleneck-energy (be)
    #[arg(long, num_args = 1.., value_enum, ignore_case = true, default_values_t = Objective::value_variants().to_vec())]
    objective: Vec<Objective>,
    /// The peers to run
    #[arg(long, num_args = 1.., value_enum, default_values_t = [Peer::Aries, Peer::Cpsat])]
    peer: Vec<Peer>,
    /// The msc solver
    #[arg(long, default_value = "auto")]
    solver: String,
    /// Seconds for each run
    #[arg(long, value_name = "SECONDS", default_value_t = 300.0)]
    time_limit: f64,
    /// The seed of the fresh instances, the start schedules, msc and CP-SAT
    #[arg(long, default_value_t = 1)]
    seed: u16,
    /// Where the plan, the store and the report go [default: a directory in target/bench/peers for these flags]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Flags of `cargo xtask bench`, such as --stop-after 5 or --dry-run
    #[arg(last = true)]
    rest: Vec<OsString>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Objective {
    #[value(alias = "ms")]
    Makespan,
    #[value(alias = "te")]
    TotalEnergy,
    #[value(alias = "be")]
    BottleneckEnergy,
}

pub(crate) fn peers(args: &[OsString]) -> Result<()> {
    let args = Args::parse_from(args);
    let plan = args.plan()?;
    // A report covers its whole store, so each plan has its own.
    let mut hash = DefaultHasher::new();
    plan.hash(&mut hash);
    let out = args.out.unwrap_or_else(|| target_dir().join(format!("bench/peers/{:08x}", hash.finish() >> 32)));
    let (draft, path) = (out.join(format!("plan.{}", std::process::id())), out.join("plan.toml"));
    let written =
        fs::create_dir_all(&out).and_then(|()| fs::write(&draft, plan)).and_then(|()| fs::rename(draft, &path));
    written.with_context(|| format!("cannot write {}", path.display()))?;
    let mut harness = harness("", &args.peer)?;
    harness.arg("--profile").arg(path).arg("--out").arg(out).arg("--jobs=1").args(args.rest);
    hand_over(harness)
}

impl Args {
    fn plan(&self) -> Result<String> {
        let Self { time_limit, seed, .. } = self;
        ensure!(time_limit.is_finite(), "--time-limit must be a number of seconds");
        let mut plan =
            format!("version = 1\ntime-limit = {time_limit:?}\nseeds = [{seed}]\nwarm-start = {WARM_START}\n");
        let (mut instances, mut solvers) = (Vec::new(), String::new());
        if !self.patterns.is_empty() {
            instances.push(format!("{{ family = \"ladder\", files = {} }}", json!(ladder(&self.patterns)?)));
        }
        instances.extend(self.edges.iter().flat_map(|&edges| self.fresh(edges, 2 * USUAL_FRESH)));
        let has_usual_sizes = instances.is_empty();
        for &peer in Peer::value_variants().iter().filter(|peer| self.peer.contains(peer)) {
            for &objective in Objective::value_variants().iter().filter(|it| self.objective.contains(it)) {
                let (edges, count) = usual_instances(peer, objective);
                let name = objective.to_possible_value().context("an objective has a name")?;
                let threads = if peer == Peer::Aries { 1 } else { 2 };
                let mut shared = format!("objectives = [\"{}\"]\nthreads = {threads}\n", name.get_name());
                if has_usual_sizes {
                    instances.extend(self.fresh(edges, count));
                    shared += &format!("edge-range = [{edges}, {edges}]\n");
                }
                for table in [format!("name = {}\n", json!(self.solver))].into_iter().chain(tables(peer)) {
                    solvers += &format!("\n[[solvers]]\n{table}{shared}");
                }
            }
        }
        plan += &format!("\ninstances = [\n    {},\n]\n{solvers}", instances.join(",\n    "));
        Ok(plan)
    }

    /// Random and celestial instances by turns, each of them dense and sparse by turns as in the ladder.
    fn fresh(&self, edges: u16, usual_count: u32) -> impl Iterator<Item = String> {
        // A number in TOML has 63 bits.
        let seed = u64::from(self.seed & 0x7fff) << 48 | u64::from(edges) << 32 | u64::from(self.seed >> 15) << 31;
        (0..self.fresh.map_or(usual_count, |count| 2 * count)).map(move |turn| {
            let (family, index) = (["random", "celestial"][turn as usize % 2], turn / 2);
            let density = [0.8, 0.5][index as usize % 2];
            let points = (0.5 + (0.25 + 2.0 * f64::from(edges) / density).sqrt()).ceil();
            format!(
                "{{ family = \"{family}\", edges = [{edges}], points = {points}, seed = {} }}",
                seed | u64::from(index)
            )
        })
    }
}

/// A size at which the peer proves each instance within the default limit, and how many it takes for 16 to count.
fn usual_instances(peer: Peer, objective: Objective) -> (u16, u32) {
    match (peer, objective) {
        (Peer::Aries, Objective::Makespan) => (100, 50),
        (Peer::Aries, Objective::TotalEnergy) => (45, 37),
        (Peer::Aries, Objective::BottleneckEnergy) => (140, 20),
        (Peer::Cpsat, Objective::Makespan) => (90, 22),
        (Peer::Cpsat, Objective::TotalEnergy) => (30, 54),
        (Peer::Cpsat, Objective::BottleneckEnergy) => (110, 25),
    }
}

/// The keys of a peer's `[[solvers]]` tables that describe its programs.
fn tables(peer: Peer) -> Vec<String> {
    let file = |name: &str| root().join("peers").join(name).display().to_string();
    let table = |name: &str, description: &str, command: &[&str], sources: [&str; 2], more: &str| {
        let (command, sources) = (json!(command), json!(sources.map(file)));
        format!(
            "name = \"{name}\"\ndescription = \"{description}\"\ncommand = {command}\nsources = {sources}\nexact = true\n{more}"
        )
    };
    let cpsat = |name, description, model, more: &str| {
        let command = ["python3", &file("cpsat.py"), model, "--tuned"];
        table(name, description, &command, ["cpsat.py", "requirements.txt"], &format!("startup = 60\n{more}"))
    };
    match peer {
        Peer::Aries => vec![table("aries", "msc's clock model on Aries.", &["msc-aries"], ["src", "Cargo.lock"], "")],
        Peer::Cpsat => vec![
            cpsat("cpsat", "msc's clock model on CP-SAT, tuned.", "clock", ""),
            cpsat("cpsat-paper", "The paper's CP-1 or CP-2 on CP-SAT, tuned.", "paper", "alternative-to = \"cpsat\"\n"),
        ],
    }
}

fn ladder(patterns: &[Pattern]) -> Result<Vec<String>> {
    let folder = root().join("data/suite/ladder");
    let mut files = Vec::new();
    for entry in fs::read_dir(&folder).with_context(|| format!("cannot list {}", folder.display()))? {
        let path = entry?.path();
        let name = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".json"));
        if name.is_some_and(|name| patterns.iter().any(|pattern| pattern.matches(name))) {
            files.push(path.display().to_string());
        }
    }
    ensure!(!files.is_empty(), "the flags select no instance; the ladder has names such as random-0125a");
    files.sort();
    Ok(files)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plan(flags: &str) -> String {
        Args::try_parse_from(flags.split_whitespace()).unwrap().plan().unwrap()
    }

    #[test]
    fn by_default_each_peer_and_objective_has_its_own_size() {
        let plan = plan("");
        assert_eq!([plan.matches("{ family").count(), plan.matches("[[solvers]]").count()], [208, 15]);
        assert!(plan.contains("objectives = [\"total-energy\"]\nthreads = 2\nedge-range = [30, 30]"), "{plan}");
    }

    #[test]
    fn the_flags_choose_instances_solver_and_limit() {
        let fresh = plan("--fresh 3 --edges 30 40 --objective te --seed 7 --solver lcg --time-limit 2 --peer aries");
        assert_eq!([fresh.matches("{ family").count(), fresh.matches("[[solvers]]").count()], [12, 2]);
        assert!(
            fresh.contains("time-limit = 2.0\nseeds = [7]") && fresh.contains("\"lcg\"") && !fresh.contains("range")
        );
        assert_eq!(plan("--match *-0125* --objective ms makespan").matches("-0125").count(), 4);
    }
}
