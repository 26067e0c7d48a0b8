//! All solvers against enumeration and one another.

use msc_model::{Objective, Options, SolveError};
use msc_solve::{LookupError, by_name, solvers};
use msc_testkit::{assert_optimal, assert_sound, for_seeds, optimum, small_instance};

#[test]
fn exact_solvers_reach_the_optimum_and_the_others_respect_it() {
    for_seeds(25, |seed| {
        let instance = small_instance(seed, 7);
        for &objective in Objective::ALL {
            let optimum = optimum(&instance, objective);
            for solver in solvers().into_iter().filter(|solver| solver.info().objectives().contains(&objective)) {
                let options = Options::new(objective).with_seed(seed);
                if solver.info().is_exact() {
                    assert_optimal(&instance, &solver.solve(&instance, &options).unwrap(), optimum);
                } else {
                    match solver.solve(&instance, &options.with_work_limit(2000)) {
                        Ok(outcome) => assert_sound(&instance, &outcome, optimum),
                        Err(error) => {
                            assert!(matches!(error, SolveError::Refused { .. }) && !instance.is_planar(), "{error}")
                        }
                    }
                }
            }
        }
    });
}

#[test]
fn a_refused_objective_names_exactly_the_exact_solvers_that_model_it() {
    let instance = small_instance(0, 3);
    for (name, objective) in
        [("cp2", Objective::Makespan), ("cp1", Objective::TotalEnergy), ("cp1", Objective::BottleneckEnergy)]
    {
        let refusal = by_name(name).unwrap().solve(&instance, &Options::new(objective)).unwrap_err().to_string();
        let (_, named) = refusal.split_once(';').unwrap();
        for info in solvers().iter().map(|solver| solver.info()).filter(|info| info.is_exact()) {
            assert_eq!(named.contains(info.name()), info.objectives().contains(&objective), "{refusal}");
        }
    }
}

#[test]
fn every_documented_name_gives_its_solver_or_says_how_to_get_it() {
    for name in ["auto", "lcg", "cp1", "cp2", "mip1", "mip2", "mip3", "apx", "greedy", "ils", "sa", "ga", "anneal"] {
        match by_name(name) {
            Ok(solver) => assert_eq!(solver.info().name(), name),
            Err(error) => assert!(!cfg!(feature = "mip") && error.to_string().contains("--features mip"), "{error}"),
        }
    }
    assert_eq!(by_name("CP-1").unwrap().info().name(), "cp1");
    assert!(matches!(by_name("gurobi"), Err(LookupError::Unknown(_))));
}
