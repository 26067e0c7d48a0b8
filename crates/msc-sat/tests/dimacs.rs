//! The export, read back by varisat's own parser.

use msc_model::{Degrees, EdgeId, Instance, Objective, Options, Schedule, Solver, verify};
use msc_sat::{Cp1, solvers};
use msc_testkit::{for_seeds, small_instance};
use varisat::Lit;

/// Whether the formula has a model in which the edges are scanned in this order, read as its comments say.
fn admits(text: &str, order: &[EdgeId]) -> bool {
    let position = |edge: usize| order.iter().position(|e| e.index() == edge).unwrap();
    let choice = |line: &str| {
        let numbers: Vec<usize> = line.split(' ').map(|word| word.parse().unwrap()).collect();
        Lit::from_index(numbers[0] - 1, position(numbers[1]) < position(numbers[2]))
    };
    let mut solver = varisat::Solver::new();
    solver.add_dimacs_cnf(text.as_bytes()).unwrap();
    solver.assume(&text.lines().filter_map(|line| line.strip_prefix("c before ")).map(choice).collect::<Vec<_>>());
    solver.solve().unwrap()
}

#[test]
fn the_formula_admits_an_optimal_order_if_that_beats_the_start() {
    for_seeds(40, |seed| {
        let instance = small_instance(seed, 7);
        let start = Schedule::from_order(&instance, &instance.edges().collect::<Vec<_>>()).unwrap();
        for solver in solvers() {
            for &objective in solver.info().objectives() {
                let options = Options::new(objective).with_start(start.clone());
                let text = solver.export(&instance, &options, "cnf").unwrap();
                let best = solver.solve(&instance, &options).unwrap();
                if (verify(&instance, &start).unwrap().get(objective) - best.value()).get() > 1e-3 {
                    let mut order = best.schedule().order();
                    let forwards = admits(&text, &order);
                    order.reverse();
                    assert!(forwards || (!instance.has_initial_headings() && admits(&text, &order)));
                }
            }
        }
    });
}

#[test]
fn version_1_stays_as_it_is_and_rules_out_the_start() {
    let fan = Instance::new([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]], [[0, 1], [0, 2], [0, 3]]).unwrap();
    let [detour, sweep] = [[0, 2, 1], [0, 1, 2]].map(|order| order.map(EdgeId::new));
    let options = Options::new(Objective::Makespan).with_start(Schedule::from_order(&fan, &detour).unwrap());
    let text = Cp1::new().with_step(Degrees::new(45.0)).unwrap().export(&fan, &options, "cnf").unwrap();
    assert!(text.lines().eq(include_str!("fixtures/fan-v1.cnf").lines()), "{text}");
    assert!(admits(&text, &sweep) && !admits(&text, &detour));
}

#[test]
fn an_unknown_format_is_refused_with_the_known_one() {
    let error = Cp1::new().export(&small_instance(1, 3), &Options::default(), "mps").unwrap_err();
    assert!(error.to_string().contains("cnf"));
}
