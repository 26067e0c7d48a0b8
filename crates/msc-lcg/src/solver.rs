//! The plain solver.

use msc_model::{Degrees, Schedule, Search, SolveError, Solver, SolverInfo};

use crate::engine::{Engine, Step};
use crate::problem::Problem;

/// The solver.
#[derive(Clone, Debug, Default)]
pub struct Lcg {
    witness: Option<Schedule>,
}

impl Lcg {
    /// For debugging: panics if any learnt clause cuts off this schedule while it is still better than the best.
    pub fn with_witness(self, witness: Schedule) -> Self {
        Self { witness: Some(witness) }
    }
}

impl Solver for Lcg {
    fn info(&self) -> SolverInfo {
        SolverInfo::new("lcg", "our clause-learning engine").with_exact(true).with_max_pairs(1_000_000)
    }

    fn search(&self, search: &Search<'_>) -> Result<(), SolveError> {
        self.info().check_size(search.instance())?;
        let tasks = |schedule: &Schedule| schedule.order().iter().map(|e| e.index() as u32).collect::<Vec<_>>();
        search.ensure_schedule();
        let problem = Problem::whole(search.instance(), search.objective());
        while !search.should_stop() {
            let value = || search.value().map_or(0.0, Degrees::get);
            let mut engine = Engine::new(&problem, value());
            engine.guide(&tasks(&search.ensure_schedule()));
            if let Some(witness) = &self.witness {
                engine.set_witness(&tasks(witness));
            }
            if tune!(cap, 0.0) > 0.0 {
                engine.tighten(tune!(cap, 0.0));
                if tune!(unguide, 0.0) > 0.0 {
                    engine.unguide();
                }
            }
            if tune!(lns, 0.0) > 0.0 {
                let mut w = crate::window::Windows::new(search.options().seed());
                while !search.should_stop() { search.spend(w.step(search)); search.count("solutions", 1); }
                return Ok(());
            }
            let mut descent = crate::descent::Descent::new(engine, search.lower_bound().get());
            while !search.should_stop() {
                let before = descent.work();
                let step = descent.run(20_000);
                search.spend(descent.work() - before);
                search.raise_bound(Degrees::new(descent.bound()), "lcg");
                match step {
                    Step::Found(order) => {
                        search.count("solutions", 1);
                        search.offer(&problem.edges_of(&order), "lcg");
                    }
                    Step::Exhausted => break,
                    Step::Paused => {}
                }
            }
            search.count("conflicts", descent.conflicts);
            search.count("literals", descent.engine().literals);
            if !descent.engine().is_coarse_for(&problem, value()) { break; }
        }
        Ok(())
    }
}
