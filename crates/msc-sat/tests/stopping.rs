//! The stop rule, refusals and settings.

use std::time::Duration;

use msc_model::{Cancel, Degrees, Instance, Objective, Options, Outcome, Solver, StopReason};
use msc_sat::{Cp1, Cp2, solvers};
use msc_testkit::{assert_sound, for_seeds, ladder, optimum, small_instance};

fn solve(instance: &Instance, options: &Options) -> Outcome {
    let solver = solvers().into_iter().find(|solver| solver.info().objectives().contains(&options.objective()));
    solver.unwrap().solve(instance, options).unwrap()
}

fn statistic(outcome: &Outcome, name: &str) -> u64 {
    outcome.statistics().find(|&(found, _)| found == name).unwrap().1
}

fn from_ladder(name: &str) -> Instance {
    ladder(|found| found == name).remove(0).instance
}

#[test]
fn any_work_budget_leaves_a_sound_answer() {
    for_seeds(100, |seed| {
        let instance = small_instance(seed, 8);
        for &objective in Objective::ALL {
            let outcome = solve(&instance, &Options::new(objective).with_work_limit(seed % (1 << (seed % 17))));
            assert_sound(&instance, &outcome, optimum(&instance, objective));
        }
    });
}

#[test]
fn a_work_budget_is_kept_and_gives_the_same_answer_each_time() {
    let instance = from_ladder("random-0125a");
    for &objective in Objective::ALL {
        let options = Options::new(objective).with_seed(3).with_work_limit(300_000);
        let [first, second] = [(); 2].map(|()| solve(&instance, &options));
        assert_eq!(first.stop_reason(), StopReason::WorkLimit);
        assert!(statistic(&first, "work") < 310_000);
        assert_eq!(first.schedule(), second.schedule());
        assert!(first.statistics().eq(second.statistics()));
    }
}

#[test]
fn a_budget_interrupts_varisat_in_the_middle_of_a_proof() {
    let instance = from_ladder("celestial-0045a");
    let optimal = solve(&instance, &Options::new(Objective::Makespan));
    let options = Options::new(Objective::Makespan).with_start(optimal.schedule().clone());
    let budget = statistic(&solve(&instance, &options), "work") - 5000;
    let outcome = solve(&instance, &options.with_work_limit(budget));
    assert_eq!(outcome.stop_reason(), StopReason::WorkLimit);
    assert_eq!(outcome.lower_bound(), instance.lower_bound(Objective::Makespan));
}

#[test]
fn a_cancel_or_a_spent_time_limit_ends_the_search() {
    let instance = from_ladder("random-0400a");
    for &objective in Objective::ALL {
        let outcome = solve(&instance, &Options::new(objective).with_time_limit(Duration::ZERO));
        assert_eq!((outcome.stop_reason(), statistic(&outcome, "work")), (StopReason::TimeLimit, 0));

        let cancel = Cancel::new();
        let options = Options::new(objective).with_cancel(cancel.clone()).with_progress(move |progress| {
            if progress.source != "start" {
                cancel.cancel();
            }
        });
        assert_eq!(solve(&instance, &options).stop_reason(), StopReason::Cancelled);
    }
}

#[test]
fn cp1_improves_its_start_on_800_edges() {
    let instance = from_ladder("celestial-0800b");
    let value = |work| solve(&instance, &Options::new(Objective::Makespan).with_work_limit(work)).value();
    assert!(value(2_000_000) < value(0) * 0.95);
}

#[test]
fn a_grid_that_would_be_too_large_is_widened() {
    let solver = Cp1::new().with_step(Degrees::new(1e-9)).unwrap();
    let outcome = solver.solve(&from_ladder("celestial-0015a"), &Options::default().with_work_limit(1)).unwrap();
    assert_eq!(statistic(&outcome, "widened_grids"), 1);
}

#[test]
fn refusals_name_the_cause_and_another_solver() {
    let refusal = |solver: &dyn Solver, instance: &Instance, objective| {
        let options = Options::new(objective);
        let error = solver.solve(instance, &options).unwrap_err();
        assert_eq!(solver.export(instance, &options, "cnf").unwrap_err(), error);
        error.to_string()
    };
    let star = Instance::new((0..800).map(|i| [f64::from(i)]), (1..800).map(|leaf| [0, leaf])).unwrap();
    let matching =
        Instance::new((0..200_002).map(|i| [f64::from(i)]), (0..100_001).map(|i| [2 * i, 2 * i + 1])).unwrap();
    assert!(refusal(&Cp1::new(), &star, Objective::TotalEnergy).contains("cp2"));
    assert!(refusal(&Cp2::new(), &star, Objective::Makespan).contains("cp1"));
    assert!(refusal(&Cp1::new(), &star, Objective::Makespan).contains("the limit is 250000; auto"));
    assert!(refusal(&Cp2::new(), &matching, Objective::TotalEnergy).contains("the limit is 100000; auto"));
}

#[test]
fn settings_by_name_match_the_builder_and_bad_ones_change_nothing() {
    let mut solver = Cp2::new();
    solver.set("step", "2.5").unwrap();
    solver.set("grid-only", "true").unwrap();
    let bad_steps = ["0", "-1", "NaN", "inf", "fine"].map(|value| ("step", value));
    for (name, value) in bad_steps.into_iter().chain([("grid-only", "2"), ("stride", "1")]) {
        assert!(solver.set(name, value).unwrap_err().to_string().contains(name));
    }
    assert_eq!(solver, Cp2::new().with_step(Degrees::new(2.5)).unwrap().with_grid_only(true));
    assert!(!solver.info().is_exact() && Cp2::new().info().is_exact());
    assert!(Cp1::new().with_step(Degrees::ZERO).is_err());
}
