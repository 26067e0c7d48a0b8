//! Unsound inferences, planted one at a time. The checker must catch each, and accept the same search without it.

use std::cell::Cell;

use msc_model::generate::Celestial;
use msc_model::{Instance, Objective, Options, Search, VertexId};
use rand::SeedableRng;
use rand::rngs::SmallRng;

use crate::dolls::{Context, CutPool, Dolls};
use crate::engine::{Engine, Step};
use crate::problem::Problem;
use crate::tree::{Refutation, Tree};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fault {
    /// The turns of one vertex count a tenth too much.
    WideTurns,
    /// Each vertex's least energy counts a tenth too much.
    HighLeastEnergies,
    /// Reversed orders are left out in spite of an initial heading.
    FalseSymmetry,
    /// The tree leaves out the other branch of its third decisions.
    LostBranch,
    /// The engine's minimisation drops a literal that is not implied.
    LostLiteral,
    /// Each cut asks for ten degrees more than was proved.
    HighCuts,
    /// Each cut is applied without its first vertex.
    NarrowCuts,
}

thread_local!(static PLANTED: Cell<Option<Fault>> = const { Cell::new(None) });

pub(crate) fn is_planted(fault: Fault) -> bool {
    PLANTED.get() == Some(fault)
}

fn tree(_: &Search<'_>, problem: &Problem, ceiling: f64) {
    let mut tree = Tree::new(problem, ceiling);
    tree.begin(tree.root(), ceiling, problem.subject.as_ref().map(Refutation::new));
    while tree.run(u64::MAX) != Step::Exhausted {}
}

fn engine(_: &Search<'_>, problem: &Problem, ceiling: f64) {
    let mut engine = Engine::new(problem, ceiling);
    while engine.run(u64::MAX) != Step::Exhausted {}
}

fn engine_with_cuts(host: &Search<'_>, whole: &Problem, ceiling: f64) {
    let (mut engine, pool) = (Engine::new(whole, ceiling), CutPool::default());
    let mut dolls = Dolls::new((1 << whole.vertices.len()) - 1);
    let context = &mut Context { host, whole, pool: &pool, rng: &mut SmallRng::seed_from_u64(0) };
    (0..300).for_each(|_| _ = dolls.run(context, &engine, 1_000_000, 5000));
    let mut cuts = dolls.news(&pool);
    assert!(!cuts.is_empty());
    for cut in &mut cuts {
        cut.least += if is_planted(Fault::HighCuts) { 10.0 } else { 0.0 };
        cut.vertices &= cut.vertices - u64::from(is_planted(Fault::NarrowCuts));
    }
    engine.add_cuts(&cuts);
    while engine.run(u64::MAX) != Step::Exhausted {}
}

/// Whether the checker accepts the certificate of this search.
fn passes(instance: &Instance, objective: Objective, method: fn(&Search<'_>, &Problem, f64)) -> bool {
    let (mut bytes, options) = (Vec::new(), Options::new(objective));
    let solve = |certifier: &_| {
        let mut problem = Problem::whole(instance, objective).certified_by(Some(certifier), instance);
        problem.reversible |= is_planted(Fault::FalseSymmetry);
        if is_planted(Fault::WideTurns) {
            let busiest = problem.vertices.iter_mut().max_by(|a, b| a.least.total_cmp(&b.least)).unwrap();
            busiest.turns.iter_mut().for_each(|turn| *turn *= 1.1);
        } else if is_planted(Fault::HighLeastEnergies) {
            problem.vertices.iter_mut().for_each(|vertex| vertex.least *= 1.1);
        }
        let search = Search::new(instance, &options)?;
        method(&search, &problem, problem.value(&problem.order_in(&search.ensure_schedule())) + 1.0);
        search.finish("test")
    };
    crate::certify(instance, objective, &mut bytes, solve).unwrap().1.unwrap();
    msc_check::check(instance, &bytes[..]).is_ok()
}

fn assert_caught(objective: Objective, edges: usize, method: fn(&Search<'_>, &Problem, f64), faults: &[Fault]) {
    let plain = Celestial::new((2 * edges).isqrt() + 2).edges(edges).seed(1).generate().unwrap();
    let instance = Instance::builder()
        .points(plain.vertices().map(|v| plain.point(v).coordinates()))
        .edges(plain.edges().map(|e| plain.ends(e).map(VertexId::index)))
        .headings(plain.vertices().map(|v| (v.index() == 0).then_some([1.0, 0.0, 0.0])));
    let instance = instance.build().unwrap();
    assert!(passes(&instance, objective, method));
    for &fault in faults {
        PLANTED.set(Some(fault));
        assert!(!passes(&instance, objective, method), "{fault:?} goes unnoticed for {objective}");
    }
    PLANTED.set(None);
}

#[test]
fn faults_in_the_tree_are_caught() {
    assert_caught(Objective::Makespan, 60, tree, &[Fault::WideTurns, Fault::FalseSymmetry, Fault::LostBranch]);
}

#[test]
fn faults_in_the_engine_are_caught() {
    let faults = [Fault::WideTurns, Fault::FalseSymmetry, Fault::LostLiteral];
    assert_caught(Objective::Makespan, 45, engine, &faults);
    assert_caught(Objective::BottleneckEnergy, 45, engine, &faults);
    assert_caught(Objective::TotalEnergy, 20, engine, &[&faults[..], &[Fault::HighLeastEnergies]].concat());
}

#[test]
fn faults_in_the_cuts_are_caught() {
    assert_caught(Objective::TotalEnergy, 27, engine_with_cuts, &[Fault::HighCuts, Fault::NarrowCuts]);
}
