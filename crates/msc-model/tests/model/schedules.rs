use msc_model::{Degrees, EdgeId, Instance, Objective, OrderError, Rotation, Schedule, VertexId, verify};
use msc_testkit::{for_seeds, small_instance};

use crate::{SMALL_ANGLE, assert_close, corner, edges, random_schedule, triangle};

#[test]
fn an_order_gives_the_earliest_times() {
    let schedule = Schedule::from_order(&triangle(), &edges([0, 2, 1])).unwrap();
    schedule.times().iter().zip([0.0, 90.0, SMALL_ANGLE]).for_each(|(&time, expected)| assert_close(time, expected));
    assert_eq!(schedule.order(), edges([0, 2, 1]));
}

#[test]
fn equal_times_are_ordered_by_index() {
    assert_eq!(Schedule::from_times([5.0, 0.0, -0.0, 5.0]).order(), edges([1, 2, 0, 3]));
}

#[test]
fn an_order_must_list_each_edge_once() {
    let error = |order: &[EdgeId]| Schedule::from_order(&triangle(), order).unwrap_err();
    assert!(matches!(error(&edges([0, 1])), OrderError::Length { found: 2, expected: 3, .. }));
    assert_eq!(error(&edges([0, 1, 0])), OrderError::Repeated(EdgeId::new(0)));
    assert_eq!(error(&edges([0, 1, 3])), OrderError::Unknown(EdgeId::new(3)));
}

#[test]
fn times_to_order_and_back_removes_only_the_waiting() {
    for_seeds(300, |seed| {
        let instance = small_instance(seed, 15);
        let tight = random_schedule(&instance, seed);
        let slack = Schedule::from_times(tight.times().iter().map(|time| 2.0 * time.get()));
        let back = Schedule::from_order(&instance, &slack.order()).unwrap();
        let energy = |schedule| verify(&instance, schedule).unwrap().get(Objective::TotalEnergy);
        assert_close(energy(&back), energy(&slack).get());
        // Two scans in one direction at one time may swap, which can only free one of them to be earlier.
        assert!(instance.edges().all(|e| back.time(e) <= tight.time(e) + Degrees::new(1e-9)));
    });
}

#[test]
fn a_vertex_turns_at_full_speed_and_then_waits() {
    let rotation = Rotation::new(&corner(), &Schedule::from_times([100.0, 300.0]), VertexId::new(0));
    for (time, bearing) in [(0.0, 270.0), (30.0, 300.0), (95.0, 0.0), (145.0, 45.0), (250.0, 90.0), (999.0, 90.0)] {
        assert_close(rotation.heading_at(Degrees::new(time)).unwrap().bearing(), bearing);
    }
    assert_eq!(rotation.scans().iter().map(|scan| scan.partner.index()).collect::<Vec<_>>(), [1, 2]);
    assert_close(rotation.energy(), 180.0);
}

#[test]
fn a_free_vertex_starts_at_its_first_edge_and_an_isolated_one_has_no_heading() {
    let instance = Instance::new([[0.0], [1.0], [2.0]], [[0, 1]]).unwrap();
    let heading =
        |v| Rotation::new(&instance, &Schedule::from_times([50.0]), VertexId::new(v)).heading_at(Degrees::ZERO);
    assert_close(heading(1).unwrap().bearing(), 180.0);
    assert_eq!(heading(2), None);
}

#[test]
fn rotations_meet_every_scan_within_the_speed_limit_and_add_up_to_the_energy() {
    for_seeds(200, |seed| {
        let instance = small_instance(seed, 10);
        let schedule = random_schedule(&instance, seed);
        let values = verify(&instance, &schedule).unwrap();
        let rotations: Vec<_> = instance.vertices().map(|v| Rotation::new(&instance, &schedule, v)).collect();
        assert_close(rotations.iter().map(Rotation::energy).sum(), values.get(Objective::TotalEnergy).get());
        let step = values.get(Objective::Makespan) / 50.0;
        for rotation in rotations.iter().filter(|rotation| !rotation.scans().is_empty()) {
            let at = |time| rotation.heading_at(time).unwrap();
            rotation.scans().iter().for_each(|scan| assert_close(at(scan.time).angle_to(scan.heading), 0.0));
            for time in (0..50).map(|i| step * f64::from(i)) {
                assert!(at(time).angle_to(at(time + step)) <= step + Degrees::new(1e-5));
            }
        }
    });
}
