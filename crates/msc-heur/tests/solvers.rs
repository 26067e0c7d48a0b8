//! What every solver of the crate promises.

use msc_heur::{Anneal, Ga, Greedy, Ils, Sa, solvers};
use msc_model::generate::Random;
use msc_model::{Cancel, Instance, Objective, Options, Outcome, Schedule, Solver, StopReason, verify};
use msc_testkit::{assert_sound, for_seeds, optimum, small_instance, tiny_suite};

fn medium() -> Instance {
    Random::new(14).edges(60).seed(3).generate().unwrap()
}

fn takers(instance: &Instance) -> impl Iterator<Item = Box<dyn Solver>> {
    solvers().into_iter().filter(|solver| instance.is_planar() || solver.info().name() != "apx")
}

#[test]
fn all_are_sound_on_degenerate_instances() {
    for_seeds(100, |seed| {
        let instance = small_instance(seed, 7);
        for &objective in Objective::ALL {
            let (options, optimum) =
                (Options::new(objective).with_seed(seed).with_work_limit(300), optimum(&instance, objective));
            takers(&instance)
                .for_each(|solver| assert_sound(&instance, &solver.solve(&instance, &options).unwrap(), optimum));
        }
    });
}

#[test]
fn all_take_the_tiny_suite() {
    for known in tiny_suite() {
        for solver in takers(&known.instance) {
            let outcome = solver.solve(&known.instance, &Options::new(known.objective).with_work_limit(300)).unwrap();
            assert!(outcome.value().get() >= known.value.get() - 0.002);
        }
    }
}

#[test]
fn all_give_a_schedule_when_stopped_before_they_begin() {
    let (instance, cancel) = (medium(), Cancel::new());
    cancel.cancel();
    let stops = [
        (Options::default().with_cancel(cancel), StopReason::Cancelled),
        (Options::default().with_work_limit(0), StopReason::WorkLimit),
        (Options::default().with_time_limit(std::time::Duration::ZERO), StopReason::TimeLimit),
    ];
    for (options, reason) in stops {
        solvers()
            .iter()
            .for_each(|solver| assert_eq!(solver.solve(&instance, &options).unwrap().stop_reason(), reason));
    }
}

#[test]
fn none_is_worse_than_its_start() {
    let instance = medium();
    for &objective in Objective::ALL {
        let start = Anneal::new().with_moves_per_edge(300).solve(&instance, &Options::new(objective)).unwrap();
        let options = Options::new(objective).with_start(start.schedule().clone()).with_work_limit(300);
        for solver in solvers() {
            assert!(solver.solve(&instance, &options).unwrap().value().get() <= start.value().get() + 1e-6);
        }
    }
}

#[test]
fn sa_and_ga_do_not_depend_on_the_thread_count() {
    let instance = medium();
    for solver in [&Sa::new() as &dyn Solver, &Ga::new().with_population(30)] {
        for &objective in Objective::ALL {
            let options = Options::new(objective).with_seed(5).with_work_limit(1001);
            let [one, three] =
                [1, 3].map(|threads| solver.solve(&instance, &options.clone().with_threads(threads)).unwrap());
            assert_eq!(one.schedule(), three.schedule());
            assert!(one.statistics().eq(three.statistics()));
        }
    }
}

#[test]
fn ils_ends_where_no_swap_improves() {
    for_seeds(30, |seed| {
        let instance = small_instance(seed, 14);
        let options = Options::new(Objective::TotalEnergy).with_seed(seed);
        let outcome = Ils::new().solve(&instance, &options).unwrap();
        assert!(outcome.value() <= Greedy::new().solve(&instance, &options).unwrap().value());
        // A schedule does not keep the order of scans that share no vertex. So go on until a run keeps its start.
        let again = |last: &Outcome| Ils::new().solve(&instance, &options.clone().with_start(last.schedule().clone()));
        let runs: Vec<_> = std::iter::successors(Some(outcome), |last| again(last).ok()).take(10).collect();
        let outcome = &runs.windows(2).find(|pair| pair[1].value() == pair[0].value()).expect("ILS settles")[0];
        let mut order = outcome.schedule().order();
        for (i, j) in (0..order.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
            order.swap(i, j);
            let values = verify(&instance, &Schedule::from_order(&instance, &order).unwrap()).unwrap();
            assert!(values.get(Objective::TotalEnergy).get() >= outcome.value().get() - 0.05);
            order.swap(i, j);
        }
    });
}

#[test]
fn sa_measures_a_swap_against_its_best() {
    // Measured against the current order, steps of a few degrees add up at this temperature and the chain drifts off.
    let (instance, options) =
        (Random::new(25).edges(200).seed(1).generate().unwrap(), Options::new(Objective::TotalEnergy));
    let steady = Sa::new().with_chains(1).with_temperature(30.0).with_cooling(0.0).with_reheat(0.0, 1);
    let value =
        |solver: &dyn Solver| solver.solve(&instance, &options.clone().with_work_limit(20_000)).unwrap().value();
    assert!(value(&steady) < value(&Greedy::new()) * 0.95);
}

#[test]
fn ga_improves_on_its_first_generation() {
    let (instance, options) = (medium(), Options::new(Objective::TotalEnergy));
    let value = |generations| {
        Ga::new().with_population(50).with_generations(generations).solve(&instance, &options).unwrap().value()
    };
    assert!(value(200) < value(0));
}

#[test]
fn every_listed_setting_can_be_set_and_rejects_nonsense() {
    for mut solver in solvers() {
        for (name, _) in solver.info().settings() {
            assert!(["1", "2", "true"].iter().any(|value| solver.set(name, value).is_ok()), "{name}");
            for value in ["-1", "NaN", "inf", ""] {
                assert!(solver.set(name, value).unwrap_err().to_string().contains(name));
            }
        }
        assert!(solver.set("colour", "1").is_err());
        solver.solve(&medium(), &Options::default().with_work_limit(100)).unwrap();
    }
}
