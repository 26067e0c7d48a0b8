//! The approximations and heuristics of the paper, with its parameters as defaults.

mod apx;
mod dispatch;
mod ga;
mod greedy;
mod ils;
mod sa;
mod swaps;

use msc_model::{Search, SolveError};
use rand::SeedableRng;
use rand::rngs::SmallRng;

pub use apx::Apx;
pub use ga::Ga;
pub use greedy::Greedy;
pub use ils::Ils;
pub use sa::Sa;

/// The least change of a value that counts as an improvement rather than as rounding.
const IMPROVEMENT: f64 = 1e-4;

/// The random numbers of one chain or individual. They depend on its number, never on the thread that runs it.
fn stream(search: &Search<'_>, number: u64) -> SmallRng {
    SmallRng::seed_from_u64(search.options().seed() ^ number.wrapping_mul(0xD1B5_4A32_D192_ED03))
}

/// A pool of the search's threads, or of `jobs` threads if that is fewer.
fn pool(search: &Search<'_>, solver: &'static str, jobs: usize) -> Result<rayon::ThreadPool, SolveError> {
    let threads = search.options().threads().min(jobs);
    let refusal =
        |error| SolveError::refused(solver, format!("it cannot start {threads} threads ({error}); use fewer"));
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().map_err(refusal)
}
