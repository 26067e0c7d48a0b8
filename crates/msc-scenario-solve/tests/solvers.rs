//! The solvers through their public interface: against enumeration, the static optima, and each other.

use std::sync::{Arc, Mutex};

use msc_model::Instance;
use msc_scenario::{Booking, Previous, Request, WORTH_GAP};
use msc_scenario::{Cancel, Cause, Condition, EdgeId, Link, Node, Place, Point, Seconds, StopReason};
use msc_scenario_solve::{Auto, Greedy, Objective, Options, Outcome, Scenario, Solver, Status, Timetable, solvers};
use msc_testkit::{best_on_grid, for_seeds, least_makespans, optimum, small_instance, small_job, small_scenario};

fn auto(scenario: &Scenario, options: Options) -> Outcome {
    let outcome =
        Auto::new().solve(scenario, &options).unwrap_or_else(|error| panic!("{error}: {}", scenario.to_json()));
    assert!(outcome.warnings().is_empty(), "{:?}: {}", outcome.warnings(), scenario.to_json());
    outcome
}

/// The paper's problem as a scenario.
fn standing(instance: &Instance, rate: f64) -> Scenario {
    let node = |v| {
        let node = Node::new(Place::Point(instance.point(v)), rate);
        let heading = instance.initial_heading(v).and_then(|heading| Point::from_slice(&heading.vector()));
        heading.into_iter().fold(node, Node::with_heading)
    };
    let links = instance.edges().map(|e| instance.ends(e)).map(|[a, b]| Link::new(a.index(), b.index()));
    Scenario::builder(Seconds::new(1e5)).nodes(instance.vertices().map(node)).links(links).build().unwrap()
}

#[test]
fn auto_proves_what_enumeration_finds() {
    for_seeds(150, |seed| {
        let scenario = small_scenario(seed, 6);
        let least = least_makespans(&scenario);
        let options = Options::new(Objective::Makespan).with_threads(1 + seed as usize % 3).with_work_limit(50_000_000);
        let outcome = auto(&scenario, options);
        assert_eq!((outcome.status(), outcome.values().scanned()), (Status::Optimal, least.len() - 1), "seed {seed}");
        let best = least[least.len() - 1];
        assert!(
            outcome.lower_bound() <= best + 1e-5 && (-1e-3..0.05).contains(&(outcome.value() - best)),
            "seed {seed}"
        );
    });
}

#[test]
fn auto_proves_the_worth_that_enumeration_finds_with_every_key_in_play() {
    let (exact, crowded) = (std::cell::Cell::new(0), std::cell::Cell::new(0));
    for_seeds(200, |seed| {
        let scenario = small_job(seed, 5);
        let best = best_on_grid(&scenario);
        let options = Options::new(Objective::Makespan).with_threads(1 + seed as usize % 3).with_work_limit(1_000_000);
        let outcome = auto(&scenario, options);
        let (worth, bound) = (outcome.values().worth(), outcome.worth_bound());
        let proved = bound - worth <= WORTH_GAP;
        assert!(bound >= best.worth - 1e-6 && (proved || !best.provable), "seed {seed}: {worth} {bound} {best:?}");
        assert!(worth > best.worth + 1e-7 || outcome.lower_bound() <= best.makespan + 1e-6, "seed {seed}");
        assert!(!best.exact || worth < best.worth + 1e-4, "seed {seed}: {worth} {best:?}");
        exact.set(exact.get() + usize::from(best.exact));
        crowded.set(crowded.get() + usize::from(outcome.unserved().iter().any(|it| it.1 == Cause::NoRoom)));
    });
    assert!(exact.get() >= 50 && crowded.get() >= 50, "{exact:?} {crowded:?}");
}

#[test]
fn fixed_points_have_the_static_optima() {
    for_seeds(60, |seed| {
        let instance = small_instance(seed, 7);
        for &objective in Objective::ALL {
            let outcome = auto(&standing(&instance, 2.0), Options::new(objective).with_work_limit(50_000_000));
            let best = optimum(&instance, objective).get() / if objective == Objective::Makespan { 2.0 } else { 1.0 };
            assert_eq!(outcome.status(), Status::Optimal, "seed {seed}, {objective}");
            assert!(outcome.lower_bound() <= best + 1e-5 && outcome.value() < best + 0.05, "seed {seed}, {objective}");
        }
    });
}

#[test]
fn larger_plans_pass_the_verifier_and_annealing_beats_greedy() {
    let gains = std::cell::Cell::new(0);
    for_seeds(30, |seed| {
        let scenario = if seed % 3 == 0 { small_scenario(seed, 30) } else { small_job(seed, 25) };
        for &objective in Objective::ALL {
            let options = |work| Options::new(objective).with_seed(seed).with_work_limit(work);
            let greedy = Greedy::new().solve(&scenario, &options(0)).unwrap();
            let good = auto(&scenario, options(100_000).with_threads(2));
            let again = Auto::new().solve_from_plan(&scenario, &options(5000), good.plan()).unwrap();
            assert!(greedy.warnings().is_empty() && again.warnings().is_empty(), "seed {seed}, {objective}");
            assert!(again.values().worth() <= good.worth_bound() + 1e-4, "seed {seed}, {objective}");
            assert!(again.value() >= good.lower_bound() - 1e-3, "seed {seed}, {objective}");
            gains.set(gains.get() + usize::from(good.values().worth() > greedy.values().worth() + 0.1));
        }
    });
    assert!(gains.get() >= 45, "{gains:?}");
}

#[test]
fn a_work_limit_on_one_thread_repeats_its_answer() {
    let scenario = small_scenario(7, 40);
    let solve = || auto(&scenario, Options::new(Objective::TotalEnergy).with_work_limit(300_000));
    let (first, second) = (solve(), solve());
    assert_eq!((first.plan(), first.stop_reason()), (second.plan(), StopReason::WorkLimit));
}

#[test]
fn reports_only_improve_and_the_callback_can_cancel() {
    let (cancel, steps) = (Cancel::new(), Arc::new(Mutex::new(Vec::new())));
    let (handle, seen) = (cancel.clone(), Arc::clone(&steps));
    let options = Options::new(Objective::TotalEnergy)
        .with_threads(2)
        .with_work_limit(1 << 28)
        .with_cancel(cancel)
        .with_progress(move |step| {
            let mut seen = seen.lock().unwrap();
            seen.push((step.scanned.unwrap(), -step.value.unwrap().get()));
            if seen.len() == 4 {
                handle.cancel();
            }
        });
    assert_eq!(auto(&small_scenario(7, 40), options).stop_reason(), StopReason::Cancelled);
    assert!(steps.lock().unwrap().is_sorted());
}

/// Three antennas, whose corner needs 50 s between its two scans of 10 s.
fn corner(links: &str) -> Scenario {
    let head = r#""scenario": 2, "horizon": 600, "defaults": {"slew_rate": 2, "settle": 5, "duration": 10}"#;
    let nodes = r#"[{"point": [0, 0]}, {"point": [4, 0]}, {"point": [0, 3]}]"#;
    Scenario::from_json(&format!(r#"{{{head}, "nodes": {nodes}, "links": [{links}]}}"#)).unwrap()
}

#[test]
fn a_deadline_that_is_met_exactly_is_met() {
    for (before, scanned) in [(70.0, 2), (69.99, 1)] {
        let scenario =
            corner(&format!(r#"{{"ends": [0, 1], "before": {before}}}, {{"ends": [0, 2], "before": {before}}}"#));
        let outcome = auto(&scenario, Options::default());
        assert_eq!((outcome.values().scanned(), outcome.status()), (scanned, Status::Optimal));
    }
}

#[test]
fn each_unscanned_link_has_its_cause() {
    let links =
        r#"{"ends": [0, 1], "before": 10}, {"ends": [0, 2], "after": 5, "before": 20}, {"ends": [1, 2], "after": 595}"#;
    let outcome = auto(&corner(links), Options::default());
    let causes = [(EdgeId::new(1), Cause::NoRoom), (EdgeId::new(2), Cause::NeverUsable(Condition::AllowedTime))];
    assert_eq!((outcome.unscanned(), outcome.scanned_bound(), outcome.value()), (&causes[..], 1, 10.0));
}

#[test]
fn nothing_to_scan_is_optimal() {
    for links in ["", r#"{"ends": [1, 2], "after": 595}"#] {
        for solver in solvers() {
            let outcome = solver.solve(&corner(links), &Options::default()).unwrap();
            assert_eq!((outcome.value(), outcome.status()), (0.0, Status::Optimal));
        }
    }
}

#[test]
fn a_start_that_scans_a_link_without_a_window_by_the_verifiers_slack_is_kept() {
    let scenario = corner(r#"{"ends": [0, 1], "before": 9.995}, {"ends": [0, 2]}"#);
    for &objective in Objective::ALL {
        let (options, start) =
            (Options::new(objective).with_work_limit(100_000), Timetable::from_times([Some(0.0), Some(90.0)]));
        assert_eq!(Auto::new().solve_from(&scenario, &options, &start).unwrap().values().scanned(), 2);
    }
}

#[test]
fn replanning_moves_nothing_unless_that_earns_more_than_it_costs() {
    let links = r#"{"ends": [0, 1], "before": 90}, {"ends": [0, 2], "after": 40, "before": 58, "weight": 2}"#;
    let scenario = corner(links);
    let [early, late] = [0, 1].map(|e| Request::new(EdgeId::new(e), 0));
    let was = Booking::new(early, scenario.link(early.link).ends(), Seconds::new(30.0), Seconds::new(40.0));
    // The second link fits only in place of the first, which gains 1.
    for (change_cost, served) in [(0.9, late), (1.1, early)] {
        let previous = Previous::new(Seconds::new(5.0), [was]).with_change_cost(change_cost);
        let outcome = auto(&scenario.clone().with_previous(previous).unwrap(), Options::default());
        let [scan] = outcome.plan().bookings() else { panic!("{:?}", outcome.plan()) };
        assert_eq!((scan.request(), scan.keeps(&was), outcome.status()), (served, served == early, Status::Optimal));
    }
}

#[test]
fn a_plan_that_is_dear_to_change_is_kept_whole() {
    for_seeds(60, |seed| {
        let scenario = small_job(seed, 20).to_builder().previous(None).build().unwrap();
        let options = |work| Options::new(Objective::ALL[seed as usize % 3]).with_work_limit(work);
        let first = auto(&scenario, options(20_000));
        let previous = Previous::new(Seconds::new(45.0), first.plan().bookings().to_vec());
        let again =
            auto(&scenario.with_previous(previous.with_change_cost(100.0)).unwrap(), options(seed % 2 * 20_000));
        assert!(again.values().changed() == 0 && again.values().worth() > first.values().worth() - 1e-4, "seed {seed}");
    });
}

#[test]
fn a_kept_scan_is_not_nudged_for_nothing() {
    let scenario = corner(r#"{"ends": [0, 1]}, {"ends": [0, 2], "after": 300}"#);
    let first = Request::new(EdgeId::new(0), 0);
    let was = Booking::new(first, scenario.link(first.link).ends(), Seconds::new(30.0), Seconds::new(40.0));
    let scenario = scenario.with_previous(Previous::new(Seconds::ZERO, [was])).unwrap();
    let outcome = auto(&scenario, Options::default());
    assert_eq!((outcome.plan().bookings()[0], outcome.value()), (was, 310.0));
}

#[test]
fn a_start_may_use_the_verifiers_slack_but_no_more() {
    let scenario = corner(r#"{"ends": [0, 1]}, {"ends": [0, 2]}"#);
    let solve =
        |second| Auto::new().solve_from(&scenario, &Options::default(), &Timetable::from_times([Some(0.0), second]));
    assert_eq!(solve(Some(59.985)).unwrap().status(), Status::Optimal);
    assert!(solve(Some(59.0)).unwrap_err().to_string().contains("the start is not valid: node 0 needs 50.000 s"));
    assert_eq!(solve(None).unwrap().values().scanned(), 2);
}
