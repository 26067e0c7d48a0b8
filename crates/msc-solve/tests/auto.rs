//! The default solver.

use std::sync::{Arc, Mutex};

use msc_model::generate::Random;
use msc_model::{Degrees, Instance, Objective, Options, Solver, Status, StopReason, VertexId};
use msc_solve::{Auto, by_name};
use msc_testkit::{assert_optimal, for_seeds, optimum, small_instance};

/// The instances side by side, as the components of one, in space.
fn union(parts: &[Instance]) -> Instance {
    let (mut points, mut headings, mut edges) = (Vec::new(), Vec::new(), Vec::new());
    for part in parts {
        edges.extend(part.edges().map(|e| part.ends(e).map(|v| points.len() + VertexId::index(v))));
        points.extend(part.vertices().map(|v| part.point(v).coordinates()));
        headings.extend(part.vertices().map(|v| part.initial_heading(v).map(|heading| heading.vector())));
    }
    Instance::builder().points(points).headings(headings).edges(edges).build().unwrap()
}

#[test]
fn components_are_solved_apart_and_joined() {
    for_seeds(60, |seed| {
        let parts = [0, 1, 2].map(|i| small_instance(seed ^ i, 7));
        let whole = union(&parts);
        for &objective in Objective::ALL {
            let optima = parts.iter().map(|part| optimum(part, objective));
            let optimum = if objective == Objective::TotalEnergy {
                optima.sum()
            } else {
                optima.fold(Degrees::ZERO, Degrees::max)
            };
            let options = Options::new(objective).with_threads(1 + seed as usize % 2);
            assert_optimal(&whole, &Auto::new().solve(&whole, &options).unwrap(), optimum);
        }
    });
}

#[test]
fn rounding_does_not_add_up_to_a_gap_over_many_components() {
    let parts: Vec<_> = (0..400).map(|seed| Random::new(5).probability(1.0).seed(seed).generate().unwrap()).collect();
    let outcome = Auto::new().solve(&union(&parts), &Options::new(Objective::TotalEnergy)).unwrap();
    assert_eq!(outcome.status(), Status::Optimal, "{} above {}", outcome.value(), outcome.lower_bound());
}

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
fn restarts_share_a_work_budget_repeatably() {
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
