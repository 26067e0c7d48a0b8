//! One run of HiGHS. Callbacks exist only in its C interface, so all the unsafe code of this crate is here.
#![allow(unsafe_code, reason = "the `highs` crate has no callbacks and cannot end its threads")]

use std::any::Any;
use std::ffi::{c_char, c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Mutex, PoisonError};
use std::{fmt, slice, thread};

use highs::{HighsModelStatus, HighsSolutionStatus, Model, RowProblem, Sense};
use highs_sys::{
    Highs_resetGlobalScheduler, Highs_setCallback, Highs_startCallback, HighsCallbackDataIn, HighsCallbackDataOut,
    STATUS_OK, kHighsCallbackMipInterrupt, kHighsCallbackMipSolution,
};
use msc_model::{Search, SolveError};

use crate::program::{Program, Relation};

/// The absolute gap at which HiGHS calls a solution optimal.
pub(crate) const GAP: f64 = 1e-4;
/// HiGHS recurses in places, so its thread gets the stack of a main thread.
const STACK_BYTES: usize = 8 << 20;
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

/// Runs `work` with a pool of HiGHS threads of its own, and ends them all before it returns.
///
/// HiGHS keeps a pool per calling thread and fixes its size at the first solve. A fresh thread frees us from the size
/// of an earlier run, and leaves alone any pool that the caller has made.
pub(crate) fn with_own_pool(work: impl FnOnce() -> Result<(), SolveError> + Send) -> Result<(), SolveError> {
    thread::scope(|scope| {
        let worker =
            thread::Builder::new().name("msc-mip".to_owned()).stack_size(STACK_BYTES).spawn_scoped(scope, || {
                let result = catch_unwind(AssertUnwindSafe(work));
                // SAFETY: it touches only this thread's pool, and no solve is running on this thread any more.
                unsafe { Highs_resetGlobalScheduler(1) };
                result
            });
        let worker = worker.map_err(failed("start its thread"))?;
        worker.join().and_then(|result| result).unwrap_or_else(|panic| resume_unwind(panic))
    })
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
    let solved = model.try_solve();
    let mut listener = listener.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(panic) = listener.panic.take() {
        resume_unwind(panic);
    }
    search.count("nodes", listener.nodes);
    let solved = solved.map_err(failed("solve"))?;
    match solved.status() {
        HighsModelStatus::Optimal if solved.primal_solution_status() == HighsSolutionStatus::Feasible => {
            let bound = solved.double_info_value(c"mip_dual_bound").map_err(failed("give its bound"))?;
            Ok(Ending::Optimal { values: solved.get_solution().columns().to_vec(), bound })
        }
        // Every column is bounded.
        HighsModelStatus::Infeasible | HighsModelStatus::UnboundedOrInfeasible => Ok(Ending::Infeasible),
        HighsModelStatus::ReachedTimeLimit | HighsModelStatus::ReachedInterrupt => Ok(Ending::Stopped),
        status => Err(failed("solve")(status)),
    }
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

    let threads = search.options().threads().min(thread::available_parallelism().map_or(1, usize::from));
    let seconds = search.time_left().map_or(f64::INFINITY, |left| left.as_secs_f64());
    let options = [
        model.try_set_option("threads", i32::try_from(threads).unwrap_or(1)),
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
