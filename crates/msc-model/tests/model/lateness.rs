//! The verifier's tolerance does not add up, and honest rounding still passes.

use msc_model::{Degrees, EdgeId, Instance, Schedule, Violation, verify};
use msc_testkit::{for_seeds, small_instance};

use crate::{assert_close, random_schedule};

/// A star with a leaf at each of these bearings, in degrees.
fn star(bearings: impl IntoIterator<Item = f64>) -> Instance {
    let leaves = bearings.into_iter().map(|bearing| [bearing.to_radians().cos(), bearing.to_radians().sin()]);
    let points: Vec<_> = [[0.0, 0.0]].into_iter().chain(leaves).collect();
    Instance::new(&points, (1..points.len()).map(|leaf| [0, leaf])).unwrap()
}

/// A path that turns by the same angle at each vertex, and its earliest schedule from one end to the other.
fn zigzag(edges: usize, width: f64) -> (Instance, Schedule) {
    let points = (0..=edges).map(|i| [i as f64 * width, (i % 2) as f64]);
    let instance = Instance::new(points, (0..edges).map(|i| [i, i + 1])).unwrap();
    let schedule = Schedule::from_order(&instance, &instance.edges().collect::<Vec<_>>()).unwrap();
    (instance, schedule)
}

#[track_caller]
fn assert_late(instance: &Instance, times: impl IntoIterator<Item = f64>) {
    let verdict = verify(instance, &Schedule::from_times(times));
    assert!(matches!(verdict, Err(Violation::Late { .. })), "{verdict:?}");
}

#[test]
fn many_tiny_turns_take_time() {
    for spacing in [9e-7, 1e-9] {
        let instance = star((0..5000).map(|i| f64::from(i) * spacing));
        for moment in [0.0, 1e12, 1e300] {
            assert_late(&instance, vec![moment; 5000]);
        }
        assert_late(&instance, (0..5000).map(|i| f64::from(i) * spacing / 2.0));
        let honest = Schedule::from_times((0..5000).map(|i| f64::from(i) * spacing));
        assert_close(verify(&instance, &honest).unwrap().get(msc_model::Objective::TotalEnergy), 4999.0 * spacing);
    }
}

#[test]
fn the_scan_that_exceeds_the_tolerance_is_named() {
    let violation = verify(&star([0.0, 9e-7, 18e-7, 27e-7]), &Schedule::from_times([0.0; 4])).unwrap_err();
    assert!(violation.to_string().starts_with("vertex 0 is 0.0000018 late for edge 2"), "{violation}");
}

#[test]
fn lateness_passes_from_vertex_to_vertex() {
    let (instance, schedule) = zigzag(10, 1.0);
    assert_late(&instance, schedule.times().iter().enumerate().map(|(i, time)| time.get() - i as f64 * 9e-7));
}

#[test]
fn spare_time_pays_lateness_off() {
    let instance = star([0.0, 10.0, 20.0, 30.0]);
    assert!(verify(&instance, &Schedule::from_times([0.0, 10.0 - 9e-7, 21.0, 31.0 - 9e-7])).is_ok());
    assert_late(&instance, [0.0, 10.0 - 9e-7, 20.0 - 9e-7, 30.0 - 18e-7]);
}

#[test]
fn the_rounding_of_a_long_chain_of_sums_passes() {
    for width in [0.3, 7.0, 100.0] {
        let (instance, schedule) = zigzag(100_000, width);
        assert!(verify(&instance, &schedule).is_ok(), "{width}");
    }
}

#[test]
fn turns_that_vanish_in_the_sum_pass_in_any_order_of_the_edges() {
    // After half a rotation, a sweep in steps of 10⁻¹⁴ degrees. The edges' indices jump from one side of it to the other.
    let steps = 40_000;
    let place = |e: usize| if e.is_multiple_of(2) { e / 2 } else { steps / 2 + e / 2 };
    let instance = star((0..steps).map(|e| place(e) as f64 * 1e-14).chain([180.0]));
    let mut order: Vec<_> = instance.edges().collect();
    order.sort_by_key(|e| (e.index() < steps).then(|| place(e.index())));
    let schedule = Schedule::from_order(&instance, &order).unwrap();
    assert_eq!(schedule.time(EdgeId::new(0)), schedule.time(EdgeId::new(steps - 1)));
    assert!(verify(&instance, &schedule).is_ok());
}

#[test]
fn times_with_six_decimals_pass() {
    for_seeds(200, |seed| {
        let instance = small_instance(seed, 14);
        let rounded = |time: &Degrees| (time.get() * 1e6).round() / 1e6;
        let schedule = Schedule::from_times(random_schedule(&instance, seed).times().iter().map(rounded));
        assert_eq!(verify(&instance, &schedule).err(), None);
    });
}
