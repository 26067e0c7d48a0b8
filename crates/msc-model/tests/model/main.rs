//! The model through its public interface.

mod bounds;
mod generators;
mod hardness;
mod instances;
mod json;
mod lateness;
mod schedules;
mod search;
mod verifier;

use msc_model::{Degrees, EdgeId, Instance, Schedule};
use rand::SeedableRng;
use rand::seq::SliceRandom;

/// The 3-4-5 triangle. Its angles are 90 at vertex 0, [`SMALL_ANGLE`] at vertex 1, and the rest at vertex 2.
fn triangle() -> Instance {
    Instance::new([[0.0, 0.0], [4.0, 0.0], [0.0, 3.0]], [[0, 1], [0, 2], [1, 2]]).unwrap()
}

const SMALL_ANGLE: f64 = 36.869_897_645_844_02;

/// A right angle at vertex 0, which starts facing away from edge 1: it best scans edge 0 at 90 and edge 1 at 180.
fn corner() -> Instance {
    Instance::from_json(include_str!("../fixtures/instance-v1.json")).unwrap()
}

fn edges<const N: usize>(indices: [usize; N]) -> [EdgeId; N] {
    indices.map(EdgeId::new)
}

fn random_schedule(instance: &Instance, seed: u64) -> Schedule {
    let mut order: Vec<_> = instance.edges().collect();
    order.shuffle(&mut rand_chacha::ChaCha8Rng::seed_from_u64(seed));
    Schedule::from_order(instance, &order).unwrap()
}

#[track_caller]
fn assert_close(found: Degrees, expected: f64) {
    assert!((found.get() - expected).abs() < 1e-6, "{found} is not {expected}");
}
