//! What every outcome must satisfy.

use msc_model::{Degrees, Instance, OPTIMALITY_GAP, Outcome, Status, verify};
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// Runs a property on `cases` seeds, the same in every run, and names the seed that fails.
///
/// `PROPTEST_CASES` overrides the count, for a longer soak.
pub fn for_seeds(cases: u32, property: impl Fn(u64)) {
    let cases = if std::env::var_os("PROPTEST_CASES").is_some() { Config::default().cases } else { cases };
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        max_shrink_iters: 0,
        failure_persistence: None,
        ..Config::default()
    };
    let result = TestRunner::new(config).run(&proptest::num::u64::ANY, |seed| {
        property(seed);
        Ok(())
    });
    if let Err(failure) = result {
        panic!("{failure}");
    }
}

/// Asserts that the schedule is valid, has the reported value, and that value and bound enclose the optimum.
#[track_caller]
pub fn assert_sound(instance: &Instance, outcome: &Outcome, optimum: Degrees) {
    let (value, bound, slack) = (outcome.value(), outcome.lower_bound(), Degrees::new(1e-5));
    let context = || format!("{} for {} on {}", outcome.solver(), outcome.objective(), instance.to_json());
    let values = verify(instance, outcome.schedule()).unwrap_or_else(|violation| panic!("{violation}: {}", context()));
    assert_eq!(values, outcome.values(), "{}", context());
    assert!(bound <= optimum + slack, "bound {bound} is above the optimum {optimum}: {}", context());
    assert!(value >= optimum - slack, "value {value} is below the optimum {optimum}: {}", context());
}

/// Asserts that the outcome is [sound](assert_sound) and proved optimal.
#[track_caller]
pub fn assert_optimal(instance: &Instance, outcome: &Outcome, optimum: Degrees) {
    assert_sound(instance, outcome, optimum);
    let (value, bound) = (outcome.value(), outcome.lower_bound());
    assert!(
        outcome.status() == Status::Optimal && value <= optimum + OPTIMALITY_GAP * 1.01,
        "{} left {} between {bound} and {value} (optimum {optimum}) on {}",
        outcome.solver(),
        outcome.objective(),
        instance.to_json()
    );
}
