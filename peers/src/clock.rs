//! The clock model on Aries.
//!
//! A Boolean per pair of edges at a vertex says which comes first, and pushes the later one's clock by their angle. For
//! the makespan the clock is the edge's time. For the energies each vertex has its own, and ranks keep the Booleans
//! acyclic.

use std::time::Instant;

use aries_solver::prelude::{Dom, LinSum, Lit, Model, SearchLimit, Solution, Solver, Var, leq};
use aries_solver::solver::search::Brancher;
use aries_solver::solver::search::combinators::CombinatorExt;
use aries_solver::solver::search::conflicts::ConflictBasedBrancher;
use aries_solver::solver::search::lexical::Lexical;
use msc_model::Objective;

use crate::problem::Problem;

/// Looks for a schedule that beats the start by more than the gap, until there is none or the time is up, and returns a
/// lower bound. It calls `found` with the time or rank of each edge in each better schedule.
pub fn solve(problem: &Problem, deadline: Instant, found: impl Fn(&[i32])) -> i32 {
    let cap = problem.ceiling - problem.gap;
    if cap < problem.floor {
        return problem.floor;
    }
    let ClockModel { model, objective, keys, as_in_start } = ClockModel::new(problem, cap);

    let mut start = model.state.clone();
    for &literal in &as_in_start {
        start.decide(literal).expect("nothing has been propagated yet");
    }
    let mut solver = Solver::new(model);
    // The defaults are the learning rate over reasoned literals, weighted by LBD, and values from the best solution.
    let by_conflicts: Brancher<String> = Box::new(ConflictBasedBrancher::new(as_in_start));
    solver.set_brancher_boxed(by_conflicts.with_restarts(200, 1.2).and_then(Box::new(Lexical::with_min())));
    solver.warm_start(problem.ceiling, &start.extract_solution());

    let report = |_, solution: &Solution| found(&keys.iter().map(|&key| solution.lb(key)).collect::<Vec<_>>());
    match solver.minimize_with_callback(objective, report, SearchLimit::Deadline(deadline)) {
        Ok(optimum) => optimum.map_or(cap, |(value, _)| value),
        Err(_) => problem.floor,
    }
}

struct ClockModel {
    model: Model,
    objective: Var,
    /// The time or the rank of each edge.
    keys: Vec<Var>,
    /// For each pair, the literal that orders it as the start does.
    as_in_start: Vec<Lit>,
}

impl ClockModel {
    fn new(problem: &Problem, cap: i32) -> Self {
        let mut model = Model::new();
        let is_makespan = problem.objective == Objective::Makespan;
        let objective = model.new_variable(problem.floor, cap);
        let last_key = if is_makespan { cap } else { problem.positions.len() as i32 };
        let keys: Vec<_> = problem.positions.iter().map(|_| model.new_variable(0, last_key)).collect();
        if is_makespan {
            keys.iter().for_each(|&time| model.enforce(leq(time, objective)));
        }
        let (mut total, mut as_in_start) = (LinSum::zero(), Vec::new());
        for (s, star) in problem.stars.iter().enumerate() {
            let own_keys: Vec<_> = star.edges.iter().map(|&e| keys[e]).collect();
            let mut clocks = own_keys.clone();
            if !is_makespan {
                let mut energy = objective;
                if problem.objective == Objective::TotalEnergy {
                    energy = model.new_variable(star.least, cap);
                    total += energy;
                }
                clocks.fill_with(|| model.new_variable(0, cap));
                clocks.iter().for_each(|&clock| model.enforce(leq(clock, energy)));
            }
            for (i, j) in star.pairs() {
                let forwards = model.new_variable(0, 1).geq(1);
                for (chosen, from, to) in [(forwards, i, j), (!forwards, j, i)] {
                    model.enforce_if(chosen, leq(clocks[from] + star.turns[i][j], clocks[to]));
                    if !is_makespan {
                        model.enforce_if(chosen, leq(own_keys[from] + 1, own_keys[to]));
                    }
                }
                if problem.fixed == Some([s, i, j]) {
                    model.enforce(forwards);
                }
                as_in_start.push(forwards);
            }
        }
        model.enforce(leq(total, objective));
        Self { model, objective, keys, as_in_start }
    }
}
