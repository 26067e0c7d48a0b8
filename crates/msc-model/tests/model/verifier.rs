use msc_model::{Degrees, Instance, Objective, Schedule, Violation, verify};
use msc_testkit::{for_seeds, small_instance};

use crate::{SMALL_ANGLE, assert_close, corner, random_schedule, triangle};

fn violation<const N: usize>(instance: &Instance, times: [f64; N]) -> Violation {
    verify(instance, &Schedule::from_times(times)).unwrap_err()
}

/// The definition itself: every pair of edges at a vertex, not only consecutive ones.
fn is_scan_cover(instance: &Instance, schedule: &Schedule, slack: f64) -> bool {
    instance.vertices().all(|v| {
        let edges = instance.incident(v);
        edges.iter().all(|&e| {
            let apart = |f| (schedule.time(e) - schedule.time(f)).get().abs();
            schedule.time(e).get() + slack >= instance.first_turn(v, e).get()
                && edges.iter().all(|&f| apart(f) + slack >= instance.turn(v, e, f).get())
        })
    })
}

#[test]
fn the_triangle_has_the_values_found_on_paper() {
    let values = verify(&triangle(), &Schedule::from_times([0.0, 90.0, SMALL_ANGLE])).unwrap();
    assert_close(values.get(Objective::Makespan), 90.0);
    assert_close(values.get(Objective::TotalEnergy), 180.0);
    assert_close(values.get(Objective::BottleneckEnergy), 90.0);
}

#[test]
fn waiting_costs_time_but_no_energy_and_the_first_turn_costs_both() {
    let values = verify(&corner(), &Schedule::from_times([100.0, 500.0])).unwrap();
    assert_close(values.get(Objective::Makespan), 500.0);
    assert_close(values.get(Objective::TotalEnergy), 180.0);
}

#[test]
fn the_wrong_number_of_times_is_rejected() {
    assert!(matches!(violation(&triangle(), [0.0, 90.0]), Violation::Length { times: 2, edges: 3, .. }));
    assert!(matches!(violation(&corner(), [90.0, 180.0, 0.0]), Violation::Length { times: 3, edges: 2, .. }));
}

#[test]
fn negative_and_non_finite_times_are_rejected() {
    for time in [-1e-9, f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        assert!(
            matches!(violation(&triangle(), [0.0, time, 500.0]), Violation::BadTime { edge, .. } if edge.index() == 1)
        );
    }
    assert!(verify(&triangle(), &Schedule::from_times([-0.0, 90.0, SMALL_ANGLE])).is_ok());
}

#[test]
fn the_earliest_violated_pair_is_named() {
    let message = violation(&triangle(), [0.0, 20.0, 10.0]).to_string();
    assert!(message.starts_with("vertex 1 needs 36.869898") && message.contains("from edge 0 to edge 2"), "{message}");
}

#[test]
fn a_scan_before_the_first_turn_is_done_is_rejected() {
    assert!(matches!(violation(&corner(), [89.0, 500.0]), Violation::TooEarly { edge, .. } if edge.index() == 0));
    assert!(matches!(violation(&corner(), [500.0, 179.0]), Violation::TooEarly { edge, .. } if edge.index() == 1));
}

#[test]
fn only_rounding_is_tolerated() {
    assert!(verify(&corner(), &Schedule::from_times([90.0, 180.0 - 5e-7])).is_ok());
    assert!(matches!(violation(&corner(), [90.0, 180.0 - 2e-6]), Violation::TooClose { .. }));
}

#[test]
fn huge_equal_times_do_not_swallow_the_angle() {
    assert!(matches!(violation(&triangle(), [1e300; 3]), Violation::TooClose { .. }));
}

#[test]
fn angles_hold_at_any_magnitude() {
    for size in [f64::MAX, 1e-320] {
        let instance = Instance::new([[-size, -size], [size, -size], [-size, size]], [[0, 1], [0, 2]]).unwrap();
        assert_close(verify(&instance, &Schedule::from_times([0.0, 90.0])).unwrap().get(Objective::TotalEnergy), 90.0);
        assert!(matches!(violation(&instance, [0.0, 89.9]), Violation::TooClose { .. }));
    }
}

#[test]
fn the_verifier_agrees_with_the_definition_on_disturbed_schedules() {
    for_seeds(400, |seed| {
        let instance = small_instance(seed, 10);
        let schedule = random_schedule(&instance, seed);
        for moved in instance.edges() {
            for shift in [-200.0, -20.0, -1e-3, 1e-3, 20.0, 200.0] {
                let time = |e| (schedule.time(e) + Degrees::new(if e == moved { shift } else { 0.0 })).get().max(0.0);
                let disturbed = Schedule::from_times(instance.edges().map(time));
                match verify(&instance, &disturbed) {
                    Ok(_) => assert!(is_scan_cover(&instance, &disturbed, 1.001e-6)),
                    Err(violation) => assert!(!is_scan_cover(&instance, &disturbed, 1e-7), "{violation}"),
                }
            }
        }
    });
}
