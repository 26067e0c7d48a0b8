//! The two public solvers. They differ only in the [`Network`](crate::network::Network) that their objectives give.

use msc_model::{Degrees, Instance, Objective, Options, Search, SettingError, SolveError, Solver, SolverInfo};

use crate::grid::Grid;
use crate::{descent, dimacs, windows};

const MAX_PAIRS: u64 = 250_000;
/// Edges that meet no other add no pair, but still take memory.
const MAX_EDGES: usize = 100_000;

const SETTINGS: &[(&str, &str)] = &[
    ("step", "the grid step in degrees, widened where the formula would grow too large (default 5)"),
    ("grid-only", "true stops at the grid's optimum, with a valid bound but seldom a proof (default false)"),
];

macro_rules! program {
    ($(#[$doc:meta])* $type:ident, $name:literal, $summary:literal, $objectives:expr) => {
        $(#[$doc])*
        ///
        /// It runs on one thread. A unit of work is a clause loaded, a pair of edges read from a model, or 8 bytes of
        /// the proof that varisat writes as it learns.
        #[derive(Clone, Debug, Default, PartialEq)]
        #[must_use]
        pub struct $type {
            grid: Grid,
        }

        impl $type {
            /// The exact solver, on a grid of 5 degrees.
            pub fn new() -> Self {
                Self::default()
            }

            /// Sets the grid step, which must be finite and above 0. It is widened where the formula would grow too large.
            pub fn with_step(mut self, step: Degrees) -> Result<Self, SettingError> {
                self.set("step", &step.get().to_string())?;
                Ok(self)
            }

            /// Leaves out the refinement. Schedule and bound stay valid, but seldom meet.
            pub fn with_grid_only(mut self, grid_only: bool) -> Self {
                self.grid.refine = !grid_only;
                self
            }
        }

        impl Solver for $type {
            fn info(&self) -> SolverInfo {
                SolverInfo::new($name, $summary)
                    .with_objectives($objectives)
                    .with_exact(self.grid.refine)
                    .with_max_pairs(MAX_PAIRS)
                    .with_limits("more than 100000 edges")
                    .with_settings(SETTINGS)
                    .with_export_formats(&["cnf"])
            }

            fn search(&self, search: &Search<'_>) -> Result<(), SolveError> {
                run(&self.info(), self.grid, search)
            }

            fn set(&mut self, name: &str, value: &str) -> Result<(), SettingError> {
                set(&self.info(), &mut self.grid, name, value)
            }

            fn export(&self, instance: &Instance, options: &Options, format: &str) -> Result<String, SolveError> {
                export(&self.info(), self.grid, instance, options, format)
            }
        }
    };
}

program!(
    /// The paper's CP-1, for makespan: a scan time per edge, and adjacent edges at least their angle apart.
    Cp1,
    "cp1",
    "the paper's CP-1 as SAT on a time grid, refined until exact",
    &[Objective::Makespan]
);
program!(
    /// The paper's CP-2, for total and bottleneck energy: an order at each vertex, and no cycle among the orders.
    Cp2,
    "cp2",
    "the paper's CP-2 as SAT on an energy grid, refined until exact",
    Objective::ENERGIES
);

fn run(info: &SolverInfo, grid: Grid, search: &Search<'_>) -> Result<(), SolveError> {
    check_size(info, search.instance())?;
    // A second round comes only if the proof ran out of memory, or left off early to be freed before the deadline.
    loop {
        windows::improve(search, grid, info.name())?;
        if let Some(bound) = descent::prove(search, grid, info.name())? {
            search.raise_bound(bound, info.name());
            return Ok(());
        }
        if search.should_stop() {
            return Ok(());
        }
    }
}

fn check_size(info: &SolverInfo, instance: &Instance) -> Result<(), SolveError> {
    info.check_size(instance)?;
    let edges = instance.edge_count();
    if edges > MAX_EDGES {
        let reason =
            format!("the instance has {edges} edges and the limit is {MAX_EDGES}; auto and anneal take any size");
        return Err(SolveError::refused(info.name(), reason));
    }
    Ok(())
}

fn set(info: &SolverInfo, grid: &mut Grid, name: &str, value: &str) -> Result<(), SettingError> {
    let invalid = |expected| SettingError::invalid(name, value, expected);
    match name {
        "step" => {
            let step = value.parse().ok().filter(|step: &f64| step.is_finite() && *step > 0.0);
            grid.step = step.ok_or_else(|| invalid("a number of degrees above 0"))?;
        }
        "grid-only" => grid.refine = !value.parse::<bool>().map_err(|_| invalid("true or false"))?,
        _ => return Err(SettingError::unknown(info, name)),
    }
    Ok(())
}

fn export(
    info: &SolverInfo,
    grid: Grid,
    instance: &Instance,
    options: &Options,
    format: &str,
) -> Result<String, SolveError> {
    if !info.export_formats().contains(&format) {
        return Err(SolveError::unknown_format(info, format));
    }
    info.check_objective(options.objective())?;
    check_size(info, instance)?;
    let order = Search::new(instance, options)?.ensure_schedule().order();
    Ok(dimacs::export(instance, options.objective(), &order, grid, info.name()))
}
