//! Brute force, small random instances and checks that the tests of every msc crate share.

mod brute_force;
mod checks;
mod instances;
mod jobs;
mod scenarios;
mod suite;

pub use brute_force::optimum;
pub use checks::{assert_optimal, assert_sound, for_seeds};
pub use instances::{small_instance, union};
pub use jobs::{Best, best_on_grid, small_job};
pub use scenarios::{least_makespans, small_scenario};
pub use suite::{Known, ladder, tiny_suite};
