"""Minimum Scan Cover on CP-SAT: reads a problem in ticks (see src/problem.rs) and prints the answer, both as JSON.

`clock` is msc's model. `paper` is CP-1 for the makespan and CP-2 for the energies. Both get the bounds from the
Λ-cones, the start's value as a ceiling, a break of the reversal symmetry, and the start as a hint for every variable.
"""

from __future__ import annotations

import argparse
import json
import sys
from dataclasses import dataclass
from itertools import combinations, permutations
from typing import Any

from ortools.sat.python import cp_model


@dataclass
class Star:
    """A vertex: its edges in the order of the start, the turn between any two of them, and its Λ."""

    edges: list[int]
    turns: list[list[int]]
    least: int

    def pairs(self) -> list[tuple[int, int]]:
        return list(combinations(range(len(self.edges)), 2))


@dataclass
class Problem:
    objective: str
    stars: list[Star]
    positions: list[int]
    floor: int
    ceiling: int
    gap: int
    fixed: list[int] | None


class Builder:
    """A model in the making, whose every variable comes with its value in the start."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.model = cp_model.CpModel()

    def integer(self, low: int, high: int, hint: int) -> cp_model.IntVar:
        variable = self.model.new_int_var(low, high, "")
        self.model.add_hint(variable, hint)
        return variable

    def boolean(self, hint: bool) -> cp_model.IntVar:
        variable = self.model.new_bool_var("")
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
        for time in times:
            model.add(time <= end)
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


def solve(problem: Problem, paper: bool, seconds: float, threads: int, seed: int) -> dict[str, Any]:
    builder = Builder(problem)
    keys = builder.makespan(paper) if problem.objective == "makespan" else builder.energy(paper)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = threads
    solver.parameters.random_seed = seed
    solver.parameters.absolute_gap_limit = problem.gap
    # The linear relaxation only slows these models down. By default one of two workers would not work on the proof.
    solver.parameters.linearization_level = 0
    solver.parameters.subsolvers.extend(["no_lp", "quick_restart_no_lp"])
    solver.parameters.num_full_subsolvers = threads
    solver.parameters.cp_model_probing_level = 0
    solver.parameters.symmetry_level = 0
    status = solver.solve(builder.model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE, cp_model.UNKNOWN):
        sys.exit(f"CP-SAT ended with {solver.status_name(status)} on a model that the start satisfies")
    found = status != cp_model.UNKNOWN
    return {
        "keys": [solver.value(key) for key in keys] if found else None,
        "bound": int(solver.best_objective_bound) if found else problem.floor,
        "proved": status == cp_model.OPTIMAL,
        "seconds": solver.wall_time,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", choices=["clock", "paper"])
    parser.add_argument("--time-limit", type=float, required=True)
    parser.add_argument("--threads", type=int, required=True)
    parser.add_argument("--seed", type=int, required=True)
    args = parser.parse_args()
    data = json.load(sys.stdin)
    problem = Problem(**data | {"stars": [Star(**star) for star in data["stars"]]})
    json.dump(solve(problem, args.model == "paper", args.time_limit, args.threads, args.seed), sys.stdout)


if __name__ == "__main__":
    main()
