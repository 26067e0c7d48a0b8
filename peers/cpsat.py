"""Minimum Scan Cover on CP-SAT, as an outside solver: see docs/outside-solvers.md.

The model `paper` is CP-1 for the makespan and CP-2 for the energies, and `clock` is msc's. Angles are rounded down to
whole ticks, so a bound holds for the true angles. A warm start is a hint for every variable, and its value a ceiling.
"""

from __future__ import annotations

import argparse
import json
import math
import sys
import time
from collections import Counter
from dataclasses import dataclass
from itertools import combinations, permutations
from typing import Any

from ortools.sat.python import cp_model

TICKS_PER_DEGREE = 1_000_000
# Half of msc's optimality gap, in degrees. The other half is left for rounding.
GAP = 0.0005
MAX_PAIRS = 200_000
SECONDS_BETWEEN_BOUNDS = 0.05


@dataclass
class Star:
    """A vertex: its edges in the order of the start, the turn between any two of them, and a bound on its energy."""

    edges: list[int]
    turns: list[list[int]]
    least: int

    def pairs(self) -> list[tuple[int, int]]:
        return list(combinations(range(len(self.edges)), 2))


class Problem:
    """A request in ticks. If it is `tuned`, it has the bounds from the cones, and a pair fixed to break reversal."""

    def __init__(self, request: dict[str, Any], tuned: bool) -> None:
        points, edges = request["instance"]["points"], request["instance"]["edges"]
        start = request.get("start")
        self.objective: str = request["objective"]
        self.has_start = start is not None
        self.positions = [0] * len(edges)
        rays: list[dict[int, list[float]]] = [{} for _ in points]
        for position, e in enumerate(start["order"] if start else range(len(edges))):
            self.positions[e] = position
            for v, w in permutations(edges[e]):
                rays[v][e] = direction(points[v], points[w])
        self.stars = [star(own, tuned) for own in rays if len(own) > 1]

        leasts = [star.least for star in self.stars]
        self.floor = sum(leasts) if self.objective == "total-energy" else max(leasts, default=0)
        if start:
            self.ceiling = ticks(start["value"]) + 2
        elif self.objective == "makespan" and all(len(point) < 3 for point in points):
            # In the plane, each of log2(n) bipartite layers takes a full turn, and half a turn leads to the next.
            self.ceiling = ticks(540 * len(points).bit_length())
        else:
            self.ceiling = ticks(360 * len(edges))
        pairs = ((star.turns[i][j], s, i, j) for s, star in enumerate(self.stars) for i, j in star.pairs())
        self.fixed = max(pairs)[1:] if tuned and self.stars else None


def ticks(degrees: float) -> int:
    return int(degrees * TICKS_PER_DEGREE)


def direction(a: list[float], b: list[float]) -> list[float]:
    """The unit vector from a to b, with three coordinates."""
    vector = [y / 2 - x / 2 for x, y in zip(a, b)] + [0.0] * (3 - len(a))
    return [x / math.hypot(*vector) for x in vector]


def star(rays: dict[int, list[float]], tuned: bool) -> Star:
    def angle(a: list[float], b: list[float]) -> float:
        return math.degrees(2 * math.atan2(math.dist(a, b), math.dist(a, [-x for x in b])))

    turns = [[ticks(angle(a, b)) for b in rays.values()] for a in rays.values()]
    least = max(map(max, turns))
    if all(z == 0 for _, _, z in rays.values()):
        bearings = sorted(math.degrees(math.atan2(y, x)) for x, y, _ in rays.values())
        least = ticks(360 - max(b - a for a, b in zip(bearings, [*bearings[1:], bearings[0] + 360])))
    return Star(list(rays), turns, least if tuned else 0)


class Builder:
    """A model in the making, whose every variable comes with its value in the start, if there is one."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.model = cp_model.CpModel()

    def integer(self, low: int, high: int, hint: int) -> cp_model.IntVar:
        return self.hinted(self.model.new_int_var(low, high, ""), hint)

    def boolean(self, hint: bool) -> cp_model.IntVar:
        return self.hinted(self.model.new_bool_var(""), hint)

    def hinted(self, variable: cp_model.IntVar, hint: int) -> cp_model.IntVar:
        if self.problem.has_start:
            self.model.add_hint(variable, hint)
        return variable

    def makespan(self, absolute: bool) -> list[cp_model.IntVar]:
        """A time per edge. Pairs are kept apart by the paper's absolute value, or else by a Boolean."""
        problem, model = self.problem, self.model
        hints = [0] * len(problem.positions)
        arcs = [(star.edges[i], star.edges[j], star.turns[i][j]) for star in problem.stars for i, j in star.pairs()]
        for e, f, turn in sorted(arcs, key=lambda arc: problem.positions[arc[0]]):
            hints[f] = max(hints[f], hints[e] + turn)
        times = [self.integer(0, problem.ceiling, hint) for hint in hints]
        end = self.integer(problem.floor, problem.ceiling, max([problem.floor, *hints]))
        for scan in times:
            model.add(scan <= end)
        for e, f, turn in arcs:
            if absolute:
                model.add_abs_equality(self.integer(turn, problem.ceiling, hints[f] - hints[e]), times[f] - times[e])
            else:
                self.keep_apart(self.boolean(True), times[e], times[f], turn)
        self.break_reversal(times, None)
        model.minimize(end)
        return times

    def energy(self, successors: bool) -> list[cp_model.IntVar]:
        """A rank per edge, and at each vertex the paper's path of successors, or else a clock."""
        problem = self.problem
        ranks = [self.integer(0, len(problem.positions), position) for position in problem.positions]
        parts = [self.path(star, ranks) if successors else self.clock(star, ranks) for star in problem.stars]
        hints = [max(star.least, hint) for star, (_, hint) in zip(problem.stars, parts)]
        if problem.objective == "total-energy":
            energies = [self.integer(star.least, problem.ceiling, hint) for star, hint in zip(problem.stars, hints)]
            self.model.add(sum(energies) <= problem.ceiling)
            self.model.minimize(sum(energies))
        else:
            worst = self.integer(problem.floor, problem.ceiling, max([problem.floor, *hints]))
            energies = [worst] * len(parts)
            self.model.minimize(worst)
        for energy, (readings, _) in zip(energies, parts):
            for reading in readings:
                self.model.add(reading <= energy)
        self.break_reversal(ranks, 1)
        return ranks

    def clock(self, star: Star, ranks: list[cp_model.IntVar]) -> tuple[list[cp_model.LinearExprT], int]:
        """How far the vertex has turned at each of its scans, and the most of these in the start."""
        hints = [0] * len(star.edges)
        for i, j in star.pairs():
            hints[j] = max(hints[j], hints[i] + star.turns[i][j])
        clocks = [self.integer(0, self.problem.ceiling, hint) for hint in hints]
        for i, j in star.pairs():
            forwards = self.boolean(True)
            self.keep_apart(forwards, clocks[i], clocks[j], star.turns[i][j])
            self.keep_apart(forwards, ranks[star.edges[i]], ranks[star.edges[j]], 1)
        return [*clocks], hints[-1]

    def path(self, star: Star, ranks: list[cp_model.IntVar]) -> tuple[list[cp_model.LinearExprT], int]:
        """The length of the vertex's path through its edges, and that length in the start."""
        places = range(len(star.edges))
        follows = {(i, j): self.boolean(j == i + 1) for i, j in permutations(places, 2)}
        for (i, j), chosen in follows.items():
            self.model.add(ranks[star.edges[j]] > ranks[star.edges[i]]).only_enforce_if(chosen)
        for i in places:
            self.model.add_at_most_one(follows[i, j] for j in places if j != i)
            self.model.add_at_most_one(follows[j, i] for j in places if j != i)
        self.model.add(sum(follows.values()) == len(places) - 1)
        length = sum(star.turns[i][j] * chosen for (i, j), chosen in follows.items())
        return [length], sum(star.turns[i - 1][i] for i in places[1:])

    def keep_apart(self, forwards: cp_model.IntVar, a: cp_model.IntVar, b: cp_model.IntVar, distance: int) -> None:
        self.model.add(b >= a + distance).only_enforce_if(forwards)
        self.model.add(a >= b + distance).only_enforce_if(~forwards)

    def break_reversal(self, keys: list[cp_model.IntVar], distance: int | None) -> None:
        """Puts the fixed pair in order, `distance` apart or else by its turn."""
        if self.problem.fixed:
            s, i, j = self.problem.fixed
            star = self.problem.stars[s]
            self.model.add(keys[star.edges[j]] >= keys[star.edges[i]] + (distance or star.turns[i][j]))


class Reporter(cp_model.CpSolverSolutionCallback):
    """Prints each schedule as an order, and the bound from time to time."""

    def __init__(self, keys: list[cp_model.IntVar]) -> None:
        super().__init__()
        self.keys = keys
        self.bound_is_due = 0.0

    def on_solution_callback(self) -> None:
        say(order=sorted(range(len(self.keys)), key=lambda e: self.value(self.keys[e])))

    def on_bound(self, bound: float) -> None:
        if time.monotonic() >= self.bound_is_due:
            self.bound_is_due = time.monotonic() + SECONDS_BETWEEN_BOUNDS
            say(lower_bound=bound / TICKS_PER_DEGREE)


def say(**message: object) -> None:
    """One write for each line, as CP-SAT calls back from several threads."""
    sys.stdout.write(json.dumps(message) + "\n")
    sys.stdout.flush()


def refusal(request: dict[str, Any]) -> str | None:
    if "instance" not in request:
        return "these models are not for scenarios"
    if any(request["instance"].get("headings") or []):
        return "the models have no initial headings"
    degrees = Counter(v for edge in request["instance"]["edges"] for v in edge)
    if sum(math.comb(degree, 2) for degree in degrees.values()) > MAX_PAIRS:
        return f"the models take at most {MAX_PAIRS} pairs of adjacent edges"
    return None


def solve(request: dict[str, Any], paper: bool, tuned: bool) -> None:
    problem = Problem(request, tuned)
    builder = Builder(problem)
    keys = builder.makespan(paper) if problem.objective == "makespan" else builder.energy(paper)
    solver, reporter = cp_model.CpSolver(), Reporter(keys)
    solver.best_bound_callback = reporter.on_bound
    solver.parameters.max_time_in_seconds = request["time_limit"]
    solver.parameters.num_workers = request["threads"]
    solver.parameters.random_seed = request["seed"] % 2**31
    solver.parameters.absolute_gap_limit = ticks(GAP)
    if tuned or problem.objective == "makespan":
        # A single worker would by default use the linear relaxation, and then fail to prove a makespan of 30 edges.
        solver.parameters.linearization_level = 0
    if tuned:
        # By default one of two workers would not work on the proof.
        solver.parameters.subsolvers.extend(["no_lp", "quick_restart_no_lp"])
        solver.parameters.num_full_subsolvers = request["threads"]
        solver.parameters.cp_model_probing_level = 0
        solver.parameters.symmetry_level = 0
    say(ready=True)
    status = solver.solve(builder.model, reporter)
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        order = sorted(range(len(keys)), key=lambda e: solver.value(keys[e]))
        say(order=order, lower_bound=solver.best_objective_bound / TICKS_PER_DEGREE)
    elif status != cp_model.UNKNOWN:
        sys.exit(f"CP-SAT ended with {solver.status_name(status)} on a model that has a solution")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", choices=["clock", "paper"])
    parser.add_argument(
        "--tuned", action="store_true", help="add cone bounds and a symmetry break, and tune the search"
    )
    args = parser.parse_args()
    request = json.load(sys.stdin)
    if reason := refusal(request):
        say(refused=reason)
    else:
        solve(request, args.model == "paper", args.tuned)


if __name__ == "__main__":
    main()
