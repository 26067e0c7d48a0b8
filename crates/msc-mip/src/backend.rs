//! One run of HiGHS. Callbacks exist only in its C interface, so this calls it directly.
#![allow(unsafe_code, reason = "the `highs` crate has no callbacks and drops the cause of an error")]

use std::any::Any;
use std::ffi::{c_char, c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Mutex, PoisonError};
use std::{fmt, io, ptr, slice};

use highs::{HighsModelStatus, Model, RowProblem, Sense};
use highs_sys::{
    Highs_getDoubleInfoValue, Highs_getIntInfoValue, Highs_getModelStatus, Highs_getSolution, Highs_run,
    Highs_setCallback, Highs_startCallback, HighsCallbackDataIn, HighsCallbackDataOut, SOLUTION_STATUS_FEASIBLE,
    STATUS_ERROR, STATUS_OK, kHighsCallbackMipInterrupt, kHighsCallbackMipSolution,
};
use msc_model::{Search, SolveError};

use crate::pool::{out_of_memory, threads};
use crate::program::{Program, Relation};

/// The absolute gap at which HiGHS calls a solution optimal.
pub(crate) const GAP: f64 = 1e-4;
/// The heuristics are deaf to a cancel while they run, and all of these cost more time than they save on our programs.
const SWITCHED_OFF: [&str; 5] = [
    "mip_heuristic_run_feasibility_jump",
    "mip_heuristic_run_rens",
    "mip_heuristic_run_rins",
    "mip_heuristic_run_root_reduced_cost",
    "mip_allow_cut_separation_at_nodes",
];

/// Who hears of a run while it goes on.
pub(crate) trait Observer: Send {
    /// HiGHS has found an integer solution. It need not be better than the last.
    fn solution(&mut self, values: &[f64]);
    /// HiGHS has reached this dual bound, and asks whether to stop.
    fn should_stop(&mut self, bound: f64) -> bool;
}

/// How a run ended.
pub(crate) enum Ending {
    Optimal { values: Vec<f64>, bound: f64 },
    Infeasible,
    Stopped,
}

/// Solves a program from its warm start. `search` gives the seed, threads and time, and is charged for the work.
pub(crate) fn solve(program: &Program, search: &Search<'_>, observer: &mut dyn Observer) -> Result<Ending, SolveError> {
    let listener = Mutex::new(Listener { search, observer, iterations: 0, nodes: 0, panic: None });
    let mut model = load(program, search)?;
    let data = (&raw const listener).cast_mut().cast();
    // SAFETY: the model is live, and is dropped before `listener`, which is what `callback` takes `data` for.
    let statuses = unsafe {
        [
            Highs_setCallback(model.as_mut_ptr(), Some(callback), data),
            Highs_startCallback(model.as_mut_ptr(), kHighsCallbackMipSolution),
            Highs_startCallback(model.as_mut_ptr(), kHighsCallbackMipInterrupt),
        ]
    };
    if statuses != [STATUS_OK; 3] {
        return Err(failed("take a callback")(statuses));
    }
    // `Model::try_solve` drops the model on an error, and with it the status that names the cause.
    // SAFETY: the model is live.
    let (ran, status) = unsafe { (Highs_run(model.as_mut_ptr()), Highs_getModelStatus(model.as_mut_ptr())) };
    // HiGHS's outermost handler clears the status that it has just set, but the allocator has left its own.
    let starved = ran == STATUS_ERROR && io::Error::last_os_error().kind() == io::ErrorKind::OutOfMemory;
    let mut listener = listener.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(panic) = listener.panic.take() {
        resume_unwind(panic);
    }
    search.count("nodes", listener.nodes);
    match HighsModelStatus::try_from(status).map_err(failed("solve"))? {
        HighsModelStatus::ReachedMemoryLimit => Err(out_of_memory()),
        _ if starved => Err(out_of_memory()),
        status if ran == STATUS_ERROR => Err(failed("solve")(status)),
        HighsModelStatus::Optimal => optimum(&mut model, program.columns.len()),
        // Every column is bounded.
        HighsModelStatus::Infeasible | HighsModelStatus::UnboundedOrInfeasible => Ok(Ending::Infeasible),
        HighsModelStatus::ReachedTimeLimit | HighsModelStatus::ReachedInterrupt => Ok(Ending::Stopped),
        status => Err(failed("solve")(status)),
    }
}

/// The solution and the bound of a solved model with this many columns.
fn optimum(model: &mut Model, columns: usize) -> Result<Ending, SolveError> {
    let (highs, none) = (model.as_mut_ptr(), ptr::null_mut());
    let (mut values, mut bound, mut solution) = (vec![0.0; columns], 0.0, 0);
    // SAFETY: the model is live, `values` has a place per column, and HiGHS skips the arrays that are null.
    let statuses = unsafe {
        [
            Highs_getIntInfoValue(highs, c"primal_solution_status".as_ptr(), &raw mut solution),
            Highs_getDoubleInfoValue(highs, c"mip_dual_bound".as_ptr(), &raw mut bound),
            Highs_getSolution(highs, values.as_mut_ptr(), none, none, none),
        ]
    };
    if statuses.contains(&STATUS_ERROR) || solution != SOLUTION_STATUS_FEASIBLE {
        return Err(failed("give its optimum")((statuses, solution)));
    }
    Ok(Ending::Optimal { values, bound })
}

fn load(program: &Program, search: &Search<'_>) -> Result<Model, SolveError> {
    let mut problem = RowProblem::default();
    let columns: Vec<_> = program
        .columns
        .iter()
        .map(|c| problem.add_column_with_integrality(c.cost, c.lower..=c.upper, c.integer))
        .collect();
    for row in &program.rows {
        let range = match row.relation {
            Relation::AtMost => f64::NEG_INFINITY..=row.constant,
            Relation::Equal => row.constant..=row.constant,
            Relation::AtLeast => row.constant..=f64::INFINITY,
        };
        problem.add_row(range, row.terms.iter().map(|&(column, factor)| (columns[column], factor)));
    }
    let mut model = problem.try_optimise(Sense::Minimise).map_err(failed("load the program"))?;

    let seconds = search.time_left().map_or(f64::INFINITY, |left| left.as_secs_f64());
    let options = [
        model.try_set_option("threads", i32::try_from(threads(search)).unwrap_or(1)),
        model.try_set_option("random_seed", (search.options().seed() % i32::MAX as u64) as i32),
        model.try_set_option("time_limit", seconds),
        model.try_set_option("mip_rel_gap", 0.0),
        model.try_set_option("mip_abs_gap", GAP),
        // The presolve of HiGHS 1.16 cuts off the optimum of some of our programs: see `tests/optima.rs`. It also hears
        // no cancel. The second option keeps it away from the linear programs too.
        model.try_set_option("presolve", "off"),
        model.try_set_option("mip_root_presolve_only", true),
        // Branch on estimates from the start, without trial solves.
        model.try_set_option("mip_pscost_minreliable", 0),
    ];
    let switches = SWITCHED_OFF.map(|name| model.try_set_option(name, false));
    options.into_iter().chain(switches).collect::<Result<(), _>>().map_err(failed("take an option"))?;
    let start: Vec<_> = program.columns.iter().map(|column| column.start).collect();
    model.try_set_solution(Some(&start), None, None, None).map_err(failed("take the warm start"))?;
    Ok(model)
}

struct Listener<'a> {
    search: &'a Search<'a>,
    observer: &'a mut dyn Observer,
    iterations: u64,
    nodes: u64,
    /// A panic, say of the caller's progress callback, held back until HiGHS has returned.
    panic: Option<Box<dyn Any + Send>>,
}

impl Listener<'_> {
    /// Charges a unit of work for the poll and one per simplex iteration since the last, and says whether to stop.
    fn poll(&mut self, out: &HighsCallbackDataOut) -> bool {
        let iterations = u64::try_from(out.mip_total_lp_iterations).unwrap_or(0).max(self.iterations);
        self.search.spend(1 + iterations - self.iterations);
        (self.iterations, self.nodes) = (iterations, u64::try_from(out.mip_node_count).unwrap_or(0));
        self.observer.should_stop(out.mip_dual_bound)
    }
}

/// # Safety
///
/// `data` points to a live `Mutex<Listener>`, and `out` and `input` are as HiGHS passes them.
unsafe extern "C" fn callback(
    kind: c_int,
    _message: *const c_char,
    out: *const HighsCallbackDataOut,
    input: *mut HighsCallbackDataIn,
    data: *mut c_void,
) {
    // SAFETY: by this function's contract.
    let (listener, out, input) = unsafe { (&*data.cast::<Mutex<Listener<'_>>>(), &*out, input.as_mut()) };
    let mut listener = listener.lock().unwrap_or_else(PoisonError::into_inner);
    let mut stop = true;
    if listener.panic.is_none() {
        let heard = catch_unwind(AssertUnwindSafe(|| {
            if kind == kHighsCallbackMipInterrupt {
                stop = listener.poll(out);
            } else if kind == kHighsCallbackMipSolution && !out.mip_solution.is_null() {
                // SAFETY: HiGHS keeps this many values there until the callback returns.
                let values = unsafe { slice::from_raw_parts(out.mip_solution, out.mip_solution_size as usize) };
                listener.observer.solution(values);
            }
        }));
        listener.panic = heard.err();
    }
    if let Some(input) = input {
        // HiGHS keeps the flag between calls, and allows it only at a poll.
        input.user_interrupt = c_int::from(stop && kind == kHighsCallbackMipInterrupt);
    }
}

fn failed<E: fmt::Debug>(action: &'static str) -> impl Fn(E) -> SolveError {
    move |cause| SolveError::Internal(format!("HiGHS failed to {action}: {cause:?}"))
}
