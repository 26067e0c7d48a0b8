//! What the report knows of each solver: its place, its name in print, and what it is.

/// A solver of msc's, or one of the paper's CP models on CP-SAT as the shipped plans name them.
pub(super) struct Known {
    pub(super) name: &'static str,
    pub(super) label: &'static str,
    pub(super) exact: bool,
    /// Empty for an outside solver, which its plan describes.
    pub(super) description: &'static str,
}

/// The two CP models on one solver.
#[derive(Clone, Copy)]
pub(super) struct Cp {
    pub(super) one: &'static str,
    pub(super) two: &'static str,
}

pub(super) const CP_SAT: Cp = Cp { one: "cp1-cpsat", two: "cp2-cpsat" };
pub(super) const VARISAT: Cp = Cp { one: "cp1", two: "cp2" };

const fn known(name: &'static str, label: &'static str, exact: bool, description: &'static str) -> Known {
    Known { name, label, exact, description }
}

/// In the order of the report.
pub(super) const SOLVERS: &[Known] = &[
    known(CP_SAT.one, "CP-1 on CP-SAT", true, ""),
    known(CP_SAT.two, "CP-2 on CP-SAT", true, ""),
    known("cp1", "CP-1 on varisat", true, "The paper's CP-1, recast for a SAT solver on a grid of times."),
    known("cp2", "CP-2 on varisat", true, "The paper's CP-2, recast for a SAT solver without successors or ranks."),
    known("mip1", "MIP-1", true, "The paper's integer program with scan times and successors, on HiGHS."),
    known("mip2", "MIP-2", true, "The paper's integer program with scan times and an order for each pair, on HiGHS."),
    known("mip3", "MIP-3", true, "The paper's integer program with successors alone, on HiGHS."),
    known("apx", "APX", false, "The paper's approximations for bipartite graphs, on the layers of a colouring."),
    known("greedy", "Greedy", false, "The paper's Greedy: the cheapest edge next."),
    known(
        "ils",
        "ILS",
        false,
        "The paper's iterated local search: from Greedy, the best swap of two edges, repeatedly.",
    ),
    known("sa", "SA", false, "The paper's simulated annealing on swaps of two edges."),
    known("ga", "GA", false, "The paper's genetic algorithm."),
    known("lcg", "lcg", true, "Not in the paper. msc's exact search, which learns clauses from its conflicts."),
    known(
        "anneal",
        "anneal",
        false,
        "Not in the paper. msc's annealing from geometric constructions. It only finds schedules.",
    ),
    known("auto", "auto", true, "Not in the paper. msc's default: constructions, annealing and exact search together."),
];

/// The place of a solver in [`SOLVERS`], or just after them.
pub(super) fn rank(solver: &str) -> usize {
    SOLVERS.iter().position(|known| known.name == solver).unwrap_or(SOLVERS.len())
}

/// Whether one of msc's solvers has this name, in any build.
pub(crate) fn is_ours(solver: &str) -> bool {
    SOLVERS.get(rank(solver)).is_some_and(|known| !known.description.is_empty()) || msc_solve::by_name(solver).is_ok()
}
