//! The flags that limit a search and show its progress, for instances and scenarios alike.

use std::time::{Duration, Instant};

use anyhow::Result;
use clap::Args;
use msc_model::{Options, SolveError};

use crate::numbers::whole;
use crate::progress::{self, LiveLine};
use crate::reserve::Reserve;
use crate::{console, interrupt};

/// Time kept back for the solver to notice its deadline.
const RESERVE_TO_STOP: Duration = Duration::from_millis(20);

#[derive(Args)]
pub(crate) struct Search {
    /// Wall time for the whole command; `inf` for no limit
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    time_limit: f64,
    /// Also stop after this much work, in the solver's own units: repeatable on one thread
    #[arg(long, value_name = "N", value_parser = whole::<u64>)]
    work_limit: Option<u64>,
    /// The most threads to use [default: the available cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// The seed of the solver's random choices
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = whole::<u64>)]
    seed: u64,
    /// Log each improvement and the solver's counters on standard error, and cut no list of the summary short
    #[arg(short, long)]
    pub(crate) verbose: bool,
    /// Show no progress and no summary
    #[arg(short, long, conflicts_with = "verbose")]
    pub(crate) quiet: bool,
}

impl Search {
    /// Holds the work outside the search to `--threads` as well: finding a scenario's links, and verifying.
    pub(crate) fn limit_threads(&self) {
        if let Some(threads) = self.threads.map(usize::from).filter(|&threads| threads < cores()) {
            // Without this pool, the first use makes the default one.
            let _ = rayon::ThreadPoolBuilder::new().num_threads(threads).build_global();
        }
    }

    /// How many threads can work at once.
    pub(crate) fn cores(&self) -> usize {
        self.threads.map_or(usize::MAX, usize::from).min(cores())
    }

    /// Calls `solve` with these options, the limits, Ctrl-C and the display of progress. The clock runs from `began`.
    pub(crate) fn run<T>(
        &self,
        options: Options,
        reserve: Reserve,
        began: Instant,
        solve: impl FnOnce(&Options) -> Result<T, SolveError>,
    ) -> Result<T> {
        let mut options = options
            .with_seed(self.seed)
            .with_threads(self.threads.map_or_else(cores, usize::from))
            .with_cancel(interrupt::cancel_on_signal());
        if let Some(work) = self.work_limit {
            options = options.with_work_limit(work);
        }
        let limit = Duration::try_from_secs_f64(self.time_limit).ok();
        let kept_back = |limit: Duration| reserve.to_finish + (RESERVE_TO_STOP + reserve.to_stop).min(limit / 10);
        if let Some(deadline) = limit.and_then(|limit| began.checked_add(limit.saturating_sub(kept_back(limit)))) {
            options = options.with_deadline(deadline);
        }
        let outcome = if self.verbose {
            solve(&progress::logged(options, began))
        } else if self.quiet {
            solve(&options)
        } else {
            let (_line, options) = LiveLine::attach(options, began, limit);
            solve(&options)
        };
        Ok(outcome?)
    }

    /// Prints the solver's counters, if they were asked for.
    pub(crate) fn log<'a>(&self, statistics: impl Iterator<Item = (&'a str, u64)>) {
        statistics.filter(|_| self.verbose).for_each(|(name, count)| console::log(format_args!("{name} {count}")));
    }
}

fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&seconds| seconds >= 0.0).ok_or("expected seconds, such as 10 or 0.5, or inf")
}
