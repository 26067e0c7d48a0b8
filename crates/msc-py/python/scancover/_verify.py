"""Checking a schedule, and a certificate for its bound."""

from __future__ import annotations

import json
import math
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

from numpy.typing import ArrayLike

from . import _core
from ._convert import Path, as_json, items
from ._errors import InputError, warn
from ._problem import Buildable, Instance, Scenario, built
from ._result import Result

Schedule: TypeAlias = Result | Path | Mapping[str, Any] | ArrayLike | Iterable[float | None]

# What a solution file says of its search. A schedule of an instance that does not say gets these values.
_SEARCH = {"solver": "", "seed": 0, "seconds": 0.0, "stop_reason": "finished", "statistics": {}}


@dataclass(frozen=True)
class Verdict:
    """The values of a valid schedule, and what its certificate shows."""

    makespan: float
    total_energy: float
    bottleneck_energy: float
    scanned: int
    objective: str | None = None
    """The objective that the certificate is for. None without one."""
    lower_bound: float | None = None
    """The certified bound: no schedule is better. None without a certificate."""
    optimal: bool = False
    """Whether a certificate shows that the schedule is optimal."""
    worth: float = field(default=0.0, repr=False)
    """What the scans earn, less the cost of changes to an earlier plan."""


def verify(problem: Instance | Scenario | Buildable, solution: Schedule, *, proof: Path | None = None) -> Verdict:
    """Check a schedule with geometry of its own, trusting no solver.

    Parameters
    ----------
    problem
        The instance, scenario or model.
    solution
        A `Result`, a solution file by its path or as a dict, or a time for each edge. For an instance,
        `{"order": [...]}` is enough. In a scenario, NaN or None leaves a link out. Times do not do for one with repeats,
        terminals or other choices.
    proof
        The path of a certificate that `solve` wrote. It must bear out the solution's lower bound and status.

    Raises
    ------
    InvalidSchedule
        If the schedule breaks a rule.
    NotCertified
        If the certificate is damaged, or shows less than the solution claims.

    Examples
    --------
    >>> corner = Instance([[0, 0], [4, 0], [0, 3]], [[0, 1], [0, 2]])
    >>> verify(corner, [0, 90]).makespan
    90.0
    """
    core, given = schedule_of(built(problem), solution)
    (makespan, total_energy, bottleneck_energy), scanned, worth = _core.verify(core, given)
    verdict = Verdict(makespan, total_energy, bottleneck_energy, scanned, worth=worth)
    if proof is None:
        return verdict
    objective, lower_bound, optimal = _core.check(core, given, os.fspath(proof))
    return replace(verdict, objective=objective, lower_bound=lower_bound, optimal=optimal)


def as_result(problem: Instance | Scenario | Buildable, solution: Schedule, objective: str | None = None) -> Result:
    """The result of a schedule of your own, in any form that `verify` takes: to draw, explain or write.

    The schedule is verified, and its values are computed anew. The `objective` is by default the solution's, or else
    makespan. The bounds are what the solution claims. For an instance, `Instance.lower_bound` stands in for one that
    is missing or above the value, and the status follows from value and bound.

    Raises
    ------
    InvalidSchedule
        If the schedule breaks a rule.
    InputError
        If a scenario's solution is a bare schedule, which only `verify`, and `solve` as `start` or `keep`, take.

    Examples
    --------
    >>> fan = Instance([[0, 0], [1, 0], [1, 1], [0, 1]], [[0, 1], [0, 2], [0, 3]])
    >>> as_result(fan, {"order": [1, 0, 2]})
    <Result: makespan 135.000, feasible, lower bound 90.000>
    """
    problem = built(problem)
    core, given = schedule_of(problem, solution)
    (makespan, total_energy, bottleneck_energy), scanned, worth = _core.verify(core, given)
    claims: dict[str, Any] = json.loads(given) if isinstance(given, str) else {"times": given}
    file = {key: value for key, value in claims.items() if value is not None}
    claimed = _core.objective(file.get("objective", ""))
    if not (objective := _core.objective(asked := objective or claimed or "makespan")):
        raise InputError(f"objective is {asked!r}, but must be 'makespan', 'total-energy' or 'bottleneck-energy'")
    file |= {"makespan": makespan, "total_energy": total_energy, "bottleneck_energy": bottleneck_energy}
    file |= {"objective": objective, "value": (value := file[objective.replace("-", "_")])}
    if isinstance(problem, Scenario):
        if missing := [key for key in ("status", "lower_bound", *_SEARCH) if key not in file]:
            raise InputError(f"the solution has no {missing[0]!r}, so no solver wrote it; verify takes such a one")
        if objective != claimed:
            raise InputError(f"the solution's bound is not for {objective}; leave the objective out")
        file |= {"scanned": scanned} | ({"worth": worth} if "worth" in file else {})
        return Result(problem, json.dumps(file, separators=(",", ":")))
    bound = file.get("lower_bound", math.inf) if objective == claimed else math.inf
    bound = min(value, bound if bound <= value + 0.001 else problem.lower_bound(objective))
    file |= {"lower_bound": bound, "status": "optimal" if value - bound <= 0.001 else "feasible"}
    order = file.pop("order", ())
    file["times"] = file["times"] if "times" in file else problem.times(order).tolist()
    own = {"version": 1, "instance": problem.name, "fingerprint": problem.fingerprint}
    return Result(problem, json.dumps(own | _SEARCH | file | own, separators=(",", ":")))


def read_result(problem: Instance | Scenario | Buildable, path: Path) -> Result:
    """The result in a solution file: one that `Result.write` or `msc solve` saved, a record, or another program's.

    It is verified, and raises, as in `as_result`.
    """
    if not isinstance(path, Result | str | os.PathLike):
        raise TypeError(f"expected the path of a solution file, not {type(path).__name__}; as_result takes a schedule")
    return as_result(problem, path)


def schedule_of(problem: Instance | Scenario, solution: Schedule) -> tuple[_core.Problem, str | list[float]]:
    """The problem with any plan that the solution kept, and the solution's text or times, not yet verified."""
    if isinstance(solution, Mapping):
        if isinstance(problem, Instance) and [*solution] == ["order"]:
            return problem._core, problem.times(solution["order"]).tolist()
        text = _core.as_solution(problem._core, as_json(solution))
    elif isinstance(solution, Result | str | os.PathLike):
        text = text_of(problem, solution)
    else:
        return problem._core, _with_nan(items("the times", solution))
    core, fingerprint = _core.as_solved(problem._core, text), json.loads(text).get("fingerprint")
    if fingerprint not in (None, core.fingerprint):
        warn(
            f"the solution was made for another problem: its fingerprint is {fingerprint}, "
            f"and this one has {core.fingerprint}"
        )
    return core, text


def text_of(problem: Instance | Scenario, solution: Result | Path) -> str:
    """The text of a solution file."""
    if not isinstance(solution, Result | str | os.PathLike):
        raise TypeError(f"expected a Result or the path of a solution file, not {type(solution).__name__}")
    if isinstance(solution, Result):
        return solution.to_json()
    return _core.read_solution(problem._core, os.fspath(solution))


def _with_nan(times: list[Any]) -> list[float]:
    for index, time in enumerate(times):
        if time is not None and not hasattr(time, "__float__"):
            raise TypeError(f"time {index} is {time!r}, but must be a number")
    return [math.nan if time is None else float(time) for time in times]
