//! The command line.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use msc_bench::{Error, Selection, Shard};
use msc_model::Objective;

/// Runs a plan of experiments and writes DIR/report.html. Running again does only what is missing.
#[derive(Debug, clap::Parser)]
#[command(bin_name = "cargo xtask bench", version)]
pub(crate) struct Args {
    /// The plan: quick, paper or a TOML file
    #[arg(long, value_name = "PLAN", default_value = "quick")]
    profile: PathBuf,
    /// Where the store and the report go [default: target/bench/PLAN]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// The most runs at a time [default: as many as fit the cores]
    #[arg(long, value_name = "N")]
    pub(crate) jobs: Option<NonZeroUsize>,
    /// Begin no run after this long, and report what there is
    #[arg(long, value_name = "MINUTES", value_parser = minutes, conflicts_with = "slurm")]
    #[arg(allow_negative_numbers = true)]
    pub(crate) stop_after: Option<Duration>,
    /// Print the number of runs and the worst-case core hours, and do nothing
    #[arg(long)]
    pub(crate) dry_run: bool,
    /// Write the plan's instances to DIR, with the best solutions in the store, and run nothing
    #[arg(long, value_name = "DIR", conflicts_with_all = ["dry_run", "slurm", "report_only", "shard"])]
    pub(crate) export: Option<PathBuf>,
    /// Also run the solvers that the plan marks with this word; cpsat adds the paper's CP models on CP-SAT
    #[arg(long, value_name = "WORD", value_delimiter = ',')]
    with: Vec<String>,
    /// Rebuild the report from the store alone
    #[arg(long, conflicts_with_all = ["dry_run", "slurm", "Filters"])]
    pub(crate) report_only: bool,
    /// With --report-only: report on this code version's runs
    #[arg(long, value_name = "HASH", requires = "report_only")]
    pub(crate) code_version: Option<String>,
    /// Submit the missing runs as a Slurm job array
    #[arg(long, conflicts_with = "shard")]
    pub(crate) slurm: bool,
    /// With --slurm: the size of the array [default: by the work and the cluster's limits]
    #[arg(long, value_name = "N", requires = "slurm")]
    pub(crate) tasks: Option<NonZeroUsize>,
    /// With --slurm: an argument for sbatch, such as --sbatch=--partition=long or --sbatch=--wait; may be repeated
    #[arg(long, value_name = "ARG", requires = "slurm", allow_hyphen_values = true)]
    pub(crate) sbatch: Vec<OsString>,
    #[command(flatten, next_help_heading = "Scaling a plan down")]
    filters: Filters,

    /// Where the named plans are.
    #[arg(long, hide = true, default_value = "data/plans")]
    plans: PathBuf,
    /// Where the default of --out is.
    #[arg(long, hide = true, default_value = "target/bench")]
    results: PathBuf,
    /// What a copied plan's files and commands are relative to.
    #[arg(long, hide = true)]
    pub(crate) plan_base: Option<PathBuf>,
}

#[derive(Debug, clap::Args)]
struct Filters {
    /// Replace every time limit
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    time_limit: Option<f64>,
    /// Replace every run's number of threads
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// Take only N instances, spread over the families and sizes
    #[arg(long, value_name = "N")]
    sample: Option<usize>,
    /// Take only these solvers (comma-separated)
    #[arg(long = "solver", value_name = "NAMES", value_delimiter = ',')]
    solvers: Vec<String>,
    /// Take only these objectives (comma-separated: ms, te, be)
    #[arg(long = "objective", value_name = "NAMES", value_delimiter = ',')]
    objectives: Vec<Objective>,
    /// Take only these families (comma-separated)
    #[arg(long = "family", value_name = "NAMES", value_delimiter = ',')]
    families: Vec<String>,
    /// Take only instances with at least N edges
    #[arg(long, value_name = "N")]
    min_edges: Option<usize>,
    /// Take only instances with at most N edges
    #[arg(long, value_name = "N")]
    max_edges: Option<usize>,
    /// Take only part I of N, counted from 1, for any scheduler; this writes no report
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Give exact methods every size, however often they fail to prove
    #[arg(long)]
    never_give_up: bool,
    /// Repeat the runs that crashed, hung, ran out of memory or gave a wrong answer
    #[arg(long)]
    retry_failed: bool,
}

impl Args {
    pub(crate) fn selection(&self) -> Selection {
        let (filters, mut selection) = (&self.filters, Selection::default());
        selection.time_limit = filters.time_limit;
        selection.threads = filters.threads;
        selection.sample = filters.sample;
        selection.solvers.clone_from(&filters.solvers);
        selection.objectives.clone_from(&filters.objectives);
        selection.families.clone_from(&filters.families);
        selection.min_edges = filters.min_edges;
        selection.max_edges = filters.max_edges;
        selection.shard = filters.shard;
        selection.never_give_up = filters.never_give_up;
        selection.retry_failed = filters.retry_failed;
        selection.with.clone_from(&self.with);
        selection
    }

    pub(crate) fn plan(&self) -> Result<PathBuf, Error> {
        let named = self.plans.join(format!("{}.toml", self.profile.display()));
        [named, self.profile.clone()].into_iter().find(|path| path.is_file()).ok_or_else(|| {
            let (profile, plans) = (self.profile.display(), self.plans.display());
            Error::Usage(format!("the plan {profile} is neither a file nor the name of one in {plans}"))
        })
    }

    pub(crate) fn out(&self) -> PathBuf {
        self.out.clone().unwrap_or_else(|| self.results.join(self.profile.file_stem().unwrap_or_default()))
    }
}

fn minutes(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|minutes: f64| Duration::try_from_secs_f64(minutes * 60.0).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("it must be a number above 0")
}
