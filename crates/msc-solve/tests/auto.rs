//! The default solver.

use std::sync::{Arc, Mutex};

use msc_model::generate::Random;
use msc_model::{Degrees, Instance, Objective, Options, Solver, Status, StopReason, VertexId};
use msc_solve::{Auto, by_name};
use msc_testkit::{small_instance, union};

#[test]
fn nearly_collinear_components_do_not_each_keep_a_gap() {
    let part = |seed| {
        let cloud = Random::new(5).probability(1.0).seed(seed).generate().unwrap();
        let flattened = cloud.vertices().map(|v| cloud.point(v).coordinates()).map(|[x, y, _]| [x, y * 3e-6]);
        Instance::new(flattened, cloud.edges().map(|e| cloud.ends(e).map(VertexId::index))).unwrap()
    };
    let whole = union(&(0..12).map(part).collect::<Vec<_>>());
    assert_eq!(Auto::new().solve(&whole, &Options::new(Objective::TotalEnergy)).unwrap().status(), Status::Optimal);
}

#[test]
fn hard_components_share_a_work_budget_repeatably() {
    let whole = union(&[0, 1].map(|seed| Random::new(25).edges(250).seed(seed).generate().unwrap()));
    let options = Options::new(Objective::TotalEnergy).with_work_limit(300_000);
    let [first, second] = [(); 2].map(|()| Auto::new().solve(&whole, &options).unwrap());
    assert_eq!((first.stop_reason(), first.schedule()), (StopReason::WorkLimit, second.schedule()));
}

#[test]
fn a_large_component_reports_progress_while_it_is_solved() {
    let whole = union(&[Random::new(25).edges(250).generate().unwrap(), small_instance(1, 5)]);
    let sources = Arc::new(Mutex::new(Vec::new()));
    let seen = Arc::clone(&sources);
    let options = Options::new(Objective::Makespan).with_work_limit(500_000);
    Auto::new()
        .solve(&whole, &options.with_progress(move |progress| seen.lock().unwrap().push(progress.source)))
        .unwrap();
    assert!(sources.lock().unwrap().contains(&"lcg"), "{sources:?}");
}

#[test]
fn annealing_and_the_engine_share_a_work_budget_repeatably() {
    let instance = Random::new(25).edges(250).generate().unwrap();
    let options = Options::new(Objective::Makespan).with_work_limit(1_500_000);
    let [first, second] = [(); 2].map(|()| Auto::new().solve(&instance, &options).unwrap());
    assert_eq!((first.stop_reason(), first.schedule()), (StopReason::WorkLimit, second.schedule()));
}

#[test]
fn it_is_never_worse_than_its_start() {
    let instance = Random::new(20).edges(150).generate().unwrap();
    for &objective in Objective::ALL {
        let start =
            by_name("lcg").unwrap().solve(&instance, &Options::new(objective).with_work_limit(300_000)).unwrap();
        for work in [0, 1000] {
            let options = Options::new(objective).with_start(start.schedule().clone()).with_work_limit(work);
            assert!(Auto::new().solve(&instance, &options).unwrap().value() <= start.value() + Degrees::new(1e-9));
        }
    }
}
