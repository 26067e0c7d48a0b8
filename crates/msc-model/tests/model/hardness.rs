//! Formulas, and the shape of their instances. `msc-solve` has the tests of the lemmas, which need a solver.

use std::collections::HashMap;

use msc_model::generate::{Formula, Hardness};
use msc_model::{Instance, Objective, Schedule, verify};

use crate::{assert_close, edges, triangle};

#[test]
fn a_lambda_cover_is_a_schedule_in_which_no_vertex_turns_back() {
    let is_cover = |instance: &Instance, order| {
        Schedule::from_order(instance, &edges::<3>(order)).unwrap().is_lambda_cover(instance)
    };
    let spokes = [[0, 1], [0, 2], [0, 3]];
    let fan = Instance::new([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]], spokes).unwrap();
    assert!(is_cover(&triangle(), [0, 1, 2]) && is_cover(&fan, [0, 1, 2]) && is_cover(&fan, [2, 1, 0]));
    assert!(!is_cover(&fan, [1, 0, 2]));
    let tripod = Instance::new([[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]], spokes).unwrap();
    assert!(!is_cover(&tripod, [0, 1, 2]));
}

#[test]
fn exactly_the_satisfying_assignments_give_covers() {
    let formula = Formula::new([vec![1, 2, 3], vec![2, 4], vec![4, 1, 3]]).unwrap();
    let hardness = Hardness::new(&formula).unwrap();
    let mut covers = 0;
    for bits in 0..16 {
        let value = |variable: usize| bits >> (variable - 1) & 1 == 1;
        let satisfies = formula.clauses().iter().all(|&[x, y, z]| value(x) != value(y) || value(y) != value(z));
        let cover = hardness.cover(&(1..=4).filter(|&variable| value(variable)).collect::<Vec<_>>());
        assert_eq!(cover.is_ok(), satisfies);
        covers += cover.iter().filter(|cover| cover.is_lambda_cover(hardness.instance())).count();
    }
    assert_eq!(covers, 4);
}

#[test]
fn a_planted_cover_is_valid_and_meets_the_bounds() {
    for (variables, clauses, seed) in [(3, 1, 0), (3, 12, 1), (30, 20, 2)] {
        let (formula, trues) = Formula::planted(variables, clauses, seed).unwrap();
        let hardness = Hardness::new(&formula).unwrap();
        let values = verify(hardness.instance(), &hardness.cover(&trues).unwrap()).unwrap();
        assert_close(values.get(Objective::BottleneckEnergy), Hardness::CONE.get());
        assert_close(values.get(Objective::TotalEnergy), hardness.instance().lower_bound(Objective::TotalEnergy).get());
    }
}

#[test]
fn the_graph_is_bipartite_with_distinct_points_and_equal_cones() {
    let instance = Hardness::new(&Formula::planted(4, 4, 0).unwrap().0).unwrap().into_instance();
    for v in instance.vertices().filter(|&v| instance.incident(v).len() > 1) {
        assert_close(instance.cone(v).unwrap().width(), Hardness::CONE.get());
    }
    let mut places = HashMap::new();
    for v in instance.vertices() {
        let place = instance.point(v).coordinates().map(|c| (c * 1e6).round() as i64);
        assert_eq!(places.insert(place, instance.label(v)), None, "{:?}", instance.label(v));
    }
    let mut sides = vec![None; instance.vertex_count()];
    let mut reached: Vec<_> = instance.vertices().take(1).map(|v| (v, true)).collect();
    while let Some((v, side)) = reached.pop() {
        match sides[v.index()].replace(side) {
            Some(before) => assert_eq!(before, side),
            None => reached.extend(instance.incident(v).iter().map(|&e| (instance.other_end(v, e), !side))),
        }
    }
    assert!(sides.iter().all(Option::is_some));
}

#[test]
fn a_seed_keeps_its_formula_and_instance() {
    let (formula, trues) = Formula::planted(5, 2, 1).unwrap();
    assert_eq!(format!("{:?} {trues:?}", formula.clauses()), "[[4, 3, 1], [5, 4, 3]] [1, 2, 4, 5]");
    assert_eq!(Hardness::new(&formula).unwrap().instance().fingerprint(), "693d6cffd51b71e316e89569c62091e3");
}

#[test]
fn a_formula_is_read_with_or_without_the_trimmings_of_dimacs() {
    let formula = Formula::new([[1, 2, 3], [2, 4, 4]]).unwrap();
    for text in [&formula.to_string(), "1 2 3\r\n\r\n2,4", "# two\np cnf 4 2\n 1\t2 3 0\n2 4 0\n%\n0\n"] {
        assert_eq!(text.parse().as_ref(), Ok(&formula));
    }
    for (text, message) in [
        ("1 2 3\n1 -2 3", "line 2: -2 is negated"),
        ("0 1 2", "line 1: there is no variable 0"),
        ("1 2 3 4", "line 1: a clause has one to three variables, not 4"),
        ("1 x", "line 1: expected the number of a variable, not \"x\""),
        ("p cnf 3 1\n1 2\n3 0", "line 1: the header promises 1 clauses, but 2 lines have one"),
        ("p cnf 3", "line 1: expected one header"),
        ("c nothing", "the number of clauses is 0"),
    ] {
        let error = text.parse::<Formula>().unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}
