"""CP-SAT's model of a scenario: an optional interval for each opportunity, on msc's own windows.

The input is what `benches/chances.rs` writes. Turns enter in one of two ways:

- `pairs`: each two opportunities that share a terminal have an order, and the turn that they need in it;
- `padded`: each scan is followed by the longest turn to any scan that could come next. That is a far smaller model.

Both start from a greedy plan. Their bounds hold only where nothing turns and all times are whole ticks.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

from ortools.sat.python import cp_model

Json = dict[str, Any]
MODELS = ("pairs", "padded")


@dataclass(frozen=True)
class Scan:
    """The variables of one opportunity."""

    used: cp_model.IntVar
    start: cp_model.IntVar
    length: cp_model.IntVar
    stop: cp_model.IntVar


@dataclass(frozen=True)
class Terminal:
    """The ticks before and after each opportunity's scan, and those between two that need more."""

    margins: dict[int, tuple[int, int]]
    turns: dict[tuple[int, int], int]

    @staticmethod
    def read(data: Json, kind: str) -> Terminal:
        margins = {chance: (before, after) for chance, before, after in data["ends"]}
        turns = {(a, b): gap for a, b, gap in data["turns"]}
        if kind == "pairs":
            return Terminal(margins, turns)
        for (a, b), gap in turns.items():
            margins[a] = margins[a][0], max(margins[a][1], gap - margins[b][0])
        return Terminal(margins, {})

    def gap(self, a: int, b: int) -> int:
        return self.turns.get((a, b), self.margins[a][1] + self.margins[b][0])


def request_of(chance: Json) -> tuple[int, int]:
    return chance["scan"]["link"], chance["scan"]["repeat"]


def greedy(chances: list[Json], terminals: list[Terminal]) -> dict[int, tuple[int, int]]:
    """Starts and stops: the opportunities that earn most for their time come first, each as early as it fits."""
    users = defaultdict(list)
    for index, terminal in enumerate(terminals):
        for own in terminal.margins:
            users[own].append(index)
    plan: dict[int, tuple[int, int]] = {}
    taken: dict[int, list[int]] = defaultdict(list)
    served = set()

    def rank(own: int) -> tuple[float, int]:
        chance = chances[own]
        overhead = max((sum(terminals[it].margins[own]) for it in users[own]), default=0)
        length = min(chance["most"], chance["closes"] - chance["opens"])
        return -chance["weight"] * (length + 1) / (chance["most"] + 1) / (length + overhead + 1), chance["opens"]

    for own in sorted(range(len(chances)), key=rank):
        chance = chances[own]
        if request_of(chance) in served:
            continue
        walls = sorted(
            (plan[other][0] - terminals[it].gap(own, other), plan[other][1] + terminals[it].gap(other, own))
            for it in users[own]
            for other in taken[it]
        )
        start = chance["opens"]
        for begins, ends in [*walls, (chance["closes"], chance["closes"] + 1)]:
            stop = min(begins, chance["closes"], start + chance["most"])
            if stop - start >= chance["least"]:
                plan[own] = start, stop
                served.add(request_of(chance))
                for it in users[own]:
                    taken[it].append(own)
                break
            start = max(start, ends)
    return plan


def add_scan(model: cp_model.CpModel, chance: Json, hint: tuple[int, int] | None) -> Scan:
    opens, closes, least = chance["opens"], chance["closes"], chance["least"]
    used, start = model.new_bool_var(""), model.new_int_var(opens, closes - least, "")
    length = model.new_int_var(least, min(chance["most"], closes - opens), "")
    scan = Scan(used, start, length, model.new_int_var(opens + least, closes, ""))
    model.add(scan.stop == start + length)
    model.add(length == least).only_enforce_if(~used)
    first, last = hint or (opens, opens + least)
    for variable, value in (used, int(hint is not None)), (start, first), (length, last - first), (scan.stop, last):
        model.add_hint(variable, value)
    return scan


def add_terminal(
    model: cp_model.CpModel,
    terminal: Terminal,
    chances: list[Json],
    scans: list[Scan],
    hints: dict[int, tuple[int, int]],
) -> None:
    model.add_no_overlap(
        model.new_optional_interval_var(it.start - before, it.length + before + after, it.stop + after, it.used, "")
        for own, (before, after) in terminal.margins.items()
        for it in [scans[own]]
    )

    def can_precede(a: int, b: int) -> bool:
        earliest: int = chances[a]["opens"] + chances[a]["least"] + terminal.gap(a, b)
        return earliest + chances[b]["least"] <= chances[b]["closes"]

    for pair in sorted({(min(pair), max(pair)) for pair in terminal.turns}):
        both = [scans[own].used for own in pair]
        orders = [(a, b) for a, b in (pair, pair[::-1]) if can_precede(a, b)]
        conditions: list[list[Any]] = [[]]
        if not orders:
            model.add_at_most_one(both)
        elif len(orders) == 2:
            first = model.new_bool_var("")
            model.add_hint(first, hints.get(pair[0], (0, 0)) <= hints.get(pair[1], (0, 0)))
            conditions = [[first], [~first]]
        for (a, b), condition in zip(orders, conditions, strict=False):
            model.add(scans[a].stop + terminal.gap(a, b) <= scans[b].start).only_enforce_if(both + condition)


def solve(data: Json, kind: str, seconds: float, workers: int) -> Json:
    """A solution file, with `seconds` in the solver and its `bound`. The greedy plan stands if it finds no other."""
    chances, terminals = data["chances"], [Terminal.read(it, kind) for it in data["terminals"]]
    model, plan = cp_model.CpModel(), greedy(chances, terminals)
    scans = [add_scan(model, chance, plan.get(own)) for own, chance in enumerate(chances)]
    for terminal in terminals:
        add_terminal(model, terminal, chances, scans, plan)
    requests, worth = defaultdict(list), []
    for chance, it in zip(chances, scans, strict=True):
        requests[request_of(chance)].append(it.used)
        least, most, weight = chance["least"], chance["most"], chance["weight"]
        worth.append(weight * it.used if least == most else weight / most * (least * it.used + it.length - least))
    for ways in requests.values():
        model.add_at_most_one(ways)
    model.maximize(sum(worth))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, workers
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    if found:
        used = [(own, it) for own, it in enumerate(scans) if solver.value(it.used)]
        plan = {own: (solver.value(it.start), solver.value(it.stop)) for own, it in used}
    tick = data["tick"]
    made = [chances[own]["scan"] | {"start": tick * start, "end": tick * stop} for own, (start, stop) in plan.items()]
    return {"scans": made, "seconds": solver.wall_time, "bound": solver.best_objective_bound if found else None}
