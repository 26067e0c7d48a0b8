use msc_model::{Objective, Solver};

/// Each solver with each of its objectives.
pub(crate) fn methods() -> impl Iterator<Item = (Box<dyn Solver>, Objective)> {
    let solvers = |&objective| msc_mip::solvers().into_iter().map(move |solver| (solver, objective));
    Objective::ALL.iter().flat_map(solvers).filter(|(solver, objective)| solver.info().objectives().contains(objective))
}
