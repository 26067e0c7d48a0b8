//! The engine against enumeration, known optima, itself, and the checker of its certificates.

use msc_lcg::{Certifier, Lcg, Portfolio, certify};
use msc_model::generate::{Celestial, Random};
use msc_model::{Degrees, Instance, Objective, Options, Outcome, Solver, Status};
use msc_testkit::{assert_optimal, assert_sound, for_seeds, ladder, optimum, small_instance, tiny_suite};

/// Solves with a certificate, and asserts that the checker confirms the outcome's bound.
fn certified<S: Solver>(instance: &Instance, options: &Options, solver: impl FnOnce(&Certifier) -> S) -> Outcome {
    let (mut bytes, objective) = (Vec::new(), options.objective());
    let solve = |certifier: &Certifier| solver(certifier).solve(instance, options);
    let (outcome, _) = certify(instance, objective, &mut bytes, solve).unwrap();
    let shown =
        msc_check::check(instance, &bytes[..]).unwrap_or_else(|e| panic!("{objective}: {e}: {}", instance.to_json()));
    assert!(outcome.lower_bound() <= shown.bound() && shown.bound() <= outcome.value());
    outcome
}

fn lcg(lcg: Lcg, instance: &Instance, options: &Options) -> Outcome {
    certified(instance, options, |certifier| lcg.with_certifier(certifier))
}

fn portfolio(instance: &Instance, options: &Options) -> Outcome {
    certified(instance, options, |certifier| Portfolio::new().with_certifier(certifier))
}

#[test]
fn both_solvers_match_enumeration() {
    for_seeds(400, |seed| {
        let instance = small_instance(seed, 8);
        for &objective in Objective::ALL {
            let (options, optimum) = (Options::new(objective).with_seed(seed), optimum(&instance, objective));
            assert_optimal(&instance, &Lcg::new().solve(&instance, &options).unwrap(), optimum);
            assert_optimal(&instance, &lcg(Lcg::new(), &instance, &options), optimum);
            assert_optimal(&instance, &portfolio(&instance, &options), optimum);
        }
    });
}

#[test]
fn the_degenerate_suite_is_proved() {
    for known in tiny_suite() {
        let outcome = Lcg::new().solve(&known.instance, &Options::new(known.objective)).unwrap();
        assert_eq!(outcome.status(), Status::Optimal, "{}", known.instance.name());
        assert!((outcome.value() - known.value).get().abs() < 2e-3, "{}", known.instance.name());
    }
}

#[test]
fn listed_optima_are_reproduced() {
    let small = ladder(|name| name.contains("-002") || name.contains("-0030"));
    let larger = ladder(|name| name.contains("-0080")).into_iter().filter(|it| it.objective != Objective::TotalEnergy);
    for known in small.into_iter().chain(larger) {
        let outcome = Lcg::new().solve(&known.instance, &Options::new(known.objective)).unwrap();
        assert_eq!(outcome.status(), Status::Optimal, "{}", known.instance.name());
        assert!((outcome.value() - known.value).get().abs() < 0.01, "{} {}", known.instance.name(), known.objective);
    }
}

/// Beyond enumeration: a second search, from another seed and on two threads, must keep the first one's optimum alive.
#[test]
fn no_learnt_clause_cuts_off_the_optimum() {
    for_seeds(40, |seed| {
        for (objective, edges) in
            [(Objective::Makespan, 26), (Objective::TotalEnergy, 18), (Objective::BottleneckEnergy, 26)]
        {
            let instance = small_instance(seed, edges);
            let options = Options::new(objective).with_work_limit(1_000_000);
            let first = portfolio(&instance, &options);
            let options = options.with_seed(seed).with_threads(1 + seed as usize % 2);
            let second = lcg(Lcg::new().with_witness(first.schedule().clone()), &instance, &options);
            let slack = Degrees::new(1e-5);
            assert!(second.lower_bound() <= first.value() + slack && first.lower_bound() <= second.value() + slack);
        }
    });
}

#[test]
fn traded_clauses_keep_the_optimum_of_harder_instances() {
    for seed in 0..3 {
        for (objective, points, edges) in
            [(Objective::Makespan, 14, 75), (Objective::TotalEnergy, 10, 32), (Objective::BottleneckEnergy, 16, 100)]
        {
            let instance = Random::new(points).edges(edges).seed(seed).generate().unwrap();
            let first = Lcg::new().solve(&instance, &Options::new(objective)).unwrap();
            let checked = Lcg::new().with_witness(first.schedule().clone());
            assert_optimal(
                &instance,
                &lcg(checked, &instance, &Options::new(objective).with_threads(3)),
                first.value(),
            );
        }
    }
}

#[test]
fn bounds_hold_wherever_the_portfolio_is_stopped() {
    for seed in 0..3 {
        let spatial = Random::new(14).edges(42).dimension(3).seed(seed).generate().unwrap();
        for instance in [Celestial::new(13).edges(42).seed(seed).generate().unwrap(), spatial] {
            for &objective in Objective::ALL {
                let options = |work| Options::new(objective).with_work_limit(work);
                let best = Portfolio::new().solve(&instance, &options(3_000_000)).unwrap();
                for work in [0, 20_000, 200_000] {
                    let early = portfolio(&instance, &options(work).with_seed(work));
                    assert_sound(&instance, &early, early.value().min(best.value()));
                }
            }
        }
    }
}

#[test]
fn a_vertex_may_have_more_edges_than_a_word_has_bits() {
    let leaves = (0..70).map(|i| f64::from(i * 29 % 70).to_radians()).map(|angle| [angle.cos(), angle.sin()]);
    let star = Instance::new(std::iter::once([0.0, 0.0]).chain(leaves), (1..=70).map(|leaf| [0, leaf])).unwrap();
    for &objective in Objective::ALL {
        assert_optimal(&star, &lcg(Lcg::new(), &star, &Options::new(objective)), Degrees::new(69.0));
    }
}

#[test]
fn rounding_does_not_add_up_over_vertices_that_only_sweep_their_cone() {
    // A complete pentagon, whose optimum is above its cones, and a long zigzag that costs just its cones.
    let core = [[0.0, 0.0], [-4.0, 1.0], [-3.0, -3.0], [-1.0, 2.0], [-0.5, -2.0]];
    let zigzag = (1..=3000).map(|i| [f64::from(i), f64::from(i * i % 7)]);
    let pentagon = (0..5).flat_map(|u| (0..u).map(move |v| [u, v]));
    let edges = pentagon.chain([[0, 5]]).chain((5..3004).map(|v| [v, v + 1]));
    let instance = Instance::new(core.into_iter().chain(zigzag), edges).unwrap();
    let outcome = lcg(Lcg::new(), &instance, &Options::new(Objective::TotalEnergy));
    assert!(outcome.value() > instance.lower_bound(Objective::TotalEnergy) + Degrees::new(1.0));
    assert_eq!(outcome.status(), Status::Optimal, "{} above {}", outcome.value(), outcome.lower_bound());
}

/// These take the tree search through several rungs, and make its threads hand nodes to one another.
#[test]
fn the_portfolio_proves_the_makespan_that_the_engine_does() {
    for seed in 0..4 {
        let random = Random::new(16).edges(95).seed(seed).generate().unwrap();
        for instance in [Celestial::new(16).edges(80).seed(seed).generate().unwrap(), random] {
            let options = Options::new(Objective::Makespan);
            let optimum = Lcg::new().solve(&instance, &options).unwrap().value();
            for threads in [1, 3] {
                let outcome = portfolio(&instance, &options.clone().with_threads(threads));
                assert_optimal(&instance, &outcome, optimum);
            }
        }
    }
}
