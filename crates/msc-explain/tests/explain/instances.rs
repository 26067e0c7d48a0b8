//! The paper's problem.

use msc_explain::{Chain, Explanation, Origin, explain_edge};
use msc_model::{Instance, Objective, Schedule, verify};
use msc_testkit::small_instance;

#[test]
fn the_turns_of_the_chain_add_up_to_the_makespan_and_those_of_the_vertex_to_the_bottleneck() {
    for seed in 0..200 {
        let instance = small_instance(seed, 12);
        let schedule = Schedule::from_order(&instance, &instance.edges().rev().collect::<Vec<_>>()).unwrap();
        let values = verify(&instance, &schedule).unwrap();
        for &objective in Objective::ALL {
            let limit = Explanation::of_schedule(&instance, &schedule, objective).unwrap().limit;
            assert!((limit.value - values.get(objective).get()).abs() < 1e-6, "seed {seed}");
            let (steps, total) = match &limit.chain {
                Some(Chain { origin: Origin::Nothing, steps, .. }) => {
                    // The order can hold back an edge that is in line with another.
                    let mut times: Vec<_> = schedule.times().iter().map(|time| time.get()).collect();
                    times[steps[0].scan.link] -= 0.001;
                    assert!(verify(&instance, &Schedule::from_times(times)).is_ok(), "seed {seed}");
                    (steps, limit.value - steps[0].scan.start.get())
                }
                Some(chain) => (&chain.steps, limit.value),
                None => (&limit.turns, values.get(Objective::BottleneckEnergy).get()),
            };
            assert!((steps.iter().map(|step| step.turn).sum::<f64>() - total).abs() < 0.01, "seed {seed}: {limit:?}");
            assert!(limit.least_energy.is_none_or(|least| least <= total + 1e-6), "seed {seed}");
        }
    }
}

#[test]
fn an_edge_waits_for_the_turn_before_it() {
    let triangle = Instance::builder().points([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]]).labels(["A", "B", "C"]);
    let triangle = triangle.edges([[0, 1], [0, 2], [1, 2]]).build().unwrap();
    let schedule = Schedule::from_times([0.0, 90.0, 45.0]);
    assert_eq!(
        explain_edge(&triangle, &schedule, "C,B").unwrap()[0].to_string(),
        "edge 2 is served: B – C, at 45 degrees\n  It waits for this chain:\n  \
         edge 0 (A – B), at 0 degrees, at the start\n  \
         edge 2 (B – C), at 45 degrees, as soon as B has turned 45 degrees\n"
    );
    let whole = Explanation::of_schedule(&triangle, &schedule, Objective::Makespan).unwrap();
    assert_eq!(whole.terminals.iter().map(|it| (it.turning * 100.0).round()).collect::<Vec<_>>(), [100.0, 50.0, 50.0]);
}
